#include "tests/solver/jobs.h"

#include <stdlib.h>

int start_mpi(NO_STATE) {
    setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);
    setenv("OMPI_MCA_pml", "ob1", 0);
    setenv("OMPI_MCA_btl", "self", 0);
    return MPI_Init(NULL, NULL);
}

int stop_mpi(NO_STATE) {
    return MPI_Finalize();
}

void make_model(const char *geometry, const char *mesh, const char *rest) {
    write_file("case.yaml", "mesh: {file: \"%s/%s\", %s}\n%s", project_path("tests/cases/geo"),
               geometry, mesh, rest);
    ravine("mesh case.yaml -o .");
}

rv_job *load_job(const char *setting) {
    rv_error error = {0};
    rv_team team = rv_team_of(MPI_COMM_SELF);
    rv_strings settings = {setting != NULL, &setting};
    rv_job *job = rv_job_load(pool, &team, scratch_path("model.h5"), &settings, true, &error);
    if (!job) {
        fail_msg("%s", error.message);
        abort();
    }
    return job;
}
