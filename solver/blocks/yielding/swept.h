#include "solver/blocks/yielding/cells.h"
static inline bool rv_law_is_swept(const rv_domain *domain, const rv_constitutive *law) {
    return !domain && !law;
}
