// `ravine element`: cycles of strain at one material point, as tables and a page of plots.
#ifndef RAVINE_POSTPROC_ELEMENT_ELEMENT_H
#define RAVINE_POSTPROC_ELEMENT_ELEMENT_H

#include "postproc/element/request.h"
#include "postproc/job/job.h"

typedef struct {
    rv_element_request request;
    rv_post_job job; // has no model
    rv_loops *loops; // for each amplitude
    // For each amplitude, what the material's curves ask for; NaN beyond them, and NULL with none.
    double *targets, *target_dampings;
} rv_element_tests;

// Prints the curves and the warnings. `folder` may be NULL.
bool rv_element_run(rv_pool *pool, const rv_strings *operands, const rv_strings *settings,
                    const char *folder, rv_error *error);

bool rv_element_write_page(const rv_element_tests *tests, rv_strings *warnings);

#endif
