// The defaults of precision, local steps, the PML and Q cost no accuracy.
#include "common/base/vector.h"
#include "tests/support/sites.h"
#include "tests/support/support.h"

#include <complex.h>
#include <math.h>
#include <string.h>

static const char cautious[] = "-precision double -set solver.local_stepping=off";

// Returns what the default run printed.
static const char *run_both(const char *flags, const char *other_flags) {
    ravine("run case.yaml -o other -np 1 -set output.snapshots=0 %s %s", flags, other_flags);
    return ravine("run case.yaml -o out -np 1 -set output.snapshots=0 %s", flags);
}

// The largest size in the last tenth of a history, as a share of its peak.
static double last_share(const char *file, const char *column) {
    table history = read_table(file);
    const double *values = table_column(&history, column);
    double last = 0;
    for (int i = history.rows * 9 / 10; i < history.rows; i++)
        last = rv_larger(last, fabs(values[i]));
    return last / table_peak(&history, column);
}

static void a_stiff_mat_gets_no_rounding_noise(NO_STATE) {
    ravine("new foundation . width=16 building_width=12 height=12 depth=3 fmax=3");
    run_both("-set time.duration=1.6 -set mesh.parameters.remesh=0", cautious); // for small cells
    assert_below(folder_error("other", "receivers/acceleration.csv"),
                 2e-4); // the error of a step of 1 ms
}

static void local_steps_in_a_pml_die_away(NO_STATE) {
    ravine("new flat . width=12 layers=4:170,7:900 vs=1000 nu=0.38 angle=10 fmax=10");
    const char *flags = "-set time.duration=5 -set time.step=0.0014 -set solver.local_stepping=on";
    assert_contains(ravine("run . -o out -np 1 -set output.snapshots=0 %s", flags), "Sub-steps");
    assert_below(last_share("out/receivers/acceleration.csv", "bedrock_ax"), 1e-8);
    assert_run_refused(rv_format(pool, "run . -o out %s -set materials.11000.nu=0.48", flags),
                       "is unstable");
}

static void a_pml_ends_a_layer_on_a_rigid_base(NO_STATE) {
    write_block(60, 15, 2, "order: 4",
                "materials: {body: {vs: 180, nu: 0.46, rho: 1800}}\n"
                "dirichlet: {group: bottom, ux: 0, uy: 0}\n"
                "absorbing: {type: pml, groups: [left, right]}\nreceivers: {a: [45, 15]}\n"
                "sources: {at: [30, 15], force: [1e5, -1e5], signal: {frequency: 6}}\n");
    run_both("-set time.duration=1.5 -set time.step=5e-4",
             "-set mesh.parameters.width=1260 -set 'sources.at=[630, 15]' "
             "-set 'receivers.a=[645, 15]'");
    assert_below(folder_error("other", "receivers/displacement.csv"), 0.003);
    ravine("run . -o out -np 1 -set output.snapshots=0 -set time.duration=12");
    assert_below(last_share("out/receivers/displacement.csv", "a_ux"), 0.15);
    assert_contains(ravine("mesh . -set time.duration=1 -set absorbing.thickness=45"),
                    "traps waves");
}

// Its displacement has a long tail before the wave arrives.
static void a_record_past_the_critical_angle_starts_smoothly(NO_STATE) {
    write_packets(1, 2, (double[]){0.3, 2});
    ravine("new flat site layers=15:300 vs=800 angle=60 fmax=6 record=record.csv");
    ravine("run site -o out -np 1 -set output.snapshots=0");
    table history = read_table("out/receivers/acceleration.csv");
    double early = 0;
    for (int i = 0; history.columns[0][i] < -1; i++)
        early = rv_larger(early, fabs(table_column(&history, "surface_ax")[i]));
    assert_below(0, early);
    assert_below(early / table_peak(&history, "surface_ax"), 0.0025);
}

// Kjartansson's modulus, whose Q is the same at all frequencies, with its speed given at 1 Hz.
static double layer_transfer(double frequency, double height, double speed, double quality,
                             double impedance_ratio) {
    double power = atan(1 / quality) / M_PI;
    double complex own = speed * cos(M_PI * power / 2) * cpow(I * frequency, power);
    double complex phase = 2 * M_PI * frequency * height / own;
    return 1 / cabs(ccos(phase) + I * impedance_ratio * own / speed * csin(phase));
}

static void q_holds_over_all_of_a_records_transfer_function(NO_STATE) {
    write_packets(1, 1, (double[]){1.5});
    // A click gives it a little of every frequency.
    run_shell("sed -i 's/^1.00,.*/1.00,1/' record.csv");
    ravine("new flat site layers=25:220:0.35:1800:10 vs=900 rho=2000 fmax=16 width=10 "
           "record=record.csv");
    ravine("run site -o out -np 1 -set output.snapshots=0 -set time.duration=9");
    table found = read_table("out/spectra/transfer_outcrop.csv");
    assert_below(15, found.columns[0][found.rows - 1]);
    for (int i = 0; i < found.rows; i++) {
        double frequency = found.columns[0][i];
        double expected = layer_transfer(frequency, 25, 220, 10, 1800.0 * 220 / (2000 * 900));
        if (frequency > 0.5)
            assert_near(table_column(&found, "surface_ax")[i] / expected, 1, 0.02);
    }
}

static void layers_that_differ_only_in_q_are_two(NO_STATE) {
    write_file("flat.geo",
               "SetFactory(\"OpenCASCADE\"); Rectangle(1) = {0, -30, 0, 10, 30};\n"
               "Rectangle(2) = {0, -40, 0, 10, 10}; Coherence; Transfinite Curve{:} = 2;\n"
               "Transfinite Curve{2, 4} = 4; Transfinite Surface{:}; Recombine Surface{:};\n"
               "Physical Surface(11001) = {1}; Physical Surface(11000) = {2};\n"
               "Physical Curve(1) = Curve In BoundingBox{-1, -41, -1, 11, -39, 1};\n"
               "Physical Curve(3) = Curve In BoundingBox{-1, -41, -1, 1, 1, 1};\n"
               "Physical Curve(4) = Curve In BoundingBox{9, -41, -1, 11, 1, 1};\n");
    write_file("case.yaml",
               "mesh: {file: flat.geo}\nties: [[3, 4]]\nreceivers: {top: [0, 0]}\n"
               "materials: {11000: &rock {vs: 300, nu: 0.3, rho: 2000, Q: 200, frequency: 5},\n"
               "  11001: {<<: *rock, Q: 6}}\ntime: {duration: 1.5}\noutput: {snapshots: 0}\n"
               "wave: {type: SV, motion: surface, signal: {frequency: 5, delay: 0.7}}\n");
    ravine("run . -o out -np 1");
    table found = read_table("out/receivers/displacement.csv");
    assert_near(table_at(&found, "top_ux", 0.7), 1, 3e-4);
}

static void a_step_in_the_ground_has_room_below_it(NO_STATE) {
    ravine("new slope . height=45 width=90 plain=200 angle=25 fmax=4");
    run_both("-set time.duration=2.5", "-set mesh.parameters.margin=1600");
    table found = read_table("out/receivers/acceleration.csv");
    table expected = read_table("other/receivers/acceleration.csv");
    for (int c = 1; c < found.names.count; c++)
        assert_near(table_peak(&found, found.names.items[c]),
                    table_peak(&expected, found.names.items[c]),
                    0.005 * table_peak(&expected, "crest_ax"));
    assert_check("Two levels", "note", "false wave");
}

static void sub_steps_count_towards_the_limit(NO_STATE) {
    ravine("new canyon . fmax=2");
    assert_run_refused("run . -np 1 -set absorbing.thickness=1e-8", "sub-steps");
}

static void a_few_random_sites_are_right(NO_STATE) {
    run_result result = run_shell("python3 -B '%s' '%s' sweep --seed 2 --sites 6 --jobs 1",
                                  project_path("tests/sweep/sweep.py"), RV_TEST_PROGRAM);
    assert_contains(result.output, "6 sites: 6 right");
    assert_int_equal(result.status, 0);
}

static void the_sweep_takes_an_empty_cell_for_a_wrong_answer(NO_STATE) {
    run_shell("mkdir -p good/spectra bad/spectra");
    write_file("good/spectra/response.csv", "period,a_ax,b_ax\n1,1,1\n2,1,1e-9\n");
    write_file("bad/spectra/response.csv", "period,a_ax,b_ax\n1,1,1\n2,1,\n");
    run_result result = run_shell("PYTHONPATH='%s' python3 -B -c 'from judge import *; "
                                  "print(spectrum_error(Path(\"bad\"), Path(\"good\"), FLOOR))'",
                                  project_path("tests/sweep"));
    assert_string_equal(result.output, "inf\n");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(a_stiff_mat_gets_no_rounding_noise),
        TEST(local_steps_in_a_pml_die_away),
        TEST(a_pml_ends_a_layer_on_a_rigid_base),
        TEST(a_record_past_the_critical_angle_starts_smoothly),
        TEST(q_holds_over_all_of_a_records_transfer_function),
        TEST(layers_that_differ_only_in_q_are_two),
        TEST(a_step_in_the_ground_has_room_below_it),
        TEST(sub_steps_count_towards_the_limit),
        TEST(a_few_random_sites_are_right),
        TEST(the_sweep_takes_an_empty_cell_for_a_wrong_answer),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
