// The soil at a point of a model: its depth, its constants, and the stress that it is under.
#ifndef RAVINE_COMMON_MODEL_PLACES_H
#define RAVINE_COMMON_MODEL_PLACES_H

#include "common/base/vector.h"
#include "common/materials/grading.h"
#include "common/model.h"
#include "common/model/construction.h"

static inline int64_t rv_model_cell_id(const rv_model *model, int64_t cell) {
    return model->cell_ids ? model->cell_ids[cell] : cell;
}

// It always runs under the base, which lies across y or z.
static inline bool rv_model_has_grown_strip(const rv_model *model) {
    const double(*thickness)[2] = model->strip_thickness;
    return thickness[1][0] + thickness[1][1] + thickness[2][0] + thickness[2][1] > 0;
}

typedef struct {
    double lower[3], upper[3];
} rv_box;

static const rv_box RV_EMPTY_BOX = {{INFINITY, INFINITY, INFINITY},
                                    {-INFINITY, -INFINITY, -INFINITY}};

static inline void rv_widen_box(rv_box *box, const double x[3]) {
    for (int a = 0; a < 3; a++) {
        box->lower[a] = fmin(box->lower[a], x[a]);
        box->upper[a] = fmax(box->upper[a], x[a]);
    }
}

// The bounds of what the user drew. Soil that varies does so only within them, so that the ground
// beyond does not depend on how large the grown cells are.
rv_box rv_model_drawn_box(const rv_model *model);

// x as the cell has it: a hair inside, so that it takes the right side of any step, and in a grown
// cell back at the edge that was drawn. In the strip, depth counts from the free field's ground.
rv_place rv_model_place(const rv_model *model, int64_t cell, const double x[3]);

// The uniform material that the cell has at x.
rv_material rv_model_material_at(const rv_model *model, int64_t cell, const double x[3]);

// Whether x is on the side of the site that has `right_layers`.
bool rv_model_is_right(const rv_model *model, const double x[3]);
// Below the free field's ground on that side.
double rv_model_site_depth(const rv_model *model, bool right, const double x[3]);
// Under the interior one side's free field turns into the other's. The incident wave is the same in
// both, so only the reflections, which are on their way out, are blended.
double rv_model_side_share(const rv_model *model, bool right, const double x[3]);
// The place at such a depth, at the model's edge on that side.
rv_place rv_model_site_place(const rv_model *model, bool right, double depth);

// Of a square metre of all that stands over the place.
double rv_weight_above(const rv_model *model, const rv_group_state *groups, const rv_place *place);
// The vertical effective stress under that much weight of ground; `wet` is set under the water.
double rv_effective_stress(const rv_model *model, const rv_place *place, double weight, bool *wet);

// Refuses a property that is impossible at the place, and says where.
bool rv_check_soil_at(rv_pool *pool, const rv_model *model, const rv_material *material,
                      const rv_place *place, rv_error *error);
// The same for all the nodes of the cells that were read.
bool rv_model_check_properties(const rv_model *model, rv_error *error);

// Whether waves could not tell them apart: each at its own place, or both anywhere.
bool rv_same_soil_at(const rv_material *first, const rv_place *place, const rv_material *second,
                     const rv_place *other_place);
bool rv_same_soil(const rv_material *a, const rv_material *b);

#endif
