// One straight beam or flat shell, and its matrices. Each corner has six motions: along the model's
// x, y and z, and about them. A member of a 2D model is one that lies in the plane z = 0.
#ifndef RAVINE_COMMON_MEMBERS_MEMBER_H
#define RAVINE_COMMON_MEMBERS_MEMBER_H

#include "common/members/cross_section.h"

enum { RV_MOTIONS = 6, RV_MEMBER_CORNERS = 4, RV_MEMBER_SIZE = RV_MOTIONS * RV_MEMBER_CORNERS };

// The section forces: n, v2, v3, t, m2, m3 of a line, and n1, n2, n12, m1, m2, m12, v1, v2 of a
// surface.
enum { RV_LINE_FORCES = 6, RV_SURFACE_FORCES = 8 };

// A quantity that is linear in the corners' motions, by [corner][motion].
typedef double rv_member_row[RV_MEMBER_SIZE];

typedef struct {
    const rv_cross_section *section;
    double young, poisson, density; // over the spacing, in 2D
    int corner_count;               // they go round a surface
    double x[RV_MEMBER_CORNERS][3];
    double axes[3][3]; // a surface's third is its normal
    bool released[2];  // at a line's ends
    // Of a triangle, by the edge from each corner: the mean normal of the two triangles that share
    // it, or zero if it is on a border or a fold.
    double edge_normals[3][3];
} rv_member_element;

// Sets the axes from the corners. A line's second leans towards `lean`, or along x if it runs that
// way. A surface's first is level, with `lean` up; it is along x if the surface is level.
void rv_member_set_axes(rv_member_element *member, const double lean[3]);

// Its length or area.
double rv_member_size(const rv_member_element *member);

// These fill the first RV_MOTIONS * corner_count rows.
void rv_member_stiffness(const rv_member_element *member, rv_member_row *matrix);
void rv_member_mass(const rv_member_element *member, rv_member_row *matrix);
// Adds that of a line's springs, dashpots or mass, with these amounts along x, y and z on a unit of
// its length.
void rv_line_add_bed(const rv_member_element *member, const double amounts[3],
                     rv_member_row *matrix);

// `xi` runs from 0 to 1 along a line. On a surface, it runs from the first corner towards the
// second and the last.
void rv_member_corner_weights(int corner_count, const double xi[2],
                              double weights[RV_MEMBER_CORNERS]);
void rv_member_corner(int corner_count, int corner, double xi[2]);
void rv_member_centre(int corner_count, double xi[2]);
void rv_member_place(const rv_member_element *member, const double xi[2], double x[3]);
// The six motions at that point.
void rv_member_motions(const rv_member_element *member, const double xi[2], rv_member_row *motions);

typedef struct {
    double xi[2], weight; // the length or area that it stands for
} rv_member_point;

enum { RV_MEMBER_POINTS = 4 };

// Gauss' points; returns their count.
int rv_member_points(const rv_member_element *member, rv_member_point points[RV_MEMBER_POINTS]);

// The section forces at a line's start and then its end, as rows on the forces that its nodes put
// on it. They are those with which the part ahead acts on the part behind.
void rv_line_section_forces(const rv_member_element *member, rv_member_row *forces);
// At a point of a surface. A positive moment stretches the side that faces away from the normal.
void rv_surface_section_forces(const rv_member_element *member, const double xi[2],
                               rv_member_row *forces);

#endif
