// The least and greatest section forces of a run, for the tables and the diagrams.
#ifndef RAVINE_POSTPROC_REPORT_STRUCTURE_ENVELOPES_H
#define RAVINE_POSTPROC_REPORT_STRUCTURE_ENVELOPES_H

#include "postproc/report/parts.h"

typedef struct {
    const rv_report_context *context;
    bool surface;
    const rv_stored_table *table;
    rv_force_names names;
} rv_envelopes;

// [row]; NaN for an absent member. A line has a row for each end.
static inline const double *rv_envelope(const rv_envelopes *own, int force, bool greatest) {
    return rv_stored_column(own->table,
                            own->table->columns.count - 2 * (own->names.count - force) + greatest);
}

// Whichever of the two is further from zero.
static inline double rv_extreme_force(const rv_envelopes *own, int force, int64_t row) {
    const double least = rv_envelope(own, force, false)[row],
                 most = rv_envelope(own, force, true)[row];
    return most > -least ? most : least;
}

static inline bool rv_force_is_moment(const rv_envelopes *own, int force) {
    return *own->names.names[force] == 'm' || *own->names.names[force] == 't';
}

// In SI.
static inline const char *rv_force_unit(const rv_envelopes *own, int force) {
    const bool moment = rv_force_is_moment(own, force);
    return !own->surface ? rv_resultant_unit(own->context->job->model, moment)
           : moment      ? "N m/m"
                         : "N/m";
}

// The row at which a force is furthest from zero; -1 if no member stands.
int64_t rv_find_extreme_row(const rv_envelopes *own, int force);
const char *rv_describe_row_place(const rv_envelopes *own, int64_t row);

// diagrams.c
void rv_show_section_forces(const rv_envelopes *own);

#endif
