// A record as its file gives it. The format is recognised from the content.
#ifndef RAVINE_COMMON_RECORDS_RECORDING_H
#define RAVINE_COMMON_RECORDS_RECORDING_H

#include "common/pool.h"

// The first three count derivatives of the displacement.
typedef enum { RV_DISPLACEMENT, RV_VELOCITY, RV_ACCELERATION, RV_NO_QUANTITY } rv_quantity;

extern const char *const rv_quantity_names[RV_NO_QUANTITY + 1];

typedef struct {
    rv_quantity quantity;
    double size; // in SI; 0 when unknown
} rv_record_unit;

typedef struct {
    const char *format; // "PEER", "column 2 of a table"
    rv_record_unit unit;
    bool raw; // straight from the instrument
    double interval;
    int count;
    double *samples; // in `unit`
} rv_recording;

// What a case says about the file.
typedef struct {
    const char *path, *text;
    const char *column; // a name, a number from 1, or "all" for row after row; may be NULL
    double interval;    // 0 when not given
} rv_record_file;

bool rv_recording_read(rv_pool *pool, const rv_record_file *file, rv_recording *recording,
                       rv_error *error);
// The part of it for text and CSV.
bool rv_recording_read_table(rv_pool *pool, const rv_record_file *file, rv_recording *recording,
                             rv_error *error);

// The unit that starts `text`, as record files spell it: G, gal, CM/SEC/SEC, m/s^2, in/s, mm.
rv_record_unit rv_record_unit_read(const char *text);
// What follows `label`, in any letter case, and any spaces, colon or equals sign, in the first of
// the lines that has it at the start of a word; NULL if none has.
const char *rv_record_field(const rv_strings *lines, const char *label);
// NaN where there is no such number.
double rv_record_number(const rv_strings *lines, const char *label);
// From "units of g", "unit: cm/s2" and the like.
rv_record_unit rv_record_stated_unit(const rv_strings *lines);

#endif
