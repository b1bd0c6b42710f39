// Small cases and geometries, and the properties that every model must have.
#ifndef RAVINE_TESTS_MESHER_MESHES_H
#define RAVINE_TESTS_MESHER_MESHES_H

#include "common/base/vector.h"
#include "mesher/mesher.h"
#include "tests/support/support.h"

#define ROCK "{vp: 2, vs: 1, rho: 1}"
#define PULSE "signal: {type: ricker, frequency: 1, delay: 1}"
// Bodies of cases: one material with a force at the origin; strip and interior under a wave.
#define FORCE "sources: [{type: force, at: [0, 0], force: [0, 1], " PULSE "}]\n"
#define BODY "materials: {1: " ROCK "}\nabsorbing: {groups: []}\n" FORCE
#define SOLID_FORCE "sources: [{type: force, at: [0, 0, 0], force: [0, 0, 1], " PULSE "}]\n"
#define SOLID "materials: {1: " ROCK "}\nabsorbing: {groups: []}\n" SOLID_FORCE
#define SITE_MATERIALS "materials: {10000: " ROCK ", 11000: " ROCK "}\n"
#define WAVE "wave: {type: SV, " PULSE "}\n"
#define INCLINED "wave: {type: SV, angle: 10, " PULSE "}\n"
#define SITE SITE_MATERIALS WAVE

// Writes disk.geo: a unit disk in group 1 whose upper rim is curve group 2, then `more`.
void write_disk(const char *more);
// Writes map.geo from rows of unit squares, the first row's top at y = 0 and the rest below it (or
// above, with parameter up = -1). S is group 10000, L 10001, I 11000, B 1 and a space nothing.
// Curve group 1 is the map's sides and bottom. Parameter quads = 0 gives triangles.
void write_map(const char *rows, const char *more);

// `mesh` is the inside of the case's mesh entry, and `body` its other lines.
const rv_model *try_mesh(const char *mesh, const char *body, int parts, rv_error *error);
// The same, failing the test unless the model is made and is sound.
const rv_model *mesh_case(const char *mesh, const char *body);
// The message with which the case is refused.
const char *refusal(const char *mesh, const char *body);
const char *warnings_of(const rv_model *model);

double model_volume(const rv_model *model);
// The length or area of a boundary group.
double group_measure(const rv_model *model, int number);
int count_role(const rv_model *model, rv_role role);
int count_shape(const rv_model *model, rv_shape shape);
// Each node number stands for one place, each place has one number, and numbers rise by first use.
void assert_numbering_is_sound(const rv_model *model);

#endif
