// Puts point supports on nodes, and checks supports that reach into the strip.
#include "mesher/topology/topology.h"

#include "common/base/vector.h"
#include "common/model/structure.h"
#include "mesher/points/points.h"
#include "mesher/site/site.h"

#include <assert.h>

// What typed coordinates may be off by, as a share of the spacing of the nodes.
static const double typing_slack = 1e-3;

// Of two cells at one node, one that is present in the stage, and then the one that lasts longer.
static bool holds_better(const rv_draft *draft, int stage, int64_t cell, int64_t other) {
    const bool present = rv_draft_is_present(draft, stage, cell);
    return present == rv_draft_is_present(draft, stage, other)
               ? rv_draft_outlasts(draft, cell, other)
               : present;
}

static rv_site find_nearest_node(const rv_draft *draft, int stage, const double x[3],
                                 int64_t *node) {
    const rv_model *model = draft->model;
    rv_site best = {.cell = -1};
    double least = INFINITY;
    for (int64_t c = 0; c < model->cell_count; c++) {
        if (model->cells[c].role == RV_ROLE_PML)
            continue;
        rv_geometry geometry = rv_model_geometry(model, c);
        double reach = 0;
        for (int n = 1; n < geometry.basis->node_count; n++)
            reach = fmax(reach, rv_distance(geometry.x[0], geometry.x[n]));
        if (rv_distance(x, geometry.x[0]) - 2 * reach > least) // 2 allows for curved sides
            continue;
        for (int n = 0; n < model->bases[model->cells[c].shape]->node_count; n++) {
            rv_site site = rv_node_site(model, c, n);
            const int64_t number = model->nodes[model->cells[c].first_node + n];
            if (best.cell >= 0 && (number == *node ? !holds_better(draft, stage, c, best.cell)
                                                   : !(rv_distance(x, site.x) < least)))
                continue;
            least = rv_distance(x, site.x);
            best = site;
            *node = number;
        }
    }
    return best;
}

static bool place_point(rv_draft *draft, int stage, int item, rv_placed_node *found) {
    rv_model *model = draft->model;
    const rv_tuple *point = &draft->all.dirichlet.items[item].point;
    rv_site site = find_nearest_node(draft, stage, point->x, &found->node);
    rv_geometry geometry = rv_model_geometry(model, site.cell);
    double spacing = rv_geometry_longest_edge(&geometry) / model->degree;
    if (!(rv_distance(point->x, site.x) <= typing_slack * spacing + rv_tolerance(0, site.x)))
        return rv_refuse(
            draft->error,
            "%s: the support at %s is not at a node; the nearest is %s. Move it "
            "there, or put a Point of the geometry where it should be%s",
            point->where, rv_draft_point_text(draft, point->x), rv_draft_point_text(draft, site.x),
            draft->setup->mesh.scale != 1 ? ". Positions are those after mesh.scale" : "");
    if (stage < draft->setup->stage_count && !rv_draft_is_present(draft, stage, site.cell))
        rv_draft_warn(
            draft,
            "%s: the node at %s is absent in %s, so this support does nothing until it is built",
            point->where, rv_draft_point_text(draft, site.x), rv_draft_stage_text(draft, stage));
    site.item = item;
    *RV_APPEND(draft->pool, model->supports.items, model->supports.count) = site;
    for (int a = 0; a < 3; a++)
        found->x[a] = site.x[a];
    return true;
}

// To hold the scattered motion at zero is a way to close the strip. To move it has no meaning.
static bool check_in_strip(rv_draft *draft, const rv_condition *support, bool moves_with_wave,
                           const double x[3]) {
    const char *fact = rv_format(draft->scratch,
                                 "%s: this support reaches the strip at %s, where it holds only "
                                 "the scattered motion",
                                 support->where, rv_draft_point_text(draft, x));
    for (int a = 0; moves_with_wave && a < 3; a++)
        if (support->values[a].expression || support->values[a].constant != 0)
            return rv_refuse(draft->error,
                             "%s, so it cannot prescribe a displacement; keep it to the interior",
                             fact);
    rv_draft_warn(draft,
                  "%s: the free field still moves those nodes, and scattered waves reflect "
                  "from them; keep it to the interior to hold the total motion",
                  fact);
    return true;
}

static const rv_placed_node *find_scattered(const rv_draft *draft, const rv_group_names *groups,
                                            const bool *scattered) {
    for (int g = 0; g < groups->count; g++) {
        if (rv_draft_is_cut(draft, &groups->items[g]))
            continue;
        int64_t count = 0;
        const rv_placed_node *nodes = rv_draft_group_nodes(
            draft, rv_model_find_lower_group(draft->model, groups->items[g].name), &count);
        for (int64_t n = 0; n < count; n++)
            if (scattered[nodes[n].node])
                return &nodes[n];
    }
    return NULL;
}

// Whether a wave comes while the supports of the analysis with this index are on.
static bool meets_a_wave(const rv_case *setup, int index) {
    if (index == setup->stage_count)
        return rv_case_has_wave(setup);
    for (int s = index; s <= setup->stage_count && rv_stage_lasts_into(&setup->stages[index], s);
         s++) {
        const rv_stage later = rv_case_stage(setup, s);
        if (rv_stage_has_wave(&later))
            return true;
    }
    return false;
}

static bool place_supports(rv_draft *draft, int index) {
    const rv_stage stage = rv_case_stage(draft->setup, index);
    const rv_conditions *supports = &stage.dirichlet;
    const bool *scattered = supports->count && meets_a_wave(draft->setup, index)
                                ? rv_draft_scattered_nodes(draft)
                                : NULL;
    for (int i = 0; i < supports->count; i++) {
        const rv_condition *support = &supports->items[i];
        const rv_structure *structure = draft->model->structure;
        if (structure &&
            rv_structure_point_node(&structure->supports, stage.first_support + i) >= 0)
            continue;
        rv_placed_node point = {0};
        if (support->point.count && !place_point(draft, index, stage.first_support + i, &point))
            return false;
        if (!scattered)
            continue;
        const rv_placed_node *outside = support->point.count && scattered[point.node]
                                            ? &point
                                            : find_scattered(draft, &support->groups, scattered);
        if (outside && !check_in_strip(draft, support, rv_stage_has_wave(&stage), outside->x))
            return false;
    }
    return true;
}

bool rv_draft_place_supports(rv_draft *draft) {
    assert(draft->model->degree == draft->degree);
    bool done = place_supports(draft, draft->setup->stage_count);
    for (int s = 0; done && s < draft->setup->stage_count; s++)
        done = place_supports(draft, s);
    return done;
}
