// This rank's members and fixtures in the stage under way, as matrices on the motions of their
// corners. The ties have yet to be applied to these.
#ifndef RAVINE_SOLVER_DOMAIN_STRUCTURE_ELEMENTS_H
#define RAVINE_SOLVER_DOMAIN_STRUCTURE_ELEMENTS_H

#include "solver/domain/domain.h"

typedef struct {
    int32_t member;              // that it is or that it is the bed of; -1 for a fixture
    const rv_material *material; // NULL but for a member
    int corner_count;
    const double *x[RV_MEMBER_CORNERS];
    int32_t unknowns[RV_MEMBER_SIZE]; // -1 for a motion that the corner lacks
    const double *birth;              // the displacement at which it is free of stress; or NULL
    bool has[3];                      // by the order of the motion that the matrix multiplies
    rv_member_row matrices[3][RV_MEMBER_SIZE];
} rv_structure_element;

int32_t rv_structure_element_count(const rv_domain *domain);
// False for one that is absent. It has the matrices whose bits (1 << order) are set, as far as it
// has any. A member's damping is left to the caller.
bool rv_get_structure_element(const rv_domain *domain, int32_t index, unsigned orders,
                              rv_structure_element *element);

// The same for any member whose nodes this rank has.
bool rv_get_member(const rv_domain *domain, int32_t member, bool bed, unsigned orders,
                   rv_structure_element *element);

// How far its corners had moved from its birth when the stage began.
void rv_find_earlier_motion(const rv_domain *domain, const rv_structure_element *element,
                            rv_member_row motion);

// This rank's receivers. One on a member, or on another node of the structure with no solid there,
// has the `cell` -1 - its node. Collective.
rv_sites rv_receiver_sites(rv_pool *pool, const rv_domain *domain);

// The unknown of one of the six motions at such a site; -1 if 2D lacks it.
static inline int32_t rv_site_unknown(const rv_space *space, const rv_site *site, int motion) {
    return rv_unknown_of_motion(space, rv_structure_id(space->model, -1 - site->cell), motion);
}

// What a component of the displacement at any site is the sum of.
rv_tie_terms rv_site_terms(rv_pool *pool, const rv_domain *domain, const rv_site *site,
                           int component);

static inline double rv_row_dot(const double *row, const double *values, int corner_count) {
    double sum = 0;
    for (int k = 0; k < RV_MOTIONS * corner_count; k++)
        sum += row[k] * values[k];
    return sum;
}

#endif
