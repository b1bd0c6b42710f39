// Yielding turns smooth shaking into sharp fronts. What the mesh cannot carry of them becomes
// noise, which raises the peak acceleration.
#include "common/base/vector.h"
#include "common/signals/measures.h"
#include "postproc/analysis/motions.h"

static const double margin = 1.3; // so that the filter leaves what the mesh does carry
static const double noisy_share = 0.1;

void rv_judge_harmonics(const rv_run_motions *run, rv_report *report) {
    const rv_model *model = run->job->model;
    const rv_stations *receivers = &run->receivers;
    const rv_filter carried = {.high = margin * model->carried_frequency, .order = 4};
    const int64_t length = run->components * run->clock.count;
    if (!rv_case_is_nonlinear(model->setup) || !receivers->kept_count || carried.high <= 0 ||
        carried.high * run->clock.step > 0.4)
        return;
    rv_pool *pool = run->job->pool;
    double worst = 0;
    int noisiest = 0;
    for (int k = 0; k < receivers->kept_count; k++) {
        const double *whole = receivers->traces[RV_ACCELERATION] + k * length;
        double *smooth = RV_COPY(pool, whole, length);
        for (int c = 0; c < run->components; c++)
            rv_filter_apply(&carried, smooth + c * run->clock.count, run->clock.count,
                            run->clock.step);
        const double share = 1 - rv_peak(smooth, length) / rv_peak(whole, length);
        noisiest = share > worst ? k : noisiest;
        worst = fmax(worst, share);
        rv_release(smooth);
    }
    if (worst <= noisy_share)
        rv_report_verdict(
            report, RV_GRADE_GOOD, "Harmonics",
            "At most %.0f %% of a receiver's peak acceleration comes from frequencies "
            "that yielding makes beyond those that the mesh carries.",
            100 * worst);
    else
        rv_report_verdict(
            report, RV_GRADE_CAUTION, "Harmonics",
            "At receiver %s, %.0f %% of the peak acceleration comes from above the %.3g "
            "Hz that the mesh carries. Yielding makes such frequencies, and the mesh "
            "overstates them, so the peak and the spectrum under %.2g s may be too "
            "high. Halve the elements' size, or set output.filter.high.",
            receivers->names.items[receivers->kept[noisiest]], 100 * worst,
            model->carried_frequency, 1.5 / model->carried_frequency);
}
