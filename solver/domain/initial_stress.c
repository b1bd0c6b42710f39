#include "solver/domain/initial_stress.h"

#include "common/model/geostatic.h"
#include "solver/domain/element.h"

bool rv_has_initial_stress(const rv_domain *domain, const rv_element *element) {
    return element->material->lateral_ratio &&
           domain->groups[domain->model->cells[element->index].group].born == 0;
}

// Returns the place.
static rv_place find_stress(const rv_domain *domain, const rv_element *element, const double x[3],
                            double stress[6]) {
    const rv_place place = rv_model_place(domain->model, element->index, x);
    rv_geostatic_stress(domain->model, element->material, &place,
                        rv_weight_above(domain->model, domain->first_groups, &place), stress);
    return place;
}

void rv_initial_stress(const rv_domain *domain, const rv_element *element, const double x[3],
                       double stress[6]) {
    find_stress(domain, element, x, stress);
}

void rv_add_initial_forces(const rv_domain *domain, const rv_element *element, double *force) {
    const int d = domain->space->dimension;
    const rv_tables *tables = &element->tables->inside;
    for (int q = 0; q < tables->rule.count; q++) {
        const rv_point point = rv_element_point(element, tables, q);
        double stress[6];
        find_stress(domain, element, point.frame.x, stress);
        for (int t = 0; t < point.term_count; t++)
            for (int k = 0; k < d * d; k++)
                force[point.terms[t].node * d + k % d] += point.weight * stress[k % d] *
                                                          point.terms[t].slope[k / d] *
                                                          point.frame.inverse[k / d][k % d];
    }
}

bool rv_initial_strain(rv_curve_fitter *fitter, const rv_domain *domain, const rv_element *element,
                       const double x[3], double strain[6]) {
    double stress[6];
    const rv_place place = find_stress(domain, element, x, stress);
    const rv_material soil = rv_material_in(element->material, &place);
    return rv_geostatic_strain(domain->model, &soil,
                               rv_law_at_place(fitter, element->material, &place, 0, false), stress,
                               strain);
}

static void check_cell(rv_pool *pool, rv_curve_fitter *fitter, const rv_domain *domain,
                       const rv_element *element, rv_error *error) {
    const rv_material *material = element->material;
    const rv_tables *tables = &element->tables->inside;
    for (int q = 0; q < tables->rule.count && rv_ok(error); q++) {
        const rv_frame frame = rv_tables_frame(tables, &element->geometry, q);
        if (!rv_initial_strain(fitter, domain, element, frame.x, (double[6]){0}))
            rv_refuse(error,
                      "%s: at %s, %s is too weak for the stress that this K0 gives; bring K0 "
                      "nearer to 1, or give the soil more strength",
                      material->lateral_ratio->value.where,
                      rv_model_describe_point(pool, domain->model, frame.x),
                      rv_material_title(material));
    }
}

bool rv_check_initial_stress(const rv_domain *domain, rv_error *error) {
    rv_pool *scratch = rv_pool_create();
    rv_curve_fitter *fitter = rv_curve_fitter_create(scratch);
    const rv_space *space = domain->space;
    for (int32_t c = 0; c < space->cell_count && rv_ok(error); c++) {
        const rv_element element = rv_space_element(space, c);
        if (space->present[c] && element.material->nonlinear &&
            rv_has_initial_stress(domain, &element))
            check_cell(scratch, fitter, domain, &element, error);
    }
    rv_pool_destroy(scratch);
    return rv_team_agree(&space->team, error);
}
