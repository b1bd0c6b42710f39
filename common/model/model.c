#include "common/model.h"
#include "common/base/vector.h"
#include "common/case/materials/names.h"
#include "common/case/soil/soil.h"
#include "common/case/structure/structure.h"
#include "common/model/construction.h"

#include <stdlib.h>
#include <string.h>

const char *const rv_role_names[RV_ROLE_COUNT] = {
    "interior", "strip", "incoming by a face", "incoming by an edge", "incoming by a node", "PML"};

void rv_model_index(rv_pool *pool, rv_model *model) {
    for (int shape = 0; shape < RV_SHAPE_COUNT; shape++) {
        const rv_topology *topology = &rv_topologies[shape];
        if (topology->dimension != model->dimension)
            continue;
        bool exists = !topology->simplex || model->degree <= RV_MAX_SIMPLEX_DEGREE;
        model->bases[shape] =
            exists ? rv_basis_create(pool, (rv_shape)shape, model->degree, model->bubbles) : NULL;
        for (int curved = 0; curved < 2; curved++)
            model->geometry_bases[shape][curved] =
                rv_basis_create(pool, (rv_shape)shape, 1 + curved, false);
    }
    model->cell_node_count = model->point_count = 0;
    for (int64_t c = 0; c < model->cell_count; c++) {
        rv_cell *cell = &model->cells[c];
        const rv_basis *basis = model->bases[cell->shape];
        cell->first_node = model->cell_node_count;
        cell->first_point = model->point_count;
        model->cell_node_count += basis ? basis->node_count : 0;
        model->point_count += model->geometry_bases[cell->shape][cell->curved]->node_count;
    }
}

int rv_model_find_group(const rv_model *model, int dimension, const char *name) {
    char *end = NULL;
    long number = strtol(name, &end, 10);
    bool numeric = end != name && !*end;
    int named = -1;
    for (int g = 0; g < model->group_count; g++) {
        const rv_group *group = &model->groups[g];
        if (group->dimension != dimension)
            continue;
        if (numeric && group->number == number)
            return g;
        if (*name && strcmp(group->name, name) == 0)
            named = g;
    }
    return named;
}

int rv_model_find_lower_group(const rv_model *model, const char *name) {
    int group = -1;
    for (int dimension = model->dimension - 1; dimension >= 0 && group < 0; dimension--)
        group = rv_model_find_group(model, dimension, name);
    return group;
}

int rv_model_find_body(const rv_model *model, const char *name) {
    int group = rv_model_find_group(model, model->dimension, name);
    for (int dimension = 2;
         dimension > 0 && group < 0 && model->setup && rv_case_has_members(model->setup);
         dimension--)
        group = rv_model_find_group(model, dimension, name);
    return group;
}

static int compare_followers(const void *left, const void *right) {
    int64_t a = ((const rv_node_tie *)left)->follower;
    int64_t b = ((const rv_node_tie *)right)->follower;
    return RV_COMPARE(a, b);
}

int64_t rv_model_leader(const rv_model *model, int64_t node) {
    if (!model->tie_count)
        return node;
    const rv_node_tie *tie = bsearch(&(rv_node_tie){.follower = node}, model->ties,
                                     (size_t)model->tie_count, sizeof *tie, compare_followers);
    return tie ? tie->leader : node;
}

const char *rv_model_describe_point(rv_pool *pool, const rv_model *model, const double x[3]) {
    // Map coordinates need more digits. Adding 0 turns -0 into 0.
    int digits[3];
    for (int a = 0; a < 3; a++)
        digits[a] = a < model->dimension && fabs(x[a]) >= 1e4 && fabs(x[a]) < 1e9
                        ? 3 + (int)log10(fabs(x[a]))
                        : 6;
    const char *plan = rv_format(pool, "%.*g, %.*g", digits[0], x[0] + 0.0, digits[1], x[1] + 0.0);
    return model->dimension == 2 ? rv_format(pool, "(%s)", plan)
                                 : rv_format(pool, "(%s, %.*g)", plan, digits[2], x[2] + 0.0);
}

static bool serves(const rv_model *model, const rv_material *material, int group) {
    const rv_group_names groups = rv_groups_of_material(model, material);
    for (int g = 0; g < groups.count; g++)
        if (rv_model_find_group(model, model->dimension, groups.items[g].name) == group)
            return true;
    return false;
}

// NULL if it has none. The mesher speaks of cells before it has given them their materials.
static const char *name_of_material(const rv_model *model, const rv_cell *cell) {
    const int count = model->setup ? model->setup->material_count : 0;
    for (int i = 0; i < count; i++) {
        const int m = (RV_MAX(cell->material, 0) + i) % count;
        if (serves(model, &model->setup->materials[m], cell->group))
            return model->setup->materials[m].name;
    }
    return NULL;
}

const char *rv_model_describe_cell(rv_pool *pool, const rv_model *model, int64_t index) {
    const rv_cell *cell = &model->cells[index];
    rv_geometry geometry = rv_model_geometry(model, index);
    rv_frame centre = rv_geometry_centre(&geometry);
    const rv_group *group = &model->groups[cell->group];
    // The user never numbered a column's groups.
    const bool in_column = model->setup && rv_case_is_column(model->setup);
    const char *label = in_column ? group->name : rv_format(pool, "%d", group->number);
    const char *name = name_of_material(model, cell);
    return rv_format(pool, "element %lld of %s at %s", (long long)cell->tag,
                     name ? rv_name_with_groups(pool, name, &(rv_strings){1, &label})
                          : rv_format(pool, "group %s", label),
                     rv_model_describe_point(pool, model, centre.x));
}
