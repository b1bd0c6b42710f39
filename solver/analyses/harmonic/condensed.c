#include "solver/analyses/harmonic/condensed.h"

#include "solver/algebra/front.h"
#include "solver/algebra/substructures.h"
#include "solver/analyses/harmonic/operator_parts.h"

#include <string.h>

// Of a substructure, by dimension. In timings, larger ones took more memory and no less time.
static const int MOST_NODES[4] = {[2] = 320, [3] = 120};

typedef struct {
    rv_front dense;
    int32_t *unknowns, *slots; // and their places in the order of elimination
    int32_t *sources;          // for an element, where each row of its matrix goes
    int32_t *places;           // where each outer unknown goes in the whole that it is part of
} front;

struct rv_harmonic_factors {
    rv_pool *pool;
    const rv_harmonic_operator *stiffness;
    const rv_factor_method *method;
    rv_factors *factors, cost;
    rv_indices cells;    // that are present
    rv_cliques elements; // those, and then the loose matrices
    rv_substructures plan;
    front *fronts;          // by substructure
    int32_t sequence_count; // of the fronts with inner unknowns, each after its parts
    front *sequence;
    rv_indices order;       // the unknowns as the fronts eliminate them, and then the rest
    int32_t inner;          // how many they eliminate
    float complex *sorted;  // a vector in that order, which keeps a front's unknowns in the cache
    double complex *matrix; // of one element
    float complex *stack, *side; // for a front's matrix with those of its parts, and for its vector
};

// Sets the lower triangle of `matrix`.
static void find_element_matrix(const rv_harmonic_factors *self, int32_t element,
                                double complex x) {
    const rv_harmonic_operator *stiffness = self->stiffness;
    if (element < self->cells.count) {
        rv_harmonic_element_matrix(stiffness, self->cells.items[element], x, self->matrix);
        return;
    }
    const rv_loose_matrix *loose = &stiffness->loose[element - self->cells.count];
    const int size = loose->nodes.count * stiffness->space->components;
    for (int i = 0; i < size * size; i++)
        self->matrix[i] = rv_at_power(loose->rates, x) * loose->matrix[i];
}

// A tie can make two of an element's nodes one, and an entry and its mirror image then coincide.
static float mirrors(bool diagonal, int32_t row, int32_t column) {
    return !diagonal && row == column ? 2 : 1;
}

static void add_element(const rv_harmonic_factors *self, int32_t index, double complex x,
                        float complex *matrix) {
    const front *own = &self->fronts[index];
    const int size = self->elements.items[index].count * self->stiffness->space->components;
    find_element_matrix(self, index, x);
    for (int a = 0; a < size; a++) {
        const int32_t row = own->sources[a];
        for (int b = 0; row >= 0 && b <= a; b++) {
            const int32_t column = own->sources[b];
            if (column >= 0)
                matrix[RV_MIN(row, column) * own->dense.size + RV_MAX(row, column)] +=
                    mirrors(a == b, row, column) * (float complex)self->matrix[a * size + b];
        }
    }
}

static void add_part(const front *part, const float complex *from, int size, float complex *to) {
    typedef float pair __attribute__((vector_size(8), aligned(4), may_alias));
    const int n = part->dense.size;
    const int inner = part->dense.inner;
    for (int a = 0; a < n - inner; a++) {
        pair *row = (pair *)to + part->places[a] * size;
        const pair *entries = (const pair *)from + (inner + a) * n + inner;
        for (int b = a; b < n - inner; b++)
            row[part->places[b]] += entries[b];
    }
}

// Leaves the outer unknowns' matrix in its place in `matrix`, and works in the memory after that.
static void condense(const rv_harmonic_factors *self, int32_t index, double complex x,
                     float complex *matrix) {
    const rv_harmonic_operator *stiffness = self->stiffness;
    const front *own = &self->fronts[index];
    const rv_indices parts = self->plan.items[index].parts;
    const int n = own->dense.size;
    memset(matrix, 0, (size_t)(n * n) * sizeof *matrix);
    if (!parts.count)
        add_element(self, index, x, matrix);
    for (const int32_t *part = parts.items; part < parts.items + parts.count; part++) {
        condense(self, *part, x, matrix + n * n);
        add_part(&self->fronts[*part], matrix + n * n, n, matrix);
    }
    for (int a = 0; a < own->dense.inner; a++) {
        const int32_t node = rv_unknown_node(&stiffness->space->unknowns, own->unknowns[a]);
        matrix[a * n + a] += stiffness->held[own->unknowns[a]]
                                 ? 1
                                 : (float complex)rv_at_power(stiffness->inertia[node], x);
    }
    rv_front_eliminate(&own->dense, matrix);
}

typedef struct {
    const rv_harmonic_factors *self;
    const rv_entry_list *list;
    double complex x;
    int64_t count;
} listing;

static void put(listing *to, int32_t row, int32_t column, double complex value) {
    const rv_entry_list *list = to->list;
    const bool *held = to->self->stiffness->held;
    if (held[row] || held[column])
        return;
    if (list->put)
        list->put(list->context, to->count, row, column, creal(value), cimag(value));
    to->count++;
}

// As it is, in double precision.
static void put_element(listing *to, int32_t index) {
    const rv_harmonic_factors *self = to->self;
    const rv_indices nodes = self->elements.items[index];
    const int w = self->stiffness->space->components;
    const int size = nodes.count * w;
    if (to->list->at)
        find_element_matrix(self, index, to->x);
    for (int a = 0; a < size; a++) {
        const int32_t row = nodes.items[a / w] * w + a % w;
        for (int b = 0; b <= a; b++) {
            const int32_t column = nodes.items[b / w] * w + b % w;
            put(to, row, column, mirrors(a == b, row, column) * self->matrix[a * size + b]);
        }
    }
}

static void put_condensed(listing *to, int32_t index) {
    const rv_harmonic_factors *self = to->self;
    const front *own = &self->fronts[index];
    const int n = own->dense.size;
    if (to->list->at)
        condense(self, index, to->x, self->stack);
    for (int a = own->dense.inner; a < n; a++)
        for (int b = a; b < n; b++)
            put(to, own->unknowns[a], own->unknowns[b], self->stack[a * n + b]);
}

static int64_t list_entries(const void *source, const rv_entry_list *list) {
    const rv_harmonic_factors *self = source;
    const rv_harmonic_operator *stiffness = self->stiffness;
    const rv_unknowns *map = &stiffness->space->unknowns;
    listing to = {self, list, list->at ? CMPLX(list->at[0], list->at[1]) : 0, 0};
    for (int32_t i = 0; i < self->plan.count; i++)
        if (self->plan.items[i].whole < 0)
            (self->plan.items[i].inner ? put_condensed : put_element)(&to, i);
    for (int32_t i = 0; i < map->count; i++) {
        const int32_t node = rv_unknown_node(map, i);
        if (self->plan.eliminated[node])
            continue;
        put(&to, i, i, rv_at_power(stiffness->inertia[node], to.x));
        if (stiffness->held[i] && list->put)
            list->put(list->context, to.count, i, i, 1, 0);
        to.count += stiffness->held[i];
    }
    return to.count;
}

// In double precision nothing is condensed.
static void plan_substructures(rv_harmonic_factors *self, bool single, rv_error *error) {
    const rv_harmonic_operator *stiffness = self->stiffness;
    const rv_space *space = stiffness->space;
    self->cells = rv_indices_of(self->pool, space->present, space->cell_count);
    rv_cliques *elements = &self->elements;
    for (int32_t i = 0; i < self->cells.count; i++) {
        const rv_element element = rv_space_element(space, self->cells.items[i]);
        *RV_APPEND(self->pool, elements->items, elements->count) = rv_element_nodes(&element);
    }
    for (int i = 0; i < stiffness->loose_count; i++) {
        const rv_indices nodes = stiffness->loose[i].nodes;
        *RV_APPEND(self->pool, elements->items, elements->count) =
            (rv_indices){nodes.count, RV_COPY(self->pool, nodes.items, nodes.count)};
    }
    bool *kept = RV_NEW(self->pool, bool, space->node_count);
    memset(kept, !single, (size_t)space->node_count);
    const rv_halo *halo = space->unknowns.halo;
    for (int32_t i = 0; i < halo->count; i++)
        kept[halo->nodes[i]] = true;
    rv_substructures_plan(self->pool, space->node_count, *elements, kept,
                          single * MOST_NODES[space->dimension], stiffness->blocks->domain->where,
                          &self->plan, error);
}

// The unknowns of some nodes, by each node's place in `positions`, or else by its own number.
static int32_t *list_unknowns(const rv_harmonic_factors *self, rv_indices nodes,
                              const int32_t *positions) {
    const int w = self->stiffness->space->components;
    int32_t *unknowns = RV_NEW(self->pool, int32_t, nodes.count * w);
    for (int i = 0; i < nodes.count * w; i++)
        unknowns[i] = (positions ? positions[nodes.items[i / w]] : nodes.items[i / w]) * w + i % w;
    return unknowns;
}

// Lays out a substructure after its parts, and returns the numbers of the stack that it takes.
static int64_t add_front(rv_harmonic_factors *self, int32_t index, int32_t *positions,
                         float complex **factors) {
    const rv_substructure *plan = &self->plan.items[index];
    front *own = &self->fronts[index];
    int64_t stack = 0;
    for (int32_t p = 0; p < plan->parts.count; p++) {
        const int64_t below = add_front(self, plan->parts.items[p], positions, factors);
        stack = RV_MAX(stack, below);
    }
    own->dense.factors = *factors;
    *factors += rv_front_factor_count(&own->dense);
    own->unknowns = list_unknowns(self, plan->nodes, NULL);
    for (int32_t i = 0; i < plan->nodes.count; i++)
        positions[plan->nodes.items[i]] = i;
    for (const int32_t *p = plan->parts.items; p < plan->parts.items + plan->parts.count; p++)
        self->fronts[*p].places =
            list_unknowns(self, rv_outer_nodes(&self->plan.items[*p]), positions);
    if (!plan->parts.count) {
        const rv_indices nodes = self->elements.items[index];
        own->sources = list_unknowns(self, nodes, positions);
        for (int i = 0; i < nodes.count * self->stiffness->space->components; i++)
            if (self->stiffness->held[own->unknowns[own->sources[i]]])
                own->sources[i] = -1;
    }
    if (plan->inner)
        *RV_APPEND(self->pool, self->sequence, self->sequence_count) = *own;
    return stack + own->dense.size * own->dense.size;
}

// Returns the outer nodes of the substructures that are part of no other.
static rv_cliques add_fronts(rv_pool *scratch, rv_harmonic_factors *self) {
    const rv_space *space = self->stiffness->space;
    const int w = space->components;
    self->fronts = RV_NEW(self->pool, front, self->plan.count);
    int64_t count = 0;
    int most = 0;
    for (int32_t i = 0; i < self->plan.count; i++) {
        const rv_substructure *plan = &self->plan.items[i];
        const rv_front dense = self->fronts[i].dense =
            (rv_front){plan->nodes.count * w, plan->inner * w, NULL};
        count += rv_front_factor_count(&dense);
        self->cost.operations += rv_front_operations(&dense);
        most =
            RV_MAX(most, i < self->elements.count ? self->elements.items[i].count * w : dense.size);
    }
    self->cost.bytes = (double)count * sizeof(float complex);
    float complex *factors = RV_NEW(self->pool, float complex, count);
    int32_t *positions = RV_NEW(scratch, int32_t, space->node_count);
    rv_cliques rims = {0};
    int64_t stack = 0;
    for (int32_t i = 0; i < self->plan.count; i++) {
        if (self->plan.items[i].whole >= 0)
            continue;
        *RV_APPEND(scratch, rims.items, rims.count) = rv_outer_nodes(&self->plan.items[i]);
        const int64_t own = add_front(self, i, positions, &factors);
        stack = RV_MAX(stack, own);
    }
    self->matrix = RV_NEW(self->pool, double complex, most *most);
    self->stack = RV_NEW(self->pool, float complex, stack);
    self->side = RV_NEW(self->pool, float complex, most + RV_FRONT_SPARE);
    return rims;
}

static void sort_unknowns(rv_pool *scratch, rv_harmonic_factors *self) {
    const int32_t count = self->stiffness->space->unknowns.count;
    int32_t *slots = memset(RV_NEW(scratch, int32_t, count), -1, (size_t)count * sizeof *slots);
    int64_t total = 0;
    for (front *own = self->sequence; own < self->sequence + self->sequence_count; own++) {
        for (int i = 0; i < own->dense.inner; i++)
            rv_indices_include(self->pool, &self->order, slots, own->unknowns[i]);
        total += own->dense.size;
    }
    self->inner = self->order.count;
    for (int32_t i = 0; i < count; i++)
        rv_indices_include(self->pool, &self->order, slots, i);
    int32_t *next = RV_NEW(self->pool, int32_t, total);
    for (front *own = self->sequence; own < self->sequence + self->sequence_count; own++) {
        own->slots = next;
        for (int i = 0; i < own->dense.size; i++)
            *next++ = slots[own->unknowns[i]];
    }
    self->sorted = RV_NEW(self->pool, float complex, count);
}

rv_harmonic_factors *rv_harmonic_factors_create(rv_pool *pool,
                                                const rv_harmonic_operator *stiffness, bool single,
                                                rv_error *error) {
    const rv_space *space = stiffness->space;
    rv_harmonic_factors *self = RV_NEW(pool, rv_harmonic_factors, 1);
    *self = (rv_harmonic_factors){
        pool, stiffness, .method = single ? &rv_mumps_complex_single : &rv_mumps_complex_double};
    plan_substructures(self, single, error);
    if (!rv_team_agree(&space->team, error))
        return NULL;
    rv_pool *scratch = rv_pool_create();
    const rv_graph graph =
        rv_graph_create(scratch, space->node_count, add_fronts(scratch, self), false);
    sort_unknowns(scratch, self);
    self->factors = self->method->analyse(
        pool,
        &(rv_sparse_system){&space->unknowns, &graph, stiffness->held, true,
                            stiffness->blocks->domain->where, .left_out = self->plan.eliminated,
                            .list_entries = list_entries, .source = self},
        error);
    rv_pool_destroy(scratch);
    if (!self->factors)
        return NULL;
    self->cost = (rv_factors){
        self->factors->library, self->factors->bytes + rv_team_sum(&space->team, self->cost.bytes),
        self->factors->operations + rv_team_sum(&space->team, self->cost.operations)};
    return self;
}

const rv_factors *rv_harmonic_factors_cost(const rv_harmonic_factors *self) {
    return &self->cost;
}

rv_factorisation rv_harmonic_factorise(rv_harmonic_factors *self, double complex x,
                                       rv_error *error) {
    return self->method->factorise(self->factors, (double[2]){creal(x), cimag(x)}, 0, error);
}

// It also fetches from memory for the fronts that come later, in the sweep's `direction`.
static void gather(const rv_harmonic_factors *self, const front *own, int direction) {
    enum { AHEAD = 512, LINE = 8 };
    const int32_t *slots = own->slots;
    const int size = own->dense.size;
    const float complex *sorted = self->sorted;
    float complex *side = self->side;
    for (int i = 0; i < size; i += 2 * LINE)
        __builtin_prefetch(slots + i + direction * 2 * AHEAD);
    for (int i = 0; i < own->dense.inner; i += LINE)
        __builtin_prefetch(sorted + slots[i] + direction * AHEAD);
    __builtin_prefetch(own + direction * LINE);
    for (int i = 0; i < size; i++)
        memcpy(side + i, sorted + slots[i], sizeof *side);
    memset(side + size, 0, RV_FRONT_SPARE * sizeof *side);
}

static void scatter(const int32_t *slots, int count, const float complex *side,
                    float complex *sorted) {
    for (int i = 0; i < count; i++)
        memcpy(sorted + slots[i], side + i, sizeof *side);
}

bool rv_harmonic_solve(const rv_harmonic_factors *self, double complex *vector, rv_error *error) {
    const int32_t count = self->stiffness->space->unknowns.count;
    const bool *held = self->stiffness->held;
    const int32_t *order = self->order.items;
    for (int32_t i = 0; i < count; i++)
        self->sorted[i] = i < self->inner && !held[order[i]] ? (float complex)vector[order[i]] : 0;
    for (const front *own = self->sequence; own < self->sequence + self->sequence_count; own++) {
        gather(self, own, 1);
        rv_front_forward(&own->dense, self->side);
        scatter(own->slots, own->dense.size, self->side, self->sorted);
    }
    for (int32_t i = self->inner; i < count; i++)
        vector[order[i]] += self->sorted[i];
    if (!self->method->solve(self->factors, (double *)vector, error))
        return false;
    for (int32_t i = self->inner; i < count; i++)
        self->sorted[i] = (float complex)vector[order[i]];
    for (int32_t i = self->sequence_count - 1; i >= 0; i--) {
        const front *own = &self->sequence[i];
        gather(self, own, -1);
        rv_front_backward(&own->dense, self->side);
        scatter(own->slots, own->dense.inner, self->side, self->sorted);
    }
    for (int32_t i = 0; i < self->inner; i++)
        vector[order[i]] = self->sorted[i];
    return true;
}
