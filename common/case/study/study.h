// A study: the case solved for each of its records, in each of its random profiles, for each
// variant of its sweep.
#ifndef RAVINE_COMMON_CASE_STUDY_STUDY_H
#define RAVINE_COMMON_CASE_STUDY_STUDY_H

#include "common/case.h"
#include "common/signals/design_spectrum.h"
#include <stdint.h>

typedef struct {
    const char *name, *where;
    rv_signal signal; // whose amplitude is the factor that brings it to any target
} rv_study_record;

// Toro's (1995) model of how shear speeds vary about their median from one profile to the next.
typedef struct {
    int count; // 0 when the profile is as the case gives it
    int seed;
    double sigma;            // of the logarithm
    double adjacent, length; // the correlation of thin layers at the ground, and its reach
    double deep, exponent;   // that at 200 m, and how it grows with depth
    bool measured_layers;    // the column's own rows; otherwise they are drawn too
    bool *varied;            // by material
} rv_random_profiles;

struct rv_study_case {
    int record_count; // 0 when the wave has its own signal
    rv_study_record *records;
    bool own_durations; // each run lasts as long as its record
    rv_design_spectrum target;
    rv_random_profiles profiles;
    int variant_count, variant; // from 0; 1 with no sweep
    const char **variant_names; // the settings of each
    int only;                   // from 1: the run that stands for the whole case; 0 for all
};

// Whether it is solved as a study, and not as one of its runs.
static inline bool rv_case_is_study(const rv_case *setup) {
    return setup->study && !setup->study->only;
}

static inline int rv_study_records(const rv_study_case *study) {
    return study->record_count ? study->record_count : 1;
}

// Of one variant. They go through the records for each profile.
static inline int rv_study_runs(const rv_study_case *study) {
    return rv_study_records(study) * (study->profiles.count ? study->profiles.count : 1);
}

// The case as one of the runs has it, from 0. It shares most of `setup`.
rv_case *rv_study_run(rv_pool *pool, const rv_case *setup, int run);

// In the output folder: a variant's model, and the journal in which the first rank keeps its runs.
const char *rv_study_model_name(rv_pool *pool, int variant);
#define RV_JOURNAL_NAME "study.journal"
// Starts the names of a variant's tables.
const char *rv_study_prefix(rv_pool *pool, const rv_study_case *study, int variant);

// "24 runs: 12 records in 2 variants".
const char *rv_study_describe(rv_pool *pool, const rv_study_case *study);
// Changes with the case, with any file that it names, and with the program's version.
uint64_t rv_study_digest(const rv_case *setup);

#endif
