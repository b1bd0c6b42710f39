#include "mesher/remesh/price.h"

#include "common/unroll.h"
#include "mesher/input/input.h"

// These gave the cheapest runs on a hundred random layered sites.
static const double skew_price = 0.05;   // of a corner's squared cotangent
static const double sliver_price = 0.07; // of the fourth power of the step's shortfall
static const double pml_copies = 4;      // of a quad, that grow from an absorbing edge
static const double roomy_share = 0.8;   // of the longest edge's square, up to which it is free
static const double oversize_price = 30; // of the square of the excess
// Of ground given to the wrong group: by the square wavelength, and as a share of the quad. Spectra
// may move by 1 % for each hundredth of a square wavelength in one place.
static const double wave_price = 6000, share_price = 5;
static const double stray_corner_price = 1000;

void rv_remesh_limit_edges(const rv_remesh *job, rv_vertex *vertex) {
    const double x[3] = {creal(vertex->x), cimag(vertex->x)};
    vertex->longest = job->draft->grading->rough
                          ? fmin(vertex->cap, rv_draft_graded_size(job->draft, x))
                          : vertex->cap;
}

// Of a quad: at each corner, the tangents of the edge that leaves it and of that which arrives.
typedef struct {
    rv_xy leaving[4], arriving[4];
    double longest_square; // of the edges, each over its limit
    int absorbing;         // how many of them do
    bool walled;           // one is on a rail that is not the ground
    bool pinched;          // one curves too far in
} outline;

static void bend_edge(outline *shape, const rv_xy x[4], int k, rv_xy bulge) {
    const rv_xy chord = x[(k + 1) % 4] - x[k];
    const rv_xy across = (x[(k + 2) % 4] + x[(k + 3) % 4] - x[k] - x[(k + 1) % 4]) / 2;
    shape->leaving[k] += 4 * bulge;
    shape->arriving[(k + 1) % 4] -= 4 * bulge;
    shape->pinched = shape->pinched || rv_xy_cross(chord, across - 2 * bulge) <= 0;
}

static void follow_rails(const rv_quads *mesh, const rv_quad *quad, outline *shape) {
    for (int k = 0; k < 4; k++) {
        const rv_rail *rail = rv_quads_rail(mesh, quad->vertices[k], quad->vertices[(k + 1) % 4]);
        if (!rail)
            continue;
        shape->absorbing += rail->absorbs;
        shape->walled = shape->walled || (!rail->is_ground && rail->bulge == 0);
        if (rail->bulge == 0)
            continue;
        rv_xy x[4];
        rv_quads_corners(mesh, quad, x);
        bend_edge(shape, x, k, rail->bulge);
    }
}

RV_INLINE void trace(const rv_remesh *job, const rv_quad *quad, outline *shape) {
    const rv_vertex *vertices = job->mesh.vertices;
    double longest = 0;
    double limit = job->groups[quad->group].longest;
    int on_rails = 0;
#pragma GCC unroll 4
    for (int k = 0; k < 4; k++) {
        const rv_vertex *vertex = &vertices[quad->vertices[k]];
        const rv_xy edge = vertices[quad->vertices[(k + 1) % 4]].x - vertex->x;
        shape->leaving[k] = shape->arriving[(k + 1) % 4] = edge;
        longest = RV_MAX(longest, rv_xy_square(edge));
        limit = RV_MIN(limit, vertex->longest);
        on_rails += vertex->rail_count;
    }
    shape->longest_square = longest / (limit * limit);
    shape->absorbing = 0;
    shape->walled = shape->pinched = false;
    if (on_rails > 1)
        follow_rails(&job->mesh, quad, shape);
}

// As in rv_cell_step_estimate: the sum of 1 / height^2 at the sharpest corner. Also sums the
// squared cotangents of the corners' angles. Returns 0 for a folded quad.
RV_INLINE double find_sharpness(const outline *shape, double *skew) {
    double sharpness = 0;
    *skew = 0;
#pragma GCC unroll 4
    for (int k = 0; k < 4; k++) {
        const double jacobian = rv_xy_cross(shape->arriving[k], shape->leaving[k]);
        if (!(jacobian > 0))
            return 0;
        const double a = rv_xy_square(shape->arriving[k]);
        const double b = rv_xy_square(shape->leaving[k]);
        const double scale = 1 / (jacobian * jacobian);
        sharpness = RV_MAX(sharpness, (a + b) * scale);
        *skew += a * b * scale - 1;
    }
    return shape->pinched ? 0 : sharpness;
}

// Falls as the quad unfolds, so that moving its vertices can cure it.
static double folded_price(const outline *shape) {
    double folded = 0;
    double perimeter = 0;
    for (int k = 0; k < 4; k++) {
        folded += fmax(-rv_xy_cross(shape->arriving[k], shape->leaving[k]), 0);
        perimeter += rv_xy_square(shape->leaving[k]);
    }
    return RV_FOLDED_PRICE * (1 + (folded > 0 ? 10 * folded / perimeter : 0));
}

double rv_quad_crossing_time(const rv_remesh *job, const rv_quad *quad) {
    outline shape;
    double skew = 0;
    trace(job, quad, &shape);
    return 1 / (sqrt(find_sharpness(&shape, &skew)) * job->groups[quad->group].speed);
}

double rv_quad_oversize(const rv_remesh *job, const rv_quad *quad) {
    outline shape;
    trace(job, quad, &shape);
    return sqrt(shape.longest_square);
}

RV_INLINE double price_of(const rv_remesh *job, const rv_quad *quad, const outline *shape) {
    double skew = 0;
    const double sharpness = find_sharpness(shape, &skew);
    if (sharpness == 0)
        return folded_price(shape);
    // A layer that is thin everywhere is not to be thickened.
    const rv_remesh_group *group = &job->groups[quad->group];
    const double height = RV_MIN(job->usual_time * group->speed, group->thickness);
    const double over = RV_MAX(shape->longest_square - roomy_share, 0);
    const double slow = sharpness * height * height;
    const double price =
        (1 + pml_copies * shape->absorbing) * (1 + slow + sliver_price * slow * slow) +
        skew_price * skew + oversize_price * over * over;
    return RV_MIN(price, RV_FOLDED_PRICE / 2);
}

double rv_quad_shape_price(const rv_remesh *job, const rv_quad *quad) {
    outline shape;
    trace(job, quad, &shape);
    return price_of(job, quad, &shape);
}

static void measure_shift(const rv_remesh *job, int group, rv_xy x, rv_shift *worst) {
    const int drawn = rv_drawing_group_at(job->drawing, x);
    if (drawn == group || drawn == RV_NO_GROUP)
        return;
    const double wavelength = RV_MIN(job->groups[group].wavelength, job->groups[drawn].wavelength);
    const rv_border *border =
        rv_drawing_nearest_border(job->drawing, group, x, job->tolerance * wavelength);
    const double distance =
        border ? rv_xy_length(rv_xy_nearest(border->from, border->to, x) - x) : HUGE_VAL;
    if (distance / wavelength > worst->wavelengths)
        *worst = (rv_shift){distance, distance / wavelength, x};
}

// Steers the corners back within the tolerance. rv_quad_shift has the last word.
static double stray_price(const rv_remesh *job, int group, const rv_xy x[4]) {
    double price = 0;
    for (int k = 0; k < 4; k++) {
        rv_shift shift = {0};
        measure_shift(job, group, x[k] + 1e-4 * (x[(k + 2) % 4] - x[k]), &shift);
        price += isfinite(shift.distance) ? 0 : stray_corner_price;
    }
    return price;
}

void rv_quad_appraise(const rv_remesh *job, rv_quad *quad, double shape_price) {
    rv_xy x[4];
    rv_quads_corners(&job->mesh, quad, x);
    quad->area = rv_xy_quad_area(x);
    quad->misplaced = 0;
    quad->price = shape_price;
    if (quad->price >= RV_FOLDED_PRICE)
        return;
    rv_overlaps found;
    if (!rv_drawing_overlaps(job->drawing, x, &found) || !found.count) {
        quad->price = RV_FOLDED_PRICE;
        return;
    }
    int most = 0;
    for (int i = 1; i < found.count; i++)
        most = found.areas[i] > found.areas[most] ? i : most;
    if (quad->group != found.groups[most]) {
        quad->group = found.groups[most];
        quad->price = rv_quad_shape_price(job, quad);
    }
    for (int i = 0; i < found.count; i++) {
        if (i == most || found.areas[i] < 1e-7 * quad->area)
            continue;
        // A change in stiff ground is felt in the soft soil beside it.
        const double wavelength = RV_MAX(job->groups[quad->group].nearby_wavelength,
                                         job->groups[found.groups[i]].nearby_wavelength);
        quad->misplaced += found.areas[i];
        quad->price += job->strictness * found.areas[i] *
                       (wave_price / (wavelength * wavelength) + share_price / quad->area);
    }
    if (quad->misplaced > 0)
        quad->price += stray_price(job, quad->group, x);
}

// Whether it covers ground that it may not, however little.
static bool trespasses(const rv_remesh *job, const rv_quad *quad, const rv_xy x[4]) {
    outline shape;
    rv_overlaps found;
    trace(job, quad, &shape);
    rv_drawing_overlaps(job->drawing, x, &found);
    bool exact = shape.walled || job->tolerance == 0;
    for (int i = 0; i < found.count; i++)
        exact = exact || (job->groups[found.groups[i]].exact && found.areas[i] > 1e-7 * quad->area);
    return exact;
}

rv_shift rv_quad_shift(const rv_remesh *job, const rv_quad *quad) {
    enum { STEPS = 6 };
    rv_shift worst = {0};
    if (quad->misplaced == 0)
        return worst;
    rv_xy x[4];
    rv_quads_corners(&job->mesh, quad, x);
    if (trespasses(job, quad, x))
        return (rv_shift){INFINITY, INFINITY, x[0]};
    for (int i = 0; i <= STEPS; i++) {
        for (int j = 0; j <= STEPS && isfinite(worst.distance); j++) {
            const double u = (i + 1e-4) / (STEPS + 2e-4);
            const double v = (j + 1e-4) / (STEPS + 2e-4);
            const rv_xy low = x[0] + u * (x[1] - x[0]);
            measure_shift(job, quad->group, low + v * (x[3] + u * (x[2] - x[3]) - low), &worst);
        }
    }
    return worst;
}
