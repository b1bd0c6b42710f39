#include "mesher/script.h"

#include "common/text.h"

#include <ctype.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { WORD = 'w', STRING = '"', LONGEST_TOKEN = 1023 };

typedef struct {
    FILE *file;
    int line;
    int kind; // WORD, STRING, EOF or a punctuation mark
    char text[LONGEST_TOKEN + 1];
} lexer;

static int take(lexer *source) {
    int c = getc(source->file);
    source->line += c == '\n';
    return c;
}

static int peek(lexer *source) {
    return ungetc(getc(source->file), source->file);
}

static int take_past_comments(lexer *source) {
    for (;;) {
        int c = take(source);
        if (c == '/' && peek(source) == '/') {
            while (c != '\n' && c != EOF)
                c = take(source);
        } else if (c == '/' && peek(source) == '*') {
            take(source);
            while (c != EOF && !(c == '*' && peek(source) == '/'))
                c = take(source);
            take(source);
        } else if (!isspace(c)) {
            return c;
        }
    }
}

static bool is_word_part(int c) {
    return isalnum(c) || c == '_';
}

static int advance(lexer *source) {
    int c = take_past_comments(source);
    int length = 0;
    source->kind = c;
    if (c == '"' || c == '\'') {
        source->kind = STRING;
        for (int next = take(source); next != c && next != EOF; next = take(source))
            if (length < LONGEST_TOKEN)
                source->text[length++] = (char)next;
    } else if (is_word_part(c)) {
        source->kind = WORD;
        source->text[length++] = (char)c;
        while (length < LONGEST_TOKEN && is_word_part(peek(source)))
            source->text[length++] = (char)take(source);
    }
    source->text[length] = '\0';
    return source->kind;
}

static bool at_word(const lexer *source, const char *word) {
    return source->kind == WORD && strcmp(source->text, word) == 0;
}

// DefineConstant[ a = 1, b = {2, Name "B"} ] or Exists(a): the first word of each item.
static void collect_constants(rv_pool *pool, rv_script *script, lexer *source) {
    int depth = 0;
    bool item_starts = false;
    do {
        int kind = advance(source);
        if (kind == WORD && item_starts)
            rv_strings_add(pool, &script->constants, "%s%s", source->text,
                           peek(source) == '~' ? "_N" : "");
        bool opens = kind == '[' || kind == '(' || kind == '{';
        depth += opens - (kind == ']' || kind == ')' || kind == '}');
        item_starts = depth == 1 && (opens || kind == ',');
    } while (depth > 0 && source->kind != EOF);
}

static void collect_members(rv_pool *pool, rv_script *script, lexer *source) {
    while (advance(source) != ';' && source->kind != EOF) {
        long number = source->kind == WORD ? strtol(source->text, NULL, 10) : 0;
        if (number > 0 && number < INT_MAX)
            *RV_APPEND(pool, script->members, script->member_count) = (int)number;
    }
}

static void queue_file(rv_pool *pool, rv_script *script, const char *path) {
    char *real = realpath(path, NULL);
    bool wanted = real && rv_is_script(real);
    for (int i = 0; wanted && i < script->files.count; i++)
        wanted = strcmp(script->files.items[i], real) != 0;
    if (wanted)
        rv_strings_add(pool, &script->files, "%s", real);
    free(real);
}

static void queue_included(rv_pool *pool, rv_script *script, lexer *source, const char *path) {
    const char *folder = rv_path_folder(pool, path);
    while (advance(source) != ';' && source->kind != EOF) {
        if (source->kind == STRING)
            queue_file(pool, script, rv_path_join(pool, folder, source->text));
    }
}

static const char *harm_of(const lexer *source) {
    static const char *const starters[] = {"System", "SystemCall", "NonBlockingSystemCall",
                                           "OnelabRun"};
    for (int i = 0; i < RV_LENGTH(starters); i++)
        if (at_word(source, starters[i]))
            return "would start another program";
    return at_word(source, "Exit") ? "would end the mesher before it has read the mesh" : NULL;
}

static bool scan_file(rv_pool *pool, rv_script *script, const char *path, rv_error *error) {
    lexer source = {.file = fopen(path, "r"), .line = 1};
    if (!source.file)
        return true;
    while (rv_ok(error) && advance(&source) != EOF) {
        if (harm_of(&source))
            (void)rv_refuse(error, "%s:%d: %s %s; remove it", path, source.line, source.text,
                            harm_of(&source));
        else if (at_word(&source, "DefineConstant") || at_word(&source, "Exists"))
            collect_constants(pool, script, &source);
        else if (at_word(&source, "Physical"))
            collect_members(pool, script, &source);
        else if (at_word(&source, "Include") || at_word(&source, "Merge"))
            queue_included(pool, script, &source, path);
    }
    fclose(source.file);
    return rv_ok(error);
}

bool rv_script_scan(rv_pool *pool, rv_script *script, const char *path, rv_error *error) {
    int next = script->files.count;
    queue_file(pool, script, path);
    for (; next < script->files.count; next++)
        if (!scan_file(pool, script, script->files.items[next], error))
            return false;
    return true;
}

bool rv_is_script(const char *path) {
    static const char *const others[] = {".step", ".stp", ".iges", ".igs", ".brep", ".stl", ".pos"};
    const char *ending = strrchr(path, '.');
    for (int i = 0; ending && i < RV_LENGTH(others); i++)
        if (strcasecmp(ending, others[i]) == 0)
            return false;
    FILE *file = fopen(path, "r");
    if (!file)
        return false;
    int first = getc(file);
    fclose(file);
    return first != '$';
}
