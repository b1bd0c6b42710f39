#include "common/options.h"
#include "postproc/postproc.h"

#include <stdio.h>

static const char usage[] = "usage: ravine post DIR [-set KEY=VALUE]...";

static const char *plural(int64_t count) {
    return count == 1 ? "" : "s";
}

static void run(rv_pool *pool, const rv_options *options, rv_error *error) {
    if (options->help) {
        printf("%s\nWrites summary.json, the CSV tables, the plots and the ParaView series from "
               "DIR/results.h5.\n",
               usage);
        return;
    }
    if (options->operands.count != 1 || options->output || options->ranks || options->check) {
        (void)rv_refuse(error, "give one output folder, and none of -o, -np and -check; %s", usage);
        return;
    }
    rv_post_report report = {0};
    if (!rv_postprocess(pool, options->operands.items[0], &options->settings, &report, error))
        return;
    for (int i = 0; i < report.warnings.count; i++)
        fprintf(stderr, "ravine: warning: %s\n", report.warnings.items[i]);
    printf("Wrote %lld snapshot%s, and %d table%s of %lld row%s\n", (long long)report.snapshots,
           plural(report.snapshots), report.tables, plural(report.tables),
           (long long)report.samples, plural(report.samples));
}

int main(int argc, char **argv) {
    rv_pool *pool = rv_pool_create();
    rv_error error = {0};
    rv_options options = {0};
    if (rv_options_parse(pool, argc - 1, argv + 1, &options, &error))
        run(pool, &options, &error);
    rv_pool_destroy(pool);
    return rv_error_report(&error);
}
