#include "common/case/parts.h"

// By this many periods before its peak a Ricker pulse has died away, so it starts from rest.
static const double RICKER_DELAY_PERIODS = 1.2;

rv_signal rv_case_read_signal(rv_section *owner, rv_unit_kind kind) {
    rv_section section = rv_get_section(owner, rv_need(owner, "signal"));
    rv_signal signal = {0};
    signal.type = (rv_signal_type)rv_get_choice(&section, "type", "ricker", RV_SIGNAL_RICKER);
    signal.frequency =
        rv_get_positive(&section, rv_need(&section, "frequency"), RV_UNIT_FREQUENCY, 1);
    signal.delay =
        rv_get_number(&section, "delay", RV_UNIT_TIME, RICKER_DELAY_PERIODS / signal.frequency);
    signal.amplitude = rv_get_number(&section, "amplitude", kind, 1);
    rv_section_end(&section);
    return signal;
}

const rv_signal *rv_case_read_optional_signal(rv_section *owner) {
    if (!rv_get(owner, "signal"))
        return NULL;
    rv_signal signal = rv_case_read_signal(owner, RV_UNIT_NONE);
    return RV_COPY(owner->pool, &signal, 1);
}

static void add_use(rv_pool *pool, rv_signal_uses *uses, const rv_signal *signal,
                    const char *where) {
    if (signal)
        *RV_APPEND(pool, uses->items, uses->count) = (rv_signal_use){signal, where};
}

rv_signal_uses rv_case_signals(rv_pool *pool, const rv_case *setup) {
    rv_signal_uses uses = {0};
    for (int i = 0; i < setup->wave_count; i++)
        add_use(pool, &uses, &setup->waves[i].signal, setup->waves[i].where);
    for (int i = 0; i < setup->source_count; i++)
        add_use(pool, &uses, setup->sources[i].signal, setup->sources[i].where);
    const rv_conditions *lists[] = {&setup->dirichlet, &setup->tractions, &setup->body_forces};
    for (int k = 0; k < RV_LENGTH(lists); k++)
        for (int i = 0; i < lists[k]->count; i++)
            add_use(pool, &uses, lists[k]->items[i].signal, lists[k]->items[i].where);
    return uses;
}
