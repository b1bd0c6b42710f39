// The part of the loads that acts on the structure. With none, all of these do nothing.
#ifndef RAVINE_SOLVER_LOADS_ON_STRUCTURE_H
#define RAVINE_SOLVER_LOADS_ON_STRUCTURE_H

#include "solver/loads/shaped_load.h"

// `axis` is 3 for the pressure.
static inline const rv_value *rv_load_value(const rv_condition *condition, int axis) {
    return axis < 3 ? &condition->values[axis] : &condition->pressure;
}

// Collective. Returns a traction's groups that are faces of the solids, and lists the others.
rv_group_names rv_part_traction(rv_pool *pool, const rv_loading *loading,
                                const rv_condition *traction, rv_group_names *on_structure);

// Adds a traction or, `by_volume`, a body force on these groups.
void rv_load_structure(rv_shaped_load *load, const rv_loading *loading,
                       const rv_group_names *groups, int axis, bool by_volume, rv_error *error);
void rv_weigh_structure(rv_shaped_load *load, const rv_loading *loading, rv_error *error);
void rv_add_structure_forces(rv_pool *pool, const rv_loading *loading, rv_loads *loads,
                             rv_error *error);

// One Gauss point's part of the traction or body force on a member.
typedef struct {
    double x[3];
    rv_member_row forces; // on its corners, for a value of 1
} rv_member_load;

// Returns their count, which is 0 if the member is in none of the groups or was built after such a
// traction came.
int rv_find_member_load(const rv_loading *loading, const rv_group_names *groups, int32_t member,
                        int axis, bool by_volume, rv_member_load points[RV_MEMBER_POINTS]);

#endif
