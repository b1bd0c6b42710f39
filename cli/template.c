#include "cli/template.h"

#include "cli/embedded.h"
#include "common/case/section.h"
#include "common/text.h"

#include <math.h>
#include <muParserDLL.h>
#include <string.h>

static const char FOLDER[] = "templates/";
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
        if (rv_text_starts_with(file->path, FOLDER))
            rv_strings_add(pool, &names, "%.*s", (int)strcspn(name, "."), name);
    }
    return names;
}

static rv_template_parameter read_parameter(const rv_section *all, int index) {
    rv_template_parameter parameter = {0};
    rv_section item = rv_section_item(all, index, &parameter.name);
    rv_section section = rv_get_section(&item, parameter.name);
    parameter.help = rv_get_text(&section, rv_need(&section, "help"), "");
    parameter.fallback = rv_get_text(&section, rv_need(&section, "default"), "");
    parameter.choices = rv_get_text(&section, "choices", NULL);
    parameter.unit = rv_get_text(&section, "unit", "");
    if (!parameter.choices) {
        rv_tuple range = rv_get_tuple(&section, rv_need(&section, "range"), RV_UNIT_NONE);
        memcpy(parameter.range, range.x, sizeof parameter.range);
    }
    rv_section_end(&section);
    return parameter;
}

static bool read_header(rv_section *top, rv_template *model) {
    rv_pool *pool = top->pool;
    model->summary = rv_get_text(top, rv_need(top, "summary"), "");
    model->geometry_names = rv_get_words(top, "geometry");
    for (int i = 0; i < model->geometry_names.count; i++) {
        const char *text =
            rv_embedded_text(rv_path_join(pool, "geo", model->geometry_names.items[i]));
        if (text)
            rv_strings_add(pool, &model->geometry_texts, "%s", text);
        else
            rv_complain(top, "geometry", "it names a file that is not in geo/");
    }
    rv_section all = rv_get_section(top, "parameters");
    for (int i = 0; i < rv_section_size(&all); i++)
        *RV_APPEND(pool, model->parameters, model->parameter_count) = read_parameter(&all, i);
    return rv_section_end(top);
}

const rv_template *rv_template_load(rv_pool *pool, const char *name, rv_error *error) {
    const char *path = rv_format(pool, "%s%s.yaml", FOLDER, name);
    const char *text = rv_embedded_text(path);
    const char *divider = text ? strstr(text, DIVIDER) : NULL;
    if (!divider) {
        rv_strings names = rv_template_names(pool);
        rv_refuse(error, "unknown template '%s'; %s", name, rv_text_suggest(pool, name, &names));
        return NULL;
    }
    const char *header = rv_format(pool, "%.*s", (int)(divider - text), text);
    rv_section top = rv_section_top(pool, rv_document_parse(pool, path, header, error), error);
    rv_template *model = RV_NEW(pool, rv_template, 1);
    model->name = name;
    model->body = divider + strlen(DIVIDER);
    return read_header(&top, model) ? model : NULL;
}

// Returns the value as the case file shows it.
static const char *read_value(rv_section *given, const rv_template_parameter *parameter,
                              double *number) {
    rv_pool *pool = given->pool;
    if (parameter->choices) {
        int choice = rv_get_choice(given, parameter->name, parameter->choices, 0);
        return rv_text_split(pool, parameter->choices, '|').items[choice];
    }
    rv_unit_kind kind = rv_units_kind(parameter->unit);
    *number = rv_get_number(given, parameter->name, kind, NAN);
    if (kind == RV_UNIT_ANGLE)
        *number *= 180 / M_PI;
    const double *range = parameter->range;
    if (!(*number >= range[0] && *number <= range[1]))
        rv_complain(given, parameter->name,
                    rv_format(pool, "out of range; give a value from %g to %g %s", range[0],
                              range[1], parameter->unit));
    return rv_format(pool, "%.10g", *number);
}

// Gives each parameter's text, and defines the numbers among them in `formulas`.
static rv_strings read_values(rv_pool *pool, const rv_template *model, const rv_strings *values,
                              muParserHandle_t formulas, rv_error *error) {
    rv_entry root = {.kind = RV_ENTRY_MAP};
    for (int i = 0; i < model->parameter_count; i++) {
        const rv_template_parameter *parameter = &model->parameters[i];
        rv_document_set(pool, &root, rv_format(pool, "%s=%s", parameter->name, parameter->fallback),
                        error);
    }
    for (int i = 0; i < values->count; i++) {
        const char *equals = strchr(values->items[i], '=');
        if (!equals || !equals[1])
            rv_refuse(error, "unexpected word '%s'; write NAME=VALUE, such as %s=%s",
                      values->items[i], model->parameters->name, model->parameters->fallback);
        rv_document_set(pool, &root, values->items[i], error);
    }
    rv_section given = rv_section_top(pool, &root, error);
    given.path = model->name;
    rv_strings texts = {0};
    for (int i = 0; i < model->parameter_count; i++) {
        double number = 0;
        rv_strings_add(pool, &texts, "%s", read_value(&given, &model->parameters[i], &number));
        mupDefineConst(formulas, model->parameters[i].name, number);
    }
    rv_section_end(&given);
    return texts;
}

static const char *evaluate(rv_pool *pool, const rv_template *model, const rv_strings *texts,
                            muParserHandle_t formulas, const char *formula, rv_error *error) {
    for (int i = 0; i < texts->count; i++)
        if (strcmp(formula, model->parameters[i].name) == 0)
            return texts->items[i];
    mupSetExpr(formulas, formula);
    double value = mupEval(formulas);
    if (mupError(formulas))
        rv_fail(error, "template %s: ${%s}: %s", model->name, formula, mupGetErrorMsg(formulas));
    return rv_format(pool, "%.6g", value);
}

const char *rv_template_fill(rv_pool *pool, const rv_template *model, const rv_strings *values,
                             rv_error *error) {
    muParserHandle_t formulas = mupCreate(muBASETYPE_FLOAT);
    rv_strings texts = read_values(pool, model, values, formulas, error);
    rv_strings pieces = {0};
    const char *rest = model->body;
    for (const char *start; rv_ok(error) && (start = strstr(rest, "${"));) {
        int length = (int)strcspn(start + 2, "}");
        const char *formula = rv_format(pool, "%.*s", length, start + 2);
        rv_strings_add(pool, &pieces, "%.*s%s", (int)(start - rest), rest,
                       evaluate(pool, model, &texts, formulas, formula, error));
        rest = start + 2 + length;
        rest += *rest == '}';
    }
    rv_strings_add(pool, &pieces, "%s", rest);
    mupRelease(formulas);
    return rv_ok(error) ? rv_strings_join(pool, &pieces, "") : NULL;
}
