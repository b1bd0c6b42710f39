#include "common/case/parts.h"

#include "common/basis.h"
#include "common/text/text.h"

#include <ctype.h>
#include <string.h>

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

static bool is_word_part(char letter) {
    return isalnum((unsigned char)letter) || letter == '_';
}

// The text with each name of mesh.parameters replaced by its value.
static const char *with_parameters(rv_pool *pool, const rv_mesh_case *mesh, const char *text) {
    rv_strings pieces = {0};
    while (*text) {
        int length = 1;
        while (is_word_part(*text) && is_word_part(text[length]))
            length++;
        const char *word = rv_format(pool, "%.*s", length, text);
        for (int i = 0; i < mesh->parameter_count; i++)
            if (strcmp(word, mesh->parameters[i].name) == 0)
                word = rv_format(pool, "(%.15g)", mesh->parameters[i].value);
        rv_strings_add(pool, &pieces, "%s", word);
        text += length;
    }
    return rv_strings_join(pool, &pieces, "");
}

static rv_value read_length(rv_section *section, const char *key, const rv_mesh_case *mesh) {
    rv_pool *pool = section->pool;
    rv_value value = {0};
    const char *text = rv_get_text(section, key, NULL);
    if (text)
        rv_value_parse(pool, with_parameters(pool, mesh, text), RV_UNIT_LENGTH,
                       rv_format(pool, "%s: %s.%s", rv_where(section, key), section->path, key),
                       &value, section->error);
    return value;
}

static void read_terrain(rv_section *owner, const char *folder, rv_mesh_case *mesh) {
    rv_section section = rv_get_section(owner, "terrain");
    if (!section.map)
        return;
    rv_terrain *terrain = &mesh->terrain;
    terrain->where = rv_where(owner, "terrain");
    const char *file = rv_get_text(&section, "file", NULL);
    terrain->file = file ? rv_path_join(owner->pool, folder, file) : NULL;
    terrain->elevation = read_length(&section, "elevation", mesh);
    terrain->formula = rv_get_text(&section, "elevation", NULL);
    rv_value blend = read_length(&section, "blend", mesh);
    terrain->blend = blend.constant;
    terrain->stretch = rv_get_text(&section, "stretch", NULL);
    if (!rv_section_end(&section))
        return;
    if (terrain->elevation.given == (file != NULL) || terrain->elevation.uses_time)
        rv_complain(&section, NULL, "give either a `file` or an `elevation` of x and y");
    if (blend.expression || blend.constant < 0)
        rv_complain(&section, "blend", "give a length of 0 or more");
}

static void read_file_keys(rv_section *section, const char *case_path, rv_mesh_case *mesh) {
    const char *folder = rv_path_folder(section->pool, case_path);
    mesh->file =
        rv_path_join(section->pool, folder, rv_get_text(section, rv_need(section, "file"), ""));
    mesh->where = rv_where(section, "file");
    read_parameters(section, mesh);
    read_terrain(section, folder, mesh);
    mesh->scale = rv_get_positive(section, "scale", RV_UNIT_SCALE, 1);
    mesh->strip = rv_get_groups(section, "strip");
    mesh->strip_where = rv_get(section, "strip") ? rv_where(section, "strip") : NULL;
    mesh->dimension = rv_get_integer(section, "dimension", 2, 3, 0);
    mesh->pieces = rv_get_integer(section, "pieces", 1, RV_MAX_DEGREE, 0);
    int up = rv_get_choice(section, "up", "y|-y|z|-z", -1);
    if (up >= 0)
        mesh->up[1 + up / 2] = up % 2 ? -1 : 1;
}

void rv_case_read_mesh(rv_section *top, rv_case *result) {
    rv_mesh_case *mesh = &result->mesh;
    const bool column = rv_case_is_column(result);
    rv_section section = rv_get_section(top, column ? "mesh" : rv_need(top, "mesh"));
    if (column && rv_document_find(section.map, "file"))
        rv_complain(top, "column", "it stands in place of a mesh; remove it, or mesh.file");
    if (column)
        *mesh = (rv_mesh_case){result->path, rv_where(top, "column"), .scale = 1, .up = {0, 1, 0}};
    else
        read_file_keys(&section, result->path, mesh);
    mesh->order = rv_get_integer(&section, "order", 1, HIGHEST_ORDER, 0);
    mesh->fmax = rv_get_positive(&section, "fmax", RV_UNIT_FREQUENCY, 0);
    mesh->sized_for_order = rv_get_integer(&section, "sized_for_order", 1, HIGHEST_ORDER, 0);
    if (mesh->sized_for_order && mesh->fmax == 0)
        rv_complain(&section, "sized_for_order", "it goes with mesh.fmax; add that, or remove it");
    if (!mesh->sized_for_order && mesh->fmax > 0)
        mesh->sized_for_order = mesh->order ? mesh->order : 4;

    rv_section_end(&section);
}
