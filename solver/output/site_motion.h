// The total motion at points anywhere in the mesh.
#ifndef RAVINE_SOLVER_OUTPUT_SITE_MOTION_H
#define RAVINE_SOLVER_OUTPUT_SITE_MOTION_H

#include "solver/analyses/analysis.h"

typedef struct rv_site_motion rv_site_motion;

// Collective. The sites must last, and may be as rv_receiver_sites gives them. Sets up `probe` for
// it. `orders` counts from the displacement.
rv_site_motion *rv_site_motion_create(const rv_job *job, const rv_sites *sites, int orders,
                                      rv_probe *probe);
// Takes what the probe found.
void rv_site_motion_develop(const rv_site_motion *motion, double time);
// values[order][axis] at one of this rank's sites, whatever the model's components.
void rv_site_motion_at(const rv_site_motion *motion, int64_t site, double values[3][4]);

#endif
