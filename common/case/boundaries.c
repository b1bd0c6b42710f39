#include "common/case/parts.h"

#include <string.h>

void rv_case_read_absorbing(rv_section *top, rv_case *result) {
    rv_absorbing *absorbing = &result->absorbing;
    rv_section section = rv_get_section(top, "absorbing");
    absorbing->where = section.where;
    absorbing->type = (rv_absorbing_type)rv_get_choice(&section, "type", "paraxial", RV_PARAXIAL);
    absorbing->groups = rv_get_groups(&section, "groups");
    absorbing->by_default = result->problem == RV_SOIL_DYNAMICS && !rv_get(&section, "groups");
    if (result->problem == RV_ELASTODYNAMICS)
        rv_need(&section, "groups");
    if (rv_case_is_static(result) &&
        rv_warn_unused(top, "absorbing", "a static run has no waves, so these groups are free",
                       result))
        absorbing->groups.count = 0;
    if (absorbing->by_default)
        *RV_APPEND(top->pool, absorbing->groups.items, absorbing->groups.count) =
            (rv_group_name){"1", section.where};
    rv_section_end(&section);
}

void rv_case_read_ties(rv_section *top, rv_case *result) {
    rv_group_names groups = rv_get_group_pairs(top, "ties");
    for (int i = 0; i < groups.count; i += 2) {
        if (strcmp(groups.items[i].name, groups.items[i + 1].name) == 0)
            rv_complain(top, "ties", "a group cannot be tied to itself; name two opposite sides");
        *RV_APPEND(top->pool, result->ties, result->tie_count) =
            (rv_tie){groups.items[i], groups.items[i + 1]};
    }
}
