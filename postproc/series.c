// The ParaView series: one grid in memory, whose fields are replaced for each snapshot.
#include "common/vector.h"
#include "postproc/decimal.h"
#include "postproc/job.h"
#include "postproc/subcells.h"
#include "postproc/vtu.h"

#include <string.h>

#define SNAPSHOT_NAME "fields_%04lld.vtu"

// Floats would shake a small site that lies far from the origin, as in map coordinates.
static bool floats_hold_the_points(const rv_model *model) {
    return fmax(rv_norm(model->lower), rv_norm(model->upper)) <=
           4 * rv_distance(model->lower, model->upper);
}

// What the series shows of the model: all but the PML, whose motion is not physical.
typedef struct {
    int64_t count;
    int64_t *of_node; // -1 for a node that is not shown
} shown_points;

static bool is_shown(const rv_cell *cell) {
    return cell->role != RV_ROLE_PML;
}

static shown_points number_points(const rv_post_job *job) {
    const rv_model *model = job->model;
    shown_points points = {.of_node = RV_NEW(job->pool, int64_t, model->node_total)};
    for (const rv_cell *cell = model->cells; cell < model->cells + model->cell_count; cell++)
        for (int i = 0; is_shown(cell) && i < model->bases[cell->shape]->node_count; i++)
            points.of_node[model->nodes[cell->first_node + i]] = 1;
    for (int64_t node = 0; node < model->node_total; node++)
        points.of_node[node] = points.of_node[node] ? points.count++ : -1;
    return points;
}

// The geometry's shape functions at the solution's nodes: [node][geometry node].
static double *tabulate(rv_pool *pool, const rv_basis *basis, const rv_basis *geometry) {
    double *table = RV_NEW(pool, double, basis->node_count * geometry->node_count);
    for (int i = 0; i < basis->node_count; i++)
        rv_basis_evaluate(geometry, basis->xi[i], table + i * geometry->node_count, NULL);
    return table;
}

static void place_points(const rv_post_job *job, const shown_points *shown, rv_vtu *vtu) {
    const rv_model *model = job->model;
    double *tables[RV_SHAPE_COUNT][2] = {{NULL}};
    for (int64_t c = 0; c < model->cell_count; c++) {
        const rv_cell *cell = &model->cells[c];
        if (!is_shown(cell))
            continue;
        const rv_basis *basis = model->bases[cell->shape];
        rv_geometry geometry = rv_model_geometry(model, c);
        double **table = &tables[cell->shape][cell->curved];
        if (!*table)
            *table = tabulate(job->pool, basis, geometry.basis);
        const double *weight = *table;
        for (int i = 0; i < basis->node_count; i++) {
            double x[3] = {0};
            for (int k = 0; k < geometry.basis->node_count; k++, weight++)
                for (int a = 0; a < 3; a++)
                    x[a] += *weight * geometry.x[k][a];
            rv_vtu_set_point(vtu, shown->of_node[model->nodes[cell->first_node + i]], x);
        }
    }
}

static void add_cells(const rv_post_job *job, const shown_points *shown, const rv_subcells *cuts,
                      rv_vtu *vtu) {
    const rv_model *model = job->model;
    int32_t *solved_by = RV_NEW(job->pool, int32_t, model->cell_count);
    rv_results_read_ranks(job->results, solved_by, job->error);
    int32_t *group = rv_vtu_add_labels(vtu, "group");
    int32_t *role = rv_vtu_add_labels(vtu, "drm_role");
    int32_t *rank = rv_vtu_add_labels(vtu, "rank");
    for (int64_t c = 0; c < model->cell_count; c++) {
        const rv_cell *cell = &model->cells[c];
        const rv_subcells *cut = &cuts[cell->shape];
        for (int s = 0; is_shown(cell) && s < cut->count; s++) {
            int64_t points[8];
            for (int k = 0; k < cut->corner_count; k++)
                points[k] = shown->of_node[model->nodes[cell->first_node + cut->nodes[s][k]]];
            rv_vtu_add_cell(vtu, model->dimension, cut->corner_count, points);
            *group++ = model->groups[cell->group].number;
            *role++ = cell->role;
            *rank++ = solved_by[c];
        }
    }
}

static rv_vtu *create_grid(const rv_post_job *job, const shown_points *shown) {
    const rv_model *model = job->model;
    rv_subcells cuts[RV_SHAPE_COUNT] = {{0}};
    for (int shape = 0; shape < RV_SHAPE_COUNT; shape++)
        if (model->bases[shape])
            cuts[shape] = rv_subcells_create(job->pool, model->bases[shape]);
    int64_t cell_count = 0;
    int64_t corner_total = 0;
    for (int64_t c = 0; c < model->cell_count; c++) {
        if (!is_shown(&model->cells[c]))
            continue;
        const rv_subcells *cut = &cuts[model->cells[c].shape];
        cell_count += cut->count;
        corner_total += cut->count * cut->corner_count;
    }
    rv_vtu *vtu = rv_vtu_create(shown->count, job->layout->single && floats_hold_the_points(model),
                                cell_count, corner_total);
    rv_pool_defer(job->pool, rv_vtu_destroy, vtu);
    place_points(job, shown, vtu);
    add_cells(job, shown, cuts, vtu);
    return vtu;
}

// Where the stored components of a field go among the `width` that are shown.
typedef struct {
    const rv_series *stored;
    void *values;
    int width, first;
} shown_field;

static shown_field show_field(const rv_post_job *job, const rv_series *stored, rv_vtu *vtu) {
    shown_field field = {.stored = stored, .width = stored->width};
    if (rv_motion_named(stored->name) && stored->width == job->model->components) {
        field.width = 3;
        field.first = rv_model_axis(job->model, 0);
    }
    field.values = rv_vtu_add_field(vtu, stored->name, field.width, job->layout->single);
    return field;
}

static bool load_field(const rv_post_job *job, const shown_points *shown, const shown_field *field,
                       int64_t snapshot, double *buffer) {
    if (!rv_results_read_field(job->results, field->stored->name, snapshot, buffer, job->error))
        return false;
    int width = field->stored->width;
    for (int64_t t = 0; t < job->model->tie_count; t++) {
        const rv_node_tie *tie = &job->model->ties[t];
        memcpy(buffer + tie->follower * width, buffer + tie->leader * width,
               (size_t)width * sizeof *buffer);
    }
    for (int64_t node = 0; node < job->layout->node_count; node++, buffer += width) {
        int64_t start = shown->of_node[node] * field->width + field->first;
        for (int i = 0; shown->of_node[node] >= 0 && i < width; i++) {
            if (job->layout->single)
                ((float *)field->values)[start + i] = (float)buffer[i];
            else
                ((double *)field->values)[start + i] = buffer[i];
        }
    }
    return true;
}

static bool write_snapshots(const rv_post_job *job) {
    const rv_results_layout *layout = job->layout;
    shown_points shown = number_points(job);
    rv_vtu *vtu = create_grid(job, &shown);
    shown_field *fields = RV_NEW(job->pool, shown_field, layout->field_count);
    int widest = 0;
    for (int f = 0; f < layout->field_count; f++) {
        fields[f] = show_field(job, &layout->fields[f], vtu);
        widest = RV_MAX(widest, layout->fields[f].width);
    }
    double *buffer = RV_NEW(job->pool, double, layout->node_count *widest);
    for (long long s = 0; s < layout->snapshots && rv_ok(job->error); s++) {
        for (int f = 0; f < layout->field_count; f++)
            load_field(job, &shown, &fields[f], s, buffer);
        rv_post_job step = *job;
        step.pool = rv_pool_create();
        const char *name = rv_format(step.pool, "paraview/" SNAPSHOT_NAME, s);
        const char *path = rv_post_prepare(&step, name);
        if (path && !rv_vtu_write(vtu, path))
            rv_post_write_failed(job, name);
        rv_pool_destroy(step.pool);
    }
    return rv_ok(job->error);
}

static bool write_collection(const rv_post_job *job) {
    double *times = RV_NEW(job->pool, double, job->layout->snapshots);
    rv_results_read_snapshot_times(job->results, times, job->error);
    FILE *file = rv_post_open(job, "paraview/fields.pvd");
    if (!file)
        return false;
    fputs("<?xml version=\"1.0\"?>\n<VTKFile type=\"Collection\" version=\"0.1\">\n"
          "  <Collection>\n",
          file);
    for (long long s = 0; s < job->layout->snapshots; s++) {
        char time[RV_DECIMAL_SIZE];
        rv_decimal(time, times[s], false);
        fprintf(file, "    <DataSet timestep=\"%s\" part=\"0\" file=\"" SNAPSHOT_NAME "\"/>\n",
                time, s);
    }
    fputs("  </Collection>\n</VTKFile>\n", file);
    return rv_post_close(job, "paraview/fields.pvd", file);
}

bool rv_post_write_series(const rv_post_job *job) {
    rv_post_remove(job, "paraview", "fields.pvd");
    rv_post_remove(job, "paraview", "fields_[0-9]*[0-9].vtu");
    if (job->layout->snapshots == 0)
        return rv_ok(job->error);
    return write_snapshots(job) && write_collection(job);
}
