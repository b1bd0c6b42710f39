// The keys `analysis`, `water_table` and `equivalent_linear`.
#include "common/case/soil/soil.h"

#include "common/case/parts.h"
#include "common/materials/measured.h"

#include <math.h>

enum { MOST_ITERATIONS = 1000 };

// The frequency at which a hysteretic material's speeds hold, when a run in time gives it Q.
static const double STAND_IN_FREQUENCY = 1;
static const double USUAL_DAMPING = 0.02; // for curves that hold only away from the origin

bool rv_case_is_graded(const rv_case *setup) {
    bool found = false;
    for (int m = 0; m < setup->material_count; m++)
        found = found || setup->materials[m].grading;
    return found;
}

static const rv_material *first_with_curves(const rv_case *setup) {
    for (int m = 0; m < setup->material_count; m++)
        if (setup->materials[m].curves)
            return &setup->materials[m];
    return NULL;
}

bool rv_case_has_curves(const rv_case *setup) {
    return first_with_curves(setup) != NULL;
}

double rv_water_head(const rv_water_table *water, const rv_place *place, double height) {
    if (!water->where)
        return -HUGE_VAL;
    return water->is_level ? water->value - height : place->depth - water->value;
}

static bool has_graded_damping(const rv_material *material) {
    return material->grading && rv_property_varies(&material->grading->given[RV_GIVEN_DAMPING]);
}

static bool is_hysteretic(const rv_material *material) {
    return material->hysteretic > 0 || (material->curves && !material->nonlinear) ||
           has_graded_damping(material);
}

static void give_q(rv_material *material, double damping) {
    const double q = fmax(0.5 / damping, 2);
    if (damping > 0)
        material->quality = (rv_quality){q, q, STAND_IN_FREQUENCY, .default_band = true};
}

// No causal material has hysteretic damping, and constant Q is the nearest that has.
static void stand_in_for_hysteresis(rv_section *top, rv_material *material, rv_case *result) {
    const char *where = material->group.where;
    if (material->curves || has_graded_damping(material)) {
        rv_refuse(
            top->error, "%s: %s has %s, which %s; %s", where, rv_material_title(material),
            material->curves ? "curves" : "hysteretic damping that varies",
            material->curves ? "a linear run in time cannot take" : "a run in time cannot take",
            material->curves
                ? "write 'analysis: nonlinear' or 'analysis: equivalent-linear', or give it Q "
                  "or Rayleigh damping instead"
                : "give it Q or Rayleigh damping instead, or write 'analysis: "
                  "frequency-domain' with no dynamic stage");
        return;
    }
    give_q(material, material->hysteretic);
    material->hysteretic = 0;
    if (material->grading)
        ((rv_grading *)material->grading)->given[RV_GIVEN_DAMPING] = (rv_property){0};
    if (rv_case_is_nonlinear(result))
        return; // there is then no other choice
    rv_strings_add(top->pool, &result->warnings,
                   "%s: %s: a run in time has no hysteretic damping, so it takes Q = %.4g, "
                   "with the given speeds at %g Hz; give Q and its frequency to choose otherwise",
                   where, rv_material_title(material), material->quality.s, STAND_IN_FREQUENCY);
}

void rv_material_follow_curves(rv_section *top, rv_material *material, const rv_case *setup) {
    const rv_curves *curves = material->curves;
    if (curves->family == RV_CONSTANT_CURVES) {
        if (curves->table.ratios[0] < 1)
            rv_refuse(top->error,
                      "%s: constant curves do not yield, so in time they are only a damping; leave "
                      "out 'ratio', and give the softened speed itself",
                      curves->where);
        give_q(material, curves->table.dampings[0]);
        material->curves = NULL;
        return;
    }
    if (setup->plane_stress)
        rv_refuse(top->error,
                  "%s: soil that yields does not work in plane stress; use 'plane: strain'",
                  curves->where);
    // Each point takes its own share of this Q, and the stable step allows for the whole.
    static const double depths[] = {0, 5, 20, 100, 1000};
    double most = 0;
    for (int i = 0; i < RV_LENGTH(depths); i++) {
        const rv_place place = {.depth = depths[i]};
        if (!rv_curves_fault(top->pool, curves, &place))
            most = fmax(most, rv_least_damping(material, &place, 0));
    }
    give_q(material, most > 0 || curves->family == RV_OWN_CURVES ? most : USUAL_DAMPING);
    material->nonlinear = rv_measured_create(rv_curve_fitter_create(top->pool), material, NULL);
}

static void check_linear(rv_section *top, const rv_case *setup) {
    for (const rv_material *m = setup->materials; m < setup->materials + setup->material_count; m++)
        if (m->nonlinear)
            rv_refuse(top->error,
                      "%s: %s yields, and the frequency domain is linear; give it "
                      "'curves' instead, or write 'analysis: time-domain'",
                      m->group.where, rv_material_title(m));
    for (int s = 0; s < setup->stage_count; s++)
        if (rv_stage_is_dynamic(&setup->stages[s]))
            rv_refuse(top->error,
                      "%s: this stage is dynamic, and an analysis in the frequency domain starts "
                      "from rest; keep to static stages, or write 'analysis: time-domain'",
                      setup->stages[s].where);
}

static void read_iteration(rv_section *top, rv_case *result) {
    rv_soil_case *soil = result->soil;
    rv_section section = rv_get_section(top, "equivalent_linear");
    soil->strain_ratio = rv_get_positive(&section, "strain_ratio", RV_UNIT_NONE, 0.65);
    soil->tolerance = rv_get_positive(&section, "tolerance", RV_UNIT_NONE,
                                      rv_case_is_column(result) ? 1e-3 : 2.5e-3);
    soil->iterations = rv_get_integer(&section, "iterations", 1, MOST_ITERATIONS,
                                      rv_case_is_column(result) ? 100 : 25);
    if (soil->strain_ratio > 1)
        rv_complain(&section, "strain_ratio", "give a share of the peak, up to 1, such as 0.65");
    if (soil->tolerance > 0.2 || soil->tolerance < 1e-5)
        rv_complain(&section, "tolerance", "give a share from 0.001 % to 20 %, such as 1 %");
    rv_section_end(&section);
    if (result->method != RV_EQUIVALENT_LINEAR)
        rv_warn_unused(top, "equivalent_linear", "the analysis is not equivalent-linear", result);
}

static void read_water_table(rv_section *top, rv_case *result) {
    rv_water_table *water = &result->soil->water;
    rv_section section = rv_get_section(top, "water_table");
    water->where = section.map ? section.where : NULL;
    water->is_level = rv_get(&section, "level");
    water->value = rv_get_number(&section, water->is_level ? "level" : "depth", RV_UNIT_LENGTH, 0);
    const bool both = water->is_level == (rv_get(&section, "depth") != NULL);
    if (rv_section_end(&section) && section.map && both)
        rv_complain(&section, NULL, "give either its 'depth' below the ground, or its 'level'");
    if (!water->is_level && water->value < 0)
        rv_complain(&section, "depth", "it counts down from the ground; give 0 or more");
    for (const rv_material *m = result->materials;
         water->where && m < result->materials + result->material_count; m++)
        if (m->curves && rv_curves_feel_stress(m->curves) && m->rho <= RV_WATER_DENSITY)
            rv_strings_add(top->pool, &result->warnings,
                           "%s: %s would float under the water table; give its whole "
                           "density, and not the buoyant one",
                           m->group.where, rv_material_title(m));
    if (!rv_case_has_curves(result) && !rv_case_is_geostatic(result))
        rv_warn_unused(top, "water_table", "only soil with curves or a K0 feels it", result);
}

// `analysis: nonlinear` is the time domain, in which the curves make the soil yield.
static void read_method(rv_section *top, rv_case *result) {
    enum { NONLINEAR = RV_EQUIVALENT_LINEAR + 1 };
    bool hysteretic = false;
    for (int m = 0; m < result->material_count; m++)
        hysteretic = hysteretic || is_hysteretic(&result->materials[m]);
    const bool dynamic = !rv_case_is_static(result);
    const bool harmonic =
        dynamic && ((hysteretic && !rv_case_is_nonlinear(result)) ||
                    rv_document_find(top->map, "impedance") || result->soil->massless.count);
    const int choice =
        rv_get_choice(top, "analysis", "time-domain|frequency-domain|equivalent-linear|nonlinear",
                      harmonic ? RV_FREQUENCY_DOMAIN : RV_TIME_DOMAIN);
    result->method = choice == NONLINEAR ? RV_TIME_DOMAIN : (rv_method)choice;
    if (!dynamic && rv_get(top, "analysis"))
        rv_complain(top, "analysis", "it is for a dynamic problem, and this is static; remove it");
    for (int m = 0; choice == NONLINEAR && m < result->material_count && rv_ok(top->error); m++)
        if (result->materials[m].curves)
            rv_material_follow_curves(top, &result->materials[m], result);
    const rv_material *soft = first_with_curves(result);
    if (choice == NONLINEAR ? !rv_case_is_nonlinear(result)
                            : choice == RV_EQUIVALENT_LINEAR && !soft)
        rv_complain(top, "analysis",
                    rv_format(top->pool,
                              "no material has curves, so none would soften; give the soils some, "
                              "as in 'curves: {type: darendeli, PI: 15}', or write 'analysis: %s'",
                              choice == NONLINEAR ? "time-domain" : "frequency-domain"));
    if (soft && result->method == RV_FREQUENCY_DOMAIN && !rv_get(top, "analysis"))
        rv_strings_add(top->pool, &result->warnings,
                       "%s: %s has curves, but the analysis is linear and takes only their values "
                       "at small strain; write 'analysis: equivalent-linear' or 'nonlinear'",
                       soft->group.where, rv_material_title(soft));
}

void rv_case_choose_method(rv_section *top, rv_case *result) {
    read_method(top, result);
    if (result->method != RV_TIME_DOMAIN) {
        result->time.scheme = RV_HARMONIC;
        check_linear(top, result);
    }
    for (int m = 0; result->method == RV_TIME_DOMAIN && m < result->material_count; m++)
        if (is_hysteretic(&result->materials[m]) && rv_case_moves(result))
            stand_in_for_hysteresis(top, &result->materials[m], result);
    read_iteration(top, result);
    read_water_table(top, result);
}

void rv_case_check_harmonic(rv_section *top, const rv_case *result) {
    if (result->method == RV_TIME_DOMAIN)
        return;
    const char *remedy = "; remove it, or write 'analysis: time-domain'";
    rv_pool *pool = top->pool;
    if (rv_get(top, "initial"))
        rv_complain(top, "initial",
                    rv_format(pool, "the frequency domain starts at rest%s", remedy));
    if (result->wave_file || result->drm_output_count)
        rv_complain(top, result->wave_file ? "wave" : "output",
                    rv_format(pool, "the two-step method works in time%s", remedy));
    if (result->gravity.count || rv_case_stage(result, result->stage_count).out_of_balance)
        rv_complain(top, result->gravity.count ? "gravity" : "release",
                    "a load that comes or goes at once has no place in the frequency domain; put "
                    "it in a stage of its own");
    if (rv_case_band(result).highest == 0 &&
        (!result->soil->impedance.count || rv_case_is_loaded(result)))
        rv_refuse(top->error,
                  "%s: in the frequency domain each load needs a `signal`, and no t in its values; "
                  "give it one, or write 'analysis: time-domain'",
                  result->path);
}
