#include "common/case.h"

#include "common/base/attempt.h"
#include "common/case/parts.h"
#include "common/case/structure/structure.h"
#include "common/case/study/parts.h"
#include "common/text/document/settings.h"
#include "common/text/text.h"

enum { CASE_SIZE_LIMIT = 16 << 20 };

static rv_entry *parse(rv_pool *pool, const rv_case_source *source, const rv_strings *settings,
                       rv_error *error) {
    const char *path = source->paths.items[0];
    rv_entry *root = rv_document_parse_with(pool, path, source->contents.items[0], settings, error);
    if (root && root->kind != RV_ENTRY_MAP)
        rv_refuse(error,
                  "%s: this is not a case, which has keys such as mesh and materials; `ravine "
                  "new` writes one",
                  path);
    for (int i = 0; i < settings->count && rv_ok(error); i++)
        rv_document_set(pool, root, settings->items[i], error);
    return rv_ok(error) ? root : NULL;
}

static rv_entry *resolve(rv_pool *pool, const rv_case_source *source, rv_error *error) {
    if (source->paths.count == 0 || source->contents.count != source->paths.count) {
        rv_refuse(error, "the model holds no case; make it again with `ravine mesh`");
        return NULL;
    }
    rv_entry *root = parse(pool, source, &source->settings, error);
    const rv_sweep_choice variant = rv_choose_variant(pool, root, error);
    if (variant.settings.count) {
        // From the text again, since only then does a change to an anchor reach its aliases.
        rv_strings settings = {0};
        rv_strings_extend(pool, &settings, &source->settings);
        rv_strings_extend(pool, &settings, &variant.settings);
        root = parse(pool, source, &settings, error);
        rv_credit_sweep(pool, &variant, root, error);
    }
    return rv_ok(error) ? root : NULL;
}

static rv_problem read_problem(rv_section *top) {
    if (rv_text_same_word(rv_get_text(top, "problem", ""), "statics"))
        return RV_LINEAR_ELASTICITY; // a truer name for it when materials yield
    return (rv_problem)rv_get_choice(top, "problem",
                                     "soildynamics|linear-elasticity|elastodynamics|damage|modal",
                                     RV_SOIL_DYNAMICS);
}

// Later parts depend on earlier ones: materials on gravity, the solver and output on the scheme.
static bool read_sections(rv_section *top, rv_case *result) {
    result->title = rv_get_text(top, "title", rv_path_name(result->path));
    result->problem = read_problem(top);
    result->plane_stress = rv_get_choice(top, "plane", "strain|stress", 0) == 1;
    result->soil = RV_NEW(top->pool, rv_soil_case, 1);
    result->structure = RV_NEW(top->pool, rv_structure_case, 1);
    rv_case_read_column(top, result);
    rv_case_read_mesh(top, result);
    rv_sections stages = rv_case_open_stages(top, result);
    rv_case_read_ties(top, result);
    rv_case_read_rigid(top, result);
    rv_case_read_initial(top, result);
    rv_case_read_damage(top, result);
    rv_case_read_materials(top, stages, result);
    rv_case_find_column_materials(top, result);
    rv_case_read_study(top, result);
    rv_case_read_analyses(top, stages, result);
    rv_case_read_structure(top, result);
    rv_case_check_geostatic(top, result);
    rv_case_read_absorbing(top, result);
    rv_case_read_solver(top, result);
    rv_case_read_receivers(top, result);
    rv_case_read_output(top, result);
    if (rv_section_end(top))
        rv_case_check_damage(top, result);
    rv_case_complete_column(top, result);
    rv_case_complete_study(top, result);
    if (rv_ok(top->error) && rv_case_survey_signals(top->pool, result, top->error))
        rv_case_check_harmonic(top, result);
    if (rv_ok(top->error))
        rv_case_check_rigid(top, result);
    return rv_ok(top->error);
}

static rv_case *read_case(rv_pool *pool, const rv_case_source *source, const rv_strings *settings,
                          bool reads_files, rv_error *error) {
    rv_case *result = RV_NEW(pool, rv_case, 1);
    result->reads_files = reads_files;
    rv_strings_extend(pool, &result->source.paths, &source->paths);
    rv_strings_extend(pool, &result->source.contents, &source->contents);
    rv_strings_extend(pool, &result->source.settings, &source->settings);
    rv_strings_extend(pool, &result->source.settings, settings);
    const rv_entry *root = resolve(pool, &result->source, error);
    if (!root)
        return NULL;
    result->path = root->where;
    rv_section top = rv_section_top(pool, root, error);
    if (!read_sections(&top, result) ||
        !rv_case_fit_damping(pool, result, &result->warnings, error))
        return NULL;
    rv_case_add_warnings(pool, result);
    result->resolved = rv_document_emit(pool, root, error);
    return result->resolved ? result : NULL;
}

typedef struct {
    rv_pool *pool;
    const rv_case_source *source;
    const rv_strings *settings;
    bool reads_files;
    rv_error *error;
    rv_case *result;
} reading;

static bool attempt_reading(void *context) {
    reading *call = context;
    call->result =
        read_case(call->pool, call->source, call->settings, call->reads_files, call->error);
    return call->result;
}

static rv_case *build(rv_pool *pool, const rv_case_source *source, const rv_strings *settings,
                      bool reads_files, rv_error *error) {
    reading call = {pool, source, settings, reads_files, error, NULL};
    return rv_attempt(attempt_reading, &call, error) ? call.result : NULL;
}

rv_case *rv_case_parse(rv_pool *pool, const rv_case_source *source, const rv_strings *settings,
                       rv_error *error) {
    return build(pool, source, settings, false, error);
}

rv_case *rv_case_read_source(rv_pool *pool, const rv_case_source *source,
                             const rv_strings *settings, rv_error *error) {
    return build(pool, source, settings, true, error);
}

rv_case *rv_case_read_text(rv_pool *pool, const char *path, const char *text,
                           const rv_strings *settings, rv_error *error) {
    rv_case_source source = {.paths = {1, &path}, .contents = {1, &text}};
    return build(pool, &source, settings, true, error);
}

rv_case *rv_case_read(rv_pool *pool, const char *path, const rv_strings *settings,
                      rv_error *error) {
    const char *text = rv_text_read(pool, path, CASE_SIZE_LIMIT, error);
    return text ? rv_case_read_text(pool, path, text, settings, error) : NULL;
}
