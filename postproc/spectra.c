// spectra/response.csv: the receivers' pseudo-acceleration.
#include "postproc/job.h"
#include "postproc/response.h"

// Returns spectra[period][column].
static double *find_spectra(const rv_post_job *job, const rv_series *history) {
    const rv_output_case *output = &job->model->setup->output;
    int64_t count = job->layout->samples;
    double *spectra = RV_NEW(job->pool, double, output->period_count * history->width);
    double *spectrum = RV_NEW(job->pool, double, output->period_count);
    double *values = RV_NEW(job->pool, double, count);
    rv_results_read_history(job->results, "time", 0, count, 0, 1, values, job->error);
    double step = (values[count - 1] - values[0]) / (double)(count - 1);
    for (int column = 0; column < history->width; column++) {
        if (!rv_results_read_history(job->results, history->name, 0, count, column, 1, values,
                                     job->error))
            break;
        rv_response_spectrum(values, count, step, output->spectral_damping, output->periods,
                             output->period_count, spectrum);
        for (int p = 0; p < output->period_count; p++)
            spectra[p * history->width + column] = spectrum[p];
    }
    return spectra;
}

bool rv_post_write_spectra(const rv_post_job *job) {
    rv_post_remove(job, "spectra", "response.csv");
    const rv_output_case *output = &job->model->setup->output;
    const rv_series *history = rv_results_find_history(job->results, "receivers/acceleration");
    if (!history || history->width == 0 || job->layout->samples < 2)
        return rv_ok(job->error);
    return rv_post_write_table(job, "spectra/response.csv", "period", history, output->period_count,
                               output->periods, find_spectra(job, history));
}
