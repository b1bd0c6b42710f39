#include "common/signal.h"
#include "tests/support/support.h"

#include <math.h>

static const rv_signal RICKER = {
    .type = RV_SIGNAL_RICKER, .amplitude = -3, .frequency = 4, .delay = 0.7};

// The pulse is even about its delay, so a cosine transform gives its whole spectrum.
static double spectrum(double frequency) {
    double sum = 0;
    for (int i = -300; i <= 300; i++)
        sum += rv_signal_value(&RICKER, RICKER.delay + i * 0.002) *
               cos(2 * M_PI * frequency * i * 0.002);
    return fabs(sum);
}

static void ricker_peaks_and_crosses_zero_where_it_should(NO_STATE) {
    assert_near(rv_signal_value(&RICKER, 0.7), -3, 1e-15);
    assert_near(rv_signal_value(&RICKER, 0.7 + sqrt(0.5) / (4 * M_PI)), 0, 1e-14);
}

static void the_band_describes_the_pulse(NO_STATE) {
    rv_signal_band band = rv_signal_measure(&RICKER);
    assert_near(fabs(rv_signal_value(&RICKER, band.start) / RICKER.amplitude), 0.95e-4, 0.05e-4);
    assert_near(spectrum(band.highest) / spectrum(RICKER.frequency), 0.95e-5, 0.05e-5);
    double power = 0;
    double moment = 0;
    for (int i = 0; i < 200; i++) {
        double frequency = 0.1 * i;
        double density = pow(spectrum(frequency), 2);
        power += density;
        moment += density * frequency * frequency;
    }
    assert_near(band.typical, sqrt(moment / power), 1e-6);
}

int main(void) {
    const struct CMUnitTest tests[] = {TEST(ricker_peaks_and_crosses_zero_where_it_should),
                                       TEST(the_band_describes_the_pulse)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
