// Elements that move between ranks as yielding spreads.
#include "tests/soil/ground.h"
#include "tests/support/sites.h"

// Only the soil at one end yields, so one of two ranks has nearly all the work.
static void elements_move_and_the_answer_stays(NO_STATE) {
    write_block(4000, 40, 3, "order: 4",
                "problem: soildynamics\nties: [[bottom, top]]\nabsorbing: {groups: right}\n"
                "materials: {body: {vs: 100, nu: 0.3, rho: 1800, Q: 30, frequency: 1,\n"
                "                   iwan: {reference_strain: 0.01 %, surfaces: 100}}}\n"
                "initial: {vy: (x < 1700) * sin(pi * x / 34)}\ntime: {step: 5e-4}\n"
                "receivers: {a: [500, 20], b: [1710, 20]}\nsolver: {precision: double}\n"
                "output: {snapshots: 3, energy: true}\n");
    // A move must pay for itself, which on a busy machine takes a longer run.
    const char *flags = "";
    double moves = 0;
    for (int times = 1; times <= 27 && moves < 1; times *= 3) {
        flags = rv_format(pool, "-np 2 -set time.duration=%g", 0.6 * times);
        ravine("run case.yaml -o out -set solver.rebalance=on %s", flags);
        moves = json_number("out/summary.json", "rebalances");
    }
    assert_true(moves >= 1);
    ravine("run case.yaml -o other %s", flags);
    assert_below(folder_error("other", "receivers/velocity.csv"), 1e-9);
    assert_below(folder_error("other", "energy.csv"), 1e-9);
    assert_true(file_exists("out/paraview/fields_0002.vtu"));
    assert_false(file_exists("out/checkpoint.h5"));
}

int main(void) {
    const struct CMUnitTest tests[] = {TEST(elements_move_and_the_answer_stays)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
