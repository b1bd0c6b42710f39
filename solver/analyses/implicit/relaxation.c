// Dynamic relaxation: the model moves under a constant load until it comes to rest. Its mass is
// the elastic matrix, so that all elastic modes have one period, whatever the mesh, and only those
// that yielding has softened are slow. Nesterov's momentum speeds these up. It is dropped whenever
// the forces oppose the motion, so the model does not swing past its place of rest.
//
// Each move is committed, as in a motion in time. Soil that flows without dilating may have no
// equilibrium that one straight step of strain can reach; it has one at the end of such a path.
#include "solver/analyses/implicit/search.h"

#include "common/base/vector.h"
#include "common/case/traits.h"

#include <math.h>

// The first moves are not committed: they undo the errors of the first guess.
enum { TRIAL_MOVES = 10, MOST_MOVES = 20000 };
// A collapse has moved the model by this share of its size. Over each of the last doublings of that
// motion, the forces that drive it have kept this share of their work.
static const double far_share = 0.1, steady_share = 0.8;
enum { STEADY_DOUBLINGS = 3 };

typedef struct {
    rv_search *search;
    double *velocity;
    int coasted;                        // moves since the momentum was dropped
    double reach;                       // the share of the factors' change that a move takes
    double marked_motion, marked_drive; // when the motion had last doubled
    int steady_doublings;
} relaxation;

static bool coast(relaxation *self) {
    rv_search *search = self->search;
    const double momentum = self->coasted / (self->coasted + 3.0);
    for (int32_t i = 0; i < search->equations.map->count; i++) {
        const double push = self->reach * search->change[i];
        self->velocity[i] = momentum * self->velocity[i] + push;
        search->change[i] = momentum * self->velocity[i] + push;
    }
    self->coasted++;
    return rv_search_move(search, 1);
}

// From rest. It overshoots only where the material is stiffer than the factors say, and then the
// later moves are shortened too.
static bool set_off(relaxation *self) {
    rv_search *search = self->search;
    const rv_unknowns *map = search->equations.map;
    for (int32_t i = 0; i < map->count; i++)
        search->change[i] *= self->reach;
    const double length = rv_search_line(search, 1);
    rv_vector_add(map, length, search->change, rv_vector_clear(map, self->velocity));
    self->reach *= length;
    self->coasted = 1;
    return length > 0;
}

// Soil that stiffens with pressure gets new factors each time that the moves have doubled.
static bool commit(relaxation *self, int move, double step, rv_error *error) {
    rv_search *search = self->search;
    rv_internal_forces_commit(search->equations.nonlinear, search->equations.motion[0], step);
    const int rounds = move / TRIAL_MOVES;
    if (!rv_case_stiffens(search->space->setup) || move % TRIAL_MOVES || (rounds & (rounds - 1)))
        return true;
    self->reach = 1;
    self->coasted = 0;
    return rv_search_factorise(search, RV_ELASTIC_FACTORS, error);
}

// Inertia bounds the motion of a dynamic step.
static bool collapses(relaxation *self) {
    const rv_search *search = self->search;
    const rv_model *model = search->space->model;
    const double motion =
        rv_team_peak(&search->space->team, search->moved, search->equations.map->count);
    if (search->equations.dynamic || motion <= 2 * self->marked_motion)
        return false;
    const double drive = rv_search_work(search, search->change, search->equations.residual);
    self->steady_doublings =
        drive > steady_share * self->marked_drive ? self->steady_doublings + 1 : 0;
    self->marked_motion = motion;
    self->marked_drive = drive;
    return self->steady_doublings >= STEADY_DOUBLINGS &&
           motion > far_share * rv_distance(model->lower, model->upper);
}

static rv_relaxed settle(relaxation *self, double step, rv_error *error) {
    rv_search *search = self->search;
    for (int move = 0; move < MOST_MOVES; move++) {
        if ((move >= TRIAL_MOVES && !commit(self, move, step, error)) ||
            !rv_search_find_change(search, error))
            break;
        if (collapses(self))
            return RV_COLLAPSES;
        const bool coasts =
            self->coasted && rv_search_work(search, self->velocity, search->equations.residual) > 0;
        if (!(coasts ? coast(self) : set_off(self)))
            break;
        if (rv_search_is_balanced(search))
            return RV_AT_REST;
    }
    return RV_UNSETTLED;
}

rv_relaxed rv_relax(rv_search *search, double step, rv_error *error) {
    const rv_equations *equations = &search->equations;
    relaxation self = {.search = search,
                       .velocity = rv_vector_create(equations->job->pool, equations->map),
                       .reach = 1,
                       .marked_drive = INFINITY};
    const rv_relaxed outcome = settle(&self, step, error);
    rv_release(self.velocity);
    return outcome;
}
