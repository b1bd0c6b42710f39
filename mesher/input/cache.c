// The file is a row of entries, one for each time that a run had to ask Gmsh. They hold structures
// as they lie in memory, which is safe because their keys name the very program that wrote them.
#include "mesher/input/cache.h"

#include "common/base/digest.h"
#include "common/case/structure/structure.h"
#include "common/text/text.h"
#include "common/version.h"
#include "mesher/input/gmsh/script.h"
#include "mesher/input/serial.h"

#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>

typedef struct {
    uint64_t size, digest; // of the bytes that follow
} entry_head;

typedef struct {
    entry_head head;
    char *bytes;
} entry;

struct rv_mesh_cache {
    rv_pool *pool;
    const char *path;
    uint64_t program;
    int old_count, used_count;
    entry *old, *used; // in the file, and in this run
    bool missed;
    const char *key; // of the last recall
    struct timespec asked;
};

// What an entry holds ahead of its mesh, and after its key.
typedef struct {
    rv_strings paths;
    uint64_t *digests;
} inputs;

static void pass_inputs(rv_cursor *at, inputs *files) {
    rv_pass_texts(at, &files->paths);
    files->digests = rv_pass_array(at, files->digests, files->paths.count, sizeof *files->digests);
}

// The settings that reach Gmsh or the reader, and the scripts that can be found without Gmsh.
// NULL when those are at fault.
static const char *make_key(const rv_draft *draft) {
    rv_pool *pool = draft->cache->pool;
    const rv_mesh_case *mesh = &draft->setup->mesh;
    rv_script script = {.allow_shell = mesh->allow_shell};
    if (!rv_script_scan(pool, &script, draft->file, &(rv_error){0}))
        return NULL;
    rv_strings lines = {0};
    rv_strings_add(pool, &lines, "ravine %s %llx\n%s\nscale %a, straight %d", RV_VERSION,
                   (unsigned long long)draft->cache->program, draft->file, mesh->scale,
                   mesh->order == 1);
    for (int p = 0; p < mesh->parameter_count; p++)
        rv_strings_add(pool, &lines, "%s = %a", mesh->parameters[p].name,
                       mesh->parameters[p].value);
    for (int m = 0; draft->sizes && m < draft->setup->material_count; m++)
        for (int g = 0; g < draft->setup->materials[m].groups.count; g++)
            rv_strings_add(pool, &lines, "size in %s: %a",
                           draft->setup->materials[m].groups.items[g].name, draft->sizes[m]);
    rv_strings_add(pool, &lines, "structure %d, dimension %d", rv_case_has_structure(draft->setup),
                   mesh->dimension);
    for (const rv_material *m = draft->setup->materials;
         m < draft->setup->materials + draft->setup->material_count; m++)
        for (int g = 0; m->section && g < m->groups.count; g++)
            rv_strings_add(pool, &lines, "%s %s", rv_member_kind_names[m->section->kind],
                           m->groups.items[g].name);
    if (draft->sizes && draft->grading->rough)
        rv_strings_add(pool, &lines, "graded %llx", (unsigned long long)draft->grading->digest);
    for (int i = 0; i < script.files.count; i++)
        rv_strings_add(pool, &lines, "%s %llx", script.files.items[i],
                       (unsigned long long)rv_digest_file(script.files.items[i]));
    return rv_strings_join(pool, &lines, "\n");
}

static bool restore(rv_draft *draft, const entry *stored) {
    rv_cursor at = {draft->pool, RV_READING, stored->bytes, 0};
    size_t key_size = strlen(draft->cache->key) + 1;
    if (stored->head.size < key_size || memcmp(stored->bytes, draft->cache->key, key_size) != 0 ||
        rv_digest(stored->bytes, stored->head.size) != stored->head.digest)
        return false;
    at.position = key_size;
    inputs files = {0};
    pass_inputs(&at, &files);
    for (int i = 0; i < files.paths.count; i++)
        if (rv_digest_file(files.paths.items[i]) != files.digests[i])
            return false;
    rv_pass_mesh(&at, draft);
    return true;
}

bool rv_draft_recall(rv_draft *draft) {
    rv_mesh_cache *cache = draft->cache;
    if (!cache)
        return false;
    clock_gettime(CLOCK_REALTIME, &cache->asked);
    cache->key = cache->program ? make_key(draft) : NULL;
    for (int i = 0; cache->key && i < cache->used_count; i++) // by another variant of a sweep
        if (restore(draft, &cache->used[i]))
            return true;
    for (int i = 0; cache->key && i < cache->old_count; i++) {
        if (restore(draft, &cache->old[i])) {
            *RV_APPEND(cache->pool, cache->used, cache->used_count) = cache->old[i];
            return true;
        }
    }
    cache->missed = true;
    return false;
}

// Gmsh may have read the file as it was before an edit, and a STEP file can name others.
static bool is_doubtful(const rv_mesh_cache *cache, const char *path) {
    if (rv_path_has_ending(path, ".step") || rv_path_has_ending(path, ".stp"))
        return true;
    struct stat facts;
    return stat(path, &facts) == 0 && (facts.st_ctim.tv_sec == cache->asked.tv_sec
                                           ? facts.st_ctim.tv_nsec >= cache->asked.tv_nsec
                                           : facts.st_ctim.tv_sec > cache->asked.tv_sec);
}

// Each comes with the file of options that Gmsh would run after it, whether that is there or not.
static bool list_inputs(const rv_draft *draft, inputs *files) {
    rv_pool *pool = draft->cache->pool;
    for (int i = 0; i < draft->files.count; i++) {
        rv_strings_add(pool, &files->paths, "%s", draft->files.items[i]);
        rv_strings_add(pool, &files->paths, "%s.opt", draft->files.items[i]);
    }
    files->digests = RV_NEW(pool, uint64_t, files->paths.count);
    for (int i = 0; i < files->paths.count; i++) {
        files->digests[i] = rv_digest_file(files->paths.items[i]);
        if (is_doubtful(draft->cache, files->paths.items[i]))
            return false;
    }
    return true;
}

void rv_draft_remember(rv_draft *draft) {
    rv_mesh_cache *cache = draft->cache;
    inputs files = {0};
    if (!cache || !cache->key || !list_inputs(draft, &files))
        return;
    rv_cursor at = {.pool = cache->pool};
    for (at.mode = RV_MEASURING; at.mode <= RV_WRITING; at.mode++) {
        at.bytes = at.mode == RV_WRITING ? RV_NEW(cache->pool, char, at.position) : NULL;
        at.position = 0;
        rv_pass(&at, (char *)cache->key, strlen(cache->key) + 1);
        pass_inputs(&at, &files);
        rv_pass_mesh(&at, draft);
    }
    *RV_APPEND(cache->pool, cache->used, cache->used_count) =
        (entry){{at.position, rv_digest(at.bytes, at.position)}, at.bytes};
}

rv_mesh_cache *rv_mesh_cache_open(rv_pool *pool, const char *path) {
    rv_mesh_cache *cache = RV_NEW(pool, rv_mesh_cache, 1);
    *cache = (rv_mesh_cache){pool, path, .program = rv_digest_file("/proc/self/exe")};
    struct stat facts;
    FILE *file = stat(path, &facts) == 0 && S_ISREG(facts.st_mode) ? fopen(path, "rb") : NULL;
    if (!file)
        return cache;
    entry next = {0};
    while (fread(&next.head, sizeof next.head, 1, file) == 1 &&
           next.head.size <= (uint64_t)facts.st_size) {
        next.bytes = RV_NEW(pool, char, next.head.size);
        if (fread(next.bytes, next.head.size, 1, file) != 1)
            break;
        *RV_APPEND(pool, cache->old, cache->old_count) = next;
    }
    fclose(file);
    return cache;
}

bool rv_mesh_cache_sufficed(const rv_mesh_cache *cache) {
    return cache->used_count && !cache->missed;
}

void rv_mesh_cache_save(const rv_mesh_cache *cache) {
    if (!cache->missed || !cache->used_count)
        return;
    remove(cache->path); // it may be a link to an earlier run's
    FILE *file = fopen(cache->path, "wbx");
    if (!file)
        return;
    bool written = true;
    for (const entry *item = cache->used; item < cache->used + cache->used_count; item++)
        written = written && fwrite(&item->head, sizeof item->head, 1, file) == 1 &&
                  fwrite(item->bytes, item->head.size, 1, file) == 1;
    if (fclose(file) != 0 || !written)
        remove(cache->path);
}
