#include "common/case/parts.h"
#include "common/model/cell_measures.h"
#include "common/signals/records/trace.h"
#include "common/waves/drm/two_step.h"
#include "solver/analyses/explicit/parts.h"
#include "solver/blocks/yielding/swept.h"
#include "solver/run/checks.h"

#include <float.h>
#include <math.h>

// The choice between single and double precision.
// A component with a twentieth of the site's peak is then still within 1 %, since the true noise
// is at most half of the estimate.
static const double harmless_noise = 1e-3;
// Yielding makes noise of its own, of several per cent.
static const double harmless_with_yielding = 5e-3;

// The angular frequency that takes a signal's peak displacement to its peak acceleration.
static double pace_of(const rv_signal *signal) {
    const rv_trace *trace = signal->trace;
    double reach = 0;
    for (int i = 0; trace && trace->is_motion && i < trace->count; i++)
        reach = fmax(reach, fabs(trace->coefficients[i]));
    return trace && reach > 0 ? sqrt(trace->peak / reach)
                              : 2 * RV_PI * rv_signal_measure(signal).typical;
}

static double slowest_pace(const rv_stage *stage) {
    rv_pool *pool = rv_pool_create();
    rv_signal_uses uses = rv_stage_signals(pool, stage);
    double pace = stage->wave_file ? 2 * RV_PI * stage->wave_file->survey.typical : HUGE_VAL;
    for (int i = 0; i < uses.count; i++)
        pace = fmin(pace, pace_of(uses.items[i].signal));
    rv_pool_destroy(pool);
    return pace;
}

typedef struct {
    double whole, by_changes;
} noises;

// Each step rounds the displacement or, by changes, only the velocity. The fastest modes gather
// these errors as a random walk, and turn them into acceleration with their frequency: twice in the
// first case, and once in the second.
static noises estimate_noise(const rv_domain *domain) {
    const rv_model *model = domain->model;
    const rv_stage *stage = domain->stage;
    rv_signal_band band = rv_stage_band(stage);
    double pace = slowest_pace(stage);
    if (band.highest <= 0 || !(pace > 0))
        return (noises){0};
    double limit = INFINITY;
    for (int64_t c = 0; c < model->cell_count; c++)
        limit = fmin(limit, rv_cell_step_estimate(model, c));
    limit = rv_team_min(&domain->space->team, limit);
    double step = fmin(limit, stage->time.step > 0 ? stage->time.step : rv_accurate_step(&band));
    // By changes only the run's own step counts, since sub-steps leave no faster mode.
    uint8_t *levels = RV_NEW(domain->pool, uint8_t, model->cell_count);
    const double planned = rv_plan_levels(domain->space, stage, RV_USUAL_LEVEL_RULES, levels).step;
    rv_release(levels);
    // On random sites, solids had twice the noise of sections.
    const double error = (model->dimension - 1) * (double)FLT_EPSILON / 4;
    return (noises){error * sqrt(stage->time.duration / step) * pow(2 / (limit * pace), 2),
                    error * sqrt(stage->time.duration / planned) * 2 /
                        (fmax(limit, planned) * pace)};
}

rv_arithmetic rv_choose_arithmetic(const rv_domain *domain) {
    const rv_case *setup = domain->space->setup;
    const rv_yielding_blocks blocks = rv_find_yielding_blocks(domain);
    const bool swept = blocks.swept;
    const noises noise = estimate_noise(domain);
    rv_arithmetic single = {RV_SINGLE, swept || noise.whole > harmless_noise, noise.whole};
    single.noise = single.by_changes ? noise.by_changes : noise.whole;
    // By changes the displacement also drifts a little, which a linear run is spared unless it
    // asks.
    const bool harmless = !blocks.plain && single.by_changes == swept && single.noise > 0 &&
                          single.noise <= (swept ? harmless_with_yielding : harmless_noise);
    return setup->precision == RV_SINGLE &&
                   (setup->precision_given || (harmless && domain->model->cell_total))
               ? single
               : (rv_arithmetic){RV_DOUBLE, swept, 0};
}
