// What the structure's blocks share.
#ifndef RAVINE_SOLVER_BLOCKS_STRUCTURE_MEMBERS_H
#define RAVINE_SOLVER_BLOCKS_STRUCTURE_MEMBERS_H

#include "solver/domain/block.h"

// Gives the stiffness of each member, times the number that its material has in `scales`, unless
// that is 0.
void rv_assemble_members(const rv_domain *domain, const double *scales, rv_assembly *to);

// At the end of a stage in which the model has moved so. Gives the removed unknowns their motion,
// and leaves the domain what the springs that stand for ties then bear.
void rv_finish_structure(rv_domain *domain, double *const motion[2]);

#endif
