// Two-step runs against the same problem in one step, and other programs' files against the plane
// waves that were put in them.
#include "common/base/h5.h"
#include "common/base/vector.h"
#include "tests/support/support.h"

#include <string.h>

static const char ROCK[] = "vp: 2000, vs: 1000, rho: 2000";
static const char SOIL[] = "vp: 1600, vs: 800, rho: 1700";

typedef struct {
    const char *region, *site; // the geometry's parameters
    const char *source, *receivers;
    const char *damping; // keys for every material
    const char *rest;    // of every case
} problem;

static const char *model(const problem *given, const char *parameters, const char *interior) {
    return rv_format(pool,
                     "mesh: {file: \"%s\", order: 4, parameters: {%s}}\n"
                     "materials: {10000: {%s%s}, 11000: {%s%s}}\n%s\n",
                     project_path("tests/cases/geo/nested.geo"), parameters, ROCK, given->damping,
                     interior, given->damping, given->rest);
}

// The region has rock in place of the site's soil.
static void write_cases(const problem *given) {
    const char *source = rv_format(
        pool, "sources: [{%s, signal: {type: ricker, frequency: 2.5}}]\ntime: {duration: 1.3}\n",
        given->source);
    write_file("whole.yaml", "%s%sreceivers: {%s}\noutput: {snapshots: 0}\n",
               model(given, given->region, SOIL), source, given->receivers);
    write_file("region.yaml",
               "%s%sreceivers: {%s}\noutput: {snapshots: 0, drm: {local: site.yaml}}\n",
               model(given, given->region, ROCK), source, given->receivers);
    write_file("site.yaml",
               "%swave: {file: region/motion.h5drm}\nreceivers: {%s}\noutput: {snapshots: 0}\n",
               model(given, given->site, SOIL), given->receivers);
}

static double difference(const char *found, const char *expected, const char *motion) {
    table a = read_table(rv_format(pool, "%s/receivers/%s.csv", found, motion));
    table b = read_table(rv_format(pool, "%s/receivers/%s.csv", expected, motion));
    return table_error(&a, &b);
}

// `limits` are on the errors of displacement and of acceleration.
static void compare_steps(const problem *given, const char *region_flags, const char *site_flags,
                          const double limits[2]) {
    write_cases(given);
    ravine("run whole.yaml -o whole");
    ravine("run region.yaml -o region %s", region_flags);
    ravine("run site.yaml -o site %s", site_flags);
    assert_below(difference("site", "whole", "displacement"), limits[0]);
    assert_below(difference("site", "whole", "acceleration"), limits[1]);
    assert_below(0.1, difference("region", "whole", "displacement")); // the site matters
}

// One receiver is in the incoming elements, where the file's motion is added back.
static problem section(const char *source, const char *damping) {
    return (problem){"margin: 500, size: 70",
                     "margin: 100, size: 40",
                     source,
                     "middle: [10, 0], buried: [-60, -70], strip: [120, -15]",
                     damping,
                     "absorbing: {type: pml}"};
}

static const char IN_PLANE[] = "at: [-350, -400], force: [1e9, 2e9]";
static const char ANTIPLANE[] = "at: [-350, -400], force: [0, 0, 1e9]";

static void two_steps_match_one_in_the_plane(NO_STATE) {
    problem given = section(IN_PLANE, "");
    compare_steps(&given, "", "", (double[]){0.0013, 0.0026});
    ravine("run site.yaml -o staged -set wave= -set time.duration=0.01 "
           "-set 'stages={name: shake, wave: {file: region/motion.h5drm}, time: {}}'");
    assert_below(difference("staged/stages/shake", "site", "displacement"), 1e-12);
}

static void two_steps_match_one_for_damped_sh_motion_on_any_ranks(NO_STATE) {
    problem given = section(ANTIPLANE, ", damping: {ratio: 0.03, frequencies: [1, 5]}");
    compare_steps(&given, "-np 3", "-np 2 -precision double", (double[]){3e-4, 6e-4});
    ravine("run site.yaml -o alone -np 1 -precision double");
    assert_below(difference("alone", "site", "displacement"), 1e-9);
}

// Here and in 3D a PML would take too long. The site's model reaches as far as the region, so that
// dashpots reflect the scattered waves alike in both.
static void two_implicit_steps_match_one_with_constant_q(NO_STATE) {
    problem given =
        section("at: [-230, -250], force: [1e9, 2e9]", ", damping: {Q: 20, frequency: 2.5}");
    given.region = "margin: 200, size: 70";
    given.site = "margin: 200, size: 50";
    given.rest = "";
    compare_steps(&given, "-timediscretization newmark-beta -set time.step=0.003",
                  "-timediscretization generalized-alpha -set time.step=0.004",
                  (double[]){0.004, 0.01});
}

static void two_steps_match_one_in_3d(NO_STATE) {
    problem given = {"solid: 1, margin: 200, size: 100",
                     "solid: 1, margin: 200, size: 70",
                     "type: moment, at: [-230, 150, -230], tensor: {xz: 1e12, yy: 5e11, xy: 3e11}",
                     "middle: [10, 20, 0], buried: [-60, 40, -70]",
                     "",
                     ""};
    compare_steps(&given, "", "", (double[]){0.008, 0.01});
}

// With no soil the site has nothing to scatter, wherever in the region it is put.
static void a_list_of_points_serves_as_well_as_the_case(NO_STATE) {
    problem given = section(IN_PLANE, "");
    given.rest = "";
    given.receivers = "middle: [10, 0]";
    write_cases(&given);
    write_file("site.yaml",
               "%swave: {file: region/moved.h5drm, convention: shakermaker}\n"
               "receivers: {middle: [-190, 0]}\n",
               model(&given, "half: 200, size: 40", ROCK));
    assert_contains(ravine("mesh site.yaml -o site"), "site/drm_points.csv");
    ravine("run region.yaml -o region -set 'output.drm=[{local: site/model.h5}, {local: "
           "site/drm_points.csv, name: moved, origin: [200, 0], convention: shakermaker, step: "
           "0.02, fields: u}]'");
    ravine("post region");
    assert_true(file_exists("region/motion.h5drm"));
    ravine("run site.yaml -o site");
    assert_below(difference("site", "region", "displacement"), 1e-3);
    assert_below(json_number("site/summary.json", "boundary_motion"), 5e-4);
}

enum { SAMPLES = 100, SPARE = 5 };
static const double INTERVAL = 0.012, START = 0.25;

static double ricker(double time) {
    double s = pow(RV_PI * 2.5 * (time - 0.85), 2);
    return (1 - 2 * s) * exp(-s);
}

// East, north and up: an SH wave 30 degrees from the vertical that travels along (0.6, 0.8), and a
// vertical P wave, each with its reflection.
static void plane_waves(const double x[3], double time, double u[3]) {
    double along = time - (0.6 * x[0] + 0.8 * x[1]) * 0.5 / 1000;
    double rise = x[2] * sqrt(0.75) / 1000;
    double shear = ricker(along - rise) + ricker(along + rise);
    u[0] = 0.8 * shear;
    u[1] = -0.6 * shear;
    u[2] = 0.7 * (ricker(time - x[2] / 2000) + ricker(time + x[2] / 2000));
}

typedef struct {
    hsize_t count;
    double (*xyz)[3], x0[3], *motion;
    int *rows;
} station_list;

// In reverse order, with their rows in yet another, and with some stations that no node needs.
static station_list record_stations(bool shakermaker) {
    table points = read_table("out/drm_points.csv");
    const int count = points.rows + SPARE;
    station_list list = {(hsize_t)count,
                         rv_allocate(pool, (size_t)count, sizeof *list.xyz),
                         {7, -3, shakermaker ? 0 : 2},
                         RV_NEW(pool, double, 3 * count * SAMPLES),
                         RV_NEW(pool, int, count)};
    for (int i = 0; i < count; i++) {
        double x[3] = {i, 0, -20};
        for (int a = 0; a < 3 && i >= SPARE; a++)
            x[a] = points.columns[a][count - 1 - i];
        const double north_east_down[3] = {x[1] / 1000, x[0] / 1000, -x[2] / 1000};
        for (int a = 0; a < 3; a++)
            list.xyz[i][a] = list.x0[a] + (shakermaker ? north_east_down[a] : x[a]);
        list.rows[i] = 3 * ((i + 100) % count);
        for (int k = 0; k < SAMPLES; k++) {
            double u[3];
            plane_waves(x, START + k * INTERVAL, u);
            for (int a = 0; a < 3; a++)
                list.motion[(list.rows[i] + a) * SAMPLES + k] = a == 2 ? -u[a] : u[a];
        }
    }
    return list;
}

// No extent makes a scalar, and no values leave the dataset unwritten.
static void put(hid_t file, const char *name, hid_t type, const hsize_t extent[2], hid_t layout,
                const void *values) {
    hid_t links = H5Pcreate(H5P_LINK_CREATE);
    H5Pset_create_intermediate_group(links, 1);
    hid_t space =
        extent ? H5Screate_simple(extent[1] ? 2 : 1, extent, NULL) : H5Screate(H5S_SCALAR);
    hid_t data = H5Dcreate2(file, name, type, space, links, layout, H5P_DEFAULT);
    hid_t given = H5Tget_class(type) == H5T_FLOAT ? H5T_NATIVE_DOUBLE : type;
    assert_true(!values || H5Dwrite(data, given, H5S_ALL, H5S_ALL, H5P_DEFAULT, values) >= 0);
    H5Dclose(data);
    H5Sclose(space);
    H5Pclose(links);
}

// ShakerMaker's has scalars, booleans and a chunk for each station; the other has arrays of one
// and compressed single precision.
static station_list write_foreign_file(bool shakermaker) {
    station_list list = record_stations(shakermaker);
    hid_t file = H5Fcreate(scratch_path("in.h5drm"), H5F_ACC_TRUNC, H5P_DEFAULT, H5P_DEFAULT);
    hid_t layout = H5Pcreate(H5P_DATASET_CREATE);
    H5Pset_chunk(layout, 2, shakermaker ? (hsize_t[]){3, SAMPLES} : (hsize_t[]){500, 25});
    if (!shakermaker)
        H5Pset_deflate(layout, 1);
    hid_t boolean = H5Tenum_create(H5T_NATIVE_INT8);
    H5Tenum_insert(boolean, "FALSE", &(int8_t){0});
    H5Tenum_insert(boolean, "TRUE", &(int8_t){1});
    const hid_t real = H5T_IEEE_F64LE;
    const hsize_t *one = shakermaker ? NULL : (hsize_t[2]){1};
    const hsize_t each[2] = {list.count};
    put(file, "DRM_Data/xyz", real, (hsize_t[]){list.count, 3}, H5P_DEFAULT, list.xyz);
    put(file, "DRM_Data/internal", boolean, each, H5P_DEFAULT, RV_NEW(pool, int8_t, list.count));
    put(file, "DRM_Data/data_location", H5T_NATIVE_INT, each, H5P_DEFAULT, list.rows);
    put(file, "DRM_Data/displacement", shakermaker ? real : H5T_IEEE_F32LE,
        (hsize_t[]){3 * list.count, SAMPLES}, layout, list.motion);
    put(file, "DRM_Metadata/dt", real, one, H5P_DEFAULT, &INTERVAL);
    put(file, "DRM_Metadata/tstart", real, one, H5P_DEFAULT, &START);
    put(file, "DRM_Metadata/tend", real, one, H5P_DEFAULT, &(double){START + SAMPLES * INTERVAL});
    put(file, "DRM_Metadata/drmbox_x0", real, (hsize_t[2]){3}, H5P_DEFAULT, list.x0);
    H5Tclose(boolean);
    H5Pclose(layout);
    assert_true(H5Fclose(file) >= 0);
    return list;
}

static void mesh_block(const char *convention) {
    write_file("case.yaml",
               "%swave: {file: in.h5drm, convention: %s}\nreceivers: {a: [30, -20, -10]}\n"
               "output: {snapshots: 0}\n",
               model(&(problem){.damping = "", .rest = ""},
                     "solid: 1, half: 40, depth: 80, margin: 80, size: 80", ROCK),
               convention);
    ravine("mesh case.yaml -o out");
}

static void check_plane_waves(const char *flags, double factor, double delay) {
    const char *output = ravine("run case.yaml -o out %s", flags);
    if (strstr(output, "warning"))
        fail_msg("%s", output);
    table found = read_table("out/receivers/displacement.csv");
    for (int k = 0; k < 50; k++) {
        double time = 0.4 + 0.02 * k;
        double u[3];
        plane_waves((double[3]){30, -20, -10}, time, u);
        for (int a = 0; a < 3; a++)
            assert_near(table_at(&found, rv_format(pool, "a_u%c", 'x' + a), time + delay) / factor,
                        u[a], 2.5e-4);
    }
}

static void shakermakers_file_is_north_east_down_in_km(NO_STATE) {
    mesh_block("shakermaker");
    write_foreign_file(true);
    check_plane_waves("", 1, 0);
    check_plane_waves("-set 'wave={file: in.h5drm, axes: [y, x, -z], motion_axes: [x, y, -z], "
                      "scale: 1 km, amplitude: 1 cm, delay: -0.8}'",
                      0.01, -0.8);
}

static void opensees_file_has_its_third_row_negated(NO_STATE) {
    mesh_block("opensees");
    write_foreign_file(false);
    check_plane_waves("", 1, 0);
}

static void stations_that_miss_the_nodes_are_refused(NO_STATE) {
    mesh_block("opensees");
    write_foreign_file(false);
    // The strip is 3 x 3 x 2 cubes, less the nodes that only the interior has.
    const char *moved = "run case.yaml -o out -np 2 -set 'wave.origin=[0.5, 0, 0]'";
    run_result result = run_ravine("%s", moved);
    assert_int_equal(result.status, 2);
    assert_contains(result.output, "1485 of the 1485 incoming nodes have no station within 0.08");
    assert_contains(result.output, "0.5 to 0.5 away");
    assert_contains(result.output, "try wave.origin: [0, 0, 0]");
    assert_run_refused("run case.yaml -o out -set wave.convention=shakermaker",
                       "Check wave.convention");
    assert_run_refused("run case.yaml -o out -lagrange 3", "this mesh and degree");
    assert_run_refused("run case.yaml -o out -lagrange 5 -set wave.tolerance=50",
                       "station of another");
    assert_true(file_exists("out/drm_points.csv"));
}

// Puts another dataset in the place of one, or with no type removes it, and runs the case.
static void spoil(const char *name, hid_t type, const hsize_t extent[2], const void *values,
                  const char *message) {
    assert_int_equal(run_shell("cp sound.h5drm in.h5drm").status, 0);
    hid_t file = H5Fopen(scratch_path("in.h5drm"), H5F_ACC_RDWR, H5P_DEFAULT);
    H5Ldelete(file, name, H5P_DEFAULT);
    if (type)
        put(file, name, type, extent, H5P_DEFAULT, values);
    H5Fclose(file);
    assert_run_refused("run case.yaml -o out", message);
}

static void faulty_files_are_refused(NO_STATE) {
    mesh_block("shakermaker");
    assert_run_refused("run case.yaml -o out", "in.h5drm is not there");
    station_list list = write_foreign_file(true);
    assert_run_refused("solve out", "could not be read when the model was made");
    assert_run_refused("run case.yaml -o out -set wave.convention=", "does not state its own");
    assert_run_refused("run case.yaml -o .", "is in the output folder");
    ravine("mesh case.yaml -o out");
    write_foreign_file(false);
    assert_run_refused("solve out", "not the file from which the model was made");
    write_foreign_file(true);
    assert_int_equal(run_shell("cp in.h5drm sound.h5drm && truncate -s -9000 in.h5drm").status, 0);
    assert_run_refused("run case.yaml -o out", "truncated");
    write_file("in.h5drm", "time,x,y,z\n");
    assert_run_refused("run case.yaml -o out", "not an HDF5 file");

    const char *motion = "DRM_Data/displacement";
    const hid_t real = H5T_IEEE_F64LE;
    const hsize_t shape[2] = {3 * list.count, SAMPLES};
    spoil("DRM_Metadata/dt", 0, NULL, NULL, "no dataset DRM_Metadata/dt");
    spoil("DRM_Metadata/dt", real, NULL, &(double){0}, "must be positive");
    spoil(motion, real, (hsize_t[]){SAMPLES, shape[0]}, list.motion, "the shape (100, 4470)");
    spoil(motion, real, shape, NULL, "never written");
    list.rows[7] = list.rows[8];
    spoil("DRM_Data/data_location", H5T_NATIVE_INT, (hsize_t[2]){list.count}, list.rows,
          "for station 8");
    list.motion[1001 * SAMPLES + 90] = NAN;
    spoil(motion, real, shape, list.motion, "not finite in row 1001 at sample 90");
}

static void cases_that_cannot_work_are_refused_or_warned_of(NO_STATE) {
    problem given = section(IN_PLANE, "");
    given.rest = "";
    write_cases(&given);
    assert_run_refused("mesh site.yaml -set 'receivers.far=[190, 0]'",
                       "beyond the incoming elements");
    assert_run_refused("mesh site.yaml -set 'wave.axes=[x, x, z]'", "once each");
    assert_run_refused("mesh region.yaml -set 'output.drm.origin=[500, 0]'",
                       "are outside the mesh");
    assert_run_refused("mesh region.yaml -set output.drm.local=whole.yaml", "no incoming elements");
    const char *output =
        ravine("run region.yaml -o region -set 'sources.0.at=[0, -50]' -set materials.10000.vs=900 "
               "-set time.duration=0.6");
    assert_contains(output, "is within the bounds of site.yaml");
    assert_contains(output, "differs from this model's material 10000");
    assert_contains(ravine("run site.yaml -o site -set time.duration=0.8"), "is then stopped");
    assert_contains(ravine("solve site -set time.duration=0.1 -set wave.delay=5"),
                    "does not move the model");
    assert_run_refused("run site.yaml -o site -verify", "one degree only");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(two_steps_match_one_in_the_plane),
        TEST(two_steps_match_one_for_damped_sh_motion_on_any_ranks),
        TEST(two_implicit_steps_match_one_with_constant_q),
        TEST(two_steps_match_one_in_3d),
        TEST(a_list_of_points_serves_as_well_as_the_case),
        TEST(shakermakers_file_is_north_east_down_in_km),
        TEST(opensees_file_has_its_third_row_negated),
        TEST(stations_that_miss_the_nodes_are_refused),
        TEST(faulty_files_are_refused),
        TEST(cases_that_cannot_work_are_refused_or_warned_of),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
