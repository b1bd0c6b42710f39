// The generalized-alpha family, with Newmark and HHT as special cases, and statics.
//
// The equations of motion hold at each step's own time, M a + C v + K u = f, which makes reactions
// and accelerations as accurate as displacements. Newmark's formulas advance with a second,
// blended acceleration b:   (1 - alpha_m) b' + alpha_m b = (1 - alpha_f) a' + alpha_f a.
#include "solver/algebra/loose.h"
#include "solver/algebra/system.h"
#include "solver/loads/history.h"
#include "solver/steppers/stepper.h"

#include <math.h>
#include <string.h>

enum { DEFAULT_STEPS = 1000, FEW_STEPS = 4 };

typedef struct {
    rv_stepper base;
    rv_job *job;
    const rv_time_case *scheme;
    bool dynamic;
    int32_t count; // of unknowns
    rv_system *system;
    rv_linear_solver *solver;
    bool *held;
    double rates[3], blended_rate; // how each changes with the displacement in a step
    double *motion[3], *blended;
    double *loads, *residual; // this rank's shares
    // At the step before, for the energy: the displacement, and the forces that work and damp.
    double *before, *working, *damping;
    double *peaks[3]; // by node
} implicit_stepper;

static void gather_loads(const implicit_stepper *stepper, double time) {
    const int w = stepper->job->space->components;
    memset(stepper->loads, 0, (size_t)stepper->count * sizeof *stepper->loads);
    for (int l = 0; l < stepper->job->loads.count; l++) {
        rv_load *load = stepper->job->loads.items[l];
        load->update(load, time);
        for (int32_t i = 0; i < load->nodes.count; i++)
            for (int c = 0; c < w; c++)
                stepper->loads[load->nodes.items[i] * w + c] += load->forces[i * w + c];
    }
}

static int32_t unknown_of(const rv_supports *supports, int32_t index) {
    int w = supports->space->components;
    return supports->nodes.items[index / w] * w + index % w;
}

static void prescribe(const implicit_stepper *stepper, double time) {
    const rv_supports *supports = stepper->job->supports;
    const rv_clock *clock = &stepper->base.clock;
    for (int32_t i = 0; i < supports->nodes.count * supports->space->components; i++) {
        if (!supports->holders[i])
            continue;
        stepper->motion[0][unknown_of(supports, i)] = rv_support_displacement(supports, i, time);
        for (int order = 1; stepper->dynamic && order < 3; order++)
            stepper->motion[order][unknown_of(supports, i)] =
                rv_support_rate(supports, i, time, order, rv_clock_time(clock, 0), clock->step);
    }
}

static void find_residual(const implicit_stepper *stepper, bool commit) {
    rv_system_forces(stepper->system, stepper->motion, commit, stepper->residual);
    for (int32_t i = 0; i < stepper->count; i++)
        stepper->residual[i] = stepper->loads[i] - stepper->residual[i];
}

// The motion that the next step would have if the displacement stayed as it is.
static void predict(const implicit_stepper *stepper) {
    const rv_time_case *s = stepper->scheme;
    const double dt = stepper->base.clock.step;
    double *v = stepper->motion[1];
    double *a = stepper->motion[2];
    for (int32_t i = 0; i < stepper->count; i++) {
        double old = stepper->blended[i];
        double new = -(v[i] / dt + (0.5 - s->beta) * old) / s->beta;
        v[i] += dt * ((1 - s->gamma) * old + s->gamma * new);
        a[i] = ((1 - s->alpha_m) * new + s->alpha_m *old - s->alpha_f *a[i]) / (1 - s->alpha_f);
        stepper->blended[i] = new;
    }
}

static void correct(const implicit_stepper *stepper, const double *change) {
    for (int order = 0; order < (stepper->dynamic ? 3 : 1); order++)
        for (int32_t i = 0; i < stepper->count; i++)
            stepper->motion[order][i] += stepper->rates[order] * change[i];
    for (int32_t i = 0; stepper->dynamic && i < stepper->count; i++)
        stepper->blended[i] += stepper->blended_rate * change[i];
}

static void find_initial_acceleration(const implicit_stepper *stepper) {
    find_residual(stepper, false);
    rv_system_solve_mass(stepper->system, stepper->held, stepper->residual);
    for (int32_t i = 0; i < stepper->count; i++)
        stepper->blended[i] = stepper->motion[2][i] += stepper->residual[i];
}

static double quadratic_form(const implicit_stepper *stepper, const double *x, double *product) {
    double sum = 0;
    for (int32_t i = 0; i < stepper->count; i++) {
        sum += x[i] * product[i];
        product[i] = 0;
    }
    return sum;
}

// Work by the trapezoidal rule, with which Newmark's average acceleration balances exactly.
static void account(implicit_stepper *stepper, bool first) {
    const rv_system *system = stepper->system;
    const int w = system->space->components;
    const double *u = stepper->motion[0];
    rv_energy *energy = &stepper->base.energy;
    double *product = stepper->residual;
    for (int32_t i = 0; i < stepper->count; i++) {
        double working = stepper->loads[i] - (stepper->held[i] ? stepper->residual[i] : 0);
        energy->work +=
            first ? 0 : (u[i] - stepper->before[i]) * (working + stepper->working[i]) / 2;
        stepper->working[i] = working;
        product[i] = 0;
    }
    rv_graph_multiply(&system->graph, system->stiffness, w, u, product);
    energy->strain = quadratic_form(stepper, u, product) / 2;
    if (system->mass) {
        rv_graph_multiply_scalar(&system->graph, system->mass, w, stepper->motion[1], product);
        energy->kinetic = quadratic_form(stepper, stepper->motion[1], product) / 2;
    }
    rv_system_add_damping(system, stepper->motion[1], product);
    for (int32_t i = 0; i < stepper->count; i++) {
        product[i] += system->memory ? system->memory_forces[i] : 0;
        energy->dissipated +=
            first ? 0 : (u[i] - stepper->before[i]) * (product[i] + stepper->damping[i]) / 2;
        stepper->damping[i] = product[i];
        stepper->before[i] = u[i];
    }
}

static void track_peaks(const implicit_stepper *stepper) {
    const int w = stepper->job->space->components;
    for (int order = 0; order < 3; order++) {
        for (int32_t n = 0; n < stepper->job->space->node_count; n++) {
            double square = 0;
            for (int c = 0; c < w; c++)
                square += stepper->motion[order][n * w + c] * stepper->motion[order][n * w + c];
            stepper->peaks[order][n] = fmax(stepper->peaks[order][n], sqrt(square));
        }
    }
}

static void read_peaks(const rv_stepper *base, double *const sizes[3]) {
    const implicit_stepper *stepper = (const implicit_stepper *)base;
    for (int order = 0; order < 3; order++)
        memcpy(sizes[order], stepper->peaks[order],
               (size_t)stepper->job->space->node_count * sizeof(double));
}

static void report(implicit_stepper *stepper, bool first, rv_probe *const *probes,
                   int probe_count) {
    const rv_supports *supports = stepper->job->supports;
    const int w = supports->space->components;
    if (supports->nodes.count || stepper->system->memory)
        find_residual(stepper, true);
    for (int32_t i = 0; i < supports->nodes.count * w; i++)
        stepper->base.reactions[i] =
            supports->holders[i] ? -stepper->residual[unknown_of(supports, i)] : 0;
    if (supports->space->setup->output.energy)
        account(stepper, first);
    if (stepper->base.clock.peak_stride)
        track_peaks(stepper);
    for (rv_probe *const *probe = probes; probe < probes + probe_count; probe++)
        for (int order = 0; order < 3; order++)
            for (int32_t i = 0; (*probe)->motion[order] && i < (*probe)->nodes.count; i++)
                memcpy(&(*probe)->motion[order][i * w],
                       &stepper->motion[order][rv_probe_node(*probe, i) * w],
                       (size_t)w * sizeof(double));
}

static bool factorise(implicit_stepper *stepper, rv_error *error) {
    const rv_system *system = stepper->system;
    if (!stepper->dynamic)
        return rv_factorise_held_body(stepper->solver, system->space, &system->graph,
                                      system->stiffness, error);
    int w = system->space->components;
    double *blocks = RV_NEW(stepper->job->pool, double, rv_graph_size(&system->graph) * w * w);
    rv_system_tangent(system, stepper->rates, blocks);
    if (rv_linear_factorise(stepper->solver, blocks, 0, error) == RV_SINGULAR)
        rv_fail(error, "the equations of motion are singular; check the materials and time.step");
    rv_release(blocks);
    return rv_ok(error);
}

static bool advance(rv_stepper *base, int64_t step, rv_probe *const *probes, int probe_count,
                    rv_error *error) {
    implicit_stepper *stepper = (implicit_stepper *)base;
    double time = rv_clock_time(&base->clock, step);
    bool first = stepper->dynamic && step == 0;
    if (step == 0 && !factorise(stepper, error))
        return false;
    rv_timer *timer = &stepper->job->timer;
    rv_lap(timer, RV_PHASE_FACTORISING);
    if (stepper->dynamic && !first)
        predict(stepper);
    gather_loads(stepper, time);
    prescribe(stepper, time);
    rv_lap(timer, RV_PHASE_LOADS);
    if (first) {
        find_initial_acceleration(stepper);
    } else {
        find_residual(stepper, false);
        rv_lap(timer, RV_PHASE_ELEMENTS);
        if (!rv_linear_solve(stepper->solver, stepper->residual, error))
            return false;
        rv_lap(timer, RV_PHASE_SUBSTITUTING);
        correct(stepper, stepper->residual);
    }
    report(stepper, first, probes, probe_count);
    return true;
}

static int32_t find_non_finite(const rv_stepper *base) {
    const implicit_stepper *stepper = (const implicit_stepper *)base;
    for (int32_t i = 0; i < stepper->count; i++)
        if (!isfinite(stepper->motion[0][i]))
            return i / stepper->job->space->components;
    return -1;
}

static bool create_vectors(implicit_stepper *stepper, rv_error *error) {
    rv_pool *pool = stepper->job->pool;
    const rv_supports *supports = stepper->job->supports;
    double **vectors[] = {&stepper->motion[2], &stepper->blended, &stepper->loads,
                          &stepper->residual,  &stepper->before,  &stepper->working,
                          &stepper->damping};
    for (int k = 0; k < RV_LENGTH(vectors); k++)
        *vectors[k] = RV_NEW(pool, double, stepper->count);
    for (int order = 0; order < 2 && rv_ok(error); order++)
        stepper->motion[order] = rv_initial_motion(pool, supports->space, order, error);
    for (int order = 0; order < 3; order++)
        stepper->peaks[order] = RV_NEW(pool, double, supports->space->node_count);
    int32_t supported = supports->nodes.count * supports->space->components;
    stepper->base.reactions = RV_NEW(pool, double, supported);
    stepper->held = RV_NEW(pool, bool, stepper->count);
    for (int32_t i = 0; i < supported; i++)
        stepper->held[unknown_of(supports, i)] = supports->holders[i] != NULL;
    return rv_ok(error);
}

static bool plan_steps(implicit_stepper *stepper, rv_error *error) {
    const rv_time_case *s = stepper->scheme;
    double longest = rv_accurate_step(&stepper->job->band);
    if (stepper->job->band.highest <= 0)
        longest = fmin(longest, s->duration / DEFAULT_STEPS);
    if (!rv_clock_plan(stepper->job, longest, &stepper->base.clock, error))
        return false;
    double dt = stepper->base.clock.step;
    stepper->rates[0] = 1;
    if (stepper->dynamic) {
        stepper->blended_rate = 1 / (s->beta * dt * dt);
        stepper->rates[1] = s->gamma * dt * stepper->blended_rate;
        stepper->rates[2] = (1 - s->alpha_m) / (1 - s->alpha_f) * stepper->blended_rate;
    }
    return true;
}

rv_stepper *rv_implicit_create(rv_job *job, rv_error *error) {
    const rv_space *space = job->space;
    implicit_stepper *stepper = RV_NEW(job->pool, implicit_stepper, 1);
    *stepper = (implicit_stepper){
        .base = {.advance = advance, .read_peaks = read_peaks, .find_non_finite = find_non_finite},
        .job = job,
        .scheme = &space->setup->time,
        .dynamic = space->setup->time.scheme != RV_STATIC,
        .count = space->node_count * space->components};
    if (!plan_steps(stepper, error) || !create_vectors(stepper, error))
        return NULL;
    stepper->system = rv_system_create(job->pool, space, NULL, true);
    rv_system_begin(stepper->system, stepper->base.clock.step, stepper->motion[0]);
    stepper->solver =
        rv_linear_create(job->pool,
                         (rv_unknowns){.space = space,
                                       .graph = &stepper->system->graph,
                                       .width = space->components,
                                       .held = stepper->held,
                                       .symmetric = true},
                         !stepper->dynamic && stepper->base.clock.steps < FEW_STEPS, error);
    if (!stepper->solver)
        return NULL;
    rv_describe_scheme(job, "mumps", false);
    rv_say(job, "Factors    %.3g operations, %.0f MB", rv_linear_cost(stepper->solver)->operations,
           rv_linear_cost(stepper->solver)->bytes / 1e6);
    return &stepper->base;
}
