// The energy that yielding has dissipated in the whole model, and its rate, as a history.
#include "solver/output/observer.h"

typedef struct {
    rv_observer base;
    const rv_nonlinear *nonlinear;
    int series;
} dissipation_table;

static void sample(rv_observer *observer, double time, rv_histories *histories) {
    (void)time;
    const dissipation_table *table = (const dissipation_table *)observer;
    double *row = rv_histories_row(histories, table->series);
    row[0] = table->nonlinear->dissipated;
    row[1] = table->nonlinear->dissipation_rate;
}

rv_observer *rv_observe_plasticity(rv_job *job, const rv_stepper *stepper,
                                   rv_histories *histories) {
    static const char *names[] = {"dissipated", "rate"};
    (void)stepper;
    if (!job->nonlinear)
        return NULL;
    dissipation_table *table = RV_NEW(job->pool, dissipation_table, 1);
    *table = (dissipation_table){{.sample = sample},
                                 job->nonlinear,
                                 rv_histories_declare(histories, "plasticity", RV_LENGTH(names),
                                                      (rv_strings){RV_LENGTH(names), names})};
    return &table->base;
}
