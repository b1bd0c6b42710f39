// Copies the groups, cells and patches out of Gmsh.
#include "mesher/session.h"

#include "common/vector.h"
#include "mesher/element.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    rv_draft *draft;
    rv_pool *session;
    size_t *tags, *slots, slot_mask; // a hash table from a node's tag to 1 + its index
    double *coordinates;
    int64_t *vertices; // by node index: 1 + its number as a cell's corner, or 0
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
    gmshModelMeshGetNodes(&from->tags, &count, &from->coordinates, &length, &parametric, &length,
                          -1, -1, 0, 0, &status);
    gmshFree(parametric);
    rv_session_own(from->session, from->tags);
    rv_session_own(from->session, from->coordinates);
    while (from->slot_mask < 2 * count)
        from->slot_mask = 2 * from->slot_mask + 1;
    from->slots = RV_NEW(from->session, size_t, from->slot_mask + 1);
    from->vertices = RV_NEW(from->session, int64_t, count);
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
        *RV_APPEND(from->draft->pool, model->groups, model->group_count) = (rv_group){
            groups[i], groups[i + 1], rv_format(from->draft->pool, "%s", name ? name : "")};
        gmshFree(name);
    }
    gmshFree(groups);
    from->draft->detached = RV_NEW(from->draft->scratch, bool, model->group_count);
    from->draft->absorbs = RV_NEW(from->draft->scratch, bool, model->group_count);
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

static void add_cell(reader *from, const rv_element_type *type, size_t tag, const size_t *nodes,
                     int group) {
    rv_pool *pool = from->draft->pool;
    rv_model *model = from->draft->model;
    double x[RV_MAX_GEOMETRY_NODES][3];
    for (int n = 0; n < type->basis->node_count; n++)
        for (size_t a = 0; a < 3 && type->nodes[n] >= 0; a++)
            x[n][a] =
                from->draft->setup->mesh.scale * from->coordinates[3 * nodes[type->nodes[n]] + a];
    bool curved = rv_element_complete(type, x);
    for (int n = 0; n < (curved ? type->basis->node_count : type->corner_count); n++)
        memcpy(RV_APPEND(pool, model->points, model->point_count), x[n], sizeof x[n]);
    for (int k = 0; k < type->corner_count; k++) {
        int64_t *vertex = &from->vertices[nodes[type->corner_nodes[k]]];
        if (!*vertex)
            *vertex = ++model->node_total;
        *RV_APPEND(pool, model->nodes, model->cell_node_count) = *vertex - 1;
    }
    *RV_APPEND(pool, model->cells, model->cell_count) = (rv_cell){
        .tag = (int64_t)tag, .group = group, .shape = (uint8_t)type->shape, .curved = curved};
}

static void add_patch(reader *from, const rv_element_type *type, const size_t *nodes, int group) {
    rv_draft *draft = from->draft;
    rv_patch patch = {.cell = -1, .group = group};
    int64_t vertices[8] = {0};
    bool known = true;
    for (int k = 0; k < type->corner_count; k++) {
        vertices[k] = from->vertices[nodes[k]] - 1;
        known = known && vertices[k] >= 0;
    }
    if (known)
        patch.cell = rv_draft_next_cell(draft, vertices, type->corner_count, -1, &patch.corners);
    const rv_basis *parts = NULL; // its nodes stand one on each vertex, edge and face
    if (patch.cell >= 0)
        parts = draft->model->geometry_bases[draft->model->cells[patch.cell].shape][1];
    bool attached = parts && rv_topologies[parts->shape].simplex;
    for (int n = 0; parts && n < parts->node_count; n++)
        attached = attached || parts->support[n] == patch.corners;
    if (attached)
        *RV_APPEND(draft->pool, draft->model->patches, draft->model->patch_count) = patch;
    else
        draft->detached[group] = true;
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
            add_cell(from, &elements.type, elements.tags[e], nodes, group);
        else
            add_patch(from, &elements.type, nodes, group);
    }
    gmshFree(elements.tags);
    gmshFree(elements.nodes);
    return done;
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
    if (domain && group_count && !type_count)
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

// Finds the bounding box, and brings a 2D mesh to z = 0.
static bool measure(rv_draft *draft) {
    rv_model *model = draft->model;
    if (!model->cell_count)
        return rv_refuse(draft->error,
                         "%s: the mesh has no elements; mesh it in Gmsh before saving",
                         draft->file);
    for (int a = 0; a < 3; a++) {
        model->lower[a] = model->upper[a] = model->points[0][a];
        for (int64_t p = 0; p < model->point_count; p++) {
            model->lower[a] = RV_MIN(model->lower[a], model->points[p][a]);
            model->upper[a] = RV_MAX(model->upper[a], model->points[p][a]);
        }
    }
    if (model->dimension == 3)
        return true;
    double size = rv_distance(model->lower, model->upper);
    if (model->upper[2] - model->lower[2] > rv_tolerance(size, model->upper))
        return rv_refuse(draft->error,
                         "%s: a 2D mesh must lie in a plane z = constant, but z runs "
                         "from %g to %g; draw it in x and y, or add a Physical Volume if it is 3D",
                         draft->file, model->lower[2], model->upper[2]);
    model->lower[2] = model->upper[2] = 0;
    for (int64_t p = 0; p < model->point_count; p++)
        model->points[p][2] = 0;
    return true;
}

static int compare_patches(const void *left, const void *right) {
    const rv_patch *a = left;
    const rv_patch *b = right;
    if (a->group != b->group)
        return RV_COMPARE(a->group, b->group);
    return a->cell != b->cell ? RV_COMPARE(a->cell, b->cell) : RV_COMPARE(a->corners, b->corners);
}

// Format 2.2 repeats an element for each of its groups, and Gmsh puts every copy in all of them.
static void drop_repeated_patches(rv_model *model) {
    if (!model->patch_count)
        return;
    qsort(model->patches, (size_t)model->patch_count, sizeof *model->patches, compare_patches);
    int64_t kept = 1;
    for (int64_t p = 1; p < model->patch_count; p++)
        if (compare_patches(&model->patches[p], &model->patches[kept - 1]) != 0)
            model->patches[kept++] = model->patches[p];
    model->patch_count = kept;
}

static bool read_mesh(reader *from) {
    rv_draft *draft = from->draft;
    read_nodes(from);
    read_groups(from);
    if (!read_entities(from, draft->model->dimension) || !measure(draft))
        return false;
    rv_model_index(draft->pool, draft->model);
    if (!rv_draft_orient(draft))
        return false;
    rv_draft_link(draft);
    for (int dimension = 0; dimension < draft->model->dimension; dimension++)
        if (!read_entities(from, dimension))
            return false;
    drop_repeated_patches(draft->model);
    return true;
}

bool rv_draft_read(rv_draft *draft) {
    reader from = {.draft = draft, .session = rv_pool_create()};
    rv_script script = {0};
    bool done = rv_session_open(from.session, draft, &script) && read_mesh(&from) &&
                (!script.files.count || rv_session_check_members(from.session, draft, &script));
    rv_pool_destroy(from.session);
    return done;
}
