// What shaking does to the soil on a vertical line, row by row.
#ifndef RAVINE_COMMON_SITE_PROFILE_H
#define RAVINE_COMMON_SITE_PROFILE_H

#include "common/model/construction.h"
#include "common/site/level_ground.h"

enum {
    RV_PROFILE_DEPTH,
    RV_PROFILE_STRAIN,
    RV_PROFILE_STRESS,
    RV_PROFILE_ACCELERATION,
    RV_PROFILE_RATIO,
    RV_PROFILE_DAMPING,
    RV_PROFILE_SPEED,
    RV_PROFILE_OVERBURDEN,
    RV_PROFILE_CYCLIC_RATIO,
    RV_PROFILE_WIDTH
};

// The names of those columns.
rv_strings rv_profile_columns(void);

// Completes a row whose peaks of strain and acceleration are known, and of stress if the soil
// yields. The site is one of the model's `profile_sites`.
void rv_complete_profile_row(const rv_model *model, const rv_group_state *groups,
                             const rv_site *site, double row[RV_PROFILE_WIDTH]);

// rows[profile row] of a `column`, from its slices alone.
void rv_find_column_profile(const rv_shaken_column *column, double (*rows)[RV_PROFILE_WIDTH]);

// How many of the model's rows one profile has, and the first of them.
int64_t rv_profile_extent(const rv_model *model, int profile, int64_t *first);

#endif
