// `study.sweep` gives lists of values for any keys. Each way to choose one of each is a variant.
#include "common/case/study/parts.h"
#include "common/text/text.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { MOST_VARIANTS = 1000 };

// On one line, as a setting has it.
static const char *spell(rv_pool *pool, const rv_entry *value) {
    const char *spelt[RV_DOCUMENT_DEPTH_LIMIT + 1] = {""};
    const rv_entry *path[RV_DOCUMENT_DEPTH_LIMIT + 1] = {value};
    int done[RV_DOCUMENT_DEPTH_LIMIT + 1] = {0};
    for (int depth = 0;; depth--) {
        while (done[depth] < path[depth]->count) {
            path[depth + 1] = &path[depth]->items[done[depth]++];
            spelt[++depth] = "";
            done[depth] = 0;
        }
        const rv_entry *own = path[depth];
        const bool quoted = own->quoted || (depth && strpbrk(own->text, ",[]{}"));
        const char *text = own->kind == RV_ENTRY_MAP ? rv_format(pool, "{%s}", spelt[depth])
                           : own->kind == RV_ENTRY_LIST
                               ? rv_format(pool, "[%s]", spelt[depth])
                               : rv_format(pool, quoted ? "\"%s\"" : "%s", own->text);
        if (depth == 0)
            return text;
        spelt[depth - 1] =
            rv_format(pool, "%s%s%s%s%s", spelt[depth - 1], done[depth - 1] > 1 ? ", " : "",
                      own->key ? own->key : "", own->key ? ": " : "", text);
    }
}

// 0 after an error.
static int count_variants(const rv_entry *sweep, rv_error *error) {
    if (sweep && sweep->kind != RV_ENTRY_MAP && sweep->kind != RV_ENTRY_NULL)
        return rv_refuse(
            error,
            "%s: study.sweep: expected keys with lists of values, as in {wave.angle: [0, 20]}",
            sweep->where);
    int count = 1;
    for (int k = 0; sweep && k < sweep->count; k++) {
        const rv_entry *list = &sweep->items[k];
        if (list->kind != RV_ENTRY_LIST || !list->count)
            return rv_refuse(error, "%s: study.sweep: %s needs a list of values, as in [0, 20]",
                             list->where, list->key);
        if (rv_text_same_word(list->key, "study") || strncasecmp(list->key, "study.", 6) == 0 ||
            strchr(list->key, '='))
            return rv_refuse(error,
                             "%s: study.sweep: %s cannot be swept; name a key outside `study`",
                             list->where, list->key);
        if (list->count > MOST_VARIANTS / count)
            return rv_refuse(error, "%s: study.sweep: it has over 1000 variants; give fewer values",
                             list->where);
        count *= list->count;
    }
    return count;
}

// The last key changes fastest.
static rv_strings list_settings(rv_pool *pool, const rv_entry *sweep, int count, int variant) {
    rv_strings settings = {0};
    for (int k = 0; sweep && k < sweep->count; k++) {
        const rv_entry *list = &sweep->items[k];
        count /= list->count;
        rv_strings_add(pool, &settings, "%s=%s", list->key,
                       spell(pool, &list->items[variant / count % list->count]));
    }
    return settings;
}

rv_sweep_choice rv_choose_variant(rv_pool *pool, const rv_entry *root, rv_error *error) {
    const rv_entry *study = rv_document_find(root, "study");
    const rv_entry *sweep = rv_document_find(study, "sweep");
    const rv_entry *chosen = rv_document_find(study, "variant");
    const int count = count_variants(sweep, error);
    const long variant = chosen ? strtol(chosen->text, NULL, 10) - 1 : 0; // checked when it is read
    if (!sweep || variant < 0 || variant >= count)
        return (rv_sweep_choice){.lists = NULL};
    return (rv_sweep_choice){list_settings(pool, sweep, count, (int)variant), sweep->items};
}

// A message about a setting then names the sweep's own line, and not the command line.
void rv_credit_sweep(rv_pool *pool, const rv_sweep_choice *choice, rv_entry *root,
                     rv_error *error) {
    rv_entry **entries = NULL;
    int count = 0;
    if (root)
        *RV_APPEND(pool, entries, count) = root;
    for (int next = 0; next < count; next++)
        for (int i = 0; i < entries[next]->count; i++) {
            rv_entry *item = &entries[next]->items[i];
            *RV_APPEND(pool, entries, count) = item;
        }
    for (int k = 0; k < choice->settings.count; k++) {
        const char *setting = choice->settings.items[k];
        const char *origin = rv_format(pool, "command line (%s)", setting);
        const char *own = rv_format(pool, "%s (%s)", choice->lists[k].where, setting);
        for (int i = 0; i < count; i++)
            entries[i]->where = strcmp(entries[i]->where, origin) == 0 ? own : entries[i]->where;
        if (strncmp(error->message, origin, strlen(origin)) != 0)
            continue;
        const rv_error cause = *error;
        *error = (rv_error){0};
        rv_error_set(error, cause.status, "%s%s", own, cause.message + strlen(origin));
    }
    rv_release(entries);
}

void rv_read_sweep(rv_section *section, rv_study_case *study) {
    const rv_entry *sweep = rv_get(section, "sweep");
    study->variant_count = count_variants(sweep, section->error);
    study->variant = rv_get_integer(section, "variant", 1, study->variant_count, 1) - 1;
    study->variant_names = RV_NEW(section->pool, const char *, study->variant_count);
    for (int v = 0; v < study->variant_count; v++) {
        const rv_strings settings = list_settings(section->pool, sweep, study->variant_count, v);
        study->variant_names[v] = rv_strings_join(section->pool, &settings, "; ");
    }
}

const char *rv_study_model_name(rv_pool *pool, int variant) {
    return variant ? rv_format(pool, "sweep/%d/model.h5", variant + 1) : "model.h5";
}

const char *rv_study_prefix(rv_pool *pool, const rv_study_case *study, int variant) {
    return study->variant_count > 1 ? rv_format(pool, "sweep/%d/", variant + 1) : "";
}
