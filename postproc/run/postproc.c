#include "postproc/postproc.h"

#include "common/base/attempt.h"
#include "common/case/study/study.h"
#include "common/files/stage_results.h"
#include "common/model_file.h"
#include "common/signals/measures.h"
#include "common/text/text.h"
#include "postproc/report/view.h"
#include "postproc/run/outputs.h"

#include <string.h>

typedef struct {
    rv_pool *pool;
    const char *folder, *picture;
    rv_error *error;
} drawing;

static bool draw_model(void *context) {
    const drawing *call = context;
    rv_pool *pool = call->pool;
    const rv_model *model =
        rv_model_read(pool, rv_path_join(pool, call->folder, "model.h5"), NULL, call->error);
    if (!model)
        return false;
    rv_figure figure = rv_model_figure(
        pool, model, rv_add_box_places(pool, model, rv_node_places(pool, model)), -1);
    figure.title = model->setup->title;
    return rv_figure_write(&figure, call->picture, call->error);
}

bool rv_draw_model(rv_pool *pool, const char *folder, const char *picture, rv_error *error) {
    return rv_attempt(draw_model, &(drawing){pool, folder, picture, error}, error);
}

// What the analyses of a run share, and what each hands to the next.
typedef struct {
    rv_post_job shared;
    const char *latest; // the name of the file that the model is from
    rv_stage_outcome *stages;
    double *displacement; // at the end of the last stage; NULL if that is not known
    double *motions;      // the same for the structure
    double moved;         // its greatest component
    rv_strings warnings;  // of the stages
} run;

// `name` may be NULL, for an analysis with no results.
static rv_outputs *open_analysis(rv_pool *pool, const run *whole, int index, const char *name) {
    rv_outputs *self = RV_NEW(pool, rv_outputs, 1);
    rv_post_job *job = &self->job;
    *job = whole->shared;
    job->pool = pool;
    job->index = index;
    job->stage = rv_case_stage(job->model->setup, index);
    job->model = rv_model_as_it_stands(pool, job->model, index);
    job->start = job->stage.folder ? whole->displacement : NULL;
    job->structure_start = whole->motions;
    job->moved_before = whole->moved;
    if (!name)
        return self;
    const char *path = rv_path_join(pool, job->root, name);
    job->folder = strchr(name, '/') ? rv_path_folder(pool, path) : job->root;
    job->results = rv_results_open(pool, path, job->error);
    if (!job->results)
        return NULL;
    job->layout = rv_results_describe(job->results);
    job->tables = rv_stored_tables_read(pool, path, job->error);
    if (job->layout->snapshots > 0 && job->layout->node_count != job->model->node_total)
        (void)rv_refuse(job->error, "%s: the fields do not fit the model; run the case again",
                        path);
    if (!rv_ok(job->error))
        return NULL;
    rv_post_part_contacts(job);
    job->places = rv_add_box_places(pool, job->model, job->places);
    job->base = rv_post_follow_base(job);
    return self;
}

// From the stage's last snapshot, if that is at its end. `job` is NULL for one with no results.
static void note_end(run *whole, const rv_post_job *job) {
    rv_release(whole->displacement);
    whole->displacement = NULL;
    const rv_series *field = job ? rv_post_displacement(job) : NULL;
    if (!field || field->width != job->model->components || !job->layout->snapshots)
        return;
    const int64_t last = job->layout->snapshots - 1;
    if (rv_post_snapshot_times(job)[last] < job->stage.time.duration * (1 - 1e-9))
        return;
    rv_post_job total = *job;
    total.start = total.base = NULL;
    const int64_t count = rv_drawn_node_count(job->model) * field->width;
    whole->displacement = RV_NEW(whole->shared.pool, double, count);
    rv_post_read_drawn_field(&total, field, last, whole->displacement);
    whole->moved = rv_peak(whole->displacement, count);
    if (!job->model->structure)
        return;
    whole->motions =
        RV_NEW(whole->shared.pool, double, RV_MOTIONS * job->model->structure->node_count);
    rv_post_read_motions(&total, last, whole->motions);
}

static void note_outcome(run *whole, const rv_outputs *stage) {
    rv_pool *pool = whole->shared.pool;
    const rv_post_job *job = &stage->job;
    const bool measured = job->layout->snapshots && (job->start || !job->index);
    rv_stage_outcome *outcome = &whole->stages[job->index];
    *outcome = (rv_stage_outcome){.reported = true,
                                  .finished = stage->context.finished,
                                  .movement =
                                      measured ? rv_movement(&stage->context.action) : (double)NAN};
    const rv_checks checks = rv_report_checks(stage->context.report);
    for (const rv_check *c = checks.items; c < checks.items + checks.count; c++)
        *RV_APPEND(pool, outcome->checks.items, outcome->checks.count) =
            (rv_check){c->grade, rv_format(pool, "%s", c->name), rv_format(pool, "%s", c->text)};
}

// Accepts NULL. A warning that several stages give is kept once.
static void finish_stage(run *whole, rv_outputs *stage) {
    if (!stage)
        return;
    if (rv_ok(stage->job.error))
        rv_outputs_finish(stage);
    const rv_strings *warnings = &stage->outcome.warnings;
    for (int i = 0; i < warnings->count; i++) {
        bool known = false;
        for (int k = 0; k < whole->warnings.count; k++)
            known = known || strstr(whole->warnings.items[k], warnings->items[i]);
        if (!known)
            rv_strings_add(whole->shared.pool, &whole->warnings, "stage \"%s\": %s",
                           stage->job.stage.name, warnings->items[i]);
    }
    rv_pool_destroy(stage->job.pool);
}

// Each is finished only once the next has begun, so that its figures are drawn meanwhile.
// Returns how many have results.
static int write_stages(run *whole) {
    const rv_post_job *shared = &whole->shared;
    const rv_case *setup = shared->model->setup;
    rv_outputs *drawn = NULL;
    int count = 0;
    for (int s = 0; s < setup->stage_count && rv_ok(shared->error); s++) {
        rv_pool *pool = rv_pool_create();
        const char *name =
            rv_stage_results_name(pool, shared->root, whole->latest, &setup->stages[s]);
        rv_outputs *stage = name ? open_analysis(pool, whole, s, name) : NULL;
        if (!stage || !rv_outputs_begin(stage)) {
            note_end(whole, NULL);
            rv_pool_destroy(pool);
            continue;
        }
        note_outcome(whole, stage);
        note_end(whole, &stage->job);
        finish_stage(whole, drawn);
        drawn = stage;
        count++;
    }
    finish_stage(whole, drawn);
    return count;
}

// A folder may also be a stage's own, whose summary then has its number.
static int find_index(const run *whole, const rv_results *results) {
    rv_pool *pool = whole->shared.pool;
    const int count = whole->shared.model->setup->stage_count;
    const double number = rv_fact(rv_read_summary(pool, results), "stage");
    return !strchr(whole->latest, '/') && number >= 1 && number <= count ? (int)number - 1 : count;
}

static bool postprocess(rv_pool *pool, const char *folder, const rv_strings *settings,
                        rv_post_report *report, rv_error *error) {
    run whole = {.shared = {.pool = pool, .root = folder, .folder = folder, .error = error},
                 .latest = rv_latest_results_name(pool, folder)};
    const char *path = rv_path_join(pool, folder, whole.latest);
    const rv_results *results = rv_results_open(pool, path, error);
    const rv_model *model = results ? rv_model_read(pool, path, settings, error) : NULL;
    if (!model)
        return false;
    for (int i = 0; settings && rv_case_is_study(model->setup) && i < settings->count; i++)
        if (rv_text_starts_with(settings->items[i], "output.") &&
            !rv_text_starts_with(settings->items[i], "output.spectra.design"))
            return rv_refuse(error,
                             "%s: a study keeps no histories from which to find %s anew; give it "
                             "to `ravine run`",
                             path, settings->items[i]);
    whole.shared.model = model;
    whole.shared.places = rv_node_places(pool, model);
    whole.shared.line = rv_line_survey(pool, model);
    const int index = find_index(&whole, results);
    const bool is_own_run = index == model->setup->stage_count;
    whole.stages = is_own_run ? RV_NEW(pool, rv_stage_outcome, index) : NULL;
    const int stages = is_own_run ? write_stages(&whole) : 0;
    const bool begun = !strchr(whole.latest, '/');
    rv_outputs *own =
        rv_ok(error) ? open_analysis(pool, &whole, index, begun ? whole.latest : NULL) : NULL;
    if (!own)
        return false;
    own->stages = whole.stages;
    if (strcmp(whole.latest, RV_RESULTS_NAME) != 0)
        rv_strings_add(pool, &own->outcome.warnings,
                       "there is no " RV_RESULTS_NAME ", so %s was read: the run has not finished",
                       whole.latest);
    const bool done = rv_outputs_begin(own) && rv_outputs_finish(own);
    *report = own->outcome;
    report->stages = stages;
    rv_strings_extend(pool, &whole.warnings, &report->warnings);
    report->warnings = whole.warnings;
    return done;
}

typedef struct {
    rv_pool *pool;
    const char *folder;
    const rv_strings *settings;
    rv_post_report *report;
    rv_error *error;
} processing;

static bool attempt_processing(void *context) {
    const processing *call = context;
    return postprocess(call->pool, call->folder, call->settings, call->report, call->error);
}

bool rv_postprocess(rv_pool *pool, const char *folder, const rv_strings *settings,
                    rv_post_report *report, rv_error *error) {
    return rv_attempt(attempt_processing, &(processing){pool, folder, settings, report, error},
                      error);
}
