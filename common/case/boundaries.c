#include "common/case/parts.h"

#include <string.h>

static void read_pml(rv_section *section, rv_case *result) {
    rv_absorbing *pml = &result->absorbing;
    pml->thickness = rv_get_positive(section, "thickness", RV_UNIT_LENGTH, 0);
    pml->reflection = rv_get_positive(section, "reflection", RV_UNIT_NONE, 1e-3);
    pml->power = rv_get_number(section, "power", RV_UNIT_NONE, 2);
    if (pml->reflection >= 1 || pml->reflection < 1e-16)
        rv_complain(
            section, "reflection",
            "give the share of a wave that may come back, from 1e-16 to below 1, such as 1e-4");
    if (pml->power < 1 || pml->power > 6)
        rv_complain(section, "power", "give the profile's exponent, from 1 to 6, such as 2");
    const char *const keys[] = {"thickness", "reflection", "power"};
    for (int i = 0; i < RV_LENGTH(keys) && pml->type != RV_PML; i++)
        rv_warn_unused(section, keys[i], "it belongs to 'type: pml'", result);
}

void rv_case_read_absorbing(rv_section *top, rv_case *result) {
    rv_absorbing *absorbing = &result->absorbing;
    rv_section section = rv_get_section(top, "absorbing");
    absorbing->where = section.where;
    absorbing->type =
        (rv_absorbing_type)rv_get_choice(&section, "type", "paraxial|pml", RV_PARAXIAL);
    absorbing->groups = rv_get_groups(&section, "groups");
    read_pml(&section, result);
    bool pml = absorbing->type == RV_PML;
    absorbing->by_default =
        result->problem == RV_SOIL_DYNAMICS && !pml && !rv_get(&section, "groups");
    if (result->problem != RV_SOIL_DYNAMICS && rv_case_moves(result) && !pml)
        rv_need(&section, "groups");
    absorbing->unnamed = absorbing->by_default || (pml && !rv_get(&section, "groups"));
    if (absorbing->unnamed)
        *RV_APPEND(top->pool, absorbing->groups.items, absorbing->groups.count) =
            (rv_group_name){"1", section.where};
    if (!rv_case_moves(result) && (result->problem != RV_MODAL || pml) &&
        rv_warn_unused(top, "absorbing", "a static run has no waves, so these groups are free",
                       result))
        *absorbing = (rv_absorbing){.where = section.where};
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
