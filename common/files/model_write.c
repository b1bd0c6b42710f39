#include "common/model_file.h"

#include "common/files/model_schema.h"

#include <string.h>

static void write_records(const rv_h5 *file, const char *name, const rv_record *record,
                          int64_t count, const void *items, rv_error *error) {
    hid_t type = rv_record_type(file->pool, record);
    hid_t packed = rv_h5_own(file->pool, H5Tcopy(type));
    H5Tpack(packed);
    rv_h5_write(file, name, packed, type, rv_h5_rows(0, count), items, error);
}

void rv_model_write_case(const rv_h5 *file, const rv_case *setup, rv_error *error) {
    const char *resolved = setup->resolved ? setup->resolved : "";
    rv_h5_write_texts(file, "model/case/paths", setup->source.paths, error);
    rv_h5_write_texts(file, "model/case/contents", setup->source.contents, error);
    rv_h5_write_texts(file, "model/case/settings", setup->source.settings, error);
    rv_h5_write_texts(file, "model/case/resolved", (rv_strings){1, &resolved}, error);
}

static void write_texts(const rv_h5 *file, const rv_model *model, rv_error *error) {
    rv_strings names = {0};
    for (int64_t g = 0; g < model->group_count; g++)
        rv_strings_add(file->pool, &names, "%s", model->groups[g].name);
    rv_model_write_case(file, model->setup, error);
    rv_h5_write_texts(file, "model/warnings", model->warnings, error);
    rv_h5_write_texts(file, "model/notes", model->notes, error);
    rv_h5_write_texts(file, "model/group_names", names, error);
}

static void write_mesh(const rv_h5 *file, const rv_model *model, rv_error *error) {
    write_records(file, "model/header", &rv_header_record, 1, model, error);
    write_records(file, "model/cells", &rv_cell_record, model->cell_count, model->cells, error);
    rv_h5_write(file, "model/nodes", model->node_total <= INT32_MAX ? H5T_STD_I32LE : H5T_STD_I64LE,
                H5T_NATIVE_INT64, rv_h5_rows(0, model->cell_node_count), model->nodes, error);
    rv_h5_write(file, "model/points", H5T_IEEE_F64LE, H5T_NATIVE_DOUBLE,
                (rv_h5_block){.rank = 2, .count = {model->point_count, 3}}, model->points, error);
    for (int i = 0; i < rv_model_list_count; i++) {
        const rv_model_list *list = &rv_model_lists[i];
        const char *owner = rv_list_owner(list, model);
        if (!owner)
            continue;
        const void *items = NULL;
        int64_t count = 0;
        memcpy(&items, owner + list->items_offset, sizeof items);
        memcpy(&count, owner + list->count_offset, sizeof count);
        write_records(file, list->name, list->record, count, items, error);
    }
}

bool rv_model_write(const rv_model *model, const char *path, rv_error *error) {
    rv_pool *pool = rv_pool_create();
    rv_h5 *file = rv_h5_create(pool, path, error);
    if (file && rv_h5_stamp(file, "model", RV_MODEL_FORMAT, error)) {
        write_texts(file, model, error);
        write_mesh(file, model, error);
        rv_h5_publish(file, error);
    }
    rv_pool_destroy(pool);
    return rv_ok(error);
}
