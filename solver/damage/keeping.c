// A damage run's part of a checkpoint.
#include "solver/damage/stepper.h"

typedef struct {
    const rv_damage_points *points;
    double *values;
} by_point;

static rv_kept_item find_cell(const void *context, int32_t cell) {
    const by_point *array = context;
    const rv_cell_points *own = &array->points->cells[cell];
    return (rv_kept_item){cell, {array->values + own->first, false}, own->count, 1};
}

void rv_damage_keep(rv_stepper *base, rv_keeper *keeper) {
    rv_damage_stepper *stepper = (rv_damage_stepper *)base;
    const rv_staggered *staggered = stepper->staggered;
    const rv_damage_state *state = &staggered->state;
    const rv_space *space = staggered->job->space;
    const rv_indices nodes = {space->node_count, NULL};
    rv_keep_array(keeper, "displacement", RV_KEEP_NODES, nodes, space->components,
                  state->displacement);
    rv_keep_array(keeper, "damage/field", RV_KEEP_NODES, nodes, 1, state->field);
    rv_keep_array(keeper, "damage/peak_field", RV_KEEP_NODES, nodes, 1, stepper->peak_field);
    rv_keep_array(keeper, "energy/working", RV_KEEP_SHARES, nodes, space->components,
                  stepper->applied);
    const char *const names[] = {"damage/drive", "damage/damage", "damage/shut"};
    double *const arrays[] = {state->drive, state->damage, state->shut};
    for (int k = 0; k < RV_LENGTH(names); k++)
        rv_keep(keeper, names[k], RV_KEEP_CELLS, space->cell_count, find_cell,
                &(by_point){&staggered->points, arrays[k]});
    rv_keep_counts(keeper, "damage/tallies", 2,
                   (int64_t *[]){&stepper->iterations, &stepper->cuts});
    rv_drifting_keep(staggered->mechanics, keeper, "damage/mechanics");
    rv_drifting_keep(staggered->smoothing, keeper, "damage/smoothing");
}
