// Small structures that the tests share.
#ifndef RAVINE_TESTS_STRUCTURE_FRAMES_H
#define RAVINE_TESTS_STRUCTURE_FRAMES_H

#include "tests/support/support.h"

#include <math.h>

// frame.geo, from a list of straight lines as "group x y z x y z; ...", each in this many elements.
// Lines that end at one place are joined there.
void write_frame(int elements, const char *lines);

// Takes the unit square to a surface.
typedef void surface_map(double u, double v, double x[3]);

typedef struct {
    surface_map *map;
    int across, along; // elements along u and v
    bool triangles;
    double jitter; // of the inner nodes, as a share of an element
} patch;

// patch.msh, with the groups body, south (v = 0), east, north and west.
void write_patch(patch shape);

// Writes case.yaml and runs it into out, on one rank.
const char *run_case(const char *format, ...) RV_PRINTF(1);

// In the last row of out/NAME.csv.
double last(const char *name, const char *column);

// The largest relative error of the modes from `first`, which counts from 0.
double frequency_error(int first, int count, const double *expected);

static inline double relative_error(double found, double expected) {
    return fabs(found / expected - 1);
}

#endif
