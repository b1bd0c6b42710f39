#include "solver/domain/pml_profile.h"

#include "common/base/vector.h"
#include "common/model/cell_measures.h"

#include <math.h>

// A plain PML amplifies any wave whose energy travels against its phase. Soft layers guide such
// waves, and the elements have some at their shortest wavelengths. Stretching the other axes too
// damps them but reflects a little, so it grows with the contrast and is kept to the outer part.
// The figures come from long runs on random sites. Antiplane waves need none of it.
static double lateral_share(const rv_model *model, double contrast, double depth) {
    double cube = depth * depth * depth;
    double share = cube * (0.04 * cube + (contrast - 1) * (0.04 + 0.004 * contrast));
    return model->components == 1 ? 0 : fmin(share, 0.7);
}

// How far into a side's layer x lies, from 0 to 1.
static double penetration(const rv_model *model, int axis, int side, const double x[3]) {
    double thickness = model->pml_thickness[axis][side];
    double beyond = (side ? 1 : -1) * (x[axis] - model->pml_planes[axis][side]);
    return thickness > 0 && beyond > 1e-9 * thickness ? beyond / thickness : 0;
}

rv_pml rv_pml_design(const rv_team *team, const rv_model *model) {
    const rv_absorbing *absorbing = &model->setup->absorbing;
    rv_pml pml = {.model = model};
    if (absorbing->type != RV_PML)
        return pml;
    double shear = 0;
    for (int64_t c = 0; c < model->cell_count; c++) {
        if (model->cells[c].role != RV_ROLE_PML)
            continue;
        const rv_material fastest = rv_cell_fastest_soil(model, c);
        const rv_material *material = &fastest;
        double modulus =
            model->components == 1 ? material->mu : material->lambda + 2 * material->mu;
        shear = fmax(shear, rv_shear_speed(material));
        rv_geometry geometry = rv_model_geometry(model, c);
        rv_frame centre = rv_geometry_centre(&geometry);
        for (int side = 0; side < 6; side++) {
            double *speed = &pml.peak[side / 2][side % 2];
            if (penetration(model, side / 2, side % 2, centre.x) > 0)
                *speed = fmax(*speed, sqrt(modulus / material->rho));
        }
    }
    rv_team_reduce(team, MPI_MAX, pml.peak[0], 6);
    // The shift keeps the stretch finite at rest, and lies below the model's lowest frequency.
    pml.shift = 0.3 * rv_team_max(team, shear) / rv_distance(model->lower, model->upper);
    for (int axis = 0; axis < 3; axis++) {
        for (int side = 0; side < 2; side++) {
            double thickness = model->pml_thickness[axis][side];
            if (thickness > 0)
                pml.peak[axis][side] *=
                    -(absorbing->power + 1) * log(absorbing->reflection) / (2 * thickness);
        }
    }
    return pml;
}

unsigned rv_pml_axes(const rv_pml *pml, int64_t cell) {
    if (pml->model->cells[cell].role != RV_ROLE_PML)
        return 0;
    rv_geometry geometry = rv_model_geometry(pml->model, cell);
    rv_frame centre = rv_geometry_centre(&geometry);
    double damping[3];
    rv_pml_damping(pml, centre.x, damping);
    return (unsigned)((damping[0] > 0) | (damping[1] > 0) << 1 | (damping[2] > 0) << 2);
}

static void find_damping(const rv_pml *pml, const double x[3], bool lateral, double damping[3]) {
    const rv_model *model = pml->model;
    damping[0] = damping[1] = damping[2] = 0;
    for (int axis = 0; axis < model->dimension; axis++) {
        for (int side = 0; side < 2; side++) {
            double depth = penetration(model, axis, side, x);
            if (depth == 0)
                continue;
            double power = model->setup->absorbing.power;
            double own = pml->peak[axis][side] * (power == 2 ? depth * depth : pow(depth, power));
            for (int j = 0; j < RV_MIN(model->dimension, 3); j++)
                damping[j] +=
                    j == axis ? own
                              : lateral * own *
                                    lateral_share(model, model->pml_contrast[axis][side], depth);
        }
    }
}

void rv_pml_damping(const rv_pml *pml, const double x[3], double damping[3]) {
    find_damping(pml, x, true, damping);
}

void rv_pml_own_damping(const rv_pml *pml, const double x[3], double damping[3]) {
    find_damping(pml, x, false, damping);
}

// The layer stiffens waves along an axis by the other axes' stretch over its own, and a mass that
// is not stretched then feeds them at the rate of the difference. The drag is by the trapezoidal
// rule.
double rv_pml_drag(const rv_pml *pml, const double x[3], double step) {
    const double margin = 1.25, floor_share = 0.1;
    double d[3];
    rv_pml_damping(pml, x, d);
    double sum = d[0] + d[1] + d[2];
    double least = fmin(fmin(d[0], d[1]), pml->model->dimension == 3 ? d[2] : HUGE_VAL);
    double rate = (margin * (sum - 2 * least) + floor_share * sum) * step;
    return rate / (1 + rate / 2);
}
