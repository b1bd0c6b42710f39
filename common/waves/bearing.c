#include "common/waves/bearing.h"

rv_column rv_site_column(const rv_model *model, const rv_wave *wave) {
    return rv_column_of(model->setup->materials, model->ground.layers,
                        (int)model->ground.layer_count, wave);
}

rv_bearing rv_bearing_of(const rv_model *model, const rv_wave *wave) {
    const rv_ground *ground = &model->ground;
    rv_column column = rv_site_column(model, wave);
    double along[3] = {1, 0, 0};
    double across[3] = {0, 0, 1};
    if (model->dimension == 3)
        rv_cross(along, ground->up, across);
    rv_bearing bearing;
    for (int i = 0; i < 3; i++) {
        bearing.origin[i] = wave->origin.count ? wave->origin.x[i] : ground->origin[i];
        bearing.slowness[i] = column.slowness * along[i];
        bearing.axes[0][i] = wave->type == RV_WAVE_SH ? across[i] : along[i];
        bearing.axes[1][i] = ground->up[i];
    }
    double depth = rv_dot(ground->up, ground->origin) - rv_dot(ground->up, bearing.origin);
    bearing.rise_time = column.vertical_slowness * depth;
    return bearing;
}
