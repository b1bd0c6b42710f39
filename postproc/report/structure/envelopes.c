// The report's section on the forces in beams and shells.
#include "postproc/report/structure/envelopes.h"

#include "postproc/report/materials.h"

#include <math.h>

int64_t rv_find_extreme_row(const rv_envelopes *own, int force) {
    int64_t best = -1;
    for (int64_t row = 0; row < own->table->rows; row++)
        if (fabs(rv_extreme_force(own, force, row)) >
            (best < 0 ? -1 : (1 + 1e-9) * fabs(rv_extreme_force(own, force, best))))
            best = row;
    return best;
}

const char *rv_describe_row_place(const rv_envelopes *own, int64_t row) {
    double x[3] = {0};
    for (int a = 0; a < own->context->job->model->dimension; a++)
        x[a] = rv_stored_column(own->table, 2 + a)[row];
    return rv_describe_place(own->context->job, x);
}

// Nothing if the material has no member that stands.
static void add_row(const rv_envelopes *own, const rv_material_list *list, int item,
                    rv_strings *cells) {
    rv_pool *pool = own->context->job->pool;
    const double *materials = rv_stored_column(own->table, 0);
    const double noise = 1e-9 * fabs(rv_extreme_force(own, 0, rv_find_extreme_row(own, 0))) + 1e-6;
    for (int force = 0; force < own->names.count; force++) {
        double least = NAN, most = NAN;
        for (int64_t row = 0; row < own->table->rows; row++) {
            if (list->item_of[(int)materials[row]] != item)
                continue;
            least = fmin(least, rv_envelope(own, force, false)[row]);
            most = fmax(most, rv_envelope(own, force, true)[row]);
        }
        if (isnan(most))
            return;
        if (!force)
            rv_strings_add(
                pool, cells, "%s",
                rv_material_label(own->context->job->model->setup, list->items[item].material));

        rv_strings ends = {0};
        rv_add_number(pool, &ends, fabs(least) > noise ? least / 1e3 : 0);
        rv_add_number(pool, &ends, fabs(most) > noise ? most / 1e3 : 0);
        rv_strings_add(pool, cells, "%s to %s", ends.items[0], ends.items[1]);
    }
}

static void list_extremes(const rv_envelopes *own) {
    const rv_post_job *job = own->context->job;
    const rv_material_list list = rv_list_materials(job->pool, job->model);
    rv_strings heads = {0}, cells = {0};
    rv_strings_add(job->pool, &heads, "Material");
    for (int force = 0; force < own->names.count; force++)
        rv_strings_add(job->pool, &heads, "%s (k%s)", own->names.names[force],
                       rv_force_unit(own, force));
    for (int item = 0; item < list.count; item++)
        add_row(own, &list, item, &cells);
    rv_report_table(own->context->report,
                    rv_format(job->pool,
                              "The range of the section forces in %s%s. Tension is positive.",
                              own->surface ? "the middles of the shells' elements" : "the members",
                              job->index ? ", with what the stages before have left" : ""),
                    &heads, &cells);
}

static void find_greatest_moment(const rv_envelopes *own) {
    const rv_post_job *job = own->context->job;
    rv_finding finding = {own->surface ? "greatest_shell_moment" : "greatest_moment",
                          .label = own->surface ? "Moment in the shells" : "Bending moment"};
    for (int force = 0; force < own->names.count; force++) {
        const int64_t row = *own->names.names[force] == 'm' ? rv_find_extreme_row(own, force) : -1;
        if (row < 0 || !(fabs(rv_extreme_force(own, force, row)) > fmax(finding.value, 1e-6)))
            continue;
        finding.value = fabs(rv_extreme_force(own, force, row));
        finding.text = rv_with_unit(job->pool, finding.value, rv_force_unit(own, force));
        finding.detail =
            rv_format(job->pool, "in %s at %s",
                      rv_post_label(job, RV_MATERIAL_KEY, rv_stored_column(own->table, 0)[row]),
                      rv_describe_row_place(own, row));
    }
    if (finding.text)
        rv_report_finding(own->context->report, finding);
}

void rv_report_on_section_forces(const rv_report_context *context) {
    const rv_post_job *job = context->job;
    rv_report_section(context->report, "Section forces");
    for (int surface = 0; surface < 2; surface++) {
        const rv_envelopes own = {
            context, surface,
            rv_stored_tables_find(&job->tables, rv_structure_envelope_names[surface]),
            rv_section_force_names(job->model, surface)};
        if (!own.table || rv_find_extreme_row(&own, 0) < 0)
            continue;
        find_greatest_moment(&own);
        list_extremes(&own);
        rv_show_section_forces(&own);
    }
}
