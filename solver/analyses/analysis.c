#include "solver/analyses/analysis.h"

#include <assert.h>

enum { MOST_KINDS = 16 };

static const rv_analysis_kind *kinds[MOST_KINDS] = {&rv_modal_analysis, &rv_damage_analysis,
                                                    &rv_harmonic_analysis, &rv_explicit_analysis,
                                                    &rv_implicit_analysis};

const char *const rv_peak_names[RV_PEAK_COUNT] = {
    "peak_displacement", "peak_velocity", "peak_acceleration", "peak_relative_displacement"};

void rv_register_analysis(const rv_analysis_kind *kind) {
    assert(!kinds[MOST_KINDS - 1]);
    for (int k = MOST_KINDS - 1; k > 0; k--)
        kinds[k] = kinds[k - 1];
    kinds[0] = kind;
}

rv_analysis *rv_analysis_create(rv_job *job, rv_error *error) {
    int k = 0;
    while (!kinds[k]->takes(job)) // the last takes any
        k++;
    rv_analysis *analysis = kinds[k]->create(job, error);
    for (int i = 0; analysis && i < job->loads.count; i++) {
        rv_load *load = job->loads.items[i];
        if (load->begin)
            load->begin(load, rv_clock_time(&analysis->clock, 0), analysis->clock.step);
    }
    return analysis;
}

rv_probe rv_probe_create(rv_pool *pool, const rv_space *space, rv_indices nodes, unsigned orders) {
    rv_probe probe = {.nodes = nodes};
    for (int order = 0; order < 3; order++)
        if (orders >> order & 1)
            probe.motion[order] = RV_NEW(pool, double, (int64_t)nodes.count * space->components);
    return probe;
}

void rv_probes_fill(rv_probes probes, const rv_unknowns *map, double *const motion[3]) {
    for (int p = 0; p < probes.count; p++)
        for (int order = 0; order < 3; order++)
            if (probes.items[p]->motion[order] && motion[order])
                rv_vector_gather(map, probes.items[p]->nodes, motion[order],
                                 probes.items[p]->motion[order]);
}
