// Elements that move between ranks as yielding spreads.
#include "tests/soil/ground.h"
#include "tests/support/sites.h"

// Only the soil at one end yields, so one of two ranks has nearly all the work.
static void elements_move_and_the_answer_stays(NO_STATE) {
    write_block(4000, 40, 3, "order: 4",
                "problem: soildynamics\nties: [[bottom, top]]\nabsorbing: {groups: right}\n"
                "materials: {body: {vs: 100, nu: 0.3, rho: 1800, Q: 30, frequency: 1,\n"
                "                   iwan: {reference_strain: 0.01 %, surfaces: 100}}}\n"
                "initial: {vy: (x < 1700) * sin(pi * x / 34)}\ntime: {duration: 0.6, step: 5e-4}\n"
                "receivers: {a: [500, 20], b: [1710, 20]}\nsolver: {precision: double}\n"
                "output: {snapshots: 3, energy: true}\n");
    ravine("run case.yaml -o other -np 2");
    assert_contains(ravine("run case.yaml -o out -np 2 -set solver.rebalance=on"), "Rebalances");
    assert_true(json_number("out/summary.json", "rebalances") >= 1);
    assert_below(folder_error("other", "receivers/velocity.csv"), 1e-9);
    assert_below(folder_error("other", "energy.csv"), 1e-9);
    assert_true(file_exists("out/paraview/fields_0002.vtu"));
    assert_false(file_exists("out/checkpoint.h5"));
}

int main(void) {
    const struct CMUnitTest tests[] = {TEST(elements_move_and_the_answer_stays)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
