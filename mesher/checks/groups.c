// Matches the groups that the case names to those of the mesh.
#include "mesher/checks/checks.h"

#include "common/base/vector.h"
#include "common/case/soil/soil.h"
#include "common/case/structure/structure.h"
#include "common/model/boundary_groups.h"
#include "common/text/text.h"

// Says that the mesh has no such group, and what it has.
static const char *explain_missing(const rv_draft *draft, int lowest, int highest,
                                   const char *name) {
    rv_strings names = {0};
    rv_strings facts = {0};
    for (int dimension = highest; dimension >= lowest; dimension--) {
        bool any = dimension == highest;
        for (int g = 0; g < draft->model->group_count; g++) {
            const rv_group *group = &draft->model->groups[g];
            any = any || group->dimension == dimension;
            if (group->dimension == dimension && *group->name)
                rv_strings_add(draft->scratch, &names, "%s", group->name);
        }
        if (any)
            rv_strings_add(draft->scratch, &facts, "no %s %s (it has %s)",
                           rv_physical_word(dimension), name,
                           rv_draft_groups_text(draft, dimension));
    }
    const char *nearest = rv_text_nearest(name, &names);
    return rv_format(draft->scratch, "%s has %s%s", draft->file,
                     rv_strings_join(draft->scratch, &facts, " and "),
                     nearest ? rv_format(draft->scratch, "; did you mean '%s'?", nearest) : "");
}

// -1 if refused.
static int require_addition(const rv_draft *draft, const rv_addition *added) {
    const int group = rv_draft_require_body(draft, &added->group, "built");
    const rv_material *material =
        added->material < 0 ? NULL : &draft->setup->materials[added->material];
    if (group < 0 || !material ||
        rv_find_material_group(draft->model, material, added->group.name) == group)
        return group;
    (void)rv_refuse(draft->error,
                    "%s: group %s is a %s, and this material is for a %s; a curve takes a `beam` "
                    "or a `truss`, and a `shell` takes "
                    "a surface, or in 2D a curve",
                    added->group.where, rv_draft_group_text(draft, group),
                    rv_physical_word(draft->model->groups[group].dimension),
                    rv_physical_word(rv_material_dimension(draft->model, material)));
    return -1;
}

// A group that starts absent needs no other material than the one that it is built with.
static bool take_first_additions(rv_draft *draft, int *materials) {
    const rv_case *setup = draft->setup;
    rv_group_state *start = rv_groups_in_stage(draft->scratch, draft->model, -1);
    for (const rv_stage *s = setup->stages; s < setup->stages + setup->stage_count; s++) {
        const rv_additions added = rv_groups_added(draft->scratch, draft->model, s);
        for (const rv_addition *a = added.items; a < added.items + added.count; a++) {
            const int group = require_addition(draft, a);
            if (group < 0)
                return false;
            const bool first = !start[group].present;
            start[group].present = true;
            if (!first || a->material < 0)
                continue;
            if (materials[group])
                rv_draft_warn(draft,
                              "%s: this material is not used: group %s is absent until it is "
                              "added at %s, with another; for it to stand from the start, "
                              "`remove` it in that stage too",
                              setup->materials[materials[group] - 1].group.where,
                              rv_draft_group_text(draft, group), a->group.where);
            materials[group] = a->material + 1;
        }
    }
    return true;
}

// A key that the mesh lacks only leaves its material unused, so that meshes may share a case.
static bool is_unused(const rv_model *model, const rv_material *material) {
    const rv_group_names groups = rv_groups_of_material(model, material);
    for (int g = 0; g < groups.count; g++)
        if (rv_find_material_group(model, material, groups.items[g].name) >= 0)
            return false;
    return !material->lists_groups;
}

static bool give_material(const rv_draft *draft, int index, int *materials) {
    const rv_model *model = draft->model;
    const rv_material *material = &draft->setup->materials[index];
    const rv_group_names groups = rv_groups_of_material(model, material);
    const int dimension = rv_material_dimension(model, material);
    for (const rv_group_name *name = groups.items; name < groups.items + groups.count; name++) {
        const int group = rv_find_material_group(model, material, name->name);
        if (group < 0)
            return rv_refuse(draft->error, "%s: group %s of material '%s' is missing: %s",
                             name->where, name->name, rv_material_name(material),
                             explain_missing(draft, dimension, dimension, name->name));
        if (materials[group]) {
            const rv_material *first = &draft->setup->materials[materials[group] - 1];
            return rv_refuse(draft->error,
                             "%s: group %s already has a material, '%s' at %s; keep one",
                             name->where, rv_draft_group_text(draft, group),
                             rv_material_name(first), first->group.where);
        }
        materials[group] = index + 1;
    }
    return true;
}

// To leave such a material unused would drop a part of the structure.
static bool check_not_misplaced(const rv_draft *draft, const rv_material *material) {
    const rv_model *model = draft->model;
    const int group =
        rv_case_has_members(draft->setup) ? rv_model_find_body(model, material->group.name) : -1;
    return group < 0 || !*model->groups[group].name ||
           rv_refuse(draft->error,
                     "%s: group %s is a %s of a %dD model, which a %s cannot be; a curve takes a "
                     "`beam` or a `truss`, and a `shell` "
                     "takes a surface, or in 2D a curve",
                     material->group.where, rv_draft_group_text(draft, group),
                     rv_physical_word(model->groups[group].dimension), model->dimension,
                     material->section ? rv_member_kind_names[material->section->kind] : "solid");
}

bool rv_draft_assign_materials(rv_draft *draft) {
    rv_model *model = draft->model;
    const rv_case *setup = draft->setup;
    int *materials = RV_NEW(draft->scratch, int, model->group_count); // 1 + index, or 0
    const char *unused = "";
    const int listed = rv_case_materials_by(setup, -1);
    for (int m = 0; m < listed; m++) {
        const rv_group_name *key = &setup->materials[m].group;
        if (!is_unused(model, &setup->materials[m])) {
            if (!give_material(draft, m, materials))
                return false;
        } else if (!rv_case_is_column(setup)) {
            const int dimension = rv_material_dimension(model, &setup->materials[m]);
            const char *cause = explain_missing(draft, dimension, dimension, key->name);
            if (!check_not_misplaced(draft, &setup->materials[m]))
                return false;

            rv_draft_warn(draft, "%s: this material is not used: %s", key->where, cause);
            unused = rv_format(draft->scratch, ". The material at %s is not used: %s", key->where,
                               cause);
        } else if (m != setup->soil->rows[setup->soil->row_count - 1].material) {
            // A rigid base leaves the half-space out.
            rv_draft_warn(draft, "%s: this material is not used: no row of the column has it",
                          key->where);
        }
    }
    if (!take_first_additions(draft, materials))
        return false;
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
    return rv_draft_find_members(draft, materials, unused);
}

// `what` says what the group is for, as in "absorbing".
static bool check_attached(const rv_draft *draft, int group, const char *what, const char *where) {
    const rv_model *model = draft->model;
    bool found = false;
    for (int64_t p = 0; p < model->patch_count && !found; p++)
        found = model->patches[p].group == group;
    const char *word = rv_entity_word(model->groups[group].dimension);
    return (found && !model->groups[group].detached) ||
           rv_refuse(draft->error,
                     "%s: %s group %s is empty or has a %s that bounds no element; list only "
                     "%ss of the meshed body in it, and embed any that lie inside",
                     where, what, rv_draft_group_text(draft, group), word, word);
}

static bool check_outer(const rv_draft *draft, int group, const char *where) {
    const rv_model *model = draft->model;
    for (int64_t p = 0; p < model->patch_count; p++) {
        const rv_patch *patch = &model->patches[p];
        if (patch->group != group || rv_draft_neighbour(draft, patch->cell, patch->corners) < 0)
            continue;
        rv_facet face = rv_draft_facet(draft, patch->cell, patch->corners);
        return rv_refuse(draft->error,
                         "%s: absorbing group %s runs inside the mesh at %s; keep it "
                         "to the outer boundary, or name other groups in absorbing.groups",
                         where, rv_draft_group_text(draft, group),
                         rv_draft_point_text(draft, face.x));
    }
    return true;
}

static bool check_absorbing_group(rv_draft *draft, int group, const char *where) {
    draft->absorbs[group] = true;
    return check_outer(draft, group, where) && check_attached(draft, group, "absorbing", where);
}

static bool note_no_absorbing(rv_draft *draft) {
    const rv_case *setup = draft->setup;
    const char *word = rv_physical_word(draft->model->dimension - 1);
    if (rv_case_has_wave(setup) && setup->absorbing.by_default)
        return rv_refuse(draft->error,
                         "%s: there is no absorbing boundary, so scattered waves "
                         "could not leave; put the outer sides and bottom in %s(%d), or "
                         "name their groups in absorbing.groups%s",
                         draft->file, word, RV_ABSORBING_GROUP,
                         draft->strip == RV_STRIP_NUMBERED
                             ? ""
                             : ". With absorbing.type pml, the mesher finds them");
    if (rv_case_has_wave(setup) ||
        (setup->absorbing.by_default && setup->problem == RV_SOIL_DYNAMICS))
        rv_draft_warn(draft,
                      "%s: no boundary absorbs, so every side reflects waves; add %s(%d) or "
                      "name groups in absorbing.groups",
                      draft->file, word, RV_ABSORBING_GROUP);
    return true;
}

static bool faces_up(const rv_draft *draft) {
    const double *given = draft->setup->mesh.up;
    const double usual[3] = {0, draft->model->dimension == 2, draft->model->dimension == 3};
    const double *up = rv_norm(given) > 0 ? given : usual;
    const bool *absorbing = rv_draft_outer_faces_in(draft, draft->absorbs);
    for (int64_t f = 0; f < draft->outer_count; f++)
        if (absorbing[f] && rv_dot(draft->outer[f].normal, up) < 0.01)
            return false;
    return true;
}

// Gmsh gives the number 1 to the first group that has only a name.
static bool check_meant_to_absorb(rv_draft *draft, int group) {
    const char *name = draft->model->groups[group].name;
    bool is_ground = rv_text_mentions(name, "ground|free|top|terrain");
    if (!*name || !draft->setup->absorbing.unnamed ||
        (!is_ground && rv_text_mentions(name, "absor|abc|out|ext|bound|border|far|parax|pml|dash|"
                                              "lysmer|visc|sides|edge|base|bottom|contour")))
        return true;
    const char *fault = rv_format(draft->scratch,
                                  "%s: group %s absorbs only because of its number; name the "
                                  "groups that should in absorbing.groups",
                                  draft->file, rv_draft_group_text(draft, group));
    if (is_ground && faces_up(draft))
        return rv_refuse(draft->error, "%s, since this one is the ground", fault);
    rv_draft_warn(draft, "%s", fault);
    return true;
}

bool rv_draft_check_absorbing(rv_draft *draft) {
    const rv_absorbing *absorbing = &draft->setup->absorbing;
    int dimension = draft->model->dimension - 1;
    rv_model_choose_absorbing(draft->model);
    if (rv_draft_has_found_boundary(draft))
        return true;
    if (absorbing->by_default && draft->setup->problem == RV_SOIL_DYNAMICS) {
        int group = rv_model_find_group(draft->model, dimension, absorbing->groups.items[0].name);
        return group < 0 ? note_no_absorbing(draft)
                         : check_absorbing_group(draft, group, draft->file) &&
                               check_meant_to_absorb(draft, group);
    }
    for (int i = 0; i < absorbing->groups.count; i++) {
        const rv_group_name *name = &absorbing->groups.items[i];
        int group = rv_model_find_group(draft->model, dimension, name->name);
        if (group < 0)
            return rv_refuse(draft->error, "%s: absorbing group %s is missing: %s", name->where,
                             name->name, explain_missing(draft, dimension, dimension, name->name));
        if (!check_absorbing_group(draft, group, name->where))
            return false;
    }
    return absorbing->groups.count || note_no_absorbing(draft);
}

int rv_draft_require_group(const rv_draft *draft, const rv_group_name *name, const char *what,
                           int lowest, int highest) {
    const rv_model *model = draft->model;
    for (int dimension = highest; dimension >= lowest; dimension--) {
        int group = rv_model_find_group(model, dimension, name->name);
        if (group >= 0)
            return dimension == model->dimension || check_attached(draft, group, what, name->where)
                       ? group
                       : -1;
    }
    const char *other = "";
    for (int dimension = 0; dimension <= model->dimension; dimension++)
        if (rv_model_find_group(model, dimension, name->name) >= 0)
            other = rv_format(draft->scratch, "; %s is a %s, which a %s cannot use", name->name,
                              rv_physical_word(dimension), what);
    (void)rv_refuse(draft->error, "%s: %s group %s is missing: %s%s", name->where, what, name->name,
                    explain_missing(draft, lowest, highest, name->name), other);
    return -1;
}

int rv_draft_require_body(const rv_draft *draft, const rv_group_name *name, const char *what) {
    const int group = rv_model_find_body(draft->model, name->name);
    const int dimension = draft->model->dimension;
    return group >= 0 ? group
                      : rv_draft_require_group(draft, name, what,
                                               rv_case_has_members(draft->setup) ? 1 : dimension,
                                               dimension);
}

int rv_draft_require_place(const rv_draft *draft, const rv_group_name *name, const char *what,
                           int lowest, int highest) {
    const int group = rv_model_find_lower_group(draft->model, name->name);
    const bool on_members = group >= 0 && draft->on_members[group] &&
                            draft->model->groups[group].dimension >= RV_MIN(lowest, 1);
    return on_members ? group : rv_draft_require_group(draft, name, what, lowest, highest);
}
