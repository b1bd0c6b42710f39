// Reads K0, with which a material starts from geostatic stress.
#include "common/case/parts.h"
#include "common/case/soil/soil.h"
#include "common/case/stages.h"
#include "common/materials/curves.h"

const rv_property *rv_case_read_lateral_ratio(rv_section *section, rv_case *setup) {
    const rv_property ratio = rv_case_read_property(section, "K0", RV_UNIT_NONE, setup);
    if (!ratio.value.given)
        return NULL;
    const char *fault = rv_property_varies(&ratio)
                            ? NULL
                            : rv_index_fault(section->pool, RV_LATERAL_RATIO, ratio.value.constant);
    if (fault)
        rv_complain(section, "K0", fault);
    if (setup->plane_stress || setup->problem == RV_DAMAGE)
        rv_complain(section, "K0",
                    "geostatic stress does not go with plane stress or damage; remove it");
    return RV_COPY(section->pool, &ratio, 1);
}

// Among the materials from `start` on.
static const rv_property *first_ratio(const rv_case *setup, int start) {
    for (int m = start; m < setup->material_count; m++)
        if (setup->materials[m].lateral_ratio)
            return setup->materials[m].lateral_ratio;
    return NULL;
}

bool rv_case_is_geostatic(const rv_case *setup) {
    return first_ratio(setup, 0) != NULL;
}

void rv_case_check_geostatic(rv_section *top, rv_case *result) {
    if (!rv_ok(top->error) || !rv_case_is_geostatic(result))
        return;
    const rv_stage first = rv_case_stage(result, 0);
    const rv_property *late = first_ratio(result, rv_case_materials_by(result, 0));
    if (late)
        rv_refuse(top->error,
                  "%s: a group that is built after the first stage starts free of stress; remove "
                  "its K0",
                  late->value.where);
    else if (rv_stage_is_dynamic(&first) || !first.gravity.count)
        rv_refuse(top->error,
                  "%s: geostatic stress needs the weight that holds it; start `stages` with a "
                  "static one that has gravity, as in {name: weight, gravity: [0, -1 g]}. A K0 "
                  "that is only for the soil's curves goes inside `curves`",
                  first_ratio(result, 0)->value.where);
    if (result->stage_count)
        result->stages[0].out_of_balance = true;
}
