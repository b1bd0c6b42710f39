// model.h5. A results file holds a copy of its /model group, so these calls read either.
#ifndef RAVINE_COMMON_MODEL_FILE_H
#define RAVINE_COMMON_MODEL_FILE_H

#include "common/model.h"

enum { RV_MODEL_FORMAT = 4 };

// Beside the model, the mesher keeps what Gmsh made.
#define RV_MESH_CACHE_NAME ".ravine-mesh"

// Writes a whole model. The file appears complete or not at all.
bool rv_model_write(const rv_model *model, const char *path, rv_error *error);

// Reads the whole model. `settings` (or NULL) apply on top of the stored case.
rv_model *rv_model_read(rv_pool *pool, const char *path, const rv_strings *settings,
                        rv_error *error);

// Reads the cells of one part, in memory that grows with the part and not with the model.
// When the file was partitioned for another count, the cells are shared out anew, the same way
// for every caller, and `part` members say how.
rv_model *rv_model_read_part(rv_pool *pool, const char *path, const rv_strings *settings, int part,
                             int part_count, rv_error *error);

#endif
