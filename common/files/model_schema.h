// What model.h5 stores, for its reader and writer. A new member is one line in model_schema.c;
// files written without it read as zero.
#ifndef RAVINE_COMMON_FILES_MODEL_SCHEMA_H
#define RAVINE_COMMON_FILES_MODEL_SCHEMA_H

#include "common/base/h5.h"
#include "common/model.h"

// The numeric members of one struct.
typedef struct rv_record rv_record;

extern const rv_record rv_header_record; // of rv_model itself
extern const rv_record rv_cell_record;

// The compound type that matches the struct in memory; closed with the pool.
hid_t rv_record_type(rv_pool *pool, const rv_record *record);

// An array in rv_model, or in its structure, with its int64_t count.
typedef struct {
    const char *name;
    const rv_record *record;
    size_t item_size, items_offset, count_offset;
    bool by_cell; // items start with the int64_t index of a cell, and follow it to its part
    bool of_structure;
} rv_model_list;

// What the offsets count from; NULL for the structure of a model that has none.
static inline char *rv_list_owner(const rv_model_list *list, const rv_model *model) {
    return list->of_structure ? (char *)model->structure : (char *)model;
}

extern const rv_model_list rv_model_lists[];
extern const int rv_model_list_count;

void rv_model_write_case(const rv_h5 *file, const rv_case *setup, rv_error *error);

#endif
