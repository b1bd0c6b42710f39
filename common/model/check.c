#include "common/model/check.h"

#include "common/case/requests.h"
#include "common/case/soil/soil.h"
#include "common/case/stages.h"
#include "common/model/moment.h"
#include "common/model/structure.h"
#include "common/waves/drm/two_step.h"

#include <math.h>
#include <string.h>

static bool is_index(int64_t index, int64_t count) {
    return index >= 0 && index < count;
}

static bool is_finite(const double x[3]) {
    return isfinite(x[0]) && isfinite(x[1]) && isfinite(x[2]);
}

static bool pml_is_sound(const rv_model *model) {
    for (int a = 0; a < 3; a++)
        for (int end = 0; end < 2; end++)
            if (!isfinite(model->pml_planes[a][end]) || !isfinite(model->pml_thickness[a][end]) ||
                model->pml_thickness[a][end] < 0 || !isfinite(model->strip_thickness[a][end]) ||
                model->strip_thickness[a][end] < 0)
                return false;
    return true;
}

bool rv_model_header_is_sound(const rv_model *model) {
    return (model->dimension == 2 || model->dimension == 3) &&
           is_index(model->degree - 1LL, RV_MAX_DEGREE) &&
           (model->components == model->dimension ||
            (model->components == 1 && model->dimension == 2)) &&
           model->part_count >= 0 && (model->node_total > 0) == (model->cell_total > 0) &&
           model->node_total >= 0 && model->line_total >= 0 && is_finite(model->lower) &&
           is_finite(model->upper) && is_finite(model->ground.up) &&
           is_finite(model->ground.origin) && pml_is_sound(model);
}

bool rv_model_cell_is_sound(const rv_model *model, const rv_cell *cell) {
    return cell->shape < RV_SHAPE_COUNT && model->bases[cell->shape] && cell->curved < 2 &&
           cell->role < RV_ROLE_COUNT && is_index(cell->group, model->group_count) &&
           is_index(cell->material, model->setup->material_count) &&
           !model->setup->materials[cell->material].section &&
           (cell->part == 0 || is_index(cell->part, model->part_count));
}

bool rv_model_nodes_are_sound(const rv_model *model, const int64_t *nodes, int64_t count) {
    for (int64_t i = 0; i < count; i++)
        if (!is_index(nodes[i], model->node_total))
            return false;
    return true;
}

static bool sites_are_sound(const rv_sites *sites, int item_count) {
    for (int64_t i = 0; i < sites->count; i++) {
        const rv_site *site = &sites->items[i];
        if (!is_index(site->item, item_count) || !isfinite(site->weight) || !is_finite(site->xi) ||
            !is_finite(site->x))
            return false;
    }
    return true;
}

static bool ties_are_sound(const rv_model *model) {
    for (int64_t t = 0; t < model->tie_count; t++) {
        const rv_node_tie *tie = &model->ties[t];
        if (!is_index(tie->follower, model->node_total) ||
            !is_index(tie->leader, model->node_total) ||
            (t > 0 && tie->follower <= tie[-1].follower))
            return false;
    }
    for (int64_t t = 0; t < model->tie_count; t++)
        if (model->ties[t].leader == model->ties[t].follower ||
            rv_model_leader(model, model->ties[t].leader) != model->ties[t].leader)
            return false;
    return true;
}

static bool drm_lists_are_sound(const rv_model *model) {
    const rv_drm_station *stations = model->drm_stations;
    for (int64_t i = 0; i < model->drm_station_count; i++)
        if (!is_finite(stations[i].x) || (i > 0 && stations[i].output < stations[i - 1].output))
            return false;
    for (int64_t i = 1; i < model->drm_sites.count; i++)
        if (model->drm_sites.items[i].item <= model->drm_sites.items[i - 1].item)
            return false;
    return sites_are_sound(&model->drm_sites, (int)model->drm_station_count);
}

static bool contacts_are_sound(const rv_model *model) {
    for (const rv_contact *own = model->contacts; own < model->contacts + model->contact_count;
         own++) {
        bool sound = is_index(own->group, model->group_count) &&
                     is_index(own->material, model->setup->material_count) &&
                     own->shape <= RV_QUADRILATERAL && own->curved < 2;
        for (int n = 0; n < RV_LENGTH(own->x); n++)
            sound = sound && is_finite(own->x[n]);
        if (!sound)
            return false;
    }
    return model->contact_count || !rv_case_needs_strata(model->setup);
}

static bool profiles_are_sound(const rv_model *model) {
    const rv_profile_row *rows = model->profile_rows;
    for (int64_t i = 0; i < model->profile_row_count; i++)
        if (!is_index(rows[i].profile, model->setup->soil->profile_count) ||
            !isfinite(rows[i].depth) || (i > 0 && rows[i].profile < rows[i - 1].profile))
            return false;
    return sites_are_sound(&model->profile_sites, (int)model->profile_row_count);
}

static bool cuts_are_sound(const rv_model *model) {
    const rv_cut_point *points = model->cut_points;
    for (int64_t i = 0; i < model->cut_point_count; i++)
        if (!is_index(points[i].cut, model->setup->requests->cut_count) ||
            !is_finite(points[i].x) || (i > 0 && points[i].cut < points[i - 1].cut))
            return false;
    return sites_are_sound(&model->cut_sites, (int)model->cut_point_count);
}

static const char *unsound_site(const rv_model *model) {
    if (model->setup->wave_count && model->ground.layer_count < 1)
        return "model/layers";
    for (int64_t i = 0; i < model->ground.layer_count; i++)
        if (!is_index(model->ground.layers[i].material, model->setup->material_count))
            return "model/layers";
    for (int64_t i = 0; i < model->ground.right_layer_count; i++)
        if (!is_index(model->ground.right_layers[i].material, model->setup->material_count) ||
            !isfinite(model->ground.right_drop) || !(model->ground.left_x < model->ground.right_x))
            return "model/right_layers";
    return !contacts_are_sound(model)   ? "model/contacts"
           : !profiles_are_sound(model) ? "model/profile_rows"
           : !cuts_are_sound(model)     ? "model/section_points"
                                        : NULL;
}

static rv_stage last_in_numbering(const rv_case *setup) {
    return rv_case_stage(setup, setup->stage_count ? setup->stage_count - 1 : 0);
}

static bool members_are_sound(const rv_model *model) {
    const rv_structure *own = model->structure;
    bool sound = true;
    for (int64_t n = 0; n < own->node_count; n++)
        sound = sound && is_finite(own->nodes[n].x);
    for (int64_t m = 0; sound && m < own->member_count; m++) {
        const rv_member *member = &own->members[m];
        sound = is_index(member->group, model->group_count) &&
                is_index(member->material, model->setup->material_count) &&
                model->setup->materials[member->material].section &&
                is_index(member->corner_count - 2LL, model->dimension == 2 ? 1 : 3) &&
                (m == 0 || member->corner_count > 2 || member[-1].corner_count == 2);
        for (int k = 0; sound && k < member->corner_count; k++)
            sound = is_index(member->nodes[k], own->node_count);
    }
    for (int64_t i = 0; i < own->group_node_count; i++)
        sound = sound && is_index(own->group_nodes[i].group, model->group_count) &&
                is_index(own->group_nodes[i].node, own->node_count) &&
                isfinite(own->group_nodes[i].size) && is_finite(own->group_nodes[i].normal);
    return sound && model->components == model->dimension;
}

static bool is_id(const rv_model *model, int64_t id) {
    return is_index(id, rv_structure_id(model, model->structure->node_count)) &&
           rv_place_of_id(model, id);
}

static bool equations_are_sound(const rv_model *model) {
    const rv_structure *own = model->structure;
    bool sound = true;
    for (int64_t i = 0; i < own->anchor_count; i++)
        sound = sound && is_index(own->anchors[i].id, model->node_total) &&
                is_finite(own->anchors[i].x) &&
                (i == 0 || own->anchors[i - 1].id < own->anchors[i].id);
    for (int64_t t = 0; sound && t < own->term_count; t++)
        sound = is_id(model, own->terms[t].id) &&
                is_index(own->terms[t].component, model->components) &&
                isfinite(own->terms[t].weight);
    for (int64_t e = 0; sound && e < own->equation_count; e++) {
        const rv_equation *equation = &own->equations[e];
        sound = is_id(model, equation->id) && is_index(equation->first_term, own->term_count) &&
                is_index(equation->term_count, own->term_count - equation->first_term + 1) &&
                isfinite(equation->stiffness);
    }
    for (int64_t i = 0; sound && i < own->fixture_site_count; i++) {
        const rv_fixture_site *site = &own->fixture_sites[i];
        sound = is_index(site->fixture, model->setup->structure->fixture_count) &&
                is_id(model, site->id) && !rv_id_is_rotation(model, site->id) &&
                (site->other_id == -1 ||
                 (is_id(model, site->other_id) && !rv_id_is_rotation(model, site->other_id))) &&
                isfinite(site->size);
    }
    return sound;
}

static bool points_are_sound(const rv_structure *own, const rv_structure_points *points,
                             int item_count) {
    bool sound = true;
    for (int64_t i = 0; i < points->count; i++)
        sound = sound && is_index(points->items[i].item, item_count) &&
                is_index(points->items[i].node, own->node_count);
    return sound;
}

static bool structure_is_sound(const rv_model *model) {
    const rv_structure *own = model->structure;
    if (!own)
        return model->cell_total > 0;
    const rv_stage last = last_in_numbering(model->setup);
    bool sound = members_are_sound(model) && equations_are_sound(model) &&
                 points_are_sound(own, &own->receivers, model->setup->receiver_count) &&
                 points_are_sound(own, &own->sources, last.first_source + last.source_count) &&
                 points_are_sound(own, &own->supports, last.first_support + last.dirichlet.count);
    for (int64_t i = 0; i < own->member_site_count; i++)
        sound = sound && is_index(own->member_sites[i].receiver, model->setup->receiver_count) &&
                is_index(own->member_sites[i].member, own->member_count) &&
                isfinite(own->member_sites[i].weight) && is_finite(own->member_sites[i].xi);
    return sound;
}

const char *rv_model_unsound_list(const rv_model *model) {
    for (int64_t i = 0; i < model->point_count; i++)
        if (!is_finite(model->points[i]))
            return "model/points";
    for (int64_t i = 0; i < model->group_count; i++)
        if (!is_index(model->groups[i].dimension, 4))
            return "model/groups";
    if (unsound_site(model))
        return unsound_site(model);
    for (int64_t i = 0; i < model->patch_count; i++) {
        const rv_patch *patch = &model->patches[i];
        int corner_count = rv_topologies[model->cells[patch->cell].shape].corner_count;
        if (!is_index(patch->group, model->group_count) || patch->corners == 0 ||
            patch->corners >> corner_count)
            return "model/patches";
    }
    if (!sites_are_sound(&model->receivers, model->setup->receiver_count))
        return "model/receivers";
    const rv_stage last = last_in_numbering(model->setup);
    if (!sites_are_sound(&model->sources, last.first_source + last.source_count))
        return "model/sources";
    if (!sites_are_sound(&model->supports, last.first_support + last.dirichlet.count))
        return "model/supports";
    if (!drm_lists_are_sound(model))
        return "model/drm_sites";
    if (!ties_are_sound(model))
        return "model/ties";
    if (!structure_is_sound(model))
        return "model/structure";
    return sites_are_sound(&model->line, model->line_total) ? NULL : "model/line";
}
