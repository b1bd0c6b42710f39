// A shell's bending: Katili's discrete Kirchhoff-Mindlin quadrilateral and triangle, DKMQ and DKMT.
// Each edge bends and shears as a Timoshenko beam does, so thin plates do not lock, and with no
// shear they are the discrete Kirchhoff elements.
#include "common/members/parts.h"

// The tilt is the displacement in the plane at a unit of height over it.
typedef struct {
    const rv_flat_shell *flat;
    double rigidity;
    double compliance;  // in shear; 0 for a thin shell
    double slenderness; // the mean of 1 / (1 + shear / bending) of the edges
    rv_member_row tilts[RV_MEMBER_CORNERS][2];
    double directions[RV_MEMBER_CORNERS][2]; // of the edges
    rv_member_row bends[RV_MEMBER_CORNERS];  // what an edge's middle tilts more than its ends
    rv_member_row shears[RV_MEMBER_CORNERS]; // the shear force along an edge, times its length
} plate;

static void prepare(const rv_flat_shell *flat, plate *self) {
    const rv_member_element *member = flat->member;
    const rv_cross_section *section = member->section;
    *self = (plate){
        flat, member->young * section->inertia[1] / (1 - member->poisson * member->poisson),
        .compliance = section->shears / (rv_member_shear_modulus(member) * section->shear_area)};
    for (int k = 0; k < flat->count; k++) {
        rv_row_add_motion(self->tilts[k][0], k, true, 1, member->axes[1]);
        rv_row_add_motion(self->tilts[k][1], k, true, -1, member->axes[0]);
    }
    for (int k = 0; k < flat->count; k++) {
        const int next = (k + 1) % flat->count;
        const double length = rv_flat_edge(flat, k, self->directions[k]);
        const double bending = 1 / (1 + 12 * self->rigidity * self->compliance / (length * length));
        rv_member_row gap = {0};
        rv_row_add(gap, 1 / length, flat->moves[next][2]);
        rv_row_add(gap, -1 / length, flat->moves[k][2]);
        for (int j = 0; j < 4; j++)
            rv_row_add(gap, self->directions[k][j % 2] / 2, self->tilts[j / 2 ? next : k][j % 2]);
        rv_row_add(self->bends[k], -1.5 * bending, gap);
        rv_row_add(self->shears[k], 12 * self->rigidity * bending / length, gap);
        self->slenderness += bending / flat->count;
    }
}

static void find_curvatures(const plate *self, const rv_flat_point *point,
                            rv_member_row curvatures[3]) {
    rv_rows_clear(curvatures, 3);
    for (int k = 0; k < self->flat->count; k++) {
        for (int a = 0; a < 2; a++)
            rv_add_plane_strains(curvatures, point->corner_slopes[k], (double[]){a == 0, a == 1},
                                 self->tilts[k][a]);
        rv_add_plane_strains(curvatures, point->edge_slopes[k], self->directions[k],
                             self->bends[k]);
    }
}

// Each edge's function has a part along that edge alone.
static void find_shears(const plate *self, const rv_flat_point *point, rv_member_row shears[2]) {
    const int count = self->flat->count;
    rv_rows_clear(shears, 2);
    for (int k = 0; k < count; k++) {
        const int next = (k + 1) % count;
        for (int i = 0; i < 2; i++)
            rv_row_add(shears[i],
                       count == 3 ? point->corners[k] * point->corner_slopes[next][i] -
                                        point->corners[next] * point->corner_slopes[k][i]
                                  : (k < 2 ? 1 : -1) * (point->corners[k] + point->corners[next]) *
                                        point->inverse[k % 2][i],
                       self->shears[k]);
    }
}

void rv_plate_stiffness(const rv_flat_shell *flat, rv_member_row *matrix) {
    const rv_member_element *member = flat->member;
    plate self;
    prepare(flat, &self);
    rv_member_point points[RV_MEMBER_POINTS];
    for (int q = rv_member_points(member, points) - 1; q >= 0; q--) {
        const rv_flat_point point = rv_flat_point_at(flat, points[q].xi);
        rv_member_row curvatures[3], moments[3], shears[2];
        find_curvatures(&self, &point, curvatures);
        rv_plane_stresses(member, member->section->inertia[1], curvatures, moments);
        find_shears(&self, &point, shears);
        for (int k = 0; k < 3; k++)
            rv_add_product(matrix, points[q].weight, curvatures[k], moments[k]);
        for (int k = 0; k < 2; k++)
            rv_add_product(matrix, points[q].weight * self.compliance, shears[k], shears[k]);
    }
}

// An edge knows only the change of its own curvature, and a thin plate's shear also has that of the
// curvature across it. A quadrilateral has this in the twist of its tilts. A triangle has not, and
// makes up for the quarter that it misses on average.
static void complete_shears(const plate *self, rv_member_row shears[2]) {
    const rv_flat_shell *flat = self->flat;
    for (int k = 0; flat->count == 3 && k < 2 * RV_MEMBER_SIZE; k++)
        shears[k / RV_MEMBER_SIZE][k % RV_MEMBER_SIZE] /= 1 - self->slenderness / 4;
    if (flat->count == 3)
        return;
    const rv_flat_point centre = rv_flat_point_at(flat, (double[]){0.5, 0.5});
    for (int k = 0; k < flat->count; k++) {
        double twist = k % 2 ? -1 : 1; // less what a linear field would give
        for (int j = 0; j < 8; j++)
            twist -= (j / 2 % 2 ? -1 : 1) * flat->xy[j / 2][j % 2] * centre.corner_slopes[k][j % 2];
        for (int j = 0; j < 8;
             j++) // the force's axis, the tilt's, and which of the xi goes with it
            rv_row_add(shears[j / 4],
                       twist * self->rigidity * self->slenderness * centre.inverse[j % 2][j / 4] *
                           centre.inverse[1 - j % 2][j / 2 % 2],
                       self->tilts[k][j / 2 % 2]);
    }
}

void rv_plate_forces(const rv_flat_shell *flat, const double xi[2], rv_member_row *forces) {
    plate self;
    prepare(flat, &self);
    const rv_flat_point point = rv_flat_point_at(flat, xi);
    rv_member_row curvatures[3];
    find_curvatures(&self, &point, curvatures);
    rv_plane_stresses(flat->member, -flat->member->section->inertia[1], curvatures, forces);
    find_shears(&self, &point, forces + 3);
    complete_shears(&self, forces + 3);
}
