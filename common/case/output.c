#include "common/case/parts.h"

#include "common/text.h"

#include <ctype.h>
#include <string.h>

enum { DEFAULT_SNAPSHOTS = 50, MOST_SNAPSHOTS = 100000 };

// In the order of rv_field_flag's bits.
static const char FIELD_LETTERS[] = "uva";
static const char *const FIELD_NAMES[] = {"displacement", "velocity", "acceleration"};

void rv_case_read_receivers(rv_section *top, rv_case *result) {
    rv_section all = rv_get_section(top, "receivers");
    result->receiver_count = rv_section_size(&all);
    result->receivers = RV_NEW(top->pool, rv_receiver, result->receiver_count);
    for (int i = 0; i < result->receiver_count; i++) {
        rv_receiver *receiver = &result->receivers[i];
        rv_section item = rv_section_item(&all, i, &receiver->name);
        receiver->at = rv_get_tuple(&item, receiver->name, RV_UNIT_LENGTH);
    }
}

// A field's name or a run of letters; 0 when it is neither.
static unsigned fields_of(const char *word) {
    for (int i = 0; i < RV_LENGTH(FIELD_NAMES); i++)
        if (rv_text_same_word(word, FIELD_NAMES[i]))
            return 1U << i;
    unsigned fields = 0;
    for (; *word; word++) {
        const char *letter = strchr(FIELD_LETTERS, tolower((unsigned char)*word));
        if (letter)
            fields |= 1U << (letter - FIELD_LETTERS);
        else if (*word != ',' && *word != ' ')
            return 0;
    }
    return fields;
}

void rv_case_read_output(rv_section *top, rv_case *result) {
    rv_output_case *output = &result->output;
    rv_section section = rv_get_section(top, "output");
    output->snapshots = rv_get_integer(&section, "snapshots", 0, MOST_SNAPSHOTS, DEFAULT_SNAPSHOTS);
    output->fields = RV_FIELD_DISPLACEMENT;
    rv_strings words = rv_get_words(&section, "fields");
    for (int i = 0; i < words.count; i++) {
        unsigned fields = fields_of(words.items[i]);
        if (!fields)
            rv_complain(&section, "fields",
                        rv_format(top->pool,
                                  "unknown value '%s'; use the letters u (displacement), v "
                                  "(velocity) and a (acceleration), as in uva",
                                  words.items[i]));
        output->fields |= fields;
    }
    rv_section_end(&section);
}
