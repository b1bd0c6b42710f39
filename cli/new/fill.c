// Turns a template and the user's values into a case and its files.
#include "cli/new/template.h"

#include "cli/new/borehole.h"
#include "cli/new/embedded.h"
#include "cli/new/profile.h"
#include "cli/new/scope.h"
#include "cli/new/suite.h"
#include "cli/new/survey.h"
#include "common/case/section.h"
#include "common/model.h"
#include "common/text/text.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

// The groups of geo/drm_box.geo.
enum { FIRST_BODY = 12000, FIRST_STRIP_BODY = 10500 };
// A profile is simplified to this share of the shortest wavelength.
static const double profile_tolerance = 0.02;

typedef struct {
    rv_scope scope;
    const rv_template *model;
    rv_case_draft *draft;
    const char **typed; // by parameter; NULL for its default
    double slowest;     // shear speed, so far
    rv_borehole layers;
    int curved; // soils with curves, so far
} filler;

static void set_number(filler *job, const char *name, double number) {
    rv_scope_add(&job->scope, (rv_symbol){.name = name, .number = number});
}

static void set_text(filler *job, const char *name, const char *text, double number) {
    rv_scope_add(&job->scope, (rv_symbol){.name = name, .text = text, .number = number});
}

static bool is_chosen(const filler *job, const char *name, const char *choice) {
    return strcmp(rv_scope_expand(&job->scope, rv_format(job->scope.pool, "${%s}", name)),
                  choice) == 0;
}

static bool is_given(const filler *job, const char *name) {
    return rv_scope_number(&job->scope, rv_format(job->scope.pool, "given_%s", name)) != 0;
}

// That of the template's parameter of this kind; NULL if it has none.
static const char *value_of(const filler *job, rv_parameter_kind kind) {
    for (int i = 0; i < job->model->parameter_count; i++)
        if (job->model->parameters[i].kind == kind)
            return job->typed[i] ? job->typed[i] : job->model->parameters[i].fallback;
    return NULL;
}

static bool read_words(filler *job, const rv_strings *words) {
    rv_pool *pool = job->scope.pool;
    const rv_template *model = job->model;
    rv_strings names = {0};
    for (int i = 0; i < model->parameter_count; i++)
        rv_strings_add(pool, &names, "%s", model->parameters[i].name);
    for (int w = 0; w < words->count; w++) {
        const char *equals = strchr(words->items[w], '=');
        if (!equals || !equals[1])
            return rv_refuse(job->scope.error,
                             "unexpected word '%s'; write NAME=VALUE, such as %s=%s",
                             words->items[w], model->parameters->name, model->parameters->fallback);
        const char *name = rv_text_split(pool, words->items[w], '=').items[0];
        int i = 0;
        while (i < names.count && !rv_parameter_is(&model->parameters[i], name))
            i++;
        if (i == names.count)
            return rv_refuse(job->scope.error, "%s has no parameter '%s'; %s", model->name, name,
                             rv_text_suggest(pool, name, &names));
        job->typed[i] = equals + 1;
    }
    for (int i = 0; i < names.count; i++)
        set_number(job, rv_format(pool, "given_%s", names.items[i]), job->typed[i] != NULL);
    return true;
}

static void read_plain(filler *job, const rv_template_parameter *parameter, const char *value) {
    rv_pool *pool = job->scope.pool;
    const char *name = parameter->name;
    const char *where = rv_format(pool, "%s=%s", name, value);
    rv_entry item = {.kind = RV_ENTRY_SCALAR, .key = name, .text = value, .where = where};
    rv_entry root = {.kind = RV_ENTRY_MAP, .where = where, .count = 1, .items = &item};
    rv_section given = rv_section_top(pool, &root, job->scope.error);
    if (parameter->choices) {
        int choice = rv_get_choice(&given, name, parameter->choices, 0);
        set_text(job, name, rv_text_split(pool, parameter->choices, '|').items[choice], choice);
        return;
    }
    if (strcmp(parameter->fallback, "none") == 0 && strcmp(value, "none") == 0) {
        set_number(job, rv_format(pool, "given_%s", name), 0);
        set_number(job, name, 0);
        return;
    }
    rv_unit_kind kind = rv_units_kind(parameter->unit);
    double number =
        rv_get_number(&given, name, kind, NAN) * (kind == RV_UNIT_ANGLE ? 180 / M_PI : 1);
    const double *range = parameter->range;
    if (!(number >= range[0] - 1e-9 && number <= range[1] + 1e-9))
        rv_complain(&given, name,
                    rv_format(pool, "out of range; give a value from %g to %g %s", range[0],
                              range[1], parameter->unit));
    set_number(job, name, number);
}

static void add_file(filler *job, const char *name, const char *text) {
    rv_strings_add(job->scope.pool, &job->draft->file_names, "%s", name);
    rv_strings_add(job->scope.pool, &job->draft->file_texts, "%s", text);
}

// Returns its name, which YAML takes bare, and which no other file of the case has.
static const char *copy_file(filler *job, const char *parameter, const char *path,
                             const char *text) {
    const char *own = rv_path_name(path);
    bool plain = isalpha((unsigned char)*own) && strchr(own, '.') && !strstr(own, ".geo") &&
                 !strstr(own, ".yaml");
    char *name = rv_format(job->scope.pool, "%s", own);
    for (char *letter = name; *letter; letter++)
        if (!isalnum((unsigned char)*letter) && !strchr("._-", *letter))
            *letter = '_';
    for (; !plain || rv_text_index(&job->draft->file_names, name) >= 0; plain = true)
        name = rv_format(job->scope.pool, "%s_%s", parameter, name);
    add_file(job, name, text);
    return name;
}

// The word "sample" stands for a file of templates/parts/.
static const char *read_file(const filler *job, const char *path, const char *sample) {
    return strcmp(path, "sample") == 0
               ? rv_embedded_text(rv_path_join(job->scope.pool, "templates/parts", sample))
               : rv_text_read(job->scope.pool, path, RV_TEXT_LIMIT, job->scope.error);
}

static void tell(filler *job, const char *heading, const char *lines, const rv_strings *notes) {
    rv_strings_add(job->scope.pool, &job->draft->understood, "%s\n%s", heading, lines);
    rv_strings_extend(job->scope.pool, &job->draft->notes, notes);
}

// As a YAML value, whatever it holds.
static void read_text(filler *job, const char *name, const char *value) {
    rv_pool *pool = job->scope.pool;
    rv_strings pieces = rv_text_split(pool, rv_text_printable(pool, value), '\'');
    const char *quoted = rv_format(pool, "'%s'", rv_strings_join(pool, &pieces, "''"));
    bool bare = isalnum((unsigned char)*value) && !strpbrk(value, "#:,[]{}\n");
    set_text(job, name, bare ? value : quoted, is_given(job, name));
}

// Defines records (their count) and the part records_list.
static bool read_suite(filler *job, const char *folder) {
    rv_pool *pool = job->scope.pool;
    rv_suite_request request = {folder, .vertical = is_chosen(job, "wave", "P")};
    for (int i = 0; i < job->model->parameter_count; i++) {
        if (job->typed[i])
            rv_strings_add(pool, &request.inputs, "%s", job->typed[i]);
        for (int h = 0; h < RV_SUITE_HINTS; h++)
            if (strcmp(job->model->parameters[i].name, rv_suite_hints[h]) == 0)
                request.hints[h] = job->typed[i];
    }
    rv_suite suite;
    if (!rv_suite_read(pool, &request, &suite, job->scope.error))
        return false;
    rv_strings lines = {0};
    for (const rv_suite_record *own = suite.items; own < suite.items + suite.count; own++) {
        const char *keys = copy_file(job, "record", own->path, own->text);
        for (int h = 0; h < RV_SUITE_HINTS; h++)
            if (own->hints >> h & 1)
                keys = rv_format(pool, "%s, %s: ${%s}", keys, rv_suite_hints[h], rv_suite_hints[h]);
        rv_strings_add(pool, &lines, "- {file: %s}\n", keys);
    }
    rv_strings_extend(pool, &job->draft->notes, &suite.notes);
    rv_scope_add(&job->scope,
                 (rv_symbol){"records_list", 0, rv_strings_join(pool, &lines, ""), true});
    set_number(job, "records", suite.count);
    set_number(job, "record", 1);
    return true;
}

static bool read_record(filler *job, const char *path) {
    set_number(job, "records", 0);
    if (strcmp(path, "none") == 0) {
        set_number(job, "record", 0);
        return true;
    }
    if (rv_path_is_folder(path))
        return read_suite(job, path);
    const char *text = rv_text_read(job->scope.pool, path, RV_TEXT_LIMIT, job->scope.error);
    if (text)
        set_text(job, "record", copy_file(job, "record", path, text), 1);
    return text != NULL;
}

static bool read_grid(filler *job, const char *path) {
    const char *text = read_file(job, path, "grid.asc");
    rv_elevation_grid grid;
    if (!text || !rv_elevation_grid_parse(job->scope.pool, path, text, &grid, job->scope.error))
        return false;
    if (!is_given(job, "grid"))
        rv_strings_add(job->scope.pool, &job->draft->notes,
                       "the ground is an invented sample; give yours with grid=FILE");
    set_text(job, "grid",
             copy_file(job, "grid", strcmp(path, "sample") == 0 ? "sample.asc" : path, text), 1);
    tell(job, "Grid", rv_survey_grid(&job->scope, &grid), &grid.notes);
    if (grid.filled)
        rv_strings_add(job->scope.pool, &job->draft->notes,
                       "%s: %d points have no height, and take their neighbours' mean", path,
                       grid.filled);
    return true;
}

static bool read_log(filler *job, rv_parameter_kind kind, rv_borehole *log) {
    bool layered = kind == RV_PARAMETER_LAYERS;
    if (!rv_borehole_read(job->scope.pool, layered ? "layers" : "soils", value_of(job, kind),
                          layered, log, job->scope.error))
        return false;
    const bool in_time = is_chosen(job, "analysis", "time-domain");
    for (rv_soil *soil = log->items; soil < log->items + log->count; soil++) {
        job->slowest = fmin(job->slowest, soil->vs);
        job->curved += soil->curves != NULL;
        soil->curves = in_time ? NULL : soil->curves;
    }
    if (!in_time)
        rv_strings_extend(job->scope.pool, &log->notes, &log->curve_notes);
    if (log->count || log->half_space)
        tell(job, layered ? "Layers" : "Soils", rv_borehole_describe(job->scope.pool, log, layered),
             &log->notes);
    return true;
}

static bool take_half_space(filler *job, const rv_soil *rock) {
    const char *const names[] = {"vs", "nu", "rho", "Q"};
    const double values[] = {rock->vs, rock->nu, rock->rho, rock->quality};
    for (int i = 0; i < RV_LENGTH(names); i++) {
        if (is_given(job, names[i]))
            return rv_refuse(job->scope.error,
                             "%s is given twice, since the last row of the log, with no "
                             "thickness, is the half-space; leave out one or the other",
                             names[i]);
        set_number(job, names[i], values[i]);
    }
    return true;
}

// Defines layers_materials. Soils displace the layers down to these depths, in all of the interior
// and in all of the strip; a layer that is left nowhere has no group.
static void list_layers(filler *job, double interior_depth, double strip_depth) {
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
                           rv_soil_materials(pool, soil, rv_format(pool, "layer_%d", k),
                                             RV_FIRST_INTERIOR_GROUP + k,
                                             depth > strip_depth ? RV_FIRST_STRIP_GROUP + k : 0));
    }
    set_text(job, "layers_materials", rv_strings_join(pool, &materials, ""), 0);
}

// Defines layers (their count), layers_depth, layers_time (for S waves), top_vs, top_thickness,
// layers_rock (whether the log ends with the half-space), and parts for a mesh and for a column.
static bool read_layers(filler *job) {
    rv_pool *pool = job->scope.pool;
    rv_borehole log;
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
        const char *name = rv_format(pool, "layer_%d", k);
        rv_strings_add(pool, &rows, "- {thickness: %.10g, material: %s}\n", soil->thickness, name);
        rv_strings_add(pool, &soils, "%s",
                       rv_soil_material(pool, soil, rv_format(pool, "%s:", name), name));
        depth += soil->thickness;
        time += soil->thickness / soil->vs;
    }
    double rock = rv_scope_number(&job->scope, "vs");
    job->slowest = fmin(job->slowest, rock);
    set_number(job, "layers", log.count);
    set_number(job, "layers_depth", depth);
    set_number(job, "layers_time", time);
    set_number(job, "top_thickness", log.count ? log.items[0].thickness : 0);
    set_number(job, "top_vs", log.count ? log.items[0].vs : rock);
    set_text(job, "layers_sizes", rv_strings_join(pool, &sizes, ""), 0);
    set_number(job, "layers_rock", log.half_space != NULL);
    set_text(job, "layers_rows", rv_strings_join(pool, &rows, ""), 0);
    set_text(job, "layers_soils", rv_strings_join(pool, &soils, ""), 0);
    list_layers(job, 0, 0);
    return true;
}

// Defines profile_width, profile_relief, profile_time (through the slowest column of soil),
// profile_softest (the x of that column) and two parts.
static void describe_profile(filler *job, const rv_profile *profile, const rv_borehole *soils) {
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
                       rv_soil_materials(pool, &soils->items[k], rv_format(pool, "soil_%d", k + 1),
                                         FIRST_BODY + k, in_strip ? FIRST_STRIP_BODY + k : 0));
    }
    double level = fmax(left[0], right[0]);
    list_layers(job, level - highest_base, level - fmax(left[soils->count], right[soils->count]));
    set_number(job, "profile_width", profile->x[profile->count - 1] - profile->x[0]);
    set_number(job, "profile_relief", highest - lowest);
    set_number(job, "profile_time", time);
    set_number(job, "profile_softest", softest);
    set_text(job, "profile_materials", rv_strings_join(pool, &materials, ""), 0);
    set_text(job, "profile_receivers", rv_profile_receivers(pool, profile), 0);
    add_file(job, "profile.geo", rv_profile_script(pool, profile));
}

// A log may go one row past the last interface, into the half-space, which has no thickness.
static bool split_half_space(filler *job, const rv_profile *profile, rv_borehole *soils) {
    if (soils->count < 2 || soils->count != profile->horizons || soils->items[0].thickness == 0 ||
        soils->items[soils->count - 1].thickness > 0)
        return true;
    if (job->layers.half_space)
        return rv_refuse(job->scope.error, "layers and soils both end with a half-space, a row "
                                           "with no thickness; remove one");
    return take_half_space(job, &soils->items[--soils->count]);
}

static bool read_profile(filler *job, const char *path) {
    rv_pool *pool = job->scope.pool;
    rv_error *error = job->scope.error;
    const char *text = read_file(job, path, "profile.csv");
    rv_profile profile;
    rv_borehole soils = {0};
    if (!text || !rv_profile_parse(pool, path, text, &profile, error) ||
        ((profile.horizons > 1 || is_given(job, "soils")) &&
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
    if (soils.count && !is_given(job, "soils"))
        rv_strings_add(
            pool, &job->draft->notes,
            "the soil has the default vs, %g; give yours with soils=", soils.items[0].vs);
    tell(job, "Profile", rv_profile_describe(pool, &profile), &profile.notes);
    int surveyed = profile.count;
    double wavelength = job->slowest / rv_scope_number(&job->scope, "fmax");
    double moved = rv_profile_simplify(pool, &profile, profile_tolerance * wavelength);
    if (profile.count < surveyed || moved > 0)
        rv_strings_add(pool, &job->draft->notes,
                       "%s: %d of its %d stations are kept; every surveyed point is within %.2g m "
                       "of the model",
                       path, profile.count, surveyed, moved);
    describe_profile(job, &profile, &soils);
    return true;
}

static bool read_parameters(filler *job) {
    const rv_template *model = job->model;
    for (int i = 0; i < model->parameter_count; i++) {
        const rv_template_parameter *parameter = &model->parameters[i];
        const char *value = job->typed[i] ? job->typed[i] : parameter->fallback;
        if (parameter->kind == RV_PARAMETER_PLAIN)
            read_plain(job, parameter, value);
        else if (parameter->kind == RV_PARAMETER_TEXT)
            read_text(job, parameter->name, value);
    }
    const char *record = value_of(job, RV_PARAMETER_RECORD);
    const char *profile = value_of(job, RV_PARAMETER_PROFILE);
    const char *grid = value_of(job, RV_PARAMETER_GRID);
    return rv_ok(job->scope.error) && (!grid || read_grid(job, grid)) &&
           (!record || read_record(job, record)) &&
           (!value_of(job, RV_PARAMETER_LAYERS) || read_layers(job)) &&
           (!profile || read_profile(job, profile));
}

bool rv_template_fill(rv_pool *pool, const rv_template *model, const rv_strings *words, int order,
                      rv_case_draft *draft, rv_error *error) {
    *draft = (rv_case_draft){0};
    filler job = {.scope = {.pool = pool, .error = error},
                  .model = model,
                  .draft = draft,
                  .typed = RV_NEW(pool, const char *, model->parameter_count),
                  .slowest = INFINITY};
    for (int i = 0; i < model->geometry_names.count; i++)
        add_file(&job, model->geometry_names.items[i], model->geometry_texts.items[i]);
    if (!read_words(&job, words) || !read_parameters(&job))
        return false;
    set_number(&job, "order", order);
    set_number(&job, "curves", job.curved);
    set_text(&job, "template", model->name, 0);
    for (int i = 0; i < model->values.names.count; i++)
        set_number(&job, model->values.names.items[i],
                   rv_scope_evaluate(&job.scope, model->values.texts.items[i]));
    for (int i = 0; i < model->rules.names.count; i++)
        if (rv_scope_evaluate(&job.scope, model->rules.names.items[i]) == 0)
            return rv_refuse(error, "%s: %s", model->name, model->rules.texts.items[i]);
    for (int i = 0; i < model->parts.names.count; i++)
        rv_scope_add(&job.scope, (rv_symbol){model->parts.names.items[i], 0,
                                             model->parts.texts.items[i], true});
    for (int i = 0; i < model->notes.names.count; i++)
        if (rv_scope_evaluate(&job.scope, model->notes.names.items[i]) != 0)
            rv_strings_add(pool, &draft->notes, "%s",
                           rv_scope_expand(&job.scope, model->notes.texts.items[i]));
    draft->text = rv_scope_expand(&job.scope, model->body);
    return rv_ok(error);
}
