// The peaks on the vertical lines of `output.profiles`.
#ifndef RAVINE_SOLVER_OUTPUT_PROFILES_H
#define RAVINE_SOLVER_OUTPUT_PROFILES_H

#include "common/site/profile.h"
#include "solver/output/observer.h"

// rows[profile row], from the samples so far, on every rank. Collective.
void rv_read_profiles(const rv_observer *observer, double (*rows)[RV_PROFILE_WIDTH]);
// Starts its peaks anew.
void rv_clear_profiles(rv_observer *observer);

#endif
