#include "common/planning/cores.h"

#include "common/base/vector.h"
#include "common/case/soil/soil.h"
#include "common/case/study/study.h"
#include "common/model/cell_measures.h"
#include "common/planning/step_levels.h"

#include <assert.h>

// Starting MPI takes about 0.3 s, which two ranks must win back with room to spare.
static const double LEAST_SECONDS = 2.5;
// With less to do in a step, a rank mostly waits for its neighbours.
static const double LEAST_STEP_SECONDS = 5e-5;
// For one component at one node of a plain cell, in an explicit step in single precision.
static const double VALUE_SECONDS = 2e-9;
// By dimension. A smaller part of a matrix is factorised and solved faster than it is shared.
static const double LEAST_UNKNOWNS[4] = {[2] = 100e3, [3] = 25e3};

// In the frequency domain, ranks take their own bands, or their own columns of a study.
enum { LEAST_HARMONIC_UNKNOWNS = 4000, USEFUL_BANDS = 8, LEAST_COLUMNS = 40 };

static double explicit_ranks(const rv_model *model, const rv_stage *stage) {
    const rv_case *setup = model->setup;
    double seconds[RV_FINE_LEVELS + 1] = {0}; // of a pass over each level's cells
    double steps[RV_FINE_LEVELS + 1];
    rv_signal_band band = rv_stage_band(stage);
    for (int level = 0; level <= RV_FINE_LEVELS; level++)
        steps[level] = stage->time.step > 0 ? stage->time.step : rv_accurate_step(&band);
    for (int64_t c = 0; c < model->cell_count; c++) {
        const rv_cell *cell = &model->cells[c];
        int level =
            setup->local_stepping == RV_LOCAL_STEPS_OFF ? 0 : RV_MIN(cell->level, RV_FINE_LEVELS);
        seconds[level] += VALUE_SECONDS * (setup->precision == RV_SINGLE ? 1 : 2) *
                          model->components * model->bases[cell->shape]->node_count *
                          rv_cell_cost(model, cell);
        steps[level] = fmin(steps[level], rv_cell_step_estimate(model, c));
    }
    double total = 0;
    for (int level = 0; level <= RV_FINE_LEVELS; level++)
        total += seconds[level] * stage->time.duration / steps[level];
    return total < LEAST_SECONDS ? 1 : seconds[0] / LEAST_STEP_SECONDS;
}

int rv_worthwhile_ranks(const rv_model *model, int cores) {
    assert(cores >= 1);
    double ranks = 1;
    const rv_case *setup = model->setup;
    const bool meshless = rv_case_is_column(setup) && setup->method != RV_TIME_DOMAIN;
    if (rv_case_is_study(setup)) {
        const double runs = (double)rv_study_runs(setup->study) * setup->study->variant_count;
        if (meshless || runs >= cores)
            return (int)fmax(1, fmin(cores, meshless ? runs / LEAST_COLUMNS : runs));
    }
    if (setup->method != RV_TIME_DOMAIN && !meshless &&
        model->node_total * model->components > LEAST_HARMONIC_UNKNOWNS)
        ranks = USEFUL_BANDS;
    for (int s = 0; s <= model->setup->stage_count; s++) {
        const rv_stage stage = rv_case_stage(model->setup, s);
        ranks = fmax(ranks, rv_stage_is_explicit(&stage)
                                ? explicit_ranks(model, &stage)
                                : (double)model->node_total * model->components /
                                      LEAST_UNKNOWNS[model->dimension]);
    }
    return (int)fmax(1, fmin(ranks, fmin(cores, (double)model->cell_count)));
}
