// The numbers that describe a point source, whether they are keys or a fault table's columns.
#ifndef RAVINE_COMMON_CASE_SOURCES_H
#define RAVINE_COMMON_CASE_SOURCES_H

#include "common/case/parts.h"

typedef enum {
    RV_SOURCE_X,
    RV_SOURCE_Y,
    RV_SOURCE_Z,
    RV_SOURCE_START,
    RV_SOURCE_STRIKE,
    RV_SOURCE_DIP,
    RV_SOURCE_RAKE,
    RV_SOURCE_MOMENT,
    RV_SOURCE_MAGNITUDE,
    RV_SOURCE_SLIP,
    RV_SOURCE_AREA,
    RV_SOURCE_TENSOR, // the first of six
    RV_SOURCE_NUMBER_COUNT = RV_SOURCE_TENSOR + 6
} rv_source_number;

typedef struct {
    const char *name;
    rv_unit_kind kind;
} rv_source_key;

extern const rv_source_key rv_source_keys[RV_SOURCE_NUMBER_COUNT];

typedef struct {
    double values[RV_SOURCE_NUMBER_COUNT]; // NAN where not given
    const char *where;
} rv_source_row;

typedef struct {
    int count;
    rv_source_row *items;
} rv_source_rows;

// The rows of the table that the key `file` names, each completed by `shared`; none after an error.
rv_source_rows rv_case_read_fault(rv_section *section, const rv_source_row *shared,
                                  rv_case *result);

#endif
