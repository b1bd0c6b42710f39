#include "solver/steppers/ledger.h"

struct rv_ledger {
    const rv_job *job;
    const rv_explicit_state *state;
    const rv_rim *rim;
    const rv_law *elastic, *stepping;
    bool damped;
    double *mass;     // by node; 0 where another rank owns it
    double *velocity; // before the step
    rv_reals forces;
    double load_power;        // before the step
    double yielded;           // the nonlinear cells' dissipation at the last step
    double powers[2], stored; // at the last step, of work and loss; the energy at the first
};

rv_ledger *rv_ledger_create(rv_job *job, const rv_explicit_state *state, const rv_rim *rim,
                            double *mass) {
    const rv_space *space = job->space;
    rv_ledger *ledger = RV_NEW(job->pool, rv_ledger, 1);
    *ledger = (rv_ledger){
        .job = job,
        .state = state,
        .rim = rim,
        .elastic = rv_laws_create(job->pool, space->setup, RV_LAW_ELASTIC, state->step),
        .stepping = rv_laws_create(job->pool, space->setup, RV_LAW_STEPPING, state->step),
        .damped = state->decay.data != NULL || space->setup->absorbing.type == RV_PML,
        .mass = mass,
        .velocity = RV_NEW(job->pool, double, (int64_t)space->node_count * space->components),
        .forces = rv_operator_vector(job->pool, state->stiffness)};
    for (int m = 0; m < space->setup->material_count; m++)
        ledger->damped = ledger->damped || ledger->stepping[m].mechanisms > 0;
    for (int32_t n = 0; n < space->node_count; n++)
        mass[n] = space->halo->owned[n] ? mass[n] : 0;
    return ledger;
}

static double velocity_of(const rv_explicit_state *state, int32_t node, int component) {
    return rv_state_velocity_scale(state, state->stiffness->slot_of[node]) *
           rv_get(state->momentum, rv_operator_index(state->stiffness, node) + component);
}

static double load_power(const rv_ledger *ledger) {
    const int w = ledger->job->space->components;
    double power = 0;
    for (int l = 0; l < ledger->job->loads.count; l++) {
        const rv_load *load = ledger->job->loads.items[l];
        for (int32_t i = 0; i < load->nodes.count; i++)
            for (int c = 0; c < w; c++)
                power +=
                    load->forces[i * w + c] * velocity_of(ledger->state, load->nodes.items[i], c);
    }
    return power;
}

static double strain_energy(const rv_ledger *ledger) {
    const rv_explicit_state *state = ledger->state;
    rv_operator_clear(state->stiffness, ledger->forces);
    if (ledger->damped)
        rv_operator_set_laws(state->stiffness, ledger->elastic);
    rv_operator_apply(state->stiffness, state->displacement, ledger->forces);
    if (ledger->damped)
        rv_operator_set_laws(state->stiffness, ledger->stepping);
    double energy = 0;
    for (int64_t i = 0; i < (int64_t)state->stiffness->slot_count * state->stiffness->width; i++)
        energy -= rv_get(state->displacement, i) * rv_get(ledger->forces, i) / 2;
    return energy;
}

void rv_ledger_open(rv_ledger *ledger, bool sample, rv_energy *energy) {
    const rv_space *space = ledger->job->space;
    ledger->load_power = load_power(ledger);
    if (!sample)
        return;
    energy->strain = strain_energy(ledger) + rv_nonlinear_stored(ledger->job->nonlinear);
    for (int32_t n = 0; n < space->node_count; n++)
        for (int c = 0; c < space->components; c++)
            ledger->velocity[(int64_t)n * space->components + c] = velocity_of(ledger->state, n, c);
}

void rv_ledger_close(rv_ledger *ledger, bool first, bool sample, rv_energy *energy) {
    const rv_space *space = ledger->job->space;
    double after = first ? 0 : 0.5; // the first step starts from the velocity at its own time
    double powers[2] = {(1 - after) * ledger->load_power + after * load_power(ledger) +
                            rv_rim_support_power(ledger->rim),
                        rv_rim_dashpot_power(ledger->rim)};
    energy->work += after * ledger->state->step * (powers[0] + ledger->powers[0]);
    energy->dissipated += after * ledger->state->step * (powers[1] + ledger->powers[1]);
    if (ledger->job->nonlinear) {
        energy->dissipated += ledger->job->nonlinear->dissipated - ledger->yielded;
        ledger->yielded = ledger->job->nonlinear->dissipated;
    }
    ledger->powers[0] = powers[0];
    ledger->powers[1] = powers[1];
    if (!sample)
        return;
    energy->kinetic = 0;
    for (int32_t n = 0; n < space->node_count; n++) {
        for (int c = 0; c < space->components; c++) {
            double velocity = (1 - after) * ledger->velocity[(int64_t)n * space->components + c] +
                              after * velocity_of(ledger->state, n, c);
            energy->kinetic += ledger->mass[n] * velocity * velocity / 2;
        }
    }
    ledger->stored = first ? energy->kinetic + energy->strain : ledger->stored;
    if (ledger->damped)
        energy->dissipated = ledger->stored + energy->work - energy->kinetic - energy->strain;
}

void rv_ledger_keep(rv_ledger *ledger, rv_keeper *keeper) {
    rv_keep_numbers(keeper, "energy/powers", RV_KEEP_SUMS, 2, ledger->powers);
    rv_keep_numbers(keeper, "energy/first", RV_KEEP_SUMS, 1, &ledger->stored);
    rv_keep_numbers(keeper, "energy/yielded", RV_KEEP_SUMS, 1, &ledger->yielded);
}
