// The elimination of inner unknowns: which they are, and its dense algebra.
#include "solver/algebra/front.h"
#include "solver/algebra/substructures.h"
#include "tests/solver/jobs.h"

#include <math.h>

enum { SIDE = 24, ROW = SIDE + 1, MOST_NODES = 40 };

static float complex random_number(void) {
    const double real = random_between(-1, 1);
    return (float complex)(real + I * random_between(-1, 1));
}

// With the outer motion known, the inner motion and the outer forces must come out as they are.
static void check_front(int size, int inner) {
    float complex *matrix = RV_NEW(pool, float complex, size *size);
    float complex *motion = RV_NEW(pool, float complex, size);
    float complex *vector = RV_NEW(pool, float complex, size + RV_FRONT_SPARE);
    for (int a = 0; a < size; a++) {
        motion[a] = random_number();
        for (int b = a; b < size; b++)
            matrix[a * size + b] = random_number() + (a == b ? 3 * sqrtf((float)size) + 2 : 0);
    }
    for (int a = 0; a < size; a++)
        for (int b = 0; b < size; b++)
            vector[a] += matrix[a < b ? a * size + b : b * size + a] * motion[b];
    rv_front front = {size, inner, NULL};
    front.factors = RV_NEW(pool, float complex, rv_front_factor_count(&front));
    rv_front_eliminate(&front, matrix);
    rv_front_forward(&front, vector);
    for (int a = inner; a < size; a++) {
        for (int b = inner; b < size; b++)
            vector[a] -= matrix[a < b ? a * size + b : b * size + a] * motion[b];
        assert_below(cabsf(vector[a]), 1e-4);
        vector[a] = motion[a];
    }
    rv_front_backward(&front, vector);
    for (int a = 0; a < size; a++)
        assert_below(cabsf(vector[a] - motion[a]), 3e-6);
}

static void a_front_of_any_size_solves_its_equations(NO_STATE) {
    for (int size = 1; size < 110; size += 9)
        for (int inner = 0; inner <= size; inner += 1 + inner / 3)
            check_front(size, inner);
}

// A grid of squares, whose right side is tied to its left.
static rv_cliques tube(void) {
    const rv_cliques squares = {SIDE * SIDE, RV_NEW(pool, rv_indices, SIDE * SIDE)};
    for (int e = 0; e < squares.count; e++) {
        squares.items[e] = (rv_indices){4, RV_NEW(pool, int32_t, 4)};
        for (int k = 0; k < 4; k++)
            squares.items[e].items[k] = (e / SIDE + k / 2) * SIDE + (e + k % 2) % SIDE;
    }
    return squares;
}

static bool has_within(const rv_substructures *plan, int32_t whole, int32_t part) {
    while (part >= 0 && part != whole)
        part = plan->items[part].whole;
    return part == whole;
}

// The outer nodes of a part stand in the same order in its whole.
static void check_order(const rv_substructure *part, const rv_substructure *whole) {
    const rv_indices outer = rv_outer_nodes(part);
    int32_t found = 0;
    for (int32_t i = 0; i < whole->nodes.count && found < outer.count; i++)
        found += whole->nodes.items[i] == outer.items[found];
    assert_int_equal(found, outer.count);
}

static void a_node_is_eliminated_once_and_with_all_its_elements(NO_STATE) {
    const rv_cliques squares = tube();
    bool kept[SIDE * ROW] = {false};
    for (int n = 0; n < SIDE * ROW; n++)
        kept[n] = random_between(0, 1) < 0.05;
    rv_substructures plan;
    assert_true(rv_substructures_plan(pool, SIDE * ROW, squares, kept, MOST_NODES, "tube", &plan,
                                      &(rv_error){0}));
    const rv_graph incidence = rv_cliques_by_node(pool, SIDE * ROW, squares);
    int times[SIDE * ROW] = {0};
    int total = 0;
    for (int32_t s = 0; s < plan.count; s++) {
        const rv_substructure *own = &plan.items[s];
        assert_in_range(own->nodes.count, own->inner + 1, MOST_NODES);
        if (own->whole >= 0)
            check_order(own, &plan.items[own->whole]);
        for (const int32_t *node = own->nodes.items; node < own->nodes.items + own->inner; node++) {
            times[*node]++;
            for (int64_t i = incidence.first[*node]; i < incidence.first[*node + 1]; i++)
                assert_true(has_within(&plan, s, incidence.columns[i]));
        }
        total += own->inner;
    }
    for (int n = 0; n < SIDE * ROW; n++) {
        assert_int_equal(times[n], plan.eliminated[n]);
        assert_false(kept[n] && plan.eliminated[n]);
    }
    assert_true(total > SIDE * ROW / 2);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(a_front_of_any_size_solves_its_equations),
        TEST(a_node_is_eliminated_once_and_with_all_its_elements),
    };
    return cmocka_run_group_tests(tests, start_mpi, stop_mpi);
}
