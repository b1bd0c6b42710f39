// Checks the case's points and vectors against the mesh's dimension, and finds what can move.
#include "mesher/draft.h"

static bool check_point(const rv_draft *draft, const rv_tuple *point, const char *what) {
    int dimension = draft->model->dimension;
    if (point->count == 0 || point->count == dimension || (point->count == 3 && point->x[2] == 0))
        return true;
    return rv_refuse(draft->error, "%s: %s has %d coordinates but %s is %dD; give %s", point->where,
                     what, point->count, draft->file, dimension,
                     dimension == 2 ? "[x, y]" : "[x, y, z]");
}

// In 2D, motion in the plane and motion along z do not interact, and a run solves for one.
static bool choose_components(rv_draft *draft) {
    const rv_case *setup = draft->setup;
    const char *in_plane = NULL;
    const char *antiplane = NULL;
    for (int w = 0; w < setup->wave_count; w++)
        *(setup->waves[w].type == RV_WAVE_SH ? &antiplane : &in_plane) = setup->waves[w].where;
    for (int s = 0; s < setup->source_count; s++) {
        const rv_tuple *force = &setup->sources[s].force;
        if (force->x[0] != 0 || force->x[1] != 0)
            in_plane = force->where;
        if (force->x[2] != 0)
            antiplane = force->where;
    }
    bool flat = draft->model->dimension == 2;
    draft->model->components = flat && antiplane ? 1 : draft->model->dimension;
    return !(flat && in_plane && antiplane) ||
           rv_refuse(draft->error,
                     "%s: this drives antiplane (SH) motion, along z, and %s drives "
                     "motion in the plane; in 2D they are independent, so run them as two cases",
                     antiplane, in_plane);
}

bool rv_draft_check_loads(rv_draft *draft) {
    const rv_case *setup = draft->setup;
    for (int w = 0; w < setup->wave_count; w++)
        check_point(draft, &setup->waves[w].origin, "the wave's origin");
    for (int r = 0; r < setup->receiver_count; r++)
        check_point(draft, &setup->receivers[r].at,
                    rv_format(draft->scratch, "receiver \"%s\"", setup->receivers[r].name));
    for (int s = 0; s < setup->source_count; s++) {
        check_point(draft, &setup->sources[s].at, "the source's position");
        if (setup->sources[s].force.count != 3)
            check_point(draft, &setup->sources[s].force, "the force");
    }
    return rv_ok(draft->error) && choose_components(draft);
}
