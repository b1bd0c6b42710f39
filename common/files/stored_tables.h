// Tables that a results file holds beside its histories, such as profiles against depth. Each
// becomes the CSV file of its name. A file that has none is as one from before there were any.
#ifndef RAVINE_COMMON_FILES_STORED_TABLES_H
#define RAVINE_COMMON_FILES_STORED_TABLES_H

#include "common/error.h"
#include "common/pool.h"

#include <stdint.h>

// A first column with one of these names holds indices, for which the CSV has the names.
#define RV_MATERIAL_KEY "material"
#define RV_RUN_KEY "run"

typedef struct {
    const char *name;
    rv_strings columns;
    int64_t rows;
    double *values; // [column][row]; NaN for an empty cell
} rv_stored_table;

typedef struct {
    int count;
    rv_stored_table *items;
} rv_stored_tables;

// Adds a table of zeros, and returns a copy that shares its values.
rv_stored_table rv_stored_tables_add(rv_pool *pool, rv_stored_tables *tables, const char *name,
                                     rv_strings columns, int64_t rows);
// NULL if there is none of that name.
const rv_stored_table *rv_stored_tables_find(const rv_stored_tables *tables, const char *name);

static inline double *rv_stored_column(const rv_stored_table *table, int column) {
    return table->values + column * table->rows;
}
// NULL if the table, which may be NULL, has no such column.
const double *rv_stored_column_named(const rv_stored_table *table, const char *name);

// Into a results file that has been laid out, and has none yet.
bool rv_stored_tables_write(const char *path, const rv_stored_tables *tables, rv_error *error);
rv_stored_tables rv_stored_tables_read(rv_pool *pool, const char *path, rv_error *error);

#endif
