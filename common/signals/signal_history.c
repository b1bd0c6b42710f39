#include "common/signals/signal_history.h"

#include "common/signals/records/trace.h"

#include <math.h>

double *rv_signal_acceleration(rv_pool *pool, const rv_signal *signal, rv_sampling run,
                               rv_sampling *sampling) {
    const rv_trace *trace = signal->trace;
    *sampling = run;
    if (trace) {
        double step = fmax(trace->interval, 1 / (4 * trace->band.highest));
        double count = (trace->count - 1) * trace->interval / step + 1;
        *sampling = (rv_sampling){(int64_t)count, signal->delay + trace->first_time, step};
    }
    double *values = RV_NEW(pool, double, sampling->count);
    double nudge = sampling->step / (trace ? 100 : 1); // a formula may have corners
    for (int64_t i = 1; i + 1 < sampling->count; i++) {
        double time = sampling->first + (double)i * sampling->step;
        values[i] = (rv_signal_value(signal, time - nudge) - 2 * rv_signal_value(signal, time) +
                     rv_signal_value(signal, time + nudge)) /
                    (nudge * nudge);
    }
    return values;
}

double *rv_signal_accelerogram(rv_pool *pool, const rv_signal *signal, rv_sampling *sampling) {
    const rv_trace *trace = signal->trace;
    if (!trace || trace->series.quantity != RV_ACCELERATION)
        return NULL;
    *sampling = (rv_sampling){trace->series.count, signal->delay + trace->series.first_time,
                              trace->series.interval};
    double *values = RV_NEW(pool, double, sampling->count);
    for (int64_t i = 0; i < sampling->count; i++)
        values[i] = signal->amplitude * trace->series.samples[i];
    return values;
}
