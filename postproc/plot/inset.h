// Pictures in an SVG figure. gnuplot would take several times as long to pass them through.
#ifndef RAVINE_POSTPROC_PLOT_INSET_H
#define RAVINE_POSTPROC_PLOT_INSET_H

#include "postproc/plot/plot.h"

// An <image> element that fills the box: left, top, width and height.
const char *rv_picture_inset(rv_pool *pool, const rv_picture *picture, const int box[4]);

#endif
