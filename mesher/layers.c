// Reads the layering of the undisturbed site from the strip's groups.
#include "mesher/draft.h"

#include "common/vector.h"

#include <stdlib.h>

typedef struct {
    int32_t group, material;
    double top, bottom; // depths
} stratum;

static int compare_strata(const void *left, const void *right) {
    return RV_COMPARE(((const stratum *)left)->top, ((const stratum *)right)->top);
}

// One for each group, from the top; those with no strip cell come last, with an infinite top.
static stratum *measure_strata(const rv_draft *draft) {
    const rv_model *model = draft->model;
    double level = rv_dot(model->ground.origin, model->ground.up);
    stratum *strata = RV_NEW(draft->scratch, stratum, model->group_count);
    for (int g = 0; g < model->group_count; g++)
        strata[g] = (stratum){g, 0, INFINITY, -INFINITY};
    for (int64_t c = 0; c < model->cell_count; c++) {
        if (model->cells[c].role == RV_ROLE_INTERIOR)
            continue;
        stratum *own = &strata[model->cells[c].group];
        rv_geometry geometry = rv_model_geometry(model, c);
        own->material = model->cells[c].material;
        for (int n = 0; n < geometry.basis->node_count; n++) {
            double depth = level - rv_dot(geometry.x[n], model->ground.up);
            own->top = fmin(own->top, depth);
            own->bottom = fmax(own->bottom, depth);
        }
    }
    qsort(strata, (size_t)model->group_count, sizeof *strata, compare_strata);
    return strata;
}

bool rv_draft_find_layers(rv_draft *draft) {
    rv_model *model = draft->model;
    const stratum *strata = measure_strata(draft);
    double tolerance = rv_draft_tolerance(draft);
    int last = 0;
    for (int i = 0; i < model->group_count && isfinite(strata[i].top); last = i++) {
        if (i > 0 && fabs(strata[i].top - strata[last].bottom) > tolerance)
            return rv_refuse(draft->error,
                             "%s: strip groups %s (depths %g to %g) and %s (%g to %g) "
                             "are not horizontal layers; give each layer one group, at the same "
                             "depths on every side",
                             draft->file, rv_draft_group_text(draft, strata[last].group),
                             strata[last].top, strata[last].bottom,
                             rv_draft_group_text(draft, strata[i].group), strata[i].top,
                             strata[i].bottom);
        *RV_APPEND(draft->pool, model->ground.layers, model->ground.layer_count) =
            (rv_layer){strata[i].material, i ? strata[i].top : 0};
    }
    return model->groups[strata[last].group].number == RV_FIRST_STRIP_GROUP ||
           rv_refuse(draft->error,
                     "%s: the deepest group of the strip is %s; number the half-space "
                     "10000 and the layers over it from 10001",
                     draft->file, rv_draft_group_text(draft, strata[last].group));
}
