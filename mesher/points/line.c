// Lists the nodes of the output group, in order along it.
#include "mesher/points/points.h"
#include "mesher/topology/topology.h"

#include <assert.h>
#include <stdlib.h>

// One end of one of the group's edges.
typedef struct {
    int64_t node;
    double x[3];
    int64_t edge;
    bool last; // it comes last of the edge's nodes in their basis
} edge_end;

// An edge as the line runs through it.
typedef struct {
    double start[3]; // of its piece of the line
    int64_t sequence;
    const rv_patch *patch;
    bool backwards;
} stride;

typedef struct {
    const rv_model *model;
    int64_t count, walked;
    rv_patch *edges;
    edge_end *ends, *by_node; // [2 edge + last], and the same sorted
    bool *used;
    stride *strides;
} tracer;

static int compare_points(const double a[3], const double b[3]) {
    for (int i = 0; i < 3; i++)
        if (a[i] != b[i])
            return RV_COMPARE(a[i], b[i]);
    return 0;
}

static int compare_nodes(const void *left, const void *right) {
    return RV_COMPARE(((const edge_end *)left)->node, ((const edge_end *)right)->node);
}

static int compare_places(const void *left, const void *right) {
    return compare_points(((const edge_end *)left)->x, ((const edge_end *)right)->x);
}

static int compare_strides(const void *left, const void *right) {
    const stride *a = left;
    const stride *b = right;
    int order = compare_points(a->start, b->start);
    return order ? order : RV_COMPARE(a->sequence, b->sequence);
}

static int compare_sites(const void *left, const void *right) {
    return compare_points(((const rv_site *)left)->x, ((const rv_site *)right)->x);
}

static void find_ends(tracer *path, int64_t edge) {
    const rv_patch *patch = &path->edges[edge];
    const rv_cell *cell = &path->model->cells[patch->cell];
    const rv_basis *basis = path->model->bases[cell->shape];
    for (int n = 0, found = 0; n < basis->node_count; n++) {
        if (rv_corner_count(basis->support[n]) > 1 ||
            !rv_basis_node_is_on(basis, n, patch->corners))
            continue;
        rv_site site = rv_node_site(path->model, patch->cell, n);
        path->ends[2 * edge + found] = (edge_end){path->model->nodes[cell->first_node + n],
                                                  {site.x[0], site.x[1], site.x[2]},
                                                  edge,
                                                  found};
        found++;
    }
}

// Counts the edges not yet walked at an end's node, and gives one of them.
static int count_exits(const tracer *path, const edge_end *at, const edge_end **exit) {
    const edge_end *end =
        bsearch(at, path->by_node, 2 * (size_t)path->count, sizeof *at, compare_nodes);
    while (end > path->by_node && end[-1].node == at->node)
        end--;
    int count = 0;
    for (; end < path->by_node + 2 * path->count && end->node == at->node; end++)
        if (!path->used[end->edge] && count++ == 0)
            *exit = end;
    return count;
}

static void walk(tracer *path, const edge_end *start) {
    const edge_end *exit = NULL;
    for (const edge_end *at = start; count_exits(path, at, &exit) && exit; path->walked++) {
        path->used[exit->edge] = true;
        path->strides[path->walked] = (stride){{start->x[0], start->x[1], start->x[2]},
                                               path->walked,
                                               &path->edges[exit->edge],
                                               exit->last};
        at = &path->ends[2 * exit->edge + !exit->last];
    }
}

// Open pieces start at their end of least x; then closed ones at their node of least x.
static void trace(rv_pool *pool, tracer *path) {
    size_t end_count = 2 * (size_t)path->count;
    path->ends = RV_NEW(pool, edge_end, end_count);
    path->used = RV_NEW(pool, bool, path->count);
    for (int64_t e = 0; e < path->count; e++)
        find_ends(path, e);
    path->by_node = RV_COPY(pool, path->ends, end_count);
    edge_end *by_place = RV_COPY(pool, path->ends, end_count);
    qsort(path->by_node, end_count, sizeof *path->ends, compare_nodes);
    qsort(by_place, end_count, sizeof *path->ends, compare_places);
    for (int closed = 0; closed < 2; closed++) {
        for (size_t i = 0; i < end_count; i++) {
            const edge_end *exit = NULL;
            if (closed || count_exits(path, &by_place[i], &exit) % 2)
                walk(path, &by_place[i]);
        }
    }
    qsort(path->strides, (size_t)path->count, sizeof *path->strides, compare_strides);
}

static void add_nodes(rv_draft *draft, const rv_patch *patch, bool backwards, int64_t *listed) {
    rv_model *model = draft->model;
    const rv_cell *cell = &model->cells[patch->cell];
    const rv_basis *basis = model->bases[cell->shape];
    for (int i = 0; i < basis->node_count; i++) {
        int n = backwards ? basis->node_count - 1 - i : i;
        int64_t node = model->nodes[cell->first_node + n];
        if (!rv_basis_node_is_on(basis, n, patch->corners) || listed[node])
            continue;
        listed[node] = model->line.count + 1;
        *RV_APPEND(draft->pool, model->line.items, model->line.count) =
            rv_node_site(model, patch->cell, n);
    }
}

static void prefer_lasting_cells(rv_draft *draft, const int64_t *listed) {
    rv_model *model = draft->model;
    for (int64_t c = 0; draft->setup->stage_count && c < model->cell_count; c++) {
        const rv_cell *cell = &model->cells[c];
        for (int n = 0; n < model->bases[cell->shape]->node_count; n++) {
            const int64_t place = listed[model->nodes[cell->first_node + n]];
            if (place && rv_draft_has_total_motion(draft, c) &&
                rv_draft_outlasts(draft, c, model->line.items[place - 1].cell))
                model->line.items[place - 1] = rv_node_site(model, c, n);
        }
    }
}

void rv_draft_trace_line(rv_draft *draft) {
    assert(draft->model->degree == draft->degree);
    rv_model *model = draft->model;
    const int group = draft->output_group;
    if (group < 0)
        return;
    if (draft->model->groups[group].detached)
        rv_draft_warn(draft,
                      "%s: part of output group %s runs along no element and is left out; "
                      "embed it with Curve{...} In Surface{...}",
                      draft->file, rv_draft_group_text(draft, group));
    tracer path = {.model = model};
    for (int64_t p = 0; p < model->patch_count; p++)
        if (model->patches[p].group == group &&
            rv_draft_has_total_motion(draft, model->patches[p].cell))
            *RV_APPEND(draft->scratch, path.edges, path.count) = model->patches[p];
    int64_t *listed = RV_NEW(draft->scratch, int64_t, model->node_total); // its place, from 1
    if (model->groups[group].dimension == 1) {
        path.strides = RV_NEW(draft->scratch, stride, path.count);
        trace(draft->scratch, &path);
        for (int64_t s = 0; s < path.walked; s++)
            add_nodes(draft, path.strides[s].patch, path.strides[s].backwards, listed);
    } else {
        for (int64_t f = 0; f < path.count; f++)
            add_nodes(draft, &path.edges[f], false, listed);
    }
    prefer_lasting_cells(draft, listed);
    if (model->groups[group].dimension > 1 && model->line.count)
        qsort(model->line.items, (size_t)model->line.count, sizeof(rv_site), compare_sites);
    for (int64_t i = 0; i < model->line.count; i++)
        model->line.items[i].item = model->line_total++;
}
