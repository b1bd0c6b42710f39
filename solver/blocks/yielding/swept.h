// The block of yielding cells whose laws run in the tuned kernel, in an explicit stage. It takes
// their state from the records that the domain keeps, and gives it back in that form.
#ifndef RAVINE_SOLVER_BLOCKS_YIELDING_SWEPT_H
#define RAVINE_SOLVER_BLOCKS_YIELDING_SWEPT_H

#include "solver/blocks/yielding/cells.h"

// Which blocks the case's laws need in the stage under way: that one, and the plain one.
typedef struct {
    bool swept, plain;
} rv_yielding_blocks;

rv_yielding_blocks rv_find_yielding_blocks(const rv_domain *domain);

// One point as the kernel has it: see kernel/yielding.h.
typedef struct {
    rv_flow_kind kind;
    int spring_count;
    int own_length, constant_length;
    unsigned features;
} rv_flow_shape;

typedef struct {
    int components; // of the motion
    rv_flow_shape shape;
    const rv_constitutive *law;
    double *own, *constants, *springs;
} rv_flow_point;

// Turns the points of one family of laws into the kernel's, and back. The strain is that at which
// the point has `record`, its stress and then its state. Of that, `unpack` writes the law's own
// part.
typedef struct {
    bool (*describe)(const rv_constitutive *law, int components, rv_flow_shape *shape);
    void (*pack)(const rv_flow_point *point, const double strain[6], const double *record);
    void (*unpack)(const rv_flow_point *point, const double strain[6], double *record);
} rv_flow_family;

extern const rv_flow_family rv_spring_family, rv_cone_family, rv_pyramid_family;

// Between a deviator as Mandel's vector, and its parts.
void rv_deviator_to_parts(int components, const double deviator[6], double *parts);
void rv_parts_to_deviator(int components, const double *parts, double deviator[6]);

#endif
