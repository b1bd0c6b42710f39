#include "common/case/parts.h"

#include "common/text.h"

enum { HIGHEST_ORDER = 8 };

static void read_parameters(rv_section *owner, rv_mesh_case *mesh) {
    rv_section parameters = rv_get_section(owner, "parameters");
    mesh->parameter_count = rv_section_size(&parameters);
    mesh->parameters = RV_NEW(owner->pool, rv_parameter, mesh->parameter_count);
    for (int i = 0; i < mesh->parameter_count; i++) {
        rv_parameter *parameter = &mesh->parameters[i];
        rv_section item = rv_section_item(&parameters, i, &parameter->name);
        parameter->value = rv_get_number(&item, parameter->name, RV_UNIT_ANY, 0);
        parameter->where = rv_where(&item, parameter->name);
    }
}

void rv_case_read_mesh(rv_section *top, rv_case *result) {
    rv_mesh_case *mesh = &result->mesh;
    rv_section section = rv_get_section(top, rv_need(top, "mesh"));
    const char *file = rv_get_text(&section, rv_need(&section, "file"), "");
    mesh->file = rv_path_join(top->pool, rv_path_folder(top->pool, result->path), file);
    mesh->where = rv_where(&section, "file");
    read_parameters(&section, mesh);
    mesh->order = rv_get_integer(&section, "order", 1, HIGHEST_ORDER, 0);
    mesh->fmax = rv_get_positive(&section, "fmax", RV_UNIT_FREQUENCY, 0);
    mesh->sized_for_order = rv_get_integer(&section, "sized_for_order", 1, HIGHEST_ORDER, 0);
    if (mesh->sized_for_order && mesh->fmax == 0)
        rv_complain(&section, "sized_for_order", "it goes with mesh.fmax; add that, or remove it");
    if (!mesh->sized_for_order && mesh->fmax > 0)
        mesh->sized_for_order = mesh->order ? mesh->order : 4;
    mesh->scale = rv_get_positive(&section, "scale", RV_UNIT_SCALE, 1);
    int up = rv_get_choice(&section, "up", "y|-y|z|-z", -1);
    if (up >= 0)
        mesh->up[1 + up / 2] = up % 2 ? -1 : 1;
    rv_section_end(&section);
}
