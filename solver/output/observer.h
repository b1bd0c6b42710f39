// An observer watches some nodes at each sample, and fills histories or the summary from them.
#ifndef RAVINE_SOLVER_OUTPUT_OBSERVER_H
#define RAVINE_SOLVER_OUTPUT_OBSERVER_H

#include "solver/analyses/analysis.h"
#include "solver/output/histories.h"

typedef struct rv_observer rv_observer;

// Stands first in each observer's own structure. Its calls are collective.
struct rv_observer {
    rv_probe probe;
    void (*sample)(rv_observer *observer, double time, rv_histories *histories);
    int skipped; // samples between two that it takes; it has no history unless this is 0
    void (*conclude)(rv_observer *observer, rv_job *job);             // optional
    void (*checkpoint)(rv_observer *observer, rv_registry *registry); // optional
};

// Each returns NULL when the run has nothing of its kind.
rv_observer *rv_observe_receivers(rv_job *job, const rv_analysis *analysis,
                                  rv_histories *histories);
rv_observer *rv_observe_line(rv_job *job, const rv_analysis *analysis, rv_histories *histories);
rv_observer *rv_observe_reactions(rv_job *job, const rv_analysis *analysis,
                                  rv_histories *histories);
rv_observer *rv_observe_energy(rv_job *job, const rv_analysis *analysis, rv_histories *histories);
rv_observer *rv_observe_loops(rv_job *job, const rv_analysis *analysis, rv_histories *histories);
rv_observer *rv_observe_plasticity(rv_job *job, const rv_analysis *analysis,
                                   rv_histories *histories);
// The force-displacement curve.
rv_observer *rv_observe_damage(rv_job *job, const rv_analysis *analysis, rv_histories *histories);
// The scattered motion that reaches the absorbing boundary.
rv_observer *rv_observe_boundary(rv_job *job, const rv_analysis *analysis, rv_histories *histories);
// Where linear soil under a record is strained most.
rv_observer *rv_observe_strain(rv_job *job, const rv_analysis *analysis, rv_histories *histories);
rv_observer *rv_observe_profiles(rv_job *job, const rv_analysis *analysis, rv_histories *histories);
// The greatest tension under a structure that stands on soil by its weight.
rv_observer *rv_observe_uplift(rv_job *job, const rv_analysis *analysis, rv_histories *histories);

extern const char *const rv_motion_names[3];

#endif
