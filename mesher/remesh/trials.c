#include "mesher/remesh/trials.h"

#include "mesher/remesh/moves.h"

static const double least_gain_of_edit = 0.05;
// Moving vertices does not rescue an edit that leaves an edge this many times too long.
static const double hopeless_oversize = 1.5;
// An edit is given up once so many more rounds of moves, as good as the last, would not make it
// pay.
static const double patience = 4;
// A group keeps its area to within this share, so that a thin layer is not lost bit by bit.
static const double area_share = 0.02;

static double gain_of_trial(const rv_quads *mesh) {
    double gain = 0;
    for (int i = 0; i < mesh->changed_quad_count; i++) {
        const rv_quad *quad = &mesh->quads[mesh->changed_quads[i].index];
        gain += mesh->changed_quads[i].before.price - (quad->count ? quad->price : 0);
    }
    return gain;
}

static void appraise_trial(rv_remesh *job) {
    rv_quads *mesh = &job->mesh;
    for (int i = 0; i < mesh->changed_vertex_count; i++)
        rv_remesh_limit_edges(job, &mesh->vertices[mesh->changed_vertices[i].index]);
    for (int i = 0; i < mesh->changed_quad_count; i++) {
        rv_quad *quad = &mesh->quads[mesh->changed_quads[i].index];
        if (quad->count)
            rv_quad_appraise(job, quad, rv_quad_shape_price(job, quad));
    }
}

// Adds the trial's changes of area to the groups, or with a sign of -1 takes them back.
static void book_areas(rv_remesh *job, double sign) {
    const rv_quads *mesh = &job->mesh;
    for (int i = 0; i < mesh->changed_quad_count; i++) {
        const rv_quad *before = &mesh->changed_quads[i].before;
        const rv_quad *quad = &mesh->quads[mesh->changed_quads[i].index];
        job->groups[before->group].area -= sign * before->area;
        job->groups[quad->group].area += sign * quad->area;
    }
}

// A speck of soil may change by more than its share, but never goes altogether.
static bool keeps_its_area(const rv_remesh *job, int index) {
    const rv_remesh_group *group = &job->groups[index];
    const double speck = pow(job->tolerance * group->wavelength, 2);
    return fabs(group->area - group->drawn_area) <= fmax(area_share * group->drawn_area, speck) &&
           group->area >= 1e-3 * group->drawn_area;
}

static bool is_allowed(const rv_remesh *job, const rv_changed_quad *change) {
    const rv_quad *quad = &job->mesh.quads[change->index];
    return keeps_its_area(job, change->before.group) &&
           (!quad->count ||
            (quad->price < RV_FOLDED_PRICE && rv_quad_oversize(job, quad) < 1 + 1e-6 &&
             keeps_its_area(job, quad->group) && isfinite(rv_quad_shift(job, quad).distance)));
}

static bool is_worth_keeping(rv_remesh *job, double least_gain) {
    const rv_quads *mesh = &job->mesh;
    if (gain_of_trial(mesh) <= least_gain)
        return false;
    appraise_trial(job);
    book_areas(job, 1);
    bool worth = gain_of_trial(mesh) > least_gain;
    for (int i = 0; worth && i < mesh->changed_quad_count; i++)
        worth = is_allowed(job, &mesh->changed_quads[i]);
    if (!worth)
        book_areas(job, -1);
    return worth;
}

static bool end_trial(rv_remesh *job, bool edited) {
    rv_quads *mesh = &job->mesh;
    if (!is_worth_keeping(job, edited ? least_gain_of_edit : 0)) {
        rv_quads_undo(mesh);
        return false;
    }
    for (int i = 0; i < mesh->changed_quad_count; i++) {
        rv_quad *quad = &mesh->quads[mesh->changed_quads[i].index];
        const double before = mesh->changed_quads[i].before.price;
        quad->settled = quad->settled && !edited && fabs(quad->price - before) < 0.1 * before;
    }
    rv_quads_keep(mesh);
    return true;
}

bool rv_remesh_judge_edit(rv_remesh *job, bool made) {
    static const double shares[] = {0.3, 0.2, 0.12, 0.2, 0.06, 0.12, 0.03};
    rv_quads *mesh = &job->mesh;
    bool hopeful = made;
    for (int i = 0; hopeful && i < mesh->changed_quad_count; i++) {
        const rv_quad *own = &mesh->quads[mesh->changed_quads[i].index];
        hopeful = !own->count || rv_quad_oversize(job, own) < hopeless_oversize;
    }
    if (!hopeful) {
        rv_quads_undo(mesh);
        return false;
    }
    appraise_trial(job);
    const int count = mesh->changed_vertex_count;
    double gain = gain_of_trial(mesh);
    for (int round = 0; hopeful && gain <= least_gain_of_edit && round < RV_LENGTH(shares);
         round++) {
        for (int i = 0; i < count; i++)
            rv_remesh_relax(job, mesh->changed_vertices[i].index, shares[round]);
        const double before = gain;
        gain = gain_of_trial(mesh);
        hopeful = gain + patience * (gain - before) > 0;
    }
    return end_trial(job, true);
}

void rv_remesh_smooth(rv_remesh *job, int vertex) {
    static const double shares[] = {0.25, 0.1, 0.04};
    for (int i = 0; i < RV_LENGTH(shares); i++) {
        rv_remesh_relax(job, vertex, shares[i]);
        end_trial(job, false);
    }
}
