// Linear soil in a `column`, against closed forms, and in time against the frequency domain.
#include "common/base/vector.h"
#include "tests/soil/ground.h"

#include <complex.h>
#include <string.h>

static const double THICKNESS = 20, ROCK_SPEED = 800, ROCK_DENSITY = 2200, DENSITY = 1800;

static void write_layer(const char *speed, const char *wave) {
    write_bursts();
    write_file("case.yaml",
               "column: [{thickness: 20, material: soil}, {material: rock}]\n"
               "materials:\n"
               "  soil: {vs: %s, nu: 0.3, rho: 1800, damping: {type: hysteretic, ratio: 5 %%}}\n"
               "  rock: {vs: 800, nu: 0.25, rho: 2200}\n"
               "wave: {type: SV, signal: {file: a.csv}, %s}\n"
               "receivers: {top: [0, 0], deep: [0, -12]}\n",
               speed, wave);
}

static double complex damped(double speed) {
    return speed * csqrt(sqrt(1 - 4 * 0.05 * 0.05) + 2 * I * 0.05);
}

// The motion of a layer at a depth and its slope, when its top moves by 1.
typedef struct {
    double complex motion, slope;
} shape;

static shape uniform_shape(double omega, double depth) {
    const double complex k = omega / damped(200);
    return (shape){ccos(k * depth), -k * csin(k * depth)};
}

// With vs = 120 s and s = 1 + depth / 10, the equation is Euler's, and the motion a sum of two
// powers of s.
static shape graded_shape(double omega, double depth) {
    const double complex root = csqrt(0.25 - cpow(omega * 10 / damped(120), 2));
    const double complex p = -0.5 + root, q = -0.5 - root;
    const double s = 1 + depth / 10;
    return (shape){(q * cpow(s, p) - p * cpow(s, q)) / (q - p),
                   p * q * (cpow(s, p - 1) - cpow(s, q - 1)) / (q - p) / 10};
}

// Twice the rock's upgoing wave, on the clock of rock that reached the ground.
static double complex outcrop_under(shape base, double speed, double omega) {
    const double complex stress = DENSITY * cpow(damped(speed), 2) * base.slope;
    return (base.motion + stress / (I * omega * ROCK_DENSITY * ROCK_SPEED)) *
           cexp(-I * omega * THICKNESS / ROCK_SPEED);
}

static double complex uniform_outcrop(double omega) {
    return outcrop_under(uniform_shape(omega, THICKNESS), 200, omega);
}

static double complex graded_outcrop(double omega) {
    return outcrop_under(graded_shape(omega, THICKNESS), 360, omega);
}

static double complex at_base(double omega) {
    return uniform_shape(omega, THICKNESS).motion;
}

static double complex at_seven_metres(double omega) {
    return uniform_shape(omega, 7).motion;
}

// The largest relative error of transfer/wave1.csv at a receiver, in amplitude and phase together.
static double transfer_error(const char *receiver, double depth, shape (*layer)(double, double),
                             double complex (*input)(double)) {
    const table found = read_table("out/transfer/wave1.csv");
    const double *sizes = table_column(&found, rv_format(pool, "%s_ux_amplitude", receiver));
    const double *phases = table_column(&found, rv_format(pool, "%s_ux_phase", receiver));
    assert_true(found.rows > 100 && found.columns[0][found.rows - 1] > 8);
    double error = 0;
    for (int r = 0; r < found.rows && found.columns[0][r] <= 8; r++) {
        const double omega = 2 * M_PI * found.columns[0][r];
        const double complex expected = layer(omega, depth).motion / input(omega);
        error = rv_larger(error, cabs(sizes[r] * cexp(I * phases[r] * M_PI / 180) / expected - 1));
    }
    return error;
}

// The greatest strain in time, by a plain Fourier sum over the closed form.
static double closed_form_strain(double depth) {
    enum { TERMS = 160, SAMPLES = 600 };
    const double period = 16;
    double complex terms[TERMS] = {0};
    for (int k = 1; k < TERMS; k++) {
        const double omega = 2 * M_PI * k / period;
        for (int i = 0; i < 400; i++)
            terms[k] += burst_at(0, i * 0.01) * cexp(-I * omega * i * 0.01) * 0.01 * 2 / period;
        terms[k] *= uniform_shape(omega, depth).slope / uniform_outcrop(omega) / (omega * omega);
    }
    double peak = 0;
    for (int i = 0; i < SAMPLES; i++) {
        double sum = 0;
        for (int k = 1; k < TERMS; k++)
            sum += creal(terms[k] * cexp(2 * I * M_PI * k / period * (1.8 + i * 0.002)));
        peak = fmax(peak, fabs(sum));
    }
    return peak;
}

static void a_layer_on_rock_has_its_closed_form(NO_STATE) {
    write_layer("200", "motion: outcrop");
    ravine("run case.yaml -o out");
    assert_below(transfer_error("top", 0, uniform_shape, uniform_outcrop), 1e-6);
    assert_below(transfer_error("deep", 12, uniform_shape, uniform_outcrop), 8e-5);
    const table profile = read_table("out/profiles/column.csv");
    const double depths[] = {0.25, 3, 11, 19};
    for (int i = 0; i < RV_LENGTH(depths); i++) {
        const double strain = closed_form_strain(depths[i]);
        assert_below(fabs(table_at(&profile, "peak_strain", depths[i]) / strain - 1), 2e-3);
        assert_below(fabs(table_at(&profile, "peak_stress", depths[i]) / (72e6 * strain) - 1),
                     2e-3);
    }
}

static void a_record_may_come_from_within_the_soil_or_a_rigid_base(NO_STATE) {
    write_layer("200", "motion: within, depth: 7");
    ravine("run case.yaml -o out");
    assert_below(transfer_error("top", 0, uniform_shape, at_seven_metres), 3e-6);
    assert_below(transfer_error("deep", 12, uniform_shape, at_seven_metres), 8e-5);
    write_layer("200", "motion: rigid-base");
    ravine("run case.yaml -o out");
    assert_below(transfer_error("top", 0, uniform_shape, at_base), 1e-6);
    ravine("run case.yaml -o out -set 'column=[{thickness: 20, material: soil}]'");
    assert_below(transfer_error("top", 0, uniform_shape, at_base), 6e-5);
}

static void a_speed_that_grows_with_depth_has_its_closed_form(NO_STATE) {
    const char *const speeds[] = {"120 + 12 * depth", "[[0, 120], [30, 480]]"};
    for (int i = 0; i < RV_LENGTH(speeds); i++) {
        write_layer(speeds[i], "motion: outcrop");
        ravine("run case.yaml -o out");
        assert_below(transfer_error("top", 0, graded_shape, graded_outcrop), 1e-3);
        assert_below(transfer_error("deep", 12, graded_shape, graded_outcrop), 1e-3);
    }
}

static void a_record_of_the_ground_is_carried_back_down(NO_STATE) {
    write_layer("120 + 12 * depth", "motion: outcrop");
    ravine("run case.yaml -o up");
    const table up = read_table("up/receivers/acceleration.csv");
    rv_strings rows = {0};
    for (int i = 0; i <= 600; i++)
        rv_strings_add(pool, &rows, "%.2f,%.9g\n", i / 100.0, table_at(&up, "top_ax", i / 100.0));
    write_file("top.csv", "time (s),acc (m/s2)\n%s", rv_strings_join(pool, &rows, ""));
    ravine("run case.yaml -o out -set wave.motion=surface -set wave.signal.file=top.csv");
    assert_below(folder_error("up", "receivers/acceleration.csv"), 1e-6);
    const table input = read_table("out/receivers/input_acceleration.csv");
    double miss = 0;
    for (int r = 0; r < input.rows; r++)
        miss = rv_larger(miss, fabs(table_column(&input, "wave1_outcrop")[r] -
                                    burst_at(0, input.columns[0][r])));
    assert_below(miss, 1e-6);
}

static void a_receiver_may_lie_deep_in_the_half_space(NO_STATE) {
    write_layer("200", "motion: within, depth: 100");
    ravine("run case.yaml -o out -set 'receivers={hole: [0, -100]}'");
    const table found = read_table("out/receivers/acceleration.csv");
    double miss = 0;
    for (int r = 0; r < found.rows; r++)
        miss = rv_larger(
            miss, fabs(table_column(&found, "hole_ax")[r] - burst_at(0, found.columns[0][r])));
    assert_below(miss, 7e-6);
}

// Spectral elements in time and exact layers in frequency have only the materials in common.
static void assert_domains_agree(const char *wave, const char *rest, double tolerance) {
    write_file("case.yaml",
               "column: [{thickness: 8, material: sand}, {thickness: 12, material: clay}, "
               "{material: rock}]\n"
               "materials:\n"
               "  sand: {vs: 150 + 10 * depth, nu: 0.3, rho: 1700 + 20 * depth,\n"
               "         damping: {mass: 0.6, stiffness: 1e-3}}\n"
               "  clay: {vs: 300, nu: 0.35, rho: 1900, Q: 15, frequency: 3}\n"
               "  rock: {vs: 800, nu: 0.25, rho: 2200}\n"
               "wave: {%s}\ntime: {duration: 1.2}\nreceivers: {top: [0, 0], deep: [0, -12]}\n%s",
               wave, rest);
    ravine("run case.yaml -o exact -set analysis=frequency-domain");
    assert_null(strstr(ravine("run case.yaml -o out"), "not used"));
    assert_contains(read_file("out/summary.json"), "central-difference");
    assert_below(folder_error("exact", "receivers/acceleration.csv"), tolerance);
    const table found = read_table("out/profiles/column.csv");
    const table expected = read_table("exact/profiles/column.csv");
    assert_below(column_error(&found, &expected, "peak_strain"), 4 * tolerance);
    assert_below(column_error(&found, &expected, "peak_acceleration"), 4 * tolerance);
}

#define PULSE "signal: {frequency: 4, amplitude: 1 mm}"

static void inclined_waves_agree_in_time_and_in_frequency(NO_STATE) {
    assert_domains_agree("type: SV, angle: 25, motion: outcrop, " PULSE, "", 1.8e-3);
    assert_domains_agree("type: P, angle: -20, " PULSE, "", 2.5e-3);
    assert_domains_agree("type: SH, angle: 25, motion: within, depth: 30, " PULSE, "", 3e-3);
}

static void three_components_agree_in_time_and_in_frequency(NO_STATE) {
    assert_domains_agree("motion: outcrop, components: {x: {frequency: 4}, z: {frequency: 3}, "
                         "up: {frequency: 5}}",
                         "", 2.5e-3);
}

static void a_rigid_base_agrees_in_time_and_in_frequency_after_its_weight(NO_STATE) {
    assert_domains_agree("type: SV, motion: rigid-base, " PULSE,
                         "stages: [{name: weight, gravity: [0, -9.81]}]\n", 4e-3);
}

// Masing's loops have their tips on the backbone, here the hyperbola.
static void the_profile_of_yielding_soil_lies_on_its_backbone(NO_STATE) {
    write_file("case.yaml",
               "column: [{thickness: 10, material: soil}, {material: rock}]\n"
               "materials:\n"
               "  soil: {vs: 200, nu: 0.3, rho: 1800, iwan: {reference_strain: 1e-3}}\n"
               "  rock: {vs: 800, nu: 0.25, rho: 2200}\n"
               "wave: {type: SV, motion: outcrop, signal: {frequency: 3, amplitude: 5 mm}}\n"
               "time: {duration: 1}\nmesh: {fmax: 20}\n");
    ravine("run case.yaml -o out");
    const table profile = read_table("out/profiles/column.csv");
    assert_true(table_peak(&profile, "peak_strain") > 5e-4);
    double miss = 0;
    for (int r = 4; r < profile.rows; r++) {
        const double strain = table_column(&profile, "peak_strain")[r];
        miss = rv_larger(
            miss, fabs(table_column(&profile, "modulus_ratio")[r] * (1 + strain / 1e-3) - 1));
    }
    assert_below(miss, 0.02);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(a_layer_on_rock_has_its_closed_form),
        TEST(a_record_may_come_from_within_the_soil_or_a_rigid_base),
        TEST(a_speed_that_grows_with_depth_has_its_closed_form),
        TEST(a_record_of_the_ground_is_carried_back_down),
        TEST(a_receiver_may_lie_deep_in_the_half_space),
        TEST(inclined_waves_agree_in_time_and_in_frequency),
        TEST(three_components_agree_in_time_and_in_frequency),
        TEST(a_rigid_base_agrees_in_time_and_in_frequency_after_its_weight),
        TEST(the_profile_of_yielding_soil_lies_on_its_backbone),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
