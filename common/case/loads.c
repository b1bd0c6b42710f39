#include "common/case/parts.h"
#include "common/case/study/parts.h"

#include <math.h>

// Among the stages that have been read; an empty one if there is none.
static rv_stage first_with_wave(const rv_case *setup) {
    for (int s = 0; s < setup->stage_count; s++)
        if (rv_stage_has_wave(&setup->stages[s]))
            return setup->stages[s];
    return (rv_stage){0};
}

static void read_wave(rv_section *section, rv_stage *stage, rv_case *result) {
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
    wave.motion = (rv_wave_motion)rv_get_choice(section, "motion",
                                                "incident|outcrop|surface|within|rigid-base", 0);
    wave.depth = rv_get_number(
        section, wave.motion == RV_WITHIN ? rv_need(section, "depth") : "depth", RV_UNIT_LENGTH, 0);
    if (wave.depth < 0 || (wave.motion != RV_WITHIN && rv_get(section, "depth")))
        rv_complain(
            section, "depth",
            "it goes with 'motion: within', and counts down from the ground; correct one of them");
    if (wave.type == RV_WAVE_RAYLEIGH && wave.angle != 0)
        rv_complain(section, "angle", "a Rayleigh wave travels along the ground; remove the angle");
    if (wave.type == RV_WAVE_RAYLEIGH && wave.motion != RV_INCIDENT && wave.motion != RV_SURFACE)
        rv_complain(section, "motion",
                    "a Rayleigh wave's signal is the upward motion of the ground; write 'surface'");
    wave.separate_sides = rv_get_choice(section, "sides", "same|separate", 0) == 1;
    if (wave.separate_sides && wave.type == RV_WAVE_RAYLEIGH)
        rv_complain(section, "sides", "a Rayleigh wave needs one ground level; remove the key");
    const rv_stage earlier = stage->wave_count ? *stage : first_with_wave(result);
    if (earlier.wave_count && wave.separate_sides != earlier.waves[0].separate_sides)
        rv_complain(section, "sides", "the waves share one site; give them all the same value");
    wave.origin = rv_get_tuple(section, "origin", RV_UNIT_LENGTH);
    if (components) {
        rv_stage_read_components(section, &wave, stage, result);
    } else {
        const bool studied = result->study && result->study->record_count && !stage->folder;
        wave.signal =
            studied ? rv_study_wave_signal(section, result) : rv_case_read_signal(section, result);
        *RV_APPEND(section->pool, stage->waves, stage->wave_count) = wave;
    }
    rv_section_end(section);
}

void rv_stage_read_waves(rv_section *owner, rv_stage *stage, rv_case *result) {
    rv_sections all = rv_get_sections(owner, "wave");
    if (all.count > 0 && result->problem != RV_SOIL_DYNAMICS)
        rv_complain(owner, "wave",
                    "only soil dynamics takes an incident wave; remove it, or write 'problem: "
                    "soildynamics'");
    const rv_stage earlier = first_with_wave(result);
    const bool from_file = rv_stage_read_wave_file(all, stage, result);
    for (int i = 0; i < all.count && !from_file; i++)
        read_wave(&all.items[i], stage, result);
    if (all.count && rv_stage_has_wave(&earlier) && from_file != (earlier.wave_file != NULL))
        rv_complain(owner, "wave",
                    rv_format(owner->pool,
                              "plane waves and a wave from a file cannot share one site, and the "
                              "stage at %s has the other kind; use one kind in all stages",
                              earlier.where));
}
