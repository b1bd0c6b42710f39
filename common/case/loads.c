#include "common/case/parts.h"

#include <math.h>

static void read_wave(rv_section *section, rv_case *result) {
    rv_wave wave = {.where = section->where};
    const bool components = rv_get(section, "components");
    if (components && (rv_get(section, "type") || rv_get(section, "angle")))
        rv_complain(
            section, "components",
            "each comes up vertically, as the wave that moves its way; remove type and angle");
    if (!components)
        wave.type =
            (rv_wave_type)rv_get_choice(section, rv_need(section, "type"), "P|SV|SH|Rayleigh", 0);
    wave.azimuth = rv_get_number(section, "azimuth", RV_UNIT_ANGLE, 0);
    wave.angle = rv_get_number(section, "angle", RV_UNIT_ANGLE, 0);
    if (fabs(wave.angle) > M_PI / 2 - 1e-12)
        rv_complain(section, "angle",
                    "the wave must come from below; give degrees from the vertical, above -90 and "
                    "below 90");
    wave.motion = (rv_wave_motion)rv_get_choice(section, "motion", "incident|outcrop|surface", 0);
    if (wave.type == RV_WAVE_RAYLEIGH && wave.angle != 0)
        rv_complain(section, "angle", "a Rayleigh wave travels along the ground; remove the angle");
    if (wave.type == RV_WAVE_RAYLEIGH && wave.motion == RV_OUTCROP)
        rv_complain(section, "motion",
                    "a Rayleigh wave's signal is the upward motion of the ground; write 'surface'");
    wave.separate_sides = rv_get_choice(section, "sides", "same|separate", 0) == 1;
    if (wave.separate_sides && wave.type == RV_WAVE_RAYLEIGH)
        rv_complain(section, "sides", "a Rayleigh wave needs one ground level; remove the key");
    if (result->wave_count && wave.separate_sides != result->waves[0].separate_sides)
        rv_complain(section, "sides", "the waves share one site; give them all the same value");
    wave.origin = rv_get_tuple(section, "origin", RV_UNIT_LENGTH);
    if (components) {
        rv_case_read_components(section, &wave, result);
    } else {
        wave.signal = rv_case_read_signal(section, result);
        *RV_APPEND(section->pool, result->waves, result->wave_count) = wave;
    }
    rv_section_end(section);
}

void rv_case_read_waves(rv_section *top, rv_case *result) {
    rv_sections all = rv_get_sections(top, "wave");
    if (all.count > 0 && result->problem != RV_SOIL_DYNAMICS)
        rv_complain(top, "wave",
                    "only soil dynamics takes an incident wave; remove it, or write 'problem: "
                    "soildynamics'");
    if (rv_case_read_wave_file(all, result))
        return;
    for (int i = 0; i < all.count; i++)
        read_wave(&all.items[i], result);
}
