#include "postproc/plot/script.h"

#include "common/text.h"
#include "common/vector.h"

#include <string.h>

// In pixels.
enum { LEFT = 84, BELOW = 52, TITLE = 24, BAR_ROOM = 104, LEGEND_ROW = 18, LETTER = 7 };
enum { LONGEST_NAME = 32, MANY_BARS = 8 };

// Okabe and Ito's colours, which colour-blind readers can tell apart. Dashes extend them.
static const char *const colours[] = {"#0072b2", "#d55e00", "#009e73", "#cc79a7",
                                      "#e69f00", "#56b4e9", "#000000"};

typedef struct {
    rv_pool *pool;
    FILE *script;
    int height; // of the figure
    const rv_panel *panel;
    rv_axes frame;
    int left, top; // of the panel's axes, from the figure's top left
} sheet;

// Within single quotes gnuplot expands nothing, so only a quote or a line end could break out.
// A tick's label is also a printf format, and "&#" would reach the SVG as markup.
static void put_text(const sheet *page, const char *text, bool tick) {
    fputc('\'', page->script);
    for (text = rv_text_printable(page->pool, text ? text : ""); *text; text++) {
        if (*text == '\'')
            fputs("\u2019", page->script);
        else if (*text == '%' && tick)
            fputs("%%", page->script);
        else if (*text == '&' && text[1] == '#')
            fputs("&\u200b", page->script);
        else
            fputc((unsigned char)*text < ' ' ? ' ' : *text, page->script);
    }
    fputc('\'', page->script);
}

static void put_command(const sheet *page, const char *start, const char *text, const char *end) {
    fputs(start, page->script);
    put_text(page, text, false);
    fputs(end, page->script);
}

static const char *shorten(rv_pool *pool, const char *name) {
    if (!name || strlen(name) <= LONGEST_NAME)
        return name;
    int length = LONGEST_NAME - 1;
    while (length && ((unsigned char)name[length] & 0xc0) == 0x80)
        length--;
    return rv_format(pool, "%.*s\u2026", length, name);
}

static const char *screen(const sheet *page, double x, double y) {
    return rv_format(page->pool, "screen %.5f, %.5f", x / RV_FIGURE_WIDTH, 1 - y / page->height);
}

static void put_data(const sheet *page, const char *block, int index, const rv_curve *curve) {
    fprintf(page->script, "$%s%d << END\n", block, index);
    for (int64_t i = 0; i < curve->count; i++) {
        if (isfinite(curve->x[i]) && isfinite(curve->y[i]))
            fprintf(page->script, "%.10g %.10g", curve->x[i], curve->y[i]);
        fputc('\n', page->script);
    }
    fputs("\nNaN NaN\nEND\n", page->script); // a block must not be empty
}

static void prepare_bars(const sheet *page) {
    const rv_panel *panel = page->panel;
    double *x = RV_NEW(page->pool, double, panel->curve_count);
    double *y = RV_NEW(page->pool, double, panel->curve_count);
    fputs("set grid noxtics\nset xzeroaxis lt -1\nset xtics (", page->script);
    for (int c = 0; c < panel->curve_count; c++) {
        const rv_curve *bar = &panel->curves[c];
        x[c] = c;
        y[c] = bar->count ? bar->y[bar->count - 1] : (double)NAN;
        put_text(page, shorten(page->pool, bar->name), true);
        fprintf(page->script, " %d%s", c, c + 1 < panel->curve_count ? ", " : "");
    }
    fputs(panel->curve_count > MANY_BARS ? ") rotate by 45 right\n" : ")\n", page->script);
    put_data(page, "bars", 0, &(rv_curve){.count = panel->curve_count, .x = x, .y = y});
}

static void prepare_wiggle(const sheet *page, int c) {
    rv_curve curve = page->panel->curves[c];
    double *y = RV_NEW(page->pool, double, curve.count);
    for (int64_t i = 0; i < curve.count; i++)
        y[i] = curve.offset + page->frame.gain * curve.y[i];
    curve.y = y;
    rv_axes coarse = page->frame;
    coarse.x.pixels /= 3;
    rv_curve trace = rv_curve_thin(page->pool, &curve, &coarse);
    put_data(page, "curve", c, &trace);
    for (int64_t i = 0; i < curve.count; i++)
        y[i] = fmax(y[i], curve.offset);
    rv_curve lobes = rv_curve_thin(page->pool, &curve, &coarse);
    put_data(page, "lobes", c, &lobes);
}

static void prepare_curve(const sheet *page, int c) {
    const rv_curve *curve = &page->panel->curves[c];
    bool marks = page->panel->style == RV_PLOT_MARKED_LINES || curve->pen >= RV_PEN_TRIANGLES;
    rv_curve shown = marks ? *curve : rv_curve_thin(page->pool, curve, &page->frame);
    put_data(page, "curve", c, &shown);
    for (int64_t i = 0; curve->labels && i < curve->count; i++)
        put_command(page, "set label ", shorten(page->pool, curve->labels[i]),
                    rv_format(page->pool, " at %.10g, %.10g center offset 0, 0.9 front\n",
                              curve->x[i], curve->y[i]));
}

static void plot_curve(const sheet *page, int c) {
    const rv_curve *curve = &page->panel->curves[c];
    int place = curve->colour > 0 ? curve->colour - 1 : c;
    const char *colour =
        curve->pen == RV_PEN_GREY ? "#7b8490" : colours[place % RV_LENGTH(colours)];
    int dashes = curve->pen == RV_PEN_DASHED ? 2 : 1 + place / RV_LENGTH(colours);
    fprintf(page->script, ", $curve%d using 1:2 with ", c);
    if (curve->pen >= RV_PEN_TRIANGLES)
        fputs(curve->pen == RV_PEN_STARS ? "points pt 3 ps 1.4 lw 2 lc '#c1121f'"
                                         : "points pt 11 ps 1.1 lc '#111111'",
              page->script);
    else
        fprintf(page->script, "%s lw 1.5 lc '%s' dt %d",
                page->panel->style == RV_PLOT_MARKED_LINES ? "linespoints pt 7 ps 0.6" : "lines",
                colour, dashes);
    put_command(page, " title ", shorten(page->pool, curve->name), "");
}

static void plot_marks(const sheet *page) {
    const rv_panel *panel = page->panel;
    if (panel->style == RV_PLOT_BARS) {
        fprintf(
            page->script,
            ", $bars0 using 1:2:(0.6) with boxes fill solid noborder lc '%s' notitle, $bars0 "
            "using 1:($2 > 0 ? $2 : 0):(sprintf('%%.5g', $2)) with labels offset 0, 0.7 notitle",
            colours[0]);
        return;
    }
    for (int c = 0; c < panel->curve_count; c++) {
        if (panel->style != RV_PLOT_WIGGLES)
            plot_curve(page, c);
        else
            fprintf(page->script,
                    ", $lobes%d using 1:2 with filledcurves y=%.10g fill transparent solid 0.45 "
                    "noborder lc '%s' notitle, $curve%d with lines lw 0.7 lc '#16222e' notitle",
                    c, panel->curves[c].offset, colours[0], c);
    }
    for (const rv_swatch *s = panel->swatches; s < panel->swatches + panel->swatch_count; s++) {
        fprintf(page->script, ", NaN with boxes fill solid noborder lc '#%02x%02x%02x'",
                s->colour.red, s->colour.green, s->colour.blue);
        put_command(page, " title ", shorten(page->pool, s->name), "");
    }
}

// Under three decades, the ticks stand at 1, 2 and 5.
static void set_log_ticks(const sheet *page, const char *name, const rv_axis *axis) {
    int low = (int)floor(log10(fmin(axis->from, axis->to)));
    int high = (int)ceil(log10(fmax(axis->from, axis->to)));
    double decades = fabs(log10(axis->to / axis->from));
    bool dense = axis->pixels / decades > (*name == 'x' ? 130 : 70);
    int stride = 1 + (int)(decades * 24 / axis->pixels);
    rv_strings ticks = {0};
    for (int power = low; power <= high; power += stride)
        for (int digit = 1; digit < (stride > 1 ? 2 : 10); digit++)
            rv_strings_add(page->pool, &ticks, "%de%d %d", digit, power,
                           digit > 1 && decades > 0.7 && !(dense && (digit == 2 || digit == 5)));
    fprintf(page->script, "set logscale %s\nset %stics (%s)\n", name, name,
            rv_strings_join(page->pool, &ticks, ", "));
}

static void set_axis(const sheet *page, const char *name, const rv_axis *axis, const char *label) {
    bool across = *name == 'x';
    double step = rv_axis_step(axis, across ? 48 : 28);
    double size = fmax(fabs(axis->from), fabs(axis->to));
    fprintf(page->script, "set %srange [%.17g:%.17g]\nset format %s '%s'\n", name, axis->from,
            axis->to, name, !axis->log && size > 1e4 * step ? "%.10g" : "%g");
    if (axis->log)
        set_log_ticks(page, name, axis);
    else
        fprintf(page->script, "set %stics %g\n", name,
                across && page->panel->whole_x ? ceil(step) : step);
    put_command(page, rv_format(page->pool, "set %slabel ", name), label,
                across ? " offset 0, 0.3\n" : "\n");
}

static void set_colour_bar(const sheet *page) {
    enum { SHADES = 12 };
    const rv_axes *frame = &page->frame;
    fputs("set palette defined (", page->script);
    for (int i = 0; i <= SHADES; i++) {
        rv_colour colour = rv_palette_colour(page->panel->bar.palette, (double)i / SHADES);
        fprintf(page->script, "%d '#%02x%02x%02x'%s", i, colour.red, colour.green, colour.blue,
                i < SHADES ? ", " : ")\n");
    }
    int right = page->left + frame->x.pixels;
    fprintf(page->script, "set colorbox user origin %s size screen %.5f, %.5f noborder\n",
            screen(page, right + 10, page->top + frame->y.pixels), 12.0 / RV_FIGURE_WIDTH,
            (double)frame->y.pixels / page->height);
    set_axis(page, "cb", &frame->bar, NULL);
    put_command(page, "set label ", page->panel->bar.label,
                rv_format(page->pool, " at %s center rotate by 90\n",
                          screen(page, right + BAR_ROOM - 14, page->top + frame->y.pixels / 2.0)));
}

// Forgets the previous panel's settings.
static void begin_panel(const sheet *page) {
    const rv_panel *panel = page->panel;
    const rv_axes *frame = &page->frame;
    double right = page->left + frame->x.pixels;
    fprintf(page->script,
            "reset\nset lmargin at screen %.5f\nset rmargin at screen %.5f\n"
            "set tmargin at screen %.5f\nset bmargin at screen %.5f\n"
            "set tics nomirror out scale 0.6, 0.3\nset border 3 lc '#59636e'\n"
            "set tics textcolor '#39434e'\nset samples 2\nset x2range [0:1]\nset y2range [0:1]\n"
            "set key at %s left top Left reverse samplen 2\n",
            (double)page->left / RV_FIGURE_WIDTH, right / RV_FIGURE_WIDTH,
            1 - (double)page->top / page->height,
            1 - (double)(page->top + frame->y.pixels) / page->height,
            screen(page, right + 6 + (panel->bar.label ? BAR_ROOM : 0), page->top));
    if (panel->style < RV_PLOT_WIGGLES)
        fputs("set grid xtics ytics lt 1 lc '#e3e6ea'\n", page->script);
    set_axis(page, "x", &frame->x, panel->bare ? NULL : panel->x_label);
    set_axis(page, "y", &frame->y, panel->bare ? NULL : panel->y_label);
    if (panel->bare)
        fputs("unset border\nunset xtics\nunset ytics\n", page->script);
    if (panel->bar.label)
        set_colour_bar(page);
    put_command(page, "set label ", panel->title,
                rv_format(page->pool, " at %s left font 'sans-serif:Bold'\n",
                          screen(page, page->left, page->top - 13)));
}

static void draw_panel(const sheet *page) {
    const rv_panel *panel = page->panel;
    begin_panel(page);
    if (panel->style == RV_PLOT_BARS)
        prepare_bars(page);
    for (int c = 0; c < panel->curve_count && panel->style != RV_PLOT_BARS; c++)
        (panel->style == RV_PLOT_WIGGLES ? prepare_wiggle : prepare_curve)(page, c);
    rv_picture picture = panel->style == RV_PLOT_MAP
                             ? rv_grid_paint(page->pool, panel, &page->frame)
                             : panel->picture;
    // Only something drawn with the palette brings out the colour bar.
    fprintf(page->script, "plot NaN %s notitle", panel->bar.label ? "lc palette frac 0" : "");
    if (picture.pixels)
        fprintf(page->script,
                ", '-' binary array=(%d,%d) dx=%.9g dy=%.9g origin=(%.9g,%.9g) format='%%uchar' "
                "axes x2y2 with rgbimage notitle",
                picture.width, picture.height, 1.0 / picture.width, 1.0 / picture.height,
                0.5 / picture.width, 0.5 / picture.height);
    plot_marks(page);
    fputc('\n', page->script);
    if (picture.pixels)
        fwrite(picture.pixels, sizeof *picture.pixels,
               (size_t)picture.width * (size_t)picture.height, page->script);
    fputc('\n', page->script);
}

// The legend's width and height.
static void measure_legend(const rv_panel *panel, int size[2]) {
    bool named = panel->style != RV_PLOT_BARS && panel->style != RV_PLOT_WIGGLES;
    size[0] = size[1] = 0;
    for (int i = 0; named && i < panel->curve_count + panel->swatch_count; i++) {
        const char *name = i < panel->curve_count ? panel->curves[i].name
                                                  : panel->swatches[i - panel->curve_count].name;
        if (name && *name) {
            size[0] = RV_MAX(size[0], 58 + LETTER * (int)strnlen(name, LONGEST_NAME));
            size[1] += LEGEND_ROW;
        }
    }
}

// Sizes the axes within `width`, and returns the height that the panel needs below their top.
static int fit_panel(const rv_figure *figure, int width, sheet *page) {
    const rv_panel *panel = page->panel;
    rv_axes *frame = &page->frame;
    int height = figure->panel_count > 1 ? 190 : 300;
    if (figure->panel_height || panel->style >= RV_PLOT_WIGGLES)
        height = figure->panel_height ? figure->panel_height : 400;
    if (panel->to_scale) {
        double ratio = fabs((frame->y.to - frame->y.from) / (frame->x.to - frame->x.from));
        height = (int)fmax(24, fmin(height, width * ratio));
        int narrowed = (int)fmax(24, fmin(width, height / ratio));
        page->left += (width - narrowed) / 2;
        width = narrowed;
    }
    frame->x.pixels = width;
    frame->y.pixels = frame->bar.pixels = height;
    int legend[2];
    measure_legend(panel, legend);
    int below = panel->x_label ? BELOW : BELOW / 2;
    if (panel->style == RV_PLOT_BARS && panel->curve_count > MANY_BARS)
        below += BELOW;
    return RV_MAX(height + below, legend[1]);
}

// The panels of a column share their margins, so that their axes line up.
static int right_margin(const rv_figure *figure, int columns, int column) {
    int margin = 22;
    for (int p = column; p < figure->panel_count; p += columns) {
        int legend[2];
        measure_legend(&figure->panels[p], legend);
        margin = RV_MAX(margin, legend[0] + (figure->panels[p].bar.label ? BAR_ROOM : 0));
    }
    return margin;
}

// Returns the figure's height.
static int lay_out(const rv_figure *figure, sheet *pages) {
    int columns = RV_MAX(figure->columns, 1);
    int margins = 0;
    for (int column = 0; column < columns; column++)
        margins += LEFT + right_margin(figure, columns, column);
    int width = RV_MAX(40, (RV_FIGURE_WIDTH - margins) / columns);
    int bottom = figure->title ? TITLE + 8 : 0;
    for (int p = 0, top = 0, left = 0; p < figure->panel_count; p++) {
        const rv_panel *panel = &figure->panels[p];
        if (p % columns == 0) {
            top = bottom + (panel->title ? TITLE + 4 : 12);
            left = 0;
        }
        pages[p] =
            (sheet){.panel = panel, .frame = rv_panel_axes(panel), .left = left + LEFT, .top = top};
        int below = top + fit_panel(figure, width, &pages[p]);
        bottom = RV_MAX(bottom, below);
        left += LEFT + width + right_margin(figure, columns, p % columns);
    }
    return bottom + 4;
}

void rv_figure_script(const rv_figure *figure, bool svg, FILE *script) {
    sheet whole = {.pool = rv_pool_create(), .script = script};
    sheet *pages = RV_NEW(whole.pool, sheet, figure->panel_count);
    int height = lay_out(figure, pages);
    fprintf(script,
            "reset\nset encoding utf8\nset terminal %s size %d, %d noenhanced font '%s' "
            "background 'white'\n",
            svg ? "svg" : "pngcairo", RV_FIGURE_WIDTH, height, svg ? "sans-serif,12" : "sans,9");
    put_command(&whole, "set multiplot title ", figure->title, " noenhanced\n");
    for (sheet *page = pages; page < pages + figure->panel_count; page++) {
        page->pool = whole.pool;
        page->script = script;
        page->height = height;
        draw_panel(page);
    }
    fputs("unset multiplot\n", script);
    rv_pool_destroy(whole.pool);
}
