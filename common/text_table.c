#include "common/text_table.h"

#include "common/text.h"
#include "common/text_cells.h"
#include "common/units.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { LONGEST_NUMBER = 63 };

static const char DIGITS[] = "0123456789";

typedef struct {
    rv_pool *pool, *scratch;
    const char *path;
    rv_text_table *table;
    rv_error *error;
    char separator;            // ' ' stands for any run of spaces and tabs
    bool points, commas;       // the decimal marks seen so far
    bool decimal_commas;       // one of the commas cannot part thousands
    int comma_line;            // the first with a comma in a number
    int footer_line, odd_line; // the first text below numbers; the first short row
    rv_text_cells row;
} parser;

const char *rv_text_number(const char *text, double *value) {
    text += strspn(text, " \t");
    char copy[LONGEST_NUMBER + 1];
    size_t length = 0;
    for (; length < LONGEST_NUMBER && text[length] && strchr("0123456789+-.eEdD", text[length]);
         length++)
        copy[length] = tolower((unsigned char)text[length]) == 'd' ? (char)'e' : text[length];
    copy[length] = '\0';
    char *end = NULL;
    *value = strtod(copy, &end);
    return end > copy && isfinite(*value) ? text + (end - copy) : NULL;
}

static bool is_all_numeric(const char *line) {
    return rv_text_starts_with_number(line) &&
           strchr("#!%", line[strspn(line, "0123456789+-.eEdD \t,;\"'")]);
}

// "0,5 1,25" has a space that no comma explains.
static bool has_bare_space(const char *line) {
    for (const char *at = line + strspn(line, " \t"); *(at += strcspn(at, " \t#!%"));) {
        const char *next = at + strspn(at, " \t");
        if (strchr("#!%", *next))
            return false;
        if (at[-1] != ',' && *next != ',')
            return true;
        at = next;
    }
    return false;
}

// "-0,5" and "1,05" cannot be pairs of integers.
static bool shows_decimal_comma(const char *line) {
    const char *comma = strchr(line, ',');
    return comma && comma == strrchr(line, ',') && !strpbrk(line, ".\"") &&
           ((comma[1] == '0' && isdigit((unsigned char)comma[2])) ||
            rv_text_starts_with(line + strspn(line, " \t"), "-0,"));
}

static char find_separator(char *const *lines, int count) {
    bool commas = false;
    bool tabs = false;
    bool spaces = false;
    for (int i = 0; i < count; i++) {
        if (!is_all_numeric(lines[i]))
            continue;
        size_t length = strcspn(lines[i], "#!%");
        if (memchr(lines[i], ';', length))
            return ';';
        commas |= memchr(lines[i], ',', length) != NULL;
        tabs |= memchr(lines[i], '\t', length) != NULL;
        spaces |= has_bare_space(lines[i]) || shows_decimal_comma(lines[i]);
    }
    if (commas && !spaces)
        return ',';
    return tabs ? '\t' : ' ';
}

static void split(rv_pool *pool, char *line, char separator, rv_text_cells *row) {
    rv_text_cells_split(pool, line, separator, false, row);
}

// How many fields there are up to the last that is not empty or a word. `words` follow it.
static int count_figures(char *line, char separator, bool *words) {
    int count = 0;
    for (int field = 1; *line; field++) {
        char *end = rv_text_cell_end(line, separator);
        const char *start = line + strspn(line, " \"");
        unsigned char first = (unsigned char)*start;
        if (start < end) {
            *words = (isalpha(first) || (first >= 0xC3 && first < 0xE2)) &&
                     !rv_text_starts_with_number(start);
            count = *words ? count : field;
        }
        line = end + (*end != '\0');
    }
    return count;
}

static void cut_fields(char *line, char separator, int kept) {
    for (int field = 0; field < kept && *line; field++)
        line = rv_text_cell_end(line + (field > 0), separator);
    *line = '\0';
}

// Columns of words to the right of all the numbers go, with their headers.
static void drop_remarks(char **lines, int count) {
    const char *separator = NULL;
    for (int i = count - 1; i >= 0 && !separator; i--)
        if (rv_text_starts_with_number(lines[i]) && !is_all_numeric(lines[i]))
            separator = strchr(lines[i], ';') ? ";" : strchr(lines[i], '\t') ? "\t" : ",";
    int width = 0;
    int first = 0;
    bool remarked = false;
    for (int i = 0; separator && i < count; i++) {
        bool words = false;
        int own =
            rv_text_starts_with_number(lines[i]) ? count_figures(lines[i], *separator, &words) : 0;
        if (own > width) {
            width = own;
            first = i;
            remarked = false;
        }
        remarked |= words && own == width;
    }
    for (int i = first > 2 ? first - 2 : 0; separator && remarked && i < count; i++)
        cut_fields(lines[i], *separator, width);
}

// As in 1,400, which may be either.
static bool may_be_thousands(const char *field) {
    field += strspn(field, "+-");
    size_t lead = strspn(field, DIGITS);
    return *field != '0' && lead >= 1 && lead <= 3 && field[lead] == ',' &&
           strspn(field + lead + 1, DIGITS) == 3 && !field[lead + 4];
}

static bool add_value(parser *in, const char *field, int line) {
    char copy[LONGEST_NUMBER + 1] = "";
    strncat(copy, field, LONGEST_NUMBER);
    char *comma = strchr(copy, ',');
    in->points |= strchr(copy, '.') != NULL;
    in->commas |= comma != NULL;
    in->decimal_commas |= comma && !may_be_thousands(field);
    in->comma_line = comma && !in->comma_line ? line : in->comma_line;
    if (comma)
        *comma = '.';
    const char *end =
        rv_text_number(copy, RV_APPEND(in->pool, in->table->values, in->table->count));
    if (!end || *end || strlen(field) > LONGEST_NUMBER)
        return rv_refuse(in->error, "%s:%d: '%.40s' is not a finite number; give one in every cell",
                         in->path, line, field);
    return !(in->points && in->commas) ||
           rv_refuse(in->error,
                     "%s:%d: '%.40s': the numbers hold both points and commas; use one decimal "
                     "mark, and no thousands separator",
                     in->path, line, field);
}

static bool refuse_row(const parser *in, int line, int count) {
    return rv_refuse(in->error,
                     "%s:%d: this row has %d numbers, but line %d has %d; make them equal, or put "
                     "# before a line that is not data",
                     in->path, line, count, in->table->lines[0], in->table->columns);
}

static bool add_row(parser *in, char *text, int line) {
    rv_text_table *table = in->table;
    if (in->footer_line)
        return rv_refuse(in->error, "%s:%d: text among the numbers; mend it, or put # before it",
                         in->path, in->footer_line);
    if (in->odd_line)
        return refuse_row(in, in->odd_line, table->count % table->columns);
    text[strcspn(text, "#!%")] = '\0';
    // Tabs that only align the numbers count as spaces.
    split(in->scratch, text, (char)(in->separator == '\t' ? ' ' : in->separator), &in->row);
    if (table->rows == 0)
        table->columns = in->row.count;
    *RV_APPEND(in->pool, table->lines, table->rows) = line;
    if (in->row.count > table->columns)
        return refuse_row(in, line, in->row.count);
    if (in->row.count < table->columns)
        in->odd_line = line;
    for (int i = 0; i < in->row.count; i++)
        if (!add_value(in, in->row.items[i], line))
            return false;
    return true;
}

static bool holds_a_fraction(const rv_text_cells *row) {
    for (int i = 0; i < row->count; i++)
        if (is_all_numeric(row->items[i]) && strpbrk(row->items[i], ".,"))
            return true;
    return false;
}

// A first row with a faulty cell must not pass for a title or a header.
static bool is_first_row(const parser *in, char *const *lines, int count) {
    if (is_all_numeric(lines[0]))
        return true;
    if (count < 2 || !is_all_numeric(lines[1]) || strchr("#!%/", lines[0][strspn(lines[0], " \t")]))
        return false;
    rv_text_cells rows[2] = {{0}};
    for (int i = 0; i < 2; i++)
        split(in->scratch, rv_format(in->scratch, "%s", lines[i]), in->separator, &rows[i]);
    return rows[0].count == rows[1].count && (rv_text_starts_with_number(lines[0]) ||
                                              (in->separator != ' ' && holds_a_fraction(&rows[0])));
}

static bool read_lines(parser *in, char **lines, int count) {
    for (int i = 0; i < count && rv_ok(in->error); i++) {
        const char *start = lines[i] + strspn(lines[i], " \t,;\"'\x1A");
        bool comment = strchr("#!%", *start) || rv_text_starts_with(start, "//");
        if (rv_text_cell_failed(start))
            return rv_refuse(in->error, "%s:%d: a formula failed here; give a number in every cell",
                             in->path, i + 1);
        if (in->table->rows ? rv_text_starts_with_number(start)
                            : is_first_row(in, lines + i, count - i))
            add_row(in, lines[i], i + 1);
        else if (in->table->rows == 0 && *start)
            rv_strings_add(in->pool, &in->table->titles, "%s", lines[i]);
        else if (!comment && !in->footer_line)
            in->footer_line = i + 1;
    }
    return rv_ok(in->error);
}

// The fields of a title, counted up from the numbers, if it has one for each column.
static rv_text_cells header_fields(const parser *in, int height) {
    const rv_strings *titles = &in->table->titles;
    const char separators[] = {in->separator, ' ', ',', '\n'};
    for (int k = 0; height <= titles->count && k < RV_LENGTH(separators); k++) {
        const char *title = titles->items[titles->count - height];
        rv_text_cells row = {0};
        bool percent = title[0] == '%' && title[1] == in->separator && title[1] != ' ';
        split(in->scratch,
              rv_format(in->scratch, "%s", title + (percent ? 0 : strspn(title, "#!%/ "))),
              separators[k], &row);
        if (row.count == in->table->columns)
            return row;
    }
    return (rv_text_cells){0};
}

static void read_header(const parser *in) {
    rv_text_cells names = header_fields(in, 1);
    rv_text_cells units = {0};
    if (rv_text_cells_are_units(&names) && header_fields(in, 2).count) {
        units = names;
        names = header_fields(in, 2);
    }
    for (int c = 0; c < names.count; c++) {
        const char *unit = rv_text_cell_cut_unit(names.items[c]);
        if (c < units.count && !*unit)
            unit = rv_text_cell_read_unit(units.items[c]);
        rv_strings_add(in->pool, &in->table->names, "%s", rv_text_trim(names.items[c]));
        rv_strings_add(in->pool, &in->table->units, "%s", unit);
    }
}

bool rv_text_table_parse(rv_pool *pool, const char *path, const char *text, bool may_end_short,
                         rv_text_table *table, rv_error *error) {
    *table = (rv_text_table){0};
    parser in = {
        .pool = pool, .scratch = rv_pool_create(), .path = path, .table = table, .error = error};
    char *copy = rv_format(in.scratch, "%s", text);
    rv_text_simplify(copy);
    int count = 0;
    char **lines = rv_text_lines(in.scratch, copy, &count);
    drop_remarks(lines, count);
    in.separator = find_separator(lines, count);
    if (read_lines(&in, lines, count) && table->rows == 0)
        rv_refuse(error,
                  "%s: it holds no rows of numbers alone; check that it is the right file, and "
                  "put any column of text last",
                  path);
    else if (in.separator == ',' && in.commas && !in.decimal_commas)
        rv_refuse(error,
                  "%s:%d: the comma in a quoted number may mark decimals or thousands; write "
                  "decimals with a point, and no thousands separator",
                  path, in.comma_line);
    else if (rv_ok(error) && in.odd_line && !may_end_short)
        refuse_row(&in, in.odd_line, table->count % table->columns);
    else if (rv_ok(error))
        read_header(&in);
    rv_pool_destroy(in.scratch);
    return rv_ok(error);
}

int rv_text_table_column(const rv_text_table *table, const char *name) {
    for (int c = 0; c < table->names.count; c++)
        if (rv_text_same_word(table->names.items[c], name))
            return c;
    long number = name[strspn(name, DIGITS)] ? 0 : strtol(name, NULL, 10);
    return number >= 1 && number <= table->columns ? (int)number - 1 : -1;
}

bool rv_text_table_to_metres(rv_pool *pool, const char *path, rv_text_table *table,
                             rv_error *error) {
    for (int c = 0; c < table->units.count; c++) {
        const char *unit = table->units.items[c];
        if (!*unit || strncasecmp(unit, "m ", 2) == 0 || strcasecmp(unit, "masl") == 0)
            continue;
        double scale = 1;
        if (!rv_units_parse(pool, rv_format(pool, "1 %s", unit), RV_UNIT_LENGTH, path, &scale,
                            error))
            return false;
        for (int i = c; i < table->count; i += table->columns)
            table->values[i] *= scale;
    }
    return true;
}
