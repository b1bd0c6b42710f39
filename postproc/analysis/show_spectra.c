// The report's sections on spectra, transfer functions and aggravation.
#include "common/base/vector.h"
#include "common/materials/grading.h"
#include "common/site/slices.h"
#include "common/text/text.h"
#include "postproc/analysis/motions.h"
#include "postproc/report/parts.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_CURVES = 8, MOST_PANELS = 6, MOST_ROWS = 30, MOST_MAP_ROWS = 200 };

// How a table of spectra is drawn, with a panel for each component.
typedef struct {
    const char *name, *key_label, *value_label;
    int first_row;
    bool log_key, log_value;
    bool about_one; // a ratio whose neutral value is 1
    double key_range[2], value_range[2];
    const rv_table *input;  // drawn beside the receivers: the columns
    bool designed;          // has the design spectrum over it
    const char *input_kind; // whose names hold this
    bool in_g;
    rv_strings names; // of the table's points, if they are not the receivers
} chart;

static const char *panel_title(const rv_run_motions *run, int component) {
    return rv_format(run->job->pool, "Along %c", rv_motions_axis(run, component));
}

static rv_curve column_curve(const rv_table *table, int column, int first_row) {
    return (rv_curve){.count = table->rows - first_row,
                      .x = table->keys + first_row,
                      .y = rv_table_column(table, column) + first_row};
}

// Whether an input's column, such as wave2_given, belongs beside a component.
static bool drives(const rv_run_motions *run, const char *column, int component) {
    const double *shares = run->input.shares[component];
    return !shares || !rv_text_starts_with(column, "wave") ||
           fabs(shares[strtol(column + strlen("wave"), NULL, 10) - 1]) > 0.01;
}

static void add_input_curves(const rv_run_motions *run, const chart *how, int component,
                             rv_panel *panel) {
    rv_pool *pool = run->job->pool;
    int first = panel->curve_count;
    for (int k = 0; how->input && k < how->input->columns.count; k++) {
        const char *name = how->input->columns.items[k];
        if (!strstr(name, how->input_kind) || !drives(run, name, component))
            continue;
        rv_curve *curve = RV_APPEND(pool, panel->curves, panel->curve_count);
        *curve = column_curve(how->input, k, how->first_row);
        curve->pen = RV_PEN_GREY;
        curve->name = name;
    }
    if (panel->curve_count == first + 1)
        panel->curves[first].name = "input";
}

// Whether a component has nothing to show beside the others, as on a plane of symmetry.
static bool is_blank(const rv_run_motions *run, const rv_table *table, int component) {
    double largest[2] = {0}; // of the others, and of its own
    for (int64_t i = 0; i < table->rows * table->columns.count; i++) {
        double *own = &largest[i / table->rows % run->components == component];
        *own = fmax(*own, table->values[i]);
    }
    return largest[1] <= 1e-3 * largest[0];
}

static void show_curves(const rv_run_motions *run, rv_report *report, const rv_table *table,
                        const chart *how, const char *caption) {
    rv_pool *pool = run->job->pool;
    const rv_strings *names = how->names.count ? &how->names : &run->receivers.names;
    if (table->rows <= how->first_row)
        return;
    rv_figure figure = {0};
    for (int c = 0; c < run->components; c++) {
        if (is_blank(run, table, c))
            continue;
        rv_panel *panel = RV_APPEND(pool, figure.panels, figure.panel_count);
        *panel = (rv_panel){.style = table->rows < 20 ? RV_PLOT_MARKED_LINES : RV_PLOT_LINES,
                            .title = panel_title(run, c),
                            .x_label = how->key_label,
                            .y_label = how->value_label,
                            .log_x = how->log_key,
                            .log_y = how->log_value,
                            .x_range = {how->key_range[0], how->key_range[1]},
                            .y_range = {how->value_range[0], how->value_range[1]}};
        for (int i = 0; i < RV_MIN(names->count, MOST_CURVES); i++) {
            rv_curve *curve = RV_APPEND(pool, panel->curves, panel->curve_count);
            *curve = column_curve(table, i * run->components + c, how->first_row);
            curve->name = names->items[i];
        }
        add_input_curves(run, how, c, panel);
        if (how->designed &&
            !(run->components > 1 &&
              c == rv_model_upright_axis(run->job->model))) // codes give it for level motion
            rv_add_design_curve(run->job, &run->job->model->setup->soil->design, panel);
        rv_panel_scale(pool, panel, how->in_g ? 1 / RV_GRAVITY : 1);
    }
    if (names->count > MOST_CURVES)
        caption = rv_format(pool, "%s Only the first %d are drawn.", caption, MOST_CURVES);
    rv_report_figure(report, how->name, &figure, caption);
}

rv_colour_bar rv_ratio_bar(const rv_run_motions *run, int component, const char *label,
                           const double *values, int count) {
    double largest = 0;
    double least = 1;
    for (int i = 0; i < count; i++) {
        largest = fmax(largest, values[i]);
        least = fmin(least, values[i]);
    }
    if (run->input.partner[component] == component) // a few deep troughs may go off the scale
        return rv_bar_about_one(label, fmax(largest, fmin(1 / least, 2)));
    return (rv_colour_bar){label, RV_PALETTE_RISING, .range = {0, fmax(largest, 0.1)}};
}

static void fill_map(const rv_run_motions *run, const rv_table *table, const chart *how,
                     int component, rv_panel *panel) {
    rv_pool *pool = run->job->pool;
    const rv_line *line = &run->job->line;
    int points = line->section_count;
    int stride = (int)(table->rows - 1) / MOST_MAP_ROWS + 1;
    int rows = (int)(table->rows - 1 - how->first_row) / stride + 1;
    double *keys = RV_NEW(pool, double, rows);
    double *values = RV_NEW(pool, double, rows *points);
    double largest = 0;
    for (int r = 0; r < rows; r++) {
        int row = how->first_row + r * stride;
        keys[r] = table->keys[row];
        for (int k = 0; k < points; k++) {
            values[r * points + k] =
                rv_table_column(table, line->section[k] * run->components + component)[row] /
                (how->in_g ? RV_GRAVITY : 1);
            largest = fmax(largest, values[r * points + k]);
        }
    }
    panel->grid = (rv_grid){points, rows, rv_line_places(run, true, &panel->x_label), keys, values};
    panel->bar = (rv_colour_bar){how->value_label, RV_PALETTE_RISING, .range = {0, largest}};
    if (how->about_one)
        panel->bar = rv_ratio_bar(run, component, how->value_label, values, rows * points);
}

static void show_map(const rv_run_motions *run, rv_report *report, const rv_table *table,
                     const chart *how, const char *caption) {
    rv_pool *pool = run->job->pool;
    if (table->rows < how->first_row + 2 || !rv_motions_has_section(run))
        return;
    rv_figure figure = {0};
    for (int c = 0; c < run->components; c++) {
        if (is_blank(run, table, c))
            continue;
        rv_panel *panel = RV_APPEND(pool, figure.panels, figure.panel_count);
        *panel = (rv_panel){.style = RV_PLOT_MAP,
                            .title = panel_title(run, c),
                            .y_label = how->key_label,
                            .log_y = how->log_key};
        fill_map(run, table, how, c, panel);
    }
    rv_report_figure(report, rv_format(pool, "%s_map", how->name), &figure, caption);
}

static void show_fourier(const rv_run_motions *run, rv_report *report) {
    const double span = 1e-3; // of the amplitudes that are shown
    const rv_table *table = &run->receivers.fourier;
    int64_t size = table->rows * table->columns.count;
    double peak = 0;
    for (int64_t i = 0; i < size; i++)
        peak = fmax(peak, table->values[i]);
    if (!(peak > 0))
        return;
    int64_t range[2] = {table->rows - 2, 2};
    for (int64_t i = 0; i < size; i++) {
        if (table->values[i] > span * peak) {
            range[0] = RV_MIN(range[0], RV_MAX(i % table->rows - 1, 1));
            range[1] = RV_MAX(range[1], i % table->rows);
        }
    }
    chart how = {.name = "fourier",
                 .key_label = "Frequency (Hz)",
                 .value_label = "Fourier amplitude (m/s)",
                 .first_row = 1,
                 .log_key = true,
                 .log_value = true,
                 .key_range = {table->keys[range[0]], table->keys[range[1]]},
                 .value_range = {span * peak, 2 * peak},
                 .input = &run->input.fourier,
                 .input_kind = "outcrop"};
    show_curves(run, report, table, &how,
                rv_format(run->job->pool,
                          "Fourier spectra of the receivers' acceleration, not smoothed.%s",
                          run->input.reference ? " The input is the outcrop motion." : ""));
}

static void show_transfer(const rv_run_motions *run, rv_report *report) {
    static const char *const names[] = {"incident", "outcrop", "1D"};
    rv_pool *pool = run->job->pool;
    const rv_input *input = &run->input;
    rv_reference_motion to = run->job->model->setup->output.transfer;
    if (input->bands.count == 0)
        return;
    rv_report_paragraph(report,
                        "Transfer functions are Fourier amplitudes over those of the %s motion. "
                        "They run from %.3g to %.3g Hz: elsewhere the input has no energy, or the "
                        "mesh does not carry it.",
                        names[to], input->bands.frequencies[0],
                        input->bands.frequencies[input->bands.count - 1]);
    chart how = {.name = "transfer",
                 .key_label = "Frequency (Hz)",
                 .value_label = rv_format(pool, "Ratio to the %s motion", names[to]),
                 .log_key = run->shown == RV_ACCELERATION,
                 .about_one = to != RV_TO_INCIDENT};
    show_curves(run, report, &run->receivers.transfer[to], &how,
                "The frequencies that each receiver amplifies.");
    show_map(run, report, &run->line.transfer[to], &how,
             rv_format(pool, "The frequencies that are amplified along %s.", rv_section_name(run)));
}

static const chart RESPONSE = {.name = "response",
                               .key_label = "Period (s)",
                               .value_label = "Pseudo-acceleration (g)",
                               .log_key = true,
                               .in_g = true};

static void add_curve(rv_pool *pool, rv_panel *panel, rv_curve curve, const char *name,
                      rv_pen pen) {
    curve.name = name;
    curve.pen = pen;
    *RV_APPEND(pool, panel->curves, panel->curve_count) = curve;
}

// A panel for each receiver: in 3D both level components together, or else beside its 1D motion.
static void show_each_receiver(const rv_run_motions *run, rv_report *report, bool horizontal) {
    static const char *const kinds[RV_HORIZONTAL_COUNT] = {"RotD50", "RotD100", "geometric mean"};
    rv_pool *pool = run->job->pool;
    const rv_stations *receivers = &run->receivers;
    const int count = RV_MIN(receivers->count, MOST_PANELS);
    rv_figure figure = {.columns = count > 1 ? 2 : 1, .panel_height = count > 1 ? 170 : 0};
    for (int r = 0; r < count; r++) {
        const int column = r * run->components + run->input.principal;
        rv_panel *panel = RV_APPEND(pool, figure.panels, figure.panel_count);
        *panel = (rv_panel){.title = receivers->names.items[r],
                            .x_label = r + figure.columns >= count ? RESPONSE.key_label : NULL,
                            .y_label = r % 2 ? NULL : RESPONSE.value_label,
                            .log_x = true};
        for (int k = 0; horizontal && k < RV_HORIZONTAL_COUNT; k++)
            add_curve(pool, panel, column_curve(&run->horizontal, r * RV_HORIZONTAL_COUNT + k, 1),
                      kinds[k], k ? RV_PEN_DASHED : RV_PEN_PLAIN);
        if (!horizontal) {
            add_curve(pool, panel, column_curve(&receivers->response, column, 0),
                      run->job->model->dimension == 2 ? "2D" : "3D", RV_PEN_PLAIN);
            add_curve(pool, panel, column_curve(&receivers->response_1d, column, 0), "1D",
                      RV_PEN_DASHED);
        }
        rv_panel_scale(pool, panel, 1 / RV_GRAVITY);
    }
    rv_report_figure(
        report, horizontal ? "response_horizontal" : "response_1d", &figure,
        horizontal
            ? "Both level components together. RotD50 is the median over all "
              "directions, and RotD100 the greatest."
            : rv_format(pool, "Each receiver along %c, beside a 1D column of the soils under it.",
                        rv_motions_axis(run, run->input.principal)));
}

static void show_response(const rv_run_motions *run, rv_report *report) {
    rv_pool *pool = run->job->pool;
    double damping = 100 * run->job->model->setup->output.spectral_damping;
    chart how = RESPONSE;
    how.input = &run->input_response;
    how.designed = true;
    how.input_kind = "given";
    show_curves(run, report, &run->receivers.response, &how,
                rv_format(pool, "How hard each receiver shakes an oscillator with %g %% damping.%s",
                          damping,
                          how.input->columns.count ? " The input is the signal as given." : ""));
    if (run->horizontal.rows)
        show_each_receiver(run, report, true);
    show_map(run, report, &run->line.response, &how,
             rv_format(pool, "The same along %s.", rv_section_name(run)));
}

static void show_ratios(const rv_run_motions *run, rv_report *report) {
    rv_pool *pool = run->job->pool;
    const rv_requests *requests = run->job->model->setup->requests;
    chart how = {"ratios_fourier", "Frequency (Hz)", "Ratio", .log_key = true};
    for (const rv_ratio *ratio = requests->ratios; ratio < requests->ratios + requests->ratio_count;
         ratio++)
        rv_strings_add(pool, &how.names, "%s / %s", run->receivers.names.items[ratio->over],
                       run->receivers.names.items[ratio->under]);
    show_curves(run, report, &run->fourier_ratios, &how,
                "One receiver's Fourier spectrum over another's.");
    how = (chart){"ratios_response", "Period (s)", "Ratio", 1, .log_key = true, .names = how.names};
    show_curves(run, report, &run->response_ratios, &how,
                "One receiver's response spectrum over another's.");
}

// The row of a point's largest factor, the peak acceleration's aside.
static int largest_row(const rv_table *factors, int column) {
    const double *values = rv_table_column(factors, column);
    int best = 1;
    for (int row = 2; row < factors->rows; row++)
        best = values[row] > values[best] ? row : best;
    return best;
}

double *rv_line_factors(const rv_run_motions *run, int component, bool largest) {
    const rv_table *factors = &run->line.aggravation;
    double *values = RV_NEW(run->job->pool, double, run->line.kept_count);
    for (int k = 0; k < run->line.kept_count; k++) {
        int column = k * run->components + component;
        values[k] = rv_table_column(factors, column)[largest ? largest_row(factors, column) : 0];
    }
    return values;
}

static void show_aggravation_along(const rv_run_motions *run, rv_report *report) {
    rv_pool *pool = run->job->pool;
    int points = run->line.kept_count;
    rv_figure figure = {0};
    for (int c = 0; c < run->components && points > 1; c++) {
        rv_panel *panel = RV_APPEND(pool, figure.panels, figure.panel_count);
        *panel = (rv_panel){.title = panel_title(run, c), .y_label = "Aggravation factor"};
        const double *places = rv_line_places(run, true, &panel->x_label);
        for (int largest = 0; largest < 2; largest++)
            *RV_APPEND(pool, panel->curves, panel->curve_count) =
                (rv_curve){.name = largest ? "largest" : "PGA",
                           .count = points,
                           .x = places,
                           .y = rv_line_factors(run, c, largest)};
    }
    if (figure.panel_count > 0)
        rv_report_figure(report, "aggravation_line", &figure,
                         "Along the output line: the factor on peak acceleration, and the largest "
                         "at any period.");
}

static const char *describe_soil(const rv_run_motions *run, const rv_soil_column *soil) {
    rv_pool *pool = run->job->pool;
    if (soil->fallback)
        return rv_format(pool, "The free field: %s", soil->fallback);
    rv_strings layers = {0};
    for (int j = 0; j < soil->layer_count; j++) {
        const rv_material *material = &run->job->model->setup->materials[soil->layers[j].material];
        const double depth =
            (soil->layers[j].depth + soil->layers[RV_MIN(j + 1, soil->layer_count - 1)].depth) / 2;
        const rv_place middle = rv_soil_column_place(run->job->model, soil, depth);
        const rv_material local = rv_material_in(material, &middle);
        double speed = rv_shear_speed(&local);
        if (j + 1 < soil->layer_count)
            rv_strings_add(pool, &layers, "%.4g m at %.4g m/s",
                           soil->layers[j + 1].depth - soil->layers[j].depth, speed);
        else
            rv_strings_add(pool, &layers, "half-space at %.4g m/s", speed);
    }
    return rv_strings_join(pool, &layers, ", ");
}

static void show_columns(const rv_run_motions *run, rv_report *report) {
    const char *titles[] = {"Receiver",  "Soil column, with shear speeds",
                            "Depth (m)", "On PGA",
                            "Largest",   "At period (s)"};
    rv_pool *pool = run->job->pool;
    const rv_stations *receivers = &run->receivers;
    const rv_table *factors = &receivers->aggravation;
    rv_strings cells = {0};
    for (int i = 0; i < RV_MIN(receivers->count, MOST_ROWS); i++) {
        int column = i * run->components + run->input.principal;
        int row = largest_row(factors, column);
        rv_strings_add(pool, &cells, "%s", receivers->names.items[i]);
        rv_strings_add(pool, &cells, "%s", describe_soil(run, &receivers->soils[i]));
        rv_strings_add(pool, &cells, "%.1f", receivers->soils[i].depth);
        rv_strings_add(pool, &cells, "%.3f", rv_table_column(factors, column)[0]);
        rv_strings_add(pool, &cells, "%.3f", rv_table_column(factors, column)[row]);
        rv_strings_add(pool, &cells, "%.3g", factors->keys[row]);
    }
    if (cells.count > 0)
        rv_report_table(report,
                        rv_format(pool, "The %sreceivers' columns, and their factors along %c.",
                                  receivers->count > MOST_ROWS ? "first " : "",
                                  rv_motions_axis(run, run->input.principal)),
                        &(rv_strings){RV_LENGTH(titles), titles}, &cells);
}

static void explain_yielding(const rv_run_motions *run, rv_report *report) {
    const rv_stage *stage = &run->job->stage;
    bool inclined = false;
    for (int w = 0; w < stage->wave_count; w++)
        inclined = inclined || stage->waves[w].angle != 0;
    rv_report_paragraph(
        report, "The columns yield as the site's soils do.%s%s",
        run->job->index ? " Of the stages, they have had the gravity and the waves, but no other "
                          "loads, and no digging or building."
                        : "",
        inclined ? " They take the vertical waves that move bare rock as the inclined wave does."
                 : "");
    if (run->line.blended)
        rv_report_paragraph(
            report,
            "%d columns were solved. At %d of the %d output nodes with spectra, the "
            "1D spectra are interpolated between those of the two most alike; "
            "they can be 10 %% out. Set output.line.points to solve more.",
            run->input.solved->count, run->line.blended, run->line.kept_count);
}

static void explain_aggravation(const rv_run_motions *run, rv_report *report) {
    rv_report_paragraph(report, "The factor is a point's response spectrum over that of the same "
                                "point in a 1D column of the soils under it, under the same wave.");
    if (run->input.solved)
        explain_yielding(run, report);
    for (int c = 0; c < run->components; c++)
        if (run->input.partner[c] != c)
            rv_report_paragraph(report,
                                "The flat site hardly moves along %c, so that component is divided "
                                "by the 1D motion along %c.",
                                rv_motions_axis(run, c),
                                rv_motions_axis(run, run->input.partner[c]));
    int fallbacks = 0;
    const char *reason = NULL;
    for (int k = 0; k < run->line.kept_count; k++) {
        fallbacks += run->line.soils[k].fallback != NULL;
        reason = reason ? reason : run->line.soils[k].fallback;
    }
    if (reason)
        rv_report_paragraph(
            report,
            "%d of the %d output nodes with spectra have no column of their own (%s), and are "
            "compared with the free field at the ground.",
            fallbacks, run->line.kept_count, reason);
}

static void show_aggravation(const rv_run_motions *run, rv_report *report) {
    explain_aggravation(run, report);
    show_each_receiver(run, report, false);
    show_columns(run, report);
    chart how = {.name = "aggravation",
                 .key_label = "Period (s)",
                 .value_label = "Aggravation factor",
                 .first_row = 1,
                 .log_key = true,
                 .about_one = true};
    show_curves(run, report, &run->receivers.aggravation, &how,
                "How much more than its own 1D column each receiver shakes.");
    if (run->line.count > 0)
        (run->job->line.surface < 0 ? show_aggravation_along : rv_motions_map_aggravation)(run,
                                                                                           report);
    show_map(
        run, report, &run->line.aggravation, &how,
        rv_format(
            run->job->pool,
            "Along %s: red where the site shakes more than its 1D column, and blue where less.",
            rv_section_name(run)));
}

void rv_motions_show_spectra(const rv_run_motions *run, rv_report *report) {
    rv_report_section(report, "Response spectra");
    show_response(run, report);
    rv_report_section(report, "Aggravation");
    if (run->input.reference && !rv_case_is_column(run->job->model->setup))
        show_aggravation(run, report);
    rv_report_section(report, "Frequency content");
    show_fourier(run, report);
    show_transfer(run, report);
    if (run->fourier_ratios.columns.count)
        show_ratios(run, report);
}
