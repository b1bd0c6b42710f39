// Random profiles of shear speed, after Toro (1995). The logarithm of each layer's speed is normal
// about the median, and correlated with that of the layer above.
#include "common/base/random.h"
#include "common/base/vector.h"
#include "common/case/materials/names.h"
#include "common/case/soil/soil.h"
#include "common/case/stages.h"
#include "common/case/study/parts.h"
#include "common/materials/iwan.h"

#include <string.h>

enum { MOST_PROFILES = 1000000 };
// Under a mesh, layers are drawn down to here.
static const double DEEPEST = 3000;

static const char CLASSES[] =
    "usgs-a|usgs-b|usgs-c|usgs-d|usgs-ab|usgs-cd|geomatrix-ab|geomatrix-cd";
enum { USUAL_CLASS = 2 };
// sigma, rho 0, delta, rho 200 and b
static const double PARAMETERS[][5] = {
    {0.36, 0.95, 3.4, 0.42, 0.063},  {0.27, 0.97, 3.8, 1.00, 0.293}, {0.31, 0.99, 3.9, 0.98, 0.344},
    {0.37, 0.00, 5.0, 0.50, 0.744},  {0.35, 0.95, 4.2, 1.00, 0.138}, {0.36, 0.99, 3.9, 1.00, 0.293},
    {0.46, 0.96, 13.1, 0.96, 0.095}, {0.38, 0.99, 8.0, 1.00, 0.160}};

static void read_materials(rv_section *section, const rv_case *setup, rv_random_profiles *random) {
    const rv_group_names chosen = rv_get_groups(section, "materials");
    const int count = setup->material_count;
    random->varied = chosen.count ? RV_NEW(section->pool, bool, count) : NULL;
    for (int i = 0; i < chosen.count; i++) {
        const bool *meant =
            rv_case_materials_called(section, "materials", setup, count, chosen.items[i].name);
        for (int m = 0; m < count; m++)
            random->varied[m] |= meant[m];
    }
}

void rv_read_random_profiles(rv_section *owner, rv_case *result) {
    rv_section section = rv_get_section(owner, "profiles");
    if (!section.map)
        return;
    rv_random_profiles *random = &result->study->profiles;
    const double *usual = PARAMETERS[rv_get_choice(&section, "class", CLASSES, USUAL_CLASS)];
    *random = (rv_random_profiles){
        rv_get_integer(&section, rv_need(&section, "count"), 1, MOST_PROFILES, 1),
        rv_get_integer(&section, "seed", 0, 2000000000, 1),
        rv_get_number(&section, "sigma", RV_UNIT_NONE, usual[0]),
        usual[1],
        usual[2],
        usual[3],
        usual[4],
        .measured_layers =
            rv_get_choice(&section, "layers", "random|measured", rv_case_is_column(result))};
    read_materials(&section, result, random);
    if (random->sigma < 0 || random->sigma > 1)
        rv_complain(&section, "sigma",
                    "it is the deviation of the logarithm of vs; give from 0 to 1, such as 0.2");
    if (random->measured_layers && !rv_case_is_column(result))
        rv_complain(&section, "layers", "only a column has rows to keep; write 'random'");
    rv_section_end(&section);
}

// Unless the case chooses, all that is slower than the rock varies.
void rv_choose_varied_materials(rv_section *top, const rv_case *setup) {
    rv_random_profiles *random = &setup->study->profiles;
    const rv_soil_case *soil = setup->soil;
    int rock = soil->row_count ? soil->rows[soil->row_count - 1].material : -1;
    double limit = 0;
    for (int m = 0; m < setup->material_count; m++) {
        rock = rock < 0 && rv_material_lists(&setup->materials[m], "10000") ? m : rock;
        limit = fmax(limit, rv_shear_speed(&setup->materials[m]));
    }
    limit = rock < 0 ? limit : rv_shear_speed(&setup->materials[rock]);
    limit = soil->row_count ? HUGE_VAL : 0.999 * limit;
    rock = soil->rigid_base ? -1 : rock;
    const bool chosen = random->varied;
    random->varied = chosen ? random->varied : RV_NEW(top->pool, bool, setup->material_count);
    bool any = false;
    for (int m = 0; m < setup->material_count; m++) {
        const rv_material *own = &setup->materials[m];
        any |= random->varied[m] |= !chosen && m != rock && rv_shear_speed(own) < limit;
        if (random->varied[m] && ((own->nonlinear && !rv_iwan_of(own->nonlinear)) || m == rock))
            rv_refuse(top->error,
                      "%s: %s %s, and cannot have random speeds; name the others in "
                      "study.profiles.materials",
                      own->group.where, rv_material_title(own),
                      m == rock ? "is the half-space" : "is plastic");
    }
    if (!any)
        rv_complain(top, "study",
                    "no material is slower than the rock, so none would vary; name some in "
                    "study.profiles.materials");
}

static double draw_normal(uint64_t *state) {
    const double radius = sqrt(-2 * log(rv_draw_uniform(state)));
    return radius * cos(2 * RV_PI * rv_draw_uniform(state));
}

// Interfaces come as a Poisson process, at a rate of 1.98 (depth + 10.86)^-0.89 a metre.
static double draw_bottom(uint64_t *state, double top) {
    const double rate = 1.98, shift = 10.86, power = 1 - 0.89;
    return pow(pow(top + shift, power) - log(rv_draw_uniform(state)) * power / rate, 1 / power) -
           shift;
}

static double correlation(const rv_random_profiles *random, double upper, double lower) {
    const double by_depth =
        random->deep * pow(fmin((upper + lower) / 2 / 200, 1), random->exponent);
    return (1 - by_depth) * random->adjacent * exp(-(lower - upper) / random->length) + by_depth;
}

rv_property rv_draw_profile(rv_pool *pool, const rv_case *setup, int profile) {
    const rv_random_profiles *random = &setup->study->profiles;
    const double deepest = rv_case_is_column(setup) ? rv_column_depth(setup->soil) : DEEPEST;
    uint64_t state = (uint64_t)random->seed << 32 | (uint64_t)profile;
    state = (uint64_t)(rv_draw_uniform(&state) * 0x1p62); // so that neighbours share no draws
    rv_property factors = {.value.given = true};
    double deviate = 0;
    double last_middle = 0;
    double top = 0;
    for (int layer = 0; top < deepest * (1 - 1e-12); layer++) {
        const double bottom = random->measured_layers ? top + setup->soil->rows[layer].thickness
                                                      : fmin(draw_bottom(&state, top), deepest);
        const double share = layer ? correlation(random, last_middle, (top + bottom) / 2) : 0;
        deviate = share * deviate + sqrt(1 - share * share) * draw_normal(&state);
        for (int end = 0; end < 2; end++)
            memcpy(*RV_APPEND(pool, factors.rows, factors.row_count),
                   (double[]){end ? bottom : top, exp(random->sigma * deviate)},
                   sizeof *factors.rows);
        last_middle = (top + bottom) / 2;
        top = bottom;
    }
    return factors;
}
