// A figure in gnuplot's language.
#ifndef RAVINE_POSTPROC_PLOT_SCRIPT_H
#define RAVINE_POSTPROC_PLOT_SCRIPT_H

#include "postproc/plot/plot.h"

#include <stdio.h>

// The script holds its own data, names no file, and draws to standard output. It leaves out an
// SVG's background and pictures, and returns them as the elements that must lie under the rest.
const char *rv_figure_script(rv_pool *pool, const rv_figure *figure, bool svg, FILE *script);

typedef struct {
    double from, to;
    bool log;
    int pixels;
} rv_axis;

// A panel's axes. They are never left to gnuplot, which gives up on empty or constant data.
typedef struct {
    rv_axis x, y, bar;
    double gain; // of wiggles
} rv_axes;

// Leaves `pixels` to the caller.
rv_axes rv_panel_axes(const rv_panel *panel);
// From 0 to 1 along the axis; not finite for a value that has no place on it.
double rv_axis_share(const rv_axis *axis, double value);
// A round distance between ticks that are at least `pixels` apart.
double rv_axis_step(const rv_axis *axis, int pixels);
// The points that show: each pixel column's first, lowest, highest and last, less those along a
// level stretch. A gap is one NaN.
rv_curve rv_curve_thin(rv_pool *pool, const rv_curve *curve, const rv_axes *frame);
rv_picture rv_grid_paint(rv_pool *pool, const rv_panel *panel, const rv_axes *frame);

#endif
