// Moves the level top of a solid mesh up or down to mesh.terrain, by stretching its columns.
#include "mesher/topology/topology.h"

#include "common/base/vector.h"
#include "common/files/elevation_grid.h"
#include "common/model/places.h"
#include "common/text/text.h"
#include "mesher/input/input.h"
#include "mesher/topology/locator.h"

#include <string.h>

// The stretched part keeps at least this share of its thickness.
static const double thinnest = 0.02;

typedef struct {
    rv_draft *draft;
    const rv_terrain *terrain;
    rv_elevation_grid grid;
    rv_model level;   // the mesh as it was read
    rv_box interior;  // of all but the strip
    double low, high; // the heights between which it stretches; what is higher rides on that
} draper;

static bool find_band(draper *job) {
    const rv_draft *draft = job->draft;
    const rv_model *model = &job->level;
    rv_box *groups = RV_NEW(draft->scratch, rv_box, model->group_count);
    for (int g = 0; g < model->group_count; g++)
        groups[g] = RV_EMPTY_BOX;
    const bool *strip = rv_draft_strip_groups(draft);
    for (int64_t c = 0; c < model->cell_count; c++) {
        if (strip[model->cells[c].group])
            continue;
        rv_geometry geometry = rv_model_geometry(model, c);
        for (int n = 0; n < geometry.basis->node_count; n++) {
            rv_widen_box(&groups[model->cells[c].group], geometry.x[n]);
            rv_widen_box(&job->interior, geometry.x[n]);
        }
    }
    job->low = model->lower[2];
    job->high = model->upper[2];
    for (int g = 0; g < model->group_count; g++)
        if (groups[g].upper[2] > job->high - rv_draft_tolerance(draft))
            job->low = fmax(job->low, groups[g].lower[2]);
    if (!job->terrain->stretch)
        return true;
    int group = rv_model_find_group(model, 3, job->terrain->stretch);
    if (group < 0 || !isfinite(groups[group].lower[2]))
        return rv_refuse(draft->error,
                         "%s: mesh.terrain.stretch: %s has no volume group %s outside the strip; "
                         "name one, or leave the key out",
                         job->terrain->where, draft->file, job->terrain->stretch);
    job->low = groups[group].lower[2];
    job->high = groups[group].upper[2];
    return true;
}

// Of the terrain over the level top.
static double rise_at(const draper *job, const double x[3]) {
    const rv_terrain *terrain = job->terrain;
    double top = job->level.upper[2];
    double share = 1;
    for (int a = 0; a < 2 && terrain->blend > 0; a++) {
        double inside = fmin(x[a] - job->interior.lower[a], job->interior.upper[a] - x[a]);
        double s = fmin(fmax(inside / terrain->blend, 0), 1);
        share *= s * s * (3 - 2 * s);
    }
    double height = terrain->file
                        ? rv_elevation_at(&job->grid, x)
                        : rv_value_at(&terrain->elevation, (double[3]){x[0], x[1], top}, 0);
    return share * (height - top);
}

static bool lift(const draper *job, double x[3], bool *moved) {
    double rise = rise_at(job, x);
    double thickness = job->high - job->low;
    if (!(rise > (thinnest - 1) * thickness && isfinite(rise)))
        return rv_refuse(
            job->draft->error,
            "%s: mesh.terrain is at %g over (%.10g, %.10g), and must be a number above "
            "%g, or the part of %s that stretches would fold; make that part deeper",
            job->terrain->where, job->level.upper[2] + rise, x[0], x[1],
            job->level.upper[2] + (thinnest - 1) * thickness, job->draft->file);
    double shift = rise * fmin(fmax((x[2] - job->low) / thickness, 0), 1);
    *moved = *moved || fabs(shift) > 1e-9 * thickness;
    x[2] += shift;
    return true;
}

// A cell that moves becomes curved, so that parabolas follow the ground.
static bool lift_cell(const draper *job, int64_t c) {
    rv_draft *draft = job->draft;
    rv_model *model = draft->model;
    rv_cell *cell = &model->cells[c];
    rv_geometry geometry = rv_model_geometry(&job->level, c);
    bool curved = draft->setup->mesh.order != 1;
    const rv_basis *basis = model->geometry_bases[cell->shape][curved];
    double x[RV_MAX_GEOMETRY_NODES][3];
    bool moved = false;
    for (int n = 0; n < basis->node_count; n++) {
        memcpy(x[n], rv_geometry_frame(&geometry, basis->xi[n]).x, sizeof x[n]);
        if (!lift(job, x[n], &moved))
            return false;
    }
    cell->curved = moved ? curved : cell->curved;
    for (int n = 0; n < (moved ? basis : geometry.basis)->node_count; n++)
        memcpy(RV_APPEND(draft->pool, model->points, model->point_count),
               moved ? x[n] : geometry.x[n], sizeof x[n]);
    return true;
}

// Where the level mesh's top has the point (x, y), the draped one has the returned height; NaN
// outside the mesh.
static double ground_height(const draper *job, rv_locator *locator, const double at[2]) {
    const double x[3] = {at[0], at[1], job->level.upper[2]};
    int count = 0;
    const int64_t *cells = rv_locator_candidates(locator, x, &count);
    for (int i = 0; i < count; i++) {
        double xi[3];
        rv_geometry geometry = rv_model_geometry(job->draft->model, cells[i]);
        if (rv_cell_holds(&job->level, cells[i], x, xi))
            return rv_geometry_frame(&geometry, xi).x[2];
    }
    return NAN;
}

static void stand_receivers(const draper *job, rv_locator *locator) {
    rv_draft *draft = job->draft;
    rv_receiver *receivers =
        RV_COPY(draft->scratch, draft->setup->receivers, draft->setup->receiver_count);
    for (int r = 0; r < draft->setup->receiver_count; r++) {
        rv_tuple *at = &receivers[r].at;
        if (at->count != 2)
            continue;
        double height = ground_height(job, locator, at->x);
        at->x[at->count++] = isnan(height) ? job->level.upper[2] : height;
    }
    draft->receivers = receivers;
}

// At points that are spread evenly and keep clear of the nodes: Roberts' R2 sequence.
static void note_misfit(const draper *job, rv_locator *locator) {
    enum { SAMPLES = 2000 };
    static const double steps[2] = {0.7548776662, 0.5698402910};
    double worst = 0;
    double squares = 0;
    for (int s = 1; s <= SAMPLES; s++) {
        double x[3] = {0};
        for (int a = 0; a < 2; a++)
            x[a] = job->interior.lower[a] +
                   fmod(s * steps[a], 1) * (job->interior.upper[a] - job->interior.lower[a]);
        double misfit = ground_height(job, locator, x) - job->level.upper[2] - rise_at(job, x);
        worst = fmax(worst, fabs(misfit));
        squares += isnan(misfit) ? 0 : misfit * misfit;
    }
    rv_strings_add(job->draft->pool, &job->draft->notes,
                   "the mesh misses the terrain by %.2g (root mean square), and by up to %.2g",
                   sqrt(squares / SAMPLES), worst);
}

static bool read_grid(draper *job) {
    rv_draft *draft = job->draft;
    const char *path = job->terrain->file;
    const rv_elevation_grid *grid = &job->grid;
    const char *text = rv_text_read(draft->scratch, path, RV_TEXT_LIMIT, draft->error);
    if (!text || !rv_elevation_grid_parse(draft->scratch, path, text, &job->grid, draft->error))
        return false;
    if (grid->filled)
        rv_draft_warn(draft, "%s: %d points have no height, and took the mean of their neighbours",
                      path, grid->filled);
    for (int a = 0; a < 2; a++) {
        double last = rv_elevation_grid_place(grid, a, grid->counts[a] - 1);
        double slack = job->terrain->blend + grid->spacing[a];
        if (job->interior.lower[a] < grid->first[a] - slack ||
            job->interior.upper[a] > last + slack)
            return rv_refuse(draft->error,
                             "%s: its %c runs from %.10g to %.10g, and that of %s from %.10g to "
                             "%.10g; keep the mesh within the grid, or raise mesh.terrain.blend",
                             path, a ? 'y' : 'x', grid->first[a], last, draft->file,
                             job->interior.lower[a], job->interior.upper[a]);
    }
    return true;
}

bool rv_draft_drape(rv_draft *draft) {
    const rv_mesh_case *mesh = &draft->setup->mesh;
    rv_model *model = draft->model;
    if (!mesh->terrain.where)
        return true;
    if (model->dimension != 3 || mesh->up[1] != 0 || mesh->up[2] < 0)
        return rv_refuse(draft->error,
                         "%s: mesh.terrain needs a 3D mesh with z up; in 2D, draw the ground, or "
                         "start from `ravine new terrain`",
                         mesh->terrain.where);
    draper job = {
        .draft = draft, .terrain = &mesh->terrain, .level = *model, .interior = RV_EMPTY_BOX};
    job.level.cells = RV_COPY(draft->scratch, model->cells, model->cell_count);
    if (!find_band(&job) || (mesh->terrain.file && !read_grid(&job)))
        return false;
    model->points = NULL;
    model->point_count = 0;
    for (int64_t c = 0; c < model->cell_count; c++)
        if (!lift_cell(&job, c))
            return false;
    rv_model_index(draft->pool, model);
    model->upper[2] = -INFINITY;
    for (int64_t p = 0; p < model->point_count; p++)
        model->upper[2] = fmax(model->upper[2], model->points[p][2]);
    rv_locator *locator = rv_locator_create(draft->scratch, &job.level);
    stand_receivers(&job, locator);
    note_misfit(&job, locator);
    rv_release(job.level.points);
    return rv_draft_orient(draft);
}
