#include "cli/new/scope.h"

#include "common/text/text.h"

#include <muParserDLL.h>
#include <string.h>

void rv_scope_add(rv_scope *scope, rv_symbol symbol) {
    *RV_APPEND(scope->pool, scope->symbols, scope->count) = symbol;
}

static const rv_symbol *find(const rv_scope *scope, const char *name) {
    for (int i = scope->count - 1; i >= 0; i--)
        if (strcmp(scope->symbols[i].name, name) == 0)
            return &scope->symbols[i];
    return NULL;
}

double rv_scope_number(const rv_scope *scope, const char *name) {
    const rv_symbol *symbol = find(scope, name);
    return symbol ? symbol->number : 0;
}

double rv_scope_evaluate(const rv_scope *scope, const char *formula) {
    muParserHandle_t parser = mupCreate(muBASETYPE_FLOAT);
    for (int i = 0; i < scope->count; i++)
        mupDefineVar(parser, scope->symbols[i].name, &scope->symbols[i].number);
    mupSetExpr(parser, formula);
    double value = mupEval(parser);
    if (mupError(parser))
        rv_fail(scope->error, "a template's formula '%s': %s", formula, mupGetErrorMsg(parser));
    mupRelease(parser);
    return value;
}

// Parts name parts only as deep as the built-in templates do.
// NOLINTBEGIN(misc-no-recursion)
static const char *show(const rv_scope *scope, const char *formula) {
    const rv_symbol *symbol = find(scope, formula);
    if (symbol && symbol->text)
        return symbol->expands ? rv_scope_expand(scope, symbol->text) : symbol->text;
    return rv_format(scope->pool, "%.10g", rv_scope_evaluate(scope, formula) + 0.0);
}

// NULL for a line that is left out.
static const char *expand_line(const rv_scope *scope, const char *line) {
    rv_pool *pool = scope->pool;
    rv_strings pieces = {0};
    const char *rest = line;
    for (const char *start; (start = strstr(rest, "${"));) {
        int length = (int)strcspn(start + 2, "}");
        const char *formula = rv_format(pool, "%.*s", length, start + 2);
        if (*formula == '?' && rv_scope_evaluate(scope, formula + 1) == 0)
            return NULL;
        const bool steers = *formula == '?' || *formula == '*';
        const char *text = steers ? "" : show(scope, formula);
        if (!steers && !*text)
            return NULL;
        rv_strings rows = rv_text_split(pool, text, '\n');
        rows.count -= rows.count > 1 && !*rows.items[rows.count - 1];
        const char *margin = rv_format(pool, "\n%*s", (int)strspn(line, " "), "");
        rv_strings_add(pool, &pieces, "%.*s%s", (int)(start - rest), rest,
                       rv_strings_join(pool, &rows, margin));
        rest = start + 2 + length;
        rest += *rest == '}';
    }
    rv_strings_add(pool, &pieces, "%s", rest);
    return rv_strings_join(pool, &pieces, "");
}

static void add_line(const rv_scope *scope, const char *line, rv_strings *kept) {
    const char *times = strstr(line, "${*");
    rv_scope own = *scope;
    int count = 1;
    if (times) {
        count = (int)rv_scope_evaluate(
            scope, rv_format(scope->pool, "%.*s", (int)strcspn(times + 3, "}"), times + 3));
        own.symbols = RV_COPY(scope->pool, scope->symbols, scope->count);
    }
    for (int each = 1; each <= count; each++) {
        if (times)
            rv_scope_add(&own, (rv_symbol){"each", .number = each});
        const char *text = expand_line(&own, line);
        if (text)
            rv_strings_add(scope->pool, kept, "%s", text);
    }
}

const char *rv_scope_expand(const rv_scope *scope, const char *text) {
    rv_strings lines = rv_text_split(scope->pool, text, '\n');
    rv_strings kept = {0};
    for (int i = 0; i < lines.count; i++)
        add_line(scope, lines.items[i], &kept);
    return rv_strings_join(scope->pool, &kept, "\n");
}
// NOLINTEND(misc-no-recursion)
