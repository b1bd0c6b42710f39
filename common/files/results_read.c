#include "common/files/results_file.h"

#include "common/files/results_private.h"
#include "common/signals/resample.h"
#include "common/text/text.h"

#include <limits.h>
#include <stdio.h>
#include <string.h>

// Histories are [sample][column] and fields [snapshot][node][component].
static rv_series *read_series(const rv_results *results, const char *group, rv_strings names,
                              int rank, int64_t committed, rv_error *error) {
    rv_pool *pool = results->pool;
    rv_strings lasting_names =
        rv_h5_read_texts(pool, results->file, "results/lasting_names", error);
    rv_strings packed_names = rv_h5_read_texts(pool, results->file, "results/packed_names", error);
    rv_series *series = RV_NEW(pool, rv_series, names.count);
    for (int i = 0; i < names.count; i++) {
        const char *dataset = rv_format(pool, "results/%s/%s", group, names.items[i]);
        rv_h5_block shape = rv_h5_shape(results->file, dataset, error);
        int64_t width = shape.count[rank - 1];
        rv_strings columns = rv_h5_read_texts(
            pool, results->file, rv_format(pool, "results/columns/%s", names.items[i]), error);
        const bool lasting = rank == 3 && rv_text_index(&lasting_names, names.items[i]) >= 0;
        const bool packed = rv_text_index(&packed_names, names.items[i]) >= 0;
        const bool thinned = packed && rank == 2 && shape.count[0] < committed;
        const int64_t rows = lasting ? 1 : thinned ? RV_TAPS : committed;
        // Names become paths in the output folder.
        bool sound = !strstr(names.items[i], "..") && shape.rank == rank && committed >= 0 &&
                     rows <= shape.count[0] && width < INT_MAX &&
                     (rank == 2 || shape.count[1] == rv_field_row_count(&results->layout)) &&
                     (columns.count == 0 || columns.count == width);
        if (!rv_h5_check(results->file, sound, dataset, error))
            break;
        series[i] = (rv_series){names.items[i], (int)width, columns,
                                lasting,        packed,     thinned ? shape.count[0] : committed};
    }
    return series;
}

static void read_copies(rv_results *results, rv_error *error) {
    rv_results_layout *layout = &results->layout;
    const rv_h5_block shape = rv_h5_shape(results->file, "results/copies", error);
    rv_node_copy *copies = RV_NEW(results->pool, rv_node_copy, shape.count[0]);
    if (!shape.rank ||
        !rv_h5_read(results->file, "results/copies", H5T_NATIVE_INT64,
                    (rv_h5_block){.rank = 2, .count = {shape.count[0], 2}}, copies, error))
        return;
    bool sound = true;
    for (int64_t i = 0; i < shape.count[0]; i++)
        sound = sound && copies[i].node >= 0 && copies[i].node < layout->node_count &&
                (i == 0 || rv_compare_copies(&copies[i - 1], &copies[i]) < 0);
    layout->copy_count =
        rv_h5_check(results->file, sound, "results/copies", error) * shape.count[0];
    layout->copies = copies;
}

const char *rv_results_name(rv_pool *pool, const char *folder) {
    bool partial = !rv_path_exists(rv_path_join(pool, folder, RV_RESULTS_NAME)) &&
                   rv_path_exists(rv_path_join(pool, folder, RV_PARTIAL_RESULTS_NAME));
    return partial ? RV_PARTIAL_RESULTS_NAME : RV_RESULTS_NAME;
}

rv_results *rv_results_open(rv_pool *pool, const char *path, rv_error *error) {
    rv_h5 *file = rv_h5_open(pool, path, error);
    if (!file || !rv_h5_read_stamp(file, "results", RV_RESULTS_FORMAT, error))
        return NULL;
    int64_t header[2] = {0};
    int64_t committed[2] = {0};
    rv_h5_read(file, "results/header", H5T_NATIVE_INT64, rv_h5_rows(0, 2), header, error);
    rv_h5_read(file, "results/committed", H5T_NATIVE_INT64, rv_h5_rows(0, 2), committed, error);
    rv_strings summary = rv_h5_read_texts(pool, file, "results/summary", error);
    rv_strings histories = rv_h5_read_texts(pool, file, "results/history_names", error);
    rv_strings fields = rv_h5_read_texts(pool, file, "results/field_names", error);
    int64_t room = rv_h5_shape(file, "results/snapshot_times", error).count[0];
    if (!rv_h5_check(file, summary.count == 1 && committed[1] >= 0 && committed[1] <= room,
                     "results", error))
        return NULL;
    rv_results *results = RV_NEW(pool, rv_results, 1);
    *results = (rv_results){.pool = pool,
                            .file = file,
                            .summary = summary.items[0],
                            .layout = {.samples = committed[0],
                                       .snapshots = committed[1],
                                       .node_count = header[0],
                                       .single = header[1],
                                       .history_count = histories.count,
                                       .field_count = fields.count}};
    read_copies(results, error);
    for (int f = 0; f < RV_STRUCTURE_FIELDS; f++)
        results->layout.structure_rows[f] =
            rv_h5_shape(file, rv_format(pool, "results/structure/%s", rv_structure_fields[f].name),
                        error)
                .count[1];
    results->layout.histories =
        read_series(results, "histories", histories, 2, committed[0], error);
    results->layout.fields = read_series(results, "fields", fields, 3, committed[1], error);
    while (committed[1] < room && results->layout.field_count &&
           results->layout.fields[results->layout.field_count - 1].lasting)
        results->layout.field_count--;
    return rv_ok(error) ? results : NULL;
}

const rv_results_layout *rv_results_describe(const rv_results *results) {
    return &results->layout;
}

const char *rv_results_summary(const rv_results *results) {
    return results->summary;
}

static const rv_series *find(const rv_series *series, int count, const char *name) {
    for (int i = 0; i < count; i++)
        if (strcmp(series[i].name, name) == 0)
            return &series[i];
    return NULL;
}

const rv_series *rv_results_find_history(const rv_results *results, const char *name) {
    return find(results->layout.histories, results->layout.history_count, name);
}

const rv_series *rv_results_find_field(const rv_results *results, const char *name) {
    return find(results->layout.fields, results->layout.field_count, name);
}

static bool read_block(const rv_results *results, const char *group, const char *name,
                       rv_h5_block block, double *values, rv_error *error) {
    char dataset[256];
    snprintf(dataset, sizeof dataset, "results/%s/%s", group, name);
    return rv_h5_read(results->file, dataset, H5T_NATIVE_DOUBLE, block, values, error);
}

bool rv_results_read_stored(const rv_results *results, const rv_series *history, int64_t first,
                            int64_t count, int first_column, int column_count, double *times,
                            double *values, rv_error *error) {
    if (times && history->packed)
        read_block(results, "times", history->name, rv_h5_rows(first, count), times, error);
    else if (times)
        read_block(results, "histories", "time", (rv_h5_block){2, {count, 1}, {first}}, times,
                   error);
    return read_block(results, "histories", history->name,
                      (rv_h5_block){2, {count, column_count}, {first, first_column}}, values,
                      error);
}

bool rv_results_read_history(const rv_results *results, const char *name, int64_t first,
                             int64_t count, int first_column, int column_count, double *values,
                             rv_error *error) {
    const rv_series *history = rv_results_find_history(results, name);
    const rv_rows wanted = {results->layout.samples, first, count};
    if (!history || first + count > wanted.total)
        return rv_refuse(error, "%s: the run did not record %lld samples of %s; run it again",
                         results->file->path, (long long)first + count, name);
    if (history->samples == wanted.total || count == 0)
        return rv_results_read_stored(results, history, first, count, first_column, column_count,
                                      NULL, values, error);
    const rv_rows known = rv_rows_needed(history->samples, wanted);
    double *stored = RV_NEW(results->pool, double, known.count *column_count);
    rv_results_read_stored(results, history, known.first, known.count, first_column, column_count,
                           NULL, stored, error);
    rv_resample(known, stored, column_count, wanted, values);
    rv_release(stored);
    return rv_ok(error);
}

bool rv_results_read_tolerances(const rv_results *results, const rv_series *history, int points,
                                double *tolerances, rv_error *error) {
    return read_block(results, "tolerances", history->name, rv_h5_rows(0, points), tolerances,
                      error);
}

bool rv_results_read_field(const rv_results *results, const char *name, int64_t snapshot,
                           double *values, rv_error *error) {
    const rv_series *field = rv_results_find_field(results, name);
    if (!field || snapshot >= results->layout.snapshots)
        return rv_refuse(error, "%s: the run did not record snapshot %lld of %s; run it again",
                         results->file->path, (long long)snapshot, name);
    return read_block(results, "fields", name,
                      (rv_h5_block){3,
                                    {1, rv_field_row_count(&results->layout), field->width},
                                    {field->lasting ? 0 : snapshot}},
                      values, error);
}

bool rv_results_read_structure_field(const rv_results *results, rv_structure_field field,
                                     int64_t snapshot, double *values, rv_error *error) {
    const int64_t rows = results->layout.structure_rows[field];
    return !rows ||
           read_block(results, "structure", rv_structure_fields[field].name,
                      (rv_h5_block){3, {1, rows, rv_structure_fields[field].width}, {snapshot}},
                      values, error);
}

bool rv_results_read_snapshot_times(const rv_results *results, double *times, rv_error *error) {
    return rv_h5_read(results->file, "results/snapshot_times", H5T_NATIVE_DOUBLE,
                      rv_h5_rows(0, results->layout.snapshots), times, error);
}

bool rv_results_read_ranks(const rv_results *results, int32_t *ranks, rv_error *error) {
    int64_t count = rv_h5_shape(results->file, "model/cells", error).count[0];
    return rv_h5_read(results->file, "results/ranks", H5T_NATIVE_INT32, rv_h5_rows(0, count), ranks,
                      error);
}
