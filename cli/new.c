#include "cli/commands.h"

#include "cli/template.h"
#include "common/text.h"

#include <stdio.h>

static bool describe(rv_pool *pool, const char *name, rv_error *error) {
    const rv_template *model = rv_template_load(pool, name, error);
    if (!model)
        return false;
    printf("\n%s: %s\n", name, model->summary);
    for (int i = 0; i < model->parameter_count; i++) {
        const rv_template_parameter *parameter = &model->parameters[i];
        const char *allowed = parameter->choices;
        if (!allowed)
            allowed = rv_format(pool, "%g to %g %s", parameter->range[0], parameter->range[1],
                                parameter->unit);
        printf("  %-16s%-22s%s\n", rv_format(pool, "%s=%s", parameter->name, parameter->fallback),
               allowed, parameter->help);
    }
    return true;
}

static bool list_templates(rv_pool *pool, rv_error *error) {
    puts("ravine new TEMPLATE DIR [NAME=VALUE...]");
    rv_strings names = rv_template_names(pool);
    for (int i = 0; i < names.count; i++)
        if (!describe(pool, names.items[i], error))
            return false;
    return true;
}

static bool write_case(rv_pool *pool, const rv_template *model, const char *text,
                       const char *folder, rv_error *error) {
    rv_strings paths = {0};
    rv_strings_add(pool, &paths, "%s", rv_path_join(pool, folder, "case.yaml"));
    for (int i = 0; i < model->geometry_names.count; i++)
        rv_strings_add(pool, &paths, "%s",
                       rv_path_join(pool, folder, model->geometry_names.items[i]));
    for (int i = 0; i < paths.count; i++)
        if (rv_path_exists(paths.items[i]))
            return rv_refuse(error, "%s exists already; choose another folder", paths.items[i]);
    if (!rv_path_make_folder(pool, folder, NULL, error))
        return false;
    for (int i = 0; i < paths.count; i++)
        if (!rv_text_write(paths.items[i], i ? model->geometry_texts.items[i - 1] : text, error))
            return false;
    printf("Wrote %s\nNext: ravine run %s\n", rv_strings_join(pool, &paths, ", "),
           rv_shell_word(pool, paths.items[0]));
    return true;
}

bool rv_command_new(rv_pool *pool, const rv_options *options, rv_error *error) {
    const rv_strings *words = &options->operands;
    if (words->count == 0)
        return list_templates(pool, error);
    const rv_template *model = rv_template_load(pool, words->items[0], error);
    if (!model)
        return false;
    const char *folder = words->count > 1 ? words->items[1] : "";
    bool named = folder[0];
    for (int i = 0; i < model->parameter_count; i++)
        if (rv_text_starts_with(folder, rv_format(pool, "%s=", model->parameters[i].name)))
            named = false;
    if (!named)
        return rv_refuse(error, "the folder is missing; write: ravine new %s DIR [NAME=VALUE...]",
                         model->name);
    rv_strings values = {words->count - 2, words->items + 2};
    const char *text = rv_template_fill(pool, model, &values, error);
    return text && write_case(pool, model, text, folder, error);
}
