// Pictures of the fields: snapshots, peaks and the deformed shape.
#include "common/base/vector.h"
#include "common/text/text.h"
#include "postproc/report/parts.h"
#include "postproc/report/view.h"

static const char *const size_labels[RV_MOTION_COUNT] = {"|u| (m)", "|v| (m/s)", "|a| (m/s\u00b2)"};

static double snapshot_time(const rv_post_job *job, int64_t snapshot) {
    double *times = RV_NEW(job->pool, double, job->layout->snapshots);
    rv_results_read_snapshot_times(job->results, times, job->error);
    return times[snapshot];
}

static const char *name_displacement(const rv_post_job *job) {
    if (!job->stage.folder)
        return job->index ? "Displacement since the last stage" : "Displacement";
    return job->start || !job->index ? "Displacement in this stage"
                                     : "Displacement since the start";
}

static void show_snapshots(const rv_report_context *context, const rv_series *field,
                           rv_sight sight) {
    enum { FRAMES = 6 };
    const rv_post_job *job = context->job;
    const rv_action *action = &context->action;
    rv_view view = rv_view_create(job->pool, job->model, context->places, RV_SHOW_PHYSICAL, sight);
    bool wide = view.range[0][1] - view.range[0][0] > 3 * (view.range[1][1] - view.range[1][0]);
    rv_panel panels[FRAMES];
    rv_figure figure = {.panel_count = (int)RV_MIN(FRAMES, action->last - action->first + 1),
                        .panels = panels};
    figure.panel_height = wide ? 130 : 220;
    figure.columns = wide || figure.panel_count == 1 ? 1 : 2;
    rv_colour_bar bar = {size_labels[0], RV_PALETTE_RISING, {0, action->ceiling}};
    if (field->width == 1)
        bar = (rv_colour_bar){"uz (m)", RV_PALETTE_DIVERGING, {-action->ceiling, action->ceiling}};
    for (int p = 0; p < figure.panel_count; p++) {
        panels[p] = rv_view_panel(&view);
        if (p % figure.columns == figure.columns - 1)
            panels[p].bar = bar;
        if (p < figure.panel_count - figure.columns)
            panels[p].x_label = NULL;
    }
    rv_view_look(&view, &figure, 0, 1);
    double *values = RV_NEW(job->pool, double, job->model->node_total);
    for (int p = 0; p < figure.panel_count; p++) {
        int64_t snapshot =
            action->first + p * (action->last - action->first) / RV_MAX(1, figure.panel_count - 1);
        if (field->width == 1)
            rv_post_read_field(job, field, snapshot, values);
        else
            rv_post_read_sizes(job, field, snapshot, view.roles, values);
        panels[p].title = rv_format(job->pool, "t = %.4g s", snapshot_time(job, snapshot));
        panels[p].picture = rv_view_paint_field(&view, values, &bar, NULL);
    }
    rv_report_figure(
        context->report, sight == RV_SIGHT_PLAN ? "surface_snapshots" : "snapshots", &figure,
        rv_format(job->pool,
                  "%s%s while the motion is strong, on one scale. The "
                  "greatest in the snapshots is %.3g m.",
                  job->index ? name_displacement(job) : "Total displacement",
                  sight == RV_SIGHT_PLAN ? " of the ground, seen from above," : "", action->peak));
    rv_release(values);
    rv_release(view.spots);
}

typedef struct {
    const rv_series *field;
    const char *title, *label;
    bool falls; // from 1, so that its least is what matters
} layer;

static layer stress_layer(const rv_post_job *job) {
    return (layer){rv_results_find_field(job->results, "von_mises"), "Von Mises stress",
                   .label = "Stress (Pa)"};
}

// Without the mesher's rounding errors about zero.
static const char *describe_node(const rv_report_context *context, int64_t node) {
    const rv_model *model = context->job->model;
    double least = 1e-9 * rv_distance(model->lower, model->upper);
    double x[3];
    for (int a = 0; a < 3; a++)
        x[a] = fabs(context->places[node][a]) < least ? 0 : context->places[node][a];
    return rv_model_describe_point(context->job->pool, model, x);
}

// Nodes that are not shown have a size of 0.
static bool outdoes(const layer *shown, double size, double best) {
    return isnan(size) || (shown->falls ? size > 0 && (size < best || best == 0) : size > best);
}

// One panel for each field, whose title gains its greatest size and where that is.
static rv_figure paint_layers(const rv_report_context *context, rv_view *view, rv_view *ghost,
                              const layer *layers, int count, int64_t snapshot) {
    const rv_post_job *job = context->job;
    rv_figure figure = {.panel_count = count,
                        .panels = RV_NEW(job->pool, rv_panel, count),
                        .panel_height = count > 2 ? 200 : 320};
    for (int p = 0; p < count; p++) {
        figure.panels[p] = rv_view_panel(view);
        figure.panels[p].bar.label = layers[p].label;
        figure.panels[p].bar.palette = layers[p].falls ? RV_PALETTE_FALLING : RV_PALETTE_RISING;
    }
    rv_view_look(view, &figure, 0, ghost ? 2 : 1);
    if (ghost)
        rv_view_look(ghost, &figure, 0, 2);
    double *sizes = RV_NEW(job->pool, double, job->model->node_total);
    for (int p = 0; p < count; p++) {
        rv_panel *panel = &figure.panels[p];
        rv_post_read_sizes(job, layers[p].field, snapshot, view->roles, sizes);
        int64_t greatest = 0;
        for (int64_t node = 0; node < job->model->node_total; node++)
            greatest = outdoes(&layers[p], sizes[node], sizes[greatest]) ? node : greatest;
        double ceiling = rv_colour_ceiling(sizes, job->model->node_total);
        panel->bar.range[1] = ceiling > 1e-200 ? ceiling : 1;
        panel->title = rv_format(job->pool, "%s: at %s %.4g, at %s", layers[p].title,
                                 layers[p].falls ? "least" : "most", sizes[greatest],
                                 describe_node(context, greatest));
        panel->picture = rv_view_paint_field(view, sizes, &panel->bar, ghost);
    }
    rv_release(sizes);
    rv_release(view->spots);
    return figure;
}

static void show_peaks(const rv_report_context *context) {
    const rv_post_job *job = context->job;
    layer layers[RV_MOTION_COUNT];
    for (int m = 0; m < RV_MOTION_COUNT; m++) {
        const char *name = rv_motions[m].name;
        layers[m] =
            (layer){rv_results_find_field(job->results, rv_format(job->pool, "peak_%s", name)),
                    rv_format(job->pool, "Peak %s", name), .label = size_labels[m]};
        if (!layers[m].field)
            return;
    }
    rv_view view = rv_view_create(job->pool, job->model, context->places, RV_SHOW_INTERIOR,
                                  rv_usual_sight(job->model));
    rv_figure figure =
        paint_layers(context, &view, NULL, layers, RV_MOTION_COUNT, job->layout->snapshots - 1);
    rv_report_figure(context->report, "peak_fields", &figure,
                     rv_format(job->pool, "The greatest motion of each point%s over the whole %s.",
                               rv_case_has_wave(job->model->setup) ? " of the interior" : "",
                               job->stage.folder
                                   ? "stage, with displacement counted from the start of the case"
                                   : "run"));
}

void rv_show_soil_fields(const rv_report_context *context) {
    static const char *const shown[][3] = {
        {"peak_shear_strain", "Peak shear strain", "Strain"},
        {"peak_shear_stress", "Peak shear stress", "Stress (Pa)"},
        {"modulus_ratio", "G / Gmax", "Ratio"},
        {"damping_ratio", "Damping ratio", "Ratio"}};
    const rv_post_job *job = context->job;
    layer layers[RV_LENGTH(shown)];
    for (int k = 0; k < RV_LENGTH(shown); k++) {
        layers[k] = (layer){rv_results_find_field(job->results, shown[k][0]), shown[k][1],
                            shown[k][2], .falls = k == 2};
        if (!layers[k].field || rv_case_is_column(job->model->setup))
            return;
    }
    // Rock is often far larger than the soil, and would leave it too small to see.
    rv_model soils = *job->model;
    soils.cells = RV_COPY(job->pool, soils.cells, soils.cell_count);
    for (rv_cell *cell = soils.cells; cell < soils.cells + soils.cell_count; cell++)
        cell->role = soils.setup->materials[cell->material].curves ? cell->role : RV_ROLE_ABSENT;
    rv_view view = rv_view_create(job->pool, &soils, context->places, RV_SHOW_PHYSICAL,
                                  rv_usual_sight(job->model));
    rv_figure figure =
        paint_layers(context, &view, NULL, layers, RV_LENGTH(shown), job->layout->snapshots - 1);
    rv_report_figure(context->report, "soil_fields", &figure,
                     "The soil that has curves, as the iteration left it.");
}

static bool has_yielded(const rv_post_job *job, const rv_series *plastic_strain, int64_t snapshot) {
    double *sizes = RV_NEW(job->pool, double, job->model->node_total);
    rv_post_read_sizes(job, plastic_strain, snapshot, RV_SHOW_PHYSICAL, sizes);
    const bool found = rv_colour_ceiling(sizes, job->model->node_total) > 0;
    rv_release(sizes);
    return found;
}

static void show_deformed(const rv_report_context *context, const rv_series *field,
                          int64_t snapshot) {
    const rv_post_job *job = context->job;
    const rv_model *model = job->model;
    rv_position *moved = RV_COPY(job->pool, context->places, model->node_total);
    double *values = RV_NEW(job->pool, double, model->node_total * field->width);
    rv_post_read_field(job, field, snapshot, values);
    for (int64_t i = 0; i < model->node_total * field->width; i++)
        moved[i / field->width][rv_model_axis(model, (int)(i % field->width))] +=
            context->action.magnification * values[i];
    rv_view view = rv_view_create(job->pool, model, moved, RV_SHOW_PHYSICAL, RV_SIGHT_WHOLE);
    rv_view ghost =
        rv_view_create(job->pool, model, context->places, RV_SHOW_PHYSICAL, RV_SIGHT_WHOLE);
    rv_view_unite(&view, &ghost);
    layer layers[] = {stress_layer(job),
                      {field, name_displacement(job), .label = size_labels[0]},
                      {rv_results_find_field(job->results, "plastic_strain"),
                       "Plastic strain since the start", .label = "Strain"}};
    int first = layers[0].field ? 0 : 1;
    int end =
        job->stage.folder && layers[2].field && has_yielded(job, layers[2].field, snapshot) ? 3 : 2;
    rv_figure figure = paint_layers(context, &view, &ghost, layers + first, end - first, snapshot);
    rv_report_figure(
        context->report, "deformed", &figure,
        rv_format(job->pool,
                  "The deformed shape%s over the undeformed one, with displacements "
                  "drawn %g times their size.%s",
                  context->dynamic
                      ? rv_format(job->pool, " at t = %.4g s", snapshot_time(job, snapshot))
                      : "",
                  context->action.magnification,
                  first ? ""
                        : " Stress at sharp corners, clamped ends and point loads grows without "
                          "limit as the mesh is refined."));
    rv_release(ghost.spots);
    rv_release(values);
    rv_release(moved);
}

// What the stages have left, where nothing moves.
static void show_stress(const rv_report_context *context) {
    const rv_post_job *job = context->job;
    const layer stress = stress_layer(job);
    if (!stress.field)
        return;
    rv_view view =
        rv_view_create(job->pool, job->model, context->places, RV_SHOW_PHYSICAL, RV_SIGHT_WHOLE);
    rv_figure figure = paint_layers(context, &view, NULL, &stress, 1, job->layout->snapshots - 1);
    rv_report_figure(context->report, "stress", &figure, "The stress at the end.");
}

static void list_displacements(const rv_report_context *context) {
    const rv_post_job *job = context->job;
    const rv_model *model = job->model;
    const rv_series *history = rv_results_find_history(job->results, "receivers/displacement");
    if (!history || !job->layout->samples ||
        history->width != model->setup->receiver_count * model->components)
        return;
    rv_strings heads = rv_text_split(job->pool, "Receiver|Position (m)", '|');
    for (int c = 0; c < model->components; c++)
        rv_strings_add(job->pool, &heads, "u%c (m)", 'x' + rv_model_axis(model, c));
    rv_strings cells = {0};
    for (int i = 0; i < history->width; i++) {
        const rv_receiver *receiver = &model->setup->receivers[i / model->components];
        if (i % model->components == 0) {
            rv_strings_add(job->pool, &cells, "%s", receiver->name);
            rv_strings_add(job->pool, &cells, "%s",
                           rv_model_describe_point(job->pool, model, receiver->at.x));
        }
        rv_strings_add(job->pool, &cells, "%.6g",
                       rv_report_history(context, history->name, i)[job->layout->samples - 1]);
    }
    const char *since = job->stage.folder ? ", since the start" : ", since the last stage";
    rv_report_table(
        context->report,
        rv_format(job->pool, "Displacement at the last load step%s", job->index ? since : ""),
        &heads, &cells);
}

void rv_report_on_fields(const rv_report_context *context) {
    const rv_post_job *job = context->job;
    const rv_series *field = rv_results_find_field(job->results, "displacement");
    bool soil = job->model->setup->problem == RV_SOIL_DYNAMICS && context->dynamic;
    if (rv_case_is_column(job->model->setup)) // its profile says it all
        return;
    rv_report_section(context->report, soil ? "Wave field" : "Deformation");
    if (!context->dynamic)
        list_displacements(context);
    if (!field || context->action.magnification == 0) {
        rv_report_paragraph(context->report,
                            job->layout->snapshots
                                ? "Nothing moves in the snapshots."
                                : "The run kept no snapshots; see output.snapshots.");
        if (job->layout->snapshots && job->index)
            show_stress(context);
        return;
    }
    if (!soil)
        show_deformed(context, field,
                      context->dynamic ? context->action.strongest : job->layout->snapshots - 1);
    if (context->dynamic) {
        if (soil && job->model->dimension == 3)
            show_snapshots(context, field, RV_SIGHT_PLAN);
        show_snapshots(context, field, rv_usual_sight(job->model));
        show_peaks(context);
    }
}
