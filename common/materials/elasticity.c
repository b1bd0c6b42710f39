#include "common/materials/elasticity.h"

#include <math.h>

// Over a smaller relative change of compression, a difference of pressures is mostly rounding.
static const double SHORT_STEP = 1e-5;

rv_elasticity rv_elasticity_read(rv_section *owner, const rv_material *material) {
    rv_elasticity elasticity = {.floor_factor = 1};
    rv_section section = rv_get_section(owner, "stiffening");
    if (section.map) {
        double reference =
            rv_get_positive(&section, rv_need(&section, "pressure"), RV_UNIT_STRESS, 1);
        elasticity.exponent = rv_get_positive(&section, "exponent", RV_UNIT_NONE, 0.5);
        elasticity.floor = rv_get_positive(&section, "floor", RV_UNIT_STRESS, reference / 100);
        elasticity.floor_factor = pow(elasticity.floor / reference, elasticity.exponent);
        if (elasticity.exponent > 1)
            rv_complain(&section, "exponent", "give at most 1; sands have about 0.5");
        if (rv_section_end(&section) && elasticity.floor > reference)
            rv_complain(&section, "floor",
                        "it is above 'pressure', at which the given moduli hold; lower it");
    }
    elasticity.bulk = elasticity.floor_factor * (material->lambda + 2 * material->mu / 3);
    elasticity.shear = elasticity.floor_factor * material->mu;
    return elasticity;
}

rv_elastic_response rv_elasticity_stiffened(const rv_elasticity *elasticity, double compression,
                                            double compression_before, double pressure_before) {
    double bulk = elasticity->bulk, floor = elasticity->floor, rest = 1 - elasticity->exponent;
    rv_elastic_response response = {.pressure = bulk * compression, .bulk = bulk};
    double bulk_slope = 0;
    double excess = response.pressure / floor - 1;
    if (excess > 0) {
        // (pressure / floor)^rest = 1 + rest * excess
        double ratio = exp(rest > 0 ? log1p(rest * excess) / rest : excess);
        response.pressure = floor * ratio;
        response.bulk = bulk * ratio / (1 + rest * excess);
        bulk_slope = elasticity->exponent * response.bulk * response.bulk / response.pressure;
    }
    double change = compression - compression_before;
    double mean = response.bulk - bulk_slope * change / 2, mean_slope = bulk_slope / 2;
    if (fabs(change) * bulk > SHORT_STEP * fmax(floor, bulk * fabs(compression))) {
        mean = (response.pressure - pressure_before) / change;
        mean_slope = (response.bulk - mean) / change;
    }
    response.shear = mean * elasticity->shear / bulk;
    response.shear_slope = mean_slope * elasticity->shear / bulk;
    return response;
}

double rv_elasticity_compression(const rv_elasticity *elasticity, double pressure) {
    if (elasticity->exponent == 0 || pressure <= elasticity->floor)
        return pressure / elasticity->bulk;
    const double rest = 1 - elasticity->exponent, logarithm = log(pressure / elasticity->floor);
    const double excess = rest > 0 ? expm1(rest * logarithm) / rest : logarithm;
    return elasticity->floor * (1 + excess) / elasticity->bulk;
}

double rv_elasticity_factor(const rv_elasticity *elasticity, double pressure) {
    return elasticity->floor_factor *
           pow(fmax(pressure / elasticity->floor, 1), elasticity->exponent);
}
