#include "common/planning/partition.h"

#include "common/base/vector.h"
#include "common/model/cell_measures.h"
#include "common/model/construction.h"
#include "common/planning/step_levels.h"

#include <assert.h>
#include <float.h>
#include <metis.h>

// METIS may fail to bisect a graph with fewer cells a part than this.
enum { FEWEST_CELLS_A_PART = 8, FEWEST_FINE_CELLS_A_PART = 16, SEED = 1 };

struct rv_corner_mesh {
    rv_pool *pool;
    idx_t dimension, cell_count, vertex_count;
    idx_t *starts, *vertices, *weights; // [cell + 1], [corner of a cell], [cell]
    uint8_t *levels;
    idx_t *vertex_of_node; // counted from 1; 0 until the node is seen as a corner
};

rv_corner_mesh *rv_corner_mesh_create(rv_pool *pool, const rv_model *model, int64_t cell_count,
                                      rv_error *error) {
    if (cell_count > IDX_MAX >> model->dimension) {
        (void)rv_refuse(error,
                        "%lld elements are more than this METIS can partition; use larger "
                        "elements of a higher degree, or a METIS built with 64-bit indices",
                        (long long)cell_count);
        return NULL;
    }
    rv_corner_mesh *mesh = RV_NEW(pool, rv_corner_mesh, 1);
    *mesh = (rv_corner_mesh){.pool = pool,
                             .dimension = model->dimension,
                             .starts = RV_NEW(pool, idx_t, cell_count + 1),
                             .vertices = RV_NEW(pool, idx_t, cell_count << model->dimension),
                             .weights = RV_NEW(pool, idx_t, cell_count),
                             .levels = RV_NEW(pool, uint8_t, cell_count),
                             .vertex_of_node = RV_NEW(pool, idx_t, model->node_total)};
    return mesh;
}

void rv_corner_mesh_add(rv_corner_mesh *mesh, const rv_model *model, const rv_cell *cell,
                        const int64_t *nodes) {
    const rv_basis *basis = model->bases[cell->shape];
    idx_t end = mesh->starts[mesh->cell_count];
    for (int i = 0; i < basis->node_count; i++) {
        if (basis->support[i] & (basis->support[i] - 1))
            continue;
        idx_t *vertex = &mesh->vertex_of_node[nodes[i]];
        if (!*vertex)
            *vertex = ++mesh->vertex_count;
        mesh->vertices[end++] = *vertex - 1;
    }
    mesh->weights[mesh->cell_count] = basis->node_count * rv_cell_cost(model, cell);
    mesh->levels[mesh->cell_count] = RV_MIN(cell->level, RV_FINE_LEVELS);
    mesh->starts[++mesh->cell_count] = end;
}

void rv_corner_mesh_weigh(rv_corner_mesh *mesh, const double *costs) {
    const double steps = 1000; // of weight, up to the dearest cell
    double most = DBL_MIN;
    for (idx_t c = 0; c < mesh->cell_count; c++)
        most = fmax(most, costs[c]);
    for (idx_t c = 0; c < mesh->cell_count; c++)
        mesh->weights[c] = 1 + (idx_t)(steps * (costs[c] / most));
}

// METIS sums the weights in its index type, so they are scaled down until the sum fits.
static void limit_weights(const rv_corner_mesh *mesh) {
    int64_t total = 0;
    for (idx_t c = 0; c < mesh->cell_count; c++)
        total += mesh->weights[c];
    idx_t divisor = (idx_t)(total / (IDX_MAX / 4)) + 1;
    for (idx_t c = 0; c < mesh->cell_count; c++)
        mesh->weights[c] = (mesh->weights[c] + divisor - 1) / divisor;
}

// The ranks wait for each other in every sub-step, so each level must be balanced by itself.
// A level with few cells a part is not worth the longer borders.
static idx_t *weigh_levels(const rv_corner_mesh *mesh, idx_t part_count, idx_t *count) {
    idx_t members[RV_FINE_LEVELS + 1] = {0};
    for (idx_t c = 0; c < mesh->cell_count; c++)
        members[mesh->levels[c]]++;
    int balanced[RV_FINE_LEVELS + 1] = {0};
    *count = 1;
    for (int level = 1; level <= RV_FINE_LEVELS; level++)
        if (members[level] / part_count >= FEWEST_FINE_CELLS_A_PART)
            balanced[(*count)++] = level;
    idx_t *weights = RV_NEW(mesh->pool, idx_t, mesh->cell_count * *count);
    for (idx_t c = 0; c < mesh->cell_count; c++)
        for (int k = 0; k < *count; k++)
            weights[c * *count + k] = k ? mesh->levels[c] == balanced[k] : mesh->weights[c];
    return weights;
}

static bool run_metis(rv_corner_mesh *mesh, idx_t part_count, int32_t *parts, rv_error *error) {
    idx_t options[METIS_NOPTIONS];
    METIS_SetDefaultOptions(options);
    options[METIS_OPTION_SEED] = SEED;

    idx_t *cell_parts = RV_NEW(mesh->pool, idx_t, mesh->cell_count);
    idx_t cut = 0;
    idx_t constraints = 0;
    limit_weights(mesh);
    idx_t *weights = weigh_levels(mesh, part_count, &constraints);
    real_t tolerances[RV_FINE_LEVELS + 1] = {1.01F, 1.05F, 1.05F}; // the slowest part sets the pace
    idx_t *first = NULL;
    idx_t *neighbours = NULL;
    // Cells that share as many corners as the mesh has dimensions share a face.
    int status =
        METIS_MeshToDual(&mesh->cell_count, &mesh->vertex_count, mesh->starts, mesh->vertices,
                         &mesh->dimension, &(idx_t){0}, &first, &neighbours);
    if (status == METIS_OK) {
        status =
            METIS_PartGraphKway(&mesh->cell_count, &constraints, first, neighbours, weights, NULL,
                                NULL, &part_count, NULL, tolerances, options, &cut, cell_parts);
        METIS_Free(first);
        METIS_Free(neighbours);
    }
    if (status != METIS_OK)
        return rv_fail(error, "METIS could not make %d parts (status %d); try another -np",
                       (int)part_count, status);
    for (idx_t c = 0; c < mesh->cell_count; c++)
        parts[c] = (int32_t)cell_parts[c];
    return true;
}

static void fill_empty_parts(const rv_corner_mesh *mesh, int part_count, int32_t *parts) {
    idx_t *sizes = RV_NEW(mesh->pool, idx_t, part_count);
    for (idx_t c = 0; c < mesh->cell_count; c++)
        sizes[parts[c]]++;
    idx_t spare = 0;
    for (int part = 0; part < part_count; part++) {
        if (sizes[part] > 0)
            continue;
        while (sizes[parts[spare]] < 2)
            spare++;
        sizes[parts[spare]]--;
        parts[spare] = part;
        sizes[part] = 1;
    }
}

bool rv_corner_mesh_split(rv_corner_mesh *mesh, int part_count, int32_t *parts, rv_error *error) {
    if (part_count < 1 || part_count > mesh->cell_count)
        return rv_refuse(error, "%d ranks cannot share %d elements; give -np from 1 to %d",
                         part_count, (int)mesh->cell_count, (int)mesh->cell_count);
    if (part_count == 1 || mesh->cell_count / part_count < FEWEST_CELLS_A_PART) {
        for (int64_t c = 0; c < mesh->cell_count; c++)
            parts[c] = (int32_t)(c * part_count / mesh->cell_count);
        return true;
    }
    if (!run_metis(mesh, part_count, parts, error))
        return false;
    fill_empty_parts(mesh, part_count, parts);
    return true;
}

// One partition serves all analyses, so it suits this one. The case's own if none is explicit.
static int longest_explicit(const rv_case *setup) {
    int index = setup->stage_count;
    double longest = 0;
    for (int s = 0; s <= setup->stage_count; s++) {
        const rv_stage stage = rv_case_stage(setup, s);
        if (rv_stage_is_explicit(&stage) && stage.time.duration >= longest) {
            longest = stage.time.duration;
            index = s;
        }
    }
    return index;
}

bool rv_partition(rv_model *model, int part_count, rv_error *error) {
    assert(!model->cell_ids); // the model is whole
    rv_pool *pool = rv_pool_create();
    rv_corner_mesh *mesh = rv_corner_mesh_create(pool, model, model->cell_count, error);
    int32_t *parts = RV_NEW(pool, int32_t, model->cell_count);
    uint8_t *levels = RV_NEW(pool, uint8_t, model->cell_count);
    const int index = longest_explicit(model->setup);
    const rv_stage stage = rv_case_stage(model->setup, index);
    rv_model built = *model; // with the materials of that analysis
    if (model->setup->stage_count) {
        built.cells = RV_COPY(pool, model->cells, model->cell_count);
        rv_model_enter_stage(pool, &built, index);
    }
    rv_signal_band band = rv_stage_band(&stage);
    rv_plan_step_levels(&built, &stage, rv_accurate_step(&band), RV_USUAL_LEVEL_RULES, NULL, NULL,
                        levels);
    for (int64_t c = 0; mesh && c < model->cell_count; c++) {
        model->cells[c].level = built.cells[c].level = levels[c];
        rv_corner_mesh_add(mesh, model, &built.cells[c], model->nodes + model->cells[c].first_node);
    }
    bool ok = mesh && rv_corner_mesh_split(mesh, part_count, parts, error);
    if (ok) {
        for (int64_t c = 0; c < model->cell_count; c++)
            model->cells[c].part = parts[c];
        model->part_count = part_count;
    }
    rv_pool_destroy(pool);
    return ok;
}
