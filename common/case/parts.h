// Each function reads its keys from the top of a case, or from the section given.
#ifndef RAVINE_COMMON_CASE_PARTS_H
#define RAVINE_COMMON_CASE_PARTS_H

#include "common/case/section.h"

void rv_case_read_mesh(rv_section *top, rv_case *result);
void rv_case_read_materials(rv_section *top, rv_case *result);
void rv_case_read_waves(rv_section *top, rv_case *result);
void rv_case_read_sources(rv_section *top, rv_case *result);
void rv_case_read_absorbing(rv_section *top, rv_case *result);
void rv_case_read_time(rv_section *top, rv_case *result);
void rv_case_read_solver(rv_section *top, rv_case *result);
void rv_case_read_receivers(rv_section *top, rv_case *result);
void rv_case_read_output(rv_section *top, rv_case *result);

// The key `signal` of `owner`; `kind` is that of the amplitude.
rv_signal rv_case_read_signal(rv_section *owner, rv_unit_kind kind);

#endif
