// What to tell the user when a step finds no equilibrium. Both calls are collective.
#ifndef RAVINE_SOLVER_ANALYSES_IMPLICIT_FAILURE_H
#define RAVINE_SOLVER_ANALYSES_IMPLICIT_FAILURE_H

#include "solver/analyses/implicit/search.h"

// Names the cell in which no stress was found, or else the one that is most out of balance.
const char *rv_describe_trouble(const rv_search *search);

// Fails. The last balance was at the time `balanced`, and relaxation ended so at `time`.
bool rv_explain_failure(const rv_search *search, rv_relaxed outcome, double balanced, double time,
                        rv_error *error);

#endif
