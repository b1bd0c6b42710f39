// The outline of a site that is drawn as a box: which way is up, which faces absorb, and whether a
// strip can be grown on them.
#include "mesher/site/extrude.h"

#include "common/base/vector.h"
#include "common/model/boundary_groups.h"
#include "mesher/site/site.h"

static int base_side(const rv_draft *draft) {
    const double *up = draft->model->ground.up;
    const int axis = up[1] != 0 ? 1 : 2;
    return 2 * axis + (up[axis] < 0);
}

static bool is_upright(const rv_draft *draft, int side) {
    return side >= 0 && side / 2 != base_side(draft) / 2;
}

// A mesh that is drawn for a paraxial boundary shows which way is up by its group 1. One that only
// has the number by chance, such as the ground, does not run along both ends.
static const bool *find_numbered_boundary(const rv_draft *draft) {
    const rv_model *model = draft->model;
    const int group = rv_model_find_group(model, model->dimension - 1,
                                          draft->setup->absorbing.groups.items[0].name);
    bool ends[2] = {false};
    for (const rv_patch *p = model->patches; p < model->patches + model->patch_count; p++)
        for (int side = 0; side < 2 && p->group == group; side++)
            ends[side] = ends[side] || rv_draft_lies_in_side(draft, p->cell, p->corners, side);
    bool *groups = RV_NEW(draft->scratch, bool, model->group_count);
    if (ends[0] && ends[1])
        groups[group] = true;
    return rv_draft_outer_faces_in(draft, groups);
}

static void find_up(rv_draft *draft, const bool *cut) {
    const bool *closed = draft->setup->absorbing.unnamed
                             ? find_numbered_boundary(draft)
                             : rv_draft_outer_faces_in(draft, draft->absorbs);
    bool any = false;
    for (int64_t f = 0; f < draft->outer_count; f++)
        any = any || closed[f];
    bool *border = RV_NEW(draft->scratch, bool, draft->outer_count);
    for (int64_t f = 0; any && f < draft->outer_count; f++)
        border[f] = closed[f] || cut[f];
    rv_draft_find_open_side(draft, border);
}

// The strip closes the base, and every upright side that is no cut.
static bool needs_strip(const rv_draft *draft, int side, bool cut) {
    return side == base_side(draft) || (is_upright(draft, side) && !cut);
}

static int add_absorbing_group(rv_draft *draft) {
    rv_model *model = draft->model;
    const int group = (int)model->group_count;
    draft->absorbs = rv_reserve(draft->scratch, draft->absorbs, (size_t)group, sizeof(bool));
    *RV_APPEND(draft->pool, model->groups, model->group_count) =
        (rv_group){model->dimension - 1, RV_FOUND_BOUNDARY_NUMBER, .name = RV_FOUND_BOUNDARY_NAME};
    draft->absorbs[group] = true;
    rv_model_choose_absorbing(model);
    return group;
}

static void find_boundary(rv_draft *draft, const bool *cut) {
    rv_model *model = draft->model;
    const int group = add_absorbing_group(draft);
    for (int64_t f = 0; f < draft->outer_count; f++) {
        const rv_facet *face = &draft->outer[f];
        if (needs_strip(draft, rv_draft_side_of(draft, face), cut[f]))
            *RV_APPEND(draft->pool, model->patches, model->patch_count) =
                (rv_patch){face->cell, group, face->corners};
    }
}

static bool refuse_outline(const rv_draft *draft, const rv_facet *face, const char *cause) {
    return rv_refuse(draft->error,
                     "%s: the outline is not a box, which a PML needs: at %s %s; draw upright "
                     "sides along the axes and a level base, or set absorbing.type to paraxial%s",
                     draft->file, rv_draft_point_text(draft, face->x), cause,
                     rv_draft_up_hint(draft));
}

// Only the sides may meet the base, and only the ground the sides. A tunnel may leave by a cut.
static bool check_is_box(const rv_draft *draft, const bool *cut) {
    const int base = base_side(draft);
    bool is_cut[RV_SIDE_COUNT] = {false};
    for (int64_t f = 0; f < draft->outer_count; f++)
        if (cut[f])
            is_cut[rv_draft_side_of(draft, &draft->outer[f])] = true;
    for (const rv_facet *face = draft->outer; face < draft->outer + draft->outer_count; face++) {
        if (needs_strip(draft, rv_draft_side_of(draft, face), false))
            continue;
        if (rv_draft_touches_side(draft, face->cell, face->corners, base))
            return refuse_outline(draft, face, "it leaves the base, and is not one of the sides");
        const bool overhangs = rv_dot(face->normal, draft->model->ground.up) < -1e-6;
        for (int side = 0; overhangs && side < 2 * draft->model->dimension; side++)
            if (needs_strip(draft, side, is_cut[side]) &&
                rv_draft_touches_side(draft, face->cell, face->corners, side))
                return refuse_outline(draft, face, "a side overhangs, or has a hole");
    }
    return true;
}

static bool check_encloses(const rv_draft *draft, const bool *cut) {
    const bool *absorbing = rv_draft_outer_faces_in(draft, draft->absorbs);
    bool any_side = false;
    for (int64_t f = 0; f < draft->outer_count; f++) {
        const int side = rv_draft_side_of(draft, &draft->outer[f]);
        if (needs_strip(draft, side, cut[f]) && !absorbing[f])
            return rv_refuse(draft->error,
                             "%s: the boundary of %s does not absorb at %s, but the strip is grown "
                             "from the base and from every side; name them all in "
                             "absorbing.groups, or leave that key out%s",
                             draft->setup->absorbing.where, draft->file,
                             rv_draft_point_text(draft, draft->outer[f].x),
                             draft->setup->tie_count
                                 ? ". Between tied sides, set absorbing.type to paraxial"
                                 : "");
        any_side = any_side || (absorbing[f] && is_upright(draft, side));
    }
    return any_side ||
           rv_refuse(draft->error,
                     "%s: every side of %s is tied or on rollers, so no strip can be grown to show "
                     "the layers; set absorbing.type to paraxial, which is exact under a column",
                     draft->setup->absorbing.where, draft->file);
}

bool rv_draft_read_outline(rv_draft *draft) {
    if (!rv_draft_has_found_boundary(draft) && draft->strip != RV_STRIP_GROWN)
        return true;
    if (!rv_draft_check_up(draft))
        return false;
    rv_draft_find_cuts(draft);
    const bool *cut = rv_draft_cut_faces(draft);
    draft->cuts = NULL; // they are found again once the groups and the roles are final
    find_up(draft, cut);
    if (rv_draft_has_found_boundary(draft))
        find_boundary(draft, cut);
    return check_is_box(draft, cut) &&
           (draft->strip != RV_STRIP_GROWN || check_encloses(draft, cut));
}
