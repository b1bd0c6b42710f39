// Draws the supports' reactions: forces in one panel and moments in another.
#include "postproc/job.h"
#include "postproc/plot/plot.h"

#include <string.h>

static const char picture[] = "reactions.png";

static double *read_column(const rv_post_job *job, const char *history, int column) {
    double *values = RV_NEW(job->pool, double, job->layout->samples);
    rv_results_read_history(job->results, history, 0, job->layout->samples, column, 1, values,
                            job->error);
    return values;
}

// Columns are named SUPPORT_fx and SUPPORT_mz.
static bool is_moment(const char *column) {
    const char *ending = strrchr(column, '_');
    return ending && ending[1] == 'm';
}

// Sets the style and the x axis, and returns the x of each sample.
static const double *choose_axis(const rv_post_job *job, rv_panel *panel) {
    double *x = read_column(job, "time", 0);
    if (job->model->setup->time.scheme != RV_STATIC) {
        *panel = (rv_panel){.style = RV_PLOT_LINES, .x_label = "Time (s in SI)"};
    } else if (job->layout->samples == 1) {
        *panel = (rv_panel){.style = RV_PLOT_BARS, .x_label = "Support and component"};
    } else {
        *panel = (rv_panel){.style = RV_PLOT_MARKED_LINES, .x_label = "Load step", .whole_x = true};
        for (int64_t i = 0; i < job->layout->samples; i++)
            x[i] = (double)(i + 1);
    }
    return x;
}

static rv_figure compose(const rv_post_job *job, const rv_series *reactions) {
    static const char *const labels[2][2] = {
        {"Force per thickness (N/m in SI)", "Moment per thickness (N m/m in SI)"},
        {"Force (N in SI)", "Moment (N m in SI)"}};
    const char *title = job->model->setup->title;
    rv_figure figure = {.title = title && *title
                                     ? rv_format(job->pool, "%s: reactions on the body", title)
                                     : "Reactions on the body"};
    rv_panel blank;
    const double *x = choose_axis(job, &blank);
    for (int moments = 0; moments < 2; moments++) {
        rv_panel panel = blank;
        panel.y_label = labels[job->model->dimension - 2][moments];
        for (int c = 0; c < reactions->columns.count; c++) {
            const char *name = reactions->columns.items[c];
            if (is_moment(name) == moments)
                *RV_APPEND(job->pool, panel.curves, panel.curve_count) =
                    (rv_curve){.name = name,
                               .count = job->layout->samples,
                               .x = x,
                               .y = read_column(job, reactions->name, c)};
        }
        if (panel.curve_count)
            *RV_APPEND(job->pool, figure.panels, figure.panel_count) = panel;
    }
    return figure;
}

bool rv_post_plot_reactions(const rv_post_job *job, rv_strings *warnings) {
    rv_post_remove(job, ".", picture);
    if (!job->model->setup->output.plot_reactions || !job->layout->samples)
        return rv_ok(job->error);
    const rv_series *reactions = rv_results_find_history(job->results, "reactions");
    if (!reactions || !reactions->columns.count) {
        rv_strings_add(job->pool, warnings,
                       "%s was not drawn: the run has no supports; add them under `dirichlet`",
                       picture);
        return rv_ok(job->error);
    }
    rv_figure figure = compose(job, reactions);
    const char *path = rv_post_prepare(job, picture);
    rv_error failure = {0};
    if (path && !rv_figure_write(&figure, path, &failure))
        rv_strings_add(job->pool, warnings, "%s, then run `ravine post %s`", failure.message,
                       job->folder);
    return rv_ok(job->error);
}
