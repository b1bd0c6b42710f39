// Eliminates the first unknowns of a dense, complex, symmetric matrix, in single precision and with
// no pivoting. With A = [I B^T; B O], the outer unknowns are left with O - B I^-1 B^T.
#ifndef RAVINE_SOLVER_ALGEBRA_FRONT_H
#define RAVINE_SOLVER_ALGEBRA_FRONT_H

#include <complex.h>
#include <stdint.h>

// A vector must have room for so many numbers beyond its end, and they must be finite.
enum { RV_FRONT_SPARE = 4 };

typedef struct {
    int size, inner;
    float complex *factors; // zeroed before the first elimination
} rv_front;

int64_t rv_front_factor_count(const rv_front *front);
double rv_front_operations(const rv_front *front);

// Reads and writes matrix[row][column] from the diagonal rightwards. The rest is of no meaning.
void rv_front_eliminate(const rv_front *front, float complex *matrix);

// Hands the inner forces on to the outer unknowns, and leaves what the next function needs.
void rv_front_forward(const rv_front *front, float complex *vector);
// Once the outer unknowns have their motion, finds that of the inner ones.
void rv_front_backward(const rv_front *front, float complex *vector);

#endif
