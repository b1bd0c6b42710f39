#include <smumps_c.h>

typedef float real;
typedef SMUMPS_STRUC_C mumps_state;
#define PARTS 1
#define CALL_MUMPS smumps_c
#define METHOD rv_mumps_single
#include "solver/algebra/mumps.h"
