// The equivalent-linear iteration in a column.
#include "common/base/vector.h"
#include "tests/soil/ground.h"

static void write_site(const char *soil, const char *rest) {
    write_bursts();
    write_file("case.yaml",
               "column: [{thickness: 20, material: soil}, {material: rock}]\n"
               "materials:\n  soil: {%s}\n  rock: {vs: 800, nu: 0.25, rho: 2200}\n"
               "wave: {type: SV, motion: outcrop, signal: {file: a.csv}}\n%s",
               soil, rest);
}

static void write_soft_site(const char *rest) {
    write_site("vs: 200, nu: 0.3, rho: 1800 + 10 * depth, curves: {type: darendeli, PI: 15}",
               rv_format(pool, "analysis: equivalent-linear\n%s", rest));
}

static void weak_motion_meets_the_soil_at_small_strain(NO_STATE) {
    write_site("vs: 200, nu: 0.3, rho: 1800, damping: {type: hysteretic, ratio: 1 %}", "");
    ravine("run case.yaml -o linear -set wave.signal.factor=1e-3");
    write_site("vs: 200, nu: 0.3, rho: 1800, curves: {type: vucetic-dobry, PI: 15}",
               "analysis: equivalent-linear\n");
    ravine("run case.yaml -o out -set wave.signal.factor=1e-3");
    assert_check("Iteration", "good", "onverged");
    assert_below(folder_error("linear", "receivers/acceleration.csv"), 1e-6);
}

static double effective_stress(double depth, double water) {
    return 9.80665 * (1800 * depth + 5 * depth * depth - 1000 * fmax(depth - water, 0));
}

// A linear run with the stiffness and damping that the profile reports must repeat the motion and
// the strains. So those are the fixed point, and not only what the curves give at the last strain.
static void strong_motion_ends_on_the_curves(NO_STATE) {
    write_soft_site("water_table: {depth: 4}\n");
    ravine("run case.yaml -o soft -set wave.signal.factor=2");
    const table profile = read_table("soft/profiles/column.csv");
    const double *ratios = table_column(&profile, "modulus_ratio");
    rv_strings rows = {0};
    double least = 1;
    for (int r = 0; r < profile.rows; r++) {
        const double depth = profile.columns[0][r];
        const double stress = effective_stress(depth, 4);
        const double reference = 5.02e-4 * pow(fmax(stress / 1.5, 1e4) / 101325, 0.3483);
        const double strain = 0.65 * table_column(&profile, "peak_strain")[r];
        assert_near(table_column(&profile, "effective_stress")[r], stress, 1);
        assert_near(ratios[r], 1 / (1 + pow(strain / reference, 0.919)), 1e-5);
        least = fmin(least, ratios[r]);
        rv_strings_add(pool, &rows, "%g,%.9g,%.9g\n", depth, 200 * sqrt(ratios[r]),
                       table_column(&profile, "damping_ratio")[r]);
    }
    assert_below(least, 0.55);
    write_file("soft.csv", "depth,vs,ratio\n%s", rv_strings_join(pool, &rows, ""));
    write_site("vs: {file: soft.csv}, nu: 0.3, rho: 1800 + 10 * depth,\n"
               "    damping: {type: hysteretic, ratio: {file: soft.csv}}",
               "");
    ravine("run case.yaml -o out -set wave.signal.factor=2");
    assert_below(folder_error("soft", "receivers/acceleration.csv"), 0.03);
    const table linear = read_table("out/profiles/column.csv");
    assert_below(column_error(&linear, &profile, "peak_strain"), 0.03);
}

// G falls to a quarter everywhere. Above the water so does the bulk modulus, of 156 MPa.
static void the_bulk_modulus_stays_under_the_water(NO_STATE) {
    write_site("vs: 200, nu: 0.3, rho: 1800, curves: {type: constant, ratio: 0.25, damping: 4 %}",
               "analysis: equivalent-linear\nwater_table: {level: -8}\n");
    ravine("run case.yaml -o out -set wave.type=P");
    write_site("K: [[8, 39 MPa], [8, 156 MPa]], G: 18 MPa, rho: 1800,\n"
               "    damping: {type: hysteretic, ratio: 4 %}",
               "");
    ravine("run case.yaml -o linear -set wave.type=P");
    assert_below(folder_error("linear", "receivers/acceleration.csv"), 1e-6);
}

static void the_verdict_tells_of_no_convergence_and_of_too_much_strain(NO_STATE) {
    write_soft_site("");
    ravine("run case.yaml -o out -set equivalent_linear.iterations=2 -set wave.signal.factor=15");
    assert_check("Iteration", "problem", "did not converge in 2 iterations");
    assert_check("Strain", "caution", "Over 0.4 %");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(weak_motion_meets_the_soil_at_small_strain),
        TEST(strong_motion_ends_on_the_curves),
        TEST(the_bulk_modulus_stays_under_the_water),
        TEST(the_verdict_tells_of_no_convergence_and_of_too_much_strain),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
