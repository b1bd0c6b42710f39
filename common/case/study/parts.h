// The readers of the key `study`.
#ifndef RAVINE_COMMON_CASE_STUDY_PARTS_H
#define RAVINE_COMMON_CASE_STUDY_PARTS_H

#include "common/case/study/study.h"
#include "common/materials/property.h"
#include "common/text/section.h"

// The settings that give the keys of `study.sweep` the values of `study.variant`.
typedef struct {
    rv_strings settings;
    const rv_entry *lists; // from which each comes
} rv_sweep_choice;

rv_sweep_choice rv_choose_variant(rv_pool *pool, const rv_entry *root, rv_error *error);
// Once they are applied, with or without an error. Accepts NULL for `root`.
void rv_credit_sweep(rv_pool *pool, const rv_sweep_choice *choice, rv_entry *root, rv_error *error);
void rv_read_sweep(rv_section *section, rv_study_case *study);

// Once the materials are read, and before the waves.
void rv_case_read_study(rv_section *top, rv_case *result);
// The signal of the case's own wave, which is the first record's.
rv_signal rv_study_wave_signal(rv_section *wave, rv_case *result);
// Once all is read: refuses what a study cannot do, and makes the case that of `study.only`.
void rv_case_complete_study(rv_section *top, rv_case *result);

void rv_read_random_profiles(rv_section *owner, rv_case *result);
// Once a column has its half-space.
void rv_choose_varied_materials(rv_section *top, const rv_case *setup);
// The factor on the shear speed against depth, in one of them.
rv_property rv_draw_profile(rv_pool *pool, const rv_case *setup, int profile);

#endif
