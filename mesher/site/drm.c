// Gives each cell its part in the Domain Reduction Method. Gamma is the set of nodes that the
// strip and the interior share.
#include "mesher/site/site.h"

#include "common/base/vector.h"
#include "common/waves/drm/two_step.h"

#include <assert.h>

enum { IN_STRIP = 1, IN_INTERIOR = 2, IN_BOTH = 3 };

// Gives the cells of a drawn strip their role.
static bool mark_drawn_strip(rv_draft *draft) {
    rv_model *model = draft->model;
    const bool numbered = draft->strip == RV_STRIP_NUMBERED;
    const bool *strip = rv_draft_strip_groups(draft);
    bool any_interior = false;
    for (rv_cell *cell = model->cells; cell < model->cells + model->cell_count; cell++) {
        if (numbered && model->groups[cell->group].number < RV_FIRST_STRIP_GROUP)
            return rv_refuse(draft->error,
                             "%s: group %s is neither strip nor interior; with a wave, number the "
                             "strip %s(10000) and the interior from 11000, or name the strip's "
                             "groups in mesh.strip",
                             draft->file, rv_draft_group_text(draft, cell->group),
                             rv_physical_word(model->dimension));
        cell->role = strip[cell->group] ? RV_ROLE_STRIP : RV_ROLE_INTERIOR;
        any_interior = any_interior || !strip[cell->group];
    }
    return any_interior ||
           rv_refuse(draft->error,
                     "%s: there is no interior (the groups are %s); %s must enclose %s",
                     draft->file, rv_draft_groups_text(draft, model->dimension),
                     rv_draft_strip_text(draft), rv_draft_interior_text(draft));
}

// What each vertex belongs to.
static const uint8_t *find_regions(const rv_draft *draft) {
    const rv_model *model = draft->model;
    uint8_t *regions = RV_NEW(draft->scratch, uint8_t, model->node_total);
    for (const rv_cell *cell = model->cells; cell < model->cells + model->cell_count; cell++)
        for (int k = 0; k < rv_topologies[cell->shape].corner_count; k++)
            regions[model->nodes[cell->first_node + k]] |=
                cell->role == RV_ROLE_INTERIOR ? IN_INTERIOR : IN_STRIP;
    return regions;
}

// The most vertices that a cell shares with any one cell of the interior tell what it touches with.
static rv_role find_role(const rv_draft *draft, int64_t cell, const bool *on_gamma) {
    const rv_model *model = draft->model;
    int64_t vertices[8];
    rv_corners all = (1U << rv_topologies[model->cells[cell].shape].corner_count) - 1;
    int count = rv_draft_vertices(draft, cell, all, vertices);
    int most = 0;
    for (int k = 0; k < count; k++) {
        const int64_t *range = draft->first_around + vertices[k];
        for (int64_t i = range[0]; on_gamma[vertices[k]] && i < range[1]; i++) {
            if (model->cells[draft->around[i]].role != RV_ROLE_INTERIOR)
                continue;
            int shared =
                rv_corner_count(rv_draft_corners(draft, draft->around[i], vertices, count));
            most = RV_MAX(most, shared);
        }
    }
    if (most >= model->dimension)
        return RV_ROLE_INCOMING_FACE;
    return most == 2 ? RV_ROLE_INCOMING_EDGE : most == 1 ? RV_ROLE_INCOMING_NODE : RV_ROLE_STRIP;
}

// Only scattered motion may be absorbed, and the interior and Gamma carry the total.
static bool check_absorbing_is_outside(const rv_draft *draft, const uint8_t *regions) {
    const rv_model *model = draft->model;
    for (int64_t p = 0; p < model->patch_count; p++) {
        const rv_patch *patch = &model->patches[p];
        const int64_t *vertices = model->nodes + model->cells[patch->cell].first_node;
        for (int k = 0; k < 8 && draft->absorbs[patch->group]; k++) {
            if (!(patch->corners >> k & 1) || regions[vertices[k]] == IN_STRIP)
                continue;
            double x[3] = {0};
            rv_draft_corner_point(draft, patch->cell, k, x);
            return rv_refuse(
                draft->error,
                "%s: the strip does not enclose the interior, which "
                "reaches absorbing group %s at %s; carry %s round "
                "the sides and the bottom, and keep the ground out of the absorbing group",
                draft->file, rv_draft_group_text(draft, patch->group),
                rv_draft_point_text(draft, x), rv_draft_strip_text(draft));
        }
    }
    return true;
}

// A file's motion is that of any ground, so its strip may have relief and any layers.
static bool read_site(rv_draft *draft, const bool *on_gamma) {
    if (draft->all.wave_file)
        return rv_draft_find_ground(draft, on_gamma);
    rv_draft_find_cuts(draft);
    return rv_draft_find_ground(draft, on_gamma) && rv_draft_find_layers(draft) &&
           rv_draft_check_rayleigh(draft) && rv_draft_check_cuts(draft);
}

static bool check_way_in(const rv_draft *draft) {
    const bool solid = draft->model->dimension == 3;
    if (rv_draft_has_two_sides(draft) && (solid || !rv_draft_has_strip(draft)))
        return rv_refuse(draft->error,
                         "%s: separate sides need a 2D mesh with a strip; %sremove wave.sides",
                         draft->all.waves[0].where,
                         solid ? "" : "set absorbing.type to pml, which grows one, or ");
    return rv_draft_has_strip(draft) || !draft->all.wave_file ||
           rv_refuse(
               draft->error,
               "%s: a wave from a file enters through a strip, and %s has none; set "
               "absorbing.type to pml, which grows one, or draw one and name it in mesh.strip",
               draft->all.wave_file->where, draft->file);
}

bool rv_draft_classify(rv_draft *draft) {
    assert(rv_case_has_wave(draft->setup));
    rv_model *model = draft->model;
    if (!rv_draft_check_up(draft))
        return false;
    model->wave_on_boundary = !rv_draft_has_strip(draft);
    if (!check_way_in(draft))
        return false;
    if (model->wave_on_boundary)
        return rv_draft_check_rayleigh(draft) && rv_draft_find_unstripped_site(draft) &&
               rv_draft_check_cuts(draft) && rv_draft_check_yielding_site(draft);
    if (!(draft->strip == RV_STRIP_GROWN ? rv_draft_grow_strip(draft) : mark_drawn_strip(draft)))
        return false;
    const uint8_t *regions = find_regions(draft);
    if (!check_absorbing_is_outside(draft, regions))
        return false;
    bool *on_gamma = RV_NEW(draft->scratch, bool, model->node_total);
    for (int64_t v = 0; v < model->node_total; v++)
        on_gamma[v] = regions[v] == IN_BOTH;
    bool joined = false;
    for (int64_t c = 0; c < model->cell_count; c++) {
        if (model->cells[c].role == RV_ROLE_STRIP)
            model->cells[c].role = (uint8_t)find_role(draft, c, on_gamma);
        joined = joined || model->cells[c].role == RV_ROLE_INCOMING_FACE;
    }
    if (!joined)
        return rv_refuse(draft->error,
                         "%s: %s does not enclose the interior: "
                         "they share no %s; close the gap between them",
                         draft->file, rv_draft_strip_text(draft),
                         rv_entity_word(model->dimension - 1));
    return read_site(draft, on_gamma) && rv_draft_check_yielding_site(draft);
}
