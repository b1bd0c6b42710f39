// Anderson's mixing while the residual falls, and momentum while a crack runs.
#include "common/base/anderson.h"
#include "solver/analyses/damage/staggered.h"

#include <math.h>

enum { LEAST_PATIENCE = 4 };

static const double momentum = 0.85;

struct rv_accelerator {
    const rv_team *team;
    rv_anderson mixer;
    double size; // of the last residual, squared
    // Mixing resumes after `patience` falls of the residual in a row. Each relapse adds to that, so
    // that mixing cannot keep returning to a state that only nearly balances.
    int falls, patience;
};

rv_accelerator *rv_accelerator_create(rv_pool *pool, const rv_team *team, int64_t count) {
    rv_accelerator accelerator = {team, .mixer = rv_team_mixer(pool, team, count)};
    return RV_COPY(pool, &accelerator, 1);
}

void rv_accelerator_reset(rv_accelerator *accelerator) {
    accelerator->mixer.kept = 0;
    accelerator->size = INFINITY;
    accelerator->falls = accelerator->patience = LEAST_PATIENCE;
}

// Moves `reach` of the way to the image, and adds `carried` of the image's last move.
static void coast(rv_anderson *self, double reach, double carried, const double *image, double *x) {
    self->kept = 0;
    for (int64_t i = 0; i < self->count; i++) {
        self->residual[i] = image[i] - x[i];
        x[i] += reach * self->residual[i] + carried * (image[i] - self->image[i]);
        self->image[i] = image[i];
    }
}

void rv_accelerator_mix(rv_accelerator *accelerator, const double *image, double *x) {
    enum { ITSELF, LAST_RESIDUAL, LAST_MOVE, SUM_COUNT };
    double sums[SUM_COUNT] = {0}; // the residual's products
    for (int64_t i = 0; i < accelerator->mixer.count; i++) {
        const double residual = image[i] - x[i];
        sums[ITSELF] += residual * residual;
        sums[LAST_RESIDUAL] += residual * accelerator->mixer.residual[i];
        sums[LAST_MOVE] += residual * (image[i] - accelerator->mixer.image[i]);
    }
    rv_team_reduce(accelerator->team, MPI_SUM, sums, SUM_COUNT);
    bool fell = sums[ITSELF] < accelerator->size;
    accelerator->size = sums[ITSELF];
    accelerator->patience += !fell && accelerator->mixer.kept > 0;
    accelerator->falls = fell ? accelerator->falls + 1 : 0;
    if (accelerator->falls >= accelerator->patience)
        rv_anderson_mix(&accelerator->mixer, image, x);
    else if (sums[LAST_RESIDUAL] < 0) // it swings to and fro
        coast(&accelerator->mixer, 0.5, 0, image, x);
    else // a crack that is pushed back has gone too far, and must lose its momentum
        coast(&accelerator->mixer, 1, sums[LAST_MOVE] > 0 ? momentum : 0, image, x);
}
