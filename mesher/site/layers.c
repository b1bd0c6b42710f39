// Reads the layering of the undisturbed site from the strip.
#include "mesher/site/site.h"

#include "common/base/vector.h"
#include "common/model/places.h"
#include "common/site/soil_column.h"
#include "common/waves/harmonic.h"
#include "mesher/site/stack.h"

// Of the strip's cells on that side.
static rv_spans measure_spans(const rv_draft *draft, bool right) {
    const rv_model *model = draft->model;
    rv_spans spans = {0};
    for (int64_t c = 0; c < model->cell_count; c++) {
        rv_geometry geometry = rv_model_geometry(model, c);
        if (model->cells[c].role == RV_ROLE_INTERIOR ||
            rv_draft_is_right(draft, rv_geometry_centre(&geometry).x) != right)
            continue;
        rv_span *own = RV_APPEND(draft->scratch, spans.items, spans.count);
        *own = (rv_span){INFINITY, -INFINITY, c};
        for (int n = 0; n < geometry.basis->node_count; n++) {
            double depth = rv_model_site_depth(model, right, geometry.x[n]);
            own->top = fmin(own->top, depth);
            own->bottom = fmax(own->bottom, depth);
        }
    }
    return spans;
}

// The undisturbed site's material at the depth of a cell's centre.
static const rv_material *site_material(const rv_draft *draft, int64_t cell) {
    const rv_ground *ground = &draft->model->ground;
    rv_geometry geometry = rv_model_geometry(draft->model, cell);
    rv_frame centre = rv_geometry_centre(&geometry);
    bool right = rv_draft_is_right(draft, centre.x);
    const rv_layer *layers = right ? ground->right_layers : ground->layers;
    int64_t layer = (right ? ground->right_layer_count : ground->layer_count) - 1;
    while (layer > 0 && layers[layer].depth > rv_model_site_depth(draft->model, right, centre.x))
        layer--;
    return &draft->setup->materials[layers[layer].material];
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
            const rv_material *site = site_material(draft, other);
            const rv_material *beside = &draft->setup->materials[model->cells[c].material];
            // mesh.terrain takes a cell away from the depth at which it meets the strip.
            if (rv_same_soil(own, draft->setup->mesh.terrain.where ? beside : site))
                continue;
            told[model->cells[other].group] = true;
            rv_draft_warn(
                draft,
                "%s: %s is next to the strip, but its material differs from the strip's at that "
                "depth, %s, so the step between them scatters waves; unless the site ends "
                "there, give both the same values, or carry the layer through the strip",
                own->group.where, rv_draft_cell_text(draft, other), rv_material_title(site));
        }
    }
}

// Why a Rayleigh wave cannot travel in this site, or NULL.
static const char *rayleigh_obstacle(const rv_draft *draft) {
    const rv_ground *ground = &draft->model->ground;
    if (draft->model->wave_on_boundary)
        return "there is no strip; set absorbing.type to pml, which grows one";
    const char *inside =
        rv_draft_has_drawn_strip(draft) ? "to the interior" : "away from the sides and the base";
    for (int64_t i = 0; i < ground->layer_count; i++) {
        const rv_material *own = &draft->setup->materials[ground->layers[i].material];
        const rv_material *top = &draft->setup->materials[ground->layers[0].material];
        if (rv_material_is_dispersive(own) || own->hysteretic > 0 || own->curves)
            return rv_format(draft->scratch, "%s is damped; keep damping %s",
                             rv_material_title(own), inside);
        if (own->grading)
            return rv_format(draft->scratch, "%s varies; keep graded soil %s",
                             rv_material_title(own), inside);
        if (!rv_same_soil(own, top))
            return rv_format(draft->scratch, "%s and %s differ; keep layers %s",
                             rv_material_title(top), rv_material_title(own), inside);
    }
    return NULL;
}

bool rv_draft_check_rayleigh(const rv_draft *draft) {
    for (int w = 0; w < draft->all.wave_count; w++) {
        const rv_wave *wave = &draft->all.waves[w];
        const char *obstacle = wave->type == RV_WAVE_RAYLEIGH ? rayleigh_obstacle(draft) : NULL;
        if (obstacle)
            return rv_refuse(draft->error,
                             "%s: a Rayleigh wave needs a strip of one undamped material, and %s",
                             wave->where, obstacle);
    }
    return true;
}

static bool read_column(rv_draft *draft, bool right, rv_layer **layers, int64_t *count) {
    const rv_model *model = draft->model;
    const rv_spans spans = measure_spans(draft, right);
    if (!spans.count)
        return rv_refuse(draft->error, "%s: %s lies on one side only; carry it round the interior",
                         draft->file, rv_draft_strip_text(draft));
    if (!rv_draft_stack_layers(draft, spans, layers, count))
        return false;
    const int deepest = model->cells[spans.items[spans.count - 1].cell].group;
    return draft->strip != RV_STRIP_NUMBERED ||
           model->groups[deepest].number == RV_FIRST_STRIP_GROUP ||
           rv_refuse(draft->error,
                     "%s: the deepest group of the strip is %s; number the half-space "
                     "10000 and the layers over it from 10001",
                     draft->file, rv_draft_group_text(draft, deepest));
}

// One incident wave serves both sides.
static bool check_half_spaces(const rv_draft *draft) {
    const rv_ground *ground = &draft->model->ground;
    const rv_material *materials = draft->setup->materials;
    const rv_material *left = &materials[ground->layers[ground->layer_count - 1].material];
    const rv_material *right =
        &materials[ground->right_layers[ground->right_layer_count - 1].material];
    return rv_same_ground(left, right) ||
           rv_refuse(draft->error,
                     "%s: the half-space is material %s on the left and %s on the right, but "
                     "separate sides share it; carry one of them under the whole site",
                     draft->file, left->group.name, right->group.name);
}

// The free fields of the two sides can only be blended where both are in the half-space.
static bool check_floor(const rv_draft *draft) {
    const rv_model *model = draft->model;
    const rv_ground *ground = &model->ground;
    double tolerance = rv_draft_tolerance(draft);
    double rock =
        fmax(ground->layers[ground->layer_count - 1].depth,
             ground->right_layers[ground->right_layer_count - 1].depth + ground->right_drop);
    for (int64_t c = 0; c < model->cell_count; c++) {
        rv_geometry geometry = rv_model_geometry(model, c);
        const rv_frame centre = rv_geometry_centre(&geometry);
        if (model->cells[c].role != RV_ROLE_INTERIOR && centre.x[0] > ground->left_x &&
            centre.x[0] < ground->right_x &&
            rv_model_site_depth(draft->model, false, centre.x) < rock - tolerance)
            return rv_refuse(draft->error,
                             "%s: with separate sides, the strip under the interior must lie in "
                             "the half-space of both, and %s does not; make the interior a box "
                             "that reaches below all layers",
                             draft->file, rv_draft_cell_text(draft, c));
    }
    return true;
}

bool rv_draft_find_layers(rv_draft *draft) {
    rv_ground *ground = &draft->model->ground;
    if (!read_column(draft, false, &ground->layers, &ground->layer_count))
        return false;
    if (rv_draft_has_two_sides(draft) &&
        !(read_column(draft, true, &ground->right_layers, &ground->right_layer_count) &&
          check_half_spaces(draft) && check_floor(draft)))
        return false;
    if (rv_draft_has_drawn_strip(draft))
        compare_interior(draft);
    return true;
}
