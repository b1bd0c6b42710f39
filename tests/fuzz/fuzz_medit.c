#include "tests/fuzz/fuzz.h"

#include "common/case/soil/soil.h"
#include "mesher/input/input.h"
#include "mesher/topology/topology.h"

bool fuzz(rv_pool *pool, const char *text, rv_error *error) {
    (void)text;
    rv_case setup = {.mesh.scale = 1, .soil = &(rv_soil_case){0}};
    rv_model model = {.setup = &setup, .degree = 1};
    rv_draft draft = {.pool = pool,
                      .scratch = pool,
                      .error = error,
                      .setup = &setup,
                      .file = input_file(pool),
                      .model = &model};
    return rv_draft_read_medit(&draft) && rv_draft_find_outer_faces(&draft) &&
           rv_draft_check_contacts(&draft);
}
