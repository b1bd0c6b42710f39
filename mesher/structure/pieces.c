// Cuts the file's lines and surfaces into members, at the points where the solids have their nodes.
#include "common/base/digest.h"
#include "mesher/structure/framework.h"

#include <stdlib.h>
#include <string.h>

// From a key to a number. Keys are digests, so two that differ are taken never to meet.
typedef struct {
    size_t mask;
    uint64_t *keys;
    int32_t *values; // from 1
} table;

typedef struct {
    rv_framework *frame;
    int count; // of the pieces along an edge
    const double *cuts;
    const rv_basis *bases[RV_SHAPE_COUNT][2];
    table known; // the nodes, the members' elements, and the ends of those
} cutter;

enum { NODE, ELEMENT, LINE_END };

static int32_t *slot_of(const table *known, uint64_t key) {
    size_t slot = (size_t)(key * 0x9e3779b97f4a7c15U >> 24) & known->mask;
    while (known->values[slot] && known->keys[slot] != key)
        slot = (slot + 1) & known->mask;
    known->keys[slot] = key;
    return &known->values[slot];
}

// The same in whichever order the vertices come.
static uint64_t key_of(const rv_drawn_element *element, int kind, const int weights[4]) {
    uint64_t key = 0;
    for (int k = 0; k < element->corner_count; k++) {
        const uint64_t digest =
            rv_digest((int64_t[]){kind, element->vertices[k], weights[k]}, 3 * sizeof(int64_t));
        key += weights[k] ? (digest ^ digest >> 29) * 0xbf58476d1ce4e5b9U : 0;
    }
    return key;
}

// A point of an element's lattice is known by the corners' weights, in whole numbers.
static int32_t *node_slot(const cutter *self, const rv_drawn_element *element, const int at[2]) {
    const int p = self->count, i = at[0], j = at[1];
    const int weights[2][4] = {{p * (p - i - j), p * i, p * j},
                               {(p - i) * (p - j), i * (p - j), (p - i) * j, i * j}};
    return slot_of(&self->known, key_of(element, NODE, weights[element->corner_count == 4]));
}

static int32_t *element_slot(const cutter *self, const rv_drawn_element *element) {
    return slot_of(&self->known, key_of(element, ELEMENT, (int[]){1, 1, 1, 1}));
}

// Set if an element of the curve has this one's vertex at its start, or its end.
static int32_t *end_slot(const cutter *self, const rv_drawn_element *element, int vertex, int end) {
    const int64_t words[] = {LINE_END, element->entity, element->vertices[vertex], end};
    return slot_of(&self->known, rv_digest(words, sizeof words));
}

// Inside a triangle, Blyth and Pozrikidis' points.
static void find_xi(const cutter *self, const rv_drawn_element *element, const int at[2],
                    double xi[3]) {
    const double s = self->cuts[at[0]], t = self->cuts[at[1]];
    const double rest =
        element->corner_count == 3 ? (1 - s - t - self->cuts[self->count - at[0] - at[1]]) / 3 : 0;
    memcpy(xi, (double[]){s + rest, t + rest, 0}, sizeof(double[3]));
}

static void find_place(const cutter *self, const rv_drawn_element *element, const double xi[3],
                       double x[3]) {
    double values[RV_MAX_GEOMETRY_NODES] = {1};
    const rv_basis *basis =
        element->corner_count > 1 ? self->bases[element->shape][element->curved] : NULL;
    if (basis)
        rv_basis_evaluate(basis, xi, values, NULL);
    memset(x, 0, sizeof(double[3]));
    for (int k = 0; k < 3 * (basis ? basis->node_count : 1); k++)
        x[k % 3] += values[k / 3] * element->x[k / 3][k % 3];
}

int32_t rv_add_node(rv_framework *frame, const double x[3]) {
    int64_t count = frame->structure->node_count;
    *RV_APPEND(frame->draft->scratch, frame->facts, count) = (rv_node_facts){.host = -1};
    *RV_APPEND(frame->draft->pool, frame->structure->nodes, frame->structure->node_count) =
        (rv_structure_node){{x[0], x[1], x[2]}};
    return (int32_t)count - 1;
}

static int32_t make_node(const cutter *self, const rv_drawn_element *element, const int at[2]) {
    int32_t *slot = node_slot(self, element, at);
    if (!*slot) {
        double xi[3], x[3];
        find_xi(self, element, at, xi);
        find_place(self, element, xi, x);
        *slot = rv_add_node(self->frame, x) + 1;
    }
    return *slot - 1;
}

static int count_pieces(const cutter *self, const rv_drawn_element *element) {
    return element->corner_count == 1   ? 1
           : element->corner_count == 2 ? self->count
                                        : self->count * self->count;
}

// The lattice points of a piece's corners. A triangle's far half is folded back onto its near one.
static void find_corners(const cutter *self, const rv_drawn_element *element, int piece,
                         int corners[4][2]) {
    const int p = self->count, i = piece % p, j = piece / p;
    const bool folded = element->corner_count == 3 && i + j >= p;
    for (int k = 0; k < element->corner_count; k++) {
        double step[2];
        rv_member_corner(element->corner_count, k, step);
        corners[k][0] = folded ? p - i - (int)step[0] : i + (int)step[0];
        corners[k][1] = folded ? p - j - (int)step[1] : j + (int)step[1];
    }
}

static void add_member(rv_framework *frame, rv_member member, rv_piece piece) {
    int64_t count = frame->structure->member_count;
    *RV_APPEND(frame->draft->scratch, frame->pieces, count) = piece;
    *RV_APPEND(frame->draft->pool, frame->structure->members, frame->structure->member_count) =
        member;
}

static void cut_element(const cutter *self, const rv_drawn_element *element) {
    rv_framework *frame = self->frame;
    const int corners = element->corner_count;
    for (int index = 0; index < count_pieces(self, element); index++) {
        rv_member member = {element->tag, element->group,
                            frame->draft->member_materials[element->group],
                            .corner_count = corners};
        rv_piece piece = {0};
        int at[4][2];
        double middle[3] = {0}, chord[3] = {0};
        find_corners(self, element, index, at);
        for (int k = 0; k < corners; k++) {
            double xi[3];
            member.nodes[k] = make_node(self, element, at[k]);
            find_xi(self, element, at[k], xi);
            for (int a = 0; a < 3; a++) {
                middle[a] += xi[a] / corners;
                chord[a] += frame->structure->nodes[member.nodes[k]].x[a] / corners;
            }
        }
        find_place(self, element, middle, piece.middle);
        piece.bulge = rv_distance(piece.middle, chord);
        for (int end = 0; corners == 2 && end < 2; end++)
            piece.ends[end] =
                at[end][0] == end * self->count && !*end_slot(self, element, end, 1 - end);
        add_member(frame, member, piece);
    }
}

// Format 2.2 repeats an element for each of its groups.
static bool cut_once(const cutter *self, const rv_drawn_element *element) {
    const rv_draft *draft = self->frame->draft;
    int32_t *group = element_slot(self, element);
    if (*group && *group - 1 != element->group)
        return rv_refuse(
            draft->error,
            "%s: %s %d is in both group %s and group %s, so its section is unclear; keep it in one",
            draft->file, rv_entity_word(draft->model->groups[element->group].dimension),
            element->entity, rv_draft_group_text(draft, *group - 1),
            rv_draft_group_text(draft, element->group));
    if (*group)
        return true;
    *group = element->group + 1;
    cut_element(self, element);
    return true;
}

// Its normal is that of a surface, or in 2D points to a line's left.
static rv_group_node measure_piece(const rv_structure *structure, const int32_t *nodes,
                                   int corners) {
    rv_group_node share = {.size = 1};
    rv_member_element piece = {.corner_count = corners};
    for (int k = 0; k < corners; k++)
        memcpy(piece.x[k], structure->nodes[nodes[k]].x, sizeof piece.x[k]);
    if (corners == 1)
        return share;
    rv_member_set_axes(&piece, rv_unit_axes[2]);
    share.size = rv_member_size(&piece) / corners;
    for (int a = 0; a < 3; a++)
        share.normal[a] = (corners == 2 ? -1 : 1) * share.size * piece.axes[2][a];
    return share;
}

// A surface has a size only where it is a shell, and a line where it runs along members.
static void add_group_nodes(const cutter *self, const rv_drawn_element *element) {
    rv_structure *structure = self->frame->structure;
    for (int index = 0; index < count_pieces(self, element); index++) {
        int at[4][2];
        int32_t nodes[4];
        bool whole = element->corner_count <= 2 || *element_slot(self, element);
        find_corners(self, element, index, at);
        for (int k = 0; k < element->corner_count; k++) {
            nodes[k] = *node_slot(self, element, at[k]) - 1;
            whole = whole && nodes[k] >= 0;
        }
        self->frame->partial[element->group] |= !whole;
        rv_group_node share =
            whole ? measure_piece(structure, nodes, element->corner_count) : (rv_group_node){0};
        share.group = element->group;
        for (int k = 0; k < element->corner_count; k++)
            if ((share.node = nodes[k]) >= 0)
                *RV_APPEND(self->frame->draft->pool, structure->group_nodes,
                           structure->group_node_count) = share;
    }
}

bool rv_check_whole(const rv_framework *frame, int group, const char *where) {
    return !frame->partial[group] ||
           rv_refuse(frame->draft->error,
                     "%s: group %s lies neither all on members nor all on solids; make it of their "
                     "own curves or surfaces, "
                     "and of one kind",
                     where, rv_draft_group_text(frame->draft, group));
}

static int compare_group_nodes(const void *left, const void *right) {
    const rv_group_node *a = left, *b = right;
    return a->group != b->group ? RV_COMPARE(a->group, b->group) : RV_COMPARE(a->node, b->node);
}

void rv_merge_group_nodes(rv_structure *structure) {
    rv_group_node *all = structure->group_nodes;
    if (!all)
        return;
    qsort(all, (size_t)structure->group_node_count, sizeof *all, compare_group_nodes);
    rv_group_node *last = all;
    for (const rv_group_node *next = all + 1; next < all + structure->group_node_count; next++) {
        if (compare_group_nodes(last, next)) {
            *++last = *next;
            continue;
        }
        last->size += next->size;
        for (int a = 0; a < 3; a++)
            last->normal[a] += next->normal[a];
    }
    structure->group_node_count = last - all + 1;
}

static int compare_drawn(const void *left, const void *right) {
    const rv_drawn_element *a = left, *b = right;
    const int64_t keys[2][5] = {{a->corner_count > 2, a->group, a->entity, a->vertices[0], a->tag},
                                {b->corner_count > 2, b->group, b->entity, b->vertices[0], b->tag}};
    for (int k = 0; k < 5; k++)
        if (keys[0][k] != keys[1][k])
            return RV_COMPARE(keys[0][k], keys[1][k]);
    return 0;
}

static bool is_repeat(const rv_draft *draft, const rv_drawn_element *element) {
    return element > draft->drawn && element->group == element[-1].group &&
           element->corner_count == element[-1].corner_count &&
           memcmp(element->vertices, element[-1].vertices, sizeof element->vertices) == 0;
}

static void prepare(cutter *self) {
    const rv_draft *draft = self->frame->draft;
    size_t room = 0;
    for (const rv_drawn_element *element = draft->drawn;
         element < draft->drawn + draft->drawn_count; element++)
        room += draft->member_materials[element->group] < 0
                    ? 1
                    : (size_t)(self->count + 2) * (size_t)(self->count + 2);
    while (self->known.mask < 2 * room + 2)
        self->known.mask = 2 * self->known.mask + 1;
    self->known.keys = RV_NEW(draft->scratch, uint64_t, self->known.mask + 1);
    self->known.values = RV_NEW(draft->scratch, int32_t, self->known.mask + 1);
    for (int k = 0; k < 2 * (RV_QUADRILATERAL + 1); k++)
        self->bases[k / 2][k % 2] =
            rv_basis_create(draft->scratch, (rv_shape)(k / 2), 1 + k % 2, false);
    if (draft->drawn)
        qsort(draft->drawn, (size_t)draft->drawn_count, sizeof *draft->drawn, compare_drawn);
    for (const rv_drawn_element *element = draft->drawn;
         element < draft->drawn + draft->drawn_count; element++)
        for (int end = 0;
             element->corner_count == 2 && draft->member_materials[element->group] >= 0 && end < 2;
             end++)
            *end_slot(self, element, end, end) = 1;
}

bool rv_cut_members(rv_framework *frame, int count, const double *cuts) {
    const rv_draft *draft = frame->draft;
    const rv_drawn_element *const end = draft->drawn + draft->drawn_count;
    cutter self = {frame, count, .cuts = cuts};
    prepare(&self);
    for (const rv_drawn_element *element = draft->drawn; element < end; element++)
        if (draft->member_materials[element->group] >= 0 && !cut_once(&self, element))
            return false;
    for (const rv_drawn_element *element = draft->drawn; element < end; element++)
        if (element->corner_count == 1 && draft->on_members[element->group] &&
            draft->model->groups[element->group].detached)
            make_node(&self, element, (int[]){0, 0});
    for (const rv_drawn_element *element = draft->drawn; element < end; element++)
        if (draft->on_members[element->group] && !is_repeat(draft, element))
            add_group_nodes(&self, element);
    rv_merge_group_nodes(frame->structure);
    return true;
}

// The new node lies on every group that has both ends, and the lines stay ahead of the surfaces.
int32_t rv_split_line(rv_framework *frame, int32_t member, double xi) {
    rv_structure *structure = frame->structure;
    const rv_member whole = structure->members[member];
    const rv_member_element element = rv_model_member(frame->model, member);
    double x[3];
    rv_member_place(&element, (double[]){xi, 0}, x);
    const int32_t node = rv_add_node(frame, x);
    for (int64_t i = structure->group_node_count - 1, sorted = i + 1; i >= 0; i--) {
        const rv_group_node other = {structure->group_nodes[i].group, .node = whole.nodes[1]};
        if (structure->group_nodes[i].node == whole.nodes[0] &&
            bsearch(&other, structure->group_nodes, (size_t)sorted, sizeof other,
                    compare_group_nodes))
            *RV_APPEND(frame->draft->pool, structure->group_nodes, structure->group_node_count) =
                (rv_group_node){other.group, .node = node};
    }
    rv_merge_group_nodes(structure);
    add_member(frame, whole, frame->pieces[member]);
    const size_t later = (size_t)(structure->member_count - 1 - member);
    memmove(structure->members + member + 1, structure->members + member, later * sizeof whole);
    memmove(frame->pieces + member + 1, frame->pieces + member, later * sizeof *frame->pieces);
    for (int32_t n = 0; n < node; n++)
        frame->facts[n].host += frame->facts[n].host > member;
    for (int half = 0; half < 2; half++) {
        structure->members[member + half].nodes[1 - half] = node;
        frame->pieces[member + half].ends[1 - half] = false;
    }
    return node;
}

void rv_list_members_at_nodes(rv_framework *frame) {
    for (int32_t m = 0; m < frame->structure->member_count; m++) {
        const rv_member *member = &frame->structure->members[m];
        for (int k = 0; k < member->corner_count; k++) {
            rv_node_facts *facts = &frame->facts[member->nodes[k]];
            *RV_APPEND(frame->draft->scratch, facts->members, facts->count) = m;
        }
    }
}
