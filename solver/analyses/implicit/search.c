#include "solver/analyses/implicit/search.h"

#include "common/unroll.h"

#include <math.h>
#include <string.h>

enum { MOST_PROBES = 6 };
// With fewer unknowns a factorisation takes milliseconds, and buys quadratic convergence.
enum { MANY_UNKNOWNS = 10000 };

rv_search rv_search_create(const rv_equations *equations) {
    const rv_job *job = equations->job;
    rv_search search = {.equations = *equations,
                        .space = job->space,
                        .method = &job->space->setup->equilibrium,
                        .matrix = rv_system_new_matrix(job->pool, equations->system),
                        .start = rv_vector_create(job->pool, equations->map),
                        .moved = rv_vector_create(job->pool, equations->map),
                        .change = rv_vector_create(job->pool, equations->map),
                        .mixer = rv_team_mixer(job->pool, &job->space->team, equations->map->count),
                        .summed = rv_vector_create(job->pool, equations->map)};
    search.large = rv_unknown_total(equations->map,
                                    (rv_indices){equations->map->node_count, NULL}) > MANY_UNKNOWNS;
    return search;
}

double rv_search_work(const rv_search *search, const double *motion, const double *share) {
    double sum = 0;
    for (int32_t i = 0; i < search->equations.map->count; i++)
        sum += search->equations.held[i] ? 0 : motion[i] * share[i];
    return rv_team_sum(&search->space->team, sum);
}

void rv_search_norms(const rv_search *search, const double *share, double norms[2]) {
    const rv_unknowns *map = search->equations.map;
    rv_vector_sum_shares(map, rv_vector_copy(map, share, search->summed));
    norms[0] = norms[1] = 0;
    for (int32_t i = 0; i < map->count; i++)
        if (rv_unknown_is_owned(map, i))
            norms[search->equations.held[i]] += search->summed[i] * search->summed[i];
    rv_team_reduce(&search->space->team, MPI_SUM, norms, 2);
    RV_FOR (k, 2)
        norms[k] = sqrt(norms[k]);
}

bool rv_search_is_balanced(rv_search *search) {
    double norms[2];
    rv_search_norms(search, search->equations.residual, norms);
    search->unbalanced = norms[0];
    const double forces = fmax(search->forces, norms[1]);
    if (!isfinite(forces) || !(norms[0] <= search->method->tolerance * forces))
        return false;
    search->forces = forces;
    return true;
}

void rv_search_find_residual(const rv_search *search) {
    const rv_equations *equations = &search->equations;
    rv_equations_find_residual(equations);
    rv_vector_add(equations->map, -search->left, search->start, equations->residual);
}

bool rv_search_try(rv_search *search) {
    const rv_equations *equations = &search->equations;
    search->failed_cell = rv_internal_forces_try(equations->nonlinear, equations->motion[0]);
    rv_search_find_residual(search);
    rv_lap(&equations->job->timer, RV_PHASE_ELEMENTS);
    return rv_team_max(&search->space->team, search->failed_cell) < 0;
}

bool rv_search_move(rv_search *search, double scale) {
    rv_equations_correct(&search->equations, scale, search->change);
    rv_vector_add(search->equations.map, scale, search->change, search->moved);
    return rv_search_try(search);
}

// By regula falsi.
double rv_search_line(rv_search *search, double longest) {
    const double first = rv_search_work(search, search->change, search->equations.residual);
    double low[2] = {0, 1}; // a length, and the work there as a share of the first
    double high[2] = {0, 0};
    double at = 0;
    double next = 1;
    bool answered = false;
    for (int probe = 0; probe < MOST_PROBES; probe++) {
        answered = rv_search_move(search, next - at);
        at = next;
        double share = rv_search_work(search, search->change, search->equations.residual) / first;
        share = answered && isfinite(share) ? share : -1;
        bool stretches = longest > 1 && high[0] == 0 && probe == 0;
        if (first == 0 || (answered && fabs(share) <= 0.5) ||
            (share > 0 && high[0] == 0 && !stretches))
            break;
        memcpy(share > 0 ? low : high, (double[]){at, share}, sizeof low);
        double width = high[0] - low[0];
        next = width > 0 ? low[0] + width * fmin(0.9, fmax(0.1, low[1] / (low[1] - high[1])))
                         : 1 / fmax(1 - share, 1 / longest);
    }
    return answered ? at : 0;
}

void rv_search_assemble(rv_search *search, rv_factor_kind kind) {
    const rv_equations *equations = &search->equations;
    const rv_linearisation at = {equations->motion[0],
                                 {1, equations->rates[1], equations->rates[2]},
                                 kind == RV_ELASTIC_FACTORS};
    rv_system_tangent(equations->system, equations->rates, search->matrix);
    rv_system_add_tangent(equations->system, &equations->nonlinear->blocks, &at, search->matrix);
    rv_lap(&equations->job->timer, RV_PHASE_ELEMENTS);
    search->factorisations++;
}

bool rv_search_factorise_assembled(rv_search *search, rv_factor_kind kind, rv_error *error) {
    const bool done =
        rv_linear_factorise(search->equations.solver, search->matrix, 0, error) == RV_FACTORISED;
    rv_lap(&search->equations.job->timer, RV_PHASE_FACTORISING);
    search->factors = done ? kind : RV_NO_FACTORS;
    return done;
}

bool rv_search_factorise(rv_search *search, rv_factor_kind kind, rv_error *error) {
    rv_search_assemble(search, kind);
    return rv_search_factorise_assembled(search, kind, error);
}

bool rv_search_find_change(rv_search *search, rv_error *error) {
    rv_vector_copy(search->equations.map, search->equations.residual, search->change);
    const bool solved = rv_linear_solve(search->equations.solver, search->change, error);
    rv_lap(&search->equations.job->timer, RV_PHASE_SUBSTITUTING);
    search->iterations++;
    return solved;
}
