// The files in paraview/.
#ifndef RAVINE_POSTPROC_PARAVIEW_PARAVIEW_H
#define RAVINE_POSTPROC_PARAVIEW_PARAVIEW_H

#include "postproc/job/nodes.h"

// Masses and springs alone have nothing to show.
static inline bool rv_post_has_film(const rv_post_job *job) {
    return job->layout->snapshots && job->model->cell_count + rv_member_count(job->model);
}

// The snapshots, and the fields of the whole run in a file of their own.
bool rv_post_write_series(const rv_post_job *job);
bool rv_post_write_state(const rv_post_job *job, const rv_action *action);

#endif
