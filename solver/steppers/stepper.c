#include "solver/steppers/stepper.h"

#include "solver/steppers/stages.h"

const char *const rv_peak_names[3] = {"peak_displacement", "peak_velocity", "peak_acceleration"};

rv_stepper *rv_stepper_create(rv_job *job, rv_error *error) {
    if (!rv_solve_stages(job, error))
        return NULL;
    rv_stepper *stepper = (job->space->setup->damage ? rv_damage_create
                           : job->space->lumped      ? rv_explicit_create
                                                     : rv_implicit_create)(job, error);
    for (int i = 0; stepper && i < job->loads.count; i++) {
        rv_load *load = job->loads.items[i];
        if (load->begin)
            load->begin(load, rv_clock_time(&stepper->clock, 0), stepper->clock.step);
    }
    return stepper;
}
