#include "common/model/structure.h"

#include "common/model/contacts.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

// Shells that meet at a sharper angle than 30 degrees make a fold.
static const double SMOOTH = 0.866;

typedef struct {
    int32_t ends[2], member, corner;
} edge;

static int compare_edges(const void *left, const void *right) {
    const edge *a = left, *b = right;
    return a->ends[0] != b->ends[0] ? RV_COMPARE(a->ends[0], b->ends[0])
                                    : RV_COMPARE(a->ends[1], b->ends[1]);
}

static void join_triangles(const rv_model *model, const edge pair[2]) {
    const rv_member_element sides[2] = {rv_model_member(model, pair[0].member),
                                        rv_model_member(model, pair[1].member)};
    const double agreement = rv_dot(sides[0].axes[2], sides[1].axes[2]);
    if (sides[0].corner_count + sides[1].corner_count != 6 || fabs(agreement) < SMOOTH)
        return;
    for (int s = 0; s < 2; s++)
        for (int a = 0; a < 3; a++)
            model->structure->edge_normals[pair[s].member][pair[s].corner][a] =
                (sides[s].axes[2][a] + copysign(1, agreement) * sides[1 - s].axes[2][a]) /
                sqrt(2 + 2 * fabs(agreement));
}

void rv_structure_index(rv_pool *pool, const rv_model *model) {
    rv_structure *structure = model->structure;
    structure->edge_normals =
        rv_allocate(pool, (size_t)structure->member_count, sizeof *structure->edge_normals);
    structure->line_count = 0;
    edge *edges = RV_NEW(pool, edge, RV_MEMBER_CORNERS * structure->member_count);
    size_t count = 0;
    for (int32_t m = 0; m < structure->member_count; m++) {
        const rv_member *member = &structure->members[m];
        structure->line_count += member->corner_count == 2;
        for (int k = 0; member->corner_count > 2 && k < member->corner_count; k++) {
            const int32_t from = member->nodes[k],
                          to = member->nodes[(k + 1) % member->corner_count];
            edges[count++] = (edge){{RV_MIN(from, to), RV_MAX(from, to)}, m, k};
        }
    }
    qsort(edges, count, sizeof *edges, compare_edges);
    for (size_t first = 0, end = 0; first < count; first = end) {
        while (end < count && !compare_edges(&edges[first], &edges[end]))
            end++;
        if (end - first == 2)
            join_triangles(model, edges + first);
    }
    rv_release(edges);
}

static int compare_terms(const void *left, const void *right) {
    const rv_equation_term *a = left, *b = right;
    return a->id != b->id ? RV_COMPARE(a->id, b->id) : RV_COMPARE(a->component, b->component);
}

int64_t rv_merge_terms(rv_equation_term *terms, int64_t count, double least_share) {
    qsort(terms, (size_t)count, sizeof *terms, compare_terms);
    double largest = 0;
    for (int64_t i = 0; i < count; i++)
        largest = fmax(largest, fabs(terms[i].weight));
    int64_t kept = 0;
    for (int64_t i = 0; i<count; kept += fabs(terms[kept].weight)> least_share * largest)
        for (terms[kept] = terms[i++]; i < count && !compare_terms(&terms[kept], &terms[i]); i++)
            terms[kept].weight += terms[i].weight;
    return kept;
}

const rv_anchor *rv_find_anchor(const rv_structure *structure, int64_t id) {
    return structure->anchor_count
               ? bsearch(&(rv_anchor){.id = id}, structure->anchors,
                         (size_t)structure->anchor_count, sizeof(rv_anchor), rv_compare_anchors)
               : NULL;
}

const double *rv_place_of_id(const rv_model *model, int64_t id) {
    if (id >= model->node_total)
        return model->structure->nodes[rv_structure_node_of(model, id)].x;
    const rv_anchor *anchor = rv_find_anchor(model->structure, id);
    return anchor ? anchor->x : NULL;
}

bool *rv_mark_structure_nodes(rv_pool *pool, const rv_model *model, const rv_group_name *group,
                              int support) {
    const rv_structure *structure = model->structure;
    bool *marks = RV_NEW(pool, bool, structure->node_count);
    int64_t count = 0;
    const rv_group_node *nodes =
        group ? rv_nodes_of_group(structure, rv_model_find_lower_group(model, group->name), &count)
              : NULL;
    for (int64_t i = 0; i < count; i++)
        marks[nodes[i].node] = true;
    const int32_t point = group ? -1 : rv_structure_point_node(&structure->supports, support);
    if (point >= 0)
        marks[point] = true;
    return marks;
}

int32_t rv_structure_point_node(const rv_structure_points *points, int item) {
    for (int64_t i = 0; i < points->count; i++)
        if (points->items[i].item == item)
            return points->items[i].node;
    return -1;
}

const rv_group_node *rv_nodes_of_group(const rv_structure *structure, int group, int64_t *count) {
    int64_t first = 0;
    while (first < structure->group_node_count && structure->group_nodes[first].group != group)
        first++;
    for (*count = 0; first + *count < structure->group_node_count &&
                     structure->group_nodes[first + *count].group == group;)
        ++*count;
    return *count ? structure->group_nodes + first : NULL;
}

rv_member_element rv_model_member(const rv_model *model, int64_t index) {
    const rv_structure *structure = model->structure;
    assert(index >= 0 && index < structure->member_count);
    const rv_member *member = &structure->members[index];
    const rv_material *material = &model->setup->materials[member->material];
    const rv_cross_section *section = material->section;
    rv_member_element element = {section, .density = material->rho,
                                 .corner_count = member->corner_count};
    rv_member_constants(model->setup, material, &element.young, &element.poisson);
    if (section->spacing > 0) {
        element.young /= section->spacing;
        element.density /= section->spacing;
    }
    for (int k = 0; k < member->corner_count; k++)
        memcpy(element.x[k], structure->nodes[member->nodes[k]].x, sizeof element.x[k]);
    for (int end = 0; end < 2; end++)
        element.released[end] = member->released >> end & 1 || section->kind == RV_TRUSS;
    if (structure->edge_normals)
        memcpy(element.edge_normals, structure->edge_normals[index], sizeof element.edge_normals);
    double lean[3] = {element.x[0][1] - element.x[1][1], element.x[1][0] - element.x[0][0], 0};
    if (model->dimension == 3)
        rv_model_up(model, lean);
    rv_member_set_axes(&element, section->orientation.count ? section->orientation.x : lean);
    return element;
}

void rv_member_middle(const rv_structure *structure, int64_t index, double x[3]) {
    const rv_member *member = &structure->members[index];
    memset(x, 0, sizeof(double[3]));
    for (int k = 0; k < 3 * member->corner_count; k++)
        x[k % 3] += structure->nodes[member->nodes[k / 3]].x[k % 3] / member->corner_count;
}

bool rv_bed_of(const rv_model *model, const rv_member *member, rv_fixture_kind kind,
               double amounts[3]) {
    const rv_structure_case *setup = model->setup->structure;
    memset(amounts, 0, sizeof(double[3]));
    for (int f = 0; member->corner_count == 2 && f < setup->fixture_count; f++) {
        const rv_fixture *fixture = &setup->fixtures[f];
        const rv_group_names *groups = &fixture->ends[0].groups;
        for (int g = 0;
             fixture->kind == kind && !rv_location_is_given(&fixture->ends[1]) && g < groups->count;
             g++)
            for (int a = 0;
                 a < 3 && rv_model_find_lower_group(model, groups->items[g].name) == member->group;
                 a++)
                amounts[a] += fixture->amounts[a];
    }
    return rv_norm(amounts) > 0;
}

static const char *name_of_group(rv_pool *pool, const rv_model *model, int group) {
    const rv_group *own = &model->groups[group];
    return *own->name ? own->name : rv_format(pool, "group %d", own->number);
}

const char *rv_describe_member(rv_pool *pool, const rv_model *model, int64_t index) {
    const rv_member *member = &model->structure->members[index];
    double x[3];
    rv_member_middle(model->structure, index, x);
    return rv_format(pool, "element %lld of %s at %s", (long long)member->tag,
                     name_of_group(pool, model, member->group),
                     rv_model_describe_point(pool, model, x));
}

const char *rv_describe_structure_node(rv_pool *pool, const rv_model *model, int64_t node) {
    const rv_structure *structure = model->structure;
    const char *place = rv_format(pool, "the node at %s",
                                  rv_model_describe_point(pool, model, structure->nodes[node].x));
    for (const rv_member *member = structure->members;
         member < structure->members + structure->member_count; member++)
        for (int k = 0; k < member->corner_count; k++)
            if (member->nodes[k] == node)
                return rv_format(pool, "%s of %s", place,
                                 name_of_group(pool, model, member->group));
    return place;
}

rv_force_names rv_section_force_names(const rv_model *model, bool surface) {
    static const char *const plane[] = {"n", "v", "m"}, *const line[] = {"n", "v2", "v3",
                                                                         "t", "m2", "m3"};
    static const char *const shell[] = {"n1", "n2", "n12", "m1", "m2", "m12", "v1", "v2"};
    static const int in_plane[] = {0, 1, 5}, all[] = {0, 1, 2, 3, 4, 5, 6, 7};
    return surface                 ? (rv_force_names){RV_LENGTH(shell), shell, all}
           : model->dimension == 2 ? (rv_force_names){RV_LENGTH(plane), plane, in_plane}
                                   : (rv_force_names){RV_LENGTH(line), line, all};
}

rv_box rv_structure_box(const rv_structure *structure) {
    rv_box box = RV_EMPTY_BOX;
    for (int64_t n = 0; structure && n < structure->node_count; n++)
        rv_widen_box(&box, structure->nodes[n].x);
    return box;
}

rv_structure *rv_structure_with_own_members(rv_pool *pool, const rv_structure *structure) {
    if (!structure)
        return NULL;
    rv_structure *copy = RV_COPY(pool, structure, 1);
    copy->members = RV_COPY(pool, structure->members, structure->member_count);
    return copy;
}
