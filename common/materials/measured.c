#include "common/materials/measured.h"

#include "common/base/vector.h"
#include "common/materials/grading.h"
#include "common/materials/tensor.h"

#include <stdint.h>
#include <string.h>

enum { SAMPLES = 200, REMEMBERED = 32 };

// In reference strains. Darendeli's G/Gmax is 0.997 at the first; the second is about 30 %.
static const double FIRST_STRAIN = 2e-3, LAST_STRAIN = 1000;
// The damping is followed up to this strain at least, with corners at most this ratio apart.
static const double DAMPED_STRAIN = 0.03, WIDEST_GAP = 2.8;

// Springs in units of a reference strain, and the curves that they were fitted to.
typedef struct {
    rv_point_curves curves;
    rv_measured soil;
} shape;

struct rv_curve_fitter {
    rv_pool *pool;
    int64_t count;
    shape latest[REMEMBERED];
};

rv_curve_fitter *rv_curve_fitter_create(rv_pool *pool) {
    rv_curve_fitter *fitter = RV_NEW(pool, rv_curve_fitter, 1);
    fitter->pool = pool;
    return fitter;
}

// Beyond it the stress is constant.
static double last_strain(const rv_point_curves *curves) {
    if (curves->transition.strain > 0)
        return curves->transition.end;
    if (curves->reference > 0)
        return LAST_STRAIN * curves->reference;
    return curves->tables[0]->strains[curves->tables[0]->count - 1];
}

static double first_strain(const rv_point_curves *curves) {
    const double own = curves->reference > 0 ? FIRST_STRAIN * curves->reference
                                             : curves->tables[0]->strains[0] / 2;
    return curves->transition.strain > 0 ? fmin(own, curves->transition.strain) : own;
}

// F is linear between the corners, and level before the first one at which there is a loop.
static double fade_springs(const rv_point_curves *curves, const rv_backbone_corner *corners,
                           int count, rv_spring *springs) {
    const double least = rv_secant_at(curves, 0).damping;
    double share = 1, later_slope = 0;
    for (int k = count - 1; k >= 0; k--) {
        const double wanted = rv_secant_at(curves, corners[k].strain).damping - least;
        const double own = k ? fmin(fmax(wanted / rv_backbone_damping(corners, k), 0), 1) : share;
        const double slope =
            k + 1 < count ? (share - own) / (springs[k + 1].reach - springs[k].reach) : 0;
        springs[k + 1].fading = slope - later_slope;
        later_slope = slope;
        share = own;
    }
    return share;
}

// F can change its slope only at a corner, so the backbone gets more where it runs straight for
// long, up to `end`. Returns how many there are then, of which only those that fit are written.
static int add_knots(const rv_backbone_corner *fitted, int count, double end,
                     rv_backbone_corner *corners) {
    int total = 1;
    corners[0] = fitted[0];
    for (int k = 1; k < count + (end > WIDEST_GAP * fitted[count - 1].strain); k++) {
        const double from = fitted[k - 1].strain, gap = (k < count ? fitted[k].strain : end) / from;
        const int parts = k > 1 ? (int)ceil(log(gap) / log(WIDEST_GAP)) : 1;
        for (int i = 1; i <= parts; i++, total++) {
            const double strain = from * pow(gap, (double)i / parts);
            if (total < RV_MEASURED_SPRINGS)
                corners[total] =
                    (rv_backbone_corner){strain, rv_backbone_stress(fitted, count, strain)};
        }
    }
    return total;
}

static rv_measured fit_springs(rv_pool *pool, const rv_point_curves *curves) {
    rv_backbone_corner samples[SAMPLES], fitted[RV_MEASURED_SPRINGS], corners[RV_MEASURED_SPRINGS];
    const double first = first_strain(curves), last = last_strain(curves);
    for (int i = 0; i < SAMPLES; i++) {
        const double strain = first * pow(last / first, i / (SAMPLES - 1.0));
        samples[i] = (rv_backbone_corner){strain, strain * rv_secant_at(curves, strain).ratio};
    }
    int count = RV_MEASURED_SPRINGS + 1;
    for (int most = RV_MEASURED_SPRINGS; count > RV_MEASURED_SPRINGS && most >= 2;
         most -= (count - RV_MEASURED_SPRINGS + 1) / 2)
        count = add_knots(fitted, rv_backbone_fit_samples(samples, SAMPLES, most, fitted),
                          DAMPED_STRAIN, corners);
    count = RV_MIN(count, RV_MEASURED_SPRINGS);
    rv_spring *springs = rv_springs_create(pool, corners, count);
    const double first_share = fade_springs(curves, corners, count, springs);
    return (rv_measured){{.count = count, .springs = springs}, first_share, false};
}

static bool same_shape(const rv_point_curves *a, const rv_point_curves *b) {
    const struct rv_transition *one = &a->transition, *other = &b->transition;
    return a->reference == b->reference && a->curvature == b->curvature &&
           a->masing_share == b->masing_share && a->tables[0] == b->tables[0] &&
           a->tables[1] == b->tables[1] && a->blend == b->blend && one->strain == other->strain &&
           one->bend == other->bend && one->end == other->end;
}

// A hyperbola is fitted with a reference strain of 1, so that pressure does not change its springs.
static rv_measured springs_for(rv_curve_fitter *fitter, rv_point_curves curves) {
    const bool scales = curves.reference > 0 && curves.transition.strain == 0;
    const double scale = scales ? curves.reference : 1;
    curves.reference /= scale;
    const shape *end = fitter->latest + RV_MIN(fitter->count, REMEMBERED);
    shape *found = fitter->latest;
    while (found < end && !same_shape(&found->curves, &curves))
        found++;
    if (found == end) {
        found = &fitter->latest[fitter->count++ % REMEMBERED];
        *found = (shape){curves, fit_springs(fitter->pool, &curves)};
    }
    rv_measured soil = found->soil;
    soil.iwan.scale = scale;
    return soil;
}

rv_mixture rv_measured_mix(const rv_measured *soil, double widest) {
    const rv_iwan *iwan = &soil->iwan;
    const double x = fmax(widest / iwan->scale, iwan->springs[0].reach);
    double share = soil->first_share, share_slope = 0, stress = 0, stress_slope = 0;
    for (const rv_spring *own = iwan->springs; own < iwan->springs + iwan->count; own++) {
        share += own->fading * fmin(x, own->reach);
        stress += own->share * fmin(x, own->reach);
        share_slope += x <= own->reach ? own->fading : 0;
        stress_slope += x <= own->reach ? own->share : 0;
    }
    const double ratio = stress / x, ratio_slope = (stress_slope - ratio) / x;
    return (rv_mixture){share, (1 - share) * ratio, share_slope / iwan->scale,
                        ((1 - share) * ratio_slope - share_slope * ratio) / iwan->scale};
}

static void stay_elastic(const rv_iwan *iwan, const double strain[6], double *after,
                         double stress[6], double (*tangent)[6]) {
    double *deviator = after + RV_MEASURED_ORIGIN, doubled[6];
    const double pressure = iwan->bulk * rv_tensor_split(strain, deviator);
    RV_FOR (i, 6)
        doubled[i] = 2 * iwan->shear * deviator[i];
    rv_tensor_join(doubled, pressure, stress);
    if (tangent)
        rv_tangent_isotropic(iwan->bulk, iwan->shear, tangent);
}

// As the strain widens the mixture changes. Only the part of that along the strain is kept, which
// is all of it on a straight path, so that the tangent stays symmetric.
static void mix_tangent(const rv_iwan *iwan, rv_mixture shares, const double *widening,
                        const double springs[6], double (*tangent)[6]) {
    double elastic[6][6];
    rv_tangent_isotropic(iwan->bulk, shares.secant * iwan->shear, elastic);
    RV_FOR (i, 36)
        tangent[i / 6][i % 6] = shares.springs * tangent[i / 6][i % 6] + elastic[i / 6][i % 6];
    if (!widening)
        return;
    const double size = sqrt(rv_tensor_dot(widening, widening));
    double along = 0;
    RV_FOR (i, 6)
        along += (i < 3 ? 1 : M_SQRT2) * springs[i] * widening[i] / size;
    rv_tangent_add((shares.springs_slope * along + shares.secant_slope * 2 * iwan->shear * size) /
                       (size * size),
                   widening, widening, tangent);
}

static bool update(const void *parameters, const double strain[6], const double *before,
                   double *after, double stress[6], double (*tangent)[6]) {
    const rv_measured *soil = parameters;
    if (soil->dormant) {
        stay_elastic(&soil->iwan, strain, after, stress, tangent);
        return isfinite(stress[0] + stress[3] + stress[4] + stress[5]);
    }
    const double *origin =
        memcpy(after + RV_MEASURED_ORIGIN, before + RV_MEASURED_ORIGIN, sizeof(double[6]));
    double distortion[6], shifted[6], springs[6];
    const double pressure = soil->iwan.bulk * rv_tensor_split(strain, distortion);
    RV_FOR (i, 6) {
        distortion[i] -= origin[i];
        shifted[i] = (i < 3 ? 1 : M_SQRT2) * distortion[i];
    }
    rv_iwan in_shear = soil->iwan;
    in_shear.bulk = 0;
    if (!isfinite(pressure) || !rv_iwan_update(&in_shear, shifted, before, after, springs, tangent))
        return false;
    const double size = sqrt(rv_tensor_dot(distortion, distortion));
    const bool widens = size > before[RV_MEASURED_WIDEST];
    after[RV_MEASURED_WIDEST] = widens ? size : before[RV_MEASURED_WIDEST];
    const rv_mixture shares = rv_measured_mix(soil, after[RV_MEASURED_WIDEST]);
    RV_FOR (k, RV_STATE_OWN)
        after[k] = before[k] + shares.springs * (after[k] - before[k]);
    double elastic[6];
    RV_FOR (i, 6)
        elastic[i] = 2 * soil->iwan.shear * (origin[i] + shares.secant * distortion[i]);
    rv_tensor_join(elastic, pressure, stress);
    RV_FOR (i, 6)
        stress[i] += shares.springs * springs[i];
    if (tangent)
        mix_tangent(&soil->iwan, shares, widens ? distortion : NULL, springs, tangent);
    return true;
}

const rv_constitutive *rv_measured_create(rv_curve_fitter *fitter, const rv_material *material,
                                          const rv_point_curves *curves) {
    rv_measured soil = curves ? springs_for(fitter, *curves) : (rv_measured){.dormant = true};
    soil.iwan.bulk = rv_bulk_modulus(material);
    soil.iwan.shear = material->mu;
    const rv_constitutive law = {.parameters = RV_COPY(fitter->pool, &soil, 1),
                                 .state_size = RV_MEASURED_WIDEST + 1,
                                 .symmetric = true,
                                 .cost = 2 + 0.15 * RV_MEASURED_SPRINGS,
                                 .update = update};
    return RV_COPY(fitter->pool, &law, 1);
}

const rv_measured *rv_measured_of(const rv_constitutive *law) {
    return law->update == update ? law->parameters : NULL;
}

const rv_constitutive *rv_law_at_place(rv_curve_fitter *fitter, const rv_material *material,
                                       const rv_place *place, double stress, bool shaken) {
    if (!rv_law_varies(material))
        return material->nonlinear;
    const rv_material local = rv_material_in(material, place);
    if (!material->curves)
        return rv_iwan_with_moduli(fitter->pool, material->nonlinear, &local);
    if (!shaken)
        return rv_measured_create(fitter, &local, NULL);
    const rv_point_curves curves = rv_curves_at(&local, place, stress);
    return rv_measured_create(fitter, &local, &curves);
}
