#include "common/model_file.h"

#include "common/base/attempt.h"
#include "common/case/stages.h"
#include "common/files/model_schema.h"
#include "common/files/model_shares.h"
#include "common/model/boundary_groups.h"
#include "common/model/check.h"
#include "common/model/places.h"
#include "common/model/strata.h"
#include "common/model/structure.h"
#include "common/planning/partition.h"

#include <string.h>

enum { CHUNK = 4096, EVERY_PART = -1 };

typedef struct {
    rv_pool *pool; // the model's; the file's own holds what is needed only while reading
    const rv_h5 *file;
    rv_model *model;
    rv_case *setup; // the model's
    rv_error *error;
    int part;
    const int32_t *parts; // of every cell, when shared out anew
    const double *costs;  // of every cell, by which to do that; or NULL
    rv_corner_mesh *corners;
} reader;

static int64_t row_count(const reader *in, const char *name) {
    return rv_h5_shape(in->file, name, in->error).count[0];
}

static int64_t chunk_from(int64_t first, int64_t total) {
    return total - first < CHUNK ? total - first : CHUNK;
}

static bool read_case(reader *in, const rv_strings *settings) {
    rv_case_source source = {
        rv_h5_read_texts(in->pool, in->file, "model/case/paths", in->error),
        rv_h5_read_texts(in->pool, in->file, "model/case/contents", in->error),
        rv_h5_read_texts(in->pool, in->file, "model/case/settings", in->error),
    };
    if (!rv_h5_check(in->file, source.paths.count && source.paths.count == source.contents.count,
                     "model/case", in->error))
        return false;
    in->model->setup = in->setup = rv_case_parse(in->pool, &source, settings, in->error);
    if (!in->model->setup || !settings || settings->count == 0)
        return in->model->setup;
    const rv_case *meshed = rv_case_parse(in->file->pool, &source, NULL, in->error);
    const char *key = meshed ? rv_model_outdated_by(meshed, in->model->setup) : NULL;
    if (key)
        return rv_refuse(in->error,
                         "%s: the flags change `%s`, from which the model was built; give them "
                         "to `ravine mesh` or `ravine run`",
                         in->file->path, key);
    return meshed;
}

// The index among the cells that were read, or -1.
static int64_t local_cell(const rv_model *model, int64_t id) {
    if (!model->cell_ids)
        return id;
    int64_t low = 0;
    for (int64_t high = model->cell_count; high - low > 1;) {
        int64_t middle = low + (high - low) / 2;
        *(model->cell_ids[middle] <= id ? &low : &high) = middle;
    }
    return model->cell_ids[low] == id ? low : -1;
}

// Makes the item's cell local, if it is one of those read.
static bool adopt(const reader *in, const rv_model_list *list, char *item) {
    int64_t cell = 0;
    memcpy(&cell, item, sizeof cell);
    if (!rv_h5_check(in->file, cell >= 0 && cell < in->model->cell_total, list->name, in->error))
        return false;
    cell = local_cell(in->model, cell);
    memcpy(item, &cell, sizeof cell);
    return cell >= 0;
}

static void read_list(const reader *in, const rv_model_list *list) {
    hid_t type = rv_record_type(in->file->pool, list->record);
    size_t size = list->item_size;
    char *items = NULL;
    int64_t kept = 0;
    int64_t total = row_count(in, list->name);
    for (int64_t first = 0; first < total && rv_ok(in->error); first += CHUNK) {
        int64_t count = chunk_from(first, total);
        char *chunk = rv_allocate(in->file->pool, (size_t)count, size);
        rv_h5_read(in->file, list->name, type, rv_h5_rows(first, count), chunk, in->error);
        for (char *item = chunk; item < chunk + (size_t)count * size; item += size) {
            if (list->by_cell && !adopt(in, list, item))
                continue;
            items = rv_reserve(in->pool, items, (size_t)kept, size);
            memcpy(items + (size_t)kept++ * size, item, size);
        }
        rv_release(chunk);
    }
    memcpy(rv_list_owner(list, in->model) + list->items_offset, &items, sizeof items);
    memcpy(rv_list_owner(list, in->model) + list->count_offset, &kept, sizeof kept);
}

static bool read_lists(const reader *in, bool by_cell) {
    for (int i = 0; i < rv_model_list_count; i++)
        if (rv_model_lists[i].by_cell == by_cell && rv_list_owner(&rv_model_lists[i], in->model))
            read_list(in, &rv_model_lists[i]);
    return rv_ok(in->error);
}

// All that does not depend on the part.
static bool read_header(const reader *in) {
    rv_model *model = in->model;
    rv_h5_read(in->file, "model/header", rv_record_type(in->file->pool, &rv_header_record),
               rv_h5_rows(0, 1), model, in->error);
    model->cell_total = row_count(in, "model/cells");
    model->warnings = rv_h5_read_texts(in->pool, in->file, "model/warnings", in->error);
    model->notes = rv_h5_read_texts(in->pool, in->file, "model/notes", in->error);
    if (rv_case_has_structure(model->setup))
        model->structure = RV_NEW(in->pool, rv_structure, 1);
    bool sound = rv_model_header_is_sound(model) &&
                 model->node_total <= row_count(in, "model/nodes") &&
                 model->line_total <= row_count(in, "model/line");
    if (!rv_h5_check(in->file, sound, "model/header", in->error) || !read_lists(in, false))
        return false;
    rv_strings names = rv_h5_read_texts(in->pool, in->file, "model/group_names", in->error);
    if (!rv_h5_check(in->file, names.count == model->group_count, "model/group_names", in->error))
        return false;
    for (int g = 0; g < names.count; g++)
        model->groups[g].name = names.items[g];
    rv_model_index(in->pool, model);
    return true;
}

static int nodes_of(const rv_model *model, const rv_cell *cell) {
    return model->bases[cell->shape]->node_count;
}

static int points_of(const rv_model *model, const rv_cell *cell) {
    return model->geometry_bases[cell->shape][cell->curved]->node_count;
}

// Gets checked cells, whose offsets are those in the file.
typedef void cell_visitor(const reader *in, int64_t first, int64_t count, const rv_cell *cells);

static bool visit_cells(const reader *in, cell_visitor *visit) {
    const rv_model *model = in->model;
    hid_t type = rv_record_type(in->file->pool, &rv_cell_record);
    rv_cell *cells = RV_NEW(in->file->pool, rv_cell, CHUNK);
    int64_t node = 0;
    int64_t point = 0;
    for (int64_t first = 0; first < model->cell_total; first += CHUNK) {
        int64_t count = chunk_from(first, model->cell_total);
        if (!rv_h5_read(in->file, "model/cells", type, rv_h5_rows(first, count), cells, in->error))
            return false;
        for (rv_cell *cell = cells; cell < cells + count; cell++) {
            if (!rv_model_cell_is_sound(model, cell))
                return rv_h5_check(in->file, false, "model/cells", in->error);
            cell->first_node = node;
            cell->first_point = point;
            node += nodes_of(model, cell);
            point += points_of(model, cell);
        }
        visit(in, first, count, cells);
    }
    return rv_h5_check(
        in->file, node == row_count(in, "model/nodes") && point == row_count(in, "model/points"),
        "model/cells", in->error);
}

// Reads the nodes of the cells from `first` to `last`, which follow one another in the file.
static bool read_nodes(const reader *in, const rv_cell *first, const rv_cell *last,
                       int64_t *nodes) {
    int64_t count = last->first_node + nodes_of(in->model, last) - first->first_node;
    return rv_h5_read(in->file, "model/nodes", H5T_NATIVE_INT64,
                      rv_h5_rows(first->first_node, count), nodes, in->error) &&
           rv_h5_check(in->file, rv_model_nodes_are_sound(in->model, nodes, count), "model/nodes",
                       in->error);
}

static void collect_corners(const reader *in, int64_t first, int64_t count, const rv_cell *cells) {
    (void)first;
    const rv_cell *last = &cells[count - 1];
    int64_t *nodes =
        RV_NEW(in->file->pool, int64_t, last->first_node - cells->first_node + RV_MAX_NODES);
    if (read_nodes(in, cells, last, nodes))
        for (const rv_cell *cell = cells; cell <= last; cell++)
            rv_corner_mesh_add(in->corners, in->model, cell,
                               nodes + cell->first_node - cells->first_node);
    rv_release(nodes);
}

static bool share_out(reader *in, int part_count) {
    rv_pool *pool = rv_pool_create();
    int32_t *parts = RV_NEW(in->file->pool, int32_t, in->model->cell_total);
    in->parts = parts;
    if (part_count > 1 && in->model->cell_total) {
        in->corners = rv_corner_mesh_create(pool, in->model, in->model->cell_total, in->error);
        if (in->corners && visit_cells(in, collect_corners) && in->costs)
            rv_corner_mesh_weigh(in->corners, in->costs);
        if (rv_ok(in->error))
            rv_corner_mesh_split(in->corners, part_count, parts, in->error);
    }
    rv_pool_destroy(pool);
    return rv_ok(in->error);
}

static void keep_own_cells(const reader *in, int64_t first, int64_t count, const rv_cell *cells) {
    rv_model *model = in->model;
    for (int64_t c = 0; c < count; c++) {
        rv_cell cell = cells[c];
        if (in->parts)
            cell.part = in->parts[first + c];
        if (in->part != EVERY_PART && cell.part != in->part)
            continue;
        int64_t index = model->cell_count;
        *RV_APPEND(in->pool, model->cell_ids, index) = first + c;
        *RV_APPEND(in->pool, model->cells, model->cell_count) = cell;
    }
}

// Reads nodes and points, one run of consecutive cells at a time.
static bool read_cell_arrays(const reader *in) {
    rv_model *model = in->model;
    const rv_cell *stored = RV_COPY(in->file->pool, model->cells, model->cell_count);
    rv_model_index(in->pool, model);
    model->nodes = RV_NEW(in->pool, int64_t, model->cell_node_count);
    model->points = rv_allocate(in->pool, (size_t)model->point_count, sizeof *model->points);
    for (int64_t first = 0, last = 0; last < model->cell_count && rv_ok(in->error); last++) {
        if (last + 1 < model->cell_count && model->cell_ids[last + 1] == model->cell_ids[last] + 1)
            continue;
        const rv_cell *local = &model->cells[first];
        int64_t start = stored[first].first_point;
        int64_t end = stored[last].first_point + points_of(model, &stored[last]);
        read_nodes(in, &stored[first], &stored[last], model->nodes + local->first_node);
        rv_h5_read(in->file, "model/points", H5T_NATIVE_DOUBLE,
                   (rv_h5_block){2, {end - start, 3}, {start}}, model->points + local->first_point,
                   in->error);
        first = last + 1;
    }
    if (model->cell_count == model->cell_total) {
        rv_release(model->cell_ids);
        model->cell_ids = NULL;
    }
    return rv_ok(in->error);
}

// Central differences need simplices that were numbered for a diagonal mass.
static bool check_scheme(const reader *in) {
    const rv_model *model = in->model;
    const bool lumped = rv_case_is_lumped(model->setup);
    for (int64_t c = 0; lumped && c < model->cell_count; c++)
        if (!model->bases[model->cells[c].shape]->weights)
            return rv_refuse(
                in->error,
                "%s: the model was built for an implicit scheme and has no diagonal mass; "
                "give the flags to `ravine mesh` or `ravine run`",
                in->file->path);
    return true;
}

static bool read_model(reader *in, const rv_strings *settings, int part_count) {
    rv_model *model = in->model;
    int32_t format = rv_h5_read_stamp(in->file, "model", RV_MODEL_FORMAT, in->error);
    if (!format || !read_case(in, settings) || !read_header(in))
        return false;
    in->setup->first_format = format == 1;
    if (!rv_case_limit_records(in->pool, in->setup, model->carried_frequency, NULL, in->error))
        return false;
    bool anew = in->part != EVERY_PART && (part_count != model->part_count || in->costs);
    if ((anew && !share_out(in, part_count)) || !visit_cells(in, keep_own_cells) ||
        !rv_h5_check(in->file, model->cell_count > 0 || !model->cell_total, "model/cells",
                     in->error) ||
        !read_cell_arrays(in) || !read_lists(in, true))
        return false;
    if (anew)
        model->part_count = part_count;
    const char *unsound = rv_model_unsound_list(model);
    if (!rv_h5_check(in->file, !unsound, unsound, in->error))
        return false;
    if (model->structure)
        rv_structure_index(in->pool, model);
    model->strata = model->contact_count ? rv_strata_create(in->pool, model) : NULL;
    return !settings || !settings->count ||
           (check_scheme(in) && (!model->strata || rv_model_check_properties(model, in->error)));
}

typedef struct {
    reader in;
    const char *path;
    const rv_strings *settings;
    int part_count;
} reading;

static bool read_file(void *context) {
    reading *call = context;
    reader *in = &call->in;
    rv_pool *work = rv_pool_create();
    in->file = rv_h5_open(work, call->path, in->error);
    in->model = RV_NEW(in->pool, rv_model, 1);
    bool ok = in->file && read_model(in, call->settings, call->part_count);
    if (ok)
        rv_model_choose_absorbing(in->model);
    rv_pool_destroy(work);
    return ok;
}

rv_model *rv_model_read_share(rv_pool *pool, const char *path, const rv_strings *settings, int part,
                              int part_count, const double *costs, rv_error *error) {
    reading call = {
        {.pool = pool, .error = error, .part = part, .costs = costs}, path, settings, part_count};
    return rv_attempt(read_file, &call, error) ? call.in.model : NULL;
}

rv_model *rv_model_read_part(rv_pool *pool, const char *path, const rv_strings *settings, int part,
                             int part_count, rv_error *error) {
    return rv_model_read_share(pool, path, settings, part, part_count, NULL, error);
}

rv_model *rv_model_read(rv_pool *pool, const char *path, const rv_strings *settings,
                        rv_error *error) {
    return rv_model_read_part(pool, path, settings, EVERY_PART, 0, error);
}
