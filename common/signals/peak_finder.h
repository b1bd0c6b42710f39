// The peaks in time of very many motions that are known by their spectra. It works in single
// precision, on no more samples than a peak needs.
#ifndef RAVINE_COMMON_SIGNALS_PEAK_FINDER_H
#define RAVINE_COMMON_SIGNALS_PEAK_FINDER_H

#include "common/pool.h"

#include <complex.h>

typedef struct rv_peak_finder rv_peak_finder; // released with its pool

// For spectra of so many terms, each divided by the length of its transform.
rv_peak_finder *rv_peak_finder_create(rv_pool *pool, int terms);

// The greatest length of a vector, of whose components some may be NULL.
double rv_peak_length(rv_peak_finder *finder, const float complex *const components[3]);

// The greatest engineering shear strain on any plane. The strains are xx, yy, zz, xy, yz and xz,
// with engineering shears, and those that are zero may be NULL.
double rv_peak_shear(rv_peak_finder *finder, const float complex *const strains[6]);

// The same for one strain.
double rv_greatest_shear(const double strain[6]);

#endif
