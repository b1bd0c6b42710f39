// The solution's nodes, as the pictures and the ParaView series need them.
#ifndef RAVINE_POSTPROC_JOB_NODES_H
#define RAVINE_POSTPROC_JOB_NODES_H

#include "common/model/contacts.h"
#include "postproc/job/job.h"
#include "postproc/job/members.h"

// The postprocessor gives it to the cells that are absent in an analysis. No set of roles has it.
enum { RV_ROLE_ABSENT = RV_ROLE_COUNT };

// Sets of DRM roles, and a bit for the members of a structure. The motion in a PML is not physical,
// and peaks are kept only for the interior.
enum {
    RV_SHOW_STRUCTURE = 1 << (RV_ROLE_ABSENT + 1),
    RV_SHOW_ALL = ((1 << RV_ROLE_COUNT) - 1) | RV_SHOW_STRUCTURE,
    RV_SHOW_PHYSICAL = RV_SHOW_ALL & ~(1 << RV_ROLE_PML),
    RV_SHOW_INTERIOR = 1 << RV_ROLE_INTERIOR | RV_SHOW_STRUCTURE,
};

static inline bool rv_cell_is_shown(const rv_cell *cell, unsigned roles) {
    return roles >> cell->role & 1;
}

static inline bool rv_box_is_shown(const rv_model *model, int64_t box, unsigned roles) {
    return roles & RV_SHOW_STRUCTURE &&
           rv_member_stands(&model->structure->members[rv_member_of_box(model, box)]);
}

// A copy of the model with the materials of the analysis, and with its absent cells and members
// marked.
const rv_model *rv_model_as_it_stands(rv_pool *pool, const rv_model *model, int index);
// By material: whether a cell or a member has it. In a case with no stages, all count.
bool *rv_materials_in_use(rv_pool *pool, const rv_model *model);

// The axes across and up a picture that looks along `sight`.
void rv_axes_across(int sight, int upright, int axes[2]);
// Sets the job's origins, and gives its model a node more for each copy of one in the fields.
void rv_post_part_contacts(rv_post_job *job);
// How far the base has moved at each snapshot, for rv_post_job.base; NULL if it was not followed.
const double *rv_post_follow_base(const rv_post_job *job);
double *rv_post_snapshot_times(const rv_post_job *job);
// values[node][width]
bool rv_post_read_field(const rv_post_job *job, const rv_series *field, int64_t snapshot,
                        double *values);
// The field of displacement, which a model with no solids has in name alone; or NULL.
const rv_series *rv_post_displacement(const rv_post_job *job);
bool rv_is_displacement(const rv_post_job *job, const rv_series *field);
// motions[node of the structure][6], less the start and the base.
bool rv_post_read_motions(const rv_post_job *job, int64_t snapshot, double *motions);
// values[drawn node][width]. The structure has 0 in any field but the displacement.
void rv_post_read_drawn_field(const rv_post_job *job, const rv_series *field, int64_t snapshot,
                              double *values);

// The places of the drawn nodes, moved by this many times their displacement.
rv_position *rv_move_places(const rv_post_job *job, int64_t snapshot, double magnification);

// The length of each drawn node's vector, over cells of these roles; 0 at the other nodes.
void rv_post_read_sizes(const rv_post_job *job, const rv_series *field, int64_t snapshot,
                        unsigned roles, double *sizes);
typedef struct {
    double size;
    int64_t node;
} rv_extreme;

// Of those lengths, outside the PML.
rv_extreme rv_post_find_greatest(const rv_post_job *job, const rv_series *field, int64_t snapshot);
// The greatest of the sizes, unless a few singular ones stand far above the rest.
double rv_colour_ceiling(const double *sizes, int64_t count);

// The snapshots in which there is something to see.
typedef struct {
    int64_t first, strongest, last;
    double peak, ceiling;   // of the displacement
    const double *ceilings; // by snapshot; 0 for those that were passed over
    double magnification;   // a round factor that makes the peak plain to see; 0 if nothing moves
} rv_action;

rv_action rv_post_find_action(const rv_post_job *job);
// A round factor with which a displacement is plain to see in a picture of this size.
double rv_magnification(const rv_model *model, double size, double displacement);

// The peak, or 0 where that is only rounding.
static inline double rv_movement(const rv_action *action) {
    return action->magnification > 0 ? action->peak : 0;
}

#endif
