// The energy's history and its balance.
#include "common/base/vector.h"
#include "common/case/damage.h"
#include "postproc/report/parts.h"

enum { KINETIC, STRAIN, DISSIPATED, WORK, TERMS };

// Such runs define the dissipated energy as what the balance lacks, so it proves nothing.
static bool loss_is_inferred(const rv_post_job *job) {
    const rv_case *setup = job->model->setup;
    if (setup->damage)
        return setup->damage->model == RV_MAZARS;
    bool lossy = setup->absorbing.type == RV_PML;
    for (const rv_material *m = setup->materials; m < setup->materials + setup->material_count; m++)
        lossy = lossy || m->damping.mass > 0 || m->damping.stiffness > 0 || m->relaxation.count;
    return lossy && rv_stage_is_explicit(&job->stage);
}

static void judge(const rv_report_context *context, const rv_curve terms[TERMS]) {
    bool inferred = loss_is_inferred(context->job);
    double peak = 0;
    double gap = 0;
    double initial = 0;
    for (int64_t i = 0; i < terms->count; i++) {
        double held = terms[KINETIC].y[i] + terms[STRAIN].y[i] + terms[DISSIPATED].y[i];
        if (i == 0 && context->dynamic)
            initial = held - terms[WORK].y[i];
        peak = rv_larger(peak, rv_larger(held, fabs(terms[WORK].y[i])));
        gap = rv_larger(gap, inferred ? -terms[DISSIPATED].y[i]
                                      : fabs(held - terms[WORK].y[i] - initial));
    }
    if (!isfinite(peak + gap)) {
        rv_report_not_finite(context->report, "Energy", "energy");
        return;
    }
    if (peak == 0)
        return;
    const char *share = rv_percent(context->job->pool, gap / peak);
    rv_grade grade = gap > 0.02 * peak ? RV_GRADE_CAUTION : RV_GRADE_GOOD;
    if (context->job->model->setup->damage && grade && !inferred)
        rv_report_verdict(
            context->report, RV_GRADE_NOTE, "Energy",
            "Work and energy differ by %s of their peak. A crack that runs within one "
            "load step releases energy that a static run does not follow; if the "
            "force falls gradually, shorten the steps and refine the mesh.",
            share);
    else if (inferred)
        rv_report_verdict(context->report, grade, "Energy",
                          "Energy beyond the work done on the model is %s of the peak.%s Losses "
                          "are inferred in this run, so the balance itself is not checked.",
                          share, grade ? " It should not grow by itself: shorten time.step." : "");
    else
        rv_report_verdict(context->report, grade, "Energy",
                          "Work and energy differ by %s of their peak.%s", share,
                          grade && context->dynamic
                              ? " The scheme damps or distorts motion that is too fast for its "
                                "step: shorten time.step."
                              : "");
}

void rv_report_on_energy(const rv_report_context *context) {
    static const char *const names[TERMS] = {"Kinetic", "Strain", "Dissipated", "External work"};
    const rv_post_job *job = context->job;
    const rv_series *history = rv_results_find_history(job->results, "energy");
    int64_t count = job->layout->samples;
    if (!history || history->width < TERMS || !count)
        return;
    const double *time = rv_report_history(context, "time", 0);
    rv_curve terms[TERMS];
    for (int k = 0; k < TERMS; k++)
        terms[k] = (rv_curve){.name = names[k],
                              .count = count,
                              .x = time,
                              .y = rv_report_history(context, history->name, k),
                              .pen = k == WORK ? RV_PEN_DASHED : RV_PEN_PLAIN};
    // After a stage, a static analysis in which nothing moves has only rounding errors to compare.
    if (context->dynamic || job->moved_before == 0 || rv_movement(&context->action) > 0)
        judge(context, terms);
    const char *unit = rv_is_slice(job->model) ? "J/m" : "J";
    rv_report_section(context->report, "Energy");
    if (!context->dynamic) {
        rv_report_paragraph(context->report,
                            "The loads do %.6g %s of work; the strain energy is %.6g %s.",
                            terms[WORK].y[count - 1], unit, terms[STRAIN].y[count - 1], unit);
        return;
    }
    rv_panel panel = {.x_label = "Time (s)",
                      .y_label = rv_format(job->pool, "Energy (%s)", unit),
                      .curve_count = TERMS,
                      .curves = terms};
    rv_report_figure(context->report, "energy",
                     &(rv_figure){.panel_count = 1, .panels = &panel, .panel_height = 220},
                     "The model's energy, and the work done on it.");
}
