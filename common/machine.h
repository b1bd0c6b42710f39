// What this machine has to spare.
#ifndef RAVINE_COMMON_MACHINE_H
#define RAVINE_COMMON_MACHINE_H

// Bytes that this process can still take, within the system's, the container's and its own limits.
// Infinite when that cannot be told.
double rv_available_memory(void);

#endif
