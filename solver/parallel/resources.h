// Refuses a run that cannot fit, before it takes hours to find that out.
#ifndef RAVINE_SOLVER_PARALLEL_RESOURCES_H
#define RAVINE_SOLVER_PARALLEL_RESOURCES_H

#include "solver/parallel/team.h"

// Collective. `bytes` are what this rank is about to take; those of the ranks on one machine count
// together. `work` names the purpose, as in "factorising 500 unknowns".
bool rv_check_memory(const rv_team *team, const char *where, double bytes, const char *work,
                     rv_error *error);

// For the rank that writes: `bytes` are those of all the run's output.
bool rv_check_disk(const char *where, const char *folder, double bytes, rv_error *error);

// Collective. The most memory that the ranks have held, together.
double rv_peak_megabytes(const rv_team *team);

// Large arrays go back to the system when they are freed, unless the work at hand would at once
// ask for them again.
void rv_keep_freed_memory(bool keep);

#endif
