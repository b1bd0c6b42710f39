#include <cmumps_c.h>

typedef float real;
typedef CMUMPS_STRUC_C mumps_state;
#define PARTS 2
#define CALL_MUMPS cmumps_c
#define METHOD rv_mumps_complex_single
#include "solver/algebra/mumps.h"
