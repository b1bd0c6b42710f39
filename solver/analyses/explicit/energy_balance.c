// The explicit analysis' energy.
#include "solver/analyses/explicit/parts.h"

struct rv_balance {
    const rv_job *job;
    const rv_explicit_state *state;
    const rv_boundary *boundary;
    const rv_structure_step *structure;
    const rv_plastic_work *nonlinear;
    bool damped;
    double *mass;                  // by node; 0 where another rank owns it
    double *velocity;              // before the step
    rv_reals forces, displacement; // the second is a copy for the kernel, or the state's own
    double load_power;             // before the step
    double yielded;                // the nonlinear cells' dissipation at the last step
    double powers[2], stored;      // at the last step, of work and loss; the energy at the first
};

rv_balance *rv_balance_create(rv_job *job, const rv_explicit_state *state,
                              const rv_boundary *boundary, const rv_structure_step *structure,
                              const rv_plastic_work *nonlinear, double *mass) {
    const rv_space *space = job->space;
    rv_balance *balance = RV_NEW(job->pool, rv_balance, 1);
    *balance =
        (rv_balance){.job = job,
                     .state = state,
                     .boundary = boundary,
                     .structure = structure,
                     .nonlinear = nonlinear,
                     .damped = state->decay.data != NULL || space->setup->absorbing.type == RV_PML,
                     .mass = mass,
                     .velocity = rv_vector_create(job->pool, &space->unknowns),
                     .forces = rv_operator_vector(job->pool, state->stiffness),
                     .displacement = state->displacement.single == state->momentum.single
                                         ? state->displacement
                                         : rv_operator_vector(job->pool, state->stiffness)};
    for (int m = 0; m < space->setup->material_count; m++)
        balance->damped = balance->damped ||
                          rv_law_mechanisms(&space->setup->materials[m], RV_REGIME_EXPLICIT) > 0 ||
                          (structure && space->setup->materials[m].damping.mass > 0);
    for (int f = 0; structure && f < space->setup->structure->fixture_count; f++)
        balance->damped =
            balance->damped || space->setup->structure->fixtures[f].kind == RV_DASHPOT;
    for (int32_t n = 0; n < space->node_count; n++)
        mass[n] = space->halo->owned[n] && n < space->solid_node_count ? mass[n] : 0;
    return balance;
}

static double velocity_of(const rv_explicit_state *state, int32_t node, int component) {
    return rv_state_velocity_scale(state, state->stiffness->slot_of[node]) *
           rv_real(state->momentum, rv_operator_index(state->stiffness, node) + component);
}

static double load_power(const rv_balance *balance) {
    const int w = balance->job->space->components;
    double power = 0;
    for (int l = 0; l < balance->job->loads.count; l++) {
        const rv_load *load = balance->job->loads.items[l];
        for (int32_t i = 0; i < load->nodes.count; i++)
            for (int c = 0; c < w; c++)
                power +=
                    load->forces[i * w + c] * velocity_of(balance->state, load->nodes.items[i], c);
    }
    return power;
}

static double strain_energy(const rv_balance *balance) {
    const rv_explicit_state *state = balance->state;
    const int64_t length = (int64_t)state->stiffness->slot_count * state->stiffness->width;
    for (int64_t i = 0; balance->displacement.data != state->displacement.data && i < length; i++)
        rv_set(balance->displacement, i, rv_real(state->displacement, i));
    rv_operator_clear(state->stiffness, balance->forces);
    if (balance->damped)
        rv_operator_set_laws(state->stiffness,
                             (rv_law_choice){RV_LAW_ELASTIC, .step = state->step});
    rv_operator_apply(state->stiffness, balance->displacement, balance->forces);
    if (balance->damped)
        rv_operator_set_laws(state->stiffness,
                             (rv_law_choice){RV_LAW_STEPPING, .step = state->step});
    double energy = 0;
    for (int64_t i = 0; i < length; i++)
        energy -= rv_real(balance->displacement, i) * rv_real(balance->forces, i) / 2;
    return energy;
}

void rv_balance_open(rv_balance *balance, bool sample, rv_energy *energy) {
    const rv_space *space = balance->job->space;
    balance->load_power = load_power(balance);
    if (!sample)
        return;
    energy->strain = strain_energy(balance);
    for (int32_t n = 0; n < space->node_count; n++)
        for (int c = 0; c < space->components; c++)
            balance->velocity[rv_unknown(&space->unknowns, n, c)] =
                velocity_of(balance->state, n, c);
}

void rv_balance_close(rv_balance *balance, bool first, bool sample, rv_energy *energy) {
    const rv_space *space = balance->job->space;
    double after = first ? 0 : 0.5; // the first step starts from the velocity at its own time
    double powers[2] = {
        (1 - after) * balance->load_power + after * load_power(balance) +
            rv_boundary_support_power(balance->boundary) +
            (balance->structure ? rv_structure_step_support_power(balance->structure) : 0),
        rv_boundary_dashpot_power(balance->boundary)};
    energy->work += after * balance->state->step * (powers[0] + balance->powers[0]);
    energy->dissipated += after * balance->state->step * (powers[1] + balance->powers[1]);
    if (balance->nonlinear) {
        energy->dissipated += balance->nonlinear->dissipated - balance->yielded;
        balance->yielded = balance->nonlinear->dissipated;
    }
    balance->powers[0] = powers[0];
    balance->powers[1] = powers[1];
    if (!sample)
        return;
    energy->strain += rv_internal_energy(balance->nonlinear);
    energy->kinetic = 0;
    for (int32_t n = 0; n < space->node_count; n++) {
        for (int c = 0; c < space->components; c++) {
            double velocity = (1 - after) * balance->velocity[rv_unknown(&space->unknowns, n, c)] +
                              after * velocity_of(balance->state, n, c);
            energy->kinetic += balance->mass[n] * velocity * velocity / 2;
        }
    }
    if (balance->structure)
        rv_structure_step_add_energy(balance->structure, first, energy);
    balance->stored = first ? energy->kinetic + energy->strain : balance->stored;
    if (balance->damped)
        energy->dissipated = balance->stored + energy->work - energy->kinetic - energy->strain;
}

void rv_balance_checkpoint(rv_balance *balance, rv_registry *registry) {
    rv_register_numbers(registry, "energy/powers", RV_STATE_SUMS, 2, balance->powers);
    rv_register_numbers(registry, "energy/first", RV_STATE_SUMS, 1, &balance->stored);
    rv_register_numbers(registry, "energy/yielded", RV_STATE_SUMS, 1, &balance->yielded);
}
