// A surveyed section: the ground, and under it the interfaces, from the top down.
#ifndef RAVINE_CLI_NEW_PROFILE_H
#define RAVINE_CLI_NEW_PROFILE_H

#include "common/pool.h"

typedef struct {
    int count, horizons; // of stations, and of heights at each
    double *x;           // rising; two are equal at a cliff
    double *y;           // [station][horizon]; none is above the one before
    rv_strings notes;    // what was assumed or left unread
} rv_profile;

bool rv_profile_parse(rv_pool *pool, const char *path, const char *text, rv_profile *profile,
                      rv_error *error);
// A line for the user, in SI.
const char *rv_profile_describe(rv_pool *pool, const rv_profile *profile);

// The farthest that a surveyed point is left from its horizon, and the area between the two.
typedef struct {
    double distance, area;
} rv_profile_change;

// Straightens each horizon as far as waves of this length allow, and drops the stations at which
// none turns.
rv_profile_change rv_profile_simplify(rv_pool *pool, rv_profile *profile, double wavelength);
// As the shape of geo/drm_box.geo.
const char *rv_profile_script(rv_pool *pool, const rv_profile *profile);
// Lines of `receivers`: the ends, the highest and lowest ground, and that over the thickest soil.
const char *rv_profile_receivers(rv_pool *pool, const rv_profile *profile);

static inline double *rv_profile_heights(const rv_profile *profile, int station) {
    return profile->y + (ptrdiff_t)station * profile->horizons;
}

#endif
