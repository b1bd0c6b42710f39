#include "cli/borehole.h"

#include "common/text.h"
#include "common/text_table.h"
#include "common/units.h"

#include <math.h>
#include <string.h>

enum { MOST_SOILS = 100, LOG_SIZE_LIMIT = 1 << 20 };
static const double usual_nu = 0.35, usual_rho = 1800, gravity = 9.80665;

// The first five are the inline form's, in its order.
enum { THICKNESS, VS, NU, RHO, QUALITY, VP, BOTTOM, WEIGHT, DAMPING, NAME, QUANTITY_COUNT };

static const struct {
    const char *names; // of its column
    const char *unit;  // of a bare number
    rv_unit_kind kind;
    double range[2]; // in SI
} quantities[QUANTITY_COUNT] = {
    [THICKNESS] = {"thickness|h|thk|layer thickness", "m", RV_UNIT_LENGTH, {0, 1e4}},
    [VS] = {"vs|shear wave velocity|shear wave speed", "m/s", RV_UNIT_SPEED, {20, 5000}},
    [NU] = {"nu|poisson|poisson's ratio|poisson ratio", "", RV_UNIT_NONE, {0, 0.499}},
    [RHO] = {"rho|density", "kg/m3", RV_UNIT_DENSITY, {500, 4000}},
    [QUALITY] = {"Q|Qs", "", RV_UNIT_NONE, {0, 1e4}},
    [VP] = {"vp", "m/s", RV_UNIT_SPEED, {30, 1e4}},
    [BOTTOM] = {"bottom|base|bottom depth|to", "m", RV_UNIT_LENGTH, {0, 1e4}},
    [WEIGHT] = {"unit weight|gamma", "kN/m3", RV_UNIT_FORCE_DENSITY, {5e3, 4e4}},
    [DAMPING] = {"damping|damping ratio", "", RV_UNIT_NONE, {0, 0.25}},
    [NAME] = {"name|soil|description|material|lithology|layer|unit", "", RV_UNIT_NONE, {0, 0}},
};

// One soil as typed: a text and a unit for each quantity, or NULL.
typedef struct {
    const char *where;
    const char *cells[QUANTITY_COUNT], *units[QUANTITY_COUNT];
} entry;

typedef struct {
    rv_pool *pool;
    rv_error *error;
    const char *name;
    bool layered;
    rv_borehole *log;
    double depth;
    bool assumed[QUANTITY_COUNT];
} reader;

static const char *title_of(rv_pool *pool, int quantity) {
    return rv_text_split(pool, quantities[quantity].names, '|').items[0];
}

static bool is_blank(const char *cell) {
    const char *const marks[] = {"", "-", "inf", "half-space", "∞"};
    for (int i = 0; i < RV_LENGTH(marks); i++)
        if (rv_text_same_word(cell, marks[i]))
            return true;
    return false;
}

// NaN where it is not given.
static double read_cell(reader *in, const entry *row, int quantity) {
    if (!row->cells[quantity] || is_blank(row->cells[quantity]))
        return NAN;
    char *text = rv_format(in->pool, "%s", row->cells[quantity]);
    char *comma = strchr(text, ',');
    if (comma)
        *comma = '.';
    double value = NAN;
    const char *rest = rv_text_number(text, &value);
    const char *unit = row->units[quantity];
    if (!unit || is_blank(unit))
        unit = quantities[quantity].unit;
    if (rest && !*rest && *unit)
        text = rv_format(in->pool, "%s %s", text, unit);
    const char *what = rv_format(in->pool, "%s: %s", row->where, title_of(in->pool, quantity));
    const double *range = quantities[quantity].range;
    double size = quantity == WEIGHT ? 1e3 : 1;
    if (rv_units_parse(in->pool, text, quantities[quantity].kind, what, &value, in->error) &&
        !(value >= range[0] && value <= range[1]))
        rv_refuse(in->error, "%s: %s is out of range; give %g to %g %s, or name its unit", what,
                  text, range[0] / size, range[1] / size, quantities[quantity].unit);
    return value;
}

// Whichever of two ways to give a quantity was used.
static double either(reader *in, const entry *row, const int pair[2], double first, double second) {
    if (!isnan(first) && !isnan(second) && fabs(first - second) > 0.02 * fabs(first))
        rv_refuse(in->error, "%s: %s and %s disagree; give just one", row->where,
                  title_of(in->pool, pair[0]), title_of(in->pool, pair[1]));
    in->assumed[pair[0]] |= isnan(first) && isnan(second);
    return isnan(first) ? second : first;
}

static double or_else(double value, double fallback) {
    return isnan(value) ? fallback : value;
}

static bool add_soil(reader *in, const entry *row) {
    double given[QUANTITY_COUNT];
    for (int q = 0; q < NAME; q++)
        given[q] = read_cell(in, row, q);
    rv_soil soil = {.name = row->cells[NAME] ? row->cells[NAME] : "", .vs = given[VS]};
    soil.vp = or_else(given[VP], 0);
    double ratio = pow(given[VP] / given[VS], 2);
    if (isnan(soil.vs) || ratio < 2)
        return rv_refuse(in->error, "%s: give vs, and any vp as at least 1.42 times it",
                         row->where);
    soil.nu = or_else(either(in, row, (int[]){NU, VP}, given[NU], (ratio - 2) / (2 * ratio - 2)),
                      usual_nu);
    soil.rho = or_else(either(in, row, (int[]){RHO, WEIGHT}, given[RHO], given[WEIGHT] / gravity),
                       usual_rho);
    double from_damping = given[DAMPING] == 0 ? 0 : 0.5 / given[DAMPING];
    soil.quality = or_else(either(in, row, (int[]){QUALITY, DAMPING}, given[QUALITY], from_damping),
                           fmax(soil.vs / 10, 5));
    soil.thickness = or_else(
        either(in, row, (int[]){THICKNESS, BOTTOM}, given[THICKNESS], given[BOTTOM] - in->depth),
        0);
    in->depth += soil.thickness;
    rv_borehole *log = in->log;
    if (soil.quality > 0 && soil.quality < 2)
        rv_refuse(in->error, "%s: Q is under 2; give 1 / (2 x damping ratio)", row->where);
    if (log->half_space || soil.thickness < 0)
        rv_refuse(
            in->error,
            "%s: list the layers from the top down, each with a thickness; only the last row, "
            "the half-space, may have none",
            row->where);
    if (log->count == MOST_SOILS)
        rv_refuse(in->error, "%s: there are over %d rows; merge similar ones", row->where,
                  MOST_SOILS);
    if (in->layered && soil.thickness == 0)
        log->half_space = RV_COPY(in->pool, &soil, 1);
    else
        *RV_APPEND(in->pool, log->items, log->count) = soil;
    return rv_ok(in->error);
}

static bool read_inline(reader *in, const char *value) {
    rv_strings items = rv_text_split(in->pool, value, ',');
    int first = in->layered ? THICKNESS : VS;
    for (int i = 0; i < items.count; i++) {
        rv_strings cells = rv_text_split(in->pool, items.items[i], ':');
        entry row = {.where = rv_format(in->pool, "%s, item %d", in->name, i + 1)};
        if (first + cells.count <= VS || first + cells.count > QUALITY + 1)
            return rv_refuse(in->error, "%s: write %svs[:nu[:rho[:Q]]], or name a CSV file",
                             row.where, in->layered ? "thickness:" : "");
        for (int c = 0; c < cells.count; c++)
            row.cells[first + c] = cells.items[c];
        if (!add_soil(in, &row))
            return false;
    }
    return true;
}

// -1 for a column that is none of ours. "vs_mps" and the like are not guessed at.
static int quantity_named(reader *in, const char *name) {
    for (int q = 0; q < QUANTITY_COUNT; q++) {
        rv_strings names = rv_text_split(in->pool, quantities[q].names, '|');
        for (int i = 0; i < names.count; i++)
            if (rv_text_same_word(name, names.items[i]))
                return q;
    }
    return -1;
}

static bool read_file(reader *in, const char *path) {
    const char *text = rv_text_read(in->pool, path, LOG_SIZE_LIMIT, in->error);
    rv_text_sheet sheet;
    rv_strings keys = rv_text_split(in->pool, quantities[VS].names, '|');
    if (!text || !rv_text_sheet_parse(in->pool, path, text, &keys, &sheet, in->error))
        return false;
    int *meanings = RV_NEW(in->pool, int, sheet.names.count);
    bool seen[QUANTITY_COUNT] = {0};
    for (int c = 0; c < sheet.names.count; c++) {
        int q = meanings[c] = quantity_named(in, sheet.names.items[c]);
        if (q < 0)
            rv_strings_add(in->pool, &in->log->notes, "%s: the column '%s' is not used", path,
                           sheet.names.items[c]);
        else if (seen[q] && q != NAME)
            return rv_refuse(in->error, "%s: two columns give %s; remove one", path,
                             title_of(in->pool, q));
        else
            seen[q] = true;
    }
    bool measured = seen[THICKNESS] || seen[BOTTOM];
    if (!in->layered && measured)
        rv_strings_add(in->pool, &in->log->notes, "%s: the profile's thicknesses replace these",
                       path);
    if (in->layered && !measured)
        return rv_refuse(in->error,
                         "%s: no column is named thickness, or bottom for the depth of each "
                         "layer's base; name one so",
                         path);
    for (int r = 0; r < sheet.row_count; r++) {
        entry row = {.where = rv_format(in->pool, "%s:%d", path, sheet.rows[r].line)};
        for (int c = 0; c < sheet.rows[r].cells.count; c++) {
            if (meanings[c] < 0)
                continue;
            row.cells[meanings[c]] = sheet.rows[r].cells.items[c];
            row.units[meanings[c]] = sheet.units.items[c];
        }
        if (!add_soil(in, &row))
            return false;
    }
    return true;
}

bool rv_borehole_read(rv_pool *pool, const char *name, const char *value, bool layered,
                      rv_borehole *log, rv_error *error) {
    *log = (rv_borehole){0};
    reader in = {.pool = pool, .error = error, .name = name, .layered = layered, .log = log};
    if (strcmp(value, "none") == 0)
        return true;
    double number = 0;
    const char *rest = rv_text_number(value, &number);
    bool typed = rest && (!*rest || strpbrk(rest, ":,") || strstr(rest, "m/s"));
    if (!(typed && !rv_path_exists(value) ? read_inline(&in, value) : read_file(&in, value)))
        return false;
    rv_strings assumed = {0};
    if (in.assumed[NU])
        rv_strings_add(pool, &assumed, "nu = %g", usual_nu);
    if (in.assumed[RHO])
        rv_strings_add(pool, &assumed, "rho = %g", usual_rho);
    if (in.assumed[QUALITY])
        rv_strings_add(pool, &assumed, "Q = vs / 10");
    if (assumed.count)
        rv_strings_add(pool, &log->notes, "%s: where not given, %s", name,
                       rv_strings_join(pool, &assumed, ", "));
    return true;
}

const char *rv_soil_materials(rv_pool *pool, const rv_soil *soil, const char *label, int interior,
                              int strip) {
    const char *stiffness =
        soil->vp > 0 ? rv_format(pool, "vp: %g", soil->vp) : rv_format(pool, "nu: %g", soil->nu);
    const char *damping =
        soil->quality > 0 ? rv_format(pool, ", Q: %g, frequency: 1", soil->quality) : "";
    const char *anchor = strip ? rv_format(pool, "&%s ", label) : "";
    // YAML would end the comment at a Unicode line break.
    char *name = rv_text_printable(pool, *soil->name ? soil->name : label);
    const char *const breaks[] = {"\xC2\x85", "\xE2\x80\xA8", "\xE2\x80\xA9"};
    for (int i = 0; i < RV_LENGTH(breaks); i++)
        for (char *at; (at = strstr(name, breaks[i]));)
            memset(at, ' ', strlen(breaks[i]));
    return rv_format(pool, "%d: %s{vs: %g, %s, rho: %g%s}  # %s\n%s", interior, anchor, soil->vs,
                     stiffness, soil->rho, damping, name,
                     strip ? rv_format(pool, "%d: *%s\n", strip, label) : "");
}
