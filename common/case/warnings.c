// Cases that can run, but are unlikely to be what was meant.
#include "common/base/vector.h"
#include "common/case/parts.h"
#include "common/case/soil/soil.h"

static bool any_nonzero(const rv_value *values, int count) {
    for (int i = 0; i < count; i++)
        if (values[i].expression || values[i].constant != 0)
            return true;
    return false;
}

static void warn_if_late(rv_pool *pool, rv_case *result, const rv_stage *stage,
                         const rv_signal *signal, const char *where) {
    if (signal->delay > stage->time.duration)
        rv_strings_add(
            pool, &result->warnings,
            "%s: the signal comes at time %g, after the %s ends at %g; %sshorten the delay", where,
            signal->delay, stage->folder ? "stage" : "run", stage->time.duration,
            rv_stage_is_dynamic(stage) ? "lengthen time.duration or " : "");
}

static bool any_load(const rv_conditions *conditions) {
    bool loaded = false;
    for (int i = 0; i < conditions->count; i++) {
        const rv_condition *condition = &conditions->items[i];
        loaded |= any_nonzero(condition->values, 3) || any_nonzero(condition->rotations, 3) ||
                  any_nonzero(&condition->pressure, 1);
    }
    return loaded;
}

static bool is_loaded(const rv_stage *stage) {
    return rv_stage_has_wave(stage) || stage->source_count > 0 || rv_norm(stage->gravity.x) != 0 ||
           any_load(&stage->dirichlet) || any_load(&stage->tractions) ||
           any_load(&stage->body_forces);
}

bool rv_case_is_loaded(const rv_case *setup) {
    const rv_stage own = rv_case_stage(setup, setup->stage_count);
    return is_loaded(&own) || any_nonzero(setup->initial[0], 3) ||
           any_nonzero(setup->initial[1], 3);
}

static void review_loads(rv_pool *pool, rv_case *result) {
    bool loaded =
        rv_case_is_loaded(result) || result->soil->impedance.count || result->problem == RV_MODAL;
    for (int s = 0; s <= result->stage_count; s++) {
        const rv_stage stage = rv_case_stage(result, s);
        rv_signal_uses uses = rv_stage_signals(pool, &stage);
        for (int i = 0; i < uses.count; i++)
            warn_if_late(pool, result, &stage, uses.items[i].signal, uses.items[i].where);
        loaded = loaded || is_loaded(&stage);
    }
    if (!loaded)
        rv_strings_add(pool, &result->warnings, "%s: nothing moves the model; add %s", result->path,
                       result->problem == RV_SOIL_DYNAMICS
                           ? "a wave, sources or a traction"
                           : "a traction, a bodyforce, gravity or a displacement");
}

static void review_material(rv_pool *pool, rv_case *result, const rv_material *material) {
    double lambda = material->lambda;
    if (lambda < -1e-3 * material->mu)
        rv_strings_add(pool, &result->warnings,
                       "%s: %s has a negative Poisson's ratio, %.2g; check its values",
                       material->group.where, rv_material_title(material),
                       lambda / ((result->plane_stress ? 1 : 2) * lambda + 2 * material->mu));
}

void rv_case_add_warnings(rv_pool *pool, rv_case *result) {
    review_loads(pool, result);
    if (result->problem == RV_MODAL && rv_case_is_loaded(result))
        rv_strings_add(pool, &result->warnings,
                       "%s: the loads at the top of the case are not used: modes are free "
                       "vibrations, and every "
                       "support holds still; put a load that comes before them in `stages`",
                       result->path);
    if (result->mesh.strip_where && !rv_case_has_wave(result))
        rv_strings_add(pool, &result->warnings, "%s: mesh.strip is not used: the case has no wave",
                       result->mesh.strip_where);
    for (int i = 0; i < result->material_count; i++)
        review_material(pool, result, &result->materials[i]);
}

bool rv_warn_unused(rv_section *section, const char *key, const char *reason, rv_case *result) {
    bool given = rv_get(section, key);
    if (given)
        rv_strings_add(section->pool, &result->warnings, "%s: %s%s%s is not used: %s",
                       rv_where(section, key), section->path, section->path[0] ? "." : "", key,
                       reason);
    return given;
}
