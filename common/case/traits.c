#include "common/case/traits.h"

bool rv_case_stiffens(const rv_case *setup) {
    bool found = false;
    for (const rv_material *m = setup->materials; m < setup->materials + setup->material_count; m++)
        found = found || (m->nonlinear && m->nonlinear->stiffening);
    return found;
}

const rv_material *rv_case_find_void(const rv_case *setup) {
    const double air = 1.3, lightest_soil = 500;
    const rv_material *found = NULL;
    bool in_si = false;
    for (int m = 0; m < setup->material_count; m++) {
        if (setup->materials[m].section)
            continue;
        found = setup->materials[m].rho <= air ? &setup->materials[m] : found;
        in_si = in_si || setup->materials[m].rho >= lightest_soil;
    }
    return in_si ? found : NULL;
}
