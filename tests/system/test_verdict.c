// Each check of the verdict, on a run that fails it. test_report.c has Boundary, Duration and the
// Resolution of a pulse, and test_surface.c has Acceleration.
#include "tests/support/sites.h"
#include "tests/support/support.h"

#include <math.h>
#include <string.h>

static const char *run(const char *flags) {
    return ravine("run case.yaml -o out -np 1 %s", flags);
}

static void assert_no_check(const char *name) {
    assert_null(strstr(read_file("out/summary.json"), rv_format(pool, "\"name\": \"%s\"", name)));
}

// A wave comes up a column of one soil, 40 m high, with vs = 200 m/s.
static void write_column(int cells, const char *soil, const char *signal) {
    write_block(40.0 / cells, 40, cells, "order: 4",
                rv_format(pool,
                          "materials: {body: {vs: 200, nu: 0.3, rho: 1800%s}}\n"
                          "ties: [[left, right]]\nabsorbing: {groups: bottom}\n"
                          "wave: {type: SV, signal: %s}\nreceivers: {top: [0, 40]}\n"
                          "output: {snapshots: 0}\n",
                          soil, signal));
}

static const char pulse[] = "{frequency: 4, amplitude: 0.001, delay: 0.4}";

static void a_record_that_the_mesh_cuts_is_a_problem(NO_STATE) {
    write_packets(0.1, 2, (double[]){1, 10});
    write_column(1, "", "{file: record.csv}");
    run("");
    assert_check("Resolution", "problem", "the input reaches 10");
    assert_near(json_number("out/summary.json", "signal_frequency"), 10.3, 0.04);
}

// With no weight on it, the soil has a quarter of its speed.
static void soil_that_stiffens_is_judged_at_its_pressure(NO_STATE) {
    write_column(4, ", stiffening: {exponent: 0.5, pressure: 256 kPa, floor: 1 kPa}", pulse);
    run("-set time.duration=1");
    assert_check("Resolution", "problem", "up to 4 Hz");
    const table factors = read_table("out/spectra/aggravation.csv");
    assert_near(factors.columns[1][0], 1, 1e-3); // its 1D column is as soft
}

// Under a free surface the strain is 2 v / vs where the wave and its echo add, a quarter of a
// wavelength down.
static void large_strain_in_linear_soil_is_found(NO_STATE) {
    write_packets(2, 1, (double[]){2});
    write_column(16, "", "{file: record.csv}");
    run("-set wave.motion=incident");
    double expected = 2 * (2 / (2 * M_PI * 2)) / 200;
    assert_near(json_number("out/summary.json", "peak_shear_strain") / expected, 1, 0.02);
    assert_check("Strain", "caution", "in element");
    run("-set wave.signal.factor=0.1");
    assert_check("Strain", "good", "reaches");
}

static void a_mat_that_would_lift_is_found(NO_STATE) {
    ravine("new foundation . height=24 width=12 building_width=12 depth=2 vs=300 fmax=3");
    const char *flags = "-set 'stages={gravity: [0, -9.81]}' -set output.snapshots=0 "
                        "-set time.duration=2.5 -set absorbing.type=paraxial -lagrange 2";
    run(rv_format(pool, "%s -set wave.signal.amplitude=0.1", flags));
    assert_check("Uplift", "caution", "would lift");
    run(rv_format(pool, "%s -set wave.signal.amplitude=1e-4", flags));
    assert_check("Uplift", "good", "presses");
}

static void a_run_in_which_nothing_moves_is_no_success(NO_STATE) {
    write_column(4, "", pulse);
    run("-set time.duration=1");
    assert_no_check("Motion");
    run("-set time.duration=1 -set wave.signal.amplitude=0");
    assert_check("Motion", "caution", "Nothing moved");
}

static void single_precision_on_a_fine_mesh_is_a_caution(NO_STATE) {
    write_column(80, "", "{frequency: 0.4, amplitude: 0.001}");
    assert_contains(run("-set time.duration=3"), "double precision");
    assert_no_check("Precision");
    run("-set time.duration=3 -precision single");
    assert_check("Precision", "caution", "-precision double");
}

static void a_support_that_starts_with_a_speed_is_a_caution(NO_STATE) {
    write_block(5, 20, 4, "order: 3",
                "problem: elastodynamics\nmaterials: {body: {vs: 200, nu: 0.3, rho: 1800}}\n"
                "dirichlet: {group: bottom, uy: 0, ux: 0.01 * sin(6 * t)}\n"
                "time: {duration: 0.5, step: 0.005}\noutput: {snapshots: 0}\n");
    run("");
    assert_check("Warning", "caution", "case.yaml:4: this support starts with a velocity");
    run("-set 'dirichlet.ux=0.01 * cos(6 * t)'");
    assert_check("Warning", "caution", "starts with a displacement");
    assert_null(strstr(run("-set initial.vx=0.06"), "warning"));
    assert_null(strstr(run("-set 'dirichlet.ux=0.01 * (1 - cos(6 * t))'"), "warning"));
}

// A PML this thin and abrupt amplifies what a layer on a rigid base guides into it.
static void a_run_that_grows_is_stopped(NO_STATE) {
    write_block(40, 20, 2, "order: 4",
                "materials: {body: {vs: 200, nu: 0.49, rho: 1800}}\nreceivers: {a: [15, 20]}\n"
                "dirichlet: {group: bottom, ux: 0, uy: 0}\ntime: {duration: 20}\n"
                "absorbing: {type: pml, groups: [left, right], thickness: 40}\n"
                "sources: {at: [13, 20], force: [1e5, -1e5], signal: {frequency: 5}}\n"
                "output: {snapshots: 0}\n");
    const char *const loads[] = {"",
                                 "-set 'sources.signal={type: expression, value: sin(9 * t)^3}'"};
    for (int i = 0; i < RV_LENGTH(loads); i++) {
        run(loads[i]);
        assert_check("Stability", "good", "stayed finite");
        run_result result =
            run_ravine("run . -o out -np %d %s -set absorbing.reflection=1e-12", i + 1, loads[i]);
        assert_int_equal(result.status, 1);
        assert_contains(result.output, "grows with no source to feed it");
    }
    ravine("post out/unfinished");
    assert_int_equal(run_shell("cp out/unfinished/summary.json out").status, 0);
    assert_check("Stability", "problem", "grew");
    assert_check("Unfinished", "problem", "stopped");
}

static const char struck_block[] =
    "problem: elastodynamics\nmaterials: {body: {vs: 1, nu: 0.25, rho: 1}}\n"
    "dirichlet: {group: left, ux: 0, uy: 0}\nreceivers: {end: [2, 1]}\n"
    "traction: {group: right, tx: 1, signal: {frequency: 0.5}}\noutput: {snapshots: 0}\n";

static void a_scheme_that_loses_energy_is_a_caution(NO_STATE) {
    write_block(2, 1, 2, "order: 2", struck_block);
    run("-set output.energy=true -set 'time={duration: 20, step: 0.2, scheme: newmark-beta, "
        "beta: 0.5, gamma: 0.9}'");
    assert_check("Energy", "caution", "differ by");
}

static void an_error_that_verify_finds_is_a_problem(NO_STATE) {
    write_block(10, 1, 1, "order: 1",
                "problem: statics\nmaterials: {body: {E: 1, nu: 0.3}}\nreceivers: {end: [10, 1]}\n"
                "dirichlet: {group: left, ux: 0, uy: 0}\ntraction: {group: right, ty: 1}\n");
    run("-verify");
    assert_check("Accuracy", "problem", "%");
}

static void noisy_pressure_in_an_explicit_run_is_a_caution(NO_STATE) {
    write_block(2, 1, 2, "order: 1",
                "problem: elastodynamics\nmaterials: {body: {E: 1, nu: 0.499, rho: 1}}\n"
                "dirichlet: {group: left, ux: 0, uy: 0}\ntraction: {group: right, ty: t}\n"
                "time: {duration: 0.1, scheme: central-difference}\noutput: {snapshots: 1}\n");
    assert_contains(run(""), "the degree is raised to 2");
    assert_check("Locking", "caution", "mean stress");
    run("-lagrange 3");
    assert_no_check("Locking");
}

static void a_peak_between_long_steps_is_a_caution(NO_STATE) {
    write_block(1, 1, 1, "order: 1",
                "problem: damage\nmaterials: {body: {E: 1000, nu: 0, damage: {Gc: 1, length: 5}}}\n"
                "dirichlet: [{group: left, ux: 0, uy: 0}, {group: right, ux: 0.03}]\n"
                "time: {steps: 7}\noutput: {snapshots: 0}\n");
    run("");
    assert_check("Peak", "caution", "damage.refine");
}

static void a_summary_that_cannot_be_read_is_a_caution(NO_STATE) {
    write_column(4, "", pulse);
    run("-set time.duration=0.2");
    assert_int_equal(
        run_shell("LC_ALL=C sed -i 's/\"dimension\"/[dimension\"/' out/results.h5").status, 0);
    ravine("post out");
    assert_contains(read_file("out/report.html"), "Caution</span><b>Checks</b>");
}

static void a_curve_that_is_fitted_badly_is_a_caution(NO_STATE) {
    write_file("case.yaml", "materials: {soil: {vs: 200, nu: 0.3, rho: 1800, iwan: "
                            "{reference_strain: 0.001, surfaces: 2}}}\n");
    ravine("element case.yaml -o out");
    assert_contains(run_shell("cat out/*.html").output, "Caution</span><b>Fit</b>");
}

static void the_ground_does_not_absorb_by_chance(NO_STATE) {
    static const char geometry[] =
        "SetFactory(\"OpenCASCADE\"); Rectangle(1) = {0, -1, 0, 2, 1}; Mesh.MeshSizeMin = 0.5;\n"
        "Physical Curve(\"%s\") = {%d}; Physical Curve(\"rest\") = {1, 2};\n"
        "Physical Surface(\"soil\") = {1};\n";
    write_file("case.yaml", "mesh: {file: site.geo}\nmaterials: {soil: {vs: 1, nu: 0.3, rho: 1}}\n"
                            "sources: {at: [1, -0.5], force: [0, 1], signal: {frequency: 0.5}}\n"
                            "time: {duration: 1}\n");
    write_file("site.geo", geometry, "Ground", 3);
    assert_run_refused("mesh case.yaml", "(\"Ground\") absorbs only because of its number");
    assert_null(strstr(ravine("mesh case.yaml -set absorbing.groups=rest"), "its number"));
    write_file("site.geo", geometry, "wall", 4);
    assert_contains(ravine("mesh case.yaml"), "(\"wall\") absorbs only because of its number");
}

static void a_cavity_given_as_air_gets_one_warning(NO_STATE) {
    ravine("new valley . fmax=1");
    const char *output = ravine("mesh . -set materials.12000.rho=1.2");
    assert_contains(output, "valley fill (12000) has almost no density");
    assert_null(strstr(output, "units look mixed"));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(a_record_that_the_mesh_cuts_is_a_problem),
        TEST(soil_that_stiffens_is_judged_at_its_pressure),
        TEST(large_strain_in_linear_soil_is_found),
        TEST(a_mat_that_would_lift_is_found),
        TEST(a_run_in_which_nothing_moves_is_no_success),
        TEST(single_precision_on_a_fine_mesh_is_a_caution),
        TEST(a_support_that_starts_with_a_speed_is_a_caution),
        TEST(a_run_that_grows_is_stopped),
        TEST(a_scheme_that_loses_energy_is_a_caution),
        TEST(an_error_that_verify_finds_is_a_problem),
        TEST(noisy_pressure_in_an_explicit_run_is_a_caution),
        TEST(a_peak_between_long_steps_is_a_caution),
        TEST(a_summary_that_cannot_be_read_is_a_caution),
        TEST(a_curve_that_is_fitted_badly_is_a_caution),
        TEST(the_ground_does_not_absorb_by_chance),
        TEST(a_cavity_given_as_air_gets_one_warning),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
