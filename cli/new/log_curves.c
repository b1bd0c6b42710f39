// The cells of a log's row that choose its modulus-reduction and damping curves.
#include "cli/new/log_rows.h"

#include "common/materials/curves.h"
#include "common/text/table.h"
#include "common/text/text.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

enum { LINEAR = -1, UNKNOWN = -2 };
_Static_assert(RV_LOG_CURVES - RV_LOG_PI == RV_INDEX_COUNT, "a column for each index");

// A name is made of its family's own pieces, and perhaps of those that go with them. Any other
// word, such as "upper" or "clay", may mean other curves.
static const struct {
    const char *own, *others;
} FAMILIES[] = {
    [RV_DARENDELI] = {"darendeli|darandeli|darendelli", "stokoe|2001|01|sand|silt|clay"},
    [RV_MENQ] = {"menq", "stokoe|2003|03|sand|gravel"},
    [RV_SEED_IDRISS] = {"seed|sandi|si", "idriss|idris|1970|70|sand"},
    [RV_VUCETIC_DOBRY] = {"vucetic|vueti|dobry|vandd|vd", "1991|91|clay"},
    [RV_EPRI] = {"epri", "1993|93"},
};
static const char JOINING[] = "and|etal|mean|average|avg|curves|curve|model";

// Its ASCII letters and digits, in lower case.
static char *squeeze(rv_pool *pool, const char *text) {
    char *kept = rv_format(pool, "%s", text);
    char *end = kept;
    for (; *text; text++)
        if (isalnum((unsigned char)*text))
            *end++ = (char)tolower((unsigned char)*text);
    *end = '\0';
    return kept;
}

// The length of the first of `pieces` that `text` starts with, or 0.
static size_t piece_at(const char *text, const char *pieces) {
    for (size_t length; (length = strcspn(pieces, "|")); pieces += length + (pieces[length] != 0))
        if (strncmp(text, pieces, length) == 0)
            return length;
    return 0;
}

static bool is_one_of(rv_pool *pool, const char *cell, const char *words) {
    const char *word = squeeze(pool, cell);
    return *word && piece_at(word, words) == strlen(word);
}

static bool is_empty(rv_pool *pool, const char *cell) {
    return !cell || !cell[strspn(cell, "- ")] || is_one_of(pool, cell, "na|none");
}

static bool spells(const char *word, int family) {
    bool named = false;
    for (size_t length = 0; *word; word += length) {
        length = piece_at(word, FAMILIES[family].own);
        named = named || length;
        if (!length && !(length = piece_at(word, FAMILIES[family].others)) &&
            !(length = piece_at(word, JOINING)))
            return false;
    }
    return named;
}

// `plasticity` becomes the number in a name such as "Vucetic & Dobry, PI = 30", or NaN.
static int family_of(rv_pool *pool, const char *cell, double *plasticity) {
    *plasticity = NAN;
    if (is_empty(pool, cell) || is_one_of(pool, cell, "linearelastic|linear|elastic"))
        return LINEAR;
    const char *name = cell;
    for (const char *at = cell; *at && name == cell; at++) {
        const bool labelled =
            toupper((unsigned char)at[0]) == 'P' && toupper((unsigned char)at[1]) == 'I';
        const char *rest =
            labelled ? rv_text_number(at + 2 + strspn(at + 2, " =:"), plasticity) : NULL;
        if (rest)
            name = rv_format(pool, "%.*s%s", (int)(at - cell), cell, rest);
    }
    const char *word = squeeze(pool, name);
    for (int family = 0; family < RV_LENGTH(FAMILIES); family++)
        if (spells(word, family))
            return family;
    return UNKNOWN;
}

bool rv_log_names_curves(rv_pool *pool, const char *cell) {
    return family_of(pool, cell, &(double){0}) >= 0;
}

static bool is_filled(rv_pool *pool, const rv_log_row *row, rv_soil_index which) {
    return !is_empty(pool, row->cells[RV_LOG_PI + which]);
}

// The grain size is in millimetres, here and in the range.
static double scale_of(rv_soil_index which) {
    return which == RV_GRAIN_SIZE ? 1e3 : 1;
}

// NaN where it is not given.
static double read_index(rv_pool *pool, const rv_log_row *row, rv_soil_index which,
                         rv_error *error) {
    const char *cell = row->cells[RV_LOG_PI + which];
    if (!is_filled(pool, row, which))
        return NAN;
    if (which == RV_PLASTICITY_INDEX && is_one_of(pool, cell, "np|nonplastic"))
        return 0;
    if (which == RV_OVERCONSOLIDATION && is_one_of(pool, cell, "nc"))
        return 1;
    const char *what = rv_format(pool, "%s: %s", row->where, rv_soil_indices[which].key);
    const char *text = rv_log_with_point(pool, cell);
    double value = NAN;
    const char *rest = rv_text_number(text, &value);
    if (rest && which == RV_GRAIN_SIZE) {
        const char *unit = row->units[RV_LOG_D50] ? row->units[RV_LOG_D50] : "mm";
        rv_units_parse(pool, *rest ? text : rv_format(pool, "%s %s", text, unit), RV_UNIT_LENGTH,
                       what, &value, error);
    } else if (!rest || rest[strspn(rest, which == RV_PLASTICITY_INDEX ? " %" : " ")]) {
        rv_refuse(error, "%s: '%s' is not a number; give one%s, or leave the cell empty", what,
                  cell,
                  which == RV_PLASTICITY_INDEX ? ", or NP for a soil that is not plastic" : "");
    }
    return value;
}

static void check_index(const rv_log_row *row, rv_soil_index which, double value, rv_error *error) {
    const rv_index_facts *facts = &rv_soil_indices[which];
    const double scale = scale_of(which);
    if (value < facts->range[0] || value > facts->range[1])
        rv_refuse(error, "%s: %s: %g is out of range; give %g to %g%s", row->where, facts->key,
                  scale * value, scale * facts->range[0], scale * facts->range[1],
                  which == RV_GRAIN_SIZE ? " mm" : "");
    if (which == RV_PLASTICITY_INDEX && value > 0 && value < 1)
        rv_refuse(error, "%s: PI: %g looks like a share; give it in per cent, as in %g", row->where,
                  value, 100 * value);
}

static void add_once(rv_pool *pool, rv_strings *list, const char *text) {
    if (rv_text_index(list, text) < 0)
        rv_strings_add(pool, list, "%s", text);
}

static const char *spell_index(rv_pool *pool, rv_soil_index which, const char *sign, double value) {
    return rv_format(pool, "%s%s%g%s", rv_soil_indices[which].key, sign, scale_of(which) * value,
                     which == RV_GRAIN_SIZE ? " mm" : "");
}

// The keys of `curves`. `named` is the PI that stands in the curves' name.
static const char *list_keys(rv_pool *pool, const rv_log_row *row, int family, double named,
                             rv_log_gaps *gaps, rv_error *error) {
    const char *type = rv_text_split(pool, RV_CURVE_FAMILIES, '|').items[family];
    rv_strings keys = {0};
    rv_strings_add(pool, &keys, "type: %s", type);
    for (rv_soil_index which = 0; which < RV_INDEX_COUNT; which++) {
        const bool plasticity = which == RV_PLASTICITY_INDEX;
        if (!(rv_family_indices[family] >> which & 1)) {
            if (is_filled(pool, row, which) || (plasticity && !isnan(named)))
                add_once(pool, &gaps->unused,
                         rv_format(pool, "%s by %s", rv_soil_indices[which].key, type));
            continue;
        }
        double value = read_index(pool, row, which, error);
        if (plasticity && fabs(value - named) > 0)
            rv_refuse(error, "%s: PI is %g, but %g in the curves' name; give just one", row->where,
                      value, named);
        value = plasticity && isnan(value) ? named : value;
        check_index(row, which, value, error);
        if (family == RV_VUCETIC_DOBRY && isnan(value))
            rv_refuse(error, "%s: Vucetic and Dobry's curves go by PI; give it in a column 'PI'",
                      row->where);
        if (family == RV_EPRI && !(value > 0)) // its curves for sand go by depth
            continue;
        if (isnan(value))
            add_once(pool, &gaps->assumed,
                     spell_index(pool, which, " = ", rv_soil_indices[which].usual));
        else
            rv_strings_add(pool, &keys, "%s", spell_index(pool, which, ": ", value));
    }
    return rv_strings_join(pool, &keys, ", ");
}

const char *rv_log_read_curves(rv_pool *pool, const rv_log_row *row, bool half_space,
                               rv_log_gaps *gaps, rv_error *error) {
    const char *name = row->cells[RV_LOG_CURVES];
    double named = NAN;
    int family = family_of(pool, name, &named);
    bool has_columns = false;
    bool indexed = false;
    for (rv_soil_index which = 0; which < RV_INDEX_COUNT; which++) {
        has_columns = has_columns || row->cells[RV_LOG_PI + which];
        indexed = indexed || is_filled(pool, row, which);
    }
    if (family == UNKNOWN)
        rv_refuse(error,
                  "%s: there are no curves '%s'; write Darendeli, Menq, Seed-Idriss (the mean for "
                  "sand), Vucetic-Dobry, EPRI or linear, or put a table of yours into the case",
                  row->where, name);
    if (family >= 0 && half_space)
        rv_refuse(error,
                  "%s: with no thickness this row is the half-space, which must stay linear; clear "
                  "its curves, or "
                  "give it a thickness and add a row of rock under it",
                  row->where);
    if (!name && indexed && !half_space) {
        family = RV_DARENDELI;
        add_once(pool, &gaps->assumed, "Darendeli's curves");
    }
    if (family == LINEAR && !half_space && (name ? indexed && !*name : has_columns))
        rv_strings_add(pool, &gaps->notes, "%s: this soil stays linear; for curves, %s", row->where,
                       name ? "name them" : "give its PI, which is 0 or NP for sand");
    return family >= 0 && rv_ok(error) ? list_keys(pool, row, family, named, gaps, error) : NULL;
}
