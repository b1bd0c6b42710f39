// What Q adds to a sum of elastic stresses, such as a force across a section: its material is
// stiffer at higher frequencies, and its stress leads its strain.
#ifndef RAVINE_SOLVER_OUTPUT_RELAXING_H
#define RAVINE_SOLVER_OUTPUT_RELAXING_H

#include "solver/analyses/job.h"

// Sums are kept apart for the mean stress, over the model's axes, and for the rest.
enum { RV_MEAN_PART, RV_SHEAR_PART, RV_PART_COUNT };

typedef struct {
    int count;
    double times[RV_MAX_RELAXATIONS];
    // Over the material's own modulus:
    double relaxed[RV_PART_COUNT], shares[RV_MAX_RELAXATIONS][RV_PART_COUNT];
    double memory[2 + RV_MAX_RELAXATIONS][RV_PART_COUNT * 6]; // which adds up over the ranks
} rv_relaxing;

// It has no mechanisms, and adds nothing, unless the material is linear and has Q.
rv_relaxing rv_relaxing_create(const rv_job *job, const rv_material *material);
// How a mechanism's stress fades between two samples, and how much of a change it then has.
typedef struct {
    bool first;
    double kept[RV_MAX_RELAXATIONS], taken[RV_MAX_RELAXATIONS];
} rv_relaxing_step;

// For a sample that is `step` after the one before, or 0 for the first.
rv_relaxing_step rv_relaxing_step_of(const rv_relaxing *self, double step);
// Takes the next sample of one elastic value, and returns the whole of it. `memory` is 2 + count
// numbers, `stride` apart.
double rv_relaxing_follow(const rv_relaxing *self, const rv_relaxing_step *step, int part,
                          double value, double *memory, int stride);
// Takes the next sample, `step` after the one before or 0 for the first, and adds the whole of it.
void rv_relaxing_add(rv_relaxing *self, double parts[RV_PART_COUNT][6], double step, double sum[6]);

#endif
