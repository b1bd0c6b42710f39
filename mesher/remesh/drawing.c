// Upright lines through the ends of all borders cut the plane into slabs. Within a slab the borders
// do not cross, so they can be listed from the top down.
#include "mesher/remesh/drawing.h"

#include <stdlib.h>

typedef struct {
    double y, slope; // at the slab's left side
    double middle;   // its height halfway across
    int below;       // the group
    const rv_border *border;
} crossing;

typedef struct {
    int count, upright_count;
    crossing *crossings;
    const rv_border **uprights; // along its left side
} slab;

struct rv_drawing {
    int count;     // of sides; the last slab has no width
    double *sides; // rising
    slab *slabs;
};

// The last that starts at or before x, or the first.
static int find_slab(const rv_drawing *drawing, double x) {
    int low = 0;
    for (int span = drawing->count; span > 1; span -= span / 2)
        low += drawing->sides[low + span / 2] <= x ? span / 2 : 0;
    return low;
}

static int compare_crossings(const void *left, const void *right) {
    return RV_COMPARE(((const crossing *)right)->middle, ((const crossing *)left)->middle);
}

static void enter_border(rv_pool *pool, rv_drawing *drawing, const rv_border *border) {
    const rv_xy run = border->to - border->from;
    const int first = find_slab(drawing, fmin(creal(border->from), creal(border->to)));
    const int end = find_slab(drawing, fmax(creal(border->from), creal(border->to)));
    slab *own = &drawing->slabs[first];
    if (first == end)
        *RV_APPEND(pool, own->uprights, own->upright_count) = border;
    for (int s = first; s < end; s++, own++) {
        const double slope = cimag(run) / creal(run);
        const double y = cimag(border->from) + slope * (drawing->sides[s] - creal(border->from));
        const double middle = y + slope * (drawing->sides[s + 1] - drawing->sides[s]) / 2;
        *RV_APPEND(pool, own->crossings, own->count) =
            (crossing){y, slope, middle, creal(run) > 0 ? border->right : border->left, border};
    }
}

rv_drawing *rv_drawing_create(rv_pool *pool, const rv_border *borders, int count) {
    rv_drawing *drawing = RV_NEW(pool, rv_drawing, 1);
    double *sides = drawing->sides = RV_NEW(pool, double, 2 * count);
    for (int b = 0; b < count; b++) {
        sides[b] = creal(borders[b].from);
        sides[count + b] = creal(borders[b].to);
    }
    qsort(sides, 2 * (size_t)count, sizeof *sides, rv_compare_doubles);
    const double rounding = 1e-11 * (sides[2 * count - 1] - sides[0]);
    for (int i = 0; i < 2 * count; i++)
        if (!i || sides[i] > sides[drawing->count - 1] + rounding)
            sides[drawing->count++] = sides[i];
    drawing->slabs = RV_NEW(pool, slab, drawing->count);
    for (int b = 0; b < count; b++)
        enter_border(pool, drawing, &borders[b]);
    for (slab *own = drawing->slabs; own < drawing->slabs + drawing->count; own++)
        if (own->count)
            qsort(own->crossings, (size_t)own->count, sizeof *own->crossings, compare_crossings);
    return drawing;
}

// The parts of a quadrilateral's edges that lie in one slab, with x from the slab's side.
typedef struct {
    int count;
    struct {
        double x[2], y[2];
    } edges[4];
    double area, lowest, highest;
} slice;

static void cut_slice(const rv_xy corners[4], double left, double right, slice *cut) {
    cut->count = 0;
    cut->area = 0;
    cut->lowest = INFINITY;
    cut->highest = -INFINITY;
    for (int k = 0; k < 4; k++) {
        const rv_xy ends[2] = {corners[k], corners[(k + 1) % 4]};
        double *x = cut->edges[cut->count].x;
        double *y = cut->edges[cut->count].y;
        for (int i = 0; i < 2; i++)
            x[i] = RV_MIN(RV_MAX(creal(ends[i]), left), right);
        if (x[0] == x[1])
            continue;
        const double slope = cimag(ends[1] - ends[0]) / creal(ends[1] - ends[0]);
        for (int i = 0; i < 2; i++) {
            y[i] = cimag(ends[i]) + slope * (x[i] - creal(ends[i]));
            x[i] -= left;
            cut->lowest = RV_MIN(cut->lowest, y[i]);
            cut->highest = RV_MAX(cut->highest, y[i]);
        }
        cut->area += (x[0] - x[1]) * (y[0] + y[1]) / 2;
        cut->count++;
    }
}

// By Green's theorem, from how far each edge lies under the line.
static double area_under(const slice *cut, const crossing *line) {
    double area = 0;
    for (int e = 0; e < cut->count; e++) {
        const double *x = cut->edges[e].x;
        const double a = line->y + line->slope * x[0] - cut->edges[e].y[0];
        const double b = line->y + line->slope * x[1] - cut->edges[e].y[1];
        const double deepest = RV_MAX(a, b);
        if (deepest > 0)
            area += (x[1] - x[0]) * (a * b >= 0 ? a + b : deepest * deepest / fabs(a - b)) / 2;
    }
    return area;
}

static bool add_overlap(rv_overlaps *found, int group, double area) {
    if (area <= 0 || group == RV_NO_GROUP)
        return true;
    int i = 0;
    while (i < found->count && found->groups[i] != group)
        i++;
    if (i == RV_MOST_OVERLAPS)
        return false;
    if (i == found->count) {
        found->groups[found->count] = group;
        found->areas[found->count++] = 0;
    }
    found->areas[i] += area;
    return true;
}

bool rv_drawing_overlaps(const rv_drawing *drawing, const rv_xy corners[4], rv_overlaps *found) {
    double left = INFINITY;
    double right = -INFINITY;
    for (int k = 0; k < 4; k++) {
        left = RV_MIN(left, creal(corners[k]));
        right = RV_MAX(right, creal(corners[k]));
    }
    found->count = 0;
    bool listed = true;
    for (int s = find_slab(drawing, left); s + 1 < drawing->count && drawing->sides[s] < right;
         s++) {
        slice cut;
        cut_slice(corners, drawing->sides[s], drawing->sides[s + 1], &cut);
        const slab *own = &drawing->slabs[s];
        int group = RV_NO_GROUP;
        double rest = cut.area;
        for (const crossing *line = own->crossings; line < own->crossings + own->count; line++) {
            const double swing = fabs(line->middle - line->y);
            if (line->middle + swing <= cut.lowest)
                break;
            const double under =
                line->middle - swing >= cut.highest ? rest : area_under(&cut, line);
            listed = listed && add_overlap(found, group, rest - under);
            group = line->below;
            rest = under;
        }
        listed = listed && add_overlap(found, group, rest);
    }
    return listed;
}

int rv_drawing_group_at(const rv_drawing *drawing, rv_xy x) {
    const int s = find_slab(drawing, creal(x));
    const slab *own = &drawing->slabs[s];
    int group = RV_NO_GROUP;
    for (const crossing *line = own->crossings; line < own->crossings + own->count; line++)
        if (line->y + line->slope * (creal(x) - drawing->sides[s]) > cimag(x))
            group = line->below;
    return group;
}

const rv_border *rv_drawing_nearest_border(const rv_drawing *drawing, int group, rv_xy x,
                                           double reach) {
    const rv_border *nearest = NULL;
    for (int s = find_slab(drawing, creal(x) - reach);
         s < drawing->count && drawing->sides[s] <= creal(x) + reach; s++) {
        const slab *own = &drawing->slabs[s];
        for (int i = 0; i < own->count + own->upright_count; i++) {
            const rv_border *border =
                i < own->count ? own->crossings[i].border : own->uprights[i - own->count];
            if (border == nearest || (border->left != group && border->right != group))
                continue;
            const double away = rv_xy_length(rv_xy_nearest(border->from, border->to, x) - x);
            if (away <= reach) {
                reach = away;
                nearest = border;
            }
        }
    }
    return nearest;
}
