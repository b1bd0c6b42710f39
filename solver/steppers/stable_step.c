#include "solver/steppers/stable_step.h"

#include "common/cell_measures.h"
#include "solver/clock.h"
#include "solver/resolution.h"

#include <math.h>

enum { FEWEST_ITERATIONS = 12, MOST_ITERATIONS = 80, LARGE_MODEL_NODES = 200000 };

void dsterf_(const int *size, double *diagonal, double *off_diagonal, int *info);

// Lanczos' method in the mass inner product, in the space of two vectors.
typedef struct {
    const rv_operator *stiffness;
    int components;
    rv_reals current, residual;
    double *mass;  // by slot; 0 in spare ones
    bool *counted; // by slot: this rank owns the node
    double diagonal[MOST_ITERATIONS], off_diagonal[MOST_ITERATIONS];
} lanczos;

static void start(rv_pool *pool, lanczos *search, const double *mass) {
    const rv_operator *stiffness = search->stiffness;
    const rv_space *space = stiffness->space;
    search->mass = RV_NEW(pool, double, stiffness->slot_count);
    search->counted = RV_NEW(pool, bool, stiffness->slot_count);
    for (int32_t n = 0; n < space->node_count; n++) {
        int32_t slot = stiffness->slot_of[n];
        if (slot < 0)
            continue;
        search->mass[slot] = mass[n];
        search->counted[slot] = space->halo->owned[n];
        for (int c = 0; c < search->components; c++)
            rv_set(search->residual, rv_operator_index(stiffness, n) + c,
                   rv_space_noise(space, n, c) * sqrt(mass[n]));
    }
}

static void share(const lanczos *search) {
    const rv_operator *stiffness = search->stiffness;
    rv_halo *halo = stiffness->space->halo;
    int components = search->components;
    for (int32_t i = 0; i < halo->count; i++)
        for (int c = 0; c < components; c++)
            halo->packed[i * components + c] =
                rv_get(search->residual, rv_operator_index(stiffness, halo->nodes[i]) + c);
    rv_halo_begin(halo, halo->packed, components);
    rv_halo_end(halo, halo->packed, components);
    for (int32_t i = 0; i < halo->count; i++)
        for (int c = 0; c < components; c++)
            rv_set(search->residual, rv_operator_index(stiffness, halo->nodes[i]) + c,
                   halo->packed[i * components + c]);
}

// `residual` holds r = -(K q - beta M q_before). Returns alpha = -q.r and the next beta.
static void project(const lanczos *search, double *alpha, double *beta) {
    const rv_operator *stiffness = search->stiffness;
    double sums[3] = {0};
    for (int64_t slot = 0; slot < stiffness->slot_count; slot++) {
        if (!search->counted[slot])
            continue;
        double along = 0;
        double square = 0;
        double norm = 0;
        for (int64_t i = slot * stiffness->width; i < (slot + 1) * stiffness->width; i++) {
            double r = rv_get(search->residual, i);
            double q = rv_get(search->current, i);
            along -= r * q;
            norm += q * q;
            square += r * r;
        }
        sums[0] += along;
        sums[1] += square / search->mass[slot];
        sums[2] += norm * search->mass[slot];
    }
    rv_team_reduce(&stiffness->space->team, MPI_SUM, sums, 3);
    // q's norm should be 1, but taking that on trust lets rounding errors grow.
    *alpha = sums[2] > 0 ? sums[0] / sums[2] : 0;
    *beta = sqrt(fmax(sums[1] - *alpha * sums[0], 0));
}

static void turn(const lanczos *search, double alpha, double beta) {
    const rv_operator *stiffness = search->stiffness;
    for (int64_t slot = 0; slot < stiffness->slot_count; slot++) {
        double mass = search->mass[slot];
        double scale = mass > 0 ? -1 / (mass * beta) : 0;
        double kept = search->counted[slot] ? beta * mass : 0;
        for (int64_t i = slot * stiffness->width; i < (slot + 1) * stiffness->width; i++) {
            double q = rv_get(search->current, i);
            rv_set(search->current, i, scale * (rv_get(search->residual, i) + alpha * mass * q));
            rv_set(search->residual, i, kept * q);
        }
    }
}

static double largest_ritz_value(lanczos search, int size) {
    int info = 0;
    dsterf_(&size, search.diagonal, search.off_diagonal, &info);
    return search.diagonal[size - 1];
}

double rv_largest_eigenvalue(const rv_operator *stiffness, const double *mass, double harmless,
                             const rv_reals work[2]) {
    rv_pool *scratch = rv_pool_create();
    lanczos search = {stiffness, stiffness->space->components, work[0], work[1], NULL, NULL, {0},
                      {0}};
    start(scratch, &search, mass);
    double alpha = 0;
    double beta = 0;
    double estimates[MOST_ITERATIONS] = {0};
    double largest = 0;
    project(&search, &alpha, &beta);
    for (int k = 0; k < MOST_ITERATIONS && beta > 1e-3 * largest; k++) {
        turn(&search, alpha, beta);
        rv_operator_apply(stiffness, search.current, search.residual);
        share(&search);
        project(&search, &alpha, &beta);
        search.diagonal[k] = alpha;
        search.off_diagonal[k] = beta;
        largest = estimates[k] = largest_ritz_value(search, k + 1);
        bool settled = k >= 2 * FEWEST_ITERATIONS && largest < 1.002 * estimates[k - 8];
        if (settled || (k >= FEWEST_ITERATIONS && largest < 0.8 * harmless))
            break;
    }
    for (int i = 0; i < 2; i++)
        rv_operator_clear(stiffness, work[i]);
    rv_pool_destroy(scratch);
    return largest;
}

static const char *name_limiting_cell(const rv_job *job) {
    double least = INFINITY;
    int32_t cell = -1;
    for (int32_t c = 0; c < job->space->cell_count; c++) {
        double estimate = rv_cell_step_estimate(job->space->model, c);
        if (estimate < least) {
            least = estimate;
            cell = c;
        }
    }
    return rv_name_least_cell(job->pool, job->space, &least, cell);
}

// The root of  fastest dt^2 + viscous dt = 4,  with the eigenvalues of the laws of those names.
static double find_limit(const rv_job *job, rv_operator *stiffness, const double *mass,
                         const rv_reals work[2], double wanted) {
    const rv_case *setup = job->space->setup;
    const rv_law *laws = rv_laws_create(job->pool, setup, RV_LAW_VISCOUS, 1);
    double viscous = 0;
    for (int m = 0; m < setup->material_count; m++)
        viscous += laws[m].values[1];
    if (viscous > 0) {
        rv_operator_set_laws(stiffness, laws);
        viscous = rv_largest_eigenvalue(stiffness, mass, 0, work);
    }
    // A small model can afford the exact limit even when it does not need it.
    bool large = job->space->model->node_total > LARGE_MODEL_NODES;
    double harmless = large ? (4 - viscous * wanted) / (wanted * wanted) : 0;
    rv_operator_set_laws(stiffness, rv_laws_create(job->pool, setup, RV_LAW_FASTEST, 1));
    double fastest = rv_largest_eigenvalue(stiffness, mass, harmless, work);
    return 8 / (viscous + sqrt(viscous * viscous + 16 * fastest));
}

bool rv_check_stable_step(rv_job *job, rv_operator *stiffness, const double *mass,
                          const rv_reals work[2], double *longest, rv_error *error) {
    const rv_time_case *time = &job->space->setup->time;
    double wanted = time->step > 0 ? time->step : rv_accurate_step(job);
    double limit = find_limit(job, stiffness, mass, work, wanted);
    const char *cell = name_limiting_cell(job);
    *longest = fmin(0.95 * limit, rv_accurate_step(job));
    if (!(limit > 0 && isfinite(limit)))
        return rv_refuse(error,
                         "%s: the stiffness or the mass is beyond the range of the precision; "
                         "check the units of the mesh and the materials, or use -precision double",
                         job->space->setup->path);
    if (time->step > 0.995 * limit)
        return rv_refuse(error,
                         "%s: the time step %g s is unstable: the limit is %.3g s, set by %s; use "
                         "%g s or less, or leave time.step out",
                         time->step_where, time->step, limit, cell, rv_round_step(0.95 * limit));
    rv_say(job, "Stable     up to a step of %.2g s, limited by %s", limit, cell);
    rv_json_number(job->summary, "stable_dt", limit);
    rv_json_text(job->summary, "limiting_element", cell);
    return true;
}
