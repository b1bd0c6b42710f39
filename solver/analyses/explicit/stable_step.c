// The stable step, and the plan of the local steps.
#include "common/model/cell_measures.h"
#include "solver/analyses/explicit/parts.h"

#include <math.h>

enum { LARGE_MODEL_NODES = 200000, MOST_PLANS = 4 };
// Shares of the limit: what an automatic step takes, and the most that a given one may.
static const double automatic_share = 0.95, greatest_share = 0.995;
// Of a limit that is measured, and that no yielding can lower.
static const double fine_share = 0.985;
// Yielding feeds frequencies over those that the mesh carries. Damping them too halved the errors
// in a dam's spectra at short periods, and cost it no time.
static const double harmonics_margin = 1.6;
static const double stiffening_margin = 1.5, least_viscous_gain = 1.1;
static const double greatest_solved_ratio = 1e6;      // of steps; its square is what a solve loses
static const double near_enough = 0.9, far_off = 0.7; // shares of the step that was planned
static const double estimate_margin = 1.5; // no cell's estimate is this much over its true limit

typedef struct {
    rv_job *job;
    rv_operator *stiffness;
    const double *mass;
    const rv_reals *work;
    const uint8_t *levels;
    bool *cells; // those under study
    const rv_step_plan *plan;
} search;

static void select_level(const search *study, int level) {
    for (int32_t c = 0; c < study->job->space->cell_count; c++)
        study->cells[c] = study->job->space->present[c] && (level < 0 || study->levels[c] == level);
}

static const char *name_limiting_cell(const search *study) {
    const rv_space *space = study->job->space;
    double least = INFINITY;
    int32_t cell = -1;
    for (int32_t c = 0; c < space->cell_count; c++) {
        double estimate = study->cells[c] ? rv_cell_step_estimate(space->model, c) : HUGE_VAL;
        if (estimate < least) {
            least = estimate;
            cell = c;
        }
    }
    return rv_name_least_cell(study->job->pool, space, &least, cell);
}

static double eigenvalue(const search *study, rv_law_purpose purpose, double step,
                         double harmless) {
    const double *scales = purpose == RV_LAW_VISCOUS ? NULL : study->plan->stiffening;
    rv_operator_set_laws(study->stiffness, (rv_law_choice){purpose, step, scales, study->cells});
    return rv_largest_eigenvalue(study->stiffness, study->mass, harmless, study->work);
}

static bool has_viscosity(const rv_case *setup) {
    bool found = false;
    for (int m = 0; m < setup->material_count; m++)
        found =
            found || (setup->materials[m].damping.stiffness > 0 && !setup->materials[m].section);
    return found;
}

static bool has_whole_viscosity(const rv_job *job) {
    return has_viscosity(job->space->setup) && job->domain->viscous_band <= 0;
}

// The root of  fastest dt^2 + viscous dt = 4,  with the eigenvalues of the laws of those names.
// Where it is well over `wanted` it may be rough, unless that is 0.
static double find_limit(const search *study, double wanted) {
    const rv_space *space = study->job->space;
    const double viscous =
        has_whole_viscosity(study->job) ? eigenvalue(study, RV_LAW_VISCOUS, 1, 0) : 0;
    // A small model can afford the exact limit even when it does not need it.
    bool large = space->model->node_total > LARGE_MODEL_NODES && wanted > 0;
    double harmless = large ? (4 - viscous * wanted) / (wanted * wanted) : 0;
    const double added = study->plan->unswept_eigenvalue;
    double fastest = eigenvalue(study, RV_LAW_FASTEST, 1, harmless - added) + added;
    return 8 / (viscous + sqrt(viscous * viscous + 16 * fastest));
}

// Stiffness-proportional damping is kept whole unless that shortens the step. Returns the limit.
static double choose_viscosity(const search *study, double wanted) {
    rv_job *job = study->job;
    job->domain->viscous_band = job->resumed ? job->resumed->viscous_band : 0;
    const double whole = find_limit(study, wanted);
    if (job->resumed || !has_viscosity(job->space->setup) || greatest_share * whole >= wanted)
        return whole;
    job->domain->viscous_band = rv_band_of_interest(job->space->model, job->stage) *
                                (rv_case_is_nonlinear(job->space->setup) ? harmonics_margin : 1);
    const double banded = find_limit(study, wanted);
    if (banded > least_viscous_gain * whole)
        return banded;
    job->domain->viscous_band = 0;
    return whole;
}

static void report_viscosity(rv_job *job) {
    const double band = job->domain->viscous_band;
    if (band <= 0)
        return;
    const char *text =
        rv_format(job->pool, "within %g %% of critical up to %.3g Hz, and fades beyond",
                  100 * RV_VISCOUS_ERROR, band);
    rv_say(job, "Damping    that goes with stiffness is held %s", text);
    rv_json_text(job->summary, "banded_damping", text);
}

static double greatest_drag(const search *study, double step) {
    const rv_space *space = study->job->space;
    double drag = 0;
    for (int32_t c = 0; c < space->cell_count; c++) {
        if (!study->levels[c] || space->model->cells[c].role != RV_ROLE_PML)
            continue;
        const rv_element element = rv_space_element(space, c);
        for (int n = 0; n < element.node_count; n++) {
            rv_frame node = rv_tables_frame(&element.tables->nodes, &element.geometry, n);
            drag = fmax(drag, rv_pml_drag(&space->pml, node.x, step));
        }
    }
    return rv_team_max(&space->team, drag);
}

// `own` is the step that the level under study needs.
static bool check_level(const search *study, const rv_clock *clock, bool solved, double own,
                        rv_error *error) {
    const char *where = study->job->domain->where;
    const double count = (double)clock->steps * clock->step / own;
    if (!solved && count > RV_MAX_STEPS)
        return rv_refuse(error,
                         "%s: %s needs %.3g sub-steps of %.2g s, and the limit is %d; mend the "
                         "geometry there, or check the units of its material",
                         where, name_limiting_cell(study), count, own, RV_MAX_STEPS);
    if (solved && clock->step / own > greatest_solved_ratio)
        return rv_refuse(error,
                         "%s: %s would need sub-steps of %.2g s, and is too stiff for its mass to "
                         "be solved; mend the geometry there, or check the units of its material",
                         where, name_limiting_cell(study), own);
    return true;
}

static bool count_substeps(const search *study, const rv_clock *clock, rv_step_plan *plan,
                           rv_error *error) {
    rv_job *job = study->job;
    const double step = clock->step;
    rv_strings lines = {0};
    plan->pml_drag = greatest_drag(study, step);
    double outer_step = step / sqrt(1 - plan->pml_drag / 2);
    double outer_share = pow(step / plan->limit, has_whole_viscosity(job) ? 1 : 2);
    if (plan->joined_count) // the structure's added mass has no margin to lend
        outer_share = fine_share * fine_share;
    for (int level = 0; level < plan->level_count; level++) {
        select_level(study, level + 1);
        const double limit = 2 / sqrt(eigenvalue(study, RV_LAW_SAWTOOTH, step, 0));
        const double own = fine_share * limit;
        const bool solved = plan->solves_finest && level == plan->level_count - 1;
        if (!check_level(study, clock, solved, own, error))
            return false;
        plan->steps[level] = outer_step;
        plan->shares[level] = outer_share / (fine_share * fine_share);
        if (!solved) {
            plan->substeps[level] = rv_substep_count(outer_step / own, plan->shares[level]);
            outer_step /= rv_substep_ratio(plan->substeps[level], plan->shares[level]);
            outer_share = pow(outer_step / limit, 2);
        }
        double members = 0;
        for (int32_t c = 0; c < job->space->cell_count; c++)
            members += study->cells[c];
        rv_strings_add(job->pool, &lines, "%.0f elements that %s steps of %.2g s",
                       rv_team_sum(&job->space->team, members),
                       solved ? "are solved implicitly, and would need" : "need", own);
    }
    const char *text = rv_strings_join(job->pool, &lines, ", and ");
    rv_say(job, "Sub-steps  for %s", text);
    rv_json_text(job->summary, "local_stepping", text);
    const double frequency = rv_band_of_interest(job->space->model, job->stage);
    if (frequency > 0) {
        const double slowing = pow(2 * M_PI * frequency * step, 2) / 8;
        rv_say(job, "           which slows waves of %.3g Hz there by up to %.2g %%", frequency,
               100 * slowing);
        rv_json_number(job->summary, "local_slowing", slowing);
        rv_json_number(job->summary, "local_slowing_frequency", frequency);
    }
    return true;
}

static double wanted_step(const rv_stage *stage) {
    const rv_signal_band band = rv_stage_band(stage);
    return stage->time.step > 0 ? stage->time.step
                                : fmin(rv_accurate_step(&band), stage->time.duration);
}

static void combine(const void *team, bool greatest, double *values, int count) {
    rv_team_reduce(team, greatest ? MPI_MAX : MPI_SUM, values, count);
}

rv_step_levels rv_plan_levels(const rv_space *space, const rv_stage *stage, rv_level_rules rules,
                              uint8_t *levels) {
    return rv_plan_step_levels(space->model, stage, wanted_step(stage), rules, combine,
                               &space->team, levels);
}

// A level whose cells have all been dug out is dropped.
static rv_step_levels plan_levels(const search *study, rv_level_rules rules, rv_step_plan *plan) {
    const rv_space *space = study->job->space;
    const rv_step_levels planned = rv_plan_levels(space, study->job->stage, rules, plan->levels);
    double used[RV_FINE_LEVELS + 1] = {0};
    for (int32_t c = 0; c < space->cell_count; c++)
        used[plan->levels[c]] += space->present[c];
    rv_team_reduce(&space->team, MPI_SUM, used, RV_LENGTH(used));
    uint8_t numbers[RV_FINE_LEVELS + 1] = {0};
    for (int level = 1; level <= RV_FINE_LEVELS; level++)
        numbers[level] = (uint8_t)(numbers[level - 1] + (used[level] > 0));
    for (int32_t c = 0; c < space->cell_count; c++)
        plan->levels[c] = space->present[c] ? numbers[plan->levels[c]] : 0;
    plan->level_count = numbers[RV_FINE_LEVELS];
    plan->solves_finest = planned.solves_finest && used[planned.count] > 0;
    return planned;
}

// The cells' estimates know nothing of damping, and little of distortion. Where the coarse cells
// turn out to need a shorter step than was planned, a few more are made fine, or if that is far
// off the levels are planned again with it known. The best of these plans stays.
// Returns the limit of the coarse cells, if there are fine ones.
static double choose_levels(const search *study, double wanted, rv_step_plan *plan) {
    const rv_stage *stage = study->job->stage;
    const double longest = rv_longest_local_step(study->job->space->model, stage, wanted);
    const bool fixed = stage->time.step > 0;
    rv_level_rules rules = RV_USUAL_LEVEL_RULES, best = rules;
    double least_rate = INFINITY, best_limit = 0;
    for (int tries = 0; tries < MOST_PLANS; tries++) {
        const rv_step_levels planned = plan_levels(study, rules, plan);
        if (!plan->level_count && !rules.least_division && !(fixed && tries))
            return 0;
        if (!plan->level_count)
            break;
        select_level(study, 0);
        const double limit = find_limit(study, 0);
        const double step = fmin((fixed ? greatest_share : automatic_share) * limit, longest);
        const double rate = (fixed ? 1 : planned.work) / step;
        if (rate < least_rate) {
            best = rules;
            least_rate = rate;
            best_limit = limit;
        }
        if (step >= (fixed ? 1 : near_enough) * planned.step)
            break;
        rules = step > far_off * planned.step ? (rv_level_rules){rules.safety, planned.division + 1}
                                              : (rv_level_rules){step / planned.least_estimate, 0};
    }
    plan_levels(study, best, plan);
    select_level(study, 0);
    return best_limit;
}

// Another release may have chosen a longer step than this one would.
static void fit_levels_to_step(const search *study, double step, rv_step_plan *plan) {
    const rv_space *space = study->job->space;
    double fine = 0;
    for (int32_t c = 0; c < space->cell_count; c++) {
        plan->levels[c] = rv_cell_step_estimate(space->model, c) < estimate_margin * step;
        fine += plan->levels[c];
    }
    plan->level_count = rv_team_sum(&space->team, fine) > 0;
    plan->solves_finest = false;
    select_level(study, 0);
    plan->limit = find_limit(study, 0);
    rv_json_number(study->job->summary, "stable_coarse_dt", plan->limit);
}

// Shaking raises the pressure, and with it the moduli, beyond what the stages left.
static double *expect_stiffening(const rv_job *job) {
    const rv_case *setup = job->space->setup;
    double *ratios = RV_NEW(job->pool, double, setup->material_count);
    rv_blocks_stiffening(&job->blocks, ratios);
    for (int m = 0; m < setup->material_count; m++) {
        const rv_constitutive *law = setup->materials[m].nonlinear;
        ratios[m] = law && law->stiffening ? stiffening_margin * ratios[m] : 1;
    }
    return ratios;
}

static bool check_limit(const search *study, double limit, const char *cell, rv_error *error) {
    const rv_time_case *time = &study->job->stage->time;
    if (!(limit > 0))
        return rv_refuse(error,
                         "%s: the stiffness or the mass is beyond the range of the precision; "
                         "check the units of the mesh and the materials, or use -precision double",
                         study->job->domain->where);
    if (time->step > greatest_share * limit)
        return rv_refuse(error,
                         "%s: the time step %g s is unstable: the limit is %.3g s, set by %s; use "
                         "%g s or less, or leave time.step out",
                         time->step_where, time->step, limit, cell,
                         rv_round_step(automatic_share * limit));
    return true;
}

// The finest level with a cell that the structure holds.
static int find_joined_level(const rv_space *space, const rv_step_plan *plan) {
    int joined = 0;
    for (int32_t c = 0; space->structure && c < space->cell_count; c++) {
        const rv_element element = rv_space_element(space, c);
        for (int n = 0; plan->levels[c] > joined && n < element.node_count; n++)
            joined = rv_find_anchor(space->model->structure, space->node_ids[element.nodes[n]])
                         ? plan->levels[c]
                         : joined;
    }
    return (int)rv_team_max(&space->team, joined);
}

// One factorisation then serves the structure and the cells that are solved.
static void merge_solved_cells(const rv_job *job, rv_step_plan *plan) {
    if (!plan->solves_finest || plan->joined_count < plan->level_count)
        return;
    plan->merged = RV_NEW(job->pool, bool, job->space->cell_count);
    for (int32_t c = 0; c < job->space->cell_count; c++) {
        plan->merged[c] = plan->levels[c] == plan->level_count;
        plan->levels[c] = plan->merged[c] ? 0 : plan->levels[c];
    }
    plan->solves_finest = false;
    plan->joined_count = --plan->level_count;
}

// Sub-steps that are joined to a structure add their full mass, which a PML cannot bear in very
// many: with 30 a frame on rock grew unstable, and with 14 it did not.
static double limit_beside_structure(const rv_job *job) {
    const double most_substeps = 10;
    const rv_model *model = job->space->model;
    double least = INFINITY;
    for (int64_t c = 0; model->structure && job->stage->time.step == 0 && c < model->cell_count;
         c++)
        if (model->cells[c].role == RV_ROLE_PML)
            least = fmin(least, rv_cell_step_estimate(model, c));
    return most_substeps * rv_team_min(&job->space->team, least);
}

bool rv_plan_steps(rv_job *job, rv_operator *stiffness, const double *mass, const rv_reals work[2],
                   rv_clock *clock, rv_step_plan *plan, rv_error *error) {
    const rv_space *space = job->space;

    if (rv_team_sum(&space->team,
                    rv_indices_of(job->pool, space->present, space->cell_count).count) == 0)
        return rv_clock_plan(job, rv_implicit_step(job), clock, error);
    double wanted = fmin(wanted_step(job->stage), limit_beside_structure(job));
    plan->levels = RV_NEW(job->pool, uint8_t, space->cell_count);
    plan->stiffening = expect_stiffening(job);
    search study = {
        job, stiffness, mass, work, plan->levels, RV_NEW(job->pool, bool, space->cell_count), plan};
    select_level(&study, -1);
    double limit = choose_viscosity(&study, wanted);
    const char *cell = name_limiting_cell(&study);
    rv_json_number(job->summary, "stable_dt", limit);
    rv_json_text(job->summary, "limiting_element", cell);
    const char *single_step =
        rv_format(job->pool, "Stable     up to a step of %.2g s, limited by %s", limit, cell);
    const double coarse_limit =
        limit > 0 && wanted > limit ? choose_levels(&study, wanted, plan) : 0;
    if (plan->level_count) {
        wanted = rv_longest_local_step(space->model, job->stage, wanted);
        limit = coarse_limit;
        rv_json_number(job->summary, "stable_coarse_dt", limit);
        cell = name_limiting_cell(&study);
    }
    plan->limit = limit;
    if (!check_limit(&study, limit, cell, error) ||
        !rv_clock_plan(job, fmin(automatic_share * limit, wanted), clock, error))
        return false;
    if (job->resumed && clock->step > greatest_share * limit)
        fit_levels_to_step(&study, clock->step, plan);
    rv_say(job, "%s", single_step);
    report_viscosity(job);
    if (!plan->level_count)
        return true;
    plan->joined_count = find_joined_level(space, plan);
    if (!count_substeps(&study, clock, plan, error))
        return false;
    merge_solved_cells(job, plan);
    return true;
}

bool rv_check_stiffening(const rv_job *job, const rv_step_plan *plan, double step, double time,
                         rv_error *error) {
    const rv_case *setup = job->space->setup;
    rv_pool *scratch = rv_pool_create();
    double *ratios = RV_NEW(scratch, double, setup->material_count);
    rv_blocks_stiffening(&job->blocks, ratios);
    for (int m = 0; m < setup->material_count; m++) {
        // The fine levels have no margin but that of the moduli.
        double limit =
            (plan->level_count ? step : plan->limit) * sqrt(plan->stiffening[m] / ratios[m]);
        if (step > limit)
            rv_fail(error,
                    "%s: by time %g pressure has made %s %.2g times as stiff as it is "
                    "given, and the step may be unstable; set time.step to %g s or less",
                    setup->materials[m].group.where, time, rv_material_title(&setup->materials[m]),
                    ratios[m], rv_round_step(0.7 * limit));
    }
    rv_pool_destroy(scratch);
    return rv_ok(error);
}
