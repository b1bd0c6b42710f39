#include "solver/output/drm_recording.h"

#include "common/signals/stencil.h"
#include "common/text/text.h"
#include "common/waves/drm/two_step.h"
#include "solver/output/site_motion.h"
#include "solver/parallel/gather.h"

#include <math.h>
#include <string.h>

enum { STATION_VALUES = 3 * RV_H5DRM_BLOCK };

typedef struct {
    const rv_drm_output *output;
    const rv_drm_station *stations;
    rv_drm_frame frame;
    int orders;
    int64_t stride, samples;
    int64_t first_step; // such that the last sample is at the run's end
    int32_t first_site; // among this rank's
    rv_share share;
    int64_t written, taken;
    double *held[3]; // by order: [site][row][sample % RV_H5DRM_BLOCK]
    const char *path;
    rv_h5drm *file; // on the first rank
    int writing;    // the order
} recorded_file;

struct rv_drm_recording {
    rv_job *job;
    const rv_clock *clock;
    rv_site_motion *motion;
    int count;
    recorded_file *files;
    rv_probe probe;
};

// A run by changes needs more digits in its displacement than in its arithmetic.
static bool is_single(const rv_job *job) {
    return job->kernel->single && !job->by_changes;
}

static rv_drm_frame frame_of(const rv_model *model, const rv_drm_output *output) {
    const double usual[3] = {0, model->dimension == 2, model->dimension == 3};
    const double *up = rv_norm(model->ground.up) > 0 ? model->ground.up : model->setup->mesh.up;
    return rv_drm_frame_of(&output->axes, rv_norm(up) > 0 ? up : usual);
}

static void plan_file(rv_drm_recording *recording, int index) {
    rv_pool *pool = recording->job->pool;
    const rv_model *model = recording->job->space->model;
    const rv_clock *clock = recording->clock;
    recorded_file *own = &recording->files[index];
    own->output = &model->setup->drm_outputs[index];
    own->frame = frame_of(model, own->output);
    own->orders = own->output->rates ? 3 : 1;
    const double longest = fmin(own->output->step / clock->step, (double)clock->steps / RV_TAPS);
    own->stride = own->output->step > 0 ? (int64_t)fmax(1, longest + 1e-6) : clock->stride;
    own->samples = clock->steps / own->stride + 1;
    own->first_step = clock->steps % own->stride;

    int64_t first = 0;
    for (int64_t i = 0; i < model->drm_station_count; i++) {
        first += model->drm_stations[i].output < index;
        own->share.total += model->drm_stations[i].output == index;
    }
    own->stations = model->drm_stations + first;
    int64_t *ids = NULL;
    for (int64_t i = 0; i < model->drm_sites.count; i++) {
        const int64_t id = model->drm_sites.items[i].item - first;
        own->first_site += id < 0;
        if (id >= 0 && id < own->share.total)
            *RV_APPEND(pool, ids, own->share.count) = id;
    }
    own->share.ids = ids;
    for (int order = 0; order < own->orders; order++)
        own->held[order] = RV_NEW(pool, double, (int64_t)own->share.count *STATION_VALUES);
}

rv_drm_recording *rv_drm_recording_create(rv_job *job, const rv_clock *clock) {
    const int count = job->space->setup->drm_output_count;
    if (count == 0 || job->stage->folder)
        return NULL;
    rv_drm_recording *recording = RV_NEW(job->pool, rv_drm_recording, 1);
    *recording = (rv_drm_recording){job, clock, NULL, count,
                                    .files = RV_NEW(job->pool, recorded_file, count)};
    int orders = 1;
    for (int f = 0; f < count; f++) {
        plan_file(recording, f);
        const recorded_file *own = &recording->files[f];
        orders = RV_MAX(orders, own->orders);
        rv_say(job, "Records    %s: %lld points, %lld samples of %.3g s", own->output->name,
               (long long)own->share.total, (long long)own->samples,
               (double)own->stride * clock->step);
    }
    recording->motion =
        rv_site_motion_create(job, &job->space->model->drm_sites, orders, &recording->probe);
    return recording;
}

double rv_drm_recording_bytes(const rv_drm_recording *recording) {
    double bytes = 0;
    for (int f = 0; recording && f < recording->count; f++) {
        const recorded_file *own = &recording->files[f];
        bytes += 3.0 * own->orders * (double)own->share.total * (double)own->samples *
                 (is_single(recording->job) ? sizeof(float) : sizeof(double));
    }
    return bytes;
}

static void create_file(const rv_drm_recording *recording, recorded_file *own, rv_error *error) {
    rv_pool *scratch = rv_pool_create();
    const int64_t count = own->share.total;
    int8_t *internal = RV_NEW(scratch, int8_t, count);
    rv_h5drm_plan plan = {.header = {.stations = count,
                                     .samples = own->samples,
                                     .start = rv_clock_time(recording->clock, own->first_step),
                                     .interval = (double)own->stride * recording->clock->step,
                                     .plain = rv_drm_frame_is_plain(&own->frame)},
                          .xyz = rv_allocate(scratch, (size_t)count, sizeof *plan.xyz),
                          .internal = internal,
                          .orders = (1U << own->orders) - 1,
                          .single = is_single(recording->job)};
    // OpenSees heeds drmbox_x0 only if asked to, so it gets the local model's own coordinates.
    const double *origin = own->output->axes.origin.x;
    const bool local = own->output->axes.convention == RV_DRM_OPENSEES;
    if (!local)
        rv_drm_to_file(&own->frame.place, origin, plan.header.x0);
    for (int64_t i = 0; i < count; i++) {
        double x[3];
        for (int a = 0; a < 3; a++)
            x[a] = own->stations[i].x[a] - (local ? origin[a] : 0);
        rv_drm_to_file(&own->frame.place, x, plan.xyz[i]);
        internal[i] = (int8_t)own->stations[i].internal;
    }
    own->file = rv_h5drm_create(recording->job->pool, own->path, &plan, own->written, error);
    rv_pool_destroy(scratch);
}

bool rv_drm_recording_open(rv_drm_recording *recording, const char *folder, int64_t first_step,
                           rv_error *error) {
    if (!recording)
        return true;
    const rv_team *team = &recording->job->space->team;
    for (int f = 0; f < recording->count && rv_ok(error); f++) {
        recorded_file *own = &recording->files[f];
        own->path = rv_path_join(recording->job->pool, folder, own->output->name);
        own->written = own->taken = (first_step - own->first_step + own->stride - 1) / own->stride;
        if (team->rank == 0)
            create_file(recording, own, error);
    }
    return rv_team_agree(team, error);
}

rv_probe *rv_drm_recording_probe(rv_drm_recording *recording, int64_t step) {
    for (int f = 0; recording && f < recording->count; f++)
        if (step % recording->files[f].stride == recording->files[f].first_step)
            return &recording->probe;
    return NULL;
}

static bool write_piece(void *context, int64_t first, int64_t count, const double *values,
                        rv_error *error) {
    const recorded_file *own = context;
    const rv_h5drm_piece piece = {own->writing, 3 * first, 3 * count, own->written,
                                  own->taken - own->written};
    rv_pool *scratch = rv_pool_create();
    double *packed = RV_NEW(scratch, double, piece.rows *piece.samples);
    for (int64_t row = 0; row < piece.rows; row++)
        memcpy(packed + row * piece.samples,
               values + row * RV_H5DRM_BLOCK + own->written % RV_H5DRM_BLOCK,
               (size_t)piece.samples * sizeof *packed);
    bool written = rv_h5drm_write(own->file, piece, packed, error);
    rv_pool_destroy(scratch);
    return written;
}

static bool flush(const rv_team *team, recorded_file *own, rv_error *error) {
    for (own->writing = 0; own->taken > own->written && own->writing < own->orders; own->writing++)
        if (!rv_gather(team, &own->share, own->held[own->writing], STATION_VALUES, write_piece, own,
                       error))
            return false;
    own->written = own->taken;
    return true;
}

static void hold_sample(const rv_site_motion *motion, recorded_file *own) {
    for (int32_t i = 0; i < own->share.count; i++) {
        double values[3][4];
        rv_site_motion_at(motion, own->first_site + i, values);
        for (int order = 0; order < own->orders; order++) {
            double rows[3];
            rv_drm_to_file(&own->frame.motion, values[order], rows);
            double *held = own->held[order] + (int64_t)i * STATION_VALUES;
            for (int64_t row = 0; row < 3; row++)
                held[row * RV_H5DRM_BLOCK + own->taken % RV_H5DRM_BLOCK] = rows[row];
        }
    }
    own->taken++;
}

bool rv_drm_recording_take(rv_drm_recording *recording, int64_t step, rv_error *error) {
    if (!rv_drm_recording_probe(recording, step))
        return true;
    rv_site_motion_develop(recording->motion, rv_clock_time(recording->clock, step));
    for (recorded_file *own = recording->files; own < recording->files + recording->count; own++) {
        if (step % own->stride != own->first_step)
            continue;
        hold_sample(recording->motion, own);
        if (own->taken % RV_H5DRM_BLOCK == 0 && !flush(&recording->job->space->team, own, error))
            return false;
    }
    return true;
}

bool rv_drm_recording_commit(rv_drm_recording *recording, rv_error *error) {
    for (int f = 0; recording && f < recording->count; f++) {
        const rv_team *team = &recording->job->space->team;
        recorded_file *own = &recording->files[f];
        if (flush(team, own, error) && own->file)
            rv_h5drm_commit(own->file, own->written, error);
        if (!rv_team_agree(team, error))
            return false;
    }
    return true;
}

bool rv_drm_recording_publish(rv_drm_recording *recording, rv_error *error) {
    for (int f = 0; recording && f < recording->count; f++)
        if (recording->files[f].file)
            rv_h5drm_publish(recording->files[f].file, recording->files[f].path, error);
    return !recording || rv_team_agree(&recording->job->space->team, error);
}
