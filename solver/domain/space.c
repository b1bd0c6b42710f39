#include "solver/domain/space.h"
#include "common/case/soil/soil.h"
#include "common/model/places.h"

#include <assert.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// The cells' nodes, and then those that the structure needs.
static int64_t listed_id(const rv_space *space, int64_t index) {
    const rv_model *model = space->model;
    return index < model->cell_node_count ? model->nodes[index]
                                          : space->structure->ids[index - model->cell_node_count];
}

// Local numbers follow the global ones: a node's is the count of used numbers below its own.
static void number_nodes(rv_pool *pool, rv_space *space, const rv_model *model) {
    const int64_t listed =
        model->cell_node_count + (space->structure ? space->structure->id_count : 0);
    int64_t lowest = INT64_MAX;
    int64_t highest = 0;
    for (int64_t i = 0; i < listed; i++) {
        lowest = RV_MIN(lowest, listed_id(space, i));
        highest = RV_MAX(highest, listed_id(space, i));
    }
    int64_t words = RV_MAX(highest - lowest, 0) / 64 + 1;
    uint64_t *used = RV_NEW(pool, uint64_t, words);
    int32_t *below = RV_NEW(pool, int32_t, words);
    for (int64_t i = 0; i < listed; i++)
        used[(listed_id(space, i) - lowest) / 64] |= UINT64_C(1)
                                                     << (listed_id(space, i) - lowest) % 64;
    for (int64_t w = 0; w < words; w++) {
        below[w] = space->node_count;
        space->node_count += __builtin_popcountll(used[w]);
    }
    space->cell_nodes = RV_NEW(pool, int32_t, model->cell_node_count);
    space->node_ids = RV_NEW(pool, int64_t, space->node_count);
    for (int64_t i = 0; i < listed; i++) {
        int64_t offset = listed_id(space, i) - lowest;
        uint64_t lower_bits = used[offset / 64] & ((UINT64_C(1) << offset % 64) - 1);
        const int32_t node = below[offset / 64] + __builtin_popcountll(lower_bits);
        space->node_ids[node] = offset + lowest;
        if (i < model->cell_node_count)
            space->cell_nodes[i] = node;
    }
    space->solid_node_count = space->node_count;
    while (space->solid_node_count &&
           space->node_ids[space->solid_node_count - 1] >= model->node_total)
        space->solid_node_count--;
    rv_release(used);
    rv_release(below);
}

static rv_rule nodal_rule(const rv_basis *basis) {
    return (rv_rule){basis->node_count, basis->xi, basis->weights};
}

static rv_shape_tables tabulate(rv_pool *pool, const rv_space *space, rv_shape shape) {
    const rv_model *model = space->model;
    const rv_topology *topology = &rv_topologies[shape];
    const rv_basis *basis = model->bases[shape];
    const rv_basis *const *maps = model->geometry_bases[shape];
    int p = model->degree;
    bool bubbles = model->bubbles && p == 2;
    rv_shape_tables tables = {.nodes =
                                  rv_tables_create(pool, basis, maps, nodal_rule(basis), true)};

    // Simplices: exact for the stiffness when straight, and for constant stress when curved.
    int simplex_degree = bubbles ? 5 : p == 1 ? 0 : RV_MAX(2 * p - 2, p + topology->dimension - 2);
    if (topology->simplex)
        tables.inside =
            rv_tables_create(pool, basis, maps, rv_gauss_rule(pool, shape, simplex_degree), true);
    else if (space->lumped)
        tables.inside = tables.nodes;
    else
        tables.inside =
            rv_tables_create(pool, basis, maps, rv_gauss_rule(pool, shape, 2 * p), true);

    int mass_degree = bubbles && topology->simplex ? 8 : 2 * p;
    rv_rule mass = space->lumped ? nodal_rule(basis) : rv_gauss_rule(pool, shape, mass_degree);
    tables.mass = rv_tables_create(pool, basis, maps, mass, false);

    tables.face_rule = space->lumped
                           ? nodal_rule(rv_basis_create(pool, topology->face_shape, p, bubbles))
                           : rv_gauss_rule(pool, topology->face_shape, mass_degree + 1);
    rv_geometry reference = {maps[0], maps[0]->xi};
    for (int f = 0; f < topology->face_count; f++) {
        rv_rule rule = tables.face_rule;
        rule.xi = RV_COPY(pool, rule.xi, rule.count);
        for (int q = 0; q < rule.count; q++)
            rv_geometry_face_frame(&reference, topology->faces[f], tables.face_rule.xi[q],
                                   rule.xi[q], (double[3]){0});
        tables.faces[f] = rv_tables_create(pool, basis, maps, rule, false);
        tables.face_slopes[f] = rv_tables_create(pool, basis, maps, rule, true);
    }
    return tables;
}

rv_space *rv_space_create(rv_pool *pool, const rv_team *team, rv_model *model, bool lumped) {
    rv_space *space = RV_NEW(pool, rv_space, 1);
    *space = (rv_space){.pool = pool,
                        .model = model,
                        .setup = model->setup,
                        .team = *team,
                        .dimension = model->dimension,
                        .components = model->components,
                        .lumped = lumped,
                        .structure = rv_share_structure(pool, team, model),
                        .pml = rv_pml_design(team, model),
                        .cell_count = (int32_t)model->cell_count,
                        .pressure_modes = RV_NEW(pool, struct rv_modes *, model->cell_count)};
    for (int64_t i = 0; model->tie_count && i < model->cell_node_count; i++)
        model->nodes[i] = rv_model_leader(model, model->nodes[i]);
    number_nodes(pool, space, model);
    rv_release(model->nodes);
    model->nodes = NULL;

    bool *outer = RV_NEW(pool, bool, space->node_count);
    for (int32_t c = 0; c < space->cell_count; c++) {
        rv_shape shape = model->cells[c].shape;
        if (!space->tables[shape].nodes.terms)
            space->tables[shape] = tabulate(pool, space, shape);
        rv_element element = rv_space_element(space, c);
        for (int n = 0; n < element.node_count; n++)
            outer[element.nodes[n]] = !rv_basis_node_is_inner(element.basis, n);
    }
    for (int32_t n = 0; space->structure && n < space->node_count; n++)
        outer[n] = outer[n] || rv_place_of_id(model, space->node_ids[n]);
    space->halo = rv_halo_create(pool, team, space->node_count, space->node_ids, outer);
    space->unknowns = rv_unknowns_of_width(&(rv_unknowns){.node_count = space->node_count,
                                                          .node_ids = space->node_ids,
                                                          .halo = space->halo},
                                           space->components);
    rv_release(outer);
    return space;
}

rv_element rv_space_element(const rv_space *space, int64_t cell) {
    assert(cell >= 0 && cell < space->cell_count);
    const rv_cell *item = &space->model->cells[cell];
    const rv_basis *basis = space->model->bases[item->shape];
    return (rv_element){.index = (int32_t)cell,
                        .node_count = basis->node_count,
                        .nodes = space->cell_nodes + item->first_node,
                        .basis = basis,
                        .tables = &space->tables[item->shape],
                        .material = &space->setup->materials[item->material],
                        .geometry = rv_model_geometry(space->model, cell),
                        .role = item->role,
                        .grades = space->grades ? space->grades[cell] : NULL};
}

void rv_space_grade(rv_pool *pool, rv_space *space) {
    if (!space->grades && rv_case_is_graded(space->setup))
        space->grades = RV_NEW(pool, rv_grade *, space->cell_count);
    for (int32_t c = 0; space->grades && c < space->cell_count; c++) {
        const rv_element element = rv_space_element(space, c);
        const rv_tables *tables = &element.tables->inside;
        rv_release(space->grades[c]);
        space->grades[c] =
            element.material->grading ? RV_NEW(pool, rv_grade, tables->rule.count) : NULL;
        for (int q = 0; space->grades[c] && q < tables->rule.count; q++) {
            const rv_material own = rv_model_material_at(
                space->model, c, rv_tables_frame(tables, &element.geometry, q).x);
            space->grades[c][q] =
                (rv_grade){rv_bulk_modulus(&own) / rv_bulk_modulus(element.material),
                           own.mu / element.material->mu};
        }
    }
}

const rv_material *rv_point_material(const rv_space *space, const rv_element *element,
                                     const rv_point *point, rv_material *room) {
    const rv_model *model = space->model;
    const bool softens = space->softener && element->material->curves;
    if (!element->material->grading && !softens)
        return element->material;
    *room = rv_model_material_at(model, element->index, point->frame.x);
    if (softens)
        space->softener->soften(space->softener, rv_model_cell_id(model, element->index),
                                point->index, point->frame.x, room);
    return room;
}

void rv_include_nodes(rv_pool *pool, rv_indices *list, int32_t *position,
                      const rv_element *element) {
    for (int n = 0; n < element->node_count; n++)
        rv_indices_include(pool, list, position, element->nodes[n]);
}

static rv_point point_of(const rv_tables *tables, int index) {
    return (rv_point){.index = -1,
                      .terms = tables->terms + tables->first[index],
                      .term_count = tables->first[index + 1] - tables->first[index],
                      .weight = tables->rule.weights ? tables->rule.weights[index] : 0};
}

rv_point rv_element_point(const rv_element *element, const rv_tables *tables, int index) {
    rv_point point = point_of(tables, index);
    point.frame = rv_tables_frame(tables, &element->geometry, index);
    point.weight *= point.frame.determinant;
    if (tables->terms == element->tables->inside.terms)
        point.index = index;
    return point;
}

rv_point rv_element_point_at(rv_pool *pool, const rv_element *element, const double xi[3]) {
    double values[RV_MAX_NODES];
    double slopes[RV_MAX_NODES][3];
    rv_basis_evaluate(element->basis, xi, values, slopes);
    rv_term *terms = RV_NEW(pool, rv_term, element->node_count);
    for (int n = 0; n < element->node_count; n++)
        terms[n] = (rv_term){n, values[n], {slopes[n][0], slopes[n][1], slopes[n][2]}};
    return (rv_point){-1, terms, element->node_count,
                      .frame = rv_geometry_frame(&element->geometry, xi)};
}

double rv_point_density(const rv_space *space, const rv_element *element, const rv_point *point) {
    const rv_grading *grading = element->material->grading;
    if (!grading || !rv_property_varies(&grading->given[RV_GIVEN_RHO]))
        return element->material->rho;
    return rv_model_material_at(space->model, element->index, point->frame.x).rho;
}

rv_point rv_element_face_point(const rv_element *element, int face, int index) {
    rv_point point = point_of(&element->tables->faces[face], index);
    point.frame =
        rv_geometry_face_frame(&element->geometry, rv_topologies[element->basis->shape].faces[face],
                               element->tables->face_rule.xi[index], (double[3]){0}, point.normal);
    double area = rv_norm(point.normal);
    point.weight *= area;
    for (int i = 0; i < 3; i++)
        point.normal[i] /= area;
    return point;
}

bool rv_element_is_massless(const rv_space *space, const rv_element *element) {
    const rv_group_names *groups = &space->setup->soil->massless;
    bool found = false;
    for (int g = 0; element->role == RV_ROLE_INTERIOR && g < groups->count; g++)
        found =
            found || rv_model_find_group(space->model, space->dimension, groups->items[g].name) ==
                         space->model->cells[element->index].group;
    return found;
}

int32_t rv_space_node(const rv_space *space, int64_t id) {
    const int64_t *found =
        bsearch(&id, space->node_ids, (size_t)space->node_count, sizeof id, rv_compare_ids);
    return found ? (int32_t)(found - space->node_ids) : -1;
}

int rv_motion_of_unknown(const rv_space *space, int32_t unknown) {
    return rv_component_motion(space->model,
                               space->node_ids[rv_unknown_node(&space->unknowns, unknown)],
                               rv_unknown_component(&space->unknowns, unknown));
}

int32_t rv_space_cell_at(const rv_space *space, int32_t node) {
    for (int32_t c = 0; c < space->cell_count; c++) {
        rv_element element = rv_space_element(space, c);
        for (int n = 0; space->present[c] && n < element.node_count; n++)
            if (element.nodes[n] == node)
                return c;
    }
    return -1;
}

const char *rv_describe_node(rv_pool *pool, const rv_space *space, int32_t node) {
    const rv_model *model = space->model;
    const int64_t id = space->node_ids[node];
    if (id >= model->node_total)
        return rv_describe_structure_node(pool, model, rv_structure_node_of(model, id));
    const int32_t cell = rv_space_cell_at(space, node);
    return cell >= 0
               ? rv_model_describe_cell(pool, model, cell)
               : rv_format(pool, "the node at %s",
                           rv_model_describe_point(
                               pool, model, *rv_space_locate(pool, space, (rv_indices){1, &node})));
}

double (*rv_space_locate(rv_pool *pool, const rv_space *space, rv_indices nodes))[3] {
    double(*x)[3] = rv_allocate(pool, (size_t)nodes.count, sizeof *x);
    int32_t *position = rv_space_positions(pool, space, nodes);
    rv_space_coordinates(space, position, x);
    rv_release(position);
    return x;
}

void rv_space_coordinates(const rv_space *space, const int32_t *position, double (*x)[3]) {
    for (int64_t i = 0; space->structure && i < space->structure->id_count; i++) {
        const int32_t node = rv_space_node(space, space->structure->ids[i]);
        if (!position || position[node] >= 0)
            memcpy(x[position ? position[node] : node],
                   rv_place_of_id(space->model, space->node_ids[node]), sizeof *x);
    }
    for (int32_t c = 0; c < space->cell_count; c++) {
        rv_element element = rv_space_element(space, c);
        for (int n = 0; n < element.node_count; n++) {
            int32_t at = position ? position[element.nodes[n]] : element.nodes[n];
            if (at < 0)
                continue;
            rv_frame frame = rv_tables_frame(&element.tables->nodes, &element.geometry, n);
            memcpy(x[at], frame.x, sizeof frame.x);
        }
    }
}

int32_t *rv_space_positions(rv_pool *pool, const rv_space *space, rv_indices nodes) {
    int32_t *position = RV_NEW(pool, int32_t, space->node_count);
    memset(position, -1, (size_t)space->node_count * sizeof *position);
    for (int32_t i = 0; i < nodes.count; i++)
        if (nodes.items[i] >= 0)
            position[nodes.items[i]] = i;
    return position;
}

const char *rv_least_text(rv_pool *pool, const rv_space *space, double *value, const char *text) {
    enum { SIZE = 200 };
    char *least = RV_NEW(pool, char, SIZE);
    snprintf(least, SIZE, "%s", text ? text : "");
    *value = rv_team_least(&space->team, *value, least, SIZE);
    return least;
}

const char *rv_name_least_cell(rv_pool *pool, const rv_space *space, double *value, int32_t cell) {
    return rv_least_text(pool, space, value,
                         cell >= 0 ? rv_model_describe_cell(pool, space->model, cell) : NULL);
}
