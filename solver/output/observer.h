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
    const rv_cell_fields *fields; // that tell of the whole run; may be NULL
    rv_observer *next;            // that was made with it
};

// Adds one, or several that were joined, to the end of a list. Accepts NULL.
static inline void rv_observer_join(rv_observer **list, rv_observer *added) {
    while (*list)
        list = &(*list)->next;
    *list = added;
}

// Points whose histories are "FOLDER/displacement", "FOLDER/stress" and so on.
typedef struct {
    const char *folder;
    int count;
    rv_strings names; // may be empty, and the columns then have none
    rv_sites sites;   // this rank's
} rv_point_set;

rv_point_set rv_receiver_set(const rv_job *job);
rv_observer *rv_observe_motion_at(rv_job *job, const rv_point_set *set, rv_histories *histories);
// Strain too.
rv_observer *rv_observe_stress_at(rv_job *job, const rv_point_set *set, rv_histories *histories);

// Returns NULL when the run has nothing of its kind.
typedef rv_observer *rv_observer_maker(rv_job *job, const rv_analysis *analysis,
                                       rv_histories *histories);

rv_observer_maker rv_observe_receivers, rv_observe_line, rv_observe_base, rv_observe_reactions,
    rv_observe_energy, rv_observe_plasticity, rv_observe_profiles, rv_observe_cuts,
    rv_observe_rigid_motion, rv_observe_stress_peaks;
rv_observer_maker rv_observe_gauges;   // strain and stress at the receivers
rv_observer_maker rv_observe_damage;   // the force-displacement curve
rv_observer_maker rv_observe_boundary; // the scattered motion that reaches the absorbing boundary
rv_observer_maker rv_observe_columns;  // the 1D motions of soil that yields
// Where linear soil under a record is strained most, and where soil that yields is.
rv_observer_maker rv_observe_strain, rv_observe_yielding_strain;
// The greatest tension under a structure that stands on soil by its weight.
rv_observer_maker rv_observe_uplift;

extern const char *const rv_motion_names[3];

#endif
