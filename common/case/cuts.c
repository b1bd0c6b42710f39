// The key `output.sections`.
#include "common/case/parts.h"
#include "common/case/requests.h"
#include "common/text/section_list.h"

enum { LINE_POINTS = 21, PLANE_POINTS = 7, MOST_LINE_POINTS = 1001, MOST_PLANE_POINTS = 51 };

static const char HOW[] = "give the two ends of a line, as in [[-10, 0], [10, 0]]; or in 3D three "
                          "points of a whole plane, or the corners of a convex part of one";

// Returns the length before scaling.
static double unit_from(const double from[3], const double to[3], double unit[3]) {
    const double length = rv_distance(from, to);
    for (int a = 0; a < 3; a++)
        unit[a] = (to[a] - from[a]) / length;
    return length;
}

static rv_half_space bound_through(const double x[3], const double normal[3], double sign) {
    rv_half_space bound = {{sign * normal[0], sign * normal[1], sign * normal[2]}, 0};
    bound.offset = rv_dot(bound.normal, x);
    return bound;
}

// Its normal points to the left of the way from its first end to its second.
static void shape_line(rv_cut *cut) {
    const double *along = cut->axes[0];
    cut->divides = cut->corners[0].count == 2;
    cut->plane = bound_through(cut->corners[0].x, (double[3]){-along[1], along[0]}, 1);
    for (cut->bound_count = 0; cut->bound_count < 2; cut->bound_count++)
        cut->bounds[cut->bound_count] =
            bound_through(cut->corners[cut->bound_count].x, along, 2 * cut->bound_count - 1);
}

// Its normal follows the right hand round the corners. Returns what is wrong with them, or NULL.
static const char *shape_plane(rv_cut *cut) {
    const rv_tuple *corners = cut->corners;
    const int count = cut->corner_count;
    double second[3];
    double normal[3];
    const double size = unit_from(corners[0].x, corners[2].x, second);
    rv_cross(cut->axes[0], second, normal);
    if (!(unit_from((double[3]){0}, normal, normal) > 1e-6))
        return "its first three points lie on one line, and so make no plane; move one";
    rv_cross(normal, cut->axes[0], cut->axes[1]);
    cut->divides = true;
    cut->plane = bound_through(corners[0].x, normal, 1);
    for (int k = 0; count > 3 && k < count; k++) {
        double edge[3];
        double outward[3];
        unit_from(corners[k].x, corners[(k + 1) % count].x, edge);
        rv_cross(edge, normal, outward);
        cut->bounds[cut->bound_count++] = bound_through(corners[k].x, outward, 1);
        if (fabs(rv_height_over(&cut->plane, corners[k].x)) > 1e-4 * size)
            return "its corners are not in one plane; check their coordinates";
        for (int other = 0; other < count; other++)
            if (!(rv_height_over(&cut->bounds[k], corners[other].x) <= 1e-6 * size))
                return "its corners make no convex outline; list them in turn round it, each once, "
                       "or split it into several sections";
    }
    return NULL;
}

static void read_corners(rv_section *owner, const char *key, rv_cut *cut) {
    const rv_entry *list = rv_get(owner, rv_need(owner, key));
    cut->corner_count = list && list->kind == RV_ENTRY_LIST ? list->count : 0;
    cut->corners = RV_NEW(owner->pool, rv_tuple, cut->corner_count);
    cut->bounds = RV_NEW(owner->pool, rv_half_space, cut->corner_count);
    bool sound = cut->corner_count >= 2;
    for (int k = 0; sound && k < cut->corner_count; k++) {
        rv_section alone = rv_section_element(owner, key, k);
        if (list->items[k].kind == RV_ENTRY_LIST)
            cut->corners[k] = rv_get_tuple(&alone, key, RV_UNIT_LENGTH);
        sound = cut->corners[k].count == cut->corners[0].count &&
                cut->corners[k].count >= RV_MIN(cut->corner_count, 3);
    }
    const char *fault = sound ? NULL : HOW;
    if (sound && !(unit_from(cut->corners[0].x, cut->corners[1].x, cut->axes[0]) > 0))
        fault = "its first two points are the same; move one";
    else if (sound && cut->corner_count == 2)
        shape_line(cut);
    else if (sound)
        fault = shape_plane(cut);
    if (list && fault)
        rv_complain(owner, key, fault);
}

void rv_case_read_cuts(rv_section *output, rv_requests *requests) {
    rv_section all = rv_get_section(output, "sections");
    requests->cut_count = rv_section_size(&all);
    requests->cuts = RV_NEW(all.pool, rv_cut, requests->cut_count);
    for (int i = 0; i < requests->cut_count; i++) {
        rv_cut *cut = &requests->cuts[i];
        rv_section item = rv_section_item(&all, i, &cut->name);
        const rv_entry *value = rv_get(&item, cut->name);
        const bool detailed = value && value->kind == RV_ENTRY_MAP;
        rv_section keys = detailed ? rv_get_section(&item, cut->name) : item;
        cut->where = rv_where(&item, cut->name);
        rv_check_file_name(&item, cut->name);
        read_corners(&keys, detailed ? "through" : cut->name, cut);
        const bool line = cut->corner_count == 2;
        cut->points = line ? LINE_POINTS : PLANE_POINTS;
        if (!detailed)
            continue;
        cut->points = rv_get_integer(&keys, "points", 2,
                                     line ? MOST_LINE_POINTS : MOST_PLANE_POINTS, cut->points);
        cut->about = rv_get_tuple(&keys, "about", RV_UNIT_LENGTH);
        if (cut->about.count && !cut->divides)
            rv_complain(&keys, "about", "no moment acts across a line in 3D; give a plane");
        rv_section_end(&keys);
    }
}
