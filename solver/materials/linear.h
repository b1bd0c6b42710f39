// The linear laws at one point, for whatever `rv_lane` the includer has defined: a double in the
// plain kernel, a vector with one element to a lane in the tuned one.
// Tensors are [component][axis]. With one component the motion is antiplane.
#ifndef RAVINE_SOLVER_MATERIALS_LINEAR_H
#define RAVINE_SOLVER_MATERIALS_LINEAR_H

#include "solver/unroll.h"

// stress = lambda div(u) I + mu (grad u + grad u^T)
RV_INLINE void rv_hooke(int dimension, int components, rv_lane lambda, rv_lane mu,
                        rv_lane gradient[3][3], rv_lane stress[3][3]) {
    if (components == 1) {
        RV_FOR (j, dimension)
            stress[0][j] = mu * gradient[0][j];
        return;
    }
    rv_lane divergence = gradient[0][0];
    RV_FOR (i, dimension - 1)
        divergence += gradient[i + 1][i + 1];
    RV_FOR (i, dimension) {
        stress[i][i] = lambda * divergence + (mu + mu) * gradient[i][i];
        RV_FOR (j, i)
            stress[i][j] = stress[j][i] = mu * (gradient[i][j] + gradient[j][i]);
    }
}

#endif
