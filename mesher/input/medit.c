// Reads Medit's text format. Each label of the elements becomes a group; those of vertices do not.
#include "mesher/input/intake.h"

#include "common/base/vector.h"
#include "common/text/table.h"
#include "common/text/text.h"
#include "mesher/input/input.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static const char *const keywords[RV_SHAPE_COUNT] = {"Edges", "Triangles", "Quadrilaterals",
                                                     "Tetrahedra", "Hexahedra"};
// To skip these would leave out a part of the body.
static const char *const unsupported[] = {"Prisms",       "Pentahedra",  "Pyramids",
                                          "EdgesP2",      "TrianglesP2", "QuadrilateralsQ2",
                                          "TetrahedraP2", "HexahedraQ2"};

typedef struct {
    size_t nodes[8];
    int label, line;
} element;

typedef struct {
    rv_intake intake;
    rv_pool *pool;
    const char *word, *next; // the word last read, and what follows it
    int line;
    int axes; // coordinates of a vertex
    int64_t vertex_count, counts[RV_SHAPE_COUNT];
    element *elements[RV_SHAPE_COUNT];
} parser;

// Passes blanks and comments; a quoted text is one word. False at the end of the file.
static bool advance(parser *in) {
    const char *at = in->next;
    while (isspace((unsigned char)*at) || *at == '#') {
        in->line += *at == '\n';
        at += *at == '#' ? strcspn(at, "\n") : 1;
    }
    in->word = at;
    if (*at == '"')
        at += 1 + strcspn(at + 1, "\"\n");
    in->next = at + strcspn(at, " \t\n\r\v\f#");
    return *in->word;
}

static bool word_is(const parser *in, const char *keyword) {
    size_t length = strlen(keyword);
    return (size_t)(in->next - in->word) == length && strncasecmp(in->word, keyword, length) == 0;
}

static bool refuse_word(const parser *in, const char *wanted) {
    const rv_draft *draft = in->intake.draft;
    const char *found =
        *in->word ? rv_format(in->pool, "'%.*s'", (int)RV_MIN(in->next - in->word, 30), in->word)
                  : "the end of the file";
    return rv_refuse(draft->error,
                     "%s:%d: expected %s but found %s; check Dimension and the "
                     "section's count, or save the mesh again",
                     draft->file, in->line, wanted, found);
}

static bool read_real(parser *in, double *value) {
    return (advance(in) && rv_text_number(in->word, value) == in->next) ||
           refuse_word(in, "a coordinate");
}

static bool read_whole(parser *in, const char *wanted, long low, long high, int *value) {
    char *end = NULL;
    bool more = advance(in);
    long number = strtol(in->word, &end, 10);
    *value = (int)number;
    return (more && end == in->next && number >= low && number <= high) || refuse_word(in, wanted);
}

static bool read_label(parser *in, int *label) {
    return read_whole(in, "a label", INT32_MIN, INT32_MAX, label);
}

// Nothing is allocated from a count, which may be wrong.
static bool read_vertices(parser *in) {
    int count = 0;
    if (!in->axes)
        return refuse_word(in, "Dimension");
    if (!read_whole(in, "a count", 0, INT32_MAX, &count))
        return false;
    for (int v = 0, label = 0; v < count; v++) {
        double *x = in->intake.coordinates =
            rv_reserve(in->pool, in->intake.coordinates, (size_t)in->vertex_count, 3 * sizeof *x);
        x += 3 * in->vertex_count++;
        for (int a = 0; a < in->axes; a++)
            if (!read_real(in, &x[a]))
                return false;
        if (!read_label(in, &label))
            return false;
    }
    return true;
}

static bool read_elements(parser *in, int shape) {
    int count = 0;
    if (!read_whole(in, "a count", 0, INT32_MAX, &count))
        return false;
    for (int e = 0; e < count; e++) {
        element *item = RV_APPEND(in->pool, in->elements[shape], in->counts[shape]);
        for (int k = 0, vertex = 0; k < rv_topologies[shape].corner_count; k++) {
            if (!read_whole(in, "a vertex number", 1, INT32_MAX, &vertex))
                return false;
            item->nodes[k] = (size_t)vertex - 1;
        }
        item->line = in->line;
        if (!read_label(in, &item->label))
            return false;
    }
    return true;
}

// A section that is read must end at its count: numbers left over would be elements lost.
static bool check_section_end(const parser *in) {
    parser ahead = *in;
    return !advance(&ahead) || isalpha((unsigned char)*ahead.word) ||
           refuse_word(&ahead, "a new section");
}

// Any other word belongs to a section that says nothing of the mesh.
static bool read_section(parser *in) {
    const rv_draft *draft = in->intake.draft;
    if (word_is(in, "Dimension"))
        return read_whole(in, "2 or 3", 2, 3, &in->axes);
    if (word_is(in, "Vertices"))
        return read_vertices(in) && check_section_end(in);
    for (int shape = 0; shape < RV_SHAPE_COUNT; shape++)
        if (word_is(in, keywords[shape]))
            return read_elements(in, shape) && check_section_end(in);
    for (int i = 0, count = 0; i < RV_LENGTH(unsupported); i++)
        if (word_is(in, unsupported[i]))
            return read_whole(in, "a count", 0, INT32_MAX, &count) &&
                   (!count ||
                    rv_refuse(draft->error,
                              "%s:%d: %s cannot be read; use linear triangles, quadrilaterals, "
                              "tetrahedra or hexahedra, or a .msh file for curved ones",
                              draft->file, in->line, unsupported[i]));
    return true;
}

// Medit goes round a box's faces as Gmsh does.
static rv_element_type linear_type(rv_pool *pool, rv_shape shape) {
    const rv_topology *topology = &rv_topologies[shape];
    rv_element_type type = {.supported = true,
                            .shape = shape,
                            .corner_count = topology->corner_count,
                            .basis = rv_basis_create(pool, shape, 1, false)};
    for (int k = 0; k < type.corner_count; k++)
        type.nodes[k] = type.corner_nodes[k] = topology->simplex ? k : k ^ (k >> 1 & 1);
    return type;
}

static int group_of(rv_draft *draft, int dimension, int label) {
    rv_model *model = draft->model;
    for (int g = (int)model->group_count - 1; g >= 0; g--)
        if (model->groups[g].dimension == dimension && model->groups[g].number == label)
            return g;
    *RV_APPEND(draft->pool, model->groups, model->group_count) =
        (rv_group){dimension, label, .name = ""};
    return (int)model->group_count - 1;
}

// Checks the elements' vertices, and finds the dimension and the groups.
static bool survey(parser *in) {
    rv_draft *draft = in->intake.draft;
    for (int shape = 0; shape < RV_SHAPE_COUNT; shape++) {
        const rv_topology *topology = &rv_topologies[shape];
        for (int64_t e = 0; e < in->counts[shape]; e++) {
            const element *item = &in->elements[shape][e];
            for (int k = 0; k < topology->corner_count; k++)
                if (item->nodes[k] >= (size_t)in->vertex_count)
                    return rv_refuse(draft->error,
                                     "%s:%d: this element uses vertex %zu, and the file has %lld; "
                                     "save the mesh again",
                                     draft->file, item->line, item->nodes[k] + 1,
                                     (long long)in->vertex_count);
            group_of(draft, topology->dimension, item->label);
            draft->model->dimension = RV_MAX(draft->model->dimension, topology->dimension);
        }
    }
    return draft->model->dimension >= 2 ||
           rv_refuse(draft->error,
                     "%s: there are no Triangles, Quadrilaterals, Tetrahedra or Hexahedra; "
                     "mesh the body and save it in Medit's text format",
                     draft->file);
}

static void take_elements(parser *in, bool cells) {
    rv_draft *draft = in->intake.draft;
    for (int shape = 0; shape < RV_SHAPE_COUNT; shape++) {
        int dimension = rv_topologies[shape].dimension;
        if ((dimension == draft->model->dimension) != cells)
            continue;
        rv_element_type type = linear_type(in->pool, (rv_shape)shape);
        for (int64_t e = 0; e < in->counts[shape]; e++) {
            const element *item = &in->elements[shape][e];
            int group = group_of(draft, dimension, item->label);
            if (cells)
                rv_intake_add_cell(&in->intake, &type, (size_t)e + 1, item->nodes, group);
            else
                rv_intake_add_patch(&in->intake, &type, (size_t)e + 1, item->nodes, group,
                                    item->label);
        }
    }
}

static bool read_mesh(parser *in) {
    while (advance(in) && !word_is(in, "End"))
        if (!read_section(in))
            return false;
    if (!survey(in))
        return false;
    in->intake.vertices = RV_NEW(in->pool, int64_t, in->vertex_count);
    take_elements(in, true);
    if (!rv_intake_finish_cells(&in->intake))
        return false;
    take_elements(in, false);
    rv_intake_finish_patches(&in->intake);
    return true;
}

bool rv_draft_read_medit(rv_draft *draft) {
    parser in = {.intake.draft = draft, .pool = rv_pool_create(), .line = 1};
    in.next = rv_text_read(in.pool, draft->file, INT32_MAX, draft->error);
    bool done = in.next && read_mesh(&in);
    rv_pool_destroy(in.pool);
    return done;
}
