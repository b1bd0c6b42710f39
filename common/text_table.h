// Tables of numbers, as people and spreadsheets save them: with comments, titles, a header and
// blank rows; split by spaces, tabs, commas or semicolons; with decimal points or commas.
#ifndef RAVINE_COMMON_TEXT_TABLE_H
#define RAVINE_COMMON_TEXT_TABLE_H

#include "common/pool.h"

typedef struct {
    int rows, columns;
    int count;         // of values; under rows * columns when the last row is short
    double *values;    // [row][column], all finite
    int *lines;        // of each row in the file, from 1
    rv_strings titles; // the lines above the numbers, with the header and comments
    rv_strings names;  // of each column, without its unit; none without a header
    rv_strings units; // one for each name, from "name (unit)", "name [unit]" or a second row; or ""
} rv_text_table;

// `text` is as rv_text_read() gives it, and `path` starts the messages. Rows must be equally long,
// but for the last if `may_end_short`.
bool rv_text_table_parse(rv_pool *pool, const char *path, const char *text, bool may_end_short,
                         rv_text_table *table, rv_error *error);
// By name, whatever its case, or by number from 1; -1 if there is none.
int rv_text_table_column(const rv_text_table *table, const char *name);
// For a table of lengths: converts each column whose header names a unit.
bool rv_text_table_to_metres(rv_pool *pool, const char *path, rv_text_table *table,
                             rv_error *error);

// A table with a header, whose cells may be text or empty.
typedef struct {
    rv_strings names, units; // as above
    int row_count;
    struct rv_text_row {
        int line;
        rv_strings cells; // at most as many as there are names
    } * rows;
} rv_text_sheet;

// The header is the first line that names a column by one of `keys`.
bool rv_text_sheet_parse(rv_pool *pool, const char *path, const char *text, const rv_strings *keys,
                         rv_text_sheet *sheet, rv_error *error);

// Reads a finite decimal number, as in 1.5e3 or 1.5D+03, after any spaces. Returns what follows it,
// or NULL.
const char *rv_text_number(const char *text, double *value);

#endif
