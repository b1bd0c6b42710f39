// Response spectra against closed forms.
#include "common/base/vector.h"
#include "common/signals/response.h"
#include "tests/support/support.h"

static double response(const double *values, int count, double step, double damping,
                       double period) {
    double result = -1;
    rv_response_spectrum(values, count, step, damping, &period, 1, &result);
    return result;
}

static double *constant(int count) {
    double *values = RV_NEW(pool, double, count);
    for (int i = 0; i < count; i++)
        values[i] = 1;
    return values;
}

static void a_step_overshoots_by_its_damping(NO_STATE) {
    static const double dampings[] = {0, 0.05, 0.5, 0.999999};
    for (int i = 0; i < RV_LENGTH(dampings); i++) {
        double z = dampings[i];
        assert_near(response(constant(1001), 1001, 0.01, z, 1),
                    1 + exp(-RV_PI * z / sqrt(1 - z * z)), 5e-5); // the peak lies between samples
    }
}

// The peak of a pulse shorter than half a period comes after its end.
static void a_short_pulse_peaks_in_free_vibration(NO_STATE) {
    double periods[11];
    double spectrum[RV_LENGTH(periods)];
    for (int p = 0; p < RV_LENGTH(periods); p++)
        periods[p] = 0.3 * pow(4, p);
    for (int count = 2; count < 12; count += 3) {
        rv_response_spectrum(constant(count), count, 0.1 / (count - 1), 0, periods,
                             RV_LENGTH(periods), spectrum);
        for (int p = 0; p < RV_LENGTH(periods); p++)
            assert_near(spectrum[p] / (2 * sin(RV_PI * 0.1 / periods[p])), 1, 1e-9);
    }
    double z = 0.3;
    double impulse = 2 * RV_PI * 1e-4 * exp(-z * acos(z) / sqrt(1 - z * z));
    assert_near(response(constant(2), 2, 1e-4, z, 1) / impulse, 1, 4e-8);
    assert_near(response(constant(1), 1, 1, z, 1), 0, 0);
}

// Chords between 5 samples a period would lose 12 %.
static void coarse_samples_of_a_slow_swell_give_the_steady_response(NO_STATE) {
    enum { COUNT = 4001 };
    double *values = RV_NEW(pool, double, COUNT);
    for (int i = 0; i < COUNT; i++)
        values[i] = pow(sin(RV_PI * i / (COUNT - 1)), 2) * sin(2 * RV_PI * i / 5.03);
    static const double ratios[] = {1e-3, 0.5, 1, 2}; // of the oscillator's period to the wave's
    for (int i = 0; i < RV_LENGTH(ratios); i++) {
        double r = ratios[i];
        assert_near(response(values, COUNT, 1, 0.05, 5.03 * r) * hypot(1 - r * r, 0.1 * r), 1,
                    3e-3);
    }
}

// A triangle of half-width h leaves a free vibration of w h sinc^2(w h / 2).
static void chords_are_followed_exactly(NO_STATE) {
    const double periods[] = {0.45, 0.5, 0.7, 0.9, 1, 3, 20};
    double spectrum[RV_LENGTH(periods)];
    rv_response_spectrum_of_chords((double[]){0, 1, 0}, 3, 0.1, 0, periods, RV_LENGTH(periods),
                                   spectrum);
    for (int p = 0; p < RV_LENGTH(periods); p++) {
        double half = RV_PI * 0.1 / periods[p];
        assert_near(spectrum[p], 2 * sin(half) * sin(half) / half, 1e-12);
    }
}

static void a_spectrum_keeps_a_nan(NO_STATE) {
    assert_true(isnan(response((double[]){0, 1, NAN, 1, 0}, 5, 0.01, 0.05, 1)));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(a_step_overshoots_by_its_damping),
        TEST(a_short_pulse_peaks_in_free_vibration),
        TEST(chords_are_followed_exactly),
        TEST(coarse_samples_of_a_slow_swell_give_the_steady_response),
        TEST(a_spectrum_keeps_a_nan),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
