// The verdict's checks on materials and their contacts. docs/report.md gives their limits.
#include "common/base/vector.h"
#include "common/model/cell_measures.h"
#include "postproc/report/parts.h"

static const double linear_strain = 1e-3;
// The Poisson's ratio over which the pressure at degree 2 is noisy.
static const double noisy_ratio = 0.494;

static void judge_strain(const rv_report_context *context) {
    double strain = rv_fact(context->summary, "peak_shear_strain");
    if (isnan(strain))
        return;
    bool large = strain > linear_strain;
    rv_report_verdict(context->report, large ? RV_GRADE_CAUTION : RV_GRADE_GOOD, "Strain",
                      "The shear strain of the linear soil reaches %s, in %s.%s",
                      rv_percent(context->job->pool, strain),
                      rv_fact_text(context->summary, "peak_shear_strain_element"),
                      large ? " Over 0.1 % real soil is much softer and damps more. Give it the "
                              "stiffness and damping of that strain, or a nonlinear material."
                            : "");
}

static void judge_uplift(const rv_report_context *context) {
    double tension = rv_fact(context->summary, "contact_tension");
    if (tension > 0)
        rv_report_verdict(context->report, RV_GRADE_CAUTION, "Uplift",
                          "The soil under the structure carries %.3g kPa of tension, in %s. The "
                          "model glues the two, but a real mat would lift there, and rock more.",
                          tension / 1e3, rv_fact_text(context->summary, "contact_tension_element"));
    else if (tension == 0)
        rv_report_verdict(context->report, RV_GRADE_GOOD, "Uplift",
                          "The structure presses on the soil throughout.");
}

static bool shows_stress(const rv_report_context *context) {
    return rv_results_find_field(context->job->results, "stress") != NULL;
}

// The kernels of explicit and frequency-domain runs have no cure for locking but their degree.
static void judge_locking(const rv_report_context *context) {
    const rv_model *model = context->job->model;
    const rv_case *setup = model->setup;
    const bool *used = rv_materials_in_use(context->job->pool, model);
    if (model->degree > 2 || !rv_case_is_lumped(setup) || !shows_stress(context))
        return;
    for (int m = 0; m < setup->material_count; m++) {
        const rv_material *material = &setup->materials[m];
        if (!used[m] || material->section || material->nonlinear ||
            !rv_could_lock(model, material) || rv_poisson_ratio(material) <= noisy_ratio)
            continue;
        rv_report_verdict(context->report, RV_GRADE_CAUTION, "Locking",
                          "With a Poisson's ratio of %.4g, %s is nearly incompressible. Its mean "
                          "stress may swing from node to node; raise mesh.order to 3.",
                          rv_poisson_ratio(material), rv_material_title(material));
        return;
    }
}

void rv_judge_materials(const rv_report_context *context) {
    judge_strain(context);
    judge_uplift(context);
    judge_locking(context);
}
