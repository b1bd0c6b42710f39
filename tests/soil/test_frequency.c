// Meshes in the frequency domain, against the references of the time domain and closed forms.
#include "common/base/vector.h"
#include "tests/support/support.h"

#include <complex.h>

static double error_of(const char *name, const char *reference, const char *flags) {
    ravine("run '%s/case.yaml' -o out -set analysis=frequency-domain -set time.step= -set "
           "output.snapshots=0 %s",
           project_path(rv_format(pool, "tests/cases/%s", name)), flags);
    const table found = read_table("out/receivers/displacement.csv");
    const table expected =
        read_table(project_path(rv_format(pool, "tests/cases/%s/expected.csv", reference)));
    return table_error(&found, &expected);
}

static void a_canyon_scatters_as_in_time(NO_STATE) {
    assert_figure("frequency-canyon", error_of("pml-canyon-sv-0", "drm-canyon-sv-0", "-np 2"),
                  0.0005);
    assert_below(error_of("pml-canyon-sv-0", "drm-canyon-sv-0", "-np 3 -kernel baseline"), 0.0005);
}

static void a_force_gives_lambs_waves(NO_STATE) {
    assert_figure("frequency-lamb", error_of("pml-lamb", "source-lamb", "-np 1"), 0.0015);
}

static const char SHEAR_BEAM[] =
    "mesh: {file: \"%s\", parameters: {width: 4, height: 20, cells: 5}, order: %d}\n"
    "materials: {body: {vs: 200, nu: 0.3, rho: 2000, damping: {type: hysteretic, ratio: 4 %%}}}\n"
    "ties: [[left, right]]\n"
    "dirichlet: {group: bottom, ux: 1, uy: 0, signal: {frequency: 3, amplitude: 0.01}}\n"
    "time: {duration: 4}\nreceivers: {top: [2, 20]}\noutput: {snapshots: 5, fields: uva, "
    "reactions: variational}\n";

// The top moves by 1 / cos(k H), and the base carries the momentum of it all.
static void a_shaken_layer_has_its_closed_form(NO_STATE) {
    write_file("case.yaml", SHEAR_BEAM, project_path("tests/cases/geo/rectangle.geo"), 4);
    for (int way = 0; way < 3; way++) {
        const run_result run =
            run_shell("%s '%s' run case.yaml -o out -np %d",
                      way == 2 ? "RAVINE_SHARE_FACTORS=1" : "", RV_TEST_PROGRAM, 1 + (way > 0));
        assert_int_equal(run.status, 0);
        const table found = read_table("out/transfer/load.csv");
        double worst = 0;
        for (int r = 0; r < found.rows && found.columns[0][r] < 7; r++) {
            const double complex phase = 2 * M_PI * found.columns[0][r] * 20 / 200 /
                                         csqrt(sqrt(1 - 4 * 0.04 * 0.04) + 0.08 * I);
            const double complex own =
                table_column(&found, "top_ux_amplitude")[r] *
                cexp(I * M_PI / 180 * table_column(&found, "top_ux_phase")[r]);
            worst = found.columns[0][r] > 0.5 ? rv_larger(worst, cabs(own * ccos(phase) - 1)) : 0;
        }
        assert_true(worst > 0);
        assert_figure("frequency-layer", worst, 0.0006);
    }
}

// So slowly that it moves as one, the body needs its mass times the acceleration.
static void reactions_carry_the_inertia(NO_STATE) {
    write_file("case.yaml", SHEAR_BEAM, project_path("tests/cases/geo/rectangle.geo"), 2);
    ravine("run case.yaml -o out -np 2 -set materials.body.vs=20000");
    const table reactions = read_table("out/reactions.csv");
    const table motion = read_table("out/receivers/acceleration.csv");
    const double peak = 2000 * 4 * 20 * table_peak(&motion, "top_ax");
    for (int r = 0; r < motion.rows; r++)
        assert_near(table_column(&reactions, "bottom_fx")[r],
                    2000 * 4 * 20 * table_column(&motion, "top_ax")[r], 0.003 * peak);
}

static const char SOILS[] = "analysis: equivalent-linear\nwater_table: {depth: 4}\n"
                            "wave: {type: SV, angle: %d, motion: outcrop, signal: {frequency: 2.5, "
                            "amplitude: 2 mm}}\ntime: {duration: 3}\n"
                            "receivers: {site: [0, 0]}\n%s";
#define SAND "{vs: 150 + 6 * depth, nu: 0.35, rho: 1850, curves: darendeli}"
#define ROCK "{vs: 700, nu: 0.25, rho: 2200, Q: 50, frequency: 2}"

static void level_ground_softens_as_its_column(NO_STATE) {
    for (int angle = 0; angle <= 20; angle += 20) {
        write_file("column.yaml", SOILS, angle,
                   "column: [{thickness: 12, material: sand}, {material: rock}]\n"
                   "materials: {sand: " SAND ", rock: " ROCK
                   "}\noutput: {profiles: {site: [0]}}\n");
        write_file(
            "case.yaml", SOILS, angle,
            rv_format(
                pool,
                "mesh: {file: \"%s\", parameters: {layer1: 12, halfwidth: 8, depth: 16, size: 4}}\n"
                "materials: {10001: &sand " SAND ", 12000: *sand, 10000: &rock " ROCK
                ", 11000: *rock}\n"
                "output: {snapshots: 2, profiles: {site: [0]}}\n",
                project_path("tests/cases/geo/flat.geo")));
        ravine("run column.yaml -o level");
        ravine("run case.yaml -o out -np %d", angle ? 2 : 1);
        const table level = read_table("level/profiles/site.csv");
        const table found = read_table("out/profiles/site.csv");
        assert_below(table_at(&level, "modulus_ratio", 8), 0.6);
        for (int depth = 2; depth < 12; depth += 3)
            assert_near(table_at(&found, "peak_strain", depth) /
                            table_at(&level, "peak_strain", depth),
                        1, 0.03);
        const table factors = read_table("out/spectra/aggravation.csv");
        for (int r = 0; r < factors.rows; r++)
            assert_near(table_column(&factors, "site_ax")[r], 1, 0.01);
        assert_check("Iteration", "good", "converged");
        assert_contains(read_file("out/report.html"), "as the iteration left it");
    }
}

static void a_block_softens_as_its_column_at_any_azimuth(NO_STATE) {
    static const char site[] =
        "analysis: equivalent-linear\nwater_table: {depth: 4}\ntime: {duration: 3}\n"
        "wave: {type: SV, azimuth: %d, motion: outcrop, signal: {frequency: 1.5, amplitude: 8 "
        "mm}}\n%s";
    write_file("column.yaml", site, 0,
               "column: [{thickness: 10, material: sand}, {material: rock}]\n"
               "materials: {sand: " SAND ", rock: " ROCK "}\n");
    write_file(
        "case.yaml", site, 30,
        rv_format(
            pool,
            "mesh: {file: \"%s\", parameters: {halfwidth: 5, layer: 10, depth: 20, size: 10}}\n"
            "materials: {10001: &sand " SAND ", 12000: *sand, 10000: &rock " ROCK
            ", 11000: *rock}\n"
            "receivers: {site: [1, 2, 0]}\noutput: {snapshots: 0, profiles: {site: [1, 2]}}\n",
            project_path("tests/cases/geo/solid.geo")));
    ravine("run column.yaml -o level");
    ravine("run case.yaml -o out -np 2");
    const table level = read_table("level/profiles/column.csv");
    const table found = read_table("out/profiles/site.csv");
    assert_below(table_at(&level, "modulus_ratio", 8), 0.6);
    assert_near(table_at(&found, "peak_strain", 6) / table_at(&level, "peak_strain", 6), 1, 0.06);
    assert_near(table_at(&found, "peak_acceleration", 0) / table_at(&level, "peak_acceleration", 0),
                1, 0.002);
    assert_check("Softened mesh", "good", "Once softened");
}

static void what_has_no_frequency_is_refused(NO_STATE) {
    write_file("case.yaml", SHEAR_BEAM, project_path("tests/cases/geo/rectangle.geo"), 2);
    assert_run_refused("run case.yaml -o out -set dirichlet.signal=", "each load needs a `signal`");
    assert_run_refused("run case.yaml -o out -set time.step=0.1", "cannot hold the signal's");
    assert_run_refused("run case.yaml -o out -set 'gravity=[0, -9.81]'", "put it in a stage");
    const char *output =
        ravine("run case.yaml -o out -set materials.body.damping= -set analysis=frequency-domain");
    assert_contains(output, "hardly dies away");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(a_canyon_scatters_as_in_time),
        TEST(a_force_gives_lambs_waves),
        TEST(a_shaken_layer_has_its_closed_form),
        TEST(reactions_carry_the_inertia),
        TEST(level_ground_softens_as_its_column),
        TEST(a_block_softens_as_its_column_at_any_azimuth),
        TEST(what_has_no_frequency_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
