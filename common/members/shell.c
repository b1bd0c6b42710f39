// A flat shell of three or four corners: a membrane and a plate on one plane.
#include "common/members/parts.h"

void rv_flatten(const rv_member_element *member, rv_flat_shell *flat) {
    *flat = (rv_flat_shell){member, .count = member->corner_count};
    double xi[2], centre[3];
    rv_member_centre(flat->count, xi);
    rv_member_place(member, xi, centre);
    for (int k = 0; k < flat->count; k++) {
        double offset[3];
        for (int a = 0; a < 3; a++)
            offset[a] = member->x[k][a] - centre[a];
        const double height = rv_dot(offset, member->axes[2]);
        for (int a = 0; a < 3; a++)
            rv_row_add_motion(flat->moves[k][a], k, false, 1, member->axes[a]);
        for (int a = 0; a < 2; a++) {
            flat->xy[k][a] = rv_dot(offset, member->axes[a]);
            rv_row_add_motion(flat->moves[k][a], k, true, a ? height : -height,
                              member->axes[1 - a]);
        }
    }
}

// The slopes along xi of the corners' functions, and of the edges'.
static void find_own_slopes(int count, const double xi[2], const double *weights,
                            double corners[][2], double edges[][2]) {
    const double s = xi[0], t = xi[1];
    if (count == 4) {
        const double linear[4][2] = {{t - 1, s - 1}, {1 - t, -s}, {t, s}, {-t, 1 - s}};
        const double along = 4 * s * (1 - s), across = 4 * t * (1 - t);
        const double quadratic[4][2] = {{(4 - 8 * s) * (1 - t), -along},
                                        {across, (4 - 8 * t) * s},
                                        {(4 - 8 * s) * t, along},
                                        {-across, (4 - 8 * t) * (1 - s)}};
        memcpy(corners, linear, sizeof linear);
        memcpy(edges, quadratic, sizeof quadratic);
        return;
    }
    const double linear[3][2] = {{-1, -1}, {1, 0}, {0, 1}};
    memcpy(corners, linear, sizeof linear);
    for (int k = 0; k < 3; k++)
        for (int a = 0; a < 2; a++)
            edges[k][a] =
                4 * (weights[k] * linear[(k + 1) % 3][a] + weights[(k + 1) % 3] * linear[k][a]);
}

rv_flat_point rv_flat_point_at(const rv_flat_shell *flat, const double xi[2]) {
    rv_flat_point point = {.xi = {xi[0], xi[1]}};
    double corners[RV_MEMBER_CORNERS][2], edges[RV_MEMBER_CORNERS][2];
    rv_member_corner_weights(flat->count, xi, point.corners);
    find_own_slopes(flat->count, xi, point.corners, corners, edges);
    double jacobian[2][2] = {{0}};
    for (int k = 0; k < flat->count; k++)
        for (int j = 0; j < 4; j++)
            jacobian[j / 2][j % 2] += flat->xy[k][j / 2] * corners[k][j % 2];
    point.determinant = jacobian[0][0] * jacobian[1][1] - jacobian[0][1] * jacobian[1][0];
    for (int a = 0; a < 2; a++) {
        for (int i = 0; i < 2; i++) {
            point.inverse[a][i] = (a == i ? 1 : -1) * jacobian[1 - i][1 - a] / point.determinant;
            for (int k = 0; k < flat->count; k++) {
                point.corner_slopes[k][i] += corners[k][a] * point.inverse[a][i];
                point.edge_slopes[k][i] += edges[k][a] * point.inverse[a][i];
            }
        }
    }
    return point;
}

double rv_flat_edge(const rv_flat_shell *flat, int corner, double direction[2]) {
    const double *from = flat->xy[corner], *to = flat->xy[(corner + 1) % flat->count];
    const double length = hypot(to[0] - from[0], to[1] - from[1]);
    for (int a = 0; a < 2; a++)
        direction[a] = (to[a] - from[a]) / length;
    return length;
}

void rv_add_plane_strains(rv_member_row *strains, const double slopes[2], const double direction[2],
                          const double *size) {
    for (int a = 0; a < 2; a++)
        rv_row_add(strains[a], slopes[a] * direction[a], size);
    rv_row_add(strains[2], slopes[0] * direction[1] + slopes[1] * direction[0], size);
}

void rv_plane_stresses(const rv_member_element *member, double scale, rv_member_row *strains,
                       rv_member_row *stresses) {
    const double modulus = scale * member->young / (1 - member->poisson * member->poisson);
    for (int k = 0; k < RV_MEMBER_SIZE; k++) {
        stresses[0][k] = modulus * (strains[0][k] + member->poisson * strains[1][k]);
        stresses[1][k] = modulus * (strains[1][k] + member->poisson * strains[0][k]);
        stresses[2][k] = modulus * (1 - member->poisson) / 2 * strains[2][k];
    }
}

void rv_surface_stiffness(const rv_member_element *member, rv_member_row *matrix) {
    rv_flat_shell flat;
    rv_flatten(member, &flat);
    rv_membrane_stiffness(&flat, matrix);
    rv_plate_stiffness(&flat, matrix);
}

// The mean of the lumped and the consistent mass, whose errors in frequency have opposite signs.
void rv_surface_mass(const rv_member_element *member, rv_member_row *matrix) {
    const rv_cross_section *section = member->section;
    const double *normal = member->axes[2];
    const int count = member->corner_count;
    rv_member_point points[RV_MEMBER_POINTS];
    for (int q = rv_member_points(member, points) - 1; q >= 0; q--) {
        double weights[RV_MEMBER_CORNERS];
        rv_member_corner_weights(count, points[q].xi, weights);
        for (int i = 0; i < count; i++) {
            const double share = member->density * points[q].weight * weights[i];
            rv_member_row *rows = matrix + RV_MOTIONS * i;
            for (int k = 0; k < 3 * count; k++)
                rows[k % 3][RV_MOTIONS * (k / 3) + k % 3] +=
                    share * section->area * (weights[k / 3] + (k / 3 == i)) / 2;
            for (int k = 0; section->shears && k < 9; k++)
                rows[3 + k / 3][RV_MOTIONS * i + 3 + k % 3] +=
                    share * section->inertia[1] *
                    ((k / 3 == k % 3) - normal[k / 3] * normal[k % 3]);
        }
    }
}

void rv_surface_section_forces(const rv_member_element *member, const double xi[2],
                               rv_member_row *forces) {
    rv_flat_shell flat;
    rv_flatten(member, &flat);
    rv_membrane_forces(&flat, xi, forces);
    rv_plate_forces(&flat, xi, forces + 3);
}
