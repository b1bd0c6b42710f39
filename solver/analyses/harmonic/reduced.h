// Solves one band of frequencies with one factorisation, on a reduced model.
//
// The motion is sought as a mix of a few vectors, by Galerkin's method at every frequency of the
// band. Each new vector is the factors' answer to the residual at the frequency that has settled
// least (Davidson's method), until the band's motion changes by less than the tolerance.
#ifndef RAVINE_SOLVER_ANALYSES_HARMONIC_REDUCED_H
#define RAVINE_SOLVER_ANALYSES_HARMONIC_REDUCED_H

#include "solver/analyses/harmonic/operator.h"
#include "solver/parallel/timer.h"

// What drives a band. Each input is solved for by itself.
typedef struct {
    int term_count;
    const double *omegas; // rising
    int input_count;
    rv_indices loaded; // unknowns
    int force_count;
    double complex **forces; // [pattern][loaded], this rank's shares
    rv_shapes given;         // motions of held unknowns that are prescribed
    rv_shapes free;          // and those that the equations decide
    // [input][term][pattern]: of the forces, and then of the given motions
    double complex *weights;
    rv_indices supported; // the unknowns whose reactions are wanted
    double tolerance;
} rv_band_problem;

static inline double complex *rv_band_weights(const rv_band_problem *problem, int input, int term) {
    return problem->weights + ((int64_t)input * problem->term_count + term) *
                                  (problem->force_count + problem->given.count);
}

typedef struct {
    int size, tried;          // vectors: those that are kept, and those that it took to find them
    float complex *basis;     // [vector][unknown]
    float complex *mixes;     // [input][term][vector]
    float complex *reactions; // [input][term][supported], this rank's shares
    double complex *works;    // [input][term][given motion]: the force that does work on it
    double error;             // the last change, as a share of the motion
} rv_band_solution;

// Lasts from band to band.
typedef struct rv_band_solver rv_band_solver;

// All are collective. This one orders the unknowns.
rv_band_solver *rv_band_solver_create(rv_pool *pool, rv_harmonic_operator *stiffness,
                                      rv_timer *timer, rv_error *error);
const rv_factors *rv_band_solver_cost(const rv_band_solver *solver);
// How many vectors an input should take in a band, for the least time in all.
int rv_band_solver_vectors(const rv_band_solver *solver);
// The seconds of such a band, from a trial.
double rv_band_solver_time(rv_band_solver *solver, rv_band_range range, rv_error *error);

static inline rv_band_range rv_range_of(const double *omegas, int count) {
    return (rv_band_range){(omegas[count - 1] + omegas[0]) / 2,
                           (omegas[count - 1] - omegas[0]) / 2};
}

// Where a term stands in its band, from -1 to 1.
static inline double rv_band_position(const rv_band_problem *problem, int term) {
    const rv_band_range range = rv_range_of(problem->omegas, problem->term_count);
    return range.reach > 0 ? (problem->omegas[term] - range.middle) / range.reach : 0;
}

// The operator must be tuned to the band. A band that needs too many vectors is left with an
// error over its tolerance; narrower ones need fewer.
bool rv_solve_band(rv_pool *pool, rv_band_solver *solver, const rv_band_problem *problem,
                   rv_band_solution *solution, rv_error *error);

#endif
