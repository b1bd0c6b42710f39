// Checks the case's structure against the mesh.
#include "common/case/requests.h"
#include "common/case/soil/soil.h"
#include "common/case/structure/structure.h"
#include "mesher/checks/checks.h"

static void mark_points(const rv_draft *draft, const rv_group_names *groups) {
    for (int g = 0; g < groups->count; g++) {
        const int group = rv_model_find_lower_group(draft->model, groups->items[g].name);
        if (group >= 0 && draft->model->groups[group].dimension == 0)
            draft->on_members[group] = true;
    }
}

// A point that a fixture or a link names is a node of the structure, even if no member has it.
static void find_groups_on_members(rv_draft *draft) {
    const rv_structure_case *setup = draft->setup->structure;
    const rv_drawn_element *const end = draft->drawn + draft->drawn_count;
    for (int k = 0; k < 2 * setup->fixture_count; k++)
        mark_points(draft, &setup->fixtures[k / 2].ends[k % 2].groups);
    for (int i = 0; i < setup->link_count; i++)
        mark_points(draft, &setup->links[i].followers.groups);
    int64_t last = 0;
    for (const rv_drawn_element *element = draft->drawn; element < end; element++)
        for (int k = 0; k < element->corner_count; k++)
            last = RV_MAX(last, element->vertices[k]);
    bool *taken = RV_NEW(draft->scratch, bool, last + 1);
    for (const rv_drawn_element *element = draft->drawn; element < end; element++)
        for (int k = 0; k < element->corner_count; k++)
            taken[element->vertices[k]] |=
                draft->member_materials[element->group] >= 0 || draft->on_members[element->group];
    for (const rv_drawn_element *element = draft->drawn; element < end; element++)
        for (int k = 0; k < element->corner_count; k++)
            draft->on_members[element->group] |= taken[element->vertices[k]];
}

// With no solids, a surface that is in no shell's group has most likely been forgotten.
static bool check_surfaces(const rv_draft *draft, const char *unused) {
    const rv_drawn_element *const end = draft->drawn + draft->drawn_count;
    int32_t checked = -1;
    for (const rv_drawn_element *element = draft->drawn; !draft->model->cell_count && element < end;
         element++) {
        bool found = element->corner_count < 3 || element->entity == checked ||
                     draft->member_materials[element->group] >= 0;
        for (const rv_drawn_element *other = draft->drawn; !found && other < end; other++)
            found = other->corner_count > 2 && other->entity == element->entity &&
                    draft->member_materials[other->group] >= 0;
        if (!found)
            return rv_refuse(
                draft->error,
                "%s: group %s of %s has no material; add it under materials, with a `shell`%s",
                draft->setup->materials_where, rv_draft_group_text(draft, element->group),
                draft->file, unused);
        checked = element->corner_count > 2 ? element->entity : checked;
    }
    return true;
}

bool rv_draft_find_members(rv_draft *draft, const int *materials, const char *unused) {
    const rv_model *model = draft->model;
    const int64_t room = model->group_count + 1; // for a boundary that the mesher may find
    draft->member_materials = RV_NEW(draft->scratch, int, room);
    draft->on_members = RV_NEW(draft->scratch, bool, room);
    for (int g = 0; g < room; g++)
        draft->member_materials[g] =
            g < model->group_count && model->groups[g].dimension < model->dimension
                ? materials[g] - 1
                : -1;
    if (!rv_case_has_structure(draft->setup))
        return true;
    find_groups_on_members(draft);
    bool any = model->cell_count || draft->setup->structure->fixture_count;
    for (int64_t i = 0; i < draft->drawn_count; i++)
        any = any || draft->member_materials[draft->drawn[i].group] >= 0;
    return check_surfaces(draft, unused) &&
           (any || rv_refuse(draft->error,
                             "%s: no group of %s has a material and elements; name its curves or "
                             "surfaces under materials%s",
                             draft->setup->materials_where, draft->file, unused));
}

static bool check_section(const rv_draft *draft, const rv_material *material) {
    const rv_cross_section *section = material->section;
    const bool flat = draft->model->dimension == 2;
    const bool released = section->released[0] || section->released[1] || section->hinges.count;
    const char *fault =
        flat && section->orientation.count
            ? "in 2D the depth lies in the plane; remove `orientation`, or set mesh.dimension: 3"
        : !flat && section->spacing > 0 ? "in 3D each member is drawn; remove `spacing`"
        : !flat && section->kind == RV_BEAM && section->torsion == 0
            ? "in 3D a beam twists; add its torsion constant `J`"
        : !flat && section->kind == RV_SHELL && released
            ? "only the ends of a curve can be released; remove `release`"
            : NULL;
    if (fault)
        return rv_refuse(draft->error, "%s: %s: %s", section->where, rv_material_title(material),
                         fault);
    for (const rv_group_name *name = section->hinges.items;
         name < section->hinges.items + section->hinges.count; name++) {
        const int group = rv_model_find_group(draft->model, 0, name->name);
        if (group < 0 || !draft->on_members[group])
            return rv_refuse(
                draft->error,
                "%s: '%s' is no Physical Point on a member; give start, end, ends, or such a group",
                name->where, name->name);
    }
    return true;
}

// In 2D an amount may also be given on a unit of thickness.
static bool check_power(const rv_draft *draft, const rv_fixture *fixture, int dimension) {
    static const char *const amounts[] = {"whole amount", "amount on a unit of length",
                                          "amount on a unit of area"};
    return fixture->power < 0 || fixture->power == dimension ||
           (draft->model->dimension == 2 && fixture->power == dimension + 1) ||
           rv_refuse(draft->error,
                     "%s: %s: its unit does not suit a %s, which takes the %s; correct the unit, "
                     "or the place",
                     fixture->where, rv_fixture_keys[fixture->kind], rv_entity_word(dimension),
                     amounts[dimension]);
}

static bool check_fixture(const rv_draft *draft, const rv_fixture *fixture) {
    const double *amounts = fixture->amounts;
    if (draft->model->dimension == 2 &&
        amounts[3] + amounts[4] + (fixture->kind != RV_ADDED_MASS) * amounts[2] > 0)
        return rv_refuse(draft->error,
                         "%s: %s is 2D, where nodes move along x and y and turn about z; remove "
                         "the other keys, or set mesh.dimension: 3",
                         fixture->where, draft->file);
    for (int end = 0; end < 2; end++) {
        const rv_group_names *groups = &fixture->ends[end].groups;
        for (int g = 0; g < groups->count; g++) {
            const int group =
                rv_draft_require_place(draft, &groups->items[g], rv_fixture_keys[fixture->kind], 0,
                                       draft->model->dimension - 1);
            if (group < 0 ||
                (!end && !check_power(draft, fixture, draft->model->groups[group].dimension)))
                return false;
        }
    }
    return !fixture->ends->at.count || check_power(draft, fixture, 0);
}

static bool check_of_members(const rv_draft *draft, const rv_group_name *name) {
    const int group = rv_model_find_lower_group(draft->model, name->name);
    return (group >= 0 && draft->member_materials[group] >= 0) ||
           rv_refuse(draft->error,
                     "%s: '%s' is no group of beams, trusses or shells; name one that has such a "
                     "material",
                     name->where, name->name);
}

// The mesher releases a member's ends once.
static bool check_additions(const rv_draft *draft) {
    const rv_case *setup = draft->setup;
    for (int k = 0; k < setup->stage_count * draft->model->group_count; k++) {
        const int group = k % (int)draft->model->group_count,
                  first = draft->member_materials[group];
        const int given = draft->states[k / draft->model->group_count][group].material;
        if (first < 0 || given < 0)
            continue;
        const rv_cross_section *a = setup->materials[first].section,
                               *b = setup->materials[given].section;
        if (a->released[0] != b->released[0] || a->released[1] != b->released[1] ||
            a->hinges.count != b->hinges.count)
            return rv_refuse(draft->error,
                             "%s: group %s has other releases at %s; keep them the same", b->where,
                             rv_draft_group_text(draft, group), a->where);
    }
    return true;
}

// The first that the case has; or NULL.
static const char *key_for_solids(const rv_case *setup) {
    const struct {
        const char *key;
        bool given;
    } keys[] = {{"wave", rv_case_has_wave(setup)},
                {"ties", setup->tie_count},
                {"rigid", setup->soil->rigid.count},
                {"absorbing", setup->absorbing.groups.count && !setup->absorbing.by_default},
                {"mesh.fmax", setup->mesh.fmax > 0},
                {"mesh.terrain", setup->mesh.terrain.where},
                {"output.sections", setup->requests->cut_count},
                {"output.profiles", setup->soil->profile_count},
                {"output.drm", setup->drm_output_count},
                {"output.line.group", setup->output.line_group.name}};
    for (int k = 0; k < RV_LENGTH(keys); k++)
        if (keys[k].given)
            return keys[k].key;
    return NULL;
}

bool rv_draft_check_structure(const rv_draft *draft) {
    const rv_case *setup = draft->setup;
    const rv_structure_case *structure = setup->structure;
    if (!rv_case_has_structure(setup))
        return true;
    if (!draft->model->cell_count && key_for_solids(setup))
        return rv_refuse(draft->error, "%s: `%s` needs solids, and %s has none; remove it%s",
                         setup->path, key_for_solids(setup), draft->file,
                         rv_case_has_wave(setup)
                             ? ", and shake the supports with a `signal` under dirichlet"
                             : "");
    for (int m = 0; m < setup->material_count && rv_ok(draft->error); m++)
        if (setup->materials[m].section)
            check_section(draft, &setup->materials[m]);
    for (int f = 0; f < structure->fixture_count && rv_ok(draft->error); f++)
        check_fixture(draft, &structure->fixtures[f]);
    for (const rv_link *link = structure->links; link < structure->links + structure->link_count;
         link++)
        for (int g = 0; g < link->followers.groups.count; g++)
            rv_draft_require_place(draft, &link->followers.groups.items[g],
                                   link->floor ? "floor" : "link", 0, draft->model->dimension - 1);
    for (const rv_building *own = structure->buildings;
         own < structure->buildings + structure->building_count; own++)
        for (int g = 0; g < own->groups.count; g++)
            check_of_members(draft, &own->groups.items[g]);
    return rv_ok(draft->error) && check_additions(draft);
}
