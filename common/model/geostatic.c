#include "common/model/geostatic.h"

#include "common/case/stages.h"

#include "common/model/contacts.h"

#include <assert.h>
#include <string.h>

enum { MOST_ITERATIONS = 60 };
static const double TOLERANCE = 1e-11; // of the stress

// A tensor that is the same in all horizontal directions.
static void fill_tensor(int upright, double vertical, double horizontal, double tensor[6]) {
    for (int k = 0; k < 6; k++)
        tensor[k] = k == upright ? vertical : k < 3 ? horizontal : 0;
}

void rv_geostatic_stress(const rv_model *model, const rv_material *material, const rv_place *place,
                         double weight, double stress[6]) {
    assert(material->lateral_ratio);
    double up[3];
    rv_model_up(model, up);
    const double scale = rv_dot(rv_case_stage(model->setup, 0).gravity.x, up) / RV_GRAVITY;
    const double effective = fmax(rv_effective_stress(model, place, weight, &(bool){0}), 0);
    const double sideways =
        rv_property_at(material->lateral_ratio, place) * effective + weight - effective;
    fill_tensor(rv_model_upright_axis(model), scale * weight, scale * sideways, stress);
}

// Newton's method on the vertical and the horizontal strain, from the elastic answer.
bool rv_geostatic_strain(const rv_model *model, const rv_material *soil, const rv_constitutive *law,
                         const double stress[6], double strain[6]) {
    const int v = rv_model_upright_axis(model), h = (v + 1) % 3, other = (v + 2) % 3;
    const double mean = (stress[v] + 2 * stress[h]) / 3;
    const double swelling = mean / (3 * rv_bulk_modulus(soil));
    fill_tensor(v, swelling + (stress[v] - mean) / (2 * soil->mu),
                swelling + (stress[h] - mean) / (2 * soil->mu), strain);
    if (!law || mean == 0)
        return true;
    rv_pool *scratch = rv_pool_create();
    double *states = RV_NEW(scratch, double, 2 * law->state_size);
    bool found = false;
    for (int i = 0; !found && i < MOST_ITERATIONS; i++) {
        double reached[6], slope[6][6];
        if (!law->update(law->parameters, strain, states, states + law->state_size, reached, slope))
            break;
        const double lack[2] = {stress[v] - reached[v], stress[h] - reached[h]};
        found = hypot(lack[0], lack[1]) <= TOLERANCE * fabs(mean);
        const double a = slope[v][v], b = slope[v][h] + slope[v][other];
        const double c = slope[h][v], d = slope[h][h] + slope[h][other];
        const double determinant = a * d - b * c;
        if (found || !(determinant > 1e-9 * fabs(a * d)))
            break;
        fill_tensor(v, strain[v] + (d * lack[0] - b * lack[1]) / determinant,
                    strain[h] + (a * lack[1] - c * lack[0]) / determinant, strain);
    }
    rv_pool_destroy(scratch);
    return found;
}
