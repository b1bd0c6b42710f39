// Functions of time that drive waves, sources and boundary values.
#ifndef RAVINE_COMMON_SIGNAL_H
#define RAVINE_COMMON_SIGNAL_H

#include "common/expression.h"

typedef enum {
    RV_SIGNAL_RICKER,
    RV_SIGNAL_GAUSSIAN,
    RV_SIGNAL_BRUNE,
    RV_SIGNAL_SMOOTHED_BRUNE,
    RV_SIGNAL_EXPRESSION,
    RV_SIGNAL_RECORD
} rv_signal_type;

// What a run must know of a signal to choose its start, its steps and its sampling. The
// frequencies, in Hz, are those of a Ricker pulse itself, of a record's acceleration, and of the
// rate of the others.
typedef struct {
    double start;    // before this time the signal is under 1e-4 of its peak
    double typical;  // root-mean-square frequency
    double resolved; // the mesh should carry this frequency: 2.5 times a Ricker's own
    // Nothing above it matters: under 1e-5 of the spectrum's peak, if that comes soon.
    double highest;
} rv_signal_band;

typedef struct rv_trace rv_trace;

typedef struct {
    rv_signal_type type;
    double amplitude, frequency, delay;
    rv_value expression; // of t, which counts from the delay; the signal is 0 before
    rv_signal_band band; // of an expression, from rv_signal_survey()
    rv_trace *trace;     // of a record
} rv_signal;

// Cheap at any time. Brune's functions, expressions and records need not return to zero.
double rv_signal_value(const rv_signal *signal, double time);
rv_signal_band rv_signal_measure(const rv_signal *signal);

typedef enum { RV_SIGNAL_CONTINUOUS, RV_SIGNAL_JUMPS, RV_SIGNAL_NOT_FINITE } rv_signal_verdict;

// Sets `band` from samples of the signal, from its delay until a little over `span` later.
rv_signal_verdict rv_signal_survey(rv_signal *signal, double span);

#endif
