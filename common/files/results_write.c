// HDF5 lays the file out and is done with it. The run then writes plain bytes at the datasets'
// offsets, so that no library holds back data, a lock or a half-changed structure.
#include "common/files/results_file.h"

#include "common/files/model_schema.h"
#include "common/files/results_private.h"
#include "common/model/structure.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

enum { SUMMARY_BYTES = 1 << 20, CONVERTED_AT_ONCE = 1 << 14 };

typedef enum { SINGLE, DOUBLE, INTEGER } value_kind;

// A dataset of `slabs` equal blocks of rows.
struct rv_results_area {
    const char *group, *name;
    int64_t offset, slabs, rows, width;
    value_kind kind;
};

const rv_series rv_structure_fields[RV_STRUCTURE_FIELDS] = {
    {"motion", .width = RV_MOTIONS},
    {"line_forces", .width = 2 * RV_LINE_FORCES},
    {"surface_forces", .width = RV_SURFACE_FORCES}};
const char *const rv_structure_envelope_names[2] = {"structure/beam_envelopes",
                                                    "structure/shell_envelopes"};

void rv_size_structure_fields(const rv_model *model, int64_t rows[RV_STRUCTURE_FIELDS]) {
    rows[RV_STRUCTURE_MOTION] = model->structure->node_count;
    rows[RV_LINE_FIELD] = model->structure->line_count;
    rows[RV_SURFACE_FIELD] = model->structure->member_count - model->structure->line_count;
}

static int64_t size_of(value_kind kind) {
    return kind == DOUBLE ? 8 : 4;
}

// A new file is laid out, and one that is opened again is searched for the same places.
static int64_t place(const rv_results *results, const char *name, hid_t type, rv_h5_block shape,
                     rv_error *error) {
    return results->file->draft ? rv_h5_reserve(results->file, name, type, shape, error)
                                : rv_h5_reserved(results->file, name, shape, error);
}

static void write_names(const rv_results *results, const char *name, rv_strings names,
                        rv_error *error) {
    if (results->file->draft)
        rv_h5_write_texts(results->file, name, names, error);
}

static void add_area(rv_results *results, const char *group, const char *name, value_kind kind,
                     rv_h5_block shape, rv_error *error) {
    const hid_t types[] = {H5T_NATIVE_FLOAT, H5T_NATIVE_DOUBLE, H5T_NATIVE_INT32};
    rv_pool *pool = results->pool;
    bool stacked = shape.rank == 3;
    int64_t offset =
        place(results, rv_format(pool, "results/%s%s", group, name), types[kind], shape, error);
    *RV_APPEND(pool, results->areas, results->area_count) =
        (rv_results_area){.group = group,
                          .name = rv_format(pool, "%s", name),
                          .offset = offset,
                          .slabs = stacked ? shape.count[0] : 1,
                          .rows = shape.count[stacked],
                          .width = shape.rank > 1 ? shape.count[shape.rank - 1] : 1,
                          .kind = kind};
}

static void lay_out_series(rv_results *results, rv_error *error) {
    const rv_results_layout *layout = &results->layout;
    rv_pool *pool = results->pool;
    value_kind kind = layout->single ? SINGLE : DOUBLE;
    rv_strings histories = {0};
    rv_strings fields = {0};
    rv_strings lasting = {0};
    for (int i = 0; i < layout->history_count; i++) {
        const rv_series *series = &layout->histories[i];
        rv_strings_add(pool, &histories, "%s", series->name);
        add_area(results, "histories/", series->name,
                 strcmp(series->name, "time") == 0 ? DOUBLE : kind,
                 (rv_h5_block){.rank = 2, .count = {layout->samples, series->width}}, error);
        if (series->columns.count)
            write_names(results, rv_format(pool, "results/columns/%s", series->name),
                        series->columns, error);
    }
    for (int i = 0; i < layout->field_count; i++) {
        const rv_series *series = &layout->fields[i];
        rv_strings_add(pool, &fields, "%s", series->name);
        if (series->lasting)
            rv_strings_add(pool, &lasting, "%s", series->name);
        add_area(results, "fields/", series->name, kind,
                 (rv_h5_block){.rank = 3,
                               .count = {rv_field_frames(layout, series),
                                         rv_field_row_count(layout), series->width}},
                 error);
    }
    for (int f = 0; f < RV_STRUCTURE_FIELDS; f++)
        if (layout->structure_rows[f])
            add_area(results, "structure/", rv_structure_fields[f].name, SINGLE,
                     (rv_h5_block){.rank = 3,
                                   .count = {layout->snapshots, layout->structure_rows[f],
                                             rv_structure_fields[f].width}},
                     error);
    write_names(results, "results/history_names", histories, error);
    write_names(results, "results/field_names", fields, error);
    write_names(results, "results/lasting_names", lasting, error);
}

// Returns the number of cells.
static int64_t copy_model(const rv_h5 *file, const char *model_path, rv_error *error) {
    rv_pool *pool = rv_pool_create();
    const rv_h5 *model = rv_h5_open(pool, model_path, error);
    int64_t cell_count = model ? rv_h5_shape(model, "model/cells", error).count[0] : 0;
    if (model && rv_h5_read_stamp(model, "model", RV_MODEL_FORMAT, error))
        rv_h5_check(file,
                    H5Ocopy(model->id, "model", file->id, "model", H5P_DEFAULT, H5P_DEFAULT) >= 0,
                    "the model", error);
    rv_pool_destroy(pool);
    return cell_count;
}

static void close_descriptor(void *results) {
    close(((rv_results *)results)->descriptor);
}

static rv_results *begin_writing(rv_pool *pool, rv_h5 *file, const rv_results_layout *layout,
                                 rv_error *error) {
    if (!file)
        return NULL;
    rv_results *results = RV_NEW(pool, rv_results, 1);
    *results = (rv_results){.pool = pool, .file = file, .layout = *layout};
    results->layout.fields = RV_COPY(pool, layout->fields, layout->field_count);
    results->descriptor = open(file->draft ? file->draft : file->path, O_WRONLY | O_CLOEXEC);
    if (results->descriptor < 0) {
        rv_fail(error, "%s: cannot be written: %s", file->path, strerror(errno));
        return NULL;
    }
    rv_pool_defer(pool, close_descriptor, results);
    return results;
}

static void lay_out(rv_results *results, int64_t cell_count, rv_error *error) {
    results->committed_offset =
        place(results, "results/committed", H5T_NATIVE_INT64, rv_h5_rows(0, 2), error);
    results->summary_offset =
        place(results, "results/summary", rv_h5_text_type(results->pool, SUMMARY_BYTES),
              rv_h5_rows(0, 1), error);
    add_area(results, "", "snapshot_times", DOUBLE, rv_h5_rows(0, results->layout.snapshots),
             error);
    add_area(results, "", "ranks", INTEGER, rv_h5_rows(0, cell_count), error);
    lay_out_series(results, error);
}

rv_results *rv_results_reopen(rv_pool *pool, const char *path, const rv_results_layout *layout,
                              int64_t samples, rv_error *error) {
    rv_h5 *file = rv_h5_open(pool, path, error);
    rv_results *results = begin_writing(pool, file, layout, error);
    int64_t committed[2] = {0};
    if (!results || !rv_h5_read_stamp(file, "results", RV_RESULTS_FORMAT, error))
        return NULL;
    lay_out(results, rv_h5_shape(file, "model/cells", error).count[0], error);
    if (rv_h5_read(file, "results/committed", H5T_NATIVE_INT64, rv_h5_rows(0, 2), committed,
                   error) &&
        committed[0] < samples)
        (void)rv_refuse(error, "%s: it ends before the checkpoint; start again without -resume",
                        path);
    // While it is open to read, HDF5 would not open it again to add the tables.
    H5Fclose(file->id);
    file->id = H5I_INVALID_HID;
    return rv_ok(error) ? results : NULL;
}

rv_results *rv_results_create(rv_pool *pool, const char *path, const char *model_path,
                              const rv_results_layout *layout, rv_error *error) {
    rv_h5 *file = rv_h5_create(pool, path, error);
    rv_results *results = begin_writing(pool, file, layout, error);
    if (!results)
        return NULL;
    int64_t cell_count = copy_model(file, model_path, error);
    if (layout->setup && H5Ldelete(file->id, "model/case", H5P_DEFAULT) >= 0)
        rv_model_write_case(file, layout->setup, error);
    int64_t header[] = {layout->node_count, layout->single};
    rv_h5_stamp(file, "results", RV_RESULTS_FORMAT, error);
    rv_h5_write(file, "results/header", H5T_STD_I64LE, H5T_NATIVE_INT64, rv_h5_rows(0, 2), header,
                error);
    if (layout->copy_count)
        rv_h5_write(file, "results/copies", H5T_STD_I64LE, H5T_NATIVE_INT64,
                    (rv_h5_block){.rank = 2, .count = {layout->copy_count, 2}}, layout->copies,
                    error);
    lay_out(results, cell_count, error);
    return rv_ok(error) && rv_results_commit(results, 0, 0, "{}", error) &&
                   rv_h5_publish(file, error)
               ? results
               : NULL;
}

static bool write_bytes(const rv_results *results, int64_t offset, const void *bytes, size_t size,
                        rv_error *error) {
    for (size_t done = 0; done < size;) {
        ssize_t written = pwrite(results->descriptor, (const char *)bytes + done, size - done,
                                 (off_t)offset + (off_t)done);
        if (written < 0 && errno == EINTR)
            continue;
        if (written <= 0)
            return rv_fail(error, "%s: cannot write: %s; free disk space or lower output.snapshots",
                           results->file->path, strerror(errno));
        done += (size_t)written;
    }
    return true;
}

static bool write_values(const rv_results *results, int64_t offset, value_kind kind, int64_t count,
                         const double *values, rv_error *error) {
    if (kind == DOUBLE)
        return write_bytes(results, offset, values, (size_t)count * sizeof *values, error);
    union {
        float single;
        int32_t integer;
    } converted[CONVERTED_AT_ONCE];
    for (int64_t done = 0; done < count; done += CONVERTED_AT_ONCE) {
        int64_t size = count - done < CONVERTED_AT_ONCE ? count - done : CONVERTED_AT_ONCE;
        for (int64_t i = 0; i < size; i++) {
            if (kind == SINGLE)
                converted[i].single = (float)values[done + i];
            else
                converted[i].integer = (int32_t)values[done + i];
        }
        if (!write_bytes(results, offset + done * size_of(kind), converted,
                         (size_t)size * sizeof *converted, error))
            return false;
    }
    return true;
}

static bool write_rows(const rv_results *results, const char *group, const char *name, int64_t slab,
                       int64_t first, int64_t count, const double *values, rv_error *error) {
    for (int i = 0; i < results->area_count; i++) {
        const rv_results_area *area = &results->areas[i];
        if (strcmp(area->group, group) != 0 || strcmp(area->name, name) != 0)
            continue;
        if (slab < 0 || slab >= area->slabs || first < 0 || count < 0 || first + count > area->rows)
            break;
        int64_t start = (slab * area->rows + first) * area->width * size_of(area->kind);
        return write_values(results, area->offset + start, area->kind, count * area->width, values,
                            error);
    }
    return rv_fail(error, "%s: no room was laid out for %lld rows of %s%s from row %lld",
                   results->file->path, (long long)count, group, name, (long long)first);
}

bool rv_results_write_history(rv_results *results, const char *name, int64_t first, int64_t count,
                              const double *values, rv_error *error) {
    return write_rows(results, "histories/", name, 0, first, count, values, error);
}

bool rv_results_write_field(rv_results *results, const char *name, int64_t snapshot, int64_t first,
                            int64_t count, const double *values, rv_error *error) {
    const rv_series *field = rv_results_find_field(results, name);
    return write_rows(results, "fields/", name, field && field->lasting ? 0 : snapshot, first,
                      count, values, error);
}

bool rv_results_write_structure_field(rv_results *results, rv_structure_field field,
                                      int64_t snapshot, int64_t first, int64_t count,
                                      const double *values, rv_error *error) {
    return write_rows(results, "structure/", rv_structure_fields[field].name, snapshot, first,
                      count, values, error);
}

bool rv_results_write_snapshot_time(rv_results *results, int64_t snapshot, double time,
                                    rv_error *error) {
    return write_rows(results, "", "snapshot_times", 0, snapshot, 1, &time, error);
}

bool rv_results_write_ranks(rv_results *results, int64_t first, int64_t count, const double *ranks,
                            rv_error *error) {
    return write_rows(results, "", "ranks", 0, first, count, ranks, error);
}

bool rv_results_commit(rv_results *results, int64_t samples, int64_t snapshots, const char *summary,
                       rv_error *error) {
    int64_t committed[] = {samples, snapshots};
    size_t size = strlen(summary) + 1;
    if (size > SUMMARY_BYTES || samples > results->layout.samples ||
        snapshots > results->layout.snapshots)
        return rv_fail(error, "%s: the commit exceeds the room laid out", results->file->path);
    return write_bytes(results, results->summary_offset, summary, size, error) &&
           write_bytes(results, results->committed_offset, committed, sizeof committed, error);
}
