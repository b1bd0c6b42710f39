// A design spectrum: a code's, or a table.
#include "common/case/parts.h"
#include "common/text/table_values.h"

#include <math.h>

enum { EUROCODE, ASCE, TABLE };

// No design is for more, so a larger one is a slip in the unit.
static const double GREATEST_ACCELERATION = 100;

// A bare number could be in g or in m/s2, and a wrong guess would go unseen.
static double read_acceleration(rv_section *section, const char *key) {
    const double value = rv_get_positive(section, rv_need(section, key), RV_UNIT_ACCELERATION, 1);
    const char *rest = rv_text_number(rv_get_text(section, key, ""), &(double){0});
    if ((rest && !*rest) || value > GREATEST_ACCELERATION)
        rv_complain(section, key, "give up to 10 g, with its unit, as in 0.3 g or 2.9 m/s2");
    return value;
}

static rv_design_spectrum read_eurocode(rv_section *section, double damping) {
    const double acceleration = read_acceleration(section, "ag");
    const int ground = rv_get_choice(section, rv_need(section, "ground"), "A|B|C|D|E", 0);
    const int type = rv_get_integer(section, "spectrum", 1, 2, 1);
    return rv_eurocode_spectrum(acceleration, ground, type, damping);
}

static rv_design_spectrum read_asce(rv_section *section, double damping) {
    const double short_period = read_acceleration(section, "SDS");
    const double one_second = read_acceleration(section, "SD1");
    const double long_period = rv_get_positive(section, "TL", RV_UNIT_TIME, 8);
    if (fabs(damping - 0.05) > 1e-9)
        rv_complain(section, NULL,
                    "ASCE 7's spectrum is for 5 % damping; remove output.spectra.damping, or give "
                    "a table");
    if (!section->missing && long_period < one_second / short_period)
        rv_complain(section, "TL",
                    "it is under SD1 / SDS, where the plateau ends; check all three");
    return rv_asce_spectrum(short_period, one_second, long_period);
}

static double read_unit(rv_section *section, rv_text_table *table, int column) {
    static const rv_unit_topic topic = {RV_UNIT_ACCELERATION, "sa|psa|accel|spectr", ""};
    const char *given = rv_get_text(section, "unit", NULL);
    double unit = 0;
    if (given)
        unit = rv_units_leading(given, RV_UNIT_ACCELERATION, NULL);
    else if (table)
        unit = rv_table_unit(section->pool, table, column, &topic, section->error);
    if (unit == 0)
        rv_complain(section, "unit",
                    "the accelerations have no known unit; add 'unit: g' or 'unit: m/s2'");
    return unit;
}

static void add_row(rv_section *section, const char *where, double period, double acceleration,
                    rv_design_spectrum *spectrum) {
    if (period < 0 ||
        (spectrum->row_count && period <= spectrum->rows[spectrum->row_count - 1][0]) ||
        !(acceleration > 0 && acceleration <= GREATEST_ACCELERATION))
        rv_refuse(section->error,
                  "%s: %s: periods must rise, and accelerations be from above 0 to 10 g; correct "
                  "this row, or the unit",
                  where, section->path);
    double *row = *RV_APPEND(section->pool, spectrum->rows, spectrum->row_count);
    row[0] = period;
    row[1] = acceleration;
}

static rv_design_spectrum read_table(rv_section *section, rv_case *setup) {
    rv_design_spectrum spectrum = {.name = "design"};
    const rv_entry *list = rv_get(section, "table");
    const char *path = NULL;
    rv_text_table table = {0};
    if (!list && rv_get(section, rv_need(section, "file")) &&
        rv_case_read_table(section, setup, &path, &table) && table.columns != 2)
        rv_complain(section, "file", "expected two columns, the period and the acceleration");
    if (rv_case_column_about(&table, "freq|hz") >= 0)
        rv_complain(section, "file", "it lists frequencies; give periods, which are 1 over them");
    const int periods = rv_case_column_about(&table, "period") == 1;
    const double unit = read_unit(section, table.columns == 2 ? &table : NULL, 1 - periods);
    rv_strings_extend(section->pool, &setup->notes, &table.notes);
    for (int r = 0; r < table.rows && rv_ok(section->error); r++)
        add_row(section, rv_format(section->pool, "%s:%d", path, table.lines[r]),
                table.values[2 * r + periods], unit * table.values[2 * r + 1 - periods], &spectrum);
    for (int r = 0; list && r < list->count; r++) {
        const rv_entry *pair = &list->items[r];
        double row[2] = {-1, 0};
        for (int k = 0; k < 2 && rv_entry_is_row(pair, 2); k++)
            rv_units_parse(section->pool, pair->items[k].text, k ? RV_UNIT_NONE : RV_UNIT_TIME,
                           pair->where, &row[k], section->error);
        add_row(section, pair->where, row[0], unit * row[1], &spectrum);
    }
    if (spectrum.row_count < 2)
        rv_complain(section, NULL, "give at least two pairs of period and acceleration");
    return spectrum;
}

rv_design_spectrum rv_case_read_design_spectrum(rv_section *section, double damping,
                                                rv_case *setup) {
    if (!section->map)
        return (rv_design_spectrum){0};
    const bool listed =
        rv_document_find(section->map, "table") || rv_document_find(section->map, "file");
    const int code = rv_get_choice(section, "code", "eurocode-8|asce-7|table", listed ? TABLE : -1);
    if (code < 0)
        rv_complain(section, NULL,
                    "add 'code: eurocode-8' or 'code: asce-7', or a table or a file");
    return code == EUROCODE ? read_eurocode(section, damping)
           : code == ASCE   ? read_asce(section, damping)
                            : read_table(section, setup);
}
