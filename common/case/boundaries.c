#include "common/case/parts.h"

void rv_case_read_absorbing(rv_section *top, rv_case *result) {
    rv_absorbing *absorbing = &result->absorbing;
    rv_section section = rv_get_section(top, "absorbing");
    absorbing->where = section.where;
    absorbing->type = (rv_absorbing_type)rv_get_choice(&section, "type", "paraxial", RV_PARAXIAL);
    absorbing->groups = rv_get_groups(&section, "groups");
    absorbing->by_default = !rv_get(&section, "groups");
    if (absorbing->by_default)
        *RV_APPEND(top->pool, absorbing->groups.items, absorbing->groups.count) =
            (rv_group_name){"1", section.where};
    rv_section_end(&section);
}
