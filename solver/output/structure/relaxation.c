#include "solver/output/structure/relaxation.h"

#include "solver/output/relaxing.h"

typedef struct {
    rv_relaxing law;
    double *memory; // [unknown][2 + mechanisms]
    double *added;
} relaxing_material;

struct rv_member_relaxation {
    const rv_job *job;
    int32_t count; // of the unknowns
    relaxing_material *materials;
};

rv_member_relaxation *rv_member_relaxation_create(const rv_job *job) {
    const rv_case *setup = job->space->setup;
    rv_member_relaxation *self = RV_NEW(job->pool, rv_member_relaxation, 1);
    *self = (rv_member_relaxation){job, job->space->unknowns.count - job->domain->ties->first,
                                   RV_NEW(job->pool, relaxing_material, setup->material_count)};
    for (int m = 0; m < setup->material_count; m++) {
        relaxing_material *own = &self->materials[m];
        if (setup->materials[m].section)
            own->law = rv_relaxing_create(job, &setup->materials[m]);
        if (!own->law.count)
            continue;
        own->memory = RV_NEW(job->pool, double, (int64_t)self->count *(2 + own->law.count));
        own->added = RV_NEW(job->pool, double, self->count);
    }
    return self;
}

const double *rv_added_displacement(const rv_member_relaxation *self, const rv_material *material) {
    return self->materials[material - self->job->space->setup->materials].added;
}

void rv_member_relaxation_sample(rv_member_relaxation *self, const double *displacement,
                                 double step) {
    for (int m = 0; m < self->job->space->setup->material_count; m++) {
        const relaxing_material *own = &self->materials[m];
        const rv_relaxing_step factors = rv_relaxing_step_of(&own->law, step);
        for (int64_t i = 0; own->added && i < self->count; i++)
            own->added[i] = rv_relaxing_follow(&own->law, &factors, RV_SHEAR_PART, displacement[i],
                                               own->memory + i * (2 + own->law.count), 1) -
                            displacement[i];
    }
}

void rv_member_relaxation_checkpoint(rv_member_relaxation *self, rv_registry *registry) {
    const rv_space *space = self->job->space;
    rv_pool *scratch = rv_pool_create();
    rv_indices nodes = {0};
    for (int32_t n = space->solid_node_count; n < space->node_count; n++)
        *RV_APPEND(scratch, nodes.items, nodes.count) = n;
    for (int m = 0; m < space->setup->material_count; m++)
        if (self->materials[m].added)
            rv_register_array(
                registry, rv_format(scratch, "member_relaxation/%d", m), RV_STATE_NODES, nodes,
                space->components * (2 + self->materials[m].law.count), self->materials[m].memory);
    rv_pool_destroy(scratch);
}
