#include "common/site/profile.h"

#include "common/model/places.h"
#include "common/signals/peak_finder.h"

rv_strings rv_profile_columns(void) {
    static const char *names[RV_PROFILE_WIDTH] = {
        "depth",         "peak_strain", "peak_stress",      "peak_acceleration",  "modulus_ratio",
        "damping_ratio", "vs",          "effective_stress", "cyclic_stress_ratio"};
    return (rv_strings){RV_PROFILE_WIDTH, names};
}

// At the frequency at which its speeds hold; Rayleigh damping has no one ratio.
static double damping_ratio(const rv_material *material) {
    if (material->damping.mass > 0 || material->damping.stiffness > 0 || material->nonlinear)
        return NAN;
    return material->hysteretic + (material->quality.s > 0 ? 0.5 / material->quality.s : 0);
}

void rv_complete_profile_row(const rv_model *model, const rv_group_state *groups,
                             const rv_site *site, double row[RV_PROFILE_WIDTH]) {
    const rv_case *setup = model->setup;
    const rv_place place = rv_model_place(model, site->cell, site->x);
    const rv_material soil =
        rv_material_in(&setup->materials[model->cells[site->cell].material], &place);
    const double overburden =
        rv_effective_stress(model, &place, rv_weight_above(model, groups, &place), &(bool){0});
    const double strain = row[RV_PROFILE_STRAIN];
    rv_secant secant = {1, damping_ratio(&soil)};
    if (soil.curves) {
        const rv_point_curves curves = rv_curves_at(&soil, &place, overburden);
        const double share = setup->method == RV_EQUIVALENT_LINEAR ? setup->soil->strain_ratio
                                                                   : soil.nonlinear != NULL;
        secant = rv_secant_at(&curves, share * strain);
    }
    if (soil.nonlinear)
        secant.ratio = strain > 0 ? row[RV_PROFILE_STRESS] / (soil.mu * strain) : 1;
    row[RV_PROFILE_DEPTH] = model->profile_rows[site->item].depth;
    row[RV_PROFILE_STRESS] = secant.ratio * soil.mu * strain;
    row[RV_PROFILE_RATIO] = secant.ratio;
    row[RV_PROFILE_DAMPING] = secant.damping;
    row[RV_PROFILE_SPEED] = rv_shear_speed(&soil);
    row[RV_PROFILE_OVERBURDEN] = overburden;
    // Seed and Idriss (1971). At the ground it is 0 over 0.
    row[RV_PROFILE_CYCLIC_RATIO] = row[RV_PROFILE_DEPTH] > 0 && overburden > 0
                                       ? 0.65 * row[RV_PROFILE_STRESS] / overburden
                                       : (double)NAN;
}

// At the top of each slice.
static void find_accelerations(rv_pool *pool, const rv_shaken_column *column, double *peaks) {
    const rv_shaking *shaking = column->shaking;
    const int terms = shaking->grid.terms;
    rv_peak_finder *finder = rv_peak_finder_create(pool, terms);
    double complex *motion[3] = {NULL};
    float complex *rounded[3] = {NULL};
    for (int w = 0; w < shaking->wave_count; w++) {
        for (int i = 0; i < 2 * 3; i++) {
            if (motion[i % 3] || shaking->bearings[w].axes[i / 3][i % 3] == 0 ||
                !rv_column_waves_move(column->waves[w], i / 3))
                continue;
            motion[i % 3] = RV_NEW(pool, double complex, terms);
            rounded[i % 3] = RV_NEW(pool, float complex, terms);
        }
    }
    for (int j = 0; j < column->slices->count; j++) {
        rv_find_column_motion(column, column->slices->layers[j].depth, column->slices->soil.top.x,
                              2, motion);
        for (int a = 0; a < 3; a++)
            for (int k = 0; rounded[a] && k < terms; k++)
                rounded[a][k] = (float complex)motion[a][k];
        peaks[j] = rv_peak_length(finder, (const float complex *const *)rounded);
    }
}

void rv_find_column_profile(const rv_shaken_column *column, double (*rows)[RV_PROFILE_WIDTH]) {
    rv_pool *scratch = rv_pool_create();
    const rv_model *model = column->shaking->model;
    const rv_sliced_column *slices = column->slices;
    double *strains = RV_NEW(scratch, double, slices->count);
    double *accelerations = RV_NEW(scratch, double, slices->count + 1);
    rv_find_column_strains(column, strains);
    find_accelerations(scratch, column, accelerations);
    const rv_group_state *groups = rv_groups_in_stage(scratch, model, model->setup->stage_count);
    const rv_column plain = rv_sliced_column_under(slices, column->shaking->waves);
    for (const rv_site *site = model->profile_sites.items;
         site < model->profile_sites.items + model->profile_sites.count; site++) {
        double *row = rows[site->item];
        const double depth = model->profile_rows[site->item].depth;
        int pair[2];
        const double share = rv_slices_around(slices, depth, pair);
        row[RV_PROFILE_STRAIN] =
            fmax(strains[pair[0]] + share * (strains[pair[1]] - strains[pair[0]]), 0);
        const int j = rv_column_layer_at(&plain, depth);
        const double half = rv_slice_middle(slices, j) - slices->layers[j].depth;
        const double along = half > 0 ? (depth - slices->layers[j].depth) / (2 * half) : 0;
        row[RV_PROFILE_ACCELERATION] =
            accelerations[j] + along * (accelerations[j + 1] - accelerations[j]);
        rv_complete_profile_row(model, groups, site, row);
    }
    rv_pool_destroy(scratch);
}

int64_t rv_profile_extent(const rv_model *model, int profile, int64_t *first) {
    int64_t count = 0;
    *first = 0;
    for (int64_t i = 0; i < model->profile_row_count; i++) {
        *first += model->profile_rows[i].profile < profile;
        count += model->profile_rows[i].profile == profile;
    }
    return count;
}
