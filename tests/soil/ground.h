// What the tests of soil share: records, and the comparison of two runs.
#ifndef RAVINE_TESTS_SOIL_GROUND_H
#define RAVINE_TESTS_SOIL_GROUND_H

#include "tests/support/support.h"

// The acceleration in m/s2 of record 0, 1 or 2: a burst of a few frequencies, with a peak near 1.
double burst_at(int record, double time);
// a.csv, b.csv and c.csv, which differ in length too.
void write_bursts(void);

// The largest difference in one column of two tables with the same rows, over the second's peak.
double column_error(const table *found, const table *expected, const char *name);

#endif
