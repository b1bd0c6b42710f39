// The parameters that describe the ground: a log, a profile or an elevation grid.
#include "cli/new/embedded.h"
#include "cli/new/filler.h"
#include "cli/new/profile.h"
#include "cli/new/survey.h"
#include "common/model.h"
#include "common/text/text.h"

#include <math.h>
#include <string.h>

// The groups of geo/drm_box.geo.
enum { FIRST_BODY = 12000, FIRST_STRIP_BODY = 10500 };

// The word "sample" stands for a file of templates/parts/.
static const char *read_file(const rv_filler *job, const char *path, const char *sample) {
    return strcmp(path, "sample") == 0
               ? rv_embedded_text(rv_path_join(job->scope.pool, "templates/parts", sample))
               : rv_text_read(job->scope.pool, path, RV_TEXT_LIMIT, job->scope.error);
}

bool rv_fill_grid(rv_filler *job, const char *path) {
    const char *text = read_file(job, path, "grid.asc");
    rv_elevation_grid grid;
    if (!text || !rv_elevation_grid_parse(job->scope.pool, path, text, &grid, job->scope.error))
        return false;
    if (!rv_fill_is_given(job, "grid"))
        rv_strings_add(job->scope.pool, &job->draft->notes,
                       "the ground is an invented sample; give yours with grid=FILE");
    rv_fill_text(
        job, "grid",
        rv_fill_copy_file(job, "grid", strcmp(path, "sample") == 0 ? "sample.asc" : path, text), 1);
    rv_fill_tell(job, "Grid", rv_survey_grid(&job->scope, &grid), &grid.notes);
    if (grid.filled)
        rv_strings_add(job->scope.pool, &job->draft->notes,
                       "%s: %d points have no height, and take their neighbours' mean", path,
                       grid.filled);
    return true;
}

static bool read_log(rv_filler *job, rv_parameter_kind kind, rv_borehole *log) {
    bool layered = kind == RV_PARAMETER_LAYERS;
    if (!rv_borehole_read(job->scope.pool, layered ? "layers" : "soils",
                          rv_fill_value_of(job, kind), layered, log, job->scope.error))
        return false;
    const bool in_time = rv_fill_is_chosen(job, "analysis", "time-domain");
    for (rv_soil *soil = log->items; soil < log->items + log->count; soil++) {
        job->slowest = fmin(job->slowest, soil->vs);
        job->curved += soil->curves != NULL;
        soil->curves = in_time ? NULL : soil->curves;
    }
    if (!in_time)
        rv_strings_extend(job->scope.pool, &log->notes, &log->curve_notes);
    if (log->count || log->half_space)
        rv_fill_tell(job, layered ? "Layers" : "Soils",
                     rv_borehole_describe(job->scope.pool, log, layered), &log->notes);
    return true;
}

static bool take_half_space(rv_filler *job, const rv_soil *rock) {
    const char *const names[] = {"vs", "nu", "rho", "Q"};
    const double values[] = {rock->vs, rock->nu, rock->rho, rock->quality};
    for (int i = 0; i < RV_LENGTH(names); i++) {
        if (rv_fill_is_given(job, names[i]))
            return rv_refuse(job->scope.error,
                             "%s is given twice, since the last row of the log, with no "
                             "thickness, is the half-space; leave out one or the other",
                             names[i]);
        rv_fill_number(job, names[i], values[i]);
    }
    rv_fill_text(job, "logged_rock", rv_soil_keys(job->scope.pool, rock, "rock"), 1);
    return true;
}

// Defines layers_materials. Soils displace the layers down to these depths, in all of the interior
// and in all of the strip; a layer that is left nowhere has no group.
static void list_layers(rv_filler *job, double interior_depth, double strip_depth) {
    rv_pool *pool = job->scope.pool;
    rv_strings materials = {0};
    double depth = 0;
    for (int k = 1; k <= job->layers.count; k++) {
        const rv_soil *soil = &job->layers.items[k - 1];
        depth += soil->thickness;
        if (depth <= interior_depth)
            rv_strings_add(pool, &job->draft->notes,
                           "the soils displace all of layer %d; layers count from the ground, at "
                           "the profile's higher end",
                           k);
        else
            rv_strings_add(pool, &materials, "%s",
                           rv_soil_materials(pool, soil, "layer", k, RV_FIRST_INTERIOR_GROUP + k,
                                             depth > strip_depth ? RV_FIRST_STRIP_GROUP + k : 0));
    }
    rv_fill_text(job, "layers_materials", rv_strings_join(pool, &materials, ""), 0);
}

// Defines layers (their count), layers_depth, layers_time (for S waves), top_vs, top_thickness,
// logged_rock (the half-space, if the log ends with it), and parts for a mesh and for a column.
bool rv_fill_layers(rv_filler *job) {
    rv_pool *pool = job->scope.pool;
    rv_borehole log;
    rv_fill_number(job, "logged_rock", 0);
    if (!read_log(job, RV_PARAMETER_LAYERS, &log) ||
        (log.half_space && !take_half_space(job, log.half_space)))
        return false;
    job->layers = log;
    rv_strings sizes = {0};
    rv_strings rows = {0};
    rv_strings soils = {0};
    double depth = 0;
    double time = 0;
    for (int k = 1; k <= log.count; k++) {
        const rv_soil *soil = &log.items[k - 1];
        rv_strings_add(pool, &sizes, "layer_%d: %.10g%s\n", k, soil->thickness,
                       k == 1 ? "  # thickness; layer k is groups 11000 + k and 10000 + k" : "");
        rv_strings_add(pool, &rows, "- {thickness: %.10g, material: layer_%d}\n", soil->thickness,
                       k);
        rv_strings_add(pool, &soils, "layer_%d: %s\n", k,
                       rv_soil_keys(pool, soil, rv_format(pool, "layer %d", k)));
        depth += soil->thickness;
        time += soil->thickness / soil->vs;
    }
    double rock = rv_scope_number(&job->scope, "vs");
    job->slowest = fmin(job->slowest, rock);
    rv_fill_number(job, "layers", log.count);
    rv_fill_number(job, "layers_depth", depth);
    rv_fill_number(job, "layers_time", time);
    rv_fill_number(job, "top_thickness", log.count ? log.items[0].thickness : 0);
    rv_fill_number(job, "top_vs", log.count ? log.items[0].vs : rock);
    rv_fill_text(job, "layers_sizes", rv_strings_join(pool, &sizes, ""), 0);
    rv_fill_text(job, "layers_rows", rv_strings_join(pool, &rows, ""), 0);
    rv_fill_text(job, "layers_soils", rv_strings_join(pool, &soils, ""), 0);
    list_layers(job, 0, 0);
    return true;
}

// Defines profile_width, profile_relief, profile_time (through the slowest column of soil),
// profile_softest (the x of that column) and two parts.
static void describe_profile(rv_filler *job, const rv_profile *profile, const rv_borehole *soils) {
    rv_pool *pool = job->scope.pool;
    double lowest = INFINITY;
    double highest = -INFINITY;
    double highest_base = -INFINITY;
    double time = 0;
    double softest = (profile->x[0] + profile->x[profile->count - 1]) / 2;
    for (int i = 0; i < profile->count; i++) {
        const double *y = rv_profile_heights(profile, i);
        double own = 0;
        for (int k = 0; k < soils->count; k++)
            own += fmax(y[k] - y[k + 1], 0) / soils->items[k].vs;
        softest = own > time ? profile->x[i] : softest;
        time = fmax(time, own);
        lowest = fmin(lowest, y[soils->count]);
        highest = fmax(highest, y[0]);
        highest_base = fmax(highest_base, y[soils->count]);
    }
    rv_strings materials = {0};
    const double *left = rv_profile_heights(profile, 0);
    const double *right = rv_profile_heights(profile, profile->count - 1);
    for (int k = 0; k < soils->count; k++) {
        bool in_strip = left[k] > left[k + 1] || right[k] > right[k + 1];
        rv_strings_add(pool, &materials, "%s",
                       rv_soil_materials(pool, &soils->items[k], "soil", k + 1, FIRST_BODY + k,
                                         in_strip ? FIRST_STRIP_BODY + k : 0));
    }
    double level = fmax(left[0], right[0]);
    list_layers(job, level - highest_base, level - fmax(left[soils->count], right[soils->count]));
    rv_fill_number(job, "profile_width", profile->x[profile->count - 1] - profile->x[0]);
    rv_fill_number(job, "profile_relief", highest - lowest);
    rv_fill_number(job, "profile_time", time);
    rv_fill_number(job, "profile_softest", softest);
    rv_fill_text(job, "profile_materials", rv_strings_join(pool, &materials, ""), 0);
    rv_fill_text(job, "profile_receivers", rv_profile_receivers(pool, profile), 0);
}

// The script repeats the note, so that the report of every run has it.
static void write_simplified(rv_filler *job, const char *path, rv_profile *profile) {
    rv_pool *pool = job->scope.pool;
    const int surveyed = profile->count;
    const double wavelength = job->slowest / rv_scope_number(&job->scope, "fmax");
    const rv_profile_change change = rv_profile_simplify(pool, profile, wavelength);
    const char *script = rv_profile_script(pool, profile);
    if (change.distance > 1e-6 * wavelength) {
        const char *note = rv_format(
            pool,
            "%d of its %d stations are kept; every surveyed point is within %.2g m of the model, "
            "or "
            "%.2g per cent of the shortest wavelength, and about %.3g m2 changed material",
            profile->count, surveyed, change.distance, 100 * change.distance / wavelength,
            change.area);
        rv_strings_add(pool, &job->draft->notes, "%s: %s", path, note);
        script =
            rv_format(pool, "%sPrintf(\"note: the profile was simplified: %s\");\n", script, note);
    }
    rv_fill_add_file(job, "profile.geo", script);
}

// A log may go one row past the last interface, into the half-space, which has no thickness.
static bool split_half_space(rv_filler *job, const rv_profile *profile, rv_borehole *soils) {
    if (soils->count < 2 || soils->count != profile->horizons || soils->items[0].thickness == 0 ||
        soils->items[soils->count - 1].thickness > 0)
        return true;
    if (job->layers.half_space)
        return rv_refuse(job->scope.error, "layers and soils both end with a half-space, a row "
                                           "with no thickness; remove one");
    return take_half_space(job, &soils->items[--soils->count]);
}

bool rv_fill_profile(rv_filler *job, const char *path) {
    rv_pool *pool = job->scope.pool;
    rv_error *error = job->scope.error;
    const char *text = read_file(job, path, "profile.csv");
    rv_profile profile;
    rv_borehole soils = {0};
    if (!text || !rv_profile_parse(pool, path, text, &profile, error) ||
        ((profile.horizons > 1 || rv_fill_is_given(job, "soils")) &&
         !read_log(job, RV_PARAMETER_SOILS, &soils)) ||
        !split_half_space(job, &profile, &soils))
        return false;
    if (soils.count != profile.horizons - 1)
        return rv_refuse(
            error,
            "%s has %d columns of interfaces after x and the elevation, and soils lists "
            "%d; give one soil over each interface, as in soils=200,350",
            path, profile.horizons - 1, soils.count);
    if (job->curved && soils.count > 1 && soils.items[0].thickness > 0 &&
        soils.items[soils.count - 1].thickness == 0)
        rv_strings_add(pool, &job->draft->notes,
                       "soils: the last has no thickness, so it stays linear like a half-space; "
                       "for curves, give it one");
    if (soils.count && !rv_fill_is_given(job, "soils"))
        rv_strings_add(
            pool, &job->draft->notes,
            "the soil has the default vs, %g; give yours with soils=", soils.items[0].vs);
    rv_fill_tell(job, "Profile", rv_profile_describe(pool, &profile), &profile.notes);
    write_simplified(job, path, &profile);
    describe_profile(job, &profile, &soils);
    return true;
}
