#include "cli/run/folder.h"

#include "common/case/study/study.h"
#include "common/files/folder_lock.h"
#include "common/files/results_file.h"
#include "common/text/text.h"

#include <dirent.h>
#include <errno.h>
#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { OPEN_FOLDERS = 16 };

static const char SHELF_NAME[] = ".ravine-stopped";  // a stopped run, until a new one succeeds
static const char MANIFEST_NAME[] = ".ravine-files"; // the files that we made, one a line

static int remove_entry(const char *path, const struct stat *facts, int kind, struct FTW *place) {
    (void)facts, (void)kind, (void)place;
    return remove(path);
}

void rv_folder_remove_tree(const char *path) {
    nftw(path, remove_entry, OPEN_FOLDERS, FTW_DEPTH | FTW_PHYS);
}

bool rv_folder_lend(const rv_folder *folder, const char *name, rv_error *error) {
    const char *path = rv_path_join(folder->pool, folder->work, name);
    const char *target = rv_path_join(folder->pool, "..", name);
    for (const char *slash = name; (slash = strchr(slash + 1, '/'));)
        target = rv_path_join(folder->pool, "..", target);
    if (!rv_path_make_folder(folder->pool, rv_path_folder(folder->pool, path), NULL, error))
        return false;
    return symlink(target, path) == 0 ||
           rv_fail(error, "%s: cannot make this link: %s", path, strerror(errno));
}

// Adds the plain files under root/branch, named from root. Hidden files and links are not outputs.
static void list_files(rv_pool *pool, const char *root, const char *branch, rv_strings *files) {
    DIR *entries = opendir(rv_path_join(pool, root, branch));
    if (!entries)
        return;
    for (const struct dirent *entry; (entry = readdir(entries));) {
        const char *name = rv_path_join(pool, branch, entry->d_name);
        struct stat facts;
        if (entry->d_name[0] == '.' || lstat(rv_path_join(pool, root, name), &facts) != 0)
            continue;
        if (S_ISDIR(facts.st_mode))
            list_files(pool, root, name, files);
        else if (S_ISREG(facts.st_mode))
            rv_strings_add(pool, files, "%s", name);
    }
    closedir(entries);
}

static int compare_names(const void *a, const void *b) {
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

static void sort_names(const rv_strings *names) {
    if (names->count)
        qsort(names->items, (size_t)names->count, sizeof *names->items, compare_names);
}

static bool among_sorted(const rv_strings *names, const char *name) {
    return names->count &&
           bsearch(&name, names->items, (size_t)names->count, sizeof *names->items, compare_names);
}

static rv_strings new_files(const rv_folder *folder) {
    rv_strings files = {0};
    list_files(folder->pool, folder->work, ".", &files);
    sort_names(&files);
    return files;
}

bool rv_folder_has_work(const rv_folder *folder) {
    return folder->work && new_files(folder).count > 0;
}

static rv_strings read_manifest(rv_pool *pool, const char *path) {
    rv_error absent = {0};
    const char *text = rv_text_read(pool, path, RV_TEXT_LIMIT, &absent);
    rv_strings lines = rv_text_split(pool, text ? text : "", '\n');
    rv_strings names = {0};
    for (int i = 0; i < lines.count; i++) {
        const char *name = lines.items[i];
        if (name[0] && name[0] != '/' && !strstr(name, ".."))
            rv_strings_add(pool, &names, "%s", name);
    }
    return names;
}

static bool has_checkpoint(rv_pool *pool, const char *path) {
    return rv_path_exists(rv_path_join(pool, path, RV_CHECKPOINT_NAME)) ||
           rv_path_exists(rv_path_join(pool, path, RV_JOURNAL_NAME));
}

// A link to earlier results is only a program's input.
bool rv_folder_is_solved(rv_pool *pool, const char *work) {
    struct stat facts;
    return lstat(rv_path_join(pool, work, RV_RESULTS_NAME), &facts) == 0 && S_ISREG(facts.st_mode);
}

static bool can_go_on(rv_pool *pool, const char *work) {
    return has_checkpoint(pool, work) || rv_folder_is_solved(pool, work);
}

const char *rv_folder_find_stopped(rv_pool *pool, const char *path) {
    const char *work = rv_path_join(pool, path, RV_WORK_FOLDER);
    const char *shelf = rv_path_join(pool, path, SHELF_NAME);
    if (can_go_on(pool, work))
        return work;
    if (has_checkpoint(pool, path))
        return path;
    return can_go_on(pool, shelf) ? shelf : NULL;
}

// Found out half-way through the move, this would leave old and new results mixed.
static bool check_can_replace(const rv_folder *folder, const rv_strings *names, rv_status status,
                              rv_error *error) {
    rv_pool *pool = folder->pool;
    for (int i = 0; i < names->count; i++) {
        const char *target = rv_path_join(pool, folder->path, names->items[i]);
        const char *parent = rv_path_folder(pool, target);
        while (!rv_path_exists(parent))
            parent = rv_path_folder(pool, parent);
        int cause = !rv_path_is_folder(parent) ? ENOTDIR : rv_path_is_folder(target) ? EISDIR : 0;
        if (!cause && access(parent, W_OK | X_OK) != 0)
            cause = errno;
        if (cause) {
            rv_error_set(error, status,
                         "%s: cannot put the new file here: %s; move or unlock what is in its "
                         "way, or use -o",
                         target, strerror(cause));
            return false;
        }
    }
    return true;
}

// A run that stopped in good order has listed its files in the mark, and `ravine post` lists those
// that it adds. Any other is the user's.
static bool check_is_ours(rv_pool *pool, const char *work, rv_error *error) {
    const char *mark = rv_path_join(pool, work, RV_WORK_MARK);
    if (!rv_path_exists(mark))
        return !rv_path_exists(work) || rmdir(work) == 0 ||
               rv_refuse(error, "%s: this name is needed for the run; move it away, or use -o",
                         work);
    rv_strings ours[] = {read_manifest(pool, mark),
                         read_manifest(pool, rv_path_join(pool, work, MANIFEST_NAME))};
    rv_strings files = {0};
    if (ours[0].count)
        list_files(pool, work, ".", &files);
    sort_names(&ours[0]);
    sort_names(&ours[1]);
    for (int i = 0; i < files.count; i++)
        if (!among_sorted(&ours[0], files.items[i]) && !among_sorted(&ours[1], files.items[i]))
            return rv_refuse(error,
                             "%s: the run needs to clear this folder, and did not make %s in "
                             "it; move that file away, or use -o",
                             work, files.items[i]);
    return true;
}

bool rv_folder_open(rv_pool *pool, const char *path, bool resume, rv_folder *folder,
                    rv_error *error) {
    *folder = (rv_folder){.pool = pool, .path = path};
    if (!rv_path_make_folder(pool, path, &folder->made, error))
        return false;
    if (!rv_folder_lock(path, error)) {
        folder->made.count = 0; // they are the other run's now
        return false;
    }
    const char *work = rv_path_join(pool, path, RV_WORK_FOLDER);
    const char *shelf = rv_path_join(pool, path, SHELF_NAME);
    rv_strings earlier = read_manifest(pool, rv_path_join(pool, path, MANIFEST_NAME));
    if (!check_is_ours(pool, work, error) ||
        !check_can_replace(folder, &earlier, RV_BAD_INPUT, error))
        return false;
    if (can_go_on(pool, work)) {
        rv_folder_remove_tree(shelf);
        rename(work, shelf);
    }
    rv_folder_remove_tree(work);
    folder->resumed = resume && rename(shelf, work) == 0;
    folder->work = work;
    return rv_path_make_folder(pool, work, NULL, error) &&
           rv_text_write(rv_path_join(pool, work, RV_WORK_MARK), "", error);
}

// Its folders go too, if that leaves them empty.
static void remove_output(const rv_folder *folder, const char *name) {
    rv_pool *pool = folder->pool;
    unlink(rv_path_join(pool, folder->path, name));
    while (strchr(name, '/')) {
        name = rv_path_folder(pool, name);
        rmdir(rv_path_join(pool, folder->path, name));
    }
}

static bool move_up(const rv_folder *folder, const char *name, rv_error *error) {
    rv_pool *pool = folder->pool;
    const char *target = rv_path_join(pool, folder->path, name);
    rv_error blocked = {0}; // rename() reports it
    rv_path_make_folder(pool, rv_path_folder(pool, target), NULL, &blocked);
    return rename(rv_path_join(pool, folder->work, name), target) == 0 ||
           rv_fail(error, "%s: cannot put the new file here: %s", target, strerror(errno));
}

static bool write_manifest(rv_pool *pool, const char *path, const rv_strings *fresh,
                           const rv_strings *older, rv_error *error) {
    return rv_text_write(path,
                         rv_format(pool, "%s\n%s%s", rv_strings_join(pool, fresh, "\n"),
                                   rv_strings_join(pool, older, "\n"), older->count ? "\n" : ""),
                         error);
}

bool rv_folder_publish(const rv_folder *folder, const rv_strings *kept, rv_error *error) {
    rv_pool *pool = folder->pool;
    const char *manifest = rv_path_join(pool, folder->path, MANIFEST_NAME);
    rv_strings earlier = read_manifest(pool, manifest);
    rv_strings fresh = new_files(folder);
    if (!check_can_replace(folder, &fresh, RV_FAILED, error) ||
        (kept && !check_can_replace(folder, &earlier, RV_FAILED, error)))
        return false;
    // Listed before they move, so that a kill in between leaves no file of ours off the list.
    if (!write_manifest(pool, manifest, &fresh, &earlier, error))
        return false;
    for (int i = 0; i < fresh.count; i++)
        if (!move_up(folder, fresh.items[i], error))
            return false;
    if (kept)
        sort_names(kept);
    rv_strings remaining = {0};
    for (int i = 0; i < earlier.count; i++) {
        if (among_sorted(&fresh, earlier.items[i]))
            continue;
        if (!kept || among_sorted(kept, earlier.items[i]))
            rv_strings_add(pool, &remaining, "%s", earlier.items[i]);
        else
            remove_output(folder, earlier.items[i]);
    }
    rv_folder_remove_tree(folder->work);
    return write_manifest(pool, manifest, &fresh, &remaining, error);
}

void rv_folder_discard(const rv_folder *folder) {
    if (folder->work)
        rv_folder_remove_tree(folder->work);
    for (int i = folder->made.count - 1; i >= 0; i--)
        rmdir(folder->made.items[i]);
}

void rv_folder_close(const rv_folder *folder, bool solved) {
    rv_pool *pool = folder->pool;
    if (!folder->work)
        return;
    const char *shelf = rv_path_join(pool, folder->path, SHELF_NAME);
    if (rv_path_exists(folder->work)) {
        rv_strings files = new_files(folder);
        write_manifest(pool, rv_path_join(pool, folder->work, RV_WORK_MARK), &files,
                       &(rv_strings){0}, &(rv_error){0});
    } else if (!solved) {
        rename(shelf, folder->work);
    }
    if (solved)
        rv_folder_remove_tree(shelf);
}
