// The records in a folder, told from the files that come with them.
#ifndef RAVINE_CLI_NEW_SUITE_H
#define RAVINE_CLI_NEW_SUITE_H

#include "common/signals/records/recording.h"

// What the user says of the records whose files leave it open.
enum { RV_SUITE_DT, RV_SUITE_COLUMN, RV_SUITE_UNIT, RV_SUITE_HINTS };
extern const char *const rv_suite_hints[RV_SUITE_HINTS];

typedef struct {
    const char *folder;
    const char *hints[RV_SUITE_HINTS]; // NULL where not given
    bool vertical;                     // the component that the wave takes
    rv_strings inputs;                 // paths of the case's other files, which may lie there too
} rv_suite_request;

typedef struct {
    const char *path, *text;
    unsigned hints; // a bit for each that it needs
    rv_recording recording;
} rv_suite_record;

typedef struct {
    int count;
    rv_suite_record *items; // by name
    rv_strings notes;       // what is left out, and why
} rv_suite;

// A file that may be meant as a record, and cannot be read as one, is refused.
bool rv_suite_read(rv_pool *pool, const rv_suite_request *request, rv_suite *suite,
                   rv_error *error);

#endif
