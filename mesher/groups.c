// Matches the groups that the case names to those of the mesh.
#include "mesher/draft.h"

#include "common/text.h"

// Says that the mesh has no such group, and what it has.
static const char *explain_missing(const rv_draft *draft, int dimension, const char *name) {
    rv_strings names = {0};
    for (int g = 0; g < draft->model->group_count; g++)
        if (draft->model->groups[g].dimension == dimension && *draft->model->groups[g].name)
            rv_strings_add(draft->scratch, &names, "%s", draft->model->groups[g].name);
    const char *nearest = rv_text_nearest(name, &names);
    return rv_format(draft->scratch, "%s has no %s %s (it has %s)%s", draft->file,
                     rv_physical_word(dimension), name, rv_draft_groups_text(draft, dimension),
                     nearest ? rv_format(draft->scratch, "; did you mean '%s'?", nearest) : "");
}

bool rv_draft_assign_materials(rv_draft *draft) {
    rv_model *model = draft->model;
    const rv_case *setup = draft->setup;
    int *materials = RV_NEW(draft->scratch, int, model->group_count); // 1 + index, or 0
    const char *unused = "";
    for (int m = 0; m < setup->material_count; m++) {
        const rv_group_name *name = &setup->materials[m].group;
        int group = rv_model_find_group(model, model->dimension, name->name);
        if (group < 0) {
            const char *cause = explain_missing(draft, model->dimension, name->name);
            rv_draft_warn(draft, "%s: this material is not used: %s", name->where, cause);
            unused = rv_format(draft->scratch, ". The material at %s is not used: %s", name->where,
                               cause);
        } else if (materials[group]) {
            return rv_refuse(draft->error, "%s: group %s already has a material, at %s; keep one",
                             name->where, rv_draft_group_text(draft, group),
                             setup->materials[materials[group] - 1].group.where);
        } else {
            materials[group] = m + 1;
        }
    }
    for (int64_t c = 0; c < model->cell_count; c++) {
        rv_cell *cell = &model->cells[c];
        cell->material = materials[cell->group] - 1;
        if (cell->material < 0)
            return rv_refuse(draft->error,
                             "%s: group %s of %s has no material (%s); add it under "
                             "materials%s",
                             setup->materials_where, rv_draft_group_text(draft, cell->group),
                             draft->file, rv_draft_cell_text(draft, c), unused);
    }
    return true;
}

static bool check_absorbing_group(rv_draft *draft, int group, const char *where) {
    const rv_model *model = draft->model;
    int64_t count = 0;
    for (int64_t p = 0; p < model->patch_count; p++) {
        const rv_patch *patch = &model->patches[p];
        if (patch->group != group)
            continue;
        count++;
        if (rv_draft_neighbour(draft, patch->cell, patch->corners) < 0)
            continue;
        rv_face face = rv_draft_face(draft, patch->cell, patch->corners);
        return rv_refuse(draft->error,
                         "%s: absorbing group %s runs inside the mesh at %s; keep it "
                         "to the outer boundary, or name other groups in absorbing.groups",
                         where, rv_draft_group_text(draft, group),
                         rv_draft_point_text(draft, face.x));
    }
    draft->absorbs[group] = true;
    return (count && !draft->detached[group]) ||
           rv_refuse(draft->error,
                     "%s: absorbing group %s is empty or has a %s that bounds no "
                     "element; list only %ss of the outer boundary in it",
                     where, rv_draft_group_text(draft, group), rv_entity_word(model->dimension - 1),
                     rv_entity_word(model->dimension - 1));
}

static bool note_no_absorbing(rv_draft *draft) {
    const rv_case *setup = draft->setup;
    const char *word = rv_physical_word(draft->model->dimension - 1);
    if (setup->wave_count && setup->absorbing.by_default)
        return rv_refuse(draft->error,
                         "%s: there is no absorbing boundary, so scattered waves "
                         "could not leave; put the strip's outer sides and bottom in %s(%d), or "
                         "name their groups in absorbing.groups",
                         draft->file, word, RV_ABSORBING_GROUP);
    if (setup->wave_count || setup->absorbing.by_default)
        rv_draft_warn(draft,
                      "%s: no boundary absorbs, so every side reflects waves; add %s(%d) or "
                      "name groups in absorbing.groups",
                      draft->file, word, RV_ABSORBING_GROUP);
    return true;
}

bool rv_draft_check_absorbing(rv_draft *draft) {
    const rv_absorbing *absorbing = &draft->setup->absorbing;
    int dimension = draft->model->dimension - 1;
    if (absorbing->by_default) {
        int group = rv_model_find_group(draft->model, dimension,
                                        rv_format(draft->scratch, "%d", RV_ABSORBING_GROUP));
        return group < 0 ? note_no_absorbing(draft)
                         : check_absorbing_group(draft, group, draft->file);
    }
    for (int i = 0; i < absorbing->groups.count; i++) {
        const rv_group_name *name = &absorbing->groups.items[i];
        int group = rv_model_find_group(draft->model, dimension, name->name);
        if (group < 0)
            return rv_refuse(draft->error, "%s: absorbing group %s is missing: %s", name->where,
                             name->name, explain_missing(draft, dimension, name->name));
        if (!check_absorbing_group(draft, group, name->where))
            return false;
    }
    return absorbing->groups.count || note_no_absorbing(draft);
}
