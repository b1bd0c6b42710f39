// Explicit soil dynamics, as a user runs it.
#include "common/base/vector.h"
#include "tests/support/support.h"

#include <string.h>

static const char *const rock = "{vp: 2000, vs: 1000, rho: 2000}";

static void write_site(const char *geometry, const char *parameters, const char *rest) {
    write_file(
        "case.yaml",
        "problem: soildynamics\nmesh: {file: \"%s/%s\", order: 4, parameters: {%s}}\n"
        "materials: {10000: %s, 11000: %s}\ntime: {duration: 1.2}\noutput: {snapshots: 0}\n%s",
        project_path("tests/cases/geo"), geometry, parameters, rock, rock, rest);
}

static void write_flat(const char *type, double angle, double delay) {
    write_site("flat.geo", "halfwidth: 150, depth: 100",
               rv_format(pool,
                         "wave: {type: %s, angle: %g, signal: {type: ricker, frequency: 5, delay: "
                         "%g}}\nreceivers: {inside: [30, 0], strip: [180, -120]}\n",
                         type, angle, delay));
}

static void write_canyon(void) {
    write_site("semicircle.geo", "inner: 200, outer: 400, near: 30, far: 50",
               "wave: {type: SV, angle: 15, signal: {type: ricker, frequency: 4, delay: 0.5}}\n"
               "receivers: {rim: [100, 0], floor: [0, -100], strip: [-300, -50]}\n");
}

// The Ricker pulse of 5 Hz, or one of its first two derivatives.
static double ricker(double time, int order) {
    double rate = 5 * RV_PI;
    double x = rate * time;
    double shapes[] = {1 - 2 * x * x, rate * x * (4 * x * x - 6),
                       rate * rate * (-6 + x * x * (24 - 8 * x * x))};
    return shapes[order] * exp(-x * x);
}

static void nothing_leaks_from_flat_ground(NO_STATE) {
    static const struct {
        const char *type;
        double angle;
    } waves[] = {{"P", 0}, {"P", -70}, {"SV", 0}, {"SV", 25}, {"SH", 50}};
    for (int i = 0; i < RV_LENGTH(waves); i++) {
        write_flat(waves[i].type, waves[i].angle, 0.6);
        assert_contains(ravine("run case.yaml -o out"), "scattered motion");
        assert_below(json_number("out/summary.json", "boundary_motion"), 6e-4);
    }
}

// With no delay the wave is in the model at time 0, so the run must start earlier.
static void motion_is_total_inside_and_in_the_strip(NO_STATE) {
    static const char *const names[] = {"displacement", "velocity", "acceleration"};
    write_flat("SH", 30, 0);
    ravine("run case.yaml -o out");
    for (int order = 0; order < 3; order++) {
        table found = read_table(rv_format(pool, "out/receivers/%s.csv", names[order]));
        double tolerance = (double[]){9e-4, 0.05, 2.5}[order];
        double rise = 120 * cos(RV_PI / 6) / 1000;
        for (int k = -20; k < 100; k++) {
            double time = 0.01 * k;
            assert_near(table_at(&found, rv_format(pool, "inside_%cz", "uva"[order]), time),
                        2 * ricker(time - 0.015, order), tolerance);
            assert_near(table_at(&found, rv_format(pool, "strip_%cz", "uva"[order]), time),
                        ricker(time - 0.09 + rise, order) + ricker(time - 0.09 - rise, order),
                        tolerance);
        }
    }
}

static double difference(const char *flags, const char *other_flags, const char *name) {
    ravine("run case.yaml -o a %s", flags);
    ravine("run case.yaml -o b %s", other_flags);
    table a = read_table(rv_format(pool, "a/%s.csv", name));
    table b = read_table(rv_format(pool, "b/%s.csv", name));
    assert_int_equal(a.rows, b.rows);
    return table_error(&a, &b);
}

static void ranks_agree_to_rounding(NO_STATE) {
    write_canyon();
    assert_below(difference("-precision double -np 1", "-precision double -np 3", "line/velocity"),
                 1e-11);
    assert_near(json_number("b/summary.json", "ranks"), 3, 0);
    assert_below(
        difference("-precision single -np 1", "-precision single -np 2", "receivers/displacement"),
        4e-5);
}

static void the_tuned_run_equals_the_plain_one(NO_STATE) {
    write_canyon();
    assert_below(difference("-precision double", "-precision double -kernel reference",
                            "receivers/displacement"),
                 1e-11);
    assert_contains(read_file("b/summary.json"), "reference");
}

// Paraxial sides that are neither level nor upright must still let the waves out.
static void a_round_boundary_absorbs(NO_STATE) {
    write_file("disc.geo", "SetFactory(\"OpenCASCADE\");\nDisk(1) = {0, 0, 0, 600};\n"
                           "Mesh.MeshSizeMax = 60;\nMesh.RecombineAll = 1;\n"
                           "Physical Surface(5) = {1};\nPhysical Curve(1) = {1};\n");
    write_file("case.yaml",
               "problem: soildynamics\nmesh: {file: disc.geo, order: 4}\nmaterials: {5: %s}\n"
               "sources: [{type: force, at: [0, 0], force: [1e9, 2e9], signal: {type: ricker, "
               "frequency: 5, delay: 0.3}}]\ntime: {duration: 1.8}\nreceivers: {r: [200, 100]}\n",
               rock);
    ravine("run case.yaml -o out");
    table found = read_table("out/receivers/displacement.csv");
    for (int k = 90; k <= 180; k++)
        assert_near(table_at(&found, "r_uy", 0.01 * k), 0, 0.06 * table_peak(&found, "r_uy"));
}

static void the_step_limit_is_sharp(NO_STATE) {
    write_canyon();
    ravine("run case.yaml -o out -set wave.signal.frequency=0.5 -set wave.signal.delay=3");
    double limit = json_number("out/summary.json", "stable_dt");
    assert_true(json_number("out/summary.json", "dt") > 0.85 * limit);
    ravine("run case.yaml -o out -set time.step=%.9g -set time.duration=10", 0.99 * limit);
    table found = read_table("out/receivers/displacement.csv");
    assert_below(table_peak(&found, "rim_ux"), 4);

    const char *before = read_file("out/summary.json");
    run_result refused = run_ravine("run case.yaml -o out -np 2 -set time.step=%g", 1.02 * limit);
    assert_int_equal(refused.status, 2);
    assert_contains(refused.output, "is unstable");
    assert_contains(refused.output, "set by element");
    assert_null(strstr(strstr(refused.output, "is unstable") + 1, "is unstable"));
    assert_string_equal(read_file("out/summary.json"), before);
}

static void a_coarse_mesh_gets_a_warning(NO_STATE) {
    write_flat("SV", 0, 0.6);
    assert_null(strstr(ravine("run case.yaml -o out"), "warning"));
    assert_contains(ravine("run case.yaml -o out -lagrange 1"), "carries only");
    assert_contains(read_file("out/summary.json"), "carries only");
}

static void overflow_stops_the_run(NO_STATE) {
    write_flat("SV", 0, 0.6);
    run_result result =
        run_ravine("run case.yaml -o out -precision single -set wave.signal.amplitude=1e36");
    assert_int_equal(result.status, 1);
    assert_contains(result.output, "no longer finite");
    assert_false(file_exists("out/results.h5"));
}

static void the_solver_runs_on_another_number_of_ranks(NO_STATE) {
    write_canyon();
    ravine("run case.yaml -o a -precision double");
    ravine("mesh case.yaml -o b -np 3");
    ravine("solve b -np 2 -precision double");
    ravine("post b");
    table a = read_table("a/receivers/displacement.csv");
    table b = read_table("b/receivers/displacement.csv");
    assert_below(table_error(&a, &b), 1e-11);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(nothing_leaks_from_flat_ground),
        TEST(motion_is_total_inside_and_in_the_strip),
        TEST(ranks_agree_to_rounding),
        TEST(the_tuned_run_equals_the_plain_one),
        TEST(a_round_boundary_absorbs),
        TEST(the_step_limit_is_sharp),
        TEST(a_coarse_mesh_gets_a_warning),
        TEST(overflow_stops_the_run),
        TEST(the_solver_runs_on_another_number_of_ranks),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
