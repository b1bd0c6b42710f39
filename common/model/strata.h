// What lies on the vertical through any point of a model. It needs only the model's contacts, so a
// rank that has part of the mesh knows the whole ground above it.
#ifndef RAVINE_COMMON_MODEL_STRATA_H
#define RAVINE_COMMON_MODEL_STRATA_H

#include "common/model.h"

// A stretch of one group. Heights are along the model's up.
typedef struct {
    double top, bottom;
    int32_t group, material;
} rv_stratum;

// Finds the contacts, unless the model has them.
rv_strata *rv_strata_create(rv_pool *pool, const rv_model *model);

// From the top down, through all groups, present or not. The list lasts until the next call.
// x should not lie on the side of a group.
const rv_stratum *rv_strata_at(rv_strata *strata, const double x[3], int *count);

// Whether the group is a structure and not ground: by its name, or because it has sheer walls.
bool rv_strata_is_built(const rv_strata *strata, int group);

// The height of the ground. Under a structure that is the level of the ground round it.
double rv_strata_ground(rv_strata *strata, const double x[3]);

#endif
