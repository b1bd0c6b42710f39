#include "solver/element.h"

#include <string.h>

typedef double rv_lane;
#include "solver/materials/linear.h"

void rv_point_gradient(const rv_space *space, const rv_point *point, const double *u,
                       double gradient[3][3]) {
    memset(gradient, 0, sizeof(double[3][3]));
    for (int c = 0; c < space->components; c++) {
        double reference[3] = {0};
        for (int t = 0; t < point->term_count; t++) {
            const rv_term *term = &point->terms[t];
            RV_FOR (a, 3)
                reference[a] += term->slope[a] * u[term->node * space->components + c];
        }
        RV_FOR (a, 3)
            RV_FOR (j, 3)
                gradient[c][j] += reference[a] * point->frame.inverse[a][j];
    }
}

void rv_point_add_stress(const rv_space *space, const rv_point *point, double stress[3][3],
                         double *force) {
    for (int c = 0; c < space->components; c++) {
        double flux[3] = {0};
        RV_FOR (a, space->dimension)
            RV_FOR (j, space->dimension)
                flux[a] += point->weight * stress[c][j] * point->frame.inverse[a][j];
        for (int t = 0; t < point->term_count; t++) {
            const rv_term *term = &point->terms[t];
            force[term->node * space->components + c] +=
                term->slope[0] * flux[0] + term->slope[1] * flux[1] + term->slope[2] * flux[2];
        }
    }
}

void rv_element_force(const rv_space *space, const rv_element *element, const double *u,
                      double *force) {
    const rv_tables *tables = &element->tables->inside;
    memset(force, 0, (size_t)(element->node_count * space->components) * sizeof *force);
    for (int q = 0; q < tables->rule.count; q++) {
        rv_point point = rv_element_point(element, tables, q);
        double gradient[3][3];
        double stress[3][3] = {{0}};
        rv_point_gradient(space, &point, u, gradient);
        rv_hooke(space->dimension, space->components, element->material->lambda,
                 element->material->mu, gradient, stress);
        rv_point_add_stress(space, &point, stress, force);
    }
}

double *rv_lumped_mass(rv_pool *pool, const rv_space *space) {
    double *mass = RV_NEW(pool, double, space->node_count);
    for (int32_t c = 0; c < space->cell_count; c++) {
        rv_element element = rv_space_element(space, c);
        for (int n = 0; n < element.node_count; n++)
            mass[element.nodes[n]] += element.material->rho *
                                      rv_element_point(&element, &element.tables->nodes, n).weight;
    }
    rv_halo_sum(space->halo, mass, 1);
    return mass;
}
