#include "common/planning/memory_need.h"

#include "common/case/stages.h"

#include <math.h>

// Under what the leanest run takes, an explicit one in single precision.
static const double LISTED_NODE_BYTES = 12, UNKNOWN_BYTES = 20;

double rv_cell_memory(const rv_model *model, rv_shape shape, int degree) {
    const rv_topology *topology = &rv_topologies[shape];
    double listed = 1; // nodes of the cell
    double own = 1;    // its share of the mesh's
    for (int a = 1; a <= topology->dimension; a++) {
        listed *= topology->simplex ? (double)(degree + a) / a : degree + 1;
        own *= topology->simplex ? (double)degree / a : degree;
    }
    double width = model->components;
    double bytes = LISTED_NODE_BYTES * listed + UNKNOWN_BYTES * width * own;
    if (!rv_case_factorises(model->setup))
        return bytes;
    double unshared = fmax(0.15, 1 - 1.3 / degree); // of the pairs of its nodes
    return bytes + unshared * listed * listed / 2 * (4 + 8 * width * width); // if it is symmetric
}
