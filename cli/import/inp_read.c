#include "cli/import/inp.h"

#include <limits.h>
#include <string.h>

enum { OLDEST_HEADER = 11, NEWEST_HEADER = 13, MOST_PROPERTIES = 100, TRANSMITTING_TYPE = 8 };

static const rv_inp_type types[] = {
    [1] = {RV_INP_SOLID, 2, 8, 4, 16},    [2] = {RV_INP_SOLID, 2, 4, 4, 3},
    [3] = {RV_INP_SOLID, 2, 9, 4, 10},    [4] = {RV_INP_INCOMING, 2, 8, 4, 16},
    [5] = {RV_INP_INCOMING, 2, 9, 4, 10}, [6] = {RV_INP_SOLID, 2, 6, 3, 9},
    [7] = {RV_INP_DASHPOT, 2, 3, 2, 8},   [8] = {RV_INP_DASHPOT, 2, 3, 2, 8},
    [9] = {RV_INP_SOLID, 3, 8, 8, 5},     [10] = {RV_INP_DASHPOT, 3, 4, 4, 3},
};

// Each item takes a line, which bounds what a wrong count can allocate.
static int read_count(rv_rows *in, const char *name, int lowest) {
    int count = rv_rows_whole(in, name, lowest, INT_MAX);
    if (count > in->line_count)
        rv_rows_refuse(in, "%s is %d, but the file has only %d lines; check that it is whole", name,
                       count, in->line_count);
    return rv_ok(in->error) ? count : 0;
}

static bool read_title(rv_rows *in, rv_inp *model) {
    if (rv_rows_count_next(in) >= OLDEST_HEADER || !rv_rows_next(in, "the title"))
        return rv_ok(in->error);
    model->run.title = rv_rows_text(model->pool, in);
    if (model->run.title[0] == '*' && rv_rows_count_next(in) < OLDEST_HEADER)
        return rv_refuse(in->error,
                         "%s: this is an .inp file of Abaqus or CalculiX, not of DAMIAN or WAVES; "
                         "save its mesh as .msh, and write a case for it",
                         in->path);
    return true;
}

static bool read_header(rv_rows *in, rv_inp *model) {
    if (!read_title(in, model) || !rv_rows_next(in, "the header"))
        return false;
    int fields = rv_rows_count(in);
    if (fields < OLDEST_HEADER || fields > NEWEST_HEADER)
        return rv_rows_refuse(in,
                              "the header has %d numbers; that of DAMIAN or WAVES has 11, 12 or "
                              "13, on one line under the title",
                              fields);
    model->node_count = read_count(in, "the count of nodes", 1);
    model->element_count = read_count(in, "the count of elements", 1);
    model->material_count = read_count(in, "the count of materials", 1);
    model->run.duration = rv_rows_positive(in, "the duration");
    model->run.instants = rv_rows_whole(in, "the count of increments", 2, INT_MAX);
    model->dimension = rv_rows_whole(in, "the dimension", 2, 3);
    for (int i = 0; i < 4; i++)
        rv_rows_whole(in, "a largest size", 0, INT_MAX);
    model->load_count = read_count(in, "the count of point loads", 0);
    model->loads_from_file = fields == NEWEST_HEADER && rv_rows_whole(in, "the load mode", 0, 1);
    model->run.snapshot_every = -1;
    if (fields > OLDEST_HEADER) {
        model->output_count = read_count(in, "the count of output nodes", 0);
        rv_rows_next(in, "the line after the header");
        model->run.snapshot_every = rv_rows_whole(in, "the snapshot interval", 0, INT_MAX);
        model->run.threads = rv_rows_whole(in, "the thread count", 0, INT_MAX);
    }
    return rv_ok(in->error);
}

// WAVES goes by a node's place in the list, so another id would be ambiguous.
static void read_nodes(rv_rows *in, rv_inp *model) {
    model->nodes = RV_NEW(model->pool, rv_inp_node, model->node_count);
    for (int n = 0; n < model->node_count && rv_rows_next(in, "a node"); n++) {
        rv_rows_whole(in, "the id", n + 1, n + 1);
        rv_rows_whole(in, "the count of unknowns", model->dimension, model->dimension);
        for (int a = 0; a < model->dimension; a++)
            if (rv_rows_whole(in, "a boundary flag", INT_MIN, INT_MAX))
                model->nodes[n].fixed |= 1U << a;
        for (int a = 0; a < model->dimension; a++)
            model->nodes[n].x[a] = rv_rows_real(in, "a coordinate");
    }
}

// The integer property, an incoming element's side, is not needed: the mesher finds that itself.
static void read_materials(rv_rows *in, rv_inp *model) {
    model->materials = RV_NEW(model->pool, rv_damian_material, model->material_count);
    bool damped = false;
    for (int m = 0; m < model->material_count && rv_rows_next(in, "a material"); m++) {
        int id = rv_rows_whole(in, "the id", 1, model->material_count);
        int reals = rv_rows_whole(in, "the count of reals", 3, MOST_PROPERTIES);
        int integers = rv_rows_whole(in, "the count of integers", 0, MOST_PROPERTIES);
        if (!rv_ok(in->error))
            return;
        if (model->materials[id - 1].rho > 0)
            rv_rows_refuse(in, "material %d is given twice; number each once", id);
        model->materials[id - 1] = rv_damian_read_material(in);
        for (int i = 3; i < reals + integers; i++)
            damped |= rv_rows_real(in, "a property") != 0 && i < reals;
    }
    if (damped)
        rv_strings_add(model->pool, &model->notes,
                       "the materials' damping coefficients have no effect, as in WAVES; for "
                       "damping, convert the file and add `damping` to the materials");
}

static void read_pulse(rv_rows *in, rv_damian_run *run) {
    rv_rows_next(in, "the wave");
    run->wave = rv_damian_read_wave_type(in);
    rv_rows_real(in, "the time span");
    run->delay = rv_rows_real(in, "the central time");
    run->frequency = rv_rows_positive(in, "the frequency");
    run->amplitude = rv_rows_real(in, "the amplitude");
    run->angle = rv_damian_read_angle(in);
}

static bool read_element(rv_rows *in, const rv_inp *model, rv_inp_element *element) {
    element->line = in->line;
    element->id = rv_rows_whole(in, "the id", 1, model->element_count);
    int number = rv_rows_whole(in, "the type", 0, INT_MAX);
    const rv_inp_type *type = element->type = &types[number < RV_LENGTH(types) ? number : 0];
    if (!rv_ok(in->error) || type->dimension != model->dimension)
        return rv_rows_refuse(in, "element type %d cannot be imported; in %dD the types are %s",
                              number, model->dimension,
                              model->dimension == 2 ? "1 to 8" : "9 and 10");
    rv_rows_whole(in, "the count of unknowns", 0, INT_MAX);
    element->material = rv_rows_whole(in, "the material", 1, model->material_count) - 1;
    rv_rows_whole(in, "the count of nodes", type->node_count, type->node_count);
    for (int k = 0; k < type->node_count; k++) {
        int place = type->node_count == 3 && k > 0 ? 3 - k : k; // a dashpot's middle is second
        element->nodes[place] = rv_rows_whole(in, "a node", 1, model->node_count) - 1;
    }
    return rv_ok(in->error);
}

// Type 8 pushes the boundary along x with the pulse, in WAVES.
static void review_transmitting(rv_inp *model, int line, rv_error *error) {
    if (!model->has_wave && !model->load_count)
        rv_refuse(error,
                  "%s:%d: a wave that enters by elements of type 8 cannot be imported; make them "
                  "type 7, convert the file, and add a `wave` to the case",
                  model->path, line);
    rv_strings_add(model->pool, &model->notes,
                   "elements of type 8 only absorb, like type 7; they bring no wave in");
}

static void read_elements(rv_rows *in, rv_inp *model) {
    model->elements = RV_NEW(model->pool, rv_inp_element, model->element_count);
    bool *seen = RV_NEW(model->pool, bool, model->element_count);
    int transmitting_line = 0;
    for (int e = 0; e < model->element_count && rv_rows_next(in, "an element"); e++) {
        rv_inp_element *element = &model->elements[e];
        if (!read_element(in, model, element))
            return;
        if (seen[element->id - 1])
            rv_rows_refuse(in, "element %d is given twice; number each once", element->id);
        seen[element->id - 1] = true;
        for (int k = 0; k < element->type->node_count; k++)
            model->nodes[element->nodes[k]].used |= element->type->role != RV_INP_DASHPOT;
        model->has_wave |= element->type->role == RV_INP_INCOMING;
        if (element->type == &types[TRANSMITTING_TYPE] && !transmitting_line)
            transmitting_line = element->line;
    }
    if (transmitting_line)
        review_transmitting(model, transmitting_line, in->error);
}

// A row of elements here would mean that the header counts too few.
static int read_listed_node(rv_rows *in, const rv_inp *model) {
    if (rv_rows_count(in) > 5)
        rv_rows_refuse(in, "this row is too long for %s; check the header's counts", in->row);
    int id = rv_rows_whole(in, "the node", 1, model->node_count);
    if (id && !model->nodes[id - 1].used)
        rv_rows_refuse(in, "node %d is in no element; name one that is", id);
    return id ? id - 1 : 0;
}

static void read_loads_and_outputs(rv_rows *in, rv_inp *model) {
    model->loads = RV_NEW(model->pool, rv_inp_load, model->load_count);
    model->outputs = RV_NEW(model->pool, int, model->output_count);
    bool(*loaded)[3] = rv_allocate(model->pool, (size_t)model->node_count, sizeof *loaded);
    for (int i = 0; i < model->load_count && rv_rows_next(in, "a point load"); i++) {
        rv_inp_load *load = &model->loads[i];
        load->node = read_listed_node(in, model);
        load->axis = rv_rows_whole(in, "the direction", 1, model->dimension) - 1;
        if (!rv_ok(in->error))
            return;
        load->repeated = loaded[load->node][load->axis];
        loaded[load->node][load->axis] = true;
    }
    for (int i = 0; i < model->output_count && rv_rows_next(in, "an output node"); i++)
        model->outputs[i] = read_listed_node(in, model);
    if (rv_rows_count_next(in) <= 0 || !rv_rows_next(in, "the end"))
        return;
    if (rv_rows_count(in) > 5)
        rv_rows_refuse(in, "there are more elements than the header's %d; correct that count",
                       model->element_count);
    rv_strings_add(model->pool, &model->notes,
                   "%s:%d: the rows from here on are beyond the header's counts, and are not read",
                   in->path, in->line);
}

bool rv_inp_read(rv_inp *model, const char *text, rv_error *error) {
    rv_pool *scratch = rv_pool_create();
    rv_rows in = rv_rows_open(scratch, model->path, text, error);
    if (read_header(&in, model)) {
        read_nodes(&in, model);
        read_materials(&in, model);
        read_pulse(&in, &model->run);
        read_elements(&in, model);
        read_loads_and_outputs(&in, model);
    }
    rv_pool_destroy(scratch);
    return rv_ok(error);
}
