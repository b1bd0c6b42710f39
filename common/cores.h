// How many processor cores a run may use, and how many of them it gains from.
#ifndef RAVINE_COMMON_CORES_H
#define RAVINE_COMMON_CORES_H

#include "common/model.h"

// The physical cores within this process' affinity and its control groups' quotas; 1 when that
// cannot be told. `root` is where proc/ and sys/ stand: "/".
int rv_usable_cores(const char *root);

// From 1 to `cores`, for a whole model.
int rv_worthwhile_ranks(const rv_model *model, int cores);

#endif
