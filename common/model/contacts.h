// The faces at which a group ends above or below: all that a vertical line needs to know of a mesh.
#ifndef RAVINE_COMMON_MODEL_CONTACTS_H
#define RAVINE_COMMON_MODEL_CONTACTS_H

#include "common/model.h"

// The direction that points up: y in 2D and z in 3D, unless the site or the case says.
void rv_model_up(const rv_model *model, double up[3]);
int rv_model_upright_axis(const rv_model *model);

// The model must be whole. The PML is left out.
rv_contact *rv_find_contacts(rv_pool *pool, const rv_model *model, int64_t *count);

#endif
