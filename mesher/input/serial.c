#include "mesher/input/serial.h"

#include <string.h>

void rv_pass(rv_cursor *at, void *value, size_t size) {
    if (size && at->mode == RV_WRITING)
        memcpy(at->bytes + at->position, value, size);
    if (size && at->mode == RV_READING)
        memcpy(value, at->bytes + at->position, size);
    at->position += size;
}

void *rv_pass_array(rv_cursor *at, void *items, int64_t count, size_t size) {
    if (at->mode == RV_READING)
        items = count ? rv_allocate(at->pool, (size_t)count, size) : NULL;
    rv_pass(at, items, (size_t)count * size);
    return items;
}

static void pass_text(rv_cursor *at, const char **text) {
    int64_t size = at->mode == RV_READING ? 0 : (int64_t)strlen(*text) + 1;
    rv_pass(at, &size, sizeof size);
    *text = rv_pass_array(at, (char *)*text, size, 1);
}

void rv_pass_texts(rv_cursor *at, rv_strings *texts) {
    rv_pass(at, &texts->count, sizeof texts->count);
    if (at->mode == RV_READING)
        texts->items = texts->count ? RV_NEW(at->pool, const char *, texts->count) : NULL;
    for (int i = 0; i < texts->count; i++)
        pass_text(at, &texts->items[i]);
}

void rv_pass_mesh(rv_cursor *at, rv_draft *draft) {
    rv_model *model = draft->model;
    rv_pass(at, model, sizeof *model);
    model->setup = draft->setup;
    model->cells = rv_pass_array(at, model->cells, model->cell_count, sizeof *model->cells);
    model->nodes = rv_pass_array(at, model->nodes, model->cell_node_count, sizeof *model->nodes);
    model->points = rv_pass_array(at, model->points, model->point_count, sizeof *model->points);
    model->patches = rv_pass_array(at, model->patches, model->patch_count, sizeof *model->patches);
    model->groups = rv_pass_array(at, model->groups, model->group_count, sizeof *model->groups);
    for (int64_t g = 0; g < model->group_count; g++)
        pass_text(at, &model->groups[g].name);
    rv_pass(at, &draft->drawn_count, sizeof draft->drawn_count);
    draft->drawn = rv_pass_array(at, draft->drawn, draft->drawn_count, sizeof *draft->drawn);
    draft->absorbs = rv_pass_array(at, draft->absorbs, model->group_count, sizeof(bool));
    rv_pass(at, &draft->remesh, sizeof draft->remesh);
    rv_pass_texts(at, &model->warnings);
    rv_pass_texts(at, &draft->notes);
    rv_pass_texts(at, &draft->files);
    if (at->mode == RV_READING) {
        rv_model_index(draft->pool, model);
        rv_draft_link(draft);
    }
}
