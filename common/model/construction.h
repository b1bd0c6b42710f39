// Which groups stand in each stage, and of what material, as the stages dig and build.
#ifndef RAVINE_COMMON_MODEL_CONSTRUCTION_H
#define RAVINE_COMMON_MODEL_CONSTRUCTION_H

#include "common/model.h"

// A key with commas lists groups only if the mesh has none of that very name.
rv_group_names rv_groups_of_material(const rv_model *model, const rv_material *material);

// That of the groups that can have it.
int rv_material_dimension(const rv_model *model, const rv_material *material);
// The group that one of those names means, among those that can have the material; or -1.
int rv_find_material_group(const rv_model *model, const rv_material *material, const char *name);
// Whether a material with a cross-section names the group, whatever the model's dimension.
bool rv_has_member_material(const rv_model *model, int group);

typedef struct {
    int count;
    rv_addition *items;
} rv_additions;

// What the stage builds, a group at a time.
rv_additions rv_groups_added(rv_pool *pool, const rv_model *model, const rv_stage *stage);

typedef struct {
    bool present;
    int born;     // the stage that last added it; 0 if it has stood from the start
    int material; // that a stage gave it; -1 if none has
} rv_group_state;

// By the model's group, once the stage with this index has started.
rv_group_state *rv_groups_in_stage(rv_pool *pool, const rv_model *model, int stage);

// Gives the cells and members their materials of the stage, and flags the cells that are present.
// A model only moves forward through its stages.
bool *rv_model_enter_stage(rv_pool *pool, rv_model *model, int stage);
// The members' part of that. Accepts NULL.
void rv_members_enter_stage(rv_structure *structure, const rv_group_state *states);

#endif
