#include "tests/fuzz/fuzz.h"

#include <string.h>

bool fuzz(rv_pool *pool, const char *text, rv_error *error) {
    expect(!strchr(text, '\r'), "line ends are unified");
    for (const char *at = text; *at;) {
        int length = rv_text_character_length((const unsigned char *)at);
        expect(length > 0, "decoded text is UTF-8");
        at += length;
    }
    expect(!strchr(rv_markup_escape(pool, text), '<'), "escaped text opens no tag");
    rv_strings words = rv_text_split(pool, text, '\n');
    rv_text_suggest(pool, words.items[0], &words);
    return rv_ok(error);
}
