// The domain: this rank's part of a model, and the state that its stages have left it in. It
// outlives the analyses that advance it, and they only read it until they end.
//
// An analysis solves for the change from that state. Loads that are in balance with it then cancel
// exactly, and the change keeps all its digits however far the ground has settled.
#ifndef RAVINE_SOLVER_DOMAIN_DOMAIN_H
#define RAVINE_SOLVER_DOMAIN_DOMAIN_H

#include "common/case/stages.h"
#include "common/model/construction.h"
#include "solver/domain/space.h"
#include "solver/domain/structure/ties.h"
#include "solver/kernel/law.h"
#include "solver/state/registry.h"

// What a cell's integration points remember.
typedef struct {
    int64_t length;
    double *values;
} rv_cell_state;

typedef struct {
    rv_pool *pool;
    rv_model *model;
    const char *model_path; // where other ranks' parts can be read; may be NULL on one rank
    rv_space *space;
    rv_stage *stages; // the case's, and then its own run
    int stage_index;
    const rv_stage *stage;        // the one under way
    const char *where;            // starts messages about it
    rv_group_state *groups;       // in that stage
    rv_group_state *first_groups; // in the first
    const rv_ties *ties;          // in the stage under way; NULL with no structure
    double force_scale;           // the largest forces so far, against which a residual is judged

    // How an explicit stage is to run.
    bool yields_plainly; // no law that yields goes through the tuned kernel
    // Stiffness-proportional damping need only hold up to this frequency; 0 for all. See law.h.
    double viscous_band;

    // The state at the start of that stage. All are NULL in a case with no stages.
    double *displacement, *velocity;
    double *ground_displacement; // the same, but that in the strip it includes the free field
    double *outside_forces;      // share: how the ground beyond the model bears on it
    double *spring_forces;       // share: of the ties that springs keep; NULL with no structure
    double **births;             // by stage that builds: the displacement at its start
    rv_cell_state *states;       // by cell; empty until its block has left one
} rv_domain;

// Collective. Takes over the model, which may come from a file or from memory.
rv_domain *rv_domain_create(rv_pool *pool, const rv_team *team, rv_model *model);
// Collective. The domain as one rank would have it in this stage, but with no earlier motion.
rv_domain *rv_domain_whole(rv_pool *pool, rv_domain *domain, rv_error *error);
// Digs and builds for the stage. Stages come in order.
void rv_domain_enter(rv_domain *domain, int stage_index);
// Collective.
void rv_domain_checkpoint(rv_domain *domain, rv_registry *registry);

static inline rv_regime rv_domain_regime(const rv_domain *domain) {
    return rv_stage_is_explicit(domain->stage)  ? RV_REGIME_EXPLICIT
           : rv_stage_is_dynamic(domain->stage) ? RV_REGIME_IMPLICIT
                                                : RV_REGIME_STATIC;
}

// Whether the stage under way, or any before it, is dynamic.
static inline bool rv_domain_has_moved(const rv_domain *domain) {
    bool found = false;
    for (int s = 0; s <= domain->stage_index; s++)
        found = found || rv_stage_is_dynamic(&domain->stages[s]);
    return found;
}

// Adds to u[node][component] how far the element has moved from its birth to this stage.
// `earlier` is one of the domain's two displacements.
void rv_domain_add_earlier(const rv_domain *domain, const rv_element *element,
                           const double *earlier, double *u);
// Copies what a cell's points remember at the end of a stage.
void rv_domain_store_state(rv_domain *domain, int32_t cell, int64_t length, const double *values);

// Collective. The displacement (order 0) or velocity (1) with which the stage starts.
double *rv_initial_motion(rv_pool *pool, const rv_domain *domain, int order, rv_error *error);

#endif
