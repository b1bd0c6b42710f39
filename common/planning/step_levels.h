// Local time stepping's plan: which cells take shorter steps of their own.
// Level 0 is stable at the run's step, and each further level at a shorter one.
#ifndef RAVINE_COMMON_PLANNING_STEP_LEVELS_H
#define RAVINE_COMMON_PLANNING_STEP_LEVELS_H

#include "common/case/stages.h"
#include "common/model.h"

enum { RV_FINE_LEVELS = 2 };

// Combines arrays over the parts of a model, in place. NULL for a whole model.
typedef void rv_combiner(const void *context, bool greatest, double *values, int count);

typedef struct {
    int count;             // of fine levels: 0 when they do not pay or the case does not allow them
    bool solves_finest;    // that level is solved implicitly, and takes no sub-steps
    double step;           // the run's, roughly
    double least_estimate; // of the coarse cells
} rv_step_levels;

// Sets levels[cell], which start as 0, for the least work, given that the step need not pass
// `longest`. The coarse cells' step is taken to be `safety` times the least of their estimates.
#define RV_USUAL_SAFETY 0.9
rv_step_levels rv_plan_step_levels(const rv_model *model, const rv_stage *stage, double longest,
                                   double safety, rv_combiner *combine, const void *context,
                                   uint8_t *levels);

// Otherwise its own step limits the run's.
bool rv_cell_may_be_fine(const rv_model *model, const rv_cell *cell);

// The highest frequency that must be right. Yielding adds harmonics to those of the signals.
double rv_band_of_interest(const rv_model *model, const rv_stage *stage);

// The run's step is at most this once there are fine levels.
double rv_longest_local_step(const rv_model *model, const rv_stage *stage, double longest);

// A level's cells are evaluated one time less than this for a step that is `ratio` times too long.
int rv_substep_count(double ratio);
// The ratio that this many can bear.
double rv_substep_ratio(int count);

// The cosine and the hyperbolic cosine between which the polynomial of that many sub-steps works.
void rv_substep_anchors(int count, double *at_rest, double *beyond);

#endif
