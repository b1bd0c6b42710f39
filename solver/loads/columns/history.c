#include "solver/loads/columns/history.h"

#include "common/case/soil/soil.h"
#include "common/case/traits.h"
#include "solver/loads/columns/weight.h"

const rv_column_history *rv_column_history_create(rv_pool *pool, const rv_domain *domain,
                                                  rv_error *error) {
    const rv_column_history history = {
        domain, RV_NEW(pool, const rv_base_drive *, domain->stage_index + 1)};
    for (int s = 0; s <= domain->stage_index && rv_ok(error); s++)
        if (rv_stage_has_rising_waves(&domain->stages[s]))
            history.drives[s] =
                rv_base_drive_create(pool, domain->model, &domain->stages[s], error);
    return rv_ok(error) ? RV_COPY(pool, &history, 1) : NULL;
}

// Sets what is not 0 of gravity[component] at the end of a stage; -1 is before the first.
// A sideways push shears level ground only if its sides are tied, since otherwise they bear it.
static void find_gravity(const rv_domain *domain, int stage, double gravity[3]) {
    const rv_model *model = domain->model;
    double lasting[3];
    if (stage < 0)
        return;
    rv_case_lasting_gravity(model->setup, stage, lasting);
    for (int c = 0; c < model->components; c++) {
        const int axis = rv_model_axis(model, c);
        if (model->ground.up[axis] != 0 || model->setup->tie_count)
            gravity[c] = lasting[axis] + domain->stages[stage].gravity.x[axis];
    }
}

static bool load(const rv_domain *domain, int index, const rv_column_run *run) {
    const rv_stage *stage = &domain->stages[index];
    const int steps =
        rv_stage_is_dynamic(stage) ? RV_NONLINEAR_LOAD_STEPS : (int)lround(1 / stage->time.step);
    double before[3] = {0}, after[3] = {0};
    // Ground with geostatic stress would heave under less than its weight.
    find_gravity(domain, index || !rv_case_is_geostatic(domain->model->setup) ? index - 1 : 0,
                 before);
    find_gravity(domain, index, after);
    bool settled = true;
    for (int k = 0; settled && k <= steps; k++) {
        double gravity[3];
        for (int c = 0; c < 3; c++)
            gravity[c] = before[c] + (after[c] - before[c]) * k / steps;
        settled = rv_column_settle(run->cells, gravity, run->motion[0]);
    }
    return settled;
}

rv_column_run *rv_column_after(rv_pool *pool, const rv_column_history *history,
                               const rv_soil_column *soil, rv_column_breaks breaks) {
    const rv_domain *domain = history->domain;
    rv_column_cells *cells = RV_NEW(pool, rv_column_cells, 1);
    *cells = rv_column_cells_create(pool, domain->model, soil, breaks, domain->space->lumped);
    bool shaken = false;
    for (int s = 0;; s++) {
        const rv_stage *stage = &domain->stages[s];
        if (!shaken && rv_stage_is_dynamic(stage)) {
            shaken = true;
            rv_column_set_laws(pool, cells, true);
        }
        rv_column_run *run = rv_column_run_create(pool, cells, history->drives[s], &stage->time);
        if (s == domain->stage_index)
            return run;
        rv_column_run_begin(run, stage->time.duration, rv_column_accurate_step(cells), 0);
        rv_column_run_advance(run, stage->time.duration);
        if (!load(domain, s, run))
            return NULL;
        rv_column_rest(cells, run->motion[0]);
    }
}
