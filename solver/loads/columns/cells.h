// A soil column as a stack of spectral elements, each of whose points follows its material's own
// law. All of the model's components move, and vary with depth alone.
#ifndef RAVINE_SOLVER_LOADS_COLUMNS_CELLS_H
#define RAVINE_SOLVER_LOADS_COLUMNS_CELLS_H

#include "common/site/soil_column.h"
#include "solver/kernel/law.h"
#include "solver/loads/columns/banded.h"
#include "solver/loads/columns/line_tables.h"

// The depths at which a column's cells meet, from the ground to its base.
typedef struct {
    int count; // of the cells
    double *depths;
} rv_column_breaks;

typedef struct {
    rv_place place;
    double lambda, mu, rho;        // at small strain, as the case gives them
    double overburden;             // the vertical effective stress, for curves that depend on it
    double damping;                // its share of that which the material's Q gives
    const rv_constitutive *law;    // NULL in linear soil
    double *state, *trial;         // of that law
    double *memory, *trial_memory; // of Q
    double (*lagging)[6];          // by mechanism of its cell's `banded`: a copy of the strain
    // As the stage under way found them.
    double resting_strain[6], resting_stress[6];
    double stress[6];  // as last tried
    double dynamic[6]; // what the stage has added to it, with what Q adds
} rv_column_point;

typedef struct {
    double top, height;
    const rv_material *material;
    rv_column_point *points; // from the top
    // In the stage under way. Damping that goes with stiffness is whole, with this time, or else
    // held to a band by the mechanisms of `banded`.
    rv_law relaxation, banded;
    double viscous_time;
} rv_column_cell;

typedef struct {
    const rv_model *model;
    int degree, components, count, node_count;
    rv_column_cell *cells;
    int upright;   // the vertical axis
    double down;   // +1 if depth grows along that axis, or -1
    int places[3]; // by component: the entry of a tensor that goes with its slope
    rv_line_tables tables;
} rv_column_cells;

// With `lumped` the points are the nodes, and otherwise Gauss points, as in the model.
rv_column_cells rv_column_cells_create(rv_pool *pool, const rv_model *model,
                                       const rv_soil_column *soil, rv_column_breaks breaks,
                                       bool lumped);
// Gives the points the laws that they have before the ground is first shaken, or from then on.
void rv_column_set_laws(rv_pool *pool, const rv_column_cells *column, bool shaken);

// strains[point] of a cell, under motion[component][node].
void rv_column_strains(const rv_column_cells *column, int cell, double *const motion[3],
                       double (*strains)[6]);
// Finds the points' stresses under a displacement from rest. False if some law has none.
bool rv_column_try(const rv_column_cells *column, double *const displacement[3]);
// Keeps what was last tried.
void rv_column_commit(const rv_column_cells *column);
// Adds to forces[node] those with which a cell answers, along one component, its points' stresses
// and accelerations.
void rv_column_answer(const rv_column_cells *column, int cell, int component, double (*stresses)[6],
                      const double *accelerations, double *forces);

// Its elastic moduli under the stress last tried, over those that the case gives.
double rv_column_stiffening(const rv_column_point *point);

// The modulus with which a point resists a component's slope.
static inline double rv_column_modulus(const rv_column_cells *column, const rv_column_point *point,
                                       int component) {
    return column->places[component] < 3 ? point->lambda + 2 * point->mu : point->mu;
}

// Adds a cell's stiffness, with moduli[point], and a multiple of its mass.
void rv_column_assemble(const rv_column_cells *column, int cell, const double *moduli,
                        double masses, rv_banded *matrix);

#endif
