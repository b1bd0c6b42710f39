// Central differences with diagonal mass.
#include "solver/element.h"
#include "solver/steppers/rim.h"
#include "solver/steppers/stable_step.h"
#include "solver/steppers/stepper.h"

#include <math.h>

typedef struct {
    rv_stepper base;
    rv_job *job;
    rv_explicit_state state;
    rv_rim *rim;
} explicit_stepper;

static void add_loads(const explicit_stepper *stepper, double time) {
    const rv_explicit_state state = stepper->state;
    const int components = stepper->job->space->components;
    for (int l = 0; l < stepper->job->loads.count; l++) {
        rv_load *load = stepper->job->loads.items[l];
        load->update(load, time);
        for (int32_t i = 0; i < load->nodes.count; i++) {
            int64_t index = rv_operator_index(state.stiffness, load->nodes.items[i]);
            for (int c = 0; c < components; c++)
                rv_add(state.momentum, index + c, load->forces[i * components + c]);
        }
    }
}

// Velocity and acceleration need the change of displacement both before the step and after it.
static void read_probe(const explicit_stepper *stepper, const rv_probe *probe, bool after) {
    const rv_explicit_state state = stepper->state;
    const int components = stepper->job->space->components;
    const double step = stepper->base.clock.step;
    double *const *motion = probe->motion;
    if (after && !motion[1] && !motion[2])
        return;
    for (int32_t i = 0; i < probe->nodes.count; i++) {
        int32_t slot = state.stiffness->slot_of[rv_probe_node(probe, i)];
        for (int c = 0; c < components; c++) {
            int64_t from = (int64_t)slot * state.stiffness->width + c;
            int64_t to = (int64_t)i * components + c;
            double velocity = rv_get(state.mobility, slot) * rv_get(state.momentum, from) / step;
            if (motion[0] && !after)
                motion[0][to] = rv_get(state.displacement, from);
            if (motion[1])
                motion[1][to] = after ? (motion[1][to] + velocity) / 2 : velocity;
            if (motion[2])
                motion[2][to] = after ? (velocity - motion[2][to]) / step : velocity;
        }
    }
}

static bool advance(rv_stepper *base, int64_t step, rv_probe *const *probes, int probe_count,
                    rv_error *error) {
    (void)error;
    const explicit_stepper *stepper = (const explicit_stepper *)base;
    const rv_explicit_state *state = &stepper->state;
    for (int i = 0; i < probe_count; i++)
        read_probe(stepper, probes[i], false);
    rv_rim_open(stepper->rim);
    add_loads(stepper, rv_clock_time(&base->clock, step));
    rv_sweep sweep = rv_operator_begin(state->stiffness, state->displacement, state->momentum,
                                       state->mobility.data);
    rv_rim_send(stepper->rim);
    rv_operator_finish(state->stiffness, &sweep, stepper->job->space->halo);
    rv_rim_close(stepper->rim);
    for (int i = 0; i < probe_count; i++)
        read_probe(stepper, probes[i], true);
    return true;
}

static int32_t find_non_finite(const rv_stepper *base) {
    const rv_explicit_state *state = &((const explicit_stepper *)base)->state;
    const rv_operator *stiffness = state->stiffness;
    if (stiffness->kernel->is_finite(state->displacement.data,
                                     (int64_t)stiffness->slot_count * stiffness->width))
        return -1;
    for (int32_t n = 0; n < stiffness->space->node_count; n++)
        for (int c = 0; c < stiffness->space->components; c++)
            if (!isfinite(rv_get(state->displacement, rv_operator_index(stiffness, n) + c)))
                return n;
    return -1;
}

rv_stepper *rv_explicit_create(rv_job *job, rv_error *error) {
    rv_pool *pool = job->pool;
    const rv_space *space = job->space;
    explicit_stepper *stepper = RV_NEW(pool, explicit_stepper, 1);
    stepper->base = (rv_stepper){.advance = advance, .find_non_finite = find_non_finite};
    stepper->job = job;
    const rv_operator *stiffness = rv_operator_create(pool, space, job->kernel, NULL);
    rv_explicit_state *state = &stepper->state;
    *state = (rv_explicit_state){stiffness, rv_operator_vector(pool, stiffness),
                                 rv_operator_vector(pool, stiffness),
                                 rv_reals_create(pool, stiffness->slot_count, job->kernel->single)};
    double *mass = rv_lumped_mass(pool, space);
    double longest = 0;
    if (!rv_check_stable_step(job, stiffness, mass,
                              (rv_reals[]){state->displacement, state->momentum}, &longest,
                              error) ||
        !rv_clock_plan(job, longest, &stepper->base.clock, error))
        return NULL;
    double step = stepper->base.clock.step;
    for (int32_t n = 0; n < space->node_count; n++)
        rv_set(state->mobility, stiffness->slot_of[n], step * step / mass[n]);
    rv_release(mass);
    stepper->rim = rv_rim_create(pool, state, step);

    const char *kernel =
        space->setup->kernel == RV_KERNEL_REFERENCE ? "reference" : job->kernel->name;
    const char *precision = job->kernel->single ? "single" : "double";
    rv_json_text(job->summary, "scheme", "central-difference");
    rv_json_text(job->summary, "kernel", kernel);
    rv_json_text(job->summary, "precision", precision);
    rv_say(job, "Scheme     central differences, %s kernel, %s precision", kernel, precision);
    return &stepper->base;
}
