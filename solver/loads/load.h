// Loads are nodal forces that depend on time alone. Each rank holds its own cells' share of them,
// so the force on a shared node is the sum over the ranks.
#ifndef RAVINE_SOLVER_LOADS_LOAD_H
#define RAVINE_SOLVER_LOADS_LOAD_H

#include "solver/domain/domain.h"
#include "solver/domain/space.h"
#include "solver/state/registry.h"

typedef struct rv_load rv_load;

// Stands first in each kind of load's own structure.
struct rv_load {
    // Sets `forces` for this time. Dynamic analyses call it once a step, in order.
    void (*update)(rv_load *load, double time);
    // Optional: the first time and the step, before the first update.
    void (*begin)(rv_load *load, double start, double step);
    // Optional, and then on all ranks: what it remembers from step to step.
    void (*checkpoint)(rv_load *load, rv_registry *registry);
    rv_indices nodes; // may repeat
    double *forces;   // [nodes.count][components]
    double onset;     // the analysis must start no later than this
};

typedef struct {
    int count;
    rv_load **items;
} rv_loads;

// Updates them all, and adds their forces to a vector.
void rv_loads_add(const rv_loads *loads, const rv_unknowns *map, double time, double *forces);

// One stage's loads, as they act in that stage or a later one.
typedef struct {
    const rv_domain *domain;
    const rv_space *space;
    const rv_stage *stage;
    const bool *then;  // the cells that were present in that stage
    const bool *since; // those that have been ever since
} rv_loading;

void rv_add_point_sources(rv_pool *pool, const rv_loading *loading, rv_loads *loads);
// Collective. Tractions, pressures, body forces and gravity, and forces on the structure. Body
// forces and gravity also act on what was built later.
bool rv_add_distributed_loads(rv_pool *pool, const rv_loading *loading, rv_loads *loads,
                              rv_error *error);

#endif
