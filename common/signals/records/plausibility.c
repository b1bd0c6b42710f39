// Values that no record of ground motion can mean.
#include "common/signals/records/recording.h"

#include "common/base/vector.h"
#include "common/text/table_values.h"

#include <math.h>

// The strongest on record are about 10 m, 4 m/s and 4 g.
static const struct {
    const char *unit;
    double size, doubtful, impossible;
} limits[RV_NO_QUANTITY] = {{"m", 1, 15, 50}, {"m/s", 1, 5, 15}, {"g", RV_GRAVITY, 4.5, 10}};

bool rv_recording_check_size(rv_pool *pool, const char *path, const rv_recording *recording,
                             double factor, bool firm, rv_strings *doubts, rv_error *error) {
    const double *samples = recording->samples;
    rv_value_range data = rv_range_of_data(samples, recording->count, 1);
    int peak = 0;
    for (int i = 0; i < recording->count; i++) {
        if (data.low < data.high && rv_is_no_data(samples[i], data))
            return rv_refuse(error,
                             "%s:%d: %g marks a missing value; fill the gap, or cut the "
                             "record short there",
                             path, recording->lines[i], samples[i]);
        peak = fabs(samples[i]) > fabs(samples[peak]) ? i : peak;
    }
    rv_quantity quantity = recording->unit.quantity;
    if (quantity == RV_NO_QUANTITY)
        return true;
    double size = fabs(factor * samples[peak]) * recording->unit.size / limits[quantity].size;
    const char *doubt =
        rv_format(pool, "a peak of %.3g %s is more than any earthquake's; check the unit", size,
                  limits[quantity].unit);
    if (firm && size > limits[quantity].impossible)
        return rv_refuse(error,
                         "%s:%d: %s, and give the right one as the signal's 'unit', or to "
                         "`ravine new` as in unit=cm/s2",
                         path, recording->lines[peak], doubt);
    if (size > limits[quantity].doubtful)
        rv_strings_add(pool, doubts, "%s", doubt);
    return true;
}
