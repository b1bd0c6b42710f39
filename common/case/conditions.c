// Supports, distributed loads and initial values.
#include "common/case/parts.h"
#include "common/case/structure/structure.h"

#include <string.h>

typedef struct {
    const char *key;
    const char *components[3];
    rv_unit_kind unit;
    bool takes_point, takes_pressure;
} condition_kind;

static const condition_kind SUPPORT = {
    "dirichlet", {"ux", "uy", "uz"}, RV_UNIT_LENGTH, true, false};
static const condition_kind TRACTION = {
    "traction", {"tx", "ty", "tz"}, RV_UNIT_STRESS, false, true};
static const condition_kind BODY_FORCE = {
    "bodyforce", {"fx", "fy", "fz"}, RV_UNIT_FORCE_DENSITY, false, false};

// Returns whether any is given.
static bool read_components(rv_section *section, const char *const keys[3], rv_unit_kind unit,
                            rv_value values[3]) {
    for (int axis = 0; axis < 3; axis++)
        values[axis] = rv_get_value(section, keys[axis], unit);
    return values[0].given || values[1].given || values[2].given;
}

static void check_place(const rv_section *section, const condition_kind *kind,
                        const rv_condition *condition) {
    if (condition->groups.count > 0 && condition->point.count > 0)
        rv_complain(section, NULL, "it has both a group and a point; give each a block of its own");
    if (condition->groups.count == 0 && condition->point.count == 0)
        rv_complain(section, NULL,
                    kind->takes_point ? "it acts nowhere; add a group or a point"
                                      : "it acts nowhere; add a group");
    for (int i = 0; i < condition->groups.count; i++)
        for (int j = 0; j < i; j++)
            if (strcmp(condition->groups.items[i].name, condition->groups.items[j].name) == 0)
                rv_complain(section, "group", "it lists a group twice; name each once");
}

// A traction on a beam is a force on a unit of length.
static rv_unit_kind find_traction_unit(rv_section *section, const rv_case *setup,
                                       rv_condition *condition) {
    for (int k = 0; rv_case_has_members(setup) && k < 4; k++) {
        const char *text = rv_get_text(section, k < 3 ? TRACTION.components[k] : "pressure", "0");
        const bool on_line = rv_value_parse(section->pool, text, RV_UNIT_LINE_LOAD, "",
                                            &(rv_value){0}, &(rv_error){0});
        if (!condition->power && on_line != rv_value_parse(section->pool, text, RV_UNIT_STRESS, "",
                                                           &(rv_value){0}, &(rv_error){0}))
            condition->power = on_line ? 1 : 2;
    }
    return condition->power == 1 ? RV_UNIT_LINE_LOAD : RV_UNIT_STRESS;
}

// Returns whether any is given. A rotation is in radians, and takes no unit.
static bool read_rotations(rv_section *section, rv_condition *support) {
    const char *const keys[3] = {rv_motion_key(3), rv_motion_key(4), rv_motion_key(5)};
    return read_components(section, keys, RV_UNIT_NONE, support->rotations);
}

static rv_condition read_condition(rv_section *section, const condition_kind *kind,
                                   rv_case *result) {
    rv_condition condition = {.where = section->where, .groups = rv_get_groups(section, "group")};
    if (kind->takes_point)
        condition.point = rv_get_tuple(section, "point", RV_UNIT_LENGTH);
    const rv_unit_kind unit =
        kind == &TRACTION ? find_traction_unit(section, result, &condition) : kind->unit;
    bool acts = read_components(section, kind->components, unit, condition.values);
    if (kind == &SUPPORT)
        acts |= read_rotations(section, &condition);
    if (kind->takes_pressure)
        condition.pressure = rv_get_value(section, "pressure", unit);
    condition.signal = rv_case_read_optional_signal(section, kind == &SUPPORT, result);
    if (!rv_section_end(section))
        return condition;
    check_place(section, kind, &condition);
    if (!acts && !condition.pressure.given)
        rv_complain(section, NULL,
                    rv_format(section->pool, "it has no value; add %s%s, %s or %s",
                              kind->takes_pressure ? "pressure, " : "", kind->components[0],
                              kind->components[1], kind->components[2]));
    return condition;
}

static rv_conditions read_all(rv_section *owner, const condition_kind *kind, rv_case *result) {
    rv_sections all = rv_get_sections(owner, kind->key);
    rv_conditions conditions = {all.count, RV_NEW(owner->pool, rv_condition, all.count)};
    for (int i = 0; i < all.count; i++)
        conditions.items[i] = read_condition(&all.items[i], kind, result);
    return conditions;
}

void rv_stage_read_conditions(rv_section *owner, rv_stage *stage, rv_case *result) {
    stage->dirichlet = read_all(owner, &SUPPORT, result);
    stage->tractions = read_all(owner, &TRACTION, result);
    stage->body_forces = read_all(owner, &BODY_FORCE, result);
}

void rv_case_read_initial(rv_section *top, rv_case *result) {
    static const char *const keys[2][3] = {{"ux", "uy", "uz"}, {"vx", "vy", "vz"}};
    if (rv_case_is_static(result)) {
        rv_warn_unused(top, "initial", "a static answer does not depend on its start", result);
        return;
    }
    rv_section section = rv_get_section(top, "initial");
    for (int rate = 0; rate < 2; rate++) {
        read_components(&section, keys[rate], rate ? RV_UNIT_SPEED : RV_UNIT_LENGTH,
                        result->initial[rate]);
        for (int axis = 0; axis < 3; axis++)
            if (result->initial[rate][axis].uses_time)
                rv_complain(&section, keys[rate][axis],
                            "an initial value cannot depend on t; use x, y and z");
    }
    rv_section_end(&section);
}
