#include "solver/parallel/timer.h"

#include <math.h>

rv_json *rv_timer_summarise(rv_pool *pool, const rv_timer *timer, const rv_team *team) {
    static const char *const names[RV_PHASE_COUNT] = {
        "reading",  "setting_up",   "static_stages", "factorising", "loads",      "element_forces",
        "substeps", "substituting", "reducing",      "strains",     "boundaries", "output"};
    rv_json *phases = rv_json_create(pool);
    for (int phase = 0; phase < RV_PHASE_COUNT; phase++) {
        double seconds = rv_team_sum(team, timer->seconds[phase]) / team->size;
        if (seconds > 0)
            rv_json_number(phases, names[phase], round(1e4 * seconds) / 1e4);
    }
    return phases;
}
