#include "solver/domain/sweep/packing.h"

#include <math.h>

static rv_reals box_slopes(rv_pool *pool, const rv_basis *basis, bool single) {
    int n = basis->degree + 1;
    int half = (n + 1) / 2;
    double matrix[RV_MAX_DEGREE + 1][RV_MAX_DEGREE + 1] = {{0}};
    for (int i = 0; i < n; i++)
        rv_lagrange(n, basis->axis_points, basis->axis_points[i], (double[RV_MAX_DEGREE + 1]){0},
                    matrix[i]);
    rv_reals slopes = rv_reals_create(pool, 4 * half * half, single);
    for (int transposed = 0; transposed < 2; transposed++) {
        for (int i = 0; i < half; i++) {
            for (int j = 0; j < half; j++) {
                double near = transposed ? matrix[j][i] : matrix[i][j];
                double far = transposed ? matrix[n - 1 - j][i] : matrix[i][n - 1 - j];
                rv_set(slopes, (2 * transposed * half + i) * half + j, (near - far) / 2);
                rv_set(slopes, ((2 * transposed + 1) * half + i) * half + j, (near + far) / 2);
            }
        }
    }
    return slopes;
}

static rv_reals simplex_slopes(rv_pool *pool, const rv_tables *tables, int nodes, bool single) {
    rv_reals slopes = rv_reals_create(pool, 3 * nodes * tables->rule.count, single);
    for (int q = 0; q < tables->rule.count; q++)
        for (int t = tables->first[q]; t < tables->first[q + 1]; t++)
            for (int a = 0; a < 3; a++)
                rv_set(slopes, (q * nodes + tables->terms[t].node) * 3 + a,
                       tables->terms[t].slope[a]);
    return slopes;
}

const rv_pattern *rv_pattern_create(rv_pool *pool, const rv_element *element, bool single) {
    const rv_basis *basis = element->basis;
    const rv_tables *tables = &element->tables->inside;
    bool simplex = rv_topologies[basis->shape].simplex;
    rv_pattern *pattern = RV_NEW(pool, rv_pattern, 1);
    *pattern =
        (rv_pattern){.side = simplex ? 0 : basis->degree + 1,
                     .node_count = basis->node_count,
                     .point_count = tables->rule.count,
                     .inner = RV_NEW(pool, int16_t, basis->node_count),
                     .outer = RV_NEW(pool, int16_t, basis->node_count),
                     .points = rv_reals_create(pool, 4 * tables->rule.count, single),
                     .slopes = simplex ? simplex_slopes(pool, tables, basis->node_count, single)
                                       : box_slopes(pool, basis, single)};
    for (int n = 0; n < basis->node_count; n++) {
        if (rv_basis_node_is_inner(basis, n))
            pattern->inner[pattern->inner_count++] = (int16_t)n;
        else
            pattern->outer[pattern->outer_count++] = (int16_t)n;
    }
    for (int q = 0; q < tables->rule.count; q++)
        for (int a = 0; a < 4; a++)
            rv_set(pattern->points, 4 * q + a,
                   a < 3 ? tables->rule.xi[q][a] : tables->rule.weights[q]);
    return pattern;
}

// The coefficient, in a box's map, of the product of the axes in `axes` (a bit for each).
static double map_coefficient(const rv_geometry *geometry, unsigned axes, int i) {
    double sum = 0;
    for (unsigned corner = 1; corner <= axes; corner++)
        if ((corner & ~axes) == 0)
            sum += (__builtin_parity(axes ^ corner) ? -1 : 1) *
                   (geometry->x[corner][i] - geometry->x[0][i]);
    return sum;
}

rv_map_kind rv_element_map_kind(const rv_element *element) {
    const rv_geometry *geometry = &element->geometry;
    const rv_topology *topology = &rv_topologies[element->basis->shape];
    if (geometry->basis->degree > 1)
        return RV_MAP_CURVED;
    // Gmsh places the nodes of a regular grid to about 1e-11 of the model's size.
    double tolerance = 1e-9 * rv_distance(geometry->x[0], geometry->x[1]);
    for (unsigned axes = 3; !topology->simplex && axes < 1U << topology->dimension; axes++)
        for (int i = 0; axes != 4 && i < topology->dimension; i++)
            if (fabs(map_coefficient(geometry, axes, i)) > tolerance)
                return RV_MAP_MULTILINEAR;
    return RV_MAP_AFFINE;
}

static int law_length(const rv_batch *batch) {
    return (2 + 3 * batch->mechanisms) * (batch->law_stride ? batch->pattern->point_count : 1);
}

static int map_length(int d, const rv_batch *batch) {
    if (batch->map == RV_MAP_MULTILINEAR)
        return d * d << (d - 1);
    return (d * d + 1) * (batch->map == RV_MAP_CURVED ? batch->pattern->point_count : 1);
}

static int memory_length(const rv_space *space, const rv_batch *batch) {
    return batch->pattern->point_count * batch->mechanisms *
           rv_strain_size(space->dimension, space->components);
}

static int damping_length(const rv_space *space, const rv_batch *batch) {
    return batch->axes
               ? (batch->pattern->point_count + batch->pattern->node_count) * space->dimension
               : 0;
}

int rv_batch_state_length(const rv_space *space, const rv_batch *batch) {
    int filters = __builtin_popcount(batch->axes) * space->components *
                  (batch->pattern->point_count * space->dimension + batch->pattern->node_count);
    return memory_length(space, batch) + filters;
}

int64_t rv_batch_length(const rv_space *space, const rv_batch *batch) {
    return law_length(batch) + map_length(space->dimension, batch) + damping_length(space, batch) +
           rv_batch_state_length(space, batch);
}

// Writes one lane of successive vectors.
typedef struct {
    rv_reals storage;
    int lanes;
    int64_t at;
} lane_writer;

static void put(lane_writer *writer, double value) {
    rv_set(writer->storage, writer->at, value);
    writer->at += writer->lanes;
}

static void put_frame(lane_writer *writer, int dimension, rv_frame frame) {
    for (int a = 0; a < dimension; a++)
        for (int i = 0; i < dimension; i++)
            put(writer, frame.determinant * frame.inverse[a][i]);
    put(writer, 1 / frame.determinant);
}

static void put_multilinear_map(lane_writer *writer, int dimension, const rv_geometry *geometry) {
    for (int a = 0; a < dimension; a++) {
        for (unsigned term = 0; term < 1U << (dimension - 1); term++) {
            unsigned axes =
                1U << a | (term & 1) << (a + 1) % dimension | (term >> 1) << (a + 2) % dimension;
            for (int i = 0; i < dimension; i++)
                put(writer, map_coefficient(geometry, axes, i));
        }
    }
}

static void put_damping(lane_writer *writer, const rv_space *space, const rv_element *element,
                        const rv_tables *tables) {
    for (int q = 0; q < tables->rule.count; q++) {
        rv_frame frame = rv_tables_frame(tables, &element->geometry, q);
        double damping[3];
        rv_pml_damping(&space->pml, frame.x, damping);
        for (int j = 0; j < space->dimension; j++)
            put(writer, damping[j]);
    }
}

void rv_batch_set_law(const rv_kernel *kernel, const rv_batch *batch, int lane, const rv_law *law,
                      const rv_grade *grades) {
    lane_writer writer = {{batch->law, kernel->single}, kernel->lanes, lane};
    for (int q = 0; q < (grades ? batch->pattern->point_count : 1); q++) {
        const rv_law own = grades ? rv_law_scaled(*law, grades[q].bulk, grades[q].shear) : *law;
        for (int i = 0; i < 2 + 3 * batch->mechanisms; i++)
            put(&writer, own.values[i]);
    }
}

void rv_batch_pack(const rv_space *space, const rv_kernel *kernel, const int32_t *cells, int count,
                   rv_reals storage, rv_batch *batch) {
    rv_reals geometry = rv_reals_from(storage, law_length(batch) * kernel->lanes);
    batch->law = storage.data;
    batch->geometry = geometry.data;
    rv_reals damping = rv_reals_from(geometry, map_length(space->dimension, batch) * kernel->lanes);
    rv_reals memory = rv_reals_from(damping, damping_length(space, batch) * kernel->lanes);
    batch->damping = damping.data;
    batch->memory = memory.data;
    batch->filters = rv_reals_from(memory, memory_length(space, batch) * kernel->lanes).data;
    for (int lane = 0; lane < kernel->lanes; lane++) {
        rv_element element = rv_space_element(space, cells[lane < count ? lane : 0]);
        lane_writer writer = {geometry, kernel->lanes, lane};
        if (batch->map == RV_MAP_MULTILINEAR)
            put_multilinear_map(&writer, space->dimension, &element.geometry);
        else if (batch->map == RV_MAP_AFFINE)
            put_frame(&writer, space->dimension, rv_geometry_centre(&element.geometry));
        else
            for (int q = 0; q < batch->pattern->point_count; q++)
                put_frame(&writer, space->dimension,
                          rv_tables_frame(&element.tables->inside, &element.geometry, q));
        if (batch->axes) {
            put_damping(&writer, space, &element, &element.tables->inside);
            put_damping(&writer, space, &element, &element.tables->nodes);
        }
    }
}
