#include "common/site/softening.h"

#include "common/base/vector.h"
#include "common/materials/grading.h"

// No curve has left its start here, and a logarithm needs a floor.
static const double LEAST_STRAIN = 1e-7;
// Damping under this is judged against it.
static const double LEAST_DAMPING = 0.02;
// Mixing may take a strain no further than this factor from the one that was found.
static const double FURTHEST_LEAP = 2;

// Soil that has failed goes on drifting in a few places. Where two iterations leave this share of
// a mesh's change, so many times the tolerance must do.
static const double STALLED = 0.64, STALLED_ROOM = 8;

static double effective(const rv_soil_iteration *softening, int64_t i) {
    return log(softening->settings->strain_ratio * softening->points[i].peak_strain + LEAST_STRAIN);
}

static void set_secants(const rv_soil_iteration *softening) {
    for (int64_t i = 0; i < softening->count; i++)
        softening->points[i].secant = rv_secant_at(
            &softening->points[i].curves, fmax(exp(softening->strains[i]) - LEAST_STRAIN, 0));
}

rv_soil_iteration rv_soil_iteration_begin(rv_pool *pool, const rv_soil_case *settings,
                                          int64_t count, rv_soft_point *points,
                                          const double *volumes) {
    rv_soil_iteration softening = {settings,
                                   count,
                                   points,
                                   volumes,
                                   RV_NEW(pool, double, count),
                                   RV_NEW(pool, double, count),
                                   rv_anderson_create(pool, count),
                                   .misfit = INFINITY,
                                   .changes = {INFINITY, INFINITY}};
    for (int64_t i = 0; i < count; i++)
        softening.strains[i] = effective(&softening, i);
    set_secants(&softening);
    return softening;
}

static void judge(rv_soil_iteration *softening) {
    double squares = 0, volume = 0;
    rv_convergence *outcome = &softening->outcome;

    *outcome = (rv_convergence){.iterations = outcome->iterations + 1};
    for (int64_t i = 0; i < softening->count; i++) {
        const rv_soft_point *point = &softening->points[i];
        const rv_secant due =
            rv_secant_at(&point->curves, softening->settings->strain_ratio * point->peak_strain);
        const double change =
            rv_larger(fabs(point->secant.ratio / due.ratio - 1),
                      fabs(point->secant.damping - due.damping) / fmax(due.damping, LEAST_DAMPING));
        outcome->greatest = rv_larger(outcome->greatest, change);
        if (softening->volumes) {
            squares += softening->volumes[i] * change * change;
            volume += softening->volumes[i];
        }
    }
    outcome->change = volume > 0 ? sqrt(squares / volume) : outcome->greatest;
    const bool stalled = volume > 0 && outcome->change > STALLED * softening->changes[1];
    outcome->converged =
        outcome->change <= (stalled ? STALLED_ROOM : 1) * softening->settings->tolerance;
    softening->changes[1] = softening->changes[0];
    softening->changes[0] = outcome->change;
}

bool rv_soil_iteration_update(rv_soil_iteration *softening) {
    judge(softening);
    const rv_convergence *outcome = &softening->outcome;
    if (outcome->converged || isnan(outcome->greatest) ||
        outcome->iterations >= softening->settings->iterations)
        return false;
    double misfit = 0;
    for (int64_t i = 0; i < softening->count; i++) {
        softening->image[i] = effective(softening, i);
        misfit += pow(softening->image[i] - softening->strains[i], 2);
    }
    // Where it has led astray, and after the rough first guess, what it remembers is no guide.
    if (misfit > softening->misfit || outcome->iterations == 2)
        softening->mixer.kept = 0;
    softening->misfit = misfit;
    rv_anderson_mix(&softening->mixer, softening->image, softening->strains);
    for (int64_t i = 0; i < softening->count; i++)
        softening->strains[i] =
            fmin(fmax(softening->strains[i], softening->image[i] - log(FURTHEST_LEAP)),
                 softening->image[i] + log(FURTHEST_LEAP));
    set_secants(softening);
    return true;
}

void rv_soil_iteration_forget(rv_soil_iteration *softening) {
    softening->mixer.kept = 0;
    softening->changes[0] = softening->changes[1] = INFINITY;
}

void rv_soften(const rv_soft_point *point, rv_material *material) {
    rv_material_scale(material, point->wet ? 1 : point->secant.ratio, point->secant.ratio);
    material->hysteretic = point->secant.damping;
}
