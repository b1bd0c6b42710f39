// Response and Fourier spectra of the points, and response spectra of what drives them.
#include "common/signals/measures.h"
#include "common/signals/response.h"
#include "common/signals/signal_history.h"
#include "postproc/analysis/motions.h"

void rv_motions_response(const rv_run_motions *run, const double *acceleration, rv_sampling clock,
                         double *spectrum) {
    const rv_output_case *output = &run->job->model->setup->output;
    rv_response_spectrum(acceleration, clock.count, clock.step, output->spectral_damping,
                         output->periods, output->period_count, spectrum);
}

void rv_motions_fourier(const rv_run_motions *run, const double *acceleration, double *amplitudes) {
    rv_fourier_amplitudes(acceleration, run->clock.count, run->clock.step,
                          run->job->stage.wave_count > 0, run->transform_length, amplitudes);
}

void rv_stations_find_spectra(const rv_run_motions *run, rv_stations *stations) {
    const rv_output_case *output = &run->job->model->setup->output;
    stations->response =
        rv_stations_table(run, stations, "period", output->period_count, output->periods);
    if (!stations->is_line)
        stations->fourier = rv_stations_table(run, stations, "frequency",
                                              run->transform_length / 2 + 1, run->frequencies);
    for (int k = 0; k < stations->response.columns.count; k++) {
        const double *trace = stations->traces[RV_ACCELERATION] + k * run->clock.count;
        rv_motions_response(run, trace, run->clock, rv_table_column(&stations->response, k));
        if (!stations->is_line)
            rv_motions_fourier(run, trace, rv_table_column(&stations->fourier, k));
    }
}

static void add_signal(rv_run_motions *run, const char *name, const rv_signal *given,
                       const rv_signal *applied) {
    rv_pool *pool = run->job->pool;
    rv_table *table = &run->input_response;
    for (int i = 0; i < 2; i++) {
        rv_sampling clock;
        double *values = rv_signal_acceleration(pool, i ? applied : given, run->clock, &clock);
        rv_motions_response(run, values, clock, rv_table_column(table, table->columns.count));
        rv_strings_add(pool, &table->columns, "%s_%s", name, i ? "applied" : "given");
        rv_release(values);
    }
    rv_sampling clock;
    const double *samples = rv_signal_accelerogram(pool, given, &clock);
    if (!samples)
        return;
    const rv_output_case *output = &run->job->model->setup->output;
    rv_response_spectrum_of_chords(samples, clock.count, clock.step, output->spectral_damping,
                                   output->periods, output->period_count,
                                   rv_table_column(table, table->columns.count));
    rv_strings_add(pool, &table->columns, "%s_linear", name);
}

static bool is_record(const rv_signal *signal) {
    return signal && signal->type == RV_SIGNAL_RECORD;
}

void rv_motions_find_input_response(rv_run_motions *run) {
    const rv_post_job *job = run->job;
    const rv_case *setup = job->model->setup;
    const rv_conditions *supports = &job->stage.dirichlet;
    bool recorded = false;
    for (int w = 0; w < job->stage.wave_count; w++)
        recorded |= is_record(&job->stage.waves[w].signal);
    for (int i = 0; i < supports->count; i++)
        recorded |= is_record(supports->items[i].signal);
    // The model's own records have been limited to the mesh.
    const rv_case *whole =
        recorded ? rv_case_parse(job->pool, &setup->source, NULL, job->error) : setup;
    if (!whole)
        return;
    const rv_stage given = rv_case_stage(whole, job->index);
    int periods = setup->output.period_count;
    run->input_response =
        (rv_table){.key = "period",
                   .rows = periods,
                   .keys = setup->output.periods,
                   .values = RV_NEW(job->pool, double,
                                    3 * (job->stage.wave_count + supports->count) * periods)};
    for (int w = 0; w < job->stage.wave_count; w++)
        add_signal(run, rv_format(job->pool, "wave%d", w + 1), &given.waves[w].signal,
                   &job->stage.waves[w].signal);
    for (int i = 0; i < supports->count; i++)
        if (is_record(supports->items[i].signal))
            add_signal(run, rv_format(job->pool, "dirichlet%d", i + 1),
                       given.dirichlet.items[i].signal, supports->items[i].signal);
}
