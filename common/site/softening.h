// The equivalent-linear iteration, for the slices of a column or the points of a mesh alike: each
// takes the stiffness and the damping that its curves give at the strain that it last reached.
#ifndef RAVINE_COMMON_SITE_SOFTENING_H
#define RAVINE_COMMON_SITE_SOFTENING_H

#include "common/base/anderson.h"
#include "common/case/soil/soil.h"
#include "common/materials/curves.h"

typedef struct {
    rv_point_curves curves;
    bool wet;           // its bulk modulus is the water's, and does not fall
    double peak_strain; // in the last solution
    rv_secant secant;   // with which that was, or the next is to be, solved
} rv_soft_point;

// What an iteration has come to.
typedef struct {
    int iterations;
    bool converged;
    double change; // that G or the damping would still make, as the iteration judges it

    double greatest; // the same at any point
} rv_convergence;

// Over this peak strain the method damps high frequencies too much (Kaklamanos and others, 2013).
#define RV_TRUSTED_STRAIN 0.004

typedef struct {
    rv_convergence outcome;
    double strain, greatest_strain; // the peak at nearly all the points, and at all
    const char *place;              // of the greatest
} rv_softening_report;

typedef struct {
    const rv_soil_case *settings;
    int64_t count;
    rv_soft_point *points;
    const double *volumes;
    double *strains, *image; // logarithms of the effective strain: as assumed, and as found
    rv_anderson mixer;
    double misfit, changes[2]; // of the last iterations
    rv_convergence outcome;
} rv_soil_iteration;

// Sets the secants from a first guess of the peak strains. With no `volumes` every point must
// settle. With them the root mean square over the volume must, since in a mesh the strain has no
// bound at a sharp corner.
rv_soil_iteration rv_soil_iteration_begin(rv_pool *pool, const rv_soil_case *settings,
                                          int64_t count, rv_soft_point *points,
                                          const double *volumes);

// Takes new peak strains. Returns whether to solve again, and if so has changed the secants.
bool rv_soil_iteration_update(rv_soil_iteration *softening);

// The strains to come are found in another way, so those before are no guide to them.
void rv_soil_iteration_forget(rv_soil_iteration *softening);

// From a uniform material at small strain to what it is at the point.
void rv_soften(const rv_soft_point *point, rv_material *material);

#endif
