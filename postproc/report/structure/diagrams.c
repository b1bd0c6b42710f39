// Pictures of the section forces: diagrams along lines, and colours where those would be a tangle.
#include "common/model/places.h"
#include "postproc/report/structure/envelopes.h"
#include "postproc/report/view.h"

#include <math.h>

enum { MOST_DIAGRAMS_IN_3D = 120 }; // lines
// A force is left out under this share of the greatest of its kind.
static const double SLIGHT = 0.02;

static double peak_of(const rv_envelopes *own, int force) {
    return fabs(rv_extreme_force(own, force, rv_find_extreme_row(own, force)));
}

static bool is_worth_showing(const rv_envelopes *own, int force) {
    double greatest[2] = {0};
    for (int k = 0; k < own->names.count; k++)
        greatest[rv_force_is_moment(own, k)] =
            fmax(greatest[rv_force_is_moment(own, k)], peak_of(own, k));
    const bool across = own->surface && *own->names.names[force] == 'v';
    return !across && peak_of(own, force) > SLIGHT * greatest[rv_force_is_moment(own, force)] +
                                                1e-6 * (greatest[0] + greatest[1]);
}

// The longest ordinate. Among many members it must be short, or the diagrams would overlap.
static double find_reach(const rv_model *model) {
    double length = 0;
    for (int64_t m = 0; m < model->structure->line_count; m++) {
        const rv_member_element member = rv_model_member(model, m);
        length += rv_member_size(&member);
    }
    const rv_box box = rv_structure_box(model->structure);
    const double size = rv_distance(box.lower, box.upper);
    return size * fmin(0.12, 0.3 * size / length);
}

// A bending moment is drawn on the side that it stretches. `values` are those at the two ends.
static void trace_diagram(const rv_view *view, const rv_member_element *member, int place,
                          const double values[2], rv_curve *curve) {
    const double *across = member->axes[place == 2 || place == 4 ? 2 : 1];
    rv_view_trace(view, member->x[0], curve);
    for (int end = 0; end < 2; end++) {
        double x[3];
        for (int a = 0; a < 3; a++)
            x[a] = member->x[end][a] + (place == 5 ? -1 : 1) * values[end] * across[a];
        rv_view_trace(view, x, curve);
    }
    rv_view_trace(view, member->x[1], curve);
    rv_view_trace(view, NULL, curve);
}

static void add_diagram(const rv_envelopes *own, const rv_view *view, int force, double reach,
                        rv_panel *panel) {
    const bool both = own->context->dynamic;
    const double scale = reach / peak_of(own, force);
    rv_curve curves[] = {{.colour = 1}, {.colour = 2}, {.pen = RV_PEN_BLACK}};
    for (int64_t m = 0; m < view->model->structure->line_count; m++) {
        if (!rv_member_stands(&view->model->structure->members[m]))
            continue;
        const rv_member_element member = rv_model_member(view->model, m);
        for (int side = 0; side <= both; side++) {
            double values[2];
            for (int end = 0; end < 2; end++)
                values[end] = scale * (both ? rv_envelope(own, force, side)[2 * m + end]
                                            : rv_extreme_force(own, force, 2 * m + end));
            trace_diagram(view, &member, own->names.places[force], values,
                          &curves[both ? side : values[0] + values[1] > 0]);
        }
        for (int end = 0; end < 3; end++)
            rv_view_trace(view, end < 2 ? member.x[end] : NULL, &curves[2]);
    }
    panel->style = RV_PLOT_LINES;
    for (int k = 0; k < RV_LENGTH(curves); k++)
        if (curves[k].count)
            *RV_APPEND(view->pool, panel->curves, panel->curve_count) = curves[k];
}

static void paint_force(const rv_envelopes *own, const rv_view *view, int force, rv_panel *panel) {
    const rv_model *model = view->model;
    const int64_t lines = model->structure->line_count;
    double *values = RV_NEW(view->pool, double, rv_drawn_node_count(model));
    for (int64_t box = 0; box < rv_box_count(model); box++) {
        const int64_t m = rv_member_of_box(model, box);
        for (int corner = 0; (m >= lines) == own->surface && corner < RV_BOX_CORNERS; corner++) {
            double xi[2];
            rv_box_corner(model, box, corner, xi);
            const int64_t row = own->surface ? m - lines : 2 * m;
            double ends[] = {rv_extreme_force(own, force, row),
                             rv_extreme_force(own, force, row + !own->surface)};
            for (int end = 0; own->context->dynamic && end < 2; end++)
                ends[end] = fabs(ends[end]);
            values[rv_box_node(model, box) + corner] =
                (ends[0] + xi[0] * (ends[1] - ends[0])) / 1e3;
        }
    }
    double seen = 0; // a hidden peak would leave the picture blank
    for (const rv_spot *spot = view->spots; spot < view->spots + view->width * view->height; spot++)
        seen = spot->cell < 0 ? seen : fmax(seen, fabs(values[spot->nodes[0]]));
    if (seen > 0) {
        panel->bar.range[0] *= seen / panel->bar.range[1];
        panel->bar.range[1] = seen;
    }
    panel->picture = rv_view_paint_field(view, values, &panel->bar, NULL);
    rv_release(values);
}

// A copy in which the members of the other kind are absent.
static const rv_model *keep_kind(rv_pool *pool, const rv_model *model, bool surface) {
    rv_model *copy = RV_COPY(pool, model, 1);
    rv_structure *structure = copy->structure =
        rv_structure_with_own_members(pool, model->structure);
    for (int64_t m = 0; m < structure->member_count; m++)
        if ((m >= structure->line_count) != surface)
            structure->members[m].tag = RV_ABSENT_TAG;
    return copy;
}

static rv_panel lay_out_panel(const rv_envelopes *own, const rv_view *view, int force,
                              bool coloured) {
    rv_pool *pool = view->pool;
    const int64_t row = rv_find_extreme_row(own, force);
    const double peak = peak_of(own, force) / 1e3;
    rv_panel panel = rv_view_panel(view);
    panel.title =
        rv_format(pool, "%s: %s at %s", own->names.names[force],
                  rv_with_unit(pool, rv_extreme_force(own, force, row), rv_force_unit(own, force)),
                  rv_describe_row_place(own, row));
    if (coloured)
        panel.bar =
            (rv_colour_bar){rv_format(pool, "k%s", rv_force_unit(own, force)),
                            own->context->dynamic ? RV_PALETTE_RISING : RV_PALETTE_DIVERGING,
                            .range = {own->context->dynamic ? 0 : -peak, peak}};
    return panel;
}

static const char *write_caption(const rv_envelopes *own, bool coloured) {
    if (coloured)
        return own->context->dynamic
                   ? "The greatest size of each section force, at any time."
                   : "The section forces, at the load step at which each is greatest.";
    return own->context->dynamic
               ? "The envelopes of the section forces: the least in blue, and the greatest in red. "
                 "A bending moment is drawn on the side that it stretches."
               : "The section forces, blue where negative and red where positive. A bending moment "
                 "is drawn on the side that it stretches.";
}

void rv_show_section_forces(const rv_envelopes *own) {
    const rv_post_job *job = own->context->job;
    rv_pool *pool = rv_pool_create();
    const rv_model *model = keep_kind(pool, job->model, own->surface);
    const bool coloured = own->surface || (model->dimension == 3 &&
                                           model->structure->line_count > MOST_DIAGRAMS_IN_3D);
    rv_view view = rv_view_create(pool, model, job->places, RV_SHOW_STRUCTURE, RV_SIGHT_WHOLE);
    view.colours_members = true;
    const double reach = coloured ? 0 : find_reach(model);
    for (int k = 0; k < 4; k++)
        view.range[k / 2][k % 2] += k % 2 ? reach : -reach;
    rv_panel panels[RV_SURFACE_FORCES];
    int forces[RV_SURFACE_FORCES];
    rv_figure figure = {.panels = panels, .columns = 2, .panel_height = 300};
    for (int force = 0; force < own->names.count; force++) {
        forces[figure.panel_count] = force;
        if (is_worth_showing(own, force))
            panels[figure.panel_count++] = lay_out_panel(own, &view, force, coloured);
    }
    if (coloured && figure.panel_count)
        rv_view_look(&view, &figure, 0, 2);
    for (int p = 0; p < figure.panel_count; p++)
        if (coloured)
            paint_force(own, &view, forces[p], &panels[p]);
        else
            add_diagram(own, &view, forces[p], reach, &panels[p]);
    rv_report_figure(own->context->report, own->surface ? "shell_forces" : "beam_forces", &figure,
                     write_caption(own, coloured));
    rv_pool_destroy(pool);
}
