// The laws that yield in the tuned kernel, against the plain block.
#include "common/base/vector.h"
#include "tests/soil/ground.h"
#include "tests/support/sites.h"

#include <string.h>

#define CONE "plasticity: {yield: drucker-prager, friction: 25, cohesion: 3 kPa, dilation: 4"
#define PYRAMID "plasticity: {yield: mohr-coulomb, friction: 28, cohesion: 1 kPa, dilation: 3}"

enum { IWAN, MEASURED, CYLINDER, SATURATING, TURNING, FACETED, STIFFENING };
static const char *const laws[] = {
    "iwan: {reference_strain: 0.03 %, surfaces: 12}, damping: {ratio: 1 %, frequencies: [2, 20]}",
    "curves: {type: darendeli, friction: 30}",
    "plasticity: {yield: von-mises, cohesion: 8 kPa, hardening: {isotropic: 1 MPa, kinematic: 3 "
    "MPa}}, Q: 30, frequency: 5",
    CONE ", hardening: {kinematic: 1 MPa, armstrong_frederick: {modulus: 20 MPa, recall: 900}}}",
    "plasticity: {yield: drucker-prager, friction: 5, match: compression, cohesion: 0, dilation: "
    "0, "
    "hardening: {rotational: {modulus: 1000, recall: 973}}}",
    PYRAMID,
    CONE "}, stiffening: {pressure: 50 kPa, floor: 5 kPa}",
    PYRAMID ", stiffening: {pressure: 50 kPa, floor: 5 kPa, exponent: 0.35}",
};

static const char *ground_of(const char *keys) {
    return rv_format(pool,
                     "problem: soildynamics\nanalysis: nonlinear\n"
                     "materials: {body: {vs: 150, nu: 0.35, rho: 1800, %s}}\n"
                     "output: {snapshots: 0, energy: true}\ntime: {duration: 0.15, step: 2e-4}\n",
                     keys);
}

// A stage of weight and one of shaking come first, so that the state passes both ways.
static void write_section(const char *keys, int cells, const char *mesh) {
    write_block(
        8, 6, cells, mesh,
        rv_format(pool,
                  "%sties: [[left, right]]\ndirichlet: {group: bottom, ux: 0, uy: 0}\n"
                  "stages:\n  - {name: weight, gravity: [0, -9.81], steps: 1}\n"
                  "  - {name: kick, time: {duration: 0.05, step: 2e-4}, bodyforce: {group: body, "
                  "fx: 2e5 * t * (1 + sin(x)), fy: 1e5 * t * cos(x)}}\nrelease: kick\n"
                  "receivers: {a: [2.3, 4.1], b: [6.1, 1.7]}\n",
                  ground_of(keys)));
}

static void run_plain(void) {
    ravine("run case.yaml -o other -np 1 -precision double -kernel reference");
    const table plastic = read_table("other/plasticity.csv");
    assert_true(table_peak(&plastic, "dissipated") > 1);
}

// The laws count what a step dissipates each in its own way.
static void assert_agrees(const char *flags, double tolerance) {
    ravine("run case.yaml -o out %s", flags);
    assert_below(folder_error("other", "receivers/velocity.csv"), tolerance);
    assert_below(folder_error("other", "receivers/stress.csv"), tolerance);
    assert_below(folder_error("other", "energy.csv"), 0.015);
}

static void each_law_agrees_in_a_section(NO_STATE) {
    for (int law = 0; law < RV_LENGTH(laws); law++) {
        write_section(laws[law], 3, "order: 3");
        run_plain();
        assert_agrees("-np 1 -precision double", law < STIFFENING ? 1e-10 : 4e-4);
    }
}

static void they_agree_in_a_solid_and_in_single_precision(NO_STATE) {
    static const int chosen[] = {MEASURED, TURNING, FACETED};
    for (int i = 0; i < RV_LENGTH(chosen); i++) {
        write_file("case.yaml",
                   "mesh: {file: \"%s\", order: 2, parameters: {side: 4, cells: 2}}\n%s"
                   "absorbing: {groups: []}\ndirichlet: {group: walls, ux: 0, uy: 0, uz: 0}\n"
                   "gravity: [3, 1, -9.81]\ninitial: {vx: 0.1 * sin(y) * z, vy: 0.05 * x * z}\n"
                   "receivers: {a: [1.3, 2.2, 3.1]}\n",
                   project_path("tests/bench/workloads/cube.geo"), ground_of(laws[chosen[i]]));
        run_plain();
        assert_agrees("-np 1 -precision single", 1e-5);
    }
}

static void they_agree_on_triangles_in_each_kernel_and_on_two_ranks(NO_STATE) {
    write_section(laws[IWAN], 0, "order: 2");
    run_plain();
    assert_agrees("-np 2 -precision double -kernel baseline", 1e-10);
    assert_agrees("-np 2 -precision single", 3e-5);
    if (strstr(read_file("out/summary.json"), "avx"))
        assert_agrees("-np 1 -precision single -kernel avx2", 3e-5);
}

static void they_agree_in_antiplane_shear(NO_STATE) {
    for (int law = MEASURED; law <= SATURATING; law += 2) {
        write_block(8, 6, 3, "order: 3",
                    rv_format(pool,
                              "%sdirichlet: {group: bottom, uz: 0}\nreceivers: {a: [2.3, 4.1]}\n"
                              "initial: {vz: 0.05 * y * sin(x)}\n",
                              ground_of(laws[law])));
        run_plain();
        assert_agrees("-np 1 -precision double", 1e-8);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(each_law_agrees_in_a_section),
        TEST(they_agree_in_a_solid_and_in_single_precision),
        TEST(they_agree_on_triangles_in_each_kernel_and_on_two_ranks),
        TEST(they_agree_in_antiplane_shear),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
