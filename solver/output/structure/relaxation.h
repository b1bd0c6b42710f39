// What Q adds to the forces in members. It is kept as a displacement of the structure's own
// unknowns, on which a member's elastic stiffness then acts.
#ifndef RAVINE_SOLVER_OUTPUT_STRUCTURE_RELAXATION_H
#define RAVINE_SOLVER_OUTPUT_STRUCTURE_RELAXATION_H

#include "solver/analyses/job.h"

typedef struct rv_member_relaxation rv_member_relaxation;

rv_member_relaxation *rv_member_relaxation_create(const rv_job *job);
// That displacement, which each sample renews. NULL for a material with no Q.
const double *rv_added_displacement(const rv_member_relaxation *self, const rv_material *material);
// `step` is the time since the last sample, or 0 for the first.
void rv_member_relaxation_sample(rv_member_relaxation *self, const double *displacement,
                                 double step);
void rv_member_relaxation_checkpoint(rv_member_relaxation *self, rv_registry *registry);

#endif
