#include "tests/support/interrupt.h"

run_result interrupt_when(const char *condition, const char *flags, const char *action) {
    return run_shell("rm -rf out/unfinished begun; \"%s\" run case.yaml -o out %s & "
                     "for i in $(seq 3000); do (cd out/unfinished && %s) 2>/dev/null && break; "
                     "sleep 0.01; done; solver=$(cat /proc/$!/task/$!/children); %s; wait $!",
                     RV_TEST_PROGRAM, flags, condition, action);
}

run_result interrupt(const char *flags, const char *action) {
    return interrupt_when(
        "[ -e results.partial.h5 ] && { [ -e ../../begun ] || touch ../../begun; } && "
        "[ -n \"$(find checkpoint.h5 -newer ../../begun)\" ]",
        flags, action);
}
