// The design spectrum, over plots and as a table.
#include "common/case/soil/soil.h"
#include "postproc/plot/plot.h"
#include "postproc/report/parts.h"

static double *tabulate(const rv_post_job *job, const rv_design_spectrum *spectrum) {
    const rv_output_case *output = &job->model->setup->output;
    double *values = RV_NEW(job->pool, double, output->period_count);
    for (int p = 0; p < output->period_count; p++)
        values[p] = rv_design_acceleration(spectrum, output->periods[p]);
    return values;
}

void rv_add_design_curve(const rv_post_job *job, const rv_design_spectrum *spectrum,
                         rv_panel *panel) {
    const rv_output_case *output = &job->model->setup->output;
    if (spectrum->name)
        *RV_APPEND(job->pool, panel->curves, panel->curve_count) =
            (rv_curve){spectrum->name, output->period_count, output->periods,
                       tabulate(job, spectrum), .pen = RV_PEN_BLACK};
}

void rv_write_design_spectrum(const rv_post_job *job) {
    const rv_case *setup = job->model->setup;
    const rv_design_spectrum *spectrum = &setup->soil->design;
    const int rows =
        spectrum->name && rv_stage_is_dynamic(&job->stage) ? setup->output.period_count : 0;
    rv_post_write_table(job, "spectra/design.csv",
                        &(rv_table){"period", rows, setup->output.periods,
                                    .columns = {1, (const char *[]){"design"}},
                                    .values = rows ? tabulate(job, spectrum) : NULL});
}
