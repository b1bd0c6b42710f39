// Linear elements that remember the past: those of the PML, and the relaxation mechanisms that give
// any solid its Q. Explicit analyses have both in the tuned kernel, and statics has neither. An
// implicit analysis gets their forces from here, cell by cell.
#include "solver/blocks/kinds.h"
#include "solver/blocks/solid.h"
#include "solver/blocks/yielding/cells.h"
#include "solver/domain/element.h"

#include <stdio.h>
#include <string.h>

typedef struct {
    rv_block base;
    double step;
    double *state, *trial; // of the cells, one after another
} memory_block;

// A PML cell's whole stiffness is here, but of its inertia only what the stretch adds. Other cells
// have their mechanisms here.
static rv_law law_of(const memory_block *block, const rv_element *element, rv_law_purpose purpose) {
    rv_law law = rv_law_of(element->material, RV_REGIME_IMPLICIT, purpose, block->step);
    if (element->role != RV_ROLE_PML)
        law.values[0] = law.values[1] = 0;
    return law;
}

static double viscous_time(const rv_element *element) {
    return element->role == RV_ROLE_PML ? element->material->damping.stiffness : 0;
}

static void begin(rv_block *base, double step, const double *displacement) {
    memory_block *block = (memory_block *)base;
    const rv_space *space = base->domain->space;
    double *state = block->state;
    block->step = step;
    for (int32_t i = 0; displacement && i < base->cells.count; i++) {
        const rv_element element = rv_space_element(space, base->cells.items[i]);
        const rv_law settling = law_of(block, &element, RV_LAW_SETTLE);
        double u[RV_MAX_UNKNOWNS];
        double force[RV_MAX_UNKNOWNS];
        rv_vector_gather(&space->unknowns, rv_element_nodes(&element), displacement, u);
        rv_element_force(space, &element, &settling, u, state, force);
        state += rv_element_state_size(space, &element, RV_REGIME_IMPLICIT);
    }
}

// values = motion[order] + scale * velocity
static void gather(const rv_unknowns *map, const rv_element *element, double *const motion[3],
                   int order, double scale, double *values) {
    for (int n = 0; n < element->node_count; n++) {
        for (int c = 0; c < map->width; c++) {
            const int32_t i = rv_unknown(map, element->nodes[n], c);
            *values++ = motion[order][i] + scale * motion[1][i];
        }
    }
}

static int32_t add_forces(rv_block *base, double *const motion[3], double *forces) {
    const memory_block *block = (const memory_block *)base;
    const rv_space *space = base->domain->space;
    double values[RV_MAX_UNKNOWNS];
    double force[RV_MAX_UNKNOWNS];
    for (int64_t i = 0, at = 0; i < base->cells.count; i++) {
        const rv_element element = rv_space_element(space, base->cells.items[i]);
        const rv_law law = law_of(block, &element, RV_LAW_STEPPING);
        const int size = rv_element_state_size(space, &element, RV_REGIME_IMPLICIT);
        double *state = memcpy(block->trial + at, block->state + at, (size_t)size * sizeof *state);
        gather(&space->unknowns, &element, motion, 0, viscous_time(&element), values);
        state = rv_element_force(space, &element, &law, values, state, force);
        if (element.role == RV_ROLE_PML) {
            gather(&space->unknowns, &element, motion, 2, element.material->damping.mass, values);
            rv_element_add_stretched_inertia(space, &element, block->step, values, state, force);
        }
        rv_vector_scatter_add(&space->unknowns, rv_element_nodes(&element), 1, force, forces);
        at += size;
    }
    return -1;
}

static void add_tangent(const rv_block *base, const rv_linearisation *at, rv_assembly *to) {
    rv_pool *scratch = rv_pool_create();
    const memory_block *block = (const memory_block *)base;
    const rv_space *space = base->domain->space;
    const rv_matrix_workspace work = rv_matrix_workspace_create(scratch, space);
    for (int32_t i = 0; i < base->cells.count; i++) {
        const rv_element element = rv_space_element(space, base->cells.items[i]);
        const rv_indices nodes = rv_element_nodes(&element);
        const rv_law law = law_of(block, &element, RV_LAW_STEPPING);
        rv_element_stiffness(space, &element, &law, &work);
        to->add(to, RV_STIFFNESS, nodes, space->components,
                1 + viscous_time(&element) * at->rates[1], work.matrix);
        if (element.role != RV_ROLE_PML)
            continue;
        const double rate = at->rates[2] + element.material->damping.mass * at->rates[1];
        rv_element_mass(space, &element, block->step, &work);
        to->add(to, RV_STIFFNESS, nodes, 1, rate, work.matrix);
        rv_element_mass(space, &element, 0, &work);
        to->add(to, RV_STIFFNESS, nodes, 1, -rate, work.matrix);
    }
    rv_pool_destroy(scratch);
}

static void commit(rv_block *base, double step) {
    (void)step;
    memory_block *block = (memory_block *)base;
    double *older = block->state;
    block->state = block->trial;
    block->trial = older;
}

// Format 1 has the cells of both kinds in one array.
static void checkpoint(rv_block *base, rv_registry *registry, const char *prefix) {
    char name[64];
    snprintf(name, sizeof name, "%s/%s", prefix, base->name);
    rv_element_checkpoint_states(base->domain->space, registry,
                                 registry->format == 1 ? prefix : name, base->cells,
                                 RV_REGIME_IMPLICIT, ((memory_block *)base)->state);
}

static rv_block *with_memory(rv_pool *pool, rv_block base) {
    const rv_space *space = base.domain->space;
    int64_t total = 0;
    for (int32_t i = 0; i < base.cells.count; i++) {
        const rv_element element = rv_space_element(space, base.cells.items[i]);
        total += rv_element_state_size(space, &element, RV_REGIME_IMPLICIT);
    }
    base.linear = true;
    base.begin = begin;
    base.add_forces = add_forces;
    base.add_tangent = add_tangent;
    base.commit = commit;
    base.checkpoint = checkpoint;
    memory_block block = {base, 0, RV_NEW(pool, double, total), RV_NEW(pool, double, total)};
    return RV_COPY(pool, &block, 1);
}

static bool is_in_pml(const rv_domain *domain, const rv_element *element) {
    return element->role == RV_ROLE_PML && !rv_cell_yields(domain, element);
}

static rv_block *create_pml(rv_pool *pool, rv_block base) {
    if (base.domain->space->setup->absorbing.type != RV_PML)
        return NULL;
    base = rv_elastic_block(base);
    if (base.regime != RV_REGIME_IMPLICIT)
        return RV_COPY(pool, &base, 1);
    base.assemble = rv_solid_assemble_mass;
    return with_memory(pool, base);
}

static rv_block *create_relaxation(rv_pool *pool, rv_block base) {
    const rv_space *space = base.domain->space;
    rv_indices cells = {0};
    for (int32_t i = 0; base.regime == RV_REGIME_IMPLICIT && i < base.cells.count; i++) {
        const rv_element element = rv_space_element(space, base.cells.items[i]);
        if (element.material->relaxation.count && !is_in_pml(base.domain, &element) &&
            base.taken_by[element.index]->elastic)
            *RV_APPEND(pool, cells.items, cells.count) = element.index;
    }
    base.cells = cells;
    return rv_team_max(&space->team, cells.count) > 0 ? with_memory(pool, base) : NULL;
}

const rv_block_kind rv_pml_kind = {"pml", is_in_pml, create_pml, false};
const rv_block_kind rv_relaxation_kind = {"relaxation", NULL, create_relaxation, false};
