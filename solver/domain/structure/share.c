#include "solver/domain/structure/share.h"

#include "common/model/places.h"
#include "solver/parallel/halo.h"

#include <stdlib.h>
#include <string.h>

// With fewer members on a rank, exchanges cost more than sharing them saves.
enum { MEMBERS_A_RANK = 2000 };

typedef struct {
    double key;
    int32_t member;
} placed;

static int compare_placed(const void *left, const void *right) {
    const placed *a = left, *b = right;
    return a->key != b->key ? RV_COMPARE(a->key, b->key) : RV_COMPARE(a->member, b->member);
}

// Recursive bisection across the longest side.
static void bisect(const rv_structure *structure, placed *items, int64_t count, int first_rank,
                   int rank_count, int32_t *ranks) {
    rv_box box = RV_EMPTY_BOX;
    double x[3];
    for (int64_t i = 0; i < count; i++) {
        ranks[items[i].member] = first_rank;
        rv_member_middle(structure, items[i].member, x);
        rv_widen_box(&box, x);
    }
    if (rank_count == 1)
        return;
    int axis = 0;
    for (int a = 1; a < 3; a++)
        axis = box.upper[a] - box.lower[a] > box.upper[axis] - box.lower[axis] ? a : axis;
    for (int64_t i = 0; i < count; i++) {
        rv_member_middle(structure, items[i].member, x);
        items[i].key = x[axis];
    }
    qsort(items, (size_t)count, sizeof *items, compare_placed);
    const int lower = rank_count / 2;
    const int64_t split = count * lower / rank_count;
    bisect(structure, items, split, first_rank, lower, ranks);
    bisect(structure, items + split, count - split, first_rank + lower, rank_count - lower, ranks);
}

static void share_members(rv_pool *pool, rv_pool *scratch, const rv_team *team,
                          const rv_model *model, rv_structure_share *share) {
    const rv_structure *structure = model->structure;
    const int64_t count = structure->member_count;
    const int64_t worthwhile = model->cell_total ? RV_MAX(count / MEMBERS_A_RANK, 1) : team->size;
    placed *items = RV_NEW(scratch, placed, count);
    int32_t *ranks = RV_NEW(scratch, int32_t, count);
    for (int32_t m = 0; m < count; m++)
        items[m].member = m;
    bisect(structure, items, count, 0, (int)RV_MIN(worthwhile, team->size), ranks);
    for (int32_t m = 0; m < count; m++) {
        if (ranks[m] == team->rank)
            *RV_APPEND(pool, share->members.items, share->members.count) = m;
        for (int k = 0; k < structure->members[m].corner_count; k++)
            share->ranks[structure->members[m].nodes[k]] = ranks[m];
    }
}

typedef struct {
    const rv_model *model;
    bool *nodes, *anchors; // that are needed
    bool grown;
} closure;

static void need(closure *self, int64_t id) {
    const rv_structure *structure = self->model->structure;
    const rv_anchor *anchor = id < self->model->node_total ? rv_find_anchor(structure, id) : NULL;
    bool *flag = anchor ? &self->anchors[anchor - structure->anchors]
                        : &self->nodes[rv_structure_node_of(self->model, id)];
    self->grown = self->grown || !*flag;
    *flag = true;
}

// A node needs all those on which its equations make it depend, in any stage.
static void follow_equations(closure *self, int rank) {
    const rv_structure *structure = self->model->structure;
    do {
        self->grown = false;
        for (const rv_equation *own = structure->equations;
             own < structure->equations + structure->equation_count; own++) {
            const int64_t node = rv_structure_node_of(self->model, own->id);
            for (int64_t t = 0; (node < 0 ? rank == 0 : self->nodes[node]) && t < own->term_count;
                 t++)
                need(self, structure->terms[own->first_term + t].id);
        }
    } while (self->grown);
}

const rv_structure_share *rv_share_structure(rv_pool *pool, const rv_team *team,
                                             const rv_model *model) {
    const rv_structure *structure = model->structure;
    if (!structure)
        return NULL;
    rv_pool *scratch = rv_pool_create();
    rv_structure_share share = {.ranks = RV_NEW(pool, int32_t, structure->node_count)};
    share_members(pool, scratch, team, model, &share);
    closure needed = {model, RV_NEW(scratch, bool, structure->node_count),
                      .anchors = RV_NEW(scratch, bool, structure->anchor_count)};
    for (int32_t n = 0; n < structure->node_count; n++) // so that no rank is without any
        needed.nodes[n] =
            share.ranks[n] == team->rank || (n == 0 && !model->cell_total && !share.members.count);
    for (int32_t i = 0; i < share.members.count; i++)
        for (int k = 0; k < structure->members[share.members.items[i]].corner_count; k++)
            needed.nodes[structure->members[share.members.items[i]].nodes[k]] = true;
    for (const rv_fixture_site *site = structure->fixture_sites;
         site < structure->fixture_sites + structure->fixture_site_count; site++)
        for (int end = 0; rv_rank_of_id(&share, model, site->id) == team->rank &&
                          end < 1 + (site->other_id >= 0);
             end++)
            need(&needed, end ? site->other_id : site->id);
    follow_equations(&needed, team->rank);
    for (int64_t i = 0; i < structure->anchor_count; i++)
        if (needed.anchors[i])
            *RV_APPEND(pool, share.ids, share.id_count) = structure->anchors[i].id;
    for (int64_t k = 0; k < 2 * structure->node_count; k++)
        if (needed.nodes[k / 2])
            *RV_APPEND(pool, share.ids, share.id_count) = rv_structure_id(model, 0) + k;
    rv_pool_destroy(scratch);
    return RV_COPY(pool, &share, 1);
}
