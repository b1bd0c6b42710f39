#include "common/signals/design_spectrum.h"

#include <assert.h>
#include <math.h>

rv_design_spectrum rv_eurocode_spectrum(double acceleration, int ground_type, int spectrum_type,
                                        double damping) {
    // S, TB, TC and TD, from tables 3.2 and 3.3.
    static const double parameters[2][5][4] = {{{1.0, 0.15, 0.4, 2.0},
                                                {1.2, 0.15, 0.5, 2.0},
                                                {1.15, 0.20, 0.6, 2.0},
                                                {1.35, 0.20, 0.8, 2.0},
                                                {1.4, 0.15, 0.5, 2.0}},
                                               {{1.0, 0.05, 0.25, 1.2},
                                                {1.35, 0.05, 0.25, 1.2},
                                                {1.5, 0.10, 0.25, 1.2},
                                                {1.8, 0.10, 0.30, 1.2},
                                                {1.6, 0.05, 0.25, 1.2}}};
    assert(ground_type >= 0 && ground_type < 5 && (spectrum_type == 1 || spectrum_type == 2));
    const double *own = parameters[spectrum_type - 1][ground_type];
    const double correction = fmax(sqrt(10 / (5 + 100 * damping)), 0.55);
    return (rv_design_spectrum){"Eurocode 8", acceleration * own[0],
                                2.5 * correction * acceleration * own[0],
                                .corners = {own[1], own[2], own[3]}};
}

rv_design_spectrum rv_asce_spectrum(double short_period, double one_second, double long_period) {
    const double corner = one_second / short_period;
    return (rv_design_spectrum){"ASCE 7", 0.4 * short_period, short_period,
                                .corners = {0.2 * corner, corner, long_period}};
}

static double look_up(const rv_design_spectrum *spectrum, double period) {
    for (int i = 1; i < spectrum->row_count; i++) {
        const double *before = spectrum->rows[i - 1];
        const double *after = spectrum->rows[i];
        if (period < before[0] * (1 - 1e-9) || period > after[0] * (1 + 1e-9))
            continue;
        if (before[0] == 0)
            return before[1] + (after[1] - before[1]) * period / after[0];
        return before[1] *
               pow(after[1] / before[1], log(period / before[0]) / log(after[0] / before[0]));
    }
    return NAN;
}

double rv_design_acceleration(const rv_design_spectrum *spectrum, double period) {
    const double *corners = spectrum->corners;
    if (spectrum->row_count)
        return look_up(spectrum, period);
    if (period < corners[0])
        return spectrum->ground + (spectrum->plateau - spectrum->ground) * period / corners[0];
    return spectrum->plateau * fmin(1, corners[1] / period) * fmin(1, corners[2] / period);
}
