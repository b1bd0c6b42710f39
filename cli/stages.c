// The commands that run one or more stages.
#include "cli/commands.h"

#include "cli/folder.h"
#include "cli/import/import.h"
#include "cli/kept_mesh.h"
#include "cli/process.h"
#include "cli/ranks.h"
#include "cli/timelog.h"
#include "cli/two_step.h"
#include "common/checkpoint_file.h"
#include "common/model_file.h"
#include "common/results_file.h"
#include "common/text.h"

#include <errno.h>
#include <fnmatch.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

typedef enum { MESH, SOLVE, POST } stage;

static const struct {
    const char *command, *phase, *program;
    const char *product;
    const char *keys; // patterns of the keys that can still change when a job starts here
} stages[] = {
    [MESH] = {"mesh", "meshing", "ravine-mesh", "model.h5", "*"},
    [SOLVE] = {"solve", "solving", "ravine-solve", RV_RESULTS_NAME,
               "time time.* solver solver.* output output.* materials.*.* "
               "wave.file wave.amplitude wave.delay wave.tolerance "
               "wave*.angle wave*.signal* sources*.signal* traction*.signal* bodyforce*.signal* "
               "dirichlet*.signal* damage.energy_split damage.refine* damage.tolerance "
               "damage.iterations damage.cuts damage.curve"},
    [POST] = {"post", "post-processing", "ravine-post", "summary.json",
              "output.spectra output.spectra.* output.transfer output.line output.line.*"},
};

typedef struct {
    rv_pool *pool;
    const rv_options *options;
    stage first, last;
    bool check;
    const char *case_path; // when the job starts with the mesher
    rv_draft imported;     // when that is a file of DAMIAN: the case made from it
    const char *output;
    const char *stopped;  // with -resume, the folder that has the checkpoint
    rv_strings overrides; // settings after the user's
    rv_timelog *timelog;  // or NULL
} job;

static const char *not_a_flag(rv_pool *pool, const char *path) {
    return path[0] == '-' ? rv_format(pool, "./%s", path) : path;
}

// Settings go to the first stage alone, which stores them for the others.
static rv_strings arguments_for(const job *self, stage which, const char *folder) {
    rv_pool *pool = self->pool;
    const rv_options *options = self->options;
    rv_strings words = {0};
    if (which == MESH) {
        rv_strings_add(pool, &words, "%s",
                       self->imported.text
                           ? not_a_flag(pool, rv_path_join(pool, folder, RV_IMPORTED_CASE))
                           : self->case_path);
        rv_strings_add(pool, &words, "-o");
    }
    rv_strings_add(pool, &words, "%s", not_a_flag(pool, folder));
    if (which == MESH && options->ranks)
        rv_strings_add(pool, &words, "-np=%d", options->ranks);
    if (which == MESH && options->allow_shell)
        rv_strings_add(pool, &words, "-allow-shell");
    if (which == SOLVE && self->check)
        rv_strings_add(pool, &words, "-check");
    if (which == SOLVE && options->resume)
        rv_strings_add(pool, &words, "-resume");
    if (which == POST && options->verify)
        rv_strings_add(pool, &words, "-verify");
    for (int i = 0; which == self->first && i < options->settings.count; i++)
        rv_strings_add(pool, &words, "-set=%s", options->settings.items[i]);
    for (int i = 0; which == self->first && i < self->overrides.count; i++)
        rv_strings_add(pool, &words, "-set=%s", self->overrides.items[i]);
    return words;
}

static bool run_stage(const job *self, stage which, const char *folder, rv_error *error) {
    const rv_strings *settings = self->first == SOLVE ? &self->options->settings : NULL;
    rv_strings words = arguments_for(self, which, folder);
    int ranks = which == SOLVE ? rv_choose_ranks(self->options, folder, settings) : 1;
    if (which == MESH)
        rv_kept_mesh_lend(self->pool, self->output, folder);
    rv_timelog_lap(self->timelog, NULL);
    if (!rv_process_run(self->pool, stages[which].program, &words, ranks, error))
        return false;
    rv_timelog_lap(self->timelog, stages[which].phase);
    if (which == SOLVE && !self->check)
        rv_timelog_divide(self->timelog, folder);
    return true;
}

static bool run_stages(const job *self, stage first, stage last, const char *folder,
                       rv_error *error) {
    if (first == MESH && self->imported.text &&
        !rv_import_place(self->pool, &self->imported, folder, error))
        return false;
    for (stage which = first; which <= last; which++)
        if (!run_stage(self, which, folder, error))
            return false;
    return true;
}

static int highest_degree(const rv_model *model) {
    for (int64_t c = 0; c < model->cell_count; c++)
        if (rv_topologies[model->cells[c].shape].simplex)
            return model->setup->time.scheme == RV_CENTRAL_DIFFERENCE ? RV_MAX_LUMPED_SIMPLEX_DEGREE
                                                                      : RV_MAX_SIMPLEX_DEGREE;
    return RV_MAX_DEGREE;
}

// The second run keeps no fields. Its step is automatic, except that an implicit scheme, which has
// no stable limit to go by, halves one that was given.
static bool plan_verification(const char *folder, job *finer, rv_error *error) {
    rv_pool *pool = rv_pool_create();
    const rv_model *model =
        rv_model_read(pool, rv_path_join(pool, folder, "model.h5"), NULL, error);
    if (model && model->degree == highest_degree(model))
        rv_refuse(error,
                  "-verify needs a degree above %d, which is the highest for these elements; use "
                  "-lagrange %d "
                  "-verify, or leave -verify out",
                  model->degree, model->degree - 1);
    if (model && !model->receivers.count && !model->line_total)
        rv_refuse(error,
                  "%s: -verify compares the runs at the receivers and along the output line, and "
                  "there are none; add `receivers`",
                  finer->case_path);
    if (model) {
        const rv_time_case *time = &model->setup->time;
        rv_strings_add(finer->pool, &finer->overrides, "mesh.order=%d", model->degree + 1);
        rv_strings_add(finer->pool, &finer->overrides, "output.snapshots=0");
        if (model->setup->mesh.fmax > 0) // or the elements would grow with the degree
            rv_strings_add(finer->pool, &finer->overrides, "mesh.sized_for_order=%d",
                           model->setup->mesh.sized_for_order);
        if (time->scheme != RV_STATIC && time->step > 0)
            rv_strings_add(finer->pool, &finer->overrides, "time.step=%s",
                           time->scheme == RV_CENTRAL_DIFFERENCE
                               ? "auto"
                               : rv_format(pool, "%.17g", time->step / 2));
    }
    rv_pool_destroy(pool);
    return rv_ok(error);
}

static bool run_verified(const job *self, const char *folder, rv_error *error) {
    job finer = *self;
    finer.output = folder; // which has the mesh
    if (!run_stages(self, MESH, MESH, folder, error) || !plan_verification(folder, &finer, error) ||
        !run_stages(self, SOLVE, SOLVE, folder, error))
        return false;
    const char *second = rv_path_join(self->pool, folder, RV_VERIFY_FOLDER);
    puts("\nSolving again one degree higher, to verify");
    if (run_stages(&finer, MESH, SOLVE, second, error)) {
        run_stages(self, POST, POST, folder, error);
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

// `setup` is the case as it stands now, or NULL when the solver is to compare its own.
static bool find_stopped_run(job *self, const rv_case *setup, rv_error *error) {
    if (self->check || self->options->verify || self->first > SOLVE || self->last < SOLVE)
        return rv_refuse(error, "-resume goes with `ravine run` or `ravine solve`, and not with "
                                "-check or -verify; leave one out");
    self->stopped = rv_folder_find_checkpoint(self->pool, self->output);
    if (!self->stopped)
        return rv_refuse(error,
                         "%s: no run was stopped here with a checkpoint; check -o, or start "
                         "without -resume",
                         self->output);
    rv_pool *pool = rv_pool_create();
    if (setup)
        rv_checkpoint_open(pool, rv_path_join(pool, self->stopped, RV_CHECKPOINT_NAME), setup,
                           error);
    rv_pool_destroy(pool);
    return rv_ok(error);
}

static bool find_case(job *self, rv_error *error) {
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
    return setup && (!self->options->resume || find_stopped_run(self, setup, error)) &&
           rv_check_wave_file(pool, setup, self->check ? NULL : self->output, self->last != MESH,
                              self->options->verify, error);
}

static bool can_change(const job *self, const char *setting, rv_error *error) {
    rv_strings patterns = rv_text_split(self->pool, stages[self->first].keys, ' ');
    const char *key = rv_text_split(self->pool, setting, '=').items[0];
    for (int i = 0; i < patterns.count; i++)
        if (fnmatch(patterns.items[i], key, 0) == 0)
            return true;
    return rv_refuse(error, "`ravine %s` cannot change %s; give it to `ravine run`",
                     stages[self->first].command, key);
}

static const char *product_in(rv_pool *pool, stage which, const char *folder) {
    return which == SOLVE ? rv_results_name(pool, folder) : stages[which].product;
}

static bool has_product(rv_pool *pool, stage which, const char *folder) {
    return rv_path_exists(rv_path_join(pool, folder, product_in(pool, which, folder)));
}

static bool find_earlier_output(job *self, rv_error *error) {
    const rv_options *options = self->options;
    const char *needed = stages[self->first - 1].product;
    self->output = options->operands.items[0];
    // A first run that was stopped has all its files in the subfolder.
    const char *work = rv_path_join(self->pool, self->output, RV_WORK_FOLDER);
    if (self->first == POST && !has_product(self->pool, SOLVE, self->output) &&
        has_product(self->pool, SOLVE, work))
        self->output = work;
    if (options->resume && !find_stopped_run(self, NULL, error))
        return false;
    if (!self->stopped && !has_product(self->pool, self->first - 1, self->output))
        return rv_refuse(error, "%s: no %s is there; give the output folder of `ravine %s`",
                         self->output, needed, stages[self->first - 1].command);
    for (int i = 0; i < options->settings.count; i++)
        if (!can_change(self, options->settings.items[i], error))
            return false;
    return true;
}

// Beside the case and named after it, unless -o gives a folder. If the case's folder is read-only,
// in the temporary one.
static bool draw_model(const job *self, const char *folder, rv_error *error) {
    rv_pool *pool = self->pool;
    const char *place = self->options->output;
    if (place && !rv_path_make_folder(pool, place, NULL, error))
        return false;
    if (!place) {
        place = rv_path_folder(pool, self->case_path);
        place = access(place, W_OK) == 0 ? place : rv_path_folder(pool, folder);
    }
    const char *name = rv_path_name(self->case_path);
    const char *ending = strrchr(name, '.');
    name = rv_format(pool, "%.*s-mesh.png", (int)(ending ? (size_t)(ending - name) : strlen(name)),
                     name);
    const char *words[] = {not_a_flag(pool, folder), "-check",
                           rv_format(pool, "-o=%s", rv_path_join(pool, place, name))};
    bool drawn = rv_process_run(pool, stages[POST].program, &(rv_strings){RV_LENGTH(words), words},
                                1, error);
    rv_timelog_lap(self->timelog, "drawing");
    return drawn;
}

// A check keeps only its picture, so its model is a temporary file. The picture comes before the
// solver's refusals, which it may explain.
static bool run_check(const job *self, rv_error *error) {
    if (self->options->verify)
        return rv_refuse(error, "a check solves nothing to verify; leave out -check or -verify");
    rv_process_hold_signals();
    if (self->first != MESH)
        return run_stages(self, SOLVE, SOLVE, self->output, error);
    const char *temporary = getenv("TMPDIR");
    char *folder = rv_path_join(self->pool, temporary ? temporary : "/tmp", "ravine-check-XXXXXX");
    if (!mkdtemp(folder))
        return rv_fail(error, "%s: cannot make this folder: %s; set TMPDIR", folder,
                       strerror(errno));
    if (run_stages(self, MESH, MESH, folder, error) && draw_model(self, folder, error))
        run_stages(self, SOLVE, SOLVE, folder, error);
    rv_folder_remove_tree(folder);
    return rv_ok(error);
}

static void show_results(const job *self) {
    static const char *const outputs[][3] = {
        {"report.html", "Report:", ""},
        {"paraview/view.pvsm", "Film:", "paraview "},
        {"paraview/fields.pvd", "Its fields:", ""},
        {"receivers", "Receivers:", ""},
        {"spectra", "Spectra:", ""},
        {"line", "Output line:", ""},
        {"reactions.csv", "Reactions:", ""},
        {"reactions.png", "Their plot:", ""},
        {"force_displacement.csv", "Load curve:", ""},
        {"force_displacement.svg", "Its plot:", ""},
        {"energy.csv", "Energy:", ""},
        {"summary.json", "Summary:", ""},
    };
    rv_pool *pool = self->pool;
    if (self->last == MESH && rv_show_drm_points(pool, self->output))
        return;
    if (self->last != POST) {
        printf("Next: ravine %s %s\n", stages[self->last + 1].command,
               rv_shell_word(pool, self->output));
        return;
    }
    printf("\nResults are in %s\n", self->output);
    for (int i = 0; i < RV_LENGTH(outputs); i++) {
        const char *path = rv_path_join(pool, self->output, outputs[i][0]);
        if (rv_path_exists(path))
            printf("  %-14s%s%s%s\n", outputs[i][1], outputs[i][2], rv_shell_word(pool, path),
                   rv_path_is_folder(path) ? "/*.csv" : "");
    }
    rv_show_drm_files(pool, self->output);
}

static bool fill_folder(const job *self, const rv_folder *folder, rv_error *error) {
    stage first = self->stopped ? SOLVE : self->first;
    rv_process_hold_signals();
    if (self->stopped && !folder->resumed) { // mpirun or srun had solved in the folder itself
        if (!run_stages(self, SOLVE, SOLVE, folder->path, error))
            return false;
        first = POST;
    }
    rv_strings inputs = {0};
    for (stage which = MESH; which < first; which++)
        rv_strings_add(self->pool, &inputs, "%s", product_in(self->pool, which, folder->path));
    if (inputs.count && !folder->resumed &&
        !rv_folder_lend(folder, inputs.items[inputs.count - 1], error))
        return false;
    if (!(self->options->verify ? run_verified(self, folder->work, error)
                                : run_stages(self, first, self->last, folder->work, error)))
        return false;
    rv_kept_mesh_take(self->pool, folder->path, folder->work);
    if (first == POST)
        rv_keep_drm_files(self->pool, folder->path, &inputs);
    return rv_folder_publish(folder, self->last == POST ? &inputs : NULL, error);
}

static bool run_in_folder(const job *self, rv_error *error) {
    rv_folder folder;
    bool resumes_work = self->stopped && self->stopped != self->output;
    bool done = rv_folder_open(self->pool, self->output, resumes_work, &folder, error) &&
                fill_folder(self, &folder, error);
    bool keeps =
        !done && (folder.resumed || error->status != RV_BAD_INPUT) && rv_folder_has_work(&folder);
    if (!done && !keeps)
        rv_folder_discard(&folder);
    rv_folder_close(&folder, done && self->first <= SOLVE && self->last >= SOLVE);
    if (done)
        show_results(self);
    if (!keeps || error->status == RV_BAD_INPUT)
        return done;
    rv_error cause = *error;
    *error = (rv_error){0};
    bool resumable = rv_path_exists(rv_path_join(self->pool, folder.work, RV_CHECKPOINT_NAME));
    return rv_fail(error, "%s; the files so far are in %s%s",
                   cause.message[0] ? cause.message : "the run did not finish", folder.work,
                   resumable ? ", and -resume goes on from its checkpoint" : "");
}

// mpirun or srun has started this program once for each rank.
static bool join_ranks(job *self, int ranks, rv_error *error) {
    if (self->first != SOLVE)
        return rv_refuse(error, "only `ravine solve` runs under mpirun or srun; start this "
                                "command directly, with -np");
    if (self->options->sequential)
        return rv_refuse(error, "-sequential disagrees with the %d ranks started; leave it out",
                         ranks);
    if (self->options->timelog)
        return rv_refuse(error, "-timelog cannot time a command that mpirun or srun started; leave "
                                "it out, and read phase_seconds in summary.json");
    if (self->options->ranks && self->options->ranks != ranks)
        return rv_refuse(error, "-np %d disagrees with the %d ranks started; leave it out",
                         self->options->ranks, ranks);
    if (!find_earlier_output(self, error))
        return false;
    rv_strings words = arguments_for(self, SOLVE, self->stopped ? self->stopped : self->output);
    return rv_process_become(self->pool, stages[SOLVE].program, &words, error);
}

static bool run_job(rv_pool *pool, const rv_options *options, stage first, stage last, bool check,
                    rv_error *error) {
    job self = {.pool = pool,
                .options = options,
                .first = first,
                .last = check ? SOLVE : last,
                .check = check,
                .timelog = options->timelog ? rv_timelog_create(pool) : NULL};
    int ranks = rv_process_launched_ranks();
    if (ranks > 1)
        return join_ranks(&self, ranks, error);
    stage last_needed = check && first == MESH ? POST : self.last; // to draw the mesh
    for (stage which = first; which <= last_needed; which++)
        if (!rv_process_require(pool, stages[which].program, error))
            return false;
    if (!(first == MESH ? find_case(&self, error) : find_earlier_output(&self, error)))
        return false;
    if (!(check ? run_check(&self, error) : run_in_folder(&self, error)))
        return false;
    rv_timelog_print(self.timelog);
    return true;
}

bool rv_command_run(rv_pool *pool, const rv_options *options, rv_error *error) {
    return run_job(pool, options, MESH, POST, options->check, error);
}

bool rv_command_check(rv_pool *pool, const rv_options *options, rv_error *error) {
    return run_job(pool, options, MESH, SOLVE, true, error);
}

bool rv_command_mesh(rv_pool *pool, const rv_options *options, rv_error *error) {
    return run_job(pool, options, MESH, MESH, false, error);
}

bool rv_command_solve(rv_pool *pool, const rv_options *options, rv_error *error) {
    return run_job(pool, options, SOLVE, SOLVE, options->check, error);
}

bool rv_command_post(rv_pool *pool, const rv_options *options, rv_error *error) {
    return run_job(pool, options, POST, POST, false, error);
}
