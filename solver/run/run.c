#include "solver/run/run.h"

#include "common/base/machine.h"
#include "common/case/soil/soil.h"
#include "common/files/model_shares.h"
#include "common/files/results_file.h"
#include "common/planning/memory_need.h"
#include "common/site/column_set.h"
#include "common/text/text.h"
#include "common/version.h"
#include "solver/algebra/blas.h"
#include "solver/output/total_motion.h"
#include "solver/parallel/resources.h"
#include "solver/run/checks.h"

#include <math.h>

const char *rv_run_folder(rv_pool *pool, const rv_run *run, int stage_index) {
    const char *own = run->domain->stages[stage_index].folder;
    return own ? rv_path_join(pool, run->request->folder, own) : run->request->folder;
}

// OpenBLAS reserves its buffer at its first call, and tries for ever if `ulimit -v` forbids it.
static bool claim_blas_buffer(const rv_team *team, const rv_case *setup, rv_error *error) {
    const double buffer = 140e6;
    double available = rv_available_addresses();
    if (available < buffer)
        rv_refuse(error,
                  "%s: the linear algebra needs %.2g GB of memory, and `ulimit -v` leaves %.2g GB; "
                  "raise that limit",
                  setup->path, buffer / 1e9, available / 1e9);
    else if (isfinite(available))
        dtrsm_("L", "L", "N", "U", &(int){1}, &(int){2}, &(double){1}, &(double){1}, &(int){1},
               (double[2]){0}, &(int){1});
    return rv_team_agree(team, error);
}

static bool check_model_fits(const rv_team *team, const rv_model *model, rv_error *error) {
    if (!claim_blas_buffer(team, model->setup, error))
        return false;
    double bytes = 0;
    for (int64_t c = 0; c < model->cell_count; c++)
        bytes += rv_cell_memory(model, (rv_shape)model->cells[c].shape, model->degree);
    return rv_check_memory(team, model->setup->path, bytes, "setting up the model", error);
}

static const char *model_path(const rv_run *run) {
    return rv_path_join(run->pool, run->request->folder, "model.h5");
}

rv_model *rv_run_read(rv_run *run, const rv_team *team, rv_error *error) {
    run->last_saved = MPI_Wtime();
    if (!rv_run_is_moving(run))
        run->timer.last = run->last_saved;
    const double *costs = rv_run_is_moving(run) ? run->rebalancer->costs : NULL;
    rv_model *model = rv_model_read_share(run->pool, model_path(run), &run->request->settings,
                                          team->rank, team->size, costs, error);
    return rv_team_agree(team, error) && model && check_model_fits(team, model, error) ? model
                                                                                       : NULL;
}

bool rv_run_load(rv_run *run, const rv_team *team, rv_model *model, rv_error *error) {
    const rv_solve_request *request = run->request;
    if ((request->resume || rv_run_is_moving(run)) && !request->check)
        run->resumed = rv_checkpoint_read_header(run->pool, request->folder, model, error);
    if (!rv_team_agree(team, error))
        return false;
    rv_lap(&run->timer, RV_PHASE_READING);
    run->domain = rv_domain_create(run->pool, team, model);
    run->domain->model_path = model_path(run);
    // Format 1 does not hold what the stages left, so they are solved again.
    const bool has_domain = run->resumed && run->resumed->format > 1;
    for (int s = 0; s <= (has_domain ? run->resumed->stage : 0); s++)
        rv_domain_enter(run->domain, s);
    // The mesher has shown the model's.
    rv_strings_extend(run->pool, &run->warnings,
                      rv_run_is_moving(run) ? &run->rebalancer->warnings : &model->warnings);
    const bool restored = !has_domain || rv_checkpoint_restore_domain(run, error);
    rv_lap(&run->timer, RV_PHASE_SETTING_UP);
    return restored;
}

void rv_summarise_model(rv_json *summary, const rv_model *model, const rv_team *team) {
    rv_json_text(summary, "version", RV_VERSION);
    rv_json_text(summary, "title", model->setup->title ? model->setup->title : "");
    rv_json_number(summary, "dimension", model->dimension);
    rv_json_number(summary, "degree", model->degree);
    rv_json_number(summary, "nodes", (double)model->node_total);
    rv_json_number(summary, "elements", (double)model->cell_total);
    const int64_t own = model->structure ? model->structure->node_count : 0;
    rv_json_number(
        summary, "unknowns",
        (double)(model->node_total * model->components + own * 3 * (model->dimension - 1)));
    if (model->structure) {
        rv_json_number(summary, "structure_nodes", (double)own);
        rv_json_number(summary, "members", (double)model->structure->member_count);
    }
    rv_json_number(summary, "ranks", team->size);
    rv_json_texts(summary, "notes", &model->setup->notes);
}

// A stage goes on in the precision of the results that it has written, and with their histories.
static rv_precision look_at_results(rv_job *job, rv_error *error) {
    rv_pool *pool = rv_pool_create();
    const rv_results *results =
        rv_results_open(pool, rv_path_join(pool, job->folder, RV_PARTIAL_RESULTS_NAME), error);
    bool single = results && rv_results_describe(results)->single;
    job->without_columns = results && rv_stage_has_wave(job->stage) &&
                           !rv_results_find_history(results, RV_COLUMN_ACCELERATION);
    rv_pool_destroy(pool);
    return single ? RV_SINGLE : RV_DOUBLE;
}

static bool select_kernel(rv_job *job, rv_error *error) {
    const rv_case *setup = job->space->setup;
    rv_domain *domain = job->domain;
    // Older checkpoints hold the records of the plain block.
    domain->yields_plainly =
        setup->kernel == RV_KERNEL_REFERENCE || (job->resumed && job->resumed->format < 4);
    domain->viscous_band = 0;
    rv_arithmetic way = rv_stage_is_explicit(job->stage) ? rv_choose_arithmetic(domain)
                                                         : (rv_arithmetic){.precision = RV_DOUBLE};
    const rv_precision written = job->resumed ? look_at_results(job, error) : RV_DOUBLE;
    if (job->resumed && rv_stage_is_explicit(job->stage)) {
        way.precision = written;
        way.by_changes = job->resumed->by_changes;
    }
    if (way.precision == RV_SINGLE && way.noise > 0)
        rv_json_number(job->summary, "rounding_noise", way.noise);
    job->by_changes = way.by_changes;
    job->kernel = rv_kernel_select(setup->kernel, way.precision, error);
    return rv_team_agree(&job->space->team, error);
}

static rv_job *create_job(const rv_run *run, rv_pool *pool, rv_error *error) {
    rv_domain *domain = run->domain;
    const rv_checkpoint_header *saved = run->resumed;
    rv_job *job = RV_NEW(pool, rv_job, 1);
    *job = (rv_job){
        .pool = pool,
        .domain = domain,
        .space = domain->space,
        .stage = domain->stage,
        .folder = rv_run_folder(pool, run, domain->stage_index),
        .resumed = saved && saved->stage == domain->stage_index && saved->step >= 0 ? saved : NULL,
        .suite = run->suite,
        .summary = rv_json_create(pool),
        .timer = domain->stage->folder && !rv_run_is_moving(run) ? (rv_timer){.last = MPI_Wtime()}
                                                                 : run->timer,
        .speaks = rv_run_speaks(run) && !rv_run_is_moving(run),
        .brief = domain->stage->folder && !rv_stage_is_dynamic(domain->stage)};
    rv_strings_extend(pool, &job->warnings,
                      job->stage->folder ? &domain->model->warnings : &run->warnings);
    if (job->stage->folder)
        rv_say(job, "Stage      %s", job->stage->name);
    if (!select_kernel(job, error))
        return NULL;
    rv_summarise_model(job->summary, domain->model, &job->space->team);
    if (job->stage->folder) {
        rv_json_number(job->summary, "stage", domain->stage_index + 1);
        rv_json_text(job->summary, "stage_name", job->stage->name);
    }
    return rv_job_prepare(job, error) ? job : NULL;
}

bool rv_run_begin_stage(rv_run *run, rv_pool *pool, rv_error *error) {
    rv_job *job = run->job = create_job(run, pool, error);
    run->step = -1;
    run->seconds = 0;
    if (!job)
        return false;
    const bool dynamic = rv_stage_is_dynamic(job->stage);
    if (dynamic && job->space->model->cell_total)
        rv_check_resolution(job);
    run->analysis = rv_analysis_create(job, error);
    if (!run->analysis || (dynamic && !rv_check_smooth_start(job, &run->analysis->clock, error)))
        return false;
    const rv_clock *clock = &run->analysis->clock;
    if (dynamic && !rv_case_is_impedance_alone(job->space->setup))
        rv_say(job, "Time       %lld steps of %.3g s, from %.4g to %.4g s", (long long)clock->steps,
               clock->step, rv_clock_time(clock, 0), rv_clock_time(clock, clock->steps));
    rv_json_number(job->summary, "steps", (double)clock->steps + !dynamic);
    rv_json_number(job->summary, "dt", clock->step);
    rv_json_number(job->summary, "start_time", rv_clock_time(clock, 0));
    run->recorder = rv_recorder_create(job, run->analysis);
    run->ending = rv_probe_create(pool, job->space, (rv_indices){job->space->node_count, NULL},
                                  job->stage->folder ? 3 : 0);
    return true;
}

bool rv_run_end_stage(rv_run *run, rv_error *error) {
    rv_job *job = run->job;
    rv_domain *domain = run->domain;
    const rv_unknowns *map = &job->space->unknowns;
    if (!rv_job_finish(job, run->ending.motion, run->analysis->reactions, error))
        return false;
    const rv_total_motion total = rv_total_motion_create(job, &run->ending, false);
    rv_total_motion_restore(&total, job->stage->time.duration, &run->ending);
    rv_vector_add(map, 1, run->ending.motion[0], domain->ground_displacement);
    job->brief = run->request->check && rv_stage_is_dynamic(job->stage); // it was only tried
    rv_say(job, "Stage      %s: %s after moving by up to %.3g", job->stage->name,
           rv_stage_is_dynamic(job->stage) ? "ends" : "at rest",
           rv_team_peak(&job->space->team, run->ending.motion[0], map->count));
    for (int i = domain->model->warnings.count; i < job->warnings.count; i++)
        rv_strings_add(run->pool, &run->warnings, "%s: %s", job->stage->name,
                       job->warnings.items[i]);
    rv_domain_enter(domain, domain->stage_index + 1);
    rv_lap(&run->timer, RV_PHASE_STAGES);
    return true;
}
