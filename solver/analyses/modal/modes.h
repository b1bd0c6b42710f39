// Natural modes, and what an engineer asks of them. All calls are collective.
#ifndef RAVINE_SOLVER_ANALYSES_MODAL_MODES_H
#define RAVINE_SOLVER_ANALYSES_MODAL_MODES_H

#include "solver/analyses/job.h"
#include "solver/analyses/modal/eigenproblem.h"

typedef struct {
    rv_eigenpairs pairs; // a free motion has a lambda of 0
    // By rigid motion, of which the turns are about the centre of mass: the whole mass or inertia,
    // and by mode the product of the shape with its forces of inertia.
    double masses[RV_MOTIONS];
    double (*factors)[RV_MOTIONS];
} rv_natural_modes;

// Warns of a free motion that is not a rigid one. Modes of one frequency are mixed so that each
// takes one direction's mass whole, as far as it can.
bool rv_find_natural_modes(rv_job *job, rv_eigenproblem *problem, int count,
                           rv_natural_modes *modes, rv_error *error);

static inline double rv_frequency_of(const rv_eigenpair *pair) {
    return sqrt(pair->value) / (2 * RV_PI);
}

// Frequencies, periods and shares of mass.
void rv_add_mode_table(rv_job *job, const char *name, const rv_natural_modes *modes);

// fixed_base.c: the modes of the structure with the solids held, as a table and in the summary.
bool rv_add_fixed_base_modes(rv_job *job, rv_error *error);

#endif
