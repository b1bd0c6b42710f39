#include "common/planning/step_levels.h"

#include "common/base/vector.h"
#include "common/case/parts.h"
#include "common/model/cell_measures.h"
#include "common/signals/records/trace.h"

enum { BINS_AN_OCTAVE = 4, BIN_COUNT = 20 * BINS_AN_OCTAVE, MOST_SUBSTEPS = 48 };

// In units of one plain cell's step, as measured.
static const double substep_cost = 1.1, transfer_cost = 2, spare_cells = 16;
static const double solved_cost = 100, solving_cells = 1;
static const double least_gain = 1.25;
// Of the stable limit of the mass. Under the second, sub-steps gain no more.
static const double usual_share = 0.93, least_share = 0.6;

rv_substep_polynomial rv_substep_polynomial_of(int count, double share) {
    const double height = 1.5; // T(beyond), which keeps the filter above a fifth of its bound
    share = fmin(fmax(share, least_share), 1);
    const double at_rest = cos(acos(height - share * (1 + height)) / count);
    const double beyond = cosh(acosh(height) / count);
    return (rv_substep_polynomial){at_rest, beyond, (beyond - at_rest) / (4 * share)};
}

double rv_substep_ratio(int count, double share) {
    const rv_substep_polynomial filter = rv_substep_polynomial_of(count, share);
    return sqrt((1 + filter.at_rest) / (4 * filter.slope));
}

int rv_substep_count(double ratio, double share) {
    int count = 2;
    while (rv_substep_ratio(count, share) < ratio)
        count++;
    return count;
}

// By bin of the cells' own steps.
typedef struct {
    int dimension;
    double shortest, safety;
    double finer[BIN_COUNT]; // how many cells lie below the bin
    double cost;             // of all
    int coarse_from;         // the first bin with a cell that must not be fine
} census;

static int bin_of(const census *cells, double step) {
    return (int)fmin(BINS_AN_OCTAVE * log2(step / cells->shortest), BIN_COUNT - 1);
}

static double step_of(const census *cells, int bin) {
    return cells->safety * cells->shortest * exp2((double)bin / BINS_AN_OCTAVE);
}

// The cells below bin `outer` are fine, and those below `inner` finer still.
typedef struct {
    int outer, inner;
    bool solves_finest;
} division;

// Of one pass through a level, whose cells need a step `ratio` times shorter. Factors fill in as
// they grow, and more in 3D.
static double level_work(const census *cells, double count, double ratio, bool solved) {
    if (solved)
        return (count + solving_cells) * solved_cost * (cells->dimension - 1) *
               pow(1 + count / 100, cells->dimension / 6.0 - 0.1);
    if (ratio > rv_substep_ratio(MOST_SUBSTEPS, usual_share))
        return INFINITY;
    return (count + spare_cells) *
           ((rv_substep_count(ratio, usual_share) - 1) * substep_cost + transfer_cost);
}

static double work_of(const census *cells, double step, division plan) {
    const double ratio = step / step_of(cells, plan.inner);
    const double work = cells->cost + level_work(cells, cells->finer[plan.outer], ratio,
                                                 plan.solves_finest && !plan.inner);
    if (!plan.inner || isinf(work))
        return work;
    return work + rv_substep_count(ratio, usual_share) *
                      level_work(cells, cells->finer[plan.inner],
                                 step_of(cells, plan.inner) / step_of(cells, 0),
                                 plan.solves_finest);
}

double rv_band_of_interest(const rv_model *model, const rv_stage *stage) {
    const double highest = rv_stage_band(stage).highest;
    const double harmonics = rv_case_is_nonlinear(model->setup) ? 3 : 1;
    return highest > 0 ? fmin(model->carried_frequency, harmonics * highest)
                       : model->carried_frequency;
}

// Sub-steps lower a frequency w by up to (w dt)^2 / 8, three times what a plain step raises it by.
// A record's typical frequency says little of its highest, at which a site may ring.
double rv_longest_local_step(const rv_model *model, const rv_stage *stage, double longest) {
    const double angle = 0.07;
    if (stage->time.step > 0)
        return stage->time.step;
    rv_pool *pool = rv_pool_create();
    rv_signal_uses uses = rv_stage_signals(pool, stage);
    double frequency = 0;
    for (int i = 0; i < uses.count; i++)
        if (uses.items[i].signal->trace)
            frequency = fmax(frequency, uses.items[i].signal->trace->fringe_frequency);
    rv_pool_destroy(pool);
    if (frequency == 0 && rv_case_is_nonlinear(model->setup))
        frequency = rv_band_of_interest(model, stage);
    return frequency > 0 ? fmin(longest, angle / (2 * RV_PI * frequency)) : longest;
}

static division choose_division(const census *cells, const rv_model *model, const rv_stage *stage,
                                double longest, int least) {
    division chosen = {0};
    const rv_case *setup = model->setup;
    bool asked = least || setup->local_stepping == RV_LOCAL_STEPS_ON;
    bool fixed = stage->time.step > 0;
    double best = asked
                      ? HUGE_VAL
                      : cells->cost / fmin(fixed ? stage->time.step : longest, step_of(cells, 0)) /
                            least_gain;
    longest = rv_longest_local_step(model, stage, longest);
    // Motion that may hold any frequency needs the step of the mesh at large, for accuracy.
    bool broad = !fixed && rv_stage_band(stage).highest <= 0;
    for (int outer = RV_MAX(least, 1);
         outer <= cells->coarse_from && (outer == least || step_of(cells, outer - 1) < longest);
         outer++) {
        if (broad && 2 * cells->finer[outer] > (double)model->cell_total)
            break;
        double step = fmin(step_of(cells, outer), longest);
        for (int k = 0; k < 2 * outer && (!fixed || step == longest); k++) {
            const division plan = {outer, k / 2, k % 2};
            const double rate = work_of(cells, step, plan) / step;
            chosen = rate < best ? plan : chosen;
            best = fmin(best, rate);
        }
    }
    return chosen;
}

// The mass that sub-steps add is small for a motion that keeps its volume. A PML distorts that
// motion so that it does not, and in nearly incompressible soil no drag then stops its growth.
bool rv_cell_may_be_fine(const rv_model *model, const rv_cell *cell) {
    const double greatest_ratio = 0.401; // Poisson's; growth begins near 0.43
    if (cell->role != RV_ROLE_PML || model->components == 1)
        return true;
    const rv_material soil = rv_cell_slowest_soil(model, cell - model->cells);
    const bool softens = soil.nonlinear && rv_case_has_wave(model->setup); // in shear alone
    return !softens && rv_poisson_ratio(&soil) <= greatest_ratio;
}

static bool allows_levels(const rv_case *setup, const rv_stage *stage) {
    return setup->local_stepping != RV_LOCAL_STEPS_OFF &&
           (setup->local_stepping == RV_LOCAL_STEPS_ON || stage->time.step == 0);
}

rv_step_levels rv_plan_step_levels(const rv_model *model, const rv_stage *stage, double longest,
                                   rv_level_rules rules, rv_combiner *combine, const void *context,
                                   uint8_t *levels) {
    if (!rv_stage_is_explicit(stage))
        return (rv_step_levels){0};
    rv_pool *scratch = rv_pool_create();
    double *steps = RV_NEW(scratch, double, model->cell_count);
    double rates[2] = {0}; // the greatest of all, and of the cells that must not be fine
    for (int64_t c = 0; c < model->cell_count; c++) {
        steps[c] = rv_cell_step_estimate(model, c);
        rates[0] = fmax(rates[0], 1 / steps[c]);
        rates[1] = fmax(rates[1], rv_cell_may_be_fine(model, &model->cells[c]) ? 0 : 1 / steps[c]);
    }
    if (combine)
        combine(context, true, rates, 2);
    census cells = {model->dimension, 1 / rates[0], .safety = rules.safety};
    cells.coarse_from = bin_of(&cells, 1 / rates[1]);
    for (int64_t c = 0; c < model->cell_count; c++) {
        for (int bin = bin_of(&cells, steps[c]) + 1; bin < BIN_COUNT; bin++)
            cells.finer[bin]++;
        cells.cost += rv_cell_cost(model, &model->cells[c]);
    }
    if (combine) {
        combine(context, false, cells.finer, BIN_COUNT);
        combine(context, false, &cells.cost, 1);
    }
    const division plan = allows_levels(model->setup, stage)
                              ? choose_division(&cells, model, stage, longest, rules.least_division)
                              : (division){0};
    for (int64_t c = 0; c < model->cell_count; c++)
        levels[c] = (uint8_t)((bin_of(&cells, steps[c]) < plan.outer) +
                              (bin_of(&cells, steps[c]) < plan.inner));
    rv_pool_destroy(scratch);
    const double step = fmin(step_of(&cells, plan.outer),
                             plan.outer ? rv_longest_local_step(model, stage, longest) : longest);
    return (rv_step_levels){(plan.outer > 0) + (plan.inner > 0),
                            plan.solves_finest,
                            step,
                            step_of(&cells, plan.outer) / rules.safety,
                            plan.outer,
                            plan.outer ? work_of(&cells, step, plan) : cells.cost};
}
