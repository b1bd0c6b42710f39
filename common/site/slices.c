#include "common/site/slices.h"

#include "common/base/vector.h"
#include "common/model/places.h"

// From soil-gradient's error, which is then under 0.02 %, and the column's, under 0.1 %.
static const double GREATEST_CHANGE = 0.03; // of a speed or the density across a slice
static const double SLICES_A_WAVELENGTH = 8, FAINT_CHANGE = 1e-3, THINNEST = 0.04;
// Where the strain matters, a slice is this thick, or this share of its depth.
static const double FINE_THICKNESS = 0.25, FINE_SHARE = 0.05;

typedef struct {
    rv_pool *pool;
    const rv_model *model;
    rv_sliced_column *column;
    double frequency, weight; // the highest that matters, and of the slices so far
    bool fine;
} cutter;

static rv_place place_at(const cutter *cut, double depth) {
    return rv_soil_column_place(cut->model, &cut->column->soil, depth);
}

static rv_material material_at(const cutter *cut, const rv_material *material, double depth) {
    const rv_place place = place_at(cut, depth);
    return rv_material_in(material, &place);
}

static bool is_thin_enough(const cutter *cut, const rv_material *material, double top,
                           double thickness) {
    enum { SAMPLES = 4 };
    const rv_material first = material_at(cut, material, top + 1e-6 * thickness);
    double change = 0;
    for (int i = 1; i <= SAMPLES; i++) {
        const rv_material own = material_at(cut, material, top + (i - 1e-6) * thickness / SAMPLES);
        const double changes[] = {(own.mu / first.mu - 1) / 2,
                                  ((own.lambda + 2 * own.mu) / (first.lambda + 2 * first.mu) - 1) /
                                      2,
                                  own.rho / first.rho - 1, 3 * (own.hysteretic - first.hysteretic)};
        for (int k = 0; k < RV_LENGTH(changes); k++)
            change = fmax(change, fabs(changes[k]));
    }
    const bool fits = SLICES_A_WAVELENGTH * cut->frequency * thickness <= rv_shear_speed(&first);
    return change <= (fits ? GREATEST_CHANGE : FAINT_CHANGE);
}

static double next_row(const cutter *cut, const rv_property *table, double top, double end) {
    for (int r = 0; r < table->row_count; r++) {
        const double depth = table->rows[r][0] - cut->column->soil.top.depth;
        const bool step = r + 1 < table->row_count && table->rows[r + 1][0] == table->rows[r][0];
        if (depth > top + (step ? 1e-6 : THINNEST) && depth < end - (step ? 1e-6 : THINNEST))
            return depth;
    }
    return end;
}

// A slice ends at the row of any table, and at the water.
static double next_break(const cutter *cut, const rv_material *material, double top, double end) {
    const rv_grading *grading = material->grading;
    for (rv_given which = 0; grading && which <= RV_GIVEN_COUNT; which++)
        end = next_row(cut, which < RV_GIVEN_COUNT ? &grading->given[which] : &grading->speeds, top,
                       end);
    const rv_place place = place_at(cut, top);
    const double dry = -rv_water_head(&cut->model->setup->soil->water, &place,
                                      rv_dot(place.x, cut->model->ground.up));
    return material->curves && dry > THINNEST && top + dry < end - THINNEST ? top + dry : end;
}

static void add_slice(cutter *cut, int source, double top, double thickness) {
    rv_sliced_column *column = cut->column;
    const rv_material *material = &cut->model->setup->materials[source];
    const rv_place place = place_at(cut, top + thickness / 2);
    const rv_material local = rv_material_in(material, &place);
    const double weight = RV_GRAVITY * local.rho * thickness;
    bool wet = false;
    const double stress = rv_effective_stress(cut->model, &place, cut->weight + weight / 2, &wet);
    cut->weight += weight;
    int count = column->count;
    *RV_APPEND(cut->pool, column->layers, count) = (rv_layer){column->count, top};
    *RV_APPEND(cut->pool, column->slices, column->count) = (rv_slice){source, stress, local, NULL};
    if (!material->curves)
        return;
    rv_soft_point *soft = RV_APPEND(cut->pool, column->soft, column->soft_count);
    *soft = (rv_soft_point){rv_curves_at(material, &place, stress), .wet = wet};
    soft->secant = rv_secant_at(&soft->curves, 0);
}

static void cut_layer(cutter *cut, int source, double top, double bottom) {
    const rv_material *material = &cut->model->setup->materials[source];
    while (top < bottom - 1e-9) {
        const double room = next_break(cut, material, top, bottom) - top;
        double thickness = room;
        if (cut->fine || material->curves)
            thickness = fmin(thickness, fmax(FINE_THICKNESS, FINE_SHARE * top));
        while (material->grading && thickness > THINNEST &&
               !is_thin_enough(cut, material, top, thickness))
            thickness *= 0.75;
        thickness = room / ceil(room / thickness - 1e-9);
        add_slice(cut, source, top, thickness);
        top += thickness;
    }
}

rv_sliced_column *rv_slice_column(rv_pool *pool, const rv_model *model, const rv_soil_column *soil,
                                  bool fine) {
    rv_sliced_column *column = RV_NEW(pool, rv_sliced_column, 1);
    column->soil = *soil;
    cutter cut = {pool, model, column, rv_case_band(model->setup).resolved, 0, fine};
    const rv_layer *last = &soil->layers[soil->layer_count - 1];
    for (const rv_layer *layer = soil->layers; layer < last; layer++)
        cut_layer(&cut, layer->material, layer->depth, layer[1].depth);
    // A half-space that varies does so down to the model's bottom, as the PML has it.
    double rock = last->depth;
    if (model->setup->materials[last->material].grading && !rv_case_is_column(model->setup)) {
        const double *up = model->ground.up;
        const rv_box drawn = rv_model_drawn_box(model);
        rock = fmax(rock, rv_dot(soil->top.x, up) -
                              fmin(rv_dot(drawn.lower, up), rv_dot(drawn.upper, up)));
        cut_layer(&cut, last->material, last->depth, rock);
    }
    add_slice(&cut, last->material, rock, 0);
    for (int j = 0, next = 0; j < column->count; j++)
        column->slices[j].soft = column->slices[j].intact.curves ? &column->soft[next++] : NULL;
    column->materials = RV_NEW(pool, rv_material, column->count);
    rv_sliced_column_soften(column);
    return column;
}

void rv_sliced_column_soften(rv_sliced_column *column) {
    for (int j = 0; j < column->count; j++) {
        column->materials[j] = column->slices[j].intact;
        if (column->slices[j].soft)
            rv_soften(column->slices[j].soft, &column->materials[j]);
    }
}

// Strain jumps where the material changes, or takes a step.
static bool are_joined(const rv_sliced_column *column, int upper) {
    if (upper < 0 || upper + 2 >= column->count)
        return false;
    const rv_slice *pair = &column->slices[upper];
    return pair[0].source == pair[1].source &&
           fabs(pair[1].intact.mu / pair[0].intact.mu - 1) < 4 * GREATEST_CHANGE;
}

double rv_slices_around(const rv_sliced_column *column, double depth, int pair[2]) {
    int own = column->count - 1;
    while (own > 0 && depth < column->layers[own].depth)
        own--;
    int upper = depth < rv_slice_middle(column, own) ? own - 1 : own;
    if (!are_joined(column, upper))
        upper = 2 * own - 1 - upper;
    if (!are_joined(column, upper)) {
        pair[0] = pair[1] = own;
        return 0;
    }
    pair[0] = upper;
    pair[1] = upper + 1;
    const double first = rv_slice_middle(column, upper);
    return (depth - first) / (rv_slice_middle(column, upper + 1) - first);
}
