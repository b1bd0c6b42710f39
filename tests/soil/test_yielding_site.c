// Ground that yields out to the model's edge, and the 1D motions that it is compared with. The
// columns have a solver of their own, so the model and its columns check each other.
#include "common/base/vector.h"
#include "tests/soil/ground.h"

#include <string.h>

#define ELASTIC "vs: 180, nu: 0.35, rho: 1800"
#define ROCK "rock: {vs: 800, nu: 0.25, rho: 2200, Q: 50, frequency: 2}"
#define PULSE "motion: outcrop, signal: {type: ricker, frequency: 3, delay: 0.45, amplitude: 1 cm}"
#define WEIGHT "stages: [{name: weight, gravity: [0, -9.81], steps: 2}]\n"
#define PML "absorbing: {type: pml, thickness: 60}\n"

static const char IWAN[] =
    "iwan: {reference_strain: 0.05 %}, damping: {ratio: 1 %, frequencies: [1, 10]}";
static const char CURVES[] = "curves: {type: darendeli, PI: 15}";
static const char SAND[] = "plasticity: {yield: drucker-prager, friction: 25, cohesion: 5 kPa, "
                           "dilation: 5}, stiffening: {pressure: 100 kPa}, Q: 40, frequency: 2";

static void write_layer(const char *shape, const char *law, const char *rest) {
    write_file("case.yaml",
               "mesh: {file: \"%s\", parameters: {%s}}\n%s"
               "materials: {soil: &soil {" ELASTIC ", %s}, outer: *soil, " ROCK "}\n"
               "wave: {type: SV, " PULSE "}\ntime: {duration: 1.2}\n"
               "receivers: {ground: [0, 0], deep: [3, -8], edge: [-40, 0]}\n"
               "output: {snapshots: 0, spectra: {periods: [0.1, 0.2, 0.3, 0.5, 1]}}\n%s",
               project_path("tests/cases/geo/layer.geo"), shape,
               law == CURVES ? "analysis: nonlinear\n" : "", law, rest);
}

// The furthest from 1 of a table's columns whose names hold `part`.
static double departure(const char *name, const char *part) {
    const table factors = read_table(name);
    double worst = 0;
    int found = 0;
    for (int c = 1; c < factors.names.count; c++)
        for (int r = 0; strstr(factors.names.items[c], part) && r < factors.rows; r++, found++)
            worst = rv_larger(worst, fabs(factors.columns[c][r] - 1));
    assert_true(found > 0);
    return worst;
}

static double level_error(const char *flags, const char *part) {
    ravine("run case.yaml -o out %s", flags);
    return rv_larger(departure("out/spectra/aggravation.csv", part),
                     json_number("out/summary.json", "boundary_motion"));
}

static void level_ground_moves_as_its_column_whatever_the_soil(NO_STATE) {
    const char *const laws[] = {IWAN, CURVES, SAND, "stiffening: {pressure: 100 kPa}",
                                "plasticity: {yield: mohr-coulomb, friction: 20, cohesion: 9 kPa}"};
    double worst = 0;
    for (int i = 0; i < RV_LENGTH(laws); i++) {
        write_layer("size: 20", laws[i], i % 2 ? WEIGHT : WEIGHT PML);
        worst = rv_larger(worst, level_error("-np 1", "_ax"));
        worst = rv_larger(worst, departure("out/spectra/line/aggravation.csv", "_ax"));
    }
    assert_figure("yield-level-factors", worst, 1e-3);
}

static void so_it_does_in_implicit_steps_and_under_other_waves(NO_STATE) {
    write_layer("size: 20", CURVES, WEIGHT);
    assert_below(level_error("-np 1 -set time.scheme=hht-alpha -set time.step=0.008", "_ax"), 2e-5);
    assert_below(level_error("-np 1 -set wave.type=P -set absorbing.type=pml", "_ay"), 2e-5);
    write_layer("size: 20", IWAN, PML);
    assert_below(level_error("-np 1 -set wave.type=SH -set time.scheme=newmark-beta "
                             "-set time.step=0.008",
                             "_az"),
                 2e-5);
}

static void a_solid_takes_three_components_on_two_ranks(NO_STATE) {
    write_file("cube.geo",
               "Point(1) = {-5, -5, -25};\na[] = Extrude {10, 0, 0} { Point{1}; Layers{2}; };\n"
               "b[] = Extrude {0, 10, 0} { Curve{a[1]}; Layers{2}; Recombine; };\n"
               "rock[] = Extrude {0, 0, 10} { Surface{b[1]}; Layers{1}; Recombine; };\n"
               "soil[] = Extrude {0, 0, 15} { Surface{rock[0]}; Layers{3}; Recombine; };\n"
               "Physical Volume(\"rock\", 11) = {rock[1]}; Physical Volume(\"soil\", 12) = "
               "{soil[1]};\nPhysical Surface(1) = {b[1], rock[{2:5}], soil[{2:5}]};\n");
    write_file("case.yaml",
               "mesh: {file: cube.geo, order: 3}\nanalysis: nonlinear\n"
               "materials: {soil: {vs: 140 + 15 * sqrt(depth), nu: 0.35, rho: 1800, %s}, " ROCK
               "}\n"
               "absorbing: {type: paraxial}\nstages: [{gravity: [0, 0, -9.81], steps: 1}]\n"
               "wave: [{type: SV, " PULSE "}, {type: P, " PULSE "},\n"
               "       {type: SH, signal: {frequency: 2, delay: 0.6, amplitude: 5 mm}}]\n"
               "time: {duration: 1.2}\nreceivers: {ground: [1, 0, 0], corner: [-5, 5, -4]}\n"
               "output: {snapshots: 0, spectra: {periods: [0.1, 0.3, 1]}}\n",
               CURVES);
    assert_below(level_error("-np 2", "_a"), 0.01);
}

// The largest difference between two columns of a table, over the second's peak.
static double difference(const char *name, const char *one, const char *other) {
    const table found = read_table(name);
    double worst = 0;
    for (int r = 0; r < found.rows; r++)
        worst =
            rv_larger(worst, fabs(table_column(&found, one)[r] - table_column(&found, other)[r]));
    return worst / table_peak(&found, other);
}

// The first wave leaves the ground displaced and stressed, and neither may strain the strip.
static void the_strip_keeps_up_through_the_stages(NO_STATE) {
    write_file("case.yaml",
               "mesh: {file: \"%s\", parameters: {layer1: 15, halfwidth: 5, depth: 25, size: 5}}\n"
               "materials: {10001: &soil {" ELASTIC ", %s}, 12000: *soil,\n"
               "  10000: &rock {vs: 500, nu: 0.25, rho: 2000}, 11000: *rock}\n"
               "solver: {local_stepping: off}\nstages:\n"
               "  - {name: weight, gravity: [0, -9.81], steps: 4}\n"
               "  - {name: first, wave: {type: SV, " PULSE "}, time: {duration: 4}}\n"
               "  - {name: rest, gravity: [0, 0], steps: 1}\n"
               "wave: {type: SV, " PULSE "}\ntime: {duration: 1.2}\n"
               "receivers: {ground: [0, -7.5], strip: [-12.5, -7.5]}\n"
               "output: {snapshots: 0, spectra: {periods: [0.1, 0.3, 1]}}\n",
               project_path("tests/cases/geo/flat.geo"), SAND);
    assert_below(level_error("-np 1", "_ax"), 1.4e-3);
    assert_below(
        difference("out/stages/weight/receivers/displacement.csv", "strip_uy", "ground_uy"), 1e-10);
    assert_below(difference("out/stages/rest/receivers/displacement.csv", "strip_ux", "ground_ux"),
                 6e-4);
    assert_below(difference("out/receivers/velocity.csv", "strip_vx", "ground_vx"), 6e-4);
    assert_below(difference("out/receivers/stress.csv", "strip_sxy", "ground_sxy"), 6e-4);
    assert_below(difference("out/receivers/stress.csv", "strip_sxx", "ground_sxx"), 6e-4);
}

static void run_column(const char *folder, double thickness, const char *law) {
    write_file("column.yaml",
               "column: [{thickness: %g, material: soil}, {material: rock}]\n"
               "materials: {soil: {" ELASTIC ", %s}, " ROCK "}\n" WEIGHT "wave: {type: SV, " PULSE
               "}\ntime: {duration: 1.2}\n"
               "output: {snapshots: 0, spectra: {periods: [0.1, 0.2, 0.3, 0.5, 1]}}\n",
               thickness, law);
    ravine("run column.yaml -o %s -np 1 -set mesh.fmax=60", folder);
}

static double spectrum_error(const char *name, const char *point, const char *folder) {
    const table found = read_table(name);
    const table expected = read_table(rv_format(pool, "%s/spectra/response.csv", folder));
    double worst = 0;
    for (int r = 0; r < found.rows; r++)
        worst = rv_larger(
            worst,
            fabs(table_column(&found, point)[r] / table_column(&expected, "ground_ax")[r] - 1));
    return worst;
}

// Each point's 1D motion is that of a `column` case of the soil under it, and each side's too.
static void each_point_has_its_own_column(NO_STATE) {
    write_layer("drop: 4, rise: 3, rows: 6", IWAN, WEIGHT PML);
    ravine("run case.yaml -o out -np 2 -set wave.sides=separate "
           "-set 'receivers={left: [-40, 0], middle: [0, -2], right: [40, -4]}'");
    const char *const names[] = {"left_ax", "middle_ax", "right_ax"};
    double worst = 0;
    for (int i = 0; i < 3; i++) {
        run_column("column", 15 - 3.5 * i, IWAN);
        worst = rv_larger(worst, spectrum_error("out/spectra/response_1d.csv", names[i], "column"));
    }
    assert_figure("yield-own-columns", worst, 0.012);
    assert_below(departure("column/spectra/aggravation.csv", "_ax"), 1e-12);
    assert_contains(read_file("out/report.html"), "1D spectra are interpolated");
    const table between = read_table("out/spectra/line/response_1d.csv");
    ravine("run case.yaml -o all -np 1 -set wave.sides=separate -set receivers= "
           "-set output.line.points=%d",
           (between.names.count - 1) / 2);
    const table solved = read_table("all/spectra/line/response_1d.csv");
    assert_below(table_error(&between, &solved), 8e-3);
}

// With the soil all but linear, the exact solution for layers is a second route.
static void weak_motion_is_that_of_linear_ground(NO_STATE) {
    const char *flags = "-np 1 -set wave.signal.amplitude=1e-7 -set wave.motion=incident";
    write_layer("dip: 15", "Q: 40, frequency: 2", PML);
    ravine("run case.yaml -o linear %s", flags);
    write_layer("dip: 15", "Q: 40, frequency: 2, iwan: {reference_strain: 2 %}", PML);
    ravine("run case.yaml -o out %s", flags);
    assert_below(folder_error("linear", "spectra/response.csv"), 2e-3);
    assert_below(folder_error("linear", "spectra/response_1d.csv"), 3e-3);
    const char *inclined = "-set 'materials.outer={" ELASTIC ", Q: 40, frequency: 2}' "
                           "-set wave.angle=5 -set 'receivers={ground: [0, 0]}'";
    ravine("run case.yaml -o out %s %s", flags, inclined);
    ravine("run case.yaml -o linear %s %s -set materials.soil.iwan=", flags, inclined);
    const table found = read_table("out/spectra/response_1d.csv");
    const table expected = read_table("linear/spectra/response_1d.csv");
    assert_below(column_error(&found, &expected, "ground_ax"), 0.01);
}

static void scattered_waves_leave_through_softened_ground(NO_STATE) {
    const char *points = "-np 1 -set output.line.points=2 -set 'receivers={a: [0, 0], b: [20, 0]}'";
    write_layer("dip: 15, half: 300, rows: 4", CURVES, "");
    ravine("run case.yaml -o wide %s", points);
    write_layer("dip: 15, half: 50, rows: 4", CURVES, "");
    ravine("run case.yaml -o out %s", points);
    assert_figure("yield-basin-paraxial", folder_error("wide", "receivers/velocity.csv"), 0.11);
    ravine("run case.yaml -o out %s -set absorbing.type=pml", points);
    assert_figure("yield-basin-pml", folder_error("wide", "receivers/velocity.csv"), 0.11);
    assert_check("Boundary", "caution", "answers scattered waves linearly");
}

// At the lips the sand thins out to nothing, and a point of the output line lies on each.
static void clean_sand_has_a_column_however_thin_it_is(NO_STATE) {
    ravine("new valley site");
    write_file(
        "site/sand.yaml",
        "mesh: {file: valley.geo, fmax: 5, order: 4, parameters: {shape: 3, floor: 0.5, width: "
        "400, depth: 60, margin: 0}}\n"
        "materials: {11000: &rock {vs: 1000, nu: 0.3, rho: 2200}, 10000: *rock,\n"
        "  12000: {vs: 300, nu: 0.35, rho: 1800, plasticity: {yield: drucker-prager, friction: 35, "
        "cohesion: 0, dilation: 0}}}\n"
        "stages: [{name: weight, gravity: [0, -9.81]}]\nwave: {type: SV, " PULSE "}\n"
        "time: {duration: 1}\noutput: {snapshots: 0}\n"
        "receivers: {lip: [200, 0], a: [199.99, 0], b: [199.97, 0], c: [199.9, 0], d: [199, 0]}\n");
    ravine("run site/sand.yaml -o out -np 1");
    assert_null(strstr(read_file("out/summary.json"), "not always a finite number"));
    assert_true(isfinite(departure("out/spectra/line/aggravation.csv", "_ax")));
    assert_true(isfinite(departure("out/spectra/aggravation.csv", "_ax")));
}

static void a_study_has_the_same_columns(NO_STATE) {
    write_bursts();
    write_layer("size: 20, rows: 2", CURVES, "study: {records: [{file: a.csv, factor: 3}]}\n");
    ravine("run case.yaml -o out -np 2 -set wave.signal= -set time.duration=3");
    assert_below(departure("out/statistics/aggravation.csv", "_ax_geomean"), 2e-5);
}

static void a_stopped_run_finds_its_columns_again(NO_STATE) {
    write_layer("dip: 15", CURVES, WEIGHT PML);
    const char *flags = "-np 1 -set time.duration=5 -set output.checkpoints=0.02";
    ravine("run case.yaml -o whole %s", flags);
    const run_result stopped = run_shell(
        "\"%s\" run case.yaml -o out %s & for i in $(seq 3000); do [ -e begun ] || { [ -e "
        "out/unfinished/results.partial.h5 ] && touch begun; }; [ -n \"$(find "
        "out/unfinished/checkpoint.h5 -newer begun 2>/dev/null)\" ] && break; sleep 0.01; done; "
        "kill -TERM $!; wait $!",
        RV_TEST_PROGRAM, flags);
    assert_contains(stopped.output, "stopped as asked");
    assert_contains(ravine("run case.yaml -o out -resume %s", flags), "after step");
    const char *const names[] = {"receivers/acceleration.csv", "receivers/acceleration_1d.csv",
                                 "spectra/line/aggravation.csv"};
    for (int i = 0; i < RV_LENGTH(names); i++)
        assert_string_equal(run_shell("cmp out/%s whole/%s", names[i], names[i]).output, "");
}

static void waves_that_no_column_can_carry_are_refused(NO_STATE) {
    write_layer("", IWAN, PML);
    assert_run_refused("run case.yaml -o out -set wave.angle=10",
                       "with no angle, or keep nonlinear");
    assert_run_refused("run case.yaml -o out -set wave.motion=surface", "write 'motion: outcrop'");
    assert_run_refused("run case.yaml -o out -set wave.motion=within -set wave.depth=15",
                       "motion: rigid-base");
    ravine("mesh case.yaml -o out -set wave.motion=within -set wave.depth=15 "
           "-set 'materials.outer={" ELASTIC ", Q: 40, frequency: 2}'");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(level_ground_moves_as_its_column_whatever_the_soil),
        TEST(so_it_does_in_implicit_steps_and_under_other_waves),
        TEST(a_solid_takes_three_components_on_two_ranks),
        TEST(the_strip_keeps_up_through_the_stages),
        TEST(each_point_has_its_own_column),
        TEST(weak_motion_is_that_of_linear_ground),
        TEST(scattered_waves_leave_through_softened_ground),
        TEST(clean_sand_has_a_column_however_thin_it_is),
        TEST(a_study_has_the_same_columns),
        TEST(a_stopped_run_finds_its_columns_again),
        TEST(waves_that_no_column_can_carry_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
