// What makes the solver's partial file into results.h5: places, names and units for scripts, and
// large series packed.
#ifndef RAVINE_COMMON_FILES_RESULTS_FINISH_H
#define RAVINE_COMMON_FILES_RESULTS_FINISH_H

#include "common/base/h5.h"
#include "common/files/results_file.h"

// Moves the complete results of an analysis (see rv_case_stage) from `partial` to `path`. If they
// cannot be packed, as on a full disk, they are moved as they are, with a warning.
bool rv_results_finish(rv_pool *pool, const char *partial, const char *path, const rv_case *setup,
                       int analysis, rv_strings *warnings, rv_error *error);

// Single precision, or yielding, leaves noise in the mesh's highest modes. Sampling folds it into
// all frequencies of the acceleration, where it swamps the weak ones; in the displacement it is
// negligible. This says whether the acceleration is better taken from the displacement, sampled at
// `step`.
bool rv_acceleration_is_noisy(const rv_case *setup, int analysis, bool single, double step);

// results_pack.c
// Whether they are large enough to be packed. Of the histories, only the output line's ever are.
bool rv_history_is_large(const rv_case *setup, const rv_series *history, int64_t samples);
bool rv_fields_are_large(const rv_case *setup, const rv_results_layout *layout);

// What packing needs of the model.
typedef struct {
    int components;
    bool *physical; // by node; false inside the PML, whose motion means nothing and is not kept
} rv_packed_model;

// Writes them into a new file, with its large series packed. False with no error if it has none.
bool rv_results_pack(const rv_results *results, const char *path, const rv_case *setup,
                     int analysis, rv_packed_model model, rv_error *error);

// results_labels.c: gives the datasets the attributes `long_name` and `units`.
bool rv_results_label(const rv_h5 *file, rv_error *error);

#endif
