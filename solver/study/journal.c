#include "solver/study/journal.h"

#include "common/base/digest.h"
#include "common/text/text.h"
#include "common/version.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

// A file is its head, and then for each run an entry's head, its text and its values.
typedef struct {
    char kind[16];
    uint64_t format, case_digest;
} file_head;

typedef struct {
    rv_run_facts facts;
    int64_t text_size, length;
    uint64_t digest; // of the text and the values
} entry_head;

typedef struct {
    int file; // from 1; 0 for a run that is not there
    long offset;
} place;

struct rv_journal {
    rv_pool *pool;
    const char *folder;
    file_head head;
    int runs, total; // of a variant, and of all
    place *places;
    int rank;
    long own_end; // of the last whole entry in this rank's file
    FILE *own;
};

static const char *path_of(rv_pool *pool, const rv_journal *journal, int file) {
    return rv_path_join(pool, journal->folder,
                        file ? rv_format(pool, RV_JOURNAL_NAME ".%d", file) : RV_JOURNAL_NAME);
}

static uint64_t digest_of(const char *text, const double *values, int64_t length) {
    return rv_digest(text, strlen(text)) + 31 * rv_digest(values, (size_t)length * sizeof *values);
}

// False at the end of the file, or of what was written whole.
static bool read_entry(rv_pool *pool, FILE *file, entry_head *head, char **text, double **values) {
    struct stat facts;
    if (fread(head, sizeof *head, 1, file) != 1 || fstat(fileno(file), &facts) != 0 ||
        head->text_size < 0 || head->length < 0 || head->text_size > facts.st_size ||
        head->length > facts.st_size / 8)
        return false;
    *text = RV_NEW(pool, char, head->text_size + 1);
    *values = RV_NEW(pool, double, head->length);
    return fread(*text, 1, (size_t)head->text_size, file) == (size_t)head->text_size &&
           fread(*values, sizeof **values, (size_t)head->length, file) == (size_t)head->length &&
           digest_of(*text, *values, head->length) == head->digest;
}

static bool is_own(const rv_journal *journal, FILE *file) {
    file_head head;
    return fread(&head, sizeof head, 1, file) == 1 &&
           memcmp(&head, &journal->head, sizeof head) == 0;
}

static void survey_file(rv_journal *journal, int index, FILE *file) {
    for (bool whole = is_own(journal, file); whole;) {
        rv_pool *scratch = rv_pool_create();
        const long offset = ftell(file);
        entry_head head;
        journal->own_end = index == journal->rank ? offset : journal->own_end;
        whole = read_entry(scratch, file, &head, &(char *){NULL}, &(double *){NULL});
        const int64_t run =
            whole ? (int64_t)head.facts.variant * journal->runs + head.facts.run : -1;
        if (run >= 0 && run < journal->total)
            journal->places[run] = (place){index + 1, offset};
        rv_pool_destroy(scratch);
    }
}

int rv_journal_survey(rv_journal *journal) {
    FILE *file = NULL;
    for (int index = 0; (file = fopen(path_of(journal->pool, journal, index), "rb")); index++) {
        survey_file(journal, index, file);
        fclose(file);
    }
    int count = 0;
    for (int i = 0; i < journal->total; i++)
        count += journal->places[i].file > 0;
    return count;
}

void rv_journal_remove(const rv_journal *journal) {
    int index = 0;
    while (remove(path_of(journal->pool, journal, index)) == 0)
        index++;
}

static bool check_is_of_case(const rv_journal *journal, rv_error *error) {
    const char *path = path_of(journal->pool, journal, 0);
    FILE *file = fopen(path, "rb");
    const bool same = file && is_own(journal, file);
    if (file)
        fclose(file);
    return same ||
           rv_refuse(
               error, "%s: %s; start again without -resume", path,
               file ? "the case, a record or the program has changed since the study was stopped"
                    : "no study was stopped here");
}

static bool cannot_write(const rv_journal *journal, rv_error *error) {
    return rv_fail(error, "%s: cannot write: %s; free disk space, and go on with -resume",
                   path_of(journal->pool, journal, journal->rank), strerror(errno));
}

static void close_own(void *journal) {
    fclose(((rv_journal *)journal)->own);
}

static void open_own(rv_journal *journal, rv_error *error) {
    journal->own = fopen(path_of(journal->pool, journal, journal->rank), "ab");
    if (journal->own)
        rv_pool_defer(journal->pool, close_own, journal);
    if (!journal->own || ftruncate(fileno(journal->own), journal->own_end) != 0 ||
        (!journal->own_end && fwrite(&journal->head, sizeof journal->head, 1, journal->own) != 1) ||
        fflush(journal->own) != 0)
        cannot_write(journal, error);
}

rv_journal *rv_journal_open(rv_pool *pool, const rv_team *team, const char *folder,
                            const rv_case *setup, bool resume, rv_error *error) {
    const rv_study_case *study = setup->study;
    rv_journal *journal = RV_NEW(pool, rv_journal, 1);
    *journal = (rv_journal){pool,
                            folder,
                            {"ravine study", 1, rv_study_digest(setup)},
                            rv_study_runs(study),
                            rv_study_runs(study) * study->variant_count,
                            .rank = team->rank};
    journal->places = RV_NEW(pool, place, journal->total);
    if (resume && check_is_of_case(journal, error))
        rv_journal_survey(journal);
    else if (!resume && team->rank == 0)
        rv_journal_remove(journal);
    if (rv_team_agree(team, error))
        open_own(journal, error);
    return rv_team_agree(team, error) ? journal : NULL;
}

bool rv_journal_has(const rv_journal *journal, int variant, int run) {
    return journal->places[variant * journal->runs + run].file;
}

bool rv_journal_add(rv_journal *journal, const rv_run_digest *digest, rv_error *error) {
    entry_head head;
    memset(&head, 0, sizeof head);
    head.facts = digest->facts;
    head.text_size = (int64_t)strlen(digest->text);
    head.length = digest->facts.failed ? 0 : digest->length;
    head.digest = digest_of(digest->text, digest->values, head.length);
    fwrite(&head, sizeof head, 1, journal->own);
    fputs(digest->text, journal->own);
    if (head.length)
        fwrite(digest->values, sizeof(double), (size_t)head.length, journal->own);
    return (fflush(journal->own) == 0 && !ferror(journal->own)) || cannot_write(journal, error);
}

bool rv_journal_read(rv_pool *pool, const rv_journal *journal, const rv_digest_layout *layout,
                     int variant, int run, rv_run_digest *digest, rv_error *error) {
    const place *at = &journal->places[variant * journal->runs + run];
    FILE *file = at->file ? fopen(path_of(pool, journal, at->file - 1), "rb") : NULL;
    entry_head head;
    char *text = NULL;
    double *values = NULL;
    bool whole = file && fseek(file, at->offset, SEEK_SET) == 0 &&
                 read_entry(pool, file, &head, &text, &values) && head.facts.clock.count >= 0 &&
                 (head.facts.failed || head.facts.clock.count <= head.length);
    if (file)
        fclose(file);
    if (whole) {
        head.facts.clock.count *= !head.facts.failed;
        *digest = rv_digest_create(pool, layout, head.facts);
        digest->text = text;
        whole = head.facts.failed || head.length == digest->length;
    }
    if (!whole)
        return rv_fail(error,
                       "%s: run %d is missing from it; the ranks must share one folder, and "
                       "-resume solves it again",
                       path_of(pool, journal, 0), run + 1);
    memcpy(digest->values, values, (size_t)head.length * sizeof *values);
    return true;
}
