// A template is a YAML header and, after a line "---", the text of a case. The header holds:
//   summary     one line for the list
//   base        a file of templates/parts/ whose header this one extends, and whose text it takes
//   geometry    files of geo/
//   parameters  each with `default`, `help`, and `choices`, a `kind`, or `unit` and `range`;
//               perhaps an `alias`. A number whose default is `none` may be left out
//   values      formulas, worked out in order, a template's own before its base's
//   rules       each a formula that `holds`, and the complaint `otherwise`
//   notes       each a formula `when`, and what to `say` then, as text
//   parts       pieces of text
// A template's parameters, values and parts hide those of its base that have the same name.
// In text, ${...} is a part, a parameter or a formula; a line that starts with ${?FORMULA} is kept
// only where that is not 0, and one that starts with ${*FORMULA} is written that many times, with
// `each` counting from 1. In formulas a choice counts from 0, and given_NAME says that NAME was
// typed.
#ifndef RAVINE_CLI_NEW_TEMPLATE_H
#define RAVINE_CLI_NEW_TEMPLATE_H

#include "cli/draft/draft.h"

typedef enum {
    RV_PARAMETER_PLAIN,
    RV_PARAMETER_RECORD,
    RV_PARAMETER_LAYERS,
    RV_PARAMETER_SOILS,
    RV_PARAMETER_PROFILE,
    RV_PARAMETER_GRID,
    RV_PARAMETER_TEXT // which the case reads
} rv_parameter_kind;

typedef struct {
    const char *name, *help, *fallback;
    const char *alias; // or NULL
    const char *owner; // the template or base that defines it
    rv_parameter_kind kind;
    const char *choices; // "P|SV|SH"; NULL for a number
    const char *unit;
    double range[2];
} rv_template_parameter;

typedef struct {
    rv_strings names, texts;
} rv_definitions;

typedef struct {
    const char *name, *summary, *body;
    rv_strings geometry_names, geometry_texts;
    int parameter_count;
    rv_template_parameter *parameters;
    rv_definitions values, parts;
    rv_definitions rules; // each formula and its complaint
    rv_definitions notes; // each formula and its text
} rv_template;

// By its name or its alias, as a user may type them.
bool rv_parameter_is(const rv_template_parameter *parameter, const char *word);

rv_strings rv_template_names(rv_pool *pool);
const rv_template *rv_template_load(rv_pool *pool, const char *name, rv_error *error);
// A file of templates/parts/, by itself.
const rv_template *rv_template_load_base(rv_pool *pool, const char *name, rv_error *error);
// `words` are "NAME=VALUE", and `order` is the degree that the mesh is sized for.
bool rv_template_fill(rv_pool *pool, const rv_template *model, const rv_strings *words, int order,
                      rv_case_draft *draft, rv_error *error);

#endif
