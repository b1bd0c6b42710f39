// Prints the seconds that a column's equivalent-linear iteration takes by itself: in a study, the
// mean over its runs.
#include "common/case/stages.h"
#include "common/case/study/study.h"
#include "common/model_file.h"
#include "common/site/level_ground.h"

#include <stdio.h>
#include <time.h>

// One column is too quick for the clock.
enum { REPEATS = 20 };

static double time_iteration(const rv_model *model, int run) {
    rv_pool *pool = rv_pool_create();
    rv_model own = *model;
    own.setup = model->setup->study ? rv_study_run(pool, model->setup, run) : model->setup;
    const rv_stage stage = rv_case_stage(own.setup, own.setup->stage_count);
    const rv_spectral_grid grid = rv_plan_shaking(&own, &stage, rv_plan_samples(&own, &stage));
    const rv_shaking *shaking = rv_shaking_create(pool, &own, &stage, &grid);
    const clock_t began = clock();
    rv_level_ground_create(pool, shaking, true);
    const double seconds = (double)(clock() - began) / CLOCKS_PER_SEC;
    rv_pool_destroy(pool);
    return seconds;
}

int main(int count, char **words) {
    rv_pool *pool = rv_pool_create();
    rv_error error = {0};
    const rv_model *model = count == 2 ? rv_model_read(pool, words[1], NULL, &error) : NULL;
    if (model && model->setup->method == RV_EQUIVALENT_LINEAR) {
        const int runs = model->setup->study ? rv_study_runs(model->setup->study) : REPEATS;
        double seconds = 0;
        for (int run = 0; run < runs; run++)
            seconds += time_iteration(model, run);
        printf("%.6g\n", seconds / runs);
    } else if (rv_ok(&error)) {
        rv_refuse(&error, "usage: iteration MODEL.h5, of an equivalent-linear column");
    }
    rv_pool_destroy(pool);
    return rv_error_report(&error);
}
