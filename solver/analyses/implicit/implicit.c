// The generalized-alpha family, with Newmark and HHT as special cases, and statics.
//
// The equations of motion hold at each step's own time, M a + C v + K u = f, which makes reactions
// and accelerations as accurate as displacements. Newmark's formulas advance with a second,
// blended acceleration b:   (1 - alpha_m) b' + alpha_m b = (1 - alpha_f) a' + alpha_f a.
#include "solver/analyses/analysis.h"
#include "solver/analyses/implicit/equilibrium.h"
#include "solver/analyses/mechanism.h"

#include <math.h>
#include <string.h>

enum { FEW_STEPS = 4 };

typedef struct {
    rv_analysis base;
    rv_job *job;
    const rv_time_case *scheme;
    rv_equations equations;
    rv_equilibrium *equilibrium; // NULL in a linear run
    bool factorised;
    double yielded; // the nonlinear blocks' dissipation at the step before
    // At the step before, for the energy: the displacement, and the forces that work and damp.
    double *before, *working, *damping;
    double *peaks[RV_PEAK_COUNT]; // by node
} implicit_analysis;

static void prescribe(const implicit_analysis *analysis, double time) {
    const rv_equations *equations = &analysis->equations;
    const rv_constraints *constraints = analysis->job->constraints;
    const rv_clock *clock = &analysis->base.clock;
    rv_constraints_prescribe(constraints, time, equations->motion[0]);
    for (int order = 1; equations->dynamic && order < 3; order++)
        for (int32_t k = 0; k < constraints->count; k++)
            equations->motion[order][constraints->items[k].unknown] = rv_constraint_rate(
                constraints, k, time, order, rv_clock_time(clock, 0), clock->step);
}

// The motion that the next step would have if the displacement stayed as it is.
static void predict(const implicit_analysis *analysis) {
    const rv_equations *equations = &analysis->equations;
    const rv_time_case *s = analysis->scheme;
    const double dt = analysis->base.clock.step;
    double *v = equations->motion[1];
    double *a = equations->motion[2];
    for (int32_t i = 0; i < equations->map->count; i++) {
        double old = equations->blended[i];
        double new = -(v[i] / dt + (0.5 - s->beta) * old) / s->beta;
        v[i] += dt * ((1 - s->gamma) * old + s->gamma * new);
        a[i] = ((1 - s->alpha_m) * new + s->alpha_m *old - s->alpha_f *a[i]) / (1 - s->alpha_f);
        equations->blended[i] = new;
    }
}

static bool find_initial_acceleration(const implicit_analysis *analysis, rv_error *error) {
    const rv_equations *equations = &analysis->equations;
    if (analysis->equilibrium && !rv_equilibrium_begin(analysis->equilibrium, error))
        return false;
    rv_equations_find_residual(equations);
    // A structure's mass may be singular. The matrix of a step differs from it by a term of second
    // order.
    const bool by_step = analysis->job->space->structure;
    if (by_step)
        rv_linear_solve(equations->solver, equations->residual, error);
    else
        rv_system_solve_mass(equations->system, equations->held, equations->residual);
    for (int32_t i = 0; i < equations->map->count; i++)
        equations->blended[i] = equations->motion[2][i] +=
            (by_step ? equations->rates[2] : 1) * equations->residual[i];
    return rv_ok(error);
}

static bool solve_linear(const implicit_analysis *analysis, rv_error *error) {
    const rv_equations *equations = &analysis->equations;
    rv_equations_find_residual(equations);
    rv_lap(&analysis->job->timer, RV_PHASE_ELEMENTS);
    if (!rv_linear_solve(equations->solver, equations->residual, error))
        return false;
    rv_lap(&analysis->job->timer, RV_PHASE_SUBSTITUTING);
    rv_equations_correct(equations, 1, equations->residual);
    return true;
}

static double kinetic_energy(const rv_analysis *base) {
    const rv_equations *equations = &((const implicit_analysis *)base)->equations;
    double *momentum = rv_vector_create(equations->job->pool, equations->map);
    rv_system_multiply(equations->system, RV_MASS, equations->motion[1], momentum);
    const double energy = rv_vector_dot(equations->map, equations->motion[1], momentum) / 2;
    rv_release(momentum);
    return energy;
}

// Work by the trapezoidal rule, with which Newmark's average acceleration balances exactly.
static void account(implicit_analysis *analysis, bool first) {
    const rv_equations *equations = &analysis->equations;
    const rv_system *system = equations->system;
    const double *u = equations->motion[0];
    rv_energy *energy = &analysis->base.energy;
    double *product = equations->residual;
    double strain = 0;
    for (int32_t i = 0; i < equations->map->count; i++) {
        double working = equations->loads[i] - (equations->held[i] ? equations->residual[i] : 0);
        energy->work +=
            first ? 0 : (u[i] - analysis->before[i]) * (working + analysis->working[i]) / 2;
        analysis->working[i] = working;
        product[i] = 0;
        strain += u[i] * equations->elastic[i];
    }
    const rv_plastic_work *nonlinear = analysis->base.nonlinear;
    energy->strain = strain / 2 + rv_internal_energy(nonlinear);
    if (nonlinear) {
        energy->dissipated += nonlinear->dissipated + nonlinear->relaxed - analysis->yielded;
        analysis->yielded = nonlinear->dissipated + nonlinear->relaxed;
    }
    if (equations->dynamic)
        energy->kinetic = kinetic_energy(&analysis->base);
    rv_system_multiply(system, RV_DAMPING, equations->motion[1], product);
    for (int32_t i = 0; i < equations->map->count; i++) {
        product[i] += equations->remembered ? equations->remembered[i] : 0;
        energy->dissipated +=
            first ? 0 : (u[i] - analysis->before[i]) * (product[i] + analysis->damping[i]) / 2;
        analysis->damping[i] = product[i];
        analysis->before[i] = u[i];
    }
}

static void track_peaks(const implicit_analysis *analysis) {
    const rv_job *job = analysis->job;
    const rv_unknowns *map = analysis->equations.map;
    double base[3] = {0};
    for (int c = 0; job->base.node >= 0 && c < map->width; c++)
        base[c] = analysis->equations.motion[0][rv_unknown(map, job->base.node, c)];
    if (job->base.followed)
        rv_team_reduce(&job->space->team, MPI_SUM, base, 3);
    for (int k = 0; k < rv_job_peak_count(job); k++) {
        const bool relative = k == RV_RELATIVE_PEAK;
        for (int32_t n = 0; n < map->node_count; n++) {
            const double *motion = analysis->equations.motion[relative ? 0 : k];
            double square = 0;
            for (int c = 0; c < map->width; c++) {
                const double value = motion[rv_unknown(map, n, c)] - (relative ? base[c] : 0);
                square += value * value;
            }
            analysis->peaks[k][n] = rv_larger(analysis->peaks[k][n], sqrt(square));
        }
    }
}

static void read_peaks(const rv_analysis *base, double *const sizes[RV_PEAK_COUNT]) {
    const implicit_analysis *analysis = (const implicit_analysis *)base;
    for (int k = 0; k < RV_PEAK_COUNT; k++)
        memcpy(sizes[k], analysis->peaks[k],
               (size_t)analysis->job->space->node_count * sizeof(double));
}

static void conclude_step(implicit_analysis *analysis, bool first) {
    rv_equations *equations = &analysis->equations;
    const rv_constraints *constraints = analysis->job->constraints;
    // One product serves the reactions, the energy and, if no support moves, the next step.
    rv_system_multiply(equations->system, RV_STIFFNESS, equations->motion[0],
                       rv_vector_clear(equations->map, equations->elastic));
    equations->elastic_known = true;
    if (constraints->count || equations->remembered)
        rv_equations_find_residual(equations);
    RV_EACH_BLOCK(&equations->system->linear, commit, analysis->base.clock.step);
    for (int32_t k = 0; k < constraints->count; k++)
        analysis->base.reactions[k] = -equations->residual[constraints->items[k].unknown];
    equations->elastic_known = constraints->count == 0;
    if (analysis->job->space->setup->output.energy)
        account(analysis, first);
    if (analysis->base.clock.peak_stride)
        track_peaks(analysis);
}

static bool factorise(implicit_analysis *analysis, rv_error *error) {
    const rv_equations *equations = &analysis->equations;
    const rv_system *system = equations->system;
    const bool stiffness_alone =
        !equations->dynamic && !system->linear.count && system->matrices[RV_STIFFNESS];
    double *matrix = stiffness_alone ? system->matrices[RV_STIFFNESS]
                                     : rv_system_new_matrix(analysis->job->pool, system);
    if (!stiffness_alone)
        rv_system_tangent(system, equations->rates, matrix);
    if (!equations->dynamic)
        return rv_factorise_held_body(equations->solver, analysis->job->domain, system, matrix,
                                      error);
    if (analysis->job->space->structure) // whose parts may have no mass
        rv_factorise_held_body(equations->solver, analysis->job->domain, system, matrix, error);
    else if (rv_linear_factorise(equations->solver, matrix, 0, error) == RV_SINGULAR)
        rv_fail(error, "the equations of motion are singular; check the materials and time.step");
    rv_release(matrix);
    return rv_ok(error);
}

static bool advance(rv_analysis *base, int64_t step, rv_probes probes, rv_error *error) {
    implicit_analysis *analysis = (implicit_analysis *)base;
    const rv_equations *equations = &analysis->equations;
    double time = rv_clock_time(&base->clock, step);
    bool first = equations->dynamic && step == 0;
    rv_equilibrium *equilibrium = analysis->equilibrium;
    if (equilibrium ? step == 0 && (!equations->dynamic || analysis->job->space->structure) &&
                          !rv_equilibrium_hold_body(equilibrium, error)
                    : !analysis->factorised && !factorise(analysis, error))
        return false;
    analysis->factorised = true;
    rv_timer *timer = &analysis->job->timer;
    rv_lap(timer, RV_PHASE_FACTORISING);
    if (equations->dynamic && !first)
        predict(analysis);
    rv_loads_add(&analysis->job->loads, equations->map, time,
                 rv_vector_clear(equations->map, equations->loads));
    prescribe(analysis, time);
    rv_lap(timer, RV_PHASE_LOADS);
    if (first         ? !find_initial_acceleration(analysis, error)
        : equilibrium ? !rv_equilibrium_find(equilibrium, time, error)
                      : !solve_linear(analysis, error))
        return false;
    if (equilibrium && step == base->clock.steps)
        rv_equilibrium_release(equilibrium);
    conclude_step(analysis, first);
    rv_probes_fill(probes, equations->map, equations->motion);
    return true;
}

static void checkpoint(rv_analysis *base, rv_registry *registry) {
    implicit_analysis *analysis = (implicit_analysis *)base;
    const rv_equations *equations = &analysis->equations;
    const rv_space *space = analysis->job->space;
    const rv_indices all = {space->node_count, NULL};
    const struct {
        const char *name;
        rv_sharing kind;
        double *values;
    } vectors[] = {{"displacement", RV_STATE_NODES, equations->motion[0]},
                   {"velocity", RV_STATE_NODES, equations->motion[1]},
                   {"acceleration", RV_STATE_NODES, equations->motion[2]},
                   {"blended", RV_STATE_NODES, equations->blended},
                   {"energy/before", RV_STATE_NODES, analysis->before},
                   {"energy/working", RV_STATE_SHARES, analysis->working},
                   {"energy/damping", RV_STATE_SHARES, analysis->damping}};
    for (int k = 0; k < RV_LENGTH(vectors); k++)
        rv_register_vector(registry, vectors[k].name, vectors[k].kind, equations->map,
                           vectors[k].values);
    for (int k = 0; base->clock.peak_stride && k < rv_job_peak_count(analysis->job); k++)
        rv_register_array(registry, rv_peak_names[k], RV_STATE_NODES, all, 1, analysis->peaks[k]);
    rv_register_numbers(registry, "energy/yielded", RV_STATE_SUMS, 1, &analysis->yielded);
    rv_internal_forces_checkpoint(equations->nonlinear, registry);
    if (analysis->equilibrium)
        rv_equilibrium_checkpoint(analysis->equilibrium, registry);
}

static void conclude(const rv_analysis *base) {
    const implicit_analysis *analysis = (const implicit_analysis *)base;
    if (analysis->equilibrium)
        rv_equilibrium_report(analysis->equilibrium);
}

static int32_t find_non_finite(const rv_analysis *base) {
    const implicit_analysis *analysis = (const implicit_analysis *)base;
    for (int32_t i = 0; i < analysis->equations.map->count; i++)
        if (!isfinite(analysis->equations.motion[0][i]))
            return rv_unknown_node(analysis->equations.map, i);
    return -1;
}

static bool create_vectors(implicit_analysis *analysis, rv_error *error) {
    rv_equations *equations = &analysis->equations;
    rv_pool *pool = analysis->job->pool;
    double **vectors[] = {&equations->motion[2], &equations->blended,  &equations->loads,
                          &equations->elastic,   &equations->residual, &analysis->before,
                          &analysis->working,    &analysis->damping};
    for (int k = 0; k < RV_LENGTH(vectors); k++)
        *vectors[k] = RV_NEW(pool, double, equations->map->count);
    for (int order = 0; order < 2 && rv_ok(error); order++)
        equations->motion[order] = rv_initial_motion(pool, analysis->job->domain, order, error);
    for (int k = 0; k < RV_PEAK_COUNT; k++)
        analysis->peaks[k] = RV_NEW(pool, double, equations->map->node_count);
    analysis->base.reactions = RV_NEW(pool, double, analysis->job->constraints->count);
    return rv_ok(error);
}

static bool plan_steps(implicit_analysis *analysis, rv_error *error) {
    rv_equations *equations = &analysis->equations;
    const rv_time_case *s = analysis->scheme;
    if (!rv_clock_plan(analysis->job, rv_implicit_step(analysis->job), &analysis->base.clock,
                       error))
        return false;
    double dt = analysis->base.clock.step;
    equations->rates[0] = 1;
    if (equations->dynamic) {
        equations->blended_rate = 1 / (s->beta * dt * dt);
        equations->rates[1] = s->gamma * dt * equations->blended_rate;
        equations->rates[2] = (1 - s->alpha_m) / (1 - s->alpha_f) * equations->blended_rate;
    }
    return true;
}

static bool create_equations(implicit_analysis *analysis, rv_error *error) {
    rv_job *job = analysis->job;
    rv_equations *equations = &analysis->equations;
    const rv_system *system = equations->system = rv_system_create(job->pool, &job->blocks, error);
    if (!system)
        return false;
    RV_EACH_BLOCK(&job->blocks, begin, analysis->base.clock.step, equations->motion[0]);
    equations->remembered =
        system->linear.count ? rv_vector_create(job->pool, equations->map) : NULL;
    equations->nonlinear =
        rv_internal_forces_create(job->pool, rv_blocks_with_forces(job->pool, &job->blocks, false));
    // Picard's method factorises only the elastic matrix.
    const bool symmetric = system->symmetric || job->space->setup->equilibrium.picard;
    const bool few_solves =
        !equations->dynamic && !equations->nonlinear && analysis->base.clock.steps < FEW_STEPS;
    equations->solver = rv_linear_create(
        job->pool,
        (rv_sparse_system){equations->map, &system->graph, job->constraints->rigid.bound, symmetric,
                           .where = job->domain->where, .modes = job->constraints->rigid.modes},
        few_solves, error);
    return equations->solver;
}

static rv_analysis *create(rv_job *job, rv_error *error) {
    implicit_analysis *analysis = RV_NEW(job->pool, implicit_analysis, 1);
    const rv_equations *equations = &analysis->equations;
    *analysis =
        (implicit_analysis){.base = {.advance = advance,
                                     .read_peaks = read_peaks,
                                     .checkpoint = checkpoint,
                                     .kinetic_energy = kinetic_energy,
                                     .find_non_finite = find_non_finite,
                                     .conclude = conclude},
                            .job = job,
                            .scheme = &job->stage->time,
                            .equations = {job, rv_stage_is_dynamic(job->stage),
                                          &job->space->unknowns, .held = job->constraints->held}};
    if (!plan_steps(analysis, error) || !create_vectors(analysis, error) ||
        !create_equations(analysis, error))
        return NULL;
    analysis->base.nonlinear = equations->nonlinear ? &equations->nonlinear->done : NULL;
    if (equations->nonlinear)
        analysis->equilibrium = rv_equilibrium_create(equations, analysis->base.clock.step);
    const rv_factors *cost = rv_linear_cost(equations->solver);
    rv_describe_scheme(job, cost->library, false);
    rv_say(job, "Factors    %.3g operations, %.0f MB", cost->operations, cost->bytes / 1e6);
    return &analysis->base;
}

static bool takes_any(const rv_job *job) {
    (void)job;
    return true;
}

const rv_analysis_kind rv_implicit_analysis = {takes_any, create};
