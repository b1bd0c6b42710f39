// The tuned kernel's work at the points of a batch that yields. It turns the changes of strain,
// parts[point][part], into those of the elastic strain, with what Q adds.
#ifndef RAVINE_SOLVER_KERNEL_FLOW_H
#define RAVINE_SOLVER_KERNEL_FLOW_H

#include "solver/kernel/facets.h"
#include "solver/kernel/kernel.h"
#include "solver/kernel/springs.h"

#include "solver/kernel/relaxation.h"

enum { MODES_AT_ONCE = 5 };

// Adds to `fit` the part of `weighted` that `some` modes hold.
RV_INLINE void fit_modes(int some, int count, const rv_lane *restrict modes,
                         const rv_lane *restrict weighted, int stride, rv_lane *restrict fit) {
    rv_lane amounts[MODES_AT_ONCE] = {{0}};
    for (int q = 0; q < count; q++)
        RV_FOR (m, some)
            amounts[m] += modes[m * count + q] * weighted[q];
    for (int q = 0; q < count; q++) {
        rv_lane sum = fit[q * stride];
        RV_FOR (m, some)
            sum += amounts[m] * modes[m * count + q];
        fit[q * stride] = sum;
    }
}

// As rv_modes_project, for values `stride` apart.
static inline void project_volumes(const rv_yielding_batch *batch, int count, int stride,
                                   rv_lane *restrict volumes, rv_lane *restrict weighted) {
    const rv_lane *modes = batch->modes;
    for (int q = 0; batch->mode_count && q < count; q++) {
        weighted[q] = modes[q] * volumes[q * stride];
        volumes[q * stride] = (rv_lane){0};
    }
    int m = 0;
    for (; m + MODES_AT_ONCE <= batch->mode_count; m += MODES_AT_ONCE)
        fit_modes(MODES_AT_ONCE, count, modes + (1 + m) * count, weighted, stride, volumes);
    for (; m < batch->mode_count; m++)
        fit_modes(1, count, modes + (1 + m) * count, weighted, stride, volumes);
}

// Keeps the step in a point's record. Returns the work done on it, by the trapezoidal rule.
RV_INLINE rv_lane record_step(int size, const flow_step *step, const rv_lane *change,
                              rv_lane *restrict record) {
    rv_lane work[2] = {{0}};
    RV_FOR (k, size) {
        const rv_lane before = record[RV_POINT_ELASTIC_STRAIN + k];
        work[k == size - 1] += (before + (real)0.5 * step->parts[k]) * change[k];
        record[RV_POINT_ELASTIC_STRAIN + k] = before + step->parts[k];
    }
    record[RV_POINT_PLASTIC_STRAIN] += step->slip;
    record[RV_POINT_LAST_DISSIPATED] = step->heat;
    record[RV_POINT_DISSIPATED] += record[RV_POINT_LAST_DISSIPATED];
    return record[RV_POINT_TWICE_SHEAR] * work[0] + record[RV_POINT_BULK] * work[1];
}

// Returns whether any dilated.
RV_INLINE bool flow_points(int size, rv_flow_kind kind, const rv_yielding_batch *shared,
                           const rv_yielding_batch *next, int count, rv_lane *restrict parts,
                           rv_sweep *sweep) {
    const rv_yielding_batch batch = *shared; // a copy that no store can alias
    rv_lane *restrict record = batch.records;

    const rv_lane *next_records = next->records, *next_springs = next->springs;
    rv_lane work = {0}, dissipated = {0};
    bool dilated = false;
    for (int q = 0; q < count; q++, record += batch.record_length, parts += size) {
        rv_lane *memory = record + RV_POINT_ELASTIC_STRAIN + size;
        rv_lane *own = memory + batch.mechanisms * size;
        const rv_lane *constants = (const rv_lane *)batch.constants + q * batch.constant_stride;
        const spring_set springs = {batch.spring_count, constants,
                                    (rv_lane *)batch.springs + q * batch.spring_count * (size - 1),
                                    batch.watch + q,
                                    next_springs + q * batch.spring_count * (size - 1)};
        fetch_vectors(next_records + q * batch.record_length, batch.record_length);

        flow_step step = {.dilates = false};
        RV_FOR (k, size)
            step.parts[k] = parts[k];
        if (kind == RV_FLOW_SPRINGS)
            flow_springs(size - 1, springs, record, own, &step);
        else if (kind == RV_FLOW_FADING_SPRINGS)
            flow_fading_springs(size - 1, springs, record, own, &step);
        else if (kind == RV_FLOW_CONE)
            flow_on_cone(size - 1, batch.features, constants, record, own, &step);
        else
            flow_on_pyramid(size - 1, batch.features, constants, record, own, &step);
        dilated = dilated || step.dilates;
        work += record[RV_POINT_VOLUME] * record_step(size, &step, parts, record);
        dissipated += record[RV_POINT_VOLUME] * record[RV_POINT_LAST_DISSIPATED];
        if (batch.mechanisms)
            rv_relax_by_q(size, batch.mechanisms, batch.relaxation, record[RV_POINT_DAMPING],
                          memory, step.parts);
        RV_FOR (k, size)
            parts[k] = step.parts[k];
    }
    sweep->work += sum_of_lanes(work);
    sweep->dissipated += sum_of_lanes(dissipated);
    return dilated;
}

// `parts` has room for one more vector a point. It fetches the `next` batch as it goes.
RV_INLINE void flow(int components, const rv_yielding_batch *batch, const rv_yielding_batch *next,
                    int count, rv_lane *parts, rv_sweep *sweep) {
    const int size = rv_part_count(components);
    project_volumes(batch, count, size, parts + size - 1, parts + count * size);
    bool dilated = false;
    if (batch->kind == RV_FLOW_SPRINGS)
        flow_points(size, RV_FLOW_SPRINGS, batch, next, count, parts, sweep);
    else if (batch->kind == RV_FLOW_FADING_SPRINGS)
        flow_points(size, RV_FLOW_FADING_SPRINGS, batch, next, count, parts, sweep);
    else if (batch->kind == RV_FLOW_CONE)
        dilated = flow_points(size, RV_FLOW_CONE, batch, next, count, parts, sweep);
    else if (components > 1)
        dilated = flow_points(size, RV_FLOW_PYRAMID, batch, next, count, parts, sweep);
    if (dilated || batch->projects_twice)
        project_volumes(batch, count, size, parts + size - 1, parts + count * size);
}

// The parts of the strain that has `scale` times this gradient.
RV_INLINE void split_strain(int components, rv_lane gradient[3][3], rv_lane scale, rv_lane *parts) {
    const rv_lane shear = (real)M_SQRT1_2 * scale;
    if (components == 1) {
        parts[0] = shear * gradient[0][0];
        parts[1] = shear * gradient[0][1];
        parts[2] = (rv_lane){0};
        return;
    }
    const rv_lane level = gradient[0][0] + gradient[1][1];
    parts[0] = shear * (gradient[0][0] - gradient[1][1]);
    parts[1] = shear * (gradient[0][1] + gradient[1][0]);
    parts[2] = (real)sqrt(1.0 / 6) * scale * (components == 2 ? level : level - 2 * gradient[2][2]);
    if (components == 3) {
        parts[3] = shear * (gradient[1][2] + gradient[2][1]);
        parts[4] = shear * (gradient[0][2] + gradient[2][0]);
    }
    parts[rv_part_count(components) - 1] =
        scale * (components == 2 ? level : level + gradient[2][2]);
}

// Adds `scale` times the stress of a point's elastic strain.
RV_INLINE void add_elastic_stress(int components, const rv_lane *record, const rv_lane *parts,
                                  real scale, rv_lane stress[3][3]) {
    const rv_lane shear = (real)M_SQRT1_2 * scale * record[RV_POINT_TWICE_SHEAR];
    if (components == 1) {
        stress[0][0] += shear * parts[0];
        stress[0][1] += shear * parts[1];
        return;
    }
    const rv_lane mean = scale * record[RV_POINT_BULK] * parts[rv_part_count(components) - 1];
    const rv_lane level = (real)sqrt(1.0 / 3) * shear * parts[2];
    stress[0][0] += mean + level + shear * parts[0];
    stress[1][1] += mean + level - shear * parts[0];
    stress[1][0] = stress[0][1] += shear * parts[1];
    if (components == 3) {
        stress[2][2] += mean - 2 * level;
        stress[2][1] = stress[1][2] += shear * parts[3];
        stress[2][0] = stress[0][2] += shear * parts[4];
    }
}

#endif
