#include "common/case/parts.h"

#include "common/case/traits.h"
#include "common/text/text.h"

#include <math.h>

enum { MOST_LOAD_STEPS = 1000000, MOST_ITERATIONS = 100000 };

// In the order of rv_scheme.
static const char SCHEMES[] = "central-difference|newmark-beta|hht-alpha|generalized-alpha";

static const struct {
    const char *key;
    rv_scheme scheme;
} PARAMETERS[] = {
    {"beta", RV_NEWMARK},
    {"gamma", RV_NEWMARK},
    {"alpha", RV_HHT},
    {"spectral_radius", RV_GENERALIZED_ALPHA},
    {"alpha_m", RV_GENERALIZED_ALPHA},
    {"alpha_f", RV_GENERALIZED_ALPHA},
};

// The beta that damps high frequencies most for a given gamma.
static double best_beta(double gamma) {
    return (gamma + 0.5) * (gamma + 0.5) / 4;
}

// This gamma keeps second order.
static void set_alphas(rv_time_case *time, double alpha_m, double alpha_f) {
    time->alpha_m = alpha_m;
    time->alpha_f = alpha_f;
    time->gamma = 0.5 + alpha_f - alpha_m;
    time->beta = best_beta(time->gamma);
}

static void read_newmark(rv_section *section, rv_time_case *time) {
    time->gamma = rv_get_number(section, "gamma", RV_UNIT_NONE, 0.5);
    time->beta = rv_get_number(section, "beta", RV_UNIT_NONE, best_beta(time->gamma));
    if (time->gamma < 0.5)
        rv_complain(section, "gamma", "below 0.5 the scheme is unstable; give 0.5 or more");
    if (time->beta < time->gamma / 2)
        rv_complain(section, "beta",
                    "below gamma / 2 the scheme is not unconditionally stable; raise it, or use "
                    "central-difference");
}

// Books give alpha either sign, for the same scheme.
static void read_hht(rv_section *section, rv_time_case *time) {
    double alpha = fabs(rv_get_number(section, "alpha", RV_UNIT_NONE, 0.05));
    if (alpha > 1.0 / 3)
        rv_complain(
            section, "alpha",
            "give a size from 0 (no numerical damping) to 1/3, with either sign, such as -0.05");
    set_alphas(time, 0, alpha);
}

static void read_generalized_alpha(rv_section *section, rv_time_case *time) {
    double radius = rv_get_number(section, "spectral_radius", RV_UNIT_NONE, 0.8);
    if (radius < 0 || radius > 1)
        rv_complain(section, "spectral_radius",
                    "give a value from 0 (most numerical damping) to 1 (none)");
    if (!rv_get(section, "alpha_m") && !rv_get(section, "alpha_f")) {
        set_alphas(time, (2 * radius - 1) / (radius + 1), radius / (radius + 1));
        return;
    }
    if (rv_get(section, "spectral_radius"))
        rv_complain(section, "spectral_radius", "give it or alpha_m and alpha_f, but not both");
    double alpha_m = rv_get_number(section, rv_need(section, "alpha_m"), RV_UNIT_NONE, NAN);
    double alpha_f = rv_get_number(section, rv_need(section, "alpha_f"), RV_UNIT_NONE, NAN);
    if (alpha_m > alpha_f || alpha_f > 0.5)
        rv_complain(section, "alpha_f",
                    "the scheme is not unconditionally stable; keep alpha_m <= alpha_f <= 0.5, "
                    "where both weigh the old step");
    set_alphas(time, alpha_m, alpha_f);
}

static void read_scheme(rv_section *section, rv_scheme usual, rv_time_case *time) {
    time->scheme = (rv_scheme)rv_get_choice(section, "scheme", SCHEMES, (int)usual);
    rv_strings names = rv_text_split(section->pool, SCHEMES, '|');
    for (int i = 0; i < RV_LENGTH(PARAMETERS); i++)
        if (rv_get(section, PARAMETERS[i].key) && PARAMETERS[i].scheme != time->scheme)
            rv_complain(
                section, PARAMETERS[i].key,
                rv_format(section->pool,
                          "it belongs to %s, and the scheme is %s; remove it or change time.scheme",
                          names.items[PARAMETERS[i].scheme], names.items[time->scheme]));
    if (time->scheme == RV_NEWMARK)
        read_newmark(section, time);
    else if (time->scheme == RV_HHT)
        read_hht(section, time);
    else if (time->scheme == RV_GENERALIZED_ALPHA)
        read_generalized_alpha(section, time);
}

rv_scheme rv_usual_scheme(const rv_case *setup, bool dynamic) {
    if (!dynamic)
        return RV_STATIC;
    return setup->problem == RV_SOIL_DYNAMICS ? RV_CENTRAL_DIFFERENCE : RV_GENERALIZED_ALPHA;
}

static void warn_of_scheme(rv_section *section, const char *reason, rv_case *result) {
    rv_warn_unused(section, "scheme", reason, result);
    for (int i = 0; i < RV_LENGTH(PARAMETERS); i++)
        rv_warn_unused(section, PARAMETERS[i].key, reason, result);
}

static void read_dynamic(rv_section *section, rv_time_case *time, rv_case *result) {
    if (time->duration == 0)
        rv_need(section, "duration");
    time->duration = rv_get_positive(section, "duration", RV_UNIT_TIME, time->duration);
    if (!rv_text_same_word(rv_get_text(section, "step", "auto"), "auto"))
        time->step = rv_get_positive(section, "step", RV_UNIT_TIME, 0);
    time->step_where = rv_where(section, "step");
    if (rv_get(section, "steps"))
        rv_complain(
            section, "steps",
            "it counts the load steps of a static run; give time.step, the length of a step");
    if (time->scheme != RV_HARMONIC) {
        read_scheme(section, time->scheme, time);
        return;
    }
    warn_of_scheme(section, "the frequency domain takes no steps", result);
}

static void read_static(rv_section *section, rv_stage *stage, rv_case *result) {
    int usual = rv_case_is_nonlinear(result) ? RV_NONLINEAR_LOAD_STEPS : 1;
    stage->steps = rv_get_integer(section, "steps", 1, MOST_LOAD_STEPS, stage->steps);
    stage->time = (rv_time_case){.duration = 1,
                                 .step = 1.0 / (stage->steps ? stage->steps : usual),
                                 .scheme = RV_STATIC,
                                 .step_where = rv_where(section, "steps")};
    const char *reason = "in a static run t goes from 0 to 1, in time.steps load steps";
    rv_warn_unused(section, "duration", reason, result);
    rv_warn_unused(section, "step", reason, result);
    warn_of_scheme(section, "a static run has no inertia", result);
}

void rv_stage_read_time(rv_section *owner, rv_stage *stage, rv_case *result) {
    rv_section section = rv_get_section(owner, "time");
    if (result->problem == RV_MODAL && !stage->folder && section.map)
        rv_complain(owner, "time",
                    "modes have no time; remove the key, or choose another `problem`");
    if (rv_stage_is_dynamic(stage)) {
        stage->time.duration = rv_stage_records_end(owner->pool, stage);
        if (result->soil->impedance.count && !rv_stage_signals(owner->pool, stage).count)
            stage->time.duration = 1;
        if (stage->time.duration == 0)
            rv_need(owner, "time");
        read_dynamic(&section, &stage->time, result);
    } else {
        read_static(&section, stage, result);
    }
    rv_section_end(&section);
}

static void read_equilibrium(rv_section *section, rv_case *result) {
    static const char *const keys[] = {"nonlinear_method", "tolerance", "iterations"};
    rv_equilibrium_case *method = &result->equilibrium;
    method->picard = rv_get_choice(section, keys[0], "newton-raphson|picard|newton", 0) == 1;
    method->tolerance =
        rv_get_positive(section, keys[1], RV_UNIT_NONE, method->picard ? 1e-6 : 1e-8);
    method->iterations =
        rv_get_integer(section, keys[2], 1, MOST_ITERATIONS, method->picard ? 1000 : 30);
    if (method->tolerance > 0.01)
        rv_complain(section, keys[1], "such forces are far from balance; give 0.01 or less");
    bool implicit = rv_case_factorises(result);
    for (int i = 0; i < RV_LENGTH(keys) && !(implicit && rv_case_is_nonlinear(result)); i++)
        rv_warn_unused(section, keys[i],
                       result->problem == RV_DAMAGE
                           ? "damage is always solved by turns with the displacement"
                       : implicit ? "every material is linear"
                                  : "central differences do not iterate",
                       result);
}

static void read_frequency_tolerance(rv_section *section, rv_case *result) {
    static const char key[] = "frequency_tolerance";
    const double tolerance = rv_get_positive(section, key, RV_UNIT_NONE, 2e-3);
    result->soil->frequency_tolerance = tolerance;
    if (tolerance < 1e-5 || tolerance > 0.05)
        rv_complain(section, key, "give a share from 0.001 % to 5 %, such as 0.1 %");
    if (result->method == RV_TIME_DOMAIN || rv_case_is_column(result))
        rv_warn_unused(section, key, "only a mesh in the frequency domain has frequencies to spare",
                       result);
}

void rv_case_read_solver(rv_section *top, rv_case *result) {
    rv_section section = rv_get_section(top, "solver");
    result->precision =
        (rv_precision)rv_get_choice(&section, "precision", "single|double",
                                    rv_case_is_explicit_soil(result) ? RV_SINGLE : RV_DOUBLE);
    result->precision_given = rv_get(&section, "precision");
    result->local_stepping = (rv_local_stepping)rv_get_choice(&section, "local_stepping",
                                                              "auto|on|off", RV_LOCAL_STEPS_AUTO);
    result->kernel = (rv_kernel_choice)rv_get_choice(
        &section, "kernel", "auto|avx512|avx2|baseline|reference", RV_KERNEL_AUTO);
    result->rebalance = rv_get_choice(&section, "rebalance", "off|on", 0);
    if (result->rebalance && (!rv_case_steps_explicitly(result) || result->study))
        rv_warn_unused(&section, "rebalance",
                       "only a single run by central differences moves elements between ranks",
                       result);
    read_frequency_tolerance(&section, result);
    if (!rv_case_steps_explicitly(result)) {
        // In the frequency domain it is that of the factors, which are single unless told.
        result->precision_given &= result->precision == RV_DOUBLE;
        if (result->precision == RV_SINGLE && result->method == RV_TIME_DOMAIN)
            rv_warn_unused(&section, "precision",
                           "only central differences have a choice of precision", result);
        if (result->kernel != RV_KERNEL_AUTO)
            rv_warn_unused(&section, "kernel", "only central differences have a choice of kernels",
                           result);
        if (result->local_stepping == RV_LOCAL_STEPS_ON)
            rv_warn_unused(&section, "local_stepping",
                           "only central differences have a limit on the step", result);
        result->precision = RV_DOUBLE;
        result->kernel = RV_KERNEL_AUTO;
    }
    read_equilibrium(&section, result);
    rv_section_end(&section);
}
