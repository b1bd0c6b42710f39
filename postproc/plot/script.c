#include "postproc/plot/script.h"

#include "common/vector.h"

enum { WIDTH = 1000, PANEL_HEIGHT = 400, TITLE_HEIGHT = 40 };

// Okabe and Ito's colours, which colour-blind readers can tell apart. Dashes extend them.
static const char *const colours[] = {"#0072b2", "#d55e00", "#009e73", "#cc79a7",
                                      "#e69f00", "#56b4e9", "#000000"};

// Within single quotes gnuplot expands nothing, so only a quote or a line end could break out.
// A tick's label is also a printf format.
static void put_text(FILE *script, const char *text, bool tick) {
    fputc('\'', script);
    for (; text && *text; text++) {
        if (*text == '\'')
            fputs("\u2019", script);
        else if (*text == '%' && tick)
            fputs("%%", script);
        else
            fputc((unsigned char)*text < ' ' ? ' ' : *text, script);
    }
    fputc('\'', script);
}

static void set_text(FILE *script, const char *what, const char *text) {
    fprintf(script, "set %s ", what);
    put_text(script, text, false);
    fputc('\n', script);
}

static void put_point(FILE *script, double x, double y) {
    if (isfinite(x) && isfinite(y))
        fprintf(script, "%.10g %.10g", x, y);
    fputc('\n', script);
}

static void draw_bars(FILE *script, const rv_panel *panel) {
    fputs("$bars << END\n", script);
    for (int c = 0; c < panel->curve_count; c++)
        if (panel->curves[c].count)
            put_point(script, c, panel->curves[c].y[panel->curves[c].count - 1]);
    fputs("END\nset xtics (", script);
    for (int c = 0; c < panel->curve_count; c++) {
        put_text(script, panel->curves[c].name, true);
        fprintf(script, " %d%s", c, c + 1 < panel->curve_count ? ", " : ")");
    }
    fprintf(script, " %s\nset xrange [-0.6:%d - 0.4]\nset yrange [*<0:0<*]\n",
            panel->curve_count > 8 ? "rotate by 45 right" : "norotate", panel->curve_count);
    fprintf(script,
            "set grid noxtics\nset offsets 0, 0, graph 0.1, graph 0.1\nset xzeroaxis lt -1\n"
            "plot $bars using 1:2:(0.6) with boxes fill solid noborder lc '%s' notitle, "
            "$bars using 1:($2 > 0 ? $2 : 0):(sprintf('%%.5g', $2)) with labels offset 0, 0.7 "
            "notitle\n",
            colours[0]);
}

static void draw_curves(FILE *script, const rv_panel *panel) {
    double last = 0;
    for (int c = 0; c < panel->curve_count; c++) {
        const rv_curve *curve = &panel->curves[c];
        fprintf(script, "$curve%d << END\n", c);
        for (int64_t i = 0; i < curve->count; i++) {
            put_point(script, curve->x[i], curve->y[i]);
            last = fmax(last, curve->x[i]);
        }
        fputs("END\n", script);
    }
    if (panel->whole_x && last <= 12) // over a longer range, gnuplot's own ticks are whole
        fputs("set xtics 1\n", script);
    fputs(
        "set autoscale xfix\nset rmargin 24\nset key at graph 1.01, 1 left top Left reverse\nplot ",
        script);
    for (int c = 0; c < panel->curve_count; c++) {
        fprintf(script, "$curve%d using 1:2 with %s lw 2 lc '%s' dt %d title ", c,
                panel->style == RV_PLOT_LINES ? "lines" : "linespoints pt 7 ps 0.8",
                colours[c % RV_LENGTH(colours)], 1 + c / RV_LENGTH(colours));
        put_text(script, panel->curves[c].name, false);
        fputs(c + 1 < panel->curve_count ? ", " : "\n", script);
    }
}

// Forgets the previous panel's settings, but not the layout.
static void begin_panel(FILE *script, const rv_panel *panel) {
    fputs("set autoscale\nset yrange [*:*]\nset xtics autofreq norotate\nset tics nomirror out\n"
          "unset offsets\nunset xzeroaxis\nset rmargin\nset lmargin 13\nset border 3\n"
          "set grid xtics ytics lt 1 lc '#e0e0e0'\nset format y '%g'\n",
          script);
    set_text(script, "xlabel", panel->x_label);
    set_text(script, "ylabel", panel->y_label);
}

void rv_figure_script(const rv_figure *figure, bool svg, FILE *script) {
    fprintf(script,
            "set encoding utf8\nset terminal %s size %d, %d noenhanced font 'sans,%d' background "
            "'white'\n"
            "set multiplot layout %d, 1 title ",
            svg ? "svg" : "pngcairo", WIDTH, TITLE_HEIGHT + PANEL_HEIGHT * figure->panel_count,
            svg ? 14 : 11, figure->panel_count);
    put_text(script, figure->title, false);
    fputs(" noenhanced\n", script);
    for (int p = 0; p < figure->panel_count; p++) {
        const rv_panel *panel = &figure->panels[p];
        begin_panel(script, panel);
        (panel->style == RV_PLOT_BARS ? draw_bars : draw_curves)(script, panel);
    }
    fputs("unset multiplot\n", script);
}
