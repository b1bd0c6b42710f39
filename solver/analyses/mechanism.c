// Rounding hides a zero pivot, so the test is on the softest motion, which inverse iteration finds.
// A mechanism's energy is at the level of rounding; a very slender beam's is still well above it.
#include "solver/analyses/mechanism.h"

#include <math.h>

static const double least_stiffness = 2e-15; // energy, against that of the diagonal alone

// A rotation counts as the displacement that it gives at this share of the model's size, so that
// one is named only where hardly anything moves.
static const double arm_share = 1e-3;

double *rv_diagonal_of(rv_pool *pool, const rv_system *system, const double *matrix) {
    const rv_unknowns *map = system->unknowns;
    const int w = map->width;
    double *diagonal = rv_vector_create(pool, map);
    for (int32_t n = 0; n < map->node_count; n++)
        for (int c = 0; c < w; c++)
            diagonal[rv_unknown(map, n, c)] =
                matrix[(rv_graph_entry(&system->graph, n, n) * w + c) * w + c];
    return diagonal;
}

const char *rv_name_largest_motion(rv_pool *pool, const rv_domain *domain, const rv_system *system,
                                   const double *motion) {
    const rv_space *space = domain->space;
    const double arm = arm_share * rv_distance(space->model->lower, space->model->upper);
    int32_t largest = -1;
    double size = 0;
    for (int32_t i = 0; i < system->unknowns->count; i++) {
        if (motion[i] == 0)
            continue;
        const int32_t unknown = rv_system_space_unknown(system, i);
        const double own =
            -fabs(motion[i]) * (rv_motion_of_unknown(space, unknown) < 3 || arm == 0 ? 1 : arm);
        largest = own < size ? unknown : largest;
        size = fmin(size, own);
    }
    const int kind = largest < 0 ? 0 : rv_motion_of_unknown(space, largest);
    return rv_least_text(
        pool, space, &size,
        largest < 0
            ? NULL
            : rv_format(pool, "%s can %s %c",
                        rv_describe_node(pool, space, rv_unknown_node(&space->unknowns, largest)),
                        kind < 3 ? "move along" : "turn about", "xyz"[kind % 3]));
}

static bool refuse_motion(rv_pool *pool, const rv_domain *domain, const rv_system *system,
                          const double *motion, rv_error *error) {
    return rv_refuse(error,
                     "%s: the body is not held: %s with nothing to resist it; add dirichlet "
                     "conditions that stop every part from sliding "
                     "and turning%s",
                     domain->where, rv_name_largest_motion(pool, domain, system, motion),
                     domain->ties ? ", or look for a hinge too many or members that do not meet"
                                  : "");
}

// An unknown with no stiffness of its own stays singular under any shift.
static void refuse_singular(rv_pool *pool, const rv_linear_solver *solver, const rv_domain *domain,
                            const rv_system *system, const double *diagonal, rv_error *error) {
    const rv_unknowns *map = system->unknowns;
    double *loose = RV_COPY(pool, diagonal, map->count);
    rv_vector_sum_shares(map, loose);
    for (int32_t i = 0; i < map->count; i++)
        loose[i] = loose[i] == 0 && !rv_linear_held(solver)[i];
    if (rv_team_peak(&domain->space->team, loose, map->count) > 0)
        refuse_motion(pool, domain, system, loose, error);
    rv_refuse(error, "%s: the stiffness is singular; check the materials and the supports",
              domain->where);
}

bool rv_factorise_held_body(rv_linear_solver *solver, const rv_domain *domain,
                            const rv_system *system, const double *matrix, rv_error *error) {
    const rv_unknowns *map = system->unknowns;
    rv_pool *scratch = rv_pool_create();
    const double *diagonal = rv_diagonal_of(scratch, system, matrix);
    bool singular = rv_linear_factorise(solver, matrix, 0, error) == RV_SINGULAR;
    if (singular && rv_linear_factorise(solver, matrix, 1e-12, error) == RV_SINGULAR)
        refuse_singular(scratch, solver, domain, system, diagonal, error);
    double *motion = rv_vector_create(scratch, map);
    double *forces = rv_vector_create(scratch, map);
    for (int32_t i = 0; i < map->count; i++)
        motion[i] = diagonal[i] * (0.5 + rv_unknown_noise(map, i));
    if (rv_ok(error) && rv_linear_solve(solver, motion, error)) {
        double energies[2] = {0};
        rv_graph_multiply(&system->graph, matrix, map->width, motion, forces);
        for (int32_t i = 0; i < map->count; i++) {
            energies[0] += motion[i] * forces[i];
            energies[1] += motion[i] * diagonal[i] * motion[i];
        }
        rv_team_reduce(&domain->space->team, MPI_SUM, energies, 2);
        if (singular || !(energies[0] >= least_stiffness * energies[1]))
            refuse_motion(scratch, domain, system, motion, error);
    }
    rv_pool_destroy(scratch);
    return rv_ok(error);
}
