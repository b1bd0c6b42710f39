// The paraxial absorbing boundary of Lysmer and Kuhlemeyer: dashpots with the impedance of the
// adjacent element,   traction = -(rho vp n n + rho vs (I - n n)) velocity.
#include "solver/blocks/dashpots.h"

#include "solver/blocks/kinds.h"
#include "solver/domain/groups.h"

#include <math.h>

typedef struct {
    rv_block base;
    rv_faces faces;
} dashpot_block;

void rv_dashpots_at(const rv_space *space, const rv_element *element, const rv_point *point,
                    double impedance[3][3]) {
    rv_material room;
    const rv_material *material = rv_point_material(space, element, point, &room);
    const double shear = sqrt(material->rho * material->mu);
    const double normal = sqrt(material->rho * (material->lambda + 2 * material->mu));
    for (int a = 0; a < space->components; a++)
        for (int b = 0; b < space->components; b++)
            impedance[a][b] = (a == b) * shear + (normal - shear) *
                                                     point->normal[rv_model_axis(space->model, a)] *
                                                     point->normal[rv_model_axis(space->model, b)];
}

static void add_point(const rv_space *space, const rv_element *element, const rv_point *point,
                      double *matrix, rv_assembly *to) {
    double impedance[3][3] = {{0}};
    rv_dashpots_at(space, element, point, impedance);
    const int w = space->components;
    const int size = point->term_count * w;
    int32_t nodes[RV_MAX_FACE_NODES];
    for (int a = 0; a < size; a++) {
        nodes[a / w] = element->nodes[point->terms[a / w].node];
        for (int b = 0; b < size; b++)
            matrix[a * size + b] =
                point->terms[a / w].value * point->terms[b / w].value * impedance[a % w][b % w];
    }
    to->add(to, RV_DAMPING, (rv_indices){point->term_count, nodes}, w, point->weight, matrix);
}

static void assemble(const rv_block *block, rv_assembly *to) {
    enum { FACE_UNKNOWNS = 3 * RV_MAX_FACE_NODES };
    rv_pool *scratch = rv_pool_create();
    const rv_space *space = block->domain->space;
    const rv_faces faces = ((const dashpot_block *)block)->faces;
    double *matrix = RV_NEW(scratch, double, FACE_UNKNOWNS *FACE_UNKNOWNS);
    for (const rv_face *face = faces.items; face < faces.items + faces.count; face++) {
        const rv_element element = rv_space_element(space, face->cell);
        for (int q = 0; q < element.tables->face_rule.count; q++) {
            const rv_point point = rv_element_face_point(&element, face->face, q);
            add_point(space, &element, &point, matrix, to);
        }
    }
    rv_pool_destroy(scratch);
}

static rv_block *create(rv_pool *pool, rv_block base) {
    const rv_space *space = base.domain->space;
    if (base.regime == RV_REGIME_STATIC || !space->setup->absorbing.groups.count)
        return NULL;
    bool *offered = RV_NEW(pool, bool, space->cell_count);
    for (int32_t i = 0; i < base.cells.count; i++)
        offered[base.cells.items[i]] = true;
    base.cells = (rv_indices){0};
    base.assemble = assemble;
    dashpot_block block = {base,
                           rv_space_faces(pool, space, &space->setup->absorbing.groups, offered)};
    rv_release(offered);
    return RV_COPY(pool, &block, 1);
}

const rv_block_kind rv_dashpot_kind = {"dashpot", NULL, create, false};
