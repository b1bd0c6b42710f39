#include "tests/solver/jobs.h"

#include <stdlib.h>

#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/lsan_interface.h>
#endif

// Open MPI leaks from plugins that it then unloads, so that no suppression can name them.
static int init_mpi(void) {
#ifdef __SANITIZE_ADDRESS__
    __lsan_disable();
    int status = MPI_Init(NULL, NULL);
    __lsan_enable();
    return status;
#else
    return MPI_Init(NULL, NULL);
#endif
}

int start_mpi(NO_STATE) {
    setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);
    setenv("OMPI_MCA_orte_create_session_dirs", "0", 0);
    setenv("OMPI_MCA_pml", "ob1", 0);
    setenv("OMPI_MCA_btl", "self", 0);
    return init_mpi();
}

int stop_mpi(NO_STATE) {
    return MPI_Finalize();
}

void make_model(const char *geometry, const char *mesh, const char *rest) {
    write_file("case.yaml", "mesh: {file: \"%s/%s\", %s}\n%s", project_path("tests/cases/geo"),
               geometry, mesh, rest);
    ravine("mesh case.yaml -o .");
}

rv_probe solve_to_end(rv_run *run) {
    rv_error error = {0};
    rv_analysis *analysis = run->analysis;
    const rv_space *space = run->job->space;
    rv_probe all = rv_probe_create(pool, space, (rv_indices){space->node_count, NULL}, 7);
    for (int64_t step = 0; rv_ok(&error) && step <= analysis->clock.steps; step++)
        analysis->advance(analysis, step,
                          (rv_probes){step == analysis->clock.steps, (rv_probe *[]){&all}}, &error);
    assert_string_equal(error.message, "");
    return all;
}

rv_nodal_output nodal_output(const rv_run *run, rv_probe motion) {
    const rv_nodal_output output = rv_nodal_output_create(run->job);
    rv_nodal_output_find(run->job, motion.motion[0], &output);
    return output;
}

rv_run *load_run(const char *setting) {
    rv_error error = {0};
    rv_team team = rv_team_of(MPI_COMM_SELF);
    rv_solve_request request = {.folder = scratch,
                                .settings = {setting != NULL, RV_COPY(pool, &setting, 1)},
                                .quiet = true};
    rv_run *run = RV_NEW(pool, rv_run, 1);
    *run = (rv_run){.pool = pool, .request = RV_COPY(pool, &request, 1)};
    rv_model *model = rv_run_read(run, &team, &error);
    if (!model || !rv_run_load(run, &team, model, &error) ||
        !rv_run_begin_stage(run, pool, &error)) {
        fail_msg("%s", error.message);
        abort();
    }
    return run;
}
