#include "common/model/contacts.h"

#include "common/base/vector.h"

#include <assert.h>
#include <string.h>

void rv_model_up(const rv_model *model, double up[3]) {
    const double *given = rv_norm(model->ground.up) > 0 ? model->ground.up : model->setup->mesh.up;
    for (int a = 0; a < 3; a++)
        up[a] = rv_norm(given) > 0 ? given[a] / rv_norm(given) : a == model->dimension - 1;
}

int rv_model_upright_axis(const rv_model *model) {
    double up[3];
    rv_model_up(model, up);
    return up[2] != 0 ? 2 : up[1] != 0;
}

// The same for the two sides of a face inside a group, and almost surely for no others.
static uint64_t face_key(const rv_model *model, const rv_cell *cell, rv_corners face,
                         const int corner_nodes[8]) {
    uint64_t key = 0;
    for (int k = 0; k < 8; k++) {
        if (!(face >> k & 1))
            continue;
        uint64_t mixed = (uint64_t)model->nodes[cell->first_node + corner_nodes[k]] + 1;
        mixed = (mixed + ((uint64_t)cell->group << 44)) * 0x9e3779b97f4a7c15U;
        mixed = (mixed ^ mixed >> 31) * 0xbf58476d1ce4e5b9U;
        key += mixed ^ mixed >> 29;
    }
    return key | 1;
}

// Each slot holds a key, whose lowest bit is cleared when it comes a second time.
typedef struct {
    uint64_t *slots, mask;
    int corner_nodes[RV_SHAPE_COUNT][8];
} face_table;

static uint64_t *find_slot(const face_table *table, const rv_model *model, const rv_cell *cell,
                           int face, uint64_t *key) {
    *key = face_key(model, cell, rv_topologies[cell->shape].faces[face],
                    table->corner_nodes[cell->shape]);
    uint64_t slot = *key >> 8 & table->mask;
    while (table->slots[slot] && (table->slots[slot] | 1) != *key)
        slot = (slot + 1) & table->mask;
    return &table->slots[slot];
}

static face_table count_faces(rv_pool *pool, const rv_model *model) {
    face_table table = {0};
    while ((int64_t)table.mask < 2 * model->dimension * (model->cell_count + 1))
        table.mask = 2 * table.mask + 1;
    table.slots = RV_NEW(pool, uint64_t, table.mask + 1);
    for (int shape = 0; shape < RV_SHAPE_COUNT; shape++)
        for (int n = 0; model->bases[shape] && n < model->bases[shape]->node_count; n++)
            if (__builtin_popcount(model->bases[shape]->support[n]) == 1)
                table.corner_nodes[shape][__builtin_ctz(model->bases[shape]->support[n])] = n;
    for (const rv_cell *cell = model->cells; cell < model->cells + model->cell_count; cell++) {
        for (int f = 0; cell->role != RV_ROLE_PML && f < rv_topologies[cell->shape].face_count;
             f++) {
            uint64_t key = 0;
            uint64_t *slot = find_slot(&table, model, cell, f, &key);
            *slot = *slot ? key - 1 : key;
        }
    }
    return table;
}

// False for a face that stands upright.
static bool describe(const rv_model *model, int64_t index, rv_corners face, const rv_basis *basis,
                     rv_contact *contact) {
    const rv_cell *cell = &model->cells[index];
    const rv_geometry geometry = rv_model_geometry(model, index);
    double up[3];
    double lift = 0;
    double area = 0;
    rv_model_up(model, up);
    *contact =
        (rv_contact){cell->group, cell->material, (uint8_t)basis->shape, .curved = cell->curved};
    for (int n = 0; n < basis->node_count; n++) {
        double normal[3];
        const rv_frame frame =
            rv_geometry_face_frame(&geometry, face, basis->xi[n], (double[3]){0}, normal);
        memcpy(contact->x[n], frame.x, sizeof frame.x);
        lift += rv_dot(normal, up);
        area += rv_norm(normal);
    }
    contact->faces_up = lift > 0;
    return fabs(lift) > 1e-7 * area;
}

rv_contact *rv_find_contacts(rv_pool *pool, const rv_model *model, int64_t *count) {
    assert(!model->cell_ids && model->nodes);
    rv_pool *scratch = rv_pool_create();
    const face_table table = count_faces(scratch, model);
    const rv_basis *bases[RV_SHAPE_COUNT][2] = {{NULL}};
    rv_contact *contacts = NULL;
    *count = 0;
    for (int64_t c = 0; c < model->cell_count; c++) {
        const rv_cell *cell = &model->cells[c];
        const rv_topology *topology = &rv_topologies[cell->shape];
        const rv_basis **basis = &bases[cell->shape][cell->curved];
        if (!*basis)
            *basis = rv_basis_create(scratch, topology->face_shape, 1 + cell->curved, false);
        for (int f = 0; cell->role != RV_ROLE_PML && f < topology->face_count; f++) {
            rv_contact contact;
            if (*find_slot(&table, model, cell, f, &(uint64_t){0}) & 1 &&
                describe(model, c, topology->faces[f], *basis, &contact))
                *RV_APPEND(pool, contacts, *count) = contact;
        }
    }
    rv_pool_destroy(scratch);
    return contacts;
}
