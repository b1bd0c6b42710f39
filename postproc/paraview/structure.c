#include "postproc/paraview/structure.h"

static const char *const kinds[] = {"beam", "shell"};

// The members of one kind that stand. Surfaces share their nodes, and have their forces by cell.
// A line has two points of its own, for the forces at its ends.
typedef struct {
    bool surface;
    int64_t first, total; // among all members
    int64_t count, *members;
    int64_t point_count;
    int32_t *nodes; // by point
    rv_force_names names;
} grid;

static grid gather(rv_pool *pool, const rv_model *model, bool surface) {
    const rv_structure *structure = model->structure;
    grid own = {surface, surface ? structure->line_count : 0,
                surface ? structure->member_count - structure->line_count : structure->line_count,
                .names = rv_section_force_names(model, surface)};
    for (int64_t m = own.first; m < own.first + own.total; m++)
        if (rv_member_stands(&structure->members[m]))
            *RV_APPEND(pool, own.members, own.count) = m;
    own.point_count = surface ? structure->node_count : 2 * own.count;
    own.nodes = RV_NEW(pool, int32_t, own.point_count);
    for (int32_t p = 0; p < own.point_count; p++)
        own.nodes[p] = surface ? p : structure->members[own.members[p / 2]].nodes[p % 2];
    return own;
}

const char *rv_structure_grid_name(const rv_post_job *job, bool surface, int64_t snapshot) {
    const rv_structure *structure = job->model->structure;
    for (int64_t m = surface && structure ? structure->line_count : 0;
         structure && m < (surface ? structure->member_count : structure->line_count); m++)
        if (rv_member_stands(&structure->members[m]))
            return rv_format(job->pool, "%ss_%04lld.vtu", kinds[surface], (long long)snapshot);
    return NULL;
}

static rv_vtu *create_grid(const rv_post_job *job, const grid *own) {
    const rv_structure *structure = job->model->structure;
    rv_vtu *vtu =
        rv_vtu_create(own->point_count, false, own->count, RV_MEMBER_CORNERS * own->count);
    rv_pool_defer(job->pool, rv_vtu_destroy, vtu);
    for (int64_t p = 0; p < own->point_count; p++)
        rv_vtu_set_point(vtu, p, structure->nodes[own->nodes[p]].x);
    int32_t *groups = rv_vtu_add_labels(vtu, "group");
    for (int64_t i = 0; i < own->count; i++) {
        const rv_member *member = &structure->members[own->members[i]];
        int64_t points[RV_MEMBER_CORNERS];
        for (int k = 0; k < member->corner_count; k++)
            points[k] = own->surface ? member->nodes[k] : 2 * i + k;
        rv_vtu_add_cell(vtu, 1 + own->surface, member->corner_count, points);
        groups[i] = job->model->groups[member->group].number;
    }
    return vtu;
}

static float *add_force(rv_vtu *vtu, const grid *own, const char *name) {
    return own->surface ? rv_vtu_add_cell_field(vtu, name) : rv_vtu_add_field(vtu, name, 1, true);
}

// From the values of all members of the kind, whose rows are `stride` apart.
static void load_force(const grid *own, const double *stored, int stride, float *shown) {
    const int rows = own->surface ? 1 : 2;
    for (int64_t i = 0; i < own->count * rows; i++)
        shown[i] =
            (float)stored[((own->members[i / rows] - own->first) * rows + i % rows) * stride];
}

bool rv_post_save_grid(const rv_post_job *job, rv_vtu *vtu, const char *name) {
    const char *whole = rv_format(job->pool, "paraview/%s", name);
    const char *path = rv_post_prepare(job, whole);
    return path && (rv_vtu_write(vtu, path) || rv_post_write_failed(job, whole));
}

static void write_series(const rv_post_job *job, const grid *own) {
    const int width = own->surface ? RV_SURFACE_FORCES : RV_LINE_FORCES;
    rv_vtu *vtu = create_grid(job, own);
    float *shown[] = {rv_vtu_add_field(vtu, "displacement", 3, true),
                      rv_vtu_add_field(vtu, "rotation", 3, true)};
    float *shown_forces[RV_SURFACE_FORCES];
    for (int k = 0; k < own->names.count; k++)
        shown_forces[k] = add_force(vtu, own, own->names.names[k]);
    double *motions = RV_NEW(job->pool, double, RV_MOTIONS * job->model->structure->node_count);
    double *forces = RV_NEW(job->pool, double, 2 * own->total * width);
    for (int64_t s = 0; s < job->layout->snapshots; s++) {
        if (!rv_post_read_motions(job, s, motions) ||
            !rv_results_read_structure_field(job->results,
                                             own->surface ? RV_SURFACE_FIELD : RV_LINE_FIELD, s,
                                             forces, job->error))
            return;
        for (int64_t p = 0; p < own->point_count; p++)
            for (int k = 0; k < RV_MOTIONS; k++)
                shown[k / 3][3 * p + k % 3] = (float)motions[RV_MOTIONS * own->nodes[p] + k];
        for (int k = 0; k < own->names.count; k++)
            load_force(own, forces + own->names.places[k], width, shown_forces[k]);
        if (!rv_post_save_grid(job, vtu, rv_structure_grid_name(job, own->surface, s)))
            return;
    }
}

static void write_envelopes(const rv_post_job *job, const grid *own) {
    const rv_stored_table *table =
        rv_stored_tables_find(&job->tables, rv_structure_envelope_names[own->surface]);
    if (!table)
        return;
    rv_vtu *vtu = create_grid(job, own);
    for (int c = table->columns.count - 2 * own->names.count; c < table->columns.count; c++)
        load_force(own, rv_stored_column(table, c), 1,
                   add_force(vtu, own, table->columns.items[c]));
    rv_post_save_grid(job, vtu, rv_format(job->pool, "%s_envelopes.vtu", kinds[own->surface]));
}

bool rv_write_structure_grids(const rv_post_job *job) {
    for (int surface = 0; surface < 2; surface++) {
        rv_post_remove(job, "paraview",
                       rv_format(job->pool, "%ss_[0-9]*[0-9].vtu", kinds[surface]));
        rv_post_remove(job, "paraview", rv_format(job->pool, "%s_envelopes.vtu", kinds[surface]));
        if (!job->layout->snapshots || !rv_structure_grid_name(job, surface, 0))
            continue;
        const grid own = gather(job->pool, job->model, surface);
        write_series(job, &own);
        write_envelopes(job, &own);
    }
    return rv_ok(job->error);
}
