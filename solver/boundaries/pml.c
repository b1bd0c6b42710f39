#include "solver/boundaries/pml.h"

#include "common/vector.h"

#include <stdlib.h>
static double knob(const char *name, double fallback) {
    return getenv(name) ? atof(getenv(name)) : fallback;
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
    // By side, the greatest of: the fastest wave's speed, the shear speed, and its inverse.
    double extremes[3][2][3] = {{{0}}};
    for (int64_t c = 0; c < model->cell_count; c++) {
        if (model->cells[c].role != RV_ROLE_PML)
            continue;
        const rv_material *material = &model->setup->materials[model->cells[c].material];
        double shear = sqrt(material->mu / material->rho);
        double pressure = sqrt((material->lambda + 2 * material->mu) / material->rho);
        double figures[3] = {model->components == 1 ? shear : pressure, shear, 1 / shear};
        rv_geometry geometry = rv_model_geometry(model, c);
        rv_frame centre = rv_geometry_centre(&geometry);
        for (int side = 0; side < 6; side++)
            for (int k = 0; k < 3 && penetration(model, side / 2, side % 2, centre.x) > 0; k++)
                extremes[side / 2][side % 2][k] = fmax(extremes[side / 2][side % 2][k], figures[k]);
    }
    rv_team_reduce(team, MPI_MAX, extremes[0][0], 18);
    for (int axis = 0; axis < 3; axis++) {
        for (int side = 0; side < 2; side++) {
            const double *extreme = extremes[axis][side];
            if (extreme[0] == 0)
                continue;
            pml.peak[axis][side] = -(absorbing->power + 1) * extreme[0] *
                                   log(absorbing->reflection) /
                                   (2 * model->pml_thickness[axis][side]);
            bool layered = extreme[1] * extreme[2] > 1.01;
            pml.lateral[axis][side] =
                layered && model->components > 1 ? knob("LAT", 0) : knob("LAT0", 0);
            pml.shift = fmax(pml.shift,
                             knob("SH", 1) * extreme[1] / rv_distance(model->lower, model->upper));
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

void rv_pml_damping(const rv_pml *pml, const double x[3], double damping[3]) {
    const rv_model *model = pml->model;
    damping[0] = damping[1] = damping[2] = 0;
    for (int axis = 0; axis < model->dimension; axis++) {
        for (int side = 0; side < 2; side++) {
            double depth = penetration(model, axis, side, x);
            if (depth == 0)
                continue;
            double power = model->setup->absorbing.power;
            double own = pml->peak[axis][side] * (power == 2 ? depth * depth : pow(depth, power));
            for (int j = 0; j < model->dimension; j++)
                damping[j] += j == axis ? own
                                        : own * pml->lateral[axis][side] *
                                              (getenv("LP") ? pow(depth, knob("LP", 0)) : 1);
        }
    }
}
