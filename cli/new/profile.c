#include "cli/new/profile.h"

#include "common/text/table_values.h"
#include "common/text/text.h"

#include <math.h>
#include <string.h>

enum { MOST_HORIZONS = 21 };
static const double highest_ground = 9000, deepest_interface = -20000;
// Of the simplified profile, in wavelengths. A tolerance of 0.02 moved spectra by 3 to 5 %.
static const double tolerance = 0.0025, least_spacing = 0.08;

// Of the columns after the first. A column y holds heights, unless z follows it.
static bool check_names(const rv_text_table *table, rv_error *error) {
    for (int c = 1; table->headings && c < table->columns; c++) {
        const char *name = table->headings[c].name;
        const char *next = c + 1 < table->columns ? table->headings[c + 1].name : "";
        bool in_plan = (rv_text_same_word(name, "y") && rv_text_mentions(next, "z|elev|height")) ||
                       rv_text_same_word(name, "x") || rv_text_same_word(name, "n") ||
                       rv_text_same_word(name, "north") || rv_text_same_word(name, "east") ||
                       rv_text_same_word(name, "lat") || rv_text_same_word(name, "lon");
        if (in_plan || rv_text_mentions(name, "depth|thick|distance|station|chainage|northing|"
                                              "easting|latitude|longitude"))
            return rv_refuse(error,
                             "%s: the column '%s' is not an elevation; give the distance along the "
                             "section first, and then elevations",
                             table->remarks.path, name);
    }
    return true;
}

static double cell(const rv_text_table *table, int row, int column) {
    return table->values[(ptrdiff_t)row * table->columns + column];
}

static bool check_for_gaps(const rv_text_table *table, rv_error *error) {
    rv_value_range heights = {INFINITY, -INFINITY};
    for (int c = 1; c < table->columns; c++) {
        rv_value_range own = rv_range_of_data(table->values + c, table->rows, table->columns);
        heights = (rv_value_range){fmin(heights.low, own.low), fmax(heights.high, own.high)};
    }
    for (int i = 0; i < table->count; i++)
        if (i % table->columns && rv_is_no_data(table->values[i], heights))
            return rv_refuse(error,
                             "%s:%d: %g marks a missing value; give the elevation there, or "
                             "remove the row",
                             table->remarks.path, table->lines[i / table->columns],
                             table->values[i]);
    return true;
}

static bool check_heights(const rv_text_table *table, rv_error *error) {
    for (int i = 0; i < table->count; i++)
        if (i % table->columns &&
            (table->values[i] > highest_ground || table->values[i] < deepest_interface))
            return rv_refuse(error,
                             "%s:%d: %.10g m is no elevation on Earth; give the distance along "
                             "the section first, and then elevations, with their unit",
                             table->remarks.path, table->lines[i / table->columns],
                             table->values[i]);
    return true;
}

// An upper interface may rise above the ground where its soil is eroded, but rock may not.
static bool check_order(rv_pool *pool, rv_text_table *table, int column, rv_error *error) {
    const double rounding = 0.1;
    int crossing = -1;
    int above_ground = -1;
    bool holds_soil = false;
    for (int r = table->rows - 1; r >= 0; r--) {
        double rise = cell(table, r, column) - cell(table, r, column - 1);
        crossing = rise > 0 ? r : crossing;
        above_ground = cell(table, r, column) > cell(table, r, 1) + rounding ? r : above_ground;
        holds_soil = holds_soil || rise < 0;
    }
    bool is_rock = column == table->columns - 1 && above_ground >= 0;
    if (crossing < 0)
        return true;
    int row = is_rock ? above_ground : crossing;
    const char *fault =
        rv_format(pool, "%s:%d: interface %d, at %g m, is above %s", table->remarks.path,
                  table->lines[row], column - 1, cell(table, row, column),
                  is_rock || column == 2 ? "the ground" : "the one before it");
    if (is_rock || !holds_soil)
        return rv_refuse(error,
                         "%s; order the columns as x, the ground, and the interfaces from the top "
                         "down, and where a soil is absent repeat the elevation above it",
                         fault);
    rv_strings_add(pool, &table->notes, "%s, so its soil is left out there", fault);
    return true;
}

static bool read_table(rv_pool *pool, const char *path, const char *text, rv_text_table *table,
                       rv_error *error) {
    if (!rv_text_table_parse(pool, path, text, 0, table, error))
        return false;
    if (table->columns < 2 || table->columns > MOST_HORIZONS + 1 || table->rows < 2)
        return rv_refuse(error,
                         "%s: give two rows or more of x, the ground's elevation, and that of up "
                         "to %d interfaces",
                         path, MOST_HORIZONS - 1);
    if (!check_names(table, error) || !check_for_gaps(table, error) ||
        !rv_table_to_metres(pool, table, 1, table->columns - 1, error) ||
        !check_heights(table, error))
        return false;
    for (int c = 2; c < table->columns; c++)
        if (!check_order(pool, table, c, error))
            return false;
    return true;
}

bool rv_profile_parse(rv_pool *pool, const char *path, const char *text, rv_profile *profile,
                      rv_error *error) {
    rv_text_table table;
    if (!read_table(pool, path, text, &table, error))
        return false;
    int horizons = table.columns - 1;
    *profile = (rv_profile){table.rows, horizons, RV_NEW(pool, double, table.rows),
                            RV_NEW(pool, double, table.rows *horizons), table.notes};
    bool backwards = table.values[0] > table.values[table.count - table.columns];
    for (int i = 0; i < table.rows; i++) {
        int row = backwards ? table.rows - 1 - i : i;
        double *x = &profile->x[i];
        double *y = rv_profile_heights(profile, i);
        *x = cell(&table, row, 0);
        if ((i > 0 && *x < x[-1]) || (i > 1 && *x == x[-2]))
            return rv_refuse(error,
                             "%s:%d: x turns back or repeats; sort the rows by x, with at most two "
                             "at one x and no overhang",
                             path, table.lines[row]);
        for (int k = 0; k < horizons; k++)
            y[k] = fmin(cell(&table, row, k + 1), k ? y[k - 1] : HUGE_VAL);
    }
    double width = profile->x[table.rows - 1] - profile->x[0];
    if (!(width > 0 && width < 1e6))
        return rv_refuse(error, "%s: the profile is %g m long; check its first column", path,
                         width);
    return rv_ok(error);
}

const char *rv_profile_describe(rv_pool *pool, const rv_profile *profile) {
    rv_value_range ground = {INFINITY, -INFINITY};
    double thickest = 0;
    for (int i = 0; i < profile->count; i++) {
        const double *y = rv_profile_heights(profile, i);
        ground = (rv_value_range){fmin(ground.low, y[0]), fmax(ground.high, y[0])};
        thickest = fmax(thickest, y[0] - y[profile->horizons - 1]);
    }
    return rv_format(pool, "  %d stations over %.6g m, with the ground from %.6g to %.6g m and %s",
                     profile->count, profile->x[profile->count - 1] - profile->x[0], ground.low,
                     ground.high,
                     thickest > 0 ? rv_format(pool, "up to %.4g m of soil", thickest) : "no soil");
}

// How far a point lies from the segment between two stations of a horizon.
static double distance_to(const rv_profile *profile, int horizon, int from, int to, double x,
                          double y) {
    double start = rv_profile_heights(profile, from)[horizon];
    const double chord[2] = {profile->x[to] - profile->x[from],
                             rv_profile_heights(profile, to)[horizon] - start};
    const double point[2] = {x - profile->x[from], y - start};
    double length = fmax(chord[0] * chord[0] + chord[1] * chord[1], 1e-300);
    double share = fmin(fmax((point[0] * chord[0] + point[1] * chord[1]) / length, 0), 1);
    return hypot(point[0] - share * chord[0], point[1] - share * chord[1]);
}

static double offset(const rv_profile *profile, int horizon, int from, int i, int to) {
    return distance_to(profile, horizon, from, to, profile->x[i],
                       rv_profile_heights(profile, i)[horizon]);
}

// Douglas and Peucker's method. A corner too near another would make a tiny element, and waits.
static void straighten(rv_pool *pool, rv_profile *profile, int horizon, double wavelength,
                       bool *needed) {
    bool *corner = RV_NEW(pool, bool, profile->count);
    corner[0] = corner[profile->count - 1] = true;
    for (int from = 0; from < profile->count - 1;) {
        int to = from + 1;
        while (!corner[to])
            to++;
        int chosen = 0;
        double farthest = tolerance * wavelength;
        for (int i = from + 1; i < to; i++) {
            double away = offset(profile, horizon, from, i, to);
            double room =
                fmin(offset(profile, horizon, from, i, from), offset(profile, horizon, to, i, to));
            if (away > farthest && room > least_spacing * wavelength) {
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
        needed[from] = needed[to] = true;
        from = to;
    }
}

// Horizons that were straightened one by one may cross, or part where the survey has no soil.
static void restack(rv_profile *profile, const rv_profile *survey) {
    for (int i = 0; i < profile->count; i++) {
        const double *surveyed = rv_profile_heights(survey, i);
        double *y = rv_profile_heights(profile, i);
        for (int k = 1; k < profile->horizons; k++)
            y[k] = surveyed[k] == surveyed[k - 1] ? y[k - 1] : fmin(y[k], y[k - 1]);
    }
}

// Each of the profile's stations is one of the survey's, and `needed` says which.
static rv_profile_change measure_change(const rv_profile *profile, const rv_profile *survey,
                                        const bool *needed) {
    rv_profile_change change = {0};
    for (int i = 1, from = 0; i < survey->count - 1; i++) {
        from += needed[i];
        const double run = profile->x[from + 1] - profile->x[from];
        const double share = needed[i] || run == 0 ? 0 : (survey->x[i] - profile->x[from]) / run;
        for (int k = 0; k < profile->horizons; k++) {
            const double y = rv_profile_heights(survey, i)[k];
            const double height = (1 - share) * rv_profile_heights(profile, from)[k] +
                                  share * rv_profile_heights(profile, from + 1)[k];
            if (k > 0 && y == rv_profile_heights(survey, i)[k - 1])
                continue; // the same point as on the horizon above
            change.distance =
                fmax(change.distance, distance_to(profile, k, from, from + 1, survey->x[i], y));
            change.area += fabs(height - y) * (survey->x[i + 1] - survey->x[i - 1]) / 2;
        }
    }
    return change;
}

rv_profile_change rv_profile_simplify(rv_pool *pool, rv_profile *profile, double wavelength) {
    rv_profile survey = *profile;
    survey.x = RV_COPY(pool, profile->x, profile->count);
    survey.y = RV_COPY(pool, profile->y, profile->count * profile->horizons);
    bool *needed = RV_NEW(pool, bool, profile->count);
    for (int k = 0; k < profile->horizons; k++)
        straighten(pool, profile, k, wavelength, needed);
    restack(profile, &survey);
    int kept = 0;
    for (int i = 0; i < profile->count; i++) {
        if (!needed[i])
            continue;
        profile->x[kept] = profile->x[i];
        memmove(rv_profile_heights(profile, kept++), rv_profile_heights(profile, i),
                (size_t)profile->horizons * sizeof *profile->y);
    }
    profile->count = kept;
    return measure_change(profile, &survey, needed);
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
