#include "common/text/section.h"

#include "common/text/section_list.h"
#include "common/text/text.h"
#include "common/text/units/spread.h"

#include <assert.h>
#include <ctype.h>
#include <math.h>
#include <string.h>

static const char *path_of(const rv_section *section, const char *key) {
    if (!key)
        return section->path[0] ? section->path : "the case";
    return rv_format(section->pool, "%s%s%s", section->path, section->path[0] ? "." : "", key);
}

const char *rv_where(const rv_section *section, const char *key) {
    const rv_entry *entry = key ? rv_document_find(section->map, key) : NULL;
    return entry ? entry->where : section->where;
}

void rv_complain(const rv_section *section, const char *key, const char *complaint) {
    rv_refuse(section->error, "%s: %s: %s", rv_where(section, key), path_of(section, key),
              complaint);
}

static rv_section open_section(const rv_section *parent, const rv_entry *entry, const char *path) {
    rv_section section = {.pool = parent->pool,
                          .error = parent->error,
                          .path = path,
                          .where = entry ? entry->where : parent->where};
    if (entry && entry->kind != RV_ENTRY_MAP)
        rv_complain(&section, NULL, "expected keys with values; write each as 'key: value'");
    else
        section.map = entry;
    return section;
}

rv_section rv_section_top(rv_pool *pool, const rv_entry *root, rv_error *error) {
    return open_section(&(rv_section){.pool = pool, .error = error}, root, "");
}

static bool was_read(const rv_section *section, const rv_entry *item) {
    for (int i = 0; i < section->known.count; i++)
        if (rv_document_find(section->map, section->known.items[i]) == item)
            return true;
    return false;
}

static const char *remedy_for_key(const rv_section *section, const rv_entry *item) {
    if (strchr(item->key, ':'))
        return "put a space after the colon";
    if (item->kind == RV_ENTRY_NULL && isdigit((unsigned char)item->key[0]))
        return "a comma parts the items in {...}, so write decimals with a point";
    const char *nearest = rv_text_nearest(item->key, &section->known);
    if (nearest && rv_text_same_word(nearest, item->key) && rv_document_find(section->map, nearest))
        return rv_format(section->pool, "it is a duplicate of '%s', so keep one", nearest);
    return rv_text_suggest(section->pool, item->key, &section->known);
}

bool rv_section_end(rv_section *section) {
    for (int i = 0; i < rv_section_size(section) && rv_ok(section->error); i++) {
        const rv_entry *item = &section->map->items[i];
        if (!was_read(section, item))
            rv_refuse(section->error, "%s: unknown key '%s' in %s; %s", item->where, item->key,
                      path_of(section, NULL), remedy_for_key(section, item));
    }
    if (section->map && section->missing)
        rv_refuse(section->error, "%s: %s is missing; add it", rv_where(section, section->missing),
                  path_of(section, section->missing));
    return rv_ok(section->error);
}

const rv_entry *rv_get(rv_section *section, const char *key) {
    if (rv_text_index(&section->known, key) < 0)
        *RV_APPEND(section->pool, section->known.items, section->known.count) = key;
    const rv_entry *entry = rv_document_find(section->map, key);
    return entry && entry->kind != RV_ENTRY_NULL ? entry : NULL;
}

const char *rv_need(rv_section *section, const char *key) {
    if (!rv_get(section, key) && !section->missing)
        section->missing = key;
    return key;
}

const char *rv_get_text(rv_section *section, const char *key, const char *fallback) {
    const rv_entry *entry = rv_get(section, key);
    if (entry && entry->kind != RV_ENTRY_SCALAR)
        rv_complain(section, key, "expected a single value, not a list or a map");
    return entry && entry->kind == RV_ENTRY_SCALAR ? entry->text : fallback;
}

static char *describe(const rv_section *section, const char *key) {
    return rv_format(section->pool, "%s: %s", rv_where(section, key), path_of(section, key));
}

static void read_number(const rv_section *section, const char *key, const char *text,
                        rv_unit_kind kind, double *value) {
    char *what = describe(section, key);
    rv_units_parse(section->pool, text, kind, what, value, section->error);
    rv_release(what);
}

double rv_get_number(rv_section *section, const char *key, rv_unit_kind kind, double fallback) {
    const char *text = rv_get_text(section, key, NULL);
    double value = fallback;
    if (text)
        read_number(section, key, text, kind, &value);
    return value;
}

rv_spread rv_get_spread(rv_section *section, const char *key, const char *si) {
    rv_spread spread;
    rv_parse_spread(section->pool, rv_get_text(section, key, "0"), si, describe(section, key),
                    &spread, section->error);
    return spread;
}

double rv_get_positive(rv_section *section, const char *key, rv_unit_kind kind, double fallback) {
    double value = rv_get_number(section, key, kind, NAN);
    if (value <= 0)
        rv_complain(section, key,
                    rv_format(section->pool, "%g is impossible; it must be positive", value));
    return value > 0 ? value : fallback;
}

int rv_get_integer(rv_section *section, const char *key, int lowest, int highest, int fallback) {
    double value = rv_get_number(section, key, RV_UNIT_NONE, NAN);
    if (value >= lowest && value <= highest && value == floor(value))
        return (int)value;
    if (!isnan(value))
        rv_complain(section, key,
                    rv_format(section->pool, "%g is not allowed; give a whole number from %d to %d",
                              value, lowest, highest));
    return fallback;
}

int rv_get_choice(rv_section *section, const char *key, const char *choices, int fallback) {
    const char *word = rv_get_text(section, key, NULL);
    if (!word)
        return fallback;
    rv_strings names = rv_text_split(section->pool, choices, '|');
    for (int i = 0; i < names.count; i++)
        if (rv_text_same_word(word, names.items[i]))
            return i;
    // Among very short names a near miss says nothing, so list them all.
    const char *remedy = rv_text_suggest(section->pool, strlen(word) > 2 ? word : "", &names);
    rv_complain(section, key, rv_format(section->pool, "unknown value '%s'; %s", word, remedy));
    return fallback;
}

bool rv_get_switch(rv_section *section, const char *key, bool fallback) {
    return rv_get_choice(section, key, "false|true|no|yes|off|on", fallback) % 2;
}

rv_value rv_get_value(rv_section *section, const char *key, rv_unit_kind kind) {
    const char *text = rv_get_text(section, key, NULL);
    rv_value value = {.where = describe(section, key)};
    if (text)
        rv_value_parse(section->pool, text, kind, value.where, &value, section->error);
    return value;
}

// The items of a list; any other entry stands for a list of itself.
static rv_entry get_list(rv_section *section, const char *key) {
    const rv_entry *entry = rv_get(section, key);
    if (entry && entry->kind == RV_ENTRY_LIST)
        return *entry;
    return (rv_entry){.count = entry ? 1 : 0, .items = (rv_entry *)entry};
}

rv_strings rv_get_words(rv_section *section, const char *key) {
    rv_entry list = get_list(section, key);
    rv_strings words = {0};
    for (int i = 0; i < list.count; i++) {
        if (list.items[i].kind != RV_ENTRY_SCALAR)
            rv_complain(section, key, "expected plain values, as in [1, 2]");
        rv_strings_add(section->pool, &words, "%s", list.items[i].text);
    }
    return words;
}

rv_tuple rv_get_tuple(rv_section *section, const char *key, rv_unit_kind kind) {
    rv_tuple tuple = {.where = rv_where(section, key)};
    rv_strings words = rv_get_words(section, key);
    if (words.count == 2 || words.count == 3)
        tuple.count = words.count;
    else if (rv_get(section, key))
        rv_complain(section, key, "expected two or three numbers; write [x, y] or [x, y, z]");
    for (int i = 0; i < tuple.count; i++)
        read_number(section, key, words.items[i], kind, &tuple.x[i]);
    return tuple;
}

rv_group_names rv_get_groups(rv_section *section, const char *key) {
    rv_strings words = rv_get_words(section, key);
    rv_group_names groups = {words.count, RV_NEW(section->pool, rv_group_name, words.count)};
    for (int i = 0; i < words.count; i++)
        groups.items[i] = (rv_group_name){words.items[i], rv_where(section, key)};
    return groups;
}

rv_group_names rv_get_group_pairs(rv_section *section, const char *key) {
    rv_entry list = get_list(section, key);
    rv_entry lone_pair = list;
    if (list.count > 0 && list.items[0].kind == RV_ENTRY_SCALAR)
        list = (rv_entry){.count = 1, .items = &lone_pair};
    rv_group_names groups = {0};
    for (int i = 0; i < list.count; i++) {
        const rv_entry *pair = &list.items[i];
        if (pair->kind != RV_ENTRY_LIST || pair->count != 2 ||
            pair->items[0].kind != RV_ENTRY_SCALAR || pair->items[1].kind != RV_ENTRY_SCALAR) {
            rv_complain(section, key, "expected pairs of groups, as in [[left, right]]");
            break;
        }
        for (int k = 0; k < 2; k++)
            *RV_APPEND(section->pool, groups.items, groups.count) =
                (rv_group_name){pair->items[k].text, pair->where};
    }
    return groups;
}

void rv_get_numbers(rv_section *section, const char *key, rv_unit_kind kind, int count,
                    double *values) {
    rv_strings words = rv_get_words(section, key);
    if (rv_get(section, key) && words.count != count)
        rv_complain(section, key, rv_format(section->pool, "expected a list of %d numbers", count));
    for (int i = 0; i < count && i < words.count; i++)
        read_number(section, key, words.items[i], kind, &values[i]);
}

rv_section rv_get_section(rv_section *section, const char *key) {
    return open_section(section, rv_get(section, key), path_of(section, key));
}

rv_sections rv_get_sections(rv_section *section, const char *key) {
    rv_entry list = get_list(section, key);
    rv_sections sections = {list.count, RV_NEW(section->pool, rv_section, list.count)};
    for (int i = 0; i < list.count; i++) {
        const char *path = path_of(section, key);
        if (list.kind == RV_ENTRY_LIST)
            path = rv_format(section->pool, "%s.%d", path, i);
        sections.items[i] = open_section(section, &list.items[i], path);
    }
    return sections;
}

int rv_section_size(const rv_section *section) {
    return section->map ? section->map->count : 0;
}

rv_section rv_section_item(const rv_section *section, int index, const char **key) {
    assert(index >= 0 && index < rv_section_size(section));
    rv_entry *map = RV_COPY(section->pool, section->map, 1);
    map->items += index;
    map->count = 1;
    rv_section item = open_section(section, map, section->path);
    *key = map->items->key;
    if (!rv_get(&item, *key))
        rv_complain(&item, *key, "it has no value; give one, after a colon and a space");
    return item;
}

rv_section rv_section_element(rv_section *section, const char *key, int index) {
    const rv_entry *list = rv_get(section, key);
    assert(list && index >= 0 && index < list->count);
    rv_entry *item = RV_COPY(section->pool, &list->items[index], 1);
    item->key = key;
    const rv_entry map = {RV_ENTRY_MAP, .where = item->where, .count = 1, .items = item};
    rv_section alone = *section;
    alone.map = RV_COPY(section->pool, &map, 1);
    alone.known = (rv_strings){0};
    return alone;
}
