// The answers on the shaking with which the report opens.
#include "common/case/structure/structure.h"
#include "common/model/contacts.h"
#include "common/signals/measures.h"
#include "common/signals/response.h"
#include "postproc/analysis/motions.h"
#include "postproc/job/histories.h"
#include "postproc/report/parts.h"

enum { MOST_ROWS = 12 };

// A point that has spectra.
typedef struct {
    const rv_stations *stations;
    int kept;
} point;

static int column_of(const rv_run_motions *run, point at) {
    return at.kept * run->components + run->input.principal;
}

static const char *name_of(const rv_run_motions *run, const rv_stations *stations, int index) {
    return stations->is_line ? rv_describe_place(run->job, stations->sites[index].x)
                             : stations->names.items[index];
}

static bool is_built(point at) {
    return at.stations->soils && at.stations->soils[at.kept].built;
}

// Visits the receivers, and then the line.
static bool next_point(const rv_run_motions *run, point *at) {
    *at = at->stations ? (point){at->stations, at->kept + 1} : (point){&run->receivers, 0};
    if (at->stations == &run->receivers && at->kept == run->receivers.kept_count)
        *at = (point){&run->line, 0};
    return at->kept < at->stations->kept_count;
}

typedef struct {
    double size, key; // its period or frequency
    point at;         // with no stations if there is none
} extreme;

// A receiver has a name, and so stands for a point of the line that is hardly greater.
static void keep_greater(extreme *best, extreme found) {
    const bool named =
        best->at.stations && !best->at.stations->is_line && found.at.stations->is_line;
    if (found.size > best->size * (named ? 1.005 : 1))
        *best = found;
}

static extreme resonance_at(rv_resonance found, point at) {
    return (extreme){found.ratio, found.frequency, at};
}

static void add_period(const rv_run_motions *run, rv_report *report, extreme found, bool built) {
    rv_pool *pool = run->job->pool;
    rv_finding finding = {built ? "structure_period" : "site_period", 1 / found.key,
                          built ? "Period of the structure" : "Period of the site", "none",
                          rv_format(pool, "nothing resonates by %g or more", RV_LEAST_RESONANCE)};
    if (found.size > 0 && found.at.stations) {
        finding.text = rv_format(pool, "%.3g s", finding.value);
        finding.detail =
            rv_format(pool, "the lowest resonance, %.3g Hz, at %s", found.key,
                      name_of(run, found.at.stations, found.at.stations->kept[found.at.kept]));
    }
    // A building of `output.storeys` has a finding of its own.
    if (!built || (found.size > 0 && !run->job->model->setup->structure->building_count))
        rv_report_finding(report, finding);
}

// The lowest that is at least half as strong as any, where it is strongest.
static extreme choose_resonance(const extreme *found, int count) {
    double strongest = 0;
    double lowest = INFINITY;
    for (int i = 0; i < count; i++)
        strongest = fmax(strongest, found[i].size);
    for (int i = 0; i < count; i++)
        lowest = found[i].size > strongest / 2 ? fmin(lowest, found[i].key) : lowest;
    extreme best = {.size = 0};
    for (int i = 0; i < count; i++)
        if (found[i].key < 1.15 * lowest)
            keep_greater(&best, found[i]);
    return best;
}

// Of the ground, and of any structure.
static void find_periods(const rv_run_motions *run, rv_report *report) {
    extreme *found[2] = {NULL};
    int counts[2] = {0};
    for (point at = {0}; next_point(run, &at);)
        *RV_APPEND(run->job->pool, found[is_built(at)], counts[is_built(at)]) = resonance_at(
            rv_find_resonance(
                run, &run->input.bands,
                rv_table_column(&at.stations->transfer[RV_TO_OUTCROP], column_of(run, at)),
                run->input.levels[RV_TO_OUTCROP] + run->input.principal * run->input.bands.count),
            at);
    for (int built = 0; built < 2; built++)
        if (counts[built])
            add_period(run, report, choose_resonance(found[built], counts[built]), built);
}

// Of a model that its supports shake.
static void find_period_over_base(const rv_run_motions *run, const double *base,
                                  rv_report *report) {
    extreme best = {.size = 0};
    for (point at = {0}; next_point(run, &at);)
        keep_greater(&best,
                     resonance_at(rv_find_resonance_over(run,
                                                         at.stations->traces[RV_ACCELERATION] +
                                                             column_of(run, at) * run->clock.count,
                                                         base, 0),
                                  at));
    add_period(run, report, best, run->job->model->setup->problem != RV_SOIL_DYNAMICS);
}

// Of any component, at any node of the line too.
static void find_peak(const rv_run_motions *run, const double *input, rv_report *report) {
    rv_pool *pool = run->job->pool;
    const rv_stations *const sets[] = {&run->receivers, &run->line};
    extreme best = {.size = 0};
    for (int s = 0; s < RV_LENGTH(sets); s++)
        for (int i = 0; i < sets[s]->count * run->components; i++)
            keep_greater(&best,
                         (extreme){sets[s]->measures[RV_ACCELERATION][i], .at = {sets[s], i}});
    const rv_stations *stations = best.at.stations;
    if (!stations)
        return;
    const char *under =
        input ? rv_format(pool, ", under %s %s", rv_in_g(pool, rv_peak(input, run->clock.count)),
                          run->input.reference ? "on bare rock" : "at the base")
              : "";
    rv_report_finding(
        report,
        (rv_finding){"peak_acceleration", best.size, "Peak acceleration", rv_in_g(pool, best.size),
                     rv_format(pool, "along %c at %s%s",
                               rv_motions_axis(run, best.at.kept / stations->count),
                               name_of(run, stations, best.at.kept % stations->count), under)});
}

// Of the ground's spectra, over the `input`'s or with none over the 1D motion's.
static void find_ratio(const rv_run_motions *run, const double *input, rv_report *report) {
    rv_pool *pool = run->job->pool;
    const rv_output_case *output = &run->job->model->setup->output;
    double *under = RV_NEW(pool, double, output->period_count);
    if (input)
        rv_motions_response(run, input, run->clock, under);
    extreme best = {.size = 0};
    for (point at = {0}; next_point(run, &at);) {
        const double *over = rv_table_column(&at.stations->response, column_of(run, at));
        const double *own =
            input ? under : rv_table_column(&at.stations->response_1d, column_of(run, at));
        for (int p = 0; !is_built(at) && p < output->period_count; p++)
            keep_greater(&best, (extreme){rv_quotient(over[p], own[p]), output->periods[p], at});
    }
    if (!best.at.stations)
        return;
    const int column = column_of(run, best.at);
    const double on_peak =
        input ? rv_peak(best.at.stations->traces[RV_ACCELERATION] + column * run->clock.count,
                        run->clock.count) /
                    rv_peak(input, run->clock.count)
              : rv_table_column(&best.at.stations->aggravation, column)[0];
    rv_report_finding(report, (rv_finding){input ? "amplification" : "aggravation", best.size,
                                           !input                 ? "Aggravation, over 1D"
                                           : run->input.reference ? "Amplification, over rock"
                                                                  : "Amplification, over the base",
                                           rv_format(pool, "%.2f", best.size),
                                           rv_format(pool, "at %s and %.2g s; %.2f on PGA there",
                                                     name_of(run, best.at.stations,
                                                             best.at.stations->kept[best.at.kept]),
                                                     best.key, on_peak)});
}

// With a `second` trace, the RotD50 of both, and `peak` is not used.
static void add_spectrum(const rv_run_motions *run, const double *trace, const double *second,
                         double peak, rv_strings *cells) {
    const double damping = run->job->model->setup->output.spectral_damping;
    double periods[1 + RV_USUAL_PERIOD_COUNT] = {0};
    double values[1 + RV_USUAL_PERIOD_COUNT] = {peak};
    for (int p = 0; p < RV_USUAL_PERIOD_COUNT; p++)
        periods[1 + p] = rv_usual_periods[p];
    if (second)
        rv_rotated_spectra((const double *[]){trace, second}, run->clock.count, run->clock.step,
                           damping, periods, RV_LENGTH(periods), values,
                           (double[RV_LENGTH(periods)]){0});
    else
        rv_response_spectrum(trace, run->clock.count, run->clock.step, damping, rv_usual_periods,
                             RV_USUAL_PERIOD_COUNT, values + 1);
    for (int p = 0; p < RV_LENGTH(values); p++)
        rv_add_number(run->job->pool, cells, values[p] / RV_GRAVITY);
}

static void list_spectra(const rv_run_motions *run, const double *input, rv_report *report) {
    rv_pool *pool = run->job->pool;
    const rv_case *setup = run->job->model->setup;
    const rv_stations *receivers = &run->receivers;
    const int up = rv_model_upright_axis(run->job->model);
    const int64_t count = run->clock.count;
    // Shaking along both level axes has no component that stands for it.
    const bool turned =
        run->components == 3 && run->job->stage.wave_count != 1 && run->input.principal != up;
    rv_strings cells = {0};
    for (int r = 0; r < RV_MIN(receivers->count, MOST_ROWS); r++) {
        const double *traces = receivers->traces[RV_ACCELERATION] + r * run->components * count;
        rv_strings_add(pool, &cells, "%s", receivers->names.items[r]);
        add_spectrum(
            run, traces + (turned ? (up + 1) % 3 : run->input.principal) * count,
            turned ? traces + (up + 2) % 3 * count : NULL,
            receivers->measures[RV_ACCELERATION][run->input.principal * receivers->count + r],
            &cells);
    }
    if (input && cells.count) {
        rv_strings_add(
            pool, &cells, "%s%s", run->input.reference ? "Input, on bare rock" : "The base",
            turned ? rv_format(pool, ", along %c", rv_motions_axis(run, run->input.principal))
                   : "");
        add_spectrum(run, input, NULL, rv_peak(input, count), &cells);
    }
    const rv_strings heads = rv_spectrum_heads(pool, "Receiver");
    rv_report_opening(report);
    rv_report_table(
        report,
        rv_format(pool, "Spectral acceleration %s in g, at %g %% damping",
                  turned ? "(RotD50)"
                         : rv_format(pool, "along %c", rv_motions_axis(run, run->input.principal)),
                  100 * setup->output.spectral_damping),
        &heads, &cells);
    const rv_filter *filter = &setup->requests->filter;
    if (rv_filter_is_on(filter))
        rv_report_paragraph(
            report, "Motion at the receivers and along the line is filtered, to pass %s%s%s.",
            filter->low > 0 ? rv_format(pool, "from %g Hz", filter->low) : "",
            filter->low > 0 && filter->high > 0 ? " " : "",
            filter->high > 0 ? rv_format(pool, "up to %g Hz", filter->high) : "");
}

void rv_motions_show_findings(const rv_run_motions *run, rv_report *report) {
    const rv_table base = rv_post_read_history(run->job, "base/acceleration");
    const double *input = run->input.outcrop;
    if (input) {
        find_periods(run, report);
    } else if (base.columns.count == run->components) {
        rv_motions_filter(run, rv_table_column(&base, run->input.principal));
        input = rv_table_column(&base, run->input.principal);
        find_period_over_base(run, input, report);
    }
    find_peak(run, input, report);
    if (input)
        find_ratio(run, input, report);
    if (run->input.reference && !rv_case_is_column(run->job->model->setup))
        find_ratio(run, NULL, report);
    list_spectra(run, input, report);
}
