// The modal analysis. Its steps are the modes, each scaled so that its largest displacement is 1.
#include "solver/analyses/analysis.h"
#include "solver/analyses/modal/modes.h"
#include "solver/domain/internal_forces.h"

typedef struct {
    rv_analysis base;
    rv_job *job;
    rv_eigenproblem problem;
    rv_natural_modes modes;
    double *motion[3];
    double seconds; // that the search took
} modal_analysis;

// The signed size of the largest displacement or, in a mode that only turns, of the largest
// rotation.
static double find_largest(const modal_analysis *self, const double *shape) {
    const rv_space *space = self->job->space;
    double *whole = rv_vector_copy(&space->unknowns, shape, self->motion[0]);
    rv_ties_expand(self->job->domain->ties, whole);
    double largest[2] = {0};
    for (int32_t i = 0; i < space->unknowns.count; i++) {
        double *own = &largest[rv_motion_of_unknown(space, i) >= 3];
        *own = fabs(whole[i]) > (1 + 1e-6) * fabs(*own) ? whole[i] : *own;
    }
    for (int k = 0; k < 2; k++)
        rv_team_least(&space->team, -fabs(largest[k]), &largest[k], sizeof *largest);
    return largest[fabs(largest[0]) < 1e-6 * fabs(largest[1]) *
                                          rv_distance(space->model->lower, space->model->upper) ||
                   largest[0] == 0];
}

static bool advance(rv_analysis *base, int64_t step, rv_probes probes, rv_error *error) {
    (void)error;
    const modal_analysis *self = (const modal_analysis *)base;
    const rv_system *system = self->problem.system;
    const rv_unknowns *map = system->unknowns;
    const rv_constraints *constraints = self->job->constraints;
    const rv_eigenpair *pair = &self->modes.pairs.items[step];
    const double scale = 1 / find_largest(self, pair->shape);
    double *forces = rv_vector_clear(map, self->motion[2]);
    rv_graph_multiply(&system->graph, self->problem.stiffness, map->width, pair->shape, forces);
    for (int32_t k = 0; k < constraints->count; k++)
        base->reactions[k] = scale * (forces[constraints->items[k].unknown] -
                                      pair->value * pair->force[constraints->items[k].unknown]);
    rv_vector_add(map, scale, pair->shape, rv_vector_clear(map, self->motion[0]));
    rv_vector_add(map, -pair->value, self->motion[0], rv_vector_clear(map, self->motion[2]));
    rv_probes_fill(probes, map, self->motion);
    return true;
}

// Soil that has yielded counts with the moduli at which it would unload.
static double *assemble_stiffness(rv_job *job, const rv_system *system, double *still) {
    double *matrix = rv_system_new_matrix(job->pool, system);
    RV_EACH_BLOCK(&job->blocks, begin, 1, still);
    rv_system_tangent(system, (double[]){1, 0, 0}, matrix);
    rv_internal_forces *nonlinear =
        rv_internal_forces_create(job->pool, rv_blocks_with_forces(job->pool, &job->blocks, false));
    if (nonlinear)
        rv_system_add_tangent(system, &nonlinear->blocks, &(rv_linearisation){still, {1}, true},
                              matrix);
    return matrix;
}

static double foresee(rv_analysis *base, double *memory, rv_error *error) {
    (void)error;
    *memory = 0;
    return ((const modal_analysis *)base)->seconds;
}

static void report(modal_analysis *self) {
    rv_job *job = self->job;
    const rv_eigenpairs pairs = self->modes.pairs;
    rv_add_mode_table(job, "modes", &self->modes);
    rv_say(job, "Modes      %d, from %.5g to %.5g Hz%s", pairs.count, rv_frequency_of(pairs.items),
           rv_frequency_of(&pairs.items[pairs.count - 1]),
           pairs.count < job->space->setup->structure->mode_count
               ? ", which are all that the model has"
               : "");
}

static rv_analysis *create(rv_job *job, rv_error *error) {
    const double began = MPI_Wtime();
    const rv_constraints *constraints = job->constraints;
    const rv_unknowns *map = &job->space->unknowns;
    modal_analysis *self = RV_NEW(job->pool, modal_analysis, 1);
    *self = (modal_analysis){
        {.advance = advance,
         .foresee = foresee,
         .reactions = RV_NEW(job->pool, double, constraints->count)},
        job,
        .motion = {rv_vector_create(job->pool, map), NULL, rv_vector_create(job->pool, map)}};
    const rv_system *system = rv_system_create(job->pool, &job->blocks, error);
    if (!system)
        return NULL;
    self->problem = (rv_eigenproblem){
        job->pool,
        job->domain,
        system,
        assemble_stiffness(job, system, self->motion[0]),
        constraints->held,
        .solver = rv_linear_create(
            job->pool,
            (rv_sparse_system){map, &system->graph, constraints->rigid.bound, system->symmetric,
                               .where = job->domain->where, .modes = constraints->rigid.modes},
            false, error)};
    if (!self->problem.solver)
        return NULL;
    const rv_factors *cost = rv_linear_cost(self->problem.solver);
    rv_describe_scheme(job, cost->library, false);
    rv_say(job, "Factors    %.3g operations, %.0f MB", cost->operations, cost->bytes / 1e6);
    rv_lap(&job->timer, RV_PHASE_SETTING_UP);
    if (!rv_find_natural_modes(job, &self->problem, job->space->setup->structure->mode_count,
                               &self->modes, error))
        return NULL;
    rv_linear_release(self->problem.solver);
    rv_lap(&job->timer, RV_PHASE_SUBSTITUTING);
    self->seconds = rv_team_max(&job->space->team, MPI_Wtime() - began);
    report(self);
    const int count = self->modes.pairs.count;
    self->base.clock = (rv_clock){.step = 1,
                                  .lead = -1,
                                  .steps = count - 1,
                                  .stride = 1,
                                  .snapshots = job->space->setup->output.snapshots ? count : 0};
    return &self->base;
}

static bool takes(const rv_job *job) {
    return job->stage->modal;
}

const rv_analysis_kind rv_modal_analysis = {takes, create};
