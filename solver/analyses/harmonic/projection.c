// Each frequency keeps the factors L D L^T of its symmetric matrix, which gain a row with each
// vector.
#include "solver/analyses/harmonic/projection.h"

#include "solver/analyses/harmonic/operator_parts.h"

#include <string.h>

double complex rv_projection_entry(const rv_projection *self, int row, int column, double x) {
    return rv_at_power(self->rows[RV_MAX(row, column)].matrix[RV_MIN(row, column)], x);
}

static void make_room(rv_projection *self) {
    const int64_t count = (int64_t)self->problem->input_count * self->problem->term_count;
    const int room = 2 * self->room + 16;
    double complex *mixes = RV_NEW(self->pool, double complex, count *room);
    for (int64_t i = 0; self->room && i < count; i++)
        memcpy(mixes + i * room, self->mixes + i * self->room, (size_t)self->room * sizeof *mixes);
    rv_release(self->mixes);
    self->mixes = mixes;
    self->room = room;
}

static double complex *factors_of(const rv_projection *self, int free, int term) {
    return self->rows[self->problem->given.count + free].factors + (int64_t)term * (free + 1);
}

// Finds the new row of L, and way[free vector], along which a unit of the new vector moves the mix.
static void extend_factors(const rv_projection *self, int term, double complex *way) {
    const int given = self->problem->given.count;
    const int last = self->size - 1 - given;
    const double x = rv_band_position(self->problem, term);
    double complex *own = factors_of(self, last, term);
    double complex pivot = rv_projection_entry(self, given + last, given + last, x);
    for (int j = 0; j < last; j++) {
        const double complex *row = factors_of(self, j, term);
        way[j] = rv_projection_entry(self, given + last, given + j, x);
        for (int k = 0; k < j; k++)
            way[j] -= rv_times(row[k], way[k]);
        own[j] = rv_times(way[j], row[j]);
        pivot -= rv_times(own[j], way[j]);
    }
    own[last] = pivot == 0 ? 0 : 1 / pivot;
    memset(way, 0, (size_t)last * sizeof *way);
    way[last] = 1;
    for (int j = last; j > 0; j--) {
        const double complex *row = factors_of(self, j, term);
        for (int k = 0; k < j; k++)
            way[k] -= rv_times(row[k], way[j]);
    }
}

// Returns the weight of the new vector.
static double complex substitute(const rv_projection *self, int input, int term,
                                 const double complex *loads) {
    const rv_band_problem *problem = self->problem;
    const int given = problem->given.count;
    const int last = self->size - 1 - given;
    const int64_t at = (int64_t)input * problem->term_count + term;
    const double complex *weights = rv_band_weights(problem, input, term);
    const double complex *factors = factors_of(self, last, term);
    double complex side = 0;
    for (int p = 0; p < problem->force_count; p++)
        side += rv_times(weights[p], loads[p]);
    for (int p = 0; p < given; p++)
        side -=
            rv_times(weights[problem->force_count + p],
                     rv_projection_entry(self, given + last, p, rv_band_position(problem, term)));
    for (int j = 0; j < last; j++)
        side -= rv_times(factors[j], self->rows[given + j].sides[at]);
    self->rows[given + last].sides[at] = side;
    return rv_times(side, factors[last]);
}

void rv_projection_add(rv_projection *self, double complex (*matrix)[RV_POWERS],
                       const double complex *loads, double *changes) {
    const rv_band_problem *problem = self->problem;
    const int terms = problem->term_count;
    const int given = problem->given.count;
    const int index = self->size;
    if (index == self->room)
        make_room(self);
    struct rv_projected_row *row = RV_APPEND(self->pool, self->rows, self->size);
    row->matrix = RV_COPY(self->pool, matrix, self->size);
    for (int i = 0; index < given && i < problem->input_count * terms; i++)
        rv_projection_mix(self, i / terms, i % terms)[index] =
            rv_band_weights(problem, i / terms, i % terms)[problem->force_count + index];
    if (index < given)
        return;
    const int count = self->size - given;
    row->factors = RV_NEW(self->pool, double complex, (int64_t)terms *count);
    row->sides = RV_NEW(self->pool, double complex, (int64_t)terms * problem->input_count);
    double complex *way = RV_NEW(self->pool, double complex, count);
    for (int term = 0; term < terms; term++) {
        extend_factors(self, term, way);
        for (int input = 0; input < problem->input_count; input++) {
            const double complex weight = substitute(self, input, term, loads);
            double complex *mix = rv_projection_mix(self, input, term) + given;
            double square = 0;
            for (int j = 0; j < count; j++) {
                mix[j] += rv_times(weight, way[j]);
                square += rv_squared(way[j]);
            }
            changes[input * terms + term] = sqrt(square * rv_squared(weight));
        }
    }
    rv_release(way);
}
