#include "postproc/element/element.h"

#include "common/base/vector.h"
#include "common/text/text.h"
#include "postproc/report/report.h"

#include <math.h>

enum { MOST_LOOPS = 4 };

static const double GOOD_FIT = 0.03, GOOD_DAMPING = 0.02;

static void judge(const rv_element_tests *tests, rv_report *report) {
    const rv_element_request *request = &tests->request;
    for (int i = 0; i < request->warnings.count; i++)
        rv_report_verdict(report, RV_GRADE_CAUTION, "Material", "%s.", request->warnings.items[i]);
    double miss = 0;
    for (int i = 0; tests->targets && i < request->count; i++)
        miss = rv_larger(miss, fabs(tests->loops[i].ratio / tests->targets[i] - 1));
    if (tests->targets)
        rv_report_verdict(report, miss <= GOOD_FIT ? RV_GRADE_GOOD : RV_GRADE_CAUTION, "Fit",
                          "G/Gmax is within %.2g %% of the target curve at the strains tested.",
                          100 * miss);
    miss = 0;
    for (int i = 0; request->curves && i < request->count; i++)
        miss = rv_larger(miss, fabs(tests->loops[i].damping - tests->target_dampings[i]));
    const rv_material *material = request->material;
    if (request->curves)
        rv_report_verdict(report, miss <= GOOD_DAMPING ? RV_GRADE_GOOD : RV_GRADE_CAUTION,
                          "Damping",
                          "It is within %.2g %% of critical of the target curve. It includes the "
                          "%.2g %% at small strain, which the slow loops below do not show.",
                          100 * miss, 100 * rv_secant_at(request->curves, 0).damping);
    else if (material->damping.mass > 0 || material->damping.stiffness > 0 ||
             material->quality.s > 0 || material->hysteretic > 0)
        rv_report_verdict(report, RV_GRADE_NOTE, "Damping",
                          "These are slow tests. In a run, the material's viscous damping adds to "
                          "the damping shown here.");
}

static void show_curves(const rv_element_tests *tests, rv_report *report) {
    rv_pool *pool = tests->job.pool;
    int count = tests->request.count;
    double *strain = RV_NEW(pool, double, count), *ratio = RV_NEW(pool, double, count);
    double *damping = RV_NEW(pool, double, count), *wanted = RV_NEW(pool, double, count);
    for (int i = 0; i < count; i++) {
        strain[i] = 100 * tests->request.amplitudes[i];
        ratio[i] = tests->loops[i].ratio;
        damping[i] = 100 * tests->loops[i].damping;
        wanted[i] = tests->target_dampings ? 100 * tests->target_dampings[i] : 0;
    }
    rv_curve curves[] = {
        {.name = tests->target_dampings ? "Material" : NULL,
         .count = count,
         .x = strain,
         .y = damping},
        {.name = "Target", .count = count, .x = strain, .y = wanted, .pen = RV_PEN_DASHED},
        {.name = tests->targets ? "Material" : NULL, .count = count, .x = strain, .y = ratio},
        {.name = "Target", .count = count, .x = strain, .y = tests->targets, .pen = RV_PEN_DASHED},
    };
    rv_panel panels[] = {
        {.y_label = "G/Gmax", .curve_count = tests->targets ? 2 : 1, .curves = curves + 2},
        {.y_label = "Damping (%)", .curve_count = tests->target_dampings ? 2 : 1, .curves = curves},
    };
    for (int p = 0; p < RV_LENGTH(panels); p++) {
        panels[p].style = RV_PLOT_MARKED_LINES;
        panels[p].x_label = "Shear strain (%)";
        panels[p].log_x = true;
    }
    panels[0].y_range[1] = 1.05;
    for (int i = 0; i < count; i++)
        panels[0].y_range[1] = fmax(panels[0].y_range[1], 1.05 * ratio[i]);
    rv_report_section(report, "Modulus and damping");
    rv_report_figure(
        report, "curves",
        &(rv_figure){.panel_count = 2, .panels = panels, .columns = 2, .panel_height = 260},
        rv_format(pool,
                  "From the last cycle at each amplitude, each on a fresh specimen. "
                  "Gmax is %.4g Pa.",
                  tests->loops[0].small_strain_modulus));
}

static rv_panel draw_loop(const rv_element_tests *tests, int index, bool volume) {
    rv_pool *pool = tests->job.pool;
    const rv_loops *loops = &tests->loops[index];
    bool triaxial = tests->request.cycling.test == RV_TRIAXIAL;
    double *x = RV_NEW(pool, double, loops->count), *y = RV_NEW(pool, double, loops->count);
    for (int i = 0; i < loops->count; i++) {
        const rv_reading *reading = &loops->readings[i];
        double stress = triaxial ? reading->deviator_stress : reading->shear_stress;
        x[i] = 100 * (triaxial ? reading->axial_strain : reading->shear_strain);
        y[i] = volume ? 100 * reading->volume_strain : stress;
    }
    const char *stress_label = triaxial ? "Deviator stress (Pa)" : "Shear stress (Pa)";
    rv_curve curve = {.count = loops->count, .x = x, .y = y};
    return (rv_panel){
        .title = rv_format(pool, "Shear strain of %.3g %%", 100 * tests->request.amplitudes[index]),
        .x_label = triaxial ? "Axial strain (%)" : "Shear strain (%)",
        .y_label = volume ? "Loss of volume (%)" : stress_label,
        .curve_count = 1,
        .curves = RV_COPY(pool, &curve, 1)};
}

static bool changes_volume(const rv_loops *loops, double amplitude) {
    return fabs(loops->readings[loops->count - 1].volume_strain) > 1e-3 * amplitude;
}

// The largest loop, and others evenly spread down to the first that is open.
static void show_loops(const rv_element_tests *tests, rv_report *report) {
    int last = tests->request.count - 1, first = 0;
    while (first + MOST_LOOPS <= last && tests->loops[first].damping < 0.01)
        first++;
    int count = last - first < MOST_LOOPS ? last - first + 1 : MOST_LOOPS;
    rv_panel panels[MOST_LOOPS];
    for (int p = 0; p < count; p++)
        panels[p] = draw_loop(tests, p ? first + (last - first) * p / (count - 1) : first, false);
    rv_figure figure = {.panel_count = count, .panels = panels, .panel_height = 260};
    figure.columns = count > 1 ? 2 : 1;
    rv_report_section(report, "Loops");
    rv_report_figure(report, "loops", &figure,
                     "First loading and every cycle. loops.csv has all the amplitudes.");
    if (!changes_volume(&tests->loops[last], tests->request.amplitudes[last]))
        return;
    panels[0] = draw_loop(tests, last, true);
    figure.panel_count = figure.columns = 1;
    rv_report_figure(report, "volume", &figure, "Change of volume; dilation is negative.");
}

bool rv_element_write_page(const rv_element_tests *tests, rv_strings *warnings) {
    rv_pool *pool = tests->job.pool;
    const rv_element_request *request = &tests->request;
    const rv_cycling *cycling = &request->cycling;
    rv_report *report = rv_report_create(&tests->job);
    rv_report_set_heading(
        report, rv_format(pool, "Element test of %s", rv_material_title(request->material)),
        rv_format(pool, "%s \u00b7 confining pressure %g Pa \u00b7 %d cycle%s \u00b7 %s",
                  cycling->test == RV_TRIAXIAL ? "Drained triaxial" : "Drained simple shear",
                  cycling->pressure, cycling->cycles, cycling->cycles == 1 ? "" : "s",
                  rv_path_name(request->case_path)));
    judge(tests, report);
    show_curves(tests, report);
    show_loops(tests, report);
    rv_report_draw(report);
    return rv_report_write(report, warnings);
}
