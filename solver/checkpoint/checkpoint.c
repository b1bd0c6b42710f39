#include "solver/checkpoint/checkpoint.h"

#include "common/checkpoint_file.h"
#include "common/results_file.h"
#include "common/text.h"
#include "solver/checkpoint/keeper.h"

#include <dirent.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

// "checkpoint/header": what must be the same in the run that goes on, and then where it stood.
enum { NODES, CELLS, SIZE, TIME_STEP, STEPS, LEAD, STRIDE, RANKS, STEP, SECONDS, LENGTH };

static void describe(const rv_run *run, double header[LENGTH]) {
    const rv_model *model = run->job->space->model;
    const rv_clock *clock = &run->stepper->clock;
    header[NODES] = (double)model->node_total;
    header[CELLS] = (double)model->cell_total;
    header[SIZE] = 0;
    for (int a = 0; a < 3; a++)
        header[SIZE] += model->upper[a] - model->lower[a];
    header[TIME_STEP] = clock->step;
    header[STEPS] = (double)clock->steps;
    header[LEAD] = (double)clock->lead;
    header[STRIDE] = (double)clock->stride;
    header[RANKS] = run->job->space->team.size;
    header[STEP] = (double)run->step;
    header[SECONDS] = run->seconds;
}

static bool keep_all(const rv_run *run, rv_keeper *keeper) {
    const rv_job *job = run->job;
    for (int l = 0; l < job->loads.count; l++)
        if (job->loads.items[l]->keep)
            job->loads.items[l]->keep(job->loads.items[l], keeper);
    if (job->nonlinear)
        rv_nonlinear_keep(job->nonlinear, keeper);
    rv_energy *energy = &run->stepper->energy;
    rv_keep_numbers(keeper, "energy/dissipated", RV_KEEP_SUMS, 1, &energy->dissipated);
    rv_keep_numbers(keeper, "energy/work", RV_KEEP_SUMS, 1, &energy->work);
    run->stepper->keep(run->stepper, keeper);
    rv_recorder_keep(run->recorder, keeper);
    return rv_team_agree(&job->space->team, keeper->error);
}

// After a power cut, a checkpoint must not be ahead of the results or of its own content.
static void sync_folder(const char *folder) {
    DIR *entries = opendir(folder);
    if (!entries)
        return;
    for (const struct dirent *entry; (entry = readdir(entries));) {
        int file = strstr(entry->d_name, ".partial")
                       ? openat(dirfd(entries), entry->d_name, O_RDONLY | O_CLOEXEC | O_NONBLOCK)
                       : -1;
        if (file >= 0) {
            fsync(file);
            close(file);
        }
    }
    closedir(entries);
}

static const char *path_of(rv_pool *pool, const rv_run *run) {
    return rv_path_join(pool, run->job->folder, RV_CHECKPOINT_NAME);
}

bool rv_checkpoint_save(rv_run *run, rv_error *error) {
    const rv_space *space = run->job->space;
    rv_pool *pool = rv_pool_create();
    double header[LENGTH];
    describe(run, header);
    rv_h5 *file = space->team.rank
                      ? NULL
                      : rv_checkpoint_create(pool, path_of(pool, run), space->setup, error);
    if (file)
        rv_h5_write(file, "checkpoint/header", H5T_IEEE_F64LE, H5T_NATIVE_DOUBLE,
                    rv_h5_rows(0, LENGTH), header, error);
    if (keep_all(run, &(rv_keeper){.space = space, .file = file, .error = error}) && file) {
        H5Fflush(file->id, H5F_SCOPE_LOCAL);
        sync_folder(run->job->folder);
        rv_h5_publish(file, error);
    }
    rv_pool_destroy(pool);
    return rv_team_agree(&space->team, error);
}

static bool check_header(const rv_run *run, const rv_h5 *file, const double saved[LENGTH],
                         rv_error *error) {
    double now[LENGTH];
    describe(run, now);
    for (int k = 0; k < RANKS; k++) {
        if (saved[k] != now[k] && k < TIME_STEP)
            return rv_refuse(error,
                             "%s: it belongs to another mesh than the model.h5 beside it; start "
                             "again without -resume",
                             file->path);
        if (saved[k] != now[k])
            return rv_refuse(error,
                             "%s: it was made with %.0f steps of %.6g s, and this run would take "
                             "%.0f of %.6g s; resume with -np %.0f and the version that made it",
                             file->path, saved[STEPS], saved[TIME_STEP], now[STEPS], now[TIME_STEP],
                             saved[RANKS]);
    }
    return rv_h5_check(file,
                       saved[RANKS] >= 1 && saved[RANKS] <= saved[CELLS] && saved[STEP] >= 0 &&
                           saved[STEP] < saved[STEPS],
                       "checkpoint/header", error);
}

bool rv_checkpoint_restore(rv_run *run, rv_error *error) {
    const rv_space *space = run->job->space;
    rv_pool *pool = rv_pool_create();
    double header[LENGTH] = {0};
    const rv_h5 *file = rv_checkpoint_open(pool, path_of(pool, run), space->setup, error);
    if (file && rv_h5_read(file, "checkpoint/header", H5T_NATIVE_DOUBLE, rv_h5_rows(0, LENGTH),
                           header, error))
        check_header(run, file, header, error);
    if (rv_team_agree(&space->team, error) &&
        keep_all(run, &(rv_keeper){space, file, true, (int)header[RANKS], error})) {
        run->step = (int64_t)header[STEP];
        run->seconds = header[SECONDS];
    }
    rv_pool_destroy(pool);
    return rv_ok(error);
}

void rv_checkpoint_remove(const rv_run *run) {
    if (run->job->space->team.rank == 0)
        unlink(path_of(run->job->pool, run));
}
