// What was solved: the model and its input.
#include "common/base/vector.h"
#include "common/case/parts.h"
#include "common/model/places.h"
#include "common/text/text.h"
#include "postproc/report/materials.h"
#include "postproc/report/view.h"

static void describe_column(const rv_report_context *context) {
    rv_pool *pool = context->job->pool;
    const rv_case *setup = context->job->model->setup;
    const rv_soil_case *soil = setup->soil;
    const rv_strings heads = rv_text_split(pool, "Material|From a depth of (m)|Thickness (m)", '|');
    rv_strings cells = {0};
    double depth = 0;
    for (const rv_column_row *row = soil->rows; row < soil->rows + soil->row_count; row++) {
        rv_strings_add(pool, &cells, "%s",
                       row->thickness == 0 && soil->rigid_base
                           ? "rigid base"
                           : rv_material_label(setup, &setup->materials[row->material]));
        rv_strings_add(pool, &cells, "%.6g", depth);
        rv_strings_add(pool, &cells, "%s",
                       row->thickness > 0 ? rv_format(pool, "%.6g", row->thickness) : "half-space");
        depth += row->thickness;
    }
    const rv_water_table *water = &soil->water;
    rv_report_section(context->report, "Model");
    rv_report_table(context->report,
                    water->where
                        ? rv_format(pool, "Level ground, with the water table at a depth of %g m.",
                                    water->is_level ? 0 - water->value : water->value)
                        : "Level ground.",
                    &heads, &cells);
    rv_report_on_materials(context);
}

void rv_report_on_model(const rv_report_context *context) {
    rv_pool *pool = context->job->pool;
    const rv_model *model = context->job->model;
    if (rv_case_is_column(model->setup)) {
        describe_column(context);
        return;
    }
    rv_strings spans = {0};
    for (int a = 0; a < model->dimension; a++)
        rv_strings_add(pool, &spans, "%c from %.7g to %.7g m", 'x' + a, model->lower[a] + 0.0,
                       model->upper[a] + 0.0);
    rv_report_section(context->report, "Model");
    rv_report_paragraph(context->report,
                        "The model spans %s. Labels in this report are SI; if the case gives bare "
                        "numbers in other consistent units, read those instead.",
                        rv_strings_join(pool, &spans, ", "));
    rv_figure figure = rv_model_figure(pool, model, context->places, context->job->index);
    const char *caption = "The mesh by material.";
    if (rv_case_has_wave(model->setup) && !model->wave_on_boundary)
        caption =
            rv_format(pool,
                      "The site by material, and the whole model. The wave enters through "
                      "the incoming elements%s.",
                      rv_model_has_grown_strip(model) ? ", which were grown round the site" : "");
    if (model->setup->absorbing.type == RV_PML)
        caption =
            rv_format(pool, "%s The perfectly matched layer (PML) absorbs what leaves.", caption);
    if (model->dimension == 3 && rv_usual_sight(model) == RV_SIGHT_CUT)
        caption = rv_format(pool, "%s The near quarter is cut away.", caption);
    rv_report_figure(context->report, "model", &figure, caption);
    const rv_strings head = rv_text_split(pool, "What was done to the geometry and the mesh", '|');
    rv_report_table(context->report, NULL, &head, &model->notes);
    rv_report_on_materials(context);
}

static const char *describe_signal(rv_pool *pool, const rv_signal *signal) {
    static const char *const names[] = {"Ricker pulse", "Gaussian pulse", "Brune function",
                                        "smoothed Brune function"};
    if (signal->trace)
        return "a record, as corrected and applied";
    if (signal->type >= RV_LENGTH(names))
        return "an expression";
    return rv_format(pool, "a %s of %.4g Hz", names[signal->type], signal->frequency);
}

// The signal, and the first and second rates of a motion.
static void plot_signal(const rv_report_context *context, const rv_signal_use *use, int number,
                        bool motion, const char *subject) {
    static const char *const labels[] = {"u (m)", "v (m/s)", "a (g)"};
    rv_pool *pool = context->job->pool;
    rv_signal_band band = rv_signal_measure(use->signal);
    double start = context->dynamic ? fmin(0, band.start) : 0;
    double span = context->job->stage.time.duration - start;
    int count = (int)fmin(400000, fmax(2000, 20 * span * band.highest));
    double *time = RV_NEW(pool, double, 4 * count);
    double *values[] = {time + count, time + 2 * count, time + 3 * count};
    double step = span / (count - 1);
    double before = rv_signal_value(use->signal, start - step);
    double now = rv_signal_value(use->signal, start);
    for (int i = 0; i < count; i++) {
        time[i] = start + i * step;
        double after = rv_signal_value(use->signal, time[i] + step);
        values[0][i] = now;
        values[1][i] = (after - before) / (2 * step);
        values[2][i] = (after - 2 * now + before) / (step * step * RV_GRAVITY);
        before = now;
        now = after;
    }
    rv_curve curves[3];
    rv_panel panels[3];
    rv_figure figure = {
        .panel_count = motion ? 3 : 1, .panels = panels, .panel_height = motion ? 90 : 140};
    for (int k = 0; k < figure.panel_count; k++) {
        curves[k] = (rv_curve){.count = count, .x = time, .y = values[k]};
        panels[k] = (rv_panel){
            .y_label = motion ? labels[k] : "Factor", .curve_count = 1, .curves = &curves[k]};
    }
    panels[figure.panel_count - 1].x_label = context->dynamic ? "Time (s)" : "Share of the loading";
    rv_report_figure(context->report, rv_format(pool, "input_%d", number), &figure,
                     rv_format(pool, "%s: %s.", subject, describe_signal(pool, use->signal)));
    rv_release(time);
}

static bool is_support_record(const rv_stage *stage, const rv_signal *signal) {
    for (int i = 0; signal->trace && i < stage->dirichlet.count; i++)
        if (stage->dirichlet.items[i].signal == signal)
            return true;
    return false;
}

void rv_report_on_input(const rv_report_context *context) {
    enum { MOST_SIGNALS = 4 };
    rv_pool *pool = context->job->pool;
    rv_report_section(context->report, "Input");
    rv_report_on_sources(context);
    const rv_stage *stage = &context->job->stage;
    rv_signal_uses uses = rv_stage_signals(pool, stage);
    for (int i = 0; i < RV_MIN(uses.count, MOST_SIGNALS); i++) {
        const bool wave = i < stage->wave_count;
        const bool motion = wave || is_support_record(stage, uses.items[i].signal);
        const char *subject = wave     ? "The motion that the wave brings"
                              : motion ? "The motion of the support"
                                       : "How the load varies";
        if (uses.count > 1)
            subject = rv_format(pool, "%s (%d of %d)", subject, i + 1, uses.count);
        plot_signal(context, &uses.items[i], i + 1, motion, subject);
    }
    if (uses.count > MOST_SIGNALS)
        rv_report_paragraph(context->report, "The other %d signals are in the case, at the end.",
                            uses.count - MOST_SIGNALS);
    if (!stage->folder || uses.count || stage->wave_file || stage->source_count)
        rv_report_on_records(context);
}

void rv_report_on_records(const rv_report_context *context) {
    const rv_strings head =
        rv_text_split(context->job->pool, "What was read from the records, and done to them", '|');
    rv_report_table(context->report, NULL, &head, &context->job->model->setup->notes);
}
