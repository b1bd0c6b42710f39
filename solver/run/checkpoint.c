// Saves a run, and takes it up again.
#include "common/files/checkpoint_file.h"
#include "common/files/results_file.h"
#include "common/text/text.h"
#include "solver/run/run.h"

#include <unistd.h>

static void register_stage(const rv_run *run, rv_registry *registry) {
    const rv_job *job = run->job;
    for (int l = 0; l < job->loads.count; l++)
        if (job->loads.items[l]->checkpoint)
            job->loads.items[l]->checkpoint(job->loads.items[l], registry);
    RV_EACH_BLOCK(&job->blocks, checkpoint, registry, "cells");
    rv_energy *energy = &run->analysis->energy;
    rv_register_numbers(registry, "energy/dissipated", RV_STATE_SUMS, 1, &energy->dissipated);
    rv_register_numbers(registry, "energy/work", RV_STATE_SUMS, 1, &energy->work);
    run->analysis->checkpoint(run->analysis, registry);
    rv_recorder_checkpoint(run->recorder, registry);
}

static const char *path_of(rv_pool *pool, const rv_run *run) {
    return rv_path_join(pool, run->request->folder, RV_CHECKPOINT_NAME);
}

// `saved` is NULL when saving.
static rv_registry registry_of(const rv_space *space, const rv_h5 *file,
                               const rv_checkpoint_header *saved, rv_error *error) {
    return (rv_registry){.team = &space->team,
                         .nodes = &space->unknowns,
                         .cell_count = space->cell_count,
                         .cell_ids = space->model->cell_ids,
                         .format = saved ? saved->format : RV_CHECKPOINT_FORMAT,
                         .file = file,
                         .restores = saved != NULL,
                         .saved_ranks = saved ? saved->ranks : 0,
                         .moved = space->setup->rebalance && space->team.size > 1,
                         .error = error};
}

bool rv_checkpoint_save(rv_run *run, rv_error *error) {
    const rv_space *space = run->domain->space;
    rv_pool *pool = rv_pool_create();
    const rv_clock *clock = run->job ? &run->analysis->clock : &(rv_clock){0};
    const rv_checkpoint_header header = {clock->step,
                                         clock->steps,
                                         clock->lead,
                                         clock->stride,
                                         space->team.size,
                                         run->job ? run->step : -1,
                                         run->seconds,
                                         run->domain->stage_index,
                                         RV_CHECKPOINT_FORMAT,
                                         run->job && run->job->by_changes,
                                         run->domain->viscous_band};
    rv_h5 *file = space->team.rank
                      ? NULL
                      : rv_checkpoint_create(pool, path_of(pool, run), space->setup, error);
    if (file)
        rv_checkpoint_write_header(file, space->model, &header, error);
    rv_registry registry = registry_of(space, file, NULL, error);
    rv_domain_checkpoint(run->domain, &registry);
    if (run->job)
        register_stage(run, &registry);
    if (rv_team_agree(&space->team, error) && file) {
        H5Fflush(file->id, H5F_SCOPE_LOCAL);
        // After a power cut, a checkpoint must not be ahead of the results or of its own content.
        if (run->job && run->job->stage->folder)
            rv_path_sync(run->job->folder, ".partial", error);
        rv_path_sync(run->request->folder, ".partial", error);
        rv_h5_publish(file, error);
    }
    rv_pool_destroy(pool);
    run->last_saved = MPI_Wtime();
    return rv_team_agree(&space->team, error);
}

static bool restore(rv_run *run, bool stage, rv_error *error) {
    const rv_space *space = run->domain->space;
    rv_pool *pool = rv_pool_create();
    const rv_h5 *file = rv_checkpoint_open(pool, path_of(pool, run), space->setup, error);
    if (file && stage)
        rv_h5_check(file,
                    run->resumed->steps == run->analysis->clock.steps && run->analysis->checkpoint,
                    "checkpoint/header", error);
    rv_registry registry = registry_of(space, file, run->resumed, error);
    if (rv_team_agree(&space->team, error)) {
        if (stage)
            register_stage(run, &registry);
        else
            rv_domain_checkpoint(run->domain, &registry);
    }
    rv_pool_destroy(pool);
    return rv_team_agree(&space->team, error);
}

bool rv_checkpoint_restore_domain(rv_run *run, rv_error *error) {
    return restore(run, false, error);
}

bool rv_checkpoint_restore_stage(rv_run *run, rv_error *error) {
    run->step = run->resumed->step;
    run->seconds = run->resumed->seconds;
    return restore(run, true, error);
}

void rv_checkpoint_remove(const rv_run *run) {
    if (run->domain->space->team.rank == 0)
        unlink(path_of(run->pool, run));
}
