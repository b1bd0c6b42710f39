// The checks at the head of the report. docs/report.md gives their limits.
#include "common/base/vector.h"
#include "common/case/parts.h"
#include "common/site/soil_column.h"
#include "common/text/text.h"
#include "postproc/job/histories.h"
#include "postproc/report/parts.h"

#include <string.h>

static bool has_record(const rv_post_job *job) {
    const rv_signal_uses uses = rv_stage_signals(job->pool, &job->stage);
    bool found = false;
    for (int i = 0; i < uses.count; i++)
        found = found || uses.items[i].signal->trace;
    return found;
}

void rv_judge_resolution(const rv_report_context *context, double carried, double needed,
                         const char *least) {
    const char *mesh =
        rv_format(context->job->pool, "The mesh carries waves up to %.3g Hz%s", carried, least);
    if (!(needed > 0))
        rv_report_verdict(context->report, RV_GRADE_NOTE, "Resolution",
                          "%s. The loads have no known band; trust nothing faster than that.",
                          mesh);
    else if (carried >= 0.99 * needed)
        rv_report_verdict(context->report, RV_GRADE_GOOD, "Resolution",
                          "%s, and the input needs %.3g Hz.%s", mesh, needed,
                          has_record(context->job)
                              ? " Records are faded out above what the mesh carries; see Input."
                              : "");
    else
        rv_report_verdict(context->report, carried < 0.7 * needed ? RV_GRADE_BAD : RV_GRADE_CAUTION,
                          "Resolution",
                          "%s, but the input reaches %.3g Hz, so its fastest part is distorted. "
                          "Make the elements %.2g times smaller, or raise mesh.order.",
                          mesh, needed, ceil(10 * needed / carried) / 10);
}

static void judge_resolution(const rv_report_context *context) {
    const rv_entry *groups = rv_document_find(context->summary, "resolved_frequency");
    if (!groups || !groups->count)
        return;
    const char *group = groups->items->key;
    for (int i = 1; i < groups->count; i++)
        if (rv_fact(groups, groups->items[i].key) < rv_fact(groups, group))
            group = groups->items[i].key;
    const rv_model *model = context->job->model;
    const bool *used = rv_materials_in_use(context->job->pool, model);
    const char *title = group;
    for (int m = 0; m < model->setup->material_count; m++)
        if (used[m] && strcmp(model->setup->materials[m].group.name, group) == 0)
            title = rv_material_title(&model->setup->materials[m]);
    rv_judge_resolution(context, rv_fact(groups, group),
                        rv_fact(context->summary, "signal_frequency"),
                        rv_format(context->job->pool, ", least in %s", title));
}

// The largest component of a motion at the receivers and on the line.
typedef struct {
    double whole, ending; // over the run, and over its last twentieth
} largest;

static largest find_largest(const rv_report_context *context, const char *motion) {
    const rv_post_job *job = context->job;
    const int64_t samples = job->layout->samples;
    double peaks[2] = {0}; // before the ending, and in it
    for (int line = 0; line < 2; line++) {
        const char *name = rv_format(job->pool, "%s/%s", line ? "line" : "receivers", motion);
        rv_column_block block = {job, .history = rv_results_find_history(job->results, name)};
        while (block.history && rv_next_columns(&block)) {
            const int64_t ends[] = {0, samples * 19 / 20 * block.count, samples * block.count};
            for (int part = 0; part < 2; part++)
                for (int64_t i = ends[part]; i < ends[part + 1]; i++)
                    peaks[part] = rv_larger(peaks[part], fabs(block.values[i]));
        }
    }
    return (largest){rv_larger(peaks[0], peaks[1]), peaks[1]};
}

static void judge_boundary(const rv_report_context *context) {
    const rv_case *setup = context->job->model->setup;
    double reached = rv_fact(context->summary, "boundary_displacement");
    if (isnan(reached)) {
        if (setup->problem == RV_SOIL_DYNAMICS && context->finished)
            rv_report_verdict(context->report, RV_GRADE_NOTE, "Boundary",
                              "No boundary absorbs, so every wave stays in the model. If the "
                              "ground goes on beyond it, name its cut faces under `absorbing`.");
        return;
    }
    double share = rv_fact(context->summary, "boundary_motion");
    const char *found = "Scattered motion at the boundary reaches";
    const char *whole = "the free field's peak";
    if (isnan(share)) {
        double inside = find_largest(context, "displacement").whole;
        if (!isfinite(inside)) {
            rv_report_not_finite(context->report, "Boundary", "displacement");
            return;
        }
        share =
            reached > 0 ? reached / fmax(reached, inside > 0 ? inside : context->action.peak) : 0;
        found = "Motion at the boundary reaches";
        whole = "the peak recorded";
    }
    rv_grade grade = RV_GRADE_GOOD;
    const char *meaning = "Too little arrives there for its reflection to matter.";
    if (context->job->stage.wave_count && rv_site_yields(context->job->model) &&
        !setup->tie_count && share > 0.05) {
        grade = RV_GRADE_CAUTION;
        meaning = "The ground there yields, but answers scattered waves linearly, so part of this "
                  "comes back. Add level ground at the sides of the site, and compare.";
    } else if (setup->absorbing.type == RV_PML) {
        meaning = "That is harmless: it passes into the PML, which absorbs it.";
    } else if (share > 0.05) {
        grade = RV_GRADE_CAUTION;
        meaning = "A paraxial boundary reflects part of this back, most of all surface waves and "
                  "grazing ones. Run with -set absorbing.type=pml, or move the boundary away.";
    }
    const char *of_file =
        context->job->stage.wave_file && share > 0.02
            ? " Any error in the wave's file shows as scattered motion too. To "
              "tell, run with nothing to scatter the wave; if it remains, make the "
              "file again more accurately (in ShakerMaker, with a smaller dk and dt)."
            : "";
    rv_report_verdict(context->report, grade, "Boundary", "%s %s of %s. %s%s", found,
                      rv_percent(context->job->pool, share), whole, meaning, of_file);
}

static void judge_stability(const rv_report_context *context) {
    double unstable = rv_fact(context->summary, "unstable_from");
    double step = rv_fact(context->summary, "dt");
    double limit = rv_fact(context->summary, "stable_dt");
    double coarse_limit = rv_fact(context->summary, "stable_coarse_dt");
    if (!isnan(unstable))
        rv_report_verdict(context->report, RV_GRADE_BAD, "Stability",
                          "From %.3g s the motion grew with no source to feed it, and the run was "
                          "stopped. Trust nothing from well before that time on.",
                          unstable);
    if (!context->finished || isnan(step))
        return;
    limit = isnan(coarse_limit) ? limit : coarse_limit;
    if (*rv_fact_text(context->summary, "local_stepping") && isnan(coarse_limit))
        rv_report_verdict(context->report, RV_GRADE_GOOD, "Stability",
                          "All elements take sub-steps within the time step of %.3g s, and the "
                          "motion stayed finite.",
                          step);
    else if (limit > 0) // the solver refuses a longer step
        rv_report_verdict(context->report, RV_GRADE_GOOD, "Stability",
                          "The time step, %.3g s, is %s of the stable limit%s, and the motion "
                          "stayed finite.",
                          step, rv_percent(context->job->pool, step / limit),
                          isnan(coarse_limit) ? "" : " of the elements that take no sub-steps");
    else
        rv_report_verdict(context->report, RV_GRADE_GOOD, "Stability",
                          "The implicit scheme is stable at any step, and the motion stayed "
                          "finite. Its step of %.3g s follows periods down to about %.2g s.",
                          step, 20 * step);
}

// What the solver has changed to keep the step long.
static void judge_step_savers(const rv_report_context *context) {
    const double slowing = rv_fact(context->summary, "local_slowing");
    const char *damping = rv_fact_text(context->summary, "banded_damping");
    if (slowing > 0)
        rv_report_verdict(
            context->report, RV_GRADE_NOTE, "Sub-steps",
            "There are %s. That slows waves of %.3g Hz in them by up to %s, and slower "
            "waves by less.",
            rv_fact_text(context->summary, "local_stepping"),
            rv_fact(context->summary, "local_slowing_frequency"),
            rv_percent(context->job->pool, slowing));
    if (*damping)
        rv_report_verdict(context->report, RV_GRADE_NOTE, "Damping",
                          "So that it does not shorten the step, the damping that goes with "
                          "stiffness is held %s.",
                          damping);
}

// A run that misses its tolerance, or rings, has a warning of its own.
static void judge_frequencies(const rv_report_context *context) {
    const rv_post_job *job = context->job;
    const rv_entry *facts = rv_document_find(context->summary, "frequency_domain");
    if (!facts)
        return;
    const char *how =
        rv_fact(facts, "factorisations") == 0
            ? "exactly, layer by layer"
            : rv_format(job->pool, "from %.0f factorisations, to a tolerance of %s",
                        rv_fact(facts, "factorisations"),
                        rv_percent(job->pool, job->model->setup->soil->frequency_tolerance));
    rv_report_verdict(
        context->report, RV_GRADE_NOTE, "Frequencies",
        "%.0f frequencies up to %.3g Hz were solved %s. The motion repeats after %.4g s, "
        "by when it has fallen to %s of its peak.",
        rv_fact(facts, "frequencies"), rv_fact(facts, "highest"), how, rv_fact(facts, "period"),
        rv_percent(job->pool, rv_fact(facts, "ringing")));
}

static bool motion_goes_on(const rv_post_job *job) {
    return job->stage.folder &&
           rv_case_stage(job->model->setup, job->index + 1).time.scheme != RV_STATIC;
}

// A structure may well vibrate for ever, but the ground should come to rest. Under a wave,
// the transfer functions set a stricter limit, which is checked with them.
static void judge_duration(const rv_report_context *context) {
    const rv_post_job *job = context->job;
    if (!context->finished || job->model->setup->problem != RV_SOIL_DYNAMICS ||
        job->stage.wave_count || motion_goes_on(job))
        return;
    const largest velocity = find_largest(context, "velocity");
    if (!isfinite(velocity.whole)) {
        rv_report_not_finite(context->report, "Duration", "velocity");
        return;
    }
    if (velocity.whole == 0)
        return;
    double share = velocity.ending / velocity.whole;
    const char *advice = "";
    if (share > 0.1)
        advice = share < 1 ? " The ground is still moving, so spectra are cut short. Lengthen "
                             "time.duration."
                           : " The strongest motion comes last: either the run ends too soon, or "
                             "it is growing unstable. Lengthen time.duration to tell which.";
    rv_report_verdict(context->report, *advice ? RV_GRADE_CAUTION : RV_GRADE_GOOD, "Duration",
                      "In the last twentieth of the run, the recorded velocity is %s of its "
                      "peak.%s",
                      rv_percent(job->pool, share), advice);
}

static void judge_levels(const rv_report_context *context) {
    const rv_ground *ground = &context->job->model->ground;
    if (ground->right_layer_count && ground->right_drop != 0)
        rv_report_verdict(
            context->report, RV_GRADE_NOTE, "Two levels",
            "The free fields of the two sides are blended under the site, which sends "
            "back a false wave: commonly 1 to 3 %% of the peak, and up to 8 %% under "
            "an inclined wave in nearly incompressible rock. To measure it, run "
            "again with a deeper and wider mesh, such as a larger "
            "mesh.parameters.margin.");
}

static void judge_precision(const rv_report_context *context) {
    double noise = rv_fact(context->summary, "rounding_noise");
    if (noise > 0.01)
        rv_report_verdict(context->report, RV_GRADE_CAUTION, "Precision",
                          "The case asks for single precision, whose rounding may add up to %s of "
                          "the peak to accelerations on this mesh. Run with -precision double.",
                          rv_percent(context->job->pool, noise));
}

static void judge_stillness(const rv_report_context *context) {
    const rv_model *model = context->job->model;
    const rv_post_job *job = context->job;
    if (job->index && !job->stage.wave_file && !rv_stage_signals(job->pool, &job->stage).count)
        return; // it may only let time pass after a stage
    bool recorded = model->setup->receiver_count + model->line_total > 0;
    if (context->finished && recorded && context->action.peak == 0 &&
        !(rv_fact(context->summary, "boundary_displacement") > 0) &&
        find_largest(context, "displacement").whole == 0)
        rv_report_verdict(context->report, RV_GRADE_CAUTION, "Motion",
                          "Nothing moved: every recorded displacement is zero. Check the amplitude "
                          "of the signal, and that it arrives within time.duration.");
}

void rv_judge_completion(const rv_report_context *context) {
    if (!context->finished)
        rv_report_verdict(context->report, RV_GRADE_BAD, "Unfinished",
                          "The solver was stopped or is still running. Run the case to its end.");
}

void rv_report_on_verdict(const rv_report_context *context) {
    rv_judge_completion(context);
    if (!context->summary)
        rv_report_verdict(context->report, RV_GRADE_CAUTION, "Checks",
                          "The run's summary cannot be read, so its checks and warnings are "
                          "missing here. See summary.json.");
    const rv_case *setup = context->job->model->setup;
    const bool harmonic = rv_stage_is_harmonic(&context->job->stage);
    if (context->dynamic && !(harmonic && rv_case_is_column(setup)))
        judge_resolution(context);
    if (context->dynamic && !rv_case_is_impedance_alone(setup)) {
        judge_stillness(context);
        if (!rv_case_is_column(setup))
            judge_boundary(context);
        judge_levels(context);
        (harmonic ? judge_frequencies : judge_stability)(context);
        judge_step_savers(context);
        judge_precision(context);
        judge_duration(context);
    }
    rv_judge_iteration(context);
    rv_judge_materials(context);
    rv_judge_absent_points(context);
}

static void add_once(rv_pool *pool, rv_strings *list, const char *text) {
    if (rv_text_index(list, text) >= 0)
        return;
    if (!strstr(text, "the signal reaches")) // said under Resolution
        rv_strings_add(pool, list, "%s", text);
}

void rv_report_on_warnings(const rv_report_context *context, const rv_strings *warnings) {
    rv_pool *pool = context->job->pool;
    const rv_entry *stored = rv_document_find(context->summary, "warnings");
    const rv_strings *read = &context->job->model->setup->warnings;
    rv_strings all = {0};
    for (int i = 0; i < read->count; i++)
        add_once(pool, &all, read->items[i]);
    for (int i = 0; stored && i < stored->count; i++)
        add_once(pool, &all, stored->items[i].text);
    for (int i = 0; i < warnings->count; i++)
        add_once(pool, &all, warnings->items[i]);
    for (int i = 0; i < all.count; i++)
        rv_report_verdict(context->report, RV_GRADE_CAUTION, "Warning", "%s.", all.items[i]);
}
