// Modulus-reduction and damping curves, as a case names them.
#include "common/case.h"
#include "common/materials/curves.h"
#include "tests/support/support.h"

#include <math.h>

static const double ATMOSPHERE = 101325;

static const rv_material *read_soil(const char *text) {
    rv_error error = {0};
    const rv_case *setup =
        rv_case_read(pool,
                     write_file("case.yaml",
                                "mesh: {file: site.geo}\nanalysis: equivalent-linear\n"
                                "materials: {soil: {vs: 200, nu: 0.3, rho: 1800, curves: %s}}\n"
                                "wave: {type: SV, signal: {frequency: 5}}\ntime: {duration: 2}\n",
                                text),
                     NULL, &error);
    assert_string_equal(error.message, "");
    return setup->materials;
}

static rv_secant secant(const char *text, double depth, double stress, double strain) {
    const rv_point_curves curves =
        rv_curves_at(read_soil(text), &(rv_place){.depth = depth}, stress);
    return rv_secant_at(&curves, strain);
}

static void assert_secant(rv_secant found, double ratio, double damping) {
    assert_near(found.ratio, ratio, 1e-12);
    assert_near(found.damping, damping, 1e-12);
}

// From the area of the loop itself, for a backbone x / (1 + x^a).
static double masing_damping(double x, double a) {
    enum { STEPS = 20000 };
    double area = 0;
    for (int i = 0; i < STEPS; i++) {
        const double own = x * (i + 0.5) / STEPS;
        area += own / (1 + pow(own, a)) * x / STEPS;
    }
    return 2 / M_PI * (2 * area * (1 + pow(x, a)) / (x * x) - 1);
}

// The published cubic is a fit to that damping, and good to 0.3 % of critical.
static void assert_hyperbola(const char *text, double stress, double reference, double curvature,
                             double least, double cycles) {
    assert_near(secant(text, 5, stress, 0).damping, least, 1e-4 * least);
    for (int power = -2; power <= 1; power++) {
        const double x = pow(10, power);
        const double ratio = 1 / (1 + pow(x, curvature));
        const rv_secant found = secant(text, 5, stress, x * reference);
        assert_near(found.ratio, ratio, 1e-4);
        assert_near(found.damping,
                    least + (0.6329 - 0.0057 * log(cycles)) * pow(ratio, 0.1) *
                                masing_damping(x, curvature),
                    3e-3);
    }
}

static void darendelis_curves_follow_his_formulas(NO_STATE) {
    // With K0 = 0.5 the mean stress is two thirds of the vertical.
    assert_hyperbola("darendeli", 1.5 * ATMOSPHERE, 3.52e-4, 0.919, 8.005e-3, 10);
    // (0.0352 + 0.03 * 2^0.3246) 4^0.3483 %, and
    // (0.8005 + 0.387 * 2^-0.1069) 4^-0.2889 (1 + 0.2919 ln 5) %
    assert_hyperbola("{type: darendeli, PI: 30, OCR: 2, K0: 1, frequency: 5, cycles: 100}",
                     4 * ATMOSPHERE, 0.117936e-2, 0.919, 1.14216e-2, 100);
}

static void menqs_curves_follow_his_formulas(NO_STATE) {
    // 0.12 * 5^-0.6 * 2^(0.5 * 5^-0.15) %, 0.86 + 0.1 log 2, and 0.55 * 5^0.1 * 3^-0.3 * 2^-0.08 %
    assert_hyperbola("{type: menq, Cu: 5, D50: 3 mm}", 3 * ATMOSPHERE, 0.059983e-2, 0.890103,
                     0.43958e-2, 10);
}

static void the_mean_stress_is_at_least_10_kpa(NO_STATE) {
    const rv_secant least = secant("darendeli", 5, 15e3, 1e-4);
    assert_secant(secant("darendeli", 5, -100, 1e-4), least.ratio, least.damping);
    assert_true(secant("darendeli", 5, 16e3, 1e-4).ratio > least.ratio);
}

static void plasticity_counts_in_per_cent_however_it_is_written(NO_STATE) {
    write_file("log.csv", "depth (m),PI (%%)\n0,20\n10,40\n");
    const char *const ways[] = {"30 %", "20 + 2 * depth", "[[0, 20 %], [10, 40 %]]",
                                "[[0, 20], [10, 40]]", "{file: log.csv}"};
    for (int i = 0; i < RV_LENGTH(ways); i++)
        assert_secant(secant(rv_format(pool, "{type: vucetic-dobry, PI: %s}", ways[i]), 5, 0, 1e-3),
                      0.53, 0.088);
}

static void published_tables_are_read_between_their_curves(NO_STATE) {
    assert_secant(secant("seed-idriss", 5, 0, 1e-4), 0.74, 0.055);
    assert_secant(secant("{type: vucetic-dobry, PI: 40}", 5, 0, 1e-3), (0.53 + 0.67) / 2,
                  (0.088 + 0.062) / 2);
    assert_secant(secant("{type: vucetic-dobry, PI: 300}", 5, 0, 1e-3), 0.89, 0.03);
    assert_secant(secant("{type: epri, PI: 50}", 5, 0, 1e-3), 0.585, 0.0776);
    // The first range of depth ends at 20 ft.
    assert_secant(secant("epri", 6.0, 0, 1e-3), 0.278, 0.1544);
    assert_secant(secant("epri", 6.2, 0, 1e-3), 0.366, 0.125);
    assert_secant(secant("{type: constant, ratio: 0.8, damping: 4 %}", 5, 0, 1e-3), 0.8, 0.04);
}

static void a_users_table_is_linear_in_the_logarithm_and_level_beyond(NO_STATE) {
    write_file("first.csv", "strain (%%),G/Gmax,damping (%%)\n0.001,0.9,2\n0.1,0.3,14\n");
    write_file("second.csv", "damping,G/Gmax,strain\n0.02,0.9,1e-5\n0.14,0.3,1e-3\n");
    const char *const ways[] = {"{curve: [[1e-5, 0.9, 2 %], [0.1 %, 0.3, 0.14]]}",
                                "{file: first.csv}", "{file: second.csv, strain_unit: ratio}"};
    for (int i = 0; i < RV_LENGTH(ways); i++) {
        assert_secant(secant(ways[i], 5, 0, 0), 0.9, 0.02);
        assert_secant(secant(ways[i], 5, 0, 1e-4), 0.6, 0.08);
        assert_secant(secant(ways[i], 5, 0, 0.1), 0.3, 0.14);
    }
    assert_secant(secant("{curve: [[0, 1, 1 %], [1e-4, 0.8, 5 %], [1e-3, 0.4, 12 %]]}", 5, 0, 0), 1,
                  0.01);
}

// The damping of EPRI's tables, as published, dips by up to 0.4 %.
static void assert_monotonic(const char *text, double stress, double dip) {
    const rv_point_curves curves =
        rv_curves_at(read_soil(text), &(rv_place){.depth = stress / 2e4}, stress);
    rv_secant before = rv_secant_at(&curves, 0);
    double most = before.damping;
    assert_true(before.ratio == 1 && most > 0);
    for (int i = 0; i <= 160; i++) {
        const rv_secant own = rv_secant_at(&curves, pow(10, -8 + i / 20.0));
        if (!(own.ratio > 0 && own.ratio <= before.ratio && own.damping >= most - dip &&
              own.damping < 0.4))
            fail_msg("%s at %g Pa turns back at 1e%g", text, stress, -8 + i / 20.0);
        most = fmax(most, own.damping);
        before = own;
    }
}

static void every_family_softens_and_damps_more_as_strain_grows(NO_STATE) {
    for (int i = 0; i < 8; i++) {
        const double stress = 5e3 * pow(3, i);
        assert_monotonic(rv_format(pool, "{type: darendeli, PI: %d}", 20 * i), stress, 5e-4);
        assert_monotonic(rv_format(pool, "{type: menq, Cu: %d}", 1 + 10 * i), stress, 5e-4);
        assert_monotonic(rv_format(pool, "{type: vucetic-dobry, PI: %d}", 4 * i * i), stress, 0);
        assert_monotonic(rv_format(pool, "{type: epri, PI: %d}", 10 * i), stress, 4.1e-3);
        assert_monotonic("epri", stress, 5e-4);
    }
    assert_monotonic("seed-idriss", 0, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(darendelis_curves_follow_his_formulas),
        TEST(menqs_curves_follow_his_formulas),
        TEST(the_mean_stress_is_at_least_10_kpa),
        TEST(plasticity_counts_in_per_cent_however_it_is_written),
        TEST(published_tables_are_read_between_their_curves),
        TEST(a_users_table_is_linear_in_the_logarithm_and_level_beyond),
        TEST(every_family_softens_and_damps_more_as_strain_grows),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
