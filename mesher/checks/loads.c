// Checks the case's points and vectors against the mesh's dimension, and finds what can move.
#include "mesher/site/site.h"

#include "common/base/vector.h"
#include "common/case/structure/structure.h"
#include "common/model/moment.h"
#include "common/waves/drm/two_step.h"
#include "mesher/checks/checks.h"

static bool check_point(const rv_draft *draft, const rv_tuple *point, const char *what) {
    int dimension = draft->model->dimension;
    if (point->count == 0 || point->count == dimension || (point->count == 3 && point->x[2] == 0))
        return true;
    return rv_refuse(draft->error, "%s: %s has %d coordinates but %s is %dD; give %s", point->where,
                     what, point->count, draft->file, dimension,
                     dimension == 2 ? "[x, y]" : "[x, y, z]");
}

// In 2D a vector may have a third component, for antiplane motion.
static bool check_vector(const rv_draft *draft, const rv_tuple *vector, const char *what) {
    return vector->count == 3 || check_point(draft, vector, what);
}

// An item of the case that acts in the x-y plane, and one that acts along z; NULL where none does.
typedef struct {
    const char *in_plane, *along_z;
} directions;

static void note_vector(directions *seen, const rv_tuple *vector) {
    for (int a = 0; a < 3; a++)
        if (vector->x[a] != 0)
            *(a == 2 ? &seen->along_z : &seen->in_plane) = vector->where;
}

static void note_values(directions *seen, const rv_value values[3]) {
    for (int a = 0; a < 3; a++)
        if (values[a].given)
            *(a == 2 ? &seen->along_z : &seen->in_plane) = values[a].where;
}

static void note_conditions(directions *seen, const rv_conditions *conditions) {
    for (int i = 0; i < conditions->count; i++) {
        note_values(seen, conditions->items[i].values);
        for (int a = 0; a < 3; a++) // a turn about z is in the plane
            if (conditions->items[i].rotations[a].given)
                *(a == 2 ? &seen->in_plane : &seen->along_z) =
                    conditions->items[i].rotations[a].where;
        if (conditions->items[i].pressure.given)
            seen->in_plane = conditions->items[i].pressure.where;
    }
}

static void note_source(directions *seen, const rv_source *source) {
    bool in_plane = false;
    bool along_z = false;
    rv_source_directions(source, &in_plane, &along_z);
    seen->in_plane = in_plane ? source->at.where : seen->in_plane;
    seen->along_z = along_z ? source->at.where : seen->along_z;
}

static void check_flat_source(const rv_draft *draft, const rv_source *source) {
    directions seen = {0};
    note_source(&seen, source);
    if (source->type == RV_DOUBLE_COUPLE && seen.in_plane && seen.along_z)
        (void)rv_refuse(draft->error,
                        "%s: this double couple drives motion both in the plane and along z, and "
                        "%s is 2D, where a run has one; give a strike of 0 or 180, with a rake of "
                        "90 or -90 for motion in the plane, or 0 or 180 for SH",
                        source->at.where, draft->file);
    if (!seen.in_plane && !seen.along_z && source->tensor[2][2] != 0)
        (void)rv_refuse(draft->error,
                        "%s: %s is 2D, where zz moves nothing; give xx, yy and xy, or xz and yz",
                        source->at.where, draft->file);
}

static void check_wave(const rv_draft *draft, const rv_wave *wave) {
    check_point(draft, &wave->origin, "the wave's origin");
    if (draft->model->dimension == 2 && wave->azimuth != 0)
        (void)rv_refuse(draft->error,
                        "%s: %s is 2D, where waves travel along x; remove the azimuth, and give a "
                        "negative angle for travel towards -x",
                        wave->where, draft->file);
}

// Whether the file moves in the plane, and along z, by more than rounding.
static directions file_directions(const rv_wave_file *wave) {
    if (wave->polarity != RV_DRM_AS_IT_MOVES)
        return (directions){wave->polarity == RV_DRM_IN_PLANE ? wave->where : NULL,
                            wave->polarity == RV_DRM_ANTIPLANE ? wave->where : NULL};
    const rv_drm_frame frame = rv_drm_frame_of(&wave->axes, (double[3]){0, 1, 0});
    double peaks[3];
    rv_drm_to_mesh(&frame.motion, wave->survey.peaks, peaks);
    const double least = 1e-6 * rv_norm(peaks);
    return (directions){hypot(peaks[0], peaks[1]) > least ? wave->where : NULL,
                        fabs(peaks[2]) > least ? wave->where : NULL};
}

static void check_wave_file(const rv_draft *draft, const rv_wave_file *wave) {
    const directions seen = file_directions(wave);
    if (draft->model->dimension == 3) {
        check_point(draft, &wave->axes.origin, "the wave's origin");
        if (wave->polarity != RV_DRM_AS_IT_MOVES)
            (void)rv_refuse(draft->error,
                            "%s: %s is 3D and takes all of the motion; remove wave.polarity",
                            wave->where, draft->file);
    } else if (seen.in_plane && seen.along_z) {
        (void)rv_refuse(draft->error,
                        "%s: the file moves both in the plane and along z, and %s is 2D, where a "
                        "run has one; choose with wave.polarity: P-SV or SH",
                        wave->where, draft->file);
    }
}

static directions find_directions(const rv_draft *draft) {
    const rv_case *setup = draft->setup;
    const rv_stage *all = &draft->all;
    directions seen = {0};
    for (int s = 0; s <= setup->stage_count; s++) {
        const rv_wave_file *file = rv_case_stage(setup, s).wave_file;
        const directions own = file ? file_directions(file) : (directions){0};
        seen.in_plane = own.in_plane ? own.in_plane : seen.in_plane;
        seen.along_z = own.along_z ? own.along_z : seen.along_z;
    }
    note_conditions(&seen, &all->dirichlet);
    note_conditions(&seen, &all->tractions);
    note_conditions(&seen, &all->body_forces);
    note_values(&seen, setup->initial[0]);
    note_values(&seen, setup->initial[1]);
    note_vector(&seen, &setup->gravity);
    for (int s = 0; s < setup->stage_count; s++)
        note_vector(&seen, &setup->stages[s].gravity);
    for (int w = 0; w < all->wave_count; w++)
        *(all->waves[w].type == RV_WAVE_SH ? &seen.along_z : &seen.in_plane) = all->waves[w].where;
    for (int s = 0; s < all->source_count; s++)
        note_source(&seen, &all->sources[s]);
    return seen;
}

// In 2D, motion in the plane and motion along z do not interact, and a run solves for one.
static bool choose_components(rv_draft *draft) {
    const rv_case *setup = draft->setup;
    directions seen = find_directions(draft);
    bool flat = draft->model->dimension == 2;
    draft->model->components = flat && seen.along_z ? 1 : draft->model->dimension;
    if (flat && seen.along_z && rv_case_has_structure(setup))
        return rv_refuse(draft->error,
                         "%s: this acts out of the plane, and %s is 2D, where a structure moves "
                         "along x and y and turns about z; "
                         "remove it%s",
                         seen.along_z, draft->file,
                         draft->model->cell_count ? "" : ", or set mesh.dimension: 3");
    if (flat && seen.in_plane && seen.along_z)
        return rv_refuse(
            draft->error,
            "%s: this acts along z, on antiplane (SH) motion, and %s acts in the plane; "
            "%s is 2D, where the two are independent, so remove one or run them as two cases",
            seen.along_z, seen.in_plane, draft->file);
    if (setup->plane_stress && !flat)
        return rv_refuse(draft->error,
                         "%s: `plane: stress` is for 2D meshes and %s is 3D; remove the key",
                         setup->path, draft->file);
    return !(setup->plane_stress && seen.along_z) ||
           rv_refuse(draft->error,
                     "%s: this acts along z, and plane stress has motion in the plane only; "
                     "remove `plane: stress`",
                     seen.along_z);
}

// With no strip and no mesh.up, strike and dip take the last axis as up. The normals of the
// absorbing faces sum to the opposite of the side that they leave open, which may say otherwise.
static void check_compass(rv_draft *draft) {
    const rv_case *setup = draft->setup;
    const rv_source *couple = NULL;
    for (int s = 0; s < draft->all.source_count && !couple; s++)
        couple = draft->all.sources[s].type == RV_DOUBLE_COUPLE ? &draft->all.sources[s] : NULL;
    if (!couple || rv_norm(setup->mesh.up) > 0 || rv_norm(draft->model->ground.up) > 0)
        return;
    const bool *absorbing = rv_draft_outer_faces_in(draft, draft->absorbs);
    double sum[4] = {0};
    for (int64_t f = 0; f < draft->outer_count; f++)
        if (absorbing[f])
            rv_draft_add_area(draft, &draft->outer[f], sum);
    const int usual = draft->model->dimension - 1;
    const int open = fabs(sum[2]) > 1e-3 * sum[3] ? 2 : 1;
    if (fabs(sum[open]) > 1e-3 * sum[3] && (open != usual || sum[open] > 0))
        rv_draft_warn(draft,
                      "%s: strike and dip take +%c as up, but the side that does not absorb is "
                      "%c%c; set mesh.up",
                      couple->where, 'x' + usual, sum[open] > 0 ? '-' : '+', 'x' + open);
}

bool rv_draft_check_axes(rv_draft *draft) {
    check_compass(draft);
    for (int w = 0; w < draft->all.wave_count; w++) {
        const rv_wave *wave = &draft->all.waves[w];
        bool upright = rv_dot(wave->axis, draft->model->ground.up) != 0;
        if (rv_norm(wave->axis) > 0 && upright != (wave->type == RV_WAVE_P))
            return rv_refuse(draft->error,
                             "%s: the vertical of %s is %c, and this component was taken as %s; "
                             "call the vertical component 'up', and the others by their axes",
                             wave->where, draft->file, draft->model->ground.up[1] != 0 ? 'y' : 'z',
                             upright ? "level" : "vertical");
    }
    return true;
}

bool rv_draft_check_loads(rv_draft *draft) {
    const rv_case *setup = draft->setup;
    for (int w = 0; w < draft->all.wave_count; w++)
        check_wave(draft, &draft->all.waves[w]);
    for (int s = 0; s <= setup->stage_count; s++)
        if (rv_case_stage(setup, s).wave_file)
            check_wave_file(draft, rv_case_stage(setup, s).wave_file);
    for (int i = 0; i < setup->drm_output_count; i++)
        check_point(draft, &setup->drm_outputs[i].axes.origin, "the local model's origin");
    for (int r = 0; r < setup->receiver_count; r++)
        check_point(draft, &draft->receivers[r].at,
                    rv_format(draft->scratch, "receiver \"%s\"", setup->receivers[r].name));
    for (int s = 0; s < draft->all.source_count; s++) {
        check_point(draft, &draft->all.sources[s].at, "the source's position");
        check_vector(draft, &draft->all.sources[s].force, "the force");
        if (draft->model->dimension == 2)
            check_flat_source(draft, &draft->all.sources[s]);
    }
    for (int i = 0; i < draft->all.dirichlet.count; i++)
        check_point(draft, &draft->all.dirichlet.items[i].point, "the support's point");
    for (int k = 0; k < 2 * setup->structure->fixture_count; k++)
        check_point(draft, &setup->structure->fixtures[k / 2].ends[k % 2].at, "the point");
    for (int i = 0; i < setup->structure->link_count; i++) {
        check_point(draft, &setup->structure->links[i].leader, "the leader");
        check_point(draft, &setup->structure->links[i].followers.at, "the point");
    }
    check_vector(draft, &setup->gravity, "gravity");
    for (int s = 0; s < setup->stage_count; s++)
        check_vector(draft, &setup->stages[s].gravity, "gravity");
    check_point(draft, &setup->output.moments_about, "moments_about");
    return rv_ok(draft->error) && choose_components(draft);
}
