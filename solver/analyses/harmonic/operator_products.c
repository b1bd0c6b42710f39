// The dynamic stiffness times a vector, with no matrix.
#include "common/unroll.h"
#include "solver/analyses/harmonic/operator_parts.h"

static void apply_loose(const rv_harmonic_pass *job, const rv_loose_matrix *loose) {
    const int w = job->self->space->components;
    const int size = loose->nodes.count * w;
    rv_pair motion[RV_MEMBER_SIZE];
    for (int first = 0; first < size; first += RV_MEMBER_SIZE) {
        const int count = RV_MIN(size - first, RV_MEMBER_SIZE);
        for (int b = 0; b < count; b++)
            motion[b] = job->u[loose->nodes.items[(first + b) / w] * w + b % w];
        for (int a = 0; a < size; a++) {
            rv_pair sum = {0};
            for (int b = 0; b < count; b++)
                sum += loose->matrix[a * size + first + b] * motion[b];
            for (int k = 0; k < job->count; k++)
                job->forces[k][loose->nodes.items[a / w] * w + a % w] += rv_pair_times(
                    job->count == 1 ? rv_at_power(loose->rates, job->x) : loose->rates[k], sum);
        }
    }
}

RV_VECTORISED static void apply(const rv_harmonic_pass *job) {
    const rv_harmonic_operator *self = job->self;
    const int w = self->space->components;
    for (int32_t n = 0; n < self->space->node_count; n++) {
        for (int k = 0; k < job->count; k++) {
            const double complex inertia =
                job->count == 1 ? rv_at_power(self->inertia[n], job->x) : self->inertia[n][k];
            for (int32_t i = n * w; i < (n + 1) * w; i++)
                job->forces[k][i] = rv_pair_times(inertia, job->u[i]);
        }
    }
    for (int i = 0; i < self->loose_count; i++)
        if (!job->cells || !self->loose[i].structural)
            apply_loose(job, &self->loose[i]);
    (self->wide ? rv_add_cell_forces_wide : rv_add_cell_forces_narrow)(job);
}

void rv_harmonic_apply_parts(const rv_harmonic_operator *self, const bool *cells,
                             const double complex *u, double complex *const forces[RV_POWERS]) {
    apply(&(rv_harmonic_pass){self,
                              cells,
                              (const rv_pair *)u,
                              0,
                              RV_POWERS,
                              {(rv_pair *)forces[0], (rv_pair *)forces[1], (rv_pair *)forces[2]}});
}

void rv_harmonic_apply(const rv_harmonic_operator *self, double x, const double complex *u,
                       double complex *forces) {
    apply(&(rv_harmonic_pass){self, NULL, (const rv_pair *)u, x, 1, {(rv_pair *)forces}});
}
