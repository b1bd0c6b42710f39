// The run's summary: reading it, and the closing sections that list it.
#include "common/base/vector.h"
#include "common/text/text.h"
#include "postproc/report/parts.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

const char *rv_fact_text(const rv_entry *map, const char *key) {
    const rv_entry *entry = rv_document_find(map, key);
    return entry ? entry->text : "";
}

const rv_entry *rv_read_summary(rv_pool *pool, const rv_results *results) {
    return rv_document_parse(pool, "summary", rv_text_printable(pool, rv_results_summary(results)),
                             &(rv_error){0});
}

double rv_fact(const rv_entry *map, const char *key) {
    const char *text = rv_fact_text(map, key);
    char *end = NULL;
    double value = strtod(text, &end);
    return end > text ? value : (double)NAN;
}

const char *rv_percent(rv_pool *pool, double share) {
    if (share >= 0 && share < 1e-5)
        return "under 0.001 %";
    return rv_format(pool, share < 0.1 ? "%.2g %%" : "%.0f %%", 100 * share);
}

const char *rv_with_unit(rv_pool *pool, double value, const char *unit) {
    static const char *const prefixes[] = {"\u00b5", "m", "", "k", "M", "G"};
    const double thousands = floor(log10(fabs(value) * 1.0005) / 3);
    const int k = thousands >= -2 && thousands <= 3 ? (int)thousands : 0;
    return rv_format(pool, "%.3g %s%s", value / pow(1000, k) + 0.0, prefixes[k + 2], unit);
}

const char *rv_in_g(rv_pool *pool, double acceleration) {
    return rv_format(pool, "%.3g g", acceleration / RV_GRAVITY);
}

bool rv_is_slice(const rv_model *model) {
    bool slice = model->cell_total > 0;
    for (const rv_material *m = model->setup->materials;
         m < model->setup->materials + model->setup->material_count; m++)
        slice = slice || (m->section && (m->section->kind == RV_SHELL || m->section->spacing > 0));
    return slice && model->dimension == 2;
}

const char *rv_resultant_unit(const rv_model *model, bool moment) {
    static const char *const units[2][2] = {{"N/m", "N m/m"}, {"N", "N m"}};
    return units[!rv_is_slice(model)][moment];
}

const char *rv_describe_place(const rv_post_job *job, const double x[3]) {
    const double unit =
        pow(10, floor(log10(rv_distance(job->model->lower, job->model->upper))) - 3);
    double rounded[3];
    for (int a = 0; a < 3; a++)
        rounded[a] = round(x[a] / unit) * unit + 0.0;
    return rv_model_describe_point(job->pool, job->model, rounded);
}

const char *rv_describe_node_place(const rv_post_job *job, int64_t node) {
    double x[3];
    memcpy(x, job->places[node], sizeof x);
    if (node >= job->model->node_total)
        rv_place_on_member(job->model, node, x);
    return rv_describe_place(job, x);
}

void rv_add_number(rv_pool *pool, rv_strings *cells, double value) {
    const bool whole = value == 0 || (fabs(value) >= 99.95 && fabs(value) < 1e6);
    rv_strings_add(pool, cells, "%s",
                   isfinite(value) ? rv_format(pool, whole ? "%.0f" : "%#.3g", value + 0.0) : "-");
}

const double rv_usual_periods[RV_USUAL_PERIOD_COUNT] = {0.1, 0.2, 0.3, 0.5, 1, 2, 3};

rv_strings rv_spectrum_heads(rv_pool *pool, const char *rows) {
    rv_strings heads = {0};
    rv_strings_add(pool, &heads, "%s", rows);
    rv_strings_add(pool, &heads, "PGA");
    for (int p = 0; p < RV_USUAL_PERIOD_COUNT; p++)
        rv_strings_add(pool, &heads, "%g\u00a0s", rv_usual_periods[p]);
    return heads;
}

double *rv_report_history(const rv_report_context *context, const char *history, int column) {
    const rv_post_job *job = context->job;
    double *values = RV_NEW(job->pool, double, job->layout->samples);
    rv_results_read_history(job->results, history, 0, job->layout->samples, column, 1, values,
                            job->error);
    return values;
}

void rv_report_on_run(const rv_report_context *context) {
    static const struct {
        const char *key, *name;
        int digits; // 0 for a text
        bool dynamic;
    } facts[] = {{"elements", "Elements", 15, false},
                 {"degree", "Degree", 15, false},
                 {"members", "Pieces of members", 15, false},
                 {"unknowns", "Unknowns", 15, false},
                 {"scheme", "Scheme", 0, false},
                 {"steps", "Steps", 15, false},
                 {"dt", "Time step (s)", 4, true},
                 {"start_time", "Start time (s)", 4, true},
                 {"precision", "Precision", 0, false},
                 {"kernel", "Kernel", 0, false},
                 {"ranks", "Ranks", 15, false},
                 {"loop_seconds", "Time to solve (s)", 3, false},
                 {"memory_megabytes", "Memory (MB)", 15, false},
                 {"version", "Solved by version", 0, false}};
    rv_pool *pool = context->job->pool;
    rv_strings cells = {0};
    for (int i = 0; i < RV_LENGTH(facts); i++) {
        const char *text = rv_fact_text(context->summary, facts[i].key);
        if (!*text || (facts[i].dynamic && !context->dynamic))
            continue;
        rv_strings_add(pool, &cells, "%s", facts[i].name);
        if (facts[i].digits)
            text = rv_format(pool, "%.*g", facts[i].digits, strtod(text, NULL) + 0.0);
        rv_strings_add(pool, &cells, "%s", text);
    }
    while (cells.count % 4)
        rv_strings_add(pool, &cells, "%s", "");
    rv_strings heads = rv_text_split(pool, "Item|Value|Item|Value", '|');
    rv_report_section(context->report, "Run");
    rv_report_table(context->report, NULL, &heads, &cells);
    rv_report_section(context->report, "Case");
    rv_report_paragraph(context->report, "%s, with the command line's settings applied.",
                        rv_path_name(context->job->model->setup->path));
    rv_report_listing(context->report, context->job->model->setup->resolved);
}
