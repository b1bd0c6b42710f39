// The sparse direct libraries, as the linear solver sees them.
#ifndef RAVINE_SOLVER_ALGEBRA_FACTORS_H
#define RAVINE_SOLVER_ALGEBRA_FACTORS_H

#include "solver/algebra/graph.h"
#include "solver/parallel/unknowns.h"

// Global numbers for the equations, and an order of elimination that keeps the factors small.
// Each rank's own nodes are numbered together, in rank order and with no gaps.
typedef struct {
    int32_t *number; // by local node; -1 for one that is left out
    int *counts;     // by rank
    int *offsets;    // [ranks + 1]
} rv_numbering;

// Collective.
rv_numbering rv_number_nodes(rv_pool *pool, const rv_unknowns *map, rv_indices nodes);

// Collective. On the first rank, the place of each numbered node in METIS' nested dissection.
int32_t *rv_order_nodes(rv_pool *pool, const rv_team *team, const rv_graph *graph,
                        const rv_numbering *numbering, const char *where, rv_error *error);

// Whole vectors of the unknowns.
typedef struct {
    int count;
    double **items;
} rv_shapes;

// Takes the entries of a matrix, numbered from 0.
typedef struct {
    const double *at; // the matrix' values, or what they depend on; NULL if they are not wanted
    double shift;     // the diagonal is scaled by 1 + shift
    void (*put)(void *context, int64_t k, int32_t row, int32_t column, double value,
                double imaginary); // or NULL
    void *context;
} rv_entry_list;

// What the linear solver needs of a sparse direct library. All calls are collective.
typedef struct {
    const rv_unknowns *unknowns;
    const rv_graph *graph;
    const bool *held; // these always solve to zero
    bool symmetric;
    const char *where;    // starts messages
    rv_shapes modes;      // in which held unknowns can move after all, as a rigid body's do
    const bool *left_out; // by node, or NULL: no entry has these, and a solution leaves them alone
    // For a matrix that is not stored on the graph: as rv_list_entries, but entries may repeat.
    int64_t (*list_entries)(const void *source, const rv_entry_list *list);
    const void *source;
} rv_sparse_system;

// Stands first in a method's own structure, which is released with its pool.
typedef struct {
    const char *library;
    double bytes, operations; // of a factorisation, over all ranks
} rv_factors;

typedef enum { RV_FACTORISED, RV_SINGULAR, RV_NOT_FACTORISED } rv_factorisation;

// The last two are as rv_linear_factorise and rv_linear_solve.
typedef struct {
    rv_factors *(*analyse)(rv_pool *pool, const rv_sparse_system *system, rv_error *error);
    rv_factorisation (*factorise)(rv_factors *factors, const double *blocks, double shift,
                                  rv_error *error);
    bool (*solve)(rv_factors *factors, double *vector, rv_error *error);
} rv_factor_method;

extern const rv_factor_method rv_mumps_single, rv_mumps_double, rv_cholmod;
// Their vectors are complex.
extern const rv_factor_method rv_mumps_complex_single, rv_mumps_complex_double;

// For a library: fails with the memory that these factors need.
bool rv_lack_of_memory(const rv_factors *factors, int unknowns, rv_error *error);

// Goes through this rank's entries as a library gets them, row by row, and returns their count:
// the lower triangle if the matrix is symmetric, and of a held unknown only a 1 on the diagonal.
int64_t rv_list_entries(const rv_sparse_system *system, const rv_entry_list *list);

#endif
