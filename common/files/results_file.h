// results.h5: a copy of the model, histories, nodal fields and a summary.
//
// All space is laid out before the first step, and rv_results_commit() is what makes data count,
// so a file whose writer was killed still opens with everything up to the last commit.
//
// Histories are [sample][column] tables on one evenly spaced clock, whose last sample is at or
// after the case's duration:
//   "time"
//   "receivers/displacement", "receivers/velocity", "receivers/acceleration"
//   "line/displacement", ...            columns [point][component], as for the receivers
//   "reactions", "energy"               with named columns
// Fields are [snapshot][row][component] arrays, with a row for each node and then each copy of one:
// "displacement", "velocity", "acceleration", with the model's number of components. All motion is
// total motion. "strain" and "stress" are tensors (xx, yy, zz, xy, yz, xz), and "von_mises" is a
// scalar. "peak_displacement", "peak_velocity" and "peak_acceleration" are lasting scalars; they
// come last, and only a finished run has them.
// The structure's fields have rows of their own: "motion" has the six motions of each node,
// "line_forces" the section forces at both ends of each line, and "surface_forces" those in the
// middle of each surface.
#ifndef RAVINE_COMMON_FILES_RESULTS_FILE_H
#define RAVINE_COMMON_FILES_RESULTS_FILE_H

#include "common/base/vector.h"
#include "common/case.h"
#include "common/model.h"

#include <stdint.h>
#include <stdlib.h>

enum { RV_RESULTS_FORMAT = 3 };

#define RV_RESULTS_NAME "results.h5"
#define RV_CHECKPOINT_NAME "checkpoint.h5"
#define RV_PARTIAL_RESULTS_NAME "results.partial.h5" // until the solver finishes

typedef struct rv_results rv_results; // closed with its pool

typedef struct {
    const char *name;
    int width;          // columns of a history; components of a field
    rv_strings columns; // a history's column names, such as "rim_ux"; may be empty
    bool lasting; // a field that tells of the whole run: one array, whichever snapshot is named
    // When reading: whether it is rounded to output.tolerance, and how many samples such a history
    // has over the whole run.
    bool packed;
    int64_t samples;
} rv_series;

// A packed history is stored in chunks of this size, and is read fastest in whole ones.
enum { RV_PACKED_ROWS = 128, RV_PACKED_COLUMNS = 240 };

// A node once more, for the fields of one of the materials that meet there.
typedef struct {
    int64_t node, material;
} rv_node_copy;

static inline int rv_compare_copies(const void *left, const void *right) {
    const rv_node_copy *a = left;
    const rv_node_copy *b = right;
    return a->node != b->node ? RV_COMPARE(a->node, b->node) : RV_COMPARE(a->material, b->material);
}

// Its index among sorted copies, or -1.
static inline int64_t rv_find_copy(const rv_node_copy *copies, int64_t count, rv_node_copy wanted) {
    const rv_node_copy *found =
        count ? bsearch(&wanted, copies, (size_t)count, sizeof wanted, rv_compare_copies) : NULL;
    return found ? found - copies : -1;
}

typedef enum {
    RV_STRUCTURE_MOTION,
    RV_LINE_FIELD,
    RV_SURFACE_FIELD,
    RV_STRUCTURE_FIELDS
} rv_structure_field;

extern const rv_series rv_structure_fields[RV_STRUCTURE_FIELDS];
// The stored tables of the least and the greatest section forces of the lines, and of the surfaces.
extern const char *const rv_structure_envelope_names[2];

void rv_size_structure_fields(const rv_model *model, int64_t rows[RV_STRUCTURE_FIELDS]);

typedef struct {
    int64_t samples, snapshots; // the room when writing; what was committed when reading
    int64_t node_count;
    bool single; // values, but not times, are stored in single precision
    int history_count, field_count;
    rv_series *histories, *fields;
    // When writing: the case with the solver's own settings, to replace the model's; or NULL.
    const rv_case *setup;
    int64_t copy_count;
    const rv_node_copy *copies;                  // sorted
    int64_t structure_rows[RV_STRUCTURE_FIELDS]; // 0 for a field that there is not
} rv_results_layout;

static inline int64_t rv_field_row_count(const rv_results_layout *layout) {
    return layout->node_count + layout->copy_count;
}

static inline int64_t rv_field_frames(const rv_results_layout *layout, const rv_series *series) {
    return series->lasting ? 1 : layout->snapshots;
}

static inline int64_t rv_field_row_node(const rv_results_layout *layout, int64_t row) {
    return row < layout->node_count ? row : layout->copies[row - layout->node_count].node;
}

rv_results *rv_results_create(rv_pool *pool, const char *path, const char *model_path,
                              const rv_results_layout *layout, rv_error *error);
// To write on in a file that was created with this layout and has at least this many samples.
rv_results *rv_results_reopen(rv_pool *pool, const char *path, const rv_results_layout *layout,
                              int64_t samples, rv_error *error);
// values[count][width]
bool rv_results_write_history(rv_results *results, const char *name, int64_t first, int64_t count,
                              const double *values, rv_error *error);
// values[count][width], for rows from `first`
bool rv_results_write_field(rv_results *results, const char *name, int64_t snapshot, int64_t first,
                            int64_t count, const double *values, rv_error *error);
bool rv_results_write_structure_field(rv_results *results, rv_structure_field field,
                                      int64_t snapshot, int64_t first, int64_t count,
                                      const double *values, rv_error *error);
bool rv_results_write_snapshot_time(rv_results *results, int64_t snapshot, double time,
                                    rv_error *error);
// The rank that solved each cell from `first`.
bool rv_results_write_ranks(rv_results *results, int64_t first, int64_t count, const double *ranks,
                            rv_error *error);
// `summary` is one JSON object, the text of summary.json.
bool rv_results_commit(rv_results *results, int64_t samples, int64_t snapshots, const char *summary,
                       rv_error *error);

// The name of a folder's results: that of the partial file when it is all there is.
const char *rv_results_name(rv_pool *pool, const char *folder);
rv_results *rv_results_open(rv_pool *pool, const char *path, rv_error *error);
const rv_results_layout *rv_results_describe(const rv_results *results);
const char *rv_results_summary(const rv_results *results);
// NULL when the run has no such history or field.
const rv_series *rv_results_find_history(const rv_results *results, const char *name);
const rv_series *rv_results_find_field(const rv_results *results, const char *name);
// values[count][column_count], at the times of "time", however the history is packed.
bool rv_results_read_history(const rv_results *results, const char *name, int64_t first,
                             int64_t count, int first_column, int column_count, double *values,
                             rv_error *error);
// The same for the samples that are stored, with their times[count], which may be NULL.
bool rv_results_read_stored(const rv_results *results, const rv_series *history, int64_t first,
                            int64_t count, int first_column, int column_count, double *times,
                            double *values, rv_error *error);
// tolerances[point] of a packed history, which has this many points.
bool rv_results_read_tolerances(const rv_results *results, const rv_series *history, int points,
                                double *tolerances, rv_error *error);
// values[row][width]
bool rv_results_read_field(const rv_results *results, const char *name, int64_t snapshot,
                           double *values, rv_error *error);
bool rv_results_read_structure_field(const rv_results *results, rv_structure_field field,
                                     int64_t snapshot, double *values, rv_error *error);
// times[snapshots]
bool rv_results_read_snapshot_times(const rv_results *results, double *times, rv_error *error);
// ranks[cells of the model]
bool rv_results_read_ranks(const rv_results *results, int32_t *ranks, rv_error *error);

#endif
