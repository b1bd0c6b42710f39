// Labels and units in the headers of record files. Their spellings are too loose for UDUNITS, to
// which G is a gauss and M/S means nothing.
#include "common/records/recording.h"

#include "common/text_table.h"

#include <ctype.h>
#include <math.h>
#include <string.h>
#include <strings.h>

const char *const rv_quantity_names[RV_NO_QUANTITY + 1] = {"displacement", "velocity",
                                                           "acceleration", "values"};

static const struct {
    const char *name;
    rv_record_unit unit;
} UNITS[] = {
    {"g", {RV_ACCELERATION, 9.80665}},     {"mg", {RV_ACCELERATION, 9.80665e-3}},
    {"%g", {RV_ACCELERATION, 9.80665e-2}}, {"gal", {RV_ACCELERATION, 0.01}},
    {"gals", {RV_ACCELERATION, 0.01}},     {"m", {RV_DISPLACEMENT, 1}},
    {"cm", {RV_DISPLACEMENT, 0.01}},       {"mm", {RV_DISPLACEMENT, 1e-3}},
    {"um", {RV_DISPLACEMENT, 1e-6}},       {"nm", {RV_DISPLACEMENT, 1e-9}},
    {"in", {RV_DISPLACEMENT, 0.0254}},     {"inch", {RV_DISPLACEMENT, 0.0254}},
    {"inches", {RV_DISPLACEMENT, 0.0254}}, {"ft", {RV_DISPLACEMENT, 0.3048}},
};

// Steps over `word` if it comes next, whole.
static bool take(const char **text, const char *word) {
    const char *at = *text + strspn(*text, " ");
    size_t length = strlen(word);
    if (strncasecmp(at, word, length) != 0 ||
        (isalpha((unsigned char)word[length - 1]) && isalpha((unsigned char)at[length])))
        return false;
    *text = at + length;
    return true;
}

// How many times a length is divided by seconds; over 2 for anything else.
static int count_rates(const char **text) {
    int rates = 0;
    while (take(text, "/") || take(text, "_")) {
        if (!take(text, "s") && !take(text, "sec"))
            return RV_NO_QUANTITY;
        rates += 1 + (take(text, "2") || take(text, "^2") || take(text, "**2") || take(text, "²"));
    }
    if (rates > 0 || !(take(text, "s") || take(text, ".s") || take(text, "*s")))
        return rates;
    take(text, "^");
    if (take(text, "-1"))
        return 1;
    return take(text, "-2") ? 2 : RV_NO_QUANTITY;
}

rv_record_unit rv_record_unit_read(const char *text) {
    for (int i = 0; text && i < RV_LENGTH(UNITS); i++) {
        if (!take(&text, UNITS[i].name))
            continue;
        int order = (int)UNITS[i].unit.quantity + count_rates(&text);
        if (order < RV_NO_QUANTITY && !isdigit((unsigned char)*text) && *text != '^' &&
            *text != '*')
            return (rv_record_unit){(rv_quantity)order, UNITS[i].unit.size};
        break;
    }
    return (rv_record_unit){RV_NO_QUANTITY, 0};
}

const char *rv_record_field(const rv_strings *lines, const char *label) {
    for (int i = 0; i < lines->count; i++)
        for (const char *at = lines->items[i]; *at; at++) {
            const char *rest = at;
            if (*at != ' ' && (at == lines->items[i] || !isalnum((unsigned char)at[-1])) &&
                take(&rest, label))
                return rest + strspn(rest, " \t:=");
        }
    return NULL;
}

double rv_record_number(const rv_strings *lines, const char *label) {
    const char *field = rv_record_field(lines, label);
    double value = 0;
    return field && rv_text_number(field, &value) ? value : NAN;
}

rv_record_unit rv_record_stated_unit(const rv_strings *lines) {
    const char *const labels[] = {"units of", "units are", "units in", "units", "unit"};
    const char *field = NULL;
    for (int i = 0; i < RV_LENGTH(labels) && !field; i++)
        field = rv_record_field(lines, labels[i]);
    return rv_record_unit_read(field);
}
