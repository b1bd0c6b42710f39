// The search for a displacement that balances one load: the moves that it can make, and the two
// methods that are made of them. All calls are collective.
#ifndef RAVINE_SOLVER_ANALYSES_IMPLICIT_SEARCH_H
#define RAVINE_SOLVER_ANALYSES_IMPLICIT_SEARCH_H

#include "common/base/anderson.h"
#include "solver/analyses/implicit/equations.h"

typedef enum { RV_NO_FACTORS, RV_ELASTIC_FACTORS, RV_TANGENT_FACTORS } rv_factor_kind;

typedef struct {
    rv_equations equations;
    const rv_space *space;
    const rv_equilibrium_case *method;
    double *matrix; // as last factorised
    rv_factor_kind factors;
    double *start, left; // the load to balance is that of the step, less `left` times `start`
    double *moved;       // by the free unknowns, in this search or else the last one
    double *change;      // the next move
    bool large;          // so that factors are worth sparing
    rv_anderson mixer;
    int32_t failed_cell; // where a material found no stress, or -1

    // As last measured:
    double *summed;    // the whole residual
    double unbalanced; // its norm over the free unknowns
    double forces;     // the largest loads or reactions, against which that is judged

    double iterations, factorisations; // so far
} rv_search;

rv_search rv_search_create(const rv_equations *equations);

// The work of a share of forces on a motion of the free unknowns.
double rv_search_work(const rv_search *search, const double *motion, const double *share);
// The norms of a share of forces over the free and the held unknowns. It fills `summed`.
void rv_search_norms(const rv_search *search, const double *share, double norms[2]);
// Measures the residual, and returns whether it is within the tolerance.
bool rv_search_is_balanced(rv_search *search);

// With the nonlinear blocks' forces as last tried.
void rv_search_find_residual(const rv_search *search);
// Tries the displacement as it stands. False where no stress answers the strain.
bool rv_search_try(rv_search *search);
// Moves by `scale` times `change`, and tries that.
bool rv_search_move(rv_search *search, double scale);
// Moves along `change` to about where the residual no longer works on it, but at most `longest`
// times as far. Returns how many times, or 0 where no stress answers the strain.
double rv_search_line(rv_search *search, double longest);

void rv_search_assemble(rv_search *search, rv_factor_kind kind);
// Of `matrix`. False, with no error, if that is singular.
bool rv_search_factorise_assembled(rv_search *search, rv_factor_kind kind, rv_error *error);
bool rv_search_factorise(rv_search *search, rv_factor_kind kind, rv_error *error);
// Sets `change` to what the factors make of the residual.
bool rv_search_find_change(rv_search *search, rv_error *error);

// Both methods start from factors and a residual, with `moved` at zero.

// Newton's or Picard's iteration. It commits nothing, so a failure can be taken back.
bool rv_iterate(rv_search *search, rv_error *error);

typedef enum {
    RV_AT_REST,
    RV_COLLAPSES, // it moves without bound under the constant load
    RV_UNSETTLED  // neither could be shown
} rv_relaxed;

// Dynamic relaxation, from elastic factors. It commits the blocks on its way, but not at the end.
rv_relaxed rv_relax(rv_search *search, double step, rv_error *error);

#endif
