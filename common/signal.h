// Functions of time that drive waves, sources and boundary values.
#ifndef RAVINE_COMMON_SIGNAL_H
#define RAVINE_COMMON_SIGNAL_H

typedef enum { RV_SIGNAL_RICKER, RV_SIGNAL_RECORD } rv_signal_type;

typedef struct {
    rv_signal_type type;
    double amplitude, frequency, delay;
} rv_signal;

// What a run must know of a signal to choose its start, its steps and its sampling.
typedef struct {
    double start;    // before this time the signal is under 1e-4 of its peak
    double typical;  // root-mean-square frequency, Hz
    double resolved; // the mesh should carry this frequency: 2.5 times a Ricker's own
    double highest;  // nothing above this frequency matters: under 1e-5 of the spectrum's peak
} rv_signal_band;

double rv_signal_value(const rv_signal *signal, double time);
rv_signal_band rv_signal_measure(const rv_signal *signal);

#endif
