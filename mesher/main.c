// ravine-mesh: from a case to model.h5.
#include "common/case/options.h"
#include "common/case/soil/soil.h"
#include "common/case/stages.h"
#include "common/case/study/study.h"
#include "common/files/folder_lock.h"
#include "common/files/mesh_inputs.h"
#include "common/model/places.h"
#include "common/model/structure.h"
#include "common/model_file.h"
#include "common/text/text.h"
#include "common/waves/drm/two_step.h"
#include "mesher/input/gmsh/guard.h"
#include "mesher/mesher.h"
#include "mesher/site/incoming_points.h"

#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

extern char **environ;

static const char usage[] =
    "usage: ravine-mesh CASE (-o DIR | -check) [-np N] [-set KEY.PATH=VALUE]...";

static void print_size(rv_pool *pool, const rv_model *model, const rv_mesh_report *report) {
    static const char *const plurals[RV_SHAPE_COUNT] = {"lines", "triangles", "quadrilaterals",
                                                        "tetrahedra", "hexahedra"};
    long long counts[RV_SHAPE_COUNT] = {0};
    for (int64_t c = 0; c < model->cell_count; c++)
        counts[model->cells[c].shape]++;
    rv_strings shapes = {0};
    for (int shape = 0; shape < RV_SHAPE_COUNT; shape++)
        if (counts[shape])
            rv_strings_add(pool, &shapes, "%lld %s", counts[shape], plurals[shape]);
    printf("mesh: %s of degree %d, %lld nodes, %d part%s\n",
           rv_strings_join(pool, &shapes, " and "), model->degree, (long long)model->node_total,
           model->part_count, model->part_count == 1 ? "" : "s");
    const char *simplices = plurals[model->dimension == 2 ? RV_TRIANGLE : RV_TETRAHEDRON];
    if (report->split)
        printf("mesh: the file's %lld elements were split, since its %s cannot have degree %d\n",
               (long long)report->file_cell_count, simplices, model->degree);
    if (model->bubbles && counts[RV_TRIANGLE] + counts[RV_TETRAHEDRON])
        printf("mesh: the %s have bubble nodes, for a diagonal mass\n", simplices);
}

static void print_structure(rv_pool *pool, const rv_model *model) {
    static const char *const plurals[] = {"beams", "trusses", "shells"};
    const rv_structure *structure = model->structure;
    long long counts[RV_LENGTH(plurals)] = {0};
    for (int64_t m = 0; m < structure->member_count; m++)
        counts[model->setup->materials[structure->members[m].material].section->kind]++;
    rv_strings parts = {0};
    for (int kind = 0; kind < RV_LENGTH(plurals); kind++)
        if (counts[kind])
            rv_strings_add(pool, &parts, "%lld %s", counts[kind], plurals[kind]);
    rv_strings_add(pool, &parts, "%lld nodes", (long long)structure->node_count);
    printf("mesh: a %dD structure of %s%s\n", model->dimension, rv_strings_join(pool, &parts, ", "),
           structure->anchor_count ? rv_format(pool, ", joined to %lld of the solids'",
                                               (long long)structure->anchor_count)
                                   : "");
}

static void print_roles(rv_pool *pool, const rv_model *model) {
    long long counts[RV_ROLE_COUNT] = {0};
    for (int64_t c = 0; c < model->cell_count; c++)
        counts[model->cells[c].role]++;
    rv_strings roles = {0};
    for (int role = 0; role <= RV_ROLE_INCOMING_NODE; role++)
        if ((role != RV_ROLE_INCOMING_EDGE || model->dimension == 3) &&
            (role != RV_ROLE_STRIP || !rv_model_has_grown_strip(model))) // which is all incoming
            rv_strings_add(pool, &roles, "%lld %s", counts[role], rv_role_names[role]);
    printf("mesh: %s\n", rv_strings_join(pool, &roles, ", "));
}

static void print_site(rv_pool *pool, const rv_model *model) {
    const rv_ground *ground = &model->ground;
    if (model->wave_on_boundary)
        printf("mesh: with no strip, the absorbing boundary brings the wave in; the %ssides show "
               "%lld layer%s\n",
               model->tie_count ? "tied " : "", (long long)ground->layer_count,
               ground->layer_count == 1 ? "" : "s");
    else
        print_roles(pool, model);
    int axis = ground->up[1] != 0 ? 1 : 2;
    printf("mesh: up is %c%c, and the ground is at %c = %g\n", ground->up[axis] > 0 ? '+' : '-',
           'x' + axis, 'x' + axis, ground->origin[axis]);
    if (ground->right_layer_count)
        printf("mesh: that is on the left; the right side has its own free field, under %c = %g\n",
               'x' + axis, ground->origin[axis] - ground->right_drop * ground->up[axis]);
}

// `roles` has a bit for each role of the cells, which lie outside the box.
static void print_grown(rv_pool *pool, const rv_model *model, const char *what, unsigned roles,
                        rv_box box, const double thickness[3][2]) {
    long long count = 0;
    for (int64_t c = 0; c < model->cell_count; c++)
        count += roles >> model->cells[c].role & 1;
    rv_strings sides = {0};
    for (int a = 0; a < 3; a++)
        for (int end = 0; end < 2; end++)
            if (thickness[a][end] > 0)
                rv_strings_add(pool, &sides, "%.4g%s beyond %c = %g", thickness[a][end],
                               sides.count ? "" : " thick", 'x' + a,
                               (end ? box.upper : box.lower)[a] + 0.0);
    if (sides.count)
        printf("mesh: %lld of the elements were grown as %s, %s\n", count, what,
               rv_strings_join(pool, &sides, ", "));
}

static void print_growth(rv_pool *pool, const rv_model *model) {
    const unsigned pml = 1U << RV_ROLE_PML;
    rv_box whole;
    memcpy(whole.lower, model->lower, sizeof whole.lower);
    memcpy(whole.upper, model->upper, sizeof whole.upper);
    print_grown(pool, model, "the strip", ~(pml | 1U << RV_ROLE_INTERIOR),
                rv_model_drawn_box(model), model->strip_thickness);
    print_grown(pool, model, "a PML", pml, whole, model->pml_thickness);
}

static void print_warnings(const rv_strings *warnings) {
    fflush(stdout);
    for (int i = 0; i < warnings->count; i++)
        fprintf(stderr, "ravine: warning: %s\n", warnings->items[i]);
}

static bool save(rv_pool *pool, const rv_model *model, const rv_mesh_report *report,
                 const char *folder, rv_error *error) {
    return rv_path_make_folder(pool, folder, NULL, error) &&
           rv_folder_lock_for_program(pool, folder, error) &&
           rv_model_write(model, rv_path_join(pool, folder, "model.h5"), error) &&
           rv_list_mesh_inputs(pool, folder, &report->files, error) &&
           (!rv_case_all_loads(pool, model->setup).wave_file ||
            rv_incoming_points_write(model, rv_incoming_points_of(pool, model),
                                     rv_path_join(pool, folder, RV_DRM_POINTS_NAME), error));
}

// All but the first, which is the case's own model. A value that is refused so shows before any
// solving.
static bool mesh_variants(const rv_options *options, const rv_case *first, rv_mesh_cache *cache,
                          rv_error *error) {
    for (int v = 1; rv_case_is_study(first) && v < first->study->variant_count && rv_ok(error);
         v++) {
        rv_pool *own = rv_pool_create();
        rv_strings settings = {0};
        rv_strings_extend(own, &settings, &options->settings);
        rv_strings_add(own, &settings, "study.variant=%d", v + 1);
        rv_case *setup = rv_case_read(own, options->operands.items[0], &settings, error);
        if (setup)
            setup->mesh.allow_shell = options->allow_shell;
        rv_model *model = setup ? rv_mesh_cached(own, setup, options->ranks ? options->ranks : 1,
                                                 cache, NULL, error)
                                : NULL;
        const char *path =
            options->check ? NULL : rv_path_join(own, options->output, rv_study_model_name(own, v));
        if (model &&
            rv_case_limit_records(own, setup, model->carried_frequency, &model->warnings, error) &&
            path && rv_path_make_folder(own, rv_path_folder(own, path), NULL, error))
            rv_model_write(model, path, error);
        rv_pool_destroy(own);
        if (!rv_ok(error)) {
            const rv_error cause = *error;
            *error = (rv_error){0};
            rv_error_set(error, cause.status, "%s (in variant %d of the sweep, %s)", cause.message,
                         v + 1, first->study->variant_names[v]);
        }
    }
    return rv_ok(error);
}

static bool run(rv_pool *pool, const rv_options *options, rv_error *error) {
    if (options->help)
        return puts(usage) >= 0;
    if (options->operands.count != 1 || !(options->output || options->check))
        return rv_refuse(error, "name one case file and an output folder; %s", usage);
    rv_case *setup = rv_case_read(pool, options->operands.items[0], &options->settings, error);
    if (!setup)
        return false;
    setup->mesh.allow_shell = options->allow_shell;
    print_warnings(&setup->warnings);
    for (int s = 0; s <= setup->stage_count; s++) {
        const rv_wave_file *file = rv_case_stage(setup, s).wave_file;
        if (file && file->fault)
            fprintf(stderr, "ravine: warning: %s\n", file->fault);
    }
    rv_mesh_report report;
    rv_mesh_cache *cache =
        options->check
            ? NULL
            : rv_mesh_cache_open(pool, rv_path_join(pool, options->output, RV_MESH_CACHE_NAME));
    rv_model *model =
        rv_mesh_cached(pool, setup, options->ranks ? options->ranks : 1, cache, &report, error);
    if (!model ||
        !rv_case_limit_records(pool, setup, model->carried_frequency, &model->warnings, error) ||
        (!options->check && !save(pool, model, &report, options->output, error)) ||
        !mesh_variants(options, setup, cache, error))
        return false;
    if (cache)
        rv_mesh_cache_save(cache);
    if (cache && rv_mesh_cache_sufficed(cache))
        printf("mesh: reused, since %s and its settings are unchanged\n",
               rv_path_name(setup->mesh.file));
    if (model->cell_count)
        print_size(pool, model, &report);
    if (model->structure)
        print_structure(pool, model);
    for (int i = 0; i < report.notes.count; i++)
        printf("mesh: %s\n", report.notes.items[i]);
    print_growth(pool, model);
    if (model->tie_count && !rv_case_is_column(setup))
        printf("mesh: %lld nodes are tied to others\n", (long long)model->tie_count);
    if (rv_case_has_wave(setup) && !rv_case_is_column(setup))
        print_site(pool, model);
    for (int i = 0; i < setup->notes.count; i++)
        printf("record: %s\n", setup->notes.items[i]);
    if (options->check)
        puts("mesh: checked; nothing was written");
    print_warnings(&model->warnings);
    return true;
}

static bool shell_is_allowed;

// Gmsh starts programs through this. A script can hide the command from the scan, in a file whose
// name it computes.
int system(const char *command) {
    if (!command) // asks whether there is a shell
        return 1;
    if (!shell_is_allowed) {
        char message[256];
        snprintf(message, sizeof message,
                 "the mesh's script would start another program (%.100s); remove "
                 "that command, or give -allow-shell if you trust the script",
                 command);
        rv_gmsh_refuse(message);
    }
    pid_t child = 0;
    int status = -1;
    const char *words[] = {"sh", "-c", command, NULL};
    if (posix_spawn(&child, "/bin/sh", NULL, NULL, (char *const *)words, environ) == 0)
        waitpid(child, &status, 0);
    return status;
}

int main(int argc, char **argv) {
    rv_pool *pool = rv_pool_create();
    rv_error error = {0};
    rv_options options = {0};
    if (rv_options_parse(pool, argc - 1, argv + 1, &options, &error)) {
        shell_is_allowed = options.allow_shell;
        run(pool, &options, &error);
    }
    rv_pool_destroy(pool);
    return rv_error_report(&error);
}
