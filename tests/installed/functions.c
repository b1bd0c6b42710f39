// Every function has its type, and links.
#include "interface.h"

// NOLINTNEXTLINE(bugprone-macro-parentheses): the name is a declarator
#define LINKED(name, ...) __typeof__(__VA_ARGS__) *volatile used_##name = &name

LINKED(rv_topologies, const rv_topology[5]);
LINKED(rv_role_names, const char *const[6]);
LINKED(rv_error_set, int(rv_error *, rv_status, const char *, ...));
LINKED(rv_error_report, int(const rv_error *));
LINKED(rv_ok, bool(const rv_error *));
LINKED(rv_false, bool(int));
LINKED(rv_pool_create, rv_pool *(void));
LINKED(rv_pool_destroy, void(rv_pool *));
LINKED(rv_pool_defer, void(rv_pool *, void (*)(void *), void *));
LINKED(rv_allocate, void *(rv_pool *, size_t, size_t));
LINKED(rv_duplicate, void *(rv_pool *, const void *, size_t, size_t));
LINKED(rv_release, void(void *));
LINKED(rv_reserve, void *(rv_pool *, void *, size_t, size_t));
LINKED(rv_format, char *(rv_pool *, const char *, ...));
LINKED(rv_strings_add, void(rv_pool *, rv_strings *, const char *, ...));
LINKED(rv_strings_extend, void(rv_pool *, rv_strings *, const rv_strings *));
LINKED(rv_strings_join, char *(rv_pool *, const rv_strings *, const char *));
LINKED(rv_shape_corner, void(rv_shape, int, double *));
LINKED(rv_shape_centre, void(rv_shape, double *));
LINKED(rv_shape_corner_weights, void(rv_shape, const double *, double *));
LINKED(rv_basis_create, const rv_basis *(rv_pool *, rv_shape, int, bool));
LINKED(rv_basis_evaluate, void(const rv_basis *, const double *, double *, double (*)[3]));
LINKED(rv_basis_node_is_on, bool(const rv_basis *, int, rv_corners));
LINKED(rv_basis_node_is_inner, bool(const rv_basis *, int));
LINKED(rv_units_parse,
       bool(rv_pool *, const char *, rv_unit_kind, const char *, double *, rv_error *));
LINKED(rv_units_leading, double(const char *, rv_unit_kind, const char **));
LINKED(rv_units_kind, rv_unit_kind(const char *));
LINKED(rv_value_parse,
       bool(rv_pool *, const char *, rv_unit_kind, const char *, rv_value *, rv_error *));
LINKED(rv_value_at, double(const rv_value *, const double *, double));
LINKED(rv_signal_value, double(const rv_signal *, double));
LINKED(rv_signal_measure, rv_signal_band(const rv_signal *));
LINKED(rv_signal_survey, rv_signal_verdict(rv_signal *, double));
LINKED(rv_shear_speed, double(const rv_material *));
LINKED(rv_material_name, const char *(const rv_material *));
LINKED(rv_material_title, const char *(const rv_material *));
LINKED(rv_case_is_nonlinear, bool(const rv_case *));
LINKED(rv_case_has_wave, bool(const rv_case *));
LINKED(rv_case_band, rv_signal_band(const rv_case *));
LINKED(rv_accurate_step, double(const rv_signal_band *));
LINKED(rv_case_read, rv_case *(rv_pool *, const char *, const rv_strings *, rv_error *));
LINKED(rv_case_read_text,
       rv_case *(rv_pool *, const char *, const char *, const rv_strings *, rv_error *));
LINKED(rv_case_read_source,
       rv_case *(rv_pool *, const rv_case_source *, const rv_strings *, rv_error *));
LINKED(rv_case_parse, rv_case *(rv_pool *, const rv_case_source *, const rv_strings *, rv_error *));
LINKED(rv_case_limit_records, bool(rv_pool *, rv_case *, double, rv_strings *, rv_error *));
LINKED(rv_document_parse, rv_entry *(rv_pool *, const char *, const char *, rv_error *));
LINKED(rv_document_parse_value, rv_entry *(rv_pool *, const char *, const char *, rv_error *));
LINKED(rv_document_find, rv_entry *(const rv_entry *, const char *));
LINKED(rv_document_set, bool(rv_pool *, rv_entry *, const char *, rv_error *));
LINKED(rv_document_emit, const char *(rv_pool *, const rv_entry *, rv_error *));
LINKED(rv_section_top, rv_section(rv_pool *, const rv_entry *, rv_error *));
LINKED(rv_section_end, bool(rv_section *));
LINKED(rv_need, const char *(rv_section *, const char *));
LINKED(rv_get, const rv_entry *(rv_section *, const char *));
LINKED(rv_where, const char *(const rv_section *, const char *));
LINKED(rv_complain, void(const rv_section *, const char *, const char *));
LINKED(rv_warn_unused, bool(rv_section *, const char *, const char *, rv_case *));
LINKED(rv_get_text, const char *(rv_section *, const char *, const char *));
LINKED(rv_get_number, double(rv_section *, const char *, rv_unit_kind, double));
LINKED(rv_get_positive, double(rv_section *, const char *, rv_unit_kind, double));
LINKED(rv_get_integer, int(rv_section *, const char *, int, int, int));
LINKED(rv_get_switch, bool(rv_section *, const char *, bool));
LINKED(rv_get_value, rv_value(rv_section *, const char *, rv_unit_kind));
LINKED(rv_get_choice, int(rv_section *, const char *, const char *, int));
LINKED(rv_get_tuple, rv_tuple(rv_section *, const char *, rv_unit_kind));
LINKED(rv_get_words, rv_strings(rv_section *, const char *));
LINKED(rv_get_groups, rv_group_names(rv_section *, const char *));
LINKED(rv_get_group_pairs, rv_group_names(rv_section *, const char *));
LINKED(rv_get_numbers, void(rv_section *, const char *, rv_unit_kind, int, double *));
LINKED(rv_get_section, rv_section(rv_section *, const char *));
LINKED(rv_get_sections, rv_sections(rv_section *, const char *));
LINKED(rv_section_size, int(const rv_section *));
LINKED(rv_section_item, rv_section(const rv_section *, int, const char **));
LINKED(rv_geometry_frame, rv_frame(const rv_geometry *, const double *));
LINKED(rv_geometry_frame_from, rv_frame(const rv_geometry *, const double *, double (*)[3]));
LINKED(rv_geometry_centre, rv_frame(const rv_geometry *));
LINKED(rv_geometry_face_frame,
       rv_frame(const rv_geometry *, rv_corners, const double *, double *, double *));
LINKED(rv_geometry_longest_edge, double(const rv_geometry *));
LINKED(rv_material_register, bool(const char *, rv_material_reader *, rv_error *));
LINKED(rv_material_keys, rv_strings(rv_pool *));
LINKED(rv_material_read, const rv_constitutive *(rv_section *, const rv_material *, rv_case *));
LINKED(rv_tensor_dot, double(const double *, const double *));
LINKED(rv_tensor_split, double(const double *, double *));
LINKED(rv_tensor_join, void(const double *, double, double *));
LINKED(rv_tangent_isotropic, void(double, double, double (*)[6]));
LINKED(rv_tangent_add, void(double, const double *, const double *, double (*)[6]));
LINKED(rv_model_index, void(rv_pool *, rv_model *));
LINKED(rv_model_geometry, rv_geometry(const rv_model *, int64_t));
LINKED(rv_role_is_incoming, bool(int));
LINKED(rv_model_axis, int(const rv_model *, int));
LINKED(rv_model_find_group, int(const rv_model *, int, const char *));
LINKED(rv_model_find_lower_group, int(const rv_model *, const char *));
LINKED(rv_model_find_body, int(const rv_model *, const char *));
LINKED(rv_model_leader, int64_t(const rv_model *, int64_t));
LINKED(rv_model_describe_point, const char *(rv_pool *, const rv_model *, const double *));
LINKED(rv_model_describe_cell, const char *(rv_pool *, const rv_model *, int64_t));
LINKED(rv_model_write, bool(const rv_model *, const char *, rv_error *));
LINKED(rv_model_read, rv_model *(rv_pool *, const char *, const rv_strings *, rv_error *));
LINKED(rv_model_read_part,
       rv_model *(rv_pool *, const char *, const rv_strings *, int, int, rv_error *));
LINKED(rv_mesh, rv_model *(rv_pool *, const rv_case *, int, rv_mesh_report *, rv_error *));
LINKED(rv_mesh_cache_open, rv_mesh_cache *(rv_pool *, const char *));
LINKED(rv_mesh_cached,
       rv_model *(rv_pool *, const rv_case *, int, rv_mesh_cache *, rv_mesh_report *, rv_error *));
LINKED(rv_mesh_cache_sufficed, bool(const rv_mesh_cache *));
LINKED(rv_mesh_cache_save, void(const rv_mesh_cache *));
LINKED(rv_postprocess,
       bool(rv_pool *, const char *, const rv_strings *, rv_post_report *, rv_error *));
LINKED(rv_draw_model, bool(rv_pool *, const char *, const char *, rv_error *));
LINKED(rv_solve, bool(MPI_Comm, const rv_solve_request *, rv_error *));
