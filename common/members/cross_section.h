// The cross-section of a beam or truss, or the thickness of a shell.
//
// Axis 1 runs along a beam, its depth lies along axis 2, and its width along axis 3.
#ifndef RAVINE_COMMON_MEMBERS_CROSS_SECTION_H
#define RAVINE_COMMON_MEMBERS_CROSS_SECTION_H

#include "common/text/items.h"

#include <stdbool.h>

typedef enum { RV_BEAM, RV_TRUSS, RV_SHELL } rv_member_kind;

extern const char *const rv_member_kind_names[3];

typedef struct rv_cross_section {
    rv_member_kind kind;
    bool shears; // Timoshenko's beam or Mindlin's shell, with rotary inertia
    bool round;
    bool bonded;         // to a solid wherever it lies in one; otherwise only at its curves' ends
    double depth, width; // a shell's thickness, and 1
    double area, shear_area, torsion;
    double inertia[2];    // about axes 2 and 3
    double spacing;       // in 2D, of the beams along z
    rv_tuple orientation; // axis 2 leans this way
    // Moments are released at the start and the end of each curve, and at these groups' points.
    bool released[2];
    rv_group_names hinges;
    const char *where;
} rv_cross_section;

// Each sets the sizes and what follows from them.
void rv_make_rectangle(rv_cross_section *section, double width, double depth);
// With a `wall` of half the diameter, a full circle.
void rv_make_tube(rv_cross_section *section, double diameter, double wall, double poisson);
// Its sizes are those of the rectangle that has the same radii of gyration.
void rv_make_given(rv_cross_section *section, double area, const double inertia[2], double torsion);

#endif
