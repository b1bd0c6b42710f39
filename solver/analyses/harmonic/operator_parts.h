// What the files of the dynamic stiffness share.
#ifndef RAVINE_SOLVER_ANALYSES_HARMONIC_OPERATOR_PARTS_H
#define RAVINE_SOLVER_ANALYSES_HARMONIC_OPERATOR_PARTS_H

#include "common/unroll.h"
#include "solver/analyses/harmonic/operator.h"

// A complex number as a vector of its two parts.
typedef double rv_pair __attribute__((vector_size(16), aligned(8), may_alias));

// One number for each cell of a batch.
enum { RV_BATCH_CELLS = 8 };
typedef struct {
    double lanes[RV_BATCH_CELLS];
} rv_real_lanes;
typedef struct {
    double real[RV_BATCH_CELLS], imaginary[RV_BATCH_CELLS];
} rv_complex_lanes;

static inline double complex rv_lane(const rv_complex_lanes *numbers, int lane) {
    return CMPLX(numbers->real[lane], numbers->imaginary[lane]);
}

// Cells of one shape, all in the PML or all outside it.
typedef struct {
    int count;
    int32_t cells[RV_BATCH_CELLS];
    int point_count;
    int64_t first_point;
    int64_t first_stretch; // -1 outside the PML
} rv_cell_batch;

typedef struct {
    int32_t batch;
    int lane;
} rv_cell_seat;

RV_INLINE rv_pair rv_pair_times(double complex a, rv_pair b) {
    return creal(a) * b + cimag(a) * (rv_pair){-b[1], b[0]};
}

// A shape function that has a slope along one reference axis at a point.
typedef struct {
    int node;
    double slope;
} rv_slope_tap;

typedef struct {
    int *first; // [point][axis], into `taps`, and then their count
    rv_slope_tap *taps;
} rv_slope_taps;

// What a block with no cells has given, as [node][width][node][width].
typedef struct {
    rv_matrix_kind kind;
    rv_indices nodes;
    double *matrix;
    bool structural;
    const rv_material *material;     // of a member whose stiffness it is; or NULL
    double complex rates[RV_POWERS]; // that multiply it in the present band
} rv_loose_matrix;

typedef struct {
    double bulk, shear; // over those of the cell's material
    double hysteretic;
} rv_point_soil;

struct rv_harmonic_operator {
    rv_assembly collector; // of the loose matrices
    rv_pool *pool, *loose_pool;
    const rv_blocks *blocks;
    const rv_space *space;
    const bool *held;
    bool wide; // the registers hold a whole batch
    rv_slope_taps taps[RV_SHAPE_COUNT];
    int32_t batch_count;
    rv_cell_batch *batches; // of the cells that are present
    rv_cell_seat *seats;    // by cell
    rv_real_lanes *maps;    // [point]: d xi / d x as [axis][axis], then the weight
    rv_point_soil (*soils)[RV_BATCH_CELLS];
    double (*absorption)[RV_BATCH_CELLS][3]; // the PML's d at its points
    double (*node_absorption)[3];            // NULL with no PML
    double (*masses)[2];                     // by node: with the damping that is in proportion
    int loose_count;
    rv_loose_matrix *loose;
    void *room; // for the motion and the forces of a batch

    // In the present band:
    rv_band_range range;
    int powers;                           // that the moduli have: 1 unless some vary with frequency
    rv_complex_lanes (*moduli)[2];        // [point][power]: lambda and mu, times the weight
    rv_complex_lanes *shrinkage;          // [point][axis]: 1 / s in the PML
    double complex (*inertia)[RV_POWERS]; // by node
};

// What multiplies a matrix of this kind: (i omega)^kind, by power of x.
void rv_rate_powers(rv_band_range range, rv_matrix_kind kind, double complex powers[RV_POWERS]);

static inline double complex rv_at_power(const double complex powers[RV_POWERS], double complex x) {
    return powers[0] + rv_times(x, powers[1] + rv_times(x, powers[2]));
}

// One pass over the cells: for all the powers of x, or with `count` 1 for their sum at one x.
typedef struct {
    const rv_harmonic_operator *self;
    const bool *cells;
    const rv_pair *u;
    double x;
    int count;
    rv_pair *forces[RV_POWERS];
} rv_harmonic_pass;

// Add the cells' forces, four at a time, or eight.
void rv_add_cell_forces_narrow(const rv_harmonic_pass *job);
void rv_add_cell_forces_wide(const rv_harmonic_pass *job);

// Sets the lower triangle of matrix[unknown][unknown], without the mass.
void rv_harmonic_element_matrix(const rv_harmonic_operator *self, int32_t cell, double complex x,
                                double complex *matrix);

#endif
