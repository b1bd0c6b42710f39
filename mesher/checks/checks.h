// Checks the case against its mesh.
#ifndef RAVINE_MESHER_CHECKS_CHECKS_H
#define RAVINE_MESHER_CHECKS_CHECKS_H

#include "mesher/draft/draft.h"

bool rv_draft_assign_materials(rv_draft *draft); // groups.c
bool rv_draft_check_absorbing(rv_draft *draft);

// Finds a group whose dimension is from `lowest` to `highest`, the highest first; -1 if refused.
// `what` says what the group is for, as in "support".
int rv_draft_require_group(const rv_draft *draft, const rv_group_name *name, const char *what,
                           int lowest, int highest);

// The same for a group that has a material.
int rv_draft_require_body(const rv_draft *draft, const rv_group_name *name, const char *what);
// The same for one on which something acts. On the structure it may be a curve in any case.
int rv_draft_require_place(const rv_draft *draft, const rv_group_name *name, const char *what,
                           int lowest, int highest);

// members.c: sets `member_materials` and `on_members`. `materials` counts from 1, by group, and
// `unused` ends a message with those that have no group.
bool rv_draft_find_members(rv_draft *draft, const int *materials, const char *unused);
// The keys of the structure, against the mesh's groups and its dimension.
bool rv_draft_check_structure(const rv_draft *draft);

// construction.c: checks what the stages dig and build, and sets `states` and `standing`.
bool rv_draft_check_construction(rv_draft *draft);
// Once the cells have their roles: the ground through which a wave comes must stay as it was read.
bool rv_draft_check_site_stands(const rv_draft *draft);

bool rv_draft_check_conditions(rv_draft *draft); // conditions.c

// site_groups.c: checks mesh.strip, and sets `strip`.
bool rv_draft_choose_strip(rv_draft *draft);
// Checks output.line.group, and sets `output_group`. The absorbing boundary must be known.
bool rv_draft_choose_output_group(rv_draft *draft);

bool rv_draft_check_loads(rv_draft *draft); // loads.c
bool rv_draft_check_axes(rv_draft *draft);

// plausibility.c: refuses a mesh that cannot fit in memory at the draft's degree.
bool rv_draft_check_size(const rv_draft *draft, bool split, int part_count);
// Warns of units that look mixed, once the model's carried frequency is known.
void rv_draft_review_units(rv_draft *draft);

#endif
