// The principal values and axes of a symmetric tensor, which is a Mandel vector as in tensor.h.
#ifndef RAVINE_COMMON_MATERIALS_PRINCIPAL_H
#define RAVINE_COMMON_MATERIALS_PRINCIPAL_H

typedef struct {
    double values[3];  // from the greatest
    double axes[3][3]; // [value][x, y, z], of unit length
} rv_principal;

rv_principal rv_principal_of(const double tensor[6]);

// The unit tensor that stretches along axis i if j is the same, and otherwise shears the two.
void rv_principal_unit(const rv_principal *principal, int i, int j, double unit[6]);

#endif
