#include "postproc/element/element.h"

#include "common/materials/iwan.h"
#include "common/text/text.h"

#include <math.h>

// The slow loops lack the damping at small strain, which a run has as Q.
static void compare_with_curves(rv_element_tests *tests) {
    const rv_element_request *request = &tests->request;
    tests->targets = RV_NEW(tests->job.pool, double, request->count);
    tests->target_dampings = RV_NEW(tests->job.pool, double, request->count);
    for (int i = 0; i < request->count; i++) {
        const rv_secant target = rv_secant_at(request->curves, request->amplitudes[i]);
        tests->targets[i] = target.ratio;
        tests->target_dampings[i] = target.damping;
        tests->loops[i].damping += rv_secant_at(request->curves, 0).damping;
    }
}

static void find_targets(rv_element_tests *tests) {
    const rv_element_request *request = &tests->request;
    if (request->curves)
        compare_with_curves(tests);
    const rv_reduction *curve = rv_iwan_target(request->material->nonlinear);
    if (!curve)
        return;
    double end = curve->points[curve->count - 1].strain * (1 + 1e-12);
    tests->targets = RV_NEW(tests->job.pool, double, request->count);
    for (int i = 0; i < request->count; i++) {
        double strain = request->amplitudes[i];
        tests->targets[i] = strain <= end ? rv_reduction_stress(curve, strain) / strain : NAN;
    }
}

static void fill_row(const rv_table *table, int64_t row, const double *values) {
    for (int c = 0; c < table->columns.count; c++)
        table->values[c * table->rows + row] = values[c];
}

static bool write_curves(const rv_element_tests *tests) {
    rv_pool *pool = tests->job.pool;
    rv_table table = {.key = "shear_strain",
                      .rows = tests->request.count,
                      .keys = tests->request.amplitudes,
                      .columns = rv_text_split(
                          pool, "shear_stress,G,G_over_Gmax,damping,target,target_damping", ',')};
    table.columns.count -= !tests->targets + !tests->target_dampings;
    table.values = RV_NEW(pool, double, table.rows *table.columns.count);
    for (int i = 0; i < table.rows; i++) {
        const rv_loops *loops = &tests->loops[i];
        fill_row(&table, i,
                 (double[]){loops->stress, loops->stress / table.keys[i], loops->ratio,
                            loops->damping, tests->targets ? tests->targets[i] : NAN,
                            tests->target_dampings ? tests->target_dampings[i] : NAN});
    }
    return rv_post_write_table(&tests->job, "curves.csv", &table);
}

static bool write_loops(const rv_element_tests *tests) {
    rv_pool *pool = tests->job.pool;
    int length = tests->loops[0].count;
    rv_table table = {.key = "amplitude",
                      .rows = (int64_t)tests->request.count * length,
                      .columns = rv_text_split(pool,
                                               "shear_strain,shear_stress,axial_strain,"
                                               "deviator_stress,volume_strain,pressure,"
                                               "plastic_strain,dissipated",
                                               ',')};
    double *amplitudes = RV_NEW(pool, double, table.rows);
    table.keys = amplitudes;
    table.values = RV_NEW(pool, double, table.rows *table.columns.count);
    for (int64_t row = 0; row < table.rows; row++) {
        const rv_reading *r = &tests->loops[row / length].readings[row % length];
        amplitudes[row] = tests->request.amplitudes[row / length];
        fill_row(&table, row,
                 (double[]){r->shear_strain, r->shear_stress, r->axial_strain, r->deviator_stress,
                            r->volume_strain, r->pressure, r->plastic_strain, r->dissipated});
    }
    return rv_post_write_table(&tests->job, "loops.csv", &table);
}

static void show(const rv_element_tests *tests, const rv_strings *warnings) {
    for (int i = 0; i < warnings->count; i++)
        fprintf(stderr, "ravine: warning: %s\n", warnings->items[i]);
    printf("Material %s, Gmax %.4g\n%12s%10s%13s\n", rv_material_name(tests->request.material),
           tests->loops[0].small_strain_modulus, "Strain (%)", "G/Gmax", "Damping (%)");
    for (int i = 0; i < tests->request.count; i++)
        printf("%12.3g%10.4f%13.2f\n", 100 * tests->request.amplitudes[i], tests->loops[i].ratio,
               100 * tests->loops[i].damping);
    printf("\nWrote report.html, curves.csv and loops.csv in %s\n", tests->job.folder);
}

static bool holds_a_run(rv_pool *pool, const char *folder) {
    return rv_path_exists(rv_path_join(pool, folder, "model.h5")) ||
           rv_path_exists(rv_path_join(pool, folder, RV_RESULTS_NAME));
}

bool rv_element_run(rv_pool *pool, const rv_strings *operands, const rv_strings *settings,
                    const char *folder, rv_error *error) {
    static const rv_results_layout in_double_precision = {0};
    rv_element_tests tests = {0};
    const rv_element_request *request = &tests.request;
    if (!rv_element_request_read(pool, operands, settings, &tests.request, error))
        return false;
    if (!folder)
        folder = rv_path_join(pool, rv_path_folder(pool, request->case_path), "element");
    if (holds_a_run(pool, folder))
        return rv_refuse(error, "%s holds a run, whose report would be lost; name another with -o",
                         folder);
    tests.job = (rv_post_job){
        .pool = pool, .folder = folder, .layout = &in_double_precision, .error = error};
    tests.loops = RV_NEW(pool, rv_loops, request->count);
    for (int i = 0; i < request->count; i++) {
        rv_cycling cycling = request->cycling;
        cycling.amplitude = request->amplitudes[i];
        if (!rv_specimen_cycle(pool, request->material, &cycling, &tests.loops[i], error))
            return false;
    }
    find_targets(&tests);
    rv_strings warnings = request->warnings;
    if (!write_curves(&tests) || !write_loops(&tests) || !rv_element_write_page(&tests, &warnings))
        return false;
    show(&tests, &warnings);
    return true;
}
