// A case as a list of analyses: its stages, and then its own run.
#ifndef RAVINE_COMMON_CASE_STAGES_H
#define RAVINE_COMMON_CASE_STAGES_H

#include "common/case.h"

// In an output folder, it holds a folder for each stage.
#define RV_STAGES_FOLDER "stages"

// The case's own run has the index `stage_count`.
rv_stage rv_case_stage(const rv_case *setup, int index);

static inline bool rv_stage_is_dynamic(const rv_stage *stage) {
    return stage->time.scheme != RV_STATIC;
}

static inline bool rv_stage_needs_mass(const rv_stage *stage) {
    return rv_stage_is_dynamic(stage) || stage->modal;
}

static inline bool rv_stage_is_explicit(const rv_stage *stage) {
    return stage->time.scheme == RV_CENTRAL_DIFFERENCE;
}

static inline bool rv_stage_is_harmonic(const rv_stage *stage) {
    return stage->time.scheme == RV_HARMONIC;
}

static inline bool rv_stage_has_wave(const rv_stage *stage) {
    return stage->wave_count || stage->wave_file;
}

// Whether its loads and supports are still on in the later stage with this index.
static inline bool rv_stage_lasts_into(const rv_stage *stage, int later) {
    return !stage->released_by || later < stage->released_by;
}

// Whether the supports of one analysis hold in another. Those of the case's own run hold in all.
static inline bool rv_supports_hold_in(const rv_case *setup, int own, int other) {
    return own == setup->stage_count ||
           (own <= other && rv_stage_lasts_into(&setup->stages[own], other));
}

// The sum of the gravities that earlier stages leave on in the one with this index.
void rv_case_lasting_gravity(const rv_case *setup, int index, double gravity[3]);

// Whether any analysis is explicit.
bool rv_case_steps_explicitly(const rv_case *setup);

// Whether they integrate at the nodes, as explicit and frequency-domain analyses do. All then do,
// so that the state of the integration points can pass from one to the next.
static inline bool rv_case_is_lumped(const rv_case *setup) {
    return rv_case_steps_explicitly(setup) || setup->time.scheme == RV_HARMONIC;
}

// Whether any analysis is dynamic.
bool rv_case_moves(const rv_case *setup);
// Whether any is not explicit, and so needs a matrix.
bool rv_case_factorises(const rv_case *setup);

// The supports, loads, sources and waves of all analyses in one: the case's own, and then each
// stage's, as the model numbers them. Of several files of waves, it has the first.
rv_stage rv_case_all_loads(rv_pool *pool, const rv_case *setup);

// How many of the case's materials there are once the stage with this index has started. With -1,
// those under `materials`.
int rv_case_materials_by(const rv_case *setup, int index);

// The band of all its signals together. `highest` is 0 when the motion may hold any frequency.
rv_signal_band rv_stage_band(const rv_stage *stage);

#endif
