#include "common/expression.h"

#include "common/text/depth_value.h"
#include "common/text/table.h"
#include "common/text/text.h"

#include <ctype.h>
#include <math.h>
#include <muParserDLL.h>
#include <stdlib.h>
#include <string.h>

enum { TIME = 3, VARIABLE_COUNT = 4, LONGEST_EXPRESSION = 10000 };

static const char *const AXES[] = {"x", "y", "z"};

struct rv_expression {
    muParserHandle_t parser;
    double variables[VARIABLE_COUNT];
    double factor;    // from its unit to SI
    const char *last; // the name of the variable after the axes
};

// An expression has no implied products, so a word after a number or a bracket can only be a unit.
static bool is_unit(const char *text) {
    unsigned char first = (unsigned char)text[strspn(text, " \t")];
    return isalpha(first) || first >= 0x80;
}

static bool is_number(const char *text) {
    const char *end = rv_text_number(text, &(double){0});
    if (!end) // to be refused as a number that is not finite
        return rv_text_same_word(text, "nan") || rv_text_same_word(text, "inf");
    return !end[strspn(end, " \t\n")] || is_unit(end) || strcmp(end + strspn(end, " "), "%") == 0;
}

// The unit of "(expression) unit", or NULL.
static const char *find_unit(const char *text) {
    const char *at = text + strspn(text, "+- ");
    if (*at != '(')
        return NULL;
    for (int depth = 0; *at; at++) {
        depth += (*at == '(') - (*at == ')');
        if (depth == 0)
            return is_unit(at + 1) ? at + 1 : NULL;
    }
    return NULL;
}

static bool assigns(const char *text) {
    for (const char *at = text; (at = strchr(at, '=')); at++)
        if (at[1] != '=' && (at == text || !strchr("<>=!", at[-1])))
            return true;
    return false;
}

// The end of the operand of a comparison that starts at `at`.
static const char *operand_end(const char *at) {
    for (int depth = 0; *at && (depth > 0 || !strchr("<>=!&|?:,)", *at)); at++)
        depth += (*at == '(') - (*at == ')');
    return at;
}

// 1 < x < 2 becomes 1 < x && x < 2. As in C, muParser would compare a truth value with 2.
static const char *spell_out_chains(rv_pool *pool, const char *text) {
    for (size_t at = 0; text[at += strcspn(text + at, "<>")];) {
        if (strlen(text) > 2 * (size_t)LONGEST_EXPRESSION)
            return ""; // which is refused
        at += text[at + 1] == '=' ? 2 : 1;
        const char *middle = text + at;
        const char *end = operand_end(middle);
        if (*end == '<' || *end == '>')
            text = rv_format(pool, "%.*s && %s", (int)(end - text), text, middle);
    }
    return text;
}

static rv_expression *create(rv_pool *pool, const char *text, double factor, const char *last) {
    rv_expression *expression = RV_NEW(pool, rv_expression, 1);
    expression->factor = factor;
    expression->last = last;
    expression->parser = mupCreate(muBASETYPE_FLOAT);
    rv_pool_defer(pool, mupRelease, expression->parser);
    mupClearConst(expression->parser); // its own _pi has only 13 digits
    mupDefineConst(expression->parser, "pi", M_PI);
    for (int i = 0; i < VARIABLE_COUNT; i++)
        mupDefineVar(expression->parser, i == TIME ? last : AXES[i], &expression->variables[i]);
    mupSetExpr(expression->parser, spell_out_chains(pool, text));
    return expression;
}

static bool refuse_syntax(const rv_value *value, const char *text, int position, rv_error *error) {
    bool inside = position > 0 && position < (int)strlen(text);
    return rv_refuse(error,
                     "%s: cannot read the expression '%.200s'%s%.20s%s; write it as in "
                     "1e5 * sin(2*pi*t) * (t <= 1), with any unit last, as in (1 - x/5) kPa",
                     value->where, text, inside ? " near '" : "", inside ? text + position : "",
                     inside ? "'" : "");
}

static bool note_variables(rv_value *value, const char *text, rv_error *error) {
    const rv_expression *expression = value->expression;
    int count = mupGetExprVarNum(expression->parser);
    if (mupError(expression->parser))
        return refuse_syntax(value, text, mupGetErrorPos(expression->parser), error);
    for (int i = 0; i < count; i++) {
        const char *name = NULL;
        double *address = NULL;
        mupGetExprVar(expression->parser, (unsigned)i, &name, &address);
        if (!address)
            return rv_refuse(error,
                             "%s: unknown name '%s' in '%.200s'; use x, y, z, %s, pi and functions "
                             "such as sin(x)",
                             value->where, name, text, expression->last);
        if (address == &expression->variables[TIME])
            value->uses_time = true;
        else
            value->uses_space = true;
    }
    return true;
}

static bool compile(rv_pool *pool, const char *text, double factor, const char *last,
                    rv_value *value, rv_error *error) {
    if (strlen(text) > LONGEST_EXPRESSION)
        return rv_refuse(error, "%s: the expression has over %d characters; shorten it",
                         value->where, LONGEST_EXPRESSION);
    if (assigns(text))
        return rv_refuse(error, "%s: '%.200s' assigns; give the value alone, and compare with ==",
                         value->where, text);
    value->expression = create(pool, text, factor, last);
    if (!note_variables(value, text, error))
        return false;
    muParserHandle_t parser = value->expression->parser;
    int count = 0;
    const double *results = mupEvalMulti(parser, &count);
    if (mupError(parser))
        return refuse_syntax(value, text, mupGetErrorPos(parser), error);
    if (count != 1)
        return rv_refuse(error, "%s: '%.200s' is a list; give one value, with a point for decimals",
                         value->where, text);
    if (value->uses_space || value->uses_time)
        return true;
    value->constant = factor * results[0];
    value->expression = NULL;
    return isfinite(value->constant) ||
           rv_refuse(error, "%s: '%.200s' is not a finite number; correct it", value->where, text);
}

static bool parse(rv_pool *pool, const char *text, rv_unit_kind kind, const char *what,
                  const char *last, rv_value *value, rv_error *error) {
    *value = (rv_value){.given = true, .where = what};
    if (is_number(text))
        return rv_units_parse(pool, text, kind, what, &value->constant, error);
    const char *unit = find_unit(text);
    if (!unit)
        return compile(pool, text, 1, last, value, error);
    double factor = 1;
    return rv_units_parse(pool, rv_format(pool, "1 %s", unit), kind, what, &factor, error) &&
           compile(pool, rv_format(pool, "%.*s", (int)(unit - text), text), factor, last, value,
                   error);
}

bool rv_value_parse(rv_pool *pool, const char *text, rv_unit_kind kind, const char *what,
                    rv_value *value, rv_error *error) {
    return parse(pool, text, kind, what, "t", value, error);
}

bool rv_value_parse_with_depth(rv_pool *pool, const char *text, rv_unit_kind kind, const char *what,
                               rv_value *value, rv_error *error) {
    return parse(pool, text, kind, what, "depth", value, error);
}

double rv_value_at(const rv_value *value, const double x[3], double time) {
    rv_expression *expression = value->expression;
    if (!expression)
        return value->constant;
    for (int axis = 0; value->uses_space && axis < 3; axis++)
        expression->variables[axis] = x[axis];
    expression->variables[TIME] = time;
    return expression->factor * mupEval(expression->parser);
}
