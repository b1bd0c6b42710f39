// A stepper carries the solution from one step of the clock to the next.
#ifndef RAVINE_SOLVER_STEPPERS_STEPPER_H
#define RAVINE_SOLVER_STEPPERS_STEPPER_H

#include "solver/clock.h"

// Asks for the motion of some nodes, or of all when `nodes.items` is NULL.
typedef struct {
    rv_indices nodes;
    double *motion[3]; // displacement, velocity, acceleration: [node][component], or NULL
} rv_probe;

static inline int32_t rv_probe_node(const rv_probe *probe, int32_t i) {
    return probe->nodes.items ? probe->nodes.items[i] : i;
}

typedef struct {
    double kinetic, strain, dissipated, work;
} rv_energy;

typedef struct rv_stepper rv_stepper;

// Stands first in each stepper's own structure. Its calls are collective.
struct rv_stepper {
    rv_clock clock;
    // This rank's shares, at the last step that was a sample:
    double *reactions; // as the supports' `holders`
    rv_energy energy;  // when the case asks for it
    // Fills the probes with the motion at this step. Steps come in order, each once.
    bool (*advance)(rv_stepper *stepper, int64_t step, rv_probe *const *probes, int probe_count,
                    rv_error *error);
    // By node, the largest displacement, velocity and acceleration so far, if the clock has a
    // peak stride.
    void (*read_peaks)(const rv_stepper *stepper, double *const sizes[3]);
    // What it carries from step to step, other than `energy`.
    void (*keep)(rv_stepper *stepper, rv_keeper *keeper);
    // Of a dynamic run: this rank's share, roughly, and whether or not `energy` is kept.
    double (*kinetic_energy)(const rv_stepper *stepper);
    // A node of this rank whose motion is not finite, or -1.
    int32_t (*find_non_finite)(const rv_stepper *stepper);
};

extern const char *const rv_peak_names[3];

// The one for the case's scheme, with the loads told of its clock.
rv_stepper *rv_stepper_create(rv_job *job, rv_error *error);

// Central differences with diagonal mass.
rv_stepper *rv_explicit_create(rv_job *job, rv_error *error);
// Statics, and the generalized-alpha family with consistent mass.
rv_stepper *rv_implicit_create(rv_job *job, rv_error *error);
// Load steps in which the body cracks.
rv_stepper *rv_damage_create(rv_job *job, rv_error *error);

#endif
