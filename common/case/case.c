#include "common/case.h"

#include "common/case/parts.h"
#include "common/text.h"

enum { CASE_SIZE_LIMIT = 16 << 20 };

static void add_all(rv_pool *pool, rv_strings *list, const rv_strings *more) {
    for (int i = 0; more && i < more->count; i++)
        rv_strings_add(pool, list, "%s", more->items[i]);
}

static rv_entry *resolve(rv_pool *pool, const rv_case_source *source, rv_error *error) {
    if (source->paths.count == 0 || source->contents.count != source->paths.count) {
        rv_refuse(error, "the model holds no case; make it again with `ravine mesh`");
        return NULL;
    }
    const char *path = source->paths.items[0];
    rv_entry *root = rv_document_parse(pool, path, source->contents.items[0], error);
    if (root && root->kind != RV_ENTRY_MAP)
        rv_refuse(error,
                  "%s: this is not a case, which has keys such as mesh and materials; `ravine "
                  "new` writes one",
                  path);
    for (int i = 0; i < source->settings.count && rv_ok(error); i++)
        rv_document_set(pool, root, source->settings.items[i], error);
    return rv_ok(error) ? root : NULL;
}

static void warn_if_late(rv_pool *pool, rv_case *result, const rv_signal *signal,
                         const char *where) {
    if (signal->delay > result->time.duration)
        rv_strings_add(pool, &result->warnings,
                       "%s: the signal peaks at time %g, after the run ends at %g; lengthen "
                       "time.duration or shorten the delay",
                       where, signal->delay, result->time.duration);
}

static void add_warnings(rv_pool *pool, rv_case *result) {
    if (result->wave_count + result->source_count == 0)
        rv_strings_add(pool, &result->warnings,
                       "%s: nothing moves the model; add a wave or sources", result->path);
    for (int i = 0; i < result->wave_count; i++)
        warn_if_late(pool, result, &result->waves[i].signal, result->waves[i].where);
    for (int i = 0; i < result->source_count; i++)
        warn_if_late(pool, result, &result->sources[i].signal, result->sources[i].where);
    for (int i = 0; i < result->material_count; i++) {
        const rv_material *material = &result->materials[i];
        if (material->lambda < -1e-3 * material->mu)
            rv_strings_add(pool, &result->warnings,
                           "%s: material %s has a negative Poisson's ratio, %.2g; check its values",
                           material->group.where, material->group.name,
                           material->lambda / (2 * (material->lambda + material->mu)));
    }
}

static bool read_sections(rv_section *top, rv_case *result) {
    result->title = rv_get_text(top, "title", rv_path_name(result->path));
    result->problem = (rv_problem)rv_get_choice(top, "problem", "soildynamics", RV_SOIL_DYNAMICS);
    rv_get_choice(top, "plane", "strain", 0);
    rv_case_read_mesh(top, result);
    rv_case_read_materials(top, result);
    rv_case_read_waves(top, result);
    rv_case_read_sources(top, result);
    rv_case_read_absorbing(top, result);
    rv_case_read_time(top, result);
    rv_case_read_solver(top, result);
    rv_case_read_receivers(top, result);
    rv_case_read_output(top, result);
    return rv_section_end(top);
}

const rv_case *rv_case_parse(rv_pool *pool, const rv_case_source *source,
                             const rv_strings *settings, rv_error *error) {
    rv_case *result = RV_NEW(pool, rv_case, 1);
    add_all(pool, &result->source.paths, &source->paths);
    add_all(pool, &result->source.contents, &source->contents);
    add_all(pool, &result->source.settings, &source->settings);
    add_all(pool, &result->source.settings, settings);
    const rv_entry *root = resolve(pool, &result->source, error);
    if (!root)
        return NULL;
    result->path = root->where;
    rv_section top = rv_section_top(pool, root, error);
    if (!read_sections(&top, result))
        return NULL;
    add_warnings(pool, result);
    result->resolved = rv_document_emit(pool, root, error);
    return result->resolved ? result : NULL;
}

const rv_case *rv_case_read(rv_pool *pool, const char *path, const rv_strings *settings,
                            rv_error *error) {
    const char *text = rv_text_read(pool, path, CASE_SIZE_LIMIT, error);
    rv_case_source source = {.paths = {1, &path}, .contents = {1, &text}};
    return text ? rv_case_parse(pool, &source, settings, error) : NULL;
}
