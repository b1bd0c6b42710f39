// Pictures of the fields: snapshots, peaks and the deformed shape.
#include "common/base/vector.h"
#include "common/text/text.h"
#include "postproc/report/parts.h"
#include "postproc/report/view.h"

static const char *name_displacement(const rv_post_job *job) {
    if (job->base)
        return "Displacement relative to the base";
    if (!job->stage.folder)
        return job->index ? "Displacement since the last stage" : "Displacement";
    return job->start || !job->index ? "Displacement in this stage"
                                     : "Displacement since the start";
}

static rv_view view_site(const rv_post_job *job, unsigned roles, rv_sight sight) {
    rv_view view = rv_view_create(job->pool, job->model, job->places, roles, sight);
    rv_view_zoom(&view);
    return view;
}

// They are evenly spaced through the action. Under a record, each is the strongest of its part.
static int64_t choose_frame(const rv_post_job *job, const rv_action *action, int frame,
                            int frames) {
    const int64_t span = action->last - action->first;
    if (!job->base)
        return action->first + frame * span / RV_MAX(1, frames - 1);
    int64_t best = action->first + frame * (span + 1) / frames;
    for (int64_t s = best; s < action->first + (frame + 1) * (span + 1) / frames; s++)
        best = action->ceilings[s] > action->ceilings[best] ? s : best;
    return best;
}

static void show_snapshots(const rv_report_context *context, const rv_series *field,
                           rv_sight sight) {
    enum { FRAMES = 6 };
    const rv_post_job *job = context->job;
    const rv_action *action = &context->action;
    // A pulse is worth seeing on its way in.
    rv_view view =
        job->base ? view_site(job, RV_SHOW_PHYSICAL, sight)
                  : rv_view_create(job->pool, job->model, job->places, RV_SHOW_PHYSICAL, sight);
    bool wide = view.range[0][1] - view.range[0][0] > 3 * (view.range[1][1] - view.range[1][0]);
    rv_panel panels[FRAMES];
    rv_figure figure = {.panel_count = (int)RV_MIN(FRAMES, action->last - action->first + 1),
                        .panels = panels};
    figure.panel_height = wide ? 130 : 220;
    figure.columns = wide || figure.panel_count == 1 ? 1 : 2;
    rv_colour_bar bar = {"|u| (m)", RV_PALETTE_RISING, .range = {0, action->ceiling}};
    if (field->width == 1)
        bar = (rv_colour_bar){"uz (m)", RV_PALETTE_DIVERGING,
                              .range = {-action->ceiling, action->ceiling}};
    for (int p = 0; p < figure.panel_count; p++) {
        panels[p] = rv_view_panel(&view);
        if (p % figure.columns == figure.columns - 1)
            panels[p].bar = bar;
        if (p < figure.panel_count - figure.columns)
            panels[p].x_label = NULL;
    }
    view.colours_members = true;
    rv_view_look(&view, &figure, 0, job->model->structure ? 2 : 1);
    double *values = RV_NEW(job->pool, double, rv_drawn_node_count(job->model));
    for (int p = 0; p < figure.panel_count; p++) {
        const int64_t snapshot = choose_frame(job, action, p, figure.panel_count);
        if (field->width == 1)
            rv_post_read_field(job, field, snapshot, values);
        else
            rv_post_read_sizes(job, field, snapshot, view.roles, values);
        panels[p].title = rv_format(job->pool, "t = %.4g s", rv_post_snapshot_times(job)[snapshot]);
        panels[p].picture = rv_view_paint_field(&view, values, &bar, NULL);
    }
    rv_report_figure(
        context->report, sight == RV_SIGHT_PLAN ? "surface_snapshots" : "snapshots", &figure,
        rv_format(job->pool,
                  "%s%s while the motion is strong, on one scale. The "
                  "greatest in the snapshots is %s.",
                  job->index || job->base ? name_displacement(job) : "Total displacement",
                  sight == RV_SIGHT_PLAN ? " of the ground, seen from above," : "",
                  rv_with_unit(job->pool, action->peak, "m")));
    rv_release(values);
    rv_release(view.spots);
}

typedef struct {
    const rv_series *field;
    const char *title, *unit;
    double scale; // from SI to that unit
    bool falls;   // from 1, so that its least is what matters
} layer;

static layer find_layer(const rv_post_job *job, const char *field, const char *title,
                        const char *unit, double scale) {
    return (layer){rv_results_find_field(job->results, field), title, unit, scale, false};
}

static layer stress_layer(const rv_post_job *job) {
    return find_layer(job, "von_mises", "Von Mises stress", "kPa", 1e-3);
}

// Nodes that are not shown have a size of 0.
static bool outdoes(const layer *shown, double size, double best) {
    return isnan(size) || (shown->falls ? size > 0 && (size < best || best == 0) : size > best);
}

// One panel for each field that the run has, whose title gains its greatest size and where that is.
static rv_figure paint_layers(const rv_report_context *context, rv_view *view, rv_view *ghost,
                              layer *layers, int offered, int64_t snapshot) {
    const rv_post_job *job = context->job;
    int count = 0;
    for (int p = 0; p < offered; p++)
        if (layers[p].field)
            layers[count++] = layers[p];
    rv_figure figure = {.panel_count = count,
                        .panels = RV_NEW(job->pool, rv_panel, count),
                        .panel_height = count > 2 ? 200 : 320};
    if (!count)
        return figure;
    for (int p = 0; p < count; p++) {
        figure.panels[p] = rv_view_panel(view);
        figure.panels[p].bar.label = layers[p].unit;
        figure.panels[p].bar.palette = layers[p].falls ? RV_PALETTE_FALLING : RV_PALETTE_RISING;
    }
    rv_view_look(view, &figure, 0, ghost || job->model->structure ? 2 : 1);
    if (ghost)
        rv_view_look(ghost, &figure, 0, 2);
    double *sizes = RV_NEW(job->pool, double, rv_drawn_node_count(job->model));
    for (int p = 0; p < count; p++) {
        rv_panel *panel = &figure.panels[p];
        rv_post_read_sizes(job, layers[p].field, snapshot, view->roles, sizes);
        int64_t greatest = 0;
        for (int64_t node = 0; node < rv_drawn_node_count(job->model); node++) {
            sizes[node] *= layers[p].scale;
            greatest = outdoes(&layers[p], sizes[node], sizes[greatest]) ? node : greatest;
        }
        double ceiling = rv_colour_ceiling(sizes, rv_drawn_node_count(job->model));
        panel->bar.range[1] = ceiling > 1e-200 ? ceiling : 1;
        panel->title = rv_format(job->pool, "%s: at %s %.4g%s%s, at %s", layers[p].title,
                                 layers[p].falls ? "least" : "most", sizes[greatest],
                                 *layers[p].unit ? " " : "", layers[p].unit,
                                 rv_describe_node_place(job, greatest));
        view->colours_members = rv_is_displacement(job, layers[p].field);
        panel->picture = rv_view_paint_field(view, sizes, &panel->bar, ghost);
    }
    rv_release(sizes);
    rv_release(view->spots);
    return figure;
}

static void show_peaks(const rv_report_context *context) {
    const rv_post_job *job = context->job;
    layer motions[] = {
        find_layer(job, "peak_acceleration", "Peak acceleration", "g", 1 / RV_GRAVITY),
        find_layer(job, "peak_velocity", "Peak velocity", "m/s", 1),
        job->base ? find_layer(job, "peak_relative_displacement",
                               "Peak displacement relative to the base", "mm", 1e3)
                  : find_layer(job, "peak_displacement", "Peak displacement", "mm", 1e3)};
    layer stresses[] = {find_layer(job, "peak_shear_strain", "Peak shear strain", "%", 100),
                        find_layer(job, "peak_von_mises", "Peak von Mises stress", "kPa", 1e-3)};
    if (job->model->setup->method == RV_EQUIVALENT_LINEAR) // the soil's own maps have it
        stresses[0].field = NULL;
    const int64_t last = job->layout->snapshots - 1;
    rv_view view = view_site(job, RV_SHOW_INTERIOR, rv_usual_sight(job->model));
    rv_figure figure = paint_layers(context, &view, NULL, motions, RV_LENGTH(motions), last);
    rv_report_figure(context->report, "peak_fields", &figure,
                     rv_format(job->pool,
                               "Where the shaking is strongest: the greatest motion of each point, "
                               "in any direction, over the whole %s.",
                               job->stage.folder
                                   ? "stage, with displacement counted from the start of the case"
                                   : "run"));
    figure = paint_layers(context, &view, NULL, stresses, RV_LENGTH(stresses), last);
    rv_report_figure(context->report, "peak_stress", &figure,
                     "Where the material works hardest, at any time.");
}

void rv_show_soil_fields(const rv_report_context *context) {
    const rv_post_job *job = context->job;
    layer layers[] = {find_layer(job, "peak_shear_strain", "Peak shear strain", "%", 100),
                      find_layer(job, "peak_shear_stress", "Peak shear stress", "kPa", 1e-3),
                      find_layer(job, "modulus_ratio", "G / Gmax", "", 1),
                      find_layer(job, "damping_ratio", "Damping", "%", 100)};
    layers[2].falls = true;
    if (!layers[2].field || rv_case_is_column(job->model->setup))
        return;
    // Rock is often far larger than the soil, and would leave it too small to see.
    rv_model soils = *job->model;
    soils.cells = RV_COPY(job->pool, soils.cells, soils.cell_count);
    for (rv_cell *cell = soils.cells; cell < soils.cells + soils.cell_count; cell++)
        cell->role = soils.setup->materials[cell->material].curves ? cell->role : RV_ROLE_ABSENT;
    rv_view view =
        rv_view_create(job->pool, &soils, context->places, RV_SHOW_PHYSICAL & ~RV_SHOW_STRUCTURE,
                       rv_usual_sight(job->model));
    rv_figure figure =
        paint_layers(context, &view, NULL, layers, RV_LENGTH(layers), job->layout->snapshots - 1);
    rv_report_figure(context->report, "soil_fields", &figure,
                     "The soil that has curves, as the iteration left it.");
}

// The size of what a view shows.
static double measure_view(const rv_view *view) {
    return hypot(view->range[0][1] - view->range[0][0], view->range[1][1] - view->range[1][0]);
}

// `lasting`: the shape that the shaking has left.
static void show_deformed(const rv_report_context *context, const rv_series *field,
                          int64_t snapshot, bool lasting) {
    const rv_post_job *job = context->job;
    const rv_model *model = job->model;
    const rv_sight sight = lasting ? rv_usual_sight(model) : RV_SIGHT_WHOLE;
    rv_view ghost = rv_view_create(job->pool, model, job->places, RV_SHOW_PHYSICAL, sight);
    const bool zoomed = rv_view_zoom(&ghost);
    const double greatest = rv_post_find_greatest(job, field, snapshot).size;
    const double magnification = (zoomed || lasting) && greatest > 1e-200
                                     ? rv_magnification(model, 0.6 * measure_view(&ghost), greatest)
                                     : context->action.magnification;
    rv_position *moved = rv_move_places(job, snapshot, magnification);
    rv_view view = rv_view_create(job->pool, model, moved, RV_SHOW_PHYSICAL, sight);
    rv_view_zoom(&view);
    rv_view_unite(&view, &ghost);
    layer layers[] = {lasting ? (layer){0} : stress_layer(job),
                      {field, name_displacement(job), "mm", 1e3, false},
                      find_layer(job, "plastic_strain",
                                 job->index ? "Plastic strain since the start" : "Plastic strain",
                                 "%", 100)};
    if (layers[2].field && rv_post_find_greatest(job, layers[2].field, snapshot).size == 0)
        layers[2].field = NULL;
    const char *warning = layers[0].field
                              ? " Stress at sharp corners, clamped ends and point loads "
                                "grows without limit as the mesh is refined."
                              : "";
    const char *when = context->dynamic ? rv_format(job->pool, " at t = %.4g s",
                                                    rv_post_snapshot_times(job)[snapshot])
                                        : "";
    rv_figure figure = paint_layers(context, &view, &ghost, layers, RV_LENGTH(layers), snapshot);
    rv_report_figure(context->report, lasting ? "final_shape" : "deformed", &figure,
                     rv_format(job->pool,
                               "The %s shape%s over the undeformed one, with displacements "
                               "drawn %g times their size.%s",
                               lasting ? "final" : "deformed", when, magnification, warning));
    rv_release(ghost.spots);
    rv_release(moved);
}

void rv_show_final_shape(const rv_report_context *context) {
    const rv_post_job *job = context->job;
    const rv_series *field = rv_post_displacement(job);
    if (field && context->action.magnification > 0 && !rv_case_is_column(job->model->setup))
        show_deformed(context, field, job->layout->snapshots - 1, true);
}

// What the stages have left, where nothing moves.
static void show_stress(const rv_report_context *context) {
    const rv_post_job *job = context->job;
    layer stress = stress_layer(job);
    rv_view view = view_site(job, RV_SHOW_PHYSICAL, RV_SIGHT_WHOLE);
    rv_figure figure = paint_layers(context, &view, NULL, &stress, 1, job->layout->snapshots - 1);
    rv_report_figure(context->report, "stress", &figure, "The stress at the end.");
}

void rv_report_on_fields(const rv_report_context *context) {
    const rv_post_job *job = context->job;
    const rv_series *field = rv_post_displacement(job);
    bool soil = job->model->setup->problem == RV_SOIL_DYNAMICS && context->dynamic &&
                job->model->cell_count;
    if (rv_case_is_column(job->model->setup)) // its profile says it all
        return;
    rv_report_section(context->report, soil ? "Wave field" : "Deformation");
    if (!field || context->action.magnification == 0) {
        rv_report_paragraph(context->report,
                            job->layout->snapshots
                                ? "Nothing moves in the snapshots."
                                : "The run kept no snapshots; see output.snapshots.");
        if (job->layout->snapshots && job->index && job->model->cell_count)
            show_stress(context);
        return;
    }
    if (!soil)
        show_deformed(context, field,
                      context->dynamic ? context->action.strongest : job->layout->snapshots - 1,
                      false);
    if (context->dynamic && job->model->cell_count) {
        if (soil && job->model->dimension == 3)
            show_snapshots(context, field, RV_SIGHT_PLAN);
        show_snapshots(context, field, rv_usual_sight(job->model));
        show_peaks(context);
    }
}
