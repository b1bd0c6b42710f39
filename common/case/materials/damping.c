// A material's damping: Rayleigh, Kelvin-Voigt, nearly constant Q, or hysteretic.
#include "common/case/parts.h"
#include "common/materials/attenuation.h"
#include "common/waves/drm/two_step.h"

#include <math.h>

enum { RAYLEIGH, KELVIN_VOIGT, CONSTANT_Q, HYSTERETIC };

static const double LOWEST_Q = 2;
// The default band starts at the signals' resolved frequency over this, or lower for a record.
static const double BAND_RATIO = 40, RECORD_BAND_START = 0.3, RECORD_BAND_END = 40;
// How closely Q is held over a band that the case gives, and over the default.
static const double GIVEN_BAND_TOLERANCE = 0.03, DEFAULT_BAND_TOLERANCE = 0.015;

static double read_ratio(rv_section *section) {
    double ratio = rv_get_number(section, rv_need(section, "ratio"), RV_UNIT_NONE, 0);
    if (ratio < 0 || ratio >= 1)
        rv_complain(section, "ratio",
                    "give a share of critical damping from 0 to below 1, such as 0.05 or 5 %");
    return ratio;
}

// The ratio at angular frequency w is (mass / w + stiffness * w) / 2.
static rv_damping match_ratio(rv_section *section) {
    double ratio = read_ratio(section);
    double f[2] = {1, 1};
    rv_get_numbers(section, rv_need(section, "frequencies"), RV_UNIT_FREQUENCY, 2, f);
    if (f[0] <= 0 || f[1] <= 0)
        rv_complain(section, "frequencies", "both must be positive, as in [1, 10]");
    return (rv_damping){4 * M_PI * ratio * f[0] * f[1] / (f[0] + f[1]),
                        ratio / (M_PI * (f[0] + f[1]))};
}

static rv_damping read_rayleigh(rv_section *section) {
    rv_damping damping = {rv_get_number(section, "mass", RV_UNIT_FREQUENCY, 0),
                          rv_get_number(section, "stiffness", RV_UNIT_TIME, 0)};
    if (rv_document_find(section->map, "frequency"))
        rv_complain(section, "frequency",
                    "Rayleigh damping takes two, as in 'frequencies: [1, 10]'; with one, add "
                    "'type: kelvin-voigt' or 'type: constant-q'");
    if (!rv_get(section, "mass") && !rv_get(section, "stiffness"))
        return match_ratio(section);
    if (rv_get(section, "ratio") || rv_get(section, "frequencies"))
        rv_complain(section, NULL,
                    "give ratio and frequencies, or mass and stiffness, but not both");
    return damping;
}

// Stress = C : (strain + time * strain rate).
static rv_damping read_kelvin_voigt(rv_section *section, double mu) {
    double time = rv_get_number(section, "time", RV_UNIT_TIME, 0) +
                  rv_get_number(section, "viscosity", RV_UNIT_VISCOSITY, 0) / mu;
    int ways = (rv_get(section, "time") != NULL) + (rv_get(section, "viscosity") != NULL);
    if (ways == 0)
        time = read_ratio(section) / (M_PI * rv_get_positive(section, rv_need(section, "frequency"),
                                                             RV_UNIT_FREQUENCY, 1));
    else if (ways > 1 || rv_get(section, "ratio") || rv_get(section, "frequency"))
        rv_complain(section, NULL, "give only one of: ratio and frequency | time | viscosity");
    return (rv_damping){.stiffness = time};
}

static bool has_quality(rv_section *section) {
    bool both = rv_get(section, "Q");
    bool p = rv_get(section, "Qp");
    bool s = rv_get(section, "Qs");
    return both || p || s;
}

static double read_q(rv_section *section, const char *key) {
    double q = rv_get_number(section, rv_need(section, key), RV_UNIT_NONE, LOWEST_Q);
    if (q < LOWEST_Q)
        rv_complain(section, key,
                    "give a quality factor of 2 or more; it is 1 / (2 ratio), so 25 for 2 %");
    return q;
}

// Q is infinite at a ratio of 0, and is then 0, as in any material that has none.
static double read_ratio_as_q(rv_section *section, const char *key) {
    const double ratio = rv_get_number(section, key, RV_UNIT_NONE, 0);
    if (ratio < 0 || ratio > 0.5 / LOWEST_Q)
        rv_complain(section, key,
                    "give a share of critical damping from 0 to 25 %, such as 0.03 or 3 %");
    return ratio > 0 ? 0.5 / ratio : 0;
}

// `ratio_key` gives a damping ratio in place of Q, unless it is NULL.
static rv_quality read_quality(rv_section *section, const char *ratio_key) {
    bool apart = rv_get(section, "Qp") || rv_get(section, "Qs");
    if (apart && rv_get(section, "Q"))
        rv_complain(section, "Q", "give Q, or Qp and Qs, but not both");
    if (ratio_key && has_quality(section))
        rv_complain(section, ratio_key,
                    "a damping ratio and Q are two ways to say one thing; keep one");
    rv_quality quality = {0};
    quality.p =
        ratio_key ? read_ratio_as_q(section, ratio_key) : read_q(section, apart ? "Qp" : "Q");
    quality.s = apart ? read_q(section, "Qs") : quality.p;
    quality.frequency = rv_get_positive(section, "frequency", RV_UNIT_FREQUENCY, 0);
    rv_get_numbers(section, "band", RV_UNIT_FREQUENCY, 2, quality.band);
    quality.default_band = !rv_get(section, "band");
    if (!quality.default_band && !(quality.band[0] > 0 && quality.band[1] > quality.band[0]))
        rv_complain(section, "band", "give two rising, positive frequencies, as in [0.5, 20]");
    if (quality.s == 0)
        return (rv_quality){0};
    if (quality.frequency == 0)
        rv_complain(section, NULL,
                    rv_format(section->pool,
                              "with %s, speeds depend on frequency; add 'frequency', the one at "
                              "which the given speeds hold, as in 'frequency: 1 Hz'",
                              ratio_key ? "a constant damping ratio" : "Q"));
    return quality;
}

static rv_property read_hysteretic(rv_section *section, rv_case *result) {
    const rv_property ratio =
        rv_case_read_property(section, rv_need(section, "ratio"), RV_UNIT_NONE, result);
    rv_case_check_rows(section, "ratio", &ratio, RV_GIVEN_DAMPING);
    if (ratio.value.constant < 0 || ratio.value.constant >= 0.5)
        rv_complain(section, "ratio",
                    "give a share of critical damping from 0 to below 50 %, such as 0.05 or 5 %");
    return ratio;
}

void rv_case_read_damping(rv_section *owner, rv_grading *grading, rv_material *material,
                          rv_case *result) {
    const rv_entry *given = rv_get(owner, "damping");
    if (given && given->kind == RV_ENTRY_SCALAR) {
        material->quality = read_quality(owner, "damping");
        return;
    }
    rv_section section = rv_get_section(owner, "damping");
    int type = rv_get_choice(&section, "type", "rayleigh|kelvin-voigt|constant-q|hysteretic", -1);
    if (type < 0)
        type = has_quality(&section) ? CONSTANT_Q : RAYLEIGH;
    if (type == CONSTANT_Q)
        material->quality = read_quality(&section, rv_get(&section, "ratio") ? "ratio" : NULL);
    else if (type == HYSTERETIC)
        grading->given[RV_GIVEN_DAMPING] = read_hysteretic(&section, result);
    else if (type == KELVIN_VOIGT)
        material->damping = read_kelvin_voigt(&section, material->mu > 0 ? material->mu : 1);
    else
        material->damping = read_rayleigh(&section);
    if (material->damping.mass < 0 || material->damping.stiffness < 0)
        rv_complain(&section, NULL, "negative damping adds energy; give values of 0 or more");
    for (rv_given which = 0; rv_document_find(section.map, "viscosity") && which <= RV_GIVEN_RHO;
         which++)
        if (rv_property_varies(&grading->given[which]))
            rv_complain(&section, "viscosity",
                        "the moduli vary, so give 'time', the viscosity over the shear modulus");
    rv_section_end(&section);
    if (!has_quality(owner))
        return;
    if (type >= CONSTANT_Q)
        rv_complain(owner, "damping",
                    type == CONSTANT_Q
                        ? "Q is given both here and beside it; keep one"
                        : "hysteretic damping and Q are two ways to say one thing; keep one");
    material->quality = read_quality(owner, NULL);
}

static void cover(double band[2], double low, double high) {
    if (high > 0) {
        band[0] = fmin(band[0], low);
        band[1] = fmax(band[1], high);
    }
}

// It ends where the transfer functions do: a pulse's a little beyond what the mesh must resolve,
// and a record's halfway through its fade. The end is 0 when no signal has a band.
static void find_signals_band(rv_pool *pool, const rv_case *setup, double band[2]) {
    rv_signal_uses uses = rv_case_signals(pool, setup);
    band[0] = INFINITY;
    band[1] = 0;
    for (int s = 0; s <= setup->stage_count; s++) {
        const rv_wave_file *file = rv_case_stage(setup, s).wave_file;
        double resolved = file ? file->survey.resolved : 0;
        cover(band, resolved / BAND_RATIO, 1.3 * resolved);
    }
    for (int i = 0; i < uses.count; i++) {
        rv_signal_band own = rv_signal_measure(uses.items[i].signal);
        if (uses.items[i].signal->type == RV_SIGNAL_RECORD)
            cover(band, fmin(own.resolved / BAND_RATIO, RECORD_BAND_START),
                  fmax(own.resolved, fmin(own.highest / 1.15, RECORD_BAND_END)));
        else
            cover(band, own.resolved / BAND_RATIO, 1.3 * own.resolved);
    }
}

// The checkpoints and results beside a model of format 1 were made with this band.
static void find_first_format_band(rv_pool *pool, const rv_case *setup, double band[2]) {
    rv_signal_uses uses = rv_case_signals(pool, setup);
    band[1] = setup->wave_file ? setup->wave_file->survey.resolved : 0;
    for (int i = 0; i < uses.count; i++) {
        const rv_signal *signal = uses.items[i].signal;
        double resolved = rv_signal_measure(signal).resolved;
        band[1] = fmax(band[1], signal->type == RV_SIGNAL_RECORD ? fmin(resolved, 25) : resolved);
    }
    band[0] = band[1] / BAND_RATIO;
}

static void set_default_band(const rv_case *setup, const double signals[2], rv_quality *quality) {
    const double reference = quality->frequency;
    const double ratio = pow(10, 1.5);
    quality->band[1] = signals[1] > 0 ? signals[1] : reference * sqrt(ratio);
    quality->band[0] = signals[1] > 0 ? signals[0] : quality->band[1] / ratio;
    // Speeds in the band follow from those at the reference frequency only if Q holds between.
    if (!setup->first_format)
        cover(quality->band, fmax(reference, quality->band[0] / 5),
              fmin(reference, 5 * quality->band[1]));
}

static bool check_passive(const rv_material *material, rv_error *error) {
    const rv_quality *quality = &material->quality;
    double most_p = 0.75 * (material->lambda / material->mu + 2) * quality->s;
    return quality->p <= 1.001 * most_p ||
           rv_refuse(error,
                     "%s: %s: with Qp = %g and Qs = %g, compression would create energy; "
                     "keep Qp at or under 3/4 (vp/vs)^2 Qs = %.4g",
                     material->group.where, rv_material_title(material), quality->p, quality->s,
                     most_p);
}

static void fit_material(rv_pool *pool, rv_material *material, double tolerance,
                         rv_strings *warnings, rv_error *error) {
    const rv_quality *quality = &material->quality;
    const char *where = material->group.where;
    if (!check_passive(material, error))
        return;
    rv_relaxation *fit = &material->relaxation;
    double miss = rv_relaxation_fit(quality, tolerance, material->lambda, material->mu, fit);
    if (!(miss < 0.25) || !(3 * fit->relaxed_lambda + 2 * fit->relaxed_mu > 0))
        rv_refuse(error,
                  "%s: %s: no stable solid keeps this Q from %g to %g Hz; narrow its "
                  "'band', or raise Q",
                  where, rv_material_title(material), quality->band[0], quality->band[1]);
    else if (miss > 0.05)
        rv_strings_add(pool, warnings,
                       "%s: %s: Q is only within %.0f %% from %g to %g Hz; narrow its "
                       "'band', or bring Qp nearer to Qs",
                       where, rv_material_title(material), 100 * miss, quality->band[0],
                       quality->band[1]);
}

bool rv_case_fit_damping(rv_pool *pool, rv_case *result, rv_strings *warnings, rv_error *error) {
    double signals[2];
    (result->first_format ? find_first_format_band : find_signals_band)(pool, result, signals);
    for (int i = 0; i < result->material_count && rv_ok(error); i++) {
        rv_quality *quality = &result->materials[i].quality;
        if (quality->s == 0)
            continue;
        if (quality->default_band && result->method != RV_TIME_DOMAIN) {
            check_passive(&result->materials[i], error); // it needs no fit to be constant
            continue;
        }
        if (quality->default_band)
            set_default_band(result, signals, quality);
        // In soil that yields, Q is only a small part of the damping.
        bool close =
            quality->default_band && !result->first_format && !result->materials[i].nonlinear;
        fit_material(pool, &result->materials[i],
                     close ? DEFAULT_BAND_TOLERANCE : GIVEN_BAND_TOLERANCE, warnings, error);
    }
    return rv_ok(error);
}
