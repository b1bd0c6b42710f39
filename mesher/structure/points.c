// Finds on the structure the points that the case gives by their coordinates.
#include "mesher/structure/framework.h"

#include <string.h>

// As shares of a member's size: what typed coordinates are off by, how far from a facet its curve
// may lie, and the shortest part that a line is split into.
static const double TYPING_SLACK = 1e-3, FACET_SLACK = 2e-2, SHORTEST_PART = 2e-2;

// Members whose axes agree so well have section forces of one meaning.
static const double ALIGNED = 0.7;

// The point of a member that is nearest to another.
typedef struct {
    int32_t member;
    double xi[2], x[3], distance;
    double size; // the member's shortest side
} foot;

// Steps along each of its own axes in turn.
static foot project(const rv_framework *frame, int32_t index, const double x[3]) {
    const rv_member_element member = rv_model_member(frame->model, index);
    const int corners = member.corner_count;
    foot found = {index, .size = INFINITY};
    rv_member_centre(corners, found.xi);
    for (int i = 0; i < (corners == 2 ? 1 : 200); i++) {
        const int axis = i % 2;
        double ahead[2] = {found.xi[0], found.xi[1]}, tangent[3], miss[3];
        ahead[axis] += 1;
        rv_member_place(&member, found.xi, found.x);
        rv_member_place(&member, ahead, tangent);
        for (int a = 0; a < 3; a++) {
            tangent[a] -= found.x[a];
            miss[a] = x[a] - found.x[a];
        }
        found.xi[axis] += rv_dot(tangent, miss) / rv_dot(tangent, tangent);
    }
    const double sum = fmax(found.xi[0], 0) + fmax(found.xi[1], 0);
    for (int a = 0; a < 2; a++)
        found.xi[a] = fmin(fmax(found.xi[a], 0) / (corners == 3 ? fmax(sum, 1) : 1), 1);
    rv_member_place(&member, found.xi, found.x);
    found.distance = rv_distance(x, found.x);
    for (int k = 0; k < corners; k++)
        found.size = fmin(found.size, rv_distance(member.x[k], member.x[(k + 1) % corners]));
    return found;
}

// No point of the member is nearer.
static double least_distance(const rv_framework *frame, int32_t index, const double x[3]) {
    const rv_member *member = &frame->structure->members[index];
    const rv_structure_node *nodes = frame->structure->nodes;
    double reach = 0;
    for (int k = 1; k < member->corner_count; k++)
        reach = fmax(reach, rv_distance(nodes[member->nodes[0]].x, nodes[member->nodes[k]].x));
    return rv_distance(nodes[member->nodes[0]].x, x) - reach;
}

// Of two that are as near, that whose material comes first in the case.
static foot find_nearest(const rv_framework *frame, const double x[3]) {
    const rv_member *members = frame->structure->members;
    foot best = {-1, .distance = INFINITY};
    for (int32_t m = 0; m < frame->structure->member_count; m++)
        best.distance =
            fmin(best.distance, rv_distance(frame->structure->nodes[members[m].nodes[0]].x, x));
    const double bound = best.distance;
    for (int32_t m = 0; m < frame->structure->member_count; m++) {
        if (least_distance(frame, m, x) > bound + rv_tolerance(bound, x))
            continue;
        const foot own = project(frame, m, x);
        const double margin =
            best.member < 0 ? 0
                            : rv_tolerance(own.size, x) *
                                  (members[m].material < members[best.member].material ? 1 : -1);
        if (best.member < 0 || own.distance < best.distance + margin)
            best = own;
    }
    return best;
}

// In a solid a point must be on the member itself. Elsewhere, anywhere in its section will do.
static bool lies_on(const rv_framework *frame, const foot *nearest, const double x[3]) {
    if (nearest->member < 0)
        return false;
    const rv_cross_section *section = rv_section_of(frame, nearest->member);
    const double reach =
        (section->kind == RV_SHELL ? section->depth : fmax(section->depth, section->width)) / 2;
    const double slack = TYPING_SLACK * nearest->size + 2 * frame->pieces[nearest->member].bulge;
    return nearest->distance <= slack ||
           (nearest->distance <= fmax(reach, FACET_SLACK * nearest->size) &&
            !rv_solid_holds(frame, x));
}

static int32_t find_node_within(const rv_framework *frame, const double x[3], double reach) {
    int32_t found = -1;
    for (int32_t n = 0; n < frame->structure->node_count; n++) {
        const double distance = rv_distance(frame->structure->nodes[n].x, x);
        if (distance <= reach && (found < 0 || distance < reach)) {
            found = n;
            reach = distance;
        }
    }
    return found;
}

int32_t rv_find_node(const rv_framework *frame, const double x[3]) {
    return find_node_within(frame, x, rv_draft_tolerance(frame->draft));
}

typedef enum {
    WATCHES, // it changes no member
    ACTS,    // it splits a line, which then bears it exactly
    STANDS,  // it has a node where it is, even on no member
} purpose;

// -1 if the point is not on the structure.
static int32_t node_at(rv_framework *frame, const double x[3], purpose need) {
    int32_t node = rv_find_node(frame, x);
    if (node >= 0)
        return node;
    const foot nearest = find_nearest(frame, x);
    if (!lies_on(frame, &nearest, x) ||
        (need == STANDS &&
         nearest.distance > FACET_SLACK * nearest.size + 2 * frame->pieces[nearest.member].bulge))
        return need == STANDS ? rv_add_node(frame, x) : -1;
    const rv_member *member = &frame->structure->members[nearest.member];
    for (int k = 0; k < member->corner_count; k++)
        if (rv_distance(frame->structure->nodes[member->nodes[k]].x, nearest.x) <=
            TYPING_SLACK * nearest.size)
            return member->nodes[k];
    bool splits = need != WATCHES && member->corner_count == 2 &&
                  fabs(nearest.xi[0] - 0.5) < 0.5 - SHORTEST_PART;
    for (int32_t n = 0; n < frame->structure->node_count; n++)
        splits = splits && frame->facts[n].host != nearest.member;
    if (splits)
        return rv_split_line(frame, nearest.member, nearest.xi[0]);
    node = rv_add_node(frame, nearest.x);
    frame->facts[node].host = nearest.member;
    memcpy(frame->facts[node].xi, nearest.xi, sizeof nearest.xi);
    return node;
}

// With no solids, all must be on the structure.
static bool place(rv_framework *frame, const rv_tuple *at, const char *what, purpose need, int item,
                  rv_structure_points *points) {
    const rv_draft *draft = frame->draft;
    const int32_t node = node_at(frame, at->x, need);
    if (node >= 0)
        *RV_APPEND(draft->pool, points->items, points->count) = (rv_structure_point){item, node};
    if (node >= 0 || frame->locator)
        return true;
    const foot nearest = find_nearest(frame, at->x);
    return rv_refuse(
        draft->error, "%s: %s at %s is not on the structure; move it there%s", at->where, what,
        rv_draft_point_text(draft, at->x),
        nearest.member < 0
            ? ""
            : rv_format(draft->scratch, ". The nearest point is %s, on %s",
                        rv_draft_point_text(draft, nearest.x),
                        rv_describe_member(draft->scratch, frame->model, nearest.member)));
}

static bool are_aligned(const rv_framework *frame, int32_t first, int32_t second) {
    const rv_member_element a = rv_model_member(frame->model, first),
                            b = rv_model_member(frame->model, second);
    return frame->structure->members[first].group == frame->structure->members[second].group &&
           rv_dot(a.axes[0], b.axes[0]) > ALIGNED && rv_dot(a.axes[2], b.axes[2]) > ALIGNED;
}

// The mean of the members that meet at the point. At a joint the forces jump, and one stands alone.
static void place_section(rv_framework *frame, int receiver, const double x[3]) {
    rv_structure *structure = frame->structure;
    const foot nearest = find_nearest(frame, x);
    if (!lies_on(frame, &nearest, x))
        return;
    foot *feet = NULL;
    int count = 0;
    bool joint = false;
    *RV_APPEND(frame->draft->scratch, feet, count) = nearest;
    for (int32_t m = 0; m < structure->member_count; m++) {
        const double slack = TYPING_SLACK * nearest.size;
        const foot own = m != nearest.member && least_distance(frame, m, nearest.x) <= slack
                             ? project(frame, m, nearest.x)
                             : (foot){.distance = INFINITY};
        if (own.distance > slack)
            continue;
        joint = joint || !are_aligned(frame, nearest.member, m);
        *RV_APPEND(frame->draft->scratch, feet, count) = own;
    }
    for (int i = 0; i < (joint ? 1 : count); i++)
        *RV_APPEND(frame->draft->pool, structure->member_sites, structure->member_site_count) =
            (rv_member_site){
                receiver, feet[i].member, joint ? 1 : 1.0 / count, {feet[i].xi[0], feet[i].xi[1]}};
}

static void place_fixtures_and_links(rv_framework *frame) {
    const rv_structure_case *setup = frame->model->setup->structure;
    for (int k = 0; k < 2 * setup->fixture_count; k++) {
        const rv_tuple *at = &setup->fixtures[k / 2].ends[k % 2].at;
        frame->fixture_nodes[k / 2][k % 2] = at->count ? node_at(frame, at->x, STANDS) : -1;
    }
    for (int i = 0; i < setup->link_count; i++) {
        const rv_link *link = &setup->links[i];
        frame->links[i].leader = link->leader.count ? node_at(frame, link->leader.x, STANDS) : -1;
        frame->links[i].point =
            link->followers.at.count ? node_at(frame, link->followers.at.x, STANDS) : -1;
    }
}

bool rv_place_points(rv_framework *frame) {
    const rv_draft *draft = frame->draft;
    rv_structure *structure = frame->structure;
    place_fixtures_and_links(frame);
    for (int i = 0; i < draft->all.source_count; i++) {
        const rv_source *source = &draft->all.sources[i];
        if (source->type != RV_FORCE && !frame->locator)
            return rv_refuse(
                draft->error,
                "%s: a moment tensor or a fault needs solid ground, and the model has none; for a "
                "moment on a structure, give a `torque`",
                source->where);
        if (source->type == RV_FORCE &&
            !place(frame, &source->at, "the force", ACTS, i, &structure->sources))
            return false;
    }
    for (int i = 0; i < draft->all.dirichlet.count; i++) {
        const rv_tuple *point = &draft->all.dirichlet.items[i].point;
        if (point->count && !place(frame, point, "the support", ACTS, i, &structure->supports))
            return false;
    }
    for (int r = 0; r < draft->setup->receiver_count; r++) {
        const rv_receiver *receiver = &draft->receivers[r];
        if (!place(frame, &receiver->at,
                   rv_format(draft->scratch, "receiver \"%s\"", receiver->name), WATCHES, r,
                   &structure->receivers))
            return false;
        place_section(frame, r, receiver->at.x);
    }
    return true;
}

rv_turning rv_turning_of(const rv_framework *frame, int32_t node) {
    const rv_node_facts *facts = &frame->facts[node];
    if (facts->turned[0] || facts->turned[1] || facts->turned[2] ||
        (facts->host >= 0 && rv_section_of(frame, facts->host)->kind != RV_TRUSS))
        return RV_TURNS;
    rv_turning most = RV_DOES_NOT_TURN;
    for (const int32_t *m = facts->members; m < facts->members + facts->count; m++) {
        const rv_member *member = &frame->structure->members[*m];
        if (rv_section_of(frame, *m)->kind != RV_TRUSS)
            most = RV_MAX(most, member->released >> (member->nodes[1] == node) & 1 ? RV_HINGED
                                                                                   : RV_TURNS);
    }
    return most;
}
