// The return mapping. For every choice of parts, and at the apex too, it comes down to one
// equation in the step's equivalent plastic strain, here called the slip.
#include "common/materials/composed.h"

#include "common/materials/mohr_coulomb.h"
#include "common/materials/tensor.h"

#include <string.h>

enum { MOST_ITERATIONS = 100 };

// Elastic strain counts from an origin: the plastic strain. With stiffening, deviatoric stress is
// summed step by step, so the origin's deviator is that of the last step's total strain.
enum { ORIGIN = RV_STATE_OWN, ORIGIN_COMPRESSION = ORIGIN + 6, OPTIONAL_STATE };

static const double ROOT_3_2 = 1.2247448713915890491, TOLERANCE = 1e-13;

typedef struct {
    const double *before;
    double distortion[6], trial_compression; // elastic strain, were there no slip
    double slip;

    // All that follows depends on the slip.
    bool at_apex;
    double compression, compression_by_slip;
    rv_elastic_response elastic;
    double lever, lever_slope; // see lever_at(); its slope is by compression
    double memory;             // the share of the saturating back stress that is left
    double relative[6], size;  // trial deviator less the old back stress that is left; its norm
    double excess;             // of q over the yield surface
    double excess_by_compression, excess_by_slip;
} step;

RV_INLINE double strength_at(const rv_composed *material, const double *before, double slip) {
    return material->yield.strength +
           material->hardening.isotropic * (before[RV_STATE_PLASTIC_STRAIN] + slip);
}

// The saturating back stress, over the tensor that the state keeps for it.
RV_INLINE double lever_at(const rv_composed *material, double pressure) {
    const rv_yield *yield = &material->yield;
    return material->hardening.rotational ? pressure + yield->strength / yield->friction : 1;
}

// Flow dilates the material, and beyond the apex it opens as much as it must to stay there.
RV_INLINE void find_pressure(const rv_composed *material, step *now) {
    const rv_elasticity *elasticity = &material->elasticity;
    double friction = material->yield.friction,
           strength = strength_at(material, now->before, now->slip);
    now->compression_by_slip = material->yield.dilatancy;
    now->compression = now->trial_compression + now->compression_by_slip * now->slip;
    // The apex is in tension, where elasticity is linear.
    now->at_apex = strength + friction * elasticity->bulk * now->compression < 0;
    if (now->at_apex) {
        now->compression = -strength / (friction * elasticity->bulk);
        now->compression_by_slip = -material->hardening.isotropic / (friction * elasticity->bulk);
    }
    if (material->compression)
        now->elastic = rv_elasticity_stiffened(elasticity, now->compression,
                                               now->before[material->compression],
                                               now->before[material->pressure]);
    else
        now->elastic = (rv_elastic_response){elasticity->bulk * now->compression, elasticity->bulk,
                                             elasticity->shear, 0};
    now->lever = lever_at(material, now->elastic.pressure);
    now->lever_slope = material->hardening.rotational ? now->elastic.bulk : 0;
}

RV_INLINE void add_part(double factor, const double *state, int place, double sum[6]) {
    if (!place)
        return;
    RV_UNROLLED
    RV_FOR (i, 6)
        sum[i] += factor * state[place + i];
}

RV_INLINE void find_relative_stress(const rv_composed *material, step *now) {
    RV_UNROLLED
    RV_FOR (i, 6)
        now->relative[i] = 2 * now->elastic.shear * now->distortion[i];
    add_part(1, now->before, material->deviator, now->relative);
    add_part(-1, now->before, material->linear_back, now->relative);
    add_part(-now->lever * now->memory, now->before, material->saturating_back, now->relative);
    now->size = sqrt(rv_tensor_dot(now->relative, now->relative));
}

RV_INLINE double radius(const rv_composed *material, const step *now) {
    if (now->at_apex)
        return 0;
    return strength_at(material, now->before, now->slip) +
           material->yield.friction * now->elastic.pressure;
}

RV_INLINE double along_flow(const step *now, const double tensor[6]) {
    return now->size > 0 ? rv_tensor_dot(now->relative, tensor) / now->size : 0;
}

RV_INLINE void find_excess(const rv_composed *material, step *now) {
    const rv_hardening *hardening = &material->hardening;
    double stiffness = 3 * now->elastic.shear + hardening->kinematic;
    now->excess = ROOT_3_2 * now->size - stiffness * now->slip - radius(material, now);
    now->excess_by_compression = -material->yield.friction * now->elastic.bulk;
    if (material->compression)
        now->excess_by_compression +=
            now->elastic.shear_slope *
            (2 * ROOT_3_2 * along_flow(now, now->distortion) - 3 * now->slip);
    now->excess_by_slip = -stiffness - hardening->isotropic;
    if (material->saturating_back) {
        double back = ROOT_3_2 * along_flow(now, now->before + material->saturating_back);
        double gained =
            -hardening->modulus / hardening->recall * expm1(-hardening->recall * now->slip);
        now->excess -= now->lever * gained;
        now->excess_by_compression -= now->lever_slope * (now->memory * back + gained);
        now->excess_by_slip +=
            now->lever * now->memory * (hardening->recall * back - hardening->modulus);
    }
    now->excess_by_slip += now->excess_by_compression * now->compression_by_slip;
}

// Bounds the stresses whose rounding is in the excess.
static double stress_scale(const rv_composed *material, const step *now) {
    const rv_hardening *hardening = &material->hardening;
    return now->size + material->yield.friction * fabs(now->elastic.pressure) +
           hardening->kinematic * now->before[RV_STATE_PLASTIC_STRAIN] +
           (material->saturating_back ? fabs(now->lever) * hardening->modulus / hardening->recall
                                      : 0);
}

// Newton's method, kept inside a bracket. Linear parts need one iteration, or two near the apex.
static bool find_slip(const rv_composed *material, step *now) {
    double low = 0, high = INFINITY;
    double scale = stress_scale(material, now);
    for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
        find_excess(material, now);
        if (fabs(now->excess) <= TOLERANCE * (scale + now->size))
            return true;
        *(now->excess > 0 ? &low : &high) = now->slip;
        double next = now->slip - now->excess / now->excess_by_slip;
        if (!(next > low && next < high))
            next = isinf(high) ? 2 * low + now->excess / now->elastic.shear : (low + high) / 2;
        if (next <= low || next >= high)
            return isfinite(now->excess); // the bracket is as tight as rounding lets it be
        now->slip = next;
        find_pressure(material, now);
        if (material->saturating_back)
            now->memory = exp(-material->hardening.recall * next);
        if (material->saturating_back || material->compression)
            find_relative_stress(material, now);
    }
    return false;
}

static double mean_pressure(const rv_composed *material, const step *now) {
    return material->pressure ? (now->before[material->pressure] + now->elastic.pressure) / 2 : 0;
}

// The work of the stress, less the back stress, by the midpoint rule.
static double dissipation(const rv_composed *material, const step *now) {
    const rv_yield *yield = &material->yield;
    double strength = strength_at(material, now->before, now->slip / 2);
    if (yield->friction == 0)
        return strength * now->slip;
    double pressure = mean_pressure(material, now);
    double opening = now->compression - now->trial_compression - yield->dilatancy * now->slip;
    return (strength + (yield->friction - yield->dilatancy) * pressure) * now->slip +
           (now->at_apex ? strength / yield->friction * opening : 0);
}

// Takes the plastic strain out of the deviatoric stress, and adds it to the state.
static void flow(const rv_composed *material, const step *now, const double normal[6],
                 double *after, double deviator[6]) {
    const rv_hardening *hardening = &material->hardening;
    after[RV_STATE_PLASTIC_STRAIN] += now->slip;
    after[RV_STATE_DISSIPATED] += dissipation(material, now);
    after[ORIGIN_COMPRESSION] += now->trial_compression - now->compression;
    for (int i = 0; i < 6; i++) {
        double plastic = ROOT_3_2 * now->slip * normal[i];
        after[ORIGIN + i] += plastic;
        deviator[i] -= 2 * now->elastic.shear * plastic;
        if (material->linear_back)
            after[material->linear_back + i] += 2.0 / 3 * hardening->kinematic * plastic;
    }
    if (material->saturating_back)
        after[RV_STATE_DISSIPATED] +=
            lever_at(material, mean_pressure(material, now)) *
            rv_hardening_saturate(hardening, now->slip, normal, after + material->saturating_back);
}

static const double IDENTITY[6] = {1, 1, 1, 0, 0, 0};

static void elastic_tangent(const step *now, double (*tangent)[6]) {
    rv_tangent_isotropic(now->elastic.bulk, now->elastic.shear, tangent);
    if (now->elastic.shear_slope != 0)
        rv_tangent_add(-2 * now->elastic.shear_slope, now->distortion, IDENTITY, tangent);
}

// The stress depends on the strain directly, through the compression and through the slip, which
// changes so as to keep the excess at 0.
static void plastic_tangent(const rv_composed *material, const step *now, const double normal[6],
                            double (*tangent)[6]) {
    const rv_hardening *hardening = &material->hardening;
    double shear = now->elastic.shear, closed = now->at_apex ? 0 : 1;
    // The share of the relative stress that flow takes away; its limit on the cone's axis.
    double taken =
        now->size > 0
            ? 2 * shear * ROOT_3_2 * now->slip / now->size
            : 3 * shear / (3 * shear + hardening->kinematic + now->lever * hardening->modulus);
    double kept[6] = {0};
    add_part(now->memory, now->before, material->saturating_back, kept);
    double kept_along = along_flow(now, kept);
    double distortion_along = along_flow(now, now->distortion);
    double by_compression[6], by_slip[6], slip_by_strain[6];
    for (int i = 0; i < 6; i++) {
        double elastic = (1 - taken) * now->distortion[i] +
                         (taken * distortion_along - ROOT_3_2 * now->slip) * normal[i];
        double turning = taken * (kept[i] - kept_along * normal[i]);
        by_compression[i] = 2 * now->elastic.shear_slope * elastic -
                            now->elastic.bulk * IDENTITY[i] + now->lever_slope * turning;
        by_slip[i] = by_compression[i] * now->compression_by_slip -
                     2 * shear * ROOT_3_2 * normal[i] - now->lever * hardening->recall * turning;
        slip_by_strain[i] =
            closed * now->excess_by_compression * IDENTITY[i] - 2 * shear * ROOT_3_2 * normal[i];
    }
    rv_tangent_isotropic(0, (1 - taken) * shear, tangent);
    rv_tangent_add(2 * shear * taken, normal, normal, tangent);
    rv_tangent_add(-closed, by_compression, IDENTITY, tangent);
    rv_tangent_add(1 / now->excess_by_slip, by_slip, slip_by_strain, tangent);
}

static bool update(const void *parameters, const double strain[6], const double *before,
                   double *after, double stress[6], double (*tangent)[6]) {
    const rv_composed *material = parameters;
    step now;
    now.before = before;
    now.slip = 0;
    now.memory = 1;
    now.excess_by_slip = 1;
    now.trial_compression = rv_tensor_split(strain, now.distortion) - before[ORIGIN_COMPRESSION];
    add_part(-1, before, ORIGIN, now.distortion);
    find_pressure(material, &now);
    find_relative_stress(material, &now);
    // A point that the last step left on the surface starts the next one elastic.
    bool yields = now.at_apex || ROOT_3_2 * now.size > (1 + 1e-11) * radius(material, &now);
    if (!isfinite(now.size + now.elastic.pressure) || (yields && !find_slip(material, &now)))
        return false;

    memcpy(after, before, (size_t)material->state_size * sizeof *after);
    double deviator[6];
    RV_UNROLLED
    RV_FOR (i, 6)
        deviator[i] = 2 * now.elastic.shear * now.distortion[i];
    add_part(1, before, material->deviator, deviator);
    if (yields) {
        double normal[6], inverse = now.size > 0 ? 1 / now.size : 0;
        RV_UNROLLED
        RV_FOR (i, 6)
            normal[i] = inverse * now.relative[i];
        flow(material, &now, normal, after, deviator);
        if (tangent)
            plastic_tangent(material, &now, normal, tangent);
    } else if (tangent) {
        elastic_tangent(&now, tangent);
    }
    if (material->pressure)
        after[material->pressure] = now.elastic.pressure;
    if (material->compression) {
        after[material->compression] = now.compression;
        rv_tensor_split(strain, after + ORIGIN);
        memcpy(after + material->deviator, deviator, sizeof deviator);
    }
    rv_tensor_join(deviator, now.elastic.pressure, stress);
    return true;
}

// Most updates are elastic. With linear elasticity those need none of the return's machinery.
static bool update_linear(const void *parameters, const double strain[6], const double *before,
                          double *after, double stress[6], double (*tangent)[6]) {
    const rv_composed *material = parameters;
    const rv_elasticity *elasticity = &material->elasticity;
    double deviator[6], relative[6];
    double pressure =
        elasticity->bulk * (rv_tensor_split(strain, deviator) - before[ORIGIN_COMPRESSION]);
    RV_UNROLLED
    RV_FOR (i, 6)
        relative[i] = deviator[i] = 2 * elasticity->shear * (deviator[i] - before[ORIGIN + i]);
    add_part(-1, before, material->linear_back, relative);
    add_part(-lever_at(material, pressure), before, material->saturating_back, relative);
    double limit = strength_at(material, before, 0) + material->yield.friction * pressure;
    if (!(1.5 * rv_tensor_dot(relative, relative) < limit * fabs(limit)))
        return update(parameters, strain, before, after, stress, tangent);
    rv_tensor_join(deviator, pressure, stress);
    memcpy(after, before, (size_t)material->state_size * sizeof *after);
    if (material->pressure)
        after[material->pressure] = pressure;
    if (tangent)
        rv_tangent_isotropic(elasticity->bulk, elasticity->shear, tangent);
    return true;
}

static double stiffening(const void *parameters, const double stress[6]) {
    const rv_composed *material = parameters;
    return rv_elasticity_factor(&material->elasticity, -(stress[0] + stress[1] + stress[2]) / 3);
}

static int reserve(rv_composed *material, bool needed, int count) {
    if (!needed)
        return 0;
    material->state_size += count;
    return material->state_size - count;
}

static const rv_constitutive *assemble(rv_pool *pool, rv_composed *material) {
    const rv_yield *yield = &material->yield;
    const rv_hardening *hardening = &material->hardening;
    bool stiffens = material->elasticity.exponent > 0, saturates = hardening->modulus > 0;
    material->state_size = OPTIONAL_STATE;
    material->pressure = reserve(material, stiffens || yield->friction > 0, 1);
    material->compression = reserve(material, stiffens, 1);
    material->deviator = reserve(material, stiffens, 6);
    material->linear_back = reserve(material, hardening->kinematic > 0, 6);
    material->saturating_back = reserve(material, saturates, 6);
    // A hardening apex moves with distortion, but the deviator there ignores the volume.
    bool associated =
        yield->dilatancy == yield->friction && (yield->friction == 0 || hardening->isotropic == 0);
    rv_constitutive law = {.parameters = material,
                           .state_size = material->state_size,
                           .symmetric = associated && !stiffens && !saturates,
                           .cost = 1 + 2 * stiffens + saturates,
                           .update = stiffens ? update : update_linear,
                           .stiffening = stiffens ? stiffening : NULL};
    return RV_COPY(pool, &law, 1);
}

static void check_hardening(rv_section *section, const rv_composed *parts) {
    if (parts->yield.faceted && rv_get(section, "hardening"))
        rv_complain(section, "hardening",
                    "Mohr-Coulomb's pyramid does not harden; remove this, or use 'yield: "
                    "drucker-prager'");
    if (parts->hardening.rotational && parts->yield.friction == 0)
        rv_complain(section, "hardening",
                    "'rotational' turns a cone about its apex; use 'yield: drucker-prager', or "
                    "'armstrong_frederick' in its place");
}

const rv_constitutive *rv_composed_read(rv_section *owner, const rv_material *material) {
    rv_composed parts = {.elasticity = rv_elasticity_read(owner, material),
                         .yield = {.strength = INFINITY}};
    rv_section section = rv_get_section(owner, "plasticity");
    if (section.map) {
        parts.yield = rv_yield_read(&section);
        parts.hardening = rv_hardening_read(&section);
        check_hardening(&section, &parts);
        rv_section_end(&section);
    } else if (parts.elasticity.exponent == 0) {
        return NULL;
    }
    if (parts.yield.faceted)
        return rv_mohr_coulomb_create(owner->pool, &parts.elasticity, &parts.yield.pyramid);
    return assemble(owner->pool, RV_COPY(owner->pool, &parts, 1));
}

const rv_composed *rv_composed_of(const rv_constitutive *law) {
    return law->update == update || law->update == update_linear ? law->parameters : NULL;
}

void rv_composed_impose(const rv_composed *material, const double strain[6],
                        const double deviator[6], double pressure, double *state) {
    const double compression = rv_elasticity_compression(&material->elasticity, pressure);
    state[ORIGIN_COMPRESSION] = rv_tensor_split(strain, state + ORIGIN) - compression;
    if (material->pressure)
        state[material->pressure] = pressure;
    if (material->compression) {
        state[material->compression] = compression;
        memcpy(state + material->deviator, deviator, sizeof(double[6]));
        return;
    }
    RV_FOR (i, 6)
        state[ORIGIN + i] -= deviator[i] / (2 * material->elasticity.shear);
}
