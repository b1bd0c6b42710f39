#include "solver/state/header.h"

#include "common/files/checkpoint_file.h"
#include "common/files/results_file.h"
#include "common/text/text.h"

#include <math.h>

// The format is in the file's stamp, and the others in this order in the dataset.
enum {
    NODES,
    CELLS,
    SIZE,
    TIME_STEP,
    STEPS,
    LEAD,
    STRIDE,
    RANKS,
    STEP,
    SECONDS,
    STAGE,
    BY_CHANGES,
    VISCOUS_BAND,
    FORMAT,
    LENGTH
};
static const char dataset[] = "checkpoint/header";

static double size_of(const rv_model *model) {
    double size = 0;
    for (int a = 0; a < 3; a++)
        size += model->upper[a] - model->lower[a];
    return size;
}

bool rv_checkpoint_write_header(const rv_h5 *file, const rv_model *model,
                                const rv_checkpoint_header *header, rv_error *error) {
    const double values[LENGTH] = {[NODES] = (double)model->node_total,
                                   [CELLS] = (double)model->cell_total,
                                   [SIZE] = size_of(model),
                                   [TIME_STEP] = header->time_step,
                                   [STEPS] = (double)header->steps,
                                   [LEAD] = (double)header->lead,
                                   [STRIDE] = (double)header->stride,
                                   [RANKS] = header->ranks,
                                   [STEP] = (double)header->step,
                                   [SECONDS] = header->seconds,
                                   [STAGE] = header->stage,
                                   [BY_CHANGES] = header->by_changes,
                                   [VISCOUS_BAND] = header->viscous_band};
    return rv_h5_write(file, dataset, H5T_IEEE_F64LE, H5T_NATIVE_DOUBLE, rv_h5_rows(0, FORMAT),
                       values, error);
}

static bool is_sound(const double saved[LENGTH], int stage_count) {
    const bool has_clock = saved[STEP] >= 0 && saved[STEP] < saved[STEPS] &&
                           saved[STEPS] < 0x1p53 && saved[TIME_STEP] > 0 && saved[STRIDE] >= 1 &&
                           saved[STRIDE] <= saved[STEPS] && fabs(saved[LEAD]) <= saved[STEPS];
    const bool between = saved[FORMAT] > 1 && saved[STEP] == -1 && saved[STAGE] >= 1 &&
                         saved[STEPS] == 0 && saved[LEAD] == 0 && saved[STRIDE] == 0;
    return saved[RANKS] >= 1 && saved[RANKS] <= saved[CELLS] && saved[STAGE] >= 0 &&
           saved[STAGE] <= stage_count && saved[VISCOUS_BAND] >= 0 &&
           isfinite(saved[VISCOUS_BAND]) && (has_clock || between);
}

static bool read_values(const rv_h5 *file, const rv_model *model, double saved[LENGTH],
                        rv_error *error) {
    saved[FORMAT] = rv_h5_read_stamp(file, "checkpoint", RV_CHECKPOINT_FORMAT, error);
    saved[STAGE] = model->setup->stage_count; // format 1 is always of the case's own run
    if (!rv_h5_read(file, dataset, H5T_NATIVE_DOUBLE,
                    rv_h5_rows(0, saved[FORMAT] > 3   ? FORMAT
                                  : saved[FORMAT] > 1 ? BY_CHANGES
                                                      : STAGE),
                    saved, error))
        return false;
    if (saved[NODES] != (double)model->node_total || saved[CELLS] != (double)model->cell_total ||
        saved[SIZE] != size_of(model))
        return rv_refuse(error,
                         "%s: it belongs to another mesh than the model.h5 beside it; start "
                         "again without -resume",
                         file->path);
    return rv_h5_check(file, is_sound(saved, model->setup->stage_count), dataset, error);
}

const rv_checkpoint_header *rv_checkpoint_read_header(rv_pool *pool, const char *folder,
                                                      const rv_model *model, rv_error *error) {
    rv_pool *own = rv_pool_create();
    double saved[LENGTH] = {0};
    const rv_h5 *file =
        rv_checkpoint_open(own, rv_path_join(own, folder, RV_CHECKPOINT_NAME), model->setup, error);
    bool read = file && read_values(file, model, saved, error);
    rv_pool_destroy(own);
    if (!read)
        return NULL;
    rv_checkpoint_header header = {.time_step = saved[TIME_STEP],
                                   .steps = (int64_t)saved[STEPS],
                                   .lead = (int64_t)saved[LEAD],
                                   .stride = (int64_t)saved[STRIDE],
                                   .ranks = (int)saved[RANKS],
                                   .step = (int64_t)saved[STEP],
                                   .seconds = saved[SECONDS],
                                   .stage = (int)saved[STAGE],
                                   .format = (int)saved[FORMAT],
                                   .by_changes = saved[BY_CHANGES] != 0,
                                   .viscous_band = saved[VISCOUS_BAND]};
    return RV_COPY(pool, &header, 1);
}
