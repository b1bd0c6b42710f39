// Columns of measured soil under `analysis: nonlinear`.
#include "common/base/vector.h"
#include "tests/soil/ground.h"

static void write_column(const char *sand, double factor) {
    write_bursts();
    write_file("case.yaml",
               "analysis: nonlinear\n"
               "column: [{thickness: 8, material: sand}, {thickness: 12, material: clay}, "
               "{material: rock}]\nmaterials:\n"
               "  sand: {vs: 140 + 25 * sqrt(depth), nu: 0.3, rho: 1850, curves: %s}\n"
               "  clay: {vs: 260, vp: 900, rho: 1900, curves: {type: darendeli, PI: 30}}\n"
               "  rock: {vs: 900, nu: 0.25, rho: 2200}\nwater_table: {depth: 3}\n"
               "wave: {type: SV, motion: outcrop, signal: {file: a.csv, factor: %g}}\n"
               "time: {duration: 6}\nmesh: {fmax: 25}\n",
               sand, factor);
}

static double spectra_apart(void) {
    const table found = read_table("out/spectra/response.csv");
    const table expected = read_table("other/spectra/response.csv");
    double worst = 0;
    for (int r = 0; r < found.rows; r++)
        if (found.columns[0][r] > 0.1)
            worst = rv_larger(worst, fabs(table_column(&found, "ground_ax")[r] /
                                              table_column(&expected, "ground_ax")[r] -
                                          1));
    return worst;
}

// A layer on a rigid base rings in each of its modes, and so shows the damping at that frequency.
static void damping_at_small_strain_is_the_same_at_all_frequencies(NO_STATE) {
    double worst = 0;
    for (int mode = 1; mode <= 9; mode += 4) {
        write_file(
            "case.yaml",
            "analysis: nonlinear\nproblem: soildynamics\n"
            "mesh: {file: \"%s\", parameters: {width: 5, height: 40, cells: 8}}\n"
            "materials: {body: {vs: 160, nu: 0.3, rho: 1800, curves: {curve: [[0.01 %%, 1, 2 %%], "
            "[1 %%, 0.1, 20 %%]]}}}\nties: [[left, right]]\ndirichlet: {group: bottom, ux: 0, uy: "
            "0}\n"
            "initial: {vx: 1e-4 * sin(%d * pi * y / 80)}\ntime: {duration: %g}\n"
            "output: {snapshots: 0, energy: true}\n",
            project_path("tests/cases/geo/rectangle.geo"), mode, 8.0 / mode);
        ravine("run case.yaml -o out -np 1");
        const table energy = read_table("out/energy.csv");
        double means[2] = {0}; // over the second four cycles, and the first
        for (int r = 0; r < energy.rows; r++)
            means[2 * r < energy.rows] += table_column(&energy, "kinetic")[r];
        worst = rv_larger(worst, fabs(log(means[1] / means[0]) / (16 * M_PI) / 0.02 - 1));
    }
    assert_figure("measured-small-strain", worst, 0.08);
}

static void weak_shaking_is_that_of_the_frequency_domain(NO_STATE) {
    write_column("darendeli", 1e-4);
    ravine("run case.yaml -o out");
    ravine("run case.yaml -o other -set analysis=frequency-domain");
    assert_figure("measured-weak", spectra_apart(), 0.03);
}

static void self_weight_does_not_change_the_motion(NO_STATE) {
    write_column("darendeli", 2);
    ravine("run case.yaml -o other -precision double");
    ravine("run case.yaml -o out -precision double -set 'stages=[{name: weight, gravity: [0, "
           "-9.81]}]'");
    assert_below(folder_error("other", "receivers/velocity.csv"), 1e-8);
    const table profile = read_table("out/profiles/column.csv");
    assert_below(table_at(&profile, "modulus_ratio", 6), 0.6);
}

static double period_under_a_pulse(double amplitude, const char *analysis) {
    ravine("run case.yaml -o out -set 'wave.signal={frequency: 3, amplitude: %g}' -set analysis=%s",
           amplitude, analysis);
    return json_number("out/summary.json", "site_period");
}

static void shaking_lengthens_the_site_period(NO_STATE) {
    write_column("darendeli", 1);
    const double linear = period_under_a_pulse(1e-6, "frequency-domain");
    assert_near(period_under_a_pulse(1e-6, "nonlinear") / linear, 1, 0.03);
    assert_near(period_under_a_pulse(0.002, "nonlinear") /
                    period_under_a_pulse(0.002, "equivalent-linear"),
                1, 0.15);
}

static void implicit_steps_agree(NO_STATE) {
    write_column("darendeli", 1);
    ravine("run case.yaml -o other -set time.duration=3.5");
    ravine("run case.yaml -o out -set time.duration=3.5 -timediscretization newmark-beta -set "
           "time.step=0.002");
    assert_figure("measured-implicit", folder_error("other", "receivers/displacement.csv"), 0.002);
}

// The sand above can be pushed no harder than its strength over its mass.
static void strength_limits_what_reaches_the_ground(NO_STATE) {
    write_column("{type: darendeli, strength: 6 kPa}", 6);
    ravine("run case.yaml -o out");
    const table profile = read_table("out/profiles/column.csv");
    assert_near(table_at(&profile, "peak_stress", 7.5) / 6e3, 0.98, 0.03);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(damping_at_small_strain_is_the_same_at_all_frequencies),
        TEST(weak_shaking_is_that_of_the_frequency_domain),
        TEST(self_weight_does_not_change_the_motion),
        TEST(shaking_lengthens_the_site_period),
        TEST(implicit_steps_agree),
        TEST(strength_limits_what_reaches_the_ground),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
