// What -verify found, from the summary.
#include "common/text/text.h"
#include "postproc/report/parts.h"

#include <math.h>

static const char *const sets[][2] = {{"receivers", "Receivers"}, {"line", "Output line"}};

static const rv_entry *comparison(const rv_report_context *context, int set, int motion) {
    const rv_entry *found = rv_document_find(context->summary, "verification");
    return rv_document_find(rv_document_find(found, sets[set][0]), rv_motions[motion].name);
}

static double worst(const rv_report_context *context, int motion) {
    return fmax(rv_fact(comparison(context, 0, motion), "error"),
                rv_fact(comparison(context, 1, motion), "error"));
}

const char *rv_describe_verification(const rv_report_context *context) {
    rv_pool *pool = context->job->pool;
    const rv_entry *found = rv_document_find(context->summary, "verification");
    if (rv_document_find(found, "mode"))
        return rv_format(pool, "degree %s changes the frequencies by up to %s, in mode %s",
                         rv_fact_text(found, "degree"), rv_percent(pool, rv_fact(found, "error")),
                         rv_fact_text(found, "mode"));
    rv_strings parts = {0};
    for (int m = 0; m < RV_MOTION_COUNT; m++)
        if (!isnan(worst(context, m)))
            rv_strings_add(pool, &parts, "%s by %s", rv_motions[m].name,
                           rv_percent(pool, worst(context, m)));
    if (!parts.count)
        return found ? "nothing moves at the points that both runs record" : NULL;
    return rv_format(pool, "degree %s changes %s of the peak", rv_fact_text(found, "degree"),
                     rv_strings_join(pool, &parts, ", "));
}

static void judge(const rv_report_context *context, const char *finding) {
    double error = rv_fact(rv_document_find(context->summary, "verification"), "error");
    rv_grade grade = error <= 0.02 ? RV_GRADE_GOOD : RV_GRADE_CAUTION;
    const char *advice = error > 0.02 ? " For less, refine the mesh or raise mesh.order." : "";
    rv_report_verdict(context->report, worst(context, 0) > 0.1 ? RV_GRADE_BAD : grade, "Accuracy",
                      "Solved again: %s.%s%s", finding,
                      isnan(error) ? " Add receivers where the model moves."
                                   : " Take that as the error due to the mesh.",
                      advice);
}

void rv_report_on_accuracy(const rv_report_context *context) {
    rv_pool *pool = context->job->pool;
    const char *finding = rv_describe_verification(context);
    const rv_case *setup = context->job->model->setup;
    if (!finding && rv_case_is_column(setup) && setup->method != RV_TIME_DOMAIN)
        return; // it is solved with no mesh
    if (!finding) {
        rv_report_verdict(context->report, RV_GRADE_NOTE, "Accuracy",
                          "The error due to the mesh was not measured. Run with -verify to solve "
                          "again one degree higher and compare.");
        return;
    }
    judge(context, finding);
    if (context->job->stage.modal)
        return;
    rv_strings heads =
        rv_text_split(pool, "Points|Motion|Largest difference|Where|Change in a peak", '|');
    rv_strings cells = {0};
    for (int i = 0; i < RV_LENGTH(sets) * RV_MOTION_COUNT; i++) {
        const rv_entry *row = comparison(context, i / RV_MOTION_COUNT, i % RV_MOTION_COUNT);
        const char *texts[] = {sets[i / RV_MOTION_COUNT][1], rv_motions[i % RV_MOTION_COUNT].name,
                               rv_percent(pool, rv_fact(row, "error")), rv_fact_text(row, "at"),
                               rv_percent(pool, rv_fact(row, "peak_error"))};
        for (int k = 0; row && k < RV_LENGTH(texts); k++)
            rv_strings_add(pool, &cells, "%s", texts[k]);
    }
    rv_report_section(context->report, "Error estimate");
    rv_report_paragraph(
        context->report,
        "The case was solved again one degree higher. Each difference is the largest at any time, "
        "as a share of the peak at that point, or of a tenth of the greatest peak if that is more. "
        "It says nothing of errors in the boundaries, the materials or the geometry%s.%s",
        context->dynamic ? "" : ", nor of stress, which converges more slowly",
        context->job->model->setup->notes.count
            ? " The higher degree carries more of a record's high frequencies, and that counts too."
            : "");
    rv_report_table(context->report, NULL, &heads, &cells);
}
