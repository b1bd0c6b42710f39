// Where the eye is, and which point of the model each pixel shows.
#include "postproc/report/view.h"

#include "common/base/vector.h"
#include "postproc/job/site_box.h"
#include "postproc/job/subcells.h"

#include <stdlib.h>
#include <string.h>

static void aim(rv_view *view) {
    const rv_model *model = view->model;
    double up[3];
    rv_model_up(model, up);
    if (view->sight == RV_SIGHT_PLAN) {
        int along = 3 - view->plan[0] - view->plan[1];
        view->axes[0][view->plan[0]] = view->axes[1][view->plan[1]] = 1;
        view->axes[2][along] = up[along] < 0 ? -1 : 1;
        return;
    }
    double along[3] = {up[0] == 0, up[0] != 0, 0};
    double away[3];
    rv_cross(up, along, away);
    const double turn = 0.55;
    const double tilt = 0.45;
    for (int a = 0; a < 3; a++) {
        view->axes[0][a] = cos(turn) * along[a] + sin(turn) * away[a];
        view->axes[2][a] =
            cos(tilt) * (sin(turn) * along[a] - cos(turn) * away[a]) + sin(tilt) * up[a];
    }
    rv_cross(view->axes[2], view->axes[0], view->axes[1]);
}

// A slender model gets room beside it for ticks and labels.
static void add_margins(rv_view *view) {
    double width = view->range[0][1] - view->range[0][0];
    double height = view->range[1][1] - view->range[1][0];
    double least = (view->sight == RV_SIGHT_PLAN && view->model->cell_count ? 0.02 : 0.08) *
                   fmax(width, height);
    least = least > 0 ? least : 1; // round a lone mass
    double margins[2] = {fmax(least, (height / 3 - width) / 2),
                         fmax(least, (width / 8 - height) / 2)};
    for (int a = 0; a < 2; a++) {
        view->range[a][0] -= margins[a];
        view->range[a][1] += margins[a];
    }
}

static void take_in(rv_view *view, const double x[3]) {
    for (int a = 0; a < 2; a++) {
        double place = rv_dot(view->axes[a], x);
        view->range[a][0] = RV_MIN(view->range[a][0], place);
        view->range[a][1] = RV_MAX(view->range[a][1], place);
    }
}

static rv_view blank_view(rv_pool *pool, const rv_model *model, rv_position *places) {
    rv_view view = {.pool = pool,
                    .model = model,
                    .roles = RV_SHOW_PHYSICAL,
                    .sight = RV_SIGHT_PLAN,
                    .surface = -1,
                    .plan = {0, 1},
                    .range = {{INFINITY, -INFINITY}, {INFINITY, -INFINITY}}};
    view.places = places;
    return view;
}

rv_view rv_view_create(rv_pool *pool, const rv_model *model, rv_position *places, unsigned roles,
                       rv_sight sight) {
    rv_view view = blank_view(pool, model, places);
    view.roles = roles;
    if (model->dimension == 3) {
        view.sight = sight;
        rv_axes_across(rv_model_upright_axis(model), rv_model_upright_axis(model), view.plan);
    }
    aim(&view);
    for (const rv_cell *cell = model->cells; cell < model->cells + model->cell_count; cell++) {
        int count = rv_cell_is_shown(cell, roles) ? model->bases[cell->shape]->node_count : 0;
        for (int i = 0; i < count; i++)
            take_in(&view, places[model->nodes[cell->first_node + i]]);
    }
    for (int64_t box = 0; box < rv_box_count(model); box++)
        for (int k = 0; k < RV_BOX_CORNERS && rv_box_is_shown(model, box, roles); k++)
            take_in(&view, places[rv_box_node(model, box) + k]);
    for (int64_t n = 0; !model->cell_count && n < model->structure->node_count; n++)
        take_in(&view, model->structure->nodes[n].x);
    add_margins(&view);
    return view;
}

rv_view rv_view_of_surface(rv_pool *pool, const rv_model *model, rv_position *places,
                           const rv_line *line) {
    rv_view view = blank_view(pool, model, places);
    view.surface = line->surface;
    memcpy(view.plan, line->axes, sizeof view.plan);
    aim(&view);
    for (int i = 0; i < line->count; i++)
        take_in(&view, line->sites[i].x);
    add_margins(&view);
    return view;
}

bool rv_view_zoom(rv_view *view) {
    rv_box box;
    if (!rv_find_site(view->model, &box))
        return false;
    rv_view near = *view;
    for (int a = 0; a < 2; a++)
        near.range[a][0] = INFINITY, near.range[a][1] = -INFINITY;
    for (int corner = 0; corner < 8; corner++)
        take_in(&near, (double[3]){(corner & 1 ? box.upper : box.lower)[0],
                                   (corner & 2 ? box.upper : box.lower)[1],
                                   (corner & 4 ? box.upper : box.lower)[2]});
    add_margins(&near);
    double share = 1;
    for (int a = 0; a < 2; a++) {
        near.range[a][0] = fmax(near.range[a][0], view->range[a][0]);
        near.range[a][1] = fmin(near.range[a][1], view->range[a][1]);
        share *=
            fmax(near.range[a][1] - near.range[a][0], 0) / (view->range[a][1] - view->range[a][0]);
    }
    if (share > 0 && share < 0.8)
        *view = near;
    return share > 0 && share < 0.8;
}

rv_sight rv_usual_sight(const rv_model *model) {
    return model->setup->problem == RV_SOIL_DYNAMICS && model->cell_count ? RV_SIGHT_CUT
                                                                          : RV_SIGHT_WHOLE;
}

void rv_view_unite(rv_view *view, rv_view *other) {
    for (int a = 0; a < 2; a++) {
        view->range[a][0] = other->range[a][0] = fmin(view->range[a][0], other->range[a][0]);
        view->range[a][1] = other->range[a][1] = fmax(view->range[a][1], other->range[a][1]);
    }
}

static void append_point(rv_pool *pool, rv_curve *curve, double across, double up) {
    double *x = rv_reserve(pool, (void *)curve->x, (size_t)curve->count, sizeof *x);
    double *y = rv_reserve(pool, (void *)curve->y, (size_t)curve->count, sizeof *y);
    x[curve->count] = across;
    y[curve->count++] = up;
    curve->x = x;
    curve->y = y;
}

void rv_view_trace(const rv_view *view, const double *x, rv_curve *curve) {
    append_point(view->pool, curve, x ? rv_dot(view->axes[0], x) : (double)NAN,
                 x ? rv_dot(view->axes[1], x) : (double)NAN);
}

static void add_triad(const rv_view *view, rv_panel *panel) {
    static const char *const labels[3][2] = {{"", "x"}, {"", "y"}, {"", "z"}};
    double length =
        0.05 * fmax(view->range[0][1] - view->range[0][0], view->range[1][1] - view->range[1][0]);
    double x = view->range[0][0] + 0.1 * length;
    double y = view->range[1][0] + 0.5 * length;
    for (int a = 0; a < 3; a++) {
        rv_curve *arm = RV_APPEND(view->pool, panel->curves, panel->curve_count);
        *arm = (rv_curve){.pen = RV_PEN_GREY, .labels = labels[a]};
        append_point(view->pool, arm, x, y);
        append_point(view->pool, arm, x + length * view->axes[0][a], y + length * view->axes[1][a]);
    }
}

rv_panel rv_view_panel(const rv_view *view) {
    const rv_model *model = view->model;
    static const char *const labels[] = {"x (m)", "y (m)", "z (m)"};
    bool flat = view->sight == RV_SIGHT_PLAN;
    double up[3];
    rv_model_up(model, up);
    bool y_down = flat && up[view->plan[1]] < 0;
    rv_panel panel = {.style = RV_PLOT_PICTURE,
                      .x_label = flat ? labels[view->plan[0]] : NULL,
                      .y_label = flat ? labels[view->plan[1]] : NULL,
                      .to_scale = true,
                      .bare = !flat,
                      .x_range = {view->range[0][0], view->range[0][1]},
                      .y_range = {view->range[1][y_down], view->range[1][!y_down]}};
    if (!flat)
        add_triad(view, &panel);
    return panel;
}

// Faces turned towards the upper left are the brightest. A plan keeps the colours of its bar.
static float lighting(const rv_view *view, const double *const corners[3]) {
    if (view->sight == RV_SIGHT_PLAN)
        return 1;
    double sides[2][3];
    double lamp[3];
    double normal[3];
    for (int a = 0; a < 3; a++) {
        sides[0][a] = corners[1][a] - corners[0][a];
        sides[1][a] = corners[2][a] - corners[0][a];
        lamp[a] = -0.3 * view->axes[0][a] + 0.6 * view->axes[1][a] + 0.74 * view->axes[2][a];
    }
    rv_cross(sides[0], sides[1], normal);
    return (float)(0.7 + 0.3 * fabs(rv_dot(normal, lamp)) / rv_norm(normal));
}

static void fill_triangle(const rv_view *view, const rv_panel *panel, rv_spot spot,
                          const double *const corners[3]) {
    double x[3];
    double y[3];
    double z[3];
    for (int k = 0; k < 3; k++) {
        const double *place = corners[k];
        x[k] = view->width * (rv_dot(view->axes[0], place) - panel->x_range[0]) /
               (panel->x_range[1] - panel->x_range[0]);
        y[k] = view->height * (rv_dot(view->axes[1], place) - panel->y_range[0]) /
               (panel->y_range[1] - panel->y_range[0]);
        z[k] = rv_dot(view->axes[2], place) - rv_dot(view->axes[2], view->model->lower);
    }
    double area = (x[1] - x[0]) * (y[2] - y[0]) - (x[2] - x[0]) * (y[1] - y[0]);
    if (!isnormal(area))
        return;
    const double inverse = 1 / area;
    spot.light = lighting(view, corners);
    int left = (int)fmax(0, ceil(fmin(x[0], fmin(x[1], x[2]))));
    int right = (int)fmin(view->width - 1, fmax(x[0], fmax(x[1], x[2])));
    int top = (int)fmin(view->height - 1, fmax(y[0], fmax(y[1], y[2])));
    for (int row = (int)fmax(0, ceil(fmin(y[0], fmin(y[1], y[2])))); row <= top; row++) {
        for (int column = left; column <= right; column++) {
            double b = ((column - x[0]) * (y[2] - y[0]) - (x[2] - x[0]) * (row - y[0])) * inverse;
            double c = ((x[1] - x[0]) * (row - y[0]) - (column - x[0]) * (y[1] - y[0])) * inverse;
            if (b < -1e-9 || c < -1e-9 || b + c > 1 + 1e-9)
                continue;
            rv_spot *seen = &view->spots[row * view->width + column];
            spot.depth = (float)((1 - b - c) * z[0] + b * z[1] + c * z[2]);
            memcpy(spot.weights, (float[3]){(float)(1 - b - c), (float)b, (float)c},
                   sizeof spot.weights);
            if (seen->cell < 0 || spot.depth > seen->depth)
                *seen = spot;
        }
    }
}

static void fill_piece(const rv_view *view, const rv_panel *panel, int64_t cell, int64_t a,
                       int64_t b, int64_t c) {
    fill_triangle(view, panel, (rv_spot){.cell = cell, .nodes = {a, b, c}},
                  (const double *[]){view->places[a], view->places[b], view->places[c]});
}

// Draws the pieces of a cell's subcells that lie on `face`, which in 2D is the whole cell.
static void fill_face(const rv_view *view, const rv_panel *panel, const rv_subcells *cut, int64_t c,
                      rv_corners face) {
    const rv_cell *cell = &view->model->cells[c];
    const rv_basis *basis = view->model->bases[cell->shape];
    for (int s = 0; s < cut->count; s++) {
        int64_t on[8];
        int count = 0;
        for (int k = 0; k < cut->corner_count; k++)
            if (rv_basis_node_is_on(basis, cut->nodes[s][k], face))
                on[count++] = view->model->nodes[cell->first_node + cut->nodes[s][k]];
        if (count >= 3)
            fill_piece(view, panel, c, on[0], on[1], on[2]);
        if (count == 4)
            fill_piece(view, panel, c, on[0], on[2], on[3]);
        if (count == 4 && cut->corner_count == 8) // these corners may come in a zigzag
            fill_piece(view, panel, c, on[1], on[2], on[3]);
    }
}

typedef struct {
    uint64_t key; // the same from both sides
    int64_t cell;
    rv_corners corners;
} keyed_face;

static uint64_t face_key(const rv_model *model, const rv_cell *cell, rv_corners face) {
    const rv_basis *basis = model->bases[cell->shape];
    uint64_t key = 0;
    for (int i = 0; i < basis->node_count; i++) {
        if (!rv_basis_node_is_on(basis, i, face))
            continue;
        uint64_t mixed = (uint64_t)(model->nodes[cell->first_node + i] + 1) * 0x9e3779b97f4a7c15U;
        mixed = (mixed ^ mixed >> 31) * 0xbf58476d1ce4e5b9U;
        key += mixed ^ mixed >> 29;
    }
    return key;
}

static int compare_keys(const void *a, const void *b) {
    uint64_t first = ((const keyed_face *)a)->key;
    uint64_t second = ((const keyed_face *)b)->key;
    return RV_COMPARE(first, second);
}

// Whether the middle of these points lies in the quarter that is cut away.
static bool is_in_near_quarter(const rv_view *view, const double *points, int count) {
    const rv_model *model = view->model;
    bool near = true;
    for (int k = 0; k < 2; k++) {
        int a = view->plan[k];
        double centre = 0;
        for (int n = 0; n < count; n++)
            centre += points[3 * n + a] / count;
        double middle = (model->lower[a] + model->upper[a]) / 2;
        near &= (centre - middle) * view->axes[2][a] > 1e-6 * (model->upper[a] - middle);
    }
    return near;
}

static bool is_cut_away(const rv_view *view, const rv_cell *cell) {
    if (view->sight != RV_SIGHT_CUT)
        return false;
    rv_geometry geometry = rv_model_geometry(view->model, cell - view->model->cells);
    return is_in_near_quarter(view, (const double *)geometry.x, geometry.basis->node_count);
}

// Widens the four corners at one end of a line until its sides are at least `least` long.
static void thicken(rv_position end[4], double least) {
    for (int side = 0; side < 2; side++) {
        const int far = side ? 3 : 1;
        const double length = rv_distance(end[0], end[far]);
        for (int a = 0; length > 0 && length < least && a < 3; a++) {
            const double more = (end[far][a] - end[0][a]) * (least / length - 1) / 2;
            for (int k = 0; k < 4; k++)
                end[k][a] += k == far || k == 2 ? more : -more;
        }
    }
}

// Lines are never cut away, so that piles show.
static void fill_box(const rv_view *view, const rv_panel *panel, int64_t box) {
    static const int faces[6][4] = {{0, 1, 2, 3}, {4, 5, 6, 7}, {0, 1, 5, 4},
                                    {1, 2, 6, 5}, {2, 3, 7, 6}, {3, 0, 4, 7}};
    const double THINNEST = 3.5; // pixels
    const rv_model *model = view->model;
    const int64_t member = rv_member_of_box(model, box), first = rv_box_node(model, box);
    rv_position x[RV_BOX_CORNERS];
    memcpy(x, view->places[first], sizeof x);
    const bool line = member < model->structure->line_count;
    if (!line && view->sight == RV_SIGHT_CUT &&
        is_in_near_quarter(view, (const double *)x, RV_BOX_CORNERS))
        return;
    for (int end = 0; line && end < 2; end++)
        thicken(x + 4 * end,
                THINNEST * view->fineness * (panel->x_range[1] - panel->x_range[0]) / view->width);
    for (int half = 0; half < 2 * RV_LENGTH(faces); half++) {
        const int *face = faces[half / 2], a = face[0], b = face[1 + half % 2],
                  c = face[2 + half % 2];
        fill_triangle(view, panel,
                      (rv_spot){.cell = model->cell_count + member,
                                .nodes = {first + a, first + b, first + c}},
                      (const double *[]){x[a], x[b], x[c]});
    }
}

static keyed_face *list_patches(const rv_view *view, size_t *count) {
    const rv_model *model = view->model;
    keyed_face *faces = RV_NEW(view->pool, keyed_face, model->patch_count);
    for (int64_t p = 0; p < model->patch_count; p++) {
        const rv_patch *patch = &model->patches[p];
        if (patch->group == view->surface &&
            rv_cell_is_shown(&model->cells[patch->cell], view->roles))
            faces[(*count)++] = (keyed_face){(uint64_t)p, patch->cell, patch->corners};
    }
    return faces;
}

// In 2D every cell is a face of its own.
static keyed_face *list_faces(const rv_view *view, size_t *count) {
    const rv_model *model = view->model;
    keyed_face *faces =
        RV_NEW(view->pool, keyed_face, (model->dimension == 2 ? 1 : 6) * model->cell_count);
    for (int64_t c = 0; c < model->cell_count; c++) {
        const rv_cell *cell = &model->cells[c];
        const rv_topology *shape = &rv_topologies[cell->shape];
        if (!rv_cell_is_shown(cell, view->roles) || is_cut_away(view, cell))
            continue;
        if (model->dimension == 2)
            faces[(*count)++] = (keyed_face){(uint64_t)c, c, ~0U};
        for (int f = 0; model->dimension == 3 && f < shape->face_count; f++)
            faces[(*count)++] =
                (keyed_face){face_key(model, cell, shape->faces[f]), c, shape->faces[f]};
    }
    qsort(faces, *count, sizeof *faces, compare_keys);
    return faces;
}

void rv_view_look(rv_view *view, const rv_figure *figure, int panel, int fineness) {
    const rv_model *model = view->model;
    rv_picture size = rv_figure_measure(figure, panel);
    view->fineness = fineness;
    view->width = size.width * fineness;
    view->height = size.height * fineness;
    view->spots = RV_NEW(view->pool, rv_spot, view->width * view->height);
    for (int i = 0; i < view->width * view->height; i++)
        view->spots[i].cell = -1;
    rv_subcells cuts[RV_SHAPE_COUNT] = {{0}};
    size_t count = 0;
    keyed_face *faces = (view->surface < 0 ? list_faces : list_patches)(view, &count);
    for (size_t i = 0; i < count; i++) {
        if ((i > 0 && faces[i - 1].key == faces[i].key) ||
            (i + 1 < count && faces[i + 1].key == faces[i].key))
            continue;
        int shape = model->cells[faces[i].cell].shape;
        if (!cuts[shape].count)
            cuts[shape] = rv_subcells_create(view->pool, model->bases[shape]);
        fill_face(view, &figure->panels[panel], &cuts[shape], faces[i].cell, faces[i].corners);
    }
    rv_release(faces);
    for (int64_t box = 0; view->surface < 0 && box < rv_box_count(model); box++)
        if (rv_box_is_shown(model, box, view->roles))
            fill_box(view, &figure->panels[panel], box);
}
