#include "common/case/parts.h"

#include "common/base/vector.h"
#include "common/case/study/study.h"
#include "common/text/text.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { CHECKPOINT_SECONDS = 600 };
enum { DEFAULT_SNAPSHOTS = 50, MOST_SNAPSHOTS = 100000, DEFAULT_PERIODS = 100 };
enum { MOST_LINE_POINTS = 10000 };

// In the order of rv_field_flag's bits.
static const char FIELD_LETTERS[] = "uva";
static const char *const FIELD_NAMES[] = {"displacement", "velocity", "acceleration", "strain",
                                          "stress"};

void rv_case_read_receivers(rv_section *top, rv_case *result) {
    rv_section all = rv_get_section(top, "receivers");
    result->receiver_count = rv_section_size(&all);
    result->receivers = RV_NEW(top->pool, rv_receiver, result->receiver_count);
    for (int i = 0; i < result->receiver_count; i++) {
        rv_receiver *receiver = &result->receivers[i];
        rv_section item = rv_section_item(&all, i, &receiver->name);
        receiver->at = rv_get_tuple(&item, receiver->name, RV_UNIT_LENGTH);
    }
}

// 0 for an unknown name.
static unsigned field_named(const char *word) {
    for (int i = 0; i < RV_LENGTH(FIELD_NAMES); i++)
        if (rv_text_same_word(word, FIELD_NAMES[i]))
            return 1U << i;
    return 0;
}

// 0 unless the word is a run of the fields' letters.
static unsigned fields_lettered(const char *word) {
    unsigned fields = 0;
    for (; *word; word++) {
        const char *letter = strchr(FIELD_LETTERS, tolower((unsigned char)*word));
        if (letter)
            fields |= 1U << (letter - FIELD_LETTERS);
        else if (*word != ' ')
            return 0;
    }
    return fields;
}

// PSD's spellings, and ours. Like the displacement, damage is written unasked.
static bool asks_for_damage(const char *word) {
    static const char *const words[] = {"phi", "uphi", "d", "ud", "damage"};
    for (int i = 0; i < RV_LENGTH(words); i++)
        if (rv_text_same_word(word, words[i]))
            return true;
    return false;
}

// Letters choose among the motions only, so a structure keeps its strain and stress unless the
// fields are listed by name.
static unsigned read_fields(rv_section *section, const rv_case *result) {
    rv_strings listed = rv_get_words(section, "fields");
    rv_strings words =
        rv_text_split(section->pool, rv_strings_join(section->pool, &listed, ","), ',');
    unsigned named = 0;
    unsigned lettered = RV_FIELD_DISPLACEMENT;
    for (int i = 0; listed.count > 0 && i < words.count; i++) {
        const char *word = words.items[i];
        if (asks_for_damage(word) && !result->damage)
            rv_complain(section, "fields",
                        "only `problem: damage` has a damage field; use the letters u, v and a");
        if (asks_for_damage(word))
            continue;
        if (!field_named(word) && !fields_lettered(word))
            rv_complain(
                section, "fields",
                rv_format(
                    section->pool,
                    "unknown value '%s'; use the letters u (displacement), v "
                    "(velocity) and a (acceleration), as in uva, and the words strain and stress",
                    word));
        named |= field_named(word);
        lettered |= fields_lettered(word);
    }
    if (!named && result->problem != RV_SOIL_DYNAMICS &&
        (result->problem != RV_MODAL || result->stage_count))
        named = RV_FIELD_STRAIN | RV_FIELD_STRESS;
    return named | lettered;
}

static void read_reactions(rv_section *section, rv_case *result) {
    rv_output_case *output = &result->output;
    int method =
        rv_get_choice(section, "reactions", "variational|stress-based|variational-based", 0);
    output->reactions = method == 1 ? RV_STRESS_BASED : RV_VARIATIONAL;
    output->plot_reactions = rv_get_switch(section, "plot_reactions", false);
    output->moments_about = rv_get_tuple(section, "moments_about", RV_UNIT_LENGTH);
    if (rv_case_all_loads(section->pool, result).dirichlet.count > 0)
        return;
    const char *const keys[] = {"reactions", "plot_reactions", "moments_about"};
    for (int i = 0; i < RV_LENGTH(keys); i++)
        rv_warn_unused(section, keys[i], "the case has no dirichlet conditions to react", result);
    output->plot_reactions = false;
}

static void read_spectra(rv_section *owner, rv_case *result) {
    rv_output_case *output = &result->output;
    rv_section section = rv_get_section(owner, "spectra");
    output->spectral_damping = rv_get_number(&section, "damping", RV_UNIT_NONE, 0.05);
    if (output->spectral_damping < 0 || output->spectral_damping >= 1)
        rv_complain(&section, "damping",
                    "give a share of critical damping from 0 to below 1, such as 0.05 or 5 %");
    int given = rv_get_words(&section, "periods").count;
    output->period_count = given > 0 ? given : DEFAULT_PERIODS;
    output->periods = RV_NEW(owner->pool, double, output->period_count);
    for (int i = 0; i < output->period_count; i++)
        output->periods[i] = 0.02 * pow(10 / 0.02, i / (DEFAULT_PERIODS - 1.0));
    rv_get_numbers(&section, "periods", RV_UNIT_TIME, output->period_count, output->periods);
    qsort(output->periods, (size_t)output->period_count, sizeof(double), rv_compare_doubles);
    if (output->periods[0] <= 0)
        rv_complain(&section, "periods", "each must be positive, as in [0.1, 0.5, 2]");
    rv_section design = rv_get_section(&section, "design");
    result->soil->design = rv_case_read_design_spectrum(&design, output->spectral_damping, result);
    rv_section_end(&design);
    if (!rv_case_moves(result))
        rv_warn_unused(owner, "spectra", "a static run has no acceleration", result);
    rv_section_end(&section);
}

static void read_line(rv_section *owner, rv_case *result) {
    rv_output_case *output = &result->output;
    rv_section section = rv_get_section(owner, "line");
    const char *tables = rv_get_text(&section, "tables", FIELD_LETTERS);
    output->line_tables = fields_lettered(tables);
    if (!output->line_tables && !rv_text_same_word(tables, "none"))
        rv_complain(&section, "tables",
                    "give letters from u (displacement), v (velocity) and a (acceleration), as in "
                    "uva, or the word none");
    output->line_points = rv_get_integer(&section, "points", 2, MOST_LINE_POINTS,
                                         0); // 0: to suit a line or a surface
    if (!rv_case_moves(result))
        rv_warn_unused(&section, "points", "a static run has no spectra", result);
    if (result->problem != RV_SOIL_DYNAMICS || rv_case_is_column(result))
        rv_warn_unused(&section, "group", "only a mesh in soil dynamics has an output line",
                       result);
    else
        output->line_group =
            (rv_group_name){rv_get_text(&section, "group", NULL), rv_where(&section, "group")};
    rv_section_end(&section);
}

static void read_profiles(rv_section *owner, rv_case *result) {
    rv_soil_case *soil = result->soil;
    rv_section all = rv_get_section(owner, "profiles");
    if (!rv_case_moves(result) &&
        rv_warn_unused(owner, "profiles", "a static run has no shaking", result))
        return;
    for (int i = 0; i < rv_section_size(&all); i++) {
        rv_receiver *profile = RV_APPEND(owner->pool, soil->profiles, soil->profile_count);
        rv_section item = rv_section_item(&all, i, &profile->name);
        profile->at = (rv_tuple){rv_get_words(&item, profile->name).count,
                                 .where = rv_where(&item, profile->name)};
        if (profile->at.count < 1 || profile->at.count > 2)
            rv_complain(
                &item, profile->name,
                "give the place of a vertical line: [x], or in 3D its two level coordinates");
        else
            rv_get_numbers(&item, profile->name, RV_UNIT_LENGTH, profile->at.count, profile->at.x);
        rv_check_file_name(&item, profile->name);
    }
}

void rv_case_read_output(rv_section *top, rv_case *result) {
    rv_output_case *output = &result->output;
    rv_section section = rv_get_section(top, "output");
    output->snapshots = rv_get_integer(&section, "snapshots", 0, MOST_SNAPSHOTS,
                                       rv_case_is_column(result) ? 0 : DEFAULT_SNAPSHOTS);
    if (rv_case_is_study(result) && output->snapshots > 0 && rv_get(&section, "snapshots"))
        rv_strings_add(
            top->pool, &result->notes,
            "a study keeps no snapshots; -set study.only=N solves run N with all its output");
    output->snapshots *= !rv_case_is_study(result);
    output->fields = read_fields(&section, result);
    unsigned rates = RV_FIELD_VELOCITY | RV_FIELD_ACCELERATION;
    if (!rv_case_moves(result) && (output->fields & rates)) {
        rv_strings_add(top->pool, &result->warnings,
                       "%s: output.fields: a static run has no velocity or acceleration to write",
                       rv_where(&section, "fields"));
        output->fields &= ~rates;
    }
    output->energy = rv_get_switch(
        &section, "energy", !rv_case_is_explicit_soil(result) && result->problem != RV_MODAL);
    if (result->method != RV_TIME_DOMAIN) {
        if (output->energy)
            rv_warn_unused(&section, "energy", "only a run in time keeps the balance of energy",
                           result);
        output->energy = false;
    }
    if (!rv_text_same_word(rv_get_text(&section, "checkpoints", ""), "never"))
        result->checkpoint_seconds =
            rv_get_positive(&section, "checkpoints", RV_UNIT_TIME, CHECKPOINT_SECONDS);
    read_reactions(&section, result);
    read_spectra(&section, result);
    read_line(&section, result);
    read_profiles(&section, result);
    rv_case_read_requests(top, &section, result);
    rv_case_read_drm_outputs(&section, result);
    output->transfer = (rv_reference_motion)rv_get_choice(&section, "transfer",
                                                          "incident|outcrop|1d", RV_TO_OUTCROP);
    if (rv_case_all_loads(top->pool, result).wave_count == 0)
        rv_warn_unused(&section, "transfer", "the case has no plane wave to refer to", result);
    rv_section_end(&section);
}
