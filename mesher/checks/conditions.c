// Checks the groups on which supports and loads act, against what stands in their analysis.
#include "mesher/checks/checks.h"

#include "common/case/damage.h"
#include "common/case/requests.h"
#include "common/case/soil/soil.h"

// How many cells that have the patch are present.
static int count_present(const rv_draft *draft, int stage, const rv_patch *patch) {
    int64_t vertices[8];
    const int count = rv_draft_vertices(draft, patch->cell, patch->corners, vertices);
    rv_corners corners = 0;
    int present = 0;
    for (int64_t c = -1; (c = rv_draft_next_cell(draft, vertices, count, c, &corners)) >= 0;)
        present += rv_draft_is_present(draft, stage, c);
    return present;
}

static bool stands(const rv_draft *draft, int stage, int group) {
    const rv_model *model = draft->model;
    if (model->groups[group].dimension == model->dimension || draft->member_materials[group] >= 0)
        return draft->states[stage][group].present;
    if (draft->on_members[group])
        return true;
    for (int64_t p = 0; p < model->patch_count; p++)
        if (model->patches[p].group == group && count_present(draft, stage, &model->patches[p]))
            return true;
    return false;
}

static bool check_one_sided(const rv_draft *draft, int stage, int group, const char *where) {
    const rv_model *model = draft->model;
    for (const rv_patch *p = model->patches; p < model->patches + model->patch_count; p++) {
        if (p->group != group || count_present(draft, stage, p) < 2)
            continue;
        return rv_refuse(
            draft->error,
            "%s: pressure group %s runs inside the mesh at %s; keep it to the outer boundary, %sor "
            "give the traction's components",
            where, rv_draft_group_text(draft, group),
            rv_draft_point_text(draft, rv_draft_facet(draft, p->cell, p->corners).x),
            draft->setup->stage_count ? "remove one side first, " : "");
    }
    return true;
}

typedef struct {
    const char *name;
    int lowest, highest; // the dimension of its groups
    const char *if_absent;
} condition_kind;

// On a line of a 3D model a traction is a force on a unit of length, and has no normal.
static bool check_traction(const rv_draft *draft, const rv_condition *traction, int group) {
    const int dimension = draft->model->groups[group].dimension;
    const char *fault = draft->model->dimension == 2 ? NULL
                        : dimension == 1 && traction->pressure.given
                            ? "a curve, which has no side to press on; give tx, ty and tz"
                        : dimension == 1 && traction->power == 2
                            ? "a curve; give a force on a unit of length, such as 10 kN/m"
                        : dimension == 2 && traction->power == 1
                            ? "a surface; give a force on a unit of area, such as 10 kPa"
                            : NULL;
    return !fault || rv_refuse(draft->error, "%s: traction group %s is %s", traction->where,
                               rv_draft_group_text(draft, group), fault);
}

// -1 if refused.
static int require(const rv_draft *draft, const rv_group_name *name, const condition_kind *kind) {
    if (kind->lowest < draft->model->dimension)
        return rv_draft_require_place(draft, name, kind->name, kind->lowest, kind->highest);
    const int group = rv_model_find_body(draft->model, name->name);
    return group >= 0 && draft->member_materials[group] >= 0
               ? group
               : rv_draft_require_group(draft, name, kind->name, kind->lowest, kind->highest);
}

static bool check_groups(rv_draft *draft, int stage, const rv_conditions *conditions,
                         const condition_kind *kind) {
    for (int i = 0; i < conditions->count; i++) {
        const rv_condition *condition = &conditions->items[i];
        for (int g = 0; g < condition->groups.count; g++) {
            const rv_group_name *name = &condition->groups.items[g];
            int group = require(draft, name, kind);
            if (group < 0 ||
                (kind->lowest == draft->model->dimension - 1 &&
                 !check_traction(draft, condition, group)) ||
                (condition->pressure.given && !check_one_sided(draft, stage, group, name->where)))
                return false;
            if (kind->if_absent && !stands(draft, stage, group))
                rv_draft_warn(draft, "%s: group %s is absent in %s, so this %s does nothing%s",
                              name->where, rv_draft_group_text(draft, group),
                              rv_draft_stage_text(draft, stage), kind->name, kind->if_absent);
        }
    }
    return true;
}

static bool check_stage(rv_draft *draft, int index) {
    const rv_stage stage = rv_case_stage(draft->setup, index);
    const int faces = draft->model->dimension - 1;
    const char *later = stage.folder ? " until it is built" : "";
    // The case's own supports hold in every stage.
    const condition_kind support = {"support", 0, faces, stage.folder ? later : NULL};
    const condition_kind traction = {"traction", faces, faces,
                                     "; give it in a stage in which the group stands"};
    const condition_kind body_force = {"body force", faces + 1, faces + 1, later};
    return check_groups(draft, index, &stage.dirichlet, &support) &&
           check_groups(draft, index, &stage.tractions, &traction) &&
           check_groups(draft, index, &stage.body_forces, &body_force);
}

static bool check_bodies(const rv_draft *draft) {
    const rv_case *setup = draft->setup;
    const int dimension = draft->model->dimension;
    for (int i = 0; i < setup->soil->massless.count; i++)
        if (rv_draft_require_group(draft, &setup->soil->massless.items[i], "massless body",
                                   dimension, dimension) < 0)
            return false;
    for (int i = 0; i < setup->requests->body_count; i++) {
        const rv_fitted_body *body = &setup->requests->bodies[i];
        if (!body->unasked && rv_draft_require_group(draft, &body->group, "rigid motion",
                                                     dimension - 1, dimension) < 0)
            return false;
        if (body->about.count && body->about.count != dimension)
            return rv_refuse(draft->error, "%s: the mesh is %dD, so give the point %d coordinates",
                             body->about.where, dimension, dimension);
    }
    return true;
}

bool rv_draft_check_conditions(rv_draft *draft) {
    const rv_case *setup = draft->setup;
    if (!check_bodies(draft))
        return false;
    int faces = draft->model->dimension - 1;
    for (int t = 0; t < setup->tie_count; t++)
        if (rv_draft_require_group(draft, &setup->ties[t].first, "tie", 0, faces) < 0 ||
            rv_draft_require_group(draft, &setup->ties[t].second, "tie", 0, faces) < 0)
            return false;
    for (int i = 0; setup->damage && i < setup->damage->cracks.count; i++)
        if (rv_draft_require_group(draft, &setup->damage->cracks.items[i], "crack", faces, faces) <
            0)
            return false;
    for (int s = 0; s <= setup->stage_count; s++)
        if (!check_stage(draft, s))
            return false;
    return true;
}
