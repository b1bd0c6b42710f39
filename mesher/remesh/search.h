// Lowers the price of the whole mesh, by edits and by moves of its vertices.
#ifndef RAVINE_MESHER_REMESH_SEARCH_H
#define RAVINE_MESHER_REMESH_SEARCH_H

#include "mesher/remesh/price.h"

void rv_remesh_search(rv_remesh *job);

#endif
