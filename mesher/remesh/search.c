#include "mesher/remesh/search.h"

#include "mesher/remesh/edits.h"
#include "mesher/remesh/trials.h"

#include <stdlib.h>

enum { STRICT_PASSES = 2, MOST_PASSES = 20, MOST_RANDOM_TRIALS = 1200 };
// Steps are priced against that which this share of the quads fall short of.
static const double usual_share = 0.25;
// Most slivers go without any move of an interface, and a move once made tends to stay.
static const double first_strictness = 5;
// A quad is dear from this price. It then gets so many random trials for each unit above it.
static const double dear_price = 4, trials_per_price = 40;

// The last add a quad, which can only pay beside a dear one.
enum { OPENING_EDITS = 2 };
static rv_edit *const edits[] = {rv_close_row,       rv_close_quad,      rv_close_two_edges,
                                 rv_turn_edge_left,  rv_turn_edge_right, rv_part_two_quads,
                                 rv_part_three_quads};

// Where no one edit pays, two or three together may.
static bool make_random_edits(rv_remesh *job, int quad) {
    rv_quads *mesh = &job->mesh;
    if (rv_quads_draw(mesh, 3) == 0)
        return rv_close_winding_row(mesh, quad, rv_quads_draw(mesh, 4));
    int vertices[4];
    for (int k = 0; k < 4; k++)
        vertices[k] = mesh->quads[quad].vertices[k];
    for (int left = 2 + (rv_quads_draw(mesh, 3) == 0); left > 0; left--) {
        const rv_vertex *vertex = &mesh->vertices[vertices[rv_quads_draw(mesh, 4)]];
        rv_edit *edit = edits[rv_quads_draw(mesh, RV_LENGTH(edits))];
        const int corner = rv_quads_draw(mesh, 4);
        if (vertex->count &&
            !edit(mesh, vertex->around[rv_quads_draw(mesh, vertex->count)], corner))
            return false;
    }
    return true;
}

static bool try_edits(rv_remesh *job, int quad, bool at_random) {
    const double excess = job->mesh.quads[quad].price - dear_price;
    for (int e = 0; e < RV_LENGTH(edits) - (excess > -1 ? 0 : OPENING_EDITS); e++)
        for (int corner = 0; corner < 4; corner++)
            if (rv_remesh_judge_edit(job, edits[e](&job->mesh, quad, corner)))
                return true;
    for (int i = 0; at_random && i < fmin(trials_per_price * excess, MOST_RANDOM_TRIALS); i++)
        if (rv_remesh_judge_edit(job, make_random_edits(job, quad)))
            return true;
    return false;
}

typedef struct {
    double key;
    int quad;
} ranked;

static int compare_ranks(const void *left, const void *right) {
    const ranked *a = left;
    const ranked *b = right;
    return a->key != b->key ? RV_COMPARE(a->key, b->key) : RV_COMPARE(a->quad, b->quad);
}

// Lists the quads from the shortest step up, and prices them against the steps that they now have.
static int rank_quads(rv_remesh *job, ranked *order) {
    rv_quads *mesh = &job->mesh;
    int count = 0;
    for (int q = 0; q < mesh->quad_count; q++)
        if (mesh->quads[q].count)
            order[count++] = (ranked){rv_quad_crossing_time(job, &mesh->quads[q]), q};
    qsort(order, (size_t)count, sizeof *order, compare_ranks);
    job->usual_time = order[(int)(usual_share * count)].key;
    for (int i = 0; i < count; i++) {
        rv_quad *quad = &mesh->quads[order[i].quad];
        rv_quad_appraise(job, quad, rv_quad_shape_price(job, quad));
    }
    return count;
}

// The first pass does most of the coarsening, and random trials would be wasted ahead of it.
void rv_remesh_search(rv_remesh *job) {
    ranked *order = RV_NEW(job->mesh.pool, ranked, job->mesh.quad_count);
    bool busy = true;
    for (int pass = 0; busy && pass < MOST_PASSES; pass++) {
        job->strictness = pass < STRICT_PASSES ? first_strictness : 1;
        const int count = rank_quads(job, order);
        busy = pass < STRICT_PASSES;
        for (int i = 0; i < count; i++) {
            rv_quad *quad = &job->mesh.quads[order[i].quad];
            const bool again = pass <= STRICT_PASSES && quad->price > dear_price; // on new terms
            if (!quad->count || (quad->settled && !again))
                continue;
            busy = true;
            if (try_edits(job, order[i].quad, pass > 0))
                continue;
            quad->settled = true;
            for (int corner = 0; corner < 4; corner++)
                rv_remesh_smooth(job, quad->vertices[corner]);
        }
    }
}
