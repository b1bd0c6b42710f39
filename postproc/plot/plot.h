// Plots, drawn by gnuplot. Every text is shown as text, whatever it holds.
#ifndef RAVINE_POSTPROC_PLOT_PLOT_H
#define RAVINE_POSTPROC_PLOT_PLOT_H

#include "common/pool.h"

#include <stdint.h>

typedef enum {
    RV_PLOT_LINES,
    RV_PLOT_MARKED_LINES,
    RV_PLOT_BARS, // one named bar for each curve, of its last y; x is not used
} rv_plot_style;

// A point that is not finite leaves a gap.
typedef struct {
    const char *name;
    int64_t count;
    const double *x, *y;
} rv_curve;

typedef struct {
    rv_plot_style style;
    const char *x_label, *y_label; // with their units
    bool whole_x;                  // x counts something, so its ticks are whole numbers
    int curve_count;               // at least 1
    rv_curve *curves;
} rv_panel;

// The panels stand one above the other.
typedef struct {
    const char *title;
    int panel_count;
    rv_panel *panels;
} rv_figure;

// Writes SVG if the path ends in .svg, and otherwise PNG. A failure leaves no file, and its message
// has the remedy when gnuplot is missing.
bool rv_figure_write(const rv_figure *figure, const char *path, rv_error *error);

#endif
