// What a quad costs a run, in units of one element at a long step, and what it may not do.
#ifndef RAVINE_MESHER_REMESH_PRICE_H
#define RAVINE_MESHER_REMESH_PRICE_H

#include "mesher/draft/draft.h"
#include "mesher/remesh/quads.h"

#define RV_FOLDED_PRICE 1e9 // and more, the worse the fold

typedef struct {
    double speed;             // of its fastest wave
    double wavelength;        // the shortest
    double nearby_wavelength; // the shortest in it and in the groups that it touches
    double longest;           // edge that carries mesh.fmax
    double thickness;         // twice its area over its perimeter
    double drawn_area, area;
    bool exact; // it may neither take another group's place nor give up its own
} rv_remesh_group;

typedef struct {
    const rv_draft *draft;
    rv_quads mesh;
    const rv_drawing *drawing;
    rv_remesh_group *groups; // by the model's
    double tolerance;        // how far an interface may move, in wavelengths
    double usual_time;       // that a wave takes to cross one of the thinner quads
    double strictness;       // multiplies the price of moving an interface
} rv_remesh;

// How far an interface has moved.
typedef struct {
    double distance, wavelengths;
    rv_xy x;
} rv_shift;

// Brings `longest` up to date.
void rv_remesh_limit_edges(const rv_remesh *job, rv_vertex *vertex);
// The time that the fastest wave takes to cross the quad. Its stable step is in proportion.
double rv_quad_crossing_time(const rv_remesh *job, const rv_quad *quad);
// The price that its shape gives it, if it lies wholly in its group.
double rv_quad_shape_price(const rv_remesh *job, const rv_quad *quad);
// Sets its group, its areas and its whole price.
void rv_quad_appraise(const rv_remesh *job, rv_quad *quad, double shape_price);
// Its longest edge over the longest allowed.
double rv_quad_oversize(const rv_remesh *job, const rv_quad *quad);
// The farthest in wavelengths that a point of it lies from its group in the drawing; infinite if
// that is beyond the tolerance.
rv_shift rv_quad_shift(const rv_remesh *job, const rv_quad *quad);

#endif
