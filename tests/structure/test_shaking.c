// A structure in every kind of dynamic run.
#include "common/base/vector.h"
#include "tests/structure/frames.h"
#include "tests/support/interrupt.h"

static const char *const histories[] = {
    "receivers/acceleration.csv", "receivers/section_forces.csv", "storeys/building/forces.csv"};

static void write_site(const char *soil, const char *damping, const char *rest) {
    write_file(
        "case.yaml",
        "mesh: {file: \"%s\", order: 4}\n"
        "materials:\n  soil: {vs: 200, vp: 400, rho: 1800%s}\n  rock: {vs: 600, vp: 1200, rho: "
        "2200}\n"
        "  frame: {E: 30 GPa, nu: 0.2, rho: 8000, beam: {width: 0.5, depth: 0.6, spacing: 4}%s}\n"
        "  mat: {E: 30 GPa, nu: 0.2, rho: 2500, shell: {thickness: 1}}\n  piles: {E: 30 GPa, nu: "
        "0.2, rho: 2500, beam: {diameter: 0.8, spacing: 4}}\n"
        "wave: {type: SV, angle: 15, signal: {type: ricker, amplitude: 0.01, frequency: 2}}\ntime: "
        "{duration: 4}\n"
        "receivers: {foot: [-4, 0], first: [-4, 4], roof: [-4, 8], pile: [7, -5], field: [40, 0]}\n"
        "output: {storeys: [foot, first, roof], snapshots: 2, energy: true}\n%s",
        project_path("tests/cases/geo/frame_on_ground.geo"), soil, damping, rest);
}

static double difference(const char *other) {
    double worst = 0;
    for (int i = 0; i < RV_LENGTH(histories); i++)
        worst = rv_larger(worst, folder_error(other, histories[i]));
    return worst;
}

static const char RAYLEIGH[] = ", damping: {ratio: 0.05, frequencies: [2, 8]}";

static void all_analyses_agree(NO_STATE) {
    write_site(RAYLEIGH, RAYLEIGH, "");
    ravine("run case.yaml -o exact -np 1 -set analysis=frequency-domain");
    ravine("run case.yaml -o out -np 1");
    double worst = difference("exact");
    ravine("run case.yaml -o out -np 2 -set time.scheme=newmark-beta -set time.step=0.002");
    worst = rv_larger(worst, difference("exact"));
    write_site(", Q: 15, frequency: 2", ", Q: 10, frequency: 2", "");
    ravine("run case.yaml -o exact -np 2 -set analysis=frequency-domain");
    ravine("run case.yaml -o out -np 1");
    assert_figure("frame-analyses", rv_larger(worst, difference("exact")), 0.01);
}

static void ranks_change_nothing(NO_STATE) {
    write_site(", Q: 15, frequency: 2", ", Q: 10, frequency: 2", "stages: {gravity: [0, -9.81]}\n");
    ravine("run case.yaml -o one -np 1");
    for (int ranks = 2; ranks <= 3; ranks++) {
        ravine("run case.yaml -o out -np %d", ranks);
        assert_below(difference("one"), 1e-8);
        assert_below(folder_error("one", "storeys/building/peaks.csv"), 1e-8);
    }
}

static void the_structure_does_not_set_the_step(NO_STATE) {
    write_site("", "", "");
    ravine("run case.yaml -o out -np 1");
    const table energy = read_table("out/energy.csv");
    double imbalance = 0;
    for (int i = 0; i < energy.rows; i++)
        imbalance = rv_larger(imbalance, fabs(energy.columns[1][i] + energy.columns[2][i] +
                                              energy.columns[3][i] - energy.columns[4][i]));
    assert_below(imbalance, 1e-3 * table_peak(&energy, "kinetic"));
    ravine("run case.yaml -o bare -np 1 -set mesh.parameters.built=0 -set materials.frame= -set "
           "materials.mat= -set materials.piles= "
           "-set output.storeys= -set 'receivers={field: [40, 0]}'");
    assert_below(json_number("bare/summary.json", "dt"),
                 1.02 * json_number("out/summary.json", "dt"));
}

static const char IWAN[] = ", iwan: {reference_strain: 0.001, surfaces: 6}";

static void yielding_soil_carries_it(NO_STATE) {
    write_site(IWAN, RAYLEIGH, "stages: {gravity: [0, -9.81]}\nsolver: {precision: double}\n");
    ravine("run case.yaml -o implicit -np 1 -set wave.angle=0 -set time.duration=2 -set "
           "time.scheme=newmark-beta -set time.step=0.004");
    ravine("run case.yaml -o out -np 2 -set wave.angle=0 -set time.duration=2");
    assert_figure("frame-yielding", folder_error("implicit", "storeys/building/drifts.csv"), 0.02);
    assert_below(1e-3, json_number("out/summary.json", "peak_strain"));
}

static void it_goes_on_from_a_checkpoint(NO_STATE) {
    static const char flags[] = "-set time.duration=30 -set output.checkpoints=0.02";
    write_site(", Q: 200, frequency: 2", ", Q: 200, frequency: 2",
               "stages: {gravity: [0, -9.81]}\n");
    ravine("run case.yaml -o whole -np 1 %s", flags);
    assert_contains(interrupt(rv_format(pool, "-np 1 %s", flags), "kill -TERM $!").output,
                    "stopped as asked");
    assert_contains(ravine("run case.yaml -o out -np 2 -resume %s", flags), "Resumes");
    assert_below(difference("whole"), 1e-8);
    assert_below(last("receivers/displacement", "roof_ux") -
                     last_value("whole/receivers/displacement.csv", "roof_ux"),
                 1e-12);
    assert_near(json_number("out/summary.json", "greatest_moment") /
                    json_number("whole/summary.json", "greatest_moment"),
                1, 1e-9);
}

// It is born free of stress in ground that has settled, and its own weight then goes to the mat.
static void a_stage_builds_it(NO_STATE) {
    write_site(
        "", "",
        "stages: [{name: ground, gravity: [0, -10]}, {name: build, add: [piles, mat, frame]}]\n");
    ravine("run case.yaml -o out -np 2 -set wave.signal.amplitude=1e-9 -set time.duration=1");
    assert_near(last("stages/ground/receivers/section_forces", "pile_n"), 0, 0);
    const double weight = 10 * 8000 * 0.3 / 4 * (4 * 4 + 2 * 11);
    assert_near(last("stages/build/storeys/building/forces", "storey1_fy"), -weight, 1e-6 * weight);
    assert_near(last("storeys/building/forces", "storey1_fy"), -weight, 1e-5 * weight);
}

// On ground with no mass, the lowest mode is the one that a run in time rings in.
static void the_ground_lengthens_its_period(NO_STATE) {
    write_site(RAYLEIGH, RAYLEIGH, "modes: {count: 3}\n");
    ravine("run case.yaml -o shaken -np 1 -set time.duration=12");
    const double period = json_number("shaken/summary.json", "structure_period");
    ravine("run case.yaml -o out -np 1 -set problem=modal -set absorbing.groups=1 -set wave= -set "
           "time= -set "
           "'massless=[soil, rock]'");
    assert_below(relative_error(period, json_number("out/summary.json", "period_x")), 0.02);
    const table fixed = read_table("shaken/fixed_base_modes.csv");
    assert_below(table_column(&fixed, "period")[0], period);
}

// The light, stiff frame rides on far more motion than it bends by.
static void shaken_supports_bear_the_base_shear(NO_STATE) {
    write_frame(4, "frame 0 0 0 0 4 0; frame 6 0 0 6 4 0; frame 0 4 0 6 4 0");
    run_case("problem: elastodynamics\nanalysis: frequency-domain\nmesh: {file: frame.geo}\n"
             "materials: {frame: {E: 30 GPa, nu: 0.2, rho: 25000, Q: 10, frequency: 5, beam: "
             "{width: 0.4, depth: 0.4}}}\n"
             "dirichlet: [{point: [0, 0], <<: &shaken {ux: 1, uy: 0, rz: 0, signal: {type: ricker, "
             "amplitude: 0.1, frequency: 0.5}}}, {point: [6, 0], <<: *shaken}]\n"
             "time: {duration: 8}\nreceivers: {foot: [0, 0], corner: [0, 4]}\noutput: {storeys: "
             "[foot, corner]}\n");
    const table reactions = read_table("out/reactions.csv");
    const double borne = table_peak(&reactions, "point1_fx") + table_peak(&reactions, "point2_fx");
    assert_below(relative_error(json_number("out/summary.json", "base_shear"), borne), 0.02);
}

// It starts with a velocity of 1, at 10 rad/s and a tenth of critical damping.
static void an_oscillator_of_fixtures_rings_down(NO_STATE) {
    write_frame(1, "arm 0 0 0 1 0 0");
    static const char *const schemes[] = {"newmark-beta", "central-difference"};
    for (int s = 0; s < RV_LENGTH(schemes); s++) {
        run_case("problem: elastodynamics\nmesh: {file: frame.geo}\nmaterials: {arm: {E: 1e15, nu: "
                 "0.2, rho: 0, truss: {A: 1}}}\n"
                 "dirichlet: {group: arm, uy: 0}\nmasses: {at: [1, 0], mass: 2 t}\nsprings: {at: "
                 "[0, 0], kx: 200 kN/m}\ndashpots: {at: [0, 0], cx: 4000}\n"
                 "initial: {vx: 1}\ntime: {duration: 3, step: 0.001, scheme: %s}\nreceivers: "
                 "{mass: [1, 0]}\n",
                 schemes[s]);
        const table path = read_table("out/receivers/displacement.csv");
        for (int i = 0; i < path.rows; i += 50)
            assert_near(path.columns[1][i],
                        exp(-path.columns[0][i]) * sin(sqrt(99) * path.columns[0][i]) / sqrt(99),
                        2e-5);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(all_analyses_agree),
        TEST(ranks_change_nothing),
        TEST(the_structure_does_not_set_the_step),
        TEST(yielding_soil_carries_it),
        TEST(it_goes_on_from_a_checkpoint),
        TEST(a_stage_builds_it),
        TEST(the_ground_lengthens_its_period),
        TEST(shaken_supports_bear_the_base_shear),
        TEST(an_oscillator_of_fixtures_rings_down),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
