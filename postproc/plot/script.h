// A figure in gnuplot's language.
#ifndef RAVINE_POSTPROC_PLOT_SCRIPT_H
#define RAVINE_POSTPROC_PLOT_SCRIPT_H

#include "postproc/plot/plot.h"

#include <stdio.h>

// The script holds its own data, names no file, and draws to standard output.
void rv_figure_script(const rv_figure *figure, bool svg, FILE *script);

#endif
