// Copies the groups, cells and patches out of Gmsh.
#include "mesher/input/gmsh/session.h"

#include "common/case/soil/soil.h"
#include "common/case/structure/structure.h"
#include "common/model/construction.h"
#include "common/model/places.h"
#include "common/text/text.h"
#include "mesher/input/cache.h"
#include "mesher/input/gmsh/guard.h"
#include "mesher/input/input.h"
#include "mesher/input/intake.h"
#include "mesher/input/serial.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

typedef struct {
    rv_draft *draft;
    rv_pool *session;
    size_t *tags, *slots, slot_mask; // a hash table from a node's tag to 1 + its index
    rv_intake intake;
    size_t node_count;
    int type_count;
    struct known_type {
        int number;
        rv_element_type type;
    } * types;
} reader;

// The elements of one type in one of Gmsh's entities.
typedef struct {
    rv_element_type type;
    size_t count, *tags, *nodes;
} block;

static size_t find_slot(const reader *from, size_t tag) {
    size_t slot = (size_t)(tag * 0x9e3779b97f4a7c15U >> 24) & from->slot_mask;
    while (from->slots[slot] && from->tags[from->slots[slot] - 1] != tag)
        slot = (slot + 1) & from->slot_mask;
    return slot;
}

static void read_nodes(reader *from) {
    size_t count = 0;
    size_t length = 0;
    double *parametric = NULL;
    int status = 0;
    gmshModelMeshGetNodes(&from->tags, &count, &from->intake.coordinates, &length, &parametric,
                          &length, -1, -1, 0, 0, &status);
    gmshFree(parametric);
    rv_session_own(from->session, from->tags);
    rv_session_own(from->session, from->intake.coordinates);
    while (from->slot_mask < 2 * count)
        from->slot_mask = 2 * from->slot_mask + 1;
    from->slots = RV_NEW(from->session, size_t, from->slot_mask + 1);
    from->intake.vertices = RV_NEW(from->session, int64_t, from->node_count = count);
    for (size_t n = 0; n < count; n++)
        from->slots[find_slot(from, from->tags[n])] = n + 1;
}

static void read_groups(reader *from) {
    rv_model *model = from->draft->model;
    int *groups = NULL;
    size_t count = 0;
    int status = 0;
    gmshModelGetPhysicalGroups(&groups, &count, -1, &status);
    for (size_t i = 0; i < count; i += 2) {
        char *name = NULL;
        gmshModelGetPhysicalName(groups[i], groups[i + 1], &name, &status);
        const char *bytes = name ? name : ""; // perhaps in Latin-1
        const char *text =
            rv_text_decode(from->draft->pool, "", bytes, strlen(bytes), &(rv_error){0});
        *RV_APPEND(from->draft->pool, model->groups, model->group_count) =
            (rv_group){groups[i], groups[i + 1], .name = text ? text : ""};
        gmshFree(name);
    }
    gmshFree(groups);
}

static rv_element_type find_type(reader *from, int number) {
    for (int t = 0; t < from->type_count; t++)
        if (from->types[t].number == number)
            return from->types[t].type;
    bool curved = from->draft->setup->mesh.order != 1;
    rv_element_type type = rv_element_type_find(from->session, number, curved);
    *RV_APPEND(from->session, from->types, from->type_count) = (struct known_type){number, type};
    return type;
}

// Turns the block's node tags into indices.
static bool index_block(const reader *from, block *elements, int group) {
    const rv_draft *draft = from->draft;
    if (!elements->type.supported)
        return rv_refuse(draft->error,
                         "%s: element %zu of group %s is a \"%s\"; use triangles, "
                         "quadrilaterals, tetrahedra or hexahedra of order 1 or 2 (mesh.order sets "
                         "the solution's degree). For prisms and pyramids, remove Recombine or "
                         "recombine every surface",
                         draft->file, elements->tags[0], rv_draft_group_text(draft, group),
                         elements->type.name);
    size_t width = (size_t)elements->type.node_count;
    for (size_t n = 0; n < elements->count * width; n++) {
        size_t found = from->slots[find_slot(from, elements->nodes[n])];
        if (!found)
            return rv_refuse(draft->error,
                             "%s: element %zu uses node %zu, which is not in the "
                             "file; save the mesh again",
                             draft->file, elements->tags[n / width], elements->nodes[n]);
        elements->nodes[n] = found - 1;
    }
    return true;
}

static bool read_block(reader *from, int number, int entity, int group) {
    block elements = {.type = find_type(from, number)};
    size_t length = 0;
    int status = 0;
    gmshModelMeshGetElementsByType(number, &elements.tags, &elements.count, &elements.nodes,
                                   &length, entity, 0, 1, &status);
    bool done = !elements.count || index_block(from, &elements, group);
    const rv_model *model = from->draft->model;
    for (size_t e = 0; done && e < elements.count; e++) {
        const size_t *nodes = elements.nodes + e * (size_t)elements.type.node_count;
        if (model->groups[group].dimension == model->dimension)
            rv_intake_add_cell(&from->intake, &elements.type, elements.tags[e], nodes, group);
        else
            rv_intake_add_patch(&from->intake, &elements.type, elements.tags[e], nodes, group,
                                entity);
    }
    gmshFree(elements.tags);
    gmshFree(elements.nodes);
    return done;
}

static bool is_of_members(const rv_draft *draft, int dimension, const int *groups, size_t count) {
    for (size_t i = 0; i < count; i++) {
        const int group = rv_model_find_group(draft->model, dimension,
                                              rv_format(draft->scratch, "%d", abs(groups[i])));
        if (group >= 0 && rv_has_member_material(draft->model, group))
            return true;
    }
    return false;
}

// An entity of the mesh's own dimension is read once; others once for each of their groups.
static bool read_entity(reader *from, int dimension, int entity) {
    rv_draft *draft = from->draft;
    int *groups = NULL;
    int *types = NULL;
    size_t group_count = 0;
    size_t type_count = 0;
    int status = 0;
    gmshModelGetPhysicalGroupsForEntity(dimension, entity, &groups, &group_count, &status);
    gmshModelMeshGetElementTypes(&types, &type_count, dimension, entity, &status);
    rv_session_own(from->session, groups);
    rv_session_own(from->session, types);
    bool domain = dimension == draft->model->dimension;
    const char *word = rv_entity_word(dimension);
    if (domain && !group_count && type_count)
        rv_draft_warn(draft,
                      "%s: %s %d is in no physical group and is left out, as Gmsh does "
                      "when it saves; put it in one if it is part of the model",
                      draft->file, word, entity);
    if ((domain || is_of_members(draft, dimension, groups, group_count)) && group_count &&
        !type_count)
        return rv_refuse(draft->error,
                         "%s: %s %d of group %d has no elements; check that its "
                         "boundary is closed and does not cross itself",
                         draft->file, word, entity, abs(groups[0]));
    for (size_t g = 0; g < group_count; g++) {
        if (domain && abs(groups[g]) != abs(groups[0]))
            return rv_refuse(draft->error,
                             "%s: %s %d is in both group %d and group %d, so its "
                             "material is unclear; keep it in one",
                             draft->file, word, entity, abs(groups[0]), abs(groups[g]));
        int group = rv_model_find_group(draft->model, dimension,
                                        rv_format(from->session, "%d", abs(groups[g])));
        for (size_t t = 0; group >= 0 && t < type_count && !(domain && g > 0); t++)
            if (!read_block(from, types[t], entity, group))
                return false;
    }
    return true;
}

static bool read_entities(reader *from, int dimension) {
    int *entities = NULL;
    size_t count = 0;
    int status = 0;
    gmshModelGetEntities(&entities, &count, dimension, &status);
    rv_session_own(from->session, entities);
    for (size_t i = 0; i < count; i += 2)
        if (!read_entity(from, dimension, entities[i + 1]))
            return false;
    return true;
}

static bool has_shell_surface(const rv_model *model) {
    bool found = false;
    for (int g = 0; g < model->group_count; g++)
        found = found || (model->groups[g].dimension == 2 && rv_has_member_material(model, g));
    return found;
}

static bool is_flat(const reader *from) {
    rv_box box = RV_EMPTY_BOX;
    for (size_t n = 0; n < from->node_count; n++)
        rv_widen_box(&box, from->intake.coordinates + 3 * n);
    return !(box.upper[2] - box.lower[2] >
             rv_tolerance(rv_distance(box.lower, box.upper), box.upper));
}

// So far it is that of the highest group. Shells, and lines that leave a plane, make it 3.
static bool settle_dimension(const reader *from) {
    rv_draft *draft = from->draft;
    const int asked = draft->setup->mesh.dimension, highest = draft->model->dimension;
    const bool spatial =
        highest == 3 || has_shell_surface(draft->model) ||
        (rv_case_has_structure(draft->setup) && highest < 2 && (asked == 3 || !is_flat(from)));
    draft->model->dimension = spatial ? 3 : 2;
    if (!spatial && highest == 2 && rv_case_has_structure(draft->setup) && !is_flat(from))
        return rv_refuse(draft->error,
                         "%s: its surfaces are not shells, so the model is 2D, but it does not lie "
                         "in a plane z = constant; "
                         "give the surfaces' material a `shell`, or draw it in x and y",
                         draft->file);
    return !asked || asked == draft->model->dimension ||
           rv_refuse(draft->error,
                     "%s: mesh.dimension is %d, but %s is %dD; remove the key, which is for a "
                     "frame that lies in one plane",
                     draft->setup->mesh.where, asked, draft->file, draft->model->dimension);
}

static bool read_mesh(reader *from) {
    rv_draft *draft = from->draft;
    read_nodes(from);
    read_groups(from);
    if (!settle_dimension(from) || !read_entities(from, draft->model->dimension) ||
        !rv_intake_finish_cells(&from->intake))
        return false;
    for (int dimension = 0; dimension < draft->model->dimension; dimension++)
        if (!read_entities(from, dimension))
            return false;
    rv_intake_finish_patches(&from->intake);
    return true;
}

static bool check_file(const rv_mesh_case *mesh, rv_error *error) {
    struct stat facts;
    if (stat(mesh->file, &facts) != 0 || access(mesh->file, R_OK) != 0)
        return rv_refuse(error,
                         "%s: cannot read the mesh %s: %s; paths start from the case's folder",
                         mesh->where, mesh->file, strerror(errno));
    const char *ending = strrchr(mesh->file, '.');
    if (!S_ISREG(facts.st_mode) || !ending ||
        (strncasecmp(ending, ".geo", 4) != 0 && strncasecmp(ending, ".msh", 4) != 0 &&
         strcasecmp(ending, ".mesh") != 0))
        return rv_refuse(error,
                         "%s: %s is not a .geo, .msh or Medit .mesh file; save it as one from Gmsh",
                         mesh->where, mesh->file);
    if (mesh->fmax > 0 && !rv_is_script(mesh->file))
        return rv_refuse(error, "%s: %s is already meshed; remove mesh.fmax or name the .geo",
                         mesh->where, mesh->file);
    if (mesh->parameter_count && !rv_is_script(mesh->file))
        return rv_refuse(error,
                         "%s: %s is already meshed and has no parameters; remove "
                         "mesh.parameters or name the .geo",
                         mesh->parameters[0].where, mesh->file);
    return true;
}

static void pass_reading(rv_cursor *at, rv_draft *draft, bool *reaches_outside) {
    rv_pass(at, reaches_outside, sizeof *reaches_outside);
    rv_pass_mesh(at, draft);
}

// This runs in Gmsh's process, on a copy of the draft.
static bool read_with_gmsh(void *context, rv_gmsh_result *result) {
    rv_draft *draft = context;
    reader from = {.draft = draft, .session = rv_pool_create(), .intake.draft = draft};
    rv_script script = {0};
    bool done = rv_session_open(from.session, draft, &script) && read_mesh(&from) &&
                (!script.files.count || rv_session_check_members(from.session, draft, &script));
    rv_strings_extend(draft->pool, &draft->files, &script.files);
    rv_strings_extend(draft->pool, &draft->files, &script.opened);
    rv_pool_destroy(from.session);
    if (!done)
        return false;
    rv_cursor at = {.mode = RV_MEASURING};
    pass_reading(&at, draft, &script.reaches_outside);
    *result = (rv_gmsh_result){at.position, RV_NEW(draft->pool, char, at.position)};
    pass_reading(&(rv_cursor){.mode = RV_WRITING, .bytes = result->bytes}, draft,
                 &script.reaches_outside);
    return true;
}

bool rv_draft_read(rv_draft *draft) {
    if (rv_case_is_column(draft->setup))
        return rv_draft_build_column(draft);
    if (!check_file(&draft->setup->mesh, draft->error))
        return false;
    draft->files = (rv_strings){0};
    rv_strings_add(draft->pool, &draft->files, "%s", draft->file);
    if (rv_path_has_ending(draft->file, ".mesh"))
        return rv_draft_read_medit(draft);
    if (rv_draft_recall(draft))
        return true;
    rv_pool *pool = rv_pool_create();
    rv_gmsh_result result;
    bool done = rv_gmsh_run(pool, draft->file, read_with_gmsh, draft, &result, draft->error);
    bool reaches_outside = false;
    if (done)
        pass_reading(&(rv_cursor){draft->pool, RV_READING, result.bytes, 0}, draft,
                     &reaches_outside);
    rv_pool_destroy(pool);
    if (done && !reaches_outside)
        rv_draft_remember(draft);
    return done;
}
