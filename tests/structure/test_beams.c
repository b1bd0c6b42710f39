// Beams and trusses against closed forms.
#include "common/base/vector.h"
#include "tests/structure/frames.h"

#include <string.h>

#define CONCRETE "E: 30 GPa, nu: 0.2, rho: 2500"
#define CLAMPED "ux: 0, uy: 0, rz: 0"

static void run_cantilever(const char *problem, const char *section, const char *rest) {
    run_case("problem: %s\nmesh: {file: frame.geo}\nmaterials: {bar: {" CONCRETE
             ", beam: {width: 0.5, %s}}}\n"
             "dirichlet: {point: [0, 0], " CLAMPED
             "}\nreceivers: {tip: [4, 0], within: [1.3, 0]}\n%s",
             problem, section, rest);
}

// The last is a thousand times as long as it is deep, and would lock.
static void a_cantilever_bends_as_the_formulas_say(NO_STATE) {
    static const struct {
        double depth;
        bool shears;
    } beams[] = {{1, true}, {1, false}, {0.004, true}};
    write_frame(1, "bar 0 0 0 4 0 0");
    double worst = 0;
    for (int i = 0; i < RV_LENGTH(beams); i++) {
        const double depth = beams[i].depth, bending = 30e9 * 0.5 * pow(depth, 3) / 12;
        const double slip = beams[i].shears / (5.0 / 6 * 12.5e9 * 0.5 * depth);
        const char *section = rv_format(pool, "depth: %g, theory: %s", depth,
                                        beams[i].shears ? "timoshenko" : "bernoulli");
        run_cantilever("linear-elasticity", section,
                       "sources: {type: force, at: [4, 0], force: [0, 100 kN]}\n");
        worst = rv_larger(worst, relative_error(last("receivers/displacement", "tip_uy"),
                                                1e5 * (64 / (3 * bending) + 4 * slip)));
        worst = rv_larger(worst,
                          relative_error(last("receivers/rotation", "tip_rz"), 1e5 * 8 / bending));
        run_cantilever("linear-elasticity", section, "traction: {group: bar, ty: 10 kN/m}\n");
        worst = rv_larger(worst, relative_error(last("receivers/displacement", "tip_uy"),
                                                1e4 * (32 / bending + 8 * slip)));
        assert_near(last("receivers/section_forces", "within_m"), 1e4 * 2.7 * 2.7 / 2, 1e-3);
        assert_near(last("receivers/section_forces", "within_v"), 1e4 * 2.7, 1e-3);
    }
    assert_figure("cantilever-deflection", worst, 1e-9);
}

static void a_cantilever_has_its_frequencies(NO_STATE) {
    write_frame(40, "bar 0 0 0 4 0 0");
    run_cantilever("modal", "depth: 1", "modes: {count: 4}\n");
    const double error = frequency_error(0, 4, (double[]){33.458, 170.87, 216.506, 393.36});
    run_cantilever("modal", "depth: 1, theory: bernoulli", "modes: {count: 4}\n");
    assert_figure(
        "cantilever-modes",
        rv_larger(error, frequency_error(0, 4, (double[]){34.974, 216.506, 219.18, 613.71})), 3e-4);
    const table modes = read_table("out/modes.csv");
    assert_near(table_column(&modes, "mass_y")[0], 0.6131, 1e-4);
    assert_near(table_column(&modes, "mass_x")[1], 8 / (RV_PI * RV_PI), 1e-4);
}

static void verify_measures_the_error_of_the_frequencies(NO_STATE) {
    write_frame(2, "bar 0 0 0 4 0 0");
    run_cantilever("modal", "depth: 1, theory: bernoulli", "modes: {count: 2}\n");
    const double error = frequency_error(0, 2, (double[]){34.974, 216.506});
    assert_contains(ravine("run case.yaml -o out -verify -set receivers="), "in mode 2");
    const double estimate = json_number("out/summary.json", "error");
    assert_below(estimate, error);
    assert_below(error / 2, estimate);
}

static void run_portal(const char *problem, const char *girder, const char *rest) {
    write_frame(8, "columns 0 0 0 0 4 0; columns 6 0 0 6 4 0; girder 0 4 0 6 4 0");
    run_case("problem: %s\nmesh: {file: frame.geo}\nmaterials:\n  columns: {" CONCRETE
             ", beam: {width: 0.4, depth: 0.4}}\n"
             "  girder: {" CONCRETE ", beam: {width: 0.3, depth: 0.6%s}}\n"
             "dirichlet: [{point: [0, 0], " CLAMPED "}, {point: [6, 0], " CLAMPED
             "}]\nreceivers: {foot: [0, 0], corner: [0, 4]}\n%s",
             problem, girder, rest);
}

static const char SWAY[] = "sources: [{type: force, at: [0, 4], force: [50 kN, 0]}, {type: force, "
                           "at: [6, 4], force: [50 kN, 0]}]\n";

static void a_portal_sways(NO_STATE) {
    run_portal("linear-elasticity", "",
               rv_format(pool, "%soutput: {storeys: [foot, corner]}\n", SWAY));
    assert_figure("portal-sway",
                  relative_error(last("receivers/displacement", "corner_ux"), 5.454876e-3), 1.5e-7);
    assert_near(last("receivers/rotation", "corner_rz"), -5.841048e-4, 1e-10);
    assert_near(last("receivers/section_forces", "foot_m"), -109345.7, 0.1);
    assert_near(last("receivers/section_forces", "foot_n"), 30218.1, 0.1);
    assert_near(last("reactions", "point1_mz"), 109345.7, 0.1);
    assert_near(last("storeys/building/forces", "storey1_fx"), 1e5, 1e-4);
    assert_near(last("storeys/building/forces", "storey1_mz"), -4e5, 1e-3);
    assert_near(json_number("out/summary.json", "storey_drift"), 5.454876e-3 / 4, 1e-9);
    assert_near(json_number("out/summary.json", "greatest_moment"), 109345.7, 0.1);
    run_portal("modal", "", "modes: {count: 4}\n");
    assert_figure("portal-modes", frequency_error(0, 4, (double[]){11.097, 32.235, 75.96, 77.15}),
                  3e-4);
}

static void a_hinged_girder_leaves_two_cantilevers(NO_STATE) {
    run_portal("linear-elasticity", ", release: ends", SWAY);
    const double bending = 30e9 * pow(0.4, 4) / 12, shearing = 5.0 / 6 * 12.5e9 * 0.16;
    assert_below(relative_error(last("receivers/displacement", "corner_ux"),
                                5e4 * (64 / (3 * bending) + 4 / shearing)),
                 1e-9);
    assert_near(last("receivers/section_forces", "foot_m"), -2e5, 1e-3);
}

static void repeated_frequencies_are_all_found(NO_STATE) {
    static const char text[] = "problem: modal\nmesh: {file: frame.geo}\nmodes: {count: %d}\n"
                               "materials: {arms: {E: 200 GPa, nu: 0.3, rho: 8000, beam: {width: "
                               "0.125, depth: 0.125, theory: bernoulli}}}\ndirichlet: [%s]\n";
    for (int arms = 4; arms <= 8; arms += 4) {
        rv_strings lines = {0}, pins = {0};
        for (int k = 0; k < arms; k++) {
            const double x = 5 * cos(2 * RV_PI * k / arms), y = 5 * sin(2 * RV_PI * k / arms);
            rv_strings_add(pool, &lines, "arms 0 0 0 %.15f %.15f 0", x, y);
            rv_strings_add(pool, &pins, "{point: [%.15f, %.15f], ux: 0, uy: 0}", x, y);
        }
        write_frame(8, rv_strings_join(pool, &lines, ";"));
        run_case(text, 8, rv_strings_join(pool, &pins, ", "));
        if (arms == 4)
            assert_figure("pinned-cross",
                          frequency_error(0, 8,
                                          (double[]){11.336, 17.681, 17.681, 17.709, 45.345, 57.075,
                                                     57.075, 57.390}),
                          7e-5);
    }
    ravine("run case.yaml -o out -np 2");
    assert_below(frequency_error(3, 5, (double[]){17.709, 17.709, 17.709, 17.709, 17.709}), 1e-4);
}

// Hetenyi's long beam, with its head free and then held from turning.
static void a_pile_bends_on_its_springs(NO_STATE) {
    static const char text[] =
        "problem: linear-elasticity\nmesh: {file: frame.geo}\n"
        "materials: {pile: {E: 25 GPa, nu: 0.2, beam: {diameter: 1, theory: bernoulli}}}\n"
        "springs: {group: pile, kx: 30 MN/m^2}\ndirichlet: [{point: [0, -20], uy: 0}%s]\n"
        "sources: {type: force, at: [0, 0], force: [100 kN, 0]}\nreceivers: {head: [0, 0], worst: "
        "[0, -2.809]}\n";
    write_frame(20, "pile 0 0 0 0 -20 0");
    run_case(text, "");
    assert_figure("pile-on-springs",
                  relative_error(last("receivers/displacement", "head_ux"), 1.8640e-3), 1e-4);
    assert_near(fabs(last("receivers/section_forces", "worst_m")), 115310, 30);
    run_case(text, ", {point: [0, 0], rz: 0}");
    assert_near(last("receivers/displacement", "head_ux"), 0.9320e-3, 1e-7);
    assert_near(fabs(last("receivers/section_forces", "head_m")), 178830, 30);
}

// Its axes are (1, 2, 2) / 3, (2, 1, -2) / 3 and (-2, 2, -1) / 3.
static void a_skew_beam_stretches_twists_and_bends_both_ways(NO_STATE) {
    static const double axes[3][3] = {{1, 2, 2}, {2, 1, -2}, {-2, 2, -1}};
    write_frame(3, "bar 0 0 0 1 2 2");
    run_case("problem: linear-elasticity\nmesh: {file: frame.geo}\n"
             "materials: {bar: {E: 1e9, nu: 0.25, beam: {A: 0.01, I: 4e-4, I2: 1e-4, J: 2e-4, "
             "theory: bernoulli, orientation: [3, 3, 0]}}}\n"
             "dirichlet: {point: [0, 0, 0], ux: 0, uy: 0, uz: 0, rx: 0, ry: 0, rz: 0}\nreceivers: "
             "{tip: [1, 2, 2], root: [0, 0, 0]}\n"
             "sources: {type: force, at: [1, 2, 2], force: [-1, 10, -5], torque: [4, 8, 8]}\n");
    const double along[] = {3 * 3 / 1e7, 6 * 9 / 4e5, 9 * 9 / 1e5};
    double twist = 0;
    for (int a = 0; a < 3; a++) {
        assert_near(last("receivers/displacement", rv_format(pool, "tip_u%c", 'x' + a)),
                    (along[0] * axes[0][a] + along[1] * axes[1][a] + along[2] * axes[2][a]) / 3,
                    1e-12);
        twist += last("receivers/rotation", rv_format(pool, "tip_r%c", 'x' + a)) * axes[0][a] / 3;
    }
    assert_near(twist, 12 * 3 / (4e8 * 2e-4), 1e-12);
    static const char *const names[] = {"root_n", "root_v2", "root_v3",
                                        "root_t", "root_m2", "root_m3"};
    static const double forces[] = {3, 6, 9, 12, -27, 18};
    for (int k = 0; k < 6; k++)
        assert_near(last("receivers/section_forces", names[k]), forces[k], 1e-8);
}

static void a_truss_carries_its_load_by_stretching(NO_STATE) {
    write_frame(3, "bars 0 0 0 4 3 0; bars 4 3 0 8 0 0");
    run_case("problem: linear-elasticity\nmesh: {file: frame.geo}\nmaterials: {bars: {E: 200 GPa, "
             "nu: 0.3, truss: {A: 1e-3}}}\n"
             "dirichlet: [{point: [0, 0], ux: 0, uy: 0}, {point: [8, 0], ux: 0, uy: 0}]\n"
             "sources: {type: force, at: [4, 3], force: [0, -60 kN]}\nreceivers: {apex: [4, 3], "
             "half: [2, 1.5]}\n");
    assert_near(last("receivers/section_forces", "half_n"), -5e4, 1e-6);
    assert_near(last("receivers/displacement", "apex_uy"), -5e4 * 5 / 2e8 / 0.6, 1e-14);
    assert_near(last("receivers/displacement", "half_uy"), -5e4 * 5 / 2e8 / 1.2, 1e-14);
}

static void a_free_beam_has_six_rigid_modes_and_then_its_own(NO_STATE) {
    write_frame(10, "bar 0 0 0 0 6 8");
    const char *log = run_case("problem: modal\nmesh: {file: frame.geo}\nmodes: {count: 8}\n"
                               "materials: {bar: {E: 200 GPa, nu: 0.3, rho: 8000, beam: {diameter: "
                               "0.2, wall: 0.01, theory: bernoulli}}}\n");
    const double first = pow(4.7300407, 2) / (2 * RV_PI * 100) * 5000 * hypot(0.1, 0.09) / 2;
    assert_below(frequency_error(6, 2, (double[]){first, first}), 1e-5);
    const table modes = read_table("out/modes.csv");
    assert_near(table_column(&modes, "frequency")[5], 0, 0);
    assert_null(strstr(log, "mechanism"));
    assert_check("Rigid modes", "note", "6 of its modes");
}

static void a_mechanism_is_named(NO_STATE) {
    write_frame(1, "bars 0 0 0 0 4 0; bars 6 0 0 6 4 0; bars 0 4 0 6 4 0");
    const char *log =
        run_case("problem: modal\nmesh: {file: frame.geo}\nmaterials: {bars: {" CONCRETE
                 ", truss: {A: 0.1}}}\n"
                 "dirichlet: [{point: [0, 0], ux: 0, uy: 0}, {point: [6, 0], ux: 0, uy: 0}]\n");
    assert_contains(log, "mode 1 is a mechanism");
    assert_contains(log, ", 4) of bars");
    assert_contains(log, "along x");
    assert_run_refused("run case.yaml -o out -set problem=linear-elasticity -set gravity=[0,-10]",
                       "along x");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(a_cantilever_bends_as_the_formulas_say),
        TEST(a_cantilever_has_its_frequencies),
        TEST(verify_measures_the_error_of_the_frequencies),
        TEST(a_portal_sways),
        TEST(a_hinged_girder_leaves_two_cantilevers),
        TEST(repeated_frequencies_are_all_found),
        TEST(a_pile_bends_on_its_springs),
        TEST(a_skew_beam_stretches_twists_and_bends_both_ways),
        TEST(a_truss_carries_its_load_by_stretching),
        TEST(a_free_beam_has_six_rigid_modes_and_then_its_own),
        TEST(a_mechanism_is_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
