// A YAML or JSON text as a tree whose entries know where they were typed.
#ifndef RAVINE_COMMON_DOCUMENT_H
#define RAVINE_COMMON_DOCUMENT_H

#include "common/pool.h"

// An alias counts as all the entries that it stands for.
enum { RV_DOCUMENT_DEPTH_LIMIT = 32, RV_DOCUMENT_ENTRY_LIMIT = 500000 };

typedef enum { RV_ENTRY_NULL, RV_ENTRY_SCALAR, RV_ENTRY_LIST, RV_ENTRY_MAP } rv_entry_kind;

typedef struct rv_entry {
    rv_entry_kind kind;
    const char *key;   // when the parent is a map, otherwise NULL
    const char *text;  // of a scalar; "" for the other kinds
    const char *where; // "case.yaml:12", or the setting that made it
    bool quoted;
    int count;
    struct rv_entry *items; // of a list or a map, in the text's order
} rv_entry;

// `name` starts the messages and each `where`. An empty text gives a null entry.
rv_entry *rv_document_parse(rv_pool *pool, const char *name, const char *text, rv_error *error);
// The same for a text that has no lines to name.
rv_entry *rv_document_parse_value(rv_pool *pool, const char *where, const char *text,
                                  rv_error *error);
// NULL unless `map` (which may be NULL) is a map with that key. Letter case does not matter,
// except in a key of one letter, which is a symbol: G is not g.
rv_entry *rv_document_find(const rv_entry *map, const char *key);
// Applies "KEY.PATH=VALUE". VALUE is YAML, and an empty one removes the key. Numbers in the path
// index lists from 0, or append to them. Missing maps are made.
bool rv_document_set(rv_pool *pool, rv_entry *root, const char *setting, rv_error *error);
// As YAML that parses to the same tree.
const char *rv_document_emit(rv_pool *pool, const rv_entry *root, rv_error *error);

#endif
