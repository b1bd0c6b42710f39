// What is worked out from the histories of a dynamic run, for its tables and its figures.
#ifndef RAVINE_POSTPROC_ANALYSIS_MOTIONS_H
#define RAVINE_POSTPROC_ANALYSIS_MOTIONS_H

#include "common/case/requests.h"
#include "common/site/reference.h"
#include "postproc/report/report.h"

enum { RV_DISPLACEMENT, RV_VELOCITY, RV_ACCELERATION, RV_ARIAS, RV_MEASURE_COUNT };

// The receivers, or the nodes of the output line. Only the `kept` points have traces and spectra,
// and tables of spectra have the columns [kept point][component].
typedef struct {
    const char *folder, *spectra_folder;
    bool is_line, packed;
    int count, kept_count;
    rv_site *sites;
    rv_strings names;
    const double *distances; // along a line, or NULL
    int *kept;

    double *traces[RV_MOTION_COUNT];    // [kept point][component][sample], or NULL
    double *measures[RV_MEASURE_COUNT]; // [component][point], in `peaks`
    rv_table peaks, fourier, response;

    // With a wave:
    rv_soil_column *soils;
    rv_table motion_1d, response_1d, aggravation, transfer[RV_REFERENCE_COUNT];
    double ringing;        // the largest error of a 1D motion, as a share of its peak
    int yielding, blended; // the kept points whose columns yield, and are between two solved ones
} rv_stations;

// Neighbouring terms of a transform that make one row of a transfer function.
typedef struct {
    int first, count;
} rv_band;

typedef struct {
    int count;
    rv_band *items;
    double *frequencies;
} rv_bands;

// Under this share of its peak a spectrum has no energy, and a component no motion.
#define RV_FAINT 0.01

// What all the points are compared with.
typedef struct {
    rv_reference *reference;
    const rv_column_set *solved; // by the solver, in time; or NULL
    rv_strata *strata;
    int partner[3];    // the 1D component: itself, or the principal one if the site has none of it
    int principal;     // in which the free field moves most, or with none the receivers do
    double *shares[3]; // [component][wave]: what each wave adds to the component's reference
    const double *outcrop;    // the acceleration of bare rock that drives the principal component
    const double *free_field; // its acceleration at the ground: [component][sample]
    rv_bands bands;
    double *levels[2]; // incident and outcrop, [component][band]; NaN where there is no energy
    rv_table histories, fourier; // [wave][incident, outcrop]
} rv_input;

typedef struct {
    const rv_post_job *job;
    int components;
    rv_sampling clock;
    double *times;
    int shown; // the motion of the wiggle section
    int transform_length;
    double *frequencies; // of the transform's terms
    double *periods;     // 0, which stands for the peak acceleration, and then the spectra's
    rv_input input;
    rv_table input_response; // for each signal: as given, as applied, and an accelerogram as chords
    rv_stations receivers, line;
    rv_table fourier_ratios, response_ratios; // [ratio][component]
    rv_table horizontal;                      // in 3D: [receiver][RotD50, RotD100, geometric mean]
} rv_run_motions;

static inline char rv_motions_axis(const rv_run_motions *run, int component) {
    return (char)('x' + rv_model_axis(run->job->model, component));
}

static inline bool rv_motions_has_section(const rv_run_motions *run) {
    return run->line.count > 0 && run->job->line.section_count > 1;
}

static inline void rv_motions_filter(const rv_run_motions *run, double *trace) {
    rv_filter_apply(&run->job->model->setup->requests->filter, trace, run->clock.count,
                    run->clock.step);
}

static inline double rv_quotient(double value, double reference) {
    return reference > 0 ? value / reference : (double)NAN;
}

// stations.c: the points, their peaks and their traces.
bool rv_stations_read(const rv_run_motions *run, bool line, rv_stations *stations);
// A zeroed table with a column for each kept point and component.
rv_table rv_stations_table(const rv_run_motions *run, const rv_stations *stations, const char *key,
                           int64_t rows, const double *keys);

// spectra.c
void rv_motions_response(const rv_run_motions *run, const double *acceleration, rv_sampling clock,
                         double *spectrum);
// amplitudes[term of the transform]
void rv_motions_fourier(const rv_run_motions *run, const double *acceleration, double *amplitudes);
void rv_stations_find_spectra(const rv_run_motions *run, rv_stations *stations);
void rv_motions_find_input_response(rv_run_motions *run);

// noise.c
void rv_motions_judge_noise(const rv_run_motions *run, rv_report *report);

// bands.c
rv_bands rv_lay_out_bands(const rv_run_motions *run);
// levels[band]: the root mean square of its amplitudes.
void rv_gather_bands(const rv_bands *bands, const double *amplitudes, double *levels);
double *rv_spectrum_levels(rv_pool *pool, const rv_bands *bands, const double *amplitudes);
// The same for an acceleration.
double *rv_band_levels(rv_pool *pool, const rv_run_motions *run, const rv_bands *bands,
                       const double *trace);
// Whether each band holds energy, in acceleration or in velocity.
bool *rv_find_strong_bands(rv_pool *pool, const rv_run_motions *run, const rv_bands *bands,
                           const double *amplitudes);

// resonance.c
typedef struct {
    double ratio, frequency; // 0 if there is none
} rv_resonance;

// A resonance amplifies by at least this much.
#define RV_LEAST_RESONANCE 1.5
// The lowest. `input` has the levels that the ratios are over.
rv_resonance rv_find_resonance(const rv_run_motions *run, const rv_bands *bands,
                               const double *ratios, const double *input);
// The same for one acceleration over another. If a structure's frequency on a `fixed` base is
// known, and so positive, it is the strongest that can stem from that.
rv_resonance rv_find_resonance_over(const rv_run_motions *run, const double *trace,
                                    const double *base, double fixed);

// buildings.c: the storeys' drifts and shears, and the floors' spectra; with tables.
void rv_motions_show_buildings(const rv_run_motions *run, rv_report *report);

// ratios.c: one receiver over another, and both horizontal components together.
enum { RV_ROTD50, RV_ROTD100, RV_GEOMETRIC_MEAN, RV_HORIZONTAL_COUNT };
void rv_motions_find_ratios(rv_run_motions *run);
void rv_motions_find_horizontal(rv_run_motions *run);

// comparison.c: needs a wave.
void rv_motions_find_input(rv_run_motions *run);
void rv_stations_compare(const rv_run_motions *run, rv_stations *stations);

// show_*.c
void rv_motions_show_findings(const rv_run_motions *run, rv_report *report);
void rv_motions_show_bodies(const rv_run_motions *run, rv_report *report); // bodies.c; with tables
void rv_motions_show_motion(const rv_run_motions *run, rv_report *report);
void rv_motions_show_spectra(const rv_run_motions *run, rv_report *report);
void rv_motions_map_peaks(const rv_run_motions *run, rv_report *report);
void rv_motions_map_aggravation(const rv_run_motions *run, rv_report *report);

// In the order that they are shown.
typedef struct {
    int measure;
    const char *label;
    double scale; // from SI to the label's unit
} rv_measure_label;
extern const rv_measure_label rv_measures[RV_MEASURE_COUNT];

// Where the nodes of the line's section (or all of a line's) stand on the axis of a plot.
double *rv_line_places(const rv_run_motions *run, bool section, const char **label);
// "the output line", or where the section crosses the output surface.
const char *rv_section_name(const rv_run_motions *run);
// Each kept node's aggravation factor: the largest at any period, or that on peak acceleration.
double *rv_line_factors(const rv_run_motions *run, int component, bool largest);
// For ratios that are 1 on a flat site, unless that has no such component.
rv_colour_bar rv_ratio_bar(const rv_run_motions *run, int component, const char *label,
                           const double *values, int count);

#endif
