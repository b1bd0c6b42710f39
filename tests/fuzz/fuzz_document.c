#include "tests/fuzz/fuzz.h"

#include "common/document.h"
#include <string.h>

// What follows the last # is tried as a setting.
bool fuzz(rv_pool *pool, const char *text, rv_error *error) {
    rv_entry *root = rv_document_parse(pool, "input", text, error);
    if (!root)
        return false;
    const char *last = strrchr(text, '#');
    if (last && root->kind == RV_ENTRY_MAP && !rv_document_set(pool, root, last + 1, error))
        return false;
    return rv_document_emit(pool, root, error) != NULL;
}
