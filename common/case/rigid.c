// The keys `rigid`, `massless` and `impedance`.
#include "common/base/vector.h"
#include "common/case/parts.h"
#include "common/case/soil/soil.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_FREQUENCIES = 2000 };

// A list, or {from, to, count}.
static void read_frequencies(rv_section *owner, rv_impedance_case *impedance) {
    const rv_entry *entry = rv_get(owner, rv_need(owner, "frequencies"));
    if (entry && entry->kind == RV_ENTRY_MAP) {
        rv_section range = rv_get_section(owner, "frequencies");
        const double last = rv_get_positive(&range, rv_need(&range, "to"), RV_UNIT_FREQUENCY, 1);
        impedance->count = rv_get_integer(&range, "count", 2, MOST_FREQUENCIES, 40);
        const double first =
            rv_get_number(&range, "from", RV_UNIT_FREQUENCY, last / impedance->count);
        impedance->frequencies = RV_NEW(owner->pool, double, impedance->count);
        for (int i = 0; i < impedance->count; i++)
            impedance->frequencies[i] = first + (last - first) * i / (impedance->count - 1);
        rv_section_end(&range);
    } else {
        impedance->count = rv_get_words(owner, "frequencies").count;
        impedance->frequencies = RV_NEW(owner->pool, double, impedance->count + 1);
        rv_get_numbers(owner, "frequencies", RV_UNIT_FREQUENCY, impedance->count,
                       impedance->frequencies);
    }
    qsort(impedance->frequencies, (size_t)impedance->count, sizeof(double), rv_compare_doubles);
    if (entry && (impedance->count == 0 || impedance->count > MOST_FREQUENCIES ||
                  impedance->frequencies[0] < 0))
        rv_complain(owner, "frequencies",
                    "give up to 2000 of 0 Hz or more, as in [0.5, 1, 2] or {to: 10, count: 40}");
}

void rv_case_read_rigid(rv_section *top, rv_case *result) {
    rv_soil_case *soil = result->soil;
    soil->rigid = rv_get_groups(top, "rigid");
    soil->massless = rv_get_groups(top, "massless");
    rv_section section = rv_get_section(top, "impedance");
    if (!section.map)
        return;
    rv_impedance_case *impedance = &soil->impedance;
    const rv_group_name group = {rv_get_text(&section, rv_need(&section, "group"), ""),
                                 rv_where(&section, "group")};
    impedance->about = rv_get_tuple(&section, "about", RV_UNIT_LENGTH);
    read_frequencies(&section, impedance);
    rv_section_end(&section);
    while (impedance->body < soil->rigid.count &&
           strcmp(soil->rigid.items[impedance->body].name, group.name) != 0)
        impedance->body++;
    if (impedance->body == soil->rigid.count) {
        soil->rigid.items = RV_COPY(top->pool, soil->rigid.items, soil->rigid.count);
        *RV_APPEND(top->pool, soil->rigid.items, soil->rigid.count) = group;
    }
}

void rv_case_check_rigid(rv_section *top, const rv_case *setup) {
    const rv_soil_case *soil = setup->soil;
    if (soil->impedance.count && (setup->method == RV_TIME_DOMAIN || setup->study))
        rv_complain(
            top, "impedance",
            "it is found in the frequency domain, in a dynamic case with no study; "
            "write 'analysis: frequency-domain', with a frequency of 0 for the static stiffness");
    if (soil->impedance.count && soil->impedance.frequencies[0] == 0 && !setup->dirichlet.count)
        rv_complain(top, "impedance",
                    "absorbing boundaries hold nothing at 0 Hz; start from a small "
                    "frequency, or hold the ground with `dirichlet`");
    if (rv_case_is_impedance_alone(setup) && setup->method == RV_EQUIVALENT_LINEAR)
        rv_complain(top, "analysis",
                    "nothing shakes the soil; add a wave, or write 'analysis: frequency-domain'");
    if (soil->massless.count && setup->method == RV_TIME_DOMAIN &&
        (setup->problem != RV_MODAL || rv_case_moves(setup)))
        rv_complain(
            top, "massless",
            "only modes and the frequency domain take a group with no mass; write 'analysis: "
            "frequency-domain' in a dynamic case");
    if (soil->rigid.count && ((setup->method == RV_TIME_DOMAIN && rv_case_moves(setup)) ||
                              rv_case_is_nonlinear(setup) || setup->problem == RV_DAMAGE))
        rv_complain(
            top, "rigid",
            "a rigid group needs a linear static or a frequency-domain analysis; "
            "write 'analysis: frequency-domain', or give the group a stiff material instead");
}
