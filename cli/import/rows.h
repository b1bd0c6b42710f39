// Reads rows of numbers as Fortran's free format does: each starts on a new line, may run over
// several, and may be followed by a remark. Errors stick, and later calls then give zeros.
#ifndef RAVINE_CLI_IMPORT_ROWS_H
#define RAVINE_CLI_IMPORT_ROWS_H

#include "common/pool.h"

typedef struct {
    rv_error *error;
    const char *path;
    char **lines;
    int line_count;
    int line;         // the current one, from 1
    const char *rest; // of it
    const char *row;  // what is being read, for messages
} rv_rows;

rv_rows rv_rows_open(rv_pool *pool, const char *path, const char *text, rv_error *error);
// Moves to the next line that is not blank. `row` names it, as in "a node".
bool rv_rows_next(rv_rows *in, const char *row);
// How many numbers the rest of the line starts with.
int rv_rows_count(const rv_rows *in);
// The same for the next line that is not blank; -1 at the end of the file.
int rv_rows_count_next(const rv_rows *in);
// The rest of the line, without spaces or quotes round it.
char *rv_rows_text(rv_pool *pool, const rv_rows *in);

double rv_rows_real(rv_rows *in, const char *name);
double rv_rows_positive(rv_rows *in, const char *name);
int rv_rows_whole(rv_rows *in, const char *name, int lowest, int highest);

// Refuses with "PATH:LINE: ...".
#define rv_rows_refuse(in, format, ...)                                                            \
    rv_refuse((in)->error, "%s:%d: " format, (in)->path, (in)->line, __VA_ARGS__)

#endif
