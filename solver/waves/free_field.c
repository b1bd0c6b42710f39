#include "solver/waves/free_field.h"

#include "common/vector.h"

enum { SAMPLES_PER_PERIOD = 8 };

typedef struct {
    rv_depth_table *table;
    double origin[3];
    double slowness[3]; // along the ground
    double rise_time;   // from an origin below the ground up to it
    double axes[2][3];  // of the table's components
} plane_wave;

struct rv_free_field {
    const rv_model *model;
    double interval;
    int count;
    plane_wave *waves;
};

static double depth_of(const rv_ground *ground, const double x[3]) {
    return rv_dot(ground->up, ground->origin) - rv_dot(ground->up, x);
}

static double delay_at(const plane_wave *wave, const double x[3]) {
    double offset[3] = {x[0] - wave->origin[0], x[1] - wave->origin[1], x[2] - wave->origin[2]};
    return rv_dot(wave->slowness, offset) + wave->rise_time;
}

static void orient(const rv_model *model, const rv_wave *wave, const rv_column *column,
                   plane_wave *plane) {
    const rv_ground *ground = &model->ground;
    double along[3] = {1, 0, 0};
    double across[3] = {0, 0, 1};
    if (model->dimension == 3)
        rv_cross(along, ground->up, across);
    for (int i = 0; i < 3; i++) {
        plane->origin[i] = wave->origin.count ? wave->origin.x[i] : ground->origin[i];
        plane->slowness[i] = column->slowness * along[i];
        plane->axes[0][i] = wave->type == RV_WAVE_SH ? across[i] : along[i];
        plane->axes[1][i] = ground->up[i];
    }
    plane->rise_time = column->vertical_slowness * depth_of(ground, plane->origin);
}

static rv_table_extent extent_of(const rv_free_field *field, const plane_wave *plane) {
    const rv_model *model = field->model;
    rv_table_extent extent = {.interval = field->interval, .until = -INFINITY};
    for (int corner = 0; corner < 8; corner++) {
        double x[3];
        for (int i = 0; i < 3; i++)
            x[i] = corner >> i & 1 ? model->upper[i] : model->lower[i];
        extent.depth = fmax(extent.depth, depth_of(&model->ground, x));
        extent.until = fmax(extent.until, model->setup->time.duration - delay_at(plane, x));
    }
    return extent;
}

rv_free_field *rv_free_field_create(rv_pool *pool, const rv_model *model, rv_strings *warnings,
                                    rv_error *error) {
    const rv_case *setup = model->setup;
    rv_free_field *field = RV_NEW(pool, rv_free_field, 1);
    *field = (rv_free_field){model, INFINITY, setup->wave_count,
                             RV_NEW(pool, plane_wave, setup->wave_count)};
    for (int w = 0; w < field->count; w++) {
        double highest = rv_signal_measure(&setup->waves[w].signal).highest;
        field->interval = fmin(field->interval, 1 / (SAMPLES_PER_PERIOD * highest));
    }
    for (int w = 0; w < field->count; w++) {
        const rv_wave *wave = &setup->waves[w];
        plane_wave *plane = &field->waves[w];
        rv_column column = rv_column_of(setup->materials, model->ground.layers,
                                        (int)model->ground.layer_count, wave);
        orient(model, wave, &column, plane);
        rv_table_extent extent = extent_of(field, plane);
        extent.where = wave->where;
        plane->table =
            rv_depth_table_create(pool, &column, &wave->signal, &extent, warnings, error);
        if (!plane->table)
            return NULL;
    }
    return field;
}

double rv_free_field_interval(const rv_free_field *field) {
    return field->interval;
}

double rv_free_field_peak(const rv_free_field *field) {
    double peak = 0;
    for (int w = 0; w < field->count; w++)
        peak = fmax(peak, rv_depth_table_ground_peak(field->waves[w].table));
    return peak;
}

double rv_free_field_onset(rv_free_field *field, const double x[3]) {
    double onset = INFINITY;
    for (int w = 0; w < field->count; w++) {
        const plane_wave *wave = &field->waves[w];
        onset =
            fmin(onset, delay_at(wave, x) +
                            rv_depth_table_onset(wave->table, depth_of(&field->model->ground, x)));
    }
    return onset;
}

void rv_free_field_add(rv_free_field *field, const double x[3], double time, int count, int order,
                       double *motion, int64_t stride) {
    const rv_model *model = field->model;
    for (int w = 0; w < field->count; w++) {
        const plane_wave *wave = &field->waves[w];
        double series[2][RV_MAX_SERIES];
        rv_depth_table_series(wave->table, depth_of(&model->ground, x), time - delay_at(wave, x),
                              count, order, series);
        for (int c = 0; c < model->components; c++) {
            int axis = rv_model_axis(model, c);
            for (int k = 0; k < count; k++)
                motion[k * stride + c] +=
                    wave->axes[0][axis] * series[0][k] + wave->axes[1][axis] * series[1][k];
        }
    }
}
