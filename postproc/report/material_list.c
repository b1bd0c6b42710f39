// Gathers the case's materials that are alike, as those of a site and of its strip are.
#include "common/base/vector.h"
#include "common/case/materials/names.h"
#include "common/model/construction.h"
#include "postproc/report/materials.h"

#include <string.h>

const char *rv_material_label(const rv_case *setup, const rv_material *material) {
    for (const rv_material *m = setup->materials; m < setup->materials + setup->material_count; m++)
        if (material->name && m->name && strcmp(m->name, material->name) == 0 &&
            !rv_materials_are_alike(m, material))
            return rv_material_title(material);
    return rv_material_name(material);
}

// By group: its material, or NULL if it is absent.
static const rv_material **find_standing(rv_pool *pool, const rv_model *model) {
    const rv_material **standing = RV_NEW(pool, const rv_material *, model->group_count);
    for (const rv_cell *cell = model->cells; cell < model->cells + model->cell_count; cell++)
        if (rv_cell_is_shown(cell, RV_SHOW_ALL))
            standing[cell->group] = &model->setup->materials[cell->material];
    for (int64_t m = 0; m < rv_member_count(model); m++) {
        const rv_member *member = &model->structure->members[m];
        if (rv_member_stands(member))
            standing[member->group] = &model->setup->materials[member->material];
    }
    return standing;
}

typedef struct {
    rv_strings standing; // as they are shown
    int first;           // in the mesh's order
} gathered_groups;

static void gather_groups(rv_pool *pool, const rv_model *model, const rv_material *const *standing,
                          const rv_material *material, gathered_groups *all) {
    const rv_group_names names = rv_groups_of_material(model, material);
    for (const rv_group_name *name = names.items; name < names.items + names.count; name++) {
        const int g = rv_find_material_group(model, material, name->name);
        if (g < 0)
            continue;
        all->first = RV_MIN(all->first, g);
        if (standing[g] != material)
            continue;
        // The mesh's name serves a material that has none.
        const rv_group *group = &model->groups[g];
        if (!material->name && *group->name && !rv_case_is_column(model->setup))
            rv_strings_add(pool, &all->standing, "%s (%d)", group->name, group->number);
        else
            rv_strings_add(pool, &all->standing, "%s", name->name);
    }
}

static const char *make_title(rv_pool *pool, const rv_case *setup, const rv_material *material,
                              const rv_strings *groups) {
    const char *list = rv_strings_join(pool, groups, ", ");
    if (!material->name || strcmp(material->name, list) == 0)
        return list;
    return rv_case_is_column(setup) ? rv_material_label(setup, material)
                                    : rv_format(pool, "%s (%s)", material->name, list);
}

rv_material_list rv_list_materials(rv_pool *pool, const rv_model *model) {
    const rv_case *setup = model->setup;
    const rv_material **standing = find_standing(pool, model);
    rv_material_list list = {.items = RV_NEW(pool, rv_listed_material, setup->material_count),
                             .item_of = RV_NEW(pool, int, setup->material_count)};
    gathered_groups *groups = RV_NEW(pool, gathered_groups, setup->material_count);
    for (int m = 0; m < setup->material_count; m++) {
        const rv_material *material = &setup->materials[m];
        int i = 0;
        while (i < list.count && !rv_materials_are_alike(list.items[i].material, material))
            i++;
        if (i == list.count) {
            list.items[list.count++].material = material;
            groups[i].first = (int)model->group_count;
        }
        list.item_of[m] = i;
        gather_groups(pool, model, standing, material, &groups[i]);
    }
    for (int i = 0; i < list.count; i++) {
        rv_listed_material *own = &list.items[i];
        if (groups[i].standing.count)
            own->title = make_title(pool, setup, own->material, &groups[i].standing);
        for (int other = 0; other < list.count; other++)
            own->rank += groups[other].first < groups[i].first + (other < i);
    }
    return list;
}
