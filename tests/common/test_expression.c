#include "common/expression.h"
#include "tests/support/support.h"

#include <math.h>

static rv_value parse(const char *text, rv_error *error) {
    rv_value value = {0};
    bool parsed = rv_value_parse(pool, text, RV_UNIT_STRESS, "case.yaml:3: tx", &value, error);
    assert_int_equal(parsed, rv_ok(error));
    return value;
}

static void expressions_agree_with_c(NO_STATE) {
    const double at[3] = {random_between(1, 2), random_between(1, 2), random_between(1, 2)};
    const double x = at[0];
    const double t = 0.3;
    const struct {
        const char *text;
        double expected;
        bool uses_space, uses_time;
    } cases[] = {
        {"-2.5e3", -2500, false, false},
        {"2 kPa", 2000, false, false},
        {"(3 < x < 4) + 2 * (0 <= x / 2 < min(x, 3) <= 2) + 4 * (5 > x > 4)", 2, true, false},
        {"2^3^2 * pi", 512 * M_PI, false, false},
        {"(1/4) MPa", 250000, false, false},
        {"-x^2 + y/z", -x * x + at[1] / at[2], true, false},
        {"1e5 * sin(2*pi*t) * (t <= 1)", 1e5 * sin(2 * M_PI * t), false, true},
        {"x >= 1 && t != 1 ? log(x) : 7", log(x), true, true},
        {"(t == 0.3) * min(x, 5)", x, true, true},
        {"-((1 - x) * t) kN/m^2", -1000 * (1 - x) * t, true, true},
    };
    for (int i = 0; i < RV_LENGTH(cases); i++) {
        rv_error error = {0};
        rv_value value = parse(cases[i].text, &error);
        assert_string_equal(error.message, "");
        assert_near(rv_value_at(&value, at, t), cases[i].expected, 1e-14 * fabs(cases[i].expected));
        assert_true(value.given && value.uses_space == cases[i].uses_space &&
                    value.uses_time == cases[i].uses_time);
        assert_int_equal(value.expression != NULL, value.uses_space || value.uses_time);
    }
}

static void faulty_expressions_are_refused(NO_STATE) {
    const char *const cases[][2] = {
        {"2 * L", "unknown name 'L'"},
        {"sine(x)", "cannot read"},
        {"(x + 1", "cannot read"},
        {"x +", "cannot read"},
        {"x kPa", "unit last"},
        {"", "cannot read"},
        {"x = 3", "assigns"},
        {"1,5", "is a list"},
        {"1/0", "not a finite"},
        {"nan", "not a finite"},
        {"2 mm", "wrong dimension"},
        {"(2 * x) kN", "wrong dimension"},
        {"2 x", "unknown unit 'x'"},
        {"\"a\"", "cannot read"},
        {rv_format(pool, "x + %020000d", 1), "shorten it"},
    };
    for (int i = 0; i < RV_LENGTH(cases); i++) {
        rv_error error = {0};
        parse(cases[i][0], &error);
        assert_contains(error.message, cases[i][1]);
        assert_contains(error.message, "case.yaml:3: tx: ");
        assert_int_equal(error.status, RV_BAD_INPUT);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(expressions_agree_with_c),
        TEST(faulty_expressions_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
