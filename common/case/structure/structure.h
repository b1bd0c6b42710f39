// What a case says of a structure, other than its members, which are materials with a
// cross-section.
#ifndef RAVINE_COMMON_CASE_STRUCTURE_STRUCTURE_H
#define RAVINE_COMMON_CASE_STRUCTURE_STRUCTURE_H

#include "common/base/vector.h"
#include "common/case.h"
#include "common/members/member.h"

// Groups, or else a point; or neither.
typedef struct {
    rv_group_names groups;
    rv_tuple at;
} rv_location;

static inline bool rv_location_is_given(const rv_location *location) {
    return location->groups.count || location->at.count;
}

// In the order of the motion that each resists.
typedef enum { RV_SPRING, RV_DASHPOT, RV_ADDED_MASS, RV_FIXTURE_KINDS } rv_fixture_kind;

extern const char *const rv_fixture_keys[RV_FIXTURE_KINDS];

// A spring, dashpot or mass. On a group its amounts are those on a unit of length or area.
typedef struct {
    rv_fixture_kind kind;
    rv_location ends[2]; // with no second, it acts against the fixed ground
    double amounts[RV_MOTIONS];
    double axial; // along the line between its ends
    int power;    // see rv_spread
    const char *where;
} rv_fixture;

// Nodes that move as one rigid body, or for a floor do so in its plane.
typedef struct {
    bool floor;
    rv_location followers;
    double level;    // of a floor with no groups
    rv_tuple leader; // not given: a new node in their middle
    const char *where;
} rv_link;

// An item of `output.storeys`.
typedef struct {
    const char *name, *where;
    int floor_count;
    int *floors;           // receivers, from the base up
    rv_group_names groups; // whose members carry its shear; none for all
} rv_building;

struct rv_structure_case {
    int fixture_count, link_count, building_count;
    rv_fixture *fixtures;
    rv_link *links;
    rv_building *buildings;
    int mode_count; // in a problem other than modal, those of the structure on a fixed base
};

bool rv_case_has_members(const rv_case *setup);

static inline bool rv_case_has_structure(const rv_case *setup) {
    return rv_case_has_members(setup) ||
           (setup->structure && setup->structure->fixture_count + setup->structure->link_count);
}

// What a support prescribes for one of the six motions.
static inline const rv_value *rv_support_value(const rv_condition *support, int motion) {
    return motion < 3 ? &support->values[motion] : &support->rotations[motion - 3];
}

// "ux" to "rz".
const char *rv_motion_key(int motion);

// The constants of a material as a member has them.
void rv_member_constants(const rv_case *setup, const rv_material *material, double *young,
                         double *poisson);

#endif
