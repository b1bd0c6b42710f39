// Pictures of a model: a 2D one as it lies, a 3D one as its outer faces or its output surface.
#ifndef RAVINE_POSTPROC_REPORT_VIEW_H
#define RAVINE_POSTPROC_REPORT_VIEW_H

#include "postproc/job/nodes.h"
#include "postproc/plot/plot.h"

// What a pixel shows: a point of a cell, between three of its nodes.
typedef struct {
    int64_t cell; // -1 for the background. The members of a structure are counted after the cells.
    int64_t nodes[3];
    float weights[3], depth, light;
} rv_spot;

// Of a 3D model: from above a corner; the same with the near quarter cut away; or from above.
typedef enum { RV_SIGHT_WHOLE, RV_SIGHT_CUT, RV_SIGHT_PLAN } rv_sight;

typedef struct {
    rv_pool *pool;
    const rv_model *model;
    rv_position *places;
    unsigned roles;
    rv_sight sight;
    bool colours_members; // a field has values on the structure, which is otherwise grey
    int surface;          // the only group that is shown, or -1
    int plan[2];          // the model's axes across and up a plan
    double axes[3][3];    // to the right, up the page, and towards the eye
    double range[2][2];
    // Set by rv_view_look:
    int width, height, fineness;
    rv_spot *spots;
} rv_view;

// Shows the cells of these roles, with the drawn nodes at `places`.
rv_view rv_view_create(rv_pool *pool, const rv_model *model, rv_position *places, unsigned roles,
                       rv_sight sight);
rv_view rv_view_of_surface(rv_pool *pool, const rv_model *model, rv_position *places,
                           const rv_line *line);
// The ground is cut open; a structure is not.
rv_sight rv_usual_sight(const rv_model *model);
// Narrows the view to the site: what is not plain rock under level ground, with the receivers and
// sources. Returns whether that leaves anything out.
bool rv_view_zoom(rv_view *view);
// Widens the view to take in what another shows, and the other to match.
void rv_view_unite(rv_view *view, rv_view *other);
// An empty panel with the view's axes.
rv_panel rv_view_panel(const rv_view *view);
// Adds a point to a curve of such a panel. NULL leaves a gap.
void rv_view_trace(const rv_view *view, const double *x, rv_curve *curve);

// Finds the spots for one of the figure's panels, `fineness` to a pixel each way.
void rv_view_look(rv_view *view, const rv_figure *figure, int panel, int fineness);
// Both draw the borders of groups. colours[cell or member] come with the mesh, if it is coarse
// enough to see.
rv_picture rv_view_paint_cells(const rv_view *view, const rv_colour *colours);
// values[node]. `ghost` (or NULL) is a view of the same size, shown pale behind this one.
rv_picture rv_view_paint_field(const rv_view *view, const double *values, const rv_colour_bar *bar,
                               const rv_view *ghost);

// The model by group, with its receivers, sources and boundaries, and by DRM class if it has them.
// It has the loads and supports that are on in the analysis with this index; with -1, all.
rv_figure rv_model_figure(rv_pool *pool, const rv_model *model, rv_position *places, int index);

#endif
