// The forces and moments that give a massless rigid group a unit of each of its motions.
#include "common/text/text.h"
#include "solver/analyses/harmonic/tables.h"

#include <string.h>

static const double BAND_RATIO = 1.7;

typedef struct {
    rv_pool *pool;
    const rv_workshop *workshop;
    const rv_impedance_case *asked;
    const rv_rigid_body *body;
    double *omegas;
    double complex *values; // [frequency][motion][force]
} footing;

// Returns whether the band was narrow enough.
static bool solve_band(const footing *self, int first, int count, rv_error *error) {
    rv_pool *scratch = rv_pool_create();
    const rv_job *job = self->workshop->job;
    const rv_shapes *all = &job->constraints->rigid.modes;
    const int modes = self->body->count;
    rv_band_problem problem = {count,
                               self->omegas + first,
                               modes,
                               .given = {modes, all->items + self->body->first},
                               .weights = RV_NEW(scratch, double complex, modes *count *modes),
                               .tolerance = 10 * job->space->setup->soil->frequency_tolerance};
    for (int m = 0; m < all->count; m++)
        if (m < self->body->first || m >= self->body->first + modes)
            *RV_APPEND(scratch, problem.free.items, problem.free.count) = all->items[m];
    for (int i = 0; i < modes * count; i++)
        rv_band_weights(&problem, i / count, i % count)[i / count] = 1;
    rv_harmonic_tune(self->workshop->stiffness, rv_range_of(problem.omegas, count));
    rv_band_solution solution = {0};
    if (rv_solve_band(scratch, self->workshop->solver, &problem, &solution, error) && count == 1 &&
        !(solution.error <= problem.tolerance))
        rv_fail(error, "%s: the impedance at %g Hz does not settle; give the ground some damping",
                job->domain->where, self->asked->frequencies[first]);
    for (int i = 0; solution.works && i < modes * count; i++)
        memcpy(self->values + ((first + i % count) * modes + i / count) * modes,
               solution.works + i * modes, (size_t)modes * sizeof *self->values);
    rv_pool_destroy(scratch);
    return solution.works;
}

static void solve_bands(const footing *self, const rv_team *team, rv_error *error) {
    for (int end = self->asked->count, band = 0; end > 0 && rv_ok(error); band++) {
        int first = end - 1;
        while (first > 0 && BAND_RATIO * self->omegas[first - 1] >= self->omegas[end - 1])
            first--;
        for (int done = first, count = end - first;
             (self->workshop->together || band % team->size == team->rank) && done < end &&
             rv_ok(error);) {
            count = RV_MIN(count, end - done);
            if (solve_band(self, done, count, error))
                done += count;
            else
                count = (count + 1) / 2;
        }
        end = first;
    }
}

static void add_table(const footing *self, rv_job *job) {
    static const char *const names[] = {"x", "y", "z", "rx", "ry", "rz"};
    const int modes = self->body->count;
    rv_strings columns = rv_text_split(job->pool, "frequency", ',');
    for (int i = 0; i < 2 * modes * modes; i++)
        if (i / 2 / modes <= i / 2 % modes)
            rv_strings_add(job->pool, &columns, "k_%s_%s_%s",
                           names[self->body->motions[i / 2 / modes]],
                           names[self->body->motions[i / 2 % modes]], i % 2 ? "imag" : "real");
    const rv_stored_table table =
        rv_stored_tables_add(job->pool, &job->tables, "impedance", columns, self->asked->count);
    for (int r = 0; r < table.rows; r++) {
        table.values[r] = self->asked->frequencies[r];
        const double *parts = (const double *)(self->values + r * modes * modes);
        for (int i = 0, column = 1; i < 2 * modes * modes; i++)
            if (i / 2 / modes <= i / 2 % modes)
                rv_stored_column(&table, column++)[r] = parts[i];
    }
    rv_json_text(job->summary, "impedance_about",
                 rv_model_describe_point(job->pool, job->space->model, self->body->about));
}

bool rv_add_impedance_table(const rv_workshop *workshop, rv_job *job, rv_error *error) {
    const rv_soil_case *soil = job->space->setup->soil;
    const rv_impedance_case *asked = &soil->impedance;
    const rv_rigid_body *body = &workshop->job->constraints->rigid.bodies[asked->body];
    const rv_group_name *group = &soil->rigid.items[asked->body];
    if (!body->count || body->motions[0] < 0)
        return rv_refuse(
            error,
            "%s: the supports of group %s leave it %s; remove them, or put impedance.about on them",
            group->where, group->name, body->count ? "only mixed motions" : "no motion");
    const int length = asked->count * body->count * body->count;
    const footing self = {job->pool,
                          workshop,
                          asked,
                          body,
                          RV_NEW(job->pool, double, asked->count),
                          RV_NEW(job->pool, double complex, length)};
    for (int i = 0; i < asked->count; i++)
        self.omegas[i] = 2 * RV_PI * asked->frequencies[i];
    solve_bands(&self, &job->space->team, error);
    if (!rv_team_agree(&job->space->team, error))
        return false;
    if (!workshop->together)
        rv_team_reduce(&job->space->team, MPI_SUM, (double *)self.values, 2 * length);
    add_table(&self, job);
    return true;
}
