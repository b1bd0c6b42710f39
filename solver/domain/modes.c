#include "solver/domain/modes.h"

#include "common/unroll.h"

#include <math.h>
#include <string.h>

static double inner_product(const double *weights, int count, const double *a, const double *b) {
    double sum = 0;
    for (int q = 0; q < count; q++)
        sum += weights[q] * a[q] * b[q];
    return sum;
}

// Gram-Schmidt, twice over, since high powers are nearly dependent.
static void add_mode(rv_modes *modes) {
    const double *weights = modes->weights;
    const int points = modes->points;
    double *new = modes->values + modes->count * modes->length;
    for (int pass = 0; pass < 2 * modes->count; pass++) {
        const double *old = modes->values + pass % modes->count * modes->length;
        double share = inner_product(weights, points, new, old);
        for (int i = 0; i < modes->length; i++)
            new[i] -= share *old[i];
    }
    double scale = 1 / sqrt(inner_product(weights, points, new, new));
    for (int i = 0; i < modes->length; i++)
        new[i] *= scale;
    modes->count++;
}

// The coordinates are the centre's reference axes, carried on in straight lines: a linear function
// of x, y and z that is well scaled however flat or slanted the element is.
static void place_points(const rv_element *element, int length, double (*x)[3], double *weights) {
    const rv_tables *inside = &element->tables->inside;
    const rv_frame centre = rv_geometry_centre(&element->geometry);
    for (int i = 0; i < length; i++) {
        int node = i - inside->rule.count;
        rv_point point = node < 0 ? rv_element_point(element, inside, i)
                                  : rv_element_point(element, &element->tables->nodes, node);
        weights[i] = point.weight;
        for (int a = 0; a < 3; a++)
            for (int j = 0; j < 3; j++)
                x[i][a] += centre.inverse[a][j] * (point.frame.x[j] - centre.x[j]);
    }
}

static rv_modes create(rv_pool *pool, const rv_element *element, int degree, bool at_nodes,
                       const rv_grade *grades) {
    const int points = element->tables->inside.rule.count;
    const bool solid = rv_topologies[element->basis->shape].dimension == 3;
    rv_modes modes = {.points = points, .length = points + (at_nodes ? element->node_count : 0)};
    int count = (degree + 1) * (degree + 2) / 2 * (solid ? degree + 3 : 3) / 3;
    modes.values = RV_NEW(pool, double, count *modes.length);
    double(*x)[3] = rv_allocate(pool, (size_t)modes.length, sizeof *x);
    modes.weights = RV_NEW(pool, double, modes.length);
    place_points(element, modes.length, x, modes.weights);
    for (int q = 0; grades && q < points; q++)
        modes.weights[q] *= grades[q].bulk;
    for (int i = 0; i <= degree; i++) {
        for (int j = 0; i + j <= degree; j++) {
            for (int k = 0; i + j + k <= degree && (solid || k == 0); k++) {
                for (int q = 0; q < modes.length; q++)
                    modes.values[modes.count * modes.length + q] =
                        pow(x[q][0], i) * pow(x[q][1], j) * pow(x[q][2], k);
                add_mode(&modes);
            }
        }
    }
    rv_release(x);
    return modes;
}

rv_modes rv_modes_create(rv_pool *pool, const rv_element *element, int degree) {
    return create(pool, element, degree, true, NULL);
}

rv_modes rv_volume_modes(rv_pool *pool, const rv_space *space, const rv_element *element) {
    if (space->components == 1)
        return (rv_modes){0};
    // Ten-node tetrahedra have too few unknowns for a pressure that varies within each.
    const bool constant = element->basis->shape == RV_TETRAHEDRON && element->node_count == 10;
    const rv_modes modes =
        create(pool, element, constant ? 0 : space->model->degree - 1, false, element->grades);
    return modes.count < modes.points ? modes : (rv_modes){0};
}

RV_VECTORISED void rv_modes_project(const rv_modes *modes, double *values) {
    double weighted[RV_MAX_NODES];
    for (int q = 0; q < modes->points; q++)
        weighted[q] = modes->weights[q] * values[q];
    memset(values, 0, (size_t)modes->length * sizeof *values);
    for (int m = 0; m < modes->count; m++) {
        const double *mode = modes->values + m * modes->length;
        double amount = 0;
        for (int q = 0; q < modes->points; q++)
            amount += mode[q] * weighted[q];
        for (int i = 0; i < modes->length; i++)
            values[i] += amount * mode[i];
    }
}
