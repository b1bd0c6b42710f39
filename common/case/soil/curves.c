// The key `curves` of a material.
#include "common/materials/curves.h"

#include "common/case/materials/iwan.h"
#include "common/case/parts.h"

#include <math.h>

// In kg/m3. Even dry pumice is heavier, and no density in t/m3, kN/m3 or lb/ft3 is so large.
static const double LIGHTEST_SOIL = 200;

static void warn_of_fraction(const rv_section *section, const rv_property *plasticity,
                             rv_case *setup) {
    double most = rv_property_varies(plasticity) ? 0 : plasticity->value.constant;
    for (int r = 0; r < plasticity->row_count; r++)
        most = fmax(most, plasticity->rows[r][1]);
    if (most > 0 && most < 1)
        rv_strings_add(
            section->pool, &setup->warnings,
            "%s: it counts in per cent, and %g is all but non-plastic; for %g %% write %g",
            plasticity->value.where, most, 100 * most, 100 * most);
}

static void read_strength(rv_section *section, rv_case *setup, rv_curves *curves) {
    curves->strength = rv_case_read_property(section, "strength", RV_UNIT_STRESS, setup);
    curves->friction = rv_get_number(section, "friction", RV_UNIT_ANGLE, 0);
    if (curves->friction < 0 || curves->friction > M_PI / 3 * (1 + 1e-12))
        rv_complain(section, "friction", "give an angle from 0 to 60 degrees");
}

static void read_indices(rv_section *section, rv_case *setup, rv_curves *curves) {
    bool varies = rv_property_varies(&curves->strength);
    for (rv_soil_index which = 0; which < RV_INDEX_COUNT; which++) {
        if (!(rv_family_indices[curves->family] >> which & 1))
            continue;
        const char *key = rv_soil_indices[which].key;
        rv_property *own = &curves->indices[which];
        const rv_unit_kind kind = which == RV_GRAIN_SIZE ? RV_UNIT_LENGTH : RV_UNIT_NONE;
        *own = which == RV_PLASTICITY_INDEX ? rv_case_read_percentage(section, key, setup)
                                            : rv_case_read_property(section, key, kind, setup);
        varies = varies || rv_property_varies(own);
    }
    warn_of_fraction(section, &curves->indices[RV_PLASTICITY_INDEX], setup);
    const char *fault = varies ? NULL : rv_curves_fault(section->pool, curves, &(rv_place){0});
    if (fault)
        rv_complain(section, NULL, fault);
}

static void read_loading(rv_section *section, rv_curves *curves) {
    if (curves->family == RV_DARENDELI)
        curves->frequency = rv_get_positive(section, "frequency", RV_UNIT_FREQUENCY, 1);
    curves->cycles = rv_get_positive(section, "cycles", RV_UNIT_NONE, 10);
    if (curves->family == RV_DARENDELI && (curves->frequency < 0.1 || curves->frequency > 100))
        rv_complain(section, "frequency", "the curves hold from 0.1 to 100 Hz; give such a value");
    if (curves->cycles < 1 || curves->cycles > 1e4)
        rv_complain(section, "cycles", "give from 1 to 10000; an earthquake has about 10");
}

static rv_curve_table tabulate(rv_pool *pool, const rv_reduction *curve) {
    double *strains = RV_NEW(pool, double, 3 * curve->count);
    double *ratios = strains + curve->count;
    double *dampings = ratios + curve->count;
    for (int i = 0; i < curve->count; i++) {
        strains[i] = curve->points[i].strain;
        ratios[i] = curve->points[i].ratio;
        dampings[i] = curve->points[i].damping;
    }
    return (rv_curve_table){curve->count, strains, ratios, dampings};
}

static rv_reduction read_constant(rv_section *section) {
    const struct rv_reduction_point point = {
        .strain = 1,
        .ratio = rv_get_positive(section, "ratio", RV_UNIT_NONE, 1),
        .damping = rv_get_number(section, rv_need(section, "damping"), RV_UNIT_NONE, 0)};
    if (point.ratio > 1)
        rv_complain(section, "ratio", "G/Gmax is at most 1; divide by the modulus at small strain");
    if (point.damping < 0 || point.damping >= 0.5)
        rv_complain(section, "damping", "give from 0 to below 50 %, such as 0.05 or 5 %");
    return (rv_reduction){1, RV_COPY(section->pool, &point, 1)};
}

// Waves feel only the ratios of densities, so nothing else would show another unit.
void rv_case_check_weight(rv_section *section, const rv_material *material) {
    if (rv_curves_feel_stress(material->curves) && material->rho < LIGHTEST_SOIL)
        rv_complain(
            section, "rho",
            rv_format(section->pool,
                      "these curves depend on the soil's weight, and %g kg/m3 is too light; "
                      "give the density with its unit, as in 1.8 t/m3",
                      material->rho));
}

const rv_curves *rv_case_read_curves(rv_section *owner, const rv_material *material,
                                     rv_case *setup) {
    const rv_entry *entry = rv_get(owner, "curves");
    if (!entry)
        return NULL;
    // A lone word is the type.
    rv_entry type = *entry;
    type.key = "type";
    const rv_entry wrapped = {RV_ENTRY_MAP, "curves", "", entry->where, .count = 1, .items = &type};
    rv_section section = entry->kind == RV_ENTRY_SCALAR
                             ? rv_section_top(owner->pool, &wrapped, owner->error)
                             : rv_get_section(owner, "curves");
    section.path = rv_format(owner->pool, "%s.curves", owner->path);
    if (!rv_document_find(entry, "curve") && !rv_document_find(entry, "file"))
        rv_need(&section, "type");
    const int family = rv_get_choice(&section, "type", RV_CURVE_FAMILIES, -1);
    rv_curves *curves = RV_NEW(owner->pool, rv_curves, 1);
    curves->family = family < 0 ? RV_OWN_CURVES : (rv_curve_family)family;
    curves->where = section.where;
    if (section.missing)
        rv_complain(&section, NULL, "add a 'type': " RV_CURVE_FAMILIES);
    if (curves->family != RV_CONSTANT_CURVES)
        read_strength(&section, setup, curves);
    read_indices(&section, setup, curves);
    if (material->lateral_ratio && !curves->indices[RV_LATERAL_RATIO].value.given)
        curves->indices[RV_LATERAL_RATIO] = *material->lateral_ratio;
    if (rv_curves_are_hyperbolic(curves))
        read_loading(&section, curves);
    if (curves->family >= RV_CONSTANT_CURVES) {
        const rv_reduction own = curves->family == RV_OWN_CURVES
                                     ? rv_reduction_read_with_damping(&section, setup)
                                     : read_constant(&section);
        curves->table = tabulate(owner->pool, &own);
    }
    return rv_section_end(&section) ? curves : NULL;
}
