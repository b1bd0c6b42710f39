#include "solver/run/rebalance.h"

#include "common/model/cell_measures.h"
#include "common/model/places.h"

// Shorter times say more of the machine than of the model.
static const double least_seconds = 0.25;
// No partition does better than this share of the mean.
static const double least_imbalance = 0.04;

bool rv_job_rebalances(const rv_job *job) {
    return job->space->setup->rebalance && job->space->team.size > 1 && job->folder &&
           rv_stage_is_explicit(job->stage);
}

// These phases wait for no other rank.
static double busy_seconds(const rv_job *job) {
    return job->timer.seconds[RV_PHASE_ELEMENTS] + job->timer.seconds[RV_PHASE_LOADS];
}

double rv_rebalance_begin(rv_rebalancer *self, rv_job *job, int64_t step) {
    const rv_team *team = &job->space->team;
    const bool moved = self->due;
    // Until one has been timed, a move is taken to cost what starting did, and as much for saving.
    const double *spent = job->timer.seconds;
    self->price =
        rv_team_max(team, moved ? MPI_Wtime() - self->began
                                : 2 * (spent[RV_PHASE_READING] + spent[RV_PHASE_SETTING_UP]));
    self->count = moved ? self->count + 1 : 0;
    self->due = false;
    self->busy = busy_seconds(job);
    self->step = step;
    self->lost = 0;
    rv_json_number(job->summary, "rebalances", self->count);
    return moved ? self->price : 0;
}

// What the analysis has not timed cell by cell is shared out by the planned costs.
static void gather_costs(rv_rebalancer *self, const rv_job *job, const rv_analysis *analysis,
                         double busy_a_step) {
    const rv_model *model = job->space->model;
    double *own = RV_NEW(job->pool, double, model->cell_count);
    analysis->time_cells(analysis, own);
    double rest = busy_a_step, planned = 0;
    for (int64_t c = 0; c < model->cell_count; c++) {
        rest -= own[c];
        planned += job->space->present[c] * rv_cell_cost(model, &model->cells[c]);
    }
    rv_release(self->costs);
    self->costs = RV_NEW(self->pool, double, model->cell_total);
    for (int64_t c = 0; c < model->cell_count; c++)
        if (job->space->present[c])
            self->costs[rv_model_cell_id(model, c)] =
                own[c] + fmax(rest, 0) * rv_cell_cost(model, &model->cells[c]) / planned;
    rv_team_reduce(&job->space->team, MPI_SUM, self->costs, (int)model->cell_total);
}

// How long an imbalance will last is not known. So it waits until as much time has been lost as a
// move costs, and then moves if as much again stands to be lost: at worst twice the best choice.
bool rv_rebalance_decide(rv_rebalancer *self, rv_job *job, const rv_analysis *analysis,
                         int64_t step) {
    const rv_team *team = &job->space->team;
    const double own = busy_seconds(job) - self->busy;
    const double most = rv_team_max(team, own);
    if (most < least_seconds || !analysis->time_cells)
        return false;
    const double steps = (double)(step - self->step);
    const double loss = most - (1 + least_imbalance) * rv_team_sum(team, own) / team->size;
    self->busy += own;
    self->step = step;
    self->lost = fmax(self->lost + loss, 0);
    self->due = self->lost > self->price &&
                loss / steps * (double)(analysis->clock.steps - step) > 2 * self->price;
    if (!self->due)
        return false;
    self->began = MPI_Wtime();
    gather_costs(self, job, analysis, own / steps);
    rv_say(job, "Rebalances at time %.4g: the slowest rank takes %.0f %% longer than the mean",
           rv_clock_time(&analysis->clock, step),
           100 * (most * (1 + least_imbalance) / (most - loss) - 1));
    return true;
}
