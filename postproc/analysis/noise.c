// Judges how much of the receivers' acceleration lies beyond the frequencies that the mesh carries.
#include "common/base/vector.h"
#include "common/signals/measures.h"
#include "postproc/analysis/motions.h"
#include "postproc/report/parts.h"

static const double TRUSTED_NOISE = 0.1;
// Just past the frequency that it carries, a mesh is still right to a few per cent.
static const double TRUSTED_SOFTENED = 0.25;

// By root mean square.
static double share_over(const rv_run_motions *run, double frequency) {
    const rv_table *spectra = &run->receivers.fourier;
    double energies[2] = {0};
    for (int64_t i = 0; i < spectra->rows * spectra->columns.count; i++)
        energies[spectra->keys[i % spectra->rows] > frequency] +=
            spectra->values[i] * spectra->values[i];
    return sqrt(energies[1] / (energies[0] + energies[1]));
}

// The most that a receiver's peak loses without the frequencies over this one.
static double share_of_peak(const rv_run_motions *run, double frequency, const char **name) {
    const rv_stations *receivers = &run->receivers;
    const rv_filter filter = {.high = frequency, .order = 4};
    const int64_t length = run->components * run->clock.count;
    double worst = 0;
    for (int k = 0; frequency * run->clock.step <= 0.4 && k < receivers->kept_count; k++) {
        const double *whole = receivers->traces[RV_ACCELERATION] + k * length;
        double *smooth = RV_COPY(run->job->pool, whole, length);
        for (int c = 0; c < run->components; c++)
            rv_filter_apply(&filter, smooth + c * run->clock.count, run->clock.count,
                            run->clock.step);
        const double share = 1 - rv_peak(smooth, length) / rv_peak(whole, length);
        *name = share > worst ? receivers->names.items[receivers->kept[k]] : *name;
        worst = fmax(worst, share);
        rv_release(smooth);
    }
    return worst;
}

// A signal's band is judged on displacement. Acceleration weighs high frequencies far more, and a
// sharp source can fill it with the mesh's own ringing. The fronts that yielding makes ring only
// briefly, and so show in the peak alone.
static void judge_ringing(const rv_run_motions *run, rv_report *report) {
    const rv_model *model = run->job->model;
    const double limit = 1.5 * model->carried_frequency; // records are faded out up to here
    if (model->setup->problem != RV_SOIL_DYNAMICS || limit <= 0)
        return;
    const double share = share_over(run, limit);
    const char *name = NULL;
    const double of_peak =
        rv_case_is_nonlinear(model->setup) ? share_of_peak(run, limit, &name) : 0;
    if (share > TRUSTED_NOISE)
        rv_report_verdict(
            report, RV_GRADE_CAUTION, "Acceleration",
            "%.0f %% of the receivers' acceleration, by root mean square, is over %.3g "
            "Hz, which the mesh does not carry. Do not trust peak accelerations, or "
            "spectra under %.2g s; refine the mesh, or use a smoother signal.",
            100 * share, limit, 1 / model->carried_frequency);
    else if (of_peak > TRUSTED_NOISE)
        rv_report_verdict(
            report, RV_GRADE_CAUTION, "Acceleration",
            "At receiver %s, %.0f %% of the peak acceleration is over %.3g Hz. Yielding makes such "
            "frequencies, and the mesh overstates them, so the peak and the spectrum under %.2g s "
            "may be too high. Halve the elements' size, or set output.filter.high.",
            name, 100 * of_peak, limit, 1 / model->carried_frequency);
}

// Soil that has softened carries less, but also lets less through.
static void judge_softened_mesh(const rv_run_motions *run, rv_report *report) {
    const rv_entry *facts =
        rv_document_find(rv_read_summary(run->job->pool, run->job->results), "equivalent_linear");
    const double carried = rv_fact(facts, "carried_frequency");
    const double share = carried > 0 ? share_over(run, carried) : (double)NAN;
    if (!isnan(share))
        rv_report_verdict(
            report, share > TRUSTED_SOFTENED ? RV_GRADE_CAUTION : RV_GRADE_GOOD, "Softened mesh",
            "Once softened, the mesh carries %.3g Hz, and %.0f %% of the receivers' acceleration, "
            "by root mean square, is faster.%s",
            carried, 100 * share,
            share > TRUSTED_SOFTENED ? " Make the soil's elements smaller or raise mesh.order, or "
                                       "measure the error with -verify."
                                     : "");
}

void rv_motions_judge_noise(const rv_run_motions *run, rv_report *report) {
    judge_ringing(run, report);
    judge_softened_mesh(run, report);
}
