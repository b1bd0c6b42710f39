// Finds what a command starts from, and refuses what cannot work before anything is touched.
#include "cli/run/pipeline.h"

#include "cli/import/import.h"
#include "cli/run/folder.h"
#include "cli/run/two_step.h"
#include "common/case/study/study.h"
#include "common/files/checkpoint_file.h"
#include "common/files/mesh_inputs.h"
#include "common/files/results_file.h"
#include "common/model_file.h"
#include "common/text/text.h"

#include <fnmatch.h>

// The results hold the case that they answer.
static void check_solution(rv_pool *pool, const rv_pipeline *self, const rv_case *setup,
                           rv_error *error) {
    const char *path = rv_path_join(pool, self->stopped, RV_RESULTS_NAME);
    const rv_model *model = rv_model_read(pool, path, NULL, error);
    if (model && !setup && self->first == RV_SOLVE)
        setup = rv_case_parse(pool, &model->setup->source, &self->options->settings, error);
    if (model && setup)
        rv_check_same_case(pool, path, model->setup, setup, error);
}

static void check_study(rv_pool *pool, const rv_pipeline *self, const rv_case *setup,
                        rv_error *error) {
    const rv_model *model =
        rv_model_read(pool, rv_path_join(pool, self->stopped, "model.h5"), NULL, error);
    if (model && (!model->setup->study || rv_study_digest(model->setup) != rv_study_digest(setup)))
        rv_refuse(error,
                  "%s: the case or a record has changed since the study in %s was stopped; put it "
                  "back, or start again without -resume",
                  setup->path, self->stopped);
}

// `setup` is the case as it stands now, or NULL when the solver is to compare its own.
static bool find_stopped_run(rv_pipeline *self, const rv_case *setup, rv_error *error) {
    if (self->check || self->options->verify || self->first > RV_SOLVE || self->last < RV_SOLVE)
        return rv_refuse(error, "-resume goes with `ravine run` or `ravine solve`, and not with "
                                "-check or -verify; leave one out");
    self->stopped = rv_folder_find_stopped(self->pool, self->output);
    if (!self->stopped)
        return rv_refuse(error,
                         "%s: no run was stopped here with a checkpoint; check -o, or start "
                         "without -resume",
                         self->output);
    rv_pool *pool = rv_pool_create();
    if (self->stopped != self->output && rv_folder_is_solved(pool, self->stopped))
        check_solution(pool, self, setup, error);
    else if (setup && rv_case_is_study(setup))
        check_study(pool, self, setup, error);
    else if (setup)
        rv_checkpoint_open(pool, rv_path_join(pool, self->stopped, RV_CHECKPOINT_NAME), setup,
                           error);
    const char *edited = self->first == RV_MESH ? rv_find_edited_input(pool, self->stopped) : NULL;
    if (edited)
        rv_refuse(error,
                  "%s has changed since the run in %s was meshed; put it back, start again without "
                  "-resume, or keep the old mesh with `ravine solve %s -resume`",
                  edited, self->stopped, self->output);
    rv_pool_destroy(pool);
    return rv_ok(error);
}

bool rv_pipeline_find_case(rv_pipeline *self, rv_error *error) {
    rv_pool *pool = self->pool;
    const char *path = self->options->operands.items[0];
    self->case_path = rv_path_is_folder(path) ? rv_path_join(pool, path, "case.yaml") : path;
    self->output = self->options->output;
    if (!self->output)
        self->output = rv_path_join(pool, rv_path_folder(pool, self->case_path), "results");
    // A mistake in the case shows before anything is started or touched.
    if (rv_import_recognises(self->case_path))
        return rv_import_for_run(pool, self->case_path, &self->imported, error) &&
               (!self->options->resume || find_stopped_run(self, NULL, error));
    const rv_case *setup = rv_case_read(pool, self->case_path, &self->options->settings, error);
    if (setup && rv_case_is_study(setup) && self->options->verify)
        return rv_refuse(error,
                         "%s: -verify is for one run; add -set study.only=1, or sweep mesh.order",
                         setup->path);
    if (setup && rv_case_is_study(setup) && setup->study->variant)
        return rv_refuse(error,
                         "%s: study.variant goes with study.only, which chooses a run of it; add "
                         "that, or remove it",
                         setup->path);
    return setup && (!self->options->resume || find_stopped_run(self, setup, error)) &&
           rv_check_wave_file(pool, setup, self->check ? NULL : self->output, self->last != RV_MESH,
                              self->options->verify, error);
}

static bool can_change(const rv_pipeline *self, const char *setting, rv_error *error) {
    rv_strings patterns = rv_text_split(self->pool, rv_programs[self->first].keys, ' ');
    const char *key = rv_text_split(self->pool, setting, '=').items[0];
    for (int i = 0; i < patterns.count; i++)
        if (fnmatch(patterns.items[i], key, 0) == 0)
            return true;
    return rv_refuse(error, "`ravine %s` cannot change %s; give it to `ravine run`",
                     rv_programs[self->first].command, key);
}

static bool has_product(rv_pool *pool, rv_program which, const char *folder) {
    return rv_path_exists(rv_path_join(pool, folder, rv_program_product(pool, which, folder)));
}

bool rv_pipeline_find_earlier_output(rv_pipeline *self, rv_error *error) {
    const rv_options *options = self->options;
    const char *needed = rv_programs[self->first - 1].product;
    self->output = options->operands.items[0];
    // A first run that was stopped has all its files in the subfolder.
    const char *work = rv_path_join(self->pool, self->output, RV_WORK_FOLDER);
    if (self->first == RV_POST && !has_product(self->pool, RV_SOLVE, self->output) &&
        has_product(self->pool, RV_SOLVE, work))
        self->output = work;
    if (options->resume && !find_stopped_run(self, NULL, error))
        return false;
    if (!self->stopped && !has_product(self->pool, self->first - 1, self->output))
        return rv_refuse(error, "%s: no %s is there; give the output folder of `ravine %s`",
                         self->output, needed, rv_programs[self->first - 1].command);
    for (int i = 0; i < options->settings.count; i++)
        if (!can_change(self, options->settings.items[i], error))
            return false;
    return true;
}
