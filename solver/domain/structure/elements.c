#include "solver/domain/structure/elements.h"

#include <string.h>

static void set_corner(const rv_space *space, int corner, int64_t id,
                       rv_structure_element *element) {
    element->x[corner] = rv_place_of_id(space->model, id);
    for (int k = 0; k < RV_MOTIONS; k++)
        element->unknowns[RV_MOTIONS * corner + k] = rv_unknown_of_motion(space, id, k);
}

static rv_member_row *begin_matrix(rv_structure_element *element, int order) {
    element->has[order] = true;
    return memset(element->matrices[order], 0,
                  RV_MOTIONS * (size_t)element->corner_count * sizeof(rv_member_row));
}

bool rv_get_member(const rv_domain *domain, int32_t member, bool bed, unsigned orders,
                   rv_structure_element *element) {
    const rv_model *model = domain->model;
    const rv_member *own = &model->structure->members[member];
    const rv_group_state *state = &domain->groups[own->group];
    double amounts[RV_FIXTURE_KINDS][3];
    bool bedded[RV_FIXTURE_KINDS] = {false};
    for (rv_fixture_kind kind = RV_SPRING; bed && kind < RV_FIXTURE_KINDS; kind++)
        bedded[kind] = rv_bed_of(model, own, kind, amounts[kind]);
    if (!state->present || (bed && !bedded[0] && !bedded[1] && !bedded[2]))
        return false;
    element->member = member;
    element->material = bed ? NULL : &model->setup->materials[own->material];
    element->corner_count = own->corner_count;
    element->birth = domain->births ? domain->births[state->born] : NULL;
    memset(element->has, 0, sizeof element->has);
    for (int k = 0; k < own->corner_count; k++)
        set_corner(domain->space, k, rv_structure_id(model, own->nodes[k]), element);
    const rv_member_element shape =
        orders ? rv_model_member(model, member) : (rv_member_element){0};
    for (int order = 0; order < RV_FIXTURE_KINDS; order++)
        if (bedded[order] && orders >> order & 1)
            rv_line_add_bed(&shape, amounts[order], begin_matrix(element, order));
    if (!bed && orders >> RV_SPRING & 1)
        rv_member_stiffness(&shape, begin_matrix(element, RV_SPRING));
    if (!bed && orders >> RV_ADDED_MASS & 1 && shape.density > 0)
        rv_member_mass(&shape, begin_matrix(element, RV_ADDED_MASS));
    return true;
}

// It acts halfway between two ends, on rigid arms, so that their moments balance.
static void add_stretch(rv_structure_element *element, rv_member_row *matrix, bool turn,
                        const double direction[3], double amount) {
    rv_member_row stretch = {0};
    const int last = element->corner_count - 1;
    for (int end = 0; end <= last; end++) {
        double arm[3], lever[3];
        for (int a = 0; a < 3; a++)
            arm[a] = (element->x[last - end][a] - element->x[end][a]) / 2;
        rv_cross(arm, direction, lever);
        for (int a = 0; a < 3; a++) {
            stretch[RV_MOTIONS * end + a] = turn ? 0 : (1 - 2 * end) * direction[a];
            stretch[RV_MOTIONS * end + 3 + a] = (1 - 2 * end) * (turn ? direction : lever)[a];
        }
    }
    const int size = RV_MOTIONS * element->corner_count;
    for (int k = 0; k < size * size; k++)
        matrix[k / size][k % size] += amount * stretch[k / size] * stretch[k % size];
}

static bool get_fixture(const rv_domain *domain, const rv_fixture_site *site, unsigned orders,
                        rv_structure_element *element) {
    const rv_space *space = domain->space;
    const rv_fixture *fixture = &space->setup->structure->fixtures[site->fixture];
    if (rv_rank_of_id(space->structure, space->model, site->id) != space->team.rank)
        return false;
    element->member = -1;
    element->material = NULL;
    element->birth = NULL;
    element->corner_count = site->other_id < 0 ? 1 : 2;
    memset(element->has, 0, sizeof element->has);
    for (int end = 0; end < element->corner_count; end++)
        set_corner(space, end, end ? site->other_id : site->id, element);
    if (!(orders >> fixture->kind & 1))
        return true;
    rv_member_row *matrix = begin_matrix(element, fixture->kind);
    for (int k = site->on_bed ? 3 : 0; k < RV_MOTIONS; k++)
        add_stretch(element, matrix, k >= 3, rv_unit_axes[k % 3], site->size * fixture->amounts[k]);
    double along[3];
    for (int a = 0; fixture->axial > 0 && a < 3; a++)
        along[a] =
            (element->x[1][a] - element->x[0][a]) / rv_distance(element->x[0], element->x[1]);
    if (fixture->axial > 0)
        add_stretch(element, matrix, false, along, site->size * fixture->axial);
    return true;
}

int32_t rv_structure_element_count(const rv_domain *domain) {
    const rv_structure_share *share = domain->space->structure;
    return share ? 2 * share->members.count + (int32_t)domain->model->structure->fixture_site_count
                 : 0;
}

bool rv_get_structure_element(const rv_domain *domain, int32_t index, unsigned orders,
                              rv_structure_element *element) {
    const rv_indices members = domain->space->structure->members;
    return index < 2 * members.count
               ? rv_get_member(domain, members.items[index / 2], index % 2, orders, element)
               : get_fixture(domain,
                             &domain->model->structure->fixture_sites[index - 2 * members.count],
                             orders, element);
}

void rv_find_earlier_motion(const rv_domain *domain, const rv_structure_element *element,
                            rv_member_row motion) {
    for (int k = 0; k < RV_MOTIONS * element->corner_count; k++) {
        const int32_t i = element->unknowns[k];
        motion[k] = i < 0 || !domain->displacement
                        ? 0
                        : domain->displacement[i] - (element->birth ? element->birth[i] : 0);
    }
}

static bool is_on_standing_member(const rv_domain *domain, int receiver) {
    const rv_structure *structure = domain->model->structure;
    for (const rv_member_site *site = structure->member_sites;
         site < structure->member_sites + structure->member_site_count; site++)
        if (site->receiver == receiver &&
            domain->groups[structure->members[site->member].group].present)
            return true;
    return false;
}

rv_sites rv_receiver_sites(rv_pool *pool, const rv_domain *domain) {
    const rv_space *space = domain->space;
    const rv_model *model = domain->model;
    const rv_structure *structure = model->structure;
    if (!structure)
        return model->receivers;
    rv_sites sites = {0};
    double *in_solid = RV_NEW(pool, double, space->setup->receiver_count);
    for (const rv_site *site = model->receivers.items;
         site < model->receivers.items + model->receivers.count; site++) {
        in_solid[site->item] =
            (space->present[site->cell] && !is_on_standing_member(domain, site->item)) ||
            rv_structure_point_node(&structure->receivers, site->item) < 0;
        if (in_solid[site->item])
            *RV_APPEND(pool, sites.items, sites.count) = *site;
    }
    rv_team_reduce(&space->team, MPI_MAX, in_solid, space->setup->receiver_count);
    for (const rv_structure_point *point = structure->receivers.items;
         point < structure->receivers.items + structure->receivers.count; point++) {
        const double *x = structure->nodes[point->node].x;
        if (!in_solid[point->item] && space->structure->ranks[point->node] == space->team.rank)
            *RV_APPEND(pool, sites.items, sites.count) =
                (rv_site){-1 - point->node, point->item, 1, .x = {x[0], x[1], x[2]}};
    }
    return sites;
}

rv_tie_terms rv_site_terms(rv_pool *pool, const rv_domain *domain, const rv_site *site,
                           int component) {
    const rv_space *space = domain->space;
    if (site->cell < 0)
        return rv_terms_of(domain->ties, rv_site_unknown(space, site, component),
                           RV_NEW(pool, rv_tie_term, 1));
    const rv_element element = rv_space_element(space, site->cell);
    double values[RV_MAX_NODES];
    rv_basis_evaluate(element.basis, site->xi, values, NULL);
    rv_tie_term *terms = NULL;
    int count = 0;
    for (int n = 0; n < element.node_count; n++)
        if (fabs(values[n]) >= 1e-13)
            *RV_APPEND(pool, terms, count) =
                (rv_tie_term){rv_unknown(&space->unknowns, element.nodes[n], component), values[n]};
    return (rv_tie_terms){count, terms};
}
