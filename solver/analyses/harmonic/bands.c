// Divides the frequencies into bands, has the ranks solve them, and hands each its own nodes' part.
#include "common/model/cell_measures.h"
#include "solver/analyses/harmonic/transfer.h"
#include "solver/domain/groups.h"
#include "solver/parallel/progress.h"
#include "solver/parallel/resources.h"

#include <string.h>

// The most that a band's highest frequency may be of its lowest, since the PML absorbs less at the
// lower end. That hardly matters where the whole model is under a wavelength across.
static const double BAND_RATIO = 1.7, LOW_BAND_RATIO = 3, ROUGH_WIDENING = 2;
// A weak band may be this many times less accurate, up to a limit.
static const double MOST_SLACK = 12, LOOSEST = 0.05;

typedef struct {
    int first, count;
    int rank;
    rv_band_solution solution;
} piece;

typedef struct {
    int count;
    piece *items;
} pieces;

// Lays bands out from the lowest term up.
typedef struct {
    int next, terms;
    double low; // the term at which the model is a quarter of a wavelength across
    double widening;
    double width; // that the next band may have, for the vectors that it would take
} ladder;

static ladder begin_ladder(const rv_model *model, const rv_transfer_plan *plan) {
    double slowest = INFINITY;
    for (int m = 0; m < model->setup->material_count; m++)
        if (!model->cell_total || !model->setup->materials[m].section)
            slowest = fmin(slowest, rv_shear_speed(&model->setup->materials[m]));
    return (ladder){0, plan->terms,
                    RV_PI / 2 * slowest / rv_distance(model->lower, model->upper) /
                        rv_grid_spacing(plan->grid),
                    plan->rough ? ROUGH_WIDENING : 1, INFINITY};
}

// Under waves alone, the model follows the free field at the lowest frequencies. `takers` bands
// are to come at once, and share the last terms evenly.
static piece next_band(ladder *self, bool only_waves, int takers) {
    const int first = self->next;
    double count =
        fmin(self->widening * first * ((first > 4 * self->low ? BAND_RATIO : LOW_BAND_RATIO) - 1),
             self->width);
    if (first == 0 && only_waves)
        count = fmax(self->low, 4);
    if (count == self->width && self->terms - first < 1.15 * takers * count)
        count = ceil((double)(self->terms - first) / takers);
    self->next = (int)fmin(first + fmax(count, 1), self->terms);
    return (piece){first, self->next - first, .rank = 0};
}

// With the damping of soil at small strain, a band that is worth its factors is some 15 % wide.
int rv_count_bands(const rv_model *model, const rv_transfer_plan *plan, bool only_waves,
                   rv_band_range *highest) {
    ladder steps = begin_ladder(model, plan);
    int count = 0;
    for (; steps.next < steps.terms; count++) {
        steps.width = fmax(0.15 * steps.next, 12 * steps.low);
        const piece band = next_band(&steps, only_waves, 1);
        *highest = rv_range_of((double[]){rv_solved_omega(plan->grid, band.first),
                                          rv_solved_omega(plan->grid, steps.next - 1)},
                               2);
    }
    return count;
}

// By the band's greatest share of any signal's displacement, velocity or acceleration.
static double band_tolerance(const rv_transfer_plan *plan, int first, int count) {
    double share = 0;
    for (int i = 0; i < 3 * plan->signal_count; i++) {
        double sums[2] = {1e-300, 0};
        for (int k = 0; k < plan->terms; k++)
            sums[k >= first && k < first + count] +=
                __builtin_powi(k, 2 * (i % 3)) * rv_squared(plan->signals[i / 3][k]);
        share = fmax(share, sqrt(sums[1] / (sums[0] + sums[1])));
    }
    return fmin(plan->tolerance / fmin(fmax(2 * share, 1 / MOST_SLACK), 1), LOOSEST);
}

typedef struct {
    rv_pool *pool;
    rv_job *job;
    const rv_workshop *workshop;
    const rv_drive *drive;
    const rv_transfer_plan *plan;
    pieces solved;
} sweep;

// A band that needs too many vectors is solved in halves. Returns the width that would have suited.
static double solve_band(sweep *self, piece band, rv_error *error) {
    double width = INFINITY;
    const rv_workshop *workshop = self->workshop;
    pieces waiting = {0};
    *RV_APPEND(self->pool, waiting.items, waiting.count) = band;
    while (waiting.count && rv_ok(error)) {
        piece own = waiting.items[--waiting.count];
        rv_pool *scratch = rv_pool_create();
        const double tolerance = band_tolerance(self->plan, own.first, own.count);
        const rv_band_problem problem = rv_drive_band(scratch, self->drive, workshop->stiffness,
                                                      own.first, own.count, tolerance);
        rv_lap(&self->job->timer, RV_PHASE_LOADS);
        const bool solved =
            rv_solve_band(self->pool, workshop->solver, &problem, &own.solution, error);
        width = fmin(width, own.count * pow((double)rv_band_solver_vectors(workshop->solver) *
                                                problem.input_count / RV_MAX(own.solution.tried, 1),
                                            0.8));

        rv_pool_destroy(scratch);
        own.solution.error /= tolerance;
        if (solved && isnan(own.solution.error))
            rv_fail(error,
                    "%s: the motion at %.4g Hz is not finite; check the loads' size and units, and "
                    "give the model some damping",
                    self->job->domain->where,
                    rv_solved_omega(self->plan->grid, own.first) / (2 * RV_PI));
        else if (own.solution.basis)
            *RV_APPEND(self->pool, self->solved.items, self->solved.count) = own;
        for (int half = 0; solved && !own.solution.basis && half < 2; half++)
            *RV_APPEND(self->pool, waiting.items, waiting.count) = (piece){
                own.first + half * (own.count / 2), (own.count + half) / 2, .rank = own.rank};
    }
    return width;
}

// Every rank learns of all the pieces. Only its own have their arrays.
static pieces list_all(const sweep *self) {
    const rv_team *team = &self->job->space->team;
    if (self->workshop->together)
        return self->solved;
    int *sizes = RV_NEW(self->pool, int, team->size);
    const int *offsets =
        rv_team_offsets(self->pool, team, self->solved.count * (int)sizeof(piece), sizes);
    pieces all = {offsets[team->size] / (int)sizeof(piece), NULL};
    all.items = RV_NEW(self->pool, piece, all.count);
    MPI_Allgatherv(self->solved.items, sizes[team->rank], MPI_BYTE, all.items, sizes, offsets,
                   MPI_BYTE, team->comm);
    return all;
}

// The piece's array as its rank has it, which the caller releases.
static float complex *fetch(const sweep *self, const piece *from, float complex *array,
                            int64_t count, int64_t length) {
    const rv_team *team = &self->job->space->team;
    if (from->rank != team->rank)
        array = RV_NEW(self->pool, float complex, count *length);
    for (int64_t i = 0; !self->workshop->together && length && i < count; i++)
        MPI_Bcast(array + i * length, (int)length, MPI_C_FLOAT_COMPLEX, from->rank, team->comm);
    return array;
}

// For each of this rank's unknowns, the one that it is where the bands are solved.
static int32_t *match_unknowns(const sweep *self) {
    const rv_unknowns *own = &self->job->space->unknowns;
    const rv_unknowns *other = &self->workshop->job->space->unknowns;
    int32_t *places = RV_NEW(self->pool, int32_t, own->count);
    for (int32_t i = 0, node = 0; i < own->count; i++) {
        while (other->node_ids[node] != own->node_ids[rv_unknown_node(own, i)])
            node++;
        places[i] = rv_unknown(other, node, rv_unknown_component(own, i));
    }
    return places;
}

static float complex *take_reactions(rv_pool *pool, const sweep *self, const piece *from,
                                     const int32_t *places, int64_t rows) {
    const rv_constraints *own = self->job->constraints;
    const rv_constraints *other = self->workshop->job->constraints;
    if (!own->support_count)
        return NULL;
    int32_t *columns = RV_NEW(self->pool, int32_t, self->workshop->job->space->unknowns.count);
    int32_t count = 0;
    for (int32_t k = 0; k < other->count; k++)
        columns[other->items[k].unknown] = other->items[k].support ? count++ : -1;
    float complex *all = fetch(self, from, from->solution.reactions, rows, count);
    float complex *reactions = RV_NEW(pool, float complex, rows * own->count);
    for (int32_t k = 0; k < own->count; k++) {
        const int32_t unknown = own->items[k].unknown;
        const bool counts =
            self->workshop->together || rv_unknown_is_owned(&self->job->space->unknowns, unknown);
        for (int64_t row = 0; counts && own->items[k].support && row < rows; row++)
            reactions[row * own->count + k] = all[row * count + columns[places[unknown]]];
    }
    rv_release(all);
    rv_release(columns);
    return reactions;
}

static void distribute(rv_pool *pool, const sweep *self, rv_transfer *transfer) {
    const pieces all = list_all(self);
    const int32_t count = self->job->space->unknowns.count;
    const int64_t length = self->workshop->job->space->unknowns.count;
    const int32_t *places = match_unknowns(self);
    transfer->band_count = all.count;
    transfer->bands = RV_NEW(pool, rv_transfer_band, all.count);
    for (int b = 0; b < all.count; b++) {
        const piece *from = &all.items[b];
        rv_transfer_band *band = &transfer->bands[b];
        *band = (rv_transfer_band){from->first, from->count, .size = from->solution.size};
        transfer->width += band->size;
        transfer->error = fmax(transfer->error, from->solution.error);
        const int64_t rows = (int64_t)transfer->input_count * band->count;
        float complex *basis = fetch(self, from, from->solution.basis, band->size, length);
        band->basis = RV_NEW(pool, float complex, (int64_t)count * band->size);
        for (int64_t i = 0; i < count; i++)
            for (int j = 0; j < band->size; j++)
                band->basis[i * band->size + j] = basis[j * length + places[i]];
        rv_release(basis);
        band->mixes = RV_COPY(pool, fetch(self, from, from->solution.mixes, 1, rows * band->size),
                              rows * band->size);
        band->reactions = take_reactions(pool, self, from, places, rows);
    }
}

// Summed over the ranks that took a band in one round.
typedef struct {
    double sums[3]; // the logarithms of the widths that would have suited, the bands, the failures
    MPI_Request request;
} round_news;

// In each round every rank takes one band. What those needed sets the width two rounds later, so
// that a rank seldom waits for another, and yet the bands do not depend on who was first.
static bool solve_bands(sweep *self, rv_error *error) {
    rv_job *job = self->job;
    const rv_team *team = &job->space->team;
    const int takers = self->workshop->together ? 1 : team->size;
    ladder steps = begin_ladder(job->space->model, self->plan);
    rv_progress progress = rv_progress_begin(job->speaks && !job->brief &&
                                                 job->space->setup->method != RV_EQUIVALENT_LINEAR,
                                             0, steps.terms);
    round_news news[2] = {{.request = MPI_REQUEST_NULL}, {.request = MPI_REQUEST_NULL}};
    for (int round = 0, failed = false; steps.next < steps.terms && !failed; round++) {
        round_news *own = &news[round % 2];
        memset(own->sums, 0, sizeof own->sums);
        for (int taker = 0; taker < takers && steps.next < steps.terms; taker++) {
            piece band = next_band(&steps, !rv_drive_strength(self->drive), takers - taker);
            band.rank = takers == 1 ? team->rank : (taker + round) % takers;
            if (band.rank != team->rank)
                continue;
            own->sums[0] = log(solve_band(self, band, error));
            own->sums[1] = 1;
        }
        own->sums[2] = !rv_ok(error);
        MPI_Iallreduce(MPI_IN_PLACE, own->sums, 3, MPI_DOUBLE, MPI_SUM, team->comm, &own->request);
        round_news *known = takers == 1 ? own : &news[(round + 1) % 2];
        MPI_Wait(&known->request, MPI_STATUS_IGNORE);
        steps.width = known->sums[1] > 0 ? exp(known->sums[0] / known->sums[1]) : steps.width;
        failed = known->sums[2] > 0;
        rv_lap(&job->timer, RV_PHASE_BOUNDARIES);
        rv_progress_update(&progress, steps.next, "at %.3g Hz",
                           rv_grid_omega(self->plan->grid, steps.next) / (2 * RV_PI));
    }
    for (int i = 0; i < 2; i++)
        MPI_Wait(&news[i].request, MPI_STATUS_IGNORE);
    rv_lap(&job->timer, RV_PHASE_BOUNDARIES);
    rv_progress_end(&progress);
    return rv_team_agree(team, error);
}

rv_transfer *rv_transfer_solve(rv_pool *pool, rv_job *job, const rv_workshop *workshop,
                               const rv_drive *drive, const rv_level_ground *ground,
                               const rv_transfer_plan *plan, rv_error *error) {
    const rv_space *space = job->space;
    rv_transfer *transfer = RV_NEW(pool, rv_transfer, 1);
    *transfer = (rv_transfer){
        job,
        ground,
        drive ? rv_drive_inputs(drive) : job->stage->wave_count,
        plan->terms,
        .x = rv_allocate(pool, (size_t)space->node_count, sizeof *transfer->x),
        .interior = rv_space_mark_roles(pool, space, workshop ? 1U << RV_ROLE_INTERIOR : 0, NULL),
        .physical = rv_space_mark_roles(pool, space, ~(1U << RV_ROLE_PML), NULL)};
    rv_space_coordinates(space, NULL, transfer->x);
    if (!workshop || !transfer->input_count)
        return transfer;
    sweep self = {rv_pool_create(), job, workshop, drive, plan, {0}};
    rv_keep_freed_memory(true);
    const bool solved = solve_bands(&self, error);
    if (solved)
        distribute(pool, &self, transfer);
    rv_pool_destroy(self.pool);
    rv_keep_freed_memory(false);
    rv_lap(&job->timer, RV_PHASE_REDUCING);
    return solved ? transfer : NULL;
}
