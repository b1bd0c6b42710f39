// Solid elements whose material is nonlinear, and follows an rv_constitutive one point at a time.
//
// The change of volume is projected on polynomials of lower degree (Hughes' B-bar method), since
// plastic flow at constant volume would otherwise lock the elements.
#ifndef RAVINE_SOLVER_BLOCKS_YIELDING_CELLS_H
#define RAVINE_SOLVER_BLOCKS_YIELDING_CELLS_H

#include "common/materials/measured.h"
#include "solver/domain/block.h"
#include "solver/domain/modes.h"

// A point's record is its stress, and then its material's state.
enum { RV_RECORD_STATE = 6 };

typedef struct {
    const rv_constitutive *law;
    double bulk, shear; // at small strain
    double damping;     // its share of that which the material's Q gives
} rv_yielding_point;

typedef struct {
    rv_element element;
    int point_count, record_size;
    rv_yielding_point *points;
    double *frames;               // [point]{weight, d xi[axis] / d x[i]}
    double (*initial_strains)[6]; // by point; NULL unless it starts from geostatic stress
    rv_modes modes;               // none where the points are too few to lock
} rv_yielding_cell;

static inline int rv_frame_size(int dimension) {
    return 1 + dimension * dimension;
}

// The points' laws belong to the fitter's pool. With no fitter, it can only bear stresses.
rv_yielding_cell rv_yielding_cell_create(rv_pool *pool, rv_curve_fitter *fitter,
                                         const rv_domain *domain, int32_t index);

// The records that the earlier stages left, or NULL.
const double *rv_yielding_earlier_records(const rv_domain *domain, const rv_element *element);

// strain[point][6] since the cell's birth, with the change of volume projected. `displacement` is
// that of this stage, or NULL for none.
void rv_yielding_strain(const rv_domain *domain, const rv_yielding_cell *cell,
                        const double *displacement, double (*strain)[6]);
// Adds the nodal forces of stress[point][6], which it overwrites.
void rv_yielding_add_stresses(const rv_space *space, const rv_yielding_cell *cell,
                              double (*stress)[6], double *forces);

// Whether a cell follows its material's nonlinear law in the stage under way. Round a site
// they do so only in the static stages that come first; see loads/outer_ground.h.
bool rv_cell_yields(const rv_domain *domain, const rv_element *element);

// What every block of such cells has.
rv_block rv_yielding_base(rv_block base);

// After the stress, a block's output has these.
enum { RV_OUTPUT_PLASTIC_STRAIN = 6, RV_OUTPUT_DISSIPATED, RV_OUTPUT_DISSIPATION_RATE };
typedef void rv_point_reader(const rv_block *block, const rv_element *element, int point,
                             double values[RV_OUTPUT_SIZE]);

// Carries what is known at the integration points to other points.
void rv_yielding_recover(const rv_block *block, rv_point_reader *read, const rv_element *element,
                         int count, const rv_point *points, double (*values)[RV_OUTPUT_SIZE]);

#endif
