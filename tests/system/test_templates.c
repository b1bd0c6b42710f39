// The sites of `ravine new`.
#include "common/base/vector.h"
#include "common/model/cell_measures.h"
#include "common/model_file.h"
#include "common/text/table.h"
#include "common/text/text.h"
#include "tests/support/sites.h"
#include "tests/support/support.h"

#include <stdlib.h>
#include <string.h>

static const char *const TEMPLATES[] = {"canyon",     "valley",   "ridge",    "flat",
                                        "foundation", "slope",    "terrain",  "basin",
                                        "hill",       "building", "terrain3d"};

static const rv_model *read_model(const char *folder) {
    rv_error error = {0};
    const rv_model *model = rv_model_read(
        pool, scratch_path(rv_format(pool, "%s/results/model.h5", folder)), NULL, &error);
    assert_string_equal(error.message, "");
    return model;
}

static const rv_model *mesh_template(const char *name, const char *values) {
    run_shell("rm -rf site");
    ravine("new %s site %s", name, values);
    assert_null(strstr(ravine("mesh site"), "warning"));
    return read_model("site");
}

// The least volume of the unit vectors along a corner's edges: 1 for a box, and 0 for a sliver.
static double least_squareness(const rv_model *model) {
    double least = 1;
    for (int64_t c = 0; c < model->cell_count; c++) {
        rv_geometry geometry = rv_model_geometry(model, c);
        for (int k = 0; k < 1 << model->dimension; k++) {
            rv_frame at = rv_geometry_frame(&geometry, (double[3]){k & 1, k >> 1 & 1, k >> 2});
            double volume = at.determinant;
            for (int a = 0; a < 3; a++)
                volume /=
                    rv_norm((double[3]){at.jacobian[0][a], at.jacobian[1][a], at.jacobian[2][a]});
            least = rv_smaller(least, volume);
        }
    }
    return least;
}

static void assert_fit_for_fmax(const rv_model *model) {
    for (int64_t c = 0; c < model->cell_count; c++)
        assert_false(rv_topologies[model->cells[c].shape].simplex);
    assert_below(0.998 * model->setup->mesh.fmax, model->carried_frequency);
}

// Of the cells of one group, by two-point Gauss.
static double volume_of(const rv_model *model, int number) {
    double sum = 0;
    int corners = 1 << model->dimension;
    for (int64_t c = 0; c < model->cell_count; c++) {
        rv_geometry geometry = rv_model_geometry(model, c);
        for (int k = 0; k < corners && model->groups[model->cells[c].group].number == number; k++) {
            double xi[3] = {0};
            for (int a = 0; a < model->dimension; a++)
                xi[a] = 0.5 + ((k >> a & 1) - 0.5) / sqrt(3);
            sum += rv_geometry_frame(&geometry, xi).determinant / corners;
        }
    }
    return sum;
}

static void every_template_meshes_well(NO_STATE) {
    const char *list = ravine("new");
    for (int i = 0; i < RV_LENGTH(TEMPLATES); i++) {
        assert_contains(list, rv_format(pool, "\n%s: ", TEMPLATES[i]));
        const rv_model *model = mesh_template(TEMPLATES[i], "");
        assert_fit_for_fmax(model);
        assert_below(0.15, least_squareness(model)); // the soil of `terrain` ends at 11 degrees
    }
}

static void bodies_that_cut_layers_keep_their_volume(NO_STATE) {
    const char *layers = "layers=12:400,40:600 fmax=3";
    const rv_model *model =
        mesh_template("valley", rv_format(pool, "shape=ellipse width=300 depth=80 %s", layers));
    assert_near(volume_of(model, 12000) / (RV_PI * 150 * 80 / 2), 1, 0.002);
    model = mesh_template("basin",
                          rv_format(pool, "width=200 length=300 depth=30 slope=45 %s", layers));
    double basin = RV_PI * (100 * 150 * 30 - (100 + 150) * 30 * 30 / 2.0 + 30 * 30 * 30 / 3.0);
    assert_near(volume_of(model, 12000) / basin, 1, 5e-4);
    assert_int_equal(model->ground.layer_count, 3);
    assert_near(model->ground.layers[2].depth, 52, 1e-9);
    model = mesh_template("building", rv_format(pool, "length=40 depth=15 %s", layers));
    assert_near(volume_of(model, 12000), 20 * 30 * 20, 1e-6);
    assert_near(volume_of(model, 12001), 30 * 40 * 15, 1e-6);
}

// The soil is 10 to 20 m thick: it leaves nothing of the first layer, and some of the second.
static void soils_take_a_whole_log_and_displace_layers(NO_STATE) {
    write_file("profile.csv", "0,100,90\n100,100,80\n200,100,90\n");
    write_file("log.csv", "soil,thickness,vs\nclay,15,250\nrock,,1300\n");
    const rv_model *model =
        mesh_template("terrain", "profile=profile.csv soils=log.csv layers=3:300,40:500 fmax=3");
    assert_int_equal(model->ground.layer_count, 3);
    assert_near(volume_of(model, 11001), 0, 1e-9);
    assert_non_null(strstr(read_file("site/case.yaml"), "&rock {name: rock, vs: 1300,"));
}

// Two soils pinch out in turn under rough ground, and the lower is absent in the middle.
static void write_pinching_profile(void) {
    rv_strings rows = {0};
    for (int i = 0; i <= 16; i++) {
        const double ground = 100 + random_between(-1, 1);
        const double upper = ground - fmax(0, 0.9 * (11 - i));
        rv_strings_add(pool, &rows, "%d,%.1f,%.1f,%.1f\n", 12 * i, ground, upper,
                       upper - fmax(0, 1.1 * (abs(i - 8) - 3)));
    }
    write_file("profile.csv", "%s", rv_strings_join(pool, &rows, ""));
}

// What a run costs if each element takes its own step.
static double work_of(const rv_model *model) {
    double work = 0;
    for (int64_t c = 0; c < model->cell_count; c++)
        work += 1 / rv_cell_step_estimate(model, c);
    return work;
}

static void remeshing_saves_work_and_keeps_the_motion(NO_STATE) {
    write_pinching_profile();
    const char *const flags[] = {
        "", "-set mesh.parameters.remesh=0 -set mesh.parameters.blunting=0.02"};
    const char *const names[] = {"remeshed", "drawn"};
    table spectra[2];
    for (int i = 0; i < 2; i++) {
        ravine("new terrain %s profile=profile.csv soils=200,330 vs=700 fmax=4", names[i]);
        ravine("run %s -np 1 -set time.duration=3 -set output.snapshots=0 -set "
               "output.line.points=2 %s",
               names[i], flags[i]);
        spectra[i] = read_table(rv_format(pool, "%s/results/spectra/response.csv", names[i]));
    }
    assert_below(3 * work_of(read_model("remeshed")), work_of(read_model("drawn")));
    assert_contains(read_file("remeshed/results/report.html"), "remeshing turned");
    const char *const columns[] = {"left_end_ax", "right_end_ax"};
    for (int c = 0; c < RV_LENGTH(columns); c++)
        for (int r = 0; r < spectra[0].rows && table_column(&spectra[0], "period")[r] < 1; r++)
            assert_near(table_column(&spectra[0], columns[c])[r] /
                            table_column(&spectra[1], columns[c])[r],
                        1, 0.01);
}

// The ground is straightened by 0.1 m at x = 50. The first soil's base, which turns there, must
// follow.
static void a_simplified_profile_invents_no_soil(NO_STATE) {
    write_file("profile.csv", "0,100,90,80\n50,100.1,100.1,80\n100,100,100,80\n150,100,90,80\n");
    const char *said = ravine("new terrain site profile=profile.csv soils=200,300 fmax=2");
    assert_contains(said, "every surveyed point is within 0.1 m");
    assert_contains(read_file("site/profile.geo"), "+= 50;  shape_y[] += {100, 100, 80}");
    assert_contains(ravine("mesh site"), "the profile was simplified");
}

static void valley_yields_as_its_comments_say(NO_STATE) {
    ravine("new valley soft fmax=2");
    run_shell(
        "sed -i -e '/^  12000/d' -e 's/# 12000/12000/' -e 's/^# stages/stages/' soft/case.yaml");
    assert_non_null(strstr(ravine("run soft -np 1 -set time.duration=2"), "self-weight"));
    assert_true(rv_path_exists(scratch_path("soft/results/plasticity.csv")));
}

// In the coordinates of a map: a plane that rises to the north, whose middle is at 120 m.
static void psd_flag_meshes_a_grid(NO_STATE) {
    write_file("map.xyz", "5e5 4e6 100\n500400 4e6 100\n5e5 4000400 140\n500400 4000400 140\n");
    ravine("new -problem soildynamics -dimension 3 -top2vol-meshing site grid=map.xyz "
           "layers=30:500 layering=draped fmax=3");
    ravine("mesh site -set 'receivers={a: [500130, 4000250]}'");
    const rv_model *model = read_model("site");
    assert_near(model->receivers.items[0].x[2], 125, 1e-6);
    assert_near(model->ground.origin[2], 120, 1e-6);
    assert_near(model->ground.layers[1].depth, 30, 1e-6);
    run_result flat = run_ravine("new -top2vol-meshing -dimension 2 other");
    assert_int_equal(flat.status, 2);
    assert_contains(flat.output, "3D soil dynamics");
}

// For a line of the template's help, "  NAME=DEFAULT  LOW to HIGH ..." or "  NAME=DEFAULT  A|B
// ...".
static const char *random_value(const char *line) {
    const char *equals = strchr(line, '=');
    const bool needs_curves =
        rv_text_starts_with(line, "  water=") || rv_text_starts_with(line, "  analysis=");
    if (!rv_text_starts_with(line, "  ") || !equals || needs_curves || random_between(0, 1) < 0.4)
        return "";
    const char *name = rv_format(pool, "%.*s", (int)(equals - line), line);
    const char *allowed = equals + strcspn(equals, " ");
    allowed += strspn(allowed, " ");
    double range[2];
    const char *rest = rv_text_number(allowed, &range[0]);
    if (rest && rv_text_number(rest + strlen(" to"), &range[1])) {
        double share = random_between(0, 1);
        return rv_format(pool, "%s=%.3g", name,
                         range[0] > 0 ? range[0] * pow(range[1] / range[0], share)
                                      : range[0] + share * (range[1] - range[0]));
    }
    rv_strings choices =
        rv_text_split(pool, rv_format(pool, "%.*s", (int)strcspn(allowed, " "), allowed), '|');
    return choices.count < 2 ? ""
                             : rv_format(pool, "%s=%s", name,
                                         choices.items[(int)random_between(0, choices.count)]);
}

static void random_parameters_mesh_or_are_refused(NO_STATE) {
    int meshed = 0;
    for (int i = 0; i < 2 * RV_LENGTH(TEMPLATES); i++) {
        const char *name = TEMPLATES[i / 2];
        rv_strings lines = rv_text_split(pool, ravine("new %s -help", name), '\n');
        rv_strings values = {0};
        for (int k = 0; k < lines.count; k++)
            rv_strings_add(pool, &values, "%s", random_value(lines.items[k]));
        if (i % 2)
            rv_strings_add(pool, &values, " layers=%.3g:300,%.3g:600", random_between(3, 60),
                           random_between(3, 60));
        run_result result =
            run_ravine("new %s s%d %s", name, i, rv_strings_join(pool, &values, ""));
        const char *cause = rv_format(pool, "error: %s: ", name); // one of its own rules
        if (result.status == 0) {
            result = run_ravine("mesh s%d -set mesh.parameters.most_elements=2000", i);
            cause = "elements; lower mesh.fmax";
        }
        if (result.status == 0) {
            assert_fit_for_fmax(read_model(rv_format(pool, "s%d", i)));
            meshed++;
        } else {
            assert_contains(result.output, cause);
            assert_int_equal(result.status, 2);
        }
    }
    assert_below(RV_LENGTH(TEMPLATES) / 2.0, meshed);
}

// SH at 20 degrees under a layer whose base is 40 m below the crest: the sum of its echoes.
// `time` is from the passing of the incident pulse, at the crest's level.
static double column_motion(double thickness, double time) {
    double along = sin(20 * RV_PI / 180) / 1000;
    double in_rock = sqrt(1e-6 - along * along);
    double in_soil = sqrt(4e-6 - along * along);
    double ratio = 1800 * 500 * 500 * in_soil / (2200 * 1e6 * in_rock);
    double sum = 0;
    for (int n = 0; n < 30; n++) {
        double s = pow(RV_PI * 4 * (time + 40 * in_rock - (2 * n + 1) * thickness * in_soil), 2);
        sum += pow((ratio - 1) / (ratio + 1), n) * (1 - 2 * s) * exp(-s);
    }
    return 0.01 * 4 / (1 + ratio) * sum;
}

// Until the waves that the face scatters arrive.
static void far_sides_of_a_slope_move_as_their_own_columns(NO_STATE) {
    ravine(
        "new slope site height=20 width=40 plain=1500 layers=40:500:0.3:1800:0 wave=SH angle=20");
    ravine("run site -set wave.signal.delay=1 -set time.duration=2.2 -set output.snapshots=0 -set "
           "output.line.points=2 -set output.line.tables=none");
    table found = read_table("site/results/receivers/displacement.csv");
    for (int side = 0; side < 2; side++) {
        const char *name = side ? "lower_plain_uz" : "upper_plain_uz";
        double passing = 1 + (side ? 1520 : -1520) * sin(20 * RV_PI / 180) / 1000;
        double worst = 0;
        for (int i = -40; i <= 60; i++)
            worst = rv_larger(worst, fabs(table_at(&found, name, passing + i / 100.0) -
                                          column_motion(side ? 20 : 40, i / 100.0)));
        assert_below(worst / table_peak(&found, name), 0.0015);
    }
}

static const char CURVED_LOG[] = "soil,h,vs,PI\nsand,15,250,NP\nclay,20,400,30\nrock,,1000,\n";

static void every_template_takes_curves(NO_STATE) {
    write_file("log.csv", "%s", CURVED_LOG);
    for (int i = 0; i < RV_LENGTH(TEMPLATES); i++) {
        const char *name = TEMPLATES[i];
        const char *said = ravine("new %s %s layers=log.csv water=2 fmax=0.5", name, name);
        assert_null(strstr(said, "warning"));
        const char *text = read_file(rv_format(pool, "%s/case.yaml", name));
        assert_contains(text, "\nanalysis: equivalent-linear");
        assert_contains(text, "curves: {type: darendeli, PI: 30}");
        assert_contains(text, "\nwater_table:\n  depth: 2");
        assert_contains(text, "\n  profiles:");
        assert_contains(text, "\n  fmax: 0.7 "); // softened soil is slower
    }
    // In time, a log is what it would be without its curves.
    write_file("plain.csv", "soil,h,vs\nsand,15,250\nclay,20,400\nrock,,1000\n");
    ravine("new valley with layers=log.csv analysis=time-domain");
    ravine("new valley without layers=plain.csv analysis=time-domain");
    assert_string_equal(read_file("with/case.yaml"), read_file("without/case.yaml"));
}

static double surface_peak(const char *folder) {
    table motion = read_table(rv_format(pool, "%s/results/receivers/acceleration.csv", folder));
    return table_peak(&motion, "surface_ax");
}

static void a_flat_site_softens_as_its_column(NO_STATE) {
    write_file("log.csv", "%s", CURVED_LOG);
    write_packets(0.5, 1, (double[]){1.5});
    const char *const sites[] = {"column", "flat"};
    double strains[2];
    for (int i = 0; i < 2; i++) {
        ravine("new %s %s layers=log.csv record=record.csv water=2 fmax=3", sites[i], sites[i]);
        ravine("run %s -np 1 -set output.snapshots=0", sites[i]);
        table profile = read_table(
            rv_format(pool, "%s/results/profiles/%s.csv", sites[i], i ? "middle" : "column"));
        assert_below(table_at(&profile, "modulus_ratio", 10), 0.7);
        strains[i] = table_at(&profile, "peak_strain", 10);
    }
    assert_near(strains[1] / strains[0], 1, 0.025);
    assert_near(surface_peak("flat") / surface_peak("column"), 1, 0.01);
}

static void the_example_column_shakes_less_for_softening(NO_STATE) {
    const char *example = project_path("examples/equivalent-linear");
    assert_null(strstr(ravine("run '%s' -np 1 -o soft/results", example), "warning"));
    ravine("run '%s' -np 1 -o stiff/results -set analysis=frequency-domain", example);
    assert_below(surface_peak("soft"), surface_peak("stiff"));
}

// The pulse is 1 cm high, and comes back where it is said to hold.
static void a_column_takes_its_motion_where_it_is_told(NO_STATE) {
    const char *const motions[] = {"layers=none", "motion=surface", "motion=within depth=30",
                                   "motion=rigid-base"};
    for (int i = 0; i < RV_LENGTH(motions); i++) {
        ravine("new column c%d %s", i, motions[i]);
        assert_null(strstr(ravine("run c%d -np 1", i), "warning"));
        table motion = read_table(rv_format(pool, "c%d/results/receivers/displacement.csv", i));
        assert_near(table_peak(&motion, i < 2 ? "surface_ux" : "bedrock_ux"), 0.01, 1e-8);
    }
}

static void contrary_parameters_are_refused(NO_STATE) {
    write_file("log.csv", "%s", CURVED_LOG);
    const char *const faults[][2] = {
        {"column site motion=within", "motion=within and depth go together"},
        {"column site depth=10", "motion=within and depth go together"},
        {"column site motion=rigid-base vs=800", "a rigid base has no vs"},
        {"column site motion=rigid-base layers=none", "needs soil on it"},
        {"column site water=2", "only soil with curves feels the water"},
        {"flat site layers=log.csv analysis=time-domain water=2", "only soil with curves"},
        {"valley site analysis=equivalent-linear", "needs soil with curves"},
        {"column records=.", "the folder is missing"},
    };
    for (int i = 0; i < RV_LENGTH(faults); i++)
        assert_run_refused(rv_format(pool, "new %s", faults[i][0]), faults[i][1]);
    assert_false(file_exists("site"));
}

static void a_logs_curves_are_read_as_people_write_them(NO_STATE) {
    const char *const logs[][3] = {
        {"Plasticity Index (%),O.C.R.,Ko", "25 %,NC,0.7", "darendeli, PI: 25, OCR: 1, K0: 0.7}"},
        {"Ip", "non-plastic", "darendeli, PI: 0}"},
        {"Curve", "\"Vučetić & Dobry (1991), PI = 30\"", "vucetic-dobry, PI: 30}"},
        {"G/Gmax curve,PI,OCR", "V&D,15,2", "vucetic-dobry, PI: 15}"},
        {"soil model", "Seed and Idriss 1970 sand (mean)", "seed-idriss}"},
        {"curves,PI", "EPRI (93),NP", "epri}"},
        {"curves,Cu,D50 (cm)", "MENQ,20,0.4", "menq, Cu: 20, D50: 4 mm}"},
        {"curves,cu (kPa)", "Menq,80", "menq}"},
        {"curves,PI", "Linear,20"},
        {"curves,PI", ",20"},
        {"PI", "-"},
        {"soil model,plasticity,Cu", "Mohr-Coulomb,high,80"},
    };
    for (int i = 0; i < RV_LENGTH(logs); i++) {
        write_file("log.csv", "h,vs,%s\n10,200,%s\n", logs[i][0], logs[i][1]);
        ravine("new column c%d layers=log.csv", i);
        assert_contains(read_file(rv_format(pool, "c%d/case.yaml", i)),
                        logs[i][2] ? rv_format(pool, "1800, curves: {type: %s", logs[i][2])
                                   : "1800, Q: 20,");
    }
}

static void curves_that_cannot_be_meant_are_refused(NO_STATE) {
    const char *const rows[][2] = {
        {"10,200,Seed & Idriss upper", "there are no curves 'Seed & Idriss upper'"},
        {"10,200,Vucetic-Dobry", "Vucetic and Dobry's curves go by PI"},
        {"10,200,EPRI PI 30,20", "PI is 20, but 30"},
        {"10,200,Darendeli,15-20", "PI: '15-20' is not a number"},
        {"10,200,Darendeli,0.25", "PI: 0.25 looks like a share"},
        {"10,200,Darendeli,20,0.5", "OCR: 0.5 is out of range"},
        {",900,Darendeli", "with no thickness this row is the half-space"},
    };
    for (int i = 0; i < RV_LENGTH(rows); i++) {
        write_file("log.csv", "h,vs,curves,PI,OCR\n5,150\n%s\n", rows[i][0]);
        assert_run_refused("new column site layers=log.csv",
                           rv_format(pool, "log.csv:3: %s", rows[i][1]));
    }
    assert_false(file_exists("site"));
}

// 4 s of a packet of acceleration in g, under this header.
static void write_record(const char *name, const char *header, double peak, bool timed) {
    rv_strings rows = {0};
    for (int i = 0; i < 200; i++)
        rv_strings_add(pool, &rows, "%s%.6f\n", timed ? rv_format(pool, "%g,", 0.02 * i) : "",
                       peak * exp(-pow(i / 20.0 - 5, 2)) * cos(RV_PI * i / 10));
    write_file(rv_format(pool, "suite/%s", name), "%s%s", header, rv_strings_join(pool, &rows, ""));
}

static void a_folder_gives_a_run_for_each_record(NO_STATE) {
#define PEER(what) "PEER\nA test\n" what "\nNPTS= 200, DT= .02 SEC\n"
    run_shell("mkdir -p suite/old");
    write_record("a 090.AT2", PEER("ACCELERATION TIME SERIES IN UNITS OF G"), 0.1, false);
    write_record("a 090.VT2", PEER("VELOCITY TIME SERIES IN UNITS OF CM/S"), 6, false);
    write_record("a-UP.AT2", PEER("ACCELERATION TIME SERIES IN UNITS OF G"), 0.05, false);
    write_record("a_090.AT2", "time (s),acc (g)\n", 0.2, true);
    write_record("b.txt", "", 300, false);
    write_record("c.csv", "time (s),acc (g)\n", 0.2, true);
    write_record("target.csv", "period (s),Sa (g)\n", 0.5, true);
    write_file("suite/notes.txt", "From the client.\n1. Scale them.\n");
    write_file("suite/.DS_Store", "%s", "");
    write_file("suite/log.csv", "%s", CURVED_LOG);
    const char *command = "new column site layers=suite/log.csv records=suite";
    assert_run_refused(command, "suite/b.txt: it gives no times");
    assert_run_refused(rv_format(pool, "%s dt=0.02", command), "suite/b.txt: it states no unit");
    command = rv_format(pool, "%s dt=0.02 unit=mg", command);
    assert_run_refused(rv_format(pool, "%s column=up", command), "column=up: no record");
    write_file("suite/cut.AT2", PEER("IN UNITS OF G") "0.1 0.2\n");
    assert_run_refused(command, "suite/cut.AT2: the header promises 200 points");
    assert_run_refused("new column site record=suite/old", "suite/old holds no record");
    assert_false(file_exists("site"));
    run_shell("rm suite/cut.AT2");
    const char *said = ravine("%s", command);
    const char *const left_out[] = {"another record: a 090.VT2",
                                    "wave=P: a-UP.AT2",
                                    "copy of another record: c.csv",
                                    "spectrum: target.csv",
                                    "not a record: notes.txt",
                                    ".DS_Store",
                                    "searched: old",
                                    "of the case: log.csv"};
    for (int i = 0; i < RV_LENGTH(left_out); i++)
        assert_contains(said, left_out[i]);
    run_shell("rm -r suite; sed -i -e 's/# target:/target:/' -e 's/# spectra:/spectra:/' "
              "site/case.yaml");
    assert_contains(ravine("mesh site"), "scaled by");
    run_shell("sed -i /target:/d site/case.yaml");
    ravine("run site -np 1");
    table runs = read_table("site/results/runs/summary.csv");
    assert_int_equal(runs.rows, 3);
    for (int r = 0; r < runs.rows; r++)
        assert_near(table_column(&runs, "input_pga")[r] / 9.80665, 0.1 * (r + 1), 1e-4);
}

// Its own commands, but for the run in 2D, which takes half a minute and is only meshed.
static void the_tutorial_works_as_written(NO_STATE) {
    run_shell("cp -r '%s'/* .", project_path("docs/tutorial"));
    rv_strings lines = rv_text_split(pool, read_file(project_path("docs/tutorial.md")), '\n');
    for (int i = 0; i < lines.count; i++) {
        const char *line = lines.items[i];
        if (rv_text_starts_with(line, "    ravine new ") ||
            rv_text_starts_with(line, "    ravine run site-1d"))
            assert_null(strstr(ravine("%s", line + strlen("    ravine ")), "warning"));
    }
    table runs = read_table("site-1d/results/runs/summary.csv");
    assert_int_equal(runs.rows, 5);
    for (int r = 0; r < runs.rows; r++)
        assert_near(table_column(&runs, "converged")[r], 1, 0);
    assert_contains(read_file("site-1d/results/report.html"), "No check found a fault");
    assert_null(strstr(ravine("mesh site-2d"), "warning"));
    assert_fit_for_fmax(read_model("site-2d"));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(every_template_meshes_well),
        TEST(bodies_that_cut_layers_keep_their_volume),
        TEST(soils_take_a_whole_log_and_displace_layers),
        TEST(remeshing_saves_work_and_keeps_the_motion),
        TEST(a_simplified_profile_invents_no_soil),
        TEST(valley_yields_as_its_comments_say),
        TEST(psd_flag_meshes_a_grid),
        TEST(random_parameters_mesh_or_are_refused),
        TEST(far_sides_of_a_slope_move_as_their_own_columns),
        TEST(every_template_takes_curves),
        TEST(a_flat_site_softens_as_its_column),
        TEST(the_example_column_shakes_less_for_softening),
        TEST(a_column_takes_its_motion_where_it_is_told),
        TEST(contrary_parameters_are_refused),
        TEST(a_logs_curves_are_read_as_people_write_them),
        TEST(curves_that_cannot_be_meant_are_refused),
        TEST(a_folder_gives_a_run_for_each_record),
        TEST(the_tutorial_works_as_written),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
