#include "solver/domain/dilatation.h"

#include "common/model/cell_measures.h"
#include "solver/domain/element.h"

const rv_modes *rv_pressure_modes(const rv_space *space, const rv_element *element) {
    if (element->role == RV_ROLE_PML || !rv_could_lock(space->model, element->material))
        return NULL;
    rv_modes **kept = &space->pressure_modes[element->index];
    if (!*kept) {
        // A simplex has too few unknowns for more than a linear pressure.
        const int most = rv_topologies[element->basis->shape].simplex ? 1 : RV_MAX_DEGREE;
        const rv_modes modes =
            rv_modes_create(space->pool, element, RV_MIN(space->model->degree - 1, most));
        *kept = RV_COPY(space->pool, &modes, 1);
    }
    return *kept;
}

static double bulk_root(const rv_element *element, int point) {
    return element->grades ? sqrt(element->grades[point].bulk) : 1;
}

void rv_relieve_pressure(const rv_space *space, const rv_element *element, const rv_modes *modes,
                         double *means) {
    double smooth[2 * RV_MAX_NODES];
    for (int q = 0; q < modes->points; q++)
        smooth[q] = means[q] / bulk_root(element, q);
    rv_modes_project(modes, smooth);
    for (int q = 0; q < modes->points; q++)
        means[q] = rv_lambda_share(space, element->material) *
                   (bulk_root(element, q) * smooth[q] - means[q]);
}

static double value_at(const rv_modes *modes, const double *values, const rv_point *point) {
    double sum = 0;
    for (const rv_term *term = point->terms; term < point->terms + point->term_count; term++)
        sum += term->value * values[modes->points + term->node];
    return point->index >= 0 ? values[point->index] : sum;
}

void rv_smooth_dilatation(const rv_space *space, const rv_element *element, const rv_modes *modes,
                          const double *u, int count, const rv_point *points, double *smooth) {
    double changes[2 * RV_MAX_NODES];
    double roots[2 * RV_MAX_NODES];
    for (int q = 0; q < modes->points; q++) {
        const rv_point point = rv_element_point(element, &element->tables->inside, q);
        double gradient[3][3];
        rv_point_gradient(space, &point, u, gradient);
        roots[q] = bulk_root(element, q);
        changes[q] = roots[q] * (gradient[0][0] + gradient[1][1] + gradient[2][2]);
    }
    rv_modes_project(modes, changes);
    if (element->grades)
        rv_modes_project(modes, roots);
    for (int i = 0; i < count; i++)
        smooth[i] = value_at(modes, changes, &points[i]) /
                    (element->grades ? value_at(modes, roots, &points[i]) : 1);
}
