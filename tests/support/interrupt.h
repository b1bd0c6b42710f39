// Stops a run of case.yaml into out while it is under way.
#ifndef RAVINE_TESTS_SUPPORT_INTERRUPT_H
#define RAVINE_TESTS_SUPPORT_INTERRUPT_H

#include "tests/support/support.h"

// Does `action`, in which $! is the run and $solver its solver, once the shell's `condition` holds
// in the folder where the run works.
run_result interrupt_when(const char *condition, const char *flags, const char *action);

// Once there is a checkpoint of the case's own run, and not only one of a stage.
run_result interrupt(const char *flags, const char *action);

#endif
