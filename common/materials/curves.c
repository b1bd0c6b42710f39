#include "common/materials/curves.h"

#include "common/base/vector.h"
#include "common/materials/grading.h"

static const double ATMOSPHERE = 101325, LEAST_MEAN_STRESS = 10e3;

// In reference strains. The fitted damping peaks near here, and is then held.
static const double PEAK_DAMPING_STRAIN = 50;

// The curves' data end near the first strain. Soil is taken to reach its strength at the second.
static const double LAST_TRANSITION = 0.003, FAILURE_STRAIN = 0.1;

const rv_index_facts rv_soil_indices[RV_INDEX_COUNT] = {
    [RV_PLASTICITY_INDEX] = {"PI", 0, {0, 400}},  [RV_OVERCONSOLIDATION] = {"OCR", 1, {1, 100}},
    [RV_LATERAL_RATIO] = {"K0", 0.5, {0.1, 4}},   [RV_UNIFORMITY] = {"Cu", 10, {1, 1000}},
    [RV_GRAIN_SIZE] = {"D50", 5e-3, {5e-5, 0.1}},
};

const unsigned rv_family_indices[RV_OWN_CURVES + 1] = {
    [RV_DARENDELI] =
        1U << RV_PLASTICITY_INDEX | 1U << RV_OVERCONSOLIDATION | 1U << RV_LATERAL_RATIO,
    [RV_MENQ] = 1U << RV_UNIFORMITY | 1U << RV_GRAIN_SIZE | 1U << RV_LATERAL_RATIO,
    [RV_VUCETIC_DOBRY] = 1U << RV_PLASTICITY_INDEX,
    [RV_EPRI] = 1U << RV_PLASTICITY_INDEX,
};

static double index_at(const rv_curves *curves, rv_soil_index which, const rv_place *place) {
    const rv_property *own = &curves->indices[which];
    return own->value.given ? rv_property_at(own, place) : rv_soil_indices[which].usual;
}

const char *rv_index_fault(rv_pool *pool, rv_soil_index which, double value) {
    const rv_index_facts *facts = &rv_soil_indices[which];
    if (value >= facts->range[0] && value <= facts->range[1])
        return NULL;
    return rv_format(pool, "%s is %.6g, and must be from %g to %g%s", facts->key, value,
                     facts->range[0], facts->range[1],
                     which == RV_GRAIN_SIZE ? " m; write its unit, as in 2 mm" : "");
}

const char *rv_curves_fault(rv_pool *pool, const rv_curves *curves, const rv_place *place) {
    for (rv_soil_index which = 0; which < RV_INDEX_COUNT; which++) {
        const char *fault = rv_index_fault(pool, which, index_at(curves, which, place));
        if (fault)
            return fault;
    }
    const double strength = rv_property_at(&curves->strength, place);
    if (rv_curves_have_strength(curves) &&
        !(strength >= 0 && isfinite(strength) && strength + curves->friction > 0))
        return rv_format(pool, "strength is %.6g, and must be positive, or 0 with some friction",
                         strength + 0.0);
    return NULL;
}

const char *rv_soil_fault(rv_pool *pool, const rv_material *material, const rv_place *place) {
    const char *fault = material->curves ? rv_curves_fault(pool, material->curves, place) : NULL;
    if (!fault && material->lateral_ratio)
        fault =
            rv_index_fault(pool, RV_LATERAL_RATIO, rv_property_at(material->lateral_ratio, place));
    if (!fault && material->grading && rv_grading_is_paired(material->grading))
        fault = rv_grading_apply(pool, material->grading, place, &(rv_material){0});
    return fault;
}

bool rv_soil_varies(const rv_material *material) {
    const rv_curves *curves = material->curves;
    bool found = material->grading || (curves && rv_property_varies(&curves->strength)) ||
                 (material->lateral_ratio && rv_property_varies(material->lateral_ratio));
    for (rv_soil_index which = 0; curves && which < RV_INDEX_COUNT; which++)
        found = found || rv_property_varies(&curves->indices[which]);
    return found;
}

// Darendeli (2001). `mean` is in atmospheres, and the formulas give per cent.
static rv_point_curves darendeli(const rv_curves *curves, const rv_place *place, double mean) {
    const double plasticity = index_at(curves, RV_PLASTICITY_INDEX, place);
    const double ocr = index_at(curves, RV_OVERCONSOLIDATION, place);
    return (rv_point_curves){
        .reference = (0.0352 + 0.0010 * plasticity * pow(ocr, 0.3246)) * pow(mean, 0.3483) / 100,
        .curvature = 0.919,
        .least_damping = (0.8005 + 0.0129 * plasticity * pow(ocr, -0.1069)) * pow(mean, -0.2889) *
                         (1 + 0.2919 * log(curves->frequency)) / 100};
}

// Menq (2003), likewise, with the grain size in millimetres.
static rv_point_curves menq(const rv_curves *curves, const rv_place *place, double mean) {
    const double uniformity = index_at(curves, RV_UNIFORMITY, place);
    const double grain = 1e3 * index_at(curves, RV_GRAIN_SIZE, place);
    return (rv_point_curves){
        .reference = 0.12 * pow(uniformity, -0.6) * pow(mean, 0.5 * pow(uniformity, -0.15)) / 100,
        .curvature = 0.86 + 0.1 * log10(mean),
        .least_damping = 0.55 * pow(uniformity, 0.1) * pow(grain, -0.3) * pow(mean, -0.08) / 100};
}

static rv_point_curves between(const rv_curve_set *set, double plasticity) {
    int lower = 0;
    while (lower < set->count - 2 && plasticity > set->keys[lower + 1])
        lower++;
    const double share =
        (plasticity - set->keys[lower]) / (set->keys[lower + 1] - set->keys[lower]);
    return (rv_point_curves){.tables = {&set->tables[lower], &set->tables[lower + 1]},
                             .blend = fmin(fmax(share, 0), 1)};
}

static rv_point_curves alone(const rv_curve_table *table) {
    return (rv_point_curves){.tables = {table, table}};
}

static rv_point_curves epri(const rv_curves *curves, const rv_place *place) {
    if (curves->indices[RV_PLASTICITY_INDEX].value.given)
        return between(&rv_epri_by_plasticity, index_at(curves, RV_PLASTICITY_INDEX, place));
    int range = 0;
    while (range < rv_epri_by_depth.count - 1 && place->depth > rv_epri_by_depth.keys[range])
        range++;
    return alone(&rv_epri_by_depth.tables[range]);
}

static rv_point_curves published(const rv_curves *curves, const rv_place *place, double stress) {
    if (curves->family == RV_SEED_IDRISS)
        return alone(&rv_seed_idriss_sand);
    if (curves->family == RV_VUCETIC_DOBRY)
        return between(&rv_vucetic_dobry, index_at(curves, RV_PLASTICITY_INDEX, place));
    if (curves->family == RV_EPRI)
        return epri(curves, place);
    if (!rv_curves_are_hyperbolic(curves))
        return alone(&curves->table);
    const double mean =
        fmax((1 + 2 * index_at(curves, RV_LATERAL_RATIO, place)) / 3 * stress, LEAST_MEAN_STRESS);
    rv_point_curves found =
        (curves->family == RV_MENQ ? menq : darendeli)(curves, place, mean / ATMOSPHERE);
    found.masing_share = 0.6329 - 0.00566 * log(curves->cycles);
    return found;
}

// Masing's damping of the plain hyperbola at x reference strains, and Darendeli's cubic in it for
// another curvature. Both are in per cent.
static double masing_damping(double x, double a) {
    const double plain = x < 1e-4 ? 100 / RV_PI * 2 * x / 3
                                  : 100 / RV_PI * (4 * (x - log1p(x)) * (1 + x) / (x * x) - 2);
    return plain * (0.2523 + a * (1.8618 - 1.1143 * a) +
                    plain * (-0.0095 + a * (0.0805 * a - 0.0710) +
                             plain * (0.0003 + a * (0.0002 - 0.0005 * a))));
}

// Linear in the logarithm of strain, and level beyond the ends.
static rv_secant look_up(const rv_curve_table *table, double strain) {
    int next = 0;
    while (next < table->count - 1 && table->strains[next] < strain)
        next++;
    if (next == 0 || strain >= table->strains[next])
        return (rv_secant){table->ratios[next], table->dampings[next]};
    const double back =
        log(table->strains[next] / strain) / log(table->strains[next] / table->strains[next - 1]);
    return (rv_secant){table->ratios[next] + back * (table->ratios[next - 1] - table->ratios[next]),
                       table->dampings[next] +
                           back * (table->dampings[next - 1] - table->dampings[next])};
}

static rv_secant published_secant(const rv_point_curves *curves, double strain) {
    if (curves->reference == 0) {
        const rv_secant first = look_up(curves->tables[0], strain);
        const rv_secant second = curves->blend > 0 ? look_up(curves->tables[1], strain) : first;
        return (rv_secant){first.ratio + curves->blend * (second.ratio - first.ratio),
                           first.damping + curves->blend * (second.damping - first.damping)};
    }
    const double x = strain / curves->reference;
    const double held = fmin(x, PEAK_DAMPING_STRAIN);
    return (rv_secant){1 / (1 + pow(x, curves->curvature)),
                       curves->least_damping + curves->masing_share *
                                                   pow(1 + pow(held, curves->curvature), -0.1) *
                                                   masing_damping(held, curves->curvature) / 100};
}

static double published_stress(const rv_point_curves *curves, double strain) {
    return strain * published_secant(curves, strain).ratio;
}

// A hyperbola that leaves the curve along its tangent. It does so as late as it can while it still
// has room to bend over to the strength, which is over Gmax.
static struct rv_transition reach_strength(const rv_point_curves *curves, double strength) {
    struct rv_transition own = {.end = fmax(FAILURE_STRAIN, 4 * strength)};
    for (int tries = 0; tries < 400 && own.bend <= 0; tries++) {
        own.strain = LAST_TRANSITION * pow(0.9, tries);
        own.stress = published_stress(curves, own.strain);
        own.slope =
            (own.stress - published_stress(curves, 0.99 * own.strain)) / (0.01 * own.strain);
        const double run = own.end - own.strain, rise = strength - own.stress;
        if (own.stress <= 0.8 * strength && own.slope * run >= 2 * rise)
            own.bend = own.slope / rise - 1 / run;
    }
    return own;
}

rv_point_curves rv_curves_at(const rv_material *material, const rv_place *place, double stress) {
    const rv_curves *curves = material->curves;
    rv_point_curves found = published(curves, place, stress);
    if (!rv_curves_have_strength(curves))
        return found;
    const double strength = rv_property_at(&curves->strength, place) +
                            fmax(stress, LEAST_MEAN_STRESS) * tan(curves->friction);
    found.transition = reach_strength(&found, strength / rv_material_in(material, place).mu);
    return found;
}

rv_secant rv_secant_at(const rv_point_curves *curves, double strain) {
    rv_secant secant = published_secant(curves, strain);
    const struct rv_transition *own = &curves->transition;
    const double beyond = fmin(strain, own->end) - own->strain;
    if (own->strain > 0 && beyond > 0)
        secant.ratio = (own->stress + own->slope * beyond / (1 + own->bend * beyond)) / strain;
    return secant;
}

double rv_least_damping(const rv_material *material, const rv_place *place, double stress) {
    const rv_point_curves curves = published(material->curves, place, stress);
    return published_secant(&curves, 0).damping;
}

double rv_share_of_q(const rv_material *material, const rv_place *place, double stress) {
    return 2 * material->quality.s * rv_least_damping(material, place, stress);
}
