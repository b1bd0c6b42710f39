// Writes the structure's equations, stage by stage: those of the links, of the nodes that ride on
// members and of the bonds, and last those that hold what nothing else would.
#include "common/materials/principal.h"
#include "common/model/construction.h"
#include "mesher/structure/framework.h"

#include <stdlib.h>

// Of the spring that stands for a tie, over the stiffest section's.
static const double STIFFNESS_RATIO = 1e4;
// The square of an angle that is rounding, and a weight that is, over an equation's largest.
static const double NO_ANGLE = 1e-10, NO_WEIGHT = 1e-12;

void rv_begin_equation(rv_framework *frame, int64_t id, double stiffness) {
    rv_structure *structure = frame->structure;
    *RV_APPEND(frame->draft->pool, structure->equations, structure->equation_count) =
        (rv_equation){rv_model_leader(frame->model, id),
                      structure->term_count,
                      0,
                      frame->first_stage,
                      frame->last_stage,
                      stiffness};
}

void rv_add_term(rv_framework *frame, int64_t id, bool turn, double weight,
                 const double direction[3]) {
    rv_structure *structure = frame->structure;
    for (int a = 0; a < 3; a++) {
        const int component = rv_motion_component(frame->model, 3 * turn + a);
        if (component >= 0 && weight * direction[a] != 0)
            *RV_APPEND(frame->draft->pool, structure->terms, structure->term_count) =
                (rv_equation_term){rv_model_leader(frame->model, id) + turn, component,
                                   weight * direction[a]};
    }
}

void rv_end_equation(rv_framework *frame) {
    rv_structure *structure = frame->structure;
    rv_equation *equation = &structure->equations[structure->equation_count - 1];
    const int64_t count = structure->term_count - equation->first_term;
    equation->term_count =
        count ? rv_merge_terms(structure->terms + equation->first_term, count, NO_WEIGHT) : 0;
    structure->term_count = equation->first_term + equation->term_count;
    structure->equation_count -= !equation->term_count;
}

void rv_add_anchor(rv_framework *frame, rv_anchor anchor) {
    anchor.id = rv_model_leader(frame->model, anchor.id);
    if (!frame->anchored[anchor.id])
        *RV_APPEND(frame->draft->pool, frame->structure->anchors, frame->structure->anchor_count) =
            anchor;
    frame->anchored[anchor.id] = true;
}

double rv_tie_stiffness(const rv_framework *frame, bool turn) {
    const rv_case *setup = frame->model->setup;
    double most = 0;
    for (const rv_material *m = setup->materials; m < setup->materials + setup->material_count; m++)
        if (m->section)
            most = fmax(most, m->mu * m->section->depth * (turn ? m->section->area : 1));
    for (int k = 0; k < 3 * setup->structure->fixture_count; k++) {
        const rv_fixture *fixture = &setup->structure->fixtures[k / 3];
        if (fixture->kind == RV_SPRING)
            most = fmax(most, fixture->amounts[3 * turn + k % 3] + fixture->axial);
    }
    return STIFFNESS_RATIO * (most > 0 ? most : setup->materials->mu);
}

static void write_rider(rv_framework *frame, int32_t node) {
    const rv_node_facts *facts = &frame->facts[node];
    const rv_member *host = &frame->structure->members[facts->host];
    const rv_member_element member = rv_model_member(frame->model, facts->host);
    const int64_t id = rv_structure_id(frame->model, node);
    rv_member_row motions[RV_MOTIONS];
    rv_member_motions(&member, facts->xi, motions);
    for (int k = 0; k < RV_MOTIONS; k++) {
        if (rv_motion_component(frame->model, k) < 0)
            continue;
        rv_begin_equation(frame, id + k / 3, rv_tie_stiffness(frame, k >= 3));
        rv_add_term(frame, id, k >= 3, 1, rv_unit_axes[k % 3]);
        for (int j = 0; j < 2 * host->corner_count; j++)
            rv_add_term(frame, rv_structure_id(frame->model, host->nodes[j / 2]), j % 2, -1,
                        motions[k] + 3 * j);
        rv_end_equation(frame);
    }
}

// A node inside a straight truss has no stiffness across it, and stays in line with its neighbours.
static void straighten_truss(rv_framework *frame, int32_t node) {
    const rv_node_facts *facts = &frame->facts[node];
    const rv_structure_node *nodes = frame->structure->nodes;
    int32_t others[2], last = -1;
    int count = 0;
    for (const int32_t *m = facts->members; m < facts->members + facts->count; m++) {
        const rv_member *member = &frame->structure->members[*m];
        if (!rv_member_stands(frame, *m))
            continue;
        if (count == 2 || rv_section_of(frame, *m)->kind != RV_TRUSS)
            return;
        others[count++] = member->nodes[member->nodes[0] == node];
        last = *m;
    }
    if (count < 2 || facts->sprung)
        return;
    const double lengths[2] = {rv_distance(nodes[node].x, nodes[others[0]].x),
                               rv_distance(nodes[node].x, nodes[others[1]].x)};
    const double whole = lengths[0] + lengths[1];
    if (whole - rv_distance(nodes[others[0]].x, nodes[others[1]].x) > NO_ANGLE * whole)
        return;
    const rv_member_element truss = rv_model_member(frame->model, last);
    for (int a = 1; a < 3; a++) {
        rv_begin_equation(frame, rv_structure_id(frame->model, node), 0);
        rv_add_term(frame, rv_structure_id(frame->model, node), false, 1, truss.axes[a]);
        for (int k = 0; k < 2; k++)
            rv_add_term(frame, rv_structure_id(frame->model, others[k]), false,
                        -lengths[1 - k] / whole, truss.axes[a]);
        rv_end_equation(frame);
    }
}

static void hold(rv_framework *frame, int32_t node, bool turn, const double direction[3]) {
    const int64_t id = rv_structure_id(frame->model, node);
    rv_begin_equation(frame, id + turn, 0);
    rv_add_term(frame, id, turn, 1, direction);
    rv_end_equation(frame);
}

// A released end still turns its node about the beam's own axis.
static void hold_idle_rotations(rv_framework *frame, int32_t node) {
    const rv_node_facts *facts = &frame->facts[node];
    double used[6] = {facts->turned[0], facts->turned[1], facts->turned[2]};
    for (const int32_t *m = facts->members; m < facts->members + facts->count; m++) {
        const rv_member *member = &frame->structure->members[*m];
        if (!rv_member_stands(frame, *m) || rv_section_of(frame, *m)->kind == RV_TRUSS)
            continue;
        if (!(member->released >> (member->nodes[1] == node) & 1))
            return;
        const rv_member_element beam = rv_model_member(frame->model, *m);
        for (int k = 0; k < 6; k++)
            used[k] += (k < 3 ? 1 : M_SQRT2) * beam.axes[0][k % 3] * beam.axes[0][(k + k / 3) % 3];
    }
    if (frame->model->dimension == 2) {
        if (!facts->turned[2])
            hold(frame, node, true, rv_unit_axes[2]);
        return;
    }
    const rv_principal axes = rv_principal_of(used);
    for (int k = 0; k < 3; k++)
        if (axes.values[k] < NO_ANGLE)
            hold(frame, node, true, axes.axes[k]);
}

static bool check_forces_stand(const rv_framework *frame) {
    const rv_draft *draft = frame->draft;
    for (int s = frame->first_stage; s <= frame->last_stage; s++) {
        const rv_stage stage = rv_case_stage(draft->setup, s);
        for (int i = 0; i < stage.source_count; i++) {
            const int32_t node =
                rv_structure_point_node(&frame->structure->sources, stage.first_source + i);
            if (node >= 0 && !frame->standing[node])
                return rv_refuse(draft->error,
                                 "%s: the force is on %s, which is absent in %s; move it, or give "
                                 "it in another stage",
                                 stage.sources[i].where,
                                 rv_describe_structure_node(draft->scratch, frame->model, node),
                                 rv_draft_stage_text(draft, s));
        }
    }
    return true;
}

static bool write_stages(rv_framework *frame) {
    const int32_t count = (int32_t)frame->structure->node_count;
    rv_members_enter_stage(frame->structure, frame->draft->states[frame->first_stage]);
    for (int32_t n = 0; n < count; n++) {
        const rv_node_facts *facts = &frame->facts[n];
        frame->standing[n] =
            facts->host >= 0 ? rv_member_stands(frame, facts->host) : !facts->count;
        for (int i = 0; i < facts->count; i++)
            frame->standing[n] = frame->standing[n] || rv_member_stands(frame, facts->members[i]);
    }
    for (int32_t n = 0; n < count; n++)
        if (frame->facts[n].host >= 0 && frame->standing[n])
            write_rider(frame, n);
    rv_write_links(frame);
    if (frame->locator && !rv_write_bonds(frame))
        return false;
    for (int32_t n = 0; n < count; n++) {
        for (int k = 0; !frame->standing[n] && k < RV_MOTIONS; k++)
            hold(frame, n, k >= 3, rv_unit_axes[k % 3]);
        if (frame->standing[n] && frame->facts[n].host < 0) {
            straighten_truss(frame, n);
            hold_idle_rotations(frame, n);
        }
    }
    return check_forces_stand(frame);
}

bool rv_write_equations(rv_framework *frame) {
    const rv_case *setup = frame->model->setup;
    rv_structure *structure = frame->structure;
    frame->standing = RV_NEW(frame->draft->scratch, bool, structure->node_count);
    for (frame->first_stage = 0; frame->first_stage <= setup->stage_count;
         frame->first_stage = frame->last_stage + 1) {
        for (frame->last_stage = frame->first_stage; frame->last_stage < setup->stage_count;
             frame->last_stage++) {
            const rv_stage next = rv_case_stage(setup, frame->last_stage + 1);
            if (next.removed.count || next.addition_count)
                break;
        }
        if (!write_stages(frame))
            return false;
    }
    for (rv_member *member = structure->members;
         member < structure->members + structure->member_count; member++)
        member->material = frame->draft->member_materials[member->group];
    if (structure->anchors)
        qsort(structure->anchors, (size_t)structure->anchor_count, sizeof *structure->anchors,
              rv_compare_anchors);
    return true;
}
