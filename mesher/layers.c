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

static bool nearly(double a, double b) {
    return fabs(a - b) <= 1e-4 * fmax(fabs(a), fabs(b));
}

static bool same_material(const rv_material *a, const rv_material *b) {
    bool same = nearly(a->lambda + 2 * a->mu, b->lambda + 2 * b->mu) && nearly(a->mu, b->mu) &&
                nearly(a->rho, b->rho) && nearly(a->damping.mass, b->damping.mass) &&
                nearly(a->damping.stiffness, b->damping.stiffness) &&
                a->relaxation.count == b->relaxation.count;
    for (int i = 0; same && i < a->relaxation.count; i++)
        same = nearly(a->relaxation.times[i], b->relaxation.times[i]) &&
               nearly(a->relaxation.lambda[i], b->relaxation.lambda[i]) &&
               nearly(a->relaxation.mu[i], b->relaxation.mu[i]);
    return same;
}

// The undisturbed site's material at the depth of a cell's centre.
static const rv_material *site_material(const rv_model *model, int64_t cell) {
    const rv_ground *ground = &model->ground;
    rv_geometry geometry = rv_model_geometry(model, cell);
    rv_frame centre = rv_geometry_centre(&geometry);
    double depth = rv_dot(ground->origin, ground->up) - rv_dot(centre.x, ground->up);
    int64_t layer = ground->layer_count - 1;
    while (layer > 0 && ground->layers[layer].depth > depth)
        layer--;
    return &model->setup->materials[ground->layers[layer].material];
}

// Such a step in the material is solved correctly, but is more often a slip than a feature.
static void compare_interior(rv_draft *draft) {
    const rv_model *model = draft->model;
    bool *told = RV_NEW(draft->scratch, bool, model->group_count);
    for (int64_t c = 0; c < model->cell_count; c++) {
        const rv_topology *topology = &rv_topologies[model->cells[c].shape];
        for (int f = 0; model->cells[c].role == RV_ROLE_INCOMING_FACE && f < topology->face_count;
             f++) {
            int64_t other = rv_draft_neighbour(draft, c, topology->faces[f]);
            if (other < 0 || model->cells[other].role != RV_ROLE_INTERIOR ||
                told[model->cells[other].group])
                continue;
            const rv_material *own = &draft->setup->materials[model->cells[other].material];
            const rv_material *site = site_material(model, other);
            if (same_material(own, site))
                continue;
            told[model->cells[other].group] = true;
            rv_draft_warn(
                draft,
                "%s: %s is next to the strip, but its material differs from the strip's at that "
                "depth (group %s), so the step between them scatters waves; unless the site ends "
                "there, give both the same values, or carry the layer through the strip",
                own->group.where, rv_draft_cell_text(draft, other), site->group.name);
        }
    }
}

// Why a Rayleigh wave cannot travel in this site, or NULL.
static const char *rayleigh_obstacle(const rv_draft *draft) {
    const rv_ground *ground = &draft->model->ground;
    if (draft->model->wave_on_boundary)
        return "there is no strip; enclose the site in one (group 10000)";
    for (int64_t i = 0; i < ground->layer_count; i++) {
        const rv_material *own = &draft->setup->materials[ground->layers[i].material];
        const rv_material *top = &draft->setup->materials[ground->layers[0].material];
        if (own->damping.mass > 0 || own->damping.stiffness > 0 || own->relaxation.count)
            return rv_format(draft->scratch, "group %s is damped; keep damping to the interior",
                             own->group.name);
        if (!same_material(own, top))
            return rv_format(draft->scratch, "groups %s and %s differ; keep layers to the interior",
                             top->group.name, own->group.name);
    }
    return NULL;
}

bool rv_draft_check_rayleigh(const rv_draft *draft) {
    for (int w = 0; w < draft->setup->wave_count; w++) {
        const rv_wave *wave = &draft->setup->waves[w];
        const char *obstacle = wave->type == RV_WAVE_RAYLEIGH ? rayleigh_obstacle(draft) : NULL;
        if (obstacle)
            return rv_refuse(draft->error,
                             "%s: a Rayleigh wave needs a strip of one undamped material, and %s",
                             wave->where, obstacle);
    }
    return true;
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
    if (model->groups[strata[last].group].number != RV_FIRST_STRIP_GROUP)
        return rv_refuse(draft->error,
                         "%s: the deepest group of the strip is %s; number the half-space "
                         "10000 and the layers over it from 10001",
                         draft->file, rv_draft_group_text(draft, strata[last].group));
    compare_interior(draft);
    return true;
}
