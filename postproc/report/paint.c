// Colours a view's spots.
#include "postproc/report/view.h"

#include "common/base/vector.h"

enum { SHADES = 129 }; // odd, so that the middle of a range has its own

static const rv_colour paper = {255, 255, 255}, plain_member = {176, 182, 190};

static rv_colour dim(rv_colour colour, float light) {
    return (rv_colour){(uint8_t)((float)colour.red * light), (uint8_t)((float)colour.green * light),
                       (uint8_t)((float)colour.blue * light)};
}

static inline int32_t group_of(const rv_model *model, int64_t cell) {
    return cell < model->cell_count ? model->cells[cell].group
                                    : model->structure->members[cell - model->cell_count].group;
}

// How much light is left at a spot by the line between it and its neighbour.
static inline float line_light(const rv_view *view, int spot, int neighbour, float mesh_light) {
    int64_t a = view->spots[spot].cell;
    int64_t b = view->spots[neighbour].cell;
    if (a == b)
        return 1;
    bool border = a < 0 || b < 0 || group_of(view->model, a) != group_of(view->model, b);
    if (!border)
        return mesh_light;
    return view->fineness > 1 ? 0.15F : 0.6F;
}

// Shades the spots' colours, draws the lines, and averages them into pixels. Takes `colours`.
static rv_picture develop(const rv_view *view, rv_colour *colours, float mesh_light) {
    int fine = view->fineness;
    for (int i = 0; i < view->width * (view->height - 1); i++) {
        float across = line_light(view, i, i + 1, mesh_light);
        float up = line_light(view, i, i + view->width, mesh_light);
        float light = view->spots[i].cell < 0 ? 1 : view->spots[i].light;
        colours[i] = dim(colours[i], light * (across < up ? across : up));
    }
    if (fine == 1)
        return (rv_picture){view->width, view->height, colours};
    rv_picture picture = {view->width / fine, view->height / fine, NULL};
    picture.pixels = RV_NEW(view->pool, rv_colour, picture.width * picture.height);
    for (int p = 0; p < picture.width * picture.height; p++) {
        int corner = fine * (p / picture.width * view->width + p % picture.width);
        int sums[3] = {0};
        int count = fine * fine;
        for (int k = 0; k < count; k++) {
            rv_colour colour = colours[corner + k / fine * view->width + k % fine];
            sums[0] += colour.red;
            sums[1] += colour.green;
            sums[2] += colour.blue;
        }
        picture.pixels[p] = (rv_colour){(uint8_t)(sums[0] / count), (uint8_t)(sums[1] / count),
                                        (uint8_t)(sums[2] / count)};
    }
    rv_release(colours);
    return picture;
}

rv_picture rv_view_paint_cells(const rv_view *view, const rv_colour *colours) {
    int count = view->width * view->height;
    rv_colour *painted = RV_NEW(view->pool, rv_colour, count);
    int covered = 0;
    int crossings = 0;
    for (int i = 0; i < count; i++) {
        int64_t cell = view->spots[i].cell;
        painted[i] = cell < 0 ? paper : colours[cell];
        covered += cell >= 0;
        crossings += i > 0 && cell != view->spots[i - 1].cell;
    }
    return develop(view, painted, covered > 2 * view->fineness * crossings ? 0.6F : 1);
}

rv_picture rv_view_paint_field(const rv_view *view, const double *values, const rv_colour_bar *bar,
                               const rv_view *ghost) {
    rv_colour *painted = RV_NEW(view->pool, rv_colour, view->width * view->height);
    rv_colour shades[SHADES];
    for (int s = 0; s < SHADES; s++)
        shades[s] = rv_palette_colour(bar->palette, s / (SHADES - 1.0));
    const double least = bar->log ? log(bar->range[0]) : bar->range[0];
    const double scale = (SHADES - 1) / ((bar->log ? log(bar->range[1]) : bar->range[1]) - least);
    for (int i = 0; i < view->width * view->height; i++) {
        const rv_spot *spot = &view->spots[i];
        if (spot->cell < 0) {
            painted[i] = ghost && ghost->spots[i].cell >= 0 ? (rv_colour){222, 227, 233} : paper;
            continue;
        }
        if (spot->cell >= view->model->cell_count && !view->colours_members) {
            painted[i] = plain_member;
            continue;
        }
        double value = 0;
        for (int k = 0; k < 3; k++)
            value += (double)spot->weights[k] * values[spot->nodes[k]];
        double shade = ((bar->log ? log(value) : value) - least) * scale + 0.5;
        painted[i] = shades[shade > 0 ? (int)RV_MIN(shade, SHADES - 1) : 0];
    }
    return develop(view, painted, 1);
}
