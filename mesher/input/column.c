// The mesh of a `column`: one stack of elements, each small enough for its own soil.
#include "common/case/soil/soil.h"
#include "common/case/study/study.h"
#include "common/case/traits.h"
#include "common/materials/grading.h"
#include "common/model/cell_measures.h"
#include "common/model/places.h"
#include "mesher/input/input.h"
#include "mesher/input/intake.h"

#include <math.h>

enum { BASE, TOP, FIRST_SIDE, MOST_CELLS = 20000 };

// No record holds more. A run in time has this at most, since its cost grows as the square.
static const double HIGHEST_FREQUENCY = 100, HIGHEST_IN_TIME = 25;
// Strain between the nodes needs a finer mesh than motion does. With this, a profile of a uniform
// layer is within 0.1 % of the closed form.
static const double PROFILE_MARGIN = 4;
// Of the waves in soil that has softened to the end of the method's range.
static const double SLOWING = 3;
// Soil that yields damps high frequencies little. Without this margin, their noise raised
// the spectrum at 0.02 s by a third over its converged value, and with it by a twentieth.
static const double HARMONICS = 2;
// A smooth pulse leaves far more room for them than a record does.
static const double PULSE_HARMONICS = 8;
// Where the speed varies, no element's changes by more than this factor.
static const double GREATEST_CHANGE = 1.25;

typedef struct {
    double frequency;
    int degree, count;
    struct level {
        double depth;
        int material; // of the cell under it
    } * levels;       // the top of each cell, and the bottom of the last
    double width;
    const rv_random_profiles *random; // that the mesh must carry; or NULL
} stack;

// The frequency domain solves a column without its mesh, which then only has to show the motion.
static double choose_frequency(const rv_case *setup) {
    const rv_signal_band band = rv_case_band(setup);
    if (setup->mesh.fmax > 0)
        return setup->mesh.fmax;
    const double margin = PROFILE_MARGIN * (setup->method == RV_EQUIVALENT_LINEAR ? SLOWING : 1);
    if (setup->method != RV_TIME_DOMAIN)
        return fmin(fmax(band.highest, margin * band.resolved), HIGHEST_FREQUENCY);
    const bool yields = rv_case_is_nonlinear(setup);
    if (band.highest == 0)
        return (yields ? HARMONICS : 1) * fmax(band.resolved, HIGHEST_IN_TIME);
    if (rv_case_has_record(setup))
        return (yields ? HARMONICS : 1) * fmin(band.highest, HIGHEST_IN_TIME);
    return (yields ? PULSE_HARMONICS : 1) * band.resolved;
}

// From the top down, and more closely than the nodes will lie, since the slices do too.
static bool check_row(const rv_draft *draft, const rv_material *soil, double top, double bottom) {
    const int count = (int)fmin(ceil((bottom - top) / 0.05), 2000);
    for (int i = 0; i <= count && rv_ok(draft->error); i++) {
        const double depth = top * (1 + 1e-12) + (bottom - top) * i / count;
        rv_check_soil_at(draft->scratch, draft->model, soil, &(rv_place){{0, -depth, 0}, depth},
                         draft->error);
    }
    return rv_ok(draft->error);
}

static double size_at(const stack *cells, const rv_material *material, double depth) {
    const rv_material local = rv_material_in(material, &(rv_place){{0, -depth, 0}, depth});
    const double size = rv_shear_speed(&local) / cells->frequency * cells->degree /
                        rv_nodes_per_wavelength(cells->degree);
    const rv_random_profiles *random = cells->random;
    if (!random)
        return size;
    // For soil two deviations slower than its median, and layers that end inside elements.
    return fmin(size * exp(-2 * random->sigma),
                random->measured_layers ? HUGE_VAL : 1 + depth / 20);
}

static void cut_row(rv_draft *draft, stack *cells, int material, double top, double bottom) {
    const rv_material *soil = &draft->setup->materials[material];
    while (bottom - top > 1e-9 * bottom && cells->count < MOST_CELLS) {
        const double room = bottom - top;
        const double upper = size_at(cells, soil, top + 1e-6 * room);
        double size = fmin(room, upper);
        for (int i = 0; i < 8; i++) {
            const double lower = size_at(cells, soil, top + 0.999 * size);
            size *= size > lower || fmax(lower / upper, upper / lower) > GREATEST_CHANGE ? 0.8 : 1;
        }
        cells->width = fmin(cells->width, fmin(upper, size_at(cells, soil, top + 0.999 * size)));
        *RV_APPEND(draft->scratch, cells->levels, cells->count) = (struct level){top, material};
        top += room / ceil(room / size - 1e-9);
    }
}

// As much of it as shows the wave, and holds the receivers.
static double half_space_thickness(const rv_case *setup, const stack *cells, int material,
                                   double top) {
    if (setup->soil->rigid_base && setup->method == RV_TIME_DOMAIN)
        return 0;
    double thickness = fmin(size_at(cells, &setup->materials[material], top), fmax(top / 4, 1));
    for (int r = 0; r < setup->receiver_count; r++)
        thickness = fmax(thickness, -setup->receivers[r].at.x[1] - top);
    return thickness;
}

static bool stack_cells(rv_draft *draft, stack *cells) {
    const rv_case *setup = draft->setup;
    const rv_soil_case *soil = setup->soil;
    *cells = (stack){choose_frequency(setup), setup->mesh.order ? setup->mesh.order : 4,
                     .width = INFINITY};
    if (setup->method == RV_TIME_DOMAIN && setup->study && setup->study->profiles.count)
        cells->random = &setup->study->profiles;
    if (setup->mesh.sized_for_order)
        cells->degree = setup->mesh.sized_for_order;
    double depth = 0;
    for (const rv_column_row *row = soil->rows; row < soil->rows + soil->row_count; row++) {
        const double thickness = row->thickness > 0
                                     ? row->thickness
                                     : half_space_thickness(setup, cells, row->material, depth);
        if (thickness > 0 &&
            !check_row(draft, &setup->materials[row->material], depth, depth + thickness))
            return false;
        cut_row(draft, cells, row->material, depth, depth + thickness);
        depth += thickness;
    }
    cells->width = fmin(cells->width, depth);
    if (cells->count >= MOST_CELLS)
        return rv_refuse(draft->error,
                         "%s: column: it would take over %d elements to carry %.3g Hz; "
                         "check the units of the thicknesses and the speeds, or lower mesh.fmax",
                         setup->mesh.where, MOST_CELLS, cells->frequency);
    RV_APPEND(draft->scratch, cells->levels, cells->count)->depth = depth;
    cells->count--;
    return true;
}

static int group_of(rv_draft *draft, int dimension, int number, const char *name) {
    rv_model *model = draft->model;
    int group = 0;
    while (group < model->group_count && model->groups[group].number != number)
        group++;
    if (group == model->group_count)
        *RV_APPEND(draft->pool, model->groups, model->group_count) =
            (rv_group){dimension, number, .name = name};
    return group;
}

// The nodes at those corners of a cell whose bit for `axis` is `end`; with -1, at all.
static void list_corners(int dimension, int cell, int axis, int end, size_t nodes[8]) {
    int count = 0;
    for (int k = 0; k < 1 << dimension; k++)
        if (axis < 0 || (k >> axis & 1) == end)
            nodes[count++] =
                4 * (size_t)(cell + 1 - (k >> 1 & 1)) + (size_t)((k & 1) | (k >> 2) << 1);
}

static void add_patches(rv_intake *intake, const stack *cells) {
    rv_draft *draft = intake->draft;
    const int dimension = draft->model->dimension;
    const rv_element_type face = {.corner_count = 1 << (dimension - 1)};
    size_t nodes[8];
    for (int end = 0; end < 2; end++) {
        list_corners(dimension, end ? 0 : cells->count - 1, 1, end, nodes);
        rv_intake_add_patch(intake, &face, 0, nodes, end ? TOP : BASE, 0);
    }
    for (int side = 0; side < 2 * (dimension - 1); side++) {
        for (int c = 0; c < cells->count; c++) {
            list_corners(dimension, c, side / 2 * 2, side % 2, nodes);
            rv_intake_add_patch(intake, &face, 0, nodes, FIRST_SIDE + side, 0);
        }
    }
    rv_intake_finish_patches(intake);
}

bool rv_draft_build_column(rv_draft *draft) {
    const int dimension = draft->model->dimension = draft->setup->soil->column_dimension;
    stack cells;
    if (!stack_cells(draft, &cells))
        return false;
    const int node_count = 4 * (cells.count + 1);
    rv_intake intake = {draft, RV_NEW(draft->scratch, double, 3 * node_count),
                        RV_NEW(draft->scratch, int64_t, node_count)};
    for (int n = 0; n < node_count; n++) {
        intake.coordinates[3 * n] = ((n & 1) - 0.5) * cells.width;
        intake.coordinates[3 * n + 1] = 0 - cells.levels[n / 4].depth;
        intake.coordinates[3 * n + 2] = dimension == 3 ? ((n >> 1 & 1) - 0.5) * cells.width : 0;
    }
    group_of(draft, dimension - 1, RV_ABSORBING_GROUP, RV_COLUMN_BASE);
    group_of(draft, dimension - 1, RV_OUTPUT_GROUP + 1, RV_COLUMN_TOP);
    for (int side = 0; side < 2 * (dimension - 1); side++)
        group_of(draft, dimension - 1, RV_OUTPUT_GROUP + 2 + side,
                 rv_column_sides[side / 2][side % 2]);
    rv_element_type type = {.supported = true,
                            .shape = dimension == 2 ? RV_QUADRILATERAL : RV_HEXAHEDRON,
                            .node_count = 1 << dimension,
                            .corner_count = 1 << dimension};
    type.basis = rv_basis_create(draft->scratch, type.shape, 1, false);
    for (int k = 0; k < type.corner_count; k++)
        type.corner_nodes[k] = type.nodes[k] = k;
    for (int c = 0; c < cells.count; c++) {
        const int material = cells.levels[c].material;
        size_t nodes[8];
        list_corners(dimension, c, -1, 0, nodes);
        rv_intake_add_cell(&intake, &type, (size_t)c + 1, nodes,
                           group_of(draft, dimension, RV_FIRST_COLUMN_GROUP + material,
                                    draft->setup->materials[material].group.name));
    }
    if (!rv_intake_finish_cells(&intake))
        return false;
    add_patches(&intake, &cells);
    return true;
}
