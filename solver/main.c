// ravine-solve FOLDER [FLAG...]: alone, or under mpirun or srun.
#include "common/options.h"
#include "solver/solver.h"

#include <malloc.h>
#include <stdlib.h>

// On its own, Open MPI would start a daemon and probe every network, which takes 0.3 s.
static void skip_launcher_when_alone(void) {
    static const char *const launchers[] = {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "PMIX_RANK",
                                            "SLURM_PROCID"};
    for (int i = 0; i < RV_LENGTH(launchers); i++)
        if (getenv(launchers[i]))
            return;
    setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);
    setenv("OMPI_MCA_pml", "ob1", 0);
    setenv("OMPI_MCA_btl", "self", 0);
    setenv("OMPI_MCA_osc", "sm", 0);
}

int main(int argc, char **argv) {
    mallopt(M_MMAP_THRESHOLD, 1 << 20); // large arrays go back to the system when they are freed
    skip_launcher_when_alone();
    MPI_Init(&argc, &argv);
    rv_pool *pool = rv_pool_create();
    rv_error error = {0};
    rv_options options = {0};
    if (rv_options_parse(pool, argc - 1, argv + 1, &options, &error)) {
        if (options.operands.count != 1 || options.help)
            rv_refuse(&error,
                      "usage: ravine-solve FOLDER [FLAG...]; `ravine help` lists the flags");
        else
            rv_solve(MPI_COMM_WORLD,
                     &(rv_solve_request){.folder = options.operands.items[0],
                                         .settings = options.settings,
                                         .check = options.check},
                     &error);
    }
    int rank = 0;
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    if (rank == 0)
        rv_error_report(&error);
    rv_pool_destroy(pool);
    MPI_Finalize();
    return (int)error.status;
}
