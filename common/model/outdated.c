// Which changes to a case need another model.
#include "common/case/requests.h"
#include "common/case/soil/soil.h"
#include "common/case/stages.h"
#include "common/case/structure/structure.h"
#include "common/model/check.h"
#include "common/model/moment.h"
#include "common/waves/drm/two_step.h"

#include <math.h>
#include <string.h>

static bool same_point(const double a[3], const double b[3]) {
    return a[0] == b[0] && a[1] == b[1] && a[2] == b[2];
}

static bool same_zeros(const double *a, const double *b, int count) {
    bool same = true;
    for (int k = 0; k < count; k++)
        same = same && (a[k] == 0) == (b[k] == 0);
    return same;
}

static bool same_tuple(const rv_tuple *a, const rv_tuple *b) {
    return a->count == b->count && same_point(a->x, b->x);
}

static bool same_text(const char *a, const char *b) {
    return a && b ? strcmp(a, b) == 0 : a == b;
}

static bool same_groups(const rv_group_names *a, const rv_group_names *b) {
    bool same = a->count == b->count;
    for (int g = 0; same && g < a->count; g++)
        same = strcmp(a->items[g].name, b->items[g].name) == 0;
    return same;
}

static bool same_terrain(const rv_terrain *a, const rv_terrain *b) {
    return same_text(a->file, b->file) && same_text(a->formula, b->formula) &&
           same_text(a->stretch, b->stretch) && a->blend == b->blend;
}

static bool same_mesh(const rv_mesh_case *a, const rv_mesh_case *b) {
    bool same = strcmp(a->file, b->file) == 0 && a->order == b->order && a->scale == b->scale &&
                same_point(a->up, b->up) && a->parameter_count == b->parameter_count &&
                a->fmax == b->fmax && a->dimension == b->dimension && a->pieces == b->pieces &&
                a->sized_for_order == b->sized_for_order &&
                same_terrain(&a->terrain, &b->terrain) && same_groups(&a->strip, &b->strip) &&
                !a->strip_where == !b->strip_where;
    for (int i = 0; same && i < a->parameter_count; i++)
        same = strcmp(a->parameters[i].name, b->parameters[i].name) == 0 &&
               a->parameters[i].value == b->parameters[i].value;
    return same;
}

static bool same_material_groups(const rv_case *a, const rv_case *b) {
    bool same = a->material_count == b->material_count;
    for (int i = 0; same && i < a->material_count; i++)
        same = strcmp(a->materials[i].group.name, b->materials[i].group.name) == 0 &&
               same_groups(&a->materials[i].groups, &b->materials[i].groups);
    return same;
}

static bool same_receivers(const rv_case *a, const rv_case *b) {
    bool same = a->receiver_count == b->receiver_count;
    for (int i = 0; same && i < a->receiver_count; i++)
        same = same_tuple(&a->receivers[i].at, &b->receivers[i].at);
    return same;
}

static bool same_cuts(const rv_requests *a, const rv_requests *b) {
    bool same = a->cut_count == b->cut_count;
    for (int i = 0; same && i < a->cut_count; i++) {
        const rv_cut *x = &a->cuts[i];
        const rv_cut *y = &b->cuts[i];
        same = strcmp(x->name, y->name) == 0 && x->corner_count == y->corner_count &&
               x->points == y->points && same_tuple(&x->about, &y->about);
        for (int k = 0; same && k < x->corner_count; k++)
            same = same_tuple(&x->corners[k], &y->corners[k]);
    }
    return same;
}

static bool same_bodies(const rv_requests *a, const rv_requests *b) {
    bool same = a->body_count == b->body_count;
    for (int i = 0; same && i < a->body_count; i++)
        same = strcmp(a->bodies[i].group.name, b->bodies[i].group.name) == 0 &&
               same_tuple(&a->bodies[i].about, &b->bodies[i].about);
    return same;
}

// The plane in which a source or wave acts decides the model's components.
static bool same_sources(const rv_stage *a, const rv_stage *b) {
    bool same = a->source_count == b->source_count;
    for (int i = 0; same && i < a->source_count; i++) {
        bool acts[2][2];
        rv_source_directions(&a->sources[i], &acts[0][0], &acts[0][1]);
        rv_source_directions(&b->sources[i], &acts[1][0], &acts[1][1]);
        same = same_tuple(&a->sources[i].at, &b->sources[i].at) &&
               a->sources[i].force.count == b->sources[i].force.count &&
               same_zeros(a->sources[i].torque, b->sources[i].torque, 3) &&
               acts[0][0] == acts[1][0] && acts[0][1] == acts[1][1];
    }
    return same;
}

// `guarded`: there are ties or supports, against which the mesher checks the angle.
static bool same_waves(const rv_stage *a, const rv_stage *b, bool guarded) {
    bool same = a->wave_count == b->wave_count;
    for (int i = 0; same && i < a->wave_count; i++)
        same = (a->waves[i].type == RV_WAVE_SH) == (b->waves[i].type == RV_WAVE_SH) &&
               (a->waves[i].type == RV_WAVE_RAYLEIGH) == (b->waves[i].type == RV_WAVE_RAYLEIGH) &&
               a->waves[i].separate_sides == b->waves[i].separate_sides &&
               a->waves[i].azimuth == b->waves[i].azimuth &&
               same_tuple(&a->waves[i].origin, &b->waves[i].origin) &&
               (!guarded || a->waves[i].angle == b->waves[i].angle);
    return same;
}

// What of a file decides whether a 2D model moves in its plane.
static bool same_wave_file(const rv_wave_file *a, const rv_wave_file *b) {
    if (!a || !b)
        return a == b;
    return a->polarity == b->polarity && a->axes.convention == b->axes.convention &&
           memcmp(a->axes.motion_axes, b->axes.motion_axes, sizeof a->axes.motion_axes) == 0;
}

static bool same_local_models(const rv_case *a, const rv_case *b) {
    bool same = a->drm_output_count == b->drm_output_count;
    for (int i = 0; same && i < a->drm_output_count; i++)
        same = strcmp(a->drm_outputs[i].local, b->drm_outputs[i].local) == 0 &&
               same_tuple(&a->drm_outputs[i].axes.origin, &b->drm_outputs[i].axes.origin);
    return same;
}

static bool same_axes(const rv_value a[3], const rv_value b[3]) {
    return a[0].given == b[0].given && a[1].given == b[1].given && a[2].given == b[2].given;
}

// The values may change, but not where or along which axes they act.
static bool same_conditions(const rv_conditions *a, const rv_conditions *b) {
    bool same = a->count == b->count;
    for (int i = 0; same && i < a->count; i++) {
        const rv_condition *x = &a->items[i];
        const rv_condition *y = &b->items[i];
        same = same_tuple(&x->point, &y->point) && same_axes(x->values, y->values) &&
               same_axes(x->rotations, y->rotations) && x->power == y->power &&
               x->pressure.given == y->pressure.given && same_groups(&x->groups, &y->groups);
    }
    return same;
}

static bool same_ties(const rv_case *a, const rv_case *b) {
    bool same = a->tie_count == b->tie_count;
    for (int i = 0; same && i < a->tie_count; i++)
        same = strcmp(a->ties[i].first.name, b->ties[i].first.name) == 0 &&
               strcmp(a->ties[i].second.name, b->ties[i].second.name) == 0;
    return same;
}

// A PML is part of the mesh, but its profile is not.
static bool same_pml(const rv_absorbing *a, const rv_absorbing *b) {
    if (a->type != RV_PML && b->type != RV_PML)
        return true;
    return a->type == b->type && a->thickness == b->thickness &&
           same_groups(&a->groups, &b->groups);
}

static bool same_gravity_axes(const rv_tuple *a, const rv_tuple *b) {
    return a->count == b->count && (a->count < 3 || same_tuple(a, b));
}

static const char *outdated_load(const rv_stage *a, const rv_stage *b, bool guarded) {
    if (!same_sources(a, b))
        return "sources";
    if (!same_wave_file(a->wave_file, b->wave_file) || !same_waves(a, b, guarded))
        return "wave";
    if (!same_conditions(&a->dirichlet, &b->dirichlet))
        return "dirichlet";
    if (!same_conditions(&a->tractions, &b->tractions))
        return "traction";
    if (!same_conditions(&a->body_forces, &b->body_forces))
        return "bodyforce";
    return same_gravity_axes(&a->gravity, &b->gravity) ? NULL : "gravity";
}

static bool same_stage(const rv_stage *a, const rv_stage *b, bool guarded) {
    bool same = !outdated_load(a, b, guarded) && same_groups(&a->removed, &b->removed) &&
                a->addition_count == b->addition_count && a->released_by == b->released_by &&
                rv_stage_is_dynamic(a) == rv_stage_is_dynamic(b) && same_text(a->folder, b->folder);
    for (int i = 0; same && i < a->addition_count; i++)
        same = strcmp(a->additions[i].group.name, b->additions[i].group.name) == 0 &&
               a->additions[i].material == b->additions[i].material;
    return same;
}

static const char *outdated_analysis(const rv_case *meshed, const rv_case *asked) {
    const int count = meshed->stage_count;
    if (asked->stage_count != count)
        return "stages";
    bool guarded = meshed->tie_count || meshed->dirichlet.count;
    for (int s = 0; s < count; s++)
        guarded = guarded || meshed->stages[s].dirichlet.count;
    for (int s = 0; s < count; s++)
        if (!same_stage(&meshed->stages[s], &asked->stages[s], guarded))
            return "stages";
    const rv_stage runs[2] = {rv_case_stage(meshed, count), rv_case_stage(asked, count)};
    return outdated_load(&runs[0], &runs[1], guarded);
}

static const char *outdated_condition(const rv_case *meshed, const rv_case *asked) {
    if (!same_axes(meshed->initial[0], asked->initial[0]) ||
        !same_axes(meshed->initial[1], asked->initial[1]))
        return "initial";
    if (meshed->plane_stress != asked->plane_stress)
        return "plane";
    if (!same_pml(&meshed->absorbing, &asked->absorbing))
        return "absorbing";
    return same_ties(meshed, asked) ? NULL : "ties";
}

static const char *outdated_soil(const rv_case *meshed, const rv_case *asked) {
    const rv_soil_case *a = meshed->soil;
    const rv_soil_case *b = asked->soil;
    bool same =
        a->row_count == b->row_count && a->column_dimension == b->column_dimension &&
        a->rigid_base == b->rigid_base &&
        (!a->row_count || (meshed->method == RV_TIME_DOMAIN) == (asked->method == RV_TIME_DOMAIN));
    for (int r = 0; same && r < a->row_count; r++)
        same = a->rows[r].thickness == b->rows[r].thickness &&
               a->rows[r].material == b->rows[r].material;
    if (!same)
        return "column";
    same = a->profile_count == b->profile_count;
    for (int p = 0; same && p < a->profile_count; p++)
        same = same_tuple(&a->profiles[p].at, &b->profiles[p].at);
    if (!same)
        return "output.profiles";
    if (asked->study && !rv_case_needs_strata(meshed))
        return "study";
    // The mesher checks graded soil and curves against the site.
    for (int m = 0; m < asked->material_count; m++)
        if ((asked->materials[m].grading && !meshed->materials[m].grading && !asked->study) ||
            (asked->materials[m].curves && !meshed->materials[m].curves))
            return "materials";
    return NULL;
}

// The mesher joins a member to the solids over its section.
static bool same_section(const rv_cross_section *a, const rv_cross_section *b) {
    if (!a || !b)
        return a == b;
    return a->kind == b->kind && a->round == b->round && a->bonded == b->bonded &&
           a->depth == b->depth && a->width == b->width && (a->torsion > 0) == (b->torsion > 0) &&
           (a->spacing > 0) == (b->spacing > 0) && same_tuple(&a->orientation, &b->orientation) &&
           a->released[0] == b->released[0] && a->released[1] == b->released[1] &&
           same_groups(&a->hinges, &b->hinges);
}

static bool same_location(const rv_location *a, const rv_location *b) {
    return same_groups(&a->groups, &b->groups) && same_tuple(&a->at, &b->at);
}

static const char *outdated_structure(const rv_case *meshed, const rv_case *asked) {
    const rv_structure_case *a = meshed->structure, *b = asked->structure;
    for (int m = 0; m < meshed->material_count; m++)
        if (!same_section(meshed->materials[m].section, asked->materials[m].section))
            return "materials";
    for (int f = 0; f < RV_MAX(a->fixture_count, b->fixture_count); f++) {
        if (f >= RV_MIN(a->fixture_count, b->fixture_count))
            return rv_fixture_keys[(f < a->fixture_count ? a : b)->fixtures[f].kind];
        const rv_fixture *x = &a->fixtures[f], *y = &b->fixtures[f];
        if (x->kind != y->kind || !same_location(x->ends, y->ends) ||
            !same_location(x->ends + 1, y->ends + 1) || x->power != y->power ||
            !same_zeros(x->amounts, y->amounts, RV_MOTIONS) || !same_zeros(&x->axial, &y->axial, 1))
            return rv_fixture_keys[x->kind];
    }
    bool same = a->link_count == b->link_count;
    for (int i = 0; same && i < a->link_count; i++)
        same = a->links[i].floor == b->links[i].floor && a->links[i].level == b->links[i].level &&
               same_location(&a->links[i].followers, &b->links[i].followers) &&
               same_tuple(&a->links[i].leader, &b->links[i].leader);
    if (!same)
        return "links` or `floors";
    same = a->building_count == b->building_count;
    for (int i = 0; same && i < a->building_count; i++)
        same = same_groups(&a->buildings[i].groups, &b->buildings[i].groups);
    return same ? NULL : "output.storeys";
}

const char *rv_model_outdated_by(const rv_case *meshed, const rv_case *asked) {
    if (meshed->problem != asked->problem)
        return "problem";
    if (!same_mesh(&meshed->mesh, &asked->mesh))
        return "mesh";
    if (!same_material_groups(meshed, asked))
        return "materials";
    if (!same_receivers(meshed, asked))
        return "receivers";
    if (!same_local_models(meshed, asked))
        return "output.drm";
    if (!same_text(meshed->output.line_group.name, asked->output.line_group.name))
        return "output.line.group";
    if (!same_cuts(meshed->requests, asked->requests))
        return "output.sections";
    if (!same_bodies(meshed->requests, asked->requests))
        return "output.rigid_motion";
    const char *key = outdated_soil(meshed, asked);
    key = key ? key : outdated_structure(meshed, asked);
    key = key ? key : outdated_analysis(meshed, asked);
    return key ? key : outdated_condition(meshed, asked);
}
