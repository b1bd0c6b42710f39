// Nonlinear materials by name. A program adds its own before it reads a case or a model; the name
// is then a key of any material, under which the material's own keys stand.
#ifndef RAVINE_COMMON_MATERIALS_REGISTRY_H
#define RAVINE_COMMON_MATERIALS_REGISTRY_H

#include "common/case/section.h"

// Reads its keys from `section`, which the caller ends, and allocates from section->pool.
// `material` holds the elastic constants. After rv_complain() it may return NULL.
typedef const rv_constitutive *rv_material_reader(rv_section *section, const rv_material *material,
                                                  rv_case *setup);

// `name` must outlive every case. Fails when it is taken. Not thread-safe.
bool rv_material_register(const char *name, rv_material_reader *read, rv_error *error);

// For the reader of cases: the keys that make a material nonlinear, and what those of `owner` give.
// NULL for a linear material, or after an error.
rv_strings rv_material_keys(rv_pool *pool);
const rv_constitutive *rv_material_read(rv_section *owner, const rv_material *material,
                                        rv_case *setup);

#endif
