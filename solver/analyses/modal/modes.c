#include "solver/analyses/modal/modes.h"

#include "common/model/rigid_motions.h"
#include "common/text/text.h"
#include "solver/analyses/mechanism.h"

// Eigenvalues that differ by less than this share are one, and a motion with less than this share
// of its mass outside the rigid ones is rigid.
static const double REPEATED = 1e-7, RIGID = 1e-4;

// Those that the model lacks stay at zero.
static void set_rigid_motion(const rv_eigenproblem *problem, double (*x)[3], const double centre[3],
                             int motion, double *shape) {
    const rv_system *system = problem->system;
    const rv_space *space = problem->domain->space;
    const int32_t nodes = system->subspace ? system->subspace->nodes.count : space->node_count;
    for (int32_t i = 0;
         rv_has_rigid_motion(space->components, motion) && i < nodes * space->components; i++) {
        const int own = rv_motion_of_unknown(space, rv_system_space_unknown(system, i));
        const int32_t node = rv_unknown_node(system->unknowns, i);
        shape[i] = own >= 0 && own < 3 ? rv_rigid_displacement(centre, x[node], motion, own)
                                       : own == motion;
    }
}

static void find_rigid_motions(rv_pool *pool, const rv_eigenproblem *problem,
                               rv_eigenpair rigid[RV_MOTIONS]) {
    const rv_system *system = problem->system;
    const rv_space *space = problem->domain->space;
    double(*x)[3] = rv_allocate(pool, (size_t)system->unknowns->node_count, sizeof *x);
    rv_space_coordinates(space, system->subspace ? system->subspace->position : NULL, x);
    for (int k = 0; k < RV_MOTIONS; k++) {
        rigid[k] = (rv_eigenpair){0, rv_vector_create(pool, system->unknowns),
                                  rv_vector_create(pool, system->unknowns)};
        set_rigid_motion(problem, x, space->model->lower, k, rigid[k].shape);
        for (int a = 0; k >= 3 && a < 3; a++) // which moves its axis to the centre of mass
            if (rigid[a].value > 0)
                rv_vector_add(system->unknowns,
                              -rv_team_dot(problem, rigid[k].shape, rigid[a].force) /
                                  rigid[a].value,
                              rigid[a].shape, rigid[k].shape);
        rigid[k].value = rv_team_dot(problem, rigid[k].shape,
                                     rv_times_mass(problem, rigid[k].shape, rigid[k].force));
    }
}

static void rotate(int64_t count, double cosine, double sine, double *first, double *second) {
    for (int64_t i = 0; i < count; i++) {
        const double kept = first[i];
        first[i] = cosine * kept + sine * second[i];
        second[i] = cosine * second[i] - sine * kept;
    }
}

// By Givens' rotations, among the modes from `first` to before `end`.
static void align(const rv_eigenproblem *problem, const rv_natural_modes *modes, int first,
                  int end) {
    const int32_t length = problem->system->unknowns->count;
    for (int k = 0; k < RV_MOTIONS && first + 1 < end; k++) {
        const double least = 1e-6 * sqrt(modes->masses[k]);
        for (int m = first + 1; m < end; m++) {
            const double size = hypot(modes->factors[first][k], modes->factors[m][k]);
            if (size <= least)
                continue;
            const double cosine = modes->factors[first][k] / size,
                         sine = modes->factors[m][k] / size;
            rotate(length, cosine, sine, modes->pairs.items[first].shape,
                   modes->pairs.items[m].shape);
            rotate(length, cosine, sine, modes->pairs.items[first].force,
                   modes->pairs.items[m].force);
            rotate(RV_MOTIONS, cosine, sine, modes->factors[first], modes->factors[m]);
        }
        first += fabs(modes->factors[first][k]) > least;
    }
}

// Spoils the rigid motions.
static void review_free_motions(rv_pool *pool, rv_job *job, const rv_eigenproblem *problem,
                                rv_eigenpair rigid[RV_MOTIONS], rv_eigenpairs free) {
    const rv_unknowns *map = problem->system->unknowns;
    rv_eigenpairs basis = {0, rigid};
    for (int k = 0; free.count && k < RV_MOTIONS; k++) {
        rv_deflate(problem, basis, rigid[k].shape);
        if (rv_team_dot(problem, rigid[k].shape, rigid[k].force) > RIGID * RIGID * rigid[k].value)
            basis.items[basis.count++] = rv_eigenpair_of(problem, rigid[k].shape);
    }
    for (int m = 0; m < free.count; m++) {
        double *rest = RV_COPY(pool, free.items[m].shape, map->count);
        rv_deflate(problem, basis, rest);
        if (rv_team_dot(problem, rest, free.items[m].force) < RIGID)
            continue;
        const char *text = rv_format(
            job->pool, "mode %d is a mechanism: %s with nothing to resist it", m + 1,
            rv_name_largest_motion(pool, problem->domain, problem->system, free.items[m].shape));
        rv_json_text(job->summary, "mechanism", text);
        rv_warn(
            job,
            rv_format(
                job->pool,
                "%s: %s; look for a missing support, a hinge too many, or parts that do not meet",
                job->domain->where, text));
        return;
    }
}

bool rv_find_natural_modes(rv_job *job, rv_eigenproblem *problem, int count,
                           rv_natural_modes *modes, rv_error *error) {
    if (!rv_eigenproblem_prepare(problem, error))
        return false;
    const rv_eigenpairs pairs = modes->pairs = rv_lowest_eigenpairs(problem, count, error);
    if (!rv_ok(error))
        return false;
    rv_pool *scratch = rv_pool_create();
    rv_eigenpair rigid[RV_MOTIONS];
    find_rigid_motions(scratch, problem, rigid);
    modes->factors = rv_allocate(problem->pool, (size_t)pairs.count, sizeof *modes->factors);
    for (int k = 0; k < RV_MOTIONS; k++) {
        modes->masses[k] = rigid[k].value;
        for (int m = 0; m < pairs.count; m++)
            modes->factors[m][k] = rv_team_dot(problem, pairs.items[m].shape, rigid[k].force);
    }
    rv_eigenpairs free = {0, pairs.items};
    while (free.count < pairs.count && (rv_is_free_motion(problem, &pairs.items[free.count])))
        pairs.items[free.count++].value = 0;
    for (int first = 0, end = 0; first < pairs.count; first = end) {
        while (end < pairs.count &&
               pairs.items[end].value <= (1 + REPEATED) * pairs.items[first].value)
            end++;
        end = RV_MAX(end, first + 1);
        align(problem, modes, first, end);
    }
    review_free_motions(scratch, job, problem, rigid, free);
    rv_pool_destroy(scratch);
    return true;
}

void rv_add_mode_table(rv_job *job, const char *name, const rv_natural_modes *modes) {
    rv_strings columns = rv_text_split(job->pool, "mode,frequency,period", ',');
    int motions[RV_MOTIONS], count = 0;
    for (int k = 0; k < RV_MOTIONS; k++) {
        if (!rv_has_rigid_motion(job->space->components, k))
            continue;
        motions[count++] = k;
        rv_strings_add(job->pool, &columns, "mass_%s%c", k < 3 ? "" : "r", "xyz"[k % 3]);
    }
    const rv_stored_table table =
        rv_stored_tables_add(job->pool, &job->tables, name, columns, modes->pairs.count);
    for (int m = 0; m < modes->pairs.count; m++) {
        const double frequency = rv_frequency_of(&modes->pairs.items[m]);
        rv_stored_column(&table, 0)[m] = m + 1;
        rv_stored_column(&table, 1)[m] = frequency;
        rv_stored_column(&table, 2)[m] = frequency > 0 ? 1 / frequency : (double)NAN;
        for (int k = 0; k < count; k++)
            rv_stored_column(&table, 3 + k)[m] =
                modes->masses[motions[k]] > 0
                    ? pow(modes->factors[m][motions[k]], 2) / modes->masses[motions[k]]
                    : 0;
    }
    rv_json_number(job->summary, rv_format(job->pool, "%s_mass", name), modes->masses[motions[0]]);
}
