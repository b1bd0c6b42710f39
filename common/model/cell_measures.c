#include "common/model/cell_measures.h"

#include "common/base/vector.h"
#include "common/case/soil/soil.h"
#include "common/case/stages.h"
#include "common/materials/composed.h"
#include "common/materials/measured.h"
#include "common/materials/mohr_coulomb.h"
#include "common/model/construction.h"
#include "common/model/places.h"
#include "common/text/text.h"

#include <assert.h>

enum { INCOMING_COST = 6 }; // two more passes through the kernel, and the wave at its nodes

double rv_nodes_per_wavelength(int degree) {
    assert(degree >= 1);
    static const double low_degrees[] = {15, 8, 6};
    return degree <= RV_LENGTH(low_degrees) ? low_degrees[degree - 1] : 5;
}

static double shortest_wavelength(const rv_model *model, int64_t cell) {
    rv_geometry geometry = rv_model_geometry(model, cell);
    double spacing = rv_geometry_longest_edge(&geometry) / model->degree;
    return spacing * rv_nodes_per_wavelength(model->degree);
}

// Among the points that lie this share of the way from the cell's middle to its corners.
static rv_material extreme_soil(const rv_model *model, int64_t cell, double reach, double sign) {
    rv_material found = model->setup->materials[model->cells[cell].material];
    if (!found.grading)
        return found;
    const rv_shape shape = model->cells[cell].shape;
    const rv_geometry geometry = rv_model_geometry(model, cell);
    double best = -INFINITY;
    for (int k = 0; k < rv_topologies[shape].corner_count; k++) {
        double xi[3];
        double centre[3];
        rv_shape_corner(shape, k, xi);
        rv_shape_centre(shape, centre);
        for (int a = 0; a < 3; a++)
            xi[a] = centre[a] + reach * (xi[a] - centre[a]);
        const rv_material own =
            rv_model_material_at(model, cell, rv_geometry_frame(&geometry, xi).x);
        const double speed = sign < 0 || model->components == 1 ? own.mu : own.lambda + 2 * own.mu;
        if (sign * speed / own.rho > best) {
            best = sign * speed / own.rho;
            found = own;
        }
    }
    return found;
}

rv_material rv_cell_slowest_soil(const rv_model *model, int64_t cell) {
    return extreme_soil(model, cell, 0.5, -1);
}

rv_material rv_cell_fastest_soil(const rv_model *model, int64_t cell) {
    return extreme_soil(model, cell, 1, 1);
}

double rv_cell_resolved_frequency(const rv_model *model, int64_t cell) {
    const rv_material soil = rv_cell_slowest_soil(model, cell);
    return rv_shear_speed(&soil) / shortest_wavelength(model, cell);
}

// By group: the least shear speed that a stage gives it in a dynamic analysis, and whether it
// stands in one with the material that its cells start with.
typedef struct {
    double slowest;
    bool as_meshed;
} group_speeds;

static group_speeds *find_speeds(rv_pool *pool, const rv_model *model) {
    const rv_case *setup = model->setup;
    group_speeds *speeds = RV_NEW(pool, group_speeds, model->group_count);
    for (int64_t g = 0; g < model->group_count; g++)
        speeds[g].slowest = INFINITY;
    for (int s = 0; s <= setup->stage_count; s++) {
        if (rv_case_stage(setup, s).time.scheme == RV_STATIC)
            continue;
        const rv_group_state *states = rv_groups_in_stage(pool, model, s);
        for (int64_t g = 0; g < model->group_count; g++) {
            if (states[g].present && states[g].material < 0)
                speeds[g].as_meshed = true;
            else if (states[g].present)
                speeds[g].slowest =
                    fmin(speeds[g].slowest, rv_shear_speed(&setup->materials[states[g].material]));
        }
    }
    return speeds;
}

double rv_model_carried_frequency(const rv_model *model) {
    if (!rv_case_moves(model->setup))
        return 0;
    rv_pool *pool = rv_pool_create();
    const group_speeds *speeds = find_speeds(pool, model);
    double least = HUGE_VAL;
    for (int64_t c = 0; c < model->cell_count; c++) {
        const rv_cell *cell = &model->cells[c];
        if (cell->role != RV_ROLE_INTERIOR && !rv_role_is_incoming(cell->role))
            continue;
        least = fmin(least, speeds[cell->group].slowest / shortest_wavelength(model, c));
        if (speeds[cell->group].as_meshed)
            least = fmin(least, rv_cell_resolved_frequency(model, c));
    }
    rv_pool_destroy(pool);
    return isfinite(least) ? least : 0;
}

// The sum of 1 / height^2 over the directions in which the cell has nodes side by side.
static double sharpness(const rv_topology *topology, const rv_frame *frame) {
    double sum = 0;
    double opposite[3] = {0}; // a simplex has one more barycentric coordinate
    for (int a = 0; a < topology->dimension; a++) {
        sum += rv_dot(frame->inverse[a], frame->inverse[a]);
        for (int i = 0; topology->simplex && i < 3; i++)
            opposite[i] += frame->inverse[a][i];
    }
    return sum + rv_dot(opposite, opposite);
}

double rv_cell_step_estimate(const rv_model *model, int64_t cell) {
    rv_shape shape = model->cells[cell].shape;
    const rv_topology *topology = &rv_topologies[shape];
    const rv_material soil = rv_cell_fastest_soil(model, cell);
    rv_geometry geometry = rv_model_geometry(model, cell);
    // The fastest mode sits at the sharpest corner, the more so the higher the degree.
    double inset = model->bases[shape]->axis_points[1] / 4;
    double worst = 0;
    for (int k = 0; k < topology->corner_count; k++) {
        double xi[3];
        double centre[3];
        rv_shape_corner(shape, k, xi);
        rv_shape_centre(shape, centre);
        for (int a = 0; a < 3; a++)
            xi[a] += 2 * inset * (centre[a] - xi[a]);
        rv_frame frame = rv_geometry_frame(&geometry, xi);
        worst = fmax(worst, sharpness(topology, &frame));
    }
    double modulus = model->components == 1 ? soil.mu : soil.lambda + 2 * soil.mu;
    double gap =
        model->bases[shape]->axis_points[1] * (model->bubbles && topology->simplex ? 0.6 : 1);
    return gap / sqrt(worst * modulus / soil.rho);
}

// Against a linear element in the tuned kernel, and not against a factorisation, the law dominates.
// A registered one goes point by point.
static int yielding_cost(const rv_case *setup, const rv_constitutive *law) {
    const bool tuned =
        rv_iwan_of(law) || rv_measured_of(law) || rv_composed_of(law) || rv_mohr_coulomb_of(law);
    const double update = !rv_case_is_lumped(setup) ? 1 : tuned ? 2 : 30;
    return (int)(update * (1 + law->cost) / 2);
}

int rv_cell_cost(const rv_model *model, const rv_cell *cell) {
    const rv_material *material = &model->setup->materials[cell->material];
    bool remembers = material->relaxation.count || material->damping.stiffness > 0;
    bool yields = material->nonlinear && cell->role == RV_ROLE_INTERIOR;
    return (yields ? yielding_cost(model->setup, material->nonlinear) : 0) +
           (1 + remembers) * (rv_role_is_incoming(cell->role) ? INCOMING_COST : 1) +
           2 * (cell->role == RV_ROLE_PML);
}

bool rv_is_named_as_built(const char *name) {
    return rv_text_has_word(name, name + (*name != '\0'), "building|foundation|structure");
}

bool rv_could_lock(const rv_model *model, const rv_material *material) {
    const rv_case *setup = model->setup;
    return rv_poisson_ratio(material) > RV_LOCKING_RATIO && model->components > 1 &&
           !setup->plane_stress && !setup->damage && !rv_case_is_column(setup);
}
