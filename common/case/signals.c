#include "common/case/parts.h"

#include "common/case/study/study.h"
#include "common/signals/records/trace.h"
#include "common/waves/drm/two_step.h"

#include <math.h>

// By this many periods before its peak a pulse has died away, so it starts from rest.
static const double PULSE_DELAY_PERIODS = 1.2;

// In the order of rv_signal_type, and then another spelling.
static const char TYPES[] = "ricker|gaussian|brune|smoothed-brune|expression|record|brune-smoothed";

static rv_signal_type read_type(rv_section *section, rv_signal_type implied) {
    if (rv_document_find(section->map, "file"))
        implied = RV_SIGNAL_RECORD;
    else if (rv_document_find(section->map, "expression") ||
             rv_document_find(section->map, "value"))
        implied = RV_SIGNAL_EXPRESSION;
    int type = rv_get_choice(section, "type", TYPES, (int)implied);
    return type > RV_SIGNAL_RECORD ? RV_SIGNAL_SMOOTHED_BRUNE : (rv_signal_type)type;
}

static rv_value read_expression(rv_section *section, rv_unit_kind kind) {
    const char *key = rv_document_find(section->map, "value") ? "value" : "expression";
    rv_value value = rv_get_value(section, rv_need(section, key), kind);
    if (value.uses_space)
        rv_complain(section, key, "a signal depends on t alone; remove x, y and z");
    return value;
}

// `kind` is that of the amplitude. `corner` is the frequency that a stress drop gave, or 0.
static rv_signal read_signal(rv_section *owner, rv_unit_kind kind, bool is_motion, double corner,
                             rv_case *result) {
    rv_section section = rv_get_section(owner, rv_need(owner, "signal"));
    rv_signal signal = {.type =
                            read_type(&section, corner > 0 ? RV_SIGNAL_BRUNE : RV_SIGNAL_RICKER),
                        .amplitude = 1,
                        .frequency = corner};
    bool brune = signal.type == RV_SIGNAL_BRUNE || signal.type == RV_SIGNAL_SMOOTHED_BRUNE;
    if (corner > 0 && (!brune || rv_get(&section, "frequency")))
        rv_complain(&section, NULL,
                    "stress_drop sets the frequency of a brune or smoothed-brune signal; give one "
                    "of those with no frequency, or remove stress_drop");
    if (signal.type == RV_SIGNAL_EXPRESSION)
        signal.expression = read_expression(&section, kind);
    else if (signal.type != RV_SIGNAL_RECORD && corner == 0)
        signal.frequency =
            rv_get_positive(&section, rv_need(&section, "frequency"), RV_UNIT_FREQUENCY, 1);
    bool pulse = signal.type == RV_SIGNAL_RICKER || signal.type == RV_SIGNAL_GAUSSIAN;
    signal.delay = rv_get_number(&section, "delay", RV_UNIT_TIME,
                                 pulse ? PULSE_DELAY_PERIODS / signal.frequency : 0);
    if (signal.type == RV_SIGNAL_RECORD) {
        signal.trace = rv_case_read_record(&section, is_motion, result);
        return signal;
    }
    signal.amplitude = rv_get_number(&section, "amplitude", kind, 1);
    rv_section_end(&section);
    return signal;
}

rv_signal rv_case_read_signal(rv_section *owner, rv_case *result) {
    return read_signal(owner, RV_UNIT_LENGTH, true, 0, result);
}

const rv_signal *rv_case_read_optional_signal(rv_section *owner, bool is_motion, rv_case *result) {
    if (!rv_get(owner, "signal"))
        return NULL;
    rv_signal signal = read_signal(owner, RV_UNIT_NONE, is_motion, 0, result);
    return RV_COPY(owner->pool, &signal, 1);
}

rv_signal *rv_case_read_source_signal(rv_section *owner, double corner, rv_case *result) {
    if (corner == 0 && !rv_get(owner, "signal"))
        return NULL;
    rv_signal signal = read_signal(owner, RV_UNIT_NONE, false, corner, result);
    return RV_COPY(owner->pool, &signal, 1);
}

static void add_use(rv_pool *pool, rv_signal_uses *uses, const rv_signal *signal,
                    const char *where) {
    bool repeated = uses->count && uses->items[uses->count - 1].signal == signal;
    if (signal && !repeated)
        *RV_APPEND(pool, uses->items, uses->count) = (rv_signal_use){(rv_signal *)signal, where};
}

static void add_uses(rv_pool *pool, rv_signal_uses *uses, const rv_stage *stage) {
    for (int i = 0; i < stage->wave_count; i++)
        add_use(pool, uses, &stage->waves[i].signal, stage->waves[i].where);
    for (int i = 0; i < stage->source_count; i++)
        add_use(pool, uses, stage->sources[i].signal, stage->sources[i].where);
    const rv_conditions *lists[] = {&stage->dirichlet, &stage->tractions, &stage->body_forces};
    for (int k = 0; k < RV_LENGTH(lists); k++)
        for (int i = 0; i < lists[k]->count; i++)
            add_use(pool, uses, lists[k]->items[i].signal, lists[k]->items[i].where);
}

rv_signal_uses rv_stage_signals(rv_pool *pool, const rv_stage *stage) {
    rv_signal_uses uses = {0};
    add_uses(pool, &uses, stage);
    return uses;
}

rv_signal_uses rv_case_signals(rv_pool *pool, const rv_case *setup) {
    rv_signal_uses uses = {0};
    for (int s = 0; s <= setup->stage_count; s++) {
        const rv_stage stage = rv_case_stage(setup, s);
        if (rv_stage_is_dynamic(&stage))
            add_uses(pool, &uses, &stage);
    }
    for (int r = 0; setup->study && r < setup->study->record_count; r++) {
        const rv_study_record *record = &setup->study->records[r];
        if (record->signal.trace != setup->waves->signal.trace || !record->signal.trace)
            add_use(pool, &uses, &record->signal, record->where);
    }
    return uses;
}

double rv_stage_records_end(rv_pool *pool, const rv_stage *stage) {
    rv_signal_uses uses = rv_stage_signals(pool, stage);
    double end = 0;
    if (stage->wave_file) // one that cannot be read yet still lets the case be meshed
        end = stage->wave_file->fault ? 1 : rv_wave_file_end(stage->wave_file);
    for (int i = 0; i < uses.count; i++) {
        const rv_signal *signal = uses.items[i].signal;
        if (signal->trace)
            end = fmax(end, signal->delay + signal->trace->length);
    }
    for (int i = 0; i < stage->source_count; i++) {
        const rv_source *source = &stage->sources[i];
        if (source->signal && source->signal->trace)
            end = fmax(end, source->start + source->signal->delay + source->signal->trace->length);
    }
    return end;
}

static bool survey_signals(rv_pool *pool, const rv_stage *stage, rv_case *result, rv_error *error) {
    rv_signal_uses uses = rv_stage_signals(pool, stage);
    for (int i = 0; i < uses.count; i++) {
        rv_signal *signal = uses.items[i].signal;
        if (signal->type != RV_SIGNAL_EXPRESSION)
            continue;
        rv_signal_verdict verdict =
            rv_signal_survey(signal, stage->time.duration - fmin(0, signal->delay));
        if (verdict == RV_SIGNAL_NOT_FINITE)
            return rv_refuse(error,
                             "%s: it is not finite at every time in the run and just after; mend "
                             "it, or guard it as in \"t > 0 ? sin(t) / t : 1\"",
                             signal->expression.where);
        if (verdict == RV_SIGNAL_JUMPS && rv_stage_is_dynamic(stage))
            rv_strings_add(pool, &result->warnings,
                           "%s: it jumps, which no mesh carries, so the motion will ring; let it "
                           "rise from 0 over a short time",
                           signal->expression.where);
    }
    return true;
}

bool rv_case_survey_signals(rv_pool *pool, rv_case *result, rv_error *error) {
    for (int s = 0; s <= result->stage_count; s++) {
        const rv_stage stage = rv_case_stage(result, s);
        if (!survey_signals(pool, &stage, result, error))
            return false;
    }
    return true;
}
