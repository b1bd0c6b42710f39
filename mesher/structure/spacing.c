// Keeps a stiff member's bonds no closer together than the nodes of the solid that it lies in. More
// would force it into the solid's own polynomials, with large, false section forces.
#include "mesher/structure/framework.h"

// In gaps between the solid's nodes: how close two bonds may be, and a node that is one of those.
static const double CLOSEST = 0.8, COINCIDENT = 0.01;
// A member is stiff if its EI / h^3 is over this share of the solid's stiffness, h being that gap.
// A softer one would sag between so few bonds.
static const double STIFF = 0.02;
// The order in which nodes get their bonds. The first always do.
enum { ALWAYS, ON_BORDER, WITHIN, NOT_LYING };
// With fewer bonds than these, a part of lines or one of surfaces might turn on them.
enum { FEWEST_ON_LINES = 2, FEWEST_ON_SURFACES = 4 };

typedef struct {
    const rv_framework *frame;
    const rv_solid_point *hosts;
    const bool *lying;
    bool *bonded;
    int8_t *ranks;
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

// Whether just one member that lies in the solid has both nodes, as the ends of a side.
static bool is_border(const thinning *self, int32_t from, int32_t to) {
    const rv_node_facts *facts = &self->frame->facts[from];
    int count = 0;
    for (const int32_t *m = facts->members; m < facts->members + facts->count; m++) {
        const rv_member *member = &self->frame->structure->members[*m];
        for (int k = 0; self->lying[*m] && k < member->corner_count; k++) {
            const int32_t a = member->nodes[k], b = member->nodes[(k + 1) % member->corner_count];
            count += (a == from && b == to) || (a == to && b == from);
        }
    }
    return count == 1;
}

// Searches along the members, so that those side by side each keep their own bonds. From a border
// it follows the members' sides along that, so that both sides of a narrow strip keep theirs.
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
            if (!self->lying[index] || self->visits[other] == node + 1 ||
                (self->ranks[node] == ON_BORDER && !is_border(self, self->queue[next], other)))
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

static int8_t rank_node(const thinning *self, int32_t node) {
    const rv_node_facts *facts = &self->frame->facts[node];
    int lying = 0;
    bool truss = false, border = false, coincides = true;
    for (const int32_t *m = facts->members; m < facts->members + facts->count; m++) {
        const rv_member *member = &self->frame->structure->members[*m];
        lying += self->lying[*m];
        truss = truss || (self->lying[*m] && rv_section_of(self->frame, *m)->kind == RV_TRUSS);
        for (int k = 0; k < member->corner_count; k++)
            border = border || is_border(self, node, member->nodes[k]);
    }
    if (!lying || facts->unbonded)
        return NOT_LYING;
    for (int a = 0; a < self->frame->model->dimension; a++)
        coincides = coincides &&
                    fabs(remainder(count_gaps(basis_of(self, node), self->hosts[node].xi[a]), 1)) <
                        COINCIDENT;
    return truss || coincides || lying == 1 ? ALWAYS : border ? ON_BORDER : WITHIN;
}

// Gives all their bonds back to the nodes of the part that has this one, if it has too few.
static void secure_part(thinning *self, int32_t node, bool *spare) {
    const rv_framework *frame = self->frame;
    int count = 0, bonds = 0, fewest = FEWEST_ON_LINES;
    self->visits[self->queue[count++] = node] = -1;
    for (int next = 0; next < count; next++) {
        const rv_node_facts *facts = &frame->facts[self->queue[next]];
        bonds += self->bonded[self->queue[next]];
        for (const int32_t *m = facts->members; m < facts->members + facts->count; m++) {
            const rv_member *member = &frame->structure->members[*m];
            fewest = self->lying[*m] && member->corner_count > 2 ? FEWEST_ON_SURFACES : fewest;
            for (int k = 0; self->lying[*m] && k < member->corner_count; k++)
                if (self->visits[member->nodes[k]] != -1)
                    self->visits[self->queue[count++] = member->nodes[k]] = -1;
        }
    }
    for (int i = 0; bonds < fewest && i < count; i++)
        spare[self->queue[i]] = false;
}

bool *rv_find_spare_nodes(const rv_framework *frame, const rv_solid_point *hosts,
                          const bool *lying) {
    rv_pool *scratch = frame->draft->scratch;
    const int64_t count = frame->structure->node_count;
    thinning self = {frame,
                     hosts,
                     lying,
                     RV_NEW(scratch, bool, count),
                     RV_NEW(scratch, int8_t, count),
                     RV_NEW(scratch, int32_t, count),
                     RV_NEW(scratch, int32_t, count)};
    bool *spare = RV_NEW(scratch, bool, count);
    for (int32_t n = 0; n < count; n++)
        self.ranks[n] = rank_node(&self, n);
    for (int rank = ALWAYS; rank < NOT_LYING; rank++) {
        for (int32_t n = 0; n < count; n++) {
            if (self.ranks[n] != rank)
                continue;
            spare[n] = rank != ALWAYS && has_bond_nearby(&self, n);
            self.bonded[n] = !spare[n];
        }
    }
    for (int32_t n = 0; n < count; n++)
        if (spare[n] && self.visits[n] != -1)
            secure_part(&self, n, spare);
    return spare;
}
