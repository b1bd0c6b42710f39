#include "cli/commands.h"

#include "cli/draft.h"
#include "cli/template.h"
#include "common/case.h"
#include "common/text.h"

#include <stdio.h>
#include <string.h>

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
    puts("\nravine new -problem linear-elasticity|elastodynamics|soildynamics [-dimension 2|3]\n"
         "    [-dirichletconditions N] [-dirichletpointconditions N] [-tractionconditions N]\n"
         "    [-bodyforceconditions N] [FLAG...] DIR\n\n"
         "A bar or a block of soil, with that many blocks of conditions to edit.");
    return true;
}

// Flags may have made a case that cannot run, or has keys that it does not use.
static bool check_case(rv_pool *pool, const char *path, const char *text,
                       const rv_strings *settings, rv_error *error) {
    const rv_case *setup = rv_case_read_text(pool, path, text, settings, error);
    for (int i = 0; setup && i < setup->warnings.count; i++)
        (void)fprintf(stderr, "ravine: warning: %s\n", setup->warnings.items[i]);
    return setup != NULL;
}

static bool write_case(rv_pool *pool, rv_draft *draft, const rv_strings *settings,
                       const char *folder, rv_error *error) {
    rv_strings paths = {0};
    rv_strings_add(pool, &paths, "%s", rv_path_join(pool, folder, "case.yaml"));
    for (int i = 0; i < draft->geometry_names.count; i++)
        rv_strings_add(pool, &paths, "%s",
                       rv_path_join(pool, folder, draft->geometry_names.items[i]));
    for (int i = 0; i < paths.count; i++)
        if (rv_path_exists(paths.items[i]))
            return rv_refuse(error, "%s exists already; choose another folder", paths.items[i]);
    if (!check_case(pool, paths.items[0], draft->text, settings, error))
        return false;
    for (int i = 0; i < settings->count; i++)
        if (!rv_draft_set(pool, draft, settings->items[i], error))
            return false;
    if (!rv_path_make_folder(pool, folder, NULL, error))
        return false;
    for (int i = 0; i < paths.count; i++)
        if (!rv_text_write(paths.items[i], i ? draft->geometry_texts.items[i - 1] : draft->text,
                           error))
            return false;
    printf("Wrote %s\nNext: ravine run %s\n", rv_strings_join(pool, &paths, ", "),
           rv_shell_word(pool, paths.items[0]));
    return true;
}

static bool new_from_template(rv_pool *pool, const rv_options *options, rv_error *error) {
    const rv_strings *words = &options->operands;
    const rv_template *model = rv_template_load(pool, words->items[0], error);
    if (!model)
        return false;
    if (options->outline.flags.count > 0)
        return rv_refuse(error, "%s does not go with a template; leave out one or the other",
                         options->outline.flags.items[0]);
    const char *folder = words->count > 1 ? words->items[1] : "";
    bool named = folder[0];
    for (int i = 0; i < model->parameter_count; i++)
        if (rv_text_starts_with(folder, rv_format(pool, "%s=", model->parameters[i].name)))
            named = false;
    if (!named)
        return rv_refuse(error, "the folder is missing; write: ravine new %s DIR [NAME=VALUE...]",
                         model->name);
    rv_strings values = {words->count - 2, words->items + 2};
    rv_draft draft = {rv_template_fill(pool, model, &values, error), model->geometry_names,
                      model->geometry_texts};
    return draft.text && write_case(pool, &draft, &options->settings, folder, error);
}

// A lone word is the folder, unless it is a template's name and nothing asks for an outline.
static bool names_template(rv_pool *pool, const rv_options *options) {
    if (options->operands.count == 0 || options->outline.flags.count > 0)
        return false;
    for (int i = 0; i < options->settings.count; i++)
        if (rv_text_starts_with(options->settings.items[i], "problem="))
            return false;
    rv_strings names = rv_template_names(pool);
    for (int i = 0; i < names.count; i++)
        if (strcmp(names.items[i], options->operands.items[0]) == 0)
            return true;
    return false;
}

bool rv_command_new(rv_pool *pool, const rv_options *options, rv_error *error) {
    const rv_strings *words = &options->operands;
    bool has_flags =
        options->outline.flags.count + options->settings.count + options->notes.count > 0 ||
        options->sequential;
    if (!has_flags && words->count == 0)
        return list_templates(pool, error);
    if (!has_flags || words->count > 1 || names_template(pool, options))
        return new_from_template(pool, options, error);
    if (words->count == 0 || !words->items[0][0])
        return rv_refuse(error,
                         "the folder is missing; write: ravine new -problem NAME [FLAG...] DIR");
    rv_draft draft = rv_draft_outline(pool, options);
    return write_case(pool, &draft, &options->settings, words->items[0], error);
}
