// What the postprocessor's writers share: the run, and the output folder.
#ifndef RAVINE_POSTPROC_JOB_JOB_H
#define RAVINE_POSTPROC_JOB_JOB_H

#include "common/case/stages.h"
#include "common/files/results_file.h"
#include "common/files/stored_tables.h"
#include "common/model/node_places.h"
#include "postproc/job/line.h"

#include <stdio.h>

typedef struct {
    rv_pool *pool;
    const char *root, *folder; // the run's output folder, and this analysis' own
    int index;                 // of the analysis; see rv_case_stage
    rv_stage stage;
    const rv_model *model; // as it stands in the analysis, and parted where the fields jump
    const rv_results *results;
    const rv_results_layout *layout;
    rv_stored_tables tables;
    rv_position *places; // of the drawn nodes; see members.h
    rv_node_origin *origins;
    rv_line line;
    // If they are set, displacement fields are read less these: [stored node][component], and
    // [snapshot][component].
    const double *start, *base;
    const double *structure_start; // goes with `start`: [node of the structure][motion]
    double moved_before;           // the greatest displacement that the stages before have left
    rv_error *error;
} rv_post_job;

// The kinds of motion, in the order of the rv_field_flag bits.
typedef struct {
    const char *name;
    char letter; // in column names: "rim_ux"
} rv_motion;

enum { RV_MOTION_COUNT = 3 };
extern const rv_motion rv_motions[RV_MOTION_COUNT];
// NULL for any other name.
const rv_motion *rv_motion_named(const char *name);

// Names are relative to the output folder.
// Makes the name's folder and returns its path; NULL on failure.
const char *rv_post_prepare(const rv_post_job *job, const char *name);
FILE *rv_post_open(const rv_post_job *job, const char *name);
// Reports any failed write since the opening.
bool rv_post_close(const rv_post_job *job, const char *name, FILE *file);
// For a message that ends "then run ...".
const char *rv_post_command(const rv_post_job *job);
// Sets the error from errno.
bool rv_post_write_failed(const rv_post_job *job, const char *name);
// Removes the files of a subfolder that match a shell pattern, and the folder if that empties it.
void rv_post_remove(const rv_post_job *job, const char *subfolder, const char *pattern);

// What an index stands for in the first column of a stored table.
const char *rv_post_label(const rv_post_job *job, const char *key, double index);
// Returns how many histories became tables or, in a run that has none, how many stored ones did.
int rv_post_write_tables(const rv_post_job *job);

typedef struct {
    const char *key; // the first column's name
    int64_t rows;
    const double *keys;        // the first column's numbers,
    const char *const *labels; // or its words
    rv_strings columns;        // the others' names
    double *values;            // [column][row]; NaN leaves a cell empty
    bool exact;                // keeps double precision even if the run did not
    bool rough;                // keeps single precision even if the run did not
} rv_table;

static inline double *rv_table_column(const rv_table *table, int column) {
    return table->values + column * table->rows;
}

// Drops the empty rows at both ends of a table with `keys`.
void rv_trim_table(rv_pool *pool, rv_table *table);
// A table with no rows or no columns removes the file.
bool rv_post_write_table(const rv_post_job *job, const char *name, const rv_table *table);

#endif
