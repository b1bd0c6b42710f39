// The stepper's energy, as a history.
#include "solver/output/observer.h"

typedef struct {
    rv_observer base;
    const rv_energy *energy;
    int series;
} energy_table;

static void sample(rv_observer *observer, double time, rv_histories *histories) {
    (void)time;
    const energy_table *table = (const energy_table *)observer;
    double *row = rv_histories_row(histories, table->series);
    row[0] = table->energy->kinetic;
    row[1] = table->energy->strain;
    row[2] = table->energy->dissipated;
    row[3] = table->energy->work;
}

rv_observer *rv_observe_energy(rv_job *job, const rv_stepper *stepper, rv_histories *histories) {
    static const char *names[] = {"kinetic", "strain", "dissipated", "external_work"};
    if (!job->space->setup->output.energy)
        return NULL;
    energy_table *table = RV_NEW(job->pool, energy_table, 1);
    *table = (energy_table){{.sample = sample},
                            &stepper->energy,
                            rv_histories_declare(histories, "energy", RV_LENGTH(names),
                                                 (rv_strings){RV_LENGTH(names), names})};
    return &table->base;
}
