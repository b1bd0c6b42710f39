// A column in motion, from its rest, through one stage.
#ifndef RAVINE_SOLVER_LOADS_COLUMNS_SHAKING_H
#define RAVINE_SOLVER_LOADS_COLUMNS_SHAKING_H

#include "common/site/base_drive.h"
#include "solver/loads/columns/cells.h"

typedef struct {
    const rv_column_cells *cells;
    const rv_base_drive *drive; // NULL in a stage with no wave
    rv_time_case scheme;
    double step, viscous_band;
    int64_t index;            // it is at the time index * step
    double *motion[3][3];     // [order][component][node]; NaN once some law has had no stress
    double peak;              // of the ground's displacement so far
    double peak_acceleration; // anywhere so far, in implicit steps
    double *blended[3], *residual[3]; // by component; see analyses/implicit/implicit.c
    double *allowed;                  // by cell: the stiffening that the matrices allow for
    rv_banded inertia[3];             // by component
} rv_column_run;

// The longest explicit step in which shear waves gain no added inertia, but for those in cells that
// are much finer than the mesh needs.
double rv_column_longest_step(const rv_column_cells *cells);
// One that follows the frequencies that the mesh carries, whatever the cells.
double rv_column_accurate_step(const rv_column_cells *cells);

// It stays at rest until it is begun.
rv_column_run *rv_column_run_create(rv_pool *pool, const rv_column_cells *cells,
                                    const rv_base_drive *drive, const rv_time_case *scheme);
// Its steps divide `interval`, and are no longer than `longest`. See rv_banded_law_of for the band.
void rv_column_run_begin(rv_column_run *run, double interval, double longest, double viscous_band);
// To a multiple of that interval. It only goes forward.
void rv_column_run_advance(rv_column_run *run, double time);

// Holds it where it is, with no velocity and no stress of damping, as the next stage finds the
// model.
void rv_column_run_stop(rv_column_run *run);

// tractions[cell][node][component][axis]: what the motion has added to the stress, with its
// damping.
void rv_column_run_tractions(const rv_column_run *run, double (*tractions)[3][3]);

#endif
