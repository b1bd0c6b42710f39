// A template is a YAML header, a line "---", and a case file in which ${...} stands for a
// parameter or a formula of them. The header holds `summary`, `geometry` (files of geo/) and
// `parameters`, each with `default`, `help`, and `choices` or `unit` and `range`.
#ifndef RAVINE_CLI_TEMPLATE_H
#define RAVINE_CLI_TEMPLATE_H

#include "common/pool.h"

typedef struct {
    const char *name, *help, *fallback;
    const char *choices; // "P|SV|SH"; NULL for a number
    const char *unit;
    double range[2];
} rv_template_parameter;

typedef struct {
    const char *name, *summary, *body;
    rv_strings geometry_names, geometry_texts;
    int parameter_count;
    rv_template_parameter *parameters;
} rv_template;

rv_strings rv_template_names(rv_pool *pool);
const rv_template *rv_template_load(rv_pool *pool, const char *name, rv_error *error);
// The text of the case file. `values` are "NAME=VALUE".
const char *rv_template_fill(rv_pool *pool, const rv_template *model, const rv_strings *values,
                             rv_error *error);

#endif
