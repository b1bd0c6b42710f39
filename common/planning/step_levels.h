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
    int division;          // between coarse and fine: the higher, the more cells are fine
    double work;           // of one of the run's steps, in those of a plain cell
} rv_step_levels;

// The coarse cells' step is taken to be `safety` times the least of their estimates. A least
// division above 0 asks for fine levels even where they do not pay.
typedef struct {
    double safety;
    int least_division;
} rv_level_rules;
#define RV_USUAL_LEVEL_RULES ((rv_level_rules){0.9, 0})

// Sets levels[cell] for the least work, given that the step need not pass `longest`.
rv_step_levels rv_plan_step_levels(const rv_model *model, const rv_stage *stage, double longest,
                                   rv_level_rules rules, rv_combiner *combine, const void *context,
                                   uint8_t *levels);

// Otherwise its own step limits the run's.
bool rv_cell_may_be_fine(const rv_model *model, const rv_cell *cell);

// The highest frequency that must be right. Yielding adds harmonics to those of the signals.
double rv_band_of_interest(const rv_model *model, const rv_stage *stage);

// The run's step is at most this once there are fine levels.
double rv_longest_local_step(const rv_model *model, const rv_stage *stage, double longest);

// A level's cells are evaluated one time less than this for a step that is `ratio` times too long.
// The cells outside it have an eigenvalue that is at most `share` of what that step can bear. The
// level may use the rest, and then needs fewer sub-steps.
int rv_substep_count(double ratio, double share);
// The ratio that this many can bear.
double rv_substep_ratio(int count, double share);

// With x the level's eigenvalue times the step squared, sub-steps multiply a mode by
//     Q(x) = 4 slope / (1 + T(beyond)) * (T(beyond) - T(w)) / (beyond - w),  w = at_rest - slope x,
// where T is the Chebyshev polynomial. Q(0) = 1, and the run is stable as
//     0 < Q <= 1 / (share + x / 4).
typedef struct {
    double at_rest, beyond, slope;
} rv_substep_polynomial;

rv_substep_polynomial rv_substep_polynomial_of(int count, double share);

#endif
