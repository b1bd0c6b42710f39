// An amount that may be given whole, or on a unit of length, area or volume.
#ifndef RAVINE_COMMON_TEXT_UNITS_SPREAD_H
#define RAVINE_COMMON_TEXT_UNITS_SPREAD_H

#include "common/text/section.h"

enum { RV_GREATEST_SPREAD = 3 };

typedef struct {
    double value;
    int power; // of the length that its unit divides by; -1 for a bare number
} rv_spread;

// As rv_units_parse, for an amount whose whole has the unit `si`.
bool rv_parse_spread(rv_pool *pool, const char *text, const char *si, const char *what,
                     rv_spread *spread, rv_error *error);
// The same from a key; 0 for an absent one.
rv_spread rv_get_spread(rv_section *section, const char *key, const char *si);

#endif
