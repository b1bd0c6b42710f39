#include "common/files/stored_tables.h"

#include "common/base/h5.h"
#include "common/text/text.h"

#include <string.h>

static const char NAMES[] = "results/table_names";

rv_stored_table rv_stored_tables_add(rv_pool *pool, rv_stored_tables *tables, const char *name,
                                     rv_strings columns, int64_t rows) {
    const rv_stored_table table = {name, columns, rows, RV_NEW(pool, double, rows *columns.count)};
    *RV_APPEND(pool, tables->items, tables->count) = table;
    return table;
}

const rv_stored_table *rv_stored_tables_find(const rv_stored_tables *tables, const char *name) {
    for (int t = 0; t < tables->count; t++)
        if (strcmp(tables->items[t].name, name) == 0)
            return &tables->items[t];
    return NULL;
}

const double *rv_stored_column_named(const rv_stored_table *table, const char *name) {
    const int column = table ? rv_text_index(&table->columns, name) : -1;
    return column < 0 ? NULL : rv_stored_column(table, column);
}

// Datasets go by number, since a name may hold anything.
static const char *dataset(rv_pool *pool, int table, const char *part) {
    return rv_format(pool, "results/tables/%d/%s", table + 1, part);
}

bool rv_stored_tables_write(const char *path, const rv_stored_tables *tables, rv_error *error) {
    if (!tables->count)
        return true;
    rv_pool *pool = rv_pool_create();
    const rv_h5 *file = rv_h5_open_to_write(pool, path, error);
    rv_strings names = {0};
    if (file && H5Lexists(file->id, "results/tables", H5P_DEFAULT) >
                    0) { // from a run that was then stopped
        H5Ldelete(file->id, "results/tables", H5P_DEFAULT);
        H5Ldelete(file->id, NAMES, H5P_DEFAULT);
    }
    for (int t = 0; file && t < tables->count; t++) {
        const rv_stored_table *table = &tables->items[t];
        rv_strings_add(pool, &names, "%s", table->name);
        rv_h5_write_texts(file, dataset(pool, t, "columns"), table->columns, error);
        rv_h5_write(file, dataset(pool, t, "values"), H5T_IEEE_F64LE, H5T_NATIVE_DOUBLE,
                    (rv_h5_block){.rank = 2, .count = {table->columns.count, table->rows}},
                    table->values, error);
    }
    if (file && rv_h5_write_texts(file, NAMES, names, error))
        rv_h5_check(file, H5Fflush(file->id, H5F_SCOPE_LOCAL) >= 0, NAMES, error);
    rv_pool_destroy(pool);
    return rv_ok(error);
}

rv_stored_tables rv_stored_tables_read(rv_pool *pool, const char *path, rv_error *error) {
    rv_pool *scratch = rv_pool_create();
    const rv_h5 *file = rv_h5_open(scratch, path, error);
    const rv_strings names = file ? rv_h5_read_texts(pool, file, NAMES, error) : (rv_strings){0};
    rv_stored_tables tables = {0};
    for (int t = 0; t < names.count; t++) {
        const char *name = names.items[t]; // which becomes a path in the output folder
        const char *values = dataset(scratch, t, "values");
        const rv_strings columns =
            rv_h5_read_texts(pool, file, dataset(scratch, t, "columns"), error);
        const rv_h5_block shape = rv_h5_shape(file, values, error);
        if (!rv_h5_check(file,
                         shape.rank == 2 && shape.count[0] == columns.count && columns.count > 1 &&
                             *name != '/' && !strstr(name, "../"),
                         values, error))
            break;
        rv_h5_read(file, values, H5T_NATIVE_DOUBLE, shape,
                   rv_stored_tables_add(pool, &tables, name, columns, shape.count[1]).values,
                   error);
    }
    rv_pool_destroy(scratch);
    return tables;
}
