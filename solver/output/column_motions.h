// The 1D motions of the points that stand on soil which yields. Their columns are dealt out among
// the ranks, and move on with the run's samples.
#ifndef RAVINE_SOLVER_OUTPUT_COLUMN_MOTIONS_H
#define RAVINE_SOLVER_OUTPUT_COLUMN_MOTIONS_H

#include "common/site/column_set.h"
#include "solver/analyses/analysis.h"

typedef struct rv_column_motions rv_column_motions;

// Collective. NULL if no point has such a column.
rv_column_motions *rv_column_motions_create(rv_job *job, const rv_clock *clock);
const rv_column_set *rv_column_motions_set(const rv_column_motions *motions);
// Puts this rank's share in rows[point][component], which are 0. Either may be NULL. Samples
// come in order.
void rv_column_motions_sample(rv_column_motions *motions, double time, double *displacements,
                              double *accelerations);

#endif
