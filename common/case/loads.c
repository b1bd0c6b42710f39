#include "common/case/parts.h"

#include <math.h>

static rv_wave read_wave(rv_section *section, rv_case *result) {
    rv_wave wave = {.where = section->where};
    wave.type =
        (rv_wave_type)rv_get_choice(section, rv_need(section, "type"), "P|SV|SH|Rayleigh", 0);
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
    wave.signal = rv_case_read_signal(section, result);
    rv_section_end(section);
    return wave;
}

void rv_case_read_waves(rv_section *top, rv_case *result) {
    rv_sections all = rv_get_sections(top, "wave");
    if (all.count > 0 && result->problem != RV_SOIL_DYNAMICS)
        rv_complain(top, "wave",
                    "only soil dynamics takes an incident wave; remove it, or write 'problem: "
                    "soildynamics'");
    for (int i = 0; i < all.count; i++) {
        rv_wave wave = read_wave(&all.items[i], result);
        *RV_APPEND(top->pool, result->waves, result->wave_count) = wave;
    }
}

static rv_source read_source(rv_section *section, rv_case *result) {
    rv_source source = {.where = section->where};
    rv_get_choice(section, "type", "force", 0);
    source.at = rv_get_tuple(section, rv_need(section, "at"), RV_UNIT_LENGTH);
    source.force = rv_get_tuple(section, rv_need(section, "force"), RV_UNIT_FORCE);
    source.signal = rv_case_read_optional_signal(section, false, result);
    rv_section_end(section);
    return source;
}

void rv_case_read_sources(rv_section *top, rv_case *result) {
    rv_sections all = rv_get_sections(top, "sources");
    for (int i = 0; i < all.count; i++)
        *RV_APPEND(top->pool, result->sources, result->source_count) =
            read_source(&all.items[i], result);
}
