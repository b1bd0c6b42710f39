#include "common/materials/registry.h"

#include "common/case/materials/iwan.h"
#include "common/materials/composed.h"

#include <string.h>

enum { MOST_KINDS = 32 };

static struct {
    const char *name;
    rv_material_reader *read; // NULL for the parts of the composed material
} kinds[MOST_KINDS] = {{"plasticity", NULL}, {"stiffening", NULL}, {"iwan", rv_iwan_read}};

bool rv_material_register(const char *name, rv_material_reader *read, rv_error *error) {
    for (int i = 0; i < MOST_KINDS; i++) {
        if (!kinds[i].name) {
            kinds[i].name = name;
            kinds[i].read = read;
            return true;
        }
        if (strcmp(kinds[i].name, name) == 0)
            return rv_fail(error, "there is already a material '%s'; choose another name", name);
    }
    return rv_fail(error, "cannot add the material '%s': there is room for %d", name, MOST_KINDS);
}

rv_strings rv_material_keys(rv_pool *pool) {
    rv_strings keys = {0};
    for (int i = 0; i < MOST_KINDS && kinds[i].name; i++)
        rv_strings_add(pool, &keys, "%s", kinds[i].name);
    return keys;
}

static void check_use(rv_section *owner, const char *key, const rv_material *material,
                      const rv_case *setup) {
    if (setup->plane_stress)
        rv_complain(owner, key,
                    "a nonlinear material does not work in plane stress; use 'plane: strain', or "
                    "a thin 3D mesh");
    if (material->curves)
        rv_complain(owner, key,
                    "the material has 'curves' too, and cannot follow both; keep one of them. With "
                    "'analysis: nonlinear' the curves alone make it yield");
}

const rv_constitutive *rv_material_read(rv_section *owner, const rv_material *material,
                                        rv_case *setup) {
    int chosen = -1;
    for (int i = 0; i < MOST_KINDS && kinds[i].name; i++) {
        if (!rv_get(owner, kinds[i].name))
            continue;
        if (chosen < 0)
            chosen = i;
        else if (kinds[i].read)
            rv_complain(owner, kinds[i].name,
                        rv_format(owner->pool, "it cannot be combined with '%s'; keep one of them",
                                  kinds[chosen].name));
    }
    if (chosen < 0)
        return NULL;
    const char *key = kinds[chosen].name;
    check_use(owner, key, material, setup);
    if (!kinds[chosen].read)
        return rv_composed_read(owner, material);
    rv_section section = rv_get_section(owner, key);
    const rv_constitutive *law = kinds[chosen].read(&section, material, setup);
    if (rv_section_end(&section) && !(law && law->update && law->state_size >= RV_STATE_OWN))
        rv_fail(owner->error,
                "%s: the reader of '%s' must give an update and a state of at least %d numbers",
                section.where, key, RV_STATE_OWN);
    return rv_ok(owner->error) ? law : NULL;
}
