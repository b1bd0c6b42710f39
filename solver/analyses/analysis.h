// An analysis carries a job from one step of its clock to the next.
#ifndef RAVINE_SOLVER_ANALYSES_ANALYSIS_H
#define RAVINE_SOLVER_ANALYSES_ANALYSIS_H

#include "common/files/results_file.h"
#include "solver/analyses/clock.h"
#include "solver/domain/internal_forces.h"

// Asks for the motion of some nodes, or of all when `nodes.items` is NULL.
typedef struct {
    rv_indices nodes;
    double *motion[3]; // displacement, velocity, acceleration: [node][component], or NULL
    bool scattered;    // a wish for the motion less the free field, which only the frequency domain
                       // grants
} rv_probe;

typedef struct {
    int count;
    rv_probe *const *items;
} rv_probes;

// With room for the motions whose bits (1 << order) are set.
rv_probe rv_probe_create(rv_pool *pool, const rv_space *space, rv_indices nodes, unsigned orders);
// Fills probes from whole vectors, of which some may be NULL.
void rv_probes_fill(rv_probes probes, const rv_unknowns *map, double *const motion[3]);

typedef struct {
    double kinetic, strain, dissipated, work;
} rv_energy;

// Fields that each cell has at its own nodes, and that may jump from one material to the next.
typedef struct {
    int count, width;        // of the series, and of their components together
    const rv_series *series; // one with no name is not written
    // Fills values[node][width], which start as zeros.
    void (*find)(const void *source, const rv_element *element, double *values);
    const void *source;
    void (*complete)(double *values); // optional: derives some of a node's from the averaged rest
} rv_cell_fields;

// Peaks are of displacement, velocity and acceleration and, if the job follows its base, of the
// displacement relative to that.
enum { RV_RELATIVE_PEAK = 3, RV_PEAK_COUNT };
extern const char *const rv_peak_names[RV_PEAK_COUNT];

static inline int rv_job_peak_count(const rv_job *job) {
    return job->base.followed ? RV_PEAK_COUNT : RV_RELATIVE_PEAK;
}

// Stands first in each kind's own structure. Its calls are collective, and all but the first are
// optional.
typedef struct rv_analysis rv_analysis;
struct rv_analysis {
    rv_clock clock;
    // This rank's shares, at the last step that was a sample:
    double *reactions;                // by constraint
    rv_energy energy;                 // when the case asks for it
    const rv_plastic_work *nonlinear; // NULL when all the blocks are linear
    int64_t iterations;               // so far, if it counts them for output

    const rv_cell_fields *fields; // that tell of the whole run; may be NULL

    // Fills the probes with the motion at this step. Steps come in order, each once.
    bool (*advance)(rv_analysis *analysis, int64_t step, rv_probes probes, rv_error *error);
    // By node, the peaks so far. It is needed if the clock has a peak stride.
    void (*read_peaks)(const rv_analysis *analysis, double *const sizes[RV_PEAK_COUNT]);
    // What it carries from step to step, other than `energy` and the blocks' state. Without it, the
    // stage can only be stopped at its end.
    void (*checkpoint)(rv_analysis *analysis, rv_registry *registry);
    // This rank's share, roughly, and whether or not `energy` is kept.
    double (*kinetic_energy)(const rv_analysis *analysis);
    // A node of this rank whose motion is not finite, or -1.
    int32_t (*find_non_finite)(const rv_analysis *analysis);
    // For one that does all its work in the first step: the seconds that it would take, and the
    // bytes of memory that all ranks would need beyond what they have after this trial.
    double (*foresee)(rv_analysis *analysis, double *memory, rv_error *error);
    // Starts its steps again under the waves of this stage, which is one of the job's `suite`.
    void (*replay)(rv_analysis *analysis, const rv_stage *stage);
    // Fills seconds[cell] with what each has lately taken in a step, where it has timed that.
    void (*time_cells)(const rv_analysis *analysis, double *seconds);
    // Adds its findings to the summary.
    void (*conclude)(const rv_analysis *analysis);
};

typedef struct {
    bool (*takes)(const rv_job *job);
    rv_analysis *(*create)(rv_job *job, rv_error *error); // collective
} rv_analysis_kind;

// Natural modes; load steps in which the body cracks; the frequency domain; central differences
// with diagonal mass; and statics with the generalized-alpha family.
extern const rv_analysis_kind rv_modal_analysis, rv_damage_analysis, rv_harmonic_analysis,
    rv_explicit_analysis, rv_implicit_analysis;

// Puts a kind ahead of the others, as docs/extending.md shows. Call it on every rank.
void rv_register_analysis(const rv_analysis_kind *kind);

// Of the first kind that takes the job, with the loads told of its clock.
rv_analysis *rv_analysis_create(rv_job *job, rv_error *error);

#endif
