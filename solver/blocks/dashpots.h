// The paraxial absorbing boundary, for loads that must allow for it.
#ifndef RAVINE_SOLVER_BLOCKS_DASHPOTS_H
#define RAVINE_SOLVER_BLOCKS_DASHPOTS_H

#include "solver/domain/space.h"

// impedance[component][component] on a unit of area, at a point of a face.
void rv_dashpots_at(const rv_space *space, const rv_element *element, const rv_point *point,
                    double impedance[3][3]);

#endif
