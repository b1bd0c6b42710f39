#include "solver/analyses/harmonic/reduced.h"

#include "common/unroll.h"
#include "solver/algebra/blas.h"
#include "solver/analyses/harmonic/condensed.h"
#include "solver/analyses/harmonic/low_rank.h"
#include "solver/analyses/harmonic/operator_parts.h"
#include "solver/analyses/harmonic/projection.h"
#include "solver/analyses/harmonic/trial_vectors.h"

#include <string.h>

enum { RECENT = 2 };

// The factors are those of a frequency this far off the real axis, as a share of the band's reach:
// they then serve its ends nearly as well as its middle, and need no pivoting.
static const double OFFSET = 0.3;

struct rv_band_solver {
    rv_harmonic_operator *stiffness;
    const rv_space *space;
    bool single;
    rv_pool *factor_pool;
    rv_harmonic_factors *factors;
    rv_timer *timer;
    double complex *vector, *products[RV_POWERS];
    float complex *rounded;
    rv_trial_vectors trials;
};

static void release_factors(void *solver) {
    rv_pool_destroy(((rv_band_solver *)solver)->factor_pool);
}

static bool use_precision(rv_band_solver *solver, bool single, rv_error *error) {
    release_factors(solver);
    solver->factor_pool = rv_pool_create();
    solver->single = single;
    solver->factors =
        rv_harmonic_factors_create(solver->factor_pool, solver->stiffness, single, error);
    return solver->factors;
}

rv_band_solver *rv_band_solver_create(rv_pool *pool, rv_harmonic_operator *stiffness,
                                      rv_timer *timer, rv_error *error) {
    rv_band_solver *solver = RV_NEW(pool, rv_band_solver, 1);
    *solver = (rv_band_solver){stiffness, stiffness->space, .timer = timer};
    const int64_t count = solver->space->unknowns.count;
    solver->vector = RV_NEW(pool, double complex, count);
    for (int k = 0; k < RV_POWERS; k++)
        solver->products[k] = RV_NEW(pool, double complex, count);
    solver->rounded = RV_NEW(pool, float complex, count);
    solver->trials = (rv_trial_vectors){pool, &solver->space->team, .length = (int32_t)count};
    rv_pool_defer(pool, release_factors, solver);
    // A structure is too ill-conditioned for single precision.
    return use_precision(solver,
                         !solver->space->setup->precision_given && !solver->space->structure, error)
               ? solver
               : NULL;
}

const rv_factors *rv_band_solver_cost(const rv_band_solver *solver) {
    return rv_harmonic_factors_cost(solver->factors);
}

// From timings in 2D, where 20 to 40 do equally well. Factors that cost more for their size are
// worth more.
int rv_band_solver_vectors(const rv_band_solver *solver) {
    const rv_factors *cost = rv_band_solver_cost(solver);
    return (int)fmin(fmax(7 * sqrt(cost->operations / cost->bytes), 28), 100);
}

static bool factorise(const rv_band_solver *solver, rv_error *error) {
    const rv_factorisation outcome = rv_harmonic_factorise(solver->factors, -I * OFFSET, error);
    rv_lap(solver->timer, RV_PHASE_FACTORISING);
    if (outcome == RV_SINGULAR)
        rv_refuse(error,
                  "%s: the model resonates without bound at %.4g Hz, or is not held; give it "
                  "damping or supports",
                  solver->stiffness->blocks->domain->where,
                  solver->stiffness->range.middle / (2 * RV_PI));
    return outcome == RV_FACTORISED;
}

double rv_band_solver_time(rv_band_solver *solver, rv_band_range range, rv_error *error) {
    const double began = MPI_Wtime();
    rv_harmonic_tune(solver->stiffness, range);
    if (!factorise(solver, error))
        return 0;
    const double factorised = MPI_Wtime();
    for (int32_t i = 0; i < solver->space->unknowns.count; i++)
        solver->vector[i] = 1;
    rv_harmonic_solve(solver->factors, solver->vector, error);
    rv_harmonic_apply_parts(solver->stiffness, NULL, solver->vector, solver->products);
    return factorised - began + 1.5 * rv_band_solver_vectors(solver) * (MPI_Wtime() - factorised);
}

// A band on its way to its solution.
typedef struct {
    rv_pool *pool;
    rv_band_solver *solver;
    const rv_band_problem *problem;
    const rv_team *team;
    int count; // of the unknowns
    rv_projection projection;
    double complex **supported; // [vector][power][supported]: of A times it
    double *changes;            // [input][term]
    double (*recent)[RECENT];   // the same after the last few vectors for that input
} search;

static float complex *vector_of(const search *self, int index) {
    return rv_trial_vector(&self->solver->trials, index);
}

// The factor that brings a vector within the range of single precision; 0 if it is nothing.
static double scale_of(const search *self, const double complex *vector) {
    double squares[4] = {0}; // that do not wait for each other
    for (int i = 0; i < self->count; i += 4)
        RV_FOR (k, 4)
            squares[k] += i + k < self->count ? rv_squared(vector[i + k]) : 0;
    const double square =
        rv_team_sum(self->team, squares[0] + squares[1] + squares[2] + squares[3]);
    return square > 0 ? 1 / sqrt(square) : 0;
}

// Takes the next vector, as it was rounded, into the reduced model.
static void adopt(search *self) {
    const rv_band_solver *solver = self->solver;
    const rv_band_problem *problem = self->problem;
    const int size = self->projection.size + 1;
    const float complex *own = vector_of(self, size - 1);
    rv_lap(solver->timer, RV_PHASE_REDUCING);
    for (int i = 0; i < self->count; i++)
        solver->vector[i] = own[i];
    rv_harmonic_apply_parts(solver->stiffness, NULL, solver->vector, solver->products);
    double complex *kept = RV_NEW(self->pool, double complex, RV_POWERS * problem->supported.count);
    *RV_APPEND(self->pool, self->supported, (int){size - 1}) = kept;
    for (int k = 0; k < RV_POWERS; k++)
        for (int32_t i = 0; i < problem->supported.count; i++)
            *kept++ = solver->products[k][problem->supported.items[i]];
    rv_lap(solver->timer, RV_PHASE_ELEMENTS);
    double complex(*matrix)[RV_POWERS] = rv_allocate(self->pool, (size_t)size, sizeof *matrix);
    rv_trial_project(&solver->trials, size, solver->products, matrix);
    double complex *loads = RV_NEW(self->pool, double complex, problem->force_count + 1);
    for (int p = 0; p < problem->force_count; p++)
        for (int32_t i = 0; i < problem->loaded.count; i++)
            loads[p] += rv_times(problem->forces[p][i], solver->vector[problem->loaded.items[i]]);
    rv_team_reduce(self->team, MPI_SUM, (double *)loads, 2 * problem->force_count);
    rv_projection_add(&self->projection, matrix, loads, self->changes);
    rv_lap(solver->timer, RV_PHASE_REDUCING);
}

static void adopt_shapes(search *self, rv_shapes shapes, bool scaled) {
    for (int s = 0; s < shapes.count; s++) {
        double square = 0;
        for (int i = 0; i < self->count; i++)
            square += shapes.items[s][i] * shapes.items[s][i];
        const double scale = scaled ? 1 / sqrt(rv_team_sum(self->team, square)) : 1;
        float complex *own = vector_of(self, self->projection.size);
        for (int i = 0; i < self->count; i++)
            own[i] = (float)(scale * shapes.items[s][i]);
        adopt(self);
    }
}

// Leaves the factors' answer to the residual in products[0].
static bool find_correction(const search *self, int input, int term, rv_error *error) {
    const rv_band_solver *solver = self->solver;
    const rv_band_problem *problem = self->problem;
    double complex *residual = solver->products[0];
    memset(solver->rounded, 0, (size_t)self->count * sizeof *solver->rounded);
    rv_trial_mix(&solver->trials, -1, 0, self->projection.size,
                 rv_projection_mix(&self->projection, input, term), solver->rounded);
    for (int i = 0; i < self->count; i++)
        solver->vector[i] = solver->rounded[i];
    rv_lap(solver->timer, RV_PHASE_REDUCING);
    rv_harmonic_apply(solver->stiffness, rv_band_position(problem, term), solver->vector, residual);
    const double complex *weights = rv_band_weights(problem, input, term);
    for (int p = 0; p < problem->force_count; p++)
        for (int32_t i = 0; weights[p] != 0 && i < problem->loaded.count; i++)
            residual[problem->loaded.items[i]] += rv_times(weights[p], problem->forces[p][i]);
    const double scale = scale_of(self, residual);
    for (int i = 0; i < self->count; i++)
        residual[i] *= scale;
    rv_lap(solver->timer, RV_PHASE_ELEMENTS);
    const bool solved = rv_harmonic_solve(solver->factors, residual, error);
    rv_lap(solver->timer, RV_PHASE_SUBSTITUTING);
    return solved;
}

// Makes the next vector of what is new in the correction. False if nothing is.
static bool orthogonalise(const search *self, const double complex *correction) {
    float complex *own = vector_of(self, self->projection.size);
    const double scale = scale_of(self, correction);
    for (int i = 0; i < self->count; i++)
        own[i] = (float complex)(scale * correction[i]);
    return rv_trial_orthogonalise(&self->solver->trials,
                                  self->problem->given.count + self->problem->free.count,
                                  self->projection.size);
}

// Adds a vector for one input at one term, and notes how that moves all the solutions.
static bool improve(search *self, int choice, rv_error *error) {
    const int terms = self->problem->term_count;
    const int total = self->problem->input_count * terms;
    if (!find_correction(self, choice / terms, choice % terms, error))
        return false;
    if (!orthogonalise(self, self->solver->products[0])) {
        memset(self->recent[choice], 0, sizeof *self->recent);
        return true;
    }
    adopt(self);
    for (int i = 0; i < total; i++) {
        for (int k = RECENT - 1; i / terms == choice / terms && k >= 0; k--)
            self->recent[i][k] = k ? self->recent[i][k - 1] : 0;
        self->recent[i][0] = rv_larger(self->recent[i][0], self->changes[i]);
    }
    return true;
}

// Chooses the term that has settled least, of the input that has. Returns that input's recent
// change over its motion, both by root mean square over the band.
static double find_worst(const search *self, int *choice) {
    const rv_band_problem *problem = self->problem;
    const int terms = problem->term_count;
    double worst = 0;
    for (int input = 0; input < problem->input_count; input++) {
        double square = 1e-300;
        double changes[RECENT] = {0};
        int most = input * terms + terms / 2; // ties go to the middle
        for (int at = input * terms; at < (input + 1) * terms; at++) {
            for (int j = problem->given.count; j < self->projection.size; j++)
                square += rv_squared(rv_projection_mix(&self->projection, input, at % terms)[j]);
            for (int k = 0; k < RECENT; k++)
                changes[k] += self->recent[at][k] * self->recent[at][k];
            if (fmax(self->recent[at][0], self->recent[at][1]) >
                fmax(self->recent[most][0], self->recent[most][1]))
                most = at;
        }
        const double change = sqrt(rv_larger(changes[0], changes[1]) / square);
        *choice = change > worst ? most : *choice;
        worst = rv_larger(worst, change);
    }
    return worst;
}

// A term that the last vectors did nothing for would look settled. The band's ends are the hardest,
// so each must have had a vector of late before the search ends.
static double converge(search *self, rv_error *error) {
    const rv_band_problem *problem = self->problem;
    const int terms = problem->term_count;
    const int total = problem->input_count * terms;
    const int limit =
        self->projection.size + 3 * rv_band_solver_vectors(self->solver) * problem->input_count;
    int *visits = RV_NEW(self->pool, int, total); // the size of the basis after the last
    for (int i = 0; i < total * RECENT; i++)
        self->recent[i / RECENT][i % RECENT] = INFINITY;
    for (int settled = -1;;) {
        int choice = -1;
        const double worst = find_worst(self, &choice);

        if (worst <= problem->tolerance) {
            settled = settled < 0 ? self->projection.size : settled;
            choice = -1;
            for (int i = 0; i < 2 * problem->input_count; i++) {
                const int end = i / 2 * terms + i % 2 * (terms - 1);
                choice = visits[end] + 3 * RECENT * problem->input_count < settled || !visits[end]
                             ? end
                             : choice;
            }
        }
        if (choice < 0 || isnan(worst) || self->projection.size >= limit ||
            !improve(self, choice, error))
            return worst;
        visits[choice] = self->projection.size + 1;
    }
}

static void find_reactions(const search *self, int input, int term, float complex *reactions) {
    const rv_band_problem *problem = self->problem;
    const int32_t count = problem->supported.count;
    const double complex *mix = rv_projection_mix(&self->projection, input, term);
    const double complex *weights = rv_band_weights(problem, input, term);
    const double x = rv_band_position(problem, term);
    double complex *forces = self->solver->vector;
    for (int32_t i = 0; i < count; i++)
        forces[problem->supported.items[i]] = 0;
    for (int p = 0; p < problem->force_count; p++)
        for (int32_t i = 0; weights[p] != 0 && i < problem->loaded.count; i++)
            forces[problem->loaded.items[i]] -= rv_times(weights[p], problem->forces[p][i]);
    for (int j = 0; j < self->projection.size; j++) {
        const double complex *own = self->supported[j];
        for (int32_t i = 0; i < count; i++)
            forces[problem->supported.items[i]] +=
                rv_times(mix[j], own[i] + x * (own[count + i] + x * own[2 * count + i]));
    }
    for (int32_t i = 0; i < count; i++)
        reactions[i] = (float complex)forces[problem->supported.items[i]];
}

// Most of the vectors were only the way to the solutions, which far fewer hold. The shapes stay.
static void compress(rv_pool *pool, const search *self, rv_band_solution *solution) {
    const rv_band_problem *problem = self->problem;
    const int shapes = problem->given.count + problem->free.count;
    const int found = self->projection.size - shapes;
    const int terms = problem->term_count;
    const int total = problem->input_count * terms;
    const rv_team alone = rv_team_of(MPI_COMM_SELF);
    // Beside a support that moves, what is dropped would be a kink, with a false force.
    const double tolerance = problem->given.count ? 1e-7 : problem->tolerance / 4;
    rv_low_rank fewer = {self->pool, &alone, found, .tolerance = tolerance};
    int *order = RV_NEW(self->pool, int, total); // coarse to fine, which takes the fewest
    for (int stride = 1 << 30; stride; stride /= 2) {
        for (int i = 0; i < total; i += stride) {
            if (order[i])
                continue;
            rv_low_rank_add(
                &fewer, RV_COPY(self->pool,
                                rv_projection_mix(&self->projection, i / terms, i % terms) + shapes,
                                found));
            order[i] = fewer.mix_count;
        }
    }
    const int size = solution->size = shapes + fewer.count;
    solution->basis = RV_NEW(pool, float complex, (int64_t)size * self->count);
    solution->mixes = RV_NEW(pool, float complex, (int64_t)total *size);
    memcpy(solution->basis, vector_of(self, 0),
           (size_t)shapes * (size_t)self->count * sizeof *solution->basis);
    float complex *patterns = RV_NEW(self->pool, float complex, fewer.count *found);
    for (int i = 0; i < fewer.count * found; i++)
        patterns[i] = (float complex)fewer.patterns[i / found][i % found];
    if (fewer.count)
        cgemm_("N", "N", &self->count, &fewer.count, &found, &(float complex){1},
               vector_of(self, shapes), &self->count, patterns, &found, &(float complex){0},
               solution->basis + (int64_t)shapes * self->count, &self->count);
    for (int i = 0; i < total; i++)
        for (int j = 0; j < size; j++)
            solution->mixes[(int64_t)i * size + j] = (float complex)(
                j < shapes ? rv_projection_mix(&self->projection, i / terms, i % terms)[j]
                           : rv_low_rank_weight(&fewer, order[i] - 1, j - shapes));
}

static void hand_over(rv_pool *pool, const search *self, rv_band_solution *solution) {
    const rv_band_problem *problem = self->problem;
    const int terms = problem->term_count;
    const int total = problem->input_count * terms;
    const int given = problem->given.count;
    compress(pool, self, solution);
    solution->reactions = RV_NEW(pool, float complex, (int64_t)total * problem->supported.count);
    solution->works = RV_NEW(pool, double complex, total *given);
    for (int i = 0; i < total; i++) {
        const double complex *mix = rv_projection_mix(&self->projection, i / terms, i % terms);
        for (int k = 0; k < self->projection.size * given; k++)
            solution->works[i * given + k % given] +=
                mix[k / given] * rv_projection_entry(&self->projection, k % given, k / given,
                                                     rv_band_position(problem, i % terms));
        if (problem->supported.count)
            find_reactions(self, i / terms, i % terms,
                           solution->reactions + (int64_t)i * problem->supported.count);
    }
}

static bool attempt(rv_pool *pool, rv_band_solver *solver, const rv_band_problem *problem,
                    rv_band_solution *solution, rv_error *error) {
    if (!factorise(solver, error))
        return false;
    rv_pool *scratch = rv_pool_create();
    const size_t total = (size_t)problem->input_count * (size_t)problem->term_count;
    search self = {scratch,
                   solver,
                   problem,
                   &solver->space->team,
                   solver->space->unknowns.count,
                   .projection = {scratch, problem, .size = 0},
                   .changes = RV_NEW(scratch, double, total)};
    self.recent = rv_allocate(scratch, total, sizeof *self.recent);
    adopt_shapes(&self, problem->given, false);
    adopt_shapes(&self, problem->free, true);
    solution->error = converge(&self, error);
    solution->tried = self.projection.size - problem->given.count - problem->free.count;
    if (rv_ok(error) && (solution->error <= problem->tolerance || problem->term_count == 1))
        hand_over(pool, &self, solution);
    rv_pool_destroy(scratch);
    rv_lap(solver->timer, RV_PHASE_REDUCING);
    return rv_ok(error);
}

// One frequency takes a vector or two, unless the matrix is too ill-conditioned for single
// precision.
bool rv_solve_band(rv_pool *pool, rv_band_solver *solver, const rv_band_problem *problem,
                   rv_band_solution *solution, rv_error *error) {
    if (!attempt(pool, solver, problem, solution, error))
        return false;
    if (solution->error <= problem->tolerance ||
        (problem->term_count > 8 && !isnan(solution->error)) || !solver->single)
        return true;
    return use_precision(solver, false, error) && attempt(pool, solver, problem, solution, error);
}
