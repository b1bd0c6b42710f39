// What the files of the dynamic stiffness share.
#ifndef RAVINE_SOLVER_ANALYSES_HARMONIC_OPERATOR_PARTS_H
#define RAVINE_SOLVER_ANALYSES_HARMONIC_OPERATOR_PARTS_H

#include "common/unroll.h"
#include "solver/analyses/harmonic/operator.h"

// A complex number as a vector of its two parts, and two such numbers.
typedef double rv_pair __attribute__((vector_size(16), aligned(8), may_alias));
typedef double rv_quad __attribute__((vector_size(32), aligned(8), may_alias));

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
    rv_slope_taps taps[RV_SHAPE_COUNT];
    int64_t *first_point; // by cell, and then their count; a cell that is absent has none
    double *maps;         // [point]: d xi / d x as [axis][axis], then the weight
    rv_point_soil *soils;
    int64_t *first_stretch;       // by cell; -1 outside the PML
    double (*absorption)[3];      // the PML's d at its points
    double (*node_absorption)[3]; // NULL with no PML
    double (*masses)[2];          // by node: with the damping that is in proportion
    int loose_count;
    rv_loose_matrix *loose;

    // In the present band:
    rv_band_range range;
    int powers;                           // that the moduli have: 1 unless some vary with frequency
    double complex (*moduli)[2];          // [point][power]: lambda and mu, times the weight
    double complex (*shrinkage)[3];       // 1 / s at the PML's points
    double complex (*inertia)[RV_POWERS]; // by node
};

// What multiplies a matrix of this kind: (i omega)^kind, by power of x.
void rv_rate_powers(rv_band_range range, rv_matrix_kind kind, double complex powers[RV_POWERS]);

static inline double complex rv_at_power(const double complex powers[RV_POWERS], double complex x) {
    return powers[0] + rv_times(x, powers[1] + rv_times(x, powers[2]));
}

// Lambda and mu at a point, for any x.
static inline void rv_moduli_at(const rv_harmonic_operator *self, int64_t point, double complex x,
                                double complex moduli[2]) {
    double complex(*own)[2] = self->moduli + point * self->powers;
    for (int k = 0; k < 2; k++)
        moduli[k] = self->powers == 1
                        ? own[0][k]
                        : rv_at_power((double complex[]){own[0][k], own[1][k], own[2][k]}, x);
}

// Sets the lower triangle of matrix[unknown][unknown], without the mass.
void rv_harmonic_element_matrix(const rv_harmonic_operator *self, int32_t cell, double complex x,
                                double complex *matrix);

#endif
