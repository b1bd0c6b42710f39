// Histories as CSV tables, a block of rows at a time.
#include "common/base/vector.h"
#include "common/case/soil/soil.h"
#include "common/case/study/study.h"
#include "common/site/column_set.h"
#include "common/text/text.h"
#include "postproc/job/decimal.h"
#include "postproc/job/job.h"

#include <ctype.h>
#include <string.h>

// Whether a spreadsheet could run it. A name such as -50_ux can do nothing, and stays as it is.
static bool is_formula(const char *name) {
    name += strspn(name, " \t\r\n");
    bool one_word = *name != '\0';
    for (const char *at = name + one_word; *at; at++)
        one_word = one_word && (isalnum((unsigned char)*at) || strchr("_.", *at));
    return *name == '=' || *name == '@' || ((*name == '+' || *name == '-') && !one_word);
}

// Some spreadsheets split at semicolons or tabs.
static void write_name(FILE *file, const char *name) {
    if (!strpbrk(name, ",;\t\"\r\n") && !is_formula(name)) {
        fputs(name, file);
        return;
    }
    fputs(is_formula(name) ? "\"'" : "\"", file);
    for (; *name; name++) {
        if (*name == '"')
            fputc('"', file);
        fputc(*name, file);
    }
    fputc('"', file);
}

// The columns of a history that are written. A surface has too many nodes to write them all.
typedef struct {
    int count;
    int *stored;
} selection;

static selection select_columns(const rv_post_job *job, const rv_series *history) {
    const rv_line *line = &job->line;
    const int components = job->model->components;
    bool thinned = line->surface >= 0 && rv_text_starts_with(history->name, "line/") &&
                   history->width == line->count * components;
    selection chosen = {.count = thinned ? line->kept_count * components : history->width};
    chosen.stored = RV_NEW(job->pool, int, chosen.count);
    for (int i = 0; i < chosen.count; i++)
        chosen.stored[i] = thinned ? line->kept[i / components] * components + i % components : i;
    return chosen;
}

// Columns without stored names are [point][component], and points are called p1, p2, ...
static void write_header(const rv_post_job *job, const rv_series *history, selection chosen,
                         FILE *file) {
    const char *slash = strrchr(history->name, '/');
    const rv_motion *motion = slash ? rv_motion_named(slash + 1) : NULL;
    int components = job->model->components;
    fputs("time", file);
    for (int k = 0; k < chosen.count; k++) {
        int i = chosen.stored[k];
        fputc(',', file);
        if (history->columns.count)
            write_name(file, history->columns.items[i]);
        else if (motion)
            fprintf(file, "p%d_%c%c", i / components + 1, motion->letter,
                    'x' + rv_model_axis(job->model, i % components));
        else
            fprintf(file, "column%d", i + 1);
    }
    fputc('\n', file);
}

// `text` has room for count + 1 numbers.
static void finish_row(FILE *file, char *text, const double *values, int count, bool single) {
    char *end = text + strlen(text);
    for (int i = 0; i < count; i++) {
        *end++ = ',';
        end = isnan(values[i]) ? end : rv_decimal(end, values[i], single);
    }
    *end++ = '\n';
    fwrite(text, 1, (size_t)(end - text), file);
}

// Of each chosen column of a packed history: the power of ten that makes its last digit a unit.
static double *find_magnifications(rv_pool *pool, const rv_post_job *job, const rv_series *history,
                                   selection chosen) {
    const int components = job->model->components;
    double *tolerances = RV_NEW(pool, double, history->width / components + 1);
    double *powers = RV_NEW(pool, double, chosen.count);
    rv_results_read_tolerances(job->results, history, history->width / components, tolerances,
                               job->error);
    for (int k = 0; k < chosen.count; k++) {
        const double tolerance = tolerances[chosen.stored[k] / components];
        powers[k] = isnormal(tolerance) ? pow(10, -floor(log10(2 * tolerance))) : 1;
    }
    return powers;
}

// values[count][chosen column]
static void read_rows(const rv_post_job *job, const rv_series *history, selection chosen,
                      int64_t first, int64_t count, double *times, double *values) {
    enum { COLUMNS = 8 * RV_PACKED_COLUMNS };
    double *block = RV_NEW(job->pool, double, count *RV_MIN(COLUMNS, history->width));
    for (int k = 0; k < chosen.count;) {
        const int start = chosen.stored[k] / RV_PACKED_COLUMNS * RV_PACKED_COLUMNS;
        int end = k;
        while (end < chosen.count && chosen.stored[end] < start + COLUMNS)
            end++;
        const int width = chosen.stored[end - 1] + 1 - start;
        rv_results_read_stored(job->results, history, first, count, start, width, k ? NULL : times,
                               block, job->error);
        for (int64_t row = 0; row < count; row++)
            for (int i = k; i < end; i++)
                values[row * chosen.count + i] = block[row * width + chosen.stored[i] - start];
        k = end;
    }
    rv_release(block);
}

static void write_rows(const rv_post_job *job, const rv_series *history, selection chosen,
                       FILE *file) {
    rv_pool *pool = rv_pool_create();
    const int64_t block = RV_PACKED_ROWS * (chosen.count < 100 ? 32 : 1);
    const double *powers = history->packed ? find_magnifications(pool, job, history, chosen) : NULL;
    double *times = RV_NEW(pool, double, block);
    double *values = RV_NEW(pool, double, block *chosen.count);
    char *text = rv_allocate(pool, (size_t)chosen.count + 1, RV_DECIMAL_SIZE);
    for (int64_t first = 0; first < history->samples && !ferror(file); first += block) {
        const int64_t count = RV_MIN(block, history->samples - first);
        read_rows(job, history, chosen, first, count, times, values);
        for (int64_t i = 0; i < count && rv_ok(job->error); i++) {
            double *row = values + i * chosen.count;
            for (int k = 0; powers && k < chosen.count; k++)
                row[k] = nearbyint(row[k] * powers[k]) / powers[k];
            rv_decimal(text, times[i], false);
            finish_row(file, text, row, chosen.count, job->layout->single || powers);
        }
    }
    rv_pool_destroy(pool);
}

static bool write_history(const rv_post_job *job, const rv_series *history) {
    const char *name = rv_format(job->pool, "%s.csv", history->name);
    FILE *file = rv_post_open(job, name);
    if (!file)
        return false;
    selection chosen = select_columns(job, history);
    write_header(job, history, chosen, file);
    write_rows(job, history, chosen, file);
    return rv_post_close(job, name, file);
}

bool rv_post_write_table(const rv_post_job *job, const char *name, const rv_table *table) {
    int width = table->columns.count;
    if (table->rows == 0 || width == 0) {
        rv_post_remove(job, rv_path_folder(job->pool, name), rv_path_name(name));
        return rv_ok(job->error);
    }
    FILE *file = rv_post_open(job, name);
    if (!file)
        return false;
    fputs(table->key, file);
    for (int i = 0; i < width; i++) {
        fputc(',', file);
        write_name(file, table->columns.items[i]);
    }
    fputc('\n', file);
    char *text = rv_allocate(job->pool, (size_t)width + 1, RV_DECIMAL_SIZE);
    double *values = RV_NEW(job->pool, double, width);
    for (int64_t row = 0; row < table->rows; row++) {
        if (table->labels) {
            write_name(file, table->labels[row]);
            *text = '\0';
        } else {
            rv_decimal(text, table->keys[row], false);
        }
        for (int i = 0; i < width; i++)
            values[i] = table->values[i * table->rows + row];
        finish_row(file, text, values, width,
                   (job->layout->single && !table->exact) || table->rough);
    }
    return rv_post_close(job, name, file);
}

static bool is_wanted(const rv_post_job *job, const rv_series *history) {
    const rv_motion *motion = rv_text_starts_with(history->name, "line/")
                                  ? rv_motion_named(rv_path_name(history->name))
                                  : NULL;
    if (motion && !(job->model->setup->output.line_tables & 1U << (motion - rv_motions)))
        return false;
    return history->width > 0 && strcmp(history->name, "time") != 0 &&
           !rv_text_starts_with(history->name, RV_COLUMN_FOLDER);
}

static void write_line_points(const rv_post_job *job) {
    const rv_model *model = job->model;
    FILE *file = rv_post_open(job, "line/points.csv");
    if (!file)
        return;
    const rv_line *line = &job->line;
    fprintf(file, "name,x,y%s%s\n", model->dimension == 3 ? ",z" : "",
            line->distances ? ",distance" : "");
    for (int i = 0; i < line->count; i++) {
        const double *x = line->sites[i].x;
        double row[4] = {x[0], x[1], x[2]};
        char text[(RV_LENGTH(row) + 1) * RV_DECIMAL_SIZE];
        if (line->distances)
            row[model->dimension] = line->distances[i];
        snprintf(text, sizeof text, "p%d", i + 1);
        finish_row(file, text, row, model->dimension + (line->distances != NULL), false);
    }
    rv_post_close(job, "line/points.csv", file);
}

const char *rv_post_label(const rv_post_job *job, const char *key, double index) {
    const rv_case *setup = job->model->setup;
    if (strcmp(key, RV_MATERIAL_KEY) == 0)
        return index >= 0 && index < setup->material_count ? setup->materials[(int)index].group.name
                                                           : "";
    return rv_format(job->pool, "%.0f", index + 1);
}

static int write_stored_tables(const rv_post_job *job) {
    static const char *const folders[] = {"profiles",   "soil", "transfer",
                                          "statistics", "runs", "structure"};
    for (int i = 0; i < RV_LENGTH(folders); i++)
        rv_post_remove(job, folders[i], "*.csv");
    rv_post_remove(job, ".", "impedance.csv");
    rv_post_remove(job, ".", "modes.csv");
    rv_post_remove(job, ".", "fixed_base_modes.csv");
    for (const rv_stored_table *own = job->tables.items;
         own < job->tables.items + job->tables.count; own++) {
        const char *key = own->columns.items[0];
        const bool labelled = strcmp(key, RV_MATERIAL_KEY) == 0 || strcmp(key, RV_RUN_KEY) == 0;
        const char **labels = labelled ? RV_NEW(job->pool, const char *, own->rows) : NULL;
        for (int64_t r = 0; labels && r < own->rows; r++)
            labels[r] = rv_post_label(job, key, own->values[r]);
        rv_post_write_table(job, rv_format(job->pool, "%s.csv", own->name),
                            &(rv_table){key,
                                        own->rows,
                                        own->values,
                                        labels,
                                        {own->columns.count - 1, own->columns.items + 1},
                                        .values = rv_stored_column(own, 1)});
    }
    return job->tables.count;
}

int rv_post_write_tables(const rv_post_job *job) {
    const int stored = write_stored_tables(job);
    if (rv_case_is_study(job->model->setup) ||
        (!job->stage.folder && rv_case_is_impedance_alone(job->model->setup)))
        return stored;
    rv_post_remove(job, ".", "reactions.csv");
    rv_post_remove(job, ".", "energy.csv");
    rv_post_remove(job, "line", "points.csv");
    rv_post_remove(job, "receivers", "stress.csv");
    rv_post_remove(job, "receivers", "strain.csv");
    rv_post_remove(job, "receivers", "rotation.csv");
    rv_post_remove(job, "receivers", "section_forces.csv");
    rv_post_remove(job, "base", "*.csv");
    for (int m = 0; m < RV_MOTION_COUNT; m++) {
        const char *name = rv_format(job->pool, "%s.csv", rv_motions[m].name);
        rv_post_remove(job, "receivers", name);
        rv_post_remove(job, "line", name);
        rv_post_remove(job, "rigid_motion", name);
    }
    int count = 0;
    for (int i = 0; i < job->layout->history_count; i++) {
        const rv_series *history = &job->layout->histories[i];
        if (is_wanted(job, history))
            count += write_history(job, history);
    }
    if (job->model->line_total > 0)
        write_line_points(job);
    return count;
}

void rv_trim_table(rv_pool *pool, rv_table *table) {
    const rv_table whole = *table;
    int64_t first = whole.rows;
    int64_t end = 0;
    for (int64_t i = 0; i < whole.rows * whole.columns.count; i++) {
        first = isnan(whole.values[i]) ? first : RV_MIN(first, i % whole.rows);
        end = isnan(whole.values[i]) ? end : RV_MAX(end, i % whole.rows + 1);
    }
    table->rows = RV_MAX(end - first, 0);
    table->keys += table->rows ? first : 0;
    table->values = RV_NEW(pool, double, table->rows *whole.columns.count);
    for (int k = 0; table->rows && k < whole.columns.count; k++)
        memcpy(rv_table_column(table, k), rv_table_column(&whole, k) + first,
               (size_t)table->rows * sizeof(double));
}
