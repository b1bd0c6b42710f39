// The site in the mesh: its ground and layers, the cells' parts in the Domain Reduction Method,
// and the perfectly matched layer round it.
#ifndef RAVINE_MESHER_SITE_SITE_H
#define RAVINE_MESHER_SITE_SITE_H

#include "mesher/draft/draft.h"

// outline.c: where the mesher is to find the absorbing boundary or to grow the strip, finds that
// boundary and which way is up, and refuses an outline that is not a box.
bool rv_draft_read_outline(rv_draft *draft);
bool rv_draft_grow_strip(rv_draft *draft); // strip.c

bool rv_draft_classify(rv_draft *draft); // drm.c

// ground.c: adds the face's area along its normal to sum[0 .. 2], and its area to sum[3].
void rv_draft_add_area(const rv_draft *draft, const rv_facet *face, double sum[4]);
// Refuses a mesh.up that is not along y or z.
bool rv_draft_check_up(const rv_draft *draft);
// on_gamma[vertex] says that strip and interior share it.
bool rv_draft_find_ground(rv_draft *draft, const bool *on_gamma);

void rv_draft_find_cuts(rv_draft *draft);              // cuts.c
const bool *rv_draft_cut_faces(const rv_draft *draft); // by outer face
bool rv_draft_is_cut(const rv_draft *draft, const rv_group_name *name);
// Refuses a wave that does not repeat, or is not its own mirror image, where the model says so.
bool rv_draft_check_cuts(const rv_draft *draft);

// soils.c: once the site is read, and before any PML is grown.
bool rv_draft_survey_soils(rv_draft *draft);

// yielding.c: refuses the waves that ground which yields cannot bring in.
bool rv_draft_check_yielding_site(rv_draft *draft);

bool rv_draft_find_layers(rv_draft *draft); // layers.c
bool rv_draft_check_rayleigh(const rv_draft *draft);

bool rv_draft_find_unstripped_site(rv_draft *draft); // no_strip.c
// By outer face: whether it absorbs or is tied.
bool *rv_draft_find_border(const rv_draft *draft);
// Sets the ground's `up`: mesh.up, or the side that these outer faces leave open, or the last axis.
void rv_draft_find_open_side(rv_draft *draft, const bool *border);

bool rv_draft_grow_pml(rv_draft *draft); // pml.c

#endif
