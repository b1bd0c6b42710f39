#include "common/materials/property.h"

double rv_property_at(const rv_property *property, const rv_place *place) {
    if (!property->row_count)
        return rv_value_at(&property->value, place->x, place->depth);
    int above = 0;
    int below = property->row_count - 1;
    if (place->depth < property->rows[above][0] || place->depth >= property->rows[below][0])
        return property->rows[place->depth < property->rows[above][0] ? above : below][1];
    while (below - above > 1) {
        const int middle = (above + below) / 2;
        *(property->rows[middle][0] <= place->depth ? &above : &below) = middle;
    }
    const double *first = property->rows[above];
    const double *last = property->rows[below];
    return first[1] + (last[1] - first[1]) * (place->depth - first[0]) / (last[0] - first[0]);
}
