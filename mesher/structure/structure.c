#include "common/fem/quadrature.h"
#include "common/model/places.h"
#include "mesher/structure/framework.h"
#include "mesher/topology/topology.h"

#include <string.h>

// The sine of the least angle between a beam and its orientation, and the most that a shell's
// corners may be out of its plane, over its size.
static const double LEAST_ANGLE = 0.02, MOST_WARP = 0.1;

// Unless the case asks for another count, they are at the solids' nodes, which are those of two
// elements along an edge that was split. Returns the count of the pieces.
static int find_cuts(const rv_draft *draft, bool split, double cuts[2 * RV_MAX_DEGREE + 1]) {
    const int degree = draft->setup->mesh.pieces ? draft->setup->mesh.pieces : draft->degree;
    double points[RV_MAX_DEGREE + 1];
    rv_lobatto_points(degree + 1, points, (double[RV_MAX_DEGREE + 1]){0});
    for (int i = 0; i <= degree; i++) {
        const double point =
            draft->model->cell_count && degree == draft->degree ? points[i] : (double)i / degree;
        cuts[i] = point / (1 + split);
        if (split)
            cuts[degree + i] = (1 + point) / 2;
    }
    return degree * (1 + split);
}

// What is wrong with a member's shape, or NULL.
static const char *find_fault(const rv_member_element *member) {
    const int count = member->corner_count;
    const double size = rv_member_size(member);
    if (count == 2)
        return size > rv_tolerance(0, member->x[0])
                   ? NULL
                   : "has no length; join its ends, or draw it again";
    for (int k = 0; k < count; k++) {
        double sides[2][3], normal[3];
        for (int j = 0; j < 6; j++)
            sides[j / 3][j % 3] =
                member->x[(k + (j / 3 ? count - 1 : 1)) % count][j % 3] - member->x[k][j % 3];
        rv_cross(sides[0], sides[1], normal);
        if (!(rv_dot(normal, member->axes[2]) > 1e-6 * size))
            return "is folded or flat; mesh again so that every corner's angle is under 180 "
                   "degrees";
        if (fabs(rv_dot(sides[0], member->axes[2])) > 2 * MOST_WARP * sqrt(size))
            return "is far from flat; use smaller elements there, or triangles";
    }
    return NULL;
}

static bool check_member(const rv_framework *frame, int32_t index) {
    const rv_draft *draft = frame->draft;
    const rv_member_element member = rv_model_member(frame->model, index);
    const rv_tuple *orientation = &member.section->orientation;
    const char *fault = find_fault(&member);
    if (fault)
        return rv_refuse(draft->error, "%s: %s %s", draft->file,
                         rv_describe_member(draft->scratch, frame->model, index), fault);
    double across[3];
    rv_cross(member.axes[0], orientation->x, across);
    return !orientation->count || rv_norm(across) > LEAST_ANGLE * rv_norm(orientation->x) ||
           rv_refuse(draft->error,
                     "%s: %s runs along its own orientation, so its depth has no direction; give "
                     "one across the beam, or put the "
                     "beams that run this way in a group of their own",
                     orientation->where, rv_describe_member(draft->scratch, frame->model, index));
}

// As each stage builds them.
static bool check_members(rv_framework *frame) {
    const rv_draft *draft = frame->draft;
    for (int32_t m = 0; m < frame->structure->member_count; m++) {
        rv_member *member = &frame->structure->members[m];
        const int first = member->material;
        for (int s = -1; s < draft->setup->stage_count; s++) {
            const int given = s < 0 ? first : draft->states[s][member->group].material;
            if (given < 0 || (s >= 0 && given == member->material))
                continue;
            member->material = given;
            if (!check_member(frame, m))
                return false;
        }
        member->material = first;
    }
    return true;
}

static bool is_hinge(const rv_framework *frame, const rv_group_names *hinges, int32_t node) {
    for (int g = 0; g < hinges->count; g++) {
        int64_t count = 0;
        const rv_group_node *nodes = rv_nodes_of_group(
            frame->structure, rv_model_find_group(frame->model, 0, hinges->items[g].name), &count);
        for (int64_t i = 0; i < count; i++)
            if (nodes[i].node == node)
                return true;
    }
    return false;
}

static void release_ends(rv_framework *frame) {
    for (int32_t m = 0; m < frame->structure->member_count; m++) {
        rv_member *member = &frame->structure->members[m];
        const rv_cross_section *section = rv_section_of(frame, m);
        for (int end = 0; member->corner_count == 2 && end < 2; end++)
            member->released |= ((section->released[end] && frame->pieces[m].ends[end]) ||
                                 is_hinge(frame, &section->hinges, member->nodes[end]))
                                << end;
    }
}

static void measure(rv_framework *frame) {
    rv_box box = rv_structure_box(frame->structure);
    for (int64_t i = 0; i < frame->draft->drawn_count; i++)
        for (int k = 0; k < frame->draft->drawn[i].corner_count; k++)
            rv_widen_box(&box, frame->draft->drawn[i].x[k]);
    memcpy(frame->model->lower, box.lower, sizeof box.lower);
    memcpy(frame->model->upper, box.upper, sizeof box.upper);
}

bool rv_draft_build_structure(rv_draft *draft, bool split) {
    const rv_structure_case *setup = draft->setup->structure;
    rv_model *model = draft->model;
    if (!rv_case_has_structure(draft->setup))
        return true;
    model->structure = RV_NEW(draft->pool, rv_structure, 1);
    rv_framework *frame = draft->framework = RV_NEW(draft->scratch, rv_framework, 1);
    *frame =
        (rv_framework){draft,
                       model,
                       model->structure,
                       model->cell_count ? rv_locator_create(draft->scratch, model) : NULL,
                       .links = RV_NEW(draft->scratch, rv_linked_nodes, setup->link_count),
                       .fixture_nodes = rv_allocate(draft->scratch, (size_t)setup->fixture_count,
                                                    sizeof *frame->fixture_nodes),
                       .partial = RV_NEW(draft->scratch, bool, model->group_count),
                       .warned = RV_NEW(draft->scratch, bool, model->group_count)};
    double cuts[2 * RV_MAX_DEGREE + 1];
    const int count = find_cuts(draft, split, cuts);
    if (!rv_cut_members(frame, count, cuts))
        return false;
    if (!model->cell_count)
        measure(frame);
    if (!check_members(frame) || !rv_place_points(frame))
        return false;
    release_ends(frame);
    rv_list_members_at_nodes(frame);
    return true;
}

static rv_turning turning_of_group(const rv_framework *frame, const char *name) {
    int64_t count = 0;
    const rv_group_node *nodes =
        rv_nodes_of_group(frame->structure, rv_model_find_lower_group(frame->model, name), &count);
    rv_turning most = RV_DOES_NOT_TURN;
    for (int64_t i = 0; i < count; i++)
        most = RV_MAX(most, rv_turning_of(frame, nodes[i].node));
    return most;
}

// `frame` is NULL with no structure.
static bool check_held_rotation(const rv_draft *draft, const rv_framework *frame, int item,
                                const rv_value *rotation) {
    const rv_condition *support = &draft->all.dirichlet.items[item];
    const int32_t node = frame ? rv_structure_point_node(&frame->structure->supports, item) : -1;
    const char *place = support->point.count && (node < 0 || !rv_turning_of(frame, node))
                            ? rv_format(draft->scratch, "the node at %s",
                                        rv_draft_point_text(draft, support->point.x))
                            : NULL;
    for (int g = 0; g < support->groups.count; g++)
        if (!frame || !turning_of_group(frame, support->groups.items[g].name))
            place = rv_format(draft->scratch, "group %s", support->groups.items[g].name);
    return !place || rv_refuse(draft->error,
                               "%s: %s has no rotation to hold, since it is on no beam, shell or "
                               "link; remove the key",
                               rotation->where, place);
}

static bool check_rotations(const rv_draft *draft, const rv_framework *frame) {
    for (int k = 0; k < 3 * draft->all.dirichlet.count; k++) {
        const rv_value *rotation = &draft->all.dirichlet.items[k / 3].rotations[k % 3];
        if (rotation->given && !check_held_rotation(draft, frame, k / 3, rotation))
            return false;
    }
    for (int i = 0; i < draft->all.source_count; i++) {
        const rv_source *source = &draft->all.sources[i];
        const int32_t node = frame ? rv_structure_point_node(&frame->structure->sources, i) : -1;
        if (rv_norm(source->torque) > 0 && (node < 0 || rv_turning_of(frame, node) != RV_TURNS))
            return rv_refuse(draft->error,
                             "%s: nothing at %s can take a torque; put it on a beam, a shell or a "
                             "link, away from any hinge",
                             source->where, rv_draft_point_text(draft, source->at.x));
    }
    return true;
}

// A group that is not a face of the solids is loaded on the structure alone.
static bool check_tractions(const rv_framework *frame) {
    const rv_conditions *all = &frame->draft->all.tractions;
    for (const rv_condition *traction = all->items; traction < all->items + all->count;
         traction++) {
        for (int g = 0; g < traction->groups.count; g++) {
            const int group =
                rv_model_find_lower_group(frame->model, traction->groups.items[g].name);
            if (!rv_group_is_of_faces(frame->model, group) &&
                !rv_check_whole(frame, group, traction->where))
                return false;
        }
    }
    return true;
}

// The strip carries the scattered motion alone.
static bool check_anchors(const rv_framework *frame) {
    const rv_structure *structure = frame->structure;
    const bool *scattered = rv_draft_scattered_nodes(frame->draft);
    for (const rv_anchor *anchor = structure->anchors;
         scattered && anchor < structure->anchors + structure->anchor_count; anchor++)
        if (scattered[anchor->id])
            return rv_refuse(frame->draft->error,
                             "%s: the structure reaches %s at %s, where the wave comes in; keep it "
                             "to the interior, or widen that",
                             frame->draft->file, rv_draft_strip_text(frame->draft),
                             rv_draft_point_text(frame->draft, anchor->x));
    return true;
}

bool rv_draft_join_structure(rv_draft *draft) {
    rv_framework *frame = draft->framework;
    if (!frame)
        return check_rotations(draft, NULL);
    frame->anchored = RV_NEW(draft->scratch, bool, frame->model->node_total);
    if (!rv_find_links(frame) || !rv_place_fixtures(frame) || !check_rotations(draft, frame) ||
        !check_tractions(frame) || !rv_write_equations(frame) || !check_anchors(frame))
        return false;
    if (!frame->model->cell_count)
        measure(frame);
    else if (!frame->structure->anchor_count)
        rv_draft_warn(draft,
                      "%s: the structure touches no solid, so the two move apart; draw it on or in "
                      "the ground",
                      draft->file);
    rv_structure_index(draft->pool, frame->model);
    return true;
}
