// Reads a property that may vary: a number, an expression, or a table against depth.
#include "common/base/vector.h"
#include "common/case/parts.h"
#include "common/text/depth_value.h"
#include "common/text/table_values.h"
#include "common/text/text.h"

#include <math.h>
#include <string.h>

static const rv_unit_topic DEPTHS = {RV_UNIT_LENGTH, "depth", ""};

typedef struct {
    rv_unit_kind kind;
    bool percent; // it is a number of per cent, with or without the sign
} measure;

static const char *without_sign(rv_pool *pool, const char *text, measure how) {
    const size_t length = strlen(text);
    return how.percent && length && text[length - 1] == '%'
               ? rv_format(pool, "%.*s", (int)length - 1, text)
               : text;
}

bool rv_entry_is_row(const rv_entry *entry, int width) {
    bool plain = entry->kind == RV_ENTRY_LIST && entry->count == width;
    for (int i = 0; plain && i < width; i++)
        plain = entry->items[i].kind == RV_ENTRY_SCALAR;
    return plain;
}

static void add_row(rv_section *section, const char *key, const char *where, const double row[2],
                    rv_property *property) {
    const int count = property->row_count;
    if (count && (row[0] < property->rows[count - 1][0] ||
                  (count > 1 && row[0] == property->rows[count - 2][0])))
        rv_refuse(section->error,
                  "%s: %s.%s: depths must rise, and %g does not; put the rows in order, with a "
                  "depth twice for a step",
                  where, section->path, key, row[0]);
    if (row[0] < 0)
        rv_refuse(section->error,
                  "%s: %s.%s: a depth of %g is above the ground; count depths down from it, as "
                  "positive numbers",
                  where, section->path, key, row[0]);
    double *added = *RV_APPEND(section->pool, property->rows, property->row_count);
    added[0] = row[0];
    added[1] = row[1];
}

static void read_list(rv_section *section, const char *key, measure how, rv_property *property) {
    const rv_entry *list = rv_get(section, key);
    for (int r = 0; r < list->count; r++) {
        const rv_entry *pair = &list->items[r];
        if (!rv_entry_is_row(pair, 2)) {
            rv_complain(section, key,
                        "expected pairs of depth and value, as in [[0, 150], [10, 220]]");
            return;
        }
        const char *what = rv_format(section->pool, "%s: %s.%s", pair->where, section->path, key);
        double row[2] = {0};
        for (int k = 0; k < 2; k++)
            rv_units_parse(section->pool, without_sign(section->pool, pair->items[k].text, how),
                           k ? how.kind : RV_UNIT_LENGTH, what, &row[k], section->error);
        add_row(section, key, pair->where, row, property);
    }
}

int rv_case_column_about(const rv_text_table *table, const char *words) {
    for (int c = 0; table->headings && c < table->columns; c++)
        if (rv_text_mentions(table->headings[c].text, words))
            return c;
    return -1;
}

static void read_file(rv_section *owner, const char *key, measure how, rv_case *setup,
                      rv_property *property) {
    rv_section section = rv_get_section(owner, key);
    const char *name = rv_get_text(&section, "column", NULL);
    const char *path = NULL;
    rv_text_table table;
    rv_need(&section, "file");
    if (!rv_section_end(&section) || !rv_case_read_table(&section, setup, &path, &table))
        return;
    const int depths = RV_MAX(rv_case_column_about(&table, "depth"), 0);
    // A lone column needs no name.
    int column = rv_text_table_column(&table, name ? name : key);
    column = column < 0 && !name && table.columns == 2 ? 1 - depths : column;
    if (rv_case_column_about(&table, "thick|elev") == depths)
        rv_complain(&section, "file",
                    "it has no column 'depth'; add one that counts down from the ground, with a "
                    "depth twice where two layers meet");
    if (column < 0 || column == depths) {
        rv_complain(&section, "column",
                    rv_format(owner->pool,
                              "%s has no column '%s' beside its depths; name the right one", path,
                              name ? name : key));
        return;
    }
    const double units[] = {rv_table_unit(owner->pool, &table, depths, &DEPTHS, owner->error),
                            how.percent
                                ? 1
                                : rv_table_unit(owner->pool, &table, column,
                                                &(rv_unit_topic){how.kind, key, ""}, owner->error)};
    rv_strings_extend(owner->pool, &setup->notes, &table.notes);
    for (int r = 0; r < table.rows; r++) {
        const double *values = table.values + (size_t)r * (size_t)table.columns;
        add_row(owner, key, rv_format(owner->pool, "%s:%d", path, table.lines[r]),
                (double[2]){values[depths] * (units[0] > 0 ? units[0] : 1),
                            values[column] * (units[1] > 0 ? units[1] : 1)},
                property);
    }
}

static rv_property read_property(rv_section *section, const char *key, measure how,
                                 rv_case *setup) {
    const rv_entry *entry = rv_get(section, key);
    rv_property property = {0};
    if (!entry)
        return property;
    const char *what = rv_format(section->pool, "%s: %s.%s", entry->where, section->path, key);
    property.value = (rv_value){.given = true, .where = what};
    if (entry->kind == RV_ENTRY_SCALAR)
        rv_value_parse_with_depth(section->pool, without_sign(section->pool, entry->text, how),
                                  how.kind, what, &property.value, section->error);
    else if (entry->kind == RV_ENTRY_LIST)
        read_list(section, key, how, &property);
    else
        read_file(section, key, how, setup, &property);
    if (entry->kind != RV_ENTRY_SCALAR && !property.row_count)
        rv_complain(section, key, "the table has no rows; add pairs of depth and value");
    return rv_ok(section->error) ? property : (rv_property){0};
}

rv_property rv_case_read_property(rv_section *section, const char *key, rv_unit_kind kind,
                                  rv_case *setup) {
    return read_property(section, key, (measure){kind, false}, setup);
}

rv_property rv_case_read_percentage(rv_section *section, const char *key, rv_case *setup) {
    return read_property(section, key, (measure){RV_UNIT_NONE, true}, setup);
}

void rv_case_check_rows(rv_section *section, const char *key, const rv_property *property,
                        rv_given which) {
    for (int r = 0; r < property->row_count; r++) {
        const char *need = rv_given_need(which, property->rows[r][1]);
        if (need)
            rv_complain(section, key,
                        rv_format(section->pool,
                                  "at a depth of %g it is %g, and must be %s; correct that row",
                                  property->rows[r][0], property->rows[r][1], need));
    }
}
