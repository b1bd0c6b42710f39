#include <dmumps_c.h>

typedef double real;
typedef DMUMPS_STRUC_C mumps_state;
#define PARTS 1
#define CALL_MUMPS dmumps_c
#define METHOD rv_mumps_double
#include "solver/algebra/mumps.h"
