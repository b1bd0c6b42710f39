#include "common/units.h"
#include "tests/support/support.h"

#include <math.h>

static void units_convert_to_si(NO_STATE) {
    const struct {
        const char *text;
        rv_unit_kind kind;
        double value;
    } cases[] = {
        {"-1.5e3", RV_UNIT_STRESS, -1500},
        {"200 GPa", RV_UNIT_STRESS, 2e11},
        {"3 N/mm^2", RV_UNIT_STRESS, 3e6},
        {"2km/s ", RV_UNIT_SPEED, 2000},
        {"1000 ft/s", RV_UNIT_SPEED, 304.8},
        {"2 t/m^3", RV_UNIT_DENSITY, 2000},
        {"1.8 g/cm\xC2\xB3", RV_UNIT_DENSITY, 1800},
        {"0.5 g", RV_UNIT_ACCELERATION, 4.903325},
        {"20 ms", RV_UNIT_TIME, 0.02},
        {"2 kHz", RV_UNIT_FREQUENCY, 2000},
        {"1 rad/s", RV_UNIT_FREQUENCY, 0.5 / M_PI},
        {"5 kN/m", RV_UNIT_FORCE, 5000},
        {"2 %", RV_UNIT_NONE, 0.02},
        {"1 km", RV_UNIT_SCALE, 1000},
        {"3 km/s", RV_UNIT_ANY, 3000},
        {"30", RV_UNIT_ANGLE, M_PI / 6},
        {"30 deg", RV_UNIT_ANGLE, M_PI / 6},
        {"30\xC2\xB0", RV_UNIT_ANGLE, M_PI / 6},
        {"0.5 rad", RV_UNIT_ANGLE, 0.5},
        {"1.5D+03", RV_UNIT_LENGTH, 1500},
        {"2d-1 KM/S", RV_UNIT_SPEED, 200},
        {"1 Mm", RV_UNIT_LENGTH, 1e6},
        {"1.9 gr/cm3", RV_UNIT_DENSITY, 1900},
        {"1.9 gm/cc", RV_UNIT_DENSITY, 1900},
        {"100 pcf", RV_UNIT_DENSITY, 100 * 0.45359237 / (0.3048 * 0.3048 * 0.3048)},
        {"3 Mpa", RV_UNIT_STRESS, 3e6},
        {"3 KN/m2", RV_UNIT_STRESS, 3e3},
        {"1 kg/cm2", RV_UNIT_STRESS, 98066.5},
        {"1 tsf", RV_UNIT_STRESS, 2000 * 0.45359237 * 9.80665 / (0.3048 * 0.3048)},
        {"4 kNm", RV_UNIT_MOMENT, 4e3},
        {"1e7 dyn-cm", RV_UNIT_MOMENT, 1},
        {"5 CM/S2", RV_UNIT_ACCELERATION, 0.05},
        {"10 feet per second", RV_UNIT_SPEED, 3.048},
    };
    for (int i = 0; i < RV_LENGTH(cases); i++) {
        rv_error error = {0};
        double value = NAN;
        rv_units_parse(pool, cases[i].text, cases[i].kind, "key", &value, &error);
        assert_string_equal(error.message, "");
        assert_near(value / cases[i].value, 1, 1e-12);
    }
}

static void wrong_units_and_numbers_are_refused(NO_STATE) {
    const struct {
        const char *text;
        rv_unit_kind kind;
        const char *cause;
    } cases[] = {
        {"2 km", RV_UNIT_SPEED, "wrong dimension"},
        {"18 kN/m^3", RV_UNIT_DENSITY, "wrong dimension"},
        {"2 s", RV_UNIT_FREQUENCY, "wrong dimension"},
        {"2 s/m", RV_UNIT_SPEED, "wrong dimension"},
        {"20 %", RV_UNIT_ANGLE, "wrong dimension"},
        {"20 deg", RV_UNIT_ANY, "wrong dimension"},
        {"2 blorps", RV_UNIT_LENGTH, "unknown unit"},
        {"2 000", RV_UNIT_NONE, "not a finite number"},
        {"1,5", RV_UNIT_NONE, "not a finite number"},
        {"fast", RV_UNIT_SPEED, "not a finite number"},
        {"nan", RV_UNIT_NONE, "not a finite number"},
        {"1e308 km", RV_UNIT_LENGTH, "not a finite number"},
        {"", RV_UNIT_NONE, "not a finite number"},
    };
    for (int i = 0; i < RV_LENGTH(cases); i++) {
        rv_error error = {0};
        double value = 0;
        rv_units_parse(pool, cases[i].text, cases[i].kind, cases[i].text, &value, &error);
        assert_contains(error.message, cases[i].cause);
        assert_int_equal(error.status, RV_BAD_INPUT);
    }
}

static void units_in_doubt_are_refused(NO_STATE) {
    const char *const cases[][2] = {
        {"2 ton/m3", "short_ton"}, {"2 mt/m3", "short_ton"}, {"1 kg/m3 50", "unknown unit"}};
    for (int i = 0; i < RV_LENGTH(cases); i++) {
        rv_error error = {0};
        assert_false(
            rv_units_parse(pool, cases[i][0], RV_UNIT_DENSITY, "key", &(double){0}, &error));
        assert_contains(error.message, cases[i][1]);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {TEST(units_in_doubt_are_refused), TEST(units_convert_to_si),
                                       TEST(wrong_units_and_numbers_are_refused)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
