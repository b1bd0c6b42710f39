// Solves runs of a study on a mesh, as any other run is solved but with no results file.
#include "common/files/results_finish.h"
#include "common/model/strata.h"
#include "common/signals/resample.h"
#include "common/text/text.h"
#include "solver/domain/structure/elements.h"
#include "solver/output/column_motions.h"
#include "solver/output/profiles.h"
#include "solver/output/site_motion.h"
#include "solver/run/checks.h"
#include "solver/run/run.h"

#include <string.h>

// What a digest is made from.
typedef struct {
    rv_run *run;
    const rv_digest_layout *layout;
    rv_sites sites; // `item` is the station
    rv_probe probe;
    rv_site_motion *motion;
    rv_observer *profiles; // or NULL
    rv_sampling clock;
    bool noisy;                 // the accelerations hold displacements until the run ends
    double *accelerations;      // [site][component][sample]
    rv_column_motions *columns; // or NULL
    int column_width;
    double *column_accelerations; // [sample][column_width]
} listener;

static listener *listen(rv_run *run, const rv_digest_layout *layout) {
    rv_job *job = run->job;
    const rv_model *model = job->space->model;
    const rv_clock *clock = &run->analysis->clock;
    listener *self = RV_NEW(job->pool, listener, 1);
    const rv_sites receivers = rv_receiver_sites(job->pool, job->domain);
    *self = (listener){run,
                       layout,
                       {receivers.count, RV_COPY(job->pool, receivers.items, receivers.count)},
                       .clock = {clock->steps / clock->stride + 1, rv_clock_time(clock, 0),
                                 clock->step * (double)clock->stride}};
    for (int64_t i = 0; i < model->line.count; i++) {
        rv_site site = model->line.items[i];
        site.item = rv_line_station(layout, site.item);
        if (site.item >= 0)
            *RV_APPEND(job->pool, self->sites.items, self->sites.count) = site;
    }
    self->noisy = rv_acceleration_is_noisy(model->setup, job->domain->stage_index,
                                           job->kernel->single, self->clock.step);
    self->motion = rv_site_motion_create(job, &self->sites, 3, &self->probe);
    self->profiles = rv_observe_profiles(job, run->analysis, NULL);
    self->accelerations =
        RV_NEW(job->pool, double, self->sites.count * layout->components * self->clock.count);
    self->columns = rv_column_motions_create(job, clock);
    if (self->columns)
        self->column_width = rv_column_motions_set(self->columns)->count * layout->components;
    self->column_accelerations = RV_NEW(job->pool, double, self->column_width * self->clock.count);
    return self;
}

static void take_sample(const listener *self, int64_t sample, double time) {
    const rv_model *model = self->run->job->space->model;
    rv_site_motion_develop(self->motion, time);
    for (int64_t i = 0; i < self->sites.count; i++) {
        double values[3][4];
        rv_site_motion_at(self->motion, i, values);
        for (int c = 0; c < model->components; c++)
            self->accelerations[(i * model->components + c) * self->clock.count + sample] =
                values[self->noisy ? 0 : 2][rv_model_axis(model, c)];
    }
    if (self->profiles)
        self->profiles->sample(self->profiles, time, NULL);
    double *row = self->column_accelerations + sample * self->column_width;
    if (self->columns)
        rv_column_motions_sample(self->columns, time, self->noisy ? row : NULL,
                                 self->noisy ? NULL : row);
}

static void differentiate(rv_pool *pool, rv_sampling clock, int width, double *values) {
    double *displacements = RV_COPY(pool, values, clock.count * width);
    rv_differentiate_twice(displacements, clock.count, width, clock.step, values);
    rv_release(displacements);
}

// `self` is NULL in a stage, of which only the end matters.
static bool take_steps(rv_run *run, listener *self, rv_error *error) {
    const rv_clock *clock = &run->analysis->clock;
    rv_growth_watch *watch = rv_growth_watch_create(run->job, run->analysis);
    for (int64_t step = 0; step <= clock->steps; step++) {
        const bool sampled = self && step % clock->stride == 0;
        rv_probe *probes[] = {self ? &self->probe : &run->ending,
                              self && self->profiles ? &self->profiles->probe : NULL};
        const int count = sampled ? 1 + (probes[1] != NULL) : !self && step == clock->steps;
        if (!run->analysis->advance(run->analysis, step, (rv_probes){count, probes}, error) ||
            !rv_growth_check(watch, step, error))
            return false;
        if (sampled)
            take_sample(self, step / clock->stride, rv_clock_time(clock, step));
    }
    return true;
}

// Adds to spectra[component][row].
static void digest_1d(rv_pool *pool, const listener *self, rv_reference *reference,
                      const rv_site *site, double *spectra) {
    const rv_job *job = self->run->job;
    const rv_model *model = job->space->model;
    const int w = self->layout->components;
    const int rows = self->layout->rows;
    for (int r = 0; site->cell < 0 && r < w * rows; r++) // a floor has no soil to compare with
        spectra[r] = NAN;
    if (site->cell < 0)
        return;
    const rv_soil_column soil =
        rv_soil_column_at(pool, model, model->strata, job->domain->stage_index, site);
    double *motions = RV_NEW(pool, double, 2 * w * self->clock.count);
    const rv_1d_motion found = rv_reference_motions(reference, &soil, site->x, motions);
    for (int k = 0; k < found.count * w; k++) {
        double *own = RV_NEW(pool, double, rows);
        rv_digest_spectrum(model->setup, self->clock, motions + k * self->clock.count, own);
        for (int r = 0; r < rows; r++)
            spectra[k % w * rows + r] += found.weights[k / w] * own[r];
    }
    rv_release(motions);
}

static void digest_stations(rv_pool *pool, const listener *self, const rv_stage *stage,
                            const rv_run_digest *digest) {
    const rv_job *job = self->run->job;
    const rv_model *model = job->space->model;
    const rv_digest_layout *layout = self->layout;
    const int64_t count = self->clock.count;
    rv_reference *reference =
        stage->wave_count ? rv_reference_create(pool, model, stage, self->clock, false) : NULL;
    if (job->space->team.rank == 0)
        rv_digest_input(model->setup, reference, self->clock, digest->input);
    if (self->columns) {
        rv_team_reduce(&job->space->team, MPI_SUM, self->column_accelerations,
                       (int)(self->column_width * count));
        if (self->noisy)
            differentiate(pool, self->clock, self->column_width, self->column_accelerations);
        rv_reference_take_columns(reference, rv_column_motions_set(self->columns),
                                  self->column_accelerations);
    }
    for (int64_t k = 0; self->noisy && k < self->sites.count * layout->components; k++)
        differentiate(pool, self->clock, 1, self->accelerations + k * count);
    for (int64_t i = 0; i < self->sites.count; i++) {
        const rv_site *site = &self->sites.items[i];
        rv_digest_station(digest, layout, model->setup, site->item, self->clock,
                          self->accelerations + i * layout->components * count);
        if (layout->compared)
            digest_1d(pool, self, reference, site,
                      digest->response_1d + site->item * layout->components * layout->rows);
    }
}

// On the team's first rank it is whole.
static rv_run_digest make_digest(rv_pool *pool, const listener *self, const rv_stage *stage) {
    const rv_job *job = self->run->job;
    const rv_softening_report *soil = &job->softening;
    rv_run_digest digest = rv_digest_create(pool, self->layout,
                                            (rv_run_facts){.iterations = soil->outcome.iterations,
                                                           .converged = soil->outcome.converged,
                                                           .strain = soil->strain,
                                                           .clock = self->clock});
    digest_stations(pool, self, stage, &digest);
    rv_team_reduce(&job->space->team, MPI_SUM, digest.values, (int)digest.length);
    if (self->profiles)
        rv_read_profiles(self->profiles, digest.profile);
    digest.text = rv_strings_join(pool, &job->warnings, "\n");
    return digest;
}

// A domain takes over parts of its model.
static rv_model *copy_model(rv_pool *pool, const rv_model *model, const rv_case *setup) {
    rv_model *copy = RV_COPY(pool, model, 1);
    copy->setup = setup;
    copy->cells = RV_COPY(pool, model->cells, model->cell_count);
    copy->nodes = RV_COPY(pool, model->nodes, model->cell_node_count);
    copy->structure = rv_structure_with_own_members(pool, model->structure);
    return copy;
}

static const rv_stage *gather_records(rv_pool *pool, const rv_case *setup) {
    const rv_study_case *study = setup->study;
    rv_stage suite = rv_case_stage(setup, setup->stage_count);
    suite.waves = RV_NEW(pool, rv_wave, study->record_count);
    for (suite.wave_count = 0; suite.wave_count < study->record_count; suite.wave_count++) {
        suite.waves[suite.wave_count] = *setup->waves;
        suite.waves[suite.wave_count].signal = study->records[suite.wave_count].signal;
    }
    return RV_COPY(pool, &suite, 1);
}

static bool reach_own_run(rv_run *run, rv_error *error) {
    while (rv_run_begin_stage(run, run->pool, error) && run->domain->stage->folder)
        if (!take_steps(run, NULL, error) || !rv_run_end_stage(run, error))
            return false;
    return rv_ok(error);
}

void rv_solve_study_runs(const rv_study_task *task) {
    rv_pool *pool = rv_pool_create();
    const rv_case *base = task->model->setup;
    rv_case *setup = rv_study_run(pool, base, task->first);
    setup->output.snapshots = 0;
    setup->output.energy = false;
    setup->time.duration = task->count > 1 ? base->time.duration : setup->time.duration;
    rv_run run = {pool, &(rv_solve_request){.folder = task->folder, .quiet = true},
                  .timer.last = MPI_Wtime(),
                  .suite = task->count > 1 ? gather_records(pool, setup) : NULL};
    run.domain = rv_domain_create(pool, task->team, copy_model(pool, task->model, setup));
    run.domain->model_path = task->model_path;
    rv_domain_enter(run.domain, 0);
    rv_error error = {0};
    listener *self = reach_own_run(&run, &error) ? listen(&run, task->layout) : NULL;
    for (int i = 0; i < task->count; i++) {
        rv_pool *scratch = rv_pool_create();
        const rv_stage stage =
            rv_case_stage(rv_study_run(scratch, base, task->first + i), base->stage_count);
        if (self && i > 0 && rv_ok(&error)) {
            run.analysis->replay(run.analysis, &stage);
            if (self->profiles)
                rv_clear_profiles(self->profiles);
        }
        rv_run_digest digest = {.facts.failed = true, .text = error.message};
        if (self && rv_ok(&error) && take_steps(&run, self, &error))
            digest = make_digest(scratch, self, &stage);
        task->take(task->context, task->first + i, &digest);
        rv_pool_destroy(scratch);
    }
    rv_pool_destroy(pool);
}
