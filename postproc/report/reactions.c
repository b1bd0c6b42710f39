// Draws the supports' reactions: forces in one panel and moments in another.
#include "common/base/vector.h"
#include "common/text/text.h"
#include "postproc/report/parts.h"

#include <math.h>
#include <string.h>

static const char picture[] = "reactions.png";

// Columns are named SUPPORT_fx and SUPPORT_mz.
static bool is_moment(const char *column) {
    const char *ending = strrchr(column, '_');
    return ending && ending[1] == 'm';
}

// Sets the style and the x axis, and returns the x of each sample.
static const double *choose_axis(const rv_report_context *context, rv_panel *panel) {
    const rv_post_job *job = context->job;
    double *x = rv_report_history(context, "time", 0);
    if (context->dynamic) {
        *panel = (rv_panel){.style = RV_PLOT_LINES, .x_label = "Time (s)"};
    } else if (job->layout->samples == 1) {
        *panel = (rv_panel){.style = RV_PLOT_BARS, .x_label = "Support and component"};
    } else {
        *panel = (rv_panel){.style = RV_PLOT_MARKED_LINES, .x_label = "Load step", .whole_x = true};
        for (int64_t i = 0; i < job->layout->samples; i++)
            x[i] = (double)(i + 1);
    }
    return x;
}

static rv_figure compose(const rv_report_context *context, const rv_series *reactions) {
    const rv_post_job *job = context->job;
    rv_figure figure = {0};
    rv_panel blank;
    const double *x = choose_axis(context, &blank);
    for (int moments = 0; moments < 2; moments++) {
        rv_panel panel = blank;
        panel.y_label = rv_format(job->pool, "%s (%s)", moments ? "Moment" : "Force",
                                  rv_resultant_unit(job->model, moments));
        for (int c = 0; c < reactions->columns.count; c++) {
            const char *name = reactions->columns.items[c];
            if (is_moment(name) == moments)
                *RV_APPEND(job->pool, panel.curves, panel.curve_count) =
                    (rv_curve){.name = name,
                               .count = job->layout->samples,
                               .x = x,
                               .y = rv_report_history(context, reactions->name, c)};
        }
        if (panel.curve_count)
            *RV_APPEND(job->pool, figure.panels, figure.panel_count) = panel;
    }
    return figure;
}

static void list_reactions(const rv_report_context *context, const rv_figure *figure) {
    rv_pool *pool = context->job->pool;
    rv_strings heads =
        rv_text_split(pool, "Support and component|Last value|Greatest size|Unit", '|');
    rv_strings cells = {0};
    for (const rv_panel *p = figure->panels; p < figure->panels + figure->panel_count; p++) {
        for (const rv_curve *curve = p->curves; curve < p->curves + p->curve_count; curve++) {
            double peak = 0;
            for (int64_t i = 0; i < curve->count; i++)
                peak = rv_larger(peak, fabs(curve->y[i]));
            rv_strings_add(pool, &cells, "%s", curve->name);
            rv_strings_add(pool, &cells, "%.6g", curve->y[curve->count - 1]);
            rv_strings_add(pool, &cells, "%.6g", peak);
            rv_strings_add(pool, &cells, "%s",
                           rv_resultant_unit(context->job->model, is_moment(curve->name)));
        }
    }
    rv_report_table(context->report, NULL, &heads, &cells);
}

static void save_picture(const rv_post_job *job, rv_figure figure, rv_strings *warnings) {
    const char *title = job->model->setup->title;
    figure.title = title && *title ? rv_format(job->pool, "%s: reactions on the body", title)
                                   : "Reactions on the body";
    const char *path = rv_post_prepare(job, picture);
    rv_error failure = {0};
    if (path && !rv_figure_write(&figure, path, &failure))
        rv_strings_add(job->pool, warnings, "%s, then run `ravine post %s`", failure.message,
                       job->root);
}

void rv_report_on_reactions(const rv_report_context *context, rv_strings *warnings) {
    const rv_post_job *job = context->job;
    const rv_output_case *output = &job->model->setup->output;
    const rv_series *reactions = rv_results_find_history(job->results, "reactions");
    rv_post_remove(job, ".", picture);
    if (!job->layout->samples)
        return;
    if (!reactions || !reactions->columns.count) {
        if (output->plot_reactions && !job->model->setup->stage_count)
            rv_strings_add(job->pool, warnings,
                           "%s was not drawn: the run has no supports; add them under `dirichlet`",
                           picture);
        return;
    }
    rv_figure figure = compose(context, reactions);
    rv_report_section(context->report, "Reactions");
    rv_report_paragraph(context->report,
                        "What each support exerts on the body%s. Moments are about %s.",
                        rv_is_slice(job->model) ? ", per unit of thickness" : "",
                        rv_model_describe_point(job->pool, job->model, output->moments_about.x));
    list_reactions(context, &figure);
    rv_report_figure(context->report, "reactions", &figure, "The supports' reactions.");
    if (output->plot_reactions)
        save_picture(job, figure, warnings);
}
