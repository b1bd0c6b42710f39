// The frequencies that a case's loads hold.
#include "common/base/vector.h"
#include "common/case/stages.h"
#include "common/case/study/study.h"
#include "common/waves/drm/two_step.h"

static void include(rv_signal_band *band, rv_signal_band own) {
    band->start = fmin(band->start, own.start);
    band->typical = fmax(band->typical, own.typical);
    band->resolved = fmax(band->resolved, own.resolved);
    band->highest = fmax(band->highest, own.highest);
}

// A load with no signal starts with a jump or follows an expression, and may hold any frequency.
static void widen_band(rv_signal_band *band, const rv_signal *signal) {
    include(band, signal ? rv_signal_measure(signal) : (rv_signal_band){.highest = INFINITY});
}

static void widen_by_value(rv_signal_band *band, const rv_value *value, const rv_signal *signal) {
    if (value->expression || value->constant != 0)
        widen_band(band, signal);
    if (value->uses_time)
        widen_band(band, NULL);
}

static void widen_by_stage(rv_signal_band *band, const rv_stage *stage) {
    if (stage->wave_file) {
        const rv_drm_survey *file = &stage->wave_file->survey;
        include(band, (rv_signal_band){0, file->typical, file->resolved, file->highest});
    }
    for (int i = 0; i < stage->wave_count; i++)
        widen_band(band, &stage->waves[i].signal);
    for (int i = 0; i < stage->source_count; i++)
        widen_band(band, stage->sources[i].signal);
    const rv_conditions *lists[] = {&stage->dirichlet, &stage->tractions, &stage->body_forces};
    for (int l = 0; l < RV_LENGTH(lists); l++) {
        for (int i = 0; i < lists[l]->count; i++) {
            const rv_condition *condition = &lists[l]->items[i];
            for (int axis = 0; axis < 3; axis++)
                widen_by_value(band, &condition->values[axis], condition->signal);
            widen_by_value(band, &condition->pressure, condition->signal);
        }
    }
    for (int i = 0; stage->initial && i < 6; i++)
        widen_by_value(band, &stage->initial[i / 3][i % 3], NULL);
    if (stage->gravity.count || stage->out_of_balance)
        widen_band(band, NULL);
}

static rv_signal_band closed(rv_signal_band band) {
    band.highest = isinf(band.highest) ? 0 : band.highest;
    return band;
}

rv_signal_band rv_stage_band(const rv_stage *stage) {
    rv_signal_band band = {0};
    widen_by_stage(&band, stage);
    return closed(band);
}

rv_signal_band rv_case_band(const rv_case *setup) {
    rv_signal_band band = {0};
    const bool moves = rv_case_moves(setup);
    for (int s = 0; s <= setup->stage_count; s++) {
        const rv_stage stage = rv_case_stage(setup, s);
        if (moves ? rv_stage_is_dynamic(&stage) : s == setup->stage_count)
            widen_by_stage(&band, &stage);
    }
    for (int r = 0; setup->study && r < setup->study->record_count; r++)
        widen_band(&band, &setup->study->records[r].signal);
    return closed(band);
}

// Second-order schemes shift a wave's phase by (omega dt)^2 / 24 or twice that: with this bound,
// by under 0.1 % of its amplitude over four wavelengths.
double rv_accurate_step(const rv_signal_band *band) {
    return band->typical > 0 ? 0.03 / (2 * RV_PI * band->typical) : HUGE_VAL;
}
