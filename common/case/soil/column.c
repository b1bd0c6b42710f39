// The key `column`: level ground, whose mesh is one stack of elements.
#include "common/base/vector.h"
#include "common/case/materials/names.h"
#include "common/case/parts.h"
#include "common/case/soil/soil.h"
#include "common/text/text.h"

#include <string.h>

enum { MOST_ROWS = 2000 };

const char *const rv_column_sides[2][2] = {{"left", "right"}, {"back", "front"}};

void rv_case_read_column(rv_section *top, rv_case *result) {
    rv_soil_case *soil = result->soil;
    const rv_sections rows = rv_get_sections(top, "column");
    soil->row_count = rows.count;
    soil->rows = RV_NEW(top->pool, rv_column_row, rows.count + 1);
    if (!rows.count && rv_get(top, "column"))
        rv_complain(top, "column", "it has no rows; list each layer's thickness and material");
    if (rows.count > MOST_ROWS)
        rv_complain(top, "column", "it has over 2000 rows; give speeds as a table against depth");
    for (int r = 0; r < rows.count; r++) {
        rv_section *row = &rows.items[r];
        if (r < rows.count - 1)
            rv_need(row, "thickness");
        soil->rows[r] = (rv_column_row){
            rv_get_positive(row, "thickness", RV_UNIT_LENGTH, 0),
            {rv_get_text(row, rv_need(row, "material"), ""), rv_where(row, "material")},
            0};
        if (rv_section_end(row) && soil->rows[r].thickness > 0 &&
            (soil->rows[r].thickness < 1e-3 || soil->rows[r].thickness > 1e5))
            rv_complain(row, "thickness", "give from 1 mm to 100 km");
    }
}

static int find_material(rv_section *row, const rv_case *setup, const char *word) {
    const int count = setup->material_count;
    const bool *meant = rv_case_materials_called(row, NULL, setup, count, word);
    int found = -1;
    for (int m = 0; m < count; m++) {
        if (meant[m] && found >= 0)
            rv_complain(row, NULL,
                        rv_format(row->pool, "materials %s and %s are both '%s'; give the key",
                                  setup->materials[found].group.name,
                                  setup->materials[m].group.name, word));
        found = meant[m] ? m : found;
    }
    return found;
}

void rv_case_find_column_materials(rv_section *top, rv_case *result) {
    const rv_soil_case *soil = result->soil;
    for (int m = 0; soil->row_count && rv_ok(top->error) && m < result->material_count; m++) {
        rv_material *material = &result->materials[m];
        if (material->lists_groups)
            rv_strings_add(top->pool, &result->warnings,
                           "%s: 'groups' has no effect in a column, whose rows name their "
                           "materials; remove it",
                           material->groups.items->where);
        rv_material_keep_to_key(top->pool, material);
    }
    for (rv_column_row *row = soil->rows; row < soil->rows + soil->row_count; row++) {
        rv_section place = {top->pool, top->error, .path = "column", .where = row->name.where};
        if (rv_ok(top->error) && !top->missing)
            row->material = find_material(&place, result, row->name.name);
    }
}

// On a rigid base any material may stand for the half-space, since it is never felt.
static void settle_half_space(rv_section *top, const rv_case *setup) {
    rv_soil_case *soil = setup->soil;
    const rv_column_row last = soil->rows[soil->row_count - 1];
    const rv_material *rock = &setup->materials[last.material];
    if (last.thickness > 0 && soil->rigid_base)
        soil->rows[soil->row_count++] = (rv_column_row){0, last.name, last.material};
    else if (last.thickness > 0)
        rv_refuse(top->error,
                  "%s: column: the last row is the half-space, and has no thickness; add such a "
                  "row, or give the wave 'motion: rigid-base'",
                  last.name.where);
    else if (soil->row_count == 1 && soil->rigid_base)
        rv_complain(top, "column",
                    "there is no soil on the rigid base; add a row with a thickness");
    else if (!soil->rigid_base && (rock->grading || rock->curves))
        rv_refuse(top->error,
                  "%s: column: the half-space must be uniform and linear, and %s %s; give "
                  "this row a thickness, and add one of plain rock under it",
                  last.name.where, rv_material_title(rock), rock->curves ? "has curves" : "varies");
}

static void check_receivers(rv_section *top, const rv_case *setup) {
    const double depth = rv_column_depth(setup->soil);
    for (int r = 0; r < setup->receiver_count; r++) {
        const rv_receiver *own = &setup->receivers[r];
        if (own->at.x[1] > 0 || (setup->soil->rigid_base && -own->at.x[1] > depth * (1 + 1e-9)))
            rv_refuse(top->error,
                      "%s: receiver \"%s\" is %s; a column's ground is y = 0 and y points up, so "
                      "write [0, -5] for a depth of 5",
                      own->at.where, own->name,
                      own->at.x[1] > 0 ? "above the ground" : "under the rigid base");
    }
}

static void add_third_axis(rv_tuple *tuple) {
    tuple->count += tuple->count == 2;
}

static void choose_dimension(const rv_stage *all, rv_case *result) {
    bool weighs = result->gravity.count > 0;
    for (int s = 0; s < result->stage_count; s++)
        weighs = weighs || result->stages[s].gravity.count > 0;
    bool moves[2] = {weighs, false}; // in the plane, and across it
    for (int w = 0; w < all->wave_count; w++) {
        const rv_wave *wave = &all->waves[w];
        moves[wave->type == RV_WAVE_SH] = true;
        moves[wave->type != RV_WAVE_SH] |= wave->azimuth != 0;
    }
    result->soil->column_dimension = moves[0] && moves[1] ? 3 : 2;
    if (result->soil->column_dimension == 2)
        return;
    add_third_axis(&result->gravity);
    for (int s = 0; s < result->stage_count; s++)
        add_third_axis(&result->stages[s].gravity);
    for (int r = 0; r < result->receiver_count; r++)
        add_third_axis(&result->receivers[r].at);
}

static void add_group(rv_pool *pool, rv_group_names *groups, const char *name, const char *where) {
    *RV_APPEND(pool, groups->items, groups->count) = (rv_group_name){name, where};
}

// In time, a rigid base is a support that moves, which is right for soil that yields too.
static void shake_base(rv_pool *pool, rv_case *result) {
    rv_condition base = {.where = result->waves->where};
    add_group(pool, &base.groups, RV_COLUMN_BASE, base.where);
    const bool antiplane = result->soil->column_dimension == 2 && result->waves->type == RV_WAVE_SH;
    for (int axis = antiplane ? 2 : 0; axis < (antiplane ? 3 : result->soil->column_dimension);
         axis++) {
        rv_condition own = base;
        own.values[axis] = (rv_value){.given = true, .where = base.where};
        for (const rv_wave *wave = result->waves; wave < result->waves + result->wave_count;
             wave++) {
            if (axis != (wave->type == RV_WAVE_SV ? 0 : wave->type == RV_WAVE_P ? 1 : 2))
                continue;
            own.values[axis].constant = 1;
            own.signal = &wave->signal;
        }
        *RV_APPEND(pool, result->dirichlet.items, result->dirichlet.count) = own;
        for (int s = 0; s < result->stage_count; s++)
            result->stages[s].first_support++;
    }
    result->wave_count = 0;
}

// Returns whether any is inclined.
static bool check_waves(rv_section *top, const rv_stage *all, const rv_case *setup) {
    bool inclined = false;
    unsigned types = 0;
    for (int w = 0; w < all->wave_count; w++) {
        const rv_wave *wave = &all->waves[w];
        inclined = inclined || wave->angle != 0;
        const char *fault = NULL;
        if (wave->type == RV_WAVE_RAYLEIGH || wave->separate_sides)
            fault = "a column takes P, SV and SH waves from below, on one ground level; use a mesh";
        else if (wave->type != RV_WAVE_P && wave->axis[1] != 0)
            fault = "in a column y points up; call the level components x and z";
        else if (wave->angle != 0 && rv_case_is_nonlinear(setup))
            fault = "a column that yields takes vertical waves only; remove the angle";
        else if (setup->soil->rigid_base &&
                 (wave->motion != RV_RIGID_BASE || wave->angle != 0 || wave->azimuth != 0 ||
                  types >> wave->type & 1 || all->wave_count > setup->wave_count))
            fault = "a rigid base takes one vertical wave of each type, each with 'motion: "
                    "rigid-base', and none in a stage; correct this one";
        if (fault)
            rv_refuse(top->error, "%s: wave: %s", wave->where, fault);
        types |= 1U << wave->type;
    }
    return inclined;
}

static void refuse_unsuited_keys(rv_section *top, const rv_case *setup) {
    static const char *const always[] = {"ties", "absorbing", "rigid", "impedance"};
    static const char *const harmonic[] = {"sources", "traction", "bodyforce", "dirichlet"};
    for (int i = 0; i < RV_LENGTH(always); i++)
        if (rv_document_find(top->map, always[i]))
            rv_complain(top, always[i],
                        "a column has its own boundaries; remove it, or use a mesh");
    for (int i = 0; i < RV_LENGTH(harmonic) && setup->method != RV_TIME_DOMAIN; i++)
        if (rv_document_find(top->map, harmonic[i]))
            rv_complain(top, harmonic[i],
                        "in the frequency domain a column takes only waves; remove it, or write "
                        "'analysis: time-domain'");
    if (setup->problem != RV_SOIL_DYNAMICS || setup->plane_stress ||
        rv_case_all_loads(top->pool, setup).wave_file)
        rv_complain(top, "column",
                    "it is for soil dynamics in plane strain under plane waves; use a mesh");
}

// Sides that are tied make it level ground of any width. Under an inclined wave they move apart,
// so there they absorb, and bring in the free field.
static void set_boundaries(rv_pool *pool, bool inclined, rv_case *result) {
    const char *where = result->mesh.where;
    rv_absorbing *absorbing = &result->absorbing;
    *absorbing = (rv_absorbing){.where = where};
    if (!result->soil->rigid_base || result->method != RV_TIME_DOMAIN)
        add_group(pool, &absorbing->groups, RV_COLUMN_BASE, where);
    for (int axis = 0; axis < result->soil->column_dimension - 1; axis++) {
        const char *const *sides = rv_column_sides[axis];
        for (int end = 0; inclined && end < 2; end++)
            add_group(pool, &absorbing->groups, sides[end], where);
        if (!inclined)
            *RV_APPEND(pool, result->ties, result->tie_count) =
                (rv_tie){{sides[0], where}, {sides[1], where}};
    }
}

void rv_case_complete_column(rv_section *top, rv_case *result) {
    rv_soil_case *soil = result->soil;
    const rv_stage all = rv_case_all_loads(top->pool, result);
    for (int w = 0; w < all.wave_count; w++) {
        const rv_wave *wave = &all.waves[w];
        soil->rigid_base = soil->rigid_base || wave->motion == RV_RIGID_BASE;
        if (wave->motion == RV_RIGID_BASE && !soil->row_count)
            rv_refuse(top->error,
                      "%s: wave.motion: rigid-base is for a column; in a mesh, give the base a "
                      "`dirichlet` with the signal, or write 'motion: within' with its depth",
                      wave->where);
    }
    if (!soil->row_count || !rv_ok(top->error))
        return;
    refuse_unsuited_keys(top, result);
    const bool inclined = check_waves(top, &all, result);
    if (!rv_ok(top->error))
        return;
    settle_half_space(top, result);
    check_receivers(top, result);
    if (!result->receiver_count)
        *RV_APPEND(top->pool, result->receivers, result->receiver_count) =
            (rv_receiver){"ground", {2, .where = result->mesh.where}};
    if (!soil->profile_count)
        *RV_APPEND(top->pool, soil->profiles, soil->profile_count) =
            (rv_receiver){"column", {1, .where = result->mesh.where}};
    choose_dimension(&all, result);
    set_boundaries(top->pool, inclined, result);
    if (soil->rigid_base && result->method == RV_TIME_DOMAIN)
        shake_base(top->pool, result);
}
