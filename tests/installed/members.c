// The type and the place of every member of a structure.
#include "interface.h"

#define MEMBER(owner, name) (((owner *)0)->name)
// Members are only appended, since a program may initialise them by position.
#define PLACED(owner, name, end, ...)                                                              \
    _Static_assert(SAME(__typeof__(MEMBER(owner, name)), __VA_ARGS__) &&                           \
                       offsetof(owner, name) - (end) < _Alignof(__VA_ARGS__),                      \
                   #owner "." #name)
#define FIRST(owner, name, ...) PLACED(owner, name, 0, __VA_ARGS__)
#define NEXT(owner, before, name, ...)                                                             \
    PLACED(owner, name, offsetof(owner, before) + sizeof MEMBER(owner, before), __VA_ARGS__)

FIRST(rv_error, status, rv_status);
NEXT(rv_error, status, message, char[2048]);

FIRST(rv_strings, count, int);
NEXT(rv_strings, count, items, const char **);

FIRST(rv_topology, name, const char *);
NEXT(rv_topology, name, dimension, int);
NEXT(rv_topology, dimension, corner_count, int);
NEXT(rv_topology, corner_count, face_count, int);
NEXT(rv_topology, face_count, simplex, bool);
NEXT(rv_topology, simplex, face_shape, rv_shape);
NEXT(rv_topology, face_shape, faces, rv_corners[6]);

FIRST(rv_basis, shape, rv_shape);
NEXT(rv_basis, shape, degree, int);
NEXT(rv_basis, degree, node_count, int);
NEXT(rv_basis, node_count, xi, double (*)[3]);
NEXT(rv_basis, xi, support, rv_corners *);
NEXT(rv_basis, support, weights, double *);
NEXT(rv_basis, weights, axis_points, double[9]);
NEXT(rv_basis, axis_points, powers, int (*)[4]);
NEXT(rv_basis, powers, coefficients, double *);

FIRST(rv_constitutive, parameters, const void *);
NEXT(rv_constitutive, parameters, state_size, int);
NEXT(rv_constitutive, state_size, symmetric, bool);
NEXT(rv_constitutive, symmetric, cost, double);
NEXT(rv_constitutive, cost, update,
     bool (*)(const void *, const double *, const double *, double *, double *, double (*)[6]));
NEXT(rv_constitutive, update, stiffening, double (*)(const void *, const double *));

FIRST(rv_value, given, bool);
NEXT(rv_value, given, uses_space, bool);
NEXT(rv_value, uses_space, uses_time, bool);
NEXT(rv_value, uses_time, constant, double);
NEXT(rv_value, constant, expression, rv_expression *);
NEXT(rv_value, expression, where, const char *);

FIRST(rv_signal_band, start, double);
NEXT(rv_signal_band, start, typical, double);
NEXT(rv_signal_band, typical, resolved, double);
NEXT(rv_signal_band, resolved, highest, double);

FIRST(rv_signal, type, rv_signal_type);
NEXT(rv_signal, type, amplitude, double);
NEXT(rv_signal, amplitude, frequency, double);
NEXT(rv_signal, frequency, delay, double);
NEXT(rv_signal, delay, expression, rv_value);
NEXT(rv_signal, expression, band, rv_signal_band);
NEXT(rv_signal, band, trace, rv_trace *);

FIRST(rv_case_source, paths, rv_strings);
NEXT(rv_case_source, paths, contents, rv_strings);
NEXT(rv_case_source, contents, settings, rv_strings);

FIRST(rv_group_name, name, const char *);
NEXT(rv_group_name, name, where, const char *);

FIRST(rv_group_names, count, int);
NEXT(rv_group_names, count, items, rv_group_name *);

FIRST(rv_tuple, count, int);
NEXT(rv_tuple, count, x, double[3]);
NEXT(rv_tuple, x, where, const char *);

FIRST(rv_parameter, name, const char *);
NEXT(rv_parameter, name, value, double);
NEXT(rv_parameter, value, where, const char *);

FIRST(rv_terrain, where, const char *);
NEXT(rv_terrain, where, file, const char *);
NEXT(rv_terrain, file, elevation, rv_value);
NEXT(rv_terrain, elevation, formula, const char *);
NEXT(rv_terrain, formula, blend, double);
NEXT(rv_terrain, blend, stretch, const char *);

FIRST(rv_mesh_case, file, const char *);
NEXT(rv_mesh_case, file, where, const char *);
NEXT(rv_mesh_case, where, parameter_count, int);
NEXT(rv_mesh_case, parameter_count, parameters, rv_parameter *);
NEXT(rv_mesh_case, parameters, order, int);
NEXT(rv_mesh_case, order, scale, double);
NEXT(rv_mesh_case, scale, up, double[3]);
NEXT(rv_mesh_case, up, fmax, double);
NEXT(rv_mesh_case, fmax, sized_for_order, int);
NEXT(rv_mesh_case, sized_for_order, allow_shell, bool);
NEXT(rv_mesh_case, allow_shell, terrain, rv_terrain);
NEXT(rv_mesh_case, terrain, strip, rv_group_names);
NEXT(rv_mesh_case, strip, strip_where, const char *);
NEXT(rv_mesh_case, strip_where, dimension, int);
NEXT(rv_mesh_case, dimension, pieces, int);

FIRST(rv_damping, mass, double);
NEXT(rv_damping, mass, stiffness, double);

FIRST(rv_quality, p, double);
NEXT(rv_quality, p, s, double);
NEXT(rv_quality, s, frequency, double);
NEXT(rv_quality, frequency, band, double[2]);
NEXT(rv_quality, band, default_band, bool);

FIRST(rv_relaxation, count, int);
NEXT(rv_relaxation, count, relaxed_lambda, double);
NEXT(rv_relaxation, relaxed_lambda, relaxed_mu, double);
NEXT(rv_relaxation, relaxed_mu, times, double[5]);
NEXT(rv_relaxation, times, lambda, double[5]);
NEXT(rv_relaxation, lambda, mu, double[5]);

FIRST(rv_material, group, rv_group_name);
NEXT(rv_material, group, lambda, double);
NEXT(rv_material, lambda, mu, double);
NEXT(rv_material, mu, rho, double);
NEXT(rv_material, rho, damping, rv_damping);
NEXT(rv_material, damping, quality, rv_quality);
NEXT(rv_material, quality, relaxation, rv_relaxation);
NEXT(rv_material, relaxation, nonlinear, const rv_constitutive *);
NEXT(rv_material, nonlinear, damage, const rv_damage_law *);
NEXT(rv_material, damage, hysteretic, double);
NEXT(rv_material, hysteretic, grading, const rv_grading *);
NEXT(rv_material, grading, curves, const rv_curves *);
NEXT(rv_material, curves, measured_vp, bool);
NEXT(rv_material, measured_vp, lists_groups, bool);
NEXT(rv_material, lists_groups, groups, rv_group_names);
NEXT(rv_material, groups, name, const char *);
NEXT(rv_material, name, title, const char *);
NEXT(rv_material, title, entry, const rv_entry *);
NEXT(rv_material, entry, lateral_ratio, const struct rv_property *);
NEXT(rv_material, lateral_ratio, section, const struct rv_cross_section *);

FIRST(rv_condition, groups, rv_group_names);
NEXT(rv_condition, groups, point, rv_tuple);
NEXT(rv_condition, point, values, rv_value[3]);
NEXT(rv_condition, values, pressure, rv_value);
NEXT(rv_condition, pressure, signal, const rv_signal *);
NEXT(rv_condition, signal, where, const char *);
NEXT(rv_condition, where, rotations, rv_value[3]);
NEXT(rv_condition, rotations, power, int);

FIRST(rv_conditions, count, int);
NEXT(rv_conditions, count, items, rv_condition *);

FIRST(rv_addition, group, rv_group_name);
NEXT(rv_addition, group, material, int);

FIRST(rv_stage, name, const char *);
NEXT(rv_stage, name, where, const char *);
NEXT(rv_stage, where, gravity, rv_tuple);
NEXT(rv_stage, gravity, tractions, rv_conditions);
NEXT(rv_stage, tractions, body_forces, rv_conditions);
NEXT(rv_stage, body_forces, steps, int);
NEXT(rv_stage, steps, folder, const char *);
NEXT(rv_stage, folder, time, rv_time_case);
NEXT(rv_stage, time, dirichlet, rv_conditions);
NEXT(rv_stage, dirichlet, wave_count, int);
NEXT(rv_stage, wave_count, source_count, int);
NEXT(rv_stage, source_count, waves, rv_wave *);
NEXT(rv_stage, waves, wave_file, const struct rv_wave_file *);
NEXT(rv_stage, wave_file, sources, rv_source *);
NEXT(rv_stage, sources, first_support, int);
NEXT(rv_stage, first_support, first_source, int);
NEXT(rv_stage, first_source, initial, const rv_value (*)[3]);
NEXT(rv_stage, initial, removed, rv_group_names);
NEXT(rv_stage, removed, addition_count, int);
NEXT(rv_stage, addition_count, additions, rv_addition *);
NEXT(rv_stage, additions, released_by, int);
NEXT(rv_stage, released_by, out_of_balance, bool);
NEXT(rv_stage, out_of_balance, modal, bool);

FIRST(rv_equilibrium_case, picard, bool);
NEXT(rv_equilibrium_case, picard, tolerance, double);
NEXT(rv_equilibrium_case, tolerance, iterations, int);

FIRST(rv_tie, first, rv_group_name);
NEXT(rv_tie, first, second, rv_group_name);

FIRST(rv_wave, type, rv_wave_type);
NEXT(rv_wave, type, motion, rv_wave_motion);
NEXT(rv_wave, motion, angle, double);
NEXT(rv_wave, angle, azimuth, double);
NEXT(rv_wave, azimuth, axis, double[3]);
NEXT(rv_wave, axis, separate_sides, bool);
NEXT(rv_wave, separate_sides, origin, rv_tuple);
NEXT(rv_wave, origin, signal, rv_signal);
NEXT(rv_wave, signal, where, const char *);
NEXT(rv_wave, where, depth, double);

FIRST(rv_absorbing, type, rv_absorbing_type);
NEXT(rv_absorbing, type, groups, rv_group_names);
NEXT(rv_absorbing, groups, thickness, double);
NEXT(rv_absorbing, thickness, reflection, double);
NEXT(rv_absorbing, reflection, power, double);
NEXT(rv_absorbing, power, unnamed, bool);
NEXT(rv_absorbing, unnamed, by_default, bool);
NEXT(rv_absorbing, by_default, where, const char *);

FIRST(rv_source, type, rv_source_type);
NEXT(rv_source, type, at, rv_tuple);
NEXT(rv_source, at, force, rv_tuple);
NEXT(rv_source, force, tensor, double[3][3]);
NEXT(rv_source, tensor, strike, double);
NEXT(rv_source, strike, dip, double);
NEXT(rv_source, dip, rake, double);
NEXT(rv_source, rake, moment, double);
NEXT(rv_source, moment, potency, double);
NEXT(rv_source, potency, signal, const rv_signal *);
NEXT(rv_source, signal, start, double);
NEXT(rv_source, start, presumed_rock, const rv_material *);
NEXT(rv_source, presumed_rock, where, const char *);
NEXT(rv_source, where, torque, double[3]);

FIRST(rv_receiver, name, const char *);
NEXT(rv_receiver, name, at, rv_tuple);

FIRST(rv_time_case, duration, double);
NEXT(rv_time_case, duration, step, double);
NEXT(rv_time_case, step, scheme, rv_scheme);
NEXT(rv_time_case, scheme, alpha_m, double);
NEXT(rv_time_case, alpha_m, alpha_f, double);
NEXT(rv_time_case, alpha_f, beta, double);
NEXT(rv_time_case, beta, gamma, double);
NEXT(rv_time_case, gamma, step_where, const char *);

FIRST(rv_output_case, snapshots, int);
NEXT(rv_output_case, snapshots, fields, unsigned int);
NEXT(rv_output_case, fields, energy, bool);
NEXT(rv_output_case, energy, reactions, rv_reaction_method);
NEXT(rv_output_case, reactions, plot_reactions, bool);
NEXT(rv_output_case, plot_reactions, moments_about, rv_tuple);
NEXT(rv_output_case, moments_about, spectral_damping, double);
NEXT(rv_output_case, spectral_damping, period_count, int);
NEXT(rv_output_case, period_count, periods, double *);
NEXT(rv_output_case, periods, transfer, rv_reference_motion);
NEXT(rv_output_case, transfer, line_tables, unsigned int);
NEXT(rv_output_case, line_tables, line_points, int);
NEXT(rv_output_case, line_points, line_group, rv_group_name);

FIRST(rv_case, source, rv_case_source);
NEXT(rv_case, source, path, const char *);
NEXT(rv_case, path, resolved, const char *);
NEXT(rv_case, resolved, warnings, rv_strings);
NEXT(rv_case, warnings, notes, rv_strings);
NEXT(rv_case, notes, reads_files, bool);
NEXT(rv_case, reads_files, title, const char *);
NEXT(rv_case, title, problem, rv_problem);
NEXT(rv_case, problem, plane_stress, bool);
NEXT(rv_case, plane_stress, mesh, rv_mesh_case);
NEXT(rv_case, mesh, material_count, int);
NEXT(rv_case, material_count, wave_count, int);
NEXT(rv_case, wave_count, source_count, int);
NEXT(rv_case, source_count, receiver_count, int);
NEXT(rv_case, receiver_count, materials, rv_material *);
NEXT(rv_case, materials, materials_where, const char *);
NEXT(rv_case, materials_where, waves, rv_wave *);
NEXT(rv_case, waves, wave_file, const struct rv_wave_file *);
NEXT(rv_case, wave_file, drm_output_count, int);
NEXT(rv_case, drm_output_count, drm_outputs, struct rv_drm_output *);
NEXT(rv_case, drm_outputs, sources, rv_source *);
NEXT(rv_case, sources, receivers, rv_receiver *);
NEXT(rv_case, receivers, dirichlet, rv_conditions);
NEXT(rv_case, dirichlet, tractions, rv_conditions);
NEXT(rv_case, tractions, body_forces, rv_conditions);
NEXT(rv_case, body_forces, gravity, rv_tuple);
NEXT(rv_case, gravity, initial, rv_value[2][3]);
NEXT(rv_case, initial, tie_count, int);
NEXT(rv_case, tie_count, ties, rv_tie *);
NEXT(rv_case, ties, absorbing, rv_absorbing);
NEXT(rv_case, absorbing, time, rv_time_case);
NEXT(rv_case, time, damage, const rv_damage_case *);
NEXT(rv_case, damage, output, rv_output_case);
NEXT(rv_case, output, precision, rv_precision);
NEXT(rv_case, precision, kernel, rv_kernel_choice);
NEXT(rv_case, kernel, local_stepping, rv_local_stepping);
NEXT(rv_case, local_stepping, equilibrium, rv_equilibrium_case);
NEXT(rv_case, equilibrium, stage_count, int);
NEXT(rv_case, stage_count, stages, rv_stage *);
NEXT(rv_case, stages, checkpoint_seconds, double);
NEXT(rv_case, checkpoint_seconds, precision_given, bool);
NEXT(rv_case, precision_given, first_format, bool);
NEXT(rv_case, first_format, method, rv_method);
NEXT(rv_case, method, soil, rv_soil_case *);
NEXT(rv_case, soil, study, rv_study_case *);
NEXT(rv_case, study, requests, rv_requests *);
NEXT(rv_case, requests, rebalance, bool);
NEXT(rv_case, rebalance, structure, rv_structure_case *);

FIRST(rv_entry, kind, rv_entry_kind);
NEXT(rv_entry, kind, key, const char *);
NEXT(rv_entry, key, text, const char *);
NEXT(rv_entry, text, where, const char *);
NEXT(rv_entry, where, quoted, bool);
NEXT(rv_entry, quoted, count, int);
NEXT(rv_entry, count, items, rv_entry *);

FIRST(rv_section, pool, rv_pool *);
NEXT(rv_section, pool, error, rv_error *);
NEXT(rv_section, error, map, const rv_entry *);
NEXT(rv_section, map, path, const char *);
NEXT(rv_section, path, where, const char *);
NEXT(rv_section, where, known, rv_strings);
NEXT(rv_section, known, missing, const char *);

FIRST(rv_sections, count, int);
NEXT(rv_sections, count, items, rv_section *);

FIRST(rv_geometry, basis, const rv_basis *);
NEXT(rv_geometry, basis, x, double (*)[3]);

FIRST(rv_frame, x, double[3]);
NEXT(rv_frame, x, jacobian, double[3][3]);
NEXT(rv_frame, jacobian, inverse, double[3][3]);
NEXT(rv_frame, inverse, determinant, double);

FIRST(rv_cell, tag, int64_t);
NEXT(rv_cell, tag, group, int32_t);
NEXT(rv_cell, group, material, int32_t);
NEXT(rv_cell, material, part, int32_t);
NEXT(rv_cell, part, shape, uint8_t);
NEXT(rv_cell, shape, curved, uint8_t);
NEXT(rv_cell, curved, role, uint8_t);
NEXT(rv_cell, role, level, uint8_t);
NEXT(rv_cell, level, first_node, int64_t);
NEXT(rv_cell, first_node, first_point, int64_t);

FIRST(rv_group, dimension, int32_t);
NEXT(rv_group, dimension, number, int32_t);
NEXT(rv_group, number, name, const char *);
NEXT(rv_group, name, detached, int32_t);

FIRST(rv_patch, cell, int64_t);
NEXT(rv_patch, cell, group, int32_t);
NEXT(rv_patch, group, corners, rv_corners);

FIRST(rv_site, cell, int64_t);
NEXT(rv_site, cell, item, int32_t);
NEXT(rv_site, item, weight, double);
NEXT(rv_site, weight, xi, double[3]);
NEXT(rv_site, xi, x, double[3]);

FIRST(rv_sites, count, int64_t);
NEXT(rv_sites, count, items, rv_site *);

FIRST(rv_drm_station, x, double[3]);
NEXT(rv_drm_station, x, output, int32_t);
NEXT(rv_drm_station, output, internal, int32_t);

FIRST(rv_layer, material, int32_t);
NEXT(rv_layer, material, depth, double);

FIRST(rv_ground, up, double[3]);
NEXT(rv_ground, up, origin, double[3]);
NEXT(rv_ground, origin, layer_count, int64_t);
NEXT(rv_ground, layer_count, layers, rv_layer *);
NEXT(rv_ground, layers, right_layer_count, int64_t);
NEXT(rv_ground, right_layer_count, right_layers, rv_layer *);
NEXT(rv_ground, right_layers, right_drop, double);
NEXT(rv_ground, right_drop, left_x, double);
NEXT(rv_ground, left_x, right_x, double);

FIRST(rv_node_tie, follower, int64_t);
NEXT(rv_node_tie, follower, leader, int64_t);

FIRST(rv_model, setup, const rv_case *);
NEXT(rv_model, setup, warnings, rv_strings);
NEXT(rv_model, warnings, dimension, int32_t);
NEXT(rv_model, dimension, degree, int32_t);
NEXT(rv_model, degree, components, int32_t);
NEXT(rv_model, components, bubbles, int32_t);
NEXT(rv_model, bubbles, part_count, int32_t);
NEXT(rv_model, part_count, node_total, int64_t);
NEXT(rv_model, node_total, cell_total, int64_t);
NEXT(rv_model, cell_total, lower, double[3]);
NEXT(rv_model, lower, upper, double[3]);
NEXT(rv_model, upper, ground, rv_ground);
NEXT(rv_model, ground, pml_planes, double[3][2]);
NEXT(rv_model, pml_planes, pml_thickness, double[3][2]);
NEXT(rv_model, pml_thickness, pml_contrast, double[3][2]);
NEXT(rv_model, pml_contrast, carried_frequency, double);
NEXT(rv_model, carried_frequency, wave_on_boundary, int32_t);
NEXT(rv_model, wave_on_boundary, tie_count, int64_t);
NEXT(rv_model, tie_count, ties, rv_node_tie *);
NEXT(rv_model, ties, group_count, int64_t);
NEXT(rv_model, group_count, groups, rv_group *);
NEXT(rv_model, groups, drm_station_count, int64_t);
NEXT(rv_model, drm_station_count, drm_stations, rv_drm_station *);
NEXT(rv_model, drm_stations, cell_count, int64_t);
NEXT(rv_model, cell_count, cells, rv_cell *);
NEXT(rv_model, cells, cell_ids, int64_t *);
NEXT(rv_model, cell_ids, nodes, int64_t *);
NEXT(rv_model, nodes, points, double (*)[3]);
NEXT(rv_model, points, patch_count, int64_t);
NEXT(rv_model, patch_count, patches, rv_patch *);
NEXT(rv_model, patches, receivers, rv_sites);
NEXT(rv_model, receivers, sources, rv_sites);
NEXT(rv_model, sources, supports, rv_sites);
NEXT(rv_model, supports, line, rv_sites);
NEXT(rv_model, line, line_total, int32_t);
NEXT(rv_model, line_total, drm_sites, rv_sites);
NEXT(rv_model, drm_sites, bases, const rv_basis *[5]);
NEXT(rv_model, bases, geometry_bases, const rv_basis *[5][2]);
NEXT(rv_model, geometry_bases, cell_node_count, int64_t);
NEXT(rv_model, cell_node_count, point_count, int64_t);
NEXT(rv_model, point_count, contact_count, int64_t);
NEXT(rv_model, contact_count, contacts, rv_contact *);
NEXT(rv_model, contacts, strata, rv_strata *);
NEXT(rv_model, strata, profile_row_count, int64_t);
NEXT(rv_model, profile_row_count, profile_rows, rv_profile_row *);
NEXT(rv_model, profile_rows, profile_sites, rv_sites);
NEXT(rv_model, profile_sites, strip_thickness, double[3][2]);
NEXT(rv_model, strip_thickness, cut_point_count, int64_t);
NEXT(rv_model, cut_point_count, cut_points, rv_cut_point *);
NEXT(rv_model, cut_points, cut_sites, rv_sites);
NEXT(rv_model, cut_sites, notes, rv_strings);
NEXT(rv_model, notes, structure, rv_structure *);

FIRST(rv_cut_point, cut, int32_t);
NEXT(rv_cut_point, cut, x, double[3]);

FIRST(rv_contact, group, int32_t);
NEXT(rv_contact, group, material, int32_t);
NEXT(rv_contact, material, shape, uint8_t);
NEXT(rv_contact, shape, curved, uint8_t);
NEXT(rv_contact, curved, faces_up, uint8_t);
NEXT(rv_contact, faces_up, x, double[9][3]);

FIRST(rv_profile_row, profile, int32_t);
NEXT(rv_profile_row, profile, depth, double);

FIRST(rv_mesh_report, file_cell_count, int64_t);
NEXT(rv_mesh_report, file_cell_count, split, bool);
NEXT(rv_mesh_report, split, notes, rv_strings);
NEXT(rv_mesh_report, notes, files, rv_strings);

FIRST(rv_post_report, snapshots, int64_t);
NEXT(rv_post_report, snapshots, samples, int64_t);
NEXT(rv_post_report, samples, tables, int);
NEXT(rv_post_report, tables, warnings, rv_strings);
NEXT(rv_post_report, warnings, verdict, const char *);
NEXT(rv_post_report, verdict, verification, const char *);
NEXT(rv_post_report, verification, stages, int);

FIRST(rv_stop_flag, heeded, volatile sig_atomic_t);
NEXT(rv_stop_flag, heeded, raised, volatile sig_atomic_t);

FIRST(rv_solve_request, folder, const char *);
NEXT(rv_solve_request, folder, settings, rv_strings);
NEXT(rv_solve_request, settings, check, bool);
NEXT(rv_solve_request, check, quiet, bool);
NEXT(rv_solve_request, quiet, resume, bool);
NEXT(rv_solve_request, resume, stop, rv_stop_flag *);
