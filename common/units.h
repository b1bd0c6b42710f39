// Numbers that may carry a unit, such as "200 GPa".
#ifndef RAVINE_COMMON_UNITS_H
#define RAVINE_COMMON_UNITS_H

#include "common/pool.h"

typedef enum {
    RV_UNIT_NONE,
    RV_UNIT_LENGTH,
    RV_UNIT_TIME,
    RV_UNIT_FREQUENCY,
    RV_UNIT_SPEED,
    RV_UNIT_ACCELERATION, // here "g" is standard gravity
    RV_UNIT_DENSITY,
    RV_UNIT_STRESS,
    RV_UNIT_FORCE, // or a force on a unit of length, as in 2D
    RV_UNIT_FORCE_DENSITY,
    RV_UNIT_VISCOSITY,
    RV_UNIT_TOUGHNESS,
    RV_UNIT_MOMENT, // or one on a unit of length
    RV_UNIT_AREA,   // likewise
    RV_UNIT_SCALE,  // a plain number, or the length of the mesh's unit
    RV_UNIT_ANY,    // any of those above
    RV_UNIT_ANGLE,  // degrees when bare; the result is in radians
    RV_UNIT_LINE_LOAD,
} rv_unit_kind;

// Reads a finite number. With a unit, it must be of the right kind, and is converted to SI; bare,
// it stays as it is. `what` starts the message. Not thread-safe.
bool rv_units_parse(rv_pool *pool, const char *text, rv_unit_kind kind, const char *what,
                    double *value, rv_error *error);

// The size in SI of the unit that starts a sentence; 0 if none does, or one of another kind. `end`
// may be NULL, and is otherwise set past a unit of any kind.
double rv_units_leading(const char *text, rv_unit_kind kind, const char **end);

// The kind whose bare numbers are in this unit: "m", "kg/m3", "deg". RV_UNIT_NONE for any other.
rv_unit_kind rv_units_kind(const char *unit);

#endif
