// Meshes that are sound, but are unlikely to be what was meant.
#include "mesher/checks/checks.h"

#include "common/base/machine.h"
#include "common/base/vector.h"
#include "common/case/soil/soil.h"
#include "common/model/cell_measures.h"
#include "common/planning/memory_need.h"

// A slip between m and km is a factor of 1000, and people mesh within a factor of 10 of the need.
static const double MISMATCH = 100;

bool rv_draft_check_size(const rv_draft *draft, bool split, int part_count) {
    const rv_model *model = draft->model;
    rv_shape box = model->dimension == 2 ? RV_QUADRILATERAL : RV_HEXAHEDRON;
    double bytes = 0;
    double numbering = 0; // which the mesher holds whole
    for (int64_t c = 0; c < model->cell_count; c++) {
        rv_shape shape = (rv_shape)model->cells[c].shape;
        double pieces = split ? rv_topologies[shape].corner_count : 1;
        bytes += pieces * rv_cell_memory(model, split ? box : shape, draft->degree);
        if (split || shape == box)
            numbering += pieces * sizeof(int64_t) * pow(draft->degree + 1, model->dimension);
    }
    bytes = fmax(bytes / part_count, numbering);
    double available = rv_available_memory("/");
    return bytes <= available ||
           rv_refuse(draft->error,
                     "%s: its %lld elements at degree %d need over %.2g GB of memory in one "
                     "process, and %.2g GB is free; use a coarser mesh or a lower degree%s",
                     draft->file, (long long)model->cell_count, draft->degree, bytes / 1e9,
                     available / 1e9,
                     numbering > available ? "" : ", or mesh with -np for several machines");
}

static void compare_mesh_with_waves(rv_draft *draft) {
    const rv_case *setup = draft->setup;
    const rv_model *model = draft->model;
    double wanted = rv_case_band(setup).resolved;
    if (!(wanted > 0 && model->carried_frequency > 0) || rv_case_is_column(setup))
        return;
    double slowest = INFINITY;
    for (int64_t c = 0; c < model->cell_count; c++) {
        const rv_material *material = &setup->materials[model->cells[c].material];
        slowest = fmin(slowest, rv_shear_speed(material));
    }
    double size = rv_distance(model->lower, model->upper);
    bool tiny = model->carried_frequency > MISMATCH * wanted && size < slowest / wanted;
    if (tiny || model->carried_frequency < wanted / MISMATCH)
        rv_draft_warn(draft,
                      "%s: the units look mixed: the mesh is %.3g across, and the shortest wave, "
                      "at a speed of %.3g and %.3g Hz, is %.3g long; if the mesh is in %s",
                      draft->file, size, slowest, wanted, slowest / wanted,
                      tiny ? "km and the speeds in m/s, set mesh.scale: 1000"
                           : "m and the speeds in km/s, write them as in '2 km/s'; if it is in mm, "
                             "set mesh.scale: 0.001");
}

static double density(const rv_material *material) {
    return material->rho;
}

static void compare_materials(rv_draft *draft, const char *name,
                              double (*value)(const rv_material *)) {
    const rv_material *least = &draft->setup->materials[draft->model->cells->material];
    const rv_material *most = least;
    for (int m = 0; m < draft->setup->material_count; m++) {
        const rv_material *own = &draft->setup->materials[m];
        if (own->section)
            continue;
        least = value(own) < value(least) ? own : least;
        most = value(own) > value(most) ? own : most;
    }
    if (value(most) > 2 * MISMATCH * value(least))
        rv_draft_warn(draft,
                      "%s: the units look mixed: the %s is %.3g in %s and %.3g in %s; "
                      "give both in the same unit",
                      least->group.where, name, value(least), rv_material_title(least), value(most),
                      rv_material_title(most));
}

// A structure may well be far smaller than its waves, or hold foam and steel; a site does not.
void rv_draft_review_units(rv_draft *draft) {
    if (draft->setup->problem != RV_SOIL_DYNAMICS)
        return;
    compare_mesh_with_waves(draft);
    const rv_material *filling = rv_case_find_void(draft->setup);
    if (filling) {
        rv_draft_warn(draft,
                      "%s: %s has almost no density, as if it were a cavity, and its own "
                      "motion means nothing; leave its %s out of the mesh's physical groups, or if "
                      "the density is in t/m3, write that unit",
                      filling->group.where, rv_material_title(filling),
                      rv_entity_word(draft->model->dimension));
        return;
    }
    compare_materials(draft, "density", density);
    compare_materials(draft, "S-wave speed", rv_shear_speed);
}
