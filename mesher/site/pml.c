// Sizes the perfectly matched layer, and grows it.
#include "mesher/site/extrude.h"

#include "common/base/vector.h"
#include "common/model/cell_measures.h"
#include "common/planning/step_levels.h"
#include "mesher/input/input.h"
#include "mesher/site/site.h"

#include <assert.h>
#include <string.h>

// Unless the case gives a thickness, the layer is this many node spacings across, in whole cells.
enum { PML_NODE_SPACINGS = 16, PML_FEWEST_CELLS = 3 };
// Soft layers guide waves that the solver must damp in another, less exact way, which needs room.
enum { LAYERED_NODE_SPACINGS = 32, LAYERED_SOLID_NODE_SPACINGS = 24 };
static const double layered_contrast = 1.5;
// A rigid base or a free underside guides them as a contrast in shear speed of this much does, or
// of this many times vp / vs. The layer must then be thick against the guide's own height.
static const double guide_contrast = 8, guide_speed_margin = 1.2, guide_heights = 16;
enum { MOST_GUIDE_SPACINGS = 160, MOST_SOLID_GUIDE_SPACINGS = 48 };
// More cells across than this come from a mistaken thickness.
enum { PML_MOST_CELLS = 200 };

// Cells that would shorten the time step are deepened in rounds, each by at least this factor.
static const double least_deepening = 1.02;
enum { MOST_ROUNDS = 40 };

// The model's present cells with the bases of `finished`, for estimates of the step.
static rv_model with_bases(const rv_model *model, const rv_model *finished) {
    rv_model view = *finished;
    view.cells = model->cells;
    view.points = model->points;
    return view;
}

// One bit for each side that the cell lies beyond.
static unsigned sides_passed(const rv_model *model, int64_t cell) {
    rv_geometry geometry = rv_model_geometry(model, cell);
    rv_frame centre = rv_geometry_centre(&geometry);
    unsigned sides = 0;
    for (int a = 0; a < model->dimension; a++)
        sides |= (unsigned)((centre.x[a] < model->lower[a]) + 2 * (centre.x[a] > model->upper[a]))
                 << 2 * a;
    return sides;
}

// Deepens the sides whose cells have less than this step, and returns whether there were any.
// A corner is blamed only once the sides that meet there are deep enough by themselves.
static bool deepen(const rv_model *view, int64_t first, int64_t end, double step,
                   rv_box_layout *plan) {
    double factors[4][RV_SIDE_COUNT] = {{0}}; // by the number of sides that meet
    for (int64_t c = first; c < end; c++) {
        double shortfall = step / rv_cell_step_estimate(view, c);
        unsigned sides = shortfall > 1 + 1e-6 ? sides_passed(view, c) : 0;
        double *own = factors[rv_corner_count(sides)];
        for (int side = 0; side < RV_SIDE_COUNT; side++)
            if (sides >> side & 1)
                own[side] = fmax(own[side], fmax(shortfall, least_deepening));
    }
    bool any = false;
    for (int meeting = 1; meeting <= 3 && !any; meeting++) {
        for (int side = 0; side < RV_SIDE_COUNT; side++) {
            any = any || factors[meeting][side] > 0;
            plan->depths[side] *= fmax(1, factors[meeting][side]);
        }
    }
    return any;
}

// Cells that can take no sub-steps set the step of the whole run. So their sides get cells as deep
// as mesh.fmax allows. Returns whether any has changed.
static bool deepen_saturated(const rv_draft *draft, const rv_model *view, int64_t first,
                             rv_box_layout *plan) {
    const double *sizes = draft->sizes ? rv_element_sizes(draft->scratch, draft->setup) : NULL;
    bool any = false;
    for (int side = 0; sizes && side < RV_SIDE_COUNT; side++) {
        double allowed = INFINITY;
        bool limits = false;
        for (int64_t c = first; c < draft->model->cell_count; c++) {
            const rv_cell *cell = &view->cells[c];
            if (sides_passed(view, c) != 1U << side)
                continue;
            allowed =
                fmin(allowed,
                     draft->setup->materials[cell->material].grading ? 0 : sizes[cell->material]);
            limits = limits || !rv_cell_may_be_fine(view, cell);
        }
        any = any || (limits && allowed > plan->depths[side]);
        plan->depths[side] = limits ? fmax(plan->depths[side], allowed) : plan->depths[side];
    }
    return any;
}

static void measure_contrast(const rv_model *view, int64_t first, int64_t end, rv_model *model) {
    for (int side = 0; side < RV_SIDE_COUNT; side++) {
        double least = INFINITY;
        double greatest = 0;
        for (int64_t c = first; c < end; c++) {
            if (!(sides_passed(view, c) >> side & 1))
                continue;
            const rv_material slowest = rv_cell_slowest_soil(view, c);
            const rv_material fastest = rv_cell_fastest_soil(view, c);
            least = fmin(least, slowest.mu / slowest.rho);
            greatest = fmax(greatest, fastest.mu / fastest.rho);
        }
        model->pml_contrast[side / 2][side % 2] = sqrt(greatest / least);
    }
}

// Grows one cell on each side, and takes it away again, until none shortens the step.
static void keep_step(rv_draft *draft, rv_box_layout *plan) {
    rv_model *model = draft->model;
    const rv_model before = *model;
    rv_patch *patches = RV_COPY(draft->scratch, model->patches, model->patch_count);
    rv_model finished = *model;
    finished.degree = draft->degree;
    finished.bubbles = draft->bubbles;
    finished.cell_count = 0;
    rv_model_index(draft->scratch, &finished);
    rv_model view = with_bases(model, &finished);
    double step = INFINITY;
    for (int64_t c = 0; c < before.cell_count; c++)
        step = fmin(step, rv_cell_step_estimate(&view, c));
    bool again = true;
    for (int round = 0; again && round < MOST_ROUNDS; round++) {
        rv_draft_extrude(draft, plan, RV_ROLE_PML);
        view = with_bases(model, &finished);
        measure_contrast(&view, before.cell_count, model->cell_count, model);
        again = deepen_saturated(draft, &view, before.cell_count, plan) ||
                deepen(&view, before.cell_count, model->cell_count, step, plan);
        model->cell_count = before.cell_count;
        model->cell_node_count = before.cell_node_count;
        model->point_count = before.point_count;
        model->node_total = before.node_total;
        model->patch_count = before.patch_count;
        memcpy(model->patches, patches, (size_t)before.patch_count * sizeof *patches);
    }
}

static bool divide_thickness(rv_draft *draft, rv_box_layout *plan) {
    const rv_absorbing *absorbing = &draft->setup->absorbing;
    double shallowest = INFINITY;
    double deepest = 0;
    for (int side = 0; side < RV_SIDE_COUNT; side++) {
        if (plan->depths[side] == 0)
            continue;
        shallowest = fmin(shallowest, plan->depths[side]);
        deepest = fmax(deepest, plan->depths[side]);
        double count = ceil(absorbing->thickness / plan->depths[side] * (1 - 1e-6));
        plan->counts[side] = (int)fmin(count, PML_MOST_CELLS + 1);
        plan->depths[side] = absorbing->thickness / count;
    }
    if (absorbing->thickness > PML_MOST_CELLS * shallowest)
        return rv_refuse(draft->error,
                         "%s: a PML %g thick would be over %d elements of %g across, and a few are "
                         "enough; check the thickness and its unit, or leave it out",
                         absorbing->where, absorbing->thickness, PML_MOST_CELLS, shallowest);
    if (absorbing->thickness <= (PML_FEWEST_CELLS - 1) * deepest)
        rv_draft_warn(draft,
                      "%s: a PML %g thick has fewer than %d elements across, so it reflects more "
                      "and may shorten the time step; give it %g, or leave the thickness out",
                      absorbing->where, absorbing->thickness, PML_FEWEST_CELLS,
                      PML_FEWEST_CELLS * deepest);
    return true;
}

static double contrast_of_guide(const rv_case *setup) {
    double contrast = guide_contrast;
    for (int m = 0; m < setup->material_count; m++)
        if (!setup->materials[m].section)
            contrast = fmax(contrast, guide_speed_margin * rv_speed_ratio(&setup->materials[m]));
    return contrast;
}

// `guide_cells` is the height of the guide that the side ends, in its cells' depths.
static int count_cells(const rv_draft *draft, double contrast, double guide_cells) {
    const bool plane = draft->model->dimension == 2;
    double spacings = contrast < layered_contrast ? PML_NODE_SPACINGS
                      : plane                     ? LAYERED_NODE_SPACINGS
                                                  : LAYERED_SOLID_NODE_SPACINGS;
    if (guide_cells > 0)
        spacings = fmax(spacings, fmin(guide_heights * guide_cells * draft->degree,
                                       plane ? MOST_GUIDE_SPACINGS : MOST_SOLID_GUIDE_SPACINGS));
    return (int)fmax(ceil(spacings / draft->degree - 1e-6), PML_FEWEST_CELLS);
}

static void review_guides(rv_draft *draft, const rv_box_layout *plan,
                          const double heights[RV_SIDE_COUNT]) {
    for (int side = 0; side < RV_SIDE_COUNT; side++) {
        double thickness = plan->counts[side] * plan->depths[side];
        if (thickness >= guide_heights / 2 * heights[side])
            continue;
        rv_draft_warn(draft,
                      "%s: a PML %.3g thick ends a layer %.3g high that traps waves, as a rigid "
                      "base does, and may reflect several per cent of the longest ones; give "
                      "absorbing.thickness up to %.3g, and see whether the answer changes",
                      draft->file, thickness, heights[side], guide_heights * heights[side]);
        return;
    }
}

bool rv_draft_grow_pml(rv_draft *draft) {
    assert(draft->setup->absorbing.type == RV_PML);
    rv_model *model = draft->model;
    rv_box_layout plan = {.counts = {1, 1, 1, 1, 1, 1}};
    if (!rv_draft_find_box(draft, plan.depths))
        return false;
    double heights[RV_SIDE_COUNT] = {0}; // of the guide that each side ends
    for (int side = 0; side < RV_SIDE_COUNT; side++)
        if (model->components > 1 && plan.depths[side] > 0)
            heights[side] = rv_draft_guide_height(draft, plan.depths, side);
    keep_step(draft, &plan);
    for (int side = 0; side < RV_SIDE_COUNT; side++) {
        double *contrast = &model->pml_contrast[side / 2][side % 2];
        *contrast =
            heights[side] > 0 ? fmax(*contrast, contrast_of_guide(draft->setup)) : *contrast;
        plan.counts[side] = count_cells(draft, *contrast, heights[side] / plan.depths[side]);
    }
    if (draft->setup->absorbing.thickness > 0 && !divide_thickness(draft, &plan))
        return false;
    review_guides(draft, &plan, heights);
    rv_draft_extrude(draft, &plan, RV_ROLE_PML);
    for (int side = 0; side < RV_SIDE_COUNT; side++) {
        model->pml_planes[side / 2][side % 2] = (side % 2 ? model->upper : model->lower)[side / 2];
        model->pml_thickness[side / 2][side % 2] = plan.counts[side] * plan.depths[side];
    }
    return true;
}
