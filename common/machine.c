#include "common/machine.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>

// The number after `label` in a small system file, or `fallback`.
static double read_figure(const char *path, const char *label, double fallback) {
    char text[4096] = "";
    FILE *file = fopen(path, "r");
    if (!file)
        return fallback;
    text[fread(text, 1, sizeof text - 1, file)] = '\0';
    fclose(file);
    const char *found = strstr(text, label);
    if (!found)
        return fallback;
    char *end = NULL;
    double figure = strtod(found + strlen(label), &end);
    return end == found + strlen(label) ? fallback : figure;
}

double rv_available_memory(void) {
    double available = 1024 * read_figure("/proc/meminfo", "MemAvailable:", INFINITY);
    available = fmin(available, read_figure("/sys/fs/cgroup/memory.max", "", INFINITY) -
                                    read_figure("/sys/fs/cgroup/memory.stat", "anon ", 0));
    struct rlimit limit;
    if (getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY)
        available = fmin(available, (double)limit.rlim_cur -
                                        1024 * read_figure("/proc/self/status", "VmSize:", 0));
    return available;
}
