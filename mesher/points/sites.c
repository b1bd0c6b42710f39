// Finds the receivers and the sources in the mesh.
#include "mesher/points/points.h"

#include "common/base/vector.h"
#include "common/model/structure.h"
#include "mesher/topology/locator.h"

#include <string.h>

// As shares of a face's size: what typed coordinates are off by, and what a parabola misses an arc
// by.
static const double typing_slack = 1e-3;
static const double curved_slack = 2e-2;
// Faces that meet at a sharper turn make a corner, and are not facets of a curve.
static const double sharpest_facet = 50 * RV_PI / 180;
// Within this many node spacings of a moment source, errors pass a few per cent.
static const double near_spacings = 6;

// How far outside a face the true boundary may lie.
static double find_slack(const rv_draft *draft, const rv_facet *face) {
    if (draft->model->cells[face->cell].curved)
        return curved_slack * face->size;
    int64_t vertices[8];
    int count = rv_draft_vertices(draft, face->cell, face->corners, vertices);
    double turn = 0;
    for (int64_t f = 0; f < draft->outer_count; f++) {
        const rv_facet *other = &draft->outer[f];
        if (!(rv_draft_corners(draft, other->cell, vertices, count) & other->corners))
            continue;
        double angle = acos(fmin(rv_dot(face->normal, other->normal), 1));
        double offset[3] = {other->x[0] - face->x[0], other->x[1] - face->x[1],
                            other->x[2] - face->x[2]};
        if (angle < sharpest_facet && rv_dot(offset, face->normal) < 0) // convex
            turn = fmax(turn, angle);
    }
    return (typing_slack + turn / 4) * face->size; // twice the rise of an arc over its chord
}

static const rv_facet *find_nearest_face(const rv_draft *draft, const double x[3],
                                         double nearest[3]) {
    const rv_facet *best = &draft->outer[0];
    for (int64_t f = 0; f < draft->outer_count; f++)
        if (rv_distance(x, draft->outer[f].x) < rv_distance(x, best->x))
            best = &draft->outer[f];
    memcpy(nearest, best->x, sizeof best->x);
    for (int64_t f = 0; f < draft->outer_count; f++) {
        const rv_facet *face = &draft->outer[f];
        rv_geometry geometry = rv_model_geometry(draft->model, face->cell);
        if (rv_distance(x, face->x) - rv_geometry_longest_edge(&geometry) > rv_distance(x, nearest))
            continue;
        double foot[3];
        rv_facet_project(draft->model, face->cell, face->corners, x, foot);
        if (rv_distance(x, foot) < rv_distance(x, nearest)) {
            best = face;
            memcpy(nearest, foot, sizeof foot);
        }
    }
    return best;
}

bool rv_draft_is_on_boundary(const rv_draft *draft, const double x[3], double nearest[3]) {
    const rv_facet *face = find_nearest_face(draft, x, nearest);
    return rv_distance(x, nearest) <= find_slack(draft, face);
}

static bool move_onto_boundary(rv_draft *draft, const rv_tuple *at, const char *what, double x[3]) {
    const rv_facet *face = find_nearest_face(draft, at->x, x);
    double gap = rv_distance(at->x, x);
    const char *fact = rv_format(draft->scratch, "%s: %s at %s is outside the mesh by %.3g",
                                 at->where, what, rv_draft_point_text(draft, at->x), gap);
    if (!(gap <= find_slack(draft, face)))
        return rv_refuse(draft->error, "%s; move it inside. The nearest point is %s, on %s%s", fact,
                         rv_draft_point_text(draft, x), rv_draft_cell_text(draft, face->cell),
                         draft->setup->mesh.scale != 1 ? ". Positions are those after mesh.scale"
                                                       : "");
    if (gap > typing_slack * face->size)
        rv_draft_warn(draft, "%s and was moved onto the boundary, to %s", fact,
                      rv_draft_point_text(draft, x));
    return true;
}

// The cells that hold site.x, outside the PML, as sites. The caller releases them.
static rv_sites find_holders(const rv_draft *draft, rv_locator *locator, rv_site site) {
    rv_sites found = {0};
    int count = 0;
    const int64_t *cells = rv_locator_candidates(locator, site.x, &count);
    for (int i = 0; i < count; i++) {
        site.cell = cells[i];
        if (draft->model->cells[site.cell].role != RV_ROLE_PML &&
            rv_cell_holds(draft->model, site.cell, site.x, site.xi))
            *RV_APPEND(draft->scratch, found.items, found.count) = site;
    }
    return found;
}

static rv_site site_at(int item, const rv_tuple *at) {
    return (rv_site){.item = item, .weight = 1, .x = {at->x[0], at->x[1], at->x[2]}};
}

// None after an error.
static rv_sites locate(rv_draft *draft, rv_locator *locator, int item, const rv_tuple *at,
                       const char *what) {
    rv_site site = site_at(item, at);
    rv_sites found = find_holders(draft, locator, site);
    if (found.count || !move_onto_boundary(draft, at, what, site.x))
        return found;
    found = find_holders(draft, locator, site);
    if (!found.count)
        (void)rv_refuse(draft->error,
                        "%s: %s cannot be placed in the distorted element at %s; move "
                        "it or refine the mesh there",
                        at->where, what, rv_draft_point_text(draft, site.x));
    return found;
}

static bool place_receiver(rv_draft *draft, rv_locator *locator, int item) {
    const rv_tuple *at = &draft->receivers[item].at;
    const char *what =
        rv_format(draft->scratch, "receiver \"%s\"", draft->setup->receivers[item].name);
    const rv_structure *structure = draft->model->structure;
    const bool on_structure =
        structure && rv_structure_point_node(&structure->receivers, item) >= 0;
    const rv_sites found = on_structure ? find_holders(draft, locator, site_at(item, at))
                                        : locate(draft, locator, item, at, what);
    if (on_structure && !found.count)
        return true;
    const rv_site *best = NULL;
    for (const rv_site *site = found.items; site < found.items + found.count; site++)
        if (rv_draft_has_total_motion(draft, site->cell) &&
            (!best || rv_draft_outlasts(draft, site->cell, best->cell)))
            best = site;
    if (!best)
        return rv_refuse(draft->error,
                         "%s: %s at %s is in the strip beyond the incoming elements, where the "
                         "wave's file gives no motion; move it towards the interior",
                         at->where, what, rv_draft_point_text(draft, at->x));
    rv_sites *sites = &draft->model->receivers;
    *RV_APPEND(draft->pool, sites->items, sites->count) = *best;
    rv_release(found.items);
    return true;
}

// It is shared between the cells that hold it and are present in its stage.
static bool place_source(rv_draft *draft, rv_locator *locator, int stage, int item) {
    const rv_tuple *at = &draft->all.sources[item].at;
    if (draft->model->structure &&
        rv_structure_point_node(&draft->model->structure->sources, item) >= 0)
        return true;
    const rv_sites found = locate(draft, locator, item, at, "the source");
    rv_sites *sites = &draft->model->sources;
    int added = 0;
    for (const rv_site *site = found.items; site < found.items + found.count; site++) {
        if (!rv_draft_is_present(draft, stage, site->cell))
            continue;
        *RV_APPEND(draft->pool, sites->items, sites->count) = *site;
        added++;
    }
    for (int i = 1; i <= added; i++)
        sites->items[sites->count - i].weight = 1.0 / added;
    if (found.count && !added)
        return rv_refuse(draft->error,
                         "%s: the source at %s is in group %s, which is absent in %s; move it "
                         "into ground that stands, or to another stage",
                         at->where, rv_draft_point_text(draft, at->x),
                         rv_draft_group_text(draft, draft->model->cells[found.items->cell].group),
                         rv_draft_stage_text(draft, stage));
    rv_release(found.items);
    return added > 0;
}

static bool check_rock(const rv_draft *draft, const rv_source *source, const rv_material *rock) {
    const rv_material *presumed = source->presumed_rock;
    return !presumed || (presumed->mu == rock->mu && presumed->rho == rock->rho) ||
           rv_refuse(draft->error,
                     "%s: the stress drop was applied to the stiffest material, with vs = %g, but "
                     "the source at %s is in one with vs = %g; add 'rock: %s' to the source",
                     source->where, rv_shear_speed(presumed),
                     rv_draft_point_text(draft, source->at.x), rv_shear_speed(rock),
                     rock->group.name);
}

// A given moment strains soft rock more than stiff, so on their contact it has no one answer.
static bool check_sources(rv_draft *draft, int stage, int64_t first_site) {
    const rv_model *model = draft->model;
    const rv_material *before = NULL;
    const char *warned = NULL;
    for (int64_t i = first_site; i < model->sources.count; i++) {
        const rv_site *site = &model->sources.items[i];
        const rv_source *source = &draft->all.sources[site->item];
        const rv_material *rock = rv_draft_material(draft, stage, site->cell);
        if (!check_rock(draft, source, rock))
            return false;
        bool contact = before && site[-1].item == site->item &&
                       (before->mu != rock->mu || before->lambda != rock->lambda);
        if (contact && (source->type == RV_MOMENT || source->moment > 0) &&
            warned != source->where) {
            warned = source->where;
            rv_draft_warn(draft,
                          "%s: the source at %s is on the contact of %s and %s, and its "
                          "moment is shared between them; move it into the one that is meant",
                          source->at.where, rv_draft_point_text(draft, site->x),
                          rv_material_title(before), rv_material_title(rock));
        }
        before = rock;
    }
    return true;
}

// Around a moment the true motion is singular, and the elements' is wrong for some way.
static void check_distances(rv_draft *draft) {
    const rv_model *model = draft->model;
    for (int64_t i = 0; i < model->sources.count; i++) {
        const rv_site *site = &model->sources.items[i];
        const rv_source *source = &draft->all.sources[site->item];
        rv_geometry geometry = rv_model_geometry(model, site->cell);
        double reach = near_spacings * rv_geometry_longest_edge(&geometry) / draft->degree;
        for (int r = 0; source->type != RV_FORCE && r < draft->setup->receiver_count; r++) {
            const rv_receiver *receiver = &draft->setup->receivers[r];
            if (rv_distance(receiver->at.x, site->x) >= reach)
                continue;
            rv_draft_warn(draft,
                          "%s: receiver \"%s\" is too near the source at %s to be accurate; keep "
                          "receivers %.3g away, or make the elements there smaller",
                          receiver->at.where, receiver->name, rv_draft_point_text(draft, site->x),
                          reach);
            return;
        }
    }
}

static bool place_sources(rv_draft *draft, rv_locator *locator, int index) {
    const rv_stage stage = rv_case_stage(draft->setup, index);
    const int64_t first_site = draft->model->sources.count;
    for (int s = 0; s < stage.source_count; s++)
        if (!place_source(draft, locator, index, stage.first_source + s))
            return false;
    return check_sources(draft, index, first_site);
}

bool rv_draft_place_sites(rv_draft *draft) {
    const rv_case *setup = draft->setup;
    rv_pool *pool = rv_pool_create();
    rv_locator *locator = rv_locator_create(pool, draft->model);
    bool done = true;
    for (int r = 0; done && r < setup->receiver_count; r++)
        done = place_receiver(draft, locator, r);
    done = done && place_sources(draft, locator, setup->stage_count);
    for (int s = 0; done && s < setup->stage_count; s++)
        done = place_sources(draft, locator, s);
    rv_pool_destroy(pool);
    if (done)
        check_distances(draft);
    return done;
}
