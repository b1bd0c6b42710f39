#include "solver/analyses/implicit/equilibrium.h"

#include "common/case/traits.h"
#include "solver/analyses/implicit/failure.h"
#include "solver/analyses/mechanism.h"

#include <math.h>

enum { MOST_PARTS = 256, FEW_PARTS = 2 };
// After a failed iteration, relaxation spends this many times its cost before it is tried again.
enum { PENALTY = 3 };

struct rv_equilibrium {
    rv_search search;
    double step;
    rv_factor_kind restored; // from a checkpoint, and yet to be made again
    double *before;          // the displacement at the last step
    double *jump;            // of the supports in this step
    double done;             // the share of this step that is in balance
    double cuts, relaxed_steps;
    double worst_balance; // the out-of-balance forces, as a share of the forces at work
    double iterated;      // 1 if Newton's or Picard's iteration found the last balance
    double debt;          // what is left of the penalty, in substitutions
};

rv_equilibrium *rv_equilibrium_create(const rv_equations *equations, double step) {
    rv_pool *pool = equations->job->pool;
    const rv_equilibrium self = {.search = rv_search_create(equations),
                                 .step = step,
                                 .before = rv_vector_create(pool, equations->map),
                                 .jump = rv_vector_create(pool, equations->map)};
    return RV_COPY(pool, &self, 1);
}

bool rv_equilibrium_hold_body(rv_equilibrium *self, rv_error *error) {
    rv_search *search = &self->search;
    const rv_equations *equations = &search->equations;
    rv_search_assemble(search, search->factors = RV_ELASTIC_FACTORS);
    return rv_factorise_held_body(equations->solver, equations->job->domain, equations->system,
                                  search->matrix, error);
}

bool rv_equilibrium_begin(rv_equilibrium *self, rv_error *error) {
    const rv_equations *equations = &self->search.equations;
    rv_vector_copy(equations->map, equations->motion[0], self->before);
    if (!rv_search_try(&self->search))
        return rv_refuse(error, "%s: %s at the start; check `initial` and the supports",
                         equations->job->domain->where, rv_describe_trouble(&self->search));
    rv_internal_forces_commit(equations->nonlinear, equations->motion[0], self->step);
    return true;
}

static void place_supports(const rv_equilibrium *self, double share) {
    const rv_equations *equations = &self->search.equations;
    for (int32_t i = 0; i < equations->map->count; i++)
        if (equations->held[i])
            equations->motion[0][i] = self->before[i] + share * self->jump[i];
}

// The residual as the matrix predicts it once the supports have moved on by `part` of their jump.
// To try them there, with their neighbours left behind, would yield the cells between.
static void predict_residual(const rv_equilibrium *self, double part) {
    const rv_search *search = &self->search;
    const rv_equations *equations = &search->equations;
    bool jumps = false;
    for (int32_t i = 0; i < equations->map->count; i++) {
        search->change[i] = -part * self->jump[i];
        jumps = jumps || self->jump[i] != 0;
    }
    rv_internal_forces_revert(equations->nonlinear);
    place_supports(self, self->done + part);
    rv_equations_correct(equations, 1, search->change);
    rv_search_find_residual(search);
    rv_equations_correct(equations, -1, search->change);
    place_supports(self, self->done + part);
    if (jumps)
        rv_graph_multiply(&equations->system->graph, search->matrix, equations->map->width,
                          search->change, equations->residual);
}

// Readies the search for the next `part` of the step. Unless `elastic` factors are asked for, the
// last tangent serves while the load goes on in the same sense.
static bool predict(rv_equilibrium *self, double part, bool elastic, rv_error *error) {
    rv_search *search = &self->search;
    const rv_equations *equations = &search->equations;
    search->left = 1 - self->done - part;
    if (!elastic && !equations->dynamic && search->factors == RV_TANGENT_FACTORS) {
        predict_residual(self, part);
        elastic = rv_search_work(search, search->moved, equations->residual) <= 0;
    }
    rv_vector_clear(equations->map, search->moved);
    const bool stale = rv_case_stiffens(search->space->setup) && (elastic || !equations->dynamic);
    const bool renews = search->factors == RV_NO_FACTORS ||
                        (search->factors == RV_TANGENT_FACTORS ? elastic : stale);
    if (renews && !rv_search_factorise(search, RV_ELASTIC_FACTORS, error))
        return false;
    predict_residual(self, part);
    double norms[2];
    rv_search_norms(search, equations->residual, norms);
    search->unbalanced = norms[0];
    search->forces = fmax(equations->job->domain->force_scale, norms[0]);
    return true;
}

static void accept(rv_equilibrium *self, double part) {
    const rv_search *search = &self->search;
    const rv_equations *equations = &search->equations;
    rv_internal_forces_commit(equations->nonlinear, equations->motion[0], part * self->step);
    equations->job->domain->force_scale = search->forces;
    if (search->forces > 0)
        self->worst_balance = fmax(self->worst_balance, search->unbalanced / search->forces);
    self->done += part;
}

static double spent(const rv_search *search) {
    return search->iterations + search->factorisations * rv_linear_price(search->equations.solver);
}

// Goes as far into the step as the iteration can. With a symmetric tangent, an iteration that has
// worked so far most likely fails at a limit load, and fine cuts find where that is.
static bool iterate_in_parts(rv_equilibrium *self, rv_error *error) {
    rv_search *search = &self->search;
    const double spent_before = spent(search);
    bool elastic = false;
    for (double part = 1; self->done < 1;) {
        if (predict(self, part, elastic, error) && rv_iterate(search, error)) {
            accept(self, part);
            self->iterated = 1;
            part = fmin(2 * part, 1 - self->done);
            elastic = false;
            continue;
        }
        rv_equations_correct(&search->equations, -1, search->moved);
        const bool trusted = self->iterated && search->equations.system->symmetric;
        if (!rv_ok(error) || part * (trusted ? MOST_PARTS : FEW_PARTS) <= 1) {
            self->debt = PENALTY * (spent(search) - spent_before);
            break;
        }
        part /= 2;
        elastic = true;
        self->cuts++;
    }
    return rv_ok(error);
}

static bool relax_to_end(rv_equilibrium *self, double time, rv_error *error) {
    rv_search *search = &self->search;
    const double part = 1 - self->done;
    const double spent_before = spent(search);
    const rv_relaxed outcome = predict(self, part, true, error)
                                   ? rv_relax(search, part * self->step, error)
                                   : RV_UNSETTLED;
    if (outcome != RV_AT_REST)
        return rv_ok(error) &&
               rv_explain_failure(search, outcome, time - part * self->step, time, error);
    accept(self, part);
    self->iterated = 0;
    self->relaxed_steps++;
    self->debt -= spent(search) - spent_before;
    return true;
}

static void open_step(rv_equilibrium *self) {
    const rv_search *search = &self->search;
    const rv_equations *equations = &search->equations;
    for (int32_t i = 0; i < equations->map->count; i++) {
        self->jump[i] = equations->held[i] ? equations->motion[0][i] - self->before[i] : 0;
        equations->motion[0][i] = self->before[i];
    }
    rv_equations_find_residual(equations);
    rv_vector_copy(equations->map, equations->residual, search->start);
    double norms[2];
    rv_search_norms(search, equations->loads, norms);
    rv_domain *domain = equations->job->domain;
    domain->force_scale = fmax(domain->force_scale, norms[0]);
    self->done = 0;
}

bool rv_equilibrium_find(rv_equilibrium *self, double time, rv_error *error) {
    const rv_equations *equations = &self->search.equations;
    if (self->restored && !rv_search_factorise_assembled(&self->search, self->restored, error) &&
        !rv_ok(error))
        return false;
    self->restored = RV_NO_FACTORS;
    const double dissipated = equations->nonlinear->done.dissipated;
    open_step(self);
    if ((self->debt <= 0 && !iterate_in_parts(self, error)) ||
        (self->done < 1 && !relax_to_end(self, time, error)))
        return false;
    equations->nonlinear->done.dissipation_rate =
        (equations->nonlinear->done.dissipated - dissipated) / self->step;
    RV_EACH_BLOCK(&equations->nonlinear->blocks, end_step, self->step);
    rv_vector_copy(equations->map, equations->motion[0], self->before);
    return true;
}

void rv_equilibrium_release(rv_equilibrium *self) {
    rv_linear_release(self->search.equations.solver);
    rv_release(self->search.matrix);
    self->search.matrix = NULL;
}

void rv_equilibrium_report(const rv_equilibrium *self) {
    const rv_search *search = &self->search;
    rv_job *job = search->equations.job;
    rv_json_number(job->summary, "iterations", search->iterations);
    rv_json_number(job->summary, "factorisations", search->factorisations);
    rv_json_number(job->summary, "cut_steps", self->cuts);
    rv_json_number(job->summary, "relaxed_steps", self->relaxed_steps);
    rv_json_number(job->summary, "out_of_balance", self->worst_balance);
    if (self->relaxed_steps == 0)
        return;
    const bool brief = job->brief; // even a static stage tells of this
    job->brief = false;
    rv_say(job, "Balance    by dynamic relaxation in %.0f step%s, to %.1e of the forces",
           self->relaxed_steps, self->relaxed_steps > 1 ? "s" : "", self->worst_balance);
    job->brief = brief;
}

// The matrix in use steers the next iterations, so the same bits need it back.
void rv_equilibrium_checkpoint(rv_equilibrium *self, rv_registry *registry) {
    rv_search *search = &self->search;
    const rv_equations *equations = &search->equations;
    double tallies[] = {search->iterations, search->factorisations, self->cuts, search->factors};
    rv_register_numbers(registry, "equilibrium/tallies", RV_STATE_MAXIMA, RV_LENGTH(tallies),
                        tallies);
    search->iterations = tallies[0];
    search->factorisations = tallies[1];
    self->cuts = tallies[2];
    rv_register_numbers(registry, "nonlinear/force_scale", RV_STATE_MAXIMA, 1,
                        &equations->job->domain->force_scale);
    rv_register_vector(registry, "equilibrium/moved", RV_STATE_NODES, equations->map,
                       search->moved);
    rv_vector_copy(equations->map, equations->motion[0], self->before);
    if (rv_registry_lacks(registry, "equilibrium/matrix"))
        return;
    rv_register_numbers(registry, "equilibrium/matrix", RV_STATE_PRIVATE,
                        rv_system_matrix_length(equations->system), search->matrix);
    const struct {
        const char *name;
        double *value;
    } numbers[] = {{"equilibrium/relaxed_steps", &self->relaxed_steps},
                   {"equilibrium/worst_balance", &self->worst_balance},
                   {"equilibrium/iterated", &self->iterated},
                   {"equilibrium/debt", &self->debt}};
    for (int k = 0; k < RV_LENGTH(numbers); k++)
        rv_register_numbers(registry, numbers[k].name, RV_STATE_MAXIMA, 1, numbers[k].value);
    if (rv_registry_restores_privately(registry))
        self->restored = tallies[3] == RV_TANGENT_FACTORS   ? RV_TANGENT_FACTORS
                         : tallies[3] == RV_ELASTIC_FACTORS ? RV_ELASTIC_FACTORS
                                                            : RV_NO_FACTORS;
}
