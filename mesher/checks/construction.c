// Checks what the stages dig and build.
#include "mesher/checks/checks.h"

#include "common/case/structure/structure.h"
#include "common/model/places.h"
#include "mesher/site/site.h"

#include <string.h>

// A name may be one group's number and another's name. -1 if refused.
static int find_only_group(const rv_draft *draft, const rv_group_name *name, const char *what) {
    const rv_model *model = draft->model;
    int group = rv_draft_require_body(draft, name, what);
    if (group >= 0 && model->groups[group].dimension < model->dimension &&
        draft->member_materials[group] < 0) {
        (void)rv_refuse(draft->error,
                        "%s: group %s has no material, so it cannot be %s; give it one with a "
                        "`beam`, `truss` or `shell`",
                        name->where, rv_draft_group_text(draft, group), what);
        return -1;
    }
    for (int g = 0; group >= 0 && g < model->group_count; g++) {
        if (g == group || model->groups[g].dimension != model->groups[group].dimension ||
            !*name->name || strcmp(model->groups[g].name, name->name) != 0)
            continue;
        (void)rv_refuse(draft->error,
                        "%s: '%s' may be group %s or group %s of %s; give them different names",
                        name->where, name->name, rv_draft_group_text(draft, group),
                        rv_draft_group_text(draft, g), draft->file);
        return -1;
    }
    return group;
}

// The boundary's dashpots and layers would lose the motion that they were absorbing.
static bool check_not_absorbing(const rv_draft *draft, int group, const char *where) {
    const rv_model *model = draft->model;
    for (const rv_patch *p = model->patches; p < model->patches + model->patch_count; p++)
        if (draft->absorbs[p->group] && model->cells[p->cell].group == group)
            return rv_refuse(
                draft->error,
                "%s: group %s reaches the absorbing boundary at %s, so a dynamic "
                "stage cannot remove it; do so in a static stage, with no `time`",
                where, rv_draft_group_text(draft, group),
                rv_draft_point_text(draft, rv_draft_facet(draft, p->cell, p->corners).x));
    return true;
}

// `groups` are as the stage finds them, and become as it leaves them.
static bool dig_and_build(const rv_draft *draft, const rv_stage *stage, rv_group_state *groups) {
    for (int i = 0; i < stage->removed.count; i++) {
        const rv_group_name *name = &stage->removed.items[i];
        const int group = find_only_group(draft, name, "dug");
        if (group < 0 ||
            (rv_stage_is_dynamic(stage) && !check_not_absorbing(draft, group, name->where)))
            return false;
        if (!groups[group].present)
            return rv_refuse(draft->error,
                             "%s: group %s has been removed already; name it once, or `add` it in "
                             "a stage between",
                             name->where, rv_draft_group_text(draft, group));
        groups[group].present = false;
    }
    const rv_additions added = rv_groups_added(draft->scratch, draft->model, stage);
    for (int i = 0; i < added.count; i++) {
        const rv_group_name *name = &added.items[i].group;
        const int group = find_only_group(draft, name, "built");
        if (group < 0)
            return false;
        if (groups[group].present)
            return rv_refuse(draft->error,
                             "%s: group %s stands already; name it once or, to change its "
                             "material, `remove` it in this stage too",
                             name->where, rv_draft_group_text(draft, group));
        groups[group].present = true;
    }
    return true;
}

static bool check_something_stands(const rv_draft *draft, int index) {
    for (int64_t c = 0; c < draft->model->cell_count; c++)
        if (rv_draft_is_present(draft, index, c))
            return true;
    for (int g = 0; g < draft->model->group_count; g++)
        if (draft->on_members[g] && draft->states[index][g].present &&
            (draft->member_materials[g] >= 0 || !rv_case_has_members(draft->setup)))
            return true;
    const rv_stage *stage = &draft->setup->stages[index];
    return rv_refuse(draft->error, "%s: no element is left in %s; %s", stage->where,
                     rv_draft_stage_text(draft, index),
                     stage->removed.count
                         ? "keep a group out of `remove`"
                         : "a group is absent until its first `add`, so add one in this stage");
}

bool rv_draft_check_construction(rv_draft *draft) {
    const rv_case *setup = draft->setup;
    const rv_model *model = draft->model;
    draft->states = RV_NEW(draft->scratch, rv_group_state *, setup->stage_count + 1);
    draft->standing = RV_NEW(draft->scratch, int, model->group_count);
    for (int s = 0; s <= setup->stage_count; s++) {
        draft->states[s] = rv_groups_in_stage(draft->scratch, model, s);
        for (int g = 0; g < model->group_count; g++)
            draft->standing[g] += draft->states[s][g].present;
    }
    rv_group_state *groups = rv_groups_in_stage(draft->scratch, model, -1);
    for (int s = 0; s < setup->stage_count; s++)
        if (!dig_and_build(draft, &setup->stages[s], groups) || !check_something_stands(draft, s))
            return false;
    return true;
}

static bool check_outside_strip(const rv_draft *draft, const rv_group_name *name) {
    const rv_model *model = draft->model;
    const int group = rv_model_find_group(model, model->dimension, name->name);
    for (int64_t c = 0; c < model->cell_count; c++)
        if (model->cells[c].group == group && model->cells[c].role != RV_ROLE_INTERIOR)
            return rv_refuse(draft->error,
                             "%s: %s, through which the wave comes, so it cannot be dug or built; "
                             "keep that to %s",
                             name->where, rv_draft_in_strip_text(draft, c),
                             rv_draft_interior_text(draft));
    return true;
}

static bool check_strip(const rv_draft *draft) {
    const rv_case *setup = draft->setup;
    for (const rv_stage *s = setup->stages; s < setup->stages + setup->stage_count; s++) {
        for (int i = 0; i < s->removed.count; i++)
            check_outside_strip(draft, &s->removed.items[i]);
        const rv_additions added = rv_groups_added(draft->scratch, draft->model, s);
        for (int i = 0; i < added.count; i++)
            check_outside_strip(draft, &added.items[i].group);
        bool any = false;
        for (int64_t c = 0; c < draft->model->cell_count && !any; c++)
            any = draft->model->cells[c].role == RV_ROLE_INTERIOR &&
                  rv_draft_is_present(draft, (int)(s - setup->stages), c);
        if (!any)
            return rv_refuse(draft->error,
                             "%s: only the strip stands in stage \"%s\"; give it an interior that "
                             "stays",
                             s->where, s->name);
    }
    return rv_ok(draft->error);
}

// With no strip, the free field is that of the layers that the mesh shows along its border.
static bool check_border(const rv_draft *draft, int index, const bool *border) {
    const rv_stage stage = rv_case_stage(draft->setup, index);
    for (int64_t f = 0; stage.wave_count && f < draft->outer_count; f++) {
        const int64_t c = draft->outer[f].cell;
        const rv_cell *cell = &draft->model->cells[c];
        const bool present = rv_draft_is_present(draft, index, c);
        if (!border[f] || (present && rv_same_soil(rv_draft_material(draft, index, c),
                                                   &draft->setup->materials[cell->material])))
            continue;
        return rv_refuse(draft->error,
                         "%s: with no strip, the wave is that of the layers along the sides and "
                         "bottom, and there group %s %s in %s; keep digging and building away "
                         "from them",
                         stage.waves[0].where, rv_draft_group_text(draft, cell->group),
                         present ? "has another material" : "is absent",
                         rv_draft_stage_text(draft, index));
    }
    return true;
}

bool rv_draft_check_site_stands(const rv_draft *draft) {
    if (rv_draft_has_strip(draft))
        return check_strip(draft);
    const bool *border = rv_draft_find_border(draft);
    for (int s = 0; s <= draft->setup->stage_count; s++)
        if (!check_border(draft, s, border))
            return false;
    return true;
}
