#include "solver/parallel/progress.h"

#include <math.h>
#include <mpi.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

rv_duration rv_describe_duration(double seconds) {
    rv_duration duration;
    long whole = lround(seconds);
    if (seconds < 9.5)
        snprintf(duration.text, sizeof duration.text, "%.2g s", seconds);
    else if (whole < 100)
        snprintf(duration.text, sizeof duration.text, "%ld s", whole);
    else if (whole < 3600)
        snprintf(duration.text, sizeof duration.text, "%ld min %02ld s", whole / 60, whole % 60);
    else
        snprintf(duration.text, sizeof duration.text, "%ld h %02ld min", whole / 3600,
                 whole / 60 % 60);
    return duration;
}

rv_progress rv_progress_begin(bool shown, int64_t first, int64_t last) {
    // mpirun gives the ranks a terminal even when its own output goes to a file.
    const char *told = getenv("RAVINE_TERMINAL");
    bool launched = getenv("OMPI_COMM_WORLD_SIZE") != NULL;
    bool terminal = told ? *told == '1' : !launched && isatty(STDOUT_FILENO);
    double now = MPI_Wtime();
    return (rv_progress){shown, terminal, false, first, last, now, now + (terminal ? 0.2 : 1)};
}

void rv_progress_update(rv_progress *progress, int64_t step, const char *format, ...) {
    double now = MPI_Wtime();
    if (!progress->shown || now < progress->next_time || step <= progress->first)
        return;
    char place[80];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(place, sizeof place, format, arguments);
    va_end(arguments);
    double elapsed = now - progress->began;
    double left = elapsed * (double)(progress->last - step) / (double)(step - progress->first);
    printf("%sSolving    %3.0f %%, %s, %s left%s", progress->terminal ? "\r" : "",
           100.0 * (double)step / (double)progress->last, place, rv_describe_duration(left).text,
           progress->terminal ? "\033[K" : "\n");
    fflush(stdout);
    progress->drawn = progress->terminal;
    progress->next_time =
        now + (progress->terminal ? 0.2 : fmin(fmax((elapsed + left) / 10, 2), 300));
}

void rv_progress_end(rv_progress *progress) {
    if (progress->drawn)
        printf("\r\033[K");
    progress->drawn = false;
    fflush(stdout);
}
