// A long line is never held whole: its histories pass through once, a block of rows at a time.
#include "common/base/vector.h"
#include "common/signals/measures.h"
#include "postproc/analysis/motions.h"

enum { VALUES_AT_ONCE = 1 << 16 };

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
    for (int64_t i = 0; i < model->receivers.count; i++)
        stations->sites[model->receivers.items[i].item] = model->receivers.items[i];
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

// rows[count][point][component], from sample `first`
static void keep_rows(const rv_run_motions *run, const rv_stations *stations, const double *rows,
                      int64_t first, int64_t count, double *traces) {
    const int components = run->components;
    for (int k = 0; k < stations->kept_count * components; k++) {
        const double *column = rows + stations->kept[k / components] * components + k % components;
        for (int64_t i = 0; i < count; i++)
            traces[k * run->clock.count + first + i] = column[i * stations->count * components];
    }
}

static void scan(const rv_run_motions *run, rv_stations *stations, int motion,
                 const char *history) {
    const rv_post_job *job = run->job;
    rv_pool *pool = rv_pool_create();
    const int width = stations->count * run->components;
    const int64_t block = VALUES_AT_ONCE / width + 1;
    double *rows = RV_NEW(pool, double, block *width);
    rv_meter *meters = RV_NEW(pool, rv_meter, width);
    if (!stations->is_line || motion != RV_VELOCITY || motion == run->shown)
        stations->traces[motion] =
            RV_NEW(job->pool, double, run->clock.count * stations->kept_count * run->components);
    for (int64_t first = 0; first < run->clock.count; first += block) {
        int64_t count = RV_MIN(block, run->clock.count - first);
        if (!rv_results_read_history(job->results, history, first, count, 0, width, rows,
                                     job->error))
            break;
        for (int64_t i = 0; i < count; i++)
            for (int k = 0; k < width; k++)
                rv_meter_add(&meters[k], rows[i * width + k]);
        if (stations->traces[motion])
            keep_rows(run, stations, rows, first, count, stations->traces[motion]);
    }
    for (int k = 0; k < width; k++) {
        int place = k % run->components * stations->count + k / run->components;
        stations->measures[motion][place] = meters[k].peak;
        if (motion == RV_ACCELERATION)
            stations->measures[RV_ARIAS][place] = rv_meter_arias(&meters[k], run->clock.step);
    }
    rv_pool_destroy(pool);
}

// Single precision leaves noise in the mesh's highest modes. Sampling folds it into all frequencies
// of the acceleration, where it swamps the weak ones; in the displacement it is negligible.
static void clean_accelerations(const rv_run_motions *run, const rv_stations *stations) {
    static const double weights[] = {8.0 / 5, -1.0 / 5, 8.0 / 315, -1.0 / 560}; // of eighth order
    const int reach = RV_LENGTH(weights);
    const rv_sampling *clock = &run->clock;
    const int64_t last = clock->count - 1;
    const rv_stage *stage = &run->job->stage;
    const bool from_rest = !stage->folder || run->job->index == 0; // an offset costs digits
    double cycles = rv_stage_band(stage).highest * clock->step;    // in a sample
    if (!run->job->layout->single || rv_stage_is_harmonic(stage) || !rv_stage_has_wave(stage) ||
        !from_rest || cycles == 0 || cycles > 0.25)
        return;
    for (int k = 0; k < stations->kept_count * run->components; k++) {
        const double *u = stations->traces[RV_DISPLACEMENT] + k * clock->count;
        double *a = stations->traces[RV_ACCELERATION] + k * clock->count;
        for (int64_t i = 1; i < last; i++) {
            bool roomy = i >= reach && i + reach <= last;
            double sum = 0;
            for (int j = 1; j <= (roomy ? reach : 1); j++)
                sum += (roomy ? weights[j - 1] : 1) * (u[i - j] - 2 * u[i] + u[i + j]);
            a[i] = sum / (clock->step * clock->step);
        }
        a[last] = a[last - 1];
    }
}

bool rv_stations_read(const rv_run_motions *run, bool line, rv_stations *stations) {
    const rv_post_job *job = run->job;
    *stations = (rv_stations){.folder = line ? "line" : "receivers",
                              .spectra_folder = line ? "spectra/line" : "spectra",
                              .is_line = line};
    int count = line ? job->model->line_total : job->model->setup->receiver_count;
    const char *names[RV_MOTION_COUNT];
    for (int m = 0; m < RV_MOTION_COUNT; m++) {
        names[m] = rv_format(job->pool, "%s/%s", stations->folder, rv_motions[m].name);
        const rv_series *history = rv_results_find_history(job->results, names[m]);
        if (!history || history->width != count * run->components || count == 0 ||
            run->clock.count < 2)
            return true;
    }
    stations->count = count;
    (line ? list_line : list_receivers)(run, stations);
    lay_out_peaks(run, stations);
    for (int m = 0; m < RV_MOTION_COUNT; m++)
        scan(run, stations, m, names[m]);
    clean_accelerations(run, stations);
    return rv_ok(job->error);
}

rv_table rv_stations_table(const rv_run_motions *run, const rv_stations *stations, const char *key,
                           int64_t rows, const double *keys) {
    rv_pool *pool = run->job->pool;
    rv_table table = {.key = key, .rows = rows, .keys = keys};
    for (int k = 0; k < stations->kept_count; k++)
        for (int c = 0; c < run->components; c++)
            rv_strings_add(pool, &table.columns, "%s_a%c", stations->names.items[stations->kept[k]],
                           rv_motions_axis(run, c));
    table.values = RV_NEW(pool, double, rows *table.columns.count);
    return table;
}
