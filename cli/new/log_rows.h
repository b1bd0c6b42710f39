// The rows of a borehole log as typed: what borehole.c, log_file.c and log_curves.c share.
#ifndef RAVINE_CLI_NEW_LOG_ROWS_H
#define RAVINE_CLI_NEW_LOG_ROWS_H

#include "common/text/units/stated.h"

// The first five are the inline form's, in its order. The indices are in that of rv_soil_index.
enum {
    RV_LOG_THICKNESS,
    RV_LOG_VS,
    RV_LOG_NU,
    RV_LOG_RHO,
    RV_LOG_QUALITY,
    RV_LOG_VP,
    RV_LOG_TOP,
    RV_LOG_BOTTOM,
    RV_LOG_WEIGHT,
    RV_LOG_DAMPING,
    RV_LOG_NAME,
    RV_LOG_PI,
    RV_LOG_OCR,
    RV_LOG_K0,
    RV_LOG_CU,
    RV_LOG_D50,
    RV_LOG_CURVES,
    RV_LOG_QUANTITIES
};

typedef struct {
    const char *names;     // of its column
    const char *unit;      // of a bare number
    const char *with_feet; // the same, in a log whose title says feet
    rv_unit_topic topic;
    double range[2]; // in SI
} rv_log_quantity;

extern const rv_log_quantity rv_log_quantities[RV_LOG_QUANTITIES];

// A text for each quantity that has a column, and perhaps a unit; otherwise NULL.
typedef struct {
    const char *where;
    const char *cells[RV_LOG_QUANTITIES], *units[RV_LOG_QUANTITIES];
} rv_log_row;

typedef struct {
    int count;
    rv_log_row *items;
} rv_log_rows;

const char *rv_log_title(rv_pool *pool, int quantity);
// Unless `layered`, the file needs no thicknesses. `notes` gains what is assumed or left unread.
bool rv_log_read_file(rv_pool *pool, const char *path, bool layered, rv_log_rows *rows,
                      rv_strings *notes, rv_error *error);
// The cell, with a decimal comma made a point.
char *rv_log_with_point(rv_pool *pool, const char *cell);

// What the rows leave open about their curves, or give in vain.
typedef struct {
    rv_strings assumed, unused; // "OCR = 1"; "OCR by menq"
    rv_strings notes;
} rv_log_gaps;

bool rv_log_names_curves(rv_pool *pool, const char *cell);
// The keys of the row's `curves`, as in "type: darendeli, PI: 15"; NULL for a linear soil.
const char *rv_log_read_curves(rv_pool *pool, const rv_log_row *row, bool half_space,
                               rv_log_gaps *gaps, rv_error *error);

#endif
