#include "solver/analyses/harmonic/workshop.h"

#include "solver/parallel/resources.h"
#include <stdlib.h>

// A band's basis, and the copy that is made of it.
static const double BYTES_AN_UNKNOWN = 2 * 100 * sizeof(float complex);

static bool equip(rv_pool *pool, rv_workshop *workshop, rv_timer *timer, rv_error *error) {
    const rv_job *job = workshop->job;
    workshop->stiffness = rv_harmonic_operator_create(pool, &job->blocks, job->kernel,
                                                      job->constraints->rigid.bound, error);
    workshop->solver =
        workshop->stiffness ? rv_band_solver_create(pool, workshop->stiffness, timer, error) : NULL;
    return workshop->solver;
}

static void destroy_pool(void *pool) {
    rv_pool_destroy(pool);
}

static bool try_apart(rv_job *job, rv_domain *whole, rv_workshop *workshop) {
    const rv_team *team = &job->space->team;
    rv_pool *pool = rv_pool_create();
    rv_error failure = {0};
    *workshop = (rv_workshop){.job = RV_NEW(pool, rv_job, 1)};
    *workshop->job =
        (rv_job){pool, whole, whole->space, .stage = whole->stage, .kernel = job->kernel};
    const double least = 2 * BYTES_AN_UNKNOWN * whole->space->unknowns.count;
    if (rv_check_memory(team, "", least, "", &failure) && rv_job_prepare(workshop->job, &failure))
        equip(pool, workshop, &job->timer, &failure);
    if (rv_team_agree(team, &failure) &&
        rv_check_memory(team, "", rv_band_solver_cost(workshop->solver)->bytes + least, "",
                        &failure)) {
        rv_pool_defer(job->pool, destroy_pool, pool);
        return true;
    }
    rv_pool_destroy(pool);
    return false;
}

bool rv_workshop_create(rv_job *job, rv_domain *whole, int bands, rv_workshop *workshop,
                        rv_error *error) {
    const int ranks = job->space->team.size;
    if (ranks > 1 && 2 * bands > ranks && !getenv("RAVINE_SHARE_FACTORS") &&
        try_apart(job, whole, workshop))
        return true;
    *workshop = (rv_workshop){job, .together = true};
    return equip(job->pool, workshop, &job->timer, error);
}
