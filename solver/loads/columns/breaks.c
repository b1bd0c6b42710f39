#include "solver/loads/columns/breaks.h"

#include "common/model/contacts.h"
#include "common/site/base_drive.h"

rv_cell_bounds rv_bound_cells(rv_pool *pool, const rv_space *space) {
    rv_cell_bounds bounds = {space, 0, RV_NEW(pool, rv_box, space->cell_count),
                             RV_NEW(pool, const rv_material *, space->cell_count), RV_EMPTY_BOX};
    for (int32_t c = 0; c < space->cell_count; c++) {
        const rv_element element = rv_space_element(space, c);
        if (!space->present[c] || element.role == RV_ROLE_PML)
            continue;
        bounds.materials[bounds.count] = element.material;
        rv_box *box = &bounds.items[bounds.count++];
        *box = RV_EMPTY_BOX;
        for (int n = 0; n < element.geometry.basis->node_count; n++) {
            rv_widen_box(box, element.geometry.x[n]);
            if (element.role == RV_ROLE_INTERIOR)
                rv_widen_box(&bounds.interior, element.geometry.x[n]);
        }
    }
    rv_team_reduce(&space->team, MPI_MIN, bounds.interior.lower, 3);
    rv_team_reduce(&space->team, MPI_MAX, bounds.interior.upper, 3);
    return bounds;
}

// The depths that some cells span.
typedef struct {
    int count;
    double (*items)[2];
} spans;

static double tolerance_of(const rv_model *model) {
    return 1e-7 * rv_distance(model->lower, model->upper);
}

// Of the cells of one soil on the vertical through x.
static spans find_spans(rv_pool *pool, const rv_cell_bounds *bounds, const rv_material *material,
                        const double x[3], double ground) {
    const rv_model *model = bounds->space->model;
    const double *up = model->ground.up;
    const double tolerance = tolerance_of(model);
    spans found = {0};
    for (int32_t c = 0; c < bounds->count; c++) {
        const rv_box *box = &bounds->items[c];
        bool met = true;
        for (int a = 0; a < model->dimension; a++)
            met = met && (up[a] != 0 ||
                          (x[a] > box->lower[a] - tolerance && x[a] < box->upper[a] + tolerance));
        if (!met || !rv_same_ground(bounds->materials[c], material))
            continue;
        double *span = *RV_APPEND(pool, found.items, found.count);
        span[0] = ground - fmax(rv_dot(box->lower, up), rv_dot(box->upper, up));
        span[1] = ground - fmin(rv_dot(box->lower, up), rv_dot(box->upper, up));
    }
    return found;
}

// Collective. The least or the greatest of those that hold a depth; `otherwise` if none does.
static double find_height(const rv_team *team, spans cells, double depth, bool least,
                          double otherwise) {
    const double sign = least ? 1 : -1;
    double height = INFINITY;
    for (int i = 0; i < cells.count; i++)
        if (cells.items[i][0] < depth && cells.items[i][1] > depth)
            height = fmin(height, sign * (cells.items[i][1] - cells.items[i][0]));
    height = sign * rv_team_min(team, height);
    return isfinite(height) ? height : otherwise;
}

rv_column_breaks rv_find_breaks(rv_pool *pool, const rv_cell_bounds *bounds,
                                const rv_soil_column *soil, const double x[3], bool fine) {
    rv_pool *scratch = rv_pool_create();
    const rv_model *model = bounds->space->model;
    const double tolerance = tolerance_of(model);
    const rv_team *team = &bounds->space->team;
    const double base = rv_base_depth(model) + soil->ground;
    double *depths = NULL;
    int count = 0;
    double depth = *RV_APPEND(pool, depths, count) = 0;
    double height = base;
    for (int j = 0; j < soil->layer_count; j++) {
        const spans cells =
            find_spans(scratch, bounds, &model->setup->materials[soil->layers[j].material], x,
                       rv_dot(soil->top.x, model->ground.up));
        const double end = j + 1 < soil->layer_count ? soil->layers[j + 1].depth : base;
        const double last = find_height(team, cells, end - tolerance, fine, 0);
        while (depth < end - tolerance) {
            const double room = end - depth;
            height = find_height(team, cells, depth + tolerance, fine, fmax(height, room / 16));
            // The last two cells of a layer share what would leave a sliver that the mesh lacks.
            const bool sliver = room < 1.5 * height && fabs(height + last - room) > tolerance;
            depth += room < 1.01 * height ? room : sliver ? room / 2 : height;
            *RV_APPEND(pool, depths, count) = depth;
        }
    }
    rv_pool_destroy(scratch);
    return (rv_column_breaks){count - 1, depths};
}
