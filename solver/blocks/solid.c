#include "solver/blocks/solid.h"

#include "solver/blocks/kinds.h"
#include "solver/domain/element.h"
#include "solver/domain/sweep/packing.h"

static void add_mass(rv_assembly *to, const rv_material *material, rv_indices nodes,
                     const double *matrix) {
    to->add(to, RV_MASS, nodes, 1, 1, matrix);
    if (material->damping.mass > 0)
        to->add(to, RV_DAMPING, nodes, 1, material->damping.mass, matrix);
}

static void add_diagonal_mass(const rv_space *space, const rv_element *element, rv_assembly *to) {
    const bool even = rv_element_map_kind(element) == RV_MAP_AFFINE && !element->grades;
    double mass = 0;
    for (int n = 0; n < element->node_count; n++) {
        if (n == 0 || !even) {
            const rv_point node = {
                .frame = rv_tables_frame(&element->tables->nodes, &element->geometry, n)};
            mass = rv_point_density(space, element, &node) * node.frame.determinant;
        }
        add_mass(to, element->material, (rv_indices){1, &(int32_t){element->nodes[n]}},
                 &(double){mass * element->basis->weights[n]});
    }
}

void rv_solid_assemble_mass(const rv_block *block, rv_assembly *to) {
    if (!rv_stage_needs_mass(block->domain->stage))
        return;
    rv_pool *scratch = rv_pool_create();
    const rv_space *space = block->domain->space;
    const rv_matrix_workspace work =
        space->lumped ? (rv_matrix_workspace){0} : rv_matrix_workspace_create(scratch, space);
    for (int32_t i = 0; i < block->cells.count; i++) {
        const rv_element element = rv_space_element(space, block->cells.items[i]);
        if (rv_element_is_massless(space, &element))
            continue;
        if (space->lumped) {
            add_diagonal_mass(space, &element, to);
            continue;
        }
        rv_element_mass(space, &element, 0, &work);
        add_mass(to, element.material, rv_element_nodes(&element), work.matrix);
    }
    rv_pool_destroy(scratch);
}

void rv_solid_assemble(const rv_block *block, rv_assembly *to) {
    rv_solid_assemble_mass(block, to);
    if (block->regime == RV_REGIME_EXPLICIT)
        return;
    rv_pool *scratch = rv_pool_create();
    const rv_space *space = block->domain->space;
    const rv_matrix_workspace work = rv_matrix_workspace_create(scratch, space);
    for (int32_t i = 0; i < block->cells.count; i++) {
        const rv_element element = rv_space_element(space, block->cells.items[i]);
        const rv_indices nodes = rv_element_nodes(&element);
        rv_law law = rv_block_law(block, element.material, RV_LAW_ELASTIC, 1);
        if (law.values[0] != 0 || law.values[1] != 0) {
            rv_element_stiffness(space, &element, &law, &work);
            to->add(to, RV_STIFFNESS, nodes, space->components, 1, work.matrix);
        }
        if (block->regime == RV_REGIME_STATIC || element.material->damping.stiffness == 0)
            continue;
        law = rv_law_of(element.material, block->regime, RV_LAW_ELASTIC, 1);
        if (!block->elastic)
            rv_element_stiffness(space, &element, &law, &work);
        to->add(to, RV_DAMPING, nodes, space->components, element.material->damping.stiffness,
                work.matrix);
    }
    rv_pool_destroy(scratch);
}

static void output(const rv_block *block, const rv_element *element, const double *u, int count,
                   const rv_point *points, double (*values)[RV_OUTPUT_SIZE]) {
    rv_elastic_stresses(block->domain->space, element, u, count, points, RV_OUTPUT_SIZE, *values);
}

rv_block rv_elastic_block(rv_block base) {
    base.elastic = true;
    base.assemble = rv_solid_assemble;
    base.output = output;
    return base;
}

static bool takes_any(const rv_domain *domain, const rv_element *element) {
    (void)domain, (void)element;
    return true;
}

static rv_block *create(rv_pool *pool, rv_block base) {
    base = rv_elastic_block(base);
    return RV_COPY(pool, &base, 1);
}

const rv_block_kind rv_elastic_kind = {"elastic", takes_any, create, false};
