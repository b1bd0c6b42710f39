// Rotations and section forces at the receivers that lie on the structure.
#include "common/model/rigid_motions.h"
#include "solver/output/structure/parts.h"

typedef struct {
    const rv_member_site *site;
    const rv_reading *reading;
    int column;    // the receiver's first
    double length; // of a line; 0 for a surface
} gauge;

struct rv_member_gauges {
    const rv_job *job;
    const rv_structure_watch *watch;
    int count;
    gauge *gauges;
    int forces, rotations; // the series; -1 for one that there is not
};

static void add_gauge(rv_member_gauges *self, const rv_member_site *site, int column) {
    const rv_model *model = self->job->space->model;
    const rv_indices own = self->job->space->structure->members;
    for (int32_t i = 0; i < own.count; i++) {
        const rv_reading *reading =
            own.items[i] == site->member
                ? rv_read_section_forces(self->watch, site->member, site->xi)
                : NULL;
        if (!reading)
            continue;
        const rv_member_element member = rv_model_member(model, site->member);
        *RV_APPEND(self->job->pool, self->gauges, self->count) =
            (gauge){site, reading, column, member.corner_count == 2 ? rv_member_size(&member) : 0};
    }
}

static void declare_forces(rv_member_gauges *self, rv_histories *histories) {
    const rv_model *model = self->job->space->model;
    const rv_structure *structure = model->structure;
    rv_strings columns = {0};
    for (int64_t i = 0, first = 0; i < structure->member_site_count; i++) {
        const rv_member_site *site = &structure->member_sites[i];
        const rv_force_names names =
            rv_section_force_names(model, site->member >= structure->line_count);
        const bool leads = i == 0 || site[-1].receiver != site->receiver;
        first = leads ? columns.count : first;
        for (int k = 0; leads && k < names.count; k++)
            rv_strings_add(self->job->pool, &columns, "%s_%s",
                           model->setup->receivers[site->receiver].name, names.names[k]);
        add_gauge(self, site, (int)first);
    }
    self->forces = columns.count ? rv_histories_declare(histories, "receivers/section_forces",
                                                        columns.count, columns)
                                 : -1;
}

rv_member_gauges *rv_member_gauges_create(const rv_job *job, const rv_structure_watch *watch,
                                          rv_histories *histories) {
    const rv_structure_points *points = &job->space->model->structure->receivers;
    rv_member_gauges *self = RV_NEW(job->pool, rv_member_gauges, 1);
    *self = (rv_member_gauges){job, .watch = watch};
    declare_forces(self, histories);
    rv_strings columns = {0};
    for (int64_t k = 0; k < 3 * points->count; k++)
        if (rv_has_rigid_motion(job->space->components, 3 + (int)(k % 3)))
            rv_strings_add(job->pool, &columns, "%s_r%c",
                           job->space->setup->receivers[points->items[k / 3].item].name,
                           "xyz"[k % 3]);
    self->rotations = columns.count ? rv_histories_declare(histories, "receivers/rotation",
                                                           columns.count, columns)
                                    : -1;
    return self;
}

// Between its ends, a line's moments bulge as its shear forces change.
static void read_gauge(const rv_member_gauges *self, const gauge *own, double *row) {
    double values[2 * RV_LINE_FORCES] = {0};
    rv_add_reading(self->watch, own->reading, own->site->weight, values);
    const double xi = own->site->xi[0], arch = own->length * xi * (1 - xi) / 2;
    const double bulges[RV_LINE_FORCES] = {[4] = arch * (values[2] - values[RV_LINE_FORCES + 2]),
                                           [5] = arch * (values[RV_LINE_FORCES + 1] - values[1])};
    for (int k = 0; own->length > 0 && k < RV_LINE_FORCES; k++)
        values[k] += xi * (values[RV_LINE_FORCES + k] - values[k]) + bulges[k];
    const rv_force_names names = rv_section_force_names(self->job->space->model, own->length == 0);
    for (int k = 0; k < names.count; k++)
        row[own->column + k] += values[names.places[k]];
}

void rv_member_gauges_sample(const rv_member_gauges *self, rv_histories *histories) {
    const rv_space *space = self->job->space;
    const rv_structure_points *points = &space->model->structure->receivers;
    for (const gauge *own = self->gauges; own < self->gauges + self->count; own++)
        read_gauge(self, own, rv_histories_row(histories, self->forces));
    for (int64_t k = 0, column = 0; k < 3 * points->count; k++) {
        const int32_t node = points->items[k / 3].node;
        const int motion = 3 + (int)(k % 3);
        if (!rv_has_rigid_motion(space->components, motion))
            continue;
        if (space->structure->ranks[node] == space->team.rank)
            rv_histories_row(histories, self->rotations)[column] = rv_watched_displacement(
                self->watch,
                rv_unknown_of_motion(space, rv_structure_id(space->model, node), motion));
        column++;
    }
}
