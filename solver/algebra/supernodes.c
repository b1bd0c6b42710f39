// The factorisation looks left: each supernode gathers the updates of the earlier ones that have
// rows among its columns. The substitutions use no BLAS: a mesh in 2D has mostly small supernodes,
// on which the calls cost more than the arithmetic.
#include "solver/algebra/supernodes.h"

#include "common/base/vector.h"
#include "common/unroll.h"
#include "solver/algebra/blas.h"

// In a narrower update, a second call costs more than the triangle that it saves.
enum { WIDE_UPDATE = 32 };

void rv_supernodes_allocate(rv_pool *pool, rv_supernodes *factor) {
    const int64_t size = factor->first_column[factor->count];
    factor->owner = RV_NEW(pool, int32_t, size);
    for (int32_t s = 0; s < factor->count; s++)
        for (int64_t j = factor->first_column[s]; j < factor->first_column[s + 1]; j++)
            factor->owner[j] = s;
    factor->values = RV_NEW(pool, double, factor->first_value[factor->count]);
    factor->work = RV_NEW(pool, double, RV_MAX(size, factor->largest_update));
}

int32_t rv_supernodes_place(const rv_supernodes *factor, int32_t row, int32_t column) {
    const rv_supernode node = rv_supernode_of(factor, factor->owner[column]);
    int64_t at = 0;
    for (int64_t length = node.count; length > 1; length -= length / 2)
        at += node.rows[at + length / 2] <= row ? length / 2 : 0;
    return (int32_t)at;
}

// Each finished supernode waits in the list of the next one that it must update.
typedef struct {
    const rv_supernodes *factor;
    int32_t *first_waiting, *next_waiting; // counted from 1
    int32_t *rows_done;                    // by supernode
    int32_t *places;                       // by row: where it is in the supernode under way
    int32_t *targets;                      // the same, by row of an update
} elimination;

static void enlist(const elimination *self, int32_t s, int64_t rows_done) {
    const rv_supernode node = rv_supernode_of(self->factor, s);
    self->rows_done[s] = (int32_t)rows_done;
    if (rows_done == node.count)
        return;
    int32_t *first = &self->first_waiting[self->factor->owner[node.rows[rows_done]]];
    self->next_waiting[s] = *first;
    *first = s + 1;
}

static void update(const elimination *self, int32_t earlier, const rv_supernode *target) {
    const rv_supernode source = rv_supernode_of(self->factor, earlier);
    const int done = self->rows_done[earlier];
    const int stride = (int)source.count;
    const int depth = (int)source.columns;
    const int height = stride - done;
    int width = 0;
    for (int i = 0; i < height; i++) {
        self->targets[i] = self->places[source.rows[done + i]];
        width += self->targets[i] < target->columns;
    }
    const double *part = source.values + done;
    double *product = self->factor->work;
    const int square = width < WIDE_UPDATE ? 0 : width;
    if (square)
        dsyrk_("L", "N", &width, &depth, &(double){1}, part, &stride, &(double){0}, product,
               &height);
    if (height > square)
        dgemm_("N", "T", &(int){height - square}, &width, &depth, &(double){1}, part + square,
               &stride, part, &stride, &(double){0}, product + square, &height);
    for (int64_t j = 0; j < width; j++) {
        double *column = target->values + self->targets[j] * target->count;
        for (int64_t i = j; i < height; i++)
            column[self->targets[i]] -= product[j * height + i];
    }
    enlist(self, earlier, done + width);
}

static bool eliminate(const elimination *self, int32_t s) {
    const rv_supernode node = rv_supernode_of(self->factor, s);
    for (int32_t i = 0; i < node.count; i++)
        self->places[node.rows[i]] = i;
    for (int32_t waiting = self->first_waiting[s]; waiting;) {
        const int32_t earlier = waiting - 1;
        waiting = self->next_waiting[earlier];
        update(self, earlier, &node);
    }
    const int columns = (int)node.columns;
    const int stride = (int)node.count;
    int failed = 0;
    dpotrf_("L", &columns, node.values, &stride, &failed);
    if (!failed && stride > columns)
        dtrsm_("R", "L", "T", "N", &(int){stride - columns}, &columns, &(double){1}, node.values,
               &stride, node.values + columns, &stride);
    enlist(self, s, columns);
    return !failed;
}

bool rv_supernodes_factorise(const rv_supernodes *factor) {
    rv_pool *scratch = rv_pool_create();
    const int64_t size = factor->first_column[factor->count];
    const elimination self = {factor,
                              RV_NEW(scratch, int32_t, factor->count),
                              RV_NEW(scratch, int32_t, factor->count),
                              RV_NEW(scratch, int32_t, factor->count),
                              RV_NEW(scratch, int32_t, size),
                              RV_NEW(scratch, int32_t, size)};
    bool definite = true;
    for (int32_t s = 0; definite && s < factor->count; s++)
        definite = eliminate(&self, s);
    rv_pool_destroy(scratch);
    return definite;
}

RV_VECTORISED void rv_substitute_forward(const rv_supernodes *factor, double *x) {
    double *restrict y = factor->work;
    for (int64_t s = 0; s < factor->count; s++) {
        const rv_supernode node = rv_supernode_of(factor, s);
        for (int64_t i = 0; i < node.count; i++)
            y[i] = x[node.rows[i]];
        for (int64_t j = 0; j < node.columns; j++) {
            const double *column = node.values + j * node.count;
            const double known = y[j] /= column[j];
            for (int64_t i = j + 1; i < node.count; i++)
                y[i] -= known * column[i];
        }
        for (int64_t i = 0; i < node.count; i++)
            x[node.rows[i]] = y[i];
    }
}

typedef double quartet __attribute__((vector_size(4 * sizeof(double)), aligned(sizeof(double))));

// It walks down through memory, where the processor does not fetch ahead by itself.
RV_VECTORISED void rv_substitute_backward(const rv_supernodes *factor, double *x) {
    double *restrict y = factor->work;
    enum { AHEAD = 512, A_LINE = 8 };
    const double *all = factor->values;
    int64_t fetched = factor->first_value[factor->count];
    for (int64_t s = factor->count - 1; s >= 0; s--) {
        const rv_supernode node = rv_supernode_of(factor, s);
        for (int64_t i = 0; i < node.count; i++)
            y[i] = x[node.rows[i]];
        for (int64_t j = node.columns - 1; j >= 0; j--) {
            const double *column = node.values + j * node.count;
            for (; fetched > RV_MAX(column - all - AHEAD, 0); fetched -= A_LINE)
                __builtin_prefetch(all + fetched);
            quartet sums = {0};
            int64_t i = node.count;
            for (; i > j + 4; i -= 4)
                sums += *(const quartet *)&column[i - 4] * *(const quartet *)&y[i - 4];
            double sum = (sums[0] + sums[2]) + (sums[1] + sums[3]);
            while (--i > j)
                sum += column[i] * y[i];
            x[node.rows[j]] = y[j] = (y[j] - sum) / column[j];
        }
    }
}
