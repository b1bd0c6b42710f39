// The case: what the user asked for, checked and in SI or the model's own units.
// Each `where` reads "case.yaml:12" (or names the flag) and starts messages about its item.
#ifndef RAVINE_COMMON_CASE_H
#define RAVINE_COMMON_CASE_H

#include "common/constitutive.h"
#include "common/expression.h"
#include "common/materials/material.h"
#include "common/pool.h"
#include "common/signal.h"
#include "common/text/items.h"
#include "common/waves/wave.h"

#include <math.h>

// All that a case is made from. Model files carry it, so later programs need no other file.
typedef struct {
    rv_strings paths;    // the case file first, then the text files that it names
    rv_strings contents; // of each, as UTF-8
    rv_strings settings; // "KEY.PATH=VALUE" from the command line, applied in order
} rv_case_source;

typedef enum {
    RV_SOIL_DYNAMICS,
    RV_LINEAR_ELASTICITY,
    RV_ELASTODYNAMICS,
    RV_DAMAGE,
    RV_MODAL
} rv_problem;
typedef enum {
    RV_CENTRAL_DIFFERENCE,
    RV_NEWMARK,
    RV_HHT,
    RV_GENERALIZED_ALPHA,
    RV_STATIC,
    RV_HARMONIC // no steps: frequency by frequency
} rv_scheme;

// How the case's own run is solved, if it is dynamic.
typedef enum { RV_TIME_DOMAIN, RV_FREQUENCY_DOMAIN, RV_EQUIVALENT_LINEAR } rv_method;

typedef enum { RV_SINGLE, RV_DOUBLE } rv_precision;
typedef enum { RV_LOCAL_STEPS_AUTO, RV_LOCAL_STEPS_ON, RV_LOCAL_STEPS_OFF } rv_local_stepping;
typedef enum {
    RV_KERNEL_AUTO,
    RV_KERNEL_AVX512,
    RV_KERNEL_AVX2,
    RV_KERNEL_BASELINE,
    RV_KERNEL_REFERENCE
} rv_kernel_choice;

typedef struct rv_damage_case rv_damage_case;       // in case/damage.h
typedef struct rv_soil_case rv_soil_case;           // in case/soil/soil.h
typedef struct rv_study_case rv_study_case;         // in case/study/study.h
typedef struct rv_requests rv_requests;             // in case/requests.h
typedef struct rv_structure_case rv_structure_case; // in case/structure/structure.h

typedef struct {
    const char *name;
    double value;
    const char *where;
} rv_parameter;

// The ground to which the level top of a solid mesh is moved.
typedef struct {
    const char *where;   // NULL: there is none
    const char *file;    // an elevation grid; NULL: `elevation` gives it
    rv_value elevation;  // of x and y
    const char *formula; // the same, as typed
    double blend;        // this near the interior's sides it eases to the level top
    const char *stretch; // the group that takes up the relief; NULL: the topmost
} rv_terrain;

typedef struct {
    const char *file, *where; // the path is usable from the mesher's working folder
    int parameter_count;
    rv_parameter *parameters;
    int order;    // 0: 4 for quadrilaterals and hexahedra in soil dynamics, otherwise 2
    double scale; // multiplies the mesh's coordinates; the case's own are already scaled
    double up[3]; // along an axis; zero: find it from the strip
    double fmax;  // the script sizes its elements to carry this frequency; 0: it has its own sizes
    int sized_for_order; // the degree at which they carry it
    bool allow_shell;    // set by -allow-shell; no key does, so that a case cannot grant it itself
    rv_terrain terrain;
    rv_group_names strip;
    const char *strip_where; // NULL: `strip` is not given, and the groups' numbers say which it is
    int dimension;           // 0: as the mesh shows
    int pieces;              // along an edge of a beam or shell; 0: as many as `order`
} rv_mesh_case;

// A support, traction or body force. In a static run, a value with neither t nor a signal grows
// in proportion to t, which goes from 0 to 1.
typedef struct {
    rv_group_names groups;
    rv_tuple point;          // a support at one node, in place of groups
    rv_value values[3];      // by axis
    rv_value pressure;       // tractions: pushes against the outward normal
    const rv_signal *signal; // multiplies the values; may be NULL
    const char *where;
    rv_value rotations[3]; // supports: by axis
    int power; // tractions: of the length that their unit divides by; 0 for bare numbers
} rv_condition;

typedef struct {
    int count;
    rv_condition *items;
} rv_conditions;

// How a static or implicit step finds equilibrium when materials are nonlinear.
typedef struct {
    bool picard;      // with the elastic stiffness, in place of Newton's tangent
    double tolerance; // of the out-of-balance forces, as a share of the forces at work
    int iterations;   // before a step is cut
} rv_equilibrium_case;

// The second group's nodes move with those of the first, from which it is a translation.
typedef struct {
    rv_group_name first, second;
} rv_tie;

typedef enum { RV_PARAXIAL, RV_PML } rv_absorbing_type;

typedef struct {
    rv_absorbing_type type;
    rv_group_names groups;
    double thickness;  // of a PML; 0: automatic
    double reflection; // in theory, at normal incidence
    double power;      // of the profile
    bool unnamed;      // `groups` holds the default, for which group 7000 may stand in
    bool by_default;   // the case did not say: group 1 absorbs if the mesh has it
    const char *where;
} rv_absorbing;

typedef enum { RV_FORCE, RV_MOMENT, RV_DOUBLE_COUPLE } rv_source_type;

// A point source, or one row of a fault. What its type does not use is 0.
typedef struct {
    rv_source_type type;
    rv_tuple at;
    rv_tuple force; // in 2D, [0, 0, fz] drives antiplane motion
    double tensor[3][3];
    double strike, dip, rake; // radians
    double moment, potency;   // one of them; potency is slip times area
    const rv_signal *signal;  // a fault's rows share one. NULL: constant, as for an rv_condition
    double start;             // delays the signal; never negative
    const rv_material *presumed_rock; // that which set the corner frequency, unless the case chose
    const char *where;
    double torque[3]; // with a force, on a structure
} rv_source;

typedef struct {
    const char *name;
    rv_tuple at;
} rv_receiver;

typedef struct {
    double duration; // 1 in a static run
    double step;     // 0: automatic; in a static run, 1 over the number of load steps
    rv_scheme scheme;
    double alpha_m, alpha_f, beta, gamma; // of an implicit scheme; the alphas weigh the old step
    const char *step_where;
} rv_time_case;

// A group that a stage builds or, with a material, that one's key and so all its groups.
typedef struct {
    rv_group_name group;
    int material; // index into rv_case.materials; -1 for the one that it has
} rv_addition;

// One analysis of a case. Its loads and supports stay on afterwards, until they are released.
typedef struct {
    const char *name, *where;
    rv_tuple gravity;
    rv_conditions tractions, body_forces;
    int steps;          // of a static stage, as given; 0 for the default
    const char *folder; // of its output, such as "stages/dig"; NULL for the case's own run
    rv_time_case time;
    rv_conditions dirichlet;
    int wave_count, source_count;
    rv_wave *waves;
    const struct rv_wave_file *wave_file; // in place of `waves`; NULL with none
    rv_source *sources;
    // The model numbers supports and sources through the whole case: its own, then each stage's.
    int first_support, first_source;
    const rv_value (*initial)[3]; // as in rv_case; NULL but for the case's own run
    rv_group_names removed;
    int addition_count;
    rv_addition *additions;
    int released_by;     // the stage at whose start its loads and supports end; 0 for none
    bool out_of_balance; // at its start: it releases, digs or builds, or follows a dynamic stage
    bool modal;          // it finds modes, and is otherwise as a static one with no load
} rv_stage;

typedef enum {
    RV_FIELD_DISPLACEMENT = 1 << 0,
    RV_FIELD_VELOCITY = 1 << 1,
    RV_FIELD_ACCELERATION = 1 << 2,
    RV_FIELD_STRAIN = 1 << 3,
    RV_FIELD_STRESS = 1 << 4, // with von Mises stress
} rv_field_flag;

typedef enum { RV_TO_INCIDENT, RV_TO_OUTCROP, RV_TO_1D, RV_REFERENCE_COUNT } rv_reference_motion;

typedef enum { RV_VARIATIONAL, RV_STRESS_BASED } rv_reaction_method;

typedef struct {
    int snapshots;
    unsigned fields; // rv_field_flag bits; displacement is always among them
    bool energy;
    rv_reaction_method reactions;
    bool plot_reactions;
    rv_tuple moments_about;  // the origin unless given
    double spectral_damping; // of the response spectra, as a share of critical
    int period_count;
    double *periods;              // rising
    rv_reference_motion transfer; // that of the plotted transfer functions
    unsigned line_tables;         // rv_field_flag bits of the line's histories that become tables
    int line_points;              // the most that have spectra
    rv_group_name line_group;     // with no name, group 2
} rv_output_case;

typedef struct {
    rv_case_source source;
    const char *path;     // of the case file
    const char *resolved; // the case as YAML, with the settings applied
    rv_strings warnings;
    rv_strings notes; // what was read from each record and done to it, a step a line
    bool reads_files; // false when rebuilt from its source

    const char *title;
    rv_problem problem;
    bool plane_stress;
    rv_mesh_case mesh;
    int material_count, wave_count, source_count, receiver_count;
    rv_material *materials;
    const char *materials_where;
    rv_wave *waves;
    const struct rv_wave_file *wave_file; // in place of `waves`; NULL with none
    int drm_output_count;
    struct rv_drm_output *drm_outputs;
    rv_source *sources;
    rv_receiver *receivers;
    rv_conditions dirichlet, tractions, body_forces;
    rv_tuple gravity;       // an acceleration
    rv_value initial[2][3]; // displacement, then velocity, by axis
    int tie_count;
    rv_tie *ties;
    rv_absorbing absorbing;
    rv_time_case time;
    const rv_damage_case *damage; // NULL in other problems
    rv_output_case output;
    rv_precision precision;  // solver.precision
    rv_kernel_choice kernel; // solver.kernel
    rv_local_stepping local_stepping;
    rv_equilibrium_case equilibrium;
    int stage_count;
    rv_stage *stages;
    double checkpoint_seconds; // output.checkpoints, by the wall clock; 0: only when interrupted
    bool precision_given;      // otherwise the solver may raise `precision` to double
    bool first_format;         // it comes from a model file of format 1, and has that one's Q
    rv_method method;          // `analysis`
    rv_soil_case *soil;
    rv_study_case *study; // NULL with none
    rv_requests *requests;
    bool rebalance; // solver.rebalance
    rv_structure_case *structure;
} rv_case;

static inline bool rv_case_is_nonlinear(const rv_case *setup) {
    bool found = false;
    for (int m = 0; m < setup->material_count; m++)
        found = found || setup->materials[m].nonlinear;
    return found;
}

// Whether motion comes in from outside, as plane waves or from a file, in any stage or its own run.
static inline bool rv_case_has_wave(const rv_case *setup) {
    bool found = setup->wave_count || setup->wave_file;
    for (int s = 0; s < setup->stage_count; s++)
        found = found || setup->stages[s].wave_count || setup->stages[s].wave_file;
    return found;
}

// The band of the signals of all its dynamic analyses together. `highest` is 0 when a load may hold
// any frequency.
rv_signal_band rv_case_band(const rv_case *setup);
// The longest step that follows such signals closely; infinite when there are none.
double rv_accurate_step(const rv_signal_band *band);

// Reads a case file and the files that it names. `settings` may be NULL.
rv_case *rv_case_read(rv_pool *pool, const char *path, const rv_strings *settings, rv_error *error);
// The same for a case file whose text is at hand.
rv_case *rv_case_read_text(rv_pool *pool, const char *path, const char *text,
                           const rv_strings *settings, rv_error *error);
// The same where some of the files that it names are at hand too.
rv_case *rv_case_read_source(rv_pool *pool, const rv_case_source *source,
                             const rv_strings *settings, rv_error *error);
// Rebuilds a case from its source, with no file access; `settings` come after the source's own.
rv_case *rv_case_parse(rv_pool *pool, const rv_case_source *source, const rv_strings *settings,
                       rv_error *error);
// Fades each record's spectrum out from `frequency` (0: no limit) to 1.5 times it, and notes the
// loss. A large loss is also added to `warnings`, which may be NULL. Call it once.
bool rv_case_limit_records(rv_pool *pool, rv_case *setup, double frequency, rv_strings *warnings,
                           rv_error *error);

#endif
