// A model's cells, shared out by what each has been found to cost.
#ifndef RAVINE_COMMON_FILES_MODEL_SHARES_H
#define RAVINE_COMMON_FILES_MODEL_SHARES_H

#include "common/model_file.h"

// As rv_model_read_part. With costs[cell of the whole model], the parts are made anew from them.
rv_model *rv_model_read_share(rv_pool *pool, const char *path, const rv_strings *settings, int part,
                              int part_count, const double *costs, rv_error *error);

#endif
