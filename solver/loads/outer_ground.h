// The strip and the PML of a site that yields. They bear their weight by their materials' own laws.
// From the first dynamic stage on they are linear, since they carry only the scattered motion.
//
// A stage finds what linear cells bear by Hooke's law from their whole displacement. Where they
// truly bear something else, the difference is kept among the domain's outside forces.
#ifndef RAVINE_SOLVER_LOADS_OUTER_GROUND_H
#define RAVINE_SOLVER_LOADS_OUTER_GROUND_H

#include "solver/domain/domain.h"

// Collective. At the end of each stage, once the domain has its state.
void rv_hand_over_outer_ground(rv_domain *domain);

typedef struct {
    double values[3][2];
} rv_contrasts;

// Collective. For a stage with a wave: gives those cells the moduli that it leaves their columns,
// so that scattered waves pass into them. Returns the contrasts that the PML had before.
rv_contrasts rv_match_outer_ground(rv_domain *domain, rv_error *error);
// Collective. Undoes that at its end. Of the stage's `displacement`, they bear only `scattered`.
void rv_restore_outer_ground(rv_domain *domain, const rv_contrasts *contrasts,
                             const double *displacement, const double *scattered);

#endif
