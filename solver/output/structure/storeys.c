// The force and the moment that each storey puts on the floor under it: the sum over the members,
// springs and dashpots that rise from that floor's level. The moment is about the floor's receiver.
#include "common/model/contacts.h"
#include "common/model/rigid_motions.h"
#include "solver/output/structure/parts.h"

typedef struct {
    const rv_reading *reading;
    int series, column;
} gauge;

struct rv_storey_gauges {
    const rv_job *job;
    const rv_structure_watch *watch;
    int count;
    gauge *gauges;
};

static bool belongs(const rv_model *model, const rv_building *building,
                    const rv_structure_element *element) {
    bool found = !building->groups.count && (element->material || element->member < 0);
    for (int g = 0; element->material && g < building->groups.count; g++)
        found = found || rv_model_find_lower_group(model, building->groups.items[g].name) ==
                             model->structure->members[element->member].group;
    return found;
}

// Returns the count of the resultants, or 0 if the element does not rise from the floor.
static int weigh_corners(const rv_model *model, const rv_structure_element *element,
                         const double floor[3], double slack, rv_member_row *weights) {
    double up[3];
    rv_model_up(model, up);
    int below = 0, count = 0;
    for (int corner = 0; corner < element->corner_count; corner++) {
        const double arm[3] = {element->x[corner][0] - floor[0], element->x[corner][1] - floor[1],
                               element->x[corner][2] - floor[2]};
        if (rv_dot(arm, up) > slack)
            continue;
        below++;
        count = 0;
        for (int k = 0; k < RV_MOTIONS; k++) {
            if (!rv_has_rigid_motion(model->components, k))
                continue;
            double *own = weights[count++] + RV_MOTIONS * corner;
            rv_cross(arm, (double[]){k == 3, k == 4, k == 5}, own);
            own[k] = -1;
        }
    }
    return below < element->corner_count ? count : 0;
}

static void add_storey(rv_storey_gauges *self, const rv_building *building, int storey,
                       gauge place) {
    const rv_domain *domain = self->job->domain;
    const double *floor = domain->model->setup->receivers[building->floors[storey]].at.x;
    const double slack =
        1e-3 *
        rv_distance(floor, domain->model->setup->receivers[building->floors[storey + 1]].at.x);
    rv_structure_element element;
    for (int32_t i = 0; i < rv_structure_element_count(domain); i++) {
        if (!rv_get_structure_element(domain, i, 0, &element) ||
            !belongs(domain->model, building, &element))
            continue;
        rv_member_row weights[RV_MOTIONS] = {{0}};
        const int count = weigh_corners(domain->model, &element, floor, slack, weights);
        if (!count || !rv_get_structure_element(domain, i, ~0U, &element))
            continue;
        place.reading = rv_read_corner_forces(self->watch, &element, count, weights);
        *RV_APPEND(self->job->pool, self->gauges, self->count) = place;
    }
}

rv_storey_gauges *rv_storey_gauges_create(const rv_job *job, const rv_structure_watch *watch,
                                          rv_histories *histories) {
    const rv_structure_case *setup = job->space->setup->structure;
    rv_storey_gauges *self = RV_NEW(job->pool, rv_storey_gauges, 1);
    *self = (rv_storey_gauges){job, .watch = watch};
    for (const rv_building *building = setup->buildings;
         building < setup->buildings + setup->building_count; building++) {
        rv_strings columns = {0};
        for (int storey = 0; storey + 1 < building->floor_count; storey++) {
            add_storey(self, building, storey,
                       (gauge){.series = histories->count, .column = columns.count});
            for (int k = 0; k < RV_MOTIONS; k++)
                if (rv_has_rigid_motion(job->space->components, k))
                    rv_strings_add(job->pool, &columns, "storey%d_%s", storey + 1,
                                   rv_resultant_name(k));
        }
        rv_histories_declare(histories, rv_format(job->pool, "storeys/%s/forces", building->name),
                             columns.count, columns);
    }
    return self;
}

void rv_storey_gauges_sample(const rv_storey_gauges *self, rv_histories *histories) {
    for (const gauge *own = self->gauges; own < self->gauges + self->count; own++)
        rv_add_reading(self->watch, own->reading, 1,
                       rv_histories_row(histories, own->series) + own->column);
}
