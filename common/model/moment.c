#include "common/model/moment.h"

#include "common/base/vector.h"

#include <string.h>

// What the sines and cosines of right angles leave in a tensor of unit size.
static const double ROUNDING = 1e-14;

static void find_compass(const double up[3], double north[3], double east[3]) {
    const double x[3] = {1, 0, 0};
    if (up[2] < 0)
        memcpy(north, x, sizeof x);
    else
        rv_cross(up, x, north);
    rv_cross(north, up, east);
}

// normal (x) slip + slip (x) normal. The fault dips to the right of its strike, the normal points
// into the hanging wall, and that slips at the angle `rake` from the strike, upwards.
static void unit_couple(const rv_source *source, const double up[3], double tensor[3][3]) {
    double north[3];
    double east[3];
    double normal[3];
    double slip[3];
    find_compass(up, north, east);
    for (int i = 0; i < 3; i++) {
        double along = north[i] * cos(source->strike) + east[i] * sin(source->strike);
        double right = east[i] * cos(source->strike) - north[i] * sin(source->strike);
        double up_dip = up[i] * sin(source->dip) - right * cos(source->dip);
        normal[i] = up[i] * cos(source->dip) + right * sin(source->dip);
        slip[i] = along * cos(source->rake) + up_dip * sin(source->rake);
    }
    for (int i = 0; i < 3; i++) {
        for (int j = 0; j < 3; j++) {
            double value = normal[i] * slip[j] + slip[i] * normal[j];
            tensor[i][j] = fabs(value) > ROUNDING ? value : 0;
        }
    }
}

static void tensor_under(const rv_source *source, const double up[3], double mu,
                         double tensor[3][3]) {
    memcpy(tensor, source->tensor, sizeof source->tensor);
    if (source->type != RV_DOUBLE_COUPLE)
        return;
    unit_couple(source, up, tensor);
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++)
            tensor[i][j] *= source->moment + mu * source->potency;
}

void rv_source_tensor(const rv_model *model, const rv_source *source, double mu,
                      double tensor[3][3]) {
    const double usual[3] = {0, model->dimension == 2, model->dimension == 3};
    const double *up = rv_norm(model->ground.up) > 0 ? model->ground.up : model->setup->mesh.up;
    tensor_under(source, rv_norm(up) > 0 ? up : usual, mu, tensor);
}

// Turning y over changes signs only.
void rv_source_directions(const rv_source *source, bool *in_plane, bool *along_z) {
    double tensor[3][3];
    tensor_under(source, (double[3]){0, 1, 0}, 1, tensor);
    const double *force = source->force.x;
    *in_plane = force[0] != 0 || force[1] != 0 || tensor[0][0] != 0 || tensor[0][1] != 0 ||
                tensor[1][1] != 0 || source->torque[2] != 0;
    *along_z = force[2] != 0 || source->torque[0] != 0 || source->torque[1] != 0 ||
               tensor[0][2] != 0 || tensor[1][2] != 0;
}
