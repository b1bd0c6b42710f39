// What a study keeps of one run.
#ifndef RAVINE_SOLVER_STUDY_DIGEST_H
#define RAVINE_SOLVER_STUDY_DIGEST_H

#include "common/case/study/study.h"
#include "common/site/profile.h"
#include "common/site/reference.h"

// The same for all the runs of a variant. The stations are the receivers, and then some of the
// output line's points.
typedef struct {
    int receivers, stations, components;
    int rows;        // of a spectrum: the peak acceleration, and then the periods
    int line_stride; // from one of those points to the next
    bool compared;   // with 1D columns
    int64_t profile_rows;
    bool keeps_histories;
} rv_digest_layout;

rv_digest_layout rv_digest_layout_of(const rv_model *model);
// The station of a point of the output line, or -1.
static inline int rv_line_station(const rv_digest_layout *layout, int item) {
    return item % layout->line_stride == 0 ? layout->receivers + item / layout->line_stride : -1;
}

typedef struct {
    int32_t variant, run;
    int32_t failed;
    int32_t iterations, converged; // of an equivalent-linear run
    double strain;                 // likewise; see rv_softening_report
    rv_sampling clock;             // of the histories, which may have no samples
} rv_run_facts;

typedef struct {
    rv_run_facts facts;
    const char *text; // why it failed, or its warnings, one a line
    int64_t length;
    double *values;                      // all that follows
    double *input;                       // [row], of the outcrop motion
    double *response, *response_1d;      // [station][component][row]
    double (*profile)[RV_PROFILE_WIDTH]; // [profile row]
    double *histories;                   // [receiver][component][sample], of acceleration
} rv_run_digest;

rv_run_digest rv_digest_create(rv_pool *pool, const rv_digest_layout *layout, rv_run_facts facts);

// Adds a station's accelerations, [component][sample].
void rv_digest_station(const rv_run_digest *digest, const rv_digest_layout *layout,
                       const rv_case *setup, int station, rv_sampling clock, const double *motion);
// spectrum[row] of one history.
void rv_digest_spectrum(const rv_case *setup, rv_sampling clock, const double *acceleration,
                        double *spectrum);
// That of the outcrop motion of the first wave. `reference` is NULL where that moves a rigid base.
void rv_digest_input(const rv_case *setup, rv_reference *reference, rv_sampling clock,
                     double *spectrum);

// A run of a `column` in the frequency domain, which needs no mesh. `model` has the run's case.
// `input` is its spectrum where that is known already, and else NULL.
rv_run_digest rv_digest_column(rv_pool *pool, const rv_model *model, const rv_digest_layout *layout,
                               const double *input);

#endif
