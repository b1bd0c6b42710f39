#include "common/files/model_schema.h"

#include "common/model/structure.h"

typedef enum { U8, I32, U32, I64, F64, F64X3, F64X3X2, F64X9X3, I32X4 } member_kind;

typedef struct {
    const char *name;
    size_t offset;
    member_kind kind;
} member;

struct rv_record {
    size_t size;
    const member *members; // ended by a NULL name
};

// clang-format off
#define MEMBER(type, name) {#name, offsetof(type, name), _Generic(((type *)0)->name, \
    uint8_t: U8, int32_t: I32, uint32_t: U32, int64_t: I64, double: F64, double *: F64X3, \
    double (*)[2]: F64X3X2, double (*)[3]: F64X9X3, int32_t *: I32X4)}
#define RECORD(type, ...) {sizeof(type), (const member[]){__VA_ARGS__, {0}}}
#define LIST(name, record, items, count, by_cell) {"model/" name, &(record), \
    sizeof *((rv_model *)0)->items, offsetof(rv_model, items), offsetof(rv_model, count), by_cell, false}
#define STRUCTURE(name, record, items, count) {"model/structure/" name, &(record), \
    sizeof *((rv_structure *)0)->items, offsetof(rv_structure, items), \
    offsetof(rv_structure, count), false, true}

const rv_record rv_header_record = RECORD(rv_model,
    MEMBER(rv_model, dimension),
    MEMBER(rv_model, degree),
    MEMBER(rv_model, components),
    MEMBER(rv_model, bubbles),
    MEMBER(rv_model, part_count),
    MEMBER(rv_model, node_total),
    MEMBER(rv_model, line_total),
    MEMBER(rv_model, wave_on_boundary),
    MEMBER(rv_model, carried_frequency),
    MEMBER(rv_model, lower),
    MEMBER(rv_model, upper),
    MEMBER(rv_model, pml_planes),
    MEMBER(rv_model, pml_thickness),
    MEMBER(rv_model, pml_contrast),
    MEMBER(rv_model, strip_thickness),
    MEMBER(rv_model, ground.up),
    MEMBER(rv_model, ground.right_drop),
    MEMBER(rv_model, ground.left_x),
    MEMBER(rv_model, ground.right_x),
    MEMBER(rv_model, ground.origin));

const rv_record rv_cell_record = RECORD(rv_cell,
    MEMBER(rv_cell, tag),
    MEMBER(rv_cell, group),
    MEMBER(rv_cell, material),
    MEMBER(rv_cell, part),
    MEMBER(rv_cell, shape),
    MEMBER(rv_cell, curved),
    MEMBER(rv_cell, role),
    MEMBER(rv_cell, level));

static const rv_record group_record = RECORD(rv_group,
    MEMBER(rv_group, dimension),
    MEMBER(rv_group, number), MEMBER(rv_group, detached));

static const rv_record layer_record = RECORD(rv_layer,
    MEMBER(rv_layer, material),
    MEMBER(rv_layer, depth));

static const rv_record tie_record = RECORD(rv_node_tie,
    MEMBER(rv_node_tie, follower),
    MEMBER(rv_node_tie, leader));

static const rv_record drm_station_record = RECORD(rv_drm_station,
    MEMBER(rv_drm_station, x),
    MEMBER(rv_drm_station, output),
    MEMBER(rv_drm_station, internal));

static const rv_record contact_record = RECORD(rv_contact,
    MEMBER(rv_contact, group), MEMBER(rv_contact, material), MEMBER(rv_contact, shape),
    MEMBER(rv_contact, curved), MEMBER(rv_contact, faces_up), MEMBER(rv_contact, x));
static const rv_record profile_row_record = RECORD(rv_profile_row,
    MEMBER(rv_profile_row, profile), MEMBER(rv_profile_row, depth));
static const rv_record cut_point_record = RECORD(rv_cut_point,
    MEMBER(rv_cut_point, cut), MEMBER(rv_cut_point, x));
static const rv_record patch_record = RECORD(rv_patch,
    MEMBER(rv_patch, cell),
    MEMBER(rv_patch, group),
    MEMBER(rv_patch, corners));

static const rv_record site_record = RECORD(rv_site,
    MEMBER(rv_site, cell),
    MEMBER(rv_site, item),
    MEMBER(rv_site, weight),
    MEMBER(rv_site, xi),
    MEMBER(rv_site, x));
static const rv_record node_record = RECORD(rv_structure_node, MEMBER(rv_structure_node, x));
static const rv_record member_record = RECORD(rv_member,
    MEMBER(rv_member, tag), MEMBER(rv_member, group), MEMBER(rv_member, material),
    MEMBER(rv_member, corner_count), MEMBER(rv_member, released), MEMBER(rv_member, nodes));
static const rv_record group_node_record = RECORD(rv_group_node,
    MEMBER(rv_group_node, group), MEMBER(rv_group_node, node), MEMBER(rv_group_node, size),
    MEMBER(rv_group_node, normal));
static const rv_record anchor_record = RECORD(rv_anchor,
    MEMBER(rv_anchor, id), MEMBER(rv_anchor, x));
static const rv_record equation_record = RECORD(rv_equation,
    MEMBER(rv_equation, id), MEMBER(rv_equation, first_term), MEMBER(rv_equation, term_count),
    MEMBER(rv_equation, first_stage), MEMBER(rv_equation, last_stage),
    MEMBER(rv_equation, stiffness));
static const rv_record term_record = RECORD(rv_equation_term,
    MEMBER(rv_equation_term, id), MEMBER(rv_equation_term, component),
    MEMBER(rv_equation_term, weight));
static const rv_record fixture_site_record = RECORD(rv_fixture_site,
    MEMBER(rv_fixture_site, fixture), MEMBER(rv_fixture_site, id),
    MEMBER(rv_fixture_site, other_id), MEMBER(rv_fixture_site, size),
    MEMBER(rv_fixture_site, on_bed));
static const rv_record point_record = RECORD(rv_structure_point,
    MEMBER(rv_structure_point, item), MEMBER(rv_structure_point, node));
static const rv_record member_site_record = RECORD(rv_member_site,
    MEMBER(rv_member_site, receiver), MEMBER(rv_member_site, member),
    MEMBER(rv_member_site, weight), MEMBER(rv_member_site, xi));
// clang-format on

const rv_model_list rv_model_lists[] = {
    LIST("groups", group_record, groups, group_count, false),
    LIST("layers", layer_record, ground.layers, ground.layer_count, false),
    LIST("right_layers", layer_record, ground.right_layers, ground.right_layer_count, false),
    LIST("ties", tie_record, ties, tie_count, false),
    LIST("patches", patch_record, patches, patch_count, true),
    LIST("receivers", site_record, receivers.items, receivers.count, true),
    LIST("sources", site_record, sources.items, sources.count, true),
    LIST("supports", site_record, supports.items, supports.count, true),
    LIST("line", site_record, line.items, line.count, true),
    LIST("drm_stations", drm_station_record, drm_stations, drm_station_count, false),
    LIST("drm_sites", site_record, drm_sites.items, drm_sites.count, true),
    LIST("contacts", contact_record, contacts, contact_count, false),
    LIST("profile_rows", profile_row_record, profile_rows, profile_row_count, false),
    LIST("profile_sites", site_record, profile_sites.items, profile_sites.count, true),
    LIST("section_points", cut_point_record, cut_points, cut_point_count, false),
    LIST("section_sites", site_record, cut_sites.items, cut_sites.count, true),
    STRUCTURE("nodes", node_record, nodes, node_count),
    STRUCTURE("members", member_record, members, member_count),
    STRUCTURE("group_nodes", group_node_record, group_nodes, group_node_count),
    STRUCTURE("anchors", anchor_record, anchors, anchor_count),
    STRUCTURE("equations", equation_record, equations, equation_count),
    STRUCTURE("terms", term_record, terms, term_count),
    STRUCTURE("fixtures", fixture_site_record, fixture_sites, fixture_site_count),
    STRUCTURE("receivers", point_record, receivers.items, receivers.count),
    STRUCTURE("sources", point_record, sources.items, sources.count),
    STRUCTURE("supports", point_record, supports.items, supports.count),
    STRUCTURE("member_sites", member_site_record, member_sites, member_site_count),
};
const int rv_model_list_count = RV_LENGTH(rv_model_lists);

_Static_assert(offsetof(rv_patch, cell) == 0, "see rv_model_list.by_cell");
_Static_assert(offsetof(rv_site, cell) == 0, "see rv_model_list.by_cell");

hid_t rv_record_type(rv_pool *pool, const rv_record *record) {
    const hid_t types[] = {
        [U8] = H5T_NATIVE_UINT8,
        [I32] = H5T_NATIVE_INT32,
        [U32] = H5T_NATIVE_UINT32,
        [I64] = H5T_NATIVE_INT64,
        [F64] = H5T_NATIVE_DOUBLE,
        [F64X3] = rv_h5_own(pool, H5Tarray_create2(H5T_NATIVE_DOUBLE, 1, (hsize_t[]){3})),
        [F64X3X2] = rv_h5_own(pool, H5Tarray_create2(H5T_NATIVE_DOUBLE, 2, (hsize_t[]){3, 2})),
        [F64X9X3] = rv_h5_own(pool, H5Tarray_create2(H5T_NATIVE_DOUBLE, 2, (hsize_t[]){9, 3})),
        [I32X4] = rv_h5_own(pool, H5Tarray_create2(H5T_NATIVE_INT32, 1, (hsize_t[]){4})),
    };
    hid_t type = rv_h5_own(pool, H5Tcreate(H5T_COMPOUND, record->size));
    for (const member *item = record->members; item->name; item++)
        H5Tinsert(type, item->name, item->offset, types[item->kind]);
    return type;
}
