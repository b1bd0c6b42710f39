#include "postproc/element/request.h"

#include "common/case/parts.h"
#include "common/case/soil/soil.h"
#include "common/materials/grading.h"
#include "common/materials/measured.h"
#include "common/materials/registry.h"
#include "common/text/text.h"

#include <math.h>
#include <string.h>

enum { MOST_CYCLES = 50, MOST_AMPLITUDES = 40, DEFAULT_AMPLITUDES = 17 };

static rv_entry *read_words(rv_pool *pool, const rv_strings *operands, rv_error *error) {
    static const char command[] = "ravine element";
    rv_entry *root = rv_document_parse_value(pool, command, "{}", error);
    for (int i = 1; i < operands->count && rv_ok(error); i++) {
        const char *word = operands->items[i];
        if (!strchr(word, '='))
            (void)rv_refuse(error, "unexpected word '%s'; write NAME=VALUE, as in material=%s",
                            word, word);
        else
            rv_document_set(pool, root, word, error);
    }
    for (int i = 0; rv_ok(error) && i < root->count; i++)
        root->items[i].where = command;
    return rv_ok(error) ? root : NULL;
}

static void read_amplitudes(rv_section *words, rv_element_request *request) {
    bool given = rv_get(words, "strains");
    request->count = given ? rv_get_words(words, "strains").count : DEFAULT_AMPLITUDES;
    request->amplitudes = RV_NEW(words->pool, double, request->count);
    for (int i = 0; i < request->count; i++)
        request->amplitudes[i] = pow(10, i / 4.0 - 6);
    rv_get_numbers(words, "strains", RV_UNIT_NONE, request->count, request->amplitudes);
    bool good = request->count >= 1 && request->count <= MOST_AMPLITUDES;
    for (int i = 0; i < request->count; i++)
        good = good && request->amplitudes[i] > (i ? request->amplitudes[i - 1] : 1e-10) &&
               request->amplitudes[i] <= 0.2;
    if (!good)
        rv_complain(words, "strains",
                    rv_format(words->pool,
                              "give up to %d rising shear strains, above 1e-10 and up to 0.2, as "
                              "in 'strains=[0.01 %%, 0.1 %%]'",
                              MOST_AMPLITUDES));
}

static bool is_nonlinear(rv_pool *pool, const rv_entry *material) {
    rv_strings keys = rv_material_keys(pool);
    rv_strings_add(pool, &keys, "curves");
    for (int i = 0; i < keys.count; i++) {
        const rv_entry *entry = rv_document_find(material, keys.items[i]);
        if (entry && entry->kind != RV_ENTRY_NULL)
            return true;
    }
    return false;
}

// `name` is a key, or a `name` that only one has. It may be NULL if there is only one.
static rv_entry *choose_material(rv_pool *pool, const char *path, const rv_entry *materials,
                                 const char *name, rv_error *error) {
    rv_strings names = {0};
    rv_entry *named = NULL;
    int namesakes = 0;
    for (int i = 0; materials && materials->kind == RV_ENTRY_MAP && i < materials->count; i++) {
        rv_entry *material = &materials->items[i];
        const rv_entry *own = rv_document_find(material, "name");
        if (!is_nonlinear(pool, material))
            continue;
        if (name && strcmp(name, material->key) == 0)
            return material;
        rv_strings_add(pool, &names, "%s", material->key);
        if (!name || (own && strcmp(name, own->text) == 0)) {
            named = material;
            namesakes++;
        }
    }
    if (namesakes == 1)
        return named;
    if (names.count == 0)
        (void)rv_refuse(
            error, "%s: no material is nonlinear; give one `curves`, `plasticity` or `iwan`", path);
    else if (namesakes == 0)
        (void)rv_refuse(error, "%s: there is no nonlinear material '%s'; %s", path, name,
                        rv_text_suggest(pool, name, &names));
    else
        (void)rv_refuse(error, "%s: materials %s are nonlinear; choose one, as in material=%s",
                        path, rv_strings_join(pool, &names, ", "), names.items[0]);
    return NULL;
}

static bool read_material(rv_pool *pool, const char *name, const rv_strings *settings,
                          rv_element_request *request, rv_error *error) {
    const char *path = request->case_path;
    const char *text = rv_text_read(pool, path, RV_TEXT_LIMIT, error);
    rv_entry *root = text ? rv_document_parse(pool, path, text, error) : NULL;
    for (int i = 0; i < settings->count && rv_ok(error); i++) {
        if (rv_text_starts_with(settings->items[i], "materials"))
            rv_document_set(pool, root, settings->items[i], error);
        else
            (void)rv_refuse(error, "`ravine element` reads only materials; leave out %s",
                            settings->items[i]);
    }
    if (!rv_ok(error))
        return false;
    rv_entry *materials = rv_document_find(root, "materials");
    rv_entry *chosen = choose_material(pool, path, materials, name, error);
    if (!chosen)
        return false;
    materials->items = chosen;
    materials->count = 1;
    // The test is slow, so it asks for no density.
    rv_case setup = {.path = path,
                     .reads_files = true,
                     .problem =
                         rv_document_find(chosen, "rho") ? RV_SOIL_DYNAMICS : RV_LINEAR_ELASTICITY};
    setup.time.scheme = rv_usual_scheme(&setup, !rv_case_is_static(&setup));
    rv_section top = rv_section_top(pool, root, error);
    rv_case_read_materials(&top, (rv_sections){0}, &setup);
    if (rv_ok(error) && setup.materials->curves)
        rv_material_follow_curves(&top, setup.materials, &setup);
    if (rv_ok(error) && !setup.materials->nonlinear)
        (void)rv_refuse(
            error, "%s: %s does not yield; give it a density, and curves that are not constant",
            setup.materials->group.where, rv_material_title(setup.materials));
    request->material = setup.materials;
    request->warnings = setup.warnings;
    return rv_ok(error);
}

// Whether squeezing changes its answer to shear.
static bool feels_pressure(rv_pool *pool, const rv_constitutive *law) {
    double *rest = RV_NEW(pool, double, law->state_size);
    double *after = RV_NEW(pool, double, law->state_size);
    double loose[6] = {0}, squeezed[6] = {0};
    law->update(law->parameters, (double[6]){0, 0, 0, 0.1}, rest, after, loose, NULL);
    law->update(law->parameters, (double[6]){-0.01, -0.01, -0.01, 0.1}, rest, after, squeezed,
                NULL);
    return law->stiffening || fabs(squeezed[3] - loose[3]) > 1e-6 * fabs(squeezed[3]);
}

// Takes the specimen from that depth, with the pressure as its vertical effective stress.
static bool take_sample(rv_pool *pool, double depth, rv_element_request *request, rv_error *error) {
    const rv_material *whole = request->material;
    const rv_place place = {.depth = depth};
    const double stress = request->cycling.pressure;
    const char *fault = rv_soil_fault(pool, whole, &place);
    if (fault)
        return rv_refuse(error, "%s: %s, at a depth of %g: %s; give another, as in depth=5",
                         whole->group.where, rv_material_title(whole), depth, fault);
    rv_material sample = rv_material_in(whole, &place);
    sample.nonlinear = rv_law_at_place(rv_curve_fitter_create(pool), whole, &place, stress, true);
    request->material = RV_COPY(pool, &sample, 1);
    if (whole->curves) {
        const rv_point_curves curves = rv_curves_at(whole, &place, stress);
        request->curves = RV_COPY(pool, &curves, 1);
    }
    return true;
}

bool rv_element_request_read(rv_pool *pool, const rv_strings *operands, const rv_strings *settings,
                             rv_element_request *request, rv_error *error) {
    const char *path = operands->items[0];
    request->case_path = rv_path_is_folder(path) ? rv_path_join(pool, path, "case.yaml") : path;
    const rv_entry *root = read_words(pool, operands, error);
    if (!root)
        return false;
    rv_section words = rv_section_top(pool, root, error);
    words.path = "element";
    const char *name = rv_get_text(&words, "material", NULL);
    rv_cycling *cycling = &request->cycling;
    cycling->test = (rv_specimen_test)rv_get_choice(&words, "test", "simple-shear|triaxial", 0);
    cycling->pressure = rv_get_number(&words, "pressure", RV_UNIT_STRESS, 0);
    if (cycling->pressure < 0)
        rv_complain(&words, "pressure", "compression is positive here; give 0 or more");
    const double depth = rv_get_number(&words, "depth", RV_UNIT_LENGTH, 0);
    if (depth < 0)
        rv_complain(&words, "depth", "it counts down from the ground; give 0 or more");
    cycling->cycles = rv_get_integer(&words, "cycles", 1, MOST_CYCLES, 2);
    read_amplitudes(&words, request);
    if (!rv_section_end(&words) || !read_material(pool, name, settings, request, error))
        return false;
    const rv_material *material = request->material;
    if (!rv_get(&words, "pressure") &&
        (material->curves ? rv_curves_feel_stress(material->curves)
                          : feels_pressure(pool, material->nonlinear)))
        return rv_refuse(error,
                         "%s: %s depends on pressure; give the confining one, as in "
                         "pressure=100kPa",
                         material->group.where, rv_material_title(material));
    if (!rv_get(&words, "depth") && rv_soil_varies(material))
        return rv_refuse(error, "%s: %s varies; give the specimen's depth, as in depth=5",
                         material->group.where, rv_material_title(material));
    if (rv_get(&words, "depth") && !rv_law_varies(material))
        return rv_refuse(error, "%s: %s is the same at every depth; leave out depth",
                         material->group.where, rv_material_title(material));
    return take_sample(pool, depth, request, error);
}
