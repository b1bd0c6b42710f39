// Loads templates.
#include "cli/new/template.h"

#include "cli/new/embedded.h"
#include "common/case/section.h"
#include "common/text/text.h"

#include <string.h>

static const char FOLDER[] = "templates";
static const char DIVIDER[] = "\n---\n";

const char *rv_embedded_text(const char *path) {
    for (const rv_embedded_file *file = rv_embedded_files; file->path; file++)
        if (strcmp(file->path, path) == 0)
            return (const char *)file->text;
    return NULL;
}

rv_strings rv_template_names(rv_pool *pool) {
    rv_strings names = {0};
    for (const rv_embedded_file *file = rv_embedded_files; file->path; file++) {
        const char *name = rv_path_name(file->path);
        if (strcmp(rv_path_folder(pool, file->path), FOLDER) == 0)
            rv_strings_add(pool, &names, "%.*s", (int)strcspn(name, "."), name);
    }
    return names;
}

bool rv_parameter_is(const rv_template_parameter *parameter, const char *word) {
    return rv_text_same_word(word, parameter->name) ||
           (parameter->alias && rv_text_same_word(word, parameter->alias));
}

static const rv_template_parameter *find_parameter(const rv_template *model, const char *name) {
    for (int i = 0; i < model->parameter_count; i++)
        if (strcmp(model->parameters[i].name, name) == 0)
            return &model->parameters[i];
    return NULL;
}

static rv_template_parameter read_parameter(const rv_section *all, int index, const char *owner) {
    rv_template_parameter parameter = {.owner = owner};
    rv_section item = rv_section_item(all, index, &parameter.name);
    rv_section section = rv_get_section(&item, parameter.name);
    parameter.help = rv_get_text(&section, rv_need(&section, "help"), "");
    parameter.fallback = rv_get_text(&section, rv_need(&section, "default"), "");
    parameter.kind = (rv_parameter_kind)rv_get_choice(
        &section, "kind", "plain|record|layers|soils|profile|grid|text", 0);
    parameter.choices = rv_get_text(&section, "choices", NULL);
    parameter.alias = rv_get_text(&section, "alias", NULL);
    parameter.unit = rv_get_text(&section, "unit", "");
    if (!parameter.choices && parameter.kind == RV_PARAMETER_PLAIN) {
        rv_tuple range = rv_get_tuple(&section, rv_need(&section, "range"), RV_UNIT_NONE);
        memcpy(parameter.range, range.x, sizeof parameter.range);
    }
    rv_section_end(&section);
    return parameter;
}

static void define(rv_pool *pool, rv_definitions *all, const char *name, const char *text) {
    rv_strings_add(pool, &all->names, "%s", name);
    rv_strings_add(pool, &all->texts, "%s", text);
}

// A base's value for a name that its template defines is only a default, unless it builds on it.
static void read_definitions(rv_section *top, const char *key, rv_definitions *all) {
    rv_section section = rv_get_section(top, key);
    for (int i = 0; i < rv_section_size(&section); i++) {
        const rv_entry *item = &section.map->items[i];
        const bool hidden = rv_text_index(&all->names, item->key) >= 0;
        if (!hidden || strstr(item->text, item->key))
            define(top->pool, all, item->key, item->text);
    }
}

static void read_pairs(rv_section *top, const char *key, const char *formula, const char *text,
                       rv_definitions *all) {
    rv_sections pairs = rv_get_sections(top, key);
    for (int i = 0; i < pairs.count; i++)
        define(top->pool, all, rv_get_text(&pairs.items[i], formula, ""),
               rv_get_text(&pairs.items[i], text, ""));
}

static void read_geometry(rv_section *top, rv_template *model) {
    rv_strings names = rv_get_words(top, "geometry");
    for (int i = 0; i < names.count; i++) {
        const char *text = rv_embedded_text(rv_path_join(top->pool, "geo", names.items[i]));
        if (!text)
            rv_complain(top, "geometry", "it names a file that is not in geo/");
        rv_strings_add(top->pool, &model->geometry_names, "%s", names.items[i]);
        rv_strings_add(top->pool, &model->geometry_texts, "%s", text ? text : "");
    }
}

// Adds one file to the template, and returns the name of its base, or NULL.
static const char *extend(rv_pool *pool, rv_template *model, const char *name, const char *path,
                          rv_error *error) {
    const char *text = rv_embedded_text(path);
    if (!text) {
        rv_fail(error, "template %s: there is no %s", model->name, path);
        return NULL;
    }
    const char *divider = strstr(text, DIVIDER);
    if (divider && !model->body)
        model->body = divider + strlen(DIVIDER);
    const char *header = divider ? rv_format(pool, "%.*s", (int)(divider - text), text) : text;
    rv_section top = rv_section_top(pool, rv_document_parse(pool, path, header, error), error);
    model->summary = rv_get_text(&top, "summary", model->summary);
    read_geometry(&top, model);
    rv_section all = rv_get_section(&top, "parameters");
    for (int i = 0; i < rv_section_size(&all); i++) {
        rv_template_parameter parameter = read_parameter(&all, i, name);
        if (!find_parameter(model, parameter.name))
            *RV_APPEND(pool, model->parameters, model->parameter_count) = parameter;
    }
    read_definitions(&top, "values", &model->values);
    read_definitions(&top, "parts", &model->parts);
    read_pairs(&top, "rules", "holds", "otherwise", &model->rules);
    read_pairs(&top, "notes", "when", "say", &model->notes);
    const char *base = rv_get_text(&top, "base", NULL);
    return rv_section_end(&top) ? base : NULL;
}

static const char *base_path(rv_pool *pool, const char *name) {
    return rv_format(pool, "%s/parts/%s.yaml", FOLDER, name);
}

static const rv_template *load(rv_pool *pool, const char *name, const char *path, rv_error *error) {
    rv_template *model = RV_NEW(pool, rv_template, 1);
    model->name = name;
    while ((name = extend(pool, model, name, path, error)))
        path = base_path(pool, name);
    return rv_ok(error) ? model : NULL;
}

const rv_template *rv_template_load(rv_pool *pool, const char *name, rv_error *error) {
    const char *path = rv_format(pool, "%s/%s.yaml", FOLDER, name);
    if (strchr(name, '/') || !rv_embedded_text(path)) {
        rv_strings names = rv_template_names(pool);
        rv_refuse(error, "unknown template '%s'; %s", name, rv_text_suggest(pool, name, &names));
        return NULL;
    }
    return load(pool, name, path, error);
}

const rv_template *rv_template_load_base(rv_pool *pool, const char *name, rv_error *error) {
    return load(pool, name, base_path(pool, name), error);
}
