// -verify: the case is solved again, one degree higher.
#include "cli/run/pipeline.h"

#include "cli/base/shell.h"
#include "cli/run/folder.h"
#include "common/base/vector.h"
#include "common/case/stages.h"
#include "common/document.h"
#include "common/model_file.h"
#include "common/text/text.h"

#include <stdio.h>

static int highest_degree(const rv_model *model) {
    for (int64_t c = 0; c < model->cell_count; c++)
        if (rv_topologies[model->cells[c].shape].simplex)
            return rv_case_is_lumped(model->setup) ? RV_MAX_LUMPED_SIMPLEX_DEGREE
                                                   : RV_MAX_SIMPLEX_DEGREE;
    return RV_MAX_DEGREE;
}

// It becomes automatic, except that an implicit scheme, which has no stable limit to go by, halves
// one that was given.
static void refine_step(const rv_case *setup, int index, rv_pipeline *finer) {
    rv_pool *pool = finer->pool;
    const rv_stage stage = rv_case_stage(setup, index);
    if (!rv_stage_is_dynamic(&stage) || stage.time.step == 0)
        return;
    const rv_entry *stages = rv_document_find(
        rv_document_parse(pool, "case", setup->resolved, &(rv_error){0}), "stages");
    const bool listed = stages && stages->kind == RV_ENTRY_LIST;
    const char *owner = listed ? rv_format(pool, "stages.%d.", index) : "stages.";
    rv_strings_add(pool, &finer->overrides, "%stime.step=%s", stage.folder ? owner : "",
                   rv_stage_is_explicit(&stage) ? "auto"
                                                : rv_format(pool, "%.17g", stage.time.step / 2));
}

// The second run keeps no fields.
static bool plan_verification(const char *folder, rv_pipeline *finer, rv_error *error) {
    rv_pool *pool = rv_pool_create();
    const rv_model *model =
        rv_model_read(pool, rv_path_join(pool, folder, "model.h5"), NULL, error);
    if (model && model->degree == highest_degree(model))
        rv_refuse(error,
                  "-verify needs a degree above %d, which is the highest for these elements; use "
                  "-lagrange %d -verify, or leave -verify out",
                  model->degree, model->degree - 1);
    if (model && model->setup->problem != RV_MODAL && !model->receivers.count && !model->line_total)
        rv_refuse(error,
                  "%s: -verify compares the runs at the receivers and along the output line, and "
                  "there are none; add `receivers`",
                  finer->case_path);
    if (model) {
        rv_strings_add(finer->pool, &finer->overrides, "mesh.order=%d", model->degree + 1);
        if (model->setup->mesh.pieces)
            rv_strings_add(finer->pool, &finer->overrides, "mesh.pieces=%d",
                           RV_MIN(model->setup->mesh.pieces + 1, RV_MAX_DEGREE));
        rv_strings_add(finer->pool, &finer->overrides, "output.snapshots=0");
        rv_strings_add(finer->pool, &finer->overrides, "output.tolerance=0");
        if (model->setup->mesh.fmax > 0) // or the elements would grow with the degree
            rv_strings_add(finer->pool, &finer->overrides, "mesh.sized_for_order=%d",
                           model->setup->mesh.sized_for_order);
        for (int s = 0; s <= model->setup->stage_count; s++)
            refine_step(model->setup, s, finer);
    }
    rv_pool_destroy(pool);
    return rv_ok(error);
}

bool rv_pipeline_run_verified(const rv_pipeline *self, const char *folder, rv_error *error) {
    rv_pipeline finer = *self;
    finer.output = folder; // which has the mesh
    if (!rv_pipeline_run(self, RV_MESH, RV_MESH, folder, error) ||
        !plan_verification(folder, &finer, error) ||
        !rv_pipeline_run(self, RV_SOLVE, RV_SOLVE, folder, error))
        return false;
    const char *second = rv_path_join(self->pool, folder, RV_VERIFY_FOLDER);
    puts("\nSolving again one degree higher, to verify");
    if (rv_pipeline_run(&finer, RV_MESH, RV_SOLVE, second, error)) {
        rv_pipeline_run(self, RV_POST, RV_POST, folder, error);
    } else {
        error->status = RV_FAILED; // so that the first solution is kept
        fprintf(stderr,
                "ravine: the second run did not finish; for the first one's results, run "
                "`ravine post %s`\n",
                rv_shell_word(self->pool, folder));
    }
    rv_folder_remove_tree(second);
    return rv_ok(error);
}
