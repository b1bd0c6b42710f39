#include "solver/parallel/resources.h"

#include "common/base/machine.h"

#include <malloc.h>
#include <sys/resource.h>
#include <sys/statvfs.h>

bool rv_check_memory(const rv_team *team, const char *where, double bytes, const char *work,
                     rv_error *error) {
    MPI_Comm machine = MPI_COMM_NULL;
    MPI_Comm_split_type(team->comm, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
    rv_team neighbours = rv_team_of(machine);
    double needed = rv_team_sum(&neighbours, bytes);
    double available = rv_available_memory("/");
    MPI_Comm_free(&machine);
    if (needed > available)
        rv_refuse(error,
                  "%s: %s needs %.2g GB of memory, and %.2g GB is free; use a coarser mesh, a "
                  "lower degree or more machines",
                  where, work, needed / 1e9, available / 1e9);
    return rv_team_agree(team, error);
}

bool rv_check_disk(const char *where, const char *folder, double bytes, rv_error *error) {
    struct statvfs disk;
    if (statvfs(folder, &disk) != 0 || disk.f_blocks == 0)
        return true;
    double available = (double)disk.f_bavail * (double)disk.f_frsize;
    return bytes <= available ||
           rv_refuse(error,
                     "%s: the results need about %.3g GB, and the disk of %s has %.3g GB free; "
                     "lower output.snapshots or time.duration, or choose another folder with -o",
                     where, bytes / 1e9, folder, available / 1e9);
}

double rv_peak_megabytes(const rv_team *team) {
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    return rv_team_sum(team, (double)usage.ru_maxrss * 1024 / 1e6);
}

void rv_keep_freed_memory(bool keep) {
    static int keepers; // calls may nest
    keepers = keep || keepers ? keepers + (keep ? 1 : -1) : 0;
    keep = keepers > 0;
    mallopt(M_MMAP_THRESHOLD, keep ? 32 << 20 : 1 << 20);
    mallopt(M_TRIM_THRESHOLD, keep ? 256 << 20 : 128 << 10);
    if (!keep)
        malloc_trim(0);
}
