#include "common/options.h"

#include "common/text.h"

#include <stdlib.h>
#include <string.h>

enum { RANK_LIMIT = 1 << 20 };

typedef enum { SETS_KEY, SETS_ANY_KEY, SETS_RANKS, SETS_OUTPUT, ASKS_CHECK, ASKS_HELP } flag_action;

typedef struct {
    const char *name;
    const char *value; // as the help shows it; NULL when the flag takes none
    flag_action action;
    const char *key; // for SETS_KEY
    const char *help;
} flag;

static const flag flags[] = {
    {"-o", "DIR", SETS_OUTPUT, NULL, "output folder; default: results, beside the case"},
    {"-np", "N", SETS_RANKS, NULL, "number of MPI ranks; default: 1"},
    {"-set", "KEY.PATH=VALUE", SETS_ANY_KEY, NULL, "override any key, such as wave.angle=20"},
    {"-problem", "NAME", SETS_KEY, "problem", "soildynamics"},
    {"-lagrange", "N", SETS_KEY, "mesh.order", "degree of the solution, 1 to 8"},
    {"-timediscretization", "NAME", SETS_KEY, "time.scheme", "central-difference"},
    {"-postprocess", "LETTERS", SETS_KEY, "output.fields", "fields for ParaView, from u, v and a"},
    {"-precision", "NAME", SETS_KEY, "solver.precision", "single or double"},
    {"-kernel", "NAME", SETS_KEY, "solver.kernel", "auto, avx512, avx2, baseline or reference"},
    {"-check", NULL, ASKS_CHECK, NULL, "report size, time step and cost; do not solve"},
    {"-help", NULL, ASKS_HELP, NULL, "show this help"},
};

static const flag *find_flag(rv_pool *pool, const char *name, rv_error *error) {
    rv_strings names = {0};
    for (int i = 0; i < RV_LENGTH(flags); i++) {
        if (rv_text_same_word(strcmp(name, "-h") == 0 ? "-help" : name, flags[i].name))
            return &flags[i];
        rv_strings_add(pool, &names, "%s", flags[i].name);
    }
    rv_refuse(error, "unknown flag '%s'; %s", name, rv_text_suggest(pool, name, &names));
    return NULL;
}

static bool read_ranks(const char *value, int *ranks, rv_error *error) {
    char *end = NULL;
    long count = strtol(value, &end, 10);
    if (*end || count < 1 || count > RANK_LIMIT)
        return rv_refuse(error, "-np %s: give a whole number of ranks from 1 to %d", value,
                         RANK_LIMIT);
    *ranks = (int)count;
    return true;
}

static bool apply(rv_pool *pool, const flag *given, const char *value, rv_options *options,
                  rv_error *error) {
    if (given->value && !value[0])
        return rv_refuse(error, "%s needs a value; write %s %s", given->name, given->name,
                         given->value);
    if (!given->value && value[0])
        return rv_refuse(error, "%s takes no value; remove '=%s'", given->name, value);
    switch (given->action) {
    case SETS_KEY:
        rv_strings_add(pool, &options->settings, "%s=%s", given->key, value);
        break;
    case SETS_ANY_KEY:
        rv_strings_add(pool, &options->settings, "%s", value);
        break;
    case SETS_RANKS:
        return read_ranks(value, &options->ranks, error);
    case SETS_OUTPUT:
        options->output = value;
        break;
    case ASKS_CHECK:
        options->check = true;
        break;
    case ASKS_HELP:
        options->help = true;
        break;
    }
    return true;
}

bool rv_options_parse(rv_pool *pool, int count, char *const *words, rv_options *options,
                      rv_error *error) {
    *options = (rv_options){0};
    for (int i = 0; i < count; i++) {
        const char *word = words[i];
        if (word[0] != '-') {
            rv_strings_add(pool, &options->operands, "%s", word);
            continue;
        }
        word += word[1] == '-';
        int length = (int)strcspn(word, "=");
        const flag *given = find_flag(pool, rv_format(pool, "%.*s", length, word), error);
        if (!given)
            return false;
        const char *value = word[length] ? word + length + 1 : "";
        if (given->value && !word[length] && i + 1 < count && words[i + 1][0] != '-')
            value = words[++i];
        if (!apply(pool, given, value, options, error))
            return false;
    }
    return true;
}

const char *rv_options_describe(rv_pool *pool) {
    rv_strings lines = {0};
    for (int i = 0; i < RV_LENGTH(flags); i++) {
        const char *value = flags[i].value ? flags[i].value : "";
        rv_strings_add(pool, &lines, "  %-26s%s\n", rv_format(pool, "%s %s", flags[i].name, value),
                       flags[i].help);
    }
    return rv_strings_join(pool, &lines, "");
}
