// How a stage's plane waves drive a soil column that is solved in time. The column ends at the
// model's bottom, on a dashpot with the half-space's impedance, and a force there brings in the
// incident wave.
#ifndef RAVINE_COMMON_SITE_BASE_DRIVE_H
#define RAVINE_COMMON_SITE_BASE_DRIVE_H

#include "common/model.h"
#include "common/signals/spectral_grid.h"

typedef struct {
    double impedances[2]; // of the dashpot: in shear, and in compression
    double onset;         // before it there is no force
    rv_sampling sampling;
    double *forces[3]; // on a unit of area: [component][sample]
} rv_base_drive;

// Of the model's bottom, below the site's ground on the left.
double rv_base_depth(const rv_model *model);

// An inclined wave is replaced by the vertical ones that move bare rock as it does at the site's
// origin.
const rv_base_drive *rv_base_drive_create(rv_pool *pool, const rv_model *model,
                                          const rv_stage *stage, rv_error *error);

// force[component]
void rv_base_force(const rv_base_drive *drive, double time, double force[3]);

#endif
