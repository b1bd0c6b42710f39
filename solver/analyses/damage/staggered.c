#include "solver/analyses/damage/staggered.h"

#include "common/case/damage.h"
#include "solver/analyses/mechanism.h"

#include <math.h>
#include <string.h>

// After this many turns a point stays open, or it might open and shut for ever.
enum { MOST_TURNS = 6 };
// After this many growths a point keeps its tensile share for the step. Nothing smooths that share,
// so beside a crack it would feed back on the point's own damage without settling.
enum { MOST_GROWTHS = 3 };

// Of the linear solves, against their own correction: those that the next iteration will mend, and
// those that open or may close a step.
static const double rough = 0.15, exact = 1e-5;

static int32_t unknown_count(const rv_staggered *self) {
    return self->job->space->unknowns.count;
}

static void copy_state(const rv_staggered *self, const rv_damage_state *from,
                       const rv_damage_state *to) {
    const size_t by_point = (size_t)self->points.count * sizeof(double);
    memcpy(to->displacement, from->displacement, (size_t)unknown_count(self) * sizeof(double));
    memcpy(to->field, from->field, (size_t)self->job->space->node_count * sizeof(double));
    memcpy(to->drive, from->drive, by_point);
    memcpy(to->damage, from->damage, by_point);
    memcpy(to->shut, from->shut, by_point);
}

void rv_staggered_accept(rv_staggered *self) {
    copy_state(self, &self->trial, &self->state);
}

static double open_share(const rv_staggered *self, double damage) {
    const double least = self->setup->residual_stiffness;
    return least + (1 - least) * self->model->stiffness(damage);
}

static void find_shares(const rv_staggered *self) {
    for (int64_t p = 0; p < self->points.count; p++)
        self->block->shares[p] = self->trial.shut[p] > 0 ? 1 : open_share(self, self->guess[p]);
}

static void multiply_by_stiffness(void *context, const double *x, double *product) {
    rv_system_add_forces(((const rv_staggered *)context)->system, (double *[3]){(double *)x},
                         product);
}

static void find_forces(const rv_staggered *self) {
    rv_system_add_forces(self->system, (double *[3]){self->trial.displacement},
                         rv_vector_clear(self->system->unknowns, self->forces));
}

static bool balance(const rv_staggered *self, double tolerance, rv_error *error) {
    find_shares(self);
    find_forces(self);
    for (int32_t i = 0; i < unknown_count(self); i++)
        self->residual[i] = self->loads[i] - self->forces[i];
    if (!rv_lagged_solve(self->mechanics, tolerance, self->residual, error))
        return false;
    for (int32_t i = 0; i < unknown_count(self); i++)
        self->trial.displacement[i] += self->residual[i];
    rv_points_strain(&self->points, self->trial.displacement, self->strained);
    return true;
}

// The strain in an open crack is no strain of the material, so it must not spread as Mazars' does.
static bool carries_field(const rv_staggered *self, int32_t cell) {
    return self->points.cells[cell].material->damage &&
           (self->model->field_is_damage || !self->cracks.cells[cell]);
}

// With one point to a cell, a field that decays within the cell would ring across the mesh. Such
// coarse cells get just the diffusion that prevents it.
static rv_field_terms terms_in(const rv_staggered *self, const rv_cell_points *cell, double drive) {
    const rv_damage_law *law = cell->material->damage;
    rv_field_terms terms = self->model->terms(law, drive);
    if (cell->count == 1 && cell->size > 2 * law->length)
        terms.diffusion *= cell->size * cell->size / (4 * law->length * law->length);
    return terms;
}

// Half the quadratic form of the equation with no drive.
double rv_staggered_crack_energy(rv_staggered *self) {
    const rv_space *space = self->job->space;
    for (int32_t c = 0; c < space->cell_count; c++)
        for (int q = 0; carries_field(self, c) && q < self->points.cells[c].count; q++)
            self->terms[self->points.cells[c].first + q] =
                terms_in(self, &self->points.cells[c], 0);
    memset(self->residual, 0, (size_t)space->node_count * sizeof *self->residual);
    rv_points_add_flux(&self->points, self->terms, 0, self->state.field, self->residual);
    double sum = 0;
    for (int32_t n = 0; n < space->node_count; n++)
        sum += self->state.field[n] * self->residual[n];
    return sum / 2;
}

static void find_damage(const rv_staggered *self) {
    const rv_damage_model *model = self->model;
    double *damage = self->trial.damage;
    rv_points_interpolate(&self->points, self->trial.field, damage);
    for (int64_t p = 0; p < self->points.count; p++) {
        const rv_strained_point *point = &self->strained[p];
        const bool follows = model->tensile_share && self->growths[p] < MOST_GROWTHS;
        if (follows)
            self->tension[p] = model->tensile_share(point);
        double found = point->law ? model->damage(point->law, damage[p], self->tension[p]) : 0;
        if (follows && found > self->state.damage[p])
            self->growths[p]++;
        damage[p] = RV_MAX(self->state.damage[p], RV_MIN(found, 1));
    }
}

static bool smooth(const rv_staggered *self, double tolerance, rv_error *error) {
    const rv_space *space = self->job->space;
    for (int32_t c = 0; c < space->cell_count; c++) {
        const rv_cell_points *cell = &self->points.cells[c];
        const int64_t end = carries_field(self, c) ? cell->first + cell->count : 0;
        for (int64_t p = cell->first; p < end; p++) {
            self->trial.drive[p] = self->model->drive(&self->strained[p], self->state.drive[p]);
            self->terms[p] = terms_in(self, cell, self->trial.drive[p]);
        }
    }
    memset(self->residual, 0, (size_t)space->node_count * sizeof *self->residual);
    rv_points_add_flux(&self->points, self->terms, -1, self->trial.field, self->residual);
    if (!rv_lagged_solve(self->smoothing, tolerance, self->residual, error))
        return false;
    for (int32_t n = 0; n < space->node_count; n++)
        self->trial.field[n] -= self->residual[n];
    find_damage(self);
    return true;
}

// Opens and shuts cracks. Returns whether that changes the strain energy by more than the
// tolerance.
static bool turn_cracks(const rv_staggered *self) {
    double energies[2] = {0};
    for (int64_t p = 0; p < self->points.count; p++) {
        const double energy = self->points.weights[p] * rv_strain_energy(&self->strained[p]);
        const bool shut = self->turns[p] < MOST_TURNS && self->model->is_shut(&self->strained[p]);
        energies[0] += self->block->shares[p] * energy;
        if (shut == (self->trial.shut[p] > 0))
            continue;
        self->trial.shut[p] = shut;
        self->turns[p]++;
        energies[1] += (1 - open_share(self, self->guess[p])) * energy;
    }
    rv_team_reduce(&self->job->space->team, MPI_SUM, energies, 2);
    return energies[1] > self->setup->tolerance * energies[0];
}

static void find_worst(const rv_staggered *self, const double *from, rv_step_outcome *outcome) {
    outcome->worst = 0;
    for (int64_t p = 0; p < self->points.count; p++) {
        double change = fabs(self->trial.damage[p] - from[p]);
        outcome->point = change > outcome->worst ? p : outcome->point;
        outcome->worst = rv_larger(outcome->worst, change);
    }
    outcome->change = rv_team_max(&self->job->space->team, outcome->worst);
}

// How far the loads have moved, each weighed by its size. Not finite if any displacement is not.
static double travel_of_loads(const rv_staggered *self) {
    double sum = 0;
    for (int32_t i = 0; i < unknown_count(self); i++)
        sum += fabs(self->loads[i] * self->trial.displacement[i]);
    return rv_team_sum(&self->job->space->team, sum);
}

// A guess never takes more than half of what is left of a point, which could break it for good.
static void guess_again(const rv_staggered *self) {
    rv_accelerator_mix(self->accelerator, self->trial.damage, self->guess);
    for (int64_t p = 0; p < self->points.count; p++)
        self->guess[p] =
            RV_MAX(self->state.damage[p], RV_MIN(self->guess[p], (1 + self->trial.damage[p]) / 2));
}

static void start_step(const rv_staggered *self, double time) {

    copy_state(self, &self->state, &self->trial);
    memcpy(self->guess, self->state.damage, (size_t)self->points.count * sizeof *self->guess);
    memset(self->turns, 0, (size_t)self->points.count);
    memset(self->growths, 0, (size_t)self->points.count);
    rv_accelerator_reset(self->accelerator);
    rv_constraints_prescribe(self->job->constraints, time, self->trial.displacement);
}

rv_step_outcome rv_staggered_solve(rv_staggered *self, double time, rv_error *error) {
    // A part that has come loose under its load goes as far as the residual stiffness lets it.
    const double runaway = fmax(10, 1e-4 / self->setup->residual_stiffness);
    rv_step_outcome outcome = {.ending = RV_UNSETTLED};
    double least_travel = 0;
    bool may_end = true;
    start_step(self, time);
    while (outcome.iterations++ < self->setup->most_iterations &&
           balance(self, may_end ? exact : rough, error)) {
        const double travel = travel_of_loads(self);
        least_travel = outcome.iterations == 1 ? travel : least_travel;
        if (!isfinite(travel) || travel > runaway * least_travel) {
            outcome.ending = isfinite(travel) ? RV_COLLAPSED : RV_NOT_FINITE;
            find_worst(self, self->state.damage, &outcome);
            break;
        }
        if (!smooth(self, may_end ? exact : rough, error))
            break;
        find_worst(self, self->guess, &outcome);
        bool turned = self->model->is_shut && turn_cracks(self);
        bool still = !turned && outcome.change <= self->setup->tolerance;
        if (still && may_end) {
            outcome.ending = RV_SETTLED;
            find_forces(self);
            break;
        }
        may_end = still;
        guess_again(self);
    }
    outcome.iterations = RV_MIN(outcome.iterations, self->setup->most_iterations);
    return outcome;
}

bool rv_staggered_begin(rv_staggered *self, rv_error *error) {
    const rv_space *space = self->job->space;
    for (int32_t n = 0; self->model->field_is_damage && n < space->node_count; n++)
        self->trial.field[n] = self->cracks.nodes[n];
    for (int32_t c = 0; c < space->cell_count; c++)
        for (int q = 0; q < self->points.cells[c].count; q++)
            self->state.damage[self->points.cells[c].first + q] = self->cracks.cells[c];
    rv_points_strain(&self->points, self->trial.displacement, self->strained);
    if (!smooth(self, exact, error))
        return false;
    rv_staggered_accept(self);
    memcpy(self->guess, self->state.damage, (size_t)self->points.count * sizeof *self->guess);
    find_shares(self);
    rv_lagged_assemble(self->mechanics);
    rv_factorise_held_body(self->mechanics->factors, self->job->domain, self->system,
                           self->mechanics->blocks, error);
    rv_lap(&self->job->timer, RV_PHASE_FACTORISING);
    return rv_ok(error);
}

static void assemble_stiffness(void *context, double *blocks) {
    rv_system_tangent(((const rv_staggered *)context)->system, (double[3]){1}, blocks);
}

static void multiply_field(void *context, const double *x, double *product) {
    const rv_staggered *self = context;
    rv_points_add_flux(&self->points, self->terms, 0, x, product);
}

static void assemble_field(void *context, double *values) {
    const rv_staggered *self = context;
    rv_points_assemble_field(&self->points, self->terms, &self->system->graph, values);
}

// The field is given on a crack that it stands for, and where no cell carries it.
static bool *hold_field(const rv_staggered *self) {
    const rv_space *space = self->job->space;
    bool *flags = RV_NEW(self->job->pool, bool, space->node_count);
    for (int32_t c = 0; c < space->cell_count; c++)
        for (int n = 0; carries_field(self, c) && n < self->points.cells[c].node_count; n++)
            flags[self->points.cells[c].nodes[n]] = true;
    rv_halo_any(space->halo, flags);
    for (int32_t n = 0; n < space->node_count; n++)
        flags[n] = !flags[n] || (self->model->field_is_damage && self->cracks.nodes[n]);
    return flags;
}

static bool create_solvers(rv_staggered *self, rv_error *error) {
    rv_job *job = self->job;
    rv_lagged_matrix matrix = {.system = {&job->space->unknowns, &self->system->graph,
                                          job->constraints->held, true,
                                          .where = job->domain->where},
                               .context = self,
                               .multiply = multiply_by_stiffness,
                               .assemble = assemble_stiffness,
                               .timer = &job->timer};
    self->mechanics = rv_lagged_create(job->pool, &matrix, error);
    matrix.system.unknowns = &self->field_unknowns;
    matrix.system.held = hold_field(self);
    matrix.multiply = multiply_field;
    matrix.assemble = assemble_field;
    matrix.constant = !self->model->field_is_damage;
    self->smoothing = self->mechanics ? rv_lagged_create(job->pool, &matrix, error) : NULL;
    return self->smoothing != NULL;
}

static rv_damage_state create_state(const rv_staggered *self, double *damage) {
    rv_pool *pool = self->job->pool;
    const int64_t count = self->points.count;
    return (rv_damage_state){RV_NEW(pool, double, unknown_count(self)),
                             RV_NEW(pool, double, self->job->space->node_count),
                             RV_NEW(pool, double, count), damage, RV_NEW(pool, double, count)};
}

rv_staggered *rv_staggered_create(rv_job *job, rv_error *error) {
    rv_pool *pool = job->pool;
    const rv_space *space = job->space;
    const rv_damage_case *setup = space->setup->damage;
    const rv_damage_model *phase_field = setup->split ? &rv_split_phase_field : &rv_phase_field;
    rv_damaged_block *block = rv_find_damaged_block(&job->blocks);
    rv_staggered *self = RV_NEW(pool, rv_staggered, 1);
    *self = (rv_staggered){.job = job,
                           .setup = setup,
                           .model = setup->model == RV_MAZARS ? &rv_mazars : phase_field,
                           .block = block,
                           .points = block->points,
                           .cracks = rv_cracks_find(pool, space, &setup->cracks),
                           .system = rv_system_create(pool, &job->blocks, error),
                           .field_unknowns = rv_unknowns_of_width(&space->unknowns, 1)};
    const int64_t count = self->points.count;
    self->state = create_state(self, block->damage);
    self->trial = create_state(self, RV_NEW(pool, double, count));
    self->loads = RV_NEW(pool, double, unknown_count(self));
    self->forces = RV_NEW(pool, double, unknown_count(self));
    self->residual = RV_NEW(pool, double, unknown_count(self));
    self->strained = RV_NEW(pool, rv_strained_point, count);
    self->terms = RV_NEW(pool, rv_field_terms, count);

    self->guess = RV_NEW(pool, double, count);
    self->tension = RV_NEW(pool, double, count);
    self->growths = RV_NEW(pool, uint8_t, count);
    self->turns = RV_NEW(pool, uint8_t, count);
    self->accelerator = rv_accelerator_create(pool, &space->team, count);
    return self->system && create_solvers(self, error) ? self : NULL;
}

typedef struct {
    const rv_damage_points *points;
    double *values;
} by_point;

static rv_state_item find_cell(const void *context, int32_t cell) {
    const by_point *array = context;
    const rv_cell_points *own = &array->points->cells[cell];
    return (rv_state_item){cell, {array->values + own->first, false}, own->count, 1};
}

void rv_staggered_checkpoint(const rv_staggered *self, rv_registry *registry) {
    const rv_damage_state *state = &self->state;
    const rv_space *space = self->job->space;
    rv_register_vector(registry, "displacement", RV_STATE_NODES, &space->unknowns,
                       state->displacement);
    rv_register_vector(registry, "damage/field", RV_STATE_NODES, &self->field_unknowns,
                       state->field);
    const char *const names[] = {"damage/drive", "damage/damage", "damage/shut"};
    double *const arrays[] = {state->drive, state->damage, state->shut};
    for (int k = 0; k < RV_LENGTH(names); k++)
        rv_register_items(registry, names[k], RV_STATE_CELLS, space->cell_count, find_cell,
                          &(by_point){&self->points, arrays[k]});
    rv_lagged_checkpoint(self->mechanics, registry, "damage/mechanics");
    rv_lagged_checkpoint(self->smoothing, registry, "damage/smoothing");
}
