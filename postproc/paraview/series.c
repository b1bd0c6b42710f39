// The ParaView series: one grid in memory, whose fields are replaced for each snapshot.
#include "common/base/vector.h"
#include "common/case/requests.h"
#include "postproc/job/decimal.h"
#include "postproc/job/subcells.h"
#include "postproc/paraview/paraview.h"
#include "postproc/paraview/structure.h"
#include "postproc/paraview/vtu.h"

#define SNAPSHOT_NAME "fields_%04lld.vtu"

// Floats would shake a small site that lies far from the origin, as in map coordinates.
static bool floats_hold_the_points(const rv_model *model) {
    return fmax(rv_norm(model->lower), rv_norm(model->upper)) <=
           4 * rv_distance(model->lower, model->upper);
}

// What a file shows of the model.
typedef struct {
    unsigned roles;
    bool packed; // the run's largest fields are
    int64_t count;
    int64_t *of_node; // -1 for a node that is not shown
} shown_points;

static shown_points number_points(const rv_post_job *job, bool lasting) {
    const rv_model *model = job->model;
    const unsigned roles = lasting ? RV_SHOW_INTERIOR : RV_SHOW_PHYSICAL;
    shown_points points = {.roles = roles,
                           .of_node = RV_NEW(job->pool, int64_t, model->node_total)};
    for (const rv_cell *cell = model->cells; cell < model->cells + model->cell_count; cell++)
        for (int i = 0; rv_cell_is_shown(cell, roles) && i < model->bases[cell->shape]->node_count;
             i++)
            points.of_node[model->nodes[cell->first_node + i]] = 1;
    for (int64_t node = 0; node < model->node_total; node++)
        points.of_node[node] = points.of_node[node] ? points.count++ : -1;
    for (int f = 0; f < job->layout->field_count; f++)
        points.packed |= job->layout->fields[f].packed;
    return points;
}

static void add_cells(const rv_post_job *job, const shown_points *shown, const rv_subcells *cuts,
                      rv_vtu *vtu) {
    const rv_model *model = job->model;
    int32_t *solved_by = RV_NEW(job->pool, int32_t, model->cell_count);
    rv_results_read_ranks(job->results, solved_by, job->error);
    int32_t *group = rv_vtu_add_labels(vtu, "group");
    int32_t *role = rv_vtu_add_labels(vtu, "drm_role");
    int32_t *rank = rv_vtu_add_labels(vtu, "rank");
    const bool built = rv_case_materials_by(model->setup, -1) < model->setup->material_count;
    int32_t *material = built ? rv_vtu_add_labels(vtu, "material") : NULL;
    for (int64_t c = 0; c < model->cell_count; c++) {
        const rv_cell *cell = &model->cells[c];
        const rv_subcells *cut = &cuts[cell->shape];
        for (int s = 0; rv_cell_is_shown(cell, shown->roles) && s < cut->count; s++) {
            int64_t points[8];
            for (int k = 0; k < cut->corner_count; k++)
                points[k] = shown->of_node[model->nodes[cell->first_node + cut->nodes[s][k]]];
            rv_vtu_add_cell(vtu, model->dimension, cut->corner_count, points);
            *group++ = model->groups[cell->group].number;
            *role++ = cell->role;
            *rank++ = solved_by[c];
            if (material)
                *material++ = cell->material + 1;
        }
    }
}

// Packed fields have rounded points too, to about output.tolerance times the size of their cells.
static rv_position *round_places(const rv_post_job *job) {
    const rv_model *model = job->model;
    double *sizes = RV_NEW(job->pool, double, model->node_total); // the least of any cell there
    for (int64_t c = 0; c < model->cell_count; c++) {
        const rv_geometry geometry = rv_model_geometry(model, c);
        const double size = rv_geometry_centre(&geometry).determinant /
                            pow(rv_geometry_longest_edge(&geometry), model->dimension - 1);
        for (int n = 0; n < model->bases[model->cells[c].shape]->node_count; n++) {
            double *own = &sizes[job->origins[model->nodes[model->cells[c].first_node + n]].node];
            *own = *own > 0 ? fmin(*own, size) : size;
        }
    }
    rv_position *places = RV_NEW(job->pool, rv_position, model->node_total);
    for (int64_t node = 0; node < model->node_total; node++) {
        const double unit =
            ldexp(1, ilogb(model->setup->requests->tolerance * sizes[job->origins[node].node]));
        for (int a = 0; a < 3; a++)
            places[node][a] = nearbyint(job->places[node][a] / unit) * unit;
    }
    return places;
}

static rv_vtu *create_grid(const rv_post_job *job, const shown_points *shown) {
    const rv_model *model = job->model;
    rv_position *places =
        shown->packed && model->setup->requests->tolerance > 0 ? round_places(job) : job->places;
    rv_subcells cuts[RV_SHAPE_COUNT] = {{0}};
    for (int shape = 0; shape < RV_SHAPE_COUNT; shape++)
        if (model->bases[shape])
            cuts[shape] = rv_subcells_create(job->pool, model->bases[shape]);
    int64_t cell_count = 0;
    int64_t corner_total = 0;
    for (int64_t c = 0; c < model->cell_count; c++) {
        if (!rv_cell_is_shown(&model->cells[c], shown->roles))
            continue;
        const rv_subcells *cut = &cuts[model->cells[c].shape];
        cell_count += cut->count;
        corner_total += cut->count * cut->corner_count;
    }
    rv_vtu *vtu = rv_vtu_create(
        shown->count, (job->layout->single || shown->packed) && floats_hold_the_points(model),
        cell_count, corner_total);
    rv_pool_defer(job->pool, rv_vtu_destroy, vtu);
    if (shown->packed)
        rv_vtu_squeeze(vtu);
    for (int64_t node = 0; node < model->node_total; node++)
        if (shown->of_node[node] >= 0)
            rv_vtu_set_point(vtu, shown->of_node[node], places[node]);
    add_cells(job, shown, cuts, vtu);
    return vtu;
}

// Where the stored components of a field go among the `width` that are shown.
typedef struct {
    const rv_series *stored;
    void *values;
    int width, first;
    bool single;
} shown_field;

static shown_field show_field(const rv_post_job *job, const shown_points *shown,
                              const rv_series *stored, rv_vtu *vtu) {
    shown_field field = {
        .stored = stored, .width = stored->width, .single = job->layout->single || shown->packed};
    if (rv_motion_named(stored->name) && stored->width == job->model->components) {
        field.width = 3;
        field.first = rv_model_axis(job->model, 0);
    }
    field.values = rv_vtu_add_field(vtu, stored->name, field.width, field.single);
    return field;
}

static bool load_field(const rv_post_job *job, const shown_points *shown, const shown_field *field,
                       int64_t snapshot, double *buffer) {
    if (!rv_post_read_field(job, field->stored, snapshot, buffer))
        return false;
    int width = field->stored->width;
    for (int64_t node = 0; node < job->model->node_total; node++, buffer += width) {
        int64_t start = shown->of_node[node] * field->width + field->first;
        for (int i = 0; shown->of_node[node] >= 0 && i < width; i++) {
            if (field->single)
                ((float *)field->values)[start + i] = (float)buffer[i];
            else
                ((double *)field->values)[start + i] = buffer[i];
        }
    }
    return true;
}

// Writes either the fields that tell of the whole run, or the others at every snapshot.
static bool write_grids(const rv_post_job *whole, bool lasting) {
    const rv_results_layout *layout = whole->layout;
    rv_post_job job = *whole;
    job.pool = rv_pool_create();
    shown_points shown = number_points(&job, lasting);
    rv_vtu *vtu = create_grid(&job, &shown);
    shown_field *fields = RV_NEW(job.pool, shown_field, layout->field_count);
    int count = 0;
    int widest = 0;
    for (const rv_series *f = layout->fields; f < layout->fields + layout->field_count; f++) {
        if (f->lasting == lasting) {
            fields[count++] = show_field(&job, &shown, f, vtu);
            widest = RV_MAX(widest, f->width);
        }
    }
    double *buffer = RV_NEW(job.pool, double, job.model->node_total *widest);
    for (long long s = 0; s < (lasting ? 1 : layout->snapshots) && rv_ok(job.error); s++) {
        for (int f = 0; f < count; f++)
            load_field(&job, &shown, &fields[f], s, buffer);
        rv_post_save_grid(&job, vtu, lasting ? "peaks.vtu" : rv_format(job.pool, SNAPSHOT_NAME, s));
    }
    rv_pool_destroy(job.pool);
    return rv_ok(job.error);
}

static bool write_collection(const rv_post_job *job) {
    const double *times = rv_post_snapshot_times(job);
    FILE *file = rv_post_open(job, "paraview/fields.pvd");
    if (!file)
        return false;
    fputs("<?xml version=\"1.0\"?>\n<VTKFile type=\"Collection\" version=\"0.1\">\n"
          "  <Collection>\n",
          file);
    for (long long s = 0; s < job->layout->snapshots; s++) {
        char time[RV_DECIMAL_SIZE];
        rv_decimal(time, times[s], false);
        const char *names[] = {
            job->model->cell_count ? rv_format(job->pool, SNAPSHOT_NAME, s) : NULL,
            rv_structure_grid_name(job, false, s), rv_structure_grid_name(job, true, s)};
        for (int k = 0, part = 0; k < RV_LENGTH(names); k++)
            if (names[k])
                fprintf(file, "    <DataSet timestep=\"%s\" part=\"%d\" file=\"%s\"/>\n", time,
                        part++, names[k]);
    }
    fputs("  </Collection>\n</VTKFile>\n", file);
    return rv_post_close(job, "paraview/fields.pvd", file);
}

bool rv_post_write_series(const rv_post_job *job) {
    rv_post_remove(job, "paraview", "peaks.vtu");
    rv_post_remove(job, "paraview", "fields.pvd");
    rv_post_remove(job, "paraview", "fields_[0-9]*[0-9].vtu");
    if (!rv_write_structure_grids(job) || !rv_post_has_film(job))
        return rv_ok(job->error);
    return (!job->model->cell_count || write_grids(job, false)) && write_collection(job) &&
           (!rv_results_find_field(job->results, "peak_displacement") || write_grids(job, true));
}
