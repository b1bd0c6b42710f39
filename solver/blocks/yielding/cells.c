#include "solver/blocks/yielding/cells.h"

#include "common/model/places.h"
#include "common/unroll.h"
#include "solver/blocks/solid.h"
#include "solver/domain/element.h"
#include "solver/domain/initial_stress.h"

#include <string.h>

static rv_yielding_point describe_point(rv_curve_fitter *fitter, const rv_domain *domain,
                                        const rv_element *element, const rv_point *point) {
    const rv_model *model = domain->model;
    const rv_material *material = element->material;
    const rv_grade grade = element->grades ? element->grades[point->index] : (rv_grade){1, 1};
    rv_yielding_point own = {material->nonlinear, grade.bulk * rv_bulk_modulus(material),
                             grade.shear * material->mu, 1};
    if (!rv_law_varies(material))
        return own;
    const rv_place place = rv_model_place(model, element->index, point->frame.x);
    const double stress = rv_effective_stress(
        model, &place, rv_weight_above(model, domain->groups, &place), &(bool){0});
    own.law = rv_law_at_place(fitter, material, &place, stress, rv_domain_has_moved(domain));
    if (material->curves)
        own.damping = rv_share_of_q(material, &place, stress);
    return own;
}

rv_yielding_cell rv_yielding_cell_create(rv_pool *pool, rv_curve_fitter *fitter,
                                         const rv_domain *domain, int32_t index) {
    const rv_space *space = domain->space;
    const rv_element element = rv_space_element(space, index);
    const int d = space->dimension;
    const int count = element.tables->inside.rule.count;
    rv_yielding_cell cell = {element, count,
                             RV_RECORD_STATE + element.material->nonlinear->state_size,
                             RV_NEW(pool, rv_yielding_point, count),
                             .frames = RV_NEW(pool, double, count *rv_frame_size(d))};
    if (fitter && rv_has_initial_stress(domain, &element))
        cell.initial_strains = rv_allocate(pool, (size_t)count, sizeof *cell.initial_strains);
    for (int q = 0; q < count; q++) {
        const rv_point point = rv_element_point(&element, &element.tables->inside, q);
        double *frame = cell.frames + q * rv_frame_size(d);
        frame[0] = point.weight;
        for (int i = 0; i < d * d; i++)
            frame[1 + i] = point.frame.inverse[i / d][i % d];
        if (fitter)
            cell.points[q] = describe_point(fitter, domain, &element, &point);
        if (cell.initial_strains)
            rv_initial_strain(fitter, domain, &element, point.frame.x, cell.initial_strains[q]);
    }
    cell.modes = rv_volume_modes(pool, space, &element);
    return cell;
}

const double *rv_yielding_earlier_records(const rv_domain *domain, const rv_element *element) {
    const rv_cell_state *left = domain->states ? &domain->states[element->index] : NULL;
    const int size = RV_RECORD_STATE + element->material->nonlinear->state_size;
    return left && left->length == element->tables->inside.rule.count * size ? left->values : NULL;
}

// Gives each strain the projected trace. The adjoint, for stresses, differs only in graded soil.
static void project_traces(const rv_yielding_cell *cell, bool adjoint, double (*tensors)[6]) {
    const rv_grade *grades = adjoint ? cell->element.grades : NULL;
    double traces[RV_MAX_NODES];
    if (!cell->modes.count)
        return;
    for (int q = 0; q < cell->point_count; q++)
        traces[q] = (tensors[q][0] + tensors[q][1] + tensors[q][2]) / (grades ? grades[q].bulk : 1);
    rv_modes_project(&cell->modes, traces);
    for (int q = 0; q < cell->point_count; q++) {
        const double projected = traces[q] * (grades ? grades[q].bulk : 1);
        const double change = (projected - (tensors[q][0] + tensors[q][1] + tensors[q][2])) / 3;
        RV_FOR (k, 3)
            tensors[q][k] += change;
    }
}

RV_INLINE void find_strain(int d, int w, const rv_domain *domain, const rv_yielding_cell *cell,
                           const double *displacement, double (*strain)[6]) {
    const rv_tables *tables = &cell->element.tables->inside;
    double u[RV_MAX_UNKNOWNS];
    for (int n = 0; n < cell->element.node_count; n++)
        RV_FOR (c, w)
            u[n * w + c] =
                displacement
                    ? displacement[rv_unknown(&domain->space->unknowns, cell->element.nodes[n], c)]
                    : 0;
    rv_domain_add_earlier(domain, &cell->element, domain->displacement, u);
    for (int q = 0; q < cell->point_count; q++) {
        const double *inverse = cell->frames + q * rv_frame_size(d) + 1;
        double slopes[3][3] = {{0}};
        for (int t = tables->first[q]; t < tables->first[q + 1]; t++)
            RV_FOR (c, w)
                RV_FOR (a, d)
                    slopes[c][a] += tables->terms[t].slope[a] * u[tables->terms[t].node * w + c];
        memset(strain[q], 0, sizeof strain[q]);
        RV_FOR (c, w)
            RV_FOR (j, d)
                RV_FOR (a, d)
                    strain[q][rv_tensor_index(w == 1 ? 2 : c, j)] +=
                        slopes[c][a] * inverse[a * d + j];
    }
}

RV_INLINE void add_stresses(int d, int w, const rv_unknowns *map, const rv_yielding_cell *cell,
                            double (*stress)[6], double *forces) {
    const rv_tables *tables = &cell->element.tables->inside;
    double force[RV_MAX_UNKNOWNS];
    memset(force, 0, (size_t)(cell->element.node_count * w) * sizeof *force);
    for (int q = 0; q < cell->point_count; q++) {
        const double *frame = cell->frames + q * rv_frame_size(d);
        double flux[3][3] = {{0}};
        RV_FOR (c, w)
            RV_FOR (a, d)
                RV_FOR (j, d)
                    flux[c][a] += frame[0] * stress[q][rv_tensor_index(w == 1 ? 2 : c, j)] *
                                  frame[1 + a * d + j];
        for (int t = tables->first[q]; t < tables->first[q + 1]; t++)
            RV_FOR (c, w)
                RV_FOR (a, d)
                    force[tables->terms[t].node * w + c] += tables->terms[t].slope[a] * flux[c][a];
    }
    for (int n = 0; n < cell->element.node_count; n++)
        RV_FOR (c, w)
            forces[rv_unknown(map, cell->element.nodes[n], c)] += force[n * w + c];
}

RV_VECTORISED void rv_yielding_strain(const rv_domain *domain, const rv_yielding_cell *cell,
                                      const double *displacement, double (*strain)[6]) {
    const int w = domain->space->components;
    if (w == 1)
        find_strain(2, 1, domain, cell, displacement, strain);
    else if (w == 2)
        find_strain(2, 2, domain, cell, displacement, strain);
    else
        find_strain(3, 3, domain, cell, displacement, strain);
    project_traces(cell, false, strain);
    for (int q = 0; cell->initial_strains && q < cell->point_count; q++)
        RV_FOR (k, 3)
            strain[q][k] += cell->initial_strains[q][k];
}

RV_VECTORISED void rv_yielding_add_stresses(const rv_space *space, const rv_yielding_cell *cell,
                                            double (*stress)[6], double *forces) {
    project_traces(cell, true, stress);
    if (space->components == 1)
        add_stresses(2, 1, &space->unknowns, cell, stress, forces);
    else if (space->components == 2)
        add_stresses(2, 2, &space->unknowns, cell, stress, forces);
    else
        add_stresses(3, 3, &space->unknowns, cell, stress, forces);
}

bool rv_cell_yields(const rv_domain *domain, const rv_element *element) {
    return element->material->nonlinear &&
           (element->role == RV_ROLE_INTERIOR ||
            (rv_case_has_wave(domain->model->setup) && !rv_domain_has_moved(domain)));
}

rv_block rv_yielding_base(rv_block base) {
    static const char *fields[] = {"plastic_strain", "dissipated_energy", "dissipation_rate"};
    base.fields = (rv_strings){RV_LENGTH(fields), fields};
    base.assemble = rv_solid_assemble;
    return base;
}
