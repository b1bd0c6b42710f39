// The material of docs/extending.md, whose pressure gains `cubic` times its loss of volume cubed.
#ifndef RAVINE_TESTS_SOLVER_LOCKING_H
#define RAVINE_TESTS_SOLVER_LOCKING_H

#include "common/error.h"

bool register_locking(rv_error *error);

#endif
