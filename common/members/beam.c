// Timoshenko's beam with the shape functions that solve its static equations, so one element is
// exact under end loads and none locks. With no shear it is Bernoulli's, and with both ends
// released a truss.
#include "common/members/parts.h"

// Bending in the plane of axis 1 and one other. Rotations count as the slope does.
typedef struct {
    const double *across, *about;
    double sense; // of such a rotation, about that axis
    double length, inertia, rigidity;
    double shear;            // 12 E I / (G A L^2)
    rv_member_row chord[2];  // the displacements of the ends
    rv_member_row angles[2]; // their rotations, less the chord's
} bending;

// A shell on a line is in plane strain.
static double young_of(const rv_member_element *member) {
    return member->young /
           (1 - (member->section->kind == RV_SHELL) * member->poisson * member->poisson);
}

// A released end turns so that it has no moment, whatever its node does.
static void bend(const rv_member_element *member, int plane, bending *own) {
    const rv_cross_section *section = member->section;
    *own = (bending){member->axes[1 + plane], member->axes[2 - plane], plane ? -1 : 1,
                     rv_member_size(member), .inertia = section->inertia[1 - plane]};
    own->rigidity = young_of(member) * own->inertia;
    if (section->shears)
        own->shear =
            12 * own->rigidity /
            (rv_member_shear_modulus(member) * section->shear_area * own->length * own->length);
    for (int end = 0; end < 2; end++) {
        rv_row_add_motion(own->chord[end], end, false, 1, own->across);
        if (member->released[end])
            continue;
        rv_row_add_motion(own->angles[end], end, true, own->sense, own->about);
        rv_row_add_motion(own->angles[end], 0, false, 1 / own->length, own->across);
        rv_row_add_motion(own->angles[end], 1, false, -1 / own->length, own->across);
    }
    for (int end = 0; end < 2; end++)
        if (member->released[end])
            rv_row_add(own->angles[end], (own->shear - 2) / (4 + own->shear), own->angles[1 - end]);
}

// Adds the displacement and the section's rotation at a point to `motions`.
static void add_bending(const bending *own, double xi, rv_member_row *motions) {
    rv_member_row deflection = {0}, rotation = {0};
    for (int end = 0; end < 2; end++) {
        const double near = end ? xi : 1 - xi, far = 1 - near, sign = end ? -1 : 1;
        rv_row_add(deflection, near, own->chord[end]);
        rv_row_add(deflection,
                   sign * own->length * near * far * (near + own->shear / 2) / (1 + own->shear),
                   own->angles[end]);
        rv_row_add(rotation, -sign / own->length, own->chord[end]);
        rv_row_add(rotation, near - 3 * near * far / (1 + own->shear), own->angles[end]);
    }
    for (int a = 0; a < 3; a++) {
        rv_row_add(motions[a], own->across[a], deflection);
        rv_row_add(motions[3 + a], own->sense * own->about[a], rotation);
    }
}

void rv_line_motions(const rv_member_element *member, double xi, rv_member_row *motions) {
    const int kinds = member->section->kind == RV_TRUSS ? 3 : RV_MOTIONS;
    for (int k = 0; k < kinds; k++)
        for (int end = 0; end < 2; end++)
            rv_row_add_motion(motions[k], end, k >= 3, (end ? xi : 1 - xi) * member->axes[0][k % 3],
                              member->axes[0]);
    for (int plane = 0; plane < 2; plane++) {
        bending own;
        bend(member, plane, &own);
        add_bending(&own, xi, motions);
    }
}

void rv_line_stiffness(const rv_member_element *member, rv_member_row *matrix) {
    const rv_cross_section *section = member->section;
    const double length = rv_member_size(member);
    const double rigidities[2] = {
        young_of(member) * section->area,
        section->kind == RV_TRUSS ? 0 : rv_member_shear_modulus(member) * section->torsion};
    for (int turn = 0; turn < 2; turn++) {
        rv_member_row stretch = {0};
        rv_row_add_motion(stretch, 0, turn, -1, member->axes[0]);
        rv_row_add_motion(stretch, 1, turn, 1, member->axes[0]);
        rv_add_product(matrix, rigidities[turn] / length, stretch, stretch);
    }
    for (int plane = 0; plane < 2; plane++) {
        bending own;
        bend(member, plane, &own);
        for (int k = 0; k < 4; k++)
            rv_add_product(matrix,
                           own.rigidity / length *
                               (k / 2 == k % 2 ? 4 + own.shear : 2 - own.shear) / (1 + own.shear),
                           own.angles[k / 2], own.angles[k % 2]);
    }
}

// Adds the integral of amounts[k] times the square of the motion along directions[k].
static void add_spread(const rv_member_element *member, bool turn, const double (*directions)[3],
                       const double amounts[3], rv_member_row *matrix) {
    rv_member_point points[RV_MEMBER_POINTS];
    for (int q = 0, count = rv_member_points(member, points); q < count; q++) {
        rv_member_row motions[RV_MOTIONS];
        rv_member_motions(member, points[q].xi, motions);
        for (int k = 0; k < 3; k++) {
            rv_member_row along = {0};
            for (int a = 0; a < 3; a++)
                rv_row_add(along, directions[k][a], motions[3 * turn + a]);
            rv_add_product(matrix, points[q].weight * amounts[k], along, along);
        }
    }
}

void rv_line_add_bed(const rv_member_element *member, const double amounts[3],
                     rv_member_row *matrix) {
    add_spread(member, false, rv_unit_axes, amounts, matrix);
}

void rv_line_mass(const rv_member_element *member, rv_member_row *matrix) {
    const rv_cross_section *section = member->section;
    const double mass = member->density * section->area;
    const double inertia[2] = {member->density * section->inertia[0],
                               member->density * section->inertia[1]};
    rv_line_add_bed(member, (double[]){mass, mass, mass}, matrix);
    if (section->kind != RV_TRUSS)
        add_spread(member, true, member->axes,
                   (double[]){inertia[0] + inertia[1], section->shears * inertia[0],
                              section->shears * inertia[1]},
                   matrix);
}

void rv_line_section_forces(const rv_member_element *member, rv_member_row *forces) {
    rv_rows_clear(forces, 2 * RV_LINE_FORCES);
    for (int end = 0; end < 2; end++)
        for (int k = 0; k < RV_LINE_FORCES; k++)
            rv_row_add_motion(forces[RV_LINE_FORCES * end + k], end, k >= 3, end ? 1 : -1,
                              member->axes[k % 3]);
}
