#include "common/waves/layers.h"

#include "common/base/vector.h"
#include "common/signals/stencil.h"
#include "common/waves/harmonic.h"

#include <assert.h>
#include <string.h>

enum { S, P };

static const double least_response = 0.01;

// How a layer's waves are tied: the waves going down, per unit of each going up at its top; and
// those going up at its bottom, per unit of each that arrives from the layer below.
typedef struct {
    double complex reflection[2][2], transmission[2][2];
    double complex phase[2]; // across the layer
} coupling;

static int kinds_of(const rv_column *column) {
    return column->type == RV_WAVE_SH ? 1 : 2;
}

static double speed_of(const rv_material *material, int kind) {
    return sqrt((kind == P ? material->lambda + 2 * material->mu : material->mu) / material->rho);
}

static const rv_material *material_of(const rv_column *column, int layer) {
    return &column->materials[column->layers[layer].material];
}

static double thickness_of(const rv_column *column, int layer) {
    bool last = layer == column->layer_count - 1;
    return last ? 0 : column->layers[layer + 1].depth - column->layers[layer].depth;
}

// Bisects Rayleigh's equation in x = (c / vs)^2.
static double rayleigh_speed(const rv_material *material) {
    double ratio = material->mu / (material->lambda + 2 * material->mu);
    double low = 0.1;
    double high = 1;
    while (high - low > 1e-15) {
        double x = (low + high) / 2;
        *((2 - x) * (2 - x) > 4 * sqrt((1 - x) * (1 - ratio * x)) ? &high : &low) = x;
    }
    return sqrt(low) * speed_of(material, S);
}

rv_column rv_column_of(const rv_material *materials, const rv_layer *layers, int layer_count,
                       const rv_wave *wave) {
    assert(layer_count >= 1);
    rv_column column = {materials,
                        layers,
                        layer_count,
                        wave->type,
                        wave->motion,
                        .signal_depth = wave->motion == RV_RIGID_BASE
                                            ? layers[layer_count - 1].depth
                                            : wave->depth};
    const rv_material *rock = material_of(&column, layer_count - 1);
    double speed = speed_of(rock, wave->type == RV_WAVE_P ? P : S);
    bool rayleigh = wave->type == RV_WAVE_RAYLEIGH;
    column.slowness = rayleigh ? 1 / rayleigh_speed(rock) : sin(wave->angle) / speed;
    column.vertical_slowness = rayleigh ? 0 : cos(wave->angle) / speed;
    return column;
}

int rv_column_layer_at(const rv_column *column, double depth) {
    int layer = column->layer_count - 1;
    while (layer > 0 && depth < column->layers[layer].depth)
        layer--;
    return layer;
}

double rv_column_travel_time(const rv_column *column, double depth) {
    double time = 0;
    for (int j = 0; j < column->layer_count; j++) {
        double below = fmax(depth - column->layers[j].depth, 0);
        time += fmax(thickness_of(column, j), j + 1 < column->layer_count ? 0 : below) /
                speed_of(material_of(column, j), S);
    }
    return time;
}

static void find_slownesses(const rv_column *column, int layer, double omega,
                            rv_layer_waves *waves) {
    rv_harmonic_material material = rv_material_at(material_of(column, layer), omega);
    waves->rho = material.rho;
    for (int kind = 0; kind < 2; kind++) {
        double complex speed = waves->speed[kind] =
            csqrt((kind == P ? material.lambda + 2 * material.mu : material.mu) / material.rho);
        double complex cosine = csqrt(1 - speed * speed * column->slowness * column->slowness);
        // At grazing incidence the waves up and down would be one and the same.
        double complex slowness = (cabs(cosine) < 1e-6 ? 1e-6 : cosine) / speed;
        waves->slowness[kind] = cimag(slowness) > 0 ? -slowness : slowness;
    }
}

// The displacement of a wave of unit amplitude; `sense` is 1 going up and -1 going down.
static void polarise(const rv_column *column, const rv_layer_waves *waves, int kind, int sense,
                     double complex motion[2]) {
    double complex along = waves->speed[kind] * column->slowness;
    double complex up = waves->speed[kind] * waves->slowness[kind] * sense;
    motion[0] = column->type == RV_WAVE_SH ? 1 : kind == P ? along : up;
    motion[1] = column->type == RV_WAVE_SH ? 0 : kind == P ? up : -along;
}

// Displacement, then traction on a horizontal plane over -i omega times the half-space's impedance.
static void state_of(const rv_column *column, const rv_layer_waves *waves, int kind, int sense,
                     double complex state[4]) {
    const rv_material *rock = material_of(column, column->layer_count - 1);
    double complex rho = waves->rho / sqrt(rock->rho * rock->mu);
    double complex mu = rho * waves->speed[S] * waves->speed[S];
    double complex lambda = rho * waves->speed[P] * waves->speed[P] - 2 * mu;
    double complex up = waves->slowness[kind] * sense;
    polarise(column, waves, kind, sense, state);
    if (column->type == RV_WAVE_SH) {
        state[1] = mu * up;
        return;
    }
    state[2] = mu * (up * state[0] + column->slowness * state[1]);
    state[3] = lambda * column->slowness * state[0] + (lambda + 2 * mu) * up * state[1];
}

static double size_of(double complex z) {
    return fabs(creal(z)) + fabs(cimag(z));
}

// Gauss-Jordan elimination of system[column][row], whose right sides follow the matrix. At this
// size a call to LAPACK costs more than the work, and every stage would have to load it.
static void eliminate(double complex system[6][4], int size, int columns) {
    for (int i = 0; i < size; i++) {
        int pivot = i;
        for (int row = i + 1; row < size; row++)
            pivot = size_of(system[i][row]) > size_of(system[i][pivot]) ? row : pivot;
        double complex inverse = 1 / system[i][pivot];
        system[i][pivot] = system[i][i];
        for (int c = i + 1; c < columns; c++) {
            double complex value = system[c][pivot] * inverse;
            system[c][pivot] = system[c][i];
            for (int row = 0; row < size; row++)
                system[c][row] -= system[i][row] * value;
            system[c][i] = value;
        }
    }
}

// Solves the interface on top of `layer` (the free surface for the first) for each wave that
// arrives from below. The unknowns are the waves reflected down, then those passed up.
static void couple(const rv_column *column, const rv_layer_waves *waves, int layer,
                   coupling *links) {
    const int kinds = kinds_of(column);
    const int size = layer ? 2 * kinds : kinds;
    double complex matrix[6][4] = {{0}}; // [column][row]
    double complex(*right)[4] = matrix + size;
    for (int k = 0; k < kinds; k++) {
        state_of(column, &waves[layer], k, -1, matrix[k]);
        state_of(column, &waves[layer], k, 1, right[k]);
        for (int row = 0; row < 2 * kinds; row++)
            matrix[k][row] = -matrix[k][row];
        if (layer == 0)
            continue;
        const coupling *above = &links[layer - 1];
        state_of(column, &waves[layer - 1], k, 1, matrix[kinds + k]);
        for (int back = 0; back < kinds; back++) {
            double complex echo[4];
            state_of(column, &waves[layer - 1], back, -1, echo);
            for (int row = 0; row < 2 * kinds; row++)
                matrix[kinds + k][row] +=
                    echo[row] * above->phase[back] * above->reflection[back][k] * above->phase[k];
        }
    }
    for (int c = 0; layer == 0 && c < size + kinds; c++) // the surface is only free of traction
        memcpy(matrix[c], matrix[c] + kinds, (size_t)kinds * sizeof matrix[c][0]);
    eliminate(matrix, size, size + kinds);
    for (int k = 0; k < kinds; k++) {
        for (int out = 0; out < kinds; out++) {
            links[layer].reflection[out][k] = right[k][out];
            if (layer)
                links[layer - 1].transmission[out][k] = right[k][kinds + out];
        }
    }
}

// The mix of decaying waves that leaves the ground free of traction.
static void solve_rayleigh(const rv_column *column, double omega, rv_layer_waves *waves) {
    double complex states[2][4];
    *waves = (rv_layer_waves){0};
    find_slownesses(column, 0, omega, waves);
    state_of(column, waves, S, -1, states[S]);
    state_of(column, waves, P, -1, states[P]);
    double complex upward = states[P][2] * states[S][1] - states[S][2] * states[P][1];
    waves->down[S] = states[P][2] / upward;
    waves->down[P] = -states[S][2] / upward;
    // The strip may have several groups, all of this material.
    for (int j = 1; j < column->layer_count; j++) {
        waves[j] = waves[0];
        for (int kind = 0; kind < 2; kind++)
            waves[j].down[kind] *=
                cexp(-I * omega * waves->slowness[kind] * column->layers[j].depth);
    }
}

void rv_column_solve(const rv_column *column, double omega, rv_layer_waves *waves) {
    if (column->type == RV_WAVE_RAYLEIGH) {
        solve_rayleigh(column, omega, waves);
        return;
    }
    rv_pool *scratch = rv_pool_create();
    const int last = column->layer_count - 1;
    coupling *links = RV_NEW(scratch, coupling, column->layer_count);
    memset(waves, 0, (size_t)column->layer_count * sizeof *waves);
    for (int j = 0; j <= last; j++) {
        find_slownesses(column, j, omega, &waves[j]);
        for (int kind = 0; kind < 2; kind++)
            links[j].phase[kind] =
                cexp(-I * omega * waves[j].slowness[kind] * thickness_of(column, j));
        couple(column, waves, j, links);
    }
    // The phase is as if the half-space reached the ground.
    waves[last].up[column->type == RV_WAVE_P ? P : S] =
        cexp(I * omega * column->vertical_slowness * column->layers[last].depth);
    for (int j = last; j >= 0; j--) {
        for (int k = 0; k < 2; k++) {
            double complex at_top = waves[j].up[k] * links[j].phase[k];
            for (int out = 0; out < 2; out++) {
                waves[j].down[out] += links[j].reflection[out][k] * at_top;
                if (j > 0)
                    waves[j - 1].up[out] += links[j - 1].transmission[out][k] * at_top;
            }
        }
    }
    rv_pool_destroy(scratch);
}

double complex rv_column_signal_motion(const rv_column *column, double omega,
                                       const rv_layer_waves *waves) {
    if (column->motion == RV_INCIDENT || column->type == RV_WAVE_RAYLEIGH)
        return 1;
    rv_column bare = *column;
    rv_layer rock = {column->layers[column->layer_count - 1].material, 0};
    rv_layer_waves in_rock;
    if (column->motion == RV_OUTCROP) {
        bare.layers = &rock;
        bare.layer_count = 1;
        rv_column_solve(&bare, omega, &in_rock);
        waves = &in_rock;
    }
    double complex motion[2];
    const double depth = column->motion >= RV_WITHIN ? column->signal_depth : 0;
    rv_column_motion(&bare, omega, waves, rv_column_layer_at(&bare, depth), depth, motion);
    return motion[column->type == RV_WAVE_P];
}

// The leader's signal for a unit of this column's incident wave. The phase of the rise between them
// is the caller's, as elsewhere; what damped rock does to the wave on that way is added here.
static double complex leading_motion(const rv_column *column, double omega) {
    const rv_column *leader = column->leader;
    rv_pool *scratch = rv_pool_create();
    rv_layer_waves *waves = RV_NEW(scratch, rv_layer_waves, leader->layer_count);
    rv_column_solve(leader, omega, waves);
    double complex slowness = waves[leader->layer_count - 1].slowness[leader->type == RV_WAVE_P];
    double complex motion = rv_column_signal_motion(leader, omega, waves) *
                            cexp(I * omega * (slowness - leader->vertical_slowness) * column->rise);
    rv_pool_destroy(scratch);
    return motion;
}

double complex rv_column_incident(const rv_column *column, double omega, double highest,
                                  const rv_layer_waves *waves, double *kept) {
    double complex response = column->leader ? leading_motion(column, omega)
                                             : rv_column_signal_motion(column, omega, waves);
    return rv_incident_for(response, kept) * (1 - rv_smooth_step((omega / highest - 1) / 0.25));
}

double complex rv_incident_for(double complex response, double *kept) {
    const double square = creal(response) * creal(response) + cimag(response) * cimag(response);
    const double faintness = least_response * least_response / square;
    *kept = 1 / (1 + faintness * faintness);
    return *kept > 0 ? *kept / square * conj(response) : 0;
}

void rv_column_motion(const rv_column *column, double omega, const rv_layer_waves *waves, int layer,
                      double depth, double complex motion[2]) {
    assert(layer >= 0 && layer < column->layer_count);
    const rv_layer_waves *here = &waves[layer];
    double below_top = depth - column->layers[layer].depth;
    motion[0] = motion[1] = 0;
    for (int kind = 0; kind < kinds_of(column); kind++) {
        for (int sense = -1; sense <= 1; sense += 2) {
            double complex amplitude = sense > 0 ? here->up[kind] : here->down[kind];
            if (amplitude == 0)
                continue;
            double travelled = sense > 0 ? thickness_of(column, layer) - below_top : below_top;
            double complex unit[2];
            polarise(column, here, kind, sense, unit);
            amplitude *= cexp(-I * omega * here->slowness[kind] * travelled);
            motion[0] += amplitude * unit[0];
            motion[1] += amplitude * unit[1];
        }
    }
}

bool rv_judge_unmatched(rv_pool *pool, double share, const char *where, rv_strings *warnings,
                        rv_error *error) {
    if (share > 0.5)
        return rv_refuse(
            error,
            "%s: hardly any of this wave shows in the motion that the signal gives; set its "
            "lowpass, change the angle, or use motion: incident",
            where);
    if (share > 0.01)
        rv_strings_add(pool, warnings,
                       "%s: the layers cannot bring %.2g %% of the signal's acceleration to the "
                       "ground, and it is left out; set the signal's lowpass",
                       where, 100 * share);
    return true;
}
