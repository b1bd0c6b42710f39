#include "common/base/vector.h"
#include "common/signals/peak_finder.h"
#include "tests/support/support.h"

enum { TERMS = 200, SAMPLES = 8000 };

// Random, and fading towards its last terms as a record's does.
static const float complex *draw_spectrum(void) {
    float complex *spectrum = RV_NEW(pool, float complex, TERMS);
    for (int k = 1; k < TERMS; k++)
        spectrum[k] = (float complex)(random_between(0, 1) * exp(-pow(3.0 * k / TERMS, 2)) *
                                      cexp(I * random_between(0, 2 * M_PI)));
    return spectrum;
}

static double value_at(const float complex *spectrum, int sample) {
    const double complex turn = cexp(2 * I * M_PI * sample / SAMPLES);
    double complex sum = 0;
    for (int k = TERMS - 1; spectrum && k >= 0; k--)
        sum = sum * turn + (double complex)spectrum[k];
    return 2 * creal(sum);
}

static void the_peak_is_that_of_a_fine_sum(NO_STATE) {
    rv_peak_finder *finder = rv_peak_finder_create(pool, TERMS);
    for (int count = 1; count <= 6; count++) {
        const float complex *parts[6] = {NULL};
        for (int k = 0; k < count; k++)
            parts[k] = draw_spectrum();
        double length = 0;
        double shear = 0;
        for (int i = 0; i < SAMPLES; i++) {
            double values[6];
            for (int k = 0; k < 6; k++)
                values[k] = value_at(parts[k], i);
            length = fmax(length, rv_norm(values));
            shear = fmax(shear, rv_greatest_shear(values));
        }
        assert_below(fabs(rv_peak_length(finder, parts) / length - 1), 5e-3);
        assert_below(fabs(rv_peak_shear(finder, parts) / shear - 1), 5e-3);
    }
}

static void no_motion_has_no_peak_and_a_nan_is_kept(NO_STATE) {
    rv_peak_finder *finder = rv_peak_finder_create(pool, TERMS);
    float complex spectrum[TERMS] = {0};
    assert_near(rv_peak_length(finder, (const float complex *[3]){spectrum}), 0, 0);
    spectrum[5] = NAN;
    assert_true(isnan(rv_peak_shear(finder, (const float complex *[6]){spectrum})));
}

// A strain is made from its principal values, along the axes of a random mirror's image.
static void the_greatest_shear_is_the_spread_of_the_principal_strains(NO_STATE) {
    static const int pairs[6][2] = {{0, 0}, {1, 1}, {2, 2}, {0, 1}, {1, 2}, {0, 2}};
    for (int trial = 0; trial < 100; trial++) {
        const double principal[3] = {random_between(0.5, 1), random_between(-0.5, 0.5),
                                     random_between(-1, -0.5)};
        const double n[3] = {random_between(-1, 1), random_between(-1, 1), random_between(-1, 1)};
        double axes[3][3];
        for (int i = 0; i < 9; i++)
            axes[i / 3][i % 3] = (i / 3 == i % 3) - 2 * n[i / 3] * n[i % 3] / rv_dot(n, n);
        double strain[6] = {0};
        for (int k = 0; k < 6; k++)
            for (int p = 0; p < 3; p++)
                strain[k] +=
                    (k < 3 ? 1 : 2) * principal[p] * axes[p][pairs[k][0]] * axes[p][pairs[k][1]];
        assert_near(rv_greatest_shear(strain), principal[0] - principal[2], 1e-12);
    }
    assert_near(rv_greatest_shear((double[6]){1, 1, 1}), 0, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(the_peak_is_that_of_a_fine_sum),
        TEST(no_motion_has_no_peak_and_a_nan_is_kept),
        TEST(the_greatest_shear_is_the_spread_of_the_principal_strains),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
