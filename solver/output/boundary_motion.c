#include "common/case/soil/soil.h"
#include "solver/domain/groups.h"
#include "solver/output/observer.h"
#include "solver/output/total_motion.h"

#include <math.h>

// The motion that reaches the absorbing boundary. With nothing to scatter a wave, it is the leak.
// That leaves 13 looks in a typical period, which miss a peak by under 3 %.
enum { SKIPPED_SAMPLES = 2 };

typedef struct {
    rv_observer base;
    rv_total_motion scattered;
    int components;
    double peak;
} boundary_watch;

static void sample(rv_observer *observer, double time, rv_histories *histories) {

    (void)histories;
    boundary_watch *watch = (boundary_watch *)observer;
    rv_total_motion_restore(&watch->scattered, time, &observer->probe);
    for (int32_t i = 0; i < observer->probe.nodes.count * watch->components; i++)
        watch->peak = rv_larger(watch->peak, fabs(observer->probe.motion[0][i]));
}

static void conclude(rv_observer *observer, rv_job *job) {
    double peak = rv_team_max(&job->space->team, ((const boundary_watch *)observer)->peak);
    double reference =
        job->wave.sides ? rv_side_columns_peak(job->wave.sides) : job->wave.free_peak;
    if (job->wave.recorded)
        reference = rv_recorded_field_peak(job->wave.recorded);
    rv_json_number(job->summary, "boundary_displacement", peak);
    if (reference > 0) {
        rv_json_number(job->summary, "boundary_motion", peak / reference);
        rv_say(job, "Boundary   scattered motion reaches %.2g %% of the free field's peak",
               100 * peak / reference);
    } else {
        rv_say(job, "Boundary   displacement reaches %.3g", peak);
    }
}

static void checkpoint(rv_observer *observer, rv_registry *registry) {
    rv_register_numbers(registry, "boundary/peak", RV_STATE_MAXIMA, 1,
                        &((boundary_watch *)observer)->peak);
}

// With a PML, the boundary is where the layer begins.
static bool *mark_boundary(rv_pool *pool, const rv_space *space) {
    if (space->setup->absorbing.type != RV_PML)
        return rv_space_mark_patches(pool, space, &space->setup->absorbing.groups);
    bool *marks = rv_space_mark_roles(pool, space, 1U << RV_ROLE_PML, space->present);
    bool *inside = rv_space_mark_roles(pool, space, ~(1U << RV_ROLE_PML), space->present);
    for (int32_t n = 0; n < space->node_count; n++)
        marks[n] = marks[n] && inside[n];
    rv_release(inside);
    return marks;
}

rv_observer *rv_observe_boundary(rv_job *job, const rv_analysis *analysis,
                                 rv_histories *histories) {
    (void)analysis;
    (void)histories;
    const rv_space *space = job->space;
    if (!rv_stage_is_dynamic(job->stage) || rv_case_is_column(space->setup) ||
        rv_case_is_impedance_alone(space->setup))
        return NULL;
    bool *marks = mark_boundary(job->pool, space);
    rv_indices nodes = rv_indices_of(job->pool, marks, space->node_count);
    rv_release(marks);
    if (rv_team_sum(&space->team, nodes.count) == 0)
        return NULL;
    boundary_watch *watch = RV_NEW(job->pool, boundary_watch, 1);
    watch->base = (rv_observer){.probe = rv_probe_create(job->pool, space, nodes, 1),
                                .sample = sample,
                                .skipped = rv_stage_is_explicit(job->stage) ? SKIPPED_SAMPLES : 0,
                                .conclude = conclude,
                                .checkpoint = checkpoint};
    watch->base.probe.scattered = true;
    watch->components = space->components;
    watch->scattered = rv_total_motion_create(job, &watch->base.probe, true);
    return &watch->base;
}
