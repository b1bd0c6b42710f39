// Structures that are joined to solids. The references of the disc and the pile are from 3D
// elasticity, by Fourier series round the axis.
#include "common/base/vector.h"
#include "tests/structure/frames.h"

#include <complex.h>

#define HELD "ux: 0, uy: 0, uz: 0"

static const char *geometry(const char *name) {
    return project_path(rv_format(pool, "tests/cases/geo/%s.geo", name));
}

static void a_linked_disc_has_the_stiffness_of_a_rigid_one(NO_STATE) {
    run_case("problem: statics\nmesh: {file: \"%s\", order: 3}\nmaterials: {ground: {G: 1, K: "
             "2.66666666667}}\n"
             "dirichlet: {group: far, " HELD
             "}\nlinks: {group: disc, leader: [0, 0, 0]}\nreceivers: {middle: [0, 0, 0]}\n"
             "sources: {type: force, at: [0, 0, 0], force: [1, 0, 1], torque: [1, 0, 0]}\n",
             geometry("disc"));
    const double sway = last("receivers/displacement", "middle_ux"),
                 rocking = last("receivers/rotation", "middle_rx");
    const double coupling = last("receivers/rotation", "middle_ry"),
                 determinant = sway * rocking - coupling * coupling;
    const double errors[] = {relative_error(1 / last("receivers/displacement", "middle_uz"), 6.134),
                             relative_error(rocking / determinant, 4.843),
                             relative_error(sway / determinant, 4.147)};
    assert_figure("linked-disc", rv_larger(errors[0], rv_larger(errors[1], errors[2])), 0.015);
    assert_near(coupling / determinant, 0.393, 0.015);
}

// A quarter of it, at a fifth of its size. A footing with no mass takes the free field's motion
// under a vertical wave, so the mass's total motion over that is 1 + w^2 m times its compliance.
static void the_ground_lengthens_the_period_of_an_oscillator(NO_STATE) {
    write_file("mast.geo",
               "Include \"%s\";\nPoint(1000) = {0, 0, 2}; Line(1000) = {1, 1000}; Physical "
               "Curve(\"mast\") = {1000};\n",
               geometry("footing"));
    run_case("analysis: frequency-domain\nmesh: {file: mast.geo, order: 3, parameters: {width: "
             "3.5, depth: 3, outward: 1}}\n"
             "materials:\n  11000: {vs: 30, vp: 60, rho: 2000}\n  mast: {E: 1.315947e6, nu: 0.2, "
             "rho: 0, beam: {A: 1000, I: 1, I2: 1, J: 1, theory: bernoulli}}\n"
             "links: {group: 4, leader: [0, 0, 0]}\nmasses: {at: [0, 0, 2], mass: 2 t}\nmodes: "
             "{count: 1}\n"
             "dirichlet: [{group: 5, uy: 0, uz: 0}, {group: 6, uy: 0}, {group: mast, uy: 0, uz: 0, "
             "rx: 0, rz: 0}]\n"
             "absorbing: {type: pml, groups: [1, 3], thickness: 6}\ntime: {duration: "
             "30}\nreceivers: {top: [0, 0, 2]}\n"
             "sources: {type: force, at: [0, 0, 2], force: [1, 0, 0], signal: {type: ricker, "
             "frequency: 0.8}}\n");
    assert_near(last("fixed_base_modes", "period"), 0.4, 1e-6);
    const table found = read_table("out/transfer/load.csv");
    double *falls = RV_NEW(pool, double, found.rows); // 1 / ratio^2, a parabola near a resonance
    int peak = 0;
    for (int i = 0; i < found.rows; i++) {
        const double complex compliance =
            table_column(&found, "top_ux_amplitude")[i] *
            cexp(I * RV_PI / 180 * table_column(&found, "top_ux_phase")[i]);
        falls[i] = pow(cabs(1 + pow(2 * RV_PI * found.columns[0][i], 2) * 2000 * compliance), -2);
        peak = falls[i] < falls[peak] || isnan(falls[peak]) ? i : peak;
    }
    const double slope = (falls[peak + 1] - falls[peak - 1]) / 2,
                 bend = falls[peak + 1] - 2 * falls[peak] + falls[peak - 1];
    const double frequency =
        found.columns[0][peak] - slope / bend * (found.columns[0][1] - found.columns[0][0]);
    assert_figure("oscillator-on-ground", relative_error(2.5 / frequency, 1.555), 0.002);
    assert_near(pow(falls[peak] - slope * slope / (2 * bend), -0.5), 36, 2);
}

static void a_lining_is_strained_with_the_ground(NO_STATE) {
    run_case("problem: statics\nmesh: {file: \"%s\", order: 2}\n"
             "materials: {ground: {E: 312 MPa, nu: 0.3}, lining: {E: 24.8 GPa, nu: 0.2, shell: "
             "{thickness: 0.3}}}\n"
             "dirichlet: {group: far, ux: 0.00126 * y, uy: 0.00126 * x}\nreceivers: {a: "
             "[2.1213203, 2.1213203]}\n",
             geometry("lined_hole"));
    assert_figure("lined-tunnel",
                  rv_larger(relative_error(last("receivers/section_forces", "a_n"), -1044.1e3),
                            relative_error(fabs(last("receivers/section_forces", "a_m")), 156.9e3)),
                  0.01);
    assert_below(relative_error(last("receivers/displacement", "a_ux") / 2.1213203, 0.002745),
                 0.005);
}

static double pile_error(const char *parameters) {
    run_case("problem: statics\nmesh: {file: \"%s\", order: 2, parameters: {%s}}\n"
             "materials: {ground: {E: 25 MPa, nu: 0.4}, pile: {E: 25 GPa, nu: 0.2, beam: "
             "{diameter: 1}}}\n"
             "dirichlet: {group: far, " HELD "}\nreceivers: {head: [0, 0, 0]}\nsources: {type: "
             "force, at: [0, 0, 0], force: [100 kN, 0, 0]}\n",
             geometry("pile"), parameters);
    return rv_larger(relative_error(last("receivers/displacement", "head_ux"), 1.556e-3),
                     relative_error(last("receivers/rotation", "head_ry"), 3.851e-4));
}

// A hole's wall is free to go oval, as a pile's is not, and so is a little soft.
static void a_pile_has_its_diameter_in_the_ground_and_in_a_hole(NO_STATE) {
    assert_figure("pile-in-ground", pile_error("size: 0.2"), 0.02);
    assert_below(pile_error("hole: 1, size: 0.4"), 0.04);
}

// On a block so stiff, each is a clamped cantilever 3 m high, with EI = 1e4 N m2 and 1 N at its
// top.
static void no_foot_is_a_hinge(NO_STATE) {
    static const struct {
        const char *script, *section, *load;
    } feet[] = {{"Point(101) = {1.3, 0.9, foot}; Point(102) = {1.3, 0.9, 3}; Line(101) = {101, "
                 "102}; Transfinite Curve{101} = 13; Physical Curve(\"top\") = {101};",
                 "beam: {width: 0.12, depth: 0.1, theory: bernoulli}",
                 "sources: {type: force, at: [1.3, 0.9, 3], force: [1, 0, 0]}"},
                {"Point(101) = {1.3, 0.84, foot}; Extrude {0, 0.12, 0} { Point{101}; }\ne[] = "
                 "Curve In BoundingBox{1, 0.8, -2, 1.5, 1, 1};\n"
                 "p[] = Point In BoundingBox{1, 0.8, -2, 1.5, 1, 1}; x[] = Point{p[0]};\nw[] = "
                 "Extrude {0, 0, 3 - x[2]} { Curve{e[0]}; Layers{12}; Recombine; };\n"
                 "Physical Surface(\"top\") = {w[1]}; Physical Curve(\"edge\") = {w[0]};",
                 "shell: {thickness: 0.1, theory: thin}", "traction: {group: edge, tx: 1 / 0.12}"}};
    for (int k = 0; k < 8; k++) {
        const int kind = k % 2, embedded = k / 2 % 2, hexahedra = k / 4;
        write_file(
            "foot.geo",
            "SetFactory(\"OpenCASCADE\"); Box(1) = {0, 0, -2, 2, 2, 2}; Physical Volume(\"block\") "
            "= {1}; Physical Surface(\"base\") = {5};\n"
            "Transfinite Curve{:} = 4; %s\nfoot = %d;\n%s\n",
            hexahedra ? "Transfinite Surface{:}; Recombine Surface{:}; Transfinite Volume{1};" : "",
            -embedded, feet[kind].script);
        run_case("problem: statics\nmesh: {file: foot.geo, order: %d}\nmaterials: {block: {E: "
                 "1e14, nu: 0.2}, top: {E: 1e9, nu: 0, %s}}\n"
                 "dirichlet: {group: base, " HELD "}\n%s\nreceivers: {tip: [1.3, 0.9, 3]}\n",
                 hexahedra ? 1 + 3 * embedded : 2, feet[kind].section, feet[kind].load);
        assert_below(relative_error(last("receivers/displacement", "tip_ux"), 9e-4),
                     embedded ? 0.06 : 1e-4);
        assert_near(last("reactions", "base_my"), -3, 1e-5);
    }
}

// A mat that ends inside an element, in pieces far shorter than the gaps between the soil's nodes,
// bears a line load in its middle. The soil's push, which only grows towards the edge, bounds its
// shear and its moment. So does it for a mat shorter than one gap, which must not tip over.
static void a_finely_cut_mat_has_no_false_forces(NO_STATE) {
    for (int small = 0; small < 2; small++) {
        const double half = small ? 0.3 : 7.3;
        write_file("mat.geo",
                   "Include \"%s\";\nPoint(101) = {1 - %g, 0, 0}; Point(102) = {1 + %g, 0, 0}; "
                   "Line(101) = {101, 102};\n"
                   "Transfinite Curve{101} = 21; Physical Curve(\"mat\") = {101};\n",
                   geometry("frame_on_ground"), half, half);
        run_case("problem: statics\nmesh: {file: mat.geo, order: 4, parameters: {built: "
                 "0}}\ndirichlet: {group: 1, ux: 0, uy: 0}\n"
                 "materials: {\"soil, rock\": {E: 50 MPa, nu: 0.3}, mat: {E: 30 GPa, nu: 0.2, "
                 "shell: {thickness: 1}}}\n"
                 "sources: {type: force, at: [1, 0], force: [0, -100 kN]}\n");
        run_shell("cut -d, -f2- out/structure/beam_envelopes.csv >forces.csv");
        const table forces = read_table("forces.csv");
        assert_below(table_peak(&forces, "v_max"), 55e3);
        assert_below(table_peak(&forces, "m_max"), 50.01e3 * half);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(a_linked_disc_has_the_stiffness_of_a_rigid_one),
        TEST(the_ground_lengthens_the_period_of_an_oscillator),
        TEST(a_lining_is_strained_with_the_ground),
        TEST(a_pile_has_its_diameter_in_the_ground_and_in_a_hole),
        TEST(no_foot_is_a_hinge),
        TEST(a_finely_cut_mat_has_no_false_forces),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
