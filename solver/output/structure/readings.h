// Forces in the structure, as linear functions of the motion of one element's corners.
#ifndef RAVINE_SOLVER_OUTPUT_STRUCTURE_READINGS_H
#define RAVINE_SOLVER_OUTPUT_STRUCTURE_READINGS_H

#include "solver/analyses/analysis.h"
#include "solver/domain/structure/elements.h"

// The probe of the structure's nodes, and the loads that its members bear.
typedef struct rv_structure_watch rv_structure_watch;

// Collective. It asks for the orders of motion whose bits are set, in `probe`, which must last.
rv_structure_watch *rv_structure_watch_create(const rv_job *job, unsigned orders, rv_probe *probe);
// Takes what the probe found.
void rv_structure_watch_update(rv_structure_watch *watch, double time);
// The same for a sample, which is `step` after the one before, or 0 for the first.
void rv_structure_watch_sample(rv_structure_watch *watch, double time, double step);
void rv_structure_watch_checkpoint(rv_structure_watch *watch, rv_registry *registry);
// Of one of the structure's own unknowns; 0 for -1. A stage's displacement is the total since the
// start.
double rv_watched_displacement(const rv_structure_watch *watch, int32_t unknown);

typedef struct rv_reading rv_reading;

// Of the forces that an element's corners put on it: `count` sums with these weights. The element
// has all its matrices.
rv_reading *rv_read_corner_forces(const rv_structure_watch *watch,
                                  const rv_structure_element *element, int count,
                                  rv_member_row *weights);
// The section forces of a line at its two ends, or of a surface at `xi`. NULL for an absent member.
rv_reading *rv_read_section_forces(const rv_structure_watch *watch, int32_t member,
                                   const double xi[2]);
// Adds its values, times `scale`. They are whole: earlier stages count, but not in a mode.
void rv_add_reading(const rv_structure_watch *watch, const rv_reading *reading, double scale,
                    double *values);

#endif
