// The unknowns whose motion is prescribed in a stage.
//
// Supports of the stage under way move as the case says. Those of the case's own run, and those of
// earlier stages that are not released, hold still. Where supports overlap, one that moves comes
// before one that holds still, and a later one before an earlier.
#ifndef RAVINE_SOLVER_DOMAIN_CONSTRAINTS_H
#define RAVINE_SOLVER_DOMAIN_CONSTRAINTS_H

#include "solver/domain/domain.h"
#include "solver/domain/rigid.h"

// One group or point of one condition.
typedef struct {
    const rv_condition *condition;
    const rv_group_name *group; // NULL for a point
    int item;                   // as the model numbers the conditions
    int name;                   // index into rv_constraints.names
    bool moves;
} rv_support;

typedef struct {
    int32_t unknown;
    // NULL where no support holds it: at a node of no cell that is present, on the absorbing
    // boundary in a static stage, or where the structure's ties remove it.
    const rv_support *support;
    double x[3];
} rv_constraint;

typedef struct {
    const rv_domain *domain;
    rv_strings names; // one for each group or point, however many conditions it has
    int support_count;
    rv_support *supports;
    int32_t count, solid_count; // the second: of those on the solids' nodes
    rv_constraint *items;       // by rising unknown
    bool *held;                 // by unknown
    rv_rigid_bodies rigid;
} rv_constraints;

// Collective.
const rv_constraints *rv_constraints_create(rv_pool *pool, const rv_domain *domain,
                                            rv_error *error);

// The prescribed displacement of items[index].
double rv_constraint_displacement(const rv_constraints *constraints, int32_t index, double time);
// Its velocity (order 1) or acceleration (2), by differences over `step` that start at `start`.
double rv_constraint_rate(const rv_constraints *constraints, int32_t index, double time, int order,
                          double start, double step);
// Sets the held unknowns of a displacement.
void rv_constraints_prescribe(const rv_constraints *constraints, double time, double *displacement);

#endif
