#include "solver/analyses/harmonic/condensed.h"

#include "solver/algebra/blas.h"
#include "solver/analyses/harmonic/operator_parts.h"

#include <string.h>

// An element's unknowns, with the inner ones first. With A = [I B^T; B O], the outer ones get
// O - B I^-1 B^T.
typedef struct {
    int size, inner;
    int16_t *places; // in the element
    int32_t *unknowns;
    float complex *ways; // [size][inner]: I^-1, and then I^-1 B^T
} condensed_cell;

struct rv_harmonic_factors {
    rv_pool *pool;
    const rv_harmonic_operator *stiffness;
    const rv_factor_method *method;
    rv_factors *factors, cost;
    bool *eliminated; // by node
    condensed_cell *cells;
    double complex *matrix; // of one element
    float complex *dense;   // the same in its own order, and then room for a vector or two
    int *pivots;
};

typedef struct {
    const rv_harmonic_factors *self;
    const rv_entry_list *list;
    double complex x;
    int64_t count;
} listing;

// A tie can make two of an element's nodes one, and an entry and its mirror image then coincide.
static void put(listing *to, int32_t row, int32_t column, bool diagonal, double complex value) {
    const rv_entry_list *list = to->list;
    const bool *held = to->self->stiffness->held;
    if (held[row] || held[column])
        return;
    value *= 1 + (!diagonal && row == column);
    if (list->put)
        list->put(list->context, to->count, row, column, creal(value), cimag(value));
    to->count++;
}

// Leaves the outer unknowns' matrix in its place in `dense`.
static void condense(const listing *to, const condensed_cell *cell) {
    const rv_harmonic_factors *self = to->self;
    const int n = cell->size;
    const int inner = cell->inner;
    const int w = self->stiffness->space->components;
    float complex *dense = self->dense;
    for (int a = 0; a < n; a++)
        for (int b = 0; b <= a; b++)
            dense[a * n + b] = dense[b * n + a] =
                (float complex)self->matrix[RV_MAX(cell->places[a], cell->places[b]) * n +
                                            RV_MIN(cell->places[a], cell->places[b])];
    memset(cell->ways, 0, (size_t)(inner * inner) * sizeof *cell->ways);
    for (int a = 0; a < inner; a++) {
        dense[a * n + a] +=
            (float complex)rv_at_power(self->stiffness->inertia[cell->unknowns[a] / w], to->x);
        cell->ways[a * inner + a] = 1;
    }
    cgesv_(&inner, &inner, dense, &n, self->pivots, cell->ways, &inner, &(int){0});
    const int outer = n - inner;
    float complex *couplings = cell->ways + inner * inner;
    cgemm_("N", "N", &inner, &outer, &inner, &(float complex){1}, cell->ways, &inner,
           dense + inner * n, &n, &(float complex){0}, couplings, &inner);
    cgemm_("N", "N", &outer, &outer, &inner, &(float complex){-1}, dense + inner, &n, couplings,
           &inner, &(float complex){1}, dense + inner * n + inner, &n);
}

static void put_cell(listing *to, int32_t index) {
    const rv_harmonic_factors *self = to->self;
    const condensed_cell *cell = &self->cells[index];
    const int n = cell->size;
    if (to->list->at && n)
        rv_harmonic_element_matrix(self->stiffness, index, to->x, self->matrix);
    if (to->list->at && cell->inner)
        condense(to, cell);
    for (int a = cell->inner; a < n; a++)
        for (int b = cell->inner; b <= a; b++)
            put(to, cell->unknowns[a], cell->unknowns[b], a == b,
                cell->inner ? self->dense[a * n + b] : self->matrix[a * n + b]);
}

static void put_loose(listing *to, const rv_loose_matrix *loose) {
    const int w = to->self->stiffness->space->components;
    const int size = loose->nodes.count * w;
    double complex rates[RV_POWERS];
    rv_rate_powers(to->self->stiffness->range, loose->kind, rates);
    for (int a = 0; a < size; a++)
        for (int b = 0; b <= a; b++)
            put(to, loose->nodes.items[a / w] * w + a % w, loose->nodes.items[b / w] * w + b % w,
                a == b, rv_at_power(rates, to->x) * loose->matrix[a * size + b]);
}

static int64_t list_entries(const void *source, const rv_entry_list *list) {
    const rv_harmonic_factors *self = source;
    const rv_harmonic_operator *stiffness = self->stiffness;
    const rv_unknowns *map = &stiffness->space->unknowns;
    listing to = {self, list, list->at ? CMPLX(list->at[0], list->at[1]) : 0, 0};
    for (int32_t c = 0; c < stiffness->space->cell_count; c++)
        put_cell(&to, c);
    for (int i = 0; i < stiffness->loose_count; i++)
        put_loose(&to, &stiffness->loose[i]);
    for (int32_t i = 0; i < map->count; i++) {
        const int32_t node = rv_unknown_node(map, i);
        if (!self->eliminated[node])
            put(&to, i, i, true, rv_at_power(stiffness->inertia[node], to.x));
        if (stiffness->held[i] && list->put)
            list->put(list->context, to.count, i, i, 1, 0);
        to.count += stiffness->held[i];
    }
    return to.count;
}

// Inner nodes that nothing but their element and their mass acts on.
static void choose_nodes(rv_harmonic_factors *self) {
    const rv_harmonic_operator *stiffness = self->stiffness;
    const rv_space *space = stiffness->space;
    for (int32_t c = 0; c < space->cell_count; c++) {
        const rv_element element = rv_space_element(space, c);
        for (int n = 0; n < element.node_count; n++)
            self->eliminated[element.nodes[n]] = rv_basis_node_is_inner(element.basis, n);
    }
    for (int32_t i = 0; i < space->unknowns.count; i++)
        self->eliminated[rv_unknown_node(&space->unknowns, i)] &= !stiffness->held[i];
    for (const rv_loose_matrix *loose = stiffness->loose;
         loose < stiffness->loose + stiffness->loose_count; loose++)
        for (int32_t i = 0; i < loose->nodes.count; i++)
            self->eliminated[loose->nodes.items[i]] = false;
}

static condensed_cell order_cell(const rv_harmonic_factors *self, const rv_element *element) {
    const int w = self->stiffness->space->components;
    const int size = element->node_count * w;
    condensed_cell cell = {0, 0, RV_NEW(self->pool, int16_t, size),
                           .unknowns = RV_NEW(self->pool, int32_t, size)};
    for (int inner = 1; inner >= 0; inner--) {
        cell.inner = cell.size;
        for (int i = 0; i < size; i++) {
            if (self->eliminated[element->nodes[i / w]] != inner)
                continue;
            cell.places[cell.size] = (int16_t)i;
            cell.unknowns[cell.size++] = element->nodes[i / w] * w + i % w;
        }
    }
    cell.ways = RV_NEW(self->pool, float complex, cell.size *cell.inner);
    return cell;
}

rv_harmonic_factors *rv_harmonic_factors_create(rv_pool *pool,
                                                const rv_harmonic_operator *stiffness, bool single,
                                                rv_error *error) {
    const rv_space *space = stiffness->space;
    rv_harmonic_factors *self = RV_NEW(pool, rv_harmonic_factors, 1);
    *self = (rv_harmonic_factors){pool, stiffness,
                                  single ? &rv_mumps_complex_single : &rv_mumps_complex_double,
                                  .eliminated = RV_NEW(pool, bool, space->node_count),
                                  .cells = RV_NEW(pool, condensed_cell, space->cell_count)};
    if (single)
        choose_nodes(self);
    int most = 1;
    for (int32_t c = 0; c < space->cell_count; c++) {
        const rv_element element = rv_space_element(space, c);
        const condensed_cell *cell = &self->cells[c];
        if (space->present[c])
            self->cells[c] = order_cell(self, &element);
        most = RV_MAX(most, cell->size);
        self->cost.bytes += 8.0 * cell->size * cell->inner;
        self->cost.operations += 2.0 * cell->size * cell->size * cell->inner;
    }
    self->matrix = RV_NEW(pool, double complex, most *most);
    self->dense = RV_NEW(pool, float complex, (most + 2) * most);
    self->pivots = RV_NEW(pool, int, most);
    rv_pool *scratch = rv_pool_create();
    const rv_graph graph =
        rv_graph_create(scratch, space->node_count, rv_blocks_cliques(scratch, stiffness->blocks));
    self->factors = self->method->analyse(
        pool,
        &(rv_sparse_system){&space->unknowns, &graph, stiffness->held, true,
                            stiffness->blocks->domain->where, .left_out = self->eliminated,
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

bool rv_harmonic_solve(const rv_harmonic_factors *self, double complex *vector, rv_error *error) {
    const condensed_cell *const end = self->cells + self->stiffness->space->cell_count;
    float complex *given = self->dense;
    for (const condensed_cell *cell = self->cells; cell < end; cell++) {
        if (!cell->inner)
            continue;
        float complex *found = given + cell->size;
        for (int i = 0; i < cell->inner; i++)
            given[i] = (float complex)vector[cell->unknowns[i]];
        cgemv_("T", &cell->inner, &cell->size, &(float complex){1}, cell->ways, &cell->inner, given,
               &(int){1}, &(float complex){0}, found, &(int){1});
        for (int i = 0; i < cell->size; i++)
            vector[cell->unknowns[i]] =
                i < cell->inner ? found[i] : vector[cell->unknowns[i]] - found[i];
    }
    if (!self->method->solve(self->factors, (double *)vector, error))
        return false;
    for (const condensed_cell *cell = self->cells; cell < end; cell++) {
        if (!cell->inner)
            continue;
        for (int i = 0; i < cell->size; i++)
            given[i] = (float complex)vector[cell->unknowns[i]];
        cgemv_("N", &cell->inner, &(int){cell->size - cell->inner}, &(float complex){-1},
               cell->ways + cell->inner * cell->inner, &cell->inner, given + cell->inner, &(int){1},
               &(float complex){1}, given, &(int){1});
        for (int i = 0; i < cell->inner; i++)
            vector[cell->unknowns[i]] = given[i];
    }
    return true;
}
