#include "common/units.h"

#include "common/text/table.h"
#include "common/text/units/spelling.h"
#include "common/text/units/spread.h"

#include <ctype.h>
#include <math.h>
#include <string.h>
#include <udunits2.h>

static const struct {
    const char *name, *example, *si, *other_si;
} kinds[] = {
    [RV_UNIT_NONE] = {"a plain number", "0.25", "1", NULL},
    [RV_UNIT_LENGTH] = {"a length", "1.5 km", "m", NULL},
    [RV_UNIT_TIME] = {"a time", "20 ms", "s", NULL},
    [RV_UNIT_FREQUENCY] = {"a frequency", "5 Hz", "Hz", "cycle/s"},
    [RV_UNIT_SPEED] = {"a speed", "2 km/s", "m/s", NULL},
    [RV_UNIT_ACCELERATION] = {"an acceleration", "0.3 g", "m/s2", NULL},
    [RV_UNIT_DENSITY] = {"a mass density", "2 t/m^3", "kg/m3", NULL},
    [RV_UNIT_STRESS] = {"a stress", "200 GPa", "Pa", NULL},
    [RV_UNIT_FORCE] = {"a force", "10 kN", "N", "N/m"},
    [RV_UNIT_FORCE_DENSITY] = {"a force on a unit of volume", "20 kN/m^3", "N/m3", NULL},
    [RV_UNIT_VISCOSITY] = {"a viscosity", "200 kPa s", "Pa s", NULL},
    [RV_UNIT_TOUGHNESS] = {"an energy on a unit of area", "100 J/m^2", "J/m2", NULL},
    [RV_UNIT_MOMENT] = {"a moment", "1e15 N m", "N m", "N"},
    [RV_UNIT_AREA] = {"an area", "2 km^2", "m2", "m"},
    [RV_UNIT_SCALE] = {"a scale", "1 km", "1", "m"},
    [RV_UNIT_ANY] = {"a mechanical quantity", "1.5 km", NULL, NULL},
    [RV_UNIT_ANGLE] = {"an angle", "20 deg", "rad", NULL},
    [RV_UNIT_LINE_LOAD] = {"a force on a unit of length", "10 kN/m", "N/m", NULL},
};

rv_unit_kind rv_units_kind(const char *unit) {
    for (int kind = 0; kind < RV_UNIT_ANY; kind++)
        if (strcmp(unit, kinds[kind].si) == 0)
            return (rv_unit_kind)kind;
    return strcmp(unit, "deg") == 0 ? RV_UNIT_ANGLE : RV_UNIT_NONE;
}

// The database takes tens of milliseconds to load, so that waits for the first unit.
static ut_system *database(void) {
    static ut_system *system;
    if (!system) {
        ut_set_error_message_handler(ut_ignore);
        system = ut_read_xml(NULL);
    }
    return system;
}

// UDUNITS converts between a unit and its inverse, and drops radians, so that it would take 2 s
// for a frequency and 1 rad/s for 1 Hz. Here the quotient must be a bare number.
static bool factor_to(const ut_unit *unit, const char *target_name, double *factor) {
    ut_unit *target = target_name ? ut_parse(database(), target_name, UT_UTF8) : NULL;
    ut_unit *quotient = target ? ut_divide(unit, target) : NULL;
    char definition[256] = "";
    bool bare = quotient && ut_is_dimensionless(quotient) &&
                ut_format(quotient, definition, sizeof definition - 1, UT_DEFINITION) > 0 &&
                !strstr(definition, "rad");
    cv_converter *converter = bare ? ut_get_converter((ut_unit *)unit, target) : NULL;
    bool linear = converter && cv_convert_double(converter, 0) == 0;
    if (linear)
        *factor = cv_convert_double(converter, 1);
    cv_free(converter);
    ut_free(quotient);
    ut_free(target);
    return linear;
}

static bool factor_to_si(const ut_unit *unit, rv_unit_kind kind, double *factor) {
    for (int k = 0; k < RV_LENGTH(kinds); k++)
        if ((kind == RV_UNIT_ANY ? k < RV_UNIT_ANY : k == (int)kind) &&
            (factor_to(unit, kinds[k].si, factor) || factor_to(unit, kinds[k].other_si, factor)))
            return true;
    return false;
}

static bool takes_weight(rv_unit_kind kind) {
    return kind == RV_UNIT_STRESS || kind == RV_UNIT_FORCE || kind == RV_UNIT_FORCE_DENSITY ||
           kind == RV_UNIT_MOMENT || kind == RV_UNIT_LINE_LOAD;
}

// 0 for a unit of another kind, and NaN for an unknown one. A mass may stand for its weight, as in
// kg/cm2.
static double size_of(const char *definition, rv_unit_kind kind) {
    ut_unit *unit = definition && database() ? ut_parse(database(), definition, UT_UTF8) : NULL;
    double size = unit ? 0 : NAN;
    if (unit && !factor_to_si(unit, kind, &size) && takes_weight(kind)) {
        ut_unit *gravity = ut_parse(database(), "standard_free_fall", UT_UTF8);
        ut_unit *weight = ut_multiply(unit, gravity);
        factor_to_si(weight, kind, &size);
        ut_free(weight);
        ut_free(gravity);
    }
    ut_free(unit);
    return size;
}

double rv_units_leading(const char *text, rv_unit_kind kind, const char **end) {
    rv_pool *pool = rv_pool_create();
    rv_spelling spelling = rv_spell_leading_unit(pool, text, kind);
    double size = spelling.doubt ? 0 : size_of(spelling.definition, kind);
    if (end)
        *end = spelling.definition ? spelling.end : text;
    rv_pool_destroy(pool);
    return size > 0 ? size : 0;
}

static bool read_unit(const char *name, rv_unit_kind kind, const char *what, double *factor,
                      rv_error *error) {
    if (!database())
        return rv_fail(error, "%s: cannot load the units; install libudunits2-data", what);
    rv_pool *pool = rv_pool_create();
    rv_spelling spelling = rv_spell_unit(pool, name, kind);
    *factor = size_of(spelling.definition, kind);
    rv_pool_destroy(pool);
    if (spelling.doubt)
        return rv_refuse(error, "%s: the unit '%s' is in doubt: %s", what, name, spelling.doubt);
    if (isnan(*factor))
        return rv_refuse(error, "%s: unknown unit '%s'; write %s, such as %s", what, name,
                         kinds[kind].name, kinds[kind].example);
    return *factor > 0 ||
           rv_refuse(error, "%s: the unit '%s' has the wrong dimension; write %s, such as %s", what,
                     name, kinds[kind].name, kinds[kind].example);
}

// Keeps UDUNITS from reading "2 000" or "1.5.2" as products.
static bool starts_unit(const char *text) {
    unsigned char first = (unsigned char)text[0];
    return isalpha(first) || first == '%' || first >= 0x80;
}

bool rv_units_parse(rv_pool *pool, const char *text, rv_unit_kind kind, const char *what,
                    double *value, rv_error *error) {
    double number = 0;
    const char *end = rv_text_number(text, &number);
    end = end ? end : text;
    if (*end == ',' && isdigit((unsigned char)end[1]))
        return rv_refuse(error,
                         "%s: '%s' is not a finite number; write decimals with a point, and no "
                         "thousands separator",
                         what, text);
    char *unit = rv_format(pool, "%s", end + strspn(end, " \t"));
    for (size_t length = strlen(unit); length && isspace((unsigned char)unit[length - 1]);)
        unit[--length] = '\0';
    double factor = kind == RV_UNIT_ANGLE ? M_PI / 180 : 1;
    bool numeric = end != text && (!unit[0] || starts_unit(unit));
    bool known = !numeric || !unit[0] || read_unit(unit, kind, what, &factor, error);
    rv_release(unit);
    if (!known)
        return false;
    if (!numeric || !isfinite(number * factor))
        return rv_refuse(error, "%s: '%s' is not a finite number; write %s, such as %s", what, text,
                         kinds[kind].name, kinds[kind].example);
    *value = number * factor;
    return true;
}

// 0 unless the unit is `si` over some power of length, and perhaps over an angle.
static double spread_size(rv_pool *pool, const ut_unit *unit, const char *si, int *power) {
    double size = 0;
    for (*power = 0; *power <= RV_GREATEST_SPREAD; ++*power)
        if (factor_to(unit, rv_format(pool, "(%s) m-%d", si, *power), &size) ||
            factor_to(unit, rv_format(pool, "(%s) m-%d/rad", si, *power), &size))
            break;
    return size;
}

bool rv_parse_spread(rv_pool *pool, const char *text, const char *si, const char *what,
                     rv_spread *spread, rv_error *error) {
    *spread = (rv_spread){.power = -1};
    const char *name = rv_text_number(text, &spread->value);
    name = name ? name + strspn(name, " \t") : "";
    if (!starts_unit(name) || !isfinite(spread->value) || !database())
        return rv_units_parse(pool, text, RV_UNIT_NONE, what, &spread->value, error);
    const rv_spelling spelling = rv_spell_unit(pool, name, RV_UNIT_NONE);
    if (spelling.doubt)
        return rv_refuse(error, "%s: the unit '%s' is in doubt: %s", what, name, spelling.doubt);
    ut_unit *unit = spelling.definition ? ut_parse(database(), spelling.definition, UT_UTF8) : NULL;
    const double size = unit ? spread_size(pool, unit, si, &spread->power) : 0;
    ut_free(unit);
    spread->value *= size;
    return (size > 0 && isfinite(spread->value)) ||
           rv_refuse(error,
                     "%s: '%s' is not in a unit of this kind; write it in %s, or in one that "
                     "converts to that",
                     what, text, si);
}
