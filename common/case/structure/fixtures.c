// The keys `springs`, `dashpots`, `masses`, `links`, `floors`, `modes` and `output.storeys`.
#include "common/case/parts.h"
#include "common/case/soil/soil.h"
#include "common/case/structure/structure.h"
#include "common/text/section_list.h"
#include "common/text/units/spread.h"

enum { USUAL_MODES = 10, MOST_MODES = 1000 };

const char *const rv_fixture_keys[RV_FIXTURE_KINDS] = {"springs", "dashpots", "masses"};

const char *rv_motion_key(int motion) {
    static const char *const keys[] = {"ux", "uy", "uz", "rx", "ry", "rz"};
    return keys[motion];
}

// Each end is a group's name or a point's coordinates.
static void read_between(rv_section *section, rv_location ends[2]) {
    const rv_entry *pair = rv_get(section, "between");
    if (pair->kind != RV_ENTRY_LIST || pair->count != 2) {
        rv_complain(section, "between", "give two groups or two points, as in [[0, 0], [0, 3]]");
        return;
    }
    for (int end = 0; end < 2; end++) {
        rv_section own = rv_section_element(section, "between", end);
        if (pair->items[end].kind == RV_ENTRY_LIST)
            ends[end].at = rv_get_tuple(&own, "between", RV_UNIT_LENGTH);
        else
            ends[end].groups = rv_get_groups(&own, "between");
        if (!rv_location_is_given(&ends[end]))
            rv_complain(section, "between", "one of its ends is empty; give a group or a point");
    }
}

static void read_ends(rv_section *section, rv_fixture *fixture) {
    rv_location *ends = fixture->ends;
    ends[0] =
        (rv_location){rv_get_groups(section, "group"), rv_get_tuple(section, "at", RV_UNIT_LENGTH)};
    const bool joins = fixture->kind != RV_ADDED_MASS && rv_get(section, "between");
    if ((ends[0].groups.count > 0) + (ends[0].at.count > 0) + joins > 1)
        rv_complain(section, NULL, "it has two places; give each a block of its own");
    if (joins)
        read_between(section, ends);
}

static double read_amount(rv_section *section, const char *key, const char *si,
                          rv_fixture *fixture) {
    const rv_spread amount = rv_get_spread(section, key, si);
    if (amount.value < 0)
        rv_complain(section, key, "a negative amount adds energy; give 0 or more");
    if (amount.power >= 0 && fixture->power >= 0 && amount.power != fixture->power)
        rv_complain(section, key,
                    "its unit is for another kind of place than that of the keys before; "
                    "give all for a point, for a unit of length or for one of area");
    fixture->power = RV_MAX(fixture->power, amount.power);
    return amount.value;
}

static void read_amounts(rv_section *section, rv_fixture *fixture) {
    static const char *const units[][2] = {{"N/m", "N m"}, {"N s/m", "N m s"}, {"kg", "kg m2"}};
    const char letter = "kcI"[fixture->kind];
    for (int k = 0; k < RV_MOTIONS; k++) {
        const char *key = fixture->kind == RV_ADDED_MASS && k < 3
                              ? "mass"
                              : rv_format(section->pool, "%c%s%c", letter,
                                          k < 3 || letter == 'I' ? "" : "r", "xyz"[k % 3]);
        fixture->amounts[k] = read_amount(section, key, units[fixture->kind][k / 3], fixture);
    }
    if (rv_location_is_given(&fixture->ends[1]))
        fixture->axial = read_amount(section, rv_format(section->pool, "%c", letter),
                                     units[fixture->kind][0], fixture);
}

static rv_fixture read_fixture(rv_section *section, rv_fixture_kind kind) {
    static const char *const examples[] = {"kx, ky or kz", "cx, cy or cz", "its mass"};
    rv_fixture fixture = {kind, .power = -1, .where = section->where};
    read_ends(section, &fixture);
    read_amounts(section, &fixture);
    if (!rv_section_end(section))
        return fixture;
    if (!rv_location_is_given(&fixture.ends[0]))
        rv_complain(section, NULL,
                    kind == RV_ADDED_MASS ? "it is nowhere; add `group` or `at`"
                                          : "it is nowhere; add `group`, `at` or `between`");
    if (rv_norm(fixture.amounts) + rv_norm(fixture.amounts + 3) + fixture.axial == 0)
        rv_complain(section, NULL,
                    rv_format(section->pool, "it has no size; give %s", examples[kind]));
    return fixture;
}

static void read_link(rv_section *section, bool floor, rv_structure_case *structure) {
    rv_link link = {floor,
                    {.groups = rv_get_groups(section, "group")},
                    .leader = rv_get_tuple(section, "leader", RV_UNIT_LENGTH),
                    .where = section->where};
    const int level_count = floor ? rv_get_words(section, "level").count : 0;
    double *levels = RV_NEW(section->pool, double, level_count + 1);
    if (floor)
        rv_get_numbers(section, "level", RV_UNIT_LENGTH, level_count, levels);
    else
        link.followers.at = rv_get_tuple(section, "at", RV_UNIT_LENGTH);
    if (rv_section_end(section) &&
        (link.followers.groups.count > 0) == (level_count + link.followers.at.count > 0))
        rv_complain(section, NULL,
                    floor ? "give either a `group` or a `level`"
                          : "give either a `group`, or a point `at` and its `leader`");
    if ((link.followers.at.count && !link.leader.count) || (level_count > 1 && link.leader.count))
        rv_complain(section, "leader",
                    floor ? "one point cannot lead several levels; give each its own block"
                          : "a point needs one to follow; add it");
    for (int i = 0; i < RV_MAX(level_count, 1); i++) {
        link.level = levels[i];
        *RV_APPEND(section->pool, structure->links, structure->link_count) = link;
    }
}

static void read_modes(rv_section *top, rv_case *result) {
    rv_section section = rv_get_section(top, "modes");
    const bool modal = result->problem == RV_MODAL;
    result->structure->mode_count =
        rv_get_integer(&section, "count", 1, MOST_MODES, modal || section.map ? USUAL_MODES : 0);
    if (rv_section_end(&section) && section.map && !modal && !rv_case_has_structure(result))
        rv_complain(top, "modes",
                    "with no structure to stand on a fixed base, it needs 'problem: modal'");
}

void rv_case_read_structure(rv_section *top, rv_case *result) {
    rv_structure_case *structure = result->structure;
    for (rv_fixture_kind kind = RV_SPRING; kind < RV_FIXTURE_KINDS; kind++) {
        const rv_sections all = rv_get_sections(top, rv_fixture_keys[kind]);
        for (int i = 0; i < all.count; i++)
            *RV_APPEND(top->pool, structure->fixtures, structure->fixture_count) =
                read_fixture(&all.items[i], kind);
    }
    if (!rv_case_moves(result))
        rv_warn_unused(top, "dashpots", "nothing in this run has a velocity", result);
    for (int floor = 0; floor < 2; floor++) {
        const rv_sections all = rv_get_sections(top, floor ? "floors" : "links");
        for (int i = 0; i < all.count; i++)
            read_link(&all.items[i], floor, structure);
    }
    read_modes(top, result);
    if (rv_case_has_structure(result) &&
        (result->problem == RV_DAMAGE || rv_case_is_column(result)))
        rv_refuse(top->error, "%s: %s takes no beams, shells, springs, masses or links; %s",
                  result->path, rv_case_is_column(result) ? "a soil column" : "a damage run",
                  rv_case_is_column(result) ? "use a mesh, as `ravine new frame` does"
                                            : "draw those parts as solids");
}

static void add_building(rv_section *section, const char *key, rv_building building,
                         rv_case *result) {
    const rv_strings names = rv_get_words(section, rv_need(section, key));
    building.where = rv_where(section, key);
    for (int i = 0; i < names.count; i++)
        *RV_APPEND(section->pool, building.floors, building.floor_count) =
            rv_case_find_receiver(section, key, result, names.items[i]);
    if (rv_get(section, key) && names.count < 2)
        rv_complain(section, key,
                    "list the receivers of the base and of each floor, from the base up, as in "
                    "[base, first, roof]");
    *RV_APPEND(section->pool, result->structure->buildings, result->structure->building_count) =
        building;
}

void rv_case_read_storeys(rv_section *output, rv_case *result) {
    const rv_entry *entry = rv_get(output, "storeys");
    if (entry && !rv_case_has_structure(result))
        rv_complain(output, "storeys",
                    "the case has no beams, shells or springs; for a solid, use output.sections");
    if (entry && entry->kind != RV_ENTRY_MAP)
        add_building(output, "storeys", (rv_building){.name = "building"}, result);
    rv_section all =
        entry && entry->kind == RV_ENTRY_MAP ? rv_get_section(output, "storeys") : (rv_section){0};
    for (int i = 0; i < rv_section_size(&all); i++) {
        rv_building building = {0};
        rv_section item = rv_section_item(&all, i, &building.name);
        rv_check_file_name(&item, building.name);
        if (item.map->items->kind != RV_ENTRY_MAP) {
            add_building(&item, building.name, building, result);
            continue;
        }
        rv_section own = rv_get_section(&item, building.name);
        building.groups = rv_get_groups(&own, "groups");
        add_building(&own, "floors", building, result);
        rv_section_end(&own);
    }
}
