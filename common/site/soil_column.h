// The soil under a point, read from the mesh along the vertical through it.
#ifndef RAVINE_COMMON_SITE_SOIL_COLUMN_H
#define RAVINE_COMMON_SITE_SOIL_COLUMN_H

#include "common/materials/property.h"
#include "common/model.h"

typedef struct {
    int layer_count;
    rv_layer *layers; // from the local ground; the last is the site's half-space
    rv_place top;     // on the local ground
    double ground;    // its height over the site's
    double depth;     // of the point, below the local ground
    // NULL, or why the point has no column of its own. It then stands on top of the site's.
    const char *fallback;
    bool built; // that is because the point is on or under a structure
} rv_soil_column;

// The model must have the site's cell, which is -1 on a structure. `stage` is the index of the
// analysis, which has a wave.
rv_soil_column rv_soil_column_at(rv_pool *pool, const rv_model *model, rv_strata *strata, int stage,
                                 const rv_site *site);
// The same in two parts, for a rank that lacks the cell: a point a hair inside it, so that the
// vertical does not run along its sides, and the soil on the vertical through such a point.
void rv_site_inside(const rv_model *model, const rv_site *site, double x[3]);
rv_soil_column rv_soil_column_through(rv_pool *pool, const rv_model *model, rv_strata *strata,
                                      int stage, const double x[3]);
// That of the free field, on the left unless the site has two sides.
rv_soil_column rv_soil_column_of_site(const rv_model *model, bool right);

// At a depth below its ground.
rv_place rv_soil_column_place(const rv_model *model, const rv_soil_column *soil, double depth);

// Whether any of its materials is nonlinear.
bool rv_soil_column_yields(const rv_model *model, const rv_soil_column *soil);
// The same for the free field, on either side.
bool rv_site_yields(const rv_model *model);

// Whether the stage has plane waves that come up through a column.
bool rv_stage_has_rising_waves(const rv_stage *stage);

// Whether no wave could tell them apart, however strong.
bool rv_same_ground(const rv_material *a, const rv_material *b);
// Whether the two have the same soil at the same heights.
bool rv_soil_columns_match(const rv_model *model, const rv_soil_column *a, const rv_soil_column *b);

#endif
