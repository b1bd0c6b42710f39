// The moduli with which shaken ground answers a weak wave on top of its own motion.
#ifndef RAVINE_SOLVER_LOADS_COLUMNS_SECANTS_H
#define RAVINE_SOLVER_LOADS_COLUMNS_SECANTS_H

#include "solver/domain/space.h"
#include "solver/loads/columns/shaking.h"

// grades[cell][point], over the moduli that the case gives. It takes the run, which has not begun,
// through its whole stage.
rv_grade *rv_find_secants(rv_pool *pool, rv_column_run *run, double duration);

#endif
