// The natural modes: their table, their shapes, and how much of the mass they take in.
#include "common/text/text.h"
#include "postproc/report/parts.h"
#include "postproc/report/view.h"

#include <math.h>
#include <string.h>

enum { FREQUENCY = 1, PERIOD, FIRST_SHARE }; // the table's columns
enum { MOST_ROWS = 60, SHAPES_IN_FIGURE = 6, MOST_SHAPES = 12 };
// Design codes ask for modes that hold this share of the mass in each direction of shaking.
static const double ENOUGH_MASS = 0.9;

static const char *axis_of(const rv_stored_table *table, int column) {
    return table->columns.items[column] + strlen("mass_");
}

static double sum_shares(const rv_stored_table *table, int column) {
    double sum = 0;
    for (int64_t m = 0; m < table->rows; m++)
        sum += rv_stored_column(table, column)[m];
    return sum;
}

static void list_modes(const rv_report_context *context, const rv_stored_table *table,
                       const char *subject) {
    rv_pool *pool = context->job->pool;
    rv_strings heads = rv_text_split(pool, "Mode|Frequency (Hz)|Period (s)", '|'), cells = {0};
    for (int c = FIRST_SHARE; c < table->columns.count; c++) {
        const char *axis = axis_of(table, c);
        rv_strings_add(pool, &heads, "%s %s", *axis == 'r' ? "About" : "Along",
                       axis + (*axis == 'r'));
    }
    const int64_t rows = RV_MIN(table->rows, MOST_ROWS);
    for (int64_t m = 0; m < rows; m++) {
        rv_strings_add(pool, &cells, "%lld", (long long)m + 1);
        rv_strings_add(pool, &cells, "%.5g", rv_stored_column(table, FREQUENCY)[m]);
        rv_add_number(pool, &cells, rv_stored_column(table, PERIOD)[m]);
        for (int c = FIRST_SHARE; c < table->columns.count; c++)
            rv_strings_add(pool, &cells, "%.1f %%", 100 * rv_stored_column(table, c)[m]);
    }
    rv_strings_add(pool, &cells, "All %lld", (long long)table->rows);
    for (int c = FREQUENCY; c < table->columns.count; c++)
        rv_strings_add(pool, &cells, "%s",
                       c < FIRST_SHARE ? "-"
                                       : rv_format(pool, "%.1f %%", 100 * sum_shares(table, c)));
    const double mass = rv_fact(context->summary, rv_format(pool, "%s_mass", table->name));
    rv_report_table(context->report,
                    rv_format(pool,
                              "%s, with the share that each has of the mass of %.5g t%s, or of its "
                              "inertia about its centre.",
                              subject, mass / 1e3, rv_is_slice(context->job->model) ? "/m" : ""),
                    &heads, &cells);
}

static int64_t count_free_modes(const rv_stored_table *table) {
    int64_t count = 0;
    while (count < table->rows && rv_stored_column(table, FREQUENCY)[count] == 0)
        count++;
    return count;
}

static void find_leading_modes(const rv_report_context *context, const rv_stored_table *table) {
    rv_pool *pool = context->job->pool;
    const double *frequencies = rv_stored_column(table, FREQUENCY);
    const int64_t first = count_free_modes(table);
    if (first == table->rows)
        return;
    rv_report_finding(context->report,
                      (rv_finding){"first_frequency", frequencies[first], "Lowest frequency",
                                   rv_format(pool, "%.4g Hz", frequencies[first]),
                                   rv_format(pool, "a period of %.3g s, in mode %lld",
                                             1 / frequencies[first], (long long)first + 1)});
    for (int c = FIRST_SHARE; c < table->columns.count && *axis_of(table, c) != 'r'; c++) {
        const double *shares = rv_stored_column(table, c);
        int64_t best = first;
        for (int64_t m = first; m < table->rows; m++)
            best = shares[m] > shares[best] ? m : best;
        if (shares[best] > 0.1)
            rv_report_finding(
                context->report,
                (rv_finding){rv_format(pool, "period_%s", axis_of(table, c)), 1 / frequencies[best],
                             rv_format(pool, "Period along %s", axis_of(table, c)),
                             rv_format(pool, "%.3g s", 1 / frequencies[best]),
                             rv_format(pool, "mode %lld, with %s of the mass", (long long)best + 1,
                                       rv_percent(pool, shares[best]))});
    }
}

static void judge_modes(const rv_report_context *context, const rv_stored_table *table) {
    rv_pool *pool = context->job->pool;
    const int64_t free = count_free_modes(table);
    if (free && !*rv_fact_text(context->summary, "mechanism")) // which has its own warning
        rv_report_verdict(context->report, RV_GRADE_NOTE, "Rigid modes",
                          "The supports leave the model free to move as a rigid body, so %lld of "
                          "its modes have no frequency.",
                          (long long)free);
    rv_strings parts = {0};
    bool enough = true;
    for (int c = FIRST_SHARE; c < table->columns.count && *axis_of(table, c) != 'r'; c++) {
        rv_strings_add(pool, &parts, "%.0f %% along %s", 100 * sum_shares(table, c),
                       axis_of(table, c));
        enough = enough && (sum_shares(table, c) >= ENOUGH_MASS ||
                            c - FIRST_SHARE == rv_model_upright_axis(context->job->model));
    }
    rv_report_verdict(
        context->report, enough ? RV_GRADE_GOOD : RV_GRADE_NOTE, "Mass",
        "Of the mass, these modes hold %s.%s", rv_strings_join(pool, &parts, ", "),
        enough ? "" : " Design codes ask for 90 % along the shaking; raise modes.count for more.");
}

static void show_shapes(const rv_report_context *context, const rv_stored_table *table,
                        int64_t first, int count) {
    const rv_post_job *job = context->job;
    const rv_model *model = job->model;
    const rv_series *field = rv_post_displacement(job);
    // Ground with no mass only follows the structure, and would leave it too small to see.
    const unsigned roles = model->setup->soil->massless.count && rv_member_count(model)
                               ? RV_SHOW_STRUCTURE
                               : RV_SHOW_PHYSICAL;
    rv_view ghost = rv_view_create(job->pool, model, job->places, roles, RV_SIGHT_WHOLE);
    const double size =
        hypot(ghost.range[0][1] - ghost.range[0][0], ghost.range[1][1] - ghost.range[1][0]);
    rv_view views[SHAPES_IN_FIGURE];
    for (int p = 0; p < count; p++) {
        const double greatest = rv_post_find_greatest(job, field, first + p).size;
        views[p] = rv_view_create(
            job->pool, model,
            rv_move_places(job, first + p, greatest > 0 ? 0.05 * size / greatest : 0), roles,
            RV_SIGHT_WHOLE);
        rv_view_unite(&views[p], &ghost);
    }
    rv_panel panels[SHAPES_IN_FIGURE];
    const rv_figure figure = {
        .panel_count = count, .panels = panels, .columns = RV_MIN(count, 3), .panel_height = 250};
    for (int p = 0; p < count; p++) {
        rv_view_unite(&views[p], &ghost);
        panels[p] = rv_view_panel(&views[p]);
        panels[p].bare = true;
        panels[p].x_label = panels[p].y_label = NULL;
        panels[p].title = rv_format(job->pool, "Mode %lld: %.4g Hz", (long long)(first + p + 1),
                                    rv_stored_column(table, FREQUENCY)[first + p]);
    }
    rv_view_look(&ghost, &figure, 0, 2);
    double *sizes = RV_NEW(job->pool, double, rv_drawn_node_count(model));
    for (int p = 0; p < count; p++) {
        views[p].colours_members = true;
        rv_view_look(&views[p], &figure, p, 2);
        rv_post_read_sizes(job, field, first + p, roles, sizes);
        const rv_colour_bar bar = {
            .palette = RV_PALETTE_RISING,
            .range = {0, rv_colour_ceiling(sizes, rv_drawn_node_count(model))}};
        panels[p].picture = rv_view_paint_field(&views[p], sizes, &bar, &ghost);
        rv_release(views[p].spots);
        rv_release(views[p].places);
    }
    rv_report_figure(context->report, rv_format(job->pool, "modes_%lld", (long long)first + 1),
                     &figure, "The shapes over the undeformed one, darker where they move more.");
    rv_release(sizes);
    rv_release(ghost.spots);
}

void rv_report_on_modes(const rv_report_context *context) {
    const rv_post_job *job = context->job;
    const rv_stored_table *fixed = rv_stored_tables_find(&job->tables, "fixed_base_modes");
    const rv_stored_table *table = rv_stored_tables_find(&job->tables, "modes");
    rv_report_section(context->report, "Modes");
    if (fixed)
        list_modes(context, fixed, "The structure's modes on a fixed base");
    if (!table)
        return;
    find_leading_modes(context, table);
    judge_modes(context, table);
    list_modes(context, table, "The natural modes");
    const int64_t first = count_free_modes(table) * !*rv_fact_text(context->summary, "mechanism");
    const int64_t end = rv_drawn_node_count(job->model) && rv_post_displacement(job)
                            ? RV_MIN(job->layout->snapshots, first + MOST_SHAPES)
                            : 0;
    for (int64_t m = first; m < end; m += SHAPES_IN_FIGURE)
        show_shapes(context, table, m, (int)RV_MIN(SHAPES_IN_FIGURE, end - m));
}
