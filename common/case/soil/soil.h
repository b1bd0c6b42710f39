// What a case says of its ground beyond the materials: a column in place of a mesh, the water
// table, and how the equivalent-linear and frequency-domain analyses go about their work.
#ifndef RAVINE_COMMON_CASE_SOIL_SOIL_H
#define RAVINE_COMMON_CASE_SOIL_SOIL_H

#include "common/case.h"
#include "common/materials/property.h"
#include "common/signals/design_spectrum.h"
#include "common/text/section.h"

typedef struct {
    double thickness; // 0 for the half-space
    rv_group_name name;
    int material;
} rv_column_row;

// The groups of a column's mesh. Those of its soils have their materials' keys.
enum { RV_FIRST_COLUMN_GROUP = 900001 };
#define RV_COLUMN_BASE "base"
#define RV_COLUMN_TOP "ground"
extern const char *const rv_column_sides[2][2]; // [along x, along z][lower, upper]

#define RV_WATER_DENSITY 1000.0

typedef struct {
    const char *where; // NULL in dry ground
    bool is_level;     // otherwise it follows the ground
    double value;      // the level, or the depth
} rv_water_table;

typedef struct {
    int count;           // 0 when the case asks for none
    double *frequencies; // rising
    int body;            // among the rigid groups
    rv_tuple about;
} rv_impedance_case;

struct rv_soil_case {
    int row_count; // of `column`, with the half-space; 0 with a mesh
    rv_column_row *rows;
    int column_dimension; // 3 if it moves both in the plane and across it
    bool rigid_base;
    rv_water_table water;

    double strain_ratio; // the effective strain over the peak
    double tolerance;    // of the change in G and damping
    int iterations;
    double frequency_tolerance; // of the motion between the frequencies that are factorised

    int profile_count;
    rv_receiver *profiles; // each `at` is the place in plan
    rv_design_spectrum design;

    rv_group_names rigid, massless;
    rv_impedance_case impedance;
};

static inline bool rv_case_is_column(const rv_case *setup) {
    return setup->soil->row_count > 0;
}

// Such a case has nothing that varies in time.
static inline bool rv_case_is_impedance_alone(const rv_case *setup) {
    return setup->soil->impedance.count && rv_case_band(setup).typical == 0;
}

// Down to the half-space.
static inline double rv_column_depth(const rv_soil_case *soil) {
    double depth = 0;
    for (int r = 0; r < soil->row_count; r++)
        depth += soil->rows[r].thickness;
    return depth;
}

// Of the whole case, as its materials stand.
bool rv_case_is_graded(const rv_case *setup);
bool rv_case_has_curves(const rv_case *setup);

// Makes a material with curves yield by them. Its law is a dormant stand-in for those of its
// points.
void rv_material_follow_curves(rv_section *top, rv_material *material, const rv_case *setup);

// Whether the solver must know what lies above a point.
// Whether any material has a K0, and so starts from geostatic stress.
bool rv_case_is_geostatic(const rv_case *setup);

static inline bool rv_case_needs_strata(const rv_case *setup) {
    return rv_case_is_graded(setup) || rv_case_has_curves(setup) || setup->soil->profile_count ||
           rv_case_is_geostatic(setup) || setup->study ||
           (rv_case_is_nonlinear(setup) && rv_case_has_wave(setup));
}

// The height of the water over a place; negative above it. `height` is the place's own, along up.
double rv_water_head(const rv_water_table *water, const rv_place *place, double height);

#endif
