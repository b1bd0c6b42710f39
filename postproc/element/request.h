// What `ravine element` is asked to do.
#ifndef RAVINE_POSTPROC_ELEMENT_REQUEST_H
#define RAVINE_POSTPROC_ELEMENT_REQUEST_H

#include "common/materials/curves.h"
#include "common/materials/specimen.h"

typedef struct {
    const char *case_path;
    const rv_material *material;   // nonlinear, and uniform
    const rv_point_curves *curves; // those that it follows, or NULL
    rv_strings warnings;
    rv_cycling cycling; // but for the amplitude
    int count;
    double *amplitudes; // rising
} rv_element_request;

// `operands` are the case and then NAME=VALUE words. Of the case, only one material is read.
bool rv_element_request_read(rv_pool *pool, const rv_strings *operands, const rv_strings *settings,
                             rv_element_request *request, rv_error *error);

#endif
