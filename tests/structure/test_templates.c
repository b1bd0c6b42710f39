// The templates that have a structure, and what their runs write.
#include "common/base/vector.h"
#include "tests/structure/frames.h"
#include "tests/support/sites.h"

#include <string.h>

static double finding(const char *key) {
    return json_number("out/summary.json", key);
}

static const char *run_template(const char *words, const char *flags) {
    run_shell("rm -rf site");
    ravine("new %s", words);
    const char *log = ravine("run site -o out -np 1 %s", flags);
    assert_null(strstr(log, "is bonded to the solid only"));
    return log;
}

static double fixed_period(const char *log) {
    return number_after(log, "on a fixed base:");
}

static void soft_ground_lengthens_a_frames_period_and_piles_less_so(NO_STATE) {
    const double fixed =
        fixed_period(run_template("frame site storeys=3 bays=1 layers=20:90 fmax=5", ""));
    const double on_mat = finding("structure_period");
    assert_below(1.1 * fixed, on_mat);
    assert_contains(read_file("out/paraview/fields.pvd"), "part=\"1\" file=\"beams_0049.vtu\"");
    assert_true(file_exists("out/paraview/beam_envelopes.vtu") &&
                file_exists("out/plots/beam_forces.svg"));
    const table floors = read_table("out/storeys/building/floor_spectra.csv");
    const table peaks = read_table("out/storeys/building/peaks.csv");
    assert_below(relative_error(table_column(&floors, "floor_3_ax")[0],
                                table_column(&peaks, "acceleration_x")[2]),
                 0.02);
    assert_near(fixed_period(run_template(
                    "frame site storeys=3 bays=1 layers=20:90 fmax=5 foundation=piles", "")),
                fixed, 0);
    assert_below(fixed, finding("structure_period"));
    assert_below(finding("structure_period"), 0.95 * on_mat);
    run_template("frame site storeys=3 bays=1 layers=none vs=3000 fmax=5", "");
    assert_below(relative_error(finding("structure_period"), fixed), 0.015);
}

static void a_frame_stands_on_soil_that_softens_under_a_suite(NO_STATE) {
    write_file("log.csv", "thickness,vs,PI\n12,200,20\n,800,\n");
    run_shell("mkdir records");
    for (int k = 0; k < 2; k++) {
        write_packets(1 + k, 2, (double[]){1.5, 3});
        run_shell("mv record.csv records/%d.csv", k);
    }
    run_template("frame site storeys=2 bays=1 layers=log.csv record=records/1.csv", "");
    const table alone = read_table("out/spectra/response.csv");
    assert_below(0, finding("base_shear"));
    run_template("frame site storeys=2 bays=1 layers=log.csv records=records", "");
    const table suite = read_table("out/runs/response.csv");
    assert_below(
        relative_error(table_peak(&suite, "floor_2_ax_run2"), table_peak(&alone, "floor_2_ax")),
        0.01);
}

// With no lining to speak of, a deep hole changes its diameter by 2 (1 - nu) times the ground's
// shear strain, here that of a standing wave at its depth.
static void a_tunnel_is_strained_as_a_hole_would_be(NO_STATE) {
    const char *log =
        run_template("tunnel site diameter=4 cover=28 lining=0.01 layers=none vs=1000 fmax=2.5",
                     "-set materials.lining.E=1e6 -set output.snapshots=0");
    assert_below(0, fixed_period(log));

    const table surface = read_table("out/receivers/acceleration.csv");
    const double strain = table_peak(&surface, "surface_ax") * 30 / 1e6;
    assert_below(relative_error(finding("storey_drift"), (0.5 + 2 * 0.7) * strain), 0.03);
}

// The containment's frequency is that of 3D elasticity, and its base carries its weight.
static void the_plant_stands_on_its_soil(NO_STATE) {
    const char *log = run_template("plant site storeys=1 fmax=2 depth=20",
                                   "-set mesh.order=3 -set mesh.parameters.detail=50 -set "
                                   "time.duration=0.05 -set modes.count=4");
    assert_below(relative_error(1 / fixed_period(log), 4.064), 0.01);
    assert_below(relative_error(last("stages/self-weight/storeys/containment/forces", "storey1_fz"),
                                -28958e3 * 9.81),
                 0.005);
    assert_true(file_exists("out/plots/shell_forces.svg") &&
                file_exists("out/paraview/shells_0000.vtu"));
}

static void what_a_template_cannot_build_is_refused(NO_STATE) {
    assert_run_refused("new frame site wave=SH", "moves in its plane");
    assert_run_refused("new frame site pile_length=9", "add foundation=piles");
    assert_run_refused("new tunnel site lining=2", "too thick");
    assert_run_refused("new plant site diameter=60", "must fit in the court");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(soft_ground_lengthens_a_frames_period_and_piles_less_so),
        TEST(a_frame_stands_on_soil_that_softens_under_a_suite),
        TEST(a_tunnel_is_strained_as_a_hole_would_be),
        TEST(the_plant_stands_on_its_soil),
        TEST(what_a_template_cannot_build_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
