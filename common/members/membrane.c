// A shell's stiffness in its own plane, with a drilling rotation about the normal.
//
// A quadrilateral has the incompatible modes of Wilson, as Taylor corrected them. A triangle's
// edges bow with the rotations of their ends, as Allman's do, but only where another triangle bows
// with them. Both tie the mean drilling rotation to that of the displacement, after Hughes and
// Brezzi.
#include "common/members/parts.h"

enum { MODES = 4 };

// The stiffness of that tie, by corner count, and of the rotations' differences from their mean; as
// shares of the shear stiffness. With these, the twisted beam and the hemisphere are
// both within 1 % on their usual meshes of quadrilaterals, 12 by 2 and 8 by 8.
static const double TIE_SHARES[] = {[3] = 0.1, [4] = 1}, DIFFERENCE_SHARE = 1e-3;

static const double UNIT[2][2] = {{1, 0}, {0, 1}};

typedef struct {
    const rv_flat_shell *flat;
    rv_flat_point centre;
    rv_member_row modes[MODES]; // their sizes; or how far each of a triangle's edges bows out
} membrane;

// Mode 2 a + i is along axis i, and quadratic in xi_a. The centre's map keeps its mean strain at 0.
static void find_mode_slopes(const membrane *self, const rv_flat_point *point, int mode,
                             double slopes[2]) {
    for (int i = 0; i < 2; i++)
        slopes[i] = (1 - 2 * point->xi[mode / 2]) * self->centre.inverse[mode / 2][i] *
                    self->centre.determinant / point->determinant;
}

// strains[xx, yy, xy], and then the rotation.
static void add_field(rv_member_row strains[4], const double slopes[2], const double direction[2],
                      const double *size) {
    rv_add_plane_strains(strains, slopes, direction, size);
    rv_row_add(strains[3], (slopes[0] * direction[1] - slopes[1] * direction[0]) / 2, size);
}

static void find_strains(const membrane *self, const rv_flat_point *point,
                         rv_member_row strains[4]) {
    const rv_flat_shell *flat = self->flat;
    rv_rows_clear(strains, 4);
    for (int k = 0; k < flat->count; k++) {
        for (int a = 0; a < 2; a++)
            add_field(strains, point->corner_slopes[k], UNIT[a], flat->moves[k][a]);
        double vector[2];
        if (flat->count == 4) {
            find_mode_slopes(self, point, k, vector);
            add_field(strains, vector, UNIT[k % 2], self->modes[k]);
        } else {
            rv_flat_edge(flat, k, vector);
            add_field(strains, point->edge_slopes[k], (double[]){vector[1], -vector[0]},
                      self->modes[k]);
        }
    }
}

// Each mode takes the size at which the stresses do no work on it.
static void condense_modes(membrane *self) {
    const rv_member_element *member = self->flat->member;
    rv_member_row forces[MODES] = {{0}}, stiffness[MODES] = {{0}};
    rv_member_point points[RV_MEMBER_POINTS];
    for (int q = rv_member_points(member, points) - 1; q >= 0; q--) {
        const rv_flat_point point = rv_flat_point_at(self->flat, points[q].xi);
        rv_member_row strains[4], stresses[3], own[3] = {{0}}, own_stresses[3];
        find_strains(self, &point, strains);
        for (int m = 0; m < MODES; m++) {
            double slopes[2];
            rv_member_row unit = {0};
            unit[m] = 1;
            find_mode_slopes(self, &point, m, slopes);
            rv_add_plane_strains(own, slopes, UNIT[m % 2], unit);
        }
        rv_plane_stresses(member, points[q].weight, strains, stresses);
        rv_plane_stresses(member, points[q].weight, own, own_stresses);
        for (int k = 0; k < 3; k++) {
            rv_add_product(forces, -1, own[k], stresses[k]);
            rv_add_product(stiffness, 1, own[k], own_stresses[k]);
        }
    }
    for (int pivot = 0; pivot < MODES; pivot++) {
        for (int m = 0; m < MODES; m++) {
            if (m == pivot)
                continue;
            const double factor = -stiffness[m][pivot] / stiffness[pivot][pivot];
            rv_row_add(stiffness[m], factor, stiffness[pivot]);
            rv_row_add(forces[m], factor, forces[pivot]);
        }
    }
    for (int m = 0; m < MODES; m++)
        rv_row_add(self->modes[m], 1 / stiffness[m][m], forces[m]);
}

// About the mean normal of the edge, pure bending of a curved shell bows no edge.
static void prepare(const rv_flat_shell *flat, membrane *self) {
    double xi[2];
    rv_member_centre(flat->count, xi);
    *self = (membrane){flat, .centre = rv_flat_point_at(flat, xi)};
    if (flat->count == 4)
        condense_modes(self);
    for (int k = 0; flat->count == 3 && k < 3; k++) {
        const double length = rv_flat_edge(flat, k, xi);
        rv_row_add_motion(self->modes[k], k, true, -length / 8, flat->member->edge_normals[k]);
        rv_row_add_motion(self->modes[k], (k + 1) % 3, true, length / 8,
                          flat->member->edge_normals[k]);
    }
}

static void add_drilling(const membrane *self, rv_member_row *matrix) {
    const rv_member_element *member = self->flat->member;
    const int count = member->corner_count;
    const double stiffness =
        rv_member_shear_modulus(member) * member->section->area * rv_member_size(member);
    rv_member_row strains[4], mean = {0};
    find_strains(self, &self->centre, strains);
    for (int k = 0; k < count; k++)
        rv_row_add_motion(mean, k, true, 1.0 / count, member->axes[2]);
    rv_row_add(strains[3], -1, mean);
    rv_add_product(matrix, TIE_SHARES[count] * stiffness, strains[3], strains[3]);
    for (int k = 0; k < count; k++) {
        rv_member_row difference = {0};
        rv_row_add(difference, -1, mean);
        rv_row_add_motion(difference, k, true, 1, member->axes[2]);
        rv_add_product(matrix, DIFFERENCE_SHARE * stiffness / count, difference, difference);
    }
}

void rv_membrane_stiffness(const rv_flat_shell *flat, rv_member_row *matrix) {
    const rv_member_element *member = flat->member;
    membrane self;
    prepare(flat, &self);
    rv_member_point points[RV_MEMBER_POINTS];
    for (int q = rv_member_points(member, points) - 1; q >= 0; q--) {
        const rv_flat_point point = rv_flat_point_at(flat, points[q].xi);
        rv_member_row strains[4], stresses[3];
        find_strains(&self, &point, strains);
        rv_plane_stresses(member, member->section->area, strains, stresses);
        for (int k = 0; k < 3; k++)
            rv_add_product(matrix, points[q].weight, strains[k], stresses[k]);
    }
    add_drilling(&self, matrix);
}

void rv_membrane_forces(const rv_flat_shell *flat, const double xi[2], rv_member_row *forces) {
    membrane self;
    prepare(flat, &self);
    const rv_flat_point point = rv_flat_point_at(flat, xi);
    rv_member_row strains[4];
    find_strains(&self, &point, strains);
    rv_plane_stresses(flat->member, flat->member->section->area, strains, forces);
}
