// Where materials meet, gives each its own nodes, as the fields have them.
#include "postproc/job/nodes.h"

#include <string.h>

static int64_t add_node(rv_post_job *job, rv_model *model, int64_t original, int64_t row) {
    const size_t count = (size_t)model->node_total;
    job->origins = rv_reserve(job->pool, job->origins, count, sizeof *job->origins);
    job->origins[count] = (rv_node_origin){original, row};
    return model->node_total++;
}

void rv_post_part_contacts(rv_post_job *job) {
    const rv_results_layout *layout = job->layout;
    const rv_model *whole = job->model;
    rv_model *model = RV_COPY(job->pool, whole, 1);
    model->node_total = 0;
    for (int64_t node = 0; node < whole->node_total; node++)
        add_node(job, model, node, rv_model_leader(whole, node));
    if (!layout->copy_count)
        return;
    for (int64_t row = layout->node_count; row < rv_field_row_count(layout); row++)
        add_node(job, model, rv_field_row_node(layout, row), row);
    model->nodes = RV_COPY(job->pool, whole->nodes, whole->cell_node_count);
    for (const rv_cell *cell = model->cells; cell < model->cells + model->cell_count; cell++) {
        for (int n = 0; n < model->bases[cell->shape]->node_count; n++) {
            int64_t *node = &model->nodes[cell->first_node + n];
            const rv_node_copy wanted = {job->origins[*node].row, cell->material};
            const int64_t copy = rv_find_copy(layout->copies, layout->copy_count, wanted);
            if (copy >= 0) // a tied node shares its leader's row, but not its place
                *node = *node == wanted.node
                            ? layout->node_count + copy
                            : add_node(job, model, *node, layout->node_count + copy);
        }
    }
    rv_position *places = RV_NEW(job->pool, rv_position, model->node_total);
    for (int64_t node = 0; node < model->node_total; node++)
        memcpy(places[node], job->places[job->origins[node].node], sizeof *places);
    if (whole->structure) { // whose ids follow those of the solids
        rv_structure *structure = model->structure = RV_COPY(job->pool, whole->structure, 1);
        structure->fixture_sites =
            RV_COPY(job->pool, structure->fixture_sites, structure->fixture_site_count);
        for (int64_t s = 0; s < structure->fixture_site_count; s++) {
            int64_t *ids[] = {&structure->fixture_sites[s].id,
                              &structure->fixture_sites[s].other_id};
            for (int end = 0; end < 2; end++)
                *ids[end] +=
                    *ids[end] < whole->node_total ? 0 : model->node_total - whole->node_total;
        }
    }
    job->model = model;
    job->places = places;
}
