#include "mesher/site/stack.h"

#include "common/case/soil/soil.h"
#include "common/site/soil_column.h"

#include <stdlib.h>

static int compare_spans(const void *left, const void *right) {
    return RV_COMPARE(((const rv_span *)left)->top, ((const rv_span *)right)->top);
}

static const rv_material *material_of(const rv_draft *draft, const rv_span *span) {
    return &draft->setup->materials[draft->model->cells[span->cell].material];
}

// A span with no height is a face of the bottom, which is level with the layer that it ends.
static bool overlaps(const rv_draft *draft, const rv_span *above, const rv_span *next) {
    const double tolerance = rv_draft_tolerance(draft);
    return next->top < above->bottom - tolerance || next->bottom - next->top <= tolerance;
}

// A numbered strip has one group for each layer. In any other, several groups of one soil may lie
// side by side; one under another stays a layer of its own, since flags may yet change its soil.
static bool continues_layer(const rv_draft *draft, const rv_span *above, const rv_span *next) {
    const rv_soil_case *soil = draft->setup->soil;
    // A rigid base ends the last layer, whatever stands for the half-space.
    const double base =
        soil->rigid_base ? rv_column_depth(soil) - rv_draft_tolerance(draft) : HUGE_VAL;
    if (above->top < base && next->top > base)
        return false;
    if (material_of(draft, above) == material_of(draft, next))
        return true;
    return draft->strip != RV_STRIP_NUMBERED &&
           (draft->strip == RV_STRIP_NONE || overlaps(draft, above, next)) &&
           rv_same_ground(material_of(draft, above), material_of(draft, next));
}

static bool refuse_layers(const rv_draft *draft, const rv_span *above, const rv_span *next) {
    const char *first = rv_draft_soil_text(draft, above->cell);
    const char *second = rv_draft_soil_text(draft, next->cell);
    const char *two_sides = draft->strip != RV_STRIP_NONE && draft->model->dimension == 2 &&
                                    !rv_draft_has_two_sides(draft)
                                ? ". If left and right are to differ, set wave.sides to separate"
                                : "";
    if (rv_draft_has_drawn_strip(draft))
        return rv_refuse(draft->error,
                         "%s: the strip's groups are not horizontal layers: %s and %s reach the "
                         "same depth; give each layer one %s, at the same depths on every side%s",
                         draft->file, first, second,
                         draft->strip == RV_STRIP_NUMBERED ? "group" : "soil", two_sides);
    return rv_refuse(draft->error,
                     "%s: the soil along the sides and bottom is not in horizontal layers: %s and "
                     "%s differ at the same depth; give every side the same layers, and keep other "
                     "shapes away from the boundary%s%s",
                     draft->file, first, second, two_sides, rv_draft_up_hint(draft));
}

bool rv_draft_stack_layers(rv_draft *draft, rv_spans spans, rv_layer **layers, int64_t *count) {
    qsort(spans.items, (size_t)spans.count, sizeof *spans.items, compare_spans);
    const rv_span *deepest = NULL; // of the layer so far
    for (const rv_span *next = spans.items; next < spans.items + spans.count; next++) {
        if (deepest && continues_layer(draft, deepest, next)) {
            deepest = next->bottom > deepest->bottom ? next : deepest;
            continue;
        }
        if (deepest && overlaps(draft, deepest, next))
            return refuse_layers(draft, deepest, next);
        *RV_APPEND(draft->pool, *layers, *count) =
            (rv_layer){draft->model->cells[next->cell].material, deepest ? next->top : 0};
        deepest = next;
    }
    return true;
}
