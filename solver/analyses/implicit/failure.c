#include "solver/analyses/implicit/failure.h"

#include <math.h>

// The cell at the free unknown where the vector is largest, unless a material has failed. It sets
// `size` to that value, or else to infinity.
static const char *name_worst_cell(const rv_search *search, const double *vector, double *size) {
    const rv_space *space = search->space;
    int32_t worst = 0;
    double least = 0;
    for (int32_t i = 0; i < space->unknowns.count; i++) {
        if (!search->equations.held[i] && -fabs(vector[i]) < least) {
            worst = i;
            least = -fabs(vector[i]);
        }
    }
    const bool failed = search->failed_cell >= 0;
    least = failed ? -HUGE_VAL : least;
    rv_pool *pool = search->equations.job->pool;
    const char *cell = rv_least_text(
        pool, space, &least,
        failed ? rv_model_describe_cell(pool, space->model, search->failed_cell)
               : rv_describe_node(pool, space, rv_unknown_node(&space->unknowns, worst)));
    *size = -least;
    return cell;
}

const char *rv_describe_trouble(const rv_search *search) {
    double size = 0;
    const char *cell = name_worst_cell(search, search->summed, &size);
    return rv_format(search->equations.job->pool, "%s %s",
                     isinf(size) ? "no stress answers the strain in"
                                 : "the forces are most out of balance at",
                     cell);
}

static const char *remedy(const rv_search *search) {
    if (search->equations.dynamic)
        return "shorten time.step, or use central differences, which do not iterate";
    return rv_format(search->equations.job->pool,
                     "use more steps, loosen solver.tolerance, or load the model slowly in an "
                     "explicit run%s",
                     search->equations.system->symmetric
                         ? ""
                         : ". Soil whose `dilation` is far under its `friction` settles slowly, "
                           "and a few degrees more help");
}

bool rv_explain_failure(const rv_search *search, rv_relaxed outcome, double balanced, double time,
                        rv_error *error) {
    const char *where = search->equations.job->domain->where;
    if (outcome == RV_UNSETTLED)
        return rv_fail(error,
                       "%s: no equilibrium was found past t = %.5g. The iteration failed, and so "
                       "did dynamic relaxation, which does not prove a limit load: %.1e of the "
                       "forces are left, and %s; %s",
                       where, balanced, search->unbalanced / search->forces,
                       rv_describe_trouble(search), remedy(search));
    double motion = 0;
    const char *cell = name_worst_cell(search, search->moved, &motion);
    return rv_fail(error,
                   "%s: the model collapses: no equilibrium was found past t = %.5g, and under the "
                   "constant load of t = %.5g it moves without bound, so far by %.3g at %s; lower "
                   "the load or strengthen the model. To follow the collapse, prescribe a "
                   "displacement in place of the load",
                   where, balanced, time, motion, cell);
}
