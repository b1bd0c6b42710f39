// The part of text_table.h that reads sheets, whose cells may be text.
#include "common/text_table.h"

#include "common/text.h"
#include "common/text_cells.h"

#include <string.h>

// Returns the separator with which the line is the sheet's header, or 0.
static char read_sheet_header(rv_pool *pool, const char *line, const rv_strings *keys,
                              rv_text_sheet *sheet) {
    const char *marks = ";\t, ";
    while (marks[1] && !strchr(line, *marks))
        marks++;
    rv_text_cells row = {0};
    rv_text_cells_split(pool, rv_format(pool, "%s", *line == '#' ? "" : line), *marks, true, &row);
    bool found = false;
    *sheet = (rv_text_sheet){0};
    for (int c = 0; c < row.count; c++) {
        rv_strings_add(pool, &sheet->units, "%s", rv_text_cell_cut_unit(row.items[c]));
        rv_strings_add(pool, &sheet->names, "%s", rv_text_trim(row.items[c]));
        for (int k = 0; k < keys->count; k++)
            found = found || rv_text_same_word(sheet->names.items[c], keys->items[k]);
    }
    return (char)(found ? *marks : 0);
}

static bool take_sheet_units(const rv_text_cells *row, rv_text_sheet *sheet) {
    bool units = rv_text_cells_are_units(row);
    for (int c = 0; c < row->count; c++)
        units = units && !rv_text_starts_with_number(row->items[c]);
    for (int c = 0; units && c < row->count; c++)
        if (!*sheet->units.items[c])
            sheet->units.items[c] = rv_text_cell_read_unit(row->items[c]);
    return units;
}

bool rv_text_sheet_parse(rv_pool *pool, const char *path, const char *text, const rv_strings *keys,
                         rv_text_sheet *sheet, rv_error *error) {
    char *copy = rv_format(pool, "%s", text);
    rv_text_simplify(copy);
    int count = 0;
    char **lines = rv_text_lines(pool, copy, &count);
    char separator = 0;
    int i = 0;
    while (i < count && !separator)
        separator = read_sheet_header(pool, lines[i++], keys, sheet);
    for (rv_text_cells row = {0}; i < count; i++) {
        if (lines[i][0] == '#' && !rv_text_cell_failed(lines[i]))
            continue;
        rv_text_cells_split(pool, lines[i], separator, true, &row);
        if (row.count > sheet->names.count)
            return rv_refuse(error,
                             "%s:%d: this row has %d cells, and the header %d; put quotes round "
                             "text that holds a separator",
                             path, i + 1, row.count, sheet->names.count);
        if (!sheet->row_count && take_sheet_units(&row, sheet))
            continue;
        if (row.count)
            *RV_APPEND(pool, sheet->rows, sheet->row_count) =
                (struct rv_text_row){i + 1, {row.count, RV_COPY(pool, row.items, row.count)}};
    }
    return (separator && sheet->row_count) ||
           rv_refuse(error, "%s: it needs a header that names a column %s, and rows under it", path,
                     keys->items[0]);
}
