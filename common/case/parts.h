// Each function reads its keys from the top of a case, or from the section given.
#ifndef RAVINE_COMMON_CASE_PARTS_H
#define RAVINE_COMMON_CASE_PARTS_H

#include "common/case/section.h"
#include "common/case/soil/soil.h"
#include "common/case/stages.h"
#include "common/materials/grading.h"
#include "common/text/table.h"

void rv_case_read_column(rv_section *top, rv_case *result);
void rv_case_read_mesh(rv_section *top, rv_case *result);
void rv_case_read_damage(rv_section *top, rv_case *result);
void rv_case_read_absorbing(rv_section *top, rv_case *result);
void rv_case_read_rigid(rv_section *top, rv_case *result);
void rv_case_read_ties(rv_section *top, rv_case *result);
void rv_case_read_initial(rv_section *top, rv_case *result);
void rv_case_read_solver(rv_section *top, rv_case *result);
void rv_case_read_receivers(rv_section *top, rv_case *result);
void rv_case_read_output(rv_section *top, rv_case *result);
void rv_case_read_requests(rv_section *top, rv_section *output, rv_case *result);
void rv_case_read_storeys(rv_section *output, rv_case *result);
// -1, and `key` is refused, if there is none of this name.
int rv_case_find_receiver(const rv_section *item, const char *key, const rv_case *setup,
                          const char *name);
// Once the materials are read.
void rv_case_read_structure(rv_section *top, rv_case *result);
void rv_case_read_cuts(rv_section *output, rv_requests *requests);
// Refuses a name of the user's, the key of `item`, that cannot be a file's.
void rv_check_file_name(const rv_section *item, const char *name);
void rv_case_read_drm_outputs(rv_section *output, rv_case *result);

// Reads what the materials depend on: which analyses are dynamic, and their gravity.
rv_sections rv_case_open_stages(rv_section *top, rv_case *result);
// Leaves room for those that the stages add, since a law may point at its material.
void rv_case_read_materials(rv_section *top, rv_sections stages, rv_case *result);
// Before the stages add any.
void rv_case_find_column_materials(rv_section *top, rv_case *result);
// Once the materials are read: the rest of each stage, and of the case's own run.
void rv_case_read_analyses(rv_section *top, rv_sections stages, rv_case *result);

// The parts of one analysis, whose `owner` is a stage's section or the top.
void rv_stage_read_conditions(rv_section *owner, rv_stage *stage, rv_case *result);
void rv_stage_read_waves(rv_section *owner, rv_stage *stage, rv_case *result);
// Returns whether the waves are an H5DRM file.
bool rv_stage_read_wave_file(rv_sections waves, rv_stage *stage, rv_case *result);
// The top's `doublecouple` holds in a stage that has none.
void rv_stage_read_sources(rv_section *top, rv_section *owner, int index, rv_stage *stage,
                           rv_case *result);
// A scheme that tells whether the analysis is dynamic, before its `time` is read.
rv_scheme rv_usual_scheme(const rv_case *setup, bool dynamic);
// The stage's loads must have been read, since a record gives the duration.
void rv_stage_read_time(rv_section *owner, rv_stage *stage, rv_case *result);

// Appends a material for each key of the section.
void rv_case_add_materials(rv_section *all, rv_case *result);

// The text of the file that `key` names, which joins the case's source; NULL after an error.
const char *rv_case_read_file(rv_section *section, const char *key, rv_case *result,
                              const char **path);
// The same for a table that the key `file` names.
bool rv_case_read_table(rv_section *section, rv_case *result, const char **path,
                        rv_text_table *table);

// The key `signal` of a wave: a displacement.
rv_signal rv_case_read_signal(rv_section *owner, rv_case *result);
// A factor, for which a record gives its displacement if `is_motion`; NULL when `owner` has no
// signal.
const rv_signal *rv_case_read_optional_signal(rv_section *owner, bool is_motion, rv_case *result);
// A source's. With a `corner` frequency above 0, that is the signal's, which is Brune's unless the
// case has another.
rv_signal *rv_case_read_source_signal(rv_section *owner, double corner, rv_case *result);
// A signal whose keys are those of `own`, which is `name` in the section, and then of `shared`.
rv_signal rv_case_read_merged_signal(rv_section *section, const char *name, const rv_entry *own,
                                     const rv_entry *shared, rv_case *result);
// The keys `components` and `signal` of a wave: adds a copy of `common` for each component.
void rv_stage_read_components(rv_section *owner, const rv_wave *common, rv_stage *stage,
                              rv_case *result);
// The remaining keys of a signal that is a record; ends the section. NULL after an error.
rv_trace *rv_case_read_record(rv_section *section, bool is_motion, rv_case *result);

// The keys `damping` and `Q` of a material whose elastic constants are known.
void rv_case_read_damping(rv_section *owner, rv_grading *grading, rv_material *material,
                          rv_case *result);
// The first column whose heading has one of the words, as for rv_text_mentions; or -1.
int rv_case_column_about(const rv_text_table *table, const char *words);
// A number, an expression of x, y, z and depth, or a table against depth.
rv_property rv_case_read_property(rv_section *section, const char *key, rv_unit_kind kind,
                                  rv_case *setup);
// The same for a number of per cent, which may or may not have the sign.
rv_property rv_case_read_percentage(rv_section *section, const char *key, rv_case *setup);
// Refuses a table with an impossible row, which could lie between all the points of a mesh.
void rv_case_check_rows(rv_section *section, const char *key, const rv_property *property,
                        rv_given which);
// The key `curves` of a material; NULL if it has none.
const rv_curves *rv_case_read_curves(rv_section *owner, const rv_material *material,
                                     rv_case *setup);
// A material's K0, or NULL.
const rv_property *rv_case_read_lateral_ratio(rv_section *section, rv_case *setup);
// Once the stages are read: geostatic stress needs a first analysis whose gravity holds it.
void rv_case_check_geostatic(rv_section *top, rv_case *result);
// Of a material with curves, once it has its constants.
void rv_case_check_weight(rv_section *section, const rv_material *material);
// The keys of `section`, which the caller ends. Its name is NULL if the case leaves it out.
rv_design_spectrum rv_case_read_design_spectrum(rv_section *section, double damping,
                                                rv_case *setup);

// Whether a material has one of the keys `beam`, `truss` and `shell`.
bool rv_material_is_of_members(rv_section *owner);
// Reads that key, once the material has all else.
void rv_case_read_cross_section(rv_section *owner, const rv_case *setup, rv_material *material);
// The key `damage` of a material.
void rv_case_read_damage_law(rv_section *owner, rv_case *result, rv_material *material);
// Once all the materials are read: `analysis`, and the keys that go with it.
void rv_case_choose_method(rv_section *top, rv_case *result);
// Once all is read: gives a column its boundaries.
void rv_case_complete_column(rv_section *top, rv_case *result);
// Once the signals are surveyed: refuses what the frequency domain cannot do.
void rv_case_check_harmonic(rv_section *top, const rv_case *result);
void rv_case_check_rigid(rv_section *top, const rv_case *setup);
// Once all is read: refuses what a damage run cannot do.
void rv_case_check_damage(rv_section *top, const rv_case *result);

typedef struct {
    rv_signal *signal;
    const char *where;
} rv_signal_use;

typedef struct {
    int count;
    rv_signal_use *items;
} rv_signal_uses;

// Those of the waves, sources and conditions.
rv_signal_uses rv_stage_signals(rv_pool *pool, const rv_stage *stage);
// The same in all dynamic analyses, and in all the runs of a study.
rv_signal_uses rv_case_signals(rv_pool *pool, const rv_case *setup);
// When the last record ends; 0 with none.
double rv_stage_records_end(rv_pool *pool, const rv_stage *stage);
// Measures the expressions among them, once the duration is known.
bool rv_case_survey_signals(rv_pool *pool, rv_case *result, rv_error *error);
// Fits each material's Q over its band, which by default follows the signals.
bool rv_case_fit_damping(rv_pool *pool, rv_case *result, rv_strings *warnings, rv_error *error);

// Whether anything acts in its own run.
bool rv_case_is_loaded(const rv_case *setup);
// Of a case that has been read without error.
void rv_case_add_warnings(rv_pool *pool, rv_case *result);

// Of its own run; see also rv_case_moves.
static inline bool rv_case_is_static(const rv_case *setup) {
    return setup->problem == RV_LINEAR_ELASTICITY || setup->problem == RV_DAMAGE ||
           setup->problem == RV_MODAL;
}

// Such runs are long, so their defaults favour speed.
static inline bool rv_case_is_explicit_soil(const rv_case *setup) {
    return setup->problem == RV_SOIL_DYNAMICS && rv_case_steps_explicitly(setup);
}

// Whether it is a list of so many plain values.
bool rv_entry_is_row(const rv_entry *entry, int width);

#endif
