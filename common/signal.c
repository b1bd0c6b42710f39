#include "common/signal.h"

#include <math.h>

double rv_signal_value(const rv_signal *signal, double time) {
    double phase = M_PI * signal->frequency * (time - signal->delay);
    double s = phase * phase;
    return signal->amplitude * (1 - 2 * s) * exp(-s);
}

// The Ricker's spectrum, over its peak, is x exp(1 - x) with x = (f / frequency)^2.
rv_signal_band rv_signal_measure(const rv_signal *signal) {
    double frequency = signal->frequency;
    return (rv_signal_band){
        .start = signal->delay - sqrt(12.4) / (M_PI * frequency), // (2s - 1) exp(-s) < 1e-4
        .typical = sqrt(1.25) * frequency,
        .resolved = 2.5 * frequency,
        .highest = sqrt(15.25) * frequency, // x exp(1 - x) < 1e-5
    };
}
