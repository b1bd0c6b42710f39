// The sections of the report that every run has, and what they are made from.
#ifndef RAVINE_POSTPROC_REPORT_PARTS_H
#define RAVINE_POSTPROC_REPORT_PARTS_H

#include "common/case/soil/soil.h"
#include "common/document.h"
#include "postproc/job/nodes.h"
#include "postproc/plot/plot.h"
#include "postproc/report/report.h"

// What the run's report tells of a stage.
typedef struct {
    bool reported, finished;
    double movement; // the greatest in its snapshots; NaN if that is not known
    rv_checks checks;
} rv_stage_outcome;

typedef struct {
    const rv_post_job *job;
    rv_report *report;
    const rv_entry *summary; // NULL if it cannot be read
    rv_position *places;
    rv_action action;
    bool dynamic, finished;
    const rv_stage_outcome *stages; // in the report of the case's own run
} rv_report_context;

// NULL if it cannot be read.
const rv_entry *rv_read_summary(rv_pool *pool, const rv_results *results);
// NaN and "" for a key that `map` (which may be NULL) lacks.
double rv_fact(const rv_entry *map, const char *key);
const char *rv_fact_text(const rv_entry *map, const char *key);
// "0.42 %", "12 %", "250 %".
const char *rv_percent(rv_pool *pool, double share);
// To three digits, with a prefix: "94 mm", "1.25 MN/m".
const char *rv_with_unit(rv_pool *pool, double value, const char *unit);
// "0.51 g".
const char *rv_in_g(rv_pool *pool, double acceleration);
// Whether a 2D model stands for a unit of thickness, as a plane frame alone does not.
bool rv_is_slice(const rv_model *model);
// "N" or "N m", on a unit of thickness in a slice.
const char *rv_resultant_unit(const rv_model *model, bool moment);
// "(1.5, -20)", to a thousandth of the model's size.
const char *rv_describe_place(const rv_post_job *job, const double x[3]);
// The same for a drawn node.
const char *rv_describe_node_place(const rv_post_job *job, int64_t node);
// Adds a cell to a table's row: to three digits, or a dash if it is not finite.
void rv_add_number(rv_pool *pool, rv_strings *cells, double value);
// One column of a history, for all samples.
double *rv_report_history(const rv_report_context *context, const char *history, int column);

void rv_report_on_verdict(const rv_report_context *context);
// The part of it that asks whether the run has ended.
void rv_judge_completion(const rv_report_context *context);
// The part of it that asks whether the materials and their contacts can be as the model has them.
void rv_judge_materials(const rv_report_context *context);
// `warnings` are the postprocessor's; the run's are in the summary.
void rv_report_on_warnings(const rv_report_context *context, const rv_strings *warnings);
// In a stage's report, what that stage does. In the run's, a list of them all.
void rv_report_on_stages(const rv_report_context *context);
// Last of all: adds the stages' cautions and problems that the run's own verdict lacks.
void rv_judge_stages(const rv_report_context *context);
void rv_judge_absent_points(const rv_report_context *context);
void rv_report_on_model(const rv_report_context *context);
void rv_report_on_input(const rv_report_context *context);
void rv_report_on_sources(const rv_report_context *context);
// Also writes force_displacement.svg.
void rv_report_on_damage(const rv_report_context *context, rv_strings *warnings);
void rv_report_on_plasticity(const rv_report_context *context);
// Those of a modal run, or of the structure on a fixed base.
void rv_report_on_modes(const rv_report_context *context);
void rv_report_on_section_forces(const rv_report_context *context);
void rv_report_on_fields(const rv_report_context *context);
// The findings on strain, on lasting displacement and on a static run, with their table.
void rv_report_on_deformation(const rv_report_context *context);
// Also writes each section's points and envelopes.
void rv_report_on_cuts(const rv_report_context *context);
// Also writes reactions.png if the case asks. A picture that cannot be drawn is a warning.
void rv_report_on_reactions(const rv_report_context *context, rv_strings *warnings);
// Adds to the verdict too.
void rv_report_on_energy(const rv_report_context *context);
void rv_report_on_accuracy(const rv_report_context *context);
void rv_report_on_run(const rv_report_context *context);

void rv_report_on_impedance(const rv_report_context *context);
// What was read from the records and done to them, under the present section.
void rv_report_on_records(const rv_report_context *context);
// The periods, in seconds, at which the report opens with the spectrum.
enum { RV_USUAL_PERIOD_COUNT = 7 };
extern const double rv_usual_periods[RV_USUAL_PERIOD_COUNT];
// A title for the rows, "PGA", and those periods.
rv_strings rv_spectrum_heads(rv_pool *pool, const char *rows);
// study_findings.c. `axis` is that along which the receivers move most.
void rv_report_study_findings(const rv_report_context *context, char axis);
// All of a study's report but its warnings and its closing sections.
void rv_report_on_study(const rv_report_context *context);
// `least` is empty, or says where the mesh carries least.
void rv_judge_resolution(const rv_report_context *context, double carried, double needed,
                         const char *least);

// soil.c
void rv_judge_iteration(const rv_report_context *context);
void rv_judge_strain_range(const rv_report_context *context, double strain, const char *finding);
void rv_report_on_soil(const rv_report_context *context);
void rv_show_profile(const rv_report_context *context, const rv_stored_table *table, int index,
                     const char *caption);
// `prefix` starts the names of their tables.
void rv_show_curves(const rv_report_context *context, const char *prefix);
void rv_show_soil_fields(const rv_report_context *context); // fields.c
void rv_show_final_shape(const rv_report_context *context); // the same
// Adds a column against the table's first, as a curve `like` this one, unless it is missing or has
// nothing positive. One of statistics gives its mean, and with a thick pen its scatter too.
bool rv_plot_column(rv_pool *pool, const rv_stored_table *table, const char *column, double scale,
                    rv_curve like, bool upright, rv_panel *panel);

// design.c: a spectrum with no name adds nothing.
void rv_add_design_curve(const rv_post_job *job, const rv_design_spectrum *spectrum,
                         rv_panel *panel);
void rv_write_design_spectrum(const rv_post_job *job);

// One sentence on what -verify found; NULL for a run without it.
const char *rv_describe_verification(const rv_report_context *context);

#endif
