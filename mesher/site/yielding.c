// Where the site's own layers yield, the free field is a column that is solved in time. That takes
// a known incident wave, which comes straight up.
#include "common/case/soil/soil.h"
#include "common/site/soil_column.h"
#include "common/waves/drm/two_step.h"
#include "mesher/site/site.h"

// The first wave that no column can carry, or NULL.
static const char *find_slanting_wave(const rv_draft *draft) {
    for (const rv_wave *wave = draft->all.waves; wave < draft->all.waves + draft->all.wave_count;
         wave++)
        if (wave->angle != 0 || wave->type == RV_WAVE_RAYLEIGH)
            return wave->where;
    return draft->all.wave_file ? draft->all.wave_file->where : NULL;
}

static bool check_strip(const rv_draft *draft, const char *slanting) {
    const rv_model *model = draft->model;
    for (int64_t c = 0; c < model->cell_count; c++) {
        const rv_cell *cell = &model->cells[c];
        if (cell->role != RV_ROLE_INTERIOR && draft->setup->materials[cell->material].nonlinear)
            return rv_refuse(draft->error,
                             "%s: %s and yields, but only a vertical plane wave can come through "
                             "ground that yields; %skeep nonlinear materials to %s",
                             slanting, rv_draft_in_strip_text(draft, c),
                             draft->all.wave_file ? "" : "make it P, SV or SH with no angle, or ",
                             rv_draft_interior_text(draft));
    }
    return true;
}

static void warn_of_boundary(rv_draft *draft) {
    const rv_model *model = draft->model;
    for (int64_t p = 0; p < model->patch_count; p++) {
        const rv_cell *cell = &model->cells[model->patches[p].cell];
        const rv_material *material = &draft->setup->materials[cell->material];
        if (!draft->absorbs[model->patches[p].group] || !material->nonlinear)
            continue;
        rv_draft_warn(
            draft,
            "%s: group %s is nonlinear and touches the boundary through which an inclined "
            "wave enters, where the ground is taken as linear; if it yields there, "
            "remove the angle, or put linear ground between them",
            material->group.where, rv_draft_group_text(draft, cell->group));
        return;
    }
}

// The signal describes the left side.
static bool check_motions(const rv_draft *draft) {
    const rv_soil_column site = rv_soil_column_of_site(draft->model, false);
    for (int w = 0; rv_soil_column_yields(draft->model, &site) && w < draft->all.wave_count; w++) {
        const rv_wave *wave = &draft->all.waves[w];
        if (wave->motion == RV_WITHIN || wave->motion == RV_SURFACE)
            return rv_refuse(draft->error,
                             "%s: wave.motion: soil that yields has no known incident wave for a "
                             "motion %s it; %s'motion: outcrop' with the motion of the rock, which "
                             "an equivalent-linear column can find from this one",
                             wave->where, wave->motion == RV_WITHIN ? "within" : "on top of",
                             wave->motion == RV_WITHIN
                                 ? "end a column at that depth and write 'motion: rigid-base', or "
                                   "write "
                                 : "write ");
    }
    return true;
}

static void warn_of_half_space(rv_draft *draft) {
    const rv_ground *ground = &draft->model->ground;
    const rv_material *rock =
        &draft->setup->materials[ground->layers[ground->layer_count - 1].material];
    if (rock->nonlinear && !rock->curves && !draft->setup->soil->rigid_base)
        rv_draft_warn(draft,
                      "%s: %s is the half-space and is nonlinear, but under the model it is taken "
                      "as linear, so the motion depends on where the model ends; if it yields "
                      "there, put linear rock under it",
                      rock->group.where, rv_material_title(rock));
}

bool rv_draft_check_yielding_site(rv_draft *draft) {
    const char *slanting = find_slanting_wave(draft);
    if (!slanting)
        warn_of_half_space(draft);
    else if (draft->model->wave_on_boundary)
        warn_of_boundary(draft);
    else if (!check_strip(draft, slanting))
        return false;
    return check_motions(draft);
}
