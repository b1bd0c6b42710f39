#include "solver/output/stress.h"

#include "solver/element.h"

#include <math.h>
#include <string.h>

void rv_stress_at(const rv_space *space, const rv_element *element, const rv_point *point,
                  const double *u, double strain[6], double stress[6]) {
    const rv_material *material = element->material;
    double gradient[3][3];
    rv_point_gradient(space, point, u, gradient);
    memset(strain, 0, sizeof(double[6]));
    for (int c = 0; c < space->components; c++) {
        int i = rv_model_axis(space->model, c);
        for (int j = 0; j < space->dimension; j++)
            strain[rv_tensor_index(i, j)] += i == j ? gradient[c][j] : gradient[c][j] / 2;
    }
    double pressure = material->lambda * (strain[0] + strain[1] + strain[2]);
    if (space->setup->plane_stress)
        strain[2] = -pressure / (2 * material->mu);
    for (int k = 0; k < 6; k++)
        stress[k] = 2 * material->mu * strain[k] + (k < 3 ? pressure : 0);
    if (space->setup->plane_stress)
        stress[2] = 0;
}

void rv_nodal_stress(const rv_space *space, const double *displacement, double *strain,
                     double *stress) {
    rv_pool *scratch = rv_pool_create();
    double *meeting = RV_NEW(scratch, double, space->node_count);
    memset(strain, 0, (size_t)space->node_count * sizeof(double[6]));
    memset(stress, 0, (size_t)space->node_count * sizeof(double[6]));
    for (int32_t c = 0; c < space->cell_count; c++) {
        rv_element element = rv_space_element(space, c);
        double u[RV_MAX_UNKNOWNS];
        rv_element_gather(&element, space->components, NULL, displacement, u);
        for (int n = 0; n < element.node_count; n++) {
            rv_point point = rv_element_point(&element, &element.tables->nodes, n);
            double own[2][6];
            rv_stress_at(space, &element, &point, u, own[0], own[1]);
            meeting[element.nodes[n]]++;
            for (int k = 0; k < 6; k++) {
                strain[(int64_t)element.nodes[n] * 6 + k] += own[0][k];
                stress[(int64_t)element.nodes[n] * 6 + k] += own[1][k];
            }
        }
    }
    rv_halo_sum(space->halo, meeting, 1);
    rv_halo_sum(space->halo, strain, 6);
    rv_halo_sum(space->halo, stress, 6);
    for (int64_t i = 0; i < (int64_t)space->node_count * 6; i++) {
        strain[i] /= meeting[i / 6];
        stress[i] /= meeting[i / 6];
    }
    rv_pool_destroy(scratch);
}

double rv_von_mises(const double stress[6]) {
    double sum = 0;
    for (int k = 0; k < 3; k++) {
        double difference = stress[k] - stress[(k + 1) % 3];
        sum += difference * difference / 2 + 3 * stress[3 + k] * stress[3 + k];
    }
    return sqrt(sum);
}
