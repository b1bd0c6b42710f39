// A motion of up to three components, each of which comes up as a vertical plane wave.
#include "common/case/parts.h"

enum { UP = 3 };
static const char *const NAMES[] = {"x", "y", "z", "up"};

// The keys of `own` and then the others of `shared`. A lone word is a column of the shared file,
// or else a file.
static rv_entry merge(rv_pool *pool, const rv_entry *own, const rv_entry *shared) {
    rv_entry merged = {.kind = RV_ENTRY_MAP, .key = "signal", .text = "", .where = own->where};
    if (own->kind == RV_ENTRY_SCALAR) {
        rv_entry word = *own;
        word.key = rv_document_find(shared, "file") ? "column" : "file";
        *RV_APPEND(pool, merged.items, merged.count) = word;
    }
    const rv_entry *maps[] = {own, shared};
    for (int m = 0; m < RV_LENGTH(maps); m++)
        for (int i = 0; maps[m] && maps[m]->kind == RV_ENTRY_MAP && i < maps[m]->count; i++)
            if (!rv_document_find(&merged, maps[m]->items[i].key))
                *RV_APPEND(pool, merged.items, merged.count) = maps[m]->items[i];
    return merged;
}

rv_signal rv_case_read_merged_signal(rv_section *section, const char *name, const rv_entry *own,
                                     const rv_entry *shared, rv_case *result) {
    if (own->kind == RV_ENTRY_LIST)
        rv_refuse(section->error,
                  "%s: %s.%s: expected a file, a column or a signal's keys, not a list", own->where,
                  section->path, name);
    rv_entry signal = merge(section->pool, own, shared);
    rv_entry map = {.kind = RV_ENTRY_MAP, .where = own->where, .count = 1, .items = &signal};
    rv_section owner = rv_section_top(section->pool, &map, section->error);
    owner.path = rv_format(section->pool, "%s.%s", section->path, name);
    return rv_case_read_signal(&owner, result);
}

void rv_stage_read_components(rv_section *owner, const rv_wave *common, rv_stage *stage,
                              rv_case *result) {
    const rv_entry *shared = rv_get_section(owner, "signal").map;
    rv_section section = rv_get_section(owner, "components");
    int vertical = result->mesh.up[1] != 0 ? 1 : 2;
    if (rv_get(&section, NAMES[UP]))
        vertical = UP;
    int before = stage->wave_count;
    for (int k = 0; k < RV_LENGTH(NAMES); k++) {
        if (!rv_get(&section, NAMES[k]))
            continue;
        rv_wave wave = *common;
        wave.type = k == vertical ? RV_WAVE_P : k == 2 ? RV_WAVE_SH : RV_WAVE_SV;
        if (k != UP)
            wave.axis[k] = 1;
        wave.where = rv_where(&section, NAMES[k]);
        wave.signal = rv_case_read_merged_signal(&section, NAMES[k], rv_get(&section, NAMES[k]),
                                                 shared, result);
        *RV_APPEND(owner->pool, stage->waves, stage->wave_count) = wave;
    }
    if (rv_section_end(&section) && stage->wave_count == before)
        rv_complain(owner, "components", "there are none; give a record for x, y or z");
}
