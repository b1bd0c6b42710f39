// checkpoint.h5: the case, and the solver's state after one step. The solver's own arrays are
// described in solver/state/registry.h.
#ifndef RAVINE_COMMON_FILES_CHECKPOINT_FILE_H
#define RAVINE_COMMON_FILES_CHECKPOINT_FILE_H

#include "common/base/h5.h"
#include "common/case.h"

enum { RV_CHECKPOINT_FORMAT = 4 };

// The file replaces an earlier one when it is published.
rv_h5 *rv_checkpoint_create(rv_pool *pool, const char *path, const rv_case *setup, rv_error *error);
// Refuses a checkpoint that was made from another case.
const rv_h5 *rv_checkpoint_open(rv_pool *pool, const char *path, const rv_case *setup,
                                rv_error *error);
// The same refusal for a stopped run whose file at `path` holds the case `stored`.
bool rv_check_same_case(rv_pool *pool, const char *path, const rv_case *stored,
                        const rv_case *setup, rv_error *error);

#endif
