#include "postproc/run/outputs.h"

#include "common/case/study/study.h"
#include "common/text/text.h"
#include "postproc/analysis/analysis.h"
#include "postproc/paraview/paraview.h"

static bool write_summary(const rv_post_job *job, const rv_report *report) {
    rv_json *verdict = rv_json_create(job->pool);
    rv_report_list_checks(report, verdict);
    FILE *file = rv_post_open(job, "summary.json");
    if (!file)
        return false;
    fprintf(file, "%s\n",
            job->results ? rv_json_extend(rv_results_summary(job->results), verdict)
                         : rv_json_print(verdict));
    return rv_post_close(job, "summary.json", file);
}

static void warn_if_unfinished(const rv_post_job *job, rv_strings *warnings) {
    double duration = job->stage.time.duration;
    double last = 0;
    if (job->layout->samples > 0)
        rv_results_read_history(job->results, "time", job->layout->samples - 1, 1, 0, 1, &last,
                                job->error);
    if (last < duration * (1 - 1e-9))
        rv_strings_add(job->pool, warnings,
                       "the results end at time %g of %g: the solver was stopped or is still "
                       "running",
                       last, duration);
}

static void warn_of_missing_fields(const rv_post_job *job, rv_strings *warnings) {
    // In the order of the rv_field_flag bits.
    static const char *const names[] = {"displacement", "velocity", "acceleration", "strain",
                                        "stress"};
    unsigned wanted = job->model->setup->output.fields;
    if (!rv_stage_is_dynamic(&job->stage))
        wanted &= ~(unsigned)(RV_FIELD_VELOCITY | RV_FIELD_ACCELERATION);
    if (job->stage.modal && job->index) // these are for the stages
        wanted &= ~(unsigned)(RV_FIELD_STRAIN | RV_FIELD_STRESS);
    for (int f = 0; f < RV_LENGTH(names) && job->layout->snapshots > 0 && job->model->cell_count;
         f++)
        if (wanted & 1U << f && !rv_results_find_field(job->results, names[f]))
            rv_strings_add(job->pool, warnings,
                           "the solver stored no %s field; ask for it in `ravine run` or "
                           "`ravine solve`",
                           names[f]);
}

static void compose_study(const rv_report_context *context, rv_strings *warnings) {
    rv_report_on_study(context);
    rv_report_on_run(context);
    rv_report_on_warnings(context, warnings);
}

static void compose_impedance(const rv_report_context *context, rv_strings *warnings) {
    rv_report_on_verdict(context);
    rv_report_on_model(context);
    rv_report_on_impedance(context);
    rv_report_on_run(context);
    rv_report_on_warnings(context, warnings);
}

static void compose_modes(const rv_report_context *context, rv_strings *warnings) {
    rv_report_on_verdict(context);
    rv_report_on_stages(context);
    rv_report_on_model(context);
    rv_report_on_modes(context);
    rv_report_on_accuracy(context);
    rv_report_on_run(context);
    rv_report_on_warnings(context, warnings);
    rv_judge_stages(context);
}

static void compose_report(const rv_report_context *context, rv_strings *warnings) {
    rv_report_on_verdict(context);
    rv_report_on_stages(context);
    rv_report_on_model(context);
    rv_report_on_input(context);
    rv_strings judged = {0}; // these are in the verdict already
    rv_post_analyse(context->job, context->report, &judged);
    rv_report_on_modes(context);
    rv_report_on_section_forces(context);
    rv_report_on_deformation(context);
    rv_report_on_cuts(context);
    rv_report_on_soil(context);
    rv_report_on_impedance(context);
    rv_report_on_damage(context, warnings);
    rv_report_on_plasticity(context);
    rv_report_on_fields(context);
    rv_report_on_reactions(context, warnings);
    rv_report_on_energy(context);
    rv_report_on_accuracy(context);
    rv_report_on_run(context);
    rv_report_on_warnings(context, warnings);
    rv_judge_stages(context);
    rv_strings_extend(context->job->pool, warnings, &judged);
}

static void list_stages_alone(const rv_report_context *context) {
    rv_judge_completion(context);
    rv_report_on_stages(context);
    rv_judge_stages(context);
}

// The film has the displacement as it is stored.
static bool write_film(const rv_report_context *context) {
    rv_post_job job = *context->job;
    job.start = job.base = NULL;
    const rv_action action =
        context->job->start || context->job->base ? rv_post_find_action(&job) : context->action;
    return rv_post_write_series(&job) && rv_post_write_state(&job, &action);
}

bool rv_outputs_begin(rv_outputs *self) {
    const rv_post_job *job = &self->job;
    rv_post_report *outcome = &self->outcome;
    rv_report_context *context = &self->context;
    *context = (rv_report_context){.job = job,
                                   .report = rv_report_create(job),
                                   .places = job->places,
                                   .dynamic = rv_stage_is_dynamic(&job->stage),
                                   .stages = self->stages};
    if (!job->results) {
        list_stages_alone(context);
        return true;
    }
    context->summary = rv_read_summary(job->pool, job->results);
    context->action = rv_post_find_action(job);
    const rv_case *setup = job->model->setup;
    if (!rv_case_is_study(setup))
        warn_if_unfinished(job, &outcome->warnings);
    context->finished = outcome->warnings.count == 0;
    warn_of_missing_fields(job, &outcome->warnings);
    const bool timeless = !job->stage.folder && rv_case_is_impedance_alone(setup);
    (rv_case_is_study(setup) ? compose_study
     : timeless              ? compose_impedance
     : job->stage.modal      ? compose_modes
                             : compose_report)(context, &outcome->warnings);
    rv_write_design_spectrum(job);
    rv_report_draw(context->report);
    outcome->snapshots = job->layout->snapshots;
    outcome->samples = timeless ? 0 : job->layout->samples;
    outcome->tables = rv_post_write_tables(job);
    outcome->verification = rv_describe_verification(context);
    return rv_ok(job->error) && write_film(context);
}

bool rv_outputs_finish(rv_outputs *self) {
    rv_report *report = self->context.report;
    self->outcome.verdict = rv_report_headline(report);
    return rv_report_write(report, &self->outcome.warnings) && write_summary(&self->job, report);
}
