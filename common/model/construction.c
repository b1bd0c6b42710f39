#include "common/model/construction.h"

#include "common/model/structure.h"

rv_group_names rv_groups_of_material(const rv_model *model, const rv_material *material) {
    const bool whole =
        !material->lists_groups && rv_model_find_body(model, material->group.name) >= 0;
    return whole ? (rv_group_names){1, (rv_group_name *)&material->group} : material->groups;
}

int rv_material_dimension(const rv_model *model, const rv_material *material) {
    return !material->section                    ? model->dimension
           : material->section->kind == RV_SHELL ? model->dimension - 1
                                                 : 1;
}

int rv_find_material_group(const rv_model *model, const rv_material *material, const char *name) {
    return rv_model_find_group(model, rv_material_dimension(model, material), name);
}

bool rv_has_member_material(const rv_model *model, int group) {
    const int dimension = model->groups[group].dimension;
    for (const rv_material *m = model->setup->materials;
         m < model->setup->materials + model->setup->material_count; m++) {
        const bool fits =
            m->section && (dimension == 1 || (dimension == 2 && m->section->kind == RV_SHELL));
        const rv_group_names groups = rv_groups_of_material(model, m);
        for (int g = 0; fits && g < groups.count; g++)
            if (rv_model_find_group(model, dimension, groups.items[g].name) == group)
                return true;
    }
    return false;
}

rv_additions rv_groups_added(rv_pool *pool, const rv_model *model, const rv_stage *stage) {
    rv_additions all = {0};
    for (rv_addition *a = stage->additions; a < stage->additions + stage->addition_count; a++) {
        const rv_group_names groups =
            a->material < 0 ? (rv_group_names){1, &a->group}
                            : rv_groups_of_material(model, &model->setup->materials[a->material]);
        for (int g = 0; g < groups.count; g++)
            *RV_APPEND(pool, all.items, all.count) = (rv_addition){groups.items[g], a->material};
    }
    return all;
}

// The mesher has refused unknown names, so `spare` is for safety.
static rv_group_state *find(const rv_model *model, rv_group_state *states, const char *name,
                            rv_group_state *spare) {
    int group = rv_model_find_body(model, name);
    return group < 0 ? spare : &states[group];
}

rv_group_state *rv_groups_in_stage(rv_pool *pool, const rv_model *model, int stage) {
    const rv_case *setup = model->setup;
    rv_group_state *states = RV_NEW(pool, rv_group_state, model->group_count);
    rv_group_state spare = {0};
    for (int64_t g = 0; g < model->group_count; g++)
        states[g] = (rv_group_state){.present = true, .material = -1};
    // Going backwards leaves each group as its first mention finds it.
    for (int s = setup->stage_count - 1; s >= 0; s--) {
        const rv_stage *own = &setup->stages[s];
        const rv_additions added = rv_groups_added(pool, model, own);
        for (int i = 0; i < added.count; i++)
            find(model, states, added.items[i].group.name, &spare)->present = false;
        rv_release(added.items);
        for (int i = 0; i < own->removed.count; i++)
            find(model, states, own->removed.items[i].name, &spare)->present = true;
    }
    for (int s = 0; s <= stage && s < setup->stage_count; s++) {
        const rv_stage *own = &setup->stages[s];
        for (int i = 0; i < own->removed.count; i++)
            find(model, states, own->removed.items[i].name, &spare)->present = false;
        const rv_additions added = rv_groups_added(pool, model, own);
        for (const rv_addition *a = added.items; a < added.items + added.count; a++) {
            rv_group_state *state = find(model, states, a->group.name, &spare);
            *state = (rv_group_state){true, s, a->material < 0 ? state->material : a->material};
        }
        rv_release(added.items);
    }
    return states;
}

void rv_members_enter_stage(rv_structure *structure, const rv_group_state *states) {
    for (int64_t m = 0; structure && m < structure->member_count; m++) {
        rv_member *member = &structure->members[m];
        if (states[member->group].material >= 0)
            member->material = states[member->group].material;
    }
}

bool *rv_model_enter_stage(rv_pool *pool, rv_model *model, int stage) {
    rv_group_state *states = rv_groups_in_stage(pool, model, stage);
    bool *present = RV_NEW(pool, bool, model->cell_count);
    for (int64_t c = 0; c < model->cell_count; c++) {
        const rv_group_state *state = &states[model->cells[c].group];
        present[c] = state->present;
        if (state->material >= 0)
            model->cells[c].material = state->material;
    }
    rv_members_enter_stage(model->structure, states);
    rv_release(states);
    return present;
}
