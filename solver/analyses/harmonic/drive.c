// Loads are seldom as many as their nodes or their times. Each kind is reduced to a few patterns,
// whose weights alone depend on frequency.
#include "solver/analyses/harmonic/drive.h"

#include "common/signals/fourier.h"
#include "solver/analyses/harmonic/low_rank.h"
#include "solver/analyses/harmonic/operator_parts.h"
#include "solver/loads/incoming_wave.h"

#include <string.h>

// Of the patterns in time, which hold but for rounding, and at most of those of a free field.
static const double TIME_TOLERANCE = 1e-7, FIELD_TOLERANCE = 1e-4;

struct rv_drive {
    const rv_job *job;
    rv_spectral_grid grid;
    const rv_level_ground *ground;
    int wave_count;
    rv_response_plan incoming; // whose nodes are the first that are loaded
    double (*x)[3];            // of those
    rv_indices loaded, supported;
    rv_low_rank forces; // of the other loads
    rv_shapes given;
    double complex **spectra; // by pattern: those of the forces, and then the given motions
    double complex *strength;
    double complex *vectors[1 + RV_POWERS]; // room for a motion, and its forces
};

static void list_unknowns(rv_pool *pool, rv_drive *drive, int32_t **position) {
    const rv_job *job = drive->job;
    const rv_unknowns *map = &job->space->unknowns;
    rv_indices nodes = {0};
    *position = rv_space_positions(pool, job->space, nodes);
    for (int l = -1; l < job->loads.count; l++) {
        const rv_indices own = l < 0 ? drive->incoming.nodes : job->loads.items[l]->nodes;
        for (int32_t i = 0; i < own.count; i++)
            rv_indices_include(pool, &nodes, *position, own.items[i]);
    }
    for (int32_t i = 0; i < nodes.count * map->width; i++)
        *RV_APPEND(pool, drive->loaded.items, drive->loaded.count) =
            rv_unknown(map, nodes.items[i / map->width], i % map->width);
    for (int32_t k = 0; k < job->constraints->count; k++)
        if (job->constraints->items[k].support)
            *RV_APPEND(pool, drive->supported.items, drive->supported.count) =
                job->constraints->items[k].unknown;
}

static void sample_loads(rv_drive *drive, const int32_t *position, double time, double fade,
                         double complex *vector) {
    const rv_job *job = drive->job;
    const int w = job->space->components;
    memset(vector, 0, (size_t)drive->loaded.count * sizeof *vector);
    for (rv_load *const *load = job->loads.items;
         fade > 0 && load < job->loads.items + job->loads.count; load++) {
        (*load)->update(*load, time);
        for (int32_t i = 0; i < (*load)->nodes.count * w; i++)
            vector[position[(*load)->nodes.items[i / w]] * w + i % w] += fade * (*load)->forces[i];
    }
    rv_low_rank_add(&drive->forces, vector);
}

static void transform(rv_pool *pool, rv_drive *drive, const rv_low_rank *kind, int first) {
    const rv_spectral_grid *grid = &drive->grid;
    double *samples = RV_NEW(pool, double, grid->length);
    double *squares = RV_NEW(pool, double, grid->terms + 1);
    for (int p = 0; p < kind->count; p++) {
        for (int i = 0; i < grid->length; i++)
            samples[i] = creal(rv_low_rank_weight(kind, i, p));
        drive->spectra[first + p] =
            rv_fourier_forward(pool, samples, grid->length, 0, grid->length);
        for (int k = 0; k < grid->terms; k++) {
            squares[k] += rv_squared(drive->spectra[first + p][k]);
            squares[grid->terms] += rv_squared(drive->spectra[first + p][k]);
        }
    }

    if (squares[grid->terms] == 0)
        return;
    if (!drive->strength)
        drive->strength = RV_NEW(pool, double complex, grid->terms);
    for (int k = 0; k < grid->terms; k++)
        drive->strength[k] += sqrt(squares[k] / squares[grid->terms]);
}

static void reduce_in_time(rv_pool *pool, rv_drive *drive, const int32_t *position) {
    const rv_job *job = drive->job;
    const rv_constraints *constraints = job->constraints;
    const rv_spectral_grid *grid = &drive->grid;
    rv_pool *scratch = rv_pool_create();
    drive->forces =
        (rv_low_rank){pool, &job->space->team, drive->loaded.count, .tolerance = TIME_TOLERANCE};
    rv_low_rank motions = {scratch, &job->space->team, drive->supported.count,
                           .tolerance = TIME_TOLERANCE};
    double complex *vector =
        RV_NEW(scratch, double complex, RV_MAX(drive->loaded.count, constraints->count) + 1);
    const bool loaded = rv_team_max(&job->space->team, job->loads.count) > 0;
    for (int i = 0; i < grid->length; i++) {
        const double time = grid->first + i * grid->step;
        const double fade = rv_grid_fade(grid, i);
        if (loaded)
            sample_loads(drive, position, time, fade, vector);
        for (int32_t k = 0, at = 0; k < constraints->count; k++)
            if (constraints->items[k].support)
                vector[at++] =
                    fade > 0 ? fade * rv_constraint_displacement(constraints, k, time) : 0;
        if (constraints->support_count)
            rv_low_rank_add(&motions, vector);
    }
    drive->spectra = RV_NEW(pool, double complex *, drive->forces.count + motions.count);
    transform(pool, drive, &drive->forces, 0);
    transform(pool, drive, &motions, drive->forces.count);
    for (int p = 0; p < motions.count; p++) {
        double *shape = *RV_APPEND(pool, drive->given.items, drive->given.count) =
            rv_vector_create(pool, &job->space->unknowns);
        for (int32_t i = 0; i < drive->supported.count; i++)
            shape[drive->supported.items[i]] = creal(motions.patterns[p][i]);
    }
    rv_pool_destroy(scratch);
}

rv_drive *rv_drive_create(rv_pool *pool, const rv_job *job, const rv_spectral_grid *grid,
                          const rv_level_ground *ground) {
    rv_drive *drive = RV_NEW(pool, rv_drive, 1);
    *drive = (rv_drive){job, *grid, ground, .wave_count = ground ? job->stage->wave_count : 0};
    if (ground) {
        drive->incoming = rv_incoming_plan(pool, job->space);
        drive->x = rv_space_locate(pool, job->space, drive->incoming.nodes);
        for (int k = 0; k <= RV_POWERS; k++)
            drive->vectors[k] = RV_NEW(pool, double complex, job->space->unknowns.count);
    }
    int32_t *position = NULL;
    list_unknowns(pool, drive, &position);
    reduce_in_time(pool, drive, position);
    return drive;
}

int rv_drive_inputs(const rv_drive *drive) {
    return drive->wave_count + (drive->strength != NULL);
}

const double complex *rv_drive_strength(const rv_drive *drive) {
    return drive->strength;
}

static rv_low_rank reduce_free_field(rv_pool *pool, const rv_drive *drive, int wave, int first,
                                     int count, double tolerance) {
    enum { AT_ONCE = 32 };
    const rv_space *space = drive->job->space;
    const int w = space->components;
    const int32_t length = drive->incoming.nodes.count * w;
    rv_low_rank field = {pool, &space->team, length,
                         .tolerance = fmin(FIELD_TOLERANCE, tolerance / 10)};
    double complex *vectors = RV_NEW(pool, double complex, (int64_t)AT_ONCE *length + 1);
    for (int done = 0; done < count; done += AT_ONCE) {
        const int more = RV_MIN(AT_ONCE, count - done);
        for (int32_t n = 0; n < drive->incoming.nodes.count; n++) {
            double complex motion[3][AT_ONCE] = {{0}};
            rv_add_free_motion(drive->ground, wave, drive->x[n], first + done, more,
                               (double complex *[]){motion[0], motion[1], motion[2]});
            for (int i = 0; i < more * w; i++)
                vectors[(int64_t)(i / w) * length + n * w + i % w] =
                    motion[rv_model_axis(space->model, i % w)][i / w];
        }
        for (int k = 0; k < more; k++)
            rv_low_rank_add(&field, vectors + (int64_t)k * length);
    }
    rv_release(vectors);
    return field;
}

// forces[power][loaded] += sign * the answer at `loaded` to the pattern's motion at `moved`.
static void add_answer(const rv_drive *drive, const rv_harmonic_operator *stiffness,
                       const double complex *pattern, rv_indices moved, rv_indices loaded,
                       double sign, double complex *const forces[RV_POWERS]) {
    const rv_unknowns *map = &drive->job->space->unknowns;
    const int w = map->width;
    double complex *const *vectors = drive->vectors;
    memset(vectors[0], 0, (size_t)map->count * sizeof **vectors);
    for (int32_t i = 0; i < moved.count * w; i++)
        vectors[0][drive->loaded.items[moved.items[i / w] * w + i % w]] =
            pattern[moved.items[i / w] * w + i % w];
    rv_harmonic_apply_parts(stiffness, drive->incoming.cells, vectors[0], vectors + 1);
    for (int k = 0; k < RV_POWERS; k++)
        for (int32_t i = 0; i < loaded.count * w; i++)
            forces[k][loaded.items[i / w] * w + i % w] +=
                sign * vectors[1 + k][drive->loaded.items[loaded.items[i / w] * w + i % w]];
}

// As in loads/incoming_wave.c.
static void add_wave_forces(rv_pool *pool, const rv_drive *drive,
                            const rv_harmonic_operator *stiffness, const rv_low_rank *field,
                            rv_band_problem *problem) {
    const rv_response_plan *plan = &drive->incoming;
    for (int p = 0; p < field->count; p++) {
        for (int k = 0; k < RV_POWERS; k++)
            *RV_APPEND(pool, problem->forces, problem->force_count) =
                RV_NEW(pool, double complex, drive->loaded.count);
        double complex *const *forces = problem->forces + problem->force_count - RV_POWERS;
        add_answer(drive, stiffness, field->patterns[p], plan->moved, plan->loaded,
                   plan->on_boundary ? 1 : -1, forces);
        if (!plan->on_boundary)
            add_answer(drive, stiffness, field->patterns[p], plan->loaded, plan->moved, 1, forces);
    }
}

rv_band_problem rv_drive_band(rv_pool *pool, const rv_drive *drive, rv_harmonic_operator *stiffness,
                              int first, int count, double tolerance) {
    double *omegas = RV_NEW(pool, double, count);
    for (int k = 0; k < count; k++)
        omegas[k] = rv_solved_omega(&drive->grid, first + k);
    rv_harmonic_tune(stiffness, rv_range_of(omegas, count));
    rv_band_problem problem = {count,
                               omegas,
                               rv_drive_inputs(drive),
                               drive->loaded,
                               .given = drive->given,
                               .free = drive->job->constraints->rigid.modes,
                               .supported = drive->supported,
                               .tolerance = tolerance};
    rv_low_rank *fields = RV_NEW(pool, rv_low_rank, drive->wave_count);
    for (int w = 0; w < drive->wave_count; w++) {
        fields[w] = reduce_free_field(pool, drive, w, first, count, tolerance);
        add_wave_forces(pool, drive, stiffness, &fields[w], &problem);
    }
    const int others = problem.force_count;
    for (int p = 0; p < drive->forces.count; p++)
        *RV_APPEND(pool, problem.forces, problem.force_count) = drive->forces.patterns[p];
    problem.weights =
        RV_NEW(pool, double complex,
               (int64_t)problem.input_count *count *(problem.force_count + problem.given.count));
    for (int k = 0; k < count; k++) {
        const double x = rv_band_position(&problem, k);
        for (int w = 0, at = 0; w < drive->wave_count; w++)
            for (int i = 0; i < RV_POWERS * fields[w].count; i++)
                rv_band_weights(&problem, w, k)[at++] =
                    __builtin_powi(x, i % RV_POWERS) *
                    rv_low_rank_weight(&fields[w], k, i / RV_POWERS);
        for (int p = 0; drive->strength && p < drive->forces.count + drive->given.count; p++)
            rv_band_weights(&problem, drive->wave_count, k)[others + p] =
                drive->spectra[p][first + k];
    }
    return problem;
}
