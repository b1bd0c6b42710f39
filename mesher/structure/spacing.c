// Keeps a stiff member's bonds no closer together than the nodes of the solid that it lies in. More
// would force it into the solid's own polynomials, with large, false section forces.
#include "mesher/structure/framework.h"

// In gaps between the solid's nodes: how close two bonds may be, and a node that is one of those.
static const double CLOSEST = 0.8, COINCIDENT = 0.01;
// A member is stiff if its EI / h^3 is over this share of the solid's stiffness, h being that gap.
// A softer one would sag between so few bonds.
static const double STIFF = 0.02;
enum { LAST_RANK = 3 };

typedef struct {
    const rv_framework *frame;
    const rv_solid_point *hosts;
    const bool *lying;
    bool *bonded;
    int32_t *visits, *queue; // the first: by node, 1 more than the last node whose search met it
} thinning;

// Counts the gaps from the cell's first node along one of its axes, and on into its like beyond.
static double count_gaps(const rv_basis *basis, double xi) {
    if (rv_topologies[basis->shape].simplex)
        return basis->degree * xi;
    const double within = xi - floor(xi), *points = basis->axis_points;
    int k = 0;
    while (k + 1 < basis->degree && points[k + 1] < within)
        k++;
    return basis->degree * floor(xi) + k + (within - points[k]) / (points[k + 1] - points[k]);
}

static const rv_basis *basis_of(const thinning *self, int32_t node) {
    const rv_model *model = self->frame->model;
    return model->bases[model->cells[self->hosts[node].cell].shape];
}

// In gaps, along the axis on which they are most.
static double measure_between(const thinning *self, const rv_frame *map, int32_t from, int32_t to) {
    const rv_solid_point *own = &self->hosts[from];
    double offset[3], gaps = 0;
    for (int a = 0; a < 3; a++)
        offset[a] = self->hosts[to].x[a] - own->x[a];
    for (int a = 0; a < self->frame->model->dimension; a++)
        gaps = fmax(gaps, fabs(count_gaps(basis_of(self, from),
                                          own->xi[a] + rv_dot(map->inverse[a], offset)) -
                               count_gaps(basis_of(self, from), own->xi[a])));
    return gaps;
}

static bool is_stiff(const thinning *self, int32_t member, int64_t cell, double gap) {
    const rv_framework *frame = self->frame;
    const rv_member_element element = rv_model_member(frame->model, member);
    const bool slender = element.corner_count == 2 && frame->model->dimension == 3;
    const double inertia = fmin(element.section->inertia[1], element.section->inertia[!slender]);
    return element.young * inertia >
           STIFF * rv_draft_material(frame->draft, frame->first_stage, cell)->mu *
               pow(gap, 3 + slender);
}

// Searches along the members, so that those side by side each keep their own bonds.
static bool has_bond_nearby(thinning *self, int32_t node) {
    const rv_framework *frame = self->frame;
    const rv_geometry geometry = rv_model_geometry(frame->model, self->hosts[node].cell);
    const rv_frame map = rv_geometry_centre(&geometry);
    int count = 0;
    self->visits[self->queue[count++] = node] = node + 1;
    for (int next = 0; next < count; next++) {
        const rv_node_facts *facts = &frame->facts[self->queue[next]];
        for (int i = 0; i < facts->count * RV_MEMBER_CORNERS; i++) {
            const int32_t index = facts->members[i / RV_MEMBER_CORNERS];
            const rv_member *member = &frame->structure->members[index];
            const int32_t other = member->nodes[i % RV_MEMBER_CORNERS % member->corner_count];
            if (!self->lying[index] || self->visits[other] == node + 1)
                continue;
            self->visits[other] = node + 1;
            const double gaps = measure_between(self, &map, node, other);
            if (gaps >= CLOSEST ||
                !is_stiff(self, index, self->hosts[node].cell,
                          rv_distance(self->hosts[node].x, self->hosts[other].x) / gaps))
                continue;
            if (self->bonded[other])
                return true;
            self->queue[count++] = other;
        }
    }
    return false;
}

// The order in which nodes get their bonds: 0 for those that always do, then the ends and corners,
// the edges, and the rest. -1 for one that no member lies at.
static int rank_node(const thinning *self, int32_t node) {
    const rv_node_facts *facts = &self->frame->facts[node];
    int lying = 0;
    bool truss = false, coincides = true;
    for (const int32_t *m = facts->members; m < facts->members + facts->count; m++) {
        lying += self->lying[*m];
        truss = truss || (self->lying[*m] && rv_section_of(self->frame, *m)->kind == RV_TRUSS);
    }
    if (!lying || facts->unbonded)
        return -1;
    for (int a = 0; a < self->frame->model->dimension; a++)
        coincides = coincides &&
                    fabs(remainder(count_gaps(basis_of(self, node), self->hosts[node].xi[a]), 1)) <
                        COINCIDENT;
    return truss || coincides ? 0 : RV_MIN(lying, LAST_RANK);
}

bool *rv_find_spare_nodes(const rv_framework *frame, const rv_solid_point *hosts,
                          const bool *lying) {
    rv_pool *scratch = frame->draft->scratch;
    const int64_t count = frame->structure->node_count;
    thinning self = {frame,
                     hosts,
                     lying,
                     RV_NEW(scratch, bool, count),
                     RV_NEW(scratch, int32_t, count),
                     RV_NEW(scratch, int32_t, count)};
    bool *spare = RV_NEW(scratch, bool, count);
    for (int rank = 0; rank <= LAST_RANK; rank++) {
        for (int32_t n = 0; n < count; n++) {
            if (rank_node(&self, n) != rank)
                continue;
            spare[n] = rank && has_bond_nearby(&self, n);
            self.bonded[n] = !spare[n];
        }
    }
    return spare;
}
