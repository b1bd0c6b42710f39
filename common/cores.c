#include "common/cores.h"

#include "common/cell_measures.h"
#include "common/step_levels.h"
#include "common/text.h"
#include "common/vector.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_SYSTEM_FILE = 1 << 14 };

// Starting MPI takes about 0.3 s, which two ranks must win back with room to spare.
static const double LEAST_SECONDS = 2.5;
// With less to do in a step, a rank mostly waits for its neighbours.
static const double LEAST_STEP_SECONDS = 5e-5;
// For one component at one node of a plain cell, in an explicit step in single precision.
static const double VALUE_SECONDS = 2e-9;
// By dimension. A smaller part of a matrix is factorised and solved faster than it is shared.
static const double LEAST_UNKNOWNS[4] = {[2] = 100e3, [3] = 25e3};

// Empty when it is not there.
static const char *system_text(rv_pool *pool, const char *folder, const char *name) {
    char *text = RV_NEW(pool, char, LONGEST_SYSTEM_FILE);
    FILE *file = fopen(rv_format(pool, "%s/%s", folder, name), "r");
    if (file) {
        text[fread(text, 1, LONGEST_SYSTEM_FILE - 1, file)] = '\0';
        fclose(file);
    }
    return text;
}

// The threads of one core list the same siblings.
static int count_physical_cores(rv_pool *pool, const char *root) {
    static const char label[] = "Cpus_allowed_list:";
    const char *list = strstr(system_text(pool, root, "proc/self/status"), label);
    rv_strings cores = {0};
    for (char *next = list ? (char *)list + strlen(label) : NULL; next;
         next = *next == ',' ? next + 1 : NULL) {
        long first = strtol(next, &next, 10);
        long last = *next == '-' ? strtol(next + 1, &next, 10) : first;
        for (long cpu = first; cpu <= last; cpu++) {
            const char *name = rv_format(pool, "sys/devices/system/cpu/cpu%ld/topology/%s", cpu,
                                         "thread_siblings_list");
            const char *siblings = system_text(pool, root, name);
            bool known = !siblings[0]; // an offline processor has no topology
            for (int i = 0; i < cores.count; i++)
                known = known || strcmp(cores.items[i], siblings) == 0;
            if (!known)
                rv_strings_add(pool, &cores, "%s", siblings);
        }
    }
    return cores.count;
}

// In cores. Version 2 has "QUOTA PERIOD" or "max PERIOD"; version 1 has two files, and -1 for none.
static double quota_in(rv_pool *pool, const char *folder) {
    const char *text = rv_format(pool, "%s %s %s", system_text(pool, folder, "cpu.max"),
                                 system_text(pool, folder, "cpu.cfs_quota_us"),
                                 system_text(pool, folder, "cpu.cfs_period_us"));
    char *rest = NULL;
    double quota = strtod(text, &rest);
    double period = strtod(rest, NULL);
    return quota > 0 && period > 0 ? quota / period : HUGE_VAL;
}

// Lines are "NUMBER:CONTROLLERS:PATH", and every group along the path may set a quota.
static double least_quota(rv_pool *pool, const char *root) {
    rv_strings lines = rv_text_split(pool, system_text(pool, root, "proc/self/cgroup"), '\n');
    double least = HUGE_VAL;
    for (int i = 0; i < lines.count; i++) {
        const char *controllers = strchr(lines.items[i], ':');
        const char *path = controllers ? strchr(++controllers, ':') : NULL;
        if (!path)
            continue;
        const char *folder =
            rv_format(pool, "%s/sys/fs/cgroup/%.*s", root, (int)(path - controllers), controllers);
        rv_strings groups = rv_text_split(pool, path + 1, '/');
        for (int g = 0; g < groups.count; g++) {
            folder = rv_format(pool, "%s/%s", folder, groups.items[g]);
            least = fmin(least, quota_in(pool, folder));
        }
    }
    return least;
}

int rv_usable_cores(const char *root) {
    rv_pool *pool = rv_pool_create();
    double cores = fmin(count_physical_cores(pool, root), least_quota(pool, root));
    rv_pool_destroy(pool);
    return (int)fmax(cores, 1);
}

static double explicit_ranks(const rv_model *model) {
    const rv_case *setup = model->setup;
    double seconds[RV_FINE_LEVELS + 1] = {0}; // of a pass over each level's cells
    double steps[RV_FINE_LEVELS + 1];
    rv_signal_band band = rv_case_band(setup);
    for (int level = 0; level <= RV_FINE_LEVELS; level++)
        steps[level] = setup->time.step > 0 ? setup->time.step : rv_accurate_step(&band);
    for (int64_t c = 0; c < model->cell_count; c++) {
        const rv_cell *cell = &model->cells[c];
        int level =
            setup->local_stepping == RV_LOCAL_STEPS_OFF ? 0 : RV_MIN(cell->level, RV_FINE_LEVELS);
        seconds[level] += VALUE_SECONDS * (setup->precision == RV_SINGLE ? 1 : 2) *
                          model->components * model->bases[cell->shape]->node_count *
                          rv_cell_cost(model, cell);
        steps[level] = fmin(steps[level], rv_cell_step_estimate(model, c));
    }
    double total = 0;
    for (int level = 0; level <= RV_FINE_LEVELS; level++)
        total += seconds[level] * setup->time.duration / steps[level];
    return total < LEAST_SECONDS ? 1 : seconds[0] / LEAST_STEP_SECONDS;
}

int rv_worthwhile_ranks(const rv_model *model, int cores) {
    double ranks =
        model->setup->time.scheme == RV_CENTRAL_DIFFERENCE
            ? explicit_ranks(model)
            : (double)model->node_total * model->components / LEAST_UNKNOWNS[model->dimension];
    return (int)fmax(1, fmin(ranks, fmin(cores, (double)model->cell_count)));
}
