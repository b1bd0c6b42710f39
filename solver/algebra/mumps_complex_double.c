#include <zmumps_c.h>

typedef double real;
typedef ZMUMPS_STRUC_C mumps_state;
#define PARTS 2
#define CALL_MUMPS zmumps_c
#define METHOD rv_mumps_complex_double
#include "solver/algebra/mumps.h"
