#include "common/members/parts.h"

// The sine of an angle within which two directions count as one.
static const double PARALLEL = 2e-3;

static double make_unit(double vector[3]) {
    const double length = rv_norm(vector);
    for (int a = 0; length > 0 && a < 3; a++)
        vector[a] /= length;
    return length;
}

// Of a unit length, and across both; false if the two are parallel.
static bool find_across(const double first[3], const double second[3], double across[3]) {
    rv_cross(first, second, across);
    return make_unit(across) > PARALLEL * rv_norm(first) * rv_norm(second);
}

// Along a line, or normal to a surface; its length is the member's size.
static void find_extent(const rv_member_element *member, double extent[3]) {
    const int last = member->corner_count - 1;
    double diagonals[2][3];
    for (int a = 0; a < 3; a++) {
        extent[a] = member->x[1][a] - member->x[0][a];
        diagonals[0][a] = (member->x[2][a] - member->x[0][a]) / 2;
        diagonals[1][a] = member->x[last][a] - member->x[1][a];
    }
    if (last > 1)
        rv_cross(diagonals[0], diagonals[1], extent);
}

double rv_member_size(const rv_member_element *member) {
    double extent[3];
    find_extent(member, extent);
    return rv_norm(extent);
}

void rv_member_set_axes(rv_member_element *member, const double lean[3]) {

    double(*axes)[3] = member->axes;
    const int own = member->corner_count == 2 ? 0 : 2;
    find_extent(member, axes[own]);
    make_unit(axes[own]);
    if (own == 0 && !find_across(axes[0], lean, axes[2]))
        find_across(axes[0], rv_unit_axes[0], axes[2]);
    if (own == 2 && !find_across(lean, axes[2], axes[0])) {
        find_across(axes[2], rv_unit_axes[0], axes[1]);
        rv_cross(axes[1], axes[2], axes[0]);
    }
    rv_cross(axes[2], axes[0], axes[1]);
}

void rv_member_stiffness(const rv_member_element *member, rv_member_row *matrix) {
    rv_rows_clear(matrix, RV_MOTIONS * member->corner_count);
    (member->corner_count == 2 ? rv_line_stiffness : rv_surface_stiffness)(member, matrix);
}

void rv_member_mass(const rv_member_element *member, rv_member_row *matrix) {
    rv_rows_clear(matrix, RV_MOTIONS * member->corner_count);
    (member->corner_count == 2 ? rv_line_mass : rv_surface_mass)(member, matrix);
}

void rv_member_corner_weights(int corner_count, const double xi[2],
                              double weights[RV_MEMBER_CORNERS]) {
    const double s = xi[0], t = xi[1];
    const double all[3][RV_MEMBER_CORNERS] = {
        {1 - s, s}, {1 - s - t, s, t}, {(1 - s) * (1 - t), s * (1 - t), s * t, (1 - s) * t}};
    memcpy(weights, all[corner_count - 2], sizeof *all);
}

void rv_member_corner(int corner_count, int corner, double xi[2]) {
    xi[0] = corner == 1 || (corner == 2 && corner_count == 4);
    xi[1] = corner > 1;
}

void rv_member_centre(int corner_count, double xi[2]) {
    xi[0] = corner_count == 3 ? 1.0 / 3 : 0.5;
    xi[1] = corner_count > 2 ? xi[0] : 0;
}

void rv_member_place(const rv_member_element *member, const double xi[2], double x[3]) {
    double weights[RV_MEMBER_CORNERS];
    rv_member_corner_weights(member->corner_count, xi, weights);
    for (int a = 0; a < 3; a++) {
        x[a] = 0;
        for (int k = 0; k < member->corner_count; k++)
            x[a] += weights[k] * member->x[k][a];
    }
}

void rv_member_motions(const rv_member_element *member, const double xi[2],
                       rv_member_row *motions) {
    rv_rows_clear(motions, RV_MOTIONS);
    if (member->corner_count == 2) {
        rv_line_motions(member, xi[0], motions);
        return;
    }
    double weights[RV_MEMBER_CORNERS];
    rv_member_corner_weights(member->corner_count, xi, weights);
    for (int k = 0; k < RV_MOTIONS * member->corner_count; k++)
        motions[k % RV_MOTIONS][k] = weights[k / RV_MOTIONS];
}

// Each rule is exact for the mass: a line's shape functions are cubic.
int rv_member_points(const rv_member_element *member, rv_member_point points[RV_MEMBER_POINTS]) {
    const int count = member->corner_count;
    const double size = rv_member_size(member);
    rv_flat_shell flat;
    if (count == 4)
        rv_flatten(member, &flat);
    for (int q = 0; q < (count == 2 ? RV_MEMBER_POINTS : count); q++) {
        double *xi = points[q].xi;
        rv_member_corner(count, q, xi);
        if (count == 2) {
            const double side = q / 2 ? 1 : -1;
            xi[0] = 0.5 + (q % 2 - 0.5) * sqrt((3 + side * 2 * sqrt(1.2)) / 7);
            xi[1] = 0;
            points[q].weight = size * (18 - side * sqrt(30)) / 72;
            continue;
        }
        for (int a = 0; a < 2; a++)
            xi[a] = count == 3 ? 1.0 / 6 + xi[a] / 2 : 0.5 + (xi[a] - 0.5) / sqrt(3);
        points[q].weight = count == 3 ? size / 3 : rv_flat_point_at(&flat, xi).determinant / 4;
    }
    return count == 2 ? RV_MEMBER_POINTS : count;
}
