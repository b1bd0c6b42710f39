// The table of materials. It reads the case's own keys, so that a reader finds what was typed.
#include "postproc/report/materials.h"

#include "common/materials/curves.h"
#include "common/materials/grading.h"
#include "common/materials/registry.h"
#include "common/model/places.h"
#include "common/text/table.h"
#include "common/text/text.h"

#include <string.h>

#define TIE "\u00a0" // a space at which no line breaks

enum { MOST_ROWS_SHOWN = 6 }; // of a table against depth

// How a bare number is shown, by its key. Those of other keys have no unit.
static const struct {
    const char *keys, *unit;
    double size;
} units[] = {
    {"vs|vp", TIE "m/s", 1},
    {"rho", TIE "kg/m\u00b3", 1},
    {"E|lambda|mu|K|G|strength|cohesion|pressure|floor|isotropic|kinematic|modulus", TIE "Pa", 1},
    {"ratio|damping|reference_strain", TIE "%", 0.01},
    {"friction|dilation", "\u00b0", 1},
    {"frequency|frequencies", TIE "Hz", 1},
    {"mass", TIE "s\u207b\u00b9", 1},
    {"time|stiffness", TIE "s", 1},
    {"viscosity", TIE "Pa" TIE "s", 1},
    {"length|width|depth|diameter|wall|thickness|spacing", TIE "m", 1},
    {"D50", TIE "mm", 1e-3},
    {"Gc", TIE "J/m\u00b2", 1}};

// Keys and choices of the case that a reader knows by another spelling.
static const char *const spellings[][2] = {{"vs", "Vs"},
                                           {"vp", "Vp"},
                                           {"nu", "\u03bd"},
                                           {"lambda", "\u03bb"},
                                           {"mu", "\u03bc"},
                                           {"rho", "\u03c1"},
                                           {"reference_strain", "reference strain"},
                                           {"armstrong_frederick", "Armstrong-Frederick"},
                                           {"von-mises", "von Mises"},
                                           {"drucker-prager", "Drucker-Prager"},
                                           {"mohr-coulomb", "Mohr-Coulomb"},
                                           {"iwan", "Iwan"},
                                           {"darendeli", "Darendeli"},
                                           {"menq", "Menq"},
                                           {"seed-idriss", "Seed-Idriss"},
                                           {"vucetic-dobry", "Vucetic-Dobry"},
                                           {"epri", "EPRI"}};

// One row: a material, and the cells of all that are like it.
typedef struct {
    rv_pool *pool;
    const rv_model *model;
    const rv_material_list *list;
    int item;
    const rv_material *material;
} row;

static const char *spell(const char *word) {
    for (int i = 0; i < RV_LENGTH(spellings); i++)
        if (rv_text_same_word(word, spellings[i][0]))
            return spellings[i][1];
    return word;
}

// NULL where the key is absent or has no value.
static const rv_entry *given(const rv_entry *map, const char *key) {
    const rv_entry *entry = rv_document_find(map, key);
    return entry && entry->kind != RV_ENTRY_NULL ? entry : NULL;
}

typedef struct {
    const char *name;
    double size;
} shown_unit;

// A stress takes the prefix that suits `value`.
static shown_unit unit_of(rv_pool *pool, const char *key, double value) {
    static const shown_unit stresses[] = {{TIE "GPa", 1e9}, {TIE "MPa", 1e6}, {TIE "kPa", 1e3}};
    shown_unit unit = {"", 1};
    for (int i = 0; i < RV_LENGTH(units); i++) {
        const rv_strings keys = rv_text_split(pool, units[i].keys, '|');
        for (int k = 0; k < keys.count; k++)
            if (rv_text_same_word(key, keys.items[k]))
                unit = (shown_unit){units[i].unit, units[i].size};
    }
    for (int i = 0; strcmp(unit.name, TIE "Pa") == 0 && i < RV_LENGTH(stresses); i++)
        if (fabs(value) >= stresses[i].size)
            unit = stresses[i];
    return unit;
}

// To four digits, and with no exponent at the sizes that materials have.
static const char *rounded(rv_pool *pool, double value) {
    double near = value;
    rv_text_number(rv_format(pool, "%.3e", value), &near);
    return rv_format(pool, "%g", near + 0.0);
}

// A number keeps the unit that it was typed with, or gets that of the trade.
static const char *describe_value(rv_pool *pool, const char *key, const char *text) {
    double value = 0;
    const char *rest = rv_text_number(text, &value);
    if (!rest)
        return text;
    rest += strspn(rest, " ");
    if (*rest && strcmp(rest, "Pa") != 0)
        return strchr("*/+-^", *rest) ? text : rv_format(pool, "%g" TIE "%s", value, rest);
    const shown_unit unit = unit_of(pool, key, value);
    return rv_format(pool, "%g%s", value / unit.size, unit.name);
}

// "1 and 10 Hz"
static const char *describe_pair(rv_pool *pool, const rv_entry *pair) {
    const char *first = pair->items[0].text;
    const char *second = pair->items[1].text;
    const char *digits = "0123456789.";
    const bool bare = !first[strspn(first, digits)] && !second[strspn(second, digits)];
    return rv_format(pool, "%s and %s", bare ? first : describe_value(pool, pair->key, first),
                     describe_value(pool, pair->key, second));
}

static void find_range(const row *self, const rv_property *property, double range[2]) {
    const rv_model *model = self->model;
    range[0] = INFINITY;
    range[1] = -INFINITY;
    for (int64_t c = 0; c < model->cell_count; c++) {
        if (self->list->item_of[model->cells[c].material] != self->item ||
            !rv_cell_is_shown(&model->cells[c], RV_SHOW_PHYSICAL))
            continue;
        const rv_geometry geometry = rv_model_geometry(model, c);
        for (int n = 0; n < geometry.basis->node_count; n++) {
            const rv_place place = rv_model_place(model, c, geometry.x[n]);
            const double value = rv_property_at(property, &place);
            range[0] = fmin(range[0], value);
            range[1] = fmax(range[1], value);
        }
    }
}

static const char *describe_grading(rv_pool *pool, const rv_entry *entry) {
    if (entry->kind == RV_ENTRY_SCALAR)
        return entry->text;
    if (entry->kind == RV_ENTRY_MAP)
        return rv_format(pool, "from %s", rv_fact_text(entry, "file"));
    if (entry->count > MOST_ROWS_SHOWN)
        return rv_format(pool, "a table of %d depths", entry->count);
    rv_strings rows = {0};
    for (const rv_entry *pair = entry->items; pair < entry->items + entry->count; pair++)
        rv_strings_add(pool, &rows, "%s at %s",
                       describe_value(pool, entry->key, pair->items[1].text),
                       describe_value(pool, "length", pair->items[0].text));
    return rv_strings_join(pool, &rows, ", ");
}

// "150 m/s", or "140 to 227 m/s (140 + 25 * sqrt(depth))". `property` may be NULL.
static const char *describe_property(const row *self, const rv_entry *entry,
                                     const rv_property *property) {
    rv_pool *pool = self->pool;
    if (!property || !rv_property_varies(property))
        return describe_value(pool, entry->key, entry->text);
    double range[2];
    find_range(self, property, range);
    const shown_unit unit = unit_of(pool, entry->key, range[1]);
    const char *least = rounded(pool, range[0] / unit.size);
    const char *most = rounded(pool, range[1] / unit.size);
    return rv_format(pool, "%s%s (%s)",
                     strcmp(least, most) == 0 ? most : rv_format(pool, "%s to %s", least, most),
                     unit.name, describe_grading(pool, entry));
}

static const rv_property *graded(const rv_material *material, rv_given which) {
    return material->grading ? &material->grading->given[which] : NULL;
}

static const char *describe_constants(const row *self, bool dynamic) {
    static const rv_given order[] = {RV_GIVEN_VS,      RV_GIVEN_VP,     RV_GIVEN_YOUNG,
                                     RV_GIVEN_POISSON, RV_GIVEN_LAMBDA, RV_GIVEN_MU,
                                     RV_GIVEN_BULK,    RV_GIVEN_SHEAR,  RV_GIVEN_RHO};
    const rv_material *material = self->material;
    rv_strings parts = {0};
    for (int i = 0; i < RV_LENGTH(order); i++) {
        const rv_entry *entry = given(material->entry, rv_given_names[order[i]]);
        if (entry)
            rv_strings_add(self->pool, &parts, "%s" TIE "%s", spell(rv_given_names[order[i]]),
                           describe_property(self, entry, graded(material, order[i])));
    }
    const char *typed = rv_strings_join(self->pool, &parts, ", ");
    return !dynamic || material->section || material->grading || given(material->entry, "vs")
               ? typed
               : rv_format(self->pool, "%s; hence Vs" TIE "%s" TIE "m/s", typed,
                           rounded(self->pool, rv_shear_speed(material)));
}

static const rv_property *soil_index(const rv_material *material, const char *key) {
    for (rv_soil_index which = 0; material->curves && which < RV_INDEX_COUNT; which++)
        if (rv_text_same_word(key, rv_soil_indices[which].key))
            return &material->curves->indices[which];
    return NULL;
}

static const char *list_items(rv_pool *pool, const rv_entry *list) {
    rv_strings texts = {0};
    for (int i = 0; i < list->count; i++)
        rv_strings_add(pool, &texts, "%s", list->items[i].text);
    return rv_format(pool, "[%s]", rv_strings_join(pool, &texts, ", "));
}

// "Iwan: reference strain 0.1 %, surfaces 30". The key `kind`, if any, has given the heading.
// NOLINTNEXTLINE(misc-no-recursion): entries nest no deeper than RV_DOCUMENT_DEPTH_LIMIT
static const char *describe_keys(const row *self, const char *heading, const rv_entry *map,
                                 const char *kind) {
    rv_pool *pool = self->pool;
    rv_strings parts = {0};
    for (const rv_entry *item = map->items; item < map->items + map->count; item++) {
        if (item->kind == RV_ENTRY_NULL || (kind && item == given(map, kind)))
            continue;
        const char *label = spell(item->key);
        const rv_property *index = soil_index(self->material, item->key);
        // The modulus of rotational hardening is a pure number.
        const bool as_typed = given(map, "file") || rv_text_same_word(heading, "rotational");
        if (item->kind == RV_ENTRY_SCALAR || index)
            rv_strings_add(pool, &parts, "%s%s%s", label, strlen(label) <= 3 ? TIE : " ",
                           as_typed ? item->text : describe_property(self, item, index));
        else if (item->kind == RV_ENTRY_LIST && self->material->section)
            rv_strings_add(pool, &parts, "%s %s", label, list_items(pool, item));
        else if (item->kind == RV_ENTRY_LIST)
            rv_strings_add(pool, &parts, "%s of %d points", label, item->count);
        else
            rv_strings_add(pool, &parts, "%s", describe_keys(self, label, item, NULL));
    }
    return rv_format(pool, "%s%s%s", heading, parts.count ? ": " : "",
                     rv_strings_join(pool, &parts, ", "));
}

static const char *describe_properties(const row *self, bool dynamic) {
    const char *constants = describe_constants(self, dynamic);
    if (!self->material->section)
        return constants;
    const char *kind = rv_member_kind_names[self->material->section->kind];
    return rv_format(self->pool, "%s; %s", constants,
                     describe_keys(self, kind, given(self->material->entry, kind), NULL));
}

static const char *describe_curves(const row *self) {
    const rv_curve_family family = self->material->curves->family;
    const char *name = rv_text_split(self->pool, RV_CURVE_FAMILIES, '|').items[family];
    return describe_keys(
        self, rv_format(self->pool, "%s curves", family == RV_OWN_CURVES ? "own" : spell(name)),
        given(self->material->entry, "curves"), "type");
}

// `keys` are the material's own, or those of its `damping`. NULL if they give no Q.
static const char *describe_quality(rv_pool *pool, const rv_entry *keys) {
    if (given(keys, "Q"))
        return rv_format(pool, "Q" TIE "%s", rv_fact_text(keys, "Q"));
    return given(keys, "Qs") ? rv_format(pool, "Qs" TIE "%s, Qp" TIE "%s", rv_fact_text(keys, "Qs"),
                                         rv_fact_text(keys, "Qp"))
                             : NULL;
}

static const char *describe_damping(const row *self, const rv_entry *damping) {
    rv_pool *pool = self->pool;
    const rv_material *material = self->material;
    if (damping->kind == RV_ENTRY_SCALAR)
        return describe_value(pool, "damping", damping->text);
    const char *quality = describe_quality(pool, damping);
    const char *type = rv_fact_text(damping, "type");
    const bool viscous = rv_text_same_word(type, "kelvin-voigt");
    if (quality)
        return quality;
    if (!given(damping, "ratio"))
        return describe_keys(self, viscous ? "Kelvin-Voigt" : "Rayleigh", damping, "type");
    const char *ratio =
        describe_property(self, given(damping, "ratio"), graded(material, RV_GIVEN_DAMPING));
    if (given(damping, "frequencies"))
        return rv_format(pool, "%s at %s", ratio,
                         describe_pair(pool, given(damping, "frequencies")));
    if (viscous)
        return rv_format(pool, "%s at %s, Kelvin-Voigt", ratio,
                         describe_value(pool, "frequency", rv_fact_text(damping, "frequency")));
    if (!rv_text_same_word(type, "hysteretic"))
        return ratio;
    return rv_format(pool, "%s, hysteretic%s", ratio,
                     material->quality.s > 0 ? " but taken as constant Q" : "");
}

static void add_damping(const row *self, rv_strings *parts) {
    const rv_entry *keys = self->material->entry;
    const char *quality = describe_quality(self->pool, keys);
    if (self->material->curves) {
        rv_strings_add(self->pool, parts, "%s", describe_curves(self));
        return;
    }
    if (quality)
        rv_strings_add(self->pool, parts, "%s", quality);
    if (given(keys, "damping"))
        rv_strings_add(self->pool, parts, "%s", describe_damping(self, given(keys, "damping")));
}

static void add_laws(const row *self, rv_strings *parts) {
    rv_strings keys = rv_material_keys(self->pool);
    rv_strings_add(self->pool, &keys, "damage");
    for (int k = 0; k < keys.count; k++) {
        const rv_entry *law = given(self->material->entry, keys.items[k]);
        const rv_entry *surface = given(law, "yield");
        if (law)
            rv_strings_add(
                self->pool, parts, "%s",
                describe_keys(self, spell(surface ? surface->text : keys.items[k]), law, "yield"));
    }
}

static double find_carried(const row *self, const rv_entry *summary) {
    const rv_entry *resolved = rv_document_find(summary, "resolved_frequency");
    const rv_case *setup = self->model->setup;
    double least = NAN;
    for (int m = 0; m < setup->material_count; m++)
        if (self->list->item_of[m] == self->item)
            least = fmin(least, rv_fact(resolved, setup->materials[m].group.name));
    return least;
}

// NULL for a material with no constant Q.
static const char *describe_band(rv_pool *pool, const rv_material *material) {
    const rv_quality *quality = &material->quality;
    if (quality->s == 0)
        return NULL;
    const char *band = material->relaxation.count ? rv_format(pool, "from %.2g to %.3g" TIE "Hz",
                                                              quality->band[0], quality->band[1])
                                                  : "at all frequencies";
    return rv_format(pool, "%s, with the given speeds at %g" TIE "Hz", band, quality->frequency);
}

// Most cases have one band, which is then said once.
static void report_bands(const rv_report_context *context, const rv_material_list *list) {
    rv_pool *pool = context->job->pool;
    rv_strings bands = {0};
    rv_strings owners = {0};
    for (const rv_listed_material *own = list->items; own < list->items + list->count; own++) {
        const char *band = own->title ? describe_band(pool, own->material) : NULL;
        const char *label = rv_material_label(context->job->model->setup, own->material);
        const int at = band ? rv_text_index(&bands, band) : -1;
        if (at >= 0 && at < owners.count) {
            owners.items[at] = rv_format(pool, "%s, %s", owners.items[at], label);
        } else if (band) {
            rv_strings_add(pool, &bands, "%s", band);
            rv_strings_add(pool, &owners, "%s", label);
        }
    }
    for (int i = 0; i < bands.count; i++)
        rv_report_paragraph(context->report, "Constant damping%s holds %s.",
                            bands.count > 1 ? rv_format(pool, " in %s", owners.items[i]) : " or Q",
                            bands.items[i]);
}

void rv_report_on_materials(const rv_report_context *context) {
    rv_pool *pool = context->job->pool;
    const rv_model *model = context->job->model;
    const rv_material_list list = rv_list_materials(pool, model);
    const bool dynamic = context->dynamic;
    const bool has_laws = rv_case_is_nonlinear(model->setup) || model->setup->damage;
    const char *heads[] = {"Material", "Properties",
                           !dynamic   ? "Law"
                           : has_laws ? "Damping and law"
                                      : "Damping",
                           "Carries (Hz)"};
    const int width = dynamic ? 4 : 2 + has_laws;
    rv_strings cells = {0};
    for (int i = 0; i < list.count; i++) {
        if (!list.items[i].title)
            continue;
        const row self = {pool, model, &list, i, list.items[i].material};
        rv_strings laws = {0};
        if (dynamic)
            add_damping(&self, &laws);
        add_laws(&self, &laws);
        const double carried = find_carried(&self, context->summary);
        const char *own[] = {list.items[i].title, describe_properties(&self, dynamic),
                             laws.count ? rv_strings_join(pool, &laws, "; ")
                             : has_laws ? "elastic"
                                        : "none",
                             isnan(carried) ? "-" : rv_format(pool, "%.3g", carried)};
        rv_strings_extend(pool, &cells, &(rv_strings){width, own});
    }
    rv_report_table(context->report, "Materials", &(rv_strings){width, heads}, &cells);
    if (dynamic)
        report_bands(context, &list);
}
