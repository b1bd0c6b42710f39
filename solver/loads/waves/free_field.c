#include "solver/loads/waves/free_field.h"

#include "common/model/bearing.h"
#include "common/model/places.h"
#include "common/signals/stencil.h"
#include "common/site/slices.h"
#include "common/waves/depth_table.h"

#include <math.h>

// With fewer, the error of interpolation shows in the acceleration of a fine mesh.
enum { SAMPLES_PER_PERIOD = 12 };

// A wave in the site's column or, where the sides are separate, in one of the two.
typedef struct {
    rv_depth_table *table;
    rv_bearing bearing;
    bool right;
} plane_wave;

struct rv_free_field {
    const rv_model *model;
    double interval;
    int count;
    plane_wave *waves;
};

static rv_column site_column(rv_pool *pool, const rv_model *model, const rv_wave *wave,
                             bool right) {
    const rv_soil_column soil = rv_soil_column_of_site(model, right);
    return rv_sliced_column_under(rv_slice_column(pool, model, &soil, false), wave);
}

static rv_column right_column(rv_pool *pool, const rv_model *model, const rv_wave *wave,
                              const rv_column *left) {
    rv_column column = site_column(pool, model, wave, true);
    column.leader = RV_COPY(pool, left, 1);
    column.rise = left->layers[left->layer_count - 1].depth -
                  column.layers[column.layer_count - 1].depth - model->ground.right_drop;
    return column;
}

static rv_table_extent extent_of(const rv_free_field *field, const plane_wave *plane,
                                 double duration) {
    const rv_model *model = field->model;
    rv_table_extent extent = {.interval = field->interval, .until = -INFINITY};
    for (int corner = 0; corner < 8; corner++) {
        double x[3];
        for (int i = 0; i < 3; i++)
            x[i] = corner >> i & 1 ? model->upper[i] : model->lower[i];
        extent.depth = fmax(extent.depth, rv_model_site_depth(model, plane->right, x));
        extent.until = fmax(extent.until, duration - rv_bearing_delay(&plane->bearing, x));
    }
    return extent;
}

rv_free_field *rv_free_field_create(rv_pool *pool, const rv_model *model, const rv_stage *stage,
                                    rv_strings *warnings, rv_error *error) {

    rv_free_field *field = RV_NEW(pool, rv_free_field, 1);
    int count = stage->wave_count * (model->ground.right_layer_count ? 2 : 1);
    *field = (rv_free_field){model, INFINITY, count, RV_NEW(pool, plane_wave, count)};
    for (int w = 0; w < stage->wave_count; w++) {
        double highest = rv_signal_measure(&stage->waves[w].signal).highest;
        field->interval = fmin(field->interval, 1 / (SAMPLES_PER_PERIOD * highest));
    }
    for (int w = 0; w < field->count; w++) {
        const rv_wave *wave = &stage->waves[w % stage->wave_count];
        plane_wave *plane = &field->waves[w];
        rv_column column = site_column(pool, model, wave, false);
        plane->bearing = rv_bearing_of(model, wave);
        plane->right = w >= stage->wave_count;
        if (plane->right) {
            column = right_column(pool, model, wave, &column);
            plane->bearing.rise_time -= column.vertical_slowness * model->ground.right_drop;
        }
        rv_table_extent extent = extent_of(field, plane, stage->time.duration);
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
        if (rv_model_side_share(field->model, wave->right, x) > 0)
            onset = fmin(
                onset, rv_bearing_delay(&wave->bearing, x) +
                           rv_depth_table_onset(wave->table,
                                                rv_model_site_depth(field->model, wave->right, x)));
    }
    return onset;
}

void rv_free_field_add(rv_free_field *field, const double x[3], double time, int count, int order,
                       double *motion, int64_t stride) {
    const rv_model *model = field->model;
    for (int w = 0; w < field->count; w++) {
        const plane_wave *wave = &field->waves[w];
        double share = rv_model_side_share(model, wave->right, x);
        if (share == 0)
            continue;
        double series[2][RV_MAX_SERIES];
        rv_depth_table_series(wave->table, rv_model_site_depth(model, wave->right, x),
                              time - rv_bearing_delay(&wave->bearing, x), count, order, series);
        for (int c = 0; c < model->components; c++) {
            int axis = rv_model_axis(model, c);
            for (int k = 0; k < count; k++)
                motion[k * stride + c] += share * (wave->bearing.axes[0][axis] * series[0][k] +
                                                   wave->bearing.axes[1][axis] * series[1][k]);
        }
    }
}
