#include "solver/output/structure/output.h"

#include "common/case/soil/soil.h"
#include "common/text/text.h"
#include "solver/output/structure/parts.h"
#include "solver/parallel/gather.h"

#include <string.h>

// The lines, which have a row of section forces at each end, or the surfaces, with one in the
// middle.
typedef struct {
    int64_t first, total; // among all members
    int rows, width;      // of one
    int32_t count;        // of this rank's,
    int64_t *ids;         // counted from the first
    const rv_reading **readings;
    double *values;
    double *extremes; // of all ranks' members: the greatest of each value, and of its opposite
} member_set;

struct rv_structure_output {
    rv_observer base;
    const rv_job *job;
    const rv_clock *clock;
    rv_structure_watch *watch;
    rv_member_gauges *receivers;
    rv_storey_gauges *storeys;
    member_set sets[2];
};

static void read_members(const rv_structure_output *self, const member_set *set) {
    const int length = set->rows * set->width;
    memset(set->values, 0, (size_t)set->count * (size_t)length * sizeof *set->values);
    for (int32_t i = 0; i < set->count; i++)
        if (set->readings[i])
            rv_add_reading(self->watch, set->readings[i], 1, set->values + (int64_t)i * length);
}

static void sample(rv_observer *observer, double time, rv_histories *histories) {
    rv_structure_output *self = (rv_structure_output *)observer;
    rv_structure_watch_sample(self->watch, time, rv_time_since_sample(histories, self->clock));
    rv_member_gauges_sample(self->receivers, histories);
    rv_storey_gauges_sample(self->storeys, histories);
    for (const member_set *set = self->sets; !self->job->stage->modal && set < self->sets + 2;
         set++) {
        const int length = set->rows * set->width;
        read_members(self, set);
        for (int32_t i = 0; i < set->count; i++) {
            double *own = set->extremes + 2 * set->ids[i] * length;
            for (int k = 0; set->readings[i] && k < 2 * length; k++)
                own[k] =
                    rv_larger(own[k], (k % 2 ? 1 : -1) * set->values[(int64_t)i * length + k / 2]);
        }
    }
}

static int count_extremes(const member_set *set) {
    return (int)(2 * set->total) * set->rows * set->width;
}

static void checkpoint(rv_observer *observer, rv_registry *registry) {
    const rv_structure_output *self = (const rv_structure_output *)observer;
    rv_structure_watch_checkpoint(self->watch, registry);
    for (int surface = 0; surface < 2; surface++)
        if (self->sets[surface].total)
            rv_register_numbers(registry, rv_structure_envelope_names[surface], RV_STATE_MAXIMA,
                                count_extremes(&self->sets[surface]), self->sets[surface].extremes);
}

static void add_envelopes(rv_job *job, const member_set *set, bool surface) {
    const rv_model *model = job->space->model;
    const rv_force_names names = rv_section_force_names(model, surface);
    rv_strings columns = rv_text_split(job->pool,
                                       model->dimension == 3 ? RV_MATERIAL_KEY ",element,x,y,z"
                                                             : RV_MATERIAL_KEY ",element,x,y",
                                       ',');
    const int first = columns.count;
    for (int k = 0; k < 2 * names.count; k++)
        rv_strings_add(job->pool, &columns, "%s_%s", names.names[k / 2], k % 2 ? "max" : "min");
    const rv_stored_table table =
        rv_stored_tables_add(job->pool, &job->tables, rv_structure_envelope_names[surface], columns,
                             set->total * set->rows);
    rv_team_reduce(&job->space->team, MPI_MAX, set->extremes, count_extremes(set));
    for (int64_t row = 0; row < table.rows; row++) {
        const rv_member *member = &model->structure->members[set->first + row / set->rows];
        double middle[3];
        rv_member_middle(model->structure, set->first + row / set->rows, middle);
        rv_stored_column(&table, 0)[row] = member->material;
        rv_stored_column(&table, 1)[row] = (double)member->tag;
        for (int a = 0; a < model->dimension; a++)
            rv_stored_column(&table, 2 + a)[row] =
                (surface ? middle : model->structure->nodes[member->nodes[row % 2]].x)[a];
        for (int k = 0; k < 2 * names.count; k++) {
            const double extreme =
                set->extremes[2 * (row * set->width + names.places[k / 2]) + k % 2];
            rv_stored_column(&table, first + k)[row] =
                extreme == -HUGE_VAL ? (double)NAN : (k % 2 ? 1 : -1) * extreme + 0.0;
        }
    }
}

static void conclude(rv_observer *observer, rv_job *job) {
    const rv_structure_output *self = (const rv_structure_output *)observer;
    for (int surface = 0; surface < 2; surface++)
        if (self->sets[surface].total && !job->stage->modal)
            add_envelopes(job, &self->sets[surface], surface);
}

static member_set gather_set(const rv_structure_output *self, bool surface) {
    rv_pool *pool = self->job->pool;
    const rv_structure *structure = self->job->space->model->structure;
    const rv_indices own = self->job->space->structure->members;
    member_set set = surface ? (member_set){structure->line_count,
                                            structure->member_count - structure->line_count, 1,
                                            .width = RV_SURFACE_FORCES}
                             : (member_set){0, structure->line_count, 2, .width = RV_LINE_FORCES};
    set.ids = RV_NEW(pool, int64_t, own.count);
    set.readings = RV_NEW(pool, const rv_reading *, own.count);
    for (const int32_t *m = own.items; m < own.items + own.count; m++) {
        if ((*m >= structure->line_count) != surface)
            continue;
        double xi[2];
        rv_member_centre(structure->members[*m].corner_count, xi);
        set.readings[set.count] = rv_read_section_forces(self->watch, *m, xi);
        set.ids[set.count++] = *m - set.first;
    }
    set.values = RV_NEW(pool, double, (int64_t)set.count *set.rows *set.width);
    set.extremes = RV_NEW(pool, double, count_extremes(&set));
    for (int k = 0; k < count_extremes(&set); k++)
        set.extremes[k] = -HUGE_VAL;
    return set;
}

// Only dashpots need the velocity.
static unsigned find_orders(const rv_job *job) {
    const rv_structure_case *setup = job->space->setup->structure;
    unsigned orders = 1 | (unsigned)rv_stage_needs_mass(job->stage) << RV_ADDED_MASS;
    for (int f = 0; rv_stage_is_dynamic(job->stage) && f < setup->fixture_count; f++)
        orders |= 1U << setup->fixtures[f].kind;
    return orders;
}

rv_structure_output *rv_structure_output_create(rv_job *job, const rv_clock *clock,
                                                rv_histories *histories) {
    if (!job->space->structure ||
        (!job->stage->folder && rv_case_is_impedance_alone(job->space->setup)))
        return NULL;
    rv_structure_output *self = RV_NEW(job->pool, rv_structure_output, 1);
    *self =
        (rv_structure_output){{.sample = sample, .conclude = conclude, .checkpoint = checkpoint},
                              .job = job,
                              .clock = clock};
    self->watch = rv_structure_watch_create(job, find_orders(job), &self->base.probe);
    self->receivers = rv_member_gauges_create(job, self->watch, histories);
    self->storeys = rv_storey_gauges_create(job, self->watch, histories);
    for (int surface = 0; surface < 2; surface++)
        self->sets[surface] = gather_set(self, surface);
    return self;
}

rv_observer *rv_structure_observer(rv_structure_output *self) {
    return self ? &self->base : NULL;
}

typedef struct {
    rv_results *results;
    int64_t snapshot;
    rv_structure_field field;
} destination;

static bool write_rows(void *context, int64_t first, int64_t count, const double *values,
                       rv_error *error) {
    const destination *to = context;
    return rv_results_write_structure_field(to->results, to->field, to->snapshot, first, count,
                                            values, error);
}

static bool write_motion(const rv_structure_output *self, destination to, rv_error *error) {
    rv_pool *scratch = rv_pool_create();
    const rv_space *space = self->job->space;
    rv_share share = {.total = space->model->structure->node_count};
    int64_t *ids = RV_NEW(scratch, int64_t, space->node_count - space->solid_node_count);
    double *values =
        RV_NEW(scratch, double, (int64_t)RV_MOTIONS *(space->node_count - space->solid_node_count));
    for (int32_t n = 0; n < share.total; n++) {
        if (space->structure->ranks[n] != space->team.rank)
            continue;
        for (int k = 0; k < RV_MOTIONS; k++)
            values[RV_MOTIONS * share.count + k] = rv_watched_displacement(
                self->watch, rv_unknown_of_motion(space, rv_structure_id(space->model, n), k));
        ids[share.count++] = n;
    }
    share.ids = ids;
    const bool written =
        rv_gather(&space->team, &share, values, RV_MOTIONS, write_rows, &to, error);
    rv_pool_destroy(scratch);
    return written;
}

bool rv_write_structure_fields(rv_structure_output *self, rv_results *results, int64_t snapshot,
                               double time, rv_error *error) {
    rv_structure_watch_update(self->watch, time);
    bool written = write_motion(self, (destination){results, snapshot, RV_STRUCTURE_MOTION}, error);
    for (int surface = 0; written && surface < 2; surface++) {
        const member_set *set = &self->sets[surface];
        read_members(self, set);
        written = rv_gather(
            &self->job->space->team, &(rv_share){set->total, set->count, set->ids, NULL},
            set->values, set->rows * set->width, write_rows,
            &(destination){results, snapshot, surface ? RV_SURFACE_FIELD : RV_LINE_FIELD}, error);
    }
    return written;
}
