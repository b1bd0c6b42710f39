#include "common/model/cell_measures.h"
#include "solver/domain/element.h"
#include "solver/output/observer.h"
#include "solver/output/stress.h"
#include "solver/output/total_motion.h"

#include <math.h>

// Watches for what a linear, glued model cannot show: soil strained beyond its elastic range, and
// a foundation that pulls on the ground.
// Strain is watched at one point in each of about this many cells, shared among the soils.
enum { STRAIN_POINTS = 600, FEWEST_IN_A_SOIL = 12 };
static const double fastest_soil = 1000;    // m/s, in shear
static const double structure_contrast = 4; // in shear modulus, over the soil beneath

typedef struct {
    rv_element element;
    rv_point point; // of the strain
    int face;       // of the tension
} spot;

typedef struct soil_watch {
    rv_observer base;
    const rv_job *job;
    const char *key; // in the summary and the checkpoint
    double (*measure)(const struct soil_watch *watch, const spot *at);
    int32_t *position; // of the nodes in the probe
    rv_indices cells;
    spot *spots;
    double *peaks; // by cell
} soil_watch;

// The greatest engineering shear strain on the planes through an axis.
static double measure_strain(const soil_watch *watch, const spot *at) {
    const int w = watch->job->space->components;
    double u[RV_MAX_UNKNOWNS];
    for (const rv_term *term = at->point.terms; term < at->point.terms + at->point.term_count;
         term++)
        for (int c = 0; c < w; c++)
            u[term->node * w + c] =
                watch->base.probe.motion[0][watch->position[at->element.nodes[term->node]] * w + c];
    double e[6];
    rv_point_strain(watch->job->space, &at->element, &at->point, u, e);
    double square = w == 1 ? 4 * (e[4] * e[4] + e[5] * e[5]) : 0;
    for (int i = 0; w > 1 && i < 3; i++) {
        double normal = e[i] - e[(i + 1) % 3];
        square = rv_larger(square, normal * normal + 4 * e[3 + i] * e[3 + i]);
    }
    return sqrt(square);
}

// The mean over the face, since a corner's own stress has no finite value.
static double measure_tension(const soil_watch *watch, const spot *at) {
    double u[RV_MAX_UNKNOWNS];
    rv_point points[RV_MAX_FACE_POINTS];
    double forces[RV_MAX_FACE_POINTS][3];
    rv_probe_gather(&watch->base.probe, watch->position, &at->element,
                    watch->job->space->components, u);
    rv_face_forces(watch->job, &at->element, u, at->face, points, forces);
    double force = 0;
    double area = 0;
    for (int q = 0; q < at->element.tables->face_rule.count; q++) {
        force += rv_dot(forces[q], points[q].normal);
        area += points[q].weight;
    }
    return force / area;
}

static void sample(rv_observer *observer, double time, rv_histories *histories) {
    (void)time, (void)histories;
    const soil_watch *watch = (const soil_watch *)observer;
    for (int32_t i = 0; i < watch->cells.count; i++)
        watch->peaks[i] = rv_larger(watch->peaks[i], watch->measure(watch, &watch->spots[i]));
}

static void conclude(rv_observer *observer, rv_job *job) {
    const soil_watch *watch = (const soil_watch *)observer;
    double least = INFINITY;
    int32_t cell = -1;
    for (int32_t i = 0; i < watch->cells.count; i++) {
        cell = -watch->peaks[i] < least ? watch->cells.items[i] : cell;
        least = rv_smaller(least, -watch->peaks[i]);
    }
    const char *place = rv_name_least_cell(job->pool, job->space, &least, cell);
    rv_json_number(job->summary, watch->key, 0 - least);
    rv_json_text(job->summary, rv_format(job->pool, "%s_element", watch->key), place);
}

static void checkpoint(rv_observer *observer, rv_registry *registry) {
    const soil_watch *watch = (const soil_watch *)observer;
    if (!rv_registry_lacks(registry, watch->key))
        rv_register_array(registry, watch->key, RV_STATE_CELLS, watch->cells, 1, watch->peaks);
}

static soil_watch *begin_watch(rv_job *job, const char *key) {
    soil_watch *watch = RV_NEW(job->pool, soil_watch, 1);
    *watch = (soil_watch){
        .base = {.sample = sample, .skipped = 1, .conclude = conclude, .checkpoint = checkpoint},
        .job = job,
        .key = key,
        .position = rv_space_positions(job->pool, job->space, (rv_indices){0})};
    return watch;
}

static void add_spot(rv_pool *pool, soil_watch *watch, spot at) {
    int32_t count = watch->cells.count;
    *RV_APPEND(pool, watch->spots, count) = at;
    *RV_APPEND(pool, watch->cells.items, watch->cells.count) = at.element.index;
    for (int k = 0; k < (at.point.terms ? at.point.term_count : at.element.node_count); k++)
        rv_indices_include(pool, &watch->base.probe.nodes, watch->position,
                           at.element.nodes[at.point.terms ? at.point.terms[k].node : k]);
}

static rv_observer *finish_watch(rv_job *job, soil_watch *watch) {
    if (rv_team_sum(&job->space->team, watch->cells.count) == 0)
        return NULL;
    watch->base.probe = rv_probe_create(job->pool, job->space, watch->base.probe.nodes, 1);
    watch->peaks = RV_NEW(job->pool, double, watch->cells.count);
    return &watch->base;
}

static bool is_linear_soil(const rv_model *model, const rv_cell *cell) {
    const rv_material *material = &model->setup->materials[cell->material];
    return cell->role == RV_ROLE_INTERIOR && !material->nonlinear &&
           !(material->curves && model->setup->method == RV_EQUIVALENT_LINEAR) &&
           rv_shear_speed(material) <= fastest_soil &&
           !rv_is_named_as_built(model->groups[cell->group].name);
}

rv_observer *rv_observe_strain(rv_job *job, const rv_analysis *analysis, rv_histories *histories) {
    (void)analysis, (void)histories;
    const rv_space *space = job->space;
    const rv_model *model = space->model;
    if (space->setup->problem != RV_SOIL_DYNAMICS || !rv_stage_is_dynamic(job->stage) ||
        !rv_case_has_record(space->setup))
        return NULL;
    const int kinds = space->setup->material_count;
    double *counts = RV_NEW(job->pool, double, kinds);
    for (int32_t c = 0; c < space->cell_count; c++)
        counts[model->cells[c].material] += is_linear_soil(model, &model->cells[c]);
    rv_team_reduce(&space->team, MPI_SUM, counts, kinds);
    soil_watch *watch = begin_watch(job, "peak_shear_strain");
    watch->measure = measure_strain;
    const double quota = fmax(FEWEST_IN_A_SOIL, (double)STRAIN_POINTS / kinds);
    for (int32_t c = 0; c < space->cell_count; c++) {
        // The same draw on any number of ranks.
        double draw =
            (1 + rv_unknown_noise(&space->unknowns,
                                  rv_unknown(&space->unknowns,
                                             space->cell_nodes[model->cells[c].first_node], 0))) /
            2;
        double chance = fmin(1, quota / counts[model->cells[c].material]);
        if (!space->present[c] || !is_linear_soil(model, &model->cells[c]) || draw >= chance)
            continue;
        spot at = {.element = rv_space_element(space, c)};
        const rv_tables *points = &at.element.tables->inside;
        at.point = rv_element_point(&at.element, points, (int)(draw / chance * points->rule.count));
        add_spot(job->pool, watch, at);
    }
    return finish_watch(job, watch);
}

rv_observer *rv_observe_yielding_strain(rv_job *job, const rv_analysis *analysis,
                                        rv_histories *histories) {
    (void)histories;
    const rv_space *space = job->space;
    if (!rv_stage_is_dynamic(job->stage) || rv_job_has_old_results(job))
        return NULL;
    soil_watch *watch = begin_watch(job, "yielding_shear_strain");
    // A look costs as much as a step, and strain changes little in a few explicit ones.
    if (rv_stage_is_explicit(job->stage))
        watch->base.skipped = (int)RV_MAX(1, 15 / analysis->clock.stride);
    watch->measure = measure_strain;
    for (int32_t c = 0; c < space->cell_count; c++) {
        spot at = {.element = rv_space_element(space, c)};
        if (!space->present[c] || at.element.role != RV_ROLE_INTERIOR ||
            !at.element.material->nonlinear)
            continue;
        const rv_tables *points = &at.element.tables->inside;
        at.point = rv_element_point(&at.element, points, points->rule.count / 2);
        add_spot(job->pool, watch, at);
    }
    return finish_watch(job, watch);
}

// By node, the greatest shear modulus of the cells that meet there.
static double *find_stiffest(rv_pool *pool, const rv_space *space) {
    double *stiffest = RV_NEW(pool, double, space->node_count);
    for (int32_t c = 0; c < space->cell_count; c++) {
        const rv_element element = rv_space_element(space, c);
        for (int n = 0; space->present[c] && n < element.node_count; n++)
            stiffest[element.nodes[n]] = fmax(stiffest[element.nodes[n]], element.material->mu);
    }
    rv_halo_max(space->halo, stiffest);
    return stiffest;
}

static bool bears_structure(const rv_element *element, int face, const double *stiffest,
                            const double gravity[3]) {
    bool bears = true;
    for (int q = 0; bears && q < element->tables->face_rule.count; q++) {
        rv_point point = rv_element_face_point(element, face, q);
        bears = -rv_dot(point.normal, gravity) > 0.7 * rv_norm(gravity);
        for (int t = 0; t < point.term_count; t++)
            bears = bears && stiffest[element->nodes[point.terms[t].node]] >=
                                 structure_contrast * element->material->mu;
    }
    return bears;
}

rv_observer *rv_observe_uplift(rv_job *job, const rv_analysis *analysis, rv_histories *histories) {
    (void)analysis, (void)histories;
    const rv_space *space = job->space;
    double gravity[3];
    rv_case_lasting_gravity(space->setup, job->domain->stage_index, gravity);
    if (rv_norm(gravity) == 0 || !rv_stage_is_dynamic(job->stage) ||
        space->setup->problem != RV_SOIL_DYNAMICS || space->components == 1)
        return NULL;
    double *stiffest = find_stiffest(job->pool, space);
    soil_watch *watch = begin_watch(job, "contact_tension");
    watch->measure = measure_tension;
    for (int32_t c = 0; c < space->cell_count; c++) {
        spot at = {.element = rv_space_element(space, c)};
        const int faces = space->present[c] && at.element.role == RV_ROLE_INTERIOR
                              ? rv_topologies[space->model->cells[c].shape].face_count
                              : 0;
        while (at.face < faces && !bears_structure(&at.element, at.face, stiffest, gravity))
            at.face++;
        if (at.face < faces)
            add_spot(job->pool, watch, at);
    }
    rv_release(stiffest);
    return finish_watch(job, watch);
}
