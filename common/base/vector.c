#include "common/base/vector.h"

const double rv_unit_axes[3][3] = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
