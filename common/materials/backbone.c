#include "common/materials/backbone.h"

#include <assert.h>
#include <math.h>
#include <stdbool.h>

enum { MOST_SAMPLES = 1000, BISECTIONS = 20 };

static const double TIGHTEST = 1e-5;

typedef struct {
    int count;
    const rv_backbone_corner *points;
} envelope;

static double slope(rv_backbone_corner from, rv_backbone_corner to) {
    return (to.stress - from.stress) / (to.strain - from.strain);
}

// Raises them to the lowest concave, rising curve that is nowhere under them.
static void envelop(rv_backbone_corner *samples, int count) {
    rv_backbone_corner hull[MOST_SAMPLES + 1];
    int top = 0;
    hull[0] = (rv_backbone_corner){0, 0};
    for (int i = 0; i < count; i++) {
        rv_backbone_corner point = {samples[i].strain, fmax(samples[i].stress, hull[top].stress)};
        while (top > 0 && slope(hull[top - 1], hull[top]) < slope(hull[top], point))
            top--;
        hull[++top] = point;
    }
    for (int i = 0, end = 1; i < count; i++) {
        end += samples[i].strain > hull[end].strain;
        samples[i].stress = hull[end - 1].stress + slope(hull[end - 1], hull[end]) *
                                                       (samples[i].strain - hull[end - 1].strain);
    }
}

static bool chord_fits(const envelope *target, rv_backbone_corner start, int first, int last,
                       double tolerance) {
    double rise = slope(start, target->points[last]);
    for (const rv_backbone_corner *point = target->points + first; point < target->points + last;
         point++)
        if (start.stress + rise * (point->strain - start.strain) < (1 - tolerance) * point->stress)
            return false;
    return true;
}

// Makes each side as long as the tolerance allows. Returns 0 if that takes too many.
static int place_corners(const envelope *target, double tolerance, int most,
                         rv_backbone_corner *corners) {
    const rv_backbone_corner *points = target->points;
    double strength = points[target->count - 1].stress;
    int at = 0, count = 1;
    while (at + 1 < target->count && points[at + 1].strain <= strength &&
           points[at + 1].strain <= (1 + tolerance) * points[at + 1].stress)
        at++;
    corners[0] = (rv_backbone_corner){points[at].strain, points[at].strain};
    while (at + 1 < target->count && corners[count - 1].stress < (1 - TIGHTEST) * strength) {
        if (count == most)
            return 0;
        int end = at + 1;
        for (int stride = 512; stride > 0; stride /= 2)
            if (end + stride < target->count &&
                chord_fits(target, corners[count - 1], at + 1, end + stride, tolerance))
                end += stride;
        corners[count++] = points[end];
        at = end;
    }
    return count;
}

int rv_backbone_fit_samples(rv_backbone_corner *samples, int count, int most,
                            rv_backbone_corner *corners) {
    assert(most >= 2 && count >= 1 && count <= MOST_SAMPLES);
    envelop(samples, count);
    const envelope target = {count, samples};
    double low = TIGHTEST, high = 1; // at which two corners always do
    for (int i = 0; i < BISECTIONS; i++) {
        double middle = sqrt(low * high);
        *(place_corners(&target, middle, most, corners) ? &high : &low) = middle;
    }
    return place_corners(&target, high, most, corners);
}

int rv_backbone_fit(const rv_reduction *curve, int most, rv_backbone_corner *corners) {
    assert(curve->count >= 1);
    double last = curve->points[curve->count - 1].strain;
    double ratio = curve->points[0].ratio;
    double first = curve->points[0].strain * (ratio < 1 ? 1e-3 * ratio : 1); // where G is Gmax
    rv_backbone_corner samples[MOST_SAMPLES];
    int count = 0;
    for (int i = 0; i < MOST_SAMPLES; i++) {
        double strain = first * pow(last / first, i / (MOST_SAMPLES - 1.0));
        if (!count || strain > samples[count - 1].strain)
            samples[count++] = (rv_backbone_corner){strain, rv_reduction_stress(curve, strain)};
    }
    return rv_backbone_fit_samples(samples, count, most, corners);
}

double rv_backbone_damping(const rv_backbone_corner *corners, int last) {
    double twice_area = 0;
    rv_backbone_corner start = {0, 0};
    for (int i = 0; i <= last; start = corners[i++])
        twice_area += (corners[i].strain - start.strain) * (corners[i].stress + start.stress);
    return 2 / M_PI * (twice_area / (start.strain * start.stress) - 1);
}

double rv_backbone_stress(const rv_backbone_corner *corners, int count, double strain) {
    rv_backbone_corner start = {0, 0};
    for (int i = 0; i < count; i++) {
        if (strain <= corners[i].strain)
            return start.stress + slope(start, corners[i]) * (strain - start.strain);
        start = corners[i];
    }
    return start.stress;
}
