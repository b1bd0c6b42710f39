// Finds which columns and rows of a file are a borehole log, and their units.
#include "cli/new/log_rows.h"

#include "common/text/cells.h"
#include "common/text/table.h"
#include "common/text/text.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

enum { LOG_SIZE_LIMIT = 1 << 20 };

#define LENGTHS                                                                                    \
    { RV_UNIT_LENGTH, "thick|depth|length|h", "elev|level|water|coord|east|north|station|diam" }
#define SPEEDS                                                                                     \
    { RV_UNIT_SPEED, "vs|vp|veloc|speed", "" }

const rv_log_quantity rv_log_quantities[RV_LOG_QUANTITIES] = {
    [RV_LOG_THICKNESS] = {"thickness|h|thk|thick|layer thickness", "m", "ft", LENGTHS, {0, 1e4}},
    [RV_LOG_VS] = {"vs|shear wave velocity|shear wave speed|shear velocity|s wave velocity",
                   "m/s",
                   "ft/s",
                   SPEEDS,
                   {20, 5000}},
    [RV_LOG_NU] =
        {"nu|poisson|poisson's ratio|poisson ratio", "", "", {RV_UNIT_NONE, "", ""}, {0, 0.499}},
    [RV_LOG_RHO] = {"rho|density|mass density|bulk density",
                    "kg/m3",
                    "pcf",
                    {RV_UNIT_DENSITY, "dens|rho", "weight|gamma"},
                    {500, 4000}},
    [RV_LOG_QUALITY] = {"Q|Qs", "", "", {RV_UNIT_NONE, "", ""}, {0, 1e4}},
    [RV_LOG_VP] = {"vp|p wave velocity", "m/s", "ft/s", SPEEDS, {30, 1e4}},
    [RV_LOG_TOP] = {"top|from|top depth|depth to top|depth from|depth top|top of layer",
                    "m",
                    "ft",
                    LENGTHS,
                    {0, 1e4}},
    [RV_LOG_BOTTOM] = {"bottom|base|to|bottom depth|base depth|depth to bottom|depth to base|"
                       "depth to|depth bottom|bottom of layer",
                       "m",
                       "ft",
                       LENGTHS,
                       {0, 1e4}},
    [RV_LOG_WEIGHT] = {"unit weight|gamma|total unit weight|unit wt|unit wt.",
                       "kN/m3",
                       "pcf",
                       {RV_UNIT_FORCE_DENSITY, "weight|gamma", "dens|rho"},
                       {5e3, 4e4}},
    [RV_LOG_DAMPING] =
        {"damping|damping ratio|Dmin", "", "", {RV_UNIT_NONE, "damping|dmin", ""}, {0, 0.25}},
    [RV_LOG_NAME] = {"name|soil|description|material|lithology|layer|unit|layer name|soil type",
                     "",
                     "",
                     {RV_UNIT_NONE, "", ""},
                     {0, 0}},
    [RV_LOG_PI] = {.names = "PI|P.I.|Ip|plasticity index|plasticity index PI|plasticity index, PI|"
                            "plasticity index Ip|plastic index|plasticity"},
    [RV_LOG_OCR] = {.names = "OCR|O.C.R.|overconsolidation ratio|overconsolidation ratio OCR|"
                             "overconsolidation ratio, OCR|overconsolidation"},
    [RV_LOG_K0] = {.names = "K0|Ko|K₀|at rest coefficient|earth pressure coefficient|"
                            "coefficient of earth pressure at rest|at rest earth pressure"},
    [RV_LOG_CU] = {.names = "Cu|uniformity coefficient|coefficient of uniformity|uniformity"},
    [RV_LOG_D50] = {.names = "D50|median grain size|mean grain size"},
    [RV_LOG_CURVES] = {.names = "curves|curve|curve name|curve type|curve set|soil curve|"
                                "soil curves|reference curve|G/Gmax|G/Gmax curve|G/Gmax curves|"
                                "modulus reduction|modulus reduction curve|MRD|MRD curve|"
                                "MRD curves|model|soil model|material model|curve model|"
                                "G/Gmax model|nonlinear model"},
};

typedef struct {
    rv_pool *pool;
    const char *path;
    rv_text_sheet sheet;
    int columns[RV_LOG_QUANTITIES]; // -1 for a quantity that has none
    const char *units[RV_LOG_QUANTITIES];
    rv_strings *notes;
    rv_error *error;
} reader;

const char *rv_log_title(rv_pool *pool, int quantity) {
    return rv_text_split(pool, rv_log_quantities[quantity].names, '|').items[0];
}

char *rv_log_with_point(rv_pool *pool, const char *cell) {
    char *text = rv_format(pool, "%s", cell);
    char *comma = strchr(text, ',');
    if (comma)
        *comma = '.';
    return text;
}

static const char *cell_at(const struct rv_text_row *row, int column) {
    return column < row->cells.count ? row->cells.items[column] : "";
}

// A "soil model" may be Mohr-Coulomb, and "plasticity" may be high or low, so their cells decide.
// Cu with a unit is a strength.
static bool means_otherwise(const reader *in, int column, int quantity) {
    const rv_heading *heading = &in->sheet.headings[column];
    if (quantity == RV_LOG_CU)
        return rv_units_leading(heading->unit, RV_UNIT_STRESS, NULL) > 0;
    bool doubtful = quantity == RV_LOG_CURVES ? !rv_text_mentions(heading->text, "curve|mrd")
                                              : rv_heading_is(heading, "plasticity");
    for (int r = 0; doubtful && r < in->sheet.row_count; r++) {
        const char *cell = cell_at(&in->sheet.rows[r], column);
        doubtful = quantity == RV_LOG_CURVES ? !rv_log_names_curves(in->pool, cell)
                                             : !rv_text_starts_with_number(cell);
    }
    return doubtful;
}

// -1 for a column that is none of ours.
static int quantity_of(const reader *in, int column) {
    for (int q = 0; q < RV_LOG_QUANTITIES; q++) {
        rv_strings names = rv_text_split(in->pool, rv_log_quantities[q].names, '|');
        for (int i = 0; i < names.count; i++)
            if (rv_heading_is(&in->sheet.headings[column], names.items[i]))
                return means_otherwise(in, column, q) ? -1 : q;
    }
    return -1;
}

static bool has(const reader *in, int quantity) {
    return in->columns[quantity] >= 0;
}

static bool is_used(const reader *in, int column) {
    for (int q = 0; q < RV_LOG_QUANTITIES; q++)
        if (in->columns[q] == column)
            return true;
    return false;
}

static bool find_columns(reader *in) {
    const rv_text_sheet *sheet = &in->sheet;
    for (int q = 0; q < RV_LOG_QUANTITIES; q++)
        in->columns[q] = -1;
    for (int c = 0; c < sheet->column_count; c++) {
        int q = quantity_of(in, c);
        if (q >= 0 && q != RV_LOG_NAME && has(in, q))
            return rv_refuse(in->error, "%s: two columns give %s; remove one", in->path,
                             rv_log_title(in->pool, q));
        if (q >= 0)
            in->columns[q] = c;
    }
    if (has(in, RV_LOG_THICKNESS)) // then it may be an elevation
        in->columns[RV_LOG_TOP] = -1;
    if (!has(in, RV_LOG_CURVES)) // only Menq's take these, and they must be named
        in->columns[RV_LOG_CU] = in->columns[RV_LOG_D50] = -1;
    if (has(in, RV_LOG_D50) && *sheet->headings[in->columns[RV_LOG_D50]].unit)
        in->units[RV_LOG_D50] = sheet->headings[in->columns[RV_LOG_D50]].unit;
    for (int c = 0; c < sheet->column_count; c++)
        if (!is_used(in, c) && quantity_of(in, c) != RV_LOG_NAME)
            rv_strings_add(in->pool, in->notes, "%s: the column '%s' is not used", in->path,
                           sheet->headings[c].name);
    return true;
}

// No soil has a density of two short tons to a cubic metre.
static const char *with_metric_tons(const reader *in, const char *unit) {
    const char *slash = strchr(unit, '/');
    if (!slash || tolower((unsigned char)slash[1]) != 'm' || strncasecmp(unit, "tonne", 5) == 0 ||
        !(strncasecmp(unit, "ton", 3) == 0 || strncasecmp(unit, "mt/", 3) == 0))
        return unit;
    rv_strings_add(in->pool, in->notes, "%s: in %s, a ton is taken as 1000 kg", in->path, unit);
    return rv_format(in->pool, "t%s", slash);
}

static bool is_in_feet(const reader *in, int quantity) {
    rv_unit_kind kind = rv_log_quantities[quantity].topic.kind;
    return in->units[quantity] && (kind == RV_UNIT_LENGTH || kind == RV_UNIT_SPEED) &&
           rv_unit_is_feet(rv_units_leading(in->units[quantity], kind, NULL));
}

// Returns the line of a title that gives it, or 0.
static int find_unit(reader *in, int quantity) {
    const rv_unit_topic *topic = &rv_log_quantities[quantity].topic;
    const rv_heading *heading = &in->sheet.headings[in->columns[quantity]];
    if (*heading->unit && !rv_text_same_word(heading->unit, "-")) {
        in->units[quantity] = with_metric_tons(in, heading->unit);
        return 0;
    }
    rv_stated_unit stated = {0};
    if (*topic->own_words)
        rv_find_stated_unit(in->pool, &in->sheet.remarks, topic, &stated, in->error);
    if (!stated.name || (topic->kind == RV_UNIT_NONE && !stated.named))
        return 0;
    in->units[quantity] = stated.name;
    rv_strings_add(in->pool, in->notes, "%s:%d: by this line, %s is in %s", in->path, stated.line,
                   heading->name, stated.name);
    return stated.line;
}

// A title in feet speaks for the whole log, but one column in feet says nothing of the others.
static bool find_units(reader *in) {
    int in_feet = -1;
    int title = 0;
    for (int q = 0; q < RV_LOG_NAME && rv_ok(in->error); q++) {
        int line = has(in, q) ? find_unit(in, q) : 0;
        if (is_in_feet(in, q)) {
            in_feet = q;
            title = line ? line : title;
        }
    }
    for (int q = 0; in_feet >= 0 && q < RV_LOG_NAME; q++) {
        const rv_log_quantity *quantity = &rv_log_quantities[q];
        if (!has(in, q) || in->units[q] || !*quantity->with_feet)
            continue;
        const char *name = in->sheet.headings[in->columns[q]].name;
        if (title) {
            in->units[q] = quantity->with_feet;
            rv_strings_add(in->pool, in->notes, "%s:%d: this line says feet, so %s is taken in %s",
                           in->path, title, name, quantity->with_feet);
        } else if (quantity->topic.kind == RV_UNIT_LENGTH ||
                   quantity->topic.kind == RV_UNIT_SPEED) {
            rv_refuse(in->error,
                      "%s: the column '%s' has no unit, and %s is in feet; write '%s (%s)' or "
                      "'%s (%s)'",
                      in->path, name, rv_log_title(in->pool, in_feet), name, quantity->with_feet,
                      name, quantity->unit);
        }
    }
    return rv_ok(in->error);
}

// Spreadsheets say density for a unit weight.
static void tell_weight_from_density(reader *in) {
    const char *unit = in->units[RV_LOG_RHO];
    if (!unit || has(in, RV_LOG_WEIGHT) || rv_units_leading(unit, RV_UNIT_DENSITY, NULL) > 0 ||
        rv_units_leading(unit, RV_UNIT_FORCE_DENSITY, NULL) == 0)
        return;
    in->columns[RV_LOG_WEIGHT] = in->columns[RV_LOG_RHO];
    in->units[RV_LOG_WEIGHT] = unit;
    in->columns[RV_LOG_RHO] = -1;
}

static bool names_summary(rv_pool *pool, const char *cell) {
    static const char words[] = "total|totals|subtotal|sum|Σ|average|averages|avg|mean|median|min|"
                                "max|minimum|maximum|overall|weighted|harmonic|time|site|vs";
    size_t length = strcspn(cell, " .,:_-=(0123456789");
    const char *first = rv_format(pool, "%.*s", (int)length, cell);
    rv_strings known = rv_text_split(pool, words, '|');
    bool found = false;
    for (int i = 0; i < known.count; i++)
        found = found || strcasecmp(first, known.items[i]) == 0;
    // "Site fill" is a soil, and "site period" is not.
    if (strcasecmp(first, "site") == 0 || strcasecmp(first, "time") == 0)
        return rv_text_mentions(cell, "class|period|average|vs");
    return found || rv_text_mentions(cell, "vs30");
}

static bool holds_number(const struct rv_text_row *row) {
    for (int c = 0; c < row->cells.count; c++)
        if (rv_text_starts_with_number(row->cells.items[c]))
            return true;
    return false;
}

// "#1 fill" is a name, and "# fill" or "#4" under a thickness are rows put out of use.
static bool is_commented_out(const reader *in, const struct rv_text_row *row) {
    const char *text = row->text;
    bool labels = !is_used(in, 0) || in->columns[RV_LOG_NAME] == 0;
    return text[0] == '#' && !rv_text_cell_failed(text) &&
           !(labels && (isdigit((unsigned char)text[1]) || strchr(",;\t", text[1])));
}

static bool is_soil(const reader *in, int index) {
    const rv_text_sheet *sheet = &in->sheet;
    const struct rv_text_row *row = &sheet->rows[index];
    if (is_commented_out(in, row))
        return false;
    for (int c = 0; c < row->cells.count; c++)
        if ((c == 0 || c == in->columns[RV_LOG_NAME]) &&
            names_summary(in->pool, row->cells.items[c]))
            return false;
    // Words under the last numbers are a footnote. Above them they are a soil with no values.
    int next = index;
    while (next < sheet->row_count && !holds_number(&sheet->rows[next]))
        next++;
    return next < sheet->row_count || index == 0;
}

static bool check_depths(const reader *in, bool layered) {
    bool measured = has(in, RV_LOG_THICKNESS) || has(in, RV_LOG_BOTTOM) || has(in, RV_LOG_TOP);
    if (!layered && measured)
        rv_strings_add(in->pool, in->notes, "%s: the profile's thicknesses replace these",
                       in->path);
    return !layered || measured ||
           rv_refuse(in->error,
                     "%s: no column is named thickness, or bottom or top for the depth of each "
                     "layer's base or top; name one so",
                     in->path);
}

bool rv_log_read_file(rv_pool *pool, const char *path, bool layered, rv_log_rows *rows,
                      rv_strings *notes, rv_error *error) {
    reader in = {.pool = pool, .path = path, .notes = notes, .error = error};
    const char *text = rv_text_read(pool, path, LOG_SIZE_LIMIT, error);
    rv_strings keys = rv_text_split(pool, rv_log_quantities[RV_LOG_VS].names, '|');
    if (!text || !rv_text_sheet_parse(pool, path, text, &keys, &in.sheet, error) ||
        !find_columns(&in) || !check_depths(&in, layered) || !find_units(&in))
        return false;
    tell_weight_from_density(&in);
    rv_strings left_out = {0};
    for (int r = 0; r < in.sheet.row_count; r++) {
        const struct rv_text_row *typed = &in.sheet.rows[r];
        if (!is_soil(&in, r)) {
            rv_text_note_row(pool, &left_out, path, typed->line, typed->text);
            continue;
        }
        rv_log_row *row = RV_APPEND(pool, rows->items, rows->count);
        row->where = rv_format(pool, "%s:%d", path, typed->line);
        for (int q = 0; q < RV_LOG_QUANTITIES; q++) {
            row->cells[q] = has(&in, q) ? cell_at(typed, in.columns[q]) : NULL;
            row->units[q] = in.units[q];
        }
    }
    rv_strings_extend(pool, notes, &left_out);
    return rows->count > 0 ||
           rv_refuse(error, "%s: none of its rows is a soil; give one under the header", path);
}
