// A long line is never held whole: its histories pass through once, some columns at a time.
#include "common/files/results_finish.h"
#include "common/signals/measures.h"
#include "common/signals/resample.h"
#include "postproc/analysis/motions.h"
#include "postproc/job/histories.h"
#include "postproc/job/members.h"

#include <string.h>

static void list_line(const rv_run_motions *run, rv_stations *stations) {
    const rv_line *line = &run->job->line;
    stations->sites = line->sites;
    stations->distances = line->distances;
    stations->kept = line->kept;
    stations->kept_count = line->kept_count;
    for (int i = 0; i < stations->count; i++)
        rv_strings_add(run->job->pool, &stations->names, "p%d", i + 1);
}

static void list_receivers(const rv_run_motions *run, rv_stations *stations) {
    const rv_model *model = run->job->model;
    rv_pool *pool = run->job->pool;
    stations->sites = RV_NEW(pool, rv_site, stations->count);
    stations->kept = RV_NEW(pool, int, stations->count);
    const rv_sites all = rv_all_receivers(pool, model);
    for (int64_t i = 0; i < all.count; i++)
        stations->sites[all.items[i].item] = all.items[i];
    for (int i = 0; i < stations->count; i++) {
        rv_strings_add(pool, &stations->names, "%s", model->setup->receivers[i].name);
        stations->kept[stations->kept_count++] = i;
    }
}

static void lay_out_peaks(const rv_run_motions *run, rv_stations *stations) {
    static const char *const names[RV_MEASURE_COUNT] = {"pgd", "pgv", "pga", "arias"};
    static const int order[] = {RV_ACCELERATION, RV_VELOCITY, RV_DISPLACEMENT, RV_ARIAS};
    rv_pool *pool = run->job->pool;
    int dimension = run->job->model->dimension;
    int width = dimension + 1 + RV_MEASURE_COUNT * run->components;
    rv_table *table = &stations->peaks;
    *table = (rv_table){.key = "name",
                        .rows = stations->count,
                        .labels = stations->names.items,
                        .values = RV_NEW(pool, double, width * stations->count),
                        .exact = true};
    for (int a = 0; a < dimension + (stations->distances != NULL); a++) {
        for (int i = 0; i < stations->count; i++)
            rv_table_column(table, a)[i] =
                a < dimension ? stations->sites[i].x[a] : stations->distances[i];
        rv_strings_add(pool, &table->columns, "%s",
                       a < dimension ? rv_format(pool, "%c", 'x' + a) : "distance");
    }
    for (int m = 0; m < RV_MEASURE_COUNT; m++) {
        stations->measures[order[m]] = rv_table_column(table, table->columns.count);
        for (int c = 0; c < run->components; c++)
            rv_strings_add(pool, &table->columns, "%s_%c", names[order[m]],
                           rv_motions_axis(run, c));
    }
}

static void measure(const rv_run_motions *run, rv_stations *stations, int motion, int column,
                    const double *trace) {
    const int place = column % run->components * stations->count + column / run->components;
    const rv_meter meter = rv_meter_of(trace, run->clock.count);
    stations->measures[motion][place] = meter.peak;
    if (motion == RV_ACCELERATION)
        stations->measures[RV_ARIAS][place] = rv_meter_arias(&meter, run->clock.step);
}

static void scan(const rv_run_motions *run, rv_stations *stations, int motion,
                 const rv_series *history) {
    const rv_post_job *job = run->job;
    const int w = run->components;
    const int64_t count = run->clock.count;
    if (!stations->is_line || motion != RV_VELOCITY || motion == run->shown)
        stations->traces[motion] = RV_NEW(job->pool, double, count * stations->kept_count * w);
    double *trace = RV_NEW(job->pool, double, count);
    int kept = 0;
    for (rv_column_block block = {job, .history = history}; rv_next_columns(&block);) {
        for (int column = block.first; column < block.first + block.count; column++) {
            for (int64_t i = 0; i < count; i++)
                trace[i] = block.values[i * block.count + column - block.first];
            rv_motions_filter(run, trace);
            measure(run, stations, motion, column, trace);
            if (stations->traces[motion] && kept < stations->kept_count * w &&
                stations->kept[kept / w] == column / w)
                memcpy(stations->traces[motion] + kept++ * count, trace,
                       (size_t)count * sizeof *trace);
        }
    }
    rv_release(trace);
}

// The solver has done this for a history that it packed.
static void clean_accelerations(const rv_run_motions *run, const rv_stations *stations) {
    const rv_post_job *job = run->job;
    const int64_t count = run->clock.count;
    if (stations->packed || !rv_acceleration_is_noisy(job->model->setup, job->index,
                                                      job->layout->single, run->clock.step))
        return;
    for (int k = 0; k < stations->kept_count * run->components; k++)
        rv_differentiate_twice(stations->traces[RV_DISPLACEMENT] + k * count, count, 1,
                               run->clock.step, stations->traces[RV_ACCELERATION] + k * count);
}

bool rv_stations_read(const rv_run_motions *run, bool line, rv_stations *stations) {
    const rv_post_job *job = run->job;
    *stations = (rv_stations){.folder = line ? "line" : "receivers",
                              .spectra_folder = line ? "spectra/line" : "spectra",
                              .is_line = line};
    int count = line ? job->model->line_total : job->model->setup->receiver_count;
    const rv_series *histories[RV_MOTION_COUNT];
    for (int m = 0; m < RV_MOTION_COUNT; m++) {
        const rv_series *history = histories[m] = rv_results_find_history(
            job->results, rv_format(job->pool, "%s/%s", stations->folder, rv_motions[m].name));
        if (!history || history->width != count * run->components || count == 0 ||
            run->clock.count < 2)
            return true;
    }
    stations->count = count;
    stations->packed = histories[RV_ACCELERATION]->packed;
    (line ? list_line : list_receivers)(run, stations);
    lay_out_peaks(run, stations);
    for (int m = 0; m < RV_MOTION_COUNT; m++)
        scan(run, stations, m, histories[m]);
    clean_accelerations(run, stations);
    return rv_ok(job->error);
}

rv_table rv_stations_table(const rv_run_motions *run, const rv_stations *stations, const char *key,
                           int64_t rows, const double *keys) {
    rv_pool *pool = run->job->pool;
    rv_table table = {.key = key, .rows = rows, .keys = keys, .rough = stations->packed};
    for (int k = 0; k < stations->kept_count; k++)
        for (int c = 0; c < run->components; c++)
            rv_strings_add(pool, &table.columns, "%s_a%c", stations->names.items[stations->kept[k]],
                           rv_motions_axis(run, c));
    table.values = RV_NEW(pool, double, rows *table.columns.count);
    return table;
}
