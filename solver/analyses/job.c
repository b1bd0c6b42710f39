#include "solver/analyses/job.h"

#include "common/case/study/study.h"
#include "solver/blocks/kinds.h"
#include "solver/blocks/structure/members.h"
#include "solver/domain/groups.h"
#include "solver/domain/initial_stress.h"
#include "solver/loads/inherited.h"
#include "solver/loads/outer_ground.h"
#include "solver/loads/yielding_wave.h"

#include <assert.h>
#include <stdarg.h>
#include <stdio.h>

void rv_say(const rv_job *job, const char *format, ...) {
    if (!job->speaks || job->brief)
        return;
    va_list arguments;
    va_start(arguments, format);
    vprintf(format, arguments);
    va_end(arguments);
    putchar('\n');
    fflush(stdout);
}

void rv_warn(rv_job *job, const char *text) {
    rv_strings_add(job->pool, &job->warnings, "%s", text);
    if (job->speaks)
        fprintf(stderr, "ravine: warning: %s\n", text);
}

void rv_describe_scheme(const rv_job *job, const char *kernel, bool single) {
    static const char *const schemes[] = {[RV_CENTRAL_DIFFERENCE] = "central-difference",
                                          [RV_NEWMARK] = "newmark-beta",
                                          [RV_HHT] = "hht-alpha",
                                          [RV_GENERALIZED_ALPHA] = "generalized-alpha",
                                          [RV_STATIC] = "static",
                                          [RV_HARMONIC] = "frequency-domain"};
    const char *scheme = job->stage->modal ? "modal" : schemes[job->stage->time.scheme];
    const char *precision = single ? "single" : "double";
    rv_json_text(job->summary, "scheme", scheme);
    rv_json_text(job->summary, "kernel", kernel);
    rv_json_text(job->summary, "precision", precision);
    rv_say(job, "Scheme     %s, %s kernel, %s precision", scheme, kernel, precision);
}

static bool add_wave(rv_job *job, rv_error *error) {
    if (!job->without_columns && rv_needs_side_columns(job->domain))
        job->wave.sides = rv_side_columns_create(job->pool, job->domain, error);
    // The frequency domain has its own way in for waves.
    if (!rv_ok(error) || !rv_stage_has_wave(job->stage) || rv_stage_is_harmonic(job->stage))
        return rv_ok(error);
    rv_strings warnings = {0};
    // The free field comes whole, and not as changes.
    const rv_kernel *kernel = job->by_changes
                                  ? rv_kernel_select(job->space->setup->kernel, RV_DOUBLE, error)
                                  : job->kernel;
    if (job->wave.sides)
        job->wave.load =
            rv_yielding_wave_create(job->pool, job->domain, kernel, job->wave.sides, error);
    else
        rv_incoming_wave_create(job->pool, job->domain, kernel, &job->wave, &warnings, error);
    if (!rv_ok(error))
        return false;
    for (int i = 0; i < warnings.count; i++)
        rv_warn(job, warnings.items[i]);
    *RV_APPEND(job->pool, job->loads.items, job->loads.count) = job->wave.load;
    return true;
}

static void inherit(rv_job *job, double *imbalance) {
    const rv_constraints *constraints = job->constraints;
    for (int32_t k = 0; k < constraints->count; k++)
        job->earlier_reactions[k] = -imbalance[constraints->items[k].unknown];
    if (job->stage->out_of_balance)
        rv_add_imbalance(job->pool, constraints, imbalance, &job->loads);
    rv_release(imbalance);
}

bool rv_job_prepare(rv_job *job, rv_error *error) {
    const rv_space *space = job->space;
    job->band = rv_stage_band(job->stage);
    job->blocks = rv_blocks_create(job->pool, job->domain, rv_known_block_kinds(), NULL);
    // It comes before the wave, which may change the moduli of the strip.
    const int earlier = job->domain->stage_index;
    const bool stressed = (earlier || rv_case_is_geostatic(space->setup)) && !job->stage->modal;
    if (stressed && !earlier && !rv_check_initial_stress(job->domain, error))
        return false;
    double *imbalance =
        stressed ? rv_find_imbalance(job->pool, &job->blocks, earlier, error) : NULL;
    if (!rv_ok(error) || !add_wave(job, error))
        return false;
    const rv_loading loading = {job->domain, space, job->stage, space->present, space->present};
    rv_add_point_sources(job->pool, &loading, &job->loads);
    job->constraints = rv_constraints_create(job->pool, job->domain, error);
    if (!job->constraints || !rv_add_distributed_loads(job->pool, &loading, &job->loads, error))
        return false;
    job->base = rv_job_has_old_results(job) || rv_case_is_study(space->setup)
                    ? (rv_base){.node = -1}
                    : rv_find_base(job->constraints);
    job->earlier_reactions = RV_NEW(job->pool, double, job->constraints->count);
    if (imbalance)
        inherit(job, imbalance);
    return true;
}

// The PML stands for the ground beyond the model, which holds the layer where the stage leaves it.
static bool hold_pml(const rv_job *job, rv_error *error) {
    rv_pool *scratch = rv_pool_create();
    rv_domain *domain = job->domain;
    const rv_unknowns *map = &job->space->unknowns;
    const bool *in_pml =
        rv_space_mark_roles(scratch, job->space, 1U << RV_ROLE_PML, job->space->present);
    const rv_blocks blocks = rv_blocks_create(scratch, domain, rv_known_block_kinds(), NULL);
    const double *imbalance = rv_find_imbalance(scratch, &blocks, domain->stage_index + 1, error);
    for (int32_t i = 0; imbalance && i < map->count; i++)
        if (in_pml[rv_unknown_node(map, i)] && !job->constraints->held[i])
            domain->outside_forces[i] -= imbalance[i];
    rv_pool_destroy(scratch);
    return rv_ok(error);
}

bool rv_job_finish(rv_job *job, double *const motion[2], const double *reactions, rv_error *error) {
    assert(job->stage->folder);
    rv_domain *domain = job->domain;
    const rv_unknowns *map = &job->space->unknowns;
    const bool dynamic = rv_stage_is_dynamic(job->stage);
    rv_finish_structure(domain, motion);
    rv_vector_add(map, 1, motion[0], domain->displacement);
    rv_vector_add(map, dynamic, motion[1], rv_vector_clear(map, domain->velocity));
    RV_EACH_BLOCK(&job->blocks, finish, domain);
    for (int32_t k = 0; !dynamic && k < job->constraints->count; k++)
        if (!job->constraints->items[k].support)
            domain->outside_forces[job->constraints->items[k].unknown] +=
                job->earlier_reactions[k] + reactions[k];
    // A wave that leaves the ground displaced needs its last forces to keep it there.
    if (job->wave.load && job->wave.sides)
        rv_yielding_wave_finish(job->wave.load, domain, motion[0]);
    else if (job->wave.load)
        rv_vector_scatter_add(map, job->wave.load->nodes, 1, job->wave.load->forces,
                              domain->outside_forces);
    rv_hand_over_outer_ground(domain);
    return !dynamic || job->space->setup->absorbing.type != RV_PML || hold_pml(job, error);
}
