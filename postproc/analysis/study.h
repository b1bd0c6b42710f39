// What is worked out from the histories of a dynamic run, for its tables and its figures.
#ifndef RAVINE_POSTPROC_ANALYSIS_STUDY_H
#define RAVINE_POSTPROC_ANALYSIS_STUDY_H

#include "postproc/analysis/reference.h"
#include "postproc/report/report.h"

enum { RV_DISPLACEMENT, RV_VELOCITY, RV_ACCELERATION, RV_ARIAS, RV_MEASURE_COUNT };

// The receivers, or the nodes of the output line. Only the `kept` points have traces and spectra,
// and tables of spectra have the columns [kept point][component].
typedef struct {
    const char *folder, *spectra_folder;
    bool is_line;
    int count, kept_count;
    rv_site *sites;
    rv_strings names;
    double *distances; // along the line
    int *kept;

    double *traces[RV_MOTION_COUNT];    // [kept point][component][sample], or NULL
    double *measures[RV_MEASURE_COUNT]; // [component][point], in `peaks`
    rv_table peaks, fourier, response;

    // With a wave:
    rv_soil_column *soils;
    rv_table motion_1d, response_1d, aggravation, transfer[RV_REFERENCE_COUNT];
    double ringing; // the largest error of a 1D motion, as a share of its peak
} rv_stations;

// Neighbouring terms of a transform that make one row of a transfer function.
typedef struct {
    int first, count;
} rv_band;

// What all the points are compared with.
typedef struct {
    rv_reference *reference;
    rv_borer *borer;
    int wave_for[3]; // the wave that each component is referred to
    int partner[3];  // the 1D component: itself, or the principal one if the site has none of it
    int principal;
    int band_count;
    rv_band *bands;
    double *frequencies;
    double *levels[2]; // incident and outcrop, [wave][band]; NaN where the wave has no energy
    rv_table fourier;  // [wave][incident, outcrop]
} rv_input;

typedef struct {
    const rv_post_job *job;
    int components;
    rv_sampling clock;
    double *times;
    int shown; // the motion of the wiggle section
    int transform_length;
    double *frequencies; // of the transform's terms
    rv_input input;
    rv_table input_response; // for each signal: as given, as applied, and an accelerogram as chords
    rv_stations receivers, line;
} rv_study;

static inline char rv_study_axis(const rv_study *study, int component) {
    return (char)('x' + rv_model_axis(study->job->model, component));
}

static inline double *rv_table_column(const rv_table *table, int column) {
    return table->values + column * table->rows;
}

// stations.c: the points, their peaks and their traces.
bool rv_stations_read(const rv_study *study, bool line, rv_stations *stations);
// A zeroed table with a column for each kept point and component.
rv_table rv_stations_table(const rv_study *study, const rv_stations *stations, const char *key,
                           int64_t rows, const double *keys);

// spectra.c
void rv_study_response(const rv_study *study, const double *acceleration, rv_sampling clock,
                       double *spectrum);
void rv_stations_find_spectra(const rv_study *study, rv_stations *stations);
void rv_study_find_input_response(rv_study *study);

// comparison.c: needs a wave.
void rv_study_find_input(rv_study *study);
void rv_stations_compare(const rv_study *study, rv_stations *stations);

// show_*.c
void rv_study_show_motion(const rv_study *study, rv_report *report);
void rv_study_show_spectra(const rv_study *study, rv_report *report);
// The kept points' (or all the points') places on the axis of a plot along the line.
double *rv_line_places(const rv_study *study, bool kept, const char **label);

#endif
