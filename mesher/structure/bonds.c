// Bonds the structure to the solids wherever its nodes lie in or on them.
//
// A member that lies along the solid hands its moments over by the displacements of its nodes. One
// that only stands on it has a footprint there, its cross-section: the node takes the rigid motion
// that fits the solid best over that. A beam inside a 3D solid takes it likewise from the outline
// of its section, since on a mere line a solid gives way without limit as its mesh is refined.
#include "common/materials/principal.h"
#include "mesher/structure/framework.h"
#include "mesher/topology/topology.h"

#include <string.h>

// Of the spring that stands for a bond, over the solid's own stiffness.
static const double STIFFNESS_RATIO = 1e5;
// A shape function under this is rounding in the coordinates.
static const double NEGLIGIBLE = 1e-6;
// In diameters. Where nodes are further apart than the first, a line is about as stiff as the
// outline would be. Where they are closer than the second, the outline also shows how the section
// tilts.
static const double COARSE_SPACING = 2, FINE_SPACING = 0.5;
// Fibres of shells that turn by less than this, in squares, are those of one smooth shell.
static const double SMOOTH_FIBRES = 0.07;
enum { MOST_INTERVALS = 8, PUSHES = 12 };

typedef rv_solid_point sample;

typedef struct {
    rv_framework *frame;
    sample *hosts; // by node; its cell is -1 outside the solids
    bool *lying;   // by member
    int count;     // of the samples for the node at hand
    sample *samples;
} bonding;

// With a `stage` of -1, in any. The interior comes first. `spacing`, unless NULL, is lowered to the
// least distance between nodes along `direction` in the cells that hold the point.
static bool locate(const rv_framework *frame, int stage, sample *point, const double *direction,
                   double *spacing) {
    const rv_model *model = frame->model;
    int count = 0;
    const int64_t *cells =
        frame->locator ? rv_locator_candidates(frame->locator, point->x, &count) : NULL;
    point->cell = -1;
    for (int i = 0; i < count; i++) {
        const rv_cell *cell = &model->cells[cells[i]];
        double xi[3];
        if (cell->role == RV_ROLE_PML ||
            (stage >= 0 && !rv_draft_is_present(frame->draft, stage, cells[i])) ||
            !rv_cell_holds(model, cells[i], point->x, xi))
            continue;
        const rv_geometry geometry = rv_model_geometry(model, cells[i]);
        const rv_frame map = rv_geometry_centre(&geometry);
        for (int a = 0; spacing && a < model->dimension; a++)
            *spacing = fmin(*spacing,
                            1 / (frame->draft->degree * fabs(rv_dot(map.inverse[a], direction))));
        if (point->cell >= 0 && model->cells[point->cell].role == RV_ROLE_INTERIOR)
            continue;
        point->cell = cells[i];
        memcpy(point->xi, xi, sizeof xi);
    }
    return point->cell >= 0;
}

static sample sample_at(const rv_framework *frame, int stage, const double x[3]) {
    sample point = {.x = {x[0], x[1], x[2]}, .weight = 1};
    locate(frame, stage, &point, NULL, NULL);
    return point;
}

bool rv_solid_holds(const rv_framework *frame, const double x[3]) {
    return sample_at(frame, -1, x).cell >= 0;
}

static double spacing_along(const rv_framework *frame, const double x[3],
                            const double direction[3]) {
    double spacing = INFINITY;
    locate(frame, frame->first_stage, &(sample){.x = {x[0], x[1], x[2]}}, direction, &spacing);
    return spacing;
}

double rv_bond_stiffness(const rv_framework *frame, int64_t cell) {
    const rv_material *material = rv_draft_material(frame->draft, frame->first_stage, cell);
    const rv_geometry geometry = rv_model_geometry(frame->model, cell);
    return STIFFNESS_RATIO * material->mu *
           pow(rv_geometry_longest_edge(&geometry) / frame->draft->degree,
               frame->model->dimension - 2);
}

// Subtracts the solid's displacement along a direction, times the sample's weight.
static void subtract_sample(rv_framework *frame, const sample *point, const double direction[3]) {
    const rv_model *model = frame->model;
    const rv_cell *cell = &model->cells[point->cell];
    const rv_basis *basis = model->bases[cell->shape];
    double values[RV_MAX_NODES], sum = 0;
    rv_basis_evaluate(basis, point->xi, values, NULL);
    for (int n = 0; n < basis->node_count; n++)
        sum += values[n] = fabs(values[n]) < NEGLIGIBLE ? 0 : values[n];
    for (int n = 0; n < basis->node_count; n++) {
        if (values[n] == 0)
            continue;
        const rv_site site = rv_node_site(model, point->cell, n);
        const rv_anchor anchor = {model->nodes[cell->first_node + n],
                                  {site.x[0], site.x[1], site.x[2]}};
        rv_add_anchor(frame, anchor);
        rv_add_term(frame, anchor.id, false, -point->weight * values[n] / sum, direction);
    }
}

// What the samples come to. Their weights then sum to 1.
typedef struct {
    double centre[3], stiffness;
    double inertia[6]; // as in tensor.h
} spread;

static spread measure(bonding *self) {
    spread own = {.stiffness = rv_bond_stiffness(self->frame, self->samples->cell)};
    double whole = 0;
    for (const sample *point = self->samples; point < self->samples + self->count; point++)
        whole += point->weight;
    for (sample *point = self->samples; point < self->samples + self->count; point++) {
        point->weight /= whole;
        for (int a = 0; a < 3; a++)
            own.centre[a] += point->weight * (point->x[a] - self->samples->x[a]);
    }
    for (int a = 0; a < 3; a++)
        own.centre[a] += self->samples->x[a];
    for (const sample *point = self->samples; point < self->samples + self->count; point++) {
        const double arm[3] = {point->x[0] - own.centre[0], point->x[1] - own.centre[1],
                               point->x[2] - own.centre[2]};
        for (int a = 0; a < 3; a++) {
            own.inertia[a] += point->weight * (rv_dot(arm, arm) - arm[a] * arm[a]);
            own.inertia[3 + a] -= M_SQRT2 * point->weight * arm[a] * arm[(a + 1) % 3];
        }
    }
    return own;
}

static void tie_displacement(bonding *self, int32_t node, const spread *own) {
    rv_framework *frame = self->frame;
    const int64_t id = rv_structure_id(frame->model, node);
    double arm[3];
    for (int a = 0; a < 3; a++)
        arm[a] = own->centre[a] - frame->structure->nodes[node].x[a];
    const bool offset = rv_norm(arm) > NEGLIGIBLE * sqrt(own->inertia[0] + own->inertia[1]);
    for (int a = 0; a < frame->model->dimension; a++) {
        double lever[3];
        rv_cross(arm, rv_unit_axes[a], lever);
        rv_begin_equation(frame, id, own->stiffness);
        rv_add_term(frame, id, false, 1, rv_unit_axes[a]);
        rv_add_term(frame, id, true, offset, lever);
        for (int i = 0; i < self->count; i++)
            subtract_sample(frame, &self->samples[i], rv_unit_axes[a]);
        rv_end_equation(frame);
    }
}

// About a principal axis of the samples, unless they have less than `least` of their inertia about
// it.
static void tie_rotation(bonding *self, int32_t node, const spread *own, const double axis[3],
                         double least) {
    rv_framework *frame = self->frame;
    const int64_t id = rv_structure_id(frame->model, node);
    double inertia = 0;
    for (int a = 0; a < 3; a++)
        inertia += axis[a] *
                   (own->inertia[a] * axis[a] + M_SQRT2 * own->inertia[3 + a] * axis[(a + 1) % 3]);
    if (!(inertia > least * (own->inertia[0] + own->inertia[1] + own->inertia[2]) / 2))
        return;
    rv_begin_equation(frame, id + 1, own->stiffness * inertia);
    rv_add_term(frame, id, true, 1, axis);
    for (const sample *point = self->samples; point < self->samples + self->count; point++) {
        double arm[3], swing[3];
        for (int a = 0; a < 3; a++)
            arm[a] = (point->x[a] - own->centre[a]) / inertia;
        rv_cross(axis, arm, swing);
        subtract_sample(frame, point, swing);
    }
    rv_end_equation(frame);
}

static void tie_rotations(bonding *self, int32_t node, const spread *own, double least) {
    rv_principal axes = rv_principal_of(own->inertia);
    for (int k = 0; k < (self->frame->model->dimension == 3 ? 3 : 1); k++)
        tie_rotation(self, node, own,
                     self->frame->model->dimension == 3 ? axes.axes[k] : rv_unit_axes[2], least);
}

// A point outside the solid is pushed along `inward` until it is in, or has gone as far as that is
// long.
static void add_sample(bonding *self, const double x[3], const double inward[3], double weight) {
    for (int push = 0; push <= PUSHES; push++) {
        const double share = push ? pow(2, push - PUSHES) : 0;
        sample point = sample_at(self->frame, self->frame->first_stage,
                                 (double[]){x[0] + share * inward[0], x[1] + share * inward[1],
                                            x[2] + share * inward[2]});
        if (point.cell < 0)
            continue;
        point.weight = weight;
        *RV_APPEND(self->frame->draft->scratch, self->samples, self->count) = point;
        return;
    }
}

// Two of Gauss' points in each of `count` / 2 equal parts of [-1/2, 1/2].
static double gauss_point(int index, int count) {
    return (index - index % 2 + 1 + (index % 2 ? 1 : -1) / sqrt(3)) / count - 0.5;
}

static int count_points(const bonding *self, const double x[3], const double direction[3],
                        double length) {
    return 2 * (int)fmax(1, fmin(ceil(length / spacing_along(self->frame, x, direction)),
                                 MOST_INTERVALS));
}

static void add_footprint(bonding *self, int32_t node, int32_t index) {
    const rv_member_element member = rv_model_member(self->frame->model, index);
    const rv_cross_section *section = member.section;
    const double *x = self->frame->structure->nodes[node].x,
                 *middle = self->frame->pieces[index].middle;
    const double *deep = member.axes[member.corner_count == 2 ? 1 : 2], *wide = member.axes[2];
    const bool has_width = member.corner_count == 2 && self->frame->model->dimension == 3;
    const int rows = count_points(self, x, deep, section->depth);
    const int columns = !has_width       ? 1
                        : section->round ? 4 * rows
                                         : count_points(self, x, wide, section->width);
    for (int k = 0; k < rows * columns; k++) {
        double along = gauss_point(k % rows, rows),
               across = has_width ? gauss_point(k / rows, columns) : 0;
        if (has_width && section->round) {
            const double radius = sqrt(along + 0.5) / 2,
                         angle = 2 * RV_PI * (k - k % rows) / (rows * columns);
            along = radius * cos(angle);
            across = radius * sin(angle);
        }
        double point[3], inward[3];
        for (int a = 0; a < 3; a++) {
            point[a] = x[a] + along * section->depth * deep[a] + across * section->width * wide[a];
            inward[a] = (x[a] - middle[a]) / rv_distance(x, middle) * 2 *
                        rv_norm((double[]){along * section->depth, across * section->width, 0});
        }
        add_sample(self, point, inward,
                   (has_width ? section->area : section->depth * section->depth) /
                       (rows * columns));
    }
}

// Returns how many points it tried. Those in the wall of a hole may be a little out.
static int add_outline(bonding *self, int32_t node, const rv_member_element *beam, double spacing) {
    const rv_cross_section *section = beam->section;
    const double *x = self->frame->structure->nodes[node].x;
    const int count =
        4 * (int)fmax(1, fmin(ceil(1.5 * fmax(section->depth, section->width) / spacing),
                              MOST_INTERVALS));
    for (int k = 0; k < count; k++) {
        double point[3], outward[3];
        for (int a = 0; a < 3; a++) {
            const double arm = (cos(2 * RV_PI * k / count) * section->depth * beam->axes[1][a] +
                                sin(2 * RV_PI * k / count) * section->width * beam->axes[2][a]) /
                               2;
            point[a] = x[a] + arm;
            outward[a] = 0.02 * arm;
        }
        add_sample(self, point, outward, 1);
    }
    return count;
}

// The beams and shells that meet at a node, and stand in this stage.
typedef struct {
    int lying, standing, standing_beams;
    bool wanted, one_way; // the second: those that lie are beams along one line
    int32_t beam;         // one that lies or, with none, any; or -1
} junction;

static junction survey(const bonding *self, int32_t node) {
    const rv_framework *frame = self->frame;
    const rv_node_facts *facts = &frame->facts[node];
    junction met = {.wanted = !facts->count, .one_way = true, .beam = -1};
    for (const int32_t *m = facts->members; m < facts->members + facts->count; m++) {
        const rv_cross_section *section = rv_section_of(frame, *m);
        const int end = frame->structure->members[*m].nodes[1] == node;
        if (!rv_member_stands(frame, *m) || !(section->bonded || frame->pieces[*m].ends[end]))
            continue;
        met.wanted = true;
        if (section->kind == RV_TRUSS)
            continue;
        const bool lies = self->lying[*m], beam = section->kind == RV_BEAM;
        if (lies && met.lying && met.one_way && beam)
            met.one_way = fabs(rv_dot(rv_model_member(frame->model, *m).axes[0],
                                      rv_model_member(frame->model, met.beam).axes[0])) > 0.99;
        met.one_way = met.one_way && (beam || !lies);
        met.beam = beam && (lies || met.beam < 0) ? *m : met.beam;
        met.lying += lies;
        met.standing += !lies;
        met.standing_beams += !lies && beam;
    }
    return met;
}

static void bond_point(bonding *self, int32_t node) {
    self->count = 0;
    *RV_APPEND(self->frame->draft->scratch, self->samples, self->count) = self->hosts[node];
    const spread own = {{self->hosts[node].x[0], self->hosts[node].x[1], self->hosts[node].x[2]},
                        .stiffness = rv_bond_stiffness(self->frame, self->hosts[node].cell)};
    tie_displacement(self, node, &own);
}

// A coarse solid would be made too stiff by rotations tied all along, so there only the ends' twist
// is.
static void bond_lying_beam(bonding *self, int32_t node, const junction *met) {
    const rv_member_element beam = rv_model_member(self->frame->model, met->beam);
    const double *x = self->hosts[node].x;
    const double spacing = fmax(spacing_along(self->frame, x, beam.axes[1]),
                                spacing_along(self->frame, x, beam.axes[2]));
    const double diameters = spacing / fmax(beam.section->depth, beam.section->width);
    if (diameters >= COARSE_SPACING)
        bond_point(self, node);
    self->count = 0;
    if (diameters < COARSE_SPACING || met->lying == 1 || met->standing)
        add_outline(self, node, &beam, spacing);
    if (self->count < 2) {
        if (diameters < COARSE_SPACING)
            bond_point(self, node);
        return;
    }
    const spread own = measure(self);
    if (diameters < COARSE_SPACING)
        tie_displacement(self, node, &own);
    if (diameters < FINE_SPACING)
        tie_rotations(self, node, &own, NEGLIGIBLE);
    else
        tie_rotation(self, node, &own, beam.axes[0], NEGLIGIBLE);
}

static void bond_in_hole(bonding *self, int32_t node, const junction *met) {
    const rv_member_element beam = rv_model_member(self->frame->model, met->beam);
    sample probe = {0};
    for (int a = 0; a < 3; a++)
        probe.x[a] = self->hosts[node].x[a] + 0.51 * beam.section->depth * beam.axes[1][a];
    if (!locate(self->frame, self->frame->first_stage, &probe, NULL, NULL))
        return;
    self->count = 0;
    if (add_outline(self, node, &beam, 0) > self->count)
        return;
    const spread own = measure(self);
    tie_displacement(self, node, &own);
    tie_rotations(self, node, &own, NEGLIGIBLE);
}

static bool has_bonded_neighbour(const bonding *self, int32_t node) {
    const rv_node_facts *facts = &self->frame->facts[node];
    for (const int32_t *m = facts->members; m < facts->members + facts->count; m++) {
        const rv_member *member = &self->frame->structure->members[*m];
        for (int k = 0; rv_member_stands(self->frame, *m) && k < member->corner_count; k++)
            if (member->nodes[k] != node && self->hosts[member->nodes[k]].cell >= 0)
                return true;
    }
    return false;
}

static bool bond_standing(bonding *self, int32_t node, const junction *met) {
    rv_framework *frame = self->frame;
    const rv_node_facts *facts = &frame->facts[node];
    const bool shells_alone = frame->model->dimension == 3 && !met->standing_beams;
    if (shells_alone && !has_bonded_neighbour(self, node))
        return rv_refuse(frame->draft->error,
                         "%s: a shell meets the solid in %s alone, where it would be a hinge; let "
                         "it meet the solid along an "
                         "edge, or part the two",
                         frame->draft->file,
                         rv_describe_structure_node(frame->draft->scratch, frame->model, node));
    self->count = 0;
    for (const int32_t *m = facts->members; m < facts->members + facts->count; m++)
        if (rv_member_stands(frame, *m) && rv_section_of(frame, *m)->kind != RV_TRUSS)
            add_footprint(self, node, *m);
    if (self->count < 2)
        return rv_refuse(frame->draft->error,
                         "%s: at %s, the section has no footprint on the solid, so it would be a "
                         "hinge; move it in from the "
                         "solid's corner",
                         frame->draft->file,
                         rv_describe_structure_node(frame->draft->scratch, frame->model, node));
    const spread own = measure(self);
    tie_displacement(self, node, &own);
    tie_rotations(self, node, &own, shells_alone ? SMOOTH_FIBRES : NEGLIGIBLE);
    return true;
}

static bool bond_node(bonding *self, int32_t node) {
    const bool spatial = self->frame->model->dimension == 3;
    const junction met = survey(self, node);
    if (!met.wanted)
        return true;
    if (self->hosts[node].cell < 0) {
        if (spatial && met.beam >= 0)
            bond_in_hole(self, node, &met);
    } else if (met.lying && met.one_way && spatial) {
        bond_lying_beam(self, node, &met);
    } else if (met.standing && !met.lying) {
        return bond_standing(self, node, &met);
    } else {
        bond_point(self, node);
    }
    return true;
}

// Between its nodes a member is free of the solid.
static void review_length(bonding *self, int32_t index) {
    rv_framework *frame = self->frame;
    const rv_member_element member = rv_model_member(frame->model, index);
    const int group = frame->structure->members[index].group;
    for (int k = 1; k < member.corner_count && !frame->warned[group]; k += 2) {
        const double side[3] = {member.x[k][0] - member.x[0][0], member.x[k][1] - member.x[0][1],
                                member.x[k][2] - member.x[0][2]};
        const double spacings = 1 / spacing_along(frame, frame->pieces[index].middle, side);
        frame->warned[group] = spacings > 3;
        if (frame->warned[group])
            rv_draft_warn(frame->draft,
                          "%s: %s is bonded to the solid only at its nodes, which are %.2g times "
                          "as far apart as the solid's; "
                          "make its elements as small as those around it",
                          frame->draft->file,
                          rv_describe_member(frame->draft->scratch, frame->model, index), spacings);
    }
}

bool rv_write_bonds(rv_framework *frame) {
    const rv_structure *structure = frame->structure;
    rv_pool *scratch = frame->draft->scratch;
    bonding self = {frame, RV_NEW(scratch, sample, structure->node_count),
                    .lying = RV_NEW(scratch, bool, structure->member_count)};
    for (int32_t n = 0; n < structure->node_count; n++)
        self.hosts[n] = sample_at(frame, frame->first_stage, structure->nodes[n].x);
    for (int32_t m = 0; m < structure->member_count; m++) {
        self.lying[m] = rv_member_stands(frame, m) && rv_section_of(frame, m)->bonded;
        for (int k = 0; k < structure->members[m].corner_count; k++)
            self.lying[m] = self.lying[m] && self.hosts[structure->members[m].nodes[k]].cell >= 0;
        self.lying[m] = self.lying[m] &&
                        sample_at(frame, frame->first_stage, frame->pieces[m].middle).cell >= 0;
        if (self.lying[m])
            review_length(&self, m);
    }
    const bool *spare = rv_find_spare_nodes(frame, self.hosts, self.lying);
    for (int32_t n = 0; n < structure->node_count; n++)
        if (frame->standing[n] && !spare[n] && !frame->facts[n].unbonded &&
            frame->facts[n].host < 0 && !bond_node(&self, n))
            return false;
    return true;
}
