// From a study's journal to its tables.
#ifndef RAVINE_SOLVER_STUDY_STATISTICS_H
#define RAVINE_SOLVER_STUDY_STATISTICS_H

#include "common/files/stored_tables.h"
#include "common/text/json.h"
#include "solver/study/journal.h"

// Of all the variants so far.
typedef struct {
    rv_stored_tables tables;
    int solved, failed, unconverged;
    int strained;   // runs that went beyond the range of the equivalent-linear method
    double strain;  // the greatest of any
    double carried; // the least frequency that a mesh carries
    rv_strings failures, warnings;
} rv_study_findings;

// Adds those of one variant, whose model is whole.
bool rv_add_statistics(rv_pool *pool, const rv_journal *journal, const rv_model *model,
                       rv_study_findings *findings, rv_error *error);

#endif
