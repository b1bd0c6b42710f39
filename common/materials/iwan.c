#include "common/materials/iwan.h"

#include "common/materials/grading.h"
#include "common/materials/tensor.h"

#include <assert.h>

typedef struct {
    rv_iwan soil;
    rv_reduction target;
} fitted;

// Sums over the springs.
typedef struct {
    double deviator[6], relief[6]; // the stress, and what this step's flow took from it
    double dissipated;
    double shear; // the isotropic part of the tangent
} totals;

RV_INLINE void stretch(double shear, double reach, const double distortion[6],
                       const double before[6], double after[6], totals *sum, double (*tangent)[6]) {
    double elastic[6];
    RV_UNROLLED
    RV_FOR (i, 6)
        elastic[i] = distortion[i] - before[i];
    double square = rv_tensor_dot(elastic, elastic), kept = 1;
    // A spring that the last step left at its limit starts the next one elastic.
    if (square > (1 + 1e-10) * reach * reach) {
        double size = sqrt(square);
        kept = reach / size;
        sum->dissipated += 2 * shear * reach * (size - reach);
        RV_UNROLLED
        RV_FOR (i, 6)
            sum->relief[i] += 2 * shear * (1 - kept) * elastic[i];
        if (tangent)
            rv_tangent_add(-2 * shear * kept / square, elastic, elastic, tangent);
    }
    sum->shear += kept * shear;
    RV_UNROLLED
    RV_FOR (i, 6)
        sum->deviator[i] += 2 * shear * kept * elastic[i];
    RV_UNROLLED
    RV_FOR (i, 6)
        after[i] = before[i] + (1 - kept) * elastic[i];
}

bool rv_iwan_update(const void *parameters, const double strain[6], const double *before,
                    double *after, double stress[6], double (*tangent)[6]) {
    static const double unstrained[6] = {0};
    const rv_iwan *soil = parameters;
    const rv_spring *springs = soil->springs;
    double distortion[6], turning[6][6];
    double pressure = soil->bulk * rv_tensor_split(strain, distortion);
    double square = rv_tensor_dot(distortion, distortion);
    if (!isfinite(square + pressure))
        return false;
    int known = (int)before[RV_IWAN_YIELDED], yielded = known;
    while (square > pow(soil->scale * springs[yielded].reach, 2))
        yielded++;
    totals sum = {.shear = soil->shear * springs[yielded].onward};
    RV_UNROLLED
    RV_FOR (i, 6)
        sum.deviator[i] = 2 * sum.shear * distortion[i];
    if (tangent)
        rv_tangent_isotropic(0, 0, turning);
    for (int k = 0, place = RV_IWAN_PLASTIC; k < yielded; k++, place += 6)
        stretch(soil->shear * springs[k].share, soil->scale * springs[k].reach, distortion,
                k < known ? before + place : unstrained, after + place, &sum,
                tangent ? turning : NULL);

    after[RV_IWAN_YIELDED] = yielded;
    after[RV_STATE_DISSIPATED] = before[RV_STATE_DISSIPATED] + sum.dissipated;
    after[RV_STATE_PLASTIC_STRAIN] = before[RV_STATE_PLASTIC_STRAIN];
    if (sum.dissipated > 0)
        after[RV_STATE_PLASTIC_STRAIN] +=
            sqrt(rv_tensor_dot(sum.relief, sum.relief) / 6) / soil->shear;
    rv_tensor_join(sum.deviator, pressure, stress);
    if (tangent) {
        rv_tangent_isotropic(soil->bulk, sum.shear, tangent);
        RV_FOR (i, 6)
            RV_FOR (j, 6)
                tangent[i][j] += turning[i][j];
    }
    return true;
}

rv_spring *rv_springs_create(rv_pool *pool, const rv_backbone_corner *corners, int count) {
    rv_spring *springs = RV_NEW(pool, rv_spring, count + 1);
    springs[count].reach = INFINITY;
    for (int k = count - 1; k >= 0; k--) {
        rv_backbone_corner start = k ? corners[k - 1] : (rv_backbone_corner){0, 0};
        double slope = (corners[k].stress - start.stress) / (corners[k].strain - start.strain);
        double later = springs[k + 1].onward, onward = fmax(later, slope);
        springs[k] = (rv_spring){onward - later, onward, .reach = M_SQRT1_2 * corners[k].strain};
    }
    return springs;
}

static const rv_constitutive *law_of(rv_pool *pool, fitted own, const rv_material *material) {
    own.soil.bulk = rv_bulk_modulus(material);
    own.soil.shear = material->mu;
    rv_constitutive law = {.parameters = RV_COPY(pool, &own, 1),
                           .state_size = RV_IWAN_PLASTIC + 6 * own.soil.count,
                           .symmetric = true,
                           .cost = 1 + 0.15 * own.soil.count,
                           .update = rv_iwan_update};
    return RV_COPY(pool, &law, 1);
}

const rv_constitutive *rv_iwan_create(rv_pool *pool, const rv_material *material,
                                      const rv_reduction *target, const rv_backbone_corner *corners,
                                      int count) {
    assert(count <= RV_MOST_SURFACES);
    const rv_iwan soil = {
        .count = count, .springs = rv_springs_create(pool, corners, count), .scale = 1};
    return law_of(pool, (fitted){soil, *target}, material);
}

const rv_constitutive *rv_iwan_with_moduli(rv_pool *pool, const rv_constitutive *law,
                                           const rv_material *material) {
    assert(rv_iwan_of(law));
    return law_of(pool, *(const fitted *)law->parameters, material);
}

const rv_iwan *rv_iwan_of(const rv_constitutive *law) {
    return law->update == rv_iwan_update ? law->parameters : NULL;
}

const rv_reduction *rv_iwan_target(const rv_constitutive *law) {
    return rv_iwan_of(law) ? &((const fitted *)law->parameters)->target : NULL;
}
