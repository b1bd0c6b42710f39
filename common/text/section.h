// Reads the keys of one map of a case. Errors stick, so a section is read as a run of calls with
// no checks between them. Asking for a key is what makes it known: rv_section_end() refuses the
// others, and only then the missing ones, so that a misspelt key is reported as such.
#ifndef RAVINE_COMMON_TEXT_SECTION_H
#define RAVINE_COMMON_TEXT_SECTION_H

#include "common/document.h"
#include "common/expression.h"
#include "common/text/items.h"
#include "common/units.h"

typedef struct {
    rv_pool *pool;
    rv_error *error;
    const rv_entry *map; // NULL when the case leaves the section out
    const char *path;    // "wave.signal"; "" at the top
    const char *where;
    rv_strings known;
    const char *missing;
} rv_section;

typedef struct {
    int count;
    rv_section *items;
} rv_sections;

rv_section rv_section_top(rv_pool *pool, const rv_entry *root, rv_error *error);
// Returns whether all is well so far.
bool rv_section_end(rv_section *section);

// Marks the key as one that must be given, and returns `key`.
const char *rv_need(rv_section *section, const char *key);
// NULL when the key is absent or has no value.
const rv_entry *rv_get(rv_section *section, const char *key);
// Of the key, or of the section when the key is absent.
const char *rv_where(const rv_section *section, const char *key);
// Refuses with "WHERE: PATH.KEY: complaint". `key` is NULL for the section as a whole.
void rv_complain(const rv_section *section, const char *key, const char *complaint);

// Each gives `fallback`, or zeros, for an absent or faulty key.
const char *rv_get_text(rv_section *section, const char *key, const char *fallback);
double rv_get_number(rv_section *section, const char *key, rv_unit_kind kind, double fallback);
double rv_get_positive(rv_section *section, const char *key, rv_unit_kind kind, double fallback);
int rv_get_integer(rv_section *section, const char *key, int lowest, int highest, int fallback);
bool rv_get_switch(rv_section *section, const char *key, bool fallback);
rv_value rv_get_value(rv_section *section, const char *key, rv_unit_kind kind);

// `choices` reads "single|double"; the result is a position in it.
int rv_get_choice(rv_section *section, const char *key, const char *choices, int fallback);
rv_tuple rv_get_tuple(rv_section *section, const char *key, rv_unit_kind kind);
// One word or a list of them.
rv_strings rv_get_words(rv_section *section, const char *key);
rv_group_names rv_get_groups(rv_section *section, const char *key);
// A list of two words, or a list of such lists; the result holds the words in order.
rv_group_names rv_get_group_pairs(rv_section *section, const char *key);
// Exactly `count` numbers.
void rv_get_numbers(rv_section *section, const char *key, rv_unit_kind kind, int count,
                    double *values);
rv_section rv_get_section(rv_section *section, const char *key);
// One map or a list of them.
rv_sections rv_get_sections(rv_section *section, const char *key);

// For maps whose keys are the user's own names: item number `index` as a section of that one key,
// which must have a value.
int rv_section_size(const rv_section *section);
rv_section rv_section_item(const rv_section *section, int index, const char **key);

#endif
