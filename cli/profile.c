#include "cli/profile.h"

#include "common/text_table.h"

#include <math.h>
#include <string.h>
#include <strings.h>

enum { MOST_HORIZONS = 21 };

// Of the columns after the first.
static bool check_names(const char *path, const rv_strings *names, rv_error *error) {
    static const char *const others[] = {"depth", "thickness", "distance", "station", "chainage"};
    for (int c = 1; c < names->count; c++) {
        bool other = strcasecmp(names->items[c], "x") == 0;
        for (const char *at = names->items[c]; *at; at++)
            for (int i = 0; i < RV_LENGTH(others); i++)
                other = other || strncasecmp(at, others[i], strlen(others[i])) == 0;
        if (other)
            return rv_refuse(
                error, "%s: the column '%s' is not an elevation; give x first, and then elevations",
                path, names->items[c]);
    }
    return true;
}

bool rv_profile_parse(rv_pool *pool, const char *path, const char *text, rv_profile *profile,
                      rv_error *error) {
    rv_text_table table;
    if (!rv_text_table_parse(pool, path, text, false, &table, error))
        return false;
    if (table.columns < 2 || table.columns > MOST_HORIZONS + 1 || table.rows < 2)
        return rv_refuse(error,
                         "%s: give two rows or more of x, the ground's elevation, and that of up "
                         "to %d interfaces",
                         path, MOST_HORIZONS - 1);
    if (!check_names(path, &table.names, error))
        return false;
    if (!rv_text_table_to_metres(pool, path, &table, error))
        return false;
    int horizons = table.columns - 1;
    *profile = (rv_profile){table.rows, horizons, RV_NEW(pool, double, table.rows),
                            RV_NEW(pool, double, table.rows *horizons)};
    bool backwards = table.values[0] > table.values[table.count - table.columns];
    for (int i = 0; i < table.rows; i++) {
        int row = backwards ? table.rows - 1 - i : i;
        const double *values = table.values + (ptrdiff_t)row * table.columns;
        double *x = &profile->x[i];
        double *y = rv_profile_heights(profile, i);
        *x = values[0];
        if ((i > 0 && *x < x[-1]) || (i > 1 && *x == x[-2]))
            return rv_refuse(error,
                             "%s:%d: x turns back or repeats; sort the rows by x, with at most two "
                             "at one x and no overhang",
                             path, table.lines[row]);
        for (int k = 0; k < horizons; k++)
            y[k] = fmin(values[k + 1], k ? y[k - 1] : HUGE_VAL);
    }
    double width = profile->x[table.rows - 1] - profile->x[0];
    if (!(width > 0 && width < 1e6))
        return rv_refuse(error, "%s: the profile is %g m long; check its first column", path,
                         width);
    return rv_ok(error);
}

// How far station i's point on a horizon lies from the segment between two others.
static double offset(const rv_profile *profile, int horizon, int from, int i, int to) {
    double y = rv_profile_heights(profile, from)[horizon];
    const double chord[2] = {profile->x[to] - profile->x[from],
                             rv_profile_heights(profile, to)[horizon] - y};
    const double point[2] = {profile->x[i] - profile->x[from],
                             rv_profile_heights(profile, i)[horizon] - y};
    double length = fmax(chord[0] * chord[0] + chord[1] * chord[1], 1e-300);
    double share = fmin(fmax((point[0] * chord[0] + point[1] * chord[1]) / length, 0), 1);
    return hypot(point[0] - share * chord[0], point[1] - share * chord[1]);
}

// Douglas and Peucker's method. A corner too near another would make a tiny element, and waits.
static double straighten(rv_pool *pool, rv_profile *profile, int horizon, double tolerance,
                         bool *needed) {
    bool *corner = RV_NEW(pool, bool, profile->count);
    corner[0] = corner[profile->count - 1] = true;
    double worst = 0;
    for (int from = 0; from < profile->count - 1;) {
        int to = from + 1;
        while (!corner[to])
            to++;
        int chosen = 0;
        double farthest = tolerance;
        double left = 0;
        for (int i = from + 1; i < to; i++) {
            double away = offset(profile, horizon, from, i, to);
            double room =
                fmin(offset(profile, horizon, from, i, from), offset(profile, horizon, to, i, to));
            left = fmax(left, away);
            if (away > farthest && room > 4 * tolerance) {
                farthest = away;
                chosen = i;
            }
        }
        if (chosen) {
            corner[chosen] = true;
            continue;
        }
        double start = rv_profile_heights(profile, from)[horizon];
        double rise = rv_profile_heights(profile, to)[horizon] - start;
        double run = profile->x[to] - profile->x[from];
        for (int i = from + 1; i < to; i++)
            rv_profile_heights(profile, i)[horizon] =
                start + rise * (profile->x[i] - profile->x[from]) / run;
        worst = fmax(worst, left);
        needed[from] = needed[to] = true;
        from = to;
    }
    return worst;
}

double rv_profile_simplify(rv_pool *pool, rv_profile *profile, double tolerance) {
    bool *needed = RV_NEW(pool, bool, profile->count);
    double worst = 0;
    for (int k = 0; k < profile->horizons; k++)
        worst = fmax(worst, straighten(pool, profile, k, tolerance, needed));
    int kept = 0;
    for (int i = 0; i < profile->count; i++) {
        if (!needed[i])
            continue;
        profile->x[kept] = profile->x[i];
        memmove(rv_profile_heights(profile, kept++), rv_profile_heights(profile, i),
                (size_t)profile->horizons * sizeof *profile->y);
    }
    profile->count = kept;
    return worst;
}

const char *rv_profile_script(rv_pool *pool, const rv_profile *profile) {
    rv_strings lines = {0};
    rv_strings_add(pool, &lines,
                   "// Each line is a station: its x, and the elevations of the ground and of each "
                   "interface.\nbodies = %d;\nshape_x[] = {};\nshape_y[] = {};",
                   profile->horizons - 1);
    for (int i = 0; i < profile->count; i++) {
        rv_strings heights = {0};
        for (int k = 0; k < profile->horizons; k++)
            rv_strings_add(pool, &heights, "%.15g", rv_profile_heights(profile, i)[k]);
        rv_strings_add(pool, &lines, "shape_x[] += %.15g;  shape_y[] += {%s};", profile->x[i],
                       rv_strings_join(pool, &heights, ", "));
    }
    return rv_format(pool, "%s\n", rv_strings_join(pool, &lines, "\n"));
}

const char *rv_profile_receivers(rv_pool *pool, const rv_profile *profile) {
    const char *const names[] = {"left_end", "right_end", "highest", "lowest", "thickest_soil"};
    int stations[] = {0, profile->count - 1, 0, 0, 0};
    double records[] = {0, 0, -INFINITY, -INFINITY, -INFINITY};
    for (int i = 0; i < profile->count; i++) {
        const double *y = rv_profile_heights(profile, i);
        const double scores[] = {0, 0, y[0], -y[0], y[0] - y[profile->horizons - 1]};
        for (int r = 2; r < RV_LENGTH(names); r++) {
            stations[r] = scores[r] > records[r] ? i : stations[r];
            records[r] = fmax(records[r], scores[r]);
        }
    }
    rv_strings lines = {0};
    for (int r = 0; r < RV_LENGTH(names); r++) {
        bool repeated = false;
        for (int k = 0; k < r; k++)
            repeated = repeated || stations[k] == stations[r];
        if (!repeated)
            rv_strings_add(pool, &lines, "%s: [%.12g, %.12g]", names[r], profile->x[stations[r]],
                           rv_profile_heights(profile, stations[r])[0]);
    }
    return rv_strings_join(pool, &lines, "\n");
}
