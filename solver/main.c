// ravine-solve FOLDER [FLAG...]: alone, or under mpirun or srun.
#include "common/case/options.h"
#include "common/files/folder_lock.h"
#include "solver/parallel/resources.h"
#include "solver/parallel/team.h"
#include "solver/solver.h"

#include <stdlib.h>
#include <time.h>
#include <unistd.h>

enum { REPEAT_SECONDS = 2 };

static rv_stop_flag stop;
static volatile sig_atomic_t first_asked;

// One request often arrives twice, directly and through a launcher. A later one means "now".
static void ask_to_stop(int number) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    if (!stop.heeded || (stop.raised && now.tv_sec > first_asked + REPEAT_SECONDS)) {
        signal(number, SIG_DFL);
        raise(number);
    }
    first_asked = stop.raised ? first_asked : (sig_atomic_t)now.tv_sec;
    stop.raised = true;
}

static void handle_signals(void) {
    const int stops[] = {SIGINT, SIGTERM, SIGHUP, SIGUSR1};
    for (int i = 0; i < RV_LENGTH(stops); i++) {
        struct sigaction action;
        if (sigaction(stops[i], NULL, &action) == 0 && action.sa_handler != SIG_IGN) // as by nohup
            sigaction(stops[i],
                      &(struct sigaction){.sa_handler = ask_to_stop, .sa_flags = SA_RESTART}, NULL);
    }
    signal(SIGXFSZ, SIG_IGN); // a limit on a file's size is then reported like a full disk
}

static bool claim_folder(rv_pool *pool, const char *folder, rv_error *error) {
    rv_team team = rv_team_of(MPI_COMM_WORLD);
    if (team.rank == 0)
        rv_folder_lock_for_program(pool, folder, error);
    return rv_team_agree(&team, error);
}

// Under the launcher of another MPI, each rank takes itself for the only one.
static bool check_ranks_have_met(rv_error *error) {
    const char *started = getenv("PMI_SIZE") ? getenv("PMI_SIZE") : getenv("RAVINE_RANKS");
    long count = started ? strtol(started, NULL, 10) : 1;
    return count <= 1 || rv_team_of(MPI_COMM_WORLD).size > 1 ||
           rv_refuse(error,
                     "%ld ranks were started, and each is alone, so the mpirun belongs to another "
                     "MPI than Ravine's; use Ravine's own, and name it in RAVINE_MPIRUN if need be",
                     count);
}

// On its own, Open MPI would start a daemon and probe every network, which takes 0.3 s.
static void skip_launcher_when_alone(void) {
    static const char *const launchers[] = {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "PMIX_RANK",
                                            "SLURM_PROCID"};
    for (int i = 0; i < RV_LENGTH(launchers); i++)
        if (getenv(launchers[i]))
            return;
    setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);
    // Lone runs all share one session folder, and one that ends removes it from under another.
    setenv("OMPI_MCA_orte_create_session_dirs", "0", 0);
    setenv("OMPI_MCA_pml", "ob1", 0);
    setenv("OMPI_MCA_btl", "self", 0);
    setenv("OMPI_MCA_osc", "sm", 0);
}

int main(int argc, char **argv) {
    rv_keep_freed_memory(false);
    skip_launcher_when_alone();
    MPI_Init(&argc, &argv);
    handle_signals();
    rv_pool *pool = rv_pool_create();
    rv_error error = {0};
    rv_options options = {0};
    if (check_ranks_have_met(&error) &&
        rv_options_parse(pool, argc - 1, argv + 1, &options, &error)) {
        if (options.operands.count != 1 || options.help)
            rv_refuse(&error,
                      "usage: ravine-solve FOLDER [FLAG...]; `ravine help` lists the flags");
        else if (options.check || claim_folder(pool, options.operands.items[0], &error))
            rv_solve(MPI_COMM_WORLD,
                     &(rv_solve_request){.folder = options.operands.items[0],
                                         .settings = options.settings,
                                         .check = options.check,
                                         .resume = options.resume,
                                         .stop = &stop},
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
