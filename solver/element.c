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

void rv_element_gather(const rv_element *element, int width, const int32_t *position,
                       const double *vector, double *values) {
    for (int n = 0; n < element->node_count; n++) {
        int64_t at = position ? position[element->nodes[n]] : element->nodes[n];
        for (int c = 0; c < width; c++)
            values[n * width + c] = vector[at * width + c];
    }
}

int rv_element_state_size(const rv_space *space, const rv_element *element) {
    return element->tables->inside.rule.count * rv_law_mechanisms(space->setup, element->material) *
           rv_strain_size(space->dimension, space->components);
}

void rv_element_force(const rv_space *space, const rv_element *element, const rv_law *law,
                      const double *u, double *state, double *force) {
    const rv_tables *tables = &element->tables->inside;
    const int memory = law->mechanisms * rv_strain_size(space->dimension, space->components);
    memset(force, 0, (size_t)(element->node_count * space->components) * sizeof *force);
    for (int q = 0; q < tables->rule.count; q++) {
        rv_point point = rv_element_point(element, tables, q);
        double gradient[3][3];
        double stress[3][3] = {{0}};
        rv_point_gradient(space, &point, u, gradient);
        rv_linear_stress(space->dimension == 3 ? 3 : 2, space->components, law->mechanisms,
                         law->values, state + q * memory, gradient, stress);
        rv_point_add_stress(space, &point, stress, force);
    }
}
