// The picture of the mesh, in the report and for `ravine check`.
#include "common/model/boundary_groups.h"
#include "postproc/plot/layout.h"
#include "postproc/report/materials.h"
#include "postproc/report/view.h"

#include <string.h>

enum { MOST_LABELS = 12, MOST_SWATCHES = 16, MOST_MARKS = 300 };

static const rv_colour material_colours[] = {
    {190, 196, 204}, {240, 196, 110}, {166, 206, 160}, {160, 198, 228}, {228, 164, 144},
    {200, 178, 218}, {226, 211, 180}, {150, 208, 200}, {236, 228, 140}, {206, 170, 128}};

static const rv_swatch role_swatches[RV_ROLE_COUNT] = {
    [RV_ROLE_INTERIOR] = {"Interior", {238, 228, 200}},
    [RV_ROLE_STRIP] = {"Strip", {176, 204, 228}},
    [RV_ROLE_INCOMING_FACE] = {"Incoming by a face", {240, 160, 80}},
    [RV_ROLE_INCOMING_EDGE] = {"Incoming by an edge", {110, 190, 130}},
    [RV_ROLE_INCOMING_NODE] = {"Incoming by a node", {214, 70, 70}},
    [RV_ROLE_PML] = {"PML", {176, 166, 196}}};

// Their names would hide the building.
static bool is_upper_floor(const rv_structure_case *setup, int receiver) {
    for (int b = 0; b < setup->building_count; b++)
        for (int floor = 1; floor < setup->buildings[b].floor_count; floor++)
            if (setup->buildings[b].floors[floor] == receiver &&
                setup->buildings[b].floor_count > 2)
                return true;
    return false;
}

static void add_sites(const rv_view *view, const rv_sites *sites, rv_curve marks, rv_panel *panel) {
    const rv_case *setup = view->model->setup;
    const bool named = marks.pen == RV_PEN_TRIANGLES && sites->count <= MOST_LABELS; // receivers
    const char **labels = named ? RV_NEW(view->pool, const char *, sites->count) : NULL;
    for (int64_t i = 0; i < sites->count; i++) {
        rv_view_trace(view, sites->items[i].x, &marks);
        if (labels)
            labels[i] = is_upper_floor(setup->structure, sites->items[i].item)
                            ? ""
                            : setup->receivers[sites->items[i].item].name;
    }
    marks.labels = labels;
    marks.callouts = named && !view->model->structure; // whose floors stand over each other
    if (marks.count)
        *RV_APPEND(view->pool, panel->curves, panel->curve_count) = marks;
}

// What is on in one analysis.
typedef struct {
    rv_group_names held, loaded;
    rv_sites supports, sources;
} conditions;

static void add_groups(rv_pool *pool, const rv_conditions *from, rv_group_names *to) {
    for (int i = 0; i < from->count; i++)
        for (int g = 0; g < from->items[i].groups.count; g++)
            *RV_APPEND(pool, to->items, to->count) = from->items[i].groups.items[g];
}

static void add_points(rv_pool *pool, const rv_sites *from, int first, int count, rv_sites *to) {
    for (int64_t i = 0; i < from->count; i++)
        if (from->items[i].item >= first && from->items[i].item < first + count)
            *RV_APPEND(pool, to->items, to->count) = from->items[i];
}

static conditions find_conditions(rv_pool *pool, const rv_model *model, int index) {
    conditions on = {0};
    const rv_sites supports = rv_all_supports(pool, model), sources = rv_all_sources(pool, model);
    for (int s = 0; s <= model->setup->stage_count; s++) {
        const rv_stage stage = rv_case_stage(model->setup, s);
        const bool acts = index < 0 || (s <= index && rv_stage_lasts_into(&stage, index));
        if (acts || !stage.folder) { // the case's own supports hold in every stage
            add_groups(pool, &stage.dirichlet, &on.held);
            add_points(pool, &supports, stage.first_support, stage.dirichlet.count, &on.supports);
        }
        if (acts) {
            add_groups(pool, &stage.tractions, &on.loaded);
            add_points(pool, &sources, stage.first_source, stage.source_count, &on.sources);
        }
    }
    return on;
}

// Those of groups that are of the structure alone, and so on no cell.
static void add_held_nodes(rv_pool *pool, const rv_model *model, conditions *on) {
    for (int g = 0; model->structure && g < on->held.count; g++) {
        const int group = rv_model_find_lower_group(model, on->held.items[g].name);
        int64_t count = 0;
        const rv_group_node *nodes = group >= 0 && model->groups[group].detached
                                         ? rv_nodes_of_group(model->structure, group, &count)
                                         : NULL;
        for (int64_t n = 0; count <= MOST_MARKS && n < count; n++)
            memcpy(RV_APPEND(pool, on->supports.items, on->supports.count)->x,
                   model->structure->nodes[nodes[n].node].x, sizeof(rv_position));
    }
}

// A spring or dashpot between two nodes is a line; all else is a dot.
static void add_fixtures(const rv_view *view, rv_panel *panel) {
    const rv_model *model = view->model;
    const rv_structure *structure = model->structure;
    rv_curve marks[] = {{.name = "Springs, dashpots", .pen = RV_PEN_DOTS, .colour = 3},
                        {.name = "Masses", .pen = RV_PEN_DOTS, .colour = 2},
                        {.pen = RV_PEN_DASHED, .colour = 3}};
    for (int64_t s = 0; structure && s < structure->fixture_site_count; s++) {
        const rv_fixture_site *site = &structure->fixture_sites[s];
        if (site->on_bed)
            continue;
        const double *x = rv_place_of_id(model, site->id);
        rv_view_trace(
            view, x,
            &marks[model->setup->structure->fixtures[site->fixture].kind == RV_ADDED_MASS]);
        for (int k = 0; site->other_id >= 0 && k < 3; k++)
            rv_view_trace(view,
                          k == 0   ? x
                          : k == 1 ? rv_place_of_id(model, site->other_id)
                                   : NULL,
                          &marks[2]);
    }
    for (int i = 0; i < RV_LENGTH(marks); i++)
        if (marks[i].count && marks[i].count <= MOST_MARKS)
            *RV_APPEND(view->pool, panel->curves, panel->curve_count) = marks[i];
}

static bool *mark_standing_nodes(rv_pool *pool, const rv_model *model) {
    bool *stands = RV_NEW(pool, bool, model->node_total);
    for (const rv_cell *cell = model->cells; cell < model->cells + model->cell_count; cell++)
        for (int i = 0; i < model->bases[cell->shape]->node_count; i++)
            stands[model->nodes[cell->first_node + i]] |= rv_cell_is_shown(cell, RV_SHOW_ALL);
    return stands;
}

static void trace_group(const rv_view *view, const bool *stands, int group, rv_curve *curve) {
    const rv_model *model = view->model;
    for (const rv_patch *p = model->patches; p < model->patches + model->patch_count; p++) {
        if (p->group != group)
            continue;
        const rv_cell *cell = &model->cells[p->cell];
        const rv_basis *basis = model->bases[cell->shape];
        const int64_t *nodes = model->nodes + cell->first_node;
        bool whole = true;
        for (int i = 0; i < basis->node_count; i++)
            whole = whole && (stands[nodes[i]] || !rv_basis_node_is_on(basis, i, p->corners));
        if (!whole)
            continue;
        for (int i = 0; i < basis->node_count; i++)
            if (rv_basis_node_is_on(basis, i, p->corners))
                rv_view_trace(view, view->places[nodes[i]], curve);
        rv_view_trace(view, NULL, curve);
    }
}

static void trace_groups(const rv_view *view, const bool *stands, const rv_group_names *groups,
                         rv_curve *curve) {
    for (int g = 0; g < groups->count; g++)
        trace_group(view, stands, rv_model_find_lower_group(view->model, groups->items[g].name),
                    curve);
}

static void add_boundaries(const rv_view *view, const conditions *on, rv_panel *panel) {
    const rv_model *model = view->model;
    const rv_case *setup = model->setup;
    const bool *stands = mark_standing_nodes(view->pool, model);
    rv_curve lines[] = {{.name = "Supports", .colour = 1},
                        {.name = "Tractions", .colour = 2},
                        {.name = "Paraxial boundary", .colour = 4},
                        {.name = "Output line", .colour = 3}};
    trace_groups(view, stands, &on->held, &lines[0]);
    trace_groups(view, stands, &on->loaded, &lines[1]);
    if (setup->absorbing.type == RV_PARAXIAL)
        trace_groups(view, stands, &setup->absorbing.groups, &lines[2]);
    if (model->line_total)
        trace_group(view, stands, rv_model_output_group(model), &lines[3]);
    for (int i = 0; i < RV_LENGTH(lines); i++) {
        lines[i].pen = RV_PEN_THICK;
        if (lines[i].count)
            *RV_APPEND(view->pool, panel->curves, panel->curve_count) = lines[i];
    }
}

static rv_colour *colour_by_material(const rv_view *view, rv_panel *panel) {
    const rv_model *model = view->model;
    const rv_material_list list = rv_list_materials(view->pool, model);
    rv_swatch *swatches = RV_NEW(view->pool, rv_swatch, list.count);
    for (int i = 0; i < list.count; i++)
        swatches[i].colour = material_colours[list.items[i].rank % RV_LENGTH(material_colours)];
    bool *shown = RV_NEW(view->pool, bool, list.count);
    rv_colour *colours = RV_NEW(view->pool, rv_colour, model->cell_count + rv_member_count(model));
    for (int64_t m = 0; m < rv_member_count(model); m++) {
        const int item = list.item_of[model->structure->members[m].material];
        colours[model->cell_count + m] = swatches[item].colour;
        shown[item] = true;
    }
    for (int64_t c = 0; c < model->cell_count; c++) {
        const int item = list.item_of[model->cells[c].material];
        colours[c] = swatches[item].colour;
        shown[item] |= rv_cell_is_shown(&model->cells[c], view->roles);
    }
    for (int i = 0; i < list.count && panel->swatch_count < MOST_SWATCHES; i++) {
        const rv_listed_material *own = &list.items[i];
        if (!shown[i] || !own->title)
            continue;
        // Groups that would be cut short are left to the table.
        swatches[i].name = strlen(own->title) > LONGEST_NAME && own->material->name
                               ? rv_material_label(model->setup, own->material)
                               : own->title;
        *RV_APPEND(view->pool, panel->swatches, panel->swatch_count) = swatches[i];
    }
    return colours;
}

static rv_colour *colour_by_role(const rv_view *view, rv_panel *panel) {
    const rv_model *model = view->model;
    rv_colour *colours = RV_NEW(view->pool, rv_colour, model->cell_count + rv_member_count(model));
    for (int64_t m = 0; m < rv_member_count(model); m++)
        colours[model->cell_count + m] = material_colours[0];
    bool present[RV_ROLE_COUNT] = {false};
    for (int64_t c = 0; c < model->cell_count; c++) {
        if (model->cells[c].role == RV_ROLE_ABSENT)
            continue;
        colours[c] = role_swatches[model->cells[c].role].colour;
        present[model->cells[c].role] = true;
    }
    for (int role = 0; role < RV_ROLE_COUNT; role++)
        if (present[role])
            *RV_APPEND(view->pool, panel->swatches, panel->swatch_count) = role_swatches[role];
    return colours;
}

// gnuplot cuts off a legend that is taller than its axes, so a low picture shows more depth.
static void make_room_for_legend(const rv_figure *figure) {
    rv_panel *panel = figure->panels;
    const double wanted =
        RV_MIN(LEGEND_ROW * (panel->curve_count + panel->swatch_count + 1), figure->panel_height);
    const double growth = wanted / rv_figure_measure(figure, 0).height;
    panel->y_range[0] += fmax(growth - 1, 0) * (panel->y_range[0] - panel->y_range[1]);
}

// A PML is often larger than the site, so only the second panel has it. Nor has the first a solid
// model's strip, which would hide the sides of the interior.
rv_figure rv_model_figure(rv_pool *pool, const rv_model *model, rv_position *places, int index) {
    unsigned roles = model->dimension == 3 ? RV_SHOW_INTERIOR : RV_SHOW_PHYSICAL;
    rv_view view = rv_view_create(pool, model, places, roles, rv_usual_sight(model));
    rv_view whole = rv_view_create(pool, model, places, RV_SHOW_ALL, rv_usual_sight(model));
    const bool zoomed = rv_view_zoom(&view);
    rv_view *views[] = {&view, &whole};
    rv_panel *panels = RV_NEW(pool, rv_panel, 2);
    panels[0] = rv_view_panel(&view);
    panels[1] = rv_view_panel(&whole);
    const rv_colour *colours[] = {colour_by_material(&view, panels),
                                  colour_by_role(&whole, &panels[1])};
    conditions on = find_conditions(pool, model, index);
    add_held_nodes(pool, model, &on);
    add_fixtures(&view, panels);
    if (model->dimension == 2)
        add_boundaries(&view, &on, panels);
    add_sites(&view, &on.supports, (rv_curve){.name = "Point supports", .pen = RV_PEN_SQUARES},
              panels);
    add_sites(&view, &on.sources, (rv_curve){.name = "Sources", .pen = RV_PEN_STARS}, panels);
    const rv_sites receivers = rv_all_receivers(pool, model);
    add_sites(&view, &receivers, (rv_curve){.name = "Receivers", .pen = RV_PEN_TRIANGLES}, panels);
    panels[0].title = model->dimension == 3 && rv_case_has_wave(model->setup)
                          ? "Materials of the interior"
                          : "Materials";
    panels[1].title = "The whole model";
    const bool classed = panels[1].swatch_count > 1;
    if (!classed) {
        panels[1].swatch_count = 0;
        colours[1] = colours[0];
    }
    rv_figure figure = {.panel_count = classed || zoomed ? 2 : 1,
                        .panels = panels,
                        .panel_height = model->dimension == 3 ? 420 : 340};
    if (model->dimension == 2)
        make_room_for_legend(&figure);
    for (int p = 0; p < figure.panel_count; p++) {
        rv_view_look(views[p], &figure, p, 2);
        panels[p].picture = rv_view_paint_cells(views[p], colours[p]);
        rv_release(views[p]->spots);
    }
    return figure;
}
