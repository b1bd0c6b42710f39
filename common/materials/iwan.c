#include "common/materials/iwan.h"

#include "common/materials/backbone.h"
#include "common/materials/tensor.h"

enum { DEFAULT_SURFACES = 20, MOST_SURFACES = 100 };

// Springs first yield in order. Only those that have keep a plastic strain, and the rest of the
// state is neither read nor written, so weak shaking costs little.
enum { YIELDED = RV_STATE_OWN, PLASTIC };

static const double WORST_MISS = 0.03;

typedef struct {
    double shear;  // its modulus
    double reach;  // the norm of elastic strain at which it yields
    double onward; // the modulus of this spring and all later ones
} spring;

typedef struct {
    double bulk;
    int count;
    spring springs[MOST_SURFACES + 1]; // ends with one of no stiffness that never yields
    rv_reduction target;
} iwan;

// Sums over the springs.
typedef struct {
    double deviator[6], relief[6]; // the stress, and what this step's flow took from it
    double dissipated;
    double shear; // the isotropic part of the tangent
} totals;

RV_INLINE void stretch(const spring *one, const double distortion[6], const double before[6],
                       double after[6], totals *sum, double (*tangent)[6]) {
    double elastic[6];
    RV_UNROLLED
    RV_FOR (i, 6)
        elastic[i] = distortion[i] - before[i];
    double square = rv_tensor_dot(elastic, elastic), kept = 1;
    // A spring that the last step left at its limit starts the next one elastic.
    if (square > (1 + 1e-10) * one->reach * one->reach) {
        double size = sqrt(square);
        kept = one->reach / size;
        sum->dissipated += 2 * one->shear * one->reach * (size - one->reach);
        RV_UNROLLED
        RV_FOR (i, 6)
            sum->relief[i] += 2 * one->shear * (1 - kept) * elastic[i];
        if (tangent)
            rv_tangent_add(-2 * one->shear * kept / square, elastic, elastic, tangent);
    }
    sum->shear += kept * one->shear;
    RV_UNROLLED
    RV_FOR (i, 6)
        sum->deviator[i] += 2 * one->shear * kept * elastic[i];
    RV_UNROLLED
    RV_FOR (i, 6)
        after[i] = before[i] + (1 - kept) * elastic[i];
}

static bool update(const void *parameters, const double strain[6], const double *before,
                   double *after, double stress[6], double (*tangent)[6]) {
    static const double unstrained[6] = {0};
    const iwan *soil = parameters;
    double distortion[6], turning[6][6];
    double pressure = soil->bulk * rv_tensor_split(strain, distortion);
    double square = rv_tensor_dot(distortion, distortion);
    if (!isfinite(square + pressure))
        return false;
    int known = (int)before[YIELDED], yielded = known;
    while (square > soil->springs[yielded].reach * soil->springs[yielded].reach)
        yielded++;
    totals sum = {.shear = soil->springs[yielded].onward};
    RV_UNROLLED
    RV_FOR (i, 6)
        sum.deviator[i] = 2 * sum.shear * distortion[i];
    if (tangent)
        rv_tangent_isotropic(0, 0, turning);
    for (int k = 0, place = PLASTIC; k < yielded; k++, place += 6)
        stretch(&soil->springs[k], distortion, k < known ? before + place : unstrained,
                after + place, &sum, tangent ? turning : NULL);

    after[YIELDED] = yielded;
    after[RV_STATE_DISSIPATED] = before[RV_STATE_DISSIPATED] + sum.dissipated;
    after[RV_STATE_PLASTIC_STRAIN] = before[RV_STATE_PLASTIC_STRAIN];
    if (sum.dissipated > 0)
        after[RV_STATE_PLASTIC_STRAIN] +=
            sqrt(rv_tensor_dot(sum.relief, sum.relief) / 6) / soil->springs[0].onward;
    rv_tensor_join(sum.deviator, pressure, stress);
    if (tangent) {
        rv_tangent_isotropic(soil->bulk, sum.shear, tangent);
        RV_FOR (i, 6)
            RV_FOR (j, 6)
                tangent[i][j] += turning[i][j];
    }
    return true;
}

// Each corner of the backbone is a spring, whose modulus is the slope that is lost there.
static void make_springs(iwan *soil, const rv_backbone_corner *corners, double shear) {
    soil->springs[soil->count] = (spring){.reach = INFINITY};
    for (int k = soil->count - 1; k >= 0; k--) {
        rv_backbone_corner start = k ? corners[k - 1] : (rv_backbone_corner){0, 0};
        double slope = (corners[k].stress - start.stress) / (corners[k].strain - start.strain);
        double later = soil->springs[k + 1].onward, onward = fmax(later, shear * slope);
        soil->springs[k] = (spring){onward - later, M_SQRT1_2 * corners[k].strain, onward};
    }
}

static void warn_of_misfit(const rv_section *section, const iwan *soil,
                           const rv_backbone_corner *corners, rv_case *setup) {
    const struct rv_reduction_point *points = soil->target.points, *worst = NULL;
    const char *cause = NULL;
    double worst_miss = WORST_MISS, peak = 0, used = 0;
    rv_backbone_corner finest[MOST_SURFACES];
    int finest_count = rv_backbone_fit(&soil->target, MOST_SURFACES, finest);
    for (const struct rv_reduction_point *p = points; p < points + soil->target.count; p++) {
        double asked = p->strain * p->ratio;
        double found = rv_backbone_stress(corners, soil->count, p->strain);
        peak = fmax(peak, asked);
        if (fabs(found / asked - 1) <= worst_miss)
            continue;
        worst = p;
        worst_miss = fabs(found / asked - 1);
        used = found / p->strain;
        if (rv_backbone_stress(finest, finest_count, p->strain) < (1 + WORST_MISS / 2) * asked)
            cause = "there are too few surfaces; raise 'surfaces'";
        else if (asked < peak)
            cause = "the curve's shear stress falls, so it is held at its peak; check the curve";
        else
            cause = "the curve's shear stress steepens, so the dip is bridged; check the curve";
    }
    if (worst)
        rv_strings_add(section->pool, &setup->warnings,
                       "%s: %s: at a strain of %g %%, G/Gmax will be %.3g and not %.3g: %s",
                       worst->where, section->path, 100 * worst->strain, used, worst->ratio, cause);
    const struct rv_reduction_point *last = &points[soil->target.count - 1];
    if (last->ratio > 0.5)
        rv_strings_add(section->pool, &setup->warnings,
                       "%s: %s: the curve ends at a strain of %g %% with G/Gmax still %g, and the "
                       "soil takes no more stress beyond it; extend the curve to its strength",
                       last->where, section->path, 100 * last->strain, last->ratio);
}

const rv_constitutive *rv_iwan_read(rv_section *section, const rv_material *material,
                                    rv_case *setup) {
    iwan *soil = RV_NEW(section->pool, iwan, 1);
    int most = rv_get_integer(section, "surfaces", 2, MOST_SURFACES, DEFAULT_SURFACES);
    soil->target = rv_reduction_read(section, setup);
    if (!soil->target.count)
        return NULL;
    rv_backbone_corner corners[MOST_SURFACES];
    soil->bulk = material->lambda + 2 * material->mu / 3;
    soil->count = rv_backbone_fit(&soil->target, most, corners);
    make_springs(soil, corners, material->mu);
    warn_of_misfit(section, soil, corners, setup);
    rv_constitutive law = {.parameters = soil,
                           .state_size = PLASTIC + 6 * soil->count,
                           .symmetric = true,
                           .cost = 1 + 0.15 * soil->count,
                           .update = update};
    return RV_COPY(section->pool, &law, 1);
}

const rv_reduction *rv_iwan_target(const rv_constitutive *law) {
    return law->update == update ? &((const iwan *)law->parameters)->target : NULL;
}
