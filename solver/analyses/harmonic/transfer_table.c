#include "common/case/parts.h"
#include "common/text/text.h"
#include "solver/analyses/harmonic/tables.h"
#include "solver/domain/structure/elements.h"

// Where a load's signal is under this share of its peak, nothing can be divided by it.
static const double FAINT = 1e-3;

// The input of the other loads has their signal, which is divided out if they all have one.
static const double complex *unit_signal(rv_pool *pool, const rv_job *job,
                                         const rv_spectral_grid *grid, int input) {
    double complex *unit = RV_NEW(pool, double complex, grid->terms);
    for (int k = 0; k < grid->terms; k++)
        unit[k] = 1;
    if (input < job->stage->wave_count)
        return unit;
    const rv_signal_uses uses = rv_stage_signals(pool, job->stage);
    if (uses.count != job->stage->wave_count + 1)
        return NULL;
    const double complex *signal =
        rv_signal_spectrum(pool, uses.items[uses.count - 1].signal, grid);
    double peak = 0;
    for (int k = 0; k < grid->terms; k++)
        peak = fmax(peak, k * cabs(signal[k]));
    for (int k = 0; k < grid->terms; k++)
        unit[k] = k * cabs(signal[k]) > FAINT * peak ? 1 / signal[k] : (double)NAN;
    return unit;
}

// spectra[receiver][component][term], on every rank.
static double complex *find_spectra(rv_pool *pool, const rv_motion_spectra *motion) {
    const rv_space *space = motion->transfer->job->space;
    const rv_domain *domain = motion->transfer->job->domain;
    const rv_sites sites = rv_receiver_sites(pool, domain);
    const int length = space->components * motion->terms;
    double complex *spectra = RV_NEW(pool, double complex, space->setup->receiver_count *length);
    for (const rv_site *site = sites.items; site < sites.items + sites.count; site++) {
        float complex *nodal = RV_NEW(pool, float complex, length);
        for (int c = 0; c < space->components; c++) {
            const rv_tie_terms terms = rv_site_terms(pool, domain, site, c);
            for (const rv_tie_term *term = terms.items; term < terms.items + terms.count; term++) {
                rv_spectra_at(
                    motion,
                    (rv_indices){1, &(int32_t){rv_unknown_node(&space->unknowns, term->unknown)}},
                    false, nodal);
                const float complex *own =
                    nodal + rv_unknown_component(&space->unknowns, term->unknown) * motion->terms;
                for (int k = 0; k < motion->terms; k++)
                    spectra[site->item * length + c * motion->terms + k] +=
                        term->weight * (double complex)own[k];
            }
        }
        rv_release(nodal);
    }
    rv_team_reduce(&space->team, MPI_SUM, (double *)spectra,
                   2 * space->setup->receiver_count * length);
    return spectra;
}

static void add_table(const rv_spectral_grid *grid, const char *name, int terms, int rows,
                      const double complex *spectra, rv_job *job) {
    const rv_model *model = job->space->model;
    const int count = model->setup->receiver_count * model->components;
    rv_strings columns = rv_text_split(job->pool, "frequency", ',');
    for (int i = 0; i < 2 * count; i++)
        rv_strings_add(job->pool, &columns, "%s_u%c_%s",
                       model->setup->receivers[i / 2 / model->components].name,
                       'x' + rv_model_axis(model, i / 2 % model->components),
                       i % 2 ? "phase" : "amplitude");
    const rv_stored_table table =
        rv_stored_tables_add(job->pool, &job->tables, name, columns, rows);
    for (int r = 0; r < rows; r++) {
        table.values[r] = rv_grid_omega(grid, r + 1) / (2 * RV_PI);
        for (int i = 0; i < count; i++) {
            rv_stored_column(&table, 1 + 2 * i)[r] = cabs(spectra[i * terms + r + 1]);
            rv_stored_column(&table, 2 + 2 * i)[r] = carg(spectra[i * terms + r + 1]) * 180 / RV_PI;
        }
    }
}

void rv_add_transfer_table(const rv_transfer *transfer, const rv_spectral_grid *grid, rv_job *job) {
    rv_pool *scratch = rv_pool_create();
    const double carried = transfer->band_count && job->space->model->cell_total
                               ? job->space->model->carried_frequency
                               : HUGE_VAL;
    const int rows = (int)fmin(transfer->terms - 1, 2 * RV_PI * carried / rv_grid_spacing(grid));
    for (int input = 0; job->space->setup->receiver_count && input < transfer->input_count;
         input++) {
        const double complex **signals =
            RV_NEW(scratch, const double complex *, transfer->input_count);
        signals[input] = unit_signal(scratch, job, grid, input);
        if (!signals[input])
            continue;
        const rv_motion_spectra motion =
            rv_motion_spectra_create(scratch, transfer, transfer->terms, signals);
        add_table(grid,
                  input < job->stage->wave_count
                      ? rv_format(job->pool, "transfer/wave%d", input + 1)
                      : "transfer/load",
                  motion.terms, rows, find_spectra(scratch, &motion), job);
    }
    rv_pool_destroy(scratch);
}
