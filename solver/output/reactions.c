// The force and moment of each support on the body.
#include "solver/domain/element.h"
#include "solver/domain/groups.h"
#include "solver/output/observer.h"
#include "solver/output/stress.h"
#include "solver/output/total_motion.h"

#include <string.h>

typedef struct {
    rv_observer base;
    const rv_job *job;
    const rv_analysis *analysis;
    const rv_constraints *constraints;
    int series;
    int column_count;
    int columns[6];      // of each support, among fx, fy, fz, mx, my, mz
    double (*places)[3]; // where each constraint's reaction acts
    // The stress-based method: each support's faces here, and whether any rank has some.
    rv_faces *faces;
    bool *by_stress;
    int32_t *position;
} reactions;

static void add_force(const reactions *table, double *row, const rv_support *support,
                      const double x[3], int motion, double size) {
    const double *centre = table->job->space->setup->output.moments_about.x;
    double resultant[6] = {0};
    resultant[motion] = size;
    if (motion < 3)
        rv_cross((double[3]){x[0] - centre[0], x[1] - centre[1], x[2] - centre[2]}, resultant,
                 resultant + 3);
    for (int k = 0; k < table->column_count; k++)
        row[support->name * table->column_count + k] += resultant[table->columns[k]];
}

// A component that two conditions on one group both hold counts for the later.
static bool holds(const rv_constraints *constraints, const rv_support *support, int axis) {
    for (const rv_support *later = support + 1;
         later < constraints->supports + constraints->support_count; later++)
        if (later->name == support->name && later->condition->values[axis].given)
            return false;
    return support->condition->values[axis].given;
}

static void integrate_face(const reactions *table, double *row, const rv_support *support,
                           rv_face face) {
    const rv_space *space = table->job->space;
    rv_element element = rv_space_element(space, face.cell);
    double u[RV_MAX_UNKNOWNS];
    rv_point points[RV_MAX_FACE_POINTS];
    double forces[RV_MAX_FACE_POINTS][3];
    rv_probe_gather(&table->base.probe, table->position, &element, space->components, u);
    rv_face_forces(table->job, &element, u, face.face, points, forces);
    for (int axis = 0; axis < 3; axis++)
        for (int q = 0;
             holds(table->constraints, support, axis) && q < element.tables->face_rule.count; q++)
            add_force(table, row, support, points[q].frame.x, axis, forces[q][axis]);
}

static void sample_reactions(rv_observer *observer, double time, rv_histories *histories) {
    (void)time;
    const reactions *table = (const reactions *)observer;
    const rv_constraints *constraints = table->constraints;
    const rv_space *space = table->job->space;
    double *row = rv_histories_row(histories, table->series);
    for (int32_t k = 0; k < constraints->count; k++) {
        const rv_constraint *own = &constraints->items[k];
        if (own->support && (k >= constraints->solid_count ||
                             !table->by_stress[own->support - constraints->supports]))
            add_force(table, row, own->support, table->places[k],
                      rv_motion_of_unknown(space, own->unknown),
                      table->analysis->reactions[k] + table->job->earlier_reactions[k]);
    }
    for (int s = 0; s < constraints->support_count; s++)
        for (int32_t f = 0; f < table->faces[s].count; f++)
            integrate_face(table, row, &constraints->supports[s], table->faces[s].items[f]);
}

// A point or an edge has no stress to integrate, and keeps its variational reaction.
static rv_indices find_faces(rv_job *job, reactions *table) {
    const rv_space *space = job->space;
    rv_indices nodes = {0};
    table->position = rv_space_positions(job->pool, space, nodes);
    for (int s = 0; s < table->constraints->support_count; s++) {
        if (!table->constraints->supports[s].group)
            continue;
        rv_group_name group = *table->constraints->supports[s].group;
        rv_faces faces = table->faces[s] =
            rv_space_exposed_faces(job->pool, space, &(rv_group_names){1, &group}, space->present);
        table->by_stress[s] = rv_team_sum(&space->team, faces.count) > 0;
        for (int32_t f = 0; f < faces.count; f++) {
            rv_element element = rv_space_element(space, faces.items[f].cell);
            rv_include_nodes(job->pool, &nodes, table->position, &element);
        }
    }
    return nodes;
}

// sums[node] gains the area of each face that has the node, and that times its place there.
static void weigh_places(const rv_space *space, rv_face face, double (*sums)[4]) {
    rv_element element = rv_space_element(space, face.cell);
    for (int q = 0; q < element.tables->face_rule.count; q++) {
        rv_point point = rv_element_face_point(&element, face.face, q);
        for (const rv_term *term = point.terms; term < point.terms + point.term_count; term++) {
            const rv_frame node =
                rv_tables_frame(&element.tables->nodes, &element.geometry, term->node);
            double weight = point.weight * term->value * term->value;
            for (int a = 0; a < 4; a++)
                sums[element.nodes[term->node]][a] += weight * (a < 3 ? node.x[a] : 1);
        }
    }
}

// A tied node stands in two places, and each bears its own faces' share of the reaction.
static void place_reactions(rv_pool *pool, reactions *table) {
    const rv_constraints *constraints = table->constraints;
    const rv_space *space = table->job->space;
    table->places = rv_allocate(pool, (size_t)constraints->count, sizeof *table->places);
    for (int32_t k = 0; k < constraints->count; k++)
        memcpy(table->places[k], constraints->items[k].x, sizeof *table->places);
    for (int s = 0; space->setup->tie_count && s < constraints->support_count; s++) {
        const rv_support *support = &constraints->supports[s];
        if (!support->group)
            continue;
        rv_group_name group = *support->group;
        rv_faces faces = rv_space_faces(pool, space, &(rv_group_names){1, &group}, space->present);
        double(*sums)[4] = rv_allocate(pool, (size_t)space->node_count, sizeof *sums);
        for (int32_t f = 0; f < faces.count; f++)
            weigh_places(space, faces.items[f], sums);
        rv_halo_sum(space->halo, sums[0], 4);
        for (int32_t k = 0; k < constraints->count; k++) {
            const double *sum =
                sums[rv_unknown_node(&space->unknowns, constraints->items[k].unknown)];
            for (int a = 0; constraints->items[k].support == support && sum[3] > 0 && a < 3; a++)
                table->places[k][a] = sum[a] / sum[3];
        }
        rv_release(sums);
    }
}

rv_observer *rv_observe_reactions(rv_job *job, const rv_analysis *analysis,
                                  rv_histories *histories) {
    const rv_constraints *constraints = job->constraints;
    if (constraints->support_count == 0)
        return NULL;
    reactions *table = RV_NEW(job->pool, reactions, 1);
    *table = (reactions){.base.sample = sample_reactions,
                         .job = job,
                         .analysis = analysis,
                         .constraints = constraints,
                         .faces = RV_NEW(job->pool, rv_faces, constraints->support_count),
                         .by_stress = RV_NEW(job->pool, bool, constraints->support_count)};
    place_reactions(job->pool, table);
    for (int k = 0; k < 6; k++)
        if (rv_has_rigid_motion(job->space->components, k))
            table->columns[table->column_count++] = k;
    if (job->space->setup->output.reactions == RV_STRESS_BASED)
        table->base.probe = rv_probe_create(job->pool, job->space, find_faces(job, table), 1);
    rv_strings columns = {0};
    for (int s = 0; s < constraints->names.count; s++)
        for (int k = 0; k < table->column_count; k++)
            rv_strings_add(job->pool, &columns, "%s_%s", constraints->names.items[s],
                           rv_resultant_name(table->columns[k]));
    table->series = rv_histories_declare(histories, "reactions", columns.count, columns);
    return &table->base;
}
