// The keys of measured soil and of studies: what they mean, and the slips that are refused.
#include "common/case/soil/soil.h"
#include "common/case/study/parts.h"
#include "common/materials/grading.h"
#include "common/text/text.h"
#include "tests/support/support.h"

#include <math.h>
#include <string.h>

#define G 9.80665
#define COLUMN "column: [{thickness: 20, material: soil}, {material: rock}]"
#define SOIL(keys) "  soil: {nu: 0.3, rho: 1800, " keys "}"
#define CURVES(text) SOIL("vs: 200, curves: " text)
#define WAVE(keys) "wave: {type: SV, signal: {file: a.csv}, " keys "}"
#define DESIGN(text) "output: {spectra: {design: " text "}}"

// `line` takes the place of the one with its key, or else comes last. Sets `number` to its own.
static const rv_case *read_with(const char *line, int *number, rv_error *error) {
    const char *lines[] = {COLUMN,
                           "materials:",
                           CURVES("darendeli"),
                           "  rock: {vs: 800, nu: 0.25, rho: 2200}",
                           WAVE("motion: outcrop"),
                           "analysis: equivalent-linear",
                           ""};
    int at = 0;
    while (*lines[at] && strncmp(lines[at], line, strcspn(line, ":") + 1) != 0)
        at++;
    lines[at] = line;
    *number = at + 1;
    rv_strings rows = {0};
    for (int i = 0; i <= 200; i++)
        rv_strings_add(pool, &rows, "%g,%g\n", i / 50.0,
                       exp(-pow(i / 25.0 - 4, 2)) * sin(0.3 * (i - 100)));
    write_file("a.csv", "time (s),acc (m/s2)\n%s", rv_strings_join(pool, &rows, ""));
    const char *text = rv_strings_join(pool, &(rv_strings){RV_LENGTH(lines), lines}, "\n");
    return rv_case_read(pool, write_file("case.yaml", "%s\n", text), NULL, error);
}

static const rv_case *good_case(const char *line) {
    rv_error error = {0};
    const rv_case *setup = read_with(line, &(int){0}, &error);
    assert_string_equal(error.message, "");
    return setup;
}

// With no `place`, the message must name the line itself.
static void assert_refused_at(const char *line, const char *place, const char *cause) {
    rv_error error = {0};
    int number = 0;
    if (read_with(line, &number, &error))
        fail_msg("this was accepted: %s", line);
    assert_int_equal(error.status, RV_BAD_INPUT);
    assert_contains(error.message, place ? place : rv_format(pool, "case.yaml:%d", number));
    assert_contains(error.message, cause);
}

static void assert_all_refused(int count, const char *const (*slips)[2]) {
    for (int i = 0; i < count; i++)
        assert_refused_at(slips[i][0], NULL, slips[i][1]);
}

static void assert_warned(const char *line, const char *part) {
    assert_contains(rv_strings_join(pool, &good_case(line)->warnings, "\n"), part);
}

static void slips_in_a_column_are_refused(NO_STATE) {
    static const char *const slips[][2] = {
        {"column: []", "it has no rows"},
        {"column: [{material: soil}, {material: rock}]", "thickness is missing"},
        {"column: [{thickness: 0, material: soil}, {material: rock}]", "must be positive"},
        {"column: [{thickness: 5, material: sol}, {material: rock}]", "did you mean 'soil'"},
        {"column: [{thickness: 5, material: soil}]", "the last row is the half-space"},
        {"column: [{material: soil}]", "must be uniform and linear"},
        {"receivers: {a: [0, 5]}", "above the ground; a column's ground is y = 0"},
        {WAVE("motion: within"), "depth is missing"},
        {WAVE("motion: within, depth: -3"), "counts down from the ground"},
        {WAVE("depth: 3"), "it goes with 'motion: within'"},
        {WAVE("motion: rigid-base, angle: 10"), "a rigid base takes one vertical wave"},
        {"absorbing: {type: pml}", "a column has its own boundaries"},
        {"gravity: [0, -9.81]", "put it in a stage of its own"},
        {"water_table: {depth: -1}", "give 0 or more"},
        {"water_table: {depth: 1, level: 3}", "give either"},
        {"equivalent_linear: {strain_ratio: 65}", "such as 0.65"},
        {"equivalent_linear: {tolerance: 1}", "such as 1 %"},
        {"output: {profiles: {a/b: [0]}}", "with no slash"},
    };
    assert_all_refused(RV_LENGTH(slips), slips);
    assert_refused_at(WAVE("motion: rigid-base") "\nreceivers: {a: [0, -21]}", "case.yaml:6",
                      "under the rigid base");
    assert_refused_at("analysis: time-domain", "case.yaml:3", "a linear run in time cannot take");
    assert_refused_at(SOIL("vs: 200"), "case.yaml:6", "no material has curves");
}

static void slips_in_a_soil_are_refused(NO_STATE) {
    static const char *const slips[][2] = {
        {SOIL("vs: 200 + dept"), "unknown name 'dept'"},
        {SOIL("vs: [100, 200]"), "expected pairs of depth and value"},
        {SOIL("vs: [[5, 100], [2, 200]]"), "depths must rise, and 2 does not"},
        {SOIL("vs: [[-5, 100], [0, 200]]"), "above the ground"},
        {SOIL("vs: [[5, 200], [5.1, 0], [5.2, 200]]"),
         "at a depth of 5.1 it is 0, and must be positive"},
        {SOIL("vs: 200, damping: {type: hysteretic, ratio: 5}"), "such as 0.05 or 5 %"},
        {SOIL("vs: 200, damping: {type: hysteretic, ratio: [[0, 5], [9, 2]]}"), "below 50 %"},
        {SOIL("vs: 200 + depth, plasticity: {yield: von-mises, cohesion: 1e4}"),
         "divide it into layers"},
        {"  soil: {vs: 200, nu: 0.3, rho: 18, curves: darendeli}", "18 kg/m3 is too light"},
        {CURVES("darendelli"), "did you mean 'darendeli'"},
        {CURVES("{type: darendeli, OCR: 0.5}"), "OCR is 0.5, and must be from 1 to 100"},
        {CURVES("{type: seed-idriss, PI: 3}"), "unknown key 'PI'"},
        {CURVES("{type: menq, D50: 2}"), "as in 2 mm"},
        {CURVES("{type: constant, damping: 5}"), "such as 0.05 or 5 %"},
        {CURVES("{curve: [[1e-5, 0.9, 0.01], [1e-3, 0.95, 0.1]]}"), "G/Gmax rises here"},
        {CURVES("{curve: [[1e-5, 1, 1], [1e-3, 0.5, 10]]}"), "for per cent write the sign"},
        {CURVES("{curve: [[1e-5, 1], [1e-3, 0.5]]}"), "rows of strain, G/Gmax and damping"},
        {CURVES("{file: none.csv}"), "none.csv: cannot read it"},
    };
    assert_all_refused(RV_LENGTH(slips), slips);
    write_file("curve.csv", "strain (%%),G/Gmax,damping (%%)\n0.001,0.9,2\n0.1,0.95,14\n");
    assert_refused_at(CURVES("{file: curve.csv}"), "curve.csv:3", "G/Gmax rises here");
    write_file("log.csv", "depth,vs\n0,100\n9,150\n4,200\n");
    assert_refused_at(SOIL("vs: {file: log.csv}"), "log.csv:4", "depths must rise");
    write_file("log.csv", "thickness (m),vs\n2,100\n3,150\n");
    assert_refused_at(SOIL("vs: {file: log.csv}"), NULL, "it has no column 'depth'");
}

static void slips_in_a_study_or_a_design_spectrum_are_refused(NO_STATE) {
    static const char *const slips[][2] = {
        {"study: {}", "there is nothing to vary"},
        {"study: {records: a.csv}", "expected a list"},
        {"study: {records: [a.csv, none.csv]}", "none.csv: cannot read it"},
        {"study: {records: [a.csv], only: 2}", "give a number from 1 to that"},
        {"study: {profiles: {count: 3, sigma: 20}}", "such as 0.2"},
        {"study: {profiles: {count: 3, materials: [sol]}}", "did you mean 'soil'"},
        {"study: {profiles: {count: 3}, target: {code: asce-7, SDS: 1 g, SD1: 0.5 g}}",
         "there are none"},
        {"study: {records: [a.csv], target: {table: [[0.5, 1], [1, 1]], unit: g}}",
         "within the target's own"},
        {"study: {sweep: {wave.angle: 10}}", "needs a list of values"},
        {"study: {sweep: {wave.angel: [0, 10]}}", "did you mean 'angle'"},
        {"study: {sweep: {column.7.thickness: [5]}}", "with no item '7'"},
        {"study: {sweep: {Study.only: [1]}}", "cannot be swept"},
        {DESIGN("{ag: 0.3 g}"), "add 'code: eurocode-8'"},
        {DESIGN("{code: eurocode-8, ag: 0.3, ground: B}"), "with its unit"},
        {DESIGN("{code: asce-7, SDS: 0.1 g, SD1: 1 g}"), "check all three"},
        {DESIGN("{table: [[0.1, 1], [1, 0.5]]}"), "add 'unit: g'"},
        {DESIGN("{table: [[1, 1], [0.1, 0.5]], unit: g}"), "periods must rise"},
    };
    assert_all_refused(RV_LENGTH(slips), slips);
    write_file("design.csv", "frequency (Hz),Sa (g)\n1,0.5\n5,1\n");
    assert_refused_at(DESIGN("{file: design.csv}"), NULL, "it lists frequencies");
    write_file("bad.csv", "no numbers\n");
    assert_refused_at("study: {records: [a.csv, bad.csv]}", "bad.csv", "no rows of numbers");
    assert_refused_at("study: {profiles: {count: 3, materials: [rock]}}", "case.yaml:4",
                      "is the half-space");
}

static void what_may_be_a_slip_gets_a_warning(NO_STATE) {
    assert_int_equal(good_case("water_table: {depth: 2}")->warnings.count, 0);
    assert_warned(CURVES("{type: darendeli, PI: 0.3}"), "for 30 % write 30");
    assert_warned("  rock: {vs: 800, nu: 0.25, rho: 2200}\n"
                  "  silt: {vs: 90, nu: 0.3, rho: 800, curves: darendeli}\nwater_table: {depth: 2}",
                  "silt would float");
    assert_warned("study: {records: [a.csv]}\ntime: {duration: 1.5}",
                  "still reaches 100 % of its peak");
}

static double speed_at(const rv_case *setup, double depth) {
    const rv_material local = rv_material_in(&setup->materials[0], &(rv_place){.depth = depth});
    return rv_shear_speed(&local);
}

static void a_table_against_depth_is_linear_with_steps_and_level_ends(NO_STATE) {
    write_file("log.csv",
               "rho (t/m3),depth (ft),vs (km/s)\n1,10,0.1\n1,20,0.2\n1,20,0.3\n1,30,0.4\n");
    const char *const ways[] = {
        SOIL("curves: epri, vs: {file: log.csv}"),
        SOIL("curves: epri, vs: [[3.048, 100], [20 ft, 200], [20 ft, 0.3 km/s], [9.144, 400]]")};
    const double feet[] = {0, 15, 19.9, 20.1, 100};
    const double speeds[] = {100, 150, 199, 301, 400};
    for (int i = 0; i < RV_LENGTH(ways) * RV_LENGTH(feet); i++)
        assert_near(speed_at(good_case(ways[i / 5]), 0.3048 * feet[i % 5]), speeds[i % 5], 1e-10);
}

static double design_at(const char *spectra, double period) {
    const rv_case *setup = good_case(rv_format(pool, "output: {spectra: {%s}}", spectra));
    return rv_design_acceleration(&setup->soil->design, period) / G;
}

static void eurocode_spectra_have_the_recommended_corners(NO_STATE) {
    static const double soil[2][5] = {{1, 1.2, 1.15, 1.35, 1.4}, {1, 1.35, 1.5, 1.8, 1.6}};
    static const double tb[2][5] = {{0.15, 0.15, 0.2, 0.2, 0.15}, {0.05, 0.05, 0.1, 0.1, 0.05}};
    static const double tc[2][5] = {{0.4, 0.5, 0.6, 0.8, 0.5}, {0.25, 0.25, 0.25, 0.3, 0.25}};
    static const double td[2] = {2, 1.2};
    for (int i = 0; i < 10; i++) {
        const int type = i / 5, ground = i % 5;
        const char *keys =
            rv_format(pool, "design: {code: eurocode-8, ag: 0.2 g, ground: %c, spectrum: %d}",
                      'A' + ground, type + 1);
        const double peak = 0.2 * soil[type][ground];
        assert_near(design_at(keys, tb[type][ground] / 2), 1.75 * peak, 1e-12);
        assert_near(design_at(keys, 0.22), 2.5 * peak, 1e-12);
        assert_near(design_at(keys, 1), 2.5 * peak * tc[type][ground], 1e-12);
        assert_near(design_at(keys, 4), 2.5 * peak * tc[type][ground] * td[type] / 16, 1e-12);
    }
    const char *rock = "design: {code: eurocode-8, ag: 0.4 g, ground: A}";
    assert_near(design_at(rv_format(pool, "damping: 15 %%, %s", rock), 0.3), sqrt(0.5), 1e-12);
    assert_near(design_at(rv_format(pool, "damping: 40 %%, %s", rock), 0.3), 0.55, 1e-12);
}

static void asce_and_tabled_spectra_follow_their_definitions(NO_STATE) {
    const char *asce = "design: {code: asce-7, SDS: 1.2 g, SD1: 0.6 g, TL: 6}";
    assert_near(design_at(asce, 0.05), 1.2 * (0.4 + 0.6 * 0.05 / 0.1), 1e-12);
    assert_near(design_at(asce, 0.5), 1.2, 1e-12);
    assert_near(design_at(asce, 2), 0.6 / 2, 1e-12);
    assert_near(design_at(asce, 10), 0.6 * 6 / 100, 1e-12);
    write_file("design.csv", "Sa (g),period (s)\n0.4,0\n1,0.2\n0.25,3.2\n");
    const char *const ways[] = {"design: {file: design.csv}",
                                "design: {table: [[0, 0.4], [200 ms, 1], [3.2, 0.25]], unit: g}"};
    for (int i = 0; i < RV_LENGTH(ways); i++) {
        assert_near(design_at(ways[i], 0.1), 0.7, 1e-12);
        assert_near(design_at(ways[i], 0.8), 0.5, 1e-12);
        assert_true(isnan(design_at(ways[i], 4)));
    }
}

static double deviate_at(const rv_case *setup, int profile, double depth) {
    rv_pool *own = rv_pool_create();
    const double speed = speed_at(rv_study_run(own, setup, profile), depth);
    rv_pool_destroy(own);
    return log(speed / 200);
}

// The limits are three standard errors.
static void random_profiles_have_toros_scatter_and_correlation(NO_STATE) {
    enum { COUNT = 20000 };
    const rv_case *setup = good_case("column: [{thickness: 4, material: soil}, {thickness: 8, "
                                     "material: soil}, {material: rock}]\n"
                                     "study: {profiles: {count: 20000, class: usgs-c}}");
    double mean = 0, squares[2] = {0}, product = 0, successive = 0;
    for (int p = 0; p < COUNT; p++) {
        const double upper = deviate_at(setup, p, 2), lower = deviate_at(setup, p, 8);
        mean += lower / COUNT;
        squares[0] += upper * upper / COUNT;
        squares[1] += lower * lower / COUNT;
        product += upper * lower / COUNT;
        successive += upper * deviate_at(setup, (p + 1) % COUNT, 2) / COUNT;
    }
    assert_near(mean, 0, 3 * 0.31 / sqrt(COUNT));
    assert_near(sqrt(squares[0]), 0.31, 3 * 0.31 / sqrt(2 * COUNT));
    assert_near(sqrt(squares[1]), 0.31, 3 * 0.31 / sqrt(2 * COUNT));
    // The layers' middles are 6 m apart, about a depth of 5 m.
    const double by_depth = 0.98 * pow(5.0 / 200, 0.344);
    const double expected = (1 - by_depth) * 0.99 * exp(-6 / 3.9) + by_depth;
    assert_near(product / sqrt(squares[0] * squares[1]), expected,
                3 * (1 - expected * expected) / sqrt(COUNT));
    assert_near(successive / squares[0], 0, 3 / sqrt(COUNT));
}

static const rv_case *random_layers(int count, int seed) {
    return good_case(
        rv_format(pool, "study: {profiles: {count: %d, layers: random, seed: %d}}", count, seed));
}

static void random_layers_come_at_toros_rate_and_a_seed_fixes_them(NO_STATE) {
    enum { COUNT = 4000 };
    const rv_case *setup = random_layers(COUNT, 7);
    double interfaces = 0;
    for (int p = 0; p < COUNT; p++)
        interfaces += (rv_draw_profile(pool, setup, p).row_count / 2.0 - 1) / COUNT;
    const double expected = 1.98 / 0.11 * (pow(20 + 10.86, 0.11) - pow(10.86, 0.11));
    assert_near(interfaces, expected, 3 * sqrt(expected / COUNT));
    const double drawn = deviate_at(setup, 3, 10);
    assert_near(deviate_at(random_layers(5, 7), 3, 10), drawn, 0);
    assert_true(deviate_at(random_layers(5, 8), 3, 10) != drawn);
    assert_null(rv_study_run(pool, setup, 3)->materials[1].grading);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(slips_in_a_column_are_refused),
        TEST(slips_in_a_soil_are_refused),
        TEST(slips_in_a_study_or_a_design_spectrum_are_refused),
        TEST(what_may_be_a_slip_gets_a_warning),
        TEST(a_table_against_depth_is_linear_with_steps_and_level_ends),
        TEST(eurocode_spectra_have_the_recommended_corners),
        TEST(asce_and_tabled_spectra_follow_their_definitions),
        TEST(random_profiles_have_toros_scatter_and_correlation),
        TEST(random_layers_come_at_toros_rate_and_a_seed_fixes_them),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
