#include "solver/output/column_motions.h"

#include "common/case/soil/soil.h"
#include "common/case/study/study.h"
#include "solver/loads/columns/breaks.h"
#include "solver/output/observer.h"

#include <string.h>

// A line has a column for every so many cells, which on a deep valley is a tenth of the run's cost.
enum { CELLS_A_COLUMN = 80, FEWEST_COLUMNS = 12, MOST_COLUMNS = 64, MOST_CANDIDATES = 2000 };
// A column that is not a side's runs this many samples ahead, while its state is in the cache.
enum { BLOCK = 64 };

typedef struct {
    bool here;           // this rank solves it
    rv_column_run *run;  // NULL if it has found no equilibrium
    bool leads, of_side; // it is the first point of its column; that is a side's
    rv_level level;
    double ahead[BLOCK][2][3]; // displacement, and acceleration
} column_point;

struct rv_column_motions {
    rv_observer base;
    rv_column_set *set;
    rv_strings names;     // see RV_COLUMN_DISPLACEMENT
    column_point *points; // as in the set
    const rv_clock *clock;
    int64_t block; // of samples, that `ahead` holds
    int series[2];
};

static void add_names(rv_pool *pool, rv_column_motions *motions, char kind, int index) {
    const rv_model *model = motions->set->model;
    for (int c = 0; c < model->components; c++)
        rv_strings_add(pool, &motions->names, "%c%d_%c", kind, index,
                       "xyz"[rv_model_axis(model, c)]);
}

typedef struct {
    int count;
    rv_soil_column *soils;
    int *items;
} candidates;

// Collective. Of every `stride`-th among `total` sites, those whose soil yields.
static candidates find_candidates(const rv_job *job, const rv_sites *sites, int total, int stride) {
    const rv_model *model = job->space->model;
    const int count = (total + stride - 1) / stride;
    double(*x)[4] =
        rv_allocate(job->pool, (size_t)count + 1, sizeof *x); // and 1 if it is in a solid
    for (const rv_site *site = sites->items; site < sites->items + sites->count; site++)
        if (site->item % stride == 0) {
            rv_site_inside(model, site, x[site->item / stride]);
            x[site->item / stride][3] = 1;
        }
    rv_team_reduce(&job->space->team, MPI_SUM, x[0], 4 * count);
    candidates found = {0, RV_NEW(job->pool, rv_soil_column, count), RV_NEW(job->pool, int, count)};
    for (int i = 0; i < count; i++) {
        if (x[i][3] == 0)
            continue;
        found.soils[found.count] =
            rv_soil_column_through(job->pool, model, model->strata, job->domain->stage_index, x[i]);
        found.items[found.count] = i * stride;
        found.count += rv_soil_column_yields(model, &found.soils[found.count]);
    }
    rv_release(x);
    return found;
}

static int count_line_columns(const rv_model *model) {
    const int64_t cells = model->cell_total * (model->dimension == 3 ? 10 : 1);
    return model->setup->output.line_points
               ? model->setup->output.line_points
               : (int)RV_MIN(RV_MAX(cells / CELLS_A_COLUMN, FEWEST_COLUMNS), MOST_COLUMNS);
}

static void choose_points(const rv_job *job, rv_column_motions *motions) {
    const rv_model *model = job->space->model;
    const rv_soil_column site = rv_soil_column_of_site(model, false);
    if (rv_site_yields(model)) {
        rv_column_set_add(motions->set, &site);
        add_names(job->pool, motions, 's', 0);
    }
    const candidates receivers =
        find_candidates(job, &model->receivers, model->setup->receiver_count, 1);
    for (int i = 0; i < receivers.count; i++) {
        if (rv_column_set_find(motions->set, &receivers.soils[i]) >= 0)
            continue;
        rv_column_set_add(motions->set, &receivers.soils[i]);
        add_names(job->pool, motions, 'r', receivers.items[i]);
    }
    const candidates line = find_candidates(job, &model->line, model->line_total,
                                            1 + model->line_total / MOST_CANDIDATES);
    int *chosen = RV_NEW(job->pool, int, line.count);
    const int count = rv_column_set_spread(motions->set, line.soils, line.count,
                                           count_line_columns(model), chosen);
    for (int i = 0; i < count; i++)
        add_names(job->pool, motions, 'p', line.items[chosen[i]]);
}

// Gives a point the column of a side or of an earlier point, if one is the same as its own.
static bool share_column(const rv_job *job, const rv_column_motions *motions, int index) {
    const rv_model *model = job->space->model;
    const rv_side_columns *sides = job->wave.sides;
    const rv_soil_column *soils = motions->set->items;
    for (int side = 0; sides && side < sides->count; side++) {
        const rv_soil_column site = rv_soil_column_of_site(model, side);
        motions->points[index] =
            (column_point){job->space->team.rank == 0, sides->runs[side], .of_side = true};
        if (rv_soil_columns_match(model, &site, &soils[index]))
            return true;
    }
    for (int i = 0; i < index; i++) {
        motions->points[index] = motions->points[i];
        motions->points[index].leads = false;
        if (rv_soil_columns_match(model, &soils[i], &soils[index]))
            return true;
    }
    return false;
}

static void create_columns(rv_job *job, const rv_column_history *history,
                           const rv_column_motions *motions) {
    const rv_clock *clock = motions->clock;
    rv_pool *scratch = rv_pool_create();
    const rv_team *team = &job->space->team;
    const rv_cell_bounds bounds = rv_bound_cells(scratch, job->space);
    for (int i = 0, dealt = 0; i < motions->set->count; i++) {
        const rv_soil_column *soil = &motions->set->items[i];
        column_point *point = &motions->points[i];
        if (!share_column(job, motions, i)) {
            const rv_column_breaks breaks =
                rv_find_breaks(scratch, &bounds, soil, soil->top.x, false);
            *point = (column_point){++dealt % team->size == team->rank, .leads = true};
            point->run = point->here ? rv_column_after(job->pool, history, soil, breaks) : NULL;
            if (point->run)
                rv_column_run_begin(point->run, clock->step * (double)clock->stride,
                                    rv_stage_is_explicit(job->stage)
                                        ? rv_column_accurate_step(point->run->cells)
                                        : clock->step,
                                    job->domain->viscous_band);
        }
        if (point->run)
            point->level = rv_column_level(point->run->cells, soil->depth, soil->depth);
    }
    rv_pool_destroy(scratch);
}

// A case with `column` is its own 1D motion.
rv_column_motions *rv_column_motions_create(rv_job *job, const rv_clock *clock) {
    const rv_model *model = job->space->model;
    if (!rv_case_is_nonlinear(model->setup) || rv_case_is_column(model->setup) ||
        !rv_stage_has_rising_waves(job->stage) || !model->strata || job->without_columns)
        return NULL;
    rv_column_motions *motions = RV_NEW(job->pool, rv_column_motions, 1);
    motions->set = rv_column_set_create(job->pool, model);
    motions->clock = clock;
    motions->block = -1;
    choose_points(job, motions);
    if (!motions->set->count)
        return NULL;
    rv_error error = {0};
    const rv_column_history *history =
        job->wave.sides ? job->wave.sides->history
                        : rv_column_history_create(job->pool, job->domain, &error);
    if (!history) {
        rv_warn(job, error.message);
        return NULL;
    }
    motions->points = RV_NEW(job->pool, column_point, motions->set->count);
    create_columns(job, history, motions);
    return motions;
}

const rv_column_set *rv_column_motions_set(const rv_column_motions *motions) {
    return motions->set;
}

static void read_point(const column_point *point, double values[2][3]) {
    memset(values, 0, sizeof(double[2][3]));
    for (int k = 0; k < 2; k++)
        rv_add_level_motion(point->run, &point->level, 2 * k, values[k]);
}

static void run_ahead(const rv_column_motions *motions, column_point *leader) {
    const rv_clock *clock = motions->clock;
    for (int k = 0; k < BLOCK; k++) {
        const int64_t step = (motions->block * BLOCK + k) * clock->stride;
        rv_column_run_advance(leader->run, rv_clock_time(clock, RV_MIN(step, clock->steps)));
        for (column_point *point = leader; point < motions->points + motions->set->count; point++)
            if (point->run == leader->run)
                read_point(point, point->ahead[k]);
    }
}

void rv_column_motions_sample(rv_column_motions *motions, double time, double *displacements,
                              double *accelerations) {
    const rv_clock *clock = motions->clock;
    const int w = motions->set->model->components;
    const int64_t index = (llround(time / clock->step) + clock->lead) / clock->stride;
    const bool fresh = index / BLOCK != motions->block;
    motions->block = index / BLOCK;
    for (int i = 0; i < motions->set->count; i++) {
        column_point *point = &motions->points[i];
        double(*values)[3] = point->ahead[index % BLOCK];
        if (point->run && point->leads && fresh)
            run_ahead(motions, point);
        if (point->here && point->of_side) {
            rv_column_run_advance(point->run, time);
            read_point(point, values);
        }
        for (int c = 0; point->here && c < w; c++) {
            if (displacements)
                displacements[i * w + c] = point->run ? values[0][c] : (double)NAN;
            if (accelerations)
                accelerations[i * w + c] = point->run ? values[1][c] : (double)NAN;
        }
    }
}

static void sample(rv_observer *observer, double time, rv_histories *histories) {
    rv_column_motions *motions = (rv_column_motions *)observer;
    rv_column_motions_sample(motions, time, rv_histories_row(histories, motions->series[0]),
                             rv_histories_row(histories, motions->series[1]));
}

rv_observer *rv_observe_columns(rv_job *job, const rv_analysis *analysis, rv_histories *histories) {
    rv_column_motions *motions = rv_case_is_study(job->space->setup)
                                     ? NULL
                                     : rv_column_motions_create(job, &analysis->clock);
    if (!motions)
        return NULL;
    motions->base.sample = sample;
    for (int k = 0; k < 2; k++)
        motions->series[k] =
            rv_histories_declare(histories, k ? RV_COLUMN_ACCELERATION : RV_COLUMN_DISPLACEMENT,
                                 motions->names.count, motions->names);
    return &motions->base;
}
