#include "common/case/requests.h"

#include "common/case/parts.h"
#include "common/case/soil/soil.h"
#include "common/case/study/study.h"
#include "common/text/text.h"

#include <string.h>

static const double DEFAULT_TOLERANCE = 1e-3, GREATEST_TOLERANCE = 0.02;

void rv_check_file_name(const rv_section *item, const char *name) {
    if (!*name || *name == '.' || strstr(name, "..") || strpbrk(name, "/\\\n") ||
        strlen(name) > 100)
        rv_complain(item, name, "this becomes a file's name; give a short one with no slash");
}

static void add_body(rv_pool *pool, rv_requests *requests, rv_fitted_body body) {
    for (int b = 0; b < requests->body_count; b++)
        if (strcmp(requests->bodies[b].group.name, body.group.name) == 0)
            return;
    *RV_APPEND(pool, requests->bodies, requests->body_count) = body;
}

// Groups, or a map from each to its point. Rigid groups are among them unasked.
static void read_bodies(rv_section *output, const rv_case *setup, rv_requests *requests) {
    const rv_entry *entry = rv_get(output, "rigid_motion");
    const bool placed = entry && entry->kind == RV_ENTRY_MAP;
    rv_section all = placed ? rv_get_section(output, "rigid_motion") : (rv_section){0};
    for (int i = 0; placed && i < rv_section_size(&all); i++) {
        const char *name = NULL;
        rv_section item = rv_section_item(&all, i, &name);
        add_body(output->pool, requests,
                 (rv_fitted_body){{name, rv_where(&item, name)},
                                  .about = rv_get_tuple(&item, name, RV_UNIT_LENGTH)});
    }
    const rv_group_names listed =
        placed ? (rv_group_names){0} : rv_get_groups(output, "rigid_motion");
    for (int i = 0; i < listed.count; i++)
        add_body(output->pool, requests, (rv_fitted_body){.group = listed.items[i]});
    for (int i = 0; i < setup->soil->rigid.count; i++)
        add_body(output->pool, requests,
                 (rv_fitted_body){setup->soil->rigid.items[i], .unasked = true});
}

int rv_case_find_receiver(const rv_section *item, const char *key, const rv_case *setup,
                          const char *name) {
    rv_strings names = {0};
    for (int r = 0; r < setup->receiver_count; r++)
        rv_strings_add(item->pool, &names, "%s", setup->receivers[r].name);
    const int found = rv_text_index(&names, name);
    if (found < 0)
        rv_complain(item, key,
                    rv_format(item->pool, "there is no receiver '%s'; %s", name,
                              names.count ? rv_text_suggest(item->pool, name, &names)
                                          : "add it under `receivers`"));
    return found;
}

static void read_ratios(rv_section *output, const rv_case *setup, rv_requests *requests) {
    rv_section all = rv_get_section(output, "ratios");
    for (int i = 0; i < rv_section_size(&all); i++) {
        rv_ratio *ratio = RV_APPEND(all.pool, requests->ratios, requests->ratio_count);
        rv_section item = rv_section_item(&all, i, &ratio->name);
        const rv_strings pair = rv_get_words(&item, ratio->name);
        if (pair.count != 2) {
            rv_complain(&item, ratio->name,
                        "give two receivers, the first to be divided by the second, as in "
                        "[crest, base]");
            return;
        }
        ratio->over = rv_case_find_receiver(&item, ratio->name, setup, pair.items[0]);
        ratio->under = rv_case_find_receiver(&item, ratio->name, setup, pair.items[1]);
    }
}

static rv_filter read_filter(rv_section *output) {
    rv_section section = rv_get_section(output, "filter");
    const rv_filter filter = {rv_get_positive(&section, "low", RV_UNIT_FREQUENCY, 0),
                              rv_get_positive(&section, "high", RV_UNIT_FREQUENCY, 0),
                              rv_get_integer(&section, "order", 1, 16, 4)};
    if (rv_section_end(&section) && section.map && filter.low + filter.high == 0)
        rv_complain(&section, NULL, "give the band that passes, as in {low: 0.1, high: 10}");
    if (filter.high > 0 && filter.low >= filter.high)
        rv_complain(&section, "high", "nothing would pass; give a frequency above `low`");
    return filter;
}

void rv_case_read_requests(rv_section *top, rv_section *output, rv_case *result) {
    rv_requests *requests = result->requests = RV_NEW(top->pool, rv_requests, 1);
    requests->project = rv_get_text(top, "project", "");
    requests->author = rv_get_text(top, "author", "");
    requests->date = rv_get_text(top, "date", "");
    requests->tolerance = rv_get_number(output, "tolerance", RV_UNIT_NONE, DEFAULT_TOLERANCE);
    if (requests->tolerance < 0 || requests->tolerance > GREATEST_TOLERANCE)
        rv_complain(output, "tolerance",
                    "give a share of the peak up to 2 %, or 0 to keep every sample and digit");
    if (rv_case_is_study(result)) {
        static const char *const keys[] = {"sections", "rigid_motion", "ratios", "filter",
                                           "storeys"};
        for (int i = 0; i < RV_LENGTH(keys); i++)
            if (rv_get(output, keys[i]))
                rv_strings_add(top->pool, &result->notes,
                               "a study keeps no histories for output.%s; -set study.only=N gives "
                               "it for run N",
                               keys[i]);
        return;
    }
    rv_case_read_cuts(output, requests);
    rv_case_read_storeys(output, result);
    read_bodies(output, result, requests);
    if (rv_case_moves(result)) {
        read_ratios(output, result, requests);
        requests->filter = read_filter(output);
    } else {
        rv_warn_unused(output, "ratios", "a static run has no spectra", result);
        rv_warn_unused(output, "filter", "a static run has no frequencies", result);
    }
}
