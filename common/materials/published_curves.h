// Curves that were published as graphs. docs/soil.md names the source of their numbers.
#ifndef RAVINE_COMMON_MATERIALS_PUBLISHED_CURVES_H
#define RAVINE_COMMON_MATERIALS_PUBLISHED_CURVES_H

typedef struct {
    int count;
    const double *strains, *ratios, *dampings; // none in per cent
} rv_curve_table;

typedef struct {
    int count;
    const double *keys; // rising: each table's plasticity index, or its greatest depth
    const rv_curve_table *tables;
} rv_curve_set;

extern const rv_curve_table rv_seed_idriss_sand;
extern const rv_curve_set rv_vucetic_dobry, rv_epri_by_plasticity, rv_epri_by_depth;

#endif
