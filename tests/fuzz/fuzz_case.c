#include "tests/fuzz/fuzz.h"

#include "common/case.h"

// What follows a form feed is the file `data`: a record, a fault or a modulus curve.
bool fuzz(rv_pool *pool, const char *text, rv_error *error) {
    rv_strings parts = rv_text_split(pool, text, '\f');
    const char *paths[] = {"case.yaml", "data"};
    const char *contents[] = {parts.items[0], parts.items[parts.count - 1]};
    rv_case_source source = {.paths = {2, paths}, .contents = {2, contents}};
    return rv_case_parse(pool, &source, NULL, error) != NULL;
}
