// What the files of beams and shells share.
#ifndef RAVINE_COMMON_MEMBERS_PARTS_H
#define RAVINE_COMMON_MEMBERS_PARTS_H

#include "common/base/vector.h"
#include "common/members/member.h"

#include <string.h>

static inline void rv_row_add(double *restrict row, double scale, const double *restrict other) {
    for (int k = 0; k < RV_MEMBER_SIZE; k++)
        row[k] += scale * other[k];
}

// Adds a corner's displacement along a direction or, with `turn`, its rotation about it.
static inline void rv_row_add_motion(double *row, int corner, bool turn, double scale,
                                     const double direction[3]) {
    for (int a = 0; a < 3; a++)
        row[RV_MOTIONS * corner + 3 * turn + a] += scale * direction[a];
}

static inline void rv_rows_clear(rv_member_row *rows, int count) {
    memset(rows, 0, (size_t)count * sizeof *rows);
}

// matrix += scale * left' * right
static inline void rv_add_product(rv_member_row *matrix, double scale, const double *left,
                                  const double *right) {
    for (int k = 0; k < RV_MEMBER_SIZE; k++)
        if (left[k] != 0)
            rv_row_add(matrix[k], scale * left[k], right);
}

static inline double rv_member_shear_modulus(const rv_member_element *member) {
    return member->young / (2 + 2 * member->poisson);
}

// All but the first of each pair add to their matrix.
void rv_line_motions(const rv_member_element *member, double xi, rv_member_row *motions); // beam.c
void rv_line_stiffness(const rv_member_element *member, rv_member_row *matrix);
void rv_line_mass(const rv_member_element *member, rv_member_row *matrix);
void rv_surface_stiffness(const rv_member_element *member, rv_member_row *matrix); // shell.c
void rv_surface_mass(const rv_member_element *member, rv_member_row *matrix);

// A shell's corners, laid flat on its mean plane. A warped one holds them there by rigid arms.
typedef struct {
    const rv_member_element *member;
    int count;
    double xy[RV_MEMBER_CORNERS][2];
    rv_member_row moves[RV_MEMBER_CORNERS][3]; // along the member's axes
} rv_flat_shell;

// The shape functions of the corners, and the quadratic ones of the edges from them.
typedef struct {
    double xi[2];
    double corners[RV_MEMBER_CORNERS], corner_slopes[RV_MEMBER_CORNERS][2];
    double edge_slopes[RV_MEMBER_CORNERS][2];
    double inverse[2][2], determinant; // [a][i] = d xi_a / d x_i
} rv_flat_point;

void rv_flatten(const rv_member_element *member, rv_flat_shell *flat);
rv_flat_point rv_flat_point_at(const rv_flat_shell *flat, const double xi[2]);
// Returns the length of the edge from a corner.
double rv_flat_edge(const rv_flat_shell *flat, int corner, double direction[2]);
// strains[xx, yy, xy] += the gradient of a field with these slopes and this direction, times
// `size`.
void rv_add_plane_strains(rv_member_row *strains, const double slopes[2], const double direction[2],
                          const double *size);
// Those strains' stresses in plane stress, times `scale`.
void rv_plane_stresses(const rv_member_element *member, double scale, rv_member_row *strains,
                       rv_member_row *stresses);

// membrane.c: the stiffness, and n1, n2, n12.
void rv_membrane_stiffness(const rv_flat_shell *flat, rv_member_row *matrix);
void rv_membrane_forces(const rv_flat_shell *flat, const double xi[2], rv_member_row *forces);
// plate.c: the stiffness, and m1, m2, m12, v1, v2.
void rv_plate_stiffness(const rv_flat_shell *flat, rv_member_row *matrix);
void rv_plate_forces(const rv_flat_shell *flat, const double xi[2], rv_member_row *forces);

#endif
