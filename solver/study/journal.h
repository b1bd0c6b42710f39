// The runs that a study has finished, on disk. Each rank adds to a file of its own, so a study
// that is killed at any time loses only the runs under way, and memory does not grow with them.
#ifndef RAVINE_SOLVER_STUDY_JOURNAL_H
#define RAVINE_SOLVER_STUDY_JOURNAL_H

#include "solver/parallel/team.h"
#include "solver/study/digest.h"

typedef struct rv_journal rv_journal; // closed with its pool

// Collective. With `resume` it takes up the folder's, which must be of this case, and otherwise
// removes that.
rv_journal *rv_journal_open(rv_pool *pool, const rv_team *team, const char *folder,
                            const rv_case *setup, bool resume, rv_error *error);
// Reads again what all the ranks have written. Returns the number of runs.
int rv_journal_survey(rv_journal *journal);
bool rv_journal_has(const rv_journal *journal, int variant, int run);
bool rv_journal_add(rv_journal *journal, const rv_run_digest *digest, rv_error *error);
bool rv_journal_read(rv_pool *pool, const rv_journal *journal, const rv_digest_layout *layout,
                     int variant, int run, rv_run_digest *digest, rv_error *error);
void rv_journal_remove(const rv_journal *journal);

#endif
