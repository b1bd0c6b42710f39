// The findings on how far the model has strained and moved for good.
#include "common/base/vector.h"
#include "common/model/contacts.h"
#include "common/text/text.h"
#include "postproc/job/histories.h"
#include "postproc/report/parts.h"

#include <string.h>

enum { MOST_ROWS = 30 };

// The greatest of those that the analysis, the observers and the fields of peaks have found.
static void find_strain(const rv_report_context *context) {
    const rv_post_job *job = context->job;
    const rv_entry *summary = context->summary;
    const rv_entry *softened = rv_document_find(summary, "equivalent_linear");
    struct {
        double strain;
        const char *place;
    } found[4] = {
        {rv_fact(softened, "greatest_strain"), rv_fact_text(softened, "greatest_strain_at")},
        {rv_fact(summary, "yielding_shear_strain"),
         rv_fact_text(summary, "yielding_shear_strain_element")},
        {rv_fact(summary, "peak_shear_strain"),
         rv_fact_text(summary, "peak_shear_strain_element")}};
    const rv_series *field = rv_results_find_field(job->results, "peak_shear_strain");
    if (field && !softened) {
        const rv_extreme greatest = rv_post_find_greatest(job, field, job->layout->snapshots - 1);
        found[3].strain = greatest.size;
        found[3].place =
            rv_format(job->pool, "the soil at %s", rv_describe_node_place(job, greatest.node));
    }
    int best = 0;
    for (int k = 1; k < RV_LENGTH(found); k++)
        best = found[k].strain > found[best].strain || isnan(found[best].strain) ? k : best;
    const char *unnumbered = found[best].place ? strstr(found[best].place, " of ") : NULL;
    if (unnumbered && rv_text_starts_with(found[best].place, "element "))
        found[best].place = unnumbered + strlen(" of ");
    if (found[best].strain > 0)
        rv_report_finding(context->report,
                          (rv_finding){"peak_strain", found[best].strain, "Peak shear strain",
                                       rv_percent(job->pool, found[best].strain),
                                       rv_format(job->pool, "in %s", found[best].place)});
}

// A displacement, as it is spoken of.
typedef struct {
    double down, sideways;
} shift;

static shift shift_of(const rv_model *model, const double *u) {
    double up[3];
    double moved[3] = {0};
    rv_model_up(model, up);
    for (int c = 0; c < model->components; c++)
        moved[rv_model_axis(model, c)] = u[c];
    const double down = -rv_dot(up, moved);
    return (shift){down, sqrt(fmax(0, rv_dot(moved, moved) - down * down))};
}

static const char *describe_shift(rv_pool *pool, shift moved) {
    if (fabs(moved.down) < 1e-9 * moved.sideways) // which is rounding
        return rv_format(pool, "%s sideways", rv_with_unit(pool, moved.sideways, "m"));
    return rv_format(pool, "%s %s and %s sideways", rv_with_unit(pool, fabs(moved.down), "m"),
                     moved.down < 0 ? "up" : "down", rv_with_unit(pool, moved.sideways, "m"));
}

// [receiver][component], from where the analysis began, and less the base's.
static double *find_final_displacements(const rv_post_job *job, bool dynamic) {
    const int w = job->model->components;
    const rv_table path = rv_post_read_history(job, "receivers/displacement");
    const rv_table base = rv_post_read_history(job, "base/displacement");
    const int count = job->model->setup->receiver_count * w;
    const bool offset = dynamic && job->stage.folder && job->index;
    if (!path.rows || path.columns.count != count)
        return NULL;
    double *moved = RV_NEW(job->pool, double, count);
    for (int k = 0; k < count; k++) {
        const double *own = rv_table_column(&path, k);
        const double *under = base.columns.count == w ? rv_table_column(&base, k % w) : NULL;
        moved[k] = own[path.rows - 1] - (offset ? own[0] : 0) -
                   (under ? under[path.rows - 1] - (offset ? under[0] : 0) : 0);
    }
    return moved;
}

static void list_displacements(const rv_report_context *context, const double *moved) {
    const rv_post_job *job = context->job;
    const rv_model *model = job->model;
    const int w = model->components;
    const rv_table stress =
        context->dynamic ? (rv_table){0} : rv_post_read_history(job, "receivers/stress");
    const int stresses = !stress.rows ? 0 : w == 2 ? 4 : 6;
    rv_strings heads = rv_text_split(job->pool, "Receiver|Position (m)", '|');
    for (int c = 0; c < w; c++)
        rv_strings_add(job->pool, &heads, "u%c (mm)", 'x' + rv_model_axis(model, c));
    for (int k = 0; k < stresses; k++)
        rv_strings_add(job->pool, &heads, "\u03c3%.2s (kPa)", &"xxyyzzxyyzxz"[2 * k]);
    rv_strings cells = {0};
    for (int r = 0; r < RV_MIN(model->setup->receiver_count, MOST_ROWS); r++) {
        const rv_receiver *receiver = &model->setup->receivers[r];
        rv_strings_add(job->pool, &cells, "%s", receiver->name);
        rv_strings_add(job->pool, &cells, "%s",
                       rv_model_describe_point(job->pool, model, receiver->at.x));
        for (int c = 0; c < w; c++)
            rv_strings_add(job->pool, &cells, "%.*g", context->dynamic ? 3 : 5,
                           1e3 * moved[r * w + c]);
        for (int k = 0; k < stresses; k++)
            rv_add_number(job->pool, &cells,
                          1e-3 * rv_table_column(&stress, 6 * r + k)[stress.rows - 1]);
    }
    const char *since = !job->index         ? ""
                        : job->stage.folder ? ", since the start"
                                            : ", since the last stage";
    rv_report_opening(context->report);
    rv_report_table(context->report,
                    !context->dynamic
                        ? rv_format(job->pool, "Displacement at the last load step%s", since)
                    : rv_results_find_history(job->results, "base/displacement")
                        ? "Lasting displacement: at the end of the shaking, relative to the base"
                        : "Lasting displacement: at the end of the shaking",
                    &heads, &cells);
}

static void find_receiver_that_moves_most(const rv_report_context *context, const double *moved) {
    const rv_post_job *job = context->job;
    const rv_case *setup = job->model->setup;
    int best = 0;
    double greatest = 0;
    for (int r = 0; r < setup->receiver_count; r++) {
        const shift own = shift_of(job->model, moved + r * job->model->components);
        best = hypot(own.down, own.sideways) > greatest ? r : best;
        greatest = fmax(greatest, hypot(own.down, own.sideways));
    }
    rv_report_finding(
        context->report,
        (rv_finding){
            context->dynamic ? "lasting_displacement" : "receiver_displacement", greatest,
            context->dynamic ? "Lasting displacement" : "At the receivers",
            rv_with_unit(job->pool, greatest, "m"),
            rv_format(job->pool, "%s%s moves %s",
                      job->start && !context->dynamic ? "since the start, " : "",
                      setup->receivers[best].name,
                      describe_shift(job->pool, shift_of(job->model,
                                                         moved + best * job->model->components)))});
}

// Unless it is slight beside the sideways motion.
static void find_settlement(const rv_report_context *context, const double *moved) {
    const rv_post_job *job = context->job;
    const rv_case *setup = job->model->setup;
    int best = 0;
    shift greatest = {0};
    for (int r = 0; r < setup->receiver_count; r++) {
        const shift own = shift_of(job->model, moved + r * job->model->components);
        best = own.down > greatest.down ? r : best;
        greatest = (shift){fmax(greatest.down, own.down), fmax(greatest.sideways, own.sideways)};
    }
    if (greatest.down > 0.05 * greatest.sideways)
        rv_report_finding(context->report,
                          (rv_finding){"settlement", greatest.down, "Settlement",
                                       rv_with_unit(job->pool, greatest.down, "m"),
                                       rv_format(job->pool, "at %s, in the shaking",
                                                 setup->receivers[best].name)});
}

static void find_greatest(const rv_report_context *context, const char *name, rv_finding finding,
                          const char *unit) {
    const rv_post_job *job = context->job;
    const rv_series *field = strcmp(name, "displacement") == 0
                                 ? rv_post_displacement(job)
                                 : rv_results_find_field(job->results, name);
    if (!field || !job->layout->snapshots)
        return;
    const rv_extreme greatest = rv_post_find_greatest(job, field, job->layout->snapshots - 1);
    finding.value = greatest.size;
    finding.text =
        *unit ? rv_with_unit(job->pool, greatest.size, unit) : rv_percent(job->pool, greatest.size);
    finding.detail =
        rv_format(job->pool, "%sat %s", finding.detail, rv_describe_node_place(job, greatest.node));
    if (greatest.size > 0)
        rv_report_finding(context->report, finding);
}

// Linear ground comes back to where it was, unless a fault has slipped.
static bool moves_for_good(const rv_post_job *job) {
    bool slips = false;
    for (int s = 0; s < job->stage.source_count; s++)
        slips = slips || job->stage.sources[s].type != RV_FORCE;
    return slips || rv_case_is_nonlinear(job->model->setup);
}

void rv_report_on_deformation(const rv_report_context *context) {
    const rv_post_job *job = context->job;
    if (context->dynamic) {
        find_strain(context);
    } else if (context->action.magnification > 0) {
        find_greatest(context, "displacement",
                      (rv_finding){"greatest_displacement", .label = "Greatest displacement",
                                   .detail = job->start ? "in this stage, " : ""},
                      "m");
    }
    const double *moved = !context->dynamic || moves_for_good(job)
                              ? find_final_displacements(job, context->dynamic)
                              : NULL;
    if (moved) {
        find_receiver_that_moves_most(context, moved);
        if (context->dynamic)
            find_settlement(context, moved);
        list_displacements(context, moved);
    } else if (context->dynamic && moves_for_good(job)) {
        find_greatest(
            context, "displacement",
            (rv_finding){"lasting_displacement", .label = "Lasting displacement", .detail = ""},
            "m");
    }
    find_greatest(
        context, context->dynamic ? "peak_von_mises" : "von_mises",
        (rv_finding){"greatest_von_mises", .label = "Greatest stress", .detail = "von Mises, "},
        "Pa");
    if (!context->dynamic)
        find_greatest(context, "plastic_strain",
                      (rv_finding){"plastic_strain", .label = "Plastic strain", .detail = ""}, "");
}
