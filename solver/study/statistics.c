#include "solver/study/statistics.h"

#include "common/files/curve_tables.h"
#include "common/model/places.h"
#include "common/text/text.h"

#include <string.h>

enum { MOST_TEXTS = 12, MOST_POINT_RUNS = 40 };

// Of the logarithms, by Welford's method.
typedef struct {
    double count, mean, squares;
} moments;

static void include(moments *sum, double value) {
    if (!(value > 0 && isfinite(value)))
        return;
    const double step = log(value) - sum->mean;
    sum->mean += step / ++sum->count;
    sum->squares += step * (log(value) - sum->mean);
}

typedef struct {
    rv_pool *pool, *scratch;
    const rv_model *model;
    rv_digest_layout layout;
    rv_study_findings *findings;
    const char *prefix;
    int runs, principal;
    moments *input, *response, *amplification, *aggravation, *profile; // as in a digest
    rv_stored_table summary, spectra;
    rv_soil_samples samples;
} tally;

static rv_stored_table add_table(const tally *self, const char *name, rv_strings columns,
                                 int64_t rows) {
    return rv_stored_tables_add(self->pool, &self->findings->tables,
                                rv_format(self->pool, "%s%s", self->prefix, name), columns, rows);
}

// "site_ax"
static const char *channel_name(const tally *self, int channel) {
    const int w = self->layout.components;
    return rv_format(self->pool, "%s_a%c", self->model->setup->receivers[channel / w].name,
                     'x' + rv_model_axis(self->model, channel % w));
}

static void add_pair(const tally *self, rv_strings *columns, const char *name) {
    rv_strings_add(self->pool, columns, "%s_geomean", name);
    rv_strings_add(self->pool, columns, "%s_ln_sigma", name);
}

// What never moves has a mean of 0, and no scatter.
static void put_pair(const rv_stored_table *table, int column, int64_t row, const moments *sum) {
    rv_stored_column(table, column)[row] = sum->count ? exp(sum->mean) : 0;
    rv_stored_column(table, column + 1)[row] =
        sum->count > 1 ? sqrt(sum->squares / (sum->count - 1)) : (double)NAN;
}

static void begin_tables(tally *self) {
    const rv_case *setup = self->model->setup;
    const int channels = self->layout.receivers * self->layout.components;
    rv_strings columns = rv_text_split(
        self->pool, RV_RUN_KEY ",record,profile,solved,iterations,converged,peak_strain,input_pga",
        ',');
    for (int i = 0; i < channels; i++)
        rv_strings_add(self->pool, &columns, "%s_peak", channel_name(self, i));
    self->summary = add_table(self, "runs/summary", columns, self->runs);
    columns = rv_text_split(self->pool, "period", ',');
    for (int i = 0; i < (channels + 1) * self->runs; i++)
        rv_strings_add(self->pool, &columns, "%s_run%d",
                       i / self->runs < channels ? channel_name(self, i / self->runs) : "input",
                       i % self->runs + 1);
    self->spectra = add_table(self, "runs/response", columns, setup->output.period_count);
    memcpy(self->spectra.values, setup->output.periods,
           (size_t)setup->output.period_count * sizeof(double));
}

static void list_run(const tally *self, const rv_run_digest *digest) {
    const rv_run_facts *facts = &digest->facts;
    const rv_digest_layout *layout = &self->layout;
    const int channels = layout->receivers * layout->components;
    const int records = rv_study_records(self->model->setup->study);
    const int profile = facts->run / records;
    const double blank = facts->failed ? (double)NAN : 0;
    const double linear = facts->iterations ? blank : (double)NAN;
    const double row[] = {facts->run,
                          facts->run % records + 1,
                          profile + 1,
                          !facts->failed,
                          linear + facts->iterations,
                          linear + facts->converged,
                          linear + facts->strain,
                          blank + digest->input[0]};
    for (int k = 0; k < self->summary.columns.count; k++)
        rv_stored_column(&self->summary, k)[facts->run] =
            k < RV_LENGTH(row) ? row[k]
                               : blank + digest->response[(k - RV_LENGTH(row)) * layout->rows];
    for (int i = 0; i <= channels; i++)
        for (int r = 1; r < layout->rows; r++)
            rv_stored_column(&self->spectra, 1 + i * self->runs + facts->run)[r - 1] =
                blank + (i < channels ? digest->response[i * layout->rows + r] : digest->input[r]);
    if (!facts->clock.count)
        return;
    rv_strings columns = rv_text_split(self->pool, "time", ',');
    for (int i = 0; i < channels; i++)
        rv_strings_add(self->pool, &columns, "%s", channel_name(self, i));
    const rv_stored_table table =
        add_table(self, rv_format(self->pool, "runs/acceleration_%d", facts->run + 1), columns,
                  facts->clock.count);
    for (int64_t i = 0; i < table.rows; i++)
        table.values[i] = round(1e9 * (facts->clock.first + (double)i * facts->clock.step)) / 1e9;
    memcpy(rv_stored_column(&table, 1), digest->histories,
           (size_t)(channels * table.rows) * sizeof(double));
}

static void note_texts(const tally *self, const rv_run_digest *digest) {
    rv_study_findings *findings = self->findings;
    const rv_study_case *study = self->model->setup->study;
    const int run = digest->facts.run;
    if (digest->facts.failed && findings->failures.count < MOST_TEXTS)
        rv_strings_add(self->pool, &findings->failures, "%srun %d%s%s: %s", self->prefix, run + 1,
                       study->record_count ? ", " : "",
                       study->record_count ? study->records[run % study->record_count].name : "",
                       digest->text);
    rv_pool *scratch = rv_pool_create();
    const rv_strings lines = rv_text_split(scratch, digest->facts.failed ? "" : digest->text, '\n');
    for (int i = 0; i < lines.count && findings->warnings.count < MOST_TEXTS; i++)
        if (*lines.items[i] && rv_text_index(&findings->warnings, lines.items[i]) < 0)
            rv_strings_add(self->pool, &findings->warnings, "%s", lines.items[i]);
    rv_pool_destroy(scratch);
}

static void add_samples(tally *self, const rv_run_digest *digest) {
    const rv_model *model = self->model;
    for (const rv_site *site = model->profile_sites.items;
         site < model->profile_sites.items + model->profile_sites.count; site++) {
        const int material = model->cells[site->cell].material;
        const rv_material *soil = &model->setup->materials[material];
        const double *row = digest->profile[site->item];
        if (!soil->curves)
            continue;
        const rv_place place = rv_model_place(model, site->cell, site->x);
        const rv_soft_point point = {rv_curves_at(soil, &place, row[RV_PROFILE_OVERBURDEN]),
                                     .peak_strain = row[RV_PROFILE_STRAIN],
                                     .secant = {row[RV_PROFILE_RATIO], row[RV_PROFILE_DAMPING]}};
        *RV_APPEND(self->scratch, self->samples.items, self->samples.count) =
            (rv_soil_sample){material, place, RV_COPY(self->scratch, &point, 1)};
    }
}

// A component that the 1D column hardly has is compared with its strongest, as in a single run.
static void add_run(tally *self, const rv_run_digest *digest) {
    const rv_digest_layout *layout = &self->layout;
    const int w = layout->components;
    for (int r = 0; r < layout->rows; r++)
        include(&self->input[r], digest->input[r]);
    for (int i = 0; i < layout->stations * w; i++) {
        const double *level = digest->response_1d + i / w * w * layout->rows;
        int strongest = 0;
        for (int c = 0; c < w; c++)
            strongest = level[c * layout->rows] > level[strongest * layout->rows] ? c : strongest;
        level +=
            (level[i % w * layout->rows] > 0.01 * level[strongest * layout->rows] ? i % w
                                                                                  : strongest) *
            layout->rows;
        for (int r = 0, at = i * layout->rows; r < layout->rows; r++, at++) {
            include(&self->response[at], digest->response[at]);
            include(&self->amplification[at], digest->response[at] / digest->input[r]);
            include(&self->aggravation[at], digest->response[at] / level[r]);
        }
    }
    for (int64_t i = 0; i < layout->profile_rows * RV_PROFILE_WIDTH; i++)
        include(&self->profile[i], ((const double *)digest->profile)[i]);
    rv_study_findings *findings = self->findings;
    findings->solved++;
    findings->unconverged += digest->facts.iterations && !digest->facts.converged;
    findings->strained += digest->facts.strain > RV_TRUSTED_STRAIN;
    findings->strain = fmax(findings->strain, digest->facts.strain);
    if (digest->facts.iterations && digest->facts.run < MOST_POINT_RUNS)
        add_samples(self, digest);
}

// With `first` 0 the table starts with the peak acceleration, at a period of 0.
static void add_spectra(const tally *self, const char *name, const moments *sums, int first,
                        bool with_input) {
    const rv_digest_layout *layout = &self->layout;
    const int channels = layout->receivers * layout->components;
    rv_strings columns = rv_text_split(self->pool, "period", ',');
    for (int i = 0; i < channels + with_input; i++)
        add_pair(self, &columns, i < channels ? channel_name(self, i) : "input");
    const rv_stored_table table = add_table(self, name, columns, layout->rows - first);
    for (int r = first; r < layout->rows; r++) {
        table.values[r - first] = r ? self->model->setup->output.periods[r - 1] : 0;
        for (int i = 0; i < channels + with_input; i++)
            put_pair(&table, 1 + 2 * i, r - first,
                     i < channels ? &sums[i * layout->rows + r] : &self->input[r]);
    }
}

// The peak acceleration, its aggravation, and the largest mean aggravation at any period.
static void add_line(const tally *self) {
    static const char *const names[] = {"pga", "aggravation_pga", "aggravation_largest"};
    const rv_digest_layout *layout = &self->layout;
    const rv_model *model = self->model;
    const int w = layout->components;
    rv_strings columns = rv_text_split(self->pool, model->dimension == 2 ? "x,y" : "x,y,z", ',');
    for (int i = 0; i < RV_LENGTH(names) * w; i++)
        add_pair(self, &columns,
                 rv_format(self->pool, "%s_%c", names[i / w], 'x' + rv_model_axis(model, i % w)));
    const rv_stored_table table =
        add_table(self, "statistics/line", columns, layout->stations - layout->receivers);
    for (const rv_site *site = model->line.items; site < model->line.items + model->line.count;
         site++) {
        const int station = rv_line_station(layout, site->item);
        for (int a = 0; station >= 0 && a < model->dimension; a++)
            rv_stored_column(&table, a)[station - layout->receivers] = site->x[a];
        for (int c = 0; station >= 0 && c < w; c++) {
            const moments *factors = self->aggravation + (station * w + c) * layout->rows;
            const moments *sums[] = {self->response + (station * w + c) * layout->rows, factors,
                                     factors + 1};
            for (int r = 1; r < layout->rows; r++)
                sums[2] = factors[r].mean > sums[2]->mean ? &factors[r] : sums[2];
            for (int k = 0; k < RV_LENGTH(names); k++)
                put_pair(&table, model->dimension + 2 * (k * w + c), station - layout->receivers,
                         sums[k]);
        }
    }
}

static void add_profile(const tally *self, int profile) {
    const rv_strings names = rv_profile_columns();
    rv_strings columns = rv_text_split(self->pool, "depth", ',');
    for (int k = 1; k < names.count; k++)
        add_pair(self, &columns, names.items[k]);
    int64_t first = 0;
    const int64_t count = rv_profile_extent(self->model, profile, &first);
    const rv_stored_table table =
        add_table(self,
                  rv_format(self->pool, "statistics/profile_%s",
                            self->model->setup->soil->profiles[profile].name),
                  columns, count);
    for (int64_t r = 0; r < count; r++) {
        table.values[r] = self->model->profile_rows[first + r].depth;
        for (int k = 1; k < names.count; k++)
            put_pair(&table, 2 * k - 1, r, &self->profile[(first + r) * RV_PROFILE_WIDTH + k]);
    }
}

static void add_tables(const tally *self) {
    const rv_case *setup = self->model->setup;
    add_spectra(self, "statistics/response", self->response, 1, true);
    add_spectra(self, "statistics/amplification", self->amplification, 0, false);
    if (self->layout.compared)
        add_spectra(self, "statistics/aggravation", self->aggravation, 0, false);
    if (self->layout.stations > self->layout.receivers)
        add_line(self);
    for (int p = 0; p < setup->soil->profile_count; p++)
        add_profile(self, p);
    rv_add_curve_tables(self->pool, setup, self->samples, self->prefix, &self->findings->tables);
}

bool rv_add_statistics(rv_pool *pool, const rv_journal *journal, const rv_model *model,
                       rv_study_findings *findings, rv_error *error) {
    const rv_study_case *study = model->setup->study;
    tally self = {pool,
                  rv_pool_create(),
                  model,
                  rv_digest_layout_of(model),
                  findings,
                  rv_study_prefix(pool, study, study->variant),
                  .runs = rv_study_runs(study)};
    const int64_t length =
        (int64_t)self.layout.stations * self.layout.components * self.layout.rows;
    moments **sums[] = {&self.input, &self.response, &self.amplification, &self.aggravation,
                        &self.profile};
    for (int i = 0; i < RV_LENGTH(sums); i++)
        *sums[i] = RV_NEW(self.scratch, moments,
                          RV_MAX(length, self.layout.profile_rows * RV_PROFILE_WIDTH));
    begin_tables(&self);
    for (int run = 0; run < self.runs && rv_ok(error); run++) {
        rv_pool *scratch = rv_pool_create();
        rv_run_digest digest;
        if (rv_journal_read(scratch, journal, &self.layout, study->variant, run, &digest, error)) {
            list_run(&self, &digest);
            note_texts(&self, &digest);
            findings->failed += digest.facts.failed;
            if (!digest.facts.failed)
                add_run(&self, &digest);
        }
        rv_pool_destroy(scratch);
    }
    if (rv_ok(error) && self.input->count)
        add_tables(&self);
    findings->carried = findings->carried > 0 ? fmin(findings->carried, model->carried_frequency)
                                              : model->carried_frequency;
    rv_pool_destroy(self.scratch);
    return rv_ok(error);
}
