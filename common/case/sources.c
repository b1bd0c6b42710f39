// Point forces, moment tensors, double couples and faults.
#include "common/case/sources.h"

#include "common/text/text.h"

#include <math.h>

const rv_source_key rv_source_keys[RV_SOURCE_NUMBER_COUNT] = {
    {"x", RV_UNIT_LENGTH},    {"y", RV_UNIT_LENGTH},      {"z", RV_UNIT_LENGTH},
    {"start", RV_UNIT_TIME},  {"strike", RV_UNIT_ANGLE},  {"dip", RV_UNIT_ANGLE},
    {"rake", RV_UNIT_ANGLE},  {"moment", RV_UNIT_MOMENT}, {"magnitude", RV_UNIT_NONE},
    {"slip", RV_UNIT_LENGTH}, {"area", RV_UNIT_AREA},     {"xx", RV_UNIT_MOMENT},
    {"yy", RV_UNIT_MOMENT},   {"zz", RV_UNIT_MOMENT},     {"xy", RV_UNIT_MOMENT},
    {"xz", RV_UNIT_MOMENT},   {"yz", RV_UNIT_MOMENT}};

// The first three are in the order of rv_source_type.
static const char TYPES[] = "force|moment|double-couple|fault";
enum { FAULT = RV_DOUBLE_COUPLE + 1 };

// What gives a double couple its size: the key `doublecouple`.
typedef enum { BY_MOMENT, BY_SLIP, BY_EITHER } sizing;

static const double LARGEST_MAGNITUDE = 10;
// Brune's corner frequency is this times vs (stress drop / moment)^(1/3).
static const double BRUNE_FACTOR = 0.49;

static bool has(const rv_source_row *row, int number) {
    return !isnan(row->values[number]);
}

static double value_or_zero(const rv_source_row *row, int number) {
    return has(row, number) ? row->values[number] : 0;
}

static bool has_any(const rv_source_row *row, int first, int end) {
    bool found = false;
    for (int k = first; k < end; k++)
        found = found || has(row, k);
    return found;
}

static int read_type(rv_section *section) {
    int implied = RV_FORCE;
    if (rv_document_find(section->map, "file"))
        implied = FAULT;
    else if (rv_document_find(section->map, "tensor"))
        implied = RV_MOMENT;
    else if (rv_document_find(section->map, "dip"))
        implied = RV_DOUBLE_COUPLE;
    return rv_get_choice(section, "type", TYPES, implied);
}

static void read_tensor(rv_section *owner, rv_source_row *row) {
    rv_section section = rv_get_section(owner, rv_need(owner, "tensor"));
    for (int k = RV_SOURCE_TENSOR; k < RV_SOURCE_NUMBER_COUNT; k++) {
        const char *name = rv_source_keys[k].name;
        const char *mirror = rv_format(owner->pool, "%c%c", name[1], name[0]);
        double other = rv_get_number(&section, mirror, RV_UNIT_MOMENT, NAN);
        row->values[k] = rv_get_number(&section, name, RV_UNIT_MOMENT, isnan(other) ? 0 : other);
        if (!isnan(other) && other != row->values[k])
            rv_complain(
                &section, mirror,
                rv_format(owner->pool, "a moment tensor is symmetric; give %s alone", name));
    }
    rv_section_end(&section);
}

static rv_source_row read_keys(rv_section *section, int type) {
    rv_source_row row = {.where = section->where};
    for (int k = 0; k < RV_SOURCE_NUMBER_COUNT; k++) {
        bool key = type >= RV_DOUBLE_COUPLE && k >= RV_SOURCE_STRIKE && k < RV_SOURCE_TENSOR;
        row.values[k] =
            key ? rv_get_number(section, rv_source_keys[k].name, rv_source_keys[k].kind, NAN) : NAN;
    }
    if (type == RV_MOMENT)
        read_tensor(section, &row);
    return row;
}

// What is wrong with the numbers of a double couple, or NULL.
static const char *couple_mistake(const rv_source_row *row, sizing asked) {
    bool by_moment = has(row, RV_SOURCE_MOMENT) || has(row, RV_SOURCE_MAGNITUDE);
    bool by_slip = has(row, RV_SOURCE_SLIP) && has(row, RV_SOURCE_AREA);
    const double *values = row->values;
    if (has_any(row, RV_SOURCE_TENSOR, RV_SOURCE_NUMBER_COUNT))
        return "it has both a tensor and a double couple's numbers; keep one or the other";
    if (!has(row, RV_SOURCE_STRIKE) || !has(row, RV_SOURCE_DIP) || !has(row, RV_SOURCE_RAKE))
        return "a double couple needs strike, dip and rake; add what is missing, in degrees";
    if (values[RV_SOURCE_DIP] < 0 || values[RV_SOURCE_DIP] > M_PI / 2 + 1e-9)
        return "the dip is from 0 to 90 degrees; to dip the other way, add 180 to the strike";
    if (has(row, RV_SOURCE_MOMENT) && has(row, RV_SOURCE_MAGNITUDE))
        return "it has both a moment and a magnitude; remove one";
    if (values[RV_SOURCE_MAGNITUDE] > LARGEST_MAGNITUDE)
        return "no magnitude is over 10; if this is a moment, call it 'moment'";
    if (values[RV_SOURCE_MOMENT] < 0 || values[RV_SOURCE_SLIP] < 0 || values[RV_SOURCE_AREA] < 0)
        return "moment, slip and area cannot be negative; to reverse the slip, add 180 to the rake";
    if (asked == BY_MOMENT)
        return by_moment ? NULL : "a force-based double couple needs a moment or a magnitude";
    if (asked == BY_SLIP)
        return by_slip ? NULL : "a displacement-based double couple needs a slip and an area";
    if (by_moment && has_any(row, RV_SOURCE_SLIP, RV_SOURCE_TENSOR))
        return "it is sized twice; give a moment or a magnitude, or else slip and area, or choose "
               "with -doublecouple force-based or displacement-based";
    return by_moment || by_slip ? NULL : "it has no size; add moment, magnitude, or slip and area";
}

// `share` is the row's part of the moment that it states.
static void make_couple(const rv_source_row *row, sizing asked, double share, rv_source *source) {
    const double *values = row->values;
    source->type = RV_DOUBLE_COUPLE;
    source->strike = values[RV_SOURCE_STRIKE];
    source->dip = values[RV_SOURCE_DIP];
    source->rake = values[RV_SOURCE_RAKE];
    if (asked == BY_SLIP || !has_any(row, RV_SOURCE_MOMENT, RV_SOURCE_SLIP))
        source->potency = values[RV_SOURCE_SLIP] * values[RV_SOURCE_AREA];
    else if (has(row, RV_SOURCE_MOMENT))
        source->moment = share * values[RV_SOURCE_MOMENT];
    else
        source->moment = share * pow(10, 1.5 * values[RV_SOURCE_MAGNITUDE] + 9.1);
}

static void make_moment(const rv_source_row *row, rv_source *source) {
    source->type = RV_MOMENT;
    for (int k = RV_SOURCE_TENSOR; k < RV_SOURCE_NUMBER_COUNT; k++) {
        int i = rv_source_keys[k].name[0] - 'x';
        int j = rv_source_keys[k].name[1] - 'x';
        source->tensor[i][j] = source->tensor[j][i] = value_or_zero(row, k);
    }
}

static void make_source(const rv_section *section, const rv_source_row *row, sizing asked,
                        double share, rv_source *source) {
    source->where = section->where;
    source->start = value_or_zero(row, RV_SOURCE_START);
    if (has_any(row, RV_SOURCE_TENSOR, RV_SOURCE_NUMBER_COUNT) &&
        !has_any(row, RV_SOURCE_STRIKE, RV_SOURCE_TENSOR)) {
        make_moment(row, source);
        return;
    }
    const char *mistake = couple_mistake(row, asked);
    if (mistake)
        rv_refuse(section->error, "%s: %s: %s", row->where, section->path, mistake);
    else
        make_couple(row, asked, share, source);
}

static void add_fault(rv_section *section, const rv_source_row *keys, sizing asked, rv_stage *stage,
                      rv_case *result) {
    rv_source_rows rows = rv_case_read_fault(section, keys, result);
    double share = has_any(keys, RV_SOURCE_MOMENT, RV_SOURCE_SLIP) ? 1.0 / rows.count : 1;
    for (int r = 0; r < rows.count; r++) {
        const rv_source_row *row = &rows.items[r];
        rv_source *source = RV_APPEND(section->pool, stage->sources, stage->source_count);
        source->at = (rv_tuple){
            2 + has(row, RV_SOURCE_Z),
            {row->values[RV_SOURCE_X], row->values[RV_SOURCE_Y], value_or_zero(row, RV_SOURCE_Z)},
            row->where};
        make_source(section, row, asked, share, source);
    }
    rv_release(rows.items);
}

// The case is read before the mesh, so the mesher checks that this is the rock at the source.
static const rv_material *find_rock(rv_section *section, int index, const rv_case *result) {
    const char *name = rv_get_text(section, "rock", NULL);
    const rv_material *rock = NULL;
    const rv_material *named = NULL;
    const int known = rv_case_materials_by(result, index);
    for (int m = 0; m < known; m++) {
        const rv_material *material = &result->materials[m];
        if (name ? rv_text_same_word(name, material->group.name) : !rock || material->mu > rock->mu)
            rock = material;
        if (name && rv_text_same_word(name, rv_material_name(material)))
            named = material;
    }
    rock = rock ? rock : named;
    if (name && !rock)
        rv_complain(section, "rock", "no material has this name; give one as under 'materials'");
    return rock;
}

// That of the mean point of a fault.
static double find_corner(rv_section *section, int index, double stress_drop, rv_source *points,
                          int count, rv_case *result) {
    const rv_material *rock = find_rock(section, index, result);
    if (!rock || !rv_ok(section->error))
        return 1;
    double moment = 0;
    for (int p = 0; p < count; p++) {
        double squares = 0;
        for (int k = 0; k < 9; k++)
            squares += pow(points[p].tensor[k / 3][k % 3], 2);
        moment += (points[p].moment + rock->mu * points[p].potency + sqrt(squares / 2)) / count;
        points[p].presumed_rock = rv_get(section, "rock") ? NULL : rock;
    }
    double speed = rv_shear_speed(rock);
    double corner = BRUNE_FACTOR * speed * cbrt(stress_drop / moment);
    if (!(corner > 0 && isfinite(corner)))
        rv_complain(section, "stress_drop", "it needs a moment above 0 and a rock with a density");
    rv_strings_add(section->pool, &result->notes,
                   "%s: a stress drop of %.4g with a moment of %.4g and vs = %.4g gives a corner "
                   "frequency of %.4g Hz",
                   rv_path_name(section->where), stress_drop, moment, speed, corner);
    return corner;
}

// The signal takes over a negative start time, so that its own band tells when the run must begin.
static void share_signal(rv_section *section, rv_signal *signal, rv_source *points, int count) {
    double first = 0;
    for (int p = 0; p < count; p++)
        first = fmin(first, points[p].start);
    for (int p = 0; p < count; p++) {
        if (!signal && points[p].start != 0)
            rv_complain(section, NULL, "start times need a signal to start; add one");
        points[p].signal = signal;
        points[p].start -= first;
    }
    if (signal)
        signal->delay += first;
}

// One number is a torque about z, as in 2D.
static void read_force(rv_section *section, rv_source *source) {
    const int count = rv_get_words(section, "torque").count;
    if (!count)
        rv_need(section, "force");
    source->force = rv_get_tuple(section, "force", RV_UNIT_FORCE);
    rv_get_numbers(section, "torque", RV_UNIT_MOMENT, count == 1 ? 1 : 3,
                   source->torque + 2 * (count == 1));
}

static void read_source(rv_section *section, sizing asked, int index, rv_stage *stage,
                        rv_case *result) {
    const int type = read_type(section);
    const int first = stage->source_count;
    rv_source_row keys = read_keys(section, type);
    rv_source point = {.where = section->where};
    if (type == FAULT)
        rv_need(section, "file");
    else
        point.at = rv_get_tuple(section, rv_need(section, "at"), RV_UNIT_LENGTH);
    if (type == RV_FORCE)
        read_force(section, &point);
    double drop = type == RV_FORCE ? 0 : rv_get_positive(section, "stress_drop", RV_UNIT_STRESS, 0);
    if (type != RV_FORCE && rv_get(section, "rock") && drop == 0)
        rv_complain(section, "rock", "it goes with stress_drop; add that, or remove it");
    rv_get(section, "signal");
    if (!rv_section_end(section))
        return;
    if (type == RV_MOMENT || type == RV_DOUBLE_COUPLE)
        make_source(section, &keys, asked, 1, &point);
    if (type == FAULT)
        add_fault(section, &keys, asked, stage, result);
    else
        *RV_APPEND(section->pool, stage->sources, stage->source_count) = point;
    if (!rv_ok(section->error))
        return;
    rv_source *points = stage->sources + first;
    int count = stage->source_count - first;
    double corner = drop > 0 ? find_corner(section, index, drop, points, count, result) : 0;
    share_signal(section, rv_case_read_source_signal(section, corner, result), points, count);
}

static sizing read_sizing(rv_section *owner, sizing fallback) {
    return (sizing)rv_get_choice(owner, "doublecouple", "force-based|displacement-based",
                                 (int)fallback);
}

static bool has_couple(const rv_stage *stage) {
    bool found = false;
    for (int s = 0; s < stage->source_count; s++)
        found = found || stage->sources[s].type == RV_DOUBLE_COUPLE;
    return found;
}

void rv_stage_read_sources(rv_section *top, rv_section *owner, int index, rv_stage *stage,
                           rv_case *result) {
    sizing asked = read_sizing(owner, read_sizing(top, BY_EITHER));
    rv_sections all = rv_get_sections(owner, "sources");
    for (int i = 0; i < all.count; i++)
        read_source(&all.items[i], asked, index, stage, result);
    bool sized = !rv_get(owner, "doublecouple") || has_couple(stage);
    for (int s = 0; owner == top && s < result->stage_count; s++)
        sized = sized || has_couple(&result->stages[s]);
    if (!sized)
        rv_complain(
            owner, "doublecouple",
            rv_format(owner->pool,
                      "the %s has no double couple; add one under sources, with at, strike, "
                      "dip, rake and a moment, or slip and area",
                      owner == top ? "case" : "stage"));
}
