// Meshes a case with the installed library, and counts the elements of each group:
//     cc mesh_case.c $(pkg-config --cflags --libs ravine-mesher) -o mesh_case
//     ./mesh_case case.yaml model.h5
#include <common/model_file.h>
#include <mesher/mesher.h>

#include <stdio.h>

static void print_groups(const rv_model *model) {
    for (int64_t g = 0; g < model->group_count; g++) {
        const rv_group *group = &model->groups[g];
        if (group->dimension != model->dimension)
            continue;
        long long count = 0;
        for (int64_t c = 0; c < model->cell_count; c++)
            count += model->cells[c].group == g;
        printf("group %d: %lld elements\n", group->number, count);
    }
    printf("%lld nodes at degree %d\n", (long long)model->node_total, model->degree);
}

static bool mesh_case(rv_pool *pool, const char *case_path, const char *model_path,
                      rv_error *error) {
    const rv_case *setup = rv_case_read(pool, case_path, NULL, error);
    const rv_model *model = setup ? rv_mesh(pool, setup, 1, NULL, error) : NULL;
    if (!model)
        return false;
    print_groups(model);
    for (int i = 0; i < model->warnings.count; i++)
        fprintf(stderr, "warning: %s\n", model->warnings.items[i]);
    return rv_model_write(model, model_path, error);
}

int main(int count, char **words) {
    rv_pool *pool = rv_pool_create(); // owns all that the library returns
    rv_error error = {0};
    if (count == 3)
        mesh_case(pool, words[1], words[2], &error);
    else
        rv_refuse(&error, "usage: mesh_case CASE.yaml MODEL.h5");
    rv_pool_destroy(pool);
    return rv_error_report(&error);
}
