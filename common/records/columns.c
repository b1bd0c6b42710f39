// Records in text and CSV files.
#include "common/records/recording.h"

#include "common/text.h"
#include "common/text_table.h"

#include <math.h>
#include <string.h>
#include <strings.h>

// Times are often printed with few digits; a missing row is off by half a step or more.
static const double TIME_TOLERANCE = 0.2;

typedef struct {
    rv_pool *pool;
    const rv_record_file *file;
    rv_text_table table;
    rv_error *error;
} reader;

static double cell(const rv_text_table *table, int row, int column) {
    return table->values[row * table->columns + column];
}

// In brackets, or after an underscore as in "acc_g".
static const char *unit_of(const rv_text_table *table, int column) {
    if (table->names.count == 0)
        return "";
    const char *suffix = strchr(table->names.items[column], '_');
    return *table->units.items[column] || !suffix ? table->units.items[column] : suffix + 1;
}

static bool mostly_rises(const rv_text_table *table, int column) {
    int rises = 0;
    for (int row = 1; row < table->rows; row++)
        rises += cell(table, row, column) > cell(table, row - 1, column);
    return rises > 0.75 * (table->rows - 1);
}

// -1 if there is none.
static int find_times(const rv_text_table *table) {
    for (int c = 0; c < table->names.count && table->columns > 1; c++)
        if (strncasecmp(table->names.items[c], "time", 4) == 0 ||
            rv_text_same_word(table->names.items[c], "t"))
            return c;
    return table->columns > 1 && mostly_rises(table, 0) ? 0 : -1;
}

static double seconds_in(const char *unit) {
    if (rv_text_same_word(unit, "ms") || rv_text_same_word(unit, "msec"))
        return 1e-3;
    return rv_text_same_word(unit, "min") ? 60 : 1;
}

// 0 for a column that only counts the rows.
static double measure_interval(const reader *in, int column) {
    const rv_text_table *table = &in->table;
    int last = table->rows - 1;
    double step = (cell(table, last, column) - cell(table, 0, column)) / fmax(1, last);
    int worst = 0;
    double worst_jolt = -1;
    bool even = step > 0;
    for (int row = 1; row <= last; row++) {
        even &= fabs(cell(table, row, column) - cell(table, 0, column) - row * step) <=
                TIME_TOLERANCE * step;
        double jolt = fabs(cell(table, row, column) - cell(table, row - 1, column) - step);
        if (jolt > worst_jolt) {
            worst = row;
            worst_jolt = jolt;
        }
    }
    if (!even && last > 0)
        rv_refuse(in->error,
                  "%s:%d: the times are uneven: they go from %g to %g here, and by %g on average; "
                  "mend the row, or resample the record at one time step",
                  in->file->path, table->lines[worst], cell(table, worst - 1, column),
                  cell(table, worst, column), step);
    const char *unit = unit_of(table, column);
    return step == 1 && !*unit ? 0 : step * seconds_in(unit);
}

static double stated_interval(const rv_strings *titles) {
    const char *const labels[] = {"dt", "time step", "delta"};
    for (int i = 0; i < RV_LENGTH(labels); i++) {
        const char *field = rv_record_field(titles, labels[i]);
        double value = 0;
        const char *rest = field ? rv_text_number(field, &value) : NULL;
        if (rest && value > 0)
            return strncasecmp(rest + strspn(rest, " "), "ms", 2) == 0 ? value / 1000 : value;
    }
    return 0;
}

static int choose_column(const reader *in, int times) {
    const rv_text_table *table = &in->table;
    const char *asked = in->file->column;
    int column = asked ? rv_text_table_column(table, asked) : times == 0;
    if (asked ? column >= 0 && column != times : table->columns - (times >= 0) == 1)
        return column;
    rv_strings choices = {0};
    for (int c = 0; c < table->columns; c++)
        if (c != times)
            rv_strings_add(in->pool, &choices, "%d%s%s", c + 1, table->names.count ? " or " : "",
                           table->names.count ? table->names.items[c] : "");
    rv_refuse(in->error, "%s: %s; set the signal's 'column' to one of: %s%s", in->file->path,
              asked ? rv_format(in->pool, "it has no column of values '%s'", asked)
                    : "it has several columns of values",
              rv_strings_join(in->pool, &choices, ", "),
              times < 0 ? ", or to 'all' if one record runs along the rows" : "");
    return -1;
}

static rv_record_unit find_unit(const rv_text_table *table, int column) {
    rv_record_unit unit = rv_record_unit_read(column < 0 ? NULL : unit_of(table, column));
    bool own = column >= 0 && table->units.count && *table->units.items[column];
    return unit.size > 0 || own ? unit : rv_record_stated_unit(&table->titles);
}

static bool take_column(const reader *in, rv_recording *recording) {
    const rv_text_table *table = &in->table;
    int times = find_times(table);
    int column = choose_column(in, times);
    if (column < 0)
        return false;
    *recording = (rv_recording){.format = rv_format(in->pool, "text, column %d", column + 1),
                                .unit = find_unit(table, column),
                                .interval = times < 0 ? 0 : measure_interval(in, times),
                                .count = table->rows,
                                .samples = RV_NEW(in->pool, double, table->rows)};
    for (int row = 0; row < table->rows; row++)
        recording->samples[row] = cell(table, row, column);
    return rv_ok(in->error);
}

bool rv_recording_read_table(rv_pool *pool, const rv_record_file *file, rv_recording *recording,
                             rv_error *error) {
    reader in = {.pool = pool, .file = file, .error = error};
    bool along_rows = file->column && rv_text_same_word(file->column, "all");
    if (!rv_text_table_parse(pool, file->path, file->text, along_rows || !file->column, &in.table,
                             error))
        return false;
    const rv_text_table *table = &in.table;
    if (along_rows)
        *recording = (rv_recording){.format = "text, row after row",
                                    .unit = find_unit(table, -1),
                                    .count = table->count,
                                    .samples = table->values};
    else if (table->count < table->rows * table->columns)
        return rv_refuse(error,
                         "%s:%d: the last row is short; complete it, or add 'column: all' to the "
                         "signal if one record runs along the rows",
                         file->path, table->lines[table->rows - 1]);
    else if (!take_column(&in, recording))
        return false;
    if (recording->interval == 0)
        recording->interval = file->interval > 0 ? file->interval : stated_interval(&table->titles);
    return recording->interval > 0 ||
           rv_refuse(error,
                     "%s: it gives no times; add the time step to the signal, as in 'dt: 0.01'",
                     file->path);
}
