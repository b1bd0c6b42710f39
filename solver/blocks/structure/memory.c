// What Q adds to the stiffness of members. All their moduli relax as the shear modulus does, so the
// mechanisms can lag behind the elastic forces at the nodes, in place of the strains.
#include "solver/blocks/kinds.h"
#include "solver/blocks/structure/members.h"
#include "solver/domain/system.h"

#include <stdio.h>

// The members whose materials relax alike.
typedef struct {
    rv_block base;               // gives their stiffness
    const rv_material *material; // the first
    double *scales;              // by material: 1 for those
    const rv_system *system;
    rv_law law;
    double *elastic; // their forces, as last tried
    double *lagging; // [unknown][mechanism]
} family;

typedef struct {
    rv_block base;
    const rv_subspace *subspace;
    int count;
    family *families;
    double *values;
} memory_block;

static void assemble_family(const rv_block *base, rv_assembly *to) {
    rv_assemble_members(base->domain, ((const family *)base)->scales, to);
}

static void find_elastic_forces(const memory_block *block, const double *displacement) {
    const rv_unknowns *map = &block->subspace->map;
    rv_vector_gather(map, block->subspace->nodes, displacement, block->values);
    for (const family *own = block->families; own < block->families + block->count; own++)
        rv_system_multiply(own->system, RV_STIFFNESS, block->values,
                           rv_vector_clear(map, own->elastic));
}

static void begin(rv_block *base, double step, const double *displacement) {
    memory_block *block = (memory_block *)base;
    if (displacement)
        find_elastic_forces(block, displacement);
    for (family *own = block->families; own < block->families + block->count; own++) {
        own->law = rv_relative_relaxation(own->material, step);
        for (int32_t i = 0; i < block->subspace->map.count * own->law.mechanisms; i++)
            own->lagging[i] = own->elastic[i / own->law.mechanisms];
    }
}

// Of the elastic forces, in one step.
static double instant_share(const rv_law *law) {
    double share = law->values[1];
    for (int m = 1; m <= law->mechanisms; m++)
        share += law->values[3 * m + 1];
    return share;
}

static int32_t add_forces(rv_block *base, double *const motion[3], double *forces) {
    const memory_block *block = (const memory_block *)base;
    const rv_unknowns *map = &block->subspace->map;
    find_elastic_forces(block, motion[0]);
    rv_vector_clear(map, block->values);
    for (const family *own = block->families; own < block->families + block->count; own++) {
        const int count = own->law.mechanisms;
        rv_vector_add(map, instant_share(&own->law), own->elastic, block->values);
        for (int m = 0; m < count; m++)
            for (int32_t i = 0; i < map->count; i++)
                block->values[i] -= own->law.values[3 * m + 4] * own->lagging[i * count + m];
    }
    rv_vector_scatter_add(map, block->subspace->nodes, 1, block->values, forces);
    return -1;
}

static void commit(rv_block *base, double step) {
    (void)step;
    const memory_block *block = (const memory_block *)base;
    for (const family *own = block->families; own < block->families + block->count; own++)
        for (int m = 0, count = own->law.mechanisms; m < count; m++)
            for (int32_t i = 0; i < block->subspace->map.count; i++)
                own->lagging[i * count + m] +=
                    own->law.values[3 * m + 2] * (own->elastic[i] - own->lagging[i * count + m]);
}

// A sawtooth in time meets the unrelaxed moduli, which an explicit step must allow for.
static void add_tangent(const rv_block *base, const rv_linearisation *at, rv_assembly *to) {
    const memory_block *block = (const memory_block *)base;
    const rv_case *setup = base->domain->model->setup;
    rv_pool *scratch = rv_pool_create();
    double *scales = RV_NEW(scratch, double, setup->material_count);
    for (const family *own = block->families; own < block->families + block->count; own++) {
        const double unrelaxed =
            rv_law_of(own->material, RV_REGIME_IMPLICIT, RV_LAW_FASTEST, 1).values[1] /
                own->material->mu -
            1;
        const double share = to->wants_nodes                      ? 1
                             : base->regime == RV_REGIME_EXPLICIT ? unrelaxed
                                                                  : instant_share(&own->law);
        for (int m = 0; m < setup->material_count; m++)
            scales[m] += at->rates[0] * share * own->scales[m];
    }
    rv_assemble_members(base->domain, scales, to);
    rv_pool_destroy(scratch);
}

// A rank with no member at a node must get no share there, since its forces would be dropped.
static rv_state_item find_lagging(const void *context, int32_t item) {
    const family *own = context;
    const rv_subspace *subspace = own->system->subspace;
    const int length = subspace->map.width * own->law.mechanisms;
    return (rv_state_item){subspace->coupled[item] ? subspace->nodes.items[item] : -1,
                           {own->lagging + (int64_t)item * length, false},
                           length,
                           1};
}

static void checkpoint(rv_block *base, rv_registry *registry, const char *prefix) {
    const memory_block *block = (const memory_block *)base;
    for (int f = 0; f < block->count; f++) {
        char name[64];
        snprintf(name, sizeof name, "%s/members_%d", prefix, f + 1);
        rv_register_items(registry, name, RV_STATE_SHARES, block->subspace->nodes.count,
                          find_lagging, &block->families[f]);
    }
}

static bool relax_alike(const rv_material *a, const rv_material *b) {
    bool alike = a->relaxation.count == b->relaxation.count;
    for (int m = 0; alike && m < a->relaxation.count; m++)
        alike = a->relaxation.times[m] == b->relaxation.times[m] &&
                fabs(a->relaxation.mu[m] / a->mu - b->relaxation.mu[m] / b->mu) < 1e-9;
    return alike;
}

static void find_families(rv_pool *pool, memory_block *block) {
    const rv_case *setup = block->base.domain->model->setup;
    for (const rv_material *material = setup->materials;
         material < setup->materials + setup->material_count; material++) {
        if (!material->section || !material->relaxation.count)
            continue;
        int f = 0;
        while (f < block->count && !relax_alike(block->families[f].material, material))
            f++;
        if (f == block->count)
            *RV_APPEND(pool, block->families, block->count) =
                (family){{block->base.name, block->base.domain, .assemble = assemble_family},
                         material,
                         .scales = RV_NEW(pool, double, setup->material_count)};
        block->families[f].scales[material - setup->materials] = 1;
    }
}

// The frequency domain has Q in the members' own moduli.
static rv_block *create(rv_pool *pool, rv_block base) {
    const rv_domain *domain = base.domain;
    if (!domain->ties || base.regime == RV_REGIME_STATIC || rv_stage_is_harmonic(domain->stage))
        return NULL;
    memory_block *block = RV_NEW(pool, memory_block, 1);
    block->base = (rv_block){base.name,
                             domain,
                             base.regime,
                             .linear = true,
                             .structural = true,
                             .begin = begin,
                             .add_forces = add_forces,
                             .add_tangent = add_tangent,
                             .commit = commit,
                             .checkpoint = checkpoint};
    find_families(pool, block);
    if (!block->count)
        return NULL;
    rv_pool *scratch = rv_pool_create();
    const rv_cliques cliques =
        rv_blocks_cliques(scratch, &(rv_blocks){domain, 1, .items = (rv_block *[]){&block->base}});
    block->subspace = rv_subspace_of_cliques(pool, domain->space, cliques);
    rv_pool_destroy(scratch);
    const rv_unknowns *map = &block->subspace->map;
    block->values = rv_vector_create(pool, map);
    for (family *own = block->families; own < block->families + block->count; own++) {
        own->system = rv_system_create_on(
            pool, &(rv_blocks){domain, 1, .items = (rv_block *[]){&own->base}}, block->subspace,
            (rv_cliques){0}, 1 << RV_STIFFNESS, &(rv_error){0});
        own->elastic = rv_vector_create(pool, map);
        own->lagging = RV_NEW(pool, double, map->count * own->material->relaxation.count);
    }
    return &block->base;
}

const rv_block_kind rv_member_memory_kind = {"member relaxation", NULL, create, true};
