#include "mesher/mesher.h"

#include "common/base/attempt.h"
#include "common/case/soil/soil.h"
#include "common/model/cell_measures.h"
#include "common/model/places.h"
#include "mesher/checks/checks.h"
#include "mesher/input/input.h"
#include "mesher/points/points.h"
#include "mesher/remesh/remesh.h"
#include "mesher/run/local_models.h"
#include "mesher/site/site.h"
#include "mesher/structure/structure.h"
#include "mesher/topology/topology.h"

static rv_conditions find_held(rv_pool *pool, const rv_case *setup) {
    int first = setup->stage_count; // of the dynamic analyses
    int last = 0;
    for (int s = 0; s <= setup->stage_count; s++) {
        if (rv_case_stage(setup, s).time.scheme != RV_STATIC) {
            first = RV_MIN(first, s);
            last = s;
        }
    }
    rv_conditions held = {0};
    for (int s = 0; s <= setup->stage_count; s++) {
        const rv_stage stage = rv_case_stage(setup, s);
        const bool on = !stage.folder || (s <= first && rv_stage_lasts_into(&stage, last));
        for (int i = 0; on && i < stage.dirichlet.count; i++)
            *RV_APPEND(pool, held.items, held.count) = stage.dirichlet.items[i];
    }
    return held;
}

// Whether the solver's cure for locking fails at degree 1: it does in simplices, which need
// bubbles even at degree 2, and in the kernels of lumped runs.
static bool would_lock(const rv_draft *draft) {
    const rv_model *model = draft->model;
    const rv_case *setup = draft->setup;
    const bool lumped = rv_case_is_lumped(setup);
    int added = -1; // by a stage, which may put it anywhere
    for (int m = rv_case_materials_by(setup, -1); m < setup->material_count; m++)
        added =
            !setup->materials[m].section && rv_could_lock(model, &setup->materials[m]) ? m : added;
    for (const rv_cell *cell = model->cells; cell < model->cells + model->cell_count; cell++) {
        const rv_material *material = &setup->materials[added >= 0 ? added : cell->material];
        if (rv_could_lock(model, material) &&
            (rv_topologies[cell->shape].simplex || (lumped && !material->nonlinear)))
            return true;
    }
    return false;
}

// Chooses the degree, and returns whether the mesh has simplices that cannot carry it.
static bool choose_degree(rv_draft *draft) {
    const rv_case *setup = draft->setup;
    int64_t simplices = 0;
    for (int64_t c = 0; c < draft->model->cell_count; c++)
        simplices += rv_topologies[draft->model->cells[c].shape].simplex;
    bool spectral = setup->problem == RV_SOIL_DYNAMICS && 2 * simplices < draft->model->cell_count;
    draft->degree = setup->mesh.order ? setup->mesh.order : spectral ? 4 : 2;
    const bool locks = draft->degree <= 2 && would_lock(draft);
    if (locks && draft->degree == 1) {
        draft->degree = 2;
        rv_strings_add(draft->pool, &draft->notes,
                       "the degree is raised to 2: with a Poisson's ratio over %g, these elements "
                       "would be far too stiff at degree 1",
                       RV_LOCKING_RATIO);
    }
    draft->bubbles = draft->degree == 2 && (locks || rv_case_is_lumped(setup));
    return simplices && draft->degree > (rv_case_is_lumped(setup) ? RV_MAX_LUMPED_SIMPLEX_DEGREE
                                                                  : RV_MAX_SIMPLEX_DEGREE);
}

static void raise_degree(rv_draft *draft) {
    rv_model vertices = *draft->model;
    *draft->model = rv_draft_number(draft, draft->pool, draft->degree, draft->bubbles);
    rv_release(vertices.cells);
    rv_release(vertices.nodes);
}

// A script's elements only come near the size asked for, so it may have to be asked again.
static bool read_fine_enough(rv_draft *draft) {
    enum { MOST_ATTEMPTS = 7 };
    const rv_draft blank = *draft;
    const rv_model empty = *draft->model;
    for (int attempt = 1;
         rv_draft_read(draft) && rv_draft_drape(draft) && rv_draft_assign_materials(draft);
         attempt++) {
        if (!draft->sizes || attempt == MOST_ATTEMPTS || !rv_draft_tighten_sizes(draft, attempt))
            return true;
        *draft = blank;
        *draft->model = empty;
    }
    return false;
}

// Checks the mesh as it is drawn, and the groups that the case names in it.
static bool check_mesh(rv_draft *draft) {
    return rv_draft_check_loads(draft) && rv_draft_find_outer_faces(draft) &&
           rv_draft_check_contacts(draft) && rv_draft_choose_strip(draft) &&
           rv_draft_check_absorbing(draft) && rv_draft_check_construction(draft) &&
           rv_draft_check_conditions(draft) && rv_draft_check_structure(draft) &&
           rv_draft_read_outline(draft) && rv_draft_choose_output_group(draft);
}

// What needs solids is refused.
static bool build_structure_alone(rv_draft *draft, int part_count, rv_mesh_report *report) {
    rv_model *model = draft->model;
    choose_degree(draft);
    *report = (rv_mesh_report){.files = draft->files, .notes = model->notes = draft->notes};
    model->degree = draft->degree;
    model->part_count = part_count;
    rv_model_index(draft->pool, model);
    return rv_draft_check_loads(draft) && rv_draft_check_construction(draft) &&
           rv_draft_check_structure(draft) && rv_draft_check_conditions(draft) &&
           rv_draft_build_structure(draft, false) && rv_draft_join_structure(draft);
}

static bool build(rv_draft *draft, int part_count, rv_mesh_report *report) {
    if (!read_fine_enough(draft))
        return false;
    if (!draft->model->cell_count)
        return build_structure_alone(draft, part_count, report);
    if (!check_mesh(draft))
        return false;
    *report = (rv_mesh_report){.file_cell_count = draft->model->cell_count,
                               .split = choose_degree(draft),
                               .files = draft->files};
    if (draft->setup->mesh.terrain.file)
        rv_strings_add(draft->pool, &report->files, "%s", draft->setup->mesh.terrain.file);
    if (!rv_draft_check_size(draft, report->split, part_count))
        return false;
    if (report->split) {
        rv_draft_split(draft);
        if (!rv_draft_find_outer_faces(draft))
            return false;
    }
    if (draft->remesh.asked && !rv_draft_remesh(draft))
        return false;
    if ((rv_case_has_wave(draft->setup) &&
         !(rv_draft_classify(draft) && rv_draft_check_site_stands(draft))) ||
        !rv_draft_check_axes(draft) || !rv_draft_survey_soils(draft) ||
        (draft->setup->absorbing.type == RV_PML && !rv_draft_grow_pml(draft)) ||
        !rv_draft_order(draft, part_count) || !rv_draft_build_structure(draft, report->split) ||
        !rv_draft_place_sites(draft) || !rv_draft_place_profiles(draft) ||
        !rv_draft_place_cuts(draft) || !rv_draft_place_local_models(draft))
        return false;
    report->notes = draft->model->notes = draft->notes;
    raise_degree(draft);
    if (draft->model->strata && !rv_model_check_properties(draft->model, draft->error))
        return false;
    draft->model->carried_frequency = rv_model_carried_frequency(draft->model);
    rv_draft_review_units(draft);
    rv_draft_trace_line(draft);
    return rv_draft_place_supports(draft) && rv_draft_tie(draft) && rv_draft_join_structure(draft);
}

typedef struct {
    rv_draft draft;
    int part_count;
    rv_mesh_report *report;
} meshing;

static bool make_model(void *context) {
    meshing *call = context;
    rv_draft *draft = &call->draft;
    const rv_case *setup = draft->setup;
    draft->scratch = rv_pool_create();
    draft->model = RV_NEW(draft->pool, rv_model, 1);
    *draft->model = (rv_model){.setup = setup, .degree = 1};
    draft->all = rv_case_all_loads(draft->scratch, setup);
    draft->held = find_held(draft->scratch, setup);
    if (setup->mesh.fmax > 0 && !rv_case_is_column(setup)) {
        draft->sizes = rv_element_sizes(draft->scratch, setup);
        draft->grading = RV_NEW(draft->scratch, rv_size_grading, 1);
        draft->grading->shares = RV_NEW(draft->scratch, double, setup->material_count);
    }
    bool done = build(draft, call->part_count, call->report);
    rv_pool_destroy(draft->scratch);
    return done;
}

rv_model *rv_mesh(rv_pool *pool, const rv_case *setup, int part_count, rv_mesh_report *report,
                  rv_error *error) {
    return rv_mesh_cached(pool, setup, part_count, NULL, report, error);
}

rv_model *rv_mesh_cached(rv_pool *pool, const rv_case *setup, int part_count, rv_mesh_cache *cache,
                         rv_mesh_report *report, rv_error *error) {
    rv_mesh_report unwanted;
    meshing call = {.draft = {.pool = pool,
                              .error = error,
                              .setup = setup,
                              .file = setup->mesh.file,
                              .cache = cache,
                              .receivers = setup->receivers},
                    .part_count = part_count,
                    .report = report ? report : &unwanted};
    return rv_attempt(make_model, &call, error) ? call.draft.model : NULL;
}
