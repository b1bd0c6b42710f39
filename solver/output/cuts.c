// `output.sections`: the histories along each, and the force and moment across it.
#include "solver/domain/element.h"
#include "solver/output/cut_weights.h"
#include "solver/output/observer.h"
#include "solver/output/relaxing.h"
#include "solver/output/stress.h"
#include "solver/output/total_motion.h"

#include <string.h>

// Each column is the product of these with the force and the moment.
typedef struct {
    double along[6];
} column;

typedef struct {
    rv_observer base;
    const rv_job *job;
    rv_cut_weights weights;
    rv_total_motion total;
    int32_t *position; // of the nodes in the probe
    int series, column_count;
    column *columns;
    const rv_clock *clock;
    rv_relaxing *relaxing;             // by material
    double (*parts)[RV_PART_COUNT][6]; // the same
} resultants;

// With the viscous stress, since that too holds up what is above.
static void find_stresses(const resultants *self, const rv_cut_cell *cell,
                          double (*stresses)[RV_OUTPUT_SIZE]) {
    const rv_space *space = self->job->space;
    const rv_probe *probe = &self->base.probe;
    const double viscous_time = probe->motion[1] ? cell->element.material->damping.stiffness : 0;
    double u[RV_MAX_UNKNOWNS];
    rv_probe_gather(probe, self->position, &cell->element, space->components, u);
    rv_output_at(self->job, &cell->element, u, cell->count, cell->points, stresses);
    if (viscous_time == 0)
        return;
    double rates[RV_MAX_NODES][6];
    rv_probe_gather(&(rv_probe){.motion = {probe->motion[1]}}, self->position, &cell->element,
                    space->components, u);
    rv_elastic_stresses(space, &cell->element, u, cell->count, cell->points, 6, *rates);
    for (int q = 0; q < cell->count; q++)
        for (int k = 0; k < 6; k++)
            stresses[q][k] += viscous_time * rates[q][k];
}

static void add_resultant(const double stress[6], const rv_stress_weight *weight, double sum[6]) {
    for (int i = 0; i < 3; i++) {
        const double row[3] = {stress[rv_tensor_index(i, 0)], stress[rv_tensor_index(i, 1)],
                               stress[rv_tensor_index(i, 2)]};
        sum[i] += rv_dot(row, weight->force);
        sum[3 + (i + 1) % 3] += rv_dot(row, weight->levers[(i + 2) % 3]);
        sum[3 + (i + 2) % 3] -= rv_dot(row, weight->levers[(i + 1) % 3]);
    }
}

static void sample(rv_observer *observer, double time, rv_histories *histories) {
    const resultants *self = (const resultants *)observer;
    const rv_space *space = self->job->space;
    const int d = space->dimension;
    rv_total_motion_restore(&self->total, time, &observer->probe);
    memset(self->parts, 0, (size_t)space->setup->material_count * sizeof *self->parts);
    double stresses[RV_MAX_NODES][RV_OUTPUT_SIZE];
    for (int i = 0; i < self->weights.count; i++) {
        const rv_cut_cell *cell = &self->weights.cells[i];
        double(*parts)[6] = self->parts[space->model->cells[cell->element.index].material];
        find_stresses(self, cell, stresses);
        for (int q = 0; q < cell->count; q++) {
            double *stress = stresses[q];
            const double mean = (stress[0] + stress[1] + (d == 3 ? stress[2] : 0)) / d;
            for (int a = 0; a < 3; a++)
                stress[a] -= mean;
            add_resultant((double[6]){mean, mean, mean}, &cell->weights[q], parts[RV_MEAN_PART]);
            add_resultant(stress, &cell->weights[q], parts[RV_SHEAR_PART]);
        }
    }
    const double step = rv_time_since_sample(histories, self->clock);
    double sum[6] = {0};
    for (int m = 0; m < space->setup->material_count; m++)
        rv_relaxing_add(&self->relaxing[m], self->parts[m], step, sum);
    double *row = rv_histories_row(histories, self->series);
    for (int k = 0; k < self->column_count; k++)
        row[k] = rv_dot(self->columns[k].along, sum) + rv_dot(self->columns[k].along + 3, sum + 3);
}

static void checkpoint(rv_observer *observer, rv_registry *registry) {
    const resultants *self = (const resultants *)observer;
    for (int m = 0; m < self->job->space->setup->material_count; m++)
        rv_register_numbers(registry, rv_format(self->job->pool, "sections/%d/%d", self->series, m),
                            RV_STATE_SUMS, sizeof self->relaxing->memory / sizeof(double),
                            *self->relaxing[m].memory);
}

static void add_column(resultants *self, rv_strings *names, const char *name, bool moment,
                       const double axis[3]) {
    column *added = RV_APPEND(self->job->pool, self->columns, self->column_count);
    for (int a = 0; a < 3; a++)
        added->along[3 * moment + a] = axis[a];
    rv_strings_add(self->job->pool, names, "%s", name);
}

// Along the model's axes, and then along the section's own.
static rv_strings list_columns(resultants *self, const rv_cut *cut) {
    static const char *const own_names[3][2] = {
        {"normal", "torsion"}, {"shear1", "moment1"}, {"shear2", "moment2"}};
    const double *own_axes[] = {cut->plane.normal, cut->axes[0], cut->axes[1]};
    const int components = self->job->space->components;
    rv_strings names = {0};
    for (int k = 0; k < 6; k++)
        if (rv_has_rigid_motion(components, k))
            add_column(self, &names, rv_resultant_name(k), k >= 3,
                       (double[3]){k % 3 == 0, k % 3 == 1, k % 3 == 2});
    for (int k = 0; components == 3 && k < 6; k++)
        add_column(self, &names, own_names[k % 3][k / 3], k >= 3, own_axes[k % 3]);
    for (int k = 0; components == 2 && k < 2; k++)
        add_column(self, &names, k ? "shear" : "normal", false, own_axes[k]);
    return names;
}

static rv_observer *observe_resultants(rv_job *job, const rv_clock *clock, const rv_cut *cut,
                                       const char *folder, rv_json *facts,
                                       rv_histories *histories) {
    const rv_space *space = job->space;
    const int materials = space->setup->material_count;
    rv_indices nodes = {0};
    resultants *self = RV_NEW(job->pool, resultants, 1);
    *self = (resultants){{.sample = sample, .checkpoint = checkpoint},
                         job,
                         rv_weigh_cut(job->pool, space, cut),
                         .position = rv_space_positions(job->pool, space, nodes),
                         .clock = clock,
                         .relaxing = RV_NEW(job->pool, rv_relaxing, materials),
                         .parts = rv_allocate(job->pool, (size_t)materials, sizeof *self->parts)};
    for (int m = 0; m < materials; m++)
        self->relaxing[m] = rv_relaxing_create(job, &space->setup->materials[m]);
    for (int i = 0; i < self->weights.count; i++)
        rv_include_nodes(job->pool, &nodes, self->position, &self->weights.cells[i].element);
    self->base.probe =
        rv_probe_create(job->pool, space, nodes, rv_stage_is_dynamic(job->stage) ? 3 : 1);
    self->total = rv_total_motion_create(job, &self->base.probe, false);
    const rv_strings names = list_columns(self, cut);
    self->series = rv_histories_declare(histories, rv_format(job->pool, "%s/forces", folder),
                                        names.count, names);
    rv_json_number(facts, "area", self->weights.area);
    rv_json_number(facts, "severs", self->weights.severs);
    rv_json_numbers(facts, "about", space->dimension, self->weights.about);
    rv_json_numbers(facts, "normal", space->dimension, cut->plane.normal);
    return &self->base;
}

static rv_point_set list_points(const rv_job *job, int index) {
    const rv_model *model = job->space->model;
    rv_point_set set = {
        .folder = rv_format(job->pool, "sections/%s", model->setup->requests->cuts[index].name)};
    int first = 0;
    for (int64_t i = 0; i < model->cut_point_count; i++) {
        first += model->cut_points[i].cut < index;
        if (model->cut_points[i].cut == index)
            rv_strings_add(job->pool, &set.names, "p%d", ++set.count);
    }
    for (int64_t i = 0; i < model->cut_sites.count; i++) {
        rv_site site = model->cut_sites.items[i];
        site.item -= first;
        if (site.item >= 0 && site.item < set.count)
            *RV_APPEND(job->pool, set.sites.items, set.sites.count) = site;
    }
    return set;
}

rv_observer *rv_observe_cuts(rv_job *job, const rv_analysis *analysis, rv_histories *histories) {
    const rv_requests *requests = job->space->setup->requests;
    rv_json *all = rv_json_create(job->pool);
    rv_observer *first = NULL;
    for (int c = 0; c < requests->cut_count; c++) {
        const rv_cut *cut = &requests->cuts[c];
        const rv_point_set set = list_points(job, c);
        rv_observer_join(&first, rv_observe_motion_at(job, &set, histories));
        rv_observer_join(&first, rv_observe_stress_at(job, &set, histories));
        if (!cut->divides)
            continue;
        rv_json *facts = rv_json_create(job->pool);
        rv_observer_join(
            &first, observe_resultants(job, &analysis->clock, cut, set.folder, facts, histories));
        rv_json_object(all, cut->name, facts);
    }
    if (first)
        rv_json_object(job->summary, "sections", all);
    return first;
}
