// The keys of the list `stages`, and those that the case's own run shares with a stage.
#include "common/case/parts.h"

#include "common/base/vector.h"
#include "common/case/materials/names.h"
#include "common/text/text.h"

#include <ctype.h>
#include <string.h>

enum { MOST_STAGE_STEPS = 100000, LONGEST_FOLDER_NAME = 100 };

// Beyond ASCII, UTF-8 starts signs and punctuation with 0xC2 or 0xE2, and emoji take four bytes.
static bool suits_a_folder(const unsigned char *character, int length) {
    if (length == 1)
        return isalnum(*character) || *character == '-';
    return length > 1 && length < 4 && *character != 0xC2 && *character != 0xE2;
}

static bool is_taken(const rv_case *setup, int index, const char *folder) {
    for (int s = 0; s < index; s++)
        if (strcmp(setup->stages[s].folder, folder) == 0)
            return true;
    return false;
}

static const char *name_folder(rv_pool *pool, const rv_case *setup, int index) {
    char name[LONGEST_FOLDER_NAME + 4] = "_";
    int size = 0;
    const unsigned char *next = (const unsigned char *)setup->stages[index].name;
    while (*next && size < LONGEST_FOLDER_NAME) {
        int length = rv_text_character_length(next);
        bool kept = suits_a_folder(next, length);
        for (int i = 0; i < (kept ? length : 1); i++)
            name[size++] = (char)(kept ? next[i] : '_');
        next += length ? length : 1;
    }
    const char *folder = rv_format(pool, RV_STAGES_FOLDER "/%s", name);
    while (is_taken(setup, index, folder))
        folder = rv_format(pool, "%s_%d", folder, index + 1);
    return folder;
}

// A `time` with nothing but `steps` is that of a static run.
static bool is_dynamic(rv_section *section) {
    const rv_entry *time = rv_get(section, "time");
    return time && !(time->count == 1 && rv_document_find(time, "steps"));
}

rv_sections rv_case_open_stages(rv_section *top, rv_case *result) {
    result->gravity = rv_get_tuple(top, "gravity", RV_UNIT_ACCELERATION);
    result->time.scheme = rv_usual_scheme(result, !rv_case_is_static(result));
    rv_sections all = rv_get_sections(top, "stages");
    if (all.count && result->problem == RV_DAMAGE)
        rv_complain(top, "stages", "a damage run has none; give the loads at the top of the case");
    result->stage_count = all.count;
    result->stages = RV_NEW(top->pool, rv_stage, all.count);
    for (int s = 0; s < all.count; s++) {
        rv_section *section = &all.items[s];
        rv_stage *stage = &result->stages[s];
        stage->where = section->where;
        stage->name = rv_get_text(section, "name", rv_format(top->pool, "stage %d", s + 1));
        stage->folder = name_folder(top->pool, result, s);
        stage->gravity = rv_get_tuple(section, "gravity", RV_UNIT_ACCELERATION);
        stage->steps = rv_get_integer(section, "steps", 1, MOST_STAGE_STEPS, 0);
        stage->time.scheme = rv_usual_scheme(result, is_dynamic(section));
    }
    return all;
}

// The key of a material that lists its groups stands for them all, unless one has that name.
static rv_group_names read_groups(rv_section *section, const char *key, const rv_case *setup) {
    const rv_group_names words = rv_get_groups(section, key);
    rv_group_names groups = {0};
    for (rv_group_name *word = words.items; word < words.items + words.count; word++) {
        rv_group_names meant = {1, word};
        for (const rv_material *m = setup->materials; m < setup->materials + setup->material_count;
             m++)
            if (m->lists_groups && strcmp(m->group.name, word->name) == 0 &&
                !rv_material_lists(m, word->name))
                meant = m->groups;
        for (int g = 0; g < meant.count; g++)
            *RV_APPEND(section->pool, groups.items, groups.count) =
                (rv_group_name){meant.items[g].name, word->where};
    }
    return groups;
}

static void read_construction(rv_section *section, rv_stage *stage, rv_case *result) {
    stage->removed = read_groups(section, "remove", result);
    const rv_entry *added = rv_get(section, "add");
    if (added && added->kind == RV_ENTRY_MAP) {
        rv_section materials = rv_get_section(section, "add");
        const int first = result->material_count;
        rv_case_add_materials(&materials, result);
        for (int m = first; m < result->material_count; m++)
            *RV_APPEND(section->pool, stage->additions, stage->addition_count) =
                (rv_addition){result->materials[m].group, m};
        return;
    }
    rv_group_names groups = read_groups(section, "add", result);
    for (int g = 0; g < groups.count; g++)
        *RV_APPEND(section->pool, stage->additions, stage->addition_count) =
            (rv_addition){groups.items[g], -1};
}

static bool has_loads(const rv_stage *stage) {
    return stage->gravity.count || stage->tractions.count || stage->body_forces.count ||
           stage->dirichlet.count || stage->source_count || rv_stage_has_wave(stage);
}

// Why the stage with this index finds no earlier one of that name.
static const char *explain_unknown(rv_pool *pool, const rv_case *setup, int index,
                                   const char *name) {
    rv_strings earlier = {0};
    for (int s = 0; s < setup->stage_count; s++) {
        if (s < index)
            rv_strings_add(pool, &earlier, "%s", setup->stages[s].name);
        else if (strcmp(setup->stages[s].name, name) == 0)
            return rv_format(pool,
                             "'%s' has not ended when this stage starts; release it in a "
                             "later stage, or at the top of the case",
                             name);
    }
    return rv_format(pool, "no earlier stage has the name '%s'; %s", name,
                     index ? rv_text_suggest(pool, name, &earlier) : "remove the key");
}

static void release(rv_section *owner, int index, const char *name, rv_case *result) {
    rv_pool *pool = owner->pool;
    rv_stage *found = NULL;
    for (rv_stage *stage = result->stages; stage < result->stages + index; stage++) {
        if (strcmp(stage->name, name) != 0)
            continue;
        if (found)
            rv_complain(owner, "release",
                        rv_format(pool,
                                  "the stages at %s and %s both have the name '%s'; give "
                                  "each its own",
                                  found->where, stage->where, name));
        found = stage;
    }
    if (!found) {
        rv_complain(owner, "release", explain_unknown(pool, result, index, name));
        return;
    }
    if (found->released_by)
        rv_complain(owner, "release",
                    rv_format(pool, "'%s' is released already, at %s; release it once", name,
                              found->released_by == index
                                  ? rv_where(owner, "release")
                                  : result->stages[found->released_by].where));
    if (!has_loads(found))
        rv_strings_add(pool, &result->warnings,
                       "%s: '%s' has no load or support to release; to undo its digging or "
                       "building, use `add` or `remove`",
                       rv_where(owner, "release"), name);
    found->released_by = index;
}

// Returns whether it releases any stage.
static bool read_analysis(rv_section *top, rv_section *owner, int index, rv_stage *stage,
                          rv_case *result) {
    rv_stage_read_conditions(owner, stage, result);
    rv_stage_read_waves(owner, stage, result);
    rv_stage_read_sources(top, owner, index, stage, result);
    rv_stage_read_time(owner, stage, result);
    rv_strings names = rv_get_words(owner, "release");
    for (int i = 0; i < names.count && rv_ok(owner->error); i++)
        release(owner, index, names.items[i], result);
    return names.count > 0;
}

static void check_static(rv_section *section, const rv_stage *stage) {
    if (rv_stage_has_wave(stage))
        rv_complain(section, "wave",
                    "a stage with no `time` is static, and has no waves; add 'time: {duration: "
                    "...}', or 'time: {}' for the length of its record");
    rv_signal_uses uses = rv_stage_signals(section->pool, stage);
    if (uses.count)
        rv_refuse(section->error,
                  "%s: %s: a stage with no `time` is static, so its loads have no signal; add "
                  "'time: {duration: ...}', or move this load out of `stages`",
                  uses.items[0].where, section->path);
    if (rv_get(section, "steps") && rv_get(section, "time"))
        rv_complain(section, "steps", "they are given here and in `time`; keep one");
    if (!has_loads(stage) && !stage->out_of_balance)
        rv_complain(section, NULL,
                    "the stage has no load, and does nothing else; add gravity, a traction, a "
                    "bodyforce, sources or dirichlet, or release, remove, add or time");
}

static void read_stage(rv_section *top, rv_section *section, int index, rv_case *result) {
    rv_stage *stage = &result->stages[index];
    stage->out_of_balance = read_analysis(top, section, index, stage, result) ||
                            stage->removed.count || stage->addition_count ||
                            (index > 0 && rv_stage_is_dynamic(stage - 1));
    if (!rv_section_end(section))
        return;
    if (!rv_stage_is_dynamic(stage))
        check_static(section, stage);
    else if (stage->steps)
        rv_complain(section, "steps",
                    "it counts the load steps of a static stage, and `time` makes this one "
                    "dynamic; remove one of the two");
}

static void read_own_run(rv_section *top, rv_case *result) {
    rv_stage own = {.time = result->time};
    read_analysis(top, top, result->stage_count, &own, result);
    result->dirichlet = own.dirichlet;
    result->tractions = own.tractions;
    result->body_forces = own.body_forces;
    result->wave_count = own.wave_count;
    result->waves = own.waves;
    result->wave_file = own.wave_file;
    result->source_count = own.source_count;
    result->sources = own.sources;
    result->time = own.time;
}

// Gravities add. One that has most of the weight in it again was likely meant as the total.
static void check_gravities(rv_section *top, rv_sections stages, rv_case *result) {
    static const char remedy[] = "give only what is added, such as [0.2 g, 0] for a sideways push, "
                                 "or `release` the earlier stage";
    for (int s = 1; s <= stages.count; s++) {
        double weight[3];
        rv_case_lasting_gravity(result, s, weight);
        const rv_tuple *added = s < stages.count ? &result->stages[s].gravity : &result->gravity;
        if (rv_dot(added->x, weight) <= 0.75 * rv_dot(weight, weight))
            continue;
        if (s == stages.count)
            rv_complain(top, "gravity",
                        rv_format(top->pool,
                                  "a stage has gravity too, and it stays on, so the weight would "
                                  "act twice; %s",
                                  remedy));
        else
            rv_strings_add(top->pool, &result->warnings,
                           "%s: an earlier stage has gravity too, and it stays on, so the two "
                           "weights add; if that is not meant, %s",
                           rv_where(&stages.items[s], "gravity"), remedy);
    }
}

void rv_case_read_analyses(rv_section *top, rv_sections stages, rv_case *result) {
    for (int s = 0; s < stages.count; s++) // first, since any material sets the load steps
        read_construction(&stages.items[s], &result->stages[s], result);
    rv_case_choose_method(top, result);
    for (int s = 0; s < stages.count; s++)
        read_stage(top, &stages.items[s], s, result);
    read_own_run(top, result);
    check_gravities(top, stages, result);
    int supports = result->dirichlet.count;
    int sources = result->source_count;
    for (rv_stage *stage = result->stages; stage < result->stages + stages.count; stage++) {
        stage->first_support = supports;
        stage->first_source = sources;
        supports += stage->dirichlet.count;
        sources += stage->source_count;
    }
}
