// The other types, and the values of the constants.
#include "interface.h"

#define TYPE(name, ...) _Static_assert(SAME(name, __VA_ARGS__), #name)
#define VALUES(condition) _Static_assert(condition, #condition)

TYPE(rv_corners, unsigned int);
TYPE(rv_material_reader, const rv_constitutive *(rv_section *, const rv_material *, rv_case *));
typedef void others(rv_status *, rv_pool *, rv_shape *, rv_unit_kind *, rv_expression *,
                    rv_signal_type *, rv_trace *, rv_signal_verdict *, rv_problem *, rv_scheme *,
                    rv_precision *, rv_local_stepping *, rv_kernel_choice *, rv_damage_law *,
                    rv_damage_case *, rv_wave_type *, rv_wave_motion *, rv_absorbing_type *,
                    rv_source_type *, rv_field_flag *, rv_reference_motion *, rv_reaction_method *,
                    rv_entry_kind *, rv_role *, rv_mesh_cache *);

VALUES(RV_OK == 0 && RV_FAILED == 1 && RV_BAD_INPUT == 2 && RV_UNRELIABLE == 3);
VALUES(RV_LINE == 0 && RV_TRIANGLE == 1 && RV_QUADRILATERAL == 2 && RV_TETRAHEDRON == 3 &&
       RV_HEXAHEDRON == 4 && RV_SHAPE_COUNT >= 5);
VALUES(RV_MAX_DEGREE >= 8 && RV_MAX_SIMPLEX_DEGREE >= 3 && RV_MAX_LUMPED_SIMPLEX_DEGREE >= 2 &&
       RV_MAX_NODES >= 729);
VALUES(RV_STATE_PLASTIC_STRAIN == 0 && RV_STATE_DISSIPATED == 1 && RV_STATE_OWN == 2);
VALUES(RV_UNIT_NONE == 0 && RV_UNIT_LENGTH == 1 && RV_UNIT_TIME == 2 && RV_UNIT_FREQUENCY == 3 &&
       RV_UNIT_SPEED == 4 && RV_UNIT_ACCELERATION == 5 && RV_UNIT_DENSITY == 6 &&
       RV_UNIT_STRESS == 7 && RV_UNIT_FORCE == 8 && RV_UNIT_FORCE_DENSITY == 9 &&
       RV_UNIT_VISCOSITY == 10 && RV_UNIT_TOUGHNESS == 11 && RV_UNIT_MOMENT == 12 &&
       RV_UNIT_AREA == 13 && RV_UNIT_SCALE == 14 && RV_UNIT_ANY == 15 && RV_UNIT_ANGLE == 16 &&
       RV_UNIT_LINE_LOAD == 17);
VALUES(RV_SIGNAL_RICKER == 0 && RV_SIGNAL_GAUSSIAN == 1 && RV_SIGNAL_BRUNE == 2 &&
       RV_SIGNAL_SMOOTHED_BRUNE == 3 && RV_SIGNAL_EXPRESSION == 4 && RV_SIGNAL_RECORD == 5);
VALUES(RV_SIGNAL_CONTINUOUS == 0 && RV_SIGNAL_JUMPS == 1 && RV_SIGNAL_NOT_FINITE == 2);
VALUES(RV_SOIL_DYNAMICS == 0 && RV_LINEAR_ELASTICITY == 1 && RV_ELASTODYNAMICS == 2 &&
       RV_DAMAGE == 3 && RV_MODAL == 4);
VALUES(RV_CENTRAL_DIFFERENCE == 0 && RV_NEWMARK == 1 && RV_HHT == 2 && RV_GENERALIZED_ALPHA == 3 &&
       RV_STATIC == 4 && RV_HARMONIC == 5);
VALUES(RV_SINGLE == 0 && RV_DOUBLE == 1);
VALUES(RV_LOCAL_STEPS_AUTO == 0 && RV_LOCAL_STEPS_ON == 1 && RV_LOCAL_STEPS_OFF == 2);
VALUES(RV_KERNEL_AUTO == 0 && RV_KERNEL_AVX512 == 1 && RV_KERNEL_AVX2 == 2 &&
       RV_KERNEL_BASELINE == 3 && RV_KERNEL_REFERENCE == 4);
VALUES(RV_MAX_RELAXATIONS >= 5);
VALUES(RV_WAVE_P == 0 && RV_WAVE_SV == 1 && RV_WAVE_SH == 2 && RV_WAVE_RAYLEIGH == 3);
VALUES(RV_INCIDENT == 0 && RV_OUTCROP == 1 && RV_SURFACE == 2 && RV_WITHIN == 3 &&
       RV_RIGID_BASE == 4);
VALUES(RV_TIME_DOMAIN == 0 && RV_FREQUENCY_DOMAIN == 1 && RV_EQUIVALENT_LINEAR == 2);
VALUES(RV_PARAXIAL == 0 && RV_PML == 1);
VALUES(RV_FORCE == 0 && RV_MOMENT == 1 && RV_DOUBLE_COUPLE == 2);
VALUES(RV_FIELD_DISPLACEMENT == 1 && RV_FIELD_VELOCITY == 2 && RV_FIELD_ACCELERATION == 4 &&
       RV_FIELD_STRAIN == 8 && RV_FIELD_STRESS == 16);
VALUES(RV_TO_INCIDENT == 0 && RV_TO_OUTCROP == 1 && RV_TO_1D == 2 && RV_REFERENCE_COUNT >= 3);
VALUES(RV_VARIATIONAL == 0 && RV_STRESS_BASED == 1);
VALUES(RV_DOCUMENT_DEPTH_LIMIT >= 32 && RV_DOCUMENT_ENTRY_LIMIT >= 500000);
VALUES(RV_ENTRY_NULL == 0 && RV_ENTRY_SCALAR == 1 && RV_ENTRY_LIST == 2 && RV_ENTRY_MAP == 3);
VALUES(RV_MAX_GEOMETRY_NODES >= 27);
VALUES(RV_ABSORBING_GROUP == 1 && RV_OUTPUT_GROUP == 2 && RV_FIRST_STRIP_GROUP == 10000 &&
       RV_FIRST_INTERIOR_GROUP == 11000);
VALUES(RV_ROLE_INTERIOR == 0 && RV_ROLE_STRIP == 1 && RV_ROLE_INCOMING_FACE == 2 &&
       RV_ROLE_INCOMING_EDGE == 3 && RV_ROLE_INCOMING_NODE == 4 && RV_ROLE_PML == 5 &&
       RV_ROLE_COUNT >= 6);
VALUES(RV_MODEL_FORMAT >= 1);
