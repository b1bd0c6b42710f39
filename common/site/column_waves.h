// One plane wave in a sliced column, at all the frequencies of a grid, for a unit of its signal.
// A vertical wave keeps its type, and takes a path that is many times as fast.
#ifndef RAVINE_COMMON_SITE_COLUMN_WAVES_H
#define RAVINE_COMMON_SITE_COLUMN_WAVES_H

#include "common/signals/spectral_grid.h"
#include "common/site/slices.h"

typedef struct rv_column_waves rv_column_waves;

// The signal describes the motion of the site's own column. For any other, `site` is that one's
// waves on the same grid, and the two share the incident wave.
rv_column_waves *rv_column_waves_create(rv_pool *pool, const rv_sliced_column *column,
                                        const rv_wave *wave, const rv_spectral_grid *grid,
                                        const rv_column_waves *site);
// Solves again, after the column's materials have changed.
void rv_column_waves_update(rv_column_waves *waves);

// The components are those of layers.h; this says whether the wave has any of one.
bool rv_column_waves_move(const rv_column_waves *waves, int component);

// motion[component][count]: the displacement at a depth, later by `delay`, for terms from `first`.
void rv_column_waves_motion(const rv_column_waves *waves, double depth, double delay, int first,
                            int count, double complex *const motion[2]);

// gradient[along the ground, up][component][term], at the middle of a slice, times `signal`.
// Those that are zero become NULL, and the others are written where they point.
void rv_column_waves_gradient(const rv_column_waves *waves, int slice, const double complex *signal,
                              float complex *gradient[2][2]);

// incident[term] for a unit of signal, and with `outcrop` what that would do to bare rock.
void rv_column_waves_input(const rv_column_waves *waves, bool outcrop, double complex *input);

// The share of the signal's acceleration that no incident wave can give, from its spectrum.
double rv_column_waves_unmatched(const rv_column_waves *waves, const double complex *signal);

#endif
