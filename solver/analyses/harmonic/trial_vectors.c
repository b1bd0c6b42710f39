// The vectors do not fit in the cache, so the time goes by how often they are read. Gram and
// Schmidt's method therefore finds its angles from sketches: each vector folded to a short one,
// with random signs.
#include "solver/analyses/harmonic/trial_vectors.h"

#include "common/base/random.h"
#include "common/unroll.h"
#include "solver/algebra/blas.h"

#include <string.h>

// With some 50 vectors, a sketch has the length of any mix of them within 8 %.
enum { SKETCH = 8192, FIRST_ROOM = 64 };

// Under the first share, rounding has spoilt what is left of a vector. Under the second it is all
// that is left.
static const double CLEAN_SHARE = 1e-2, LEAST_SHARE = 1e-5;

static int sketch_length(const rv_trial_vectors *self) {
    return RV_MIN(SKETCH, self->length);
}

static float complex *grown(const rv_trial_vectors *self, float complex *items, int64_t length,
                            int room) {
    float complex *larger = RV_NEW(self->pool, float complex, room *length);
    if (items)
        memcpy(larger, items, (size_t)(self->room * length) * sizeof *items);
    rv_release(items);
    return larger;
}

float complex *rv_trial_vector(rv_trial_vectors *self, int index) {
    if (!self->signs) {
        self->signs = RV_NEW(self->pool, float, self->length);
        uint64_t state = 1;
        for (int32_t i = 0; i < self->length; i++)
            self->signs[i] = rv_draw_uniform(&state) < 0.5 ? -1.0F : 1.0F;
    }
    if (index >= self->room) {
        const int room = RV_MAX(FIRST_ROOM, index + index / 2);
        self->items = grown(self, self->items, self->length, room);
        self->sketches = grown(self, self->sketches, sketch_length(self), room);
        self->room = room;
    }
    return self->items + (int64_t)index * self->length;
}

static void add_mix(const rv_trial_vectors *self, const float complex *vectors, int length,
                    int count, float scale, const double complex *mix, float complex *result) {
    float complex *own = RV_NEW(self->pool, float complex, count);
    for (int i = 0; i < count; i++)
        own[i] = scale * (float complex)mix[i];
    if (count)
        cgemv_("N", &length, &count, &(float complex){1}, vectors, &length, own, &(int){1},
               &(float complex){1}, result, &(int){1});
    rv_release(own);
}

void rv_trial_mix(const rv_trial_vectors *self, float scale, int first, int end,
                  const double complex *mix, float complex *result) {
    add_mix(self, self->items + (int64_t)first * self->length, self->length, end - first, scale,
            mix, result);
}

// Returns its length.
RV_VECTORISED static double find_sketch(const rv_trial_vectors *self, const float *restrict vector,
                                        float *restrict sketch) {
    const int length = sketch_length(self);
    memset(sketch, 0, 2 * (size_t)length * sizeof *sketch);
    for (int64_t first = 0; first < self->length; first += SKETCH) {
        const int64_t count = RV_MIN(SKETCH, self->length - first);
        for (int64_t i = 0; i < count; i++)
            RV_FOR (part, 2)
                sketch[2 * i + part] += self->signs[first + i] * vector[2 * (first + i) + part];
    }
    double square = 0;
    for (int i = 0; i < 2 * length; i++)
        square += (double)sketch[i] * (double)sketch[i];
    return sqrt(rv_team_sum(self->team, square));
}

RV_VECTORISED static void scale_by(int64_t count, float scale, float *values) {
    for (int64_t i = 0; i < count; i++)
        values[i] *= scale;
}

// Takes the other sketches out of this one, and adds how much of each to `mix`.
static void reduce_sketch(const rv_trial_vectors *self, int first, int index, double complex *mix) {
    const int length = sketch_length(self);
    const int count = index - first;
    const float complex *others = self->sketches + (int64_t)first * length;
    float complex *own = self->sketches + (int64_t)index * length;
    float complex *rough = RV_NEW(self->pool, float complex, count);
    double complex *products = RV_NEW(self->pool, double complex, count);
    cgemv_("C", &length, &count, &(float complex){1}, others, &length, own, &(int){1},
           &(float complex){0}, rough, &(int){1});
    for (int i = 0; i < count; i++)
        products[i] = rough[i];
    rv_team_reduce(self->team, MPI_SUM, (double *)products, 2 * count);
    add_mix(self, others, length, count, -1, products, own);
    for (int i = 0; i < count; i++)
        mix[i] += products[i];
    rv_release(products);
    rv_release(rough);
}

bool rv_trial_orthogonalise(rv_trial_vectors *self, int first, int index) {
    float complex *own = rv_trial_vector(self, index);
    float *sketch = (float *)(self->sketches + (int64_t)index * sketch_length(self));
    const double whole = find_sketch(self, (float *)own, sketch);
    double left = whole;
    for (double before = INFINITY; left > LEAST_SHARE * whole && left < CLEAN_SHARE * before;) {
        double complex *mix = RV_NEW(self->pool, double complex, index - first);
        for (int pass = 0; index > first && pass < 2; pass++)
            reduce_sketch(self, first, index, mix);
        rv_trial_mix(self, -1, first, index, mix, own);
        rv_release(mix);
        before = left;
        left = find_sketch(self, (float *)own, sketch);
    }
    if (!(left > LEAST_SHARE * whole))
        return false;
    scale_by(2 * (int64_t)self->length, (float)(1 / left), (float *)own);
    scale_by(2 * (int64_t)sketch_length(self), (float)(1 / left), sketch);
    return true;
}

// The forces on rock, and in a PML, can be a million times those on soft soil, which single
// precision would lose.
RV_VECTORISED static void add_products(int count, const float *parts,
                                       double complex *const forces[RV_POWERS], int first,
                                       double complex sums[RV_POWERS]) {
    typedef double two_numbers __attribute__((vector_size(32), aligned(8), may_alias));
    enum { AHEAD = 512 }; // the floats that are on their way from memory
    two_numbers straight[RV_POWERS] = {{0}};
    two_numbers crossed[RV_POWERS] = {{0}};
    for (int i = 0; i + 1 < count; i += 2, parts += 4) {
        __builtin_prefetch(parts + AHEAD);
        const two_numbers own = {parts[0], parts[1], parts[2], parts[3]};
        const two_numbers swapped = {own[1], own[0], own[3], own[2]};
        RV_FOR (k, RV_POWERS) {
            straight[k] += own * *(const two_numbers *)(forces[k] + first + i);
            crossed[k] += swapped * *(const two_numbers *)(forces[k] + first + i);
        }
    }
    RV_FOR (k, RV_POWERS) {
        sums[k] += CMPLX(straight[k][0] - straight[k][1] + straight[k][2] - straight[k][3],
                         crossed[k][0] + crossed[k][1] + crossed[k][2] + crossed[k][3]);
        if (count % 2)
            sums[k] += rv_times(CMPLX(parts[0], parts[1]), forces[k][first + count - 1]);
    }
}

void rv_trial_project(const rv_trial_vectors *self, int count,
                      double complex *const forces[RV_POWERS], double complex (*sums)[RV_POWERS]) {
    enum { BLOCK = 4096 }; // of unknowns, whose forces then stay in the cache
    memset(sums, 0, (size_t)count * sizeof *sums);
    for (int first = 0; first < self->length; first += BLOCK)
        for (int j = 0; j < count; j++)
            add_products(RV_MIN(BLOCK, self->length - first),
                         (const float *)(self->items + (int64_t)j * self->length + first), forces,
                         first, sums[j]);
    rv_team_reduce(self->team, MPI_SUM, (double *)sums, 2 * RV_POWERS * count);
}
