#include "postproc/job/site_box.h"

#include "common/base/vector.h"

#include "common/model/contacts.h"
#include "common/model/places.h"
#include "common/model/structure.h"

// With no wave to tell the rock, a cell is of the site under this share of the largest one's size.
static const double FINE = 0.25;
// Ground is level within this share of the site's relief.
static const double LEVEL = 0.02;

// Which of the free field's layers has this soil; -1 if none does.
static int find_layer(const rv_model *model, int material) {
    const rv_material *materials = model->setup->materials;
    const rv_ground *ground = &model->ground;
    for (int j = (int)ground->layer_count - 1; j >= 0; j--)
        if (rv_same_soil(&materials[ground->layers[j].material], &materials[material]))
            return j;
    return -1;
}

// Level layers go on for ever, so of them only the heights count.
static void take_in_cells(const rv_model *model, rv_box *box, rv_box *layers) {
    const int64_t rock = model->ground.layer_count - 1;
    double largest = 0;
    for (int pass = 0; pass < 2; pass++) {
        for (int64_t c = 0; c < model->cell_count; c++) {
            if (model->cells[c].role != RV_ROLE_INTERIOR)
                continue;
            const rv_geometry geometry = rv_model_geometry(model, c);
            const double size = rv_geometry_longest_edge(&geometry);
            const int layer = pass ? find_layer(model, model->cells[c].material) : -1;
            const bool notable = rock < 0 ? size < FINE * largest : layer != rock;
            largest = fmax(largest, size);
            for (int n = 0; pass && notable && n < geometry.basis->node_count; n++)
                rv_widen_box(layer < 0 ? box : layers, geometry.x[n]);
        }
    }
}

// The points of the output line that are off the level of both of its ends.
static void take_in_relief(const rv_model *model, rv_box *box) {
    const rv_sites *line = &model->line;
    const int up = rv_model_upright_axis(model);
    rv_box whole = RV_EMPTY_BOX;
    double ends[2] = {0};
    for (const rv_site *site = line->items; site < line->items + line->count; site++) {
        rv_widen_box(&whole, site->x);
        if (site->item == 0 || site->item + 1 == model->line_total)
            ends[site->item > 0] = site->x[up];
    }
    const double least = fmax(LEVEL * (whole.upper[up] - whole.lower[up]),
                              1e-6 * rv_distance(whole.lower, whole.upper));
    for (const rv_site *site = line->items; site < line->items + line->count; site++)
        if (fabs(site->x[up] - ends[0]) > least && fabs(site->x[up] - ends[1]) > least)
            rv_widen_box(box, site->x);
}

// With some ground round it.
static void take_in_structure(const rv_model *model, rv_box *box) {
    const rv_box own = rv_structure_box(model->structure);
    if (own.lower[0] > own.upper[0])
        return;
    const double margin = 0.3 * rv_distance(own.lower, own.upper);
    for (int a = 0; a < 3; a++) {
        box->lower[a] =
            fmin(box->lower[a], fmax(own.lower[a] - margin, fmin(own.lower[a], model->lower[a])));
        box->upper[a] =
            fmax(box->upper[a], fmin(own.upper[a] + margin, fmax(own.upper[a], model->upper[a])));
    }
}

bool rv_find_site(const rv_model *model, rv_box *box) {
    if (!model->cell_count || (model->setup->problem != RV_SOIL_DYNAMICS &&
                               !model->setup->stage_count && !model->structure))
        return false;
    *box = RV_EMPTY_BOX;
    rv_box layers = RV_EMPTY_BOX;
    take_in_cells(model, box, &layers);
    take_in_relief(model, box);
    take_in_structure(model, box);
    const bool level = box->lower[0] > box->upper[0];
    for (int a = 0; a < 3; a++) {
        if (level || a == rv_model_upright_axis(model)) {
            box->lower[a] = fmin(box->lower[a], layers.lower[a]);
            box->upper[a] = fmax(box->upper[a], layers.upper[a]);
        }
    }
    if (box->lower[0] > box->upper[0])
        return false;
    for (int64_t i = 0; i < model->receivers.count; i++)
        rv_widen_box(box, model->receivers.items[i].x);
    for (int64_t i = 0; i < model->sources.count; i++)
        rv_widen_box(box, model->sources.items[i].x);
    return true;
}
