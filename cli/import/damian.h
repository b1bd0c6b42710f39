// What Entrada.txt and .inp files both say, and how a case says it.
#ifndef RAVINE_CLI_IMPORT_DAMIAN_H
#define RAVINE_CLI_IMPORT_DAMIAN_H

#include "cli/import/rows.h"

typedef enum { RV_DAMIAN_P = 1, RV_DAMIAN_SV, RV_DAMIAN_FROM_FILE } rv_damian_wave;

typedef struct {
    const char *title;
    double duration;
    int instants;       // with the first, at time 0
    int snapshot_every; // steps; 0: no snapshots; -1: not said
    int threads;
    rv_damian_wave wave;
    double frequency, delay, amplitude, angle;
} rv_damian_run;

typedef struct {
    double vp, vs, rho;
} rv_damian_material;

rv_damian_material rv_damian_read_material(rv_rows *in);
rv_damian_wave rv_damian_read_wave_type(rv_rows *in);
double rv_damian_read_angle(rv_rows *in);

// A text in the making.
typedef struct {
    rv_pool *pool;
    rv_strings lines;
} rv_damian_text;

#define rv_damian_put(out, ...) rv_strings_add((out)->pool, &(out)->lines, __VA_ARGS__)

// As a quoted YAML scalar.
const char *rv_damian_quote(rv_pool *pool, const char *text);
// Starts the case, and leaves its `mesh` section open.
rv_damian_text rv_damian_begin(rv_pool *pool, const char *path, const rv_damian_run *run,
                               const char *mesh_file, int degree);
void rv_damian_put_material(rv_damian_text *out, int group, const rv_damian_material *material);
// The `signal` key, indented by `indent` spaces.
void rv_damian_put_pulse(rv_damian_text *out, const rv_damian_run *run, int indent);
// Call it while the `mesh` section is open.
void rv_damian_put_wave(rv_damian_text *out, const rv_damian_run *run);
// Adds the times and the output, and returns the whole text.
const char *rv_damian_end(rv_damian_text *out, const rv_damian_run *run, rv_strings *notes);

#endif
