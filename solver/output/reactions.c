// The force and moment of each support on the body.
#include "common/vector.h"
#include "solver/element.h"
#include "solver/output/observer.h"
#include "solver/output/stress.h"

typedef struct {
    rv_observer base;
    const rv_job *job;
    const rv_stepper *stepper;
    const rv_supports *supports;
    int series;
    int column_count;
    int columns[6]; // of each support, among fx, fy, fz, mx, my, mz
    // The stress-based method: each support's faces here, and whether any rank has some.
    rv_faces *faces;
    bool *by_stress;
    int32_t *position;
} reactions;

static void add_force(const reactions *table, double *row, const rv_support *support,
                      const double x[3], int axis, double size) {
    const double *centre = table->supports->space->setup->output.moments_about.x;
    double resultant[6] = {0};
    resultant[axis] = size;
    rv_cross((double[3]){x[0] - centre[0], x[1] - centre[1], x[2] - centre[2]}, resultant,
             resultant + 3);
    for (int k = 0; k < table->column_count; k++)
        row[support->name * table->column_count + k] += resultant[table->columns[k]];
}

// A component that two conditions on one group both hold counts for the later.
static bool holds(const rv_supports *supports, const rv_support *support, int axis) {
    for (const rv_support *later = support + 1; later < supports->items + supports->count; later++)
        if (later->name == support->name && later->condition->values[axis].given)
            return false;
    return support->condition->values[axis].given;
}

static void integrate_face(const reactions *table, double *row, const rv_support *support,
                           rv_face face) {
    const rv_space *space = table->supports->space;
    rv_element element = rv_space_element(space, face.cell);
    double u[RV_MAX_UNKNOWNS];
    rv_element_gather(&element, space->components, table->position, table->base.probe.motion[0], u);
    rv_element_stress field;
    rv_element_stress_prepare(table->job, &element, u, &field);
    for (int q = 0; q < element.tables->face_rule.count; q++) {
        rv_point point = rv_element_face_point(&element, face.face, q);
        const rv_tables *with_slopes = &element.tables->face_slopes[face.face];
        point.terms = with_slopes->terms + with_slopes->first[q];
        point.term_count = with_slopes->first[q + 1] - with_slopes->first[q];
        double stress[RV_RECOVERED_SIZE];
        rv_element_stress_at(&field, &point, (double[6]){0}, stress);
        for (int i = 0; i < 3; i++)
            for (int j = 0; holds(table->supports, support, i) && j < 3; j++)
                add_force(table, row, support, point.frame.x, i,
                          point.weight * stress[rv_tensor_index(i, j)] * point.normal[j]);
    }
}

static void sample_reactions(rv_observer *observer, double time, rv_histories *histories) {
    (void)time;
    const reactions *table = (const reactions *)observer;
    const rv_supports *supports = table->supports;
    const int w = supports->space->components;
    const double *staged = table->job->staged.reactions;
    double *row = rv_histories_row(histories, table->series);
    for (int32_t i = 0; i < supports->nodes.count * w; i++)
        if (supports->holders[i] && !table->by_stress[supports->holders[i] - supports->items])
            add_force(table, row, supports->holders[i], supports->x[i / w],
                      rv_model_axis(supports->space->model, i % w),
                      table->stepper->reactions[i] + (staged ? staged[i] : 0));
    for (int s = 0; s < supports->count; s++)
        for (int32_t f = 0; f < table->faces[s].count; f++)
            integrate_face(table, row, &supports->items[s], table->faces[s].items[f]);
}

// A point or an edge has no stress to integrate, and keeps its variational reaction.
static rv_indices find_faces(rv_job *job, reactions *table) {
    const rv_space *space = job->space;
    rv_indices nodes = {0};
    table->position = rv_space_positions(job->pool, space, nodes);
    for (int s = 0; s < table->supports->count; s++) {
        if (!table->supports->items[s].group)
            continue;
        rv_group_name group = *table->supports->items[s].group;
        rv_faces faces = table->faces[s] =
            rv_space_faces(job->pool, space, &(rv_group_names){1, &group});
        table->by_stress[s] = rv_team_sum(&space->team, faces.count) > 0;
        for (int32_t f = 0; f < faces.count; f++) {
            rv_element element = rv_space_element(space, faces.items[f].cell);
            for (int n = 0; n < element.node_count; n++)
                rv_indices_include(job->pool, &nodes, table->position, element.nodes[n]);
        }
    }
    return nodes;
}

rv_observer *rv_observe_reactions(rv_job *job, const rv_stepper *stepper, rv_histories *histories) {
    static const char *const names[] = {"fx", "fy", "fz", "mx", "my", "mz"};
    static const unsigned by_components[] = {[1] = 034, [2] = 043, [3] = 077};
    const rv_supports *supports = job->supports;
    if (supports->count == 0)
        return NULL;
    reactions *table = RV_NEW(job->pool, reactions, 1);
    *table = (reactions){.base.sample = sample_reactions,
                         .job = job,
                         .stepper = stepper,
                         .supports = supports,
                         .faces = RV_NEW(job->pool, rv_faces, supports->count),
                         .by_stress = RV_NEW(job->pool, bool, supports->count)};
    for (int k = 0; k < 6; k++)
        if (by_components[job->space->components] >> k & 1)
            table->columns[table->column_count++] = k;
    if (job->space->setup->output.reactions == RV_STRESS_BASED)
        table->base.probe = rv_probe_create(job->pool, job->space, find_faces(job, table), 1);
    rv_strings columns = {0};
    for (int s = 0; s < supports->names.count; s++)
        for (int k = 0; k < table->column_count; k++)
            rv_strings_add(job->pool, &columns, "%s_%s", supports->names.items[s],
                           names[table->columns[k]]);
    table->series = rv_histories_declare(histories, "reactions", columns.count, columns);
    return &table->base;
}
