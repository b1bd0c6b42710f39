#include "solver/output/structure/readings.h"

#include "common/unroll.h"
#include "solver/domain/history.h"
#include "solver/loads/inherited.h"
#include "solver/loads/on_structure.h"
#include "solver/output/structure/relaxation.h"

#include <string.h>

// One value of a traction or body force, on groups that may be of members.
typedef struct {
    rv_loading loading;
    rv_group_names groups;
    const rv_value *value;
    const rv_signal *signal;
    int axis;
    bool by_volume;
} member_load;

struct rv_structure_watch {
    const rv_job *job;
    const rv_probe *probe;
    int32_t *position;
    double *motion[3]; // of the structure's own unknowns, where the probe has that order
    rv_member_relaxation *relaxation;
    double time, gravity[3], earlier_gravity[3];
    int load_count;
    member_load *loads;
};

typedef struct {
    const member_load *load;
    double x[3];
    double *values; // for a value of 1
} load_part;

enum { RELAXATION = 3, ROW_KINDS }; // after the orders of motion

struct rv_reading {
    int count, size;
    int32_t unknowns[RV_MEMBER_SIZE];
    double *rows[ROW_KINDS]; // [value][size]; or NULL
    const double *added;     // what RELAXATION acts on
    double *constant;
    int part_count;
    load_part *parts; // of the loads of this stage
};

static void list_loads(rv_structure_watch *self, int stage) {
    rv_pool *pool = self->job->pool;
    const rv_loading loading = rv_loading_of(pool, self->job->domain, stage);
    for (int by_volume = 0; by_volume < 2; by_volume++) {
        const rv_conditions *all =
            by_volume ? &loading.stage->body_forces : &loading.stage->tractions;
        for (const rv_condition *condition = all->items; condition < all->items + all->count;
             condition++) {
            rv_group_names groups = by_volume ? condition->groups : (rv_group_names){0};
            if (!by_volume)
                rv_part_traction(pool, &loading, condition, &groups);
            for (int axis = 0; groups.count && axis <= 3; axis++)
                if (rv_load_value(condition, axis)->given)
                    *RV_APPEND(pool, self->loads, self->load_count) =
                        (member_load){loading,           groups, rv_load_value(condition, axis),
                                      condition->signal, axis,   by_volume};
        }
    }
}

rv_structure_watch *rv_structure_watch_create(const rv_job *job, unsigned orders, rv_probe *probe) {
    const rv_space *space = job->space;
    const rv_domain *domain = job->domain;
    rv_structure_watch *self = RV_NEW(job->pool, rv_structure_watch, 1);
    rv_indices nodes = {0};
    *self =
        (rv_structure_watch){job, probe, .position = rv_space_positions(job->pool, space, nodes),
                             .relaxation = rv_member_relaxation_create(job)};
    for (int64_t i = 0; i < space->structure->id_count * space->components; i++)
        rv_include_tied(
            job->pool, domain->ties,
            rv_unknown(&space->unknowns,
                       rv_space_node(space, space->structure->ids[i / space->components]),
                       (int)(i % space->components)),
            &nodes, self->position);
    *probe = rv_probe_create(job->pool, space, nodes, orders);
    for (int order = 0; order < 3; order++)
        self->motion[order] =
            orders >> order & 1
                ? RV_NEW(job->pool, double, space->unknowns.count - domain->ties->first)
                : NULL;
    for (int s = 0; !job->stage->modal && s <= domain->stage_index; s++)
        if (rv_stage_lasts_into(&domain->stages[s], domain->stage_index))
            list_loads(self, s);
    if (!job->stage->modal)
        rv_case_lasting_gravity(space->setup, domain->stage_index, self->earlier_gravity);
    return self;
}

void rv_structure_watch_update(rv_structure_watch *watch, double time) {
    const rv_stage *stage = watch->job->stage;
    const rv_ties *ties = watch->job->domain->ties;
    for (int order = 0; order < 3; order++)
        for (int32_t i = ties->first; watch->motion[order] && i < ties->space->unknowns.count; i++)
            watch->motion[order][i - ties->first] =
                rv_tied_value(ties, watch->probe->motion[order], watch->position, i);
    watch->time = time;
    for (int a = 0; a < 3; a++)
        watch->gravity[a] =
            watch->earlier_gravity[a] +
            !stage->modal * stage->gravity.x[a] * rv_history_factor(stage, NULL, false, time);
}

void rv_structure_watch_sample(rv_structure_watch *watch, double time, double step) {
    rv_structure_watch_update(watch, time);
    rv_member_relaxation_sample(watch->relaxation, watch->motion[0], step);
}

void rv_structure_watch_checkpoint(rv_structure_watch *watch, rv_registry *registry) {
    rv_member_relaxation_checkpoint(watch->relaxation, registry);
}

static double motion_of(const rv_structure_watch *watch, int order, int32_t unknown) {
    const rv_ties *ties = watch->job->domain->ties;
    if (unknown < 0 || !watch->motion[order])
        return 0;
    return unknown >= ties->first
               ? watch->motion[order][unknown - ties->first]
               : rv_tied_value(ties, watch->probe->motion[order], watch->position, unknown);
}

double rv_watched_displacement(const rv_structure_watch *watch, int32_t unknown) {
    return motion_of(watch, 0, unknown) + (unknown >= 0 && watch->job->stage->folder
                                               ? watch->job->domain->ground_displacement[unknown]
                                               : 0);
}

static rv_reading *begin_reading(const rv_structure_watch *watch,
                                 const rv_structure_element *element, int count) {
    rv_reading reading = {count, RV_MOTIONS * element->corner_count,
                          .constant = RV_NEW(watch->job->pool, double, count)};
    memcpy(reading.unknowns, element->unknowns, (size_t)reading.size * sizeof *reading.unknowns);
    return RV_COPY(watch->job->pool, &reading, 1);
}

// Adds rows on the element's motion of this order.
static void add_rows(const rv_structure_watch *watch, const rv_structure_element *element,
                     int order, rv_member_row *rows, rv_reading *reading) {
    rv_member_row earlier = {0};
    if (order == 0 && !watch->job->stage->modal)
        rv_find_earlier_motion(watch->job->domain, element, earlier);
    if (!reading->rows[order])
        reading->rows[order] = RV_NEW(watch->job->pool, double, reading->count * reading->size);
    for (int i = 0; i < reading->count; i++) {
        for (int k = 0; k < reading->size; k++)
            reading->rows[order][i * reading->size + k] += rows[i][k];
        reading->constant[i] += rv_row_dot(rows[i], earlier, element->corner_count);
    }
    if (order == 0 && element->material) { // which comes before its bed
        reading->added = rv_added_displacement(watch->relaxation, element->material);
        reading->rows[RELAXATION] = reading->added ? RV_COPY(watch->job->pool, reading->rows[0],
                                                             reading->count * reading->size)
                                                   : NULL;
    }
}

static void add_matrices(const rv_structure_watch *watch, const rv_structure_element *element,
                         rv_member_row *weights, rv_reading *reading) {
    for (int order = 0; order < 3; order++) {
        if (!element->has[order])
            continue;
        rv_member_row rows[RV_MEMBER_SIZE] = {{0}};
        for (int i = 0; i < reading->count; i++)
            for (int k = 0; k < reading->size; k++) // the matrices are symmetric
                rows[i][k] =
                    rv_row_dot(weights[i], element->matrices[order][k], element->corner_count);
        add_rows(watch, element, order, rows, reading);
    }
}

static double value_of(const member_load *load, const double x[3], double time) {
    return rv_value_at(load->value, x, time) *
           rv_history_factor(load->loading.stage, load->signal, load->value->uses_time, time);
}

// The corners bear so much less of what acts on the member itself.
static void add_load(const rv_structure_watch *watch, const rv_structure_element *element,
                     const member_load *load, rv_member_row *weights, rv_reading *reading) {
    rv_member_load points[RV_MEMBER_POINTS];
    for (int q = rv_find_member_load(&load->loading, &load->groups, element->member, load->axis,
                                     load->by_volume, points) -
                 1;
         q >= 0; q--) {
        const double *x = points[q].x;
        const load_part part = {
            load, {x[0], x[1], x[2]}, RV_NEW(watch->job->pool, double, reading->count)};
        const bool earlier = load->loading.stage != watch->job->stage;
        for (int i = 0; i < reading->count; i++) {
            part.values[i] = -rv_row_dot(weights[i], points[q].forces, element->corner_count);
            reading->constant[i] +=
                earlier ? part.values[i] * value_of(load, x, load->loading.stage->time.duration)
                        : 0;
        }
        if (!earlier)
            *RV_APPEND(watch->job->pool, reading->parts, reading->part_count) = part;
    }
}

rv_reading *rv_read_corner_forces(const rv_structure_watch *watch,
                                  const rv_structure_element *element, int count,
                                  rv_member_row *weights) {
    rv_reading *reading = begin_reading(watch, element, count);
    add_matrices(watch, element, weights, reading);
    for (int l = 0; element->material && l < watch->load_count; l++)
        add_load(watch, element, &watch->loads[l], weights, reading);
    return reading;
}

rv_reading *rv_read_section_forces(const rv_structure_watch *watch, int32_t member,
                                   const double xi[2]) {
    const rv_domain *domain = watch->job->domain;
    const rv_member_element shape = rv_model_member(domain->model, member);
    rv_structure_element element;
    rv_member_row rows[2 * RV_LINE_FORCES] = {{0}};
    if (!rv_get_member(domain, member, false, shape.corner_count == 2 ? ~0U : 0, &element))
        return NULL;
    if (shape.corner_count > 2) {
        rv_reading *reading = begin_reading(watch, &element, RV_SURFACE_FORCES);
        rv_surface_section_forces(&shape, xi, rows);
        add_rows(watch, &element, 0, rows, reading);
        return reading;
    }
    rv_line_section_forces(&shape, rows);
    rv_reading *reading = rv_read_corner_forces(watch, &element, 2 * RV_LINE_FORCES, rows);
    if (rv_get_member(domain, member, true, ~0U, &element))
        add_matrices(watch, &element, rows, reading);
    return reading;
}

static double read_unknown(const rv_structure_watch *watch, const rv_reading *reading, int kind,
                           int k) {
    const int32_t unknown = reading->unknowns[k];
    if (kind == RELAXATION)
        return unknown < 0 ? 0 : reading->added[unknown - watch->job->domain->ties->first];
    return motion_of(watch, kind, unknown) -
           (kind == 2 && k % RV_MOTIONS < 3 ? watch->gravity[k % RV_MOTIONS] : 0);
}

RV_VECTORISED void rv_add_reading(const rv_structure_watch *watch, const rv_reading *reading,
                                  double scale, double *values) {
    for (int i = 0; i < reading->count; i++)
        values[i] += scale * reading->constant[i];
    for (int kind = 0; kind < ROW_KINDS; kind++) {
        if (!reading->rows[kind])
            continue;
        rv_member_row motion = {0};
        for (int k = 0; k < reading->size; k++)
            motion[k] = read_unknown(watch, reading, kind, k);
        for (int i = 0; i < reading->count; i++)
            values[i] += scale * rv_row_dot(reading->rows[kind] + i * reading->size, motion,
                                            reading->size / RV_MOTIONS);
    }
    for (const load_part *part = reading->parts; part < reading->parts + reading->part_count;
         part++) {
        const double size = scale * value_of(part->load, part->x, watch->time);
        for (int i = 0; i < reading->count; i++)
            values[i] += size * part->values[i];
    }
}
