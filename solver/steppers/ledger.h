// The explicit stepper's energy. Work and the dashpots' loss are summed at every step; kinetic and
// strain energy are measured at samples. What damping in the material takes is the remainder.
#ifndef RAVINE_SOLVER_STEPPERS_LEDGER_H
#define RAVINE_SOLVER_STEPPERS_LEDGER_H

#include "solver/steppers/rim.h"
#include "solver/steppers/stepper.h"

typedef struct rv_ledger rv_ledger;

// Takes over `mass`, which is by node.
rv_ledger *rv_ledger_create(rv_job *job, const rv_explicit_state *state, const rv_rim *rim,
                            double *mass);

// Around a step, once its loads are up to date. Both are collective.
void rv_ledger_open(rv_ledger *ledger, bool sample, rv_energy *energy);
void rv_ledger_close(rv_ledger *ledger, bool first, bool sample, rv_energy *energy);

void rv_ledger_keep(rv_ledger *ledger, rv_keeper *keeper);

#endif
