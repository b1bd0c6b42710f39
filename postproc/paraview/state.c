// paraview/view.pvsm: opens the series warped and coloured. It is a state and not a script,
// because Debian's ParaView has no Python when it is installed beside libvtk9-dev.
#include "postproc/paraview/paraview.h"

#include "common/base/vector.h"
#include "common/case/options.h"
#include "common/model/places.h"
#include "common/model/structure.h"
#include "common/text/text.h"
#include "postproc/plot/plot.h"

#include <stdlib.h>
#include <string.h>

static const char state_name[] = "paraview/view.pvsm";

enum { READER = 1001, WARP, COLOURS, SURFACE, BAR, VIEW, LAYOUT, CLOCK, CUE, SCENE, END };

// The group and type of each proxy, then the collection and name under which it is registered.
static const char *const proxies[END - READER][4] = {
    {"sources", "PVDReader", "sources", "fields.pvd"},
    {"filters", "WarpVector", "sources", "Warped"},
    {"lookup_tables", "PVLookupTable", "lookup_tables", NULL},
    {"representations", "UnstructuredGridRepresentation", "representations", "Surface"},
    {"representations", "ScalarBarWidgetRepresentation", "scalar_bars", "Bar"},
    {"views", "RenderView", "views", "RenderView1"},
    {"misc", "ViewLayout", "layouts", "Layout"},
    {"misc", "TimeKeeper", "timekeeper", "TimeKeeper1"},
    {"animation", "TimeAnimationCue", "animation", "TimeAnimationCue1"},
    {"animation", "AnimationScene", "animation", "AnimationScene1"},
};

typedef struct {
    const rv_post_job *job;
    FILE *file;
    int id;
    const char *array; // that gives the colour
} state;

static void begin(state *self, int id) {
    fprintf(self->file, "%s<Proxy group=\"%s\" type=\"%s\" id=\"%d\" servers=\"%d\">\n",
            self->id ? "</Proxy>\n" : "", proxies[id - READER][0], proxies[id - READER][1], id,
            id <= WARP ? 1 : (id < LAYOUT ? 21 : 16));
    self->id = id;
}

static void set_all(const state *self, const char *name, const rv_strings *values) {
    fprintf(self->file, " <Property name=\"%s\" id=\"%d.%s\" number_of_elements=\"%d\">", name,
            self->id, name, values->count);
    for (int i = 0; i < values->count; i++)
        fprintf(self->file, "<Element index=\"%d\" value=\"%s\"/>", i,
                rv_markup_escape(self->job->pool, values->items[i]));
    fputs("</Property>\n", self->file);
}

// `values` are separated by bars.
static void set(const state *self, const char *name, const char *values) {
    rv_strings list = rv_text_split(self->job->pool, values, '|');
    set_all(self, name, &list);
}

static void set_numbers(const state *self, const char *name, const double *values, int count) {
    rv_strings list = {0};
    for (int i = 0; i < count; i++)
        rv_strings_add(self->job->pool, &list, "%.12g", values[i]);
    set_all(self, name, &list);
}

static void link_to(const state *self, const char *name, int first, int last) {
    fprintf(self->file, " <Property name=\"%s\" id=\"%d.%s\" number_of_elements=\"%d\">", name,
            self->id, name, last - first + 1);
    for (int id = first; id <= last; id++)
        fprintf(self->file, "<Proxy value=\"%d\" output_port=\"0\"/>", id);
    fputs("</Property>\n", self->file);
}

static void write_colours(state *self, double ceiling) {
    enum { STOPS = 7 };
    double points[STOPS][4];
    for (int i = 0; i < STOPS; i++) {
        rv_colour colour = rv_palette_colour(RV_PALETTE_RISING, i / (STOPS - 1.0));
        points[i][0] = (ceiling > 0 ? ceiling : 1) * i / (STOPS - 1);
        points[i][1] = colour.red / 255.0;
        points[i][2] = colour.green / 255.0;
        points[i][3] = colour.blue / 255.0;
    }
    begin(self, COLOURS);
    set_numbers(self, "RGBPoints", (const double *)points, 4 * STOPS);
    set(self, "ColorSpace", "0");
    set(self, "VectorMode", "0");
    set(self, "ScalarRangeInitialized", "1");
    set(self, "AutomaticRescaleRangeMode", "-1"); // or the first frame, at rest, would set it
    begin(self, SURFACE);
    link_to(self, "Input", WARP, WARP);
    link_to(self, "LookupTable", COLOURS, COLOURS);
    set(self, "ColorArrayName", rv_format(self->job->pool, "|||0|%s", self->array));
    set(self, "Representation", "Surface");
    begin(self, BAR);
    link_to(self, "LookupTable", COLOURS, COLOURS);
    set(self, "Title", self->array);
    set(self, "ComponentTitle", "");
    set(self, "Visibility", "1");
    set(self, "Enabled", "1");
}

// Antiplane motion leaves the plane, so it is seen at a slant, like a 3D model.
static void write_view(state *self) {
    const rv_model *model = self->job->model;
    rv_box box = rv_structure_box(model->structure);
    rv_widen_box(&box, model->lower);
    rv_widen_box(&box, model->upper);
    double size = rv_distance(box.lower, box.upper);
    double up[3];
    rv_model_up(model, up);
    double towards[3] = {0, 0, 1};
    if (model->components != 2) {
        bool z_up = up[2] != 0;
        towards[0] = 0.45;
        towards[1] = z_up ? -0.8 : 0.4 * (up[1] < 0 ? -1 : 1);
        towards[2] = z_up ? 0.4 * up[2] : 0.8;
    }
    double focus[3];
    double eye[3];
    for (int a = 0; a < 3; a++) {
        focus[a] = (box.lower[a] + box.upper[a]) / 2;
        eye[a] = focus[a] + 2 * size * towards[a];
    }
    double half_height = 0.55 * size;
    if (model->components == 2) // for a window of 4 by 3, or wider
        half_height =
            fmax(0.45 * (box.upper[0] - box.lower[0]), 0.6 * (box.upper[1] - box.lower[1]));
    begin(self, VIEW);
    link_to(self, "Representations", SURFACE, BAR);
    set_numbers(self, "CameraPosition", eye, 3);
    set_numbers(self, "CameraFocalPoint", focus, 3);
    set_numbers(self, "CenterOfRotation", focus, 3);
    set_numbers(self, "CameraViewUp", up, 3);
    set_numbers(self, "CameraParallelScale", &half_height, 1);
    set(self, "CameraParallelProjection", "1");
    set(self, "InteractionMode", model->components == 2 ? "1" : "0");
    begin(self, LAYOUT);
    fprintf(self->file,
            " <Layout number_of_elements=\"1\"><Item direction=\"0\" fraction=\"0.5\" "
            "view=\"%d\"/></Layout>\n",
            VIEW);
}

static void write_animation(state *self, int64_t snapshot) {
    const rv_post_job *job = self->job;
    const double *times = rv_post_snapshot_times(job);
    const char *now = rv_format(job->pool, "%.17g", times[snapshot]);
    begin(self, CLOCK);
    link_to(self, "TimeSources", READER, READER);
    link_to(self, "Views", VIEW, VIEW);
    set(self, "Time", now);
    begin(self, CUE);
    link_to(self, "AnimatedProxy", CLOCK, CLOCK);
    set(self, "AnimatedPropertyName", "Time");
    begin(self, SCENE);
    link_to(self, "TimeKeeper", CLOCK, CLOCK);
    link_to(self, "Cues", CUE, CUE);
    link_to(self, "ViewModules", VIEW, VIEW);
    set(self, "PlayMode", "2"); // snap to the time steps
    set_numbers(self, "StartTime", times, 1);
    set_numbers(self, "EndTime", times + job->layout->snapshots - 1, 1);
    set(self, "AnimationTime", now);
}

// A static run is coloured by its damage, or else by its stress, if it has them.
static double choose_colouring(state *self, const rv_action *action, int64_t snapshot) {
    const rv_post_job *job = self->job;
    const rv_series *stress = rv_results_find_field(job->results, "von_mises");
    self->array = "damage";
    if (rv_results_find_field(job->results, self->array))
        return 1;
    self->array = "displacement";
    if (!stress || rv_stage_is_dynamic(&job->stage) || job->stage.modal ||
        rv_member_count(job->model))
        return action->ceiling;
    self->array = stress->name;
    double *sizes = RV_NEW(job->pool, double, rv_drawn_node_count(job->model));
    rv_post_read_sizes(job, stress, snapshot, RV_SHOW_PHYSICAL, sizes);
    return rv_colour_ceiling(sizes, job->model->node_total);
}

// Where the series will be once the run is published. ParaView would start a relative path at its
// own working folder.
static const char *series_path(const rv_post_job *job) {
    char *real = realpath(job->root, NULL);
    rv_pool_defer(job->pool, free, real);
    const char *folder = real ? real : job->root;
    if (strcmp(rv_path_name(folder), RV_WORK_FOLDER) == 0)
        folder = rv_path_folder(job->pool, folder);
    if (strcmp(job->folder, job->root) != 0)
        folder = rv_path_join(job->pool, folder, job->stage.folder);
    return rv_path_join(job->pool, folder, "paraview/fields.pvd");
}

bool rv_post_write_state(const rv_post_job *job, const rv_action *action) {
    rv_post_remove(job, "paraview", "view.pvsm");
    if (!rv_post_has_film(job))
        return rv_ok(job->error);
    state self = {.job = job, .file = rv_post_open(job, state_name)};
    if (!self.file)
        return false;
    const char *series = series_path(job);
    fputs("<ParaView>\n<ServerManagerState version=\"5.11.0\">\n", self.file);
    begin(&self, READER);
    set_all(&self, "FileName", &(rv_strings){1, &series});
    begin(&self, WARP);
    link_to(&self, "Input", READER, READER);
    set(&self, "SelectInputVectors", "|||0|displacement");
    set_numbers(&self, "ScaleFactor", &action->magnification, 1);
    write_colours(&self, choose_colouring(&self, action, action->strongest));
    write_view(&self);
    write_animation(&self, action->strongest);
    fputs("</Proxy>\n", self.file);
    for (int id = READER; id < END; id++) {
        const char *const *proxy = proxies[id - READER];
        fprintf(self.file,
                "<ProxyCollection name=\"%s\"><Item id=\"%d\" name=\"%s\"/></ProxyCollection>\n",
                proxy[2], id,
                proxy[3] ? proxy[3] : rv_format(job->pool, "%s.PVLookupTable", self.array));
    }
    fputs("</ServerManagerState>\n</ParaView>\n", self.file);
    return rv_post_close(job, state_name, self.file);
}
