// Peaks, spectra, transfer functions and aggravation factors: their tables and their figures.
#ifndef RAVINE_POSTPROC_ANALYSIS_ANALYSIS_H
#define RAVINE_POSTPROC_ANALYSIS_ANALYSIS_H

#include "postproc/report/report.h"

// A run with no accelerations only has an earlier run's tables removed.
bool rv_post_analyse(const rv_post_job *job, rv_report *report, rv_strings *warnings);

#endif
