#include "solver/output/stress.h"

#include "common/signals/peak_finder.h"
#include "solver/domain/element.h"
#include "solver/domain/initial_stress.h"

#include <assert.h>
#include <math.h>
#include <string.h>

static const double *since_birth(const rv_job *job, const rv_element *element, const double *u,
                                 double *whole) {
    if (!job->domain->ground_displacement)
        return u;
    memcpy(whole, u, (size_t)(element->node_count * job->space->components) * sizeof *u);
    rv_domain_add_earlier(job->domain, element, job->domain->ground_displacement, whole);
    return whole;
}

void rv_output_strain(const rv_job *job, const rv_element *element, const double *u,
                      const rv_point *point, double strain[6]) {
    double whole[RV_MAX_UNKNOWNS];
    if (job->space->present[element->index])
        rv_point_strain(job->space, element, point,
                        job->stage->folder ? since_birth(job, element, u, whole) : u, strain);
    else
        memset(strain, 0, sizeof(double[6]));
}

// A strip that yields has its column's stress, and answers the scattered motion by Hooke's law.
static void output_in_strip(const rv_side_columns *sides, const rv_block *block,
                            const rv_element *element, const double *u, int count,
                            const rv_point *points, double (*values)[RV_OUTPUT_SIZE]) {
    const int w = block->domain->space->components;
    const rv_frame centre = rv_geometry_centre(&element->geometry);
    rv_level levels[2];
    double scattered[RV_MAX_UNKNOWNS];
    for (int n = 0; n < element->node_count; n++) {
        const rv_frame node = rv_tables_frame(&element->tables->nodes, &element->geometry, n);
        double free[3] = {0};
        for (int k = rv_find_levels(sides, node.x, centre.x, levels) - 1; k >= 0; k--)
            rv_add_level_motion(sides->runs[levels[k].side], &levels[k], 0, free);
        for (int c = 0; c < w; c++)
            scattered[n * w + c] = u[n * w + c] - free[c];
    }
    block->output(block, element, scattered, count, points, values);
    for (int i = 0; i < count; i++)
        for (int k = rv_find_levels(sides, points[i].frame.x, centre.x, levels) - 1; k >= 0; k--)
            rv_side_columns_add_output(sides, &levels[k], values[i]);
}

static void output_whole(const rv_block *block, const rv_element *element, const double *u,
                         int count, const rv_point *points, double (*values)[RV_OUTPUT_SIZE]) {
    block->output(block, element, u, count, points, values);
    if (!block->elastic || !rv_has_initial_stress(block->domain, element))
        return;
    for (int i = 0; i < count; i++) {
        double initial[6];
        rv_initial_stress(block->domain, element, points[i].frame.x, initial);
        for (int k = 0; k < 6; k++)
            values[i][k] += initial[k];
    }
}

void rv_output_at(const rv_job *job, const rv_element *element, const double *u, int count,
                  const rv_point *points, double (*values)[RV_OUTPUT_SIZE]) {
    const rv_block *block = job->blocks.of_cell[element->index];
    double whole[RV_MAX_UNKNOWNS];
    memset(values, 0, (size_t)count * sizeof *values);
    if (block && job->wave.sides && element->material->nonlinear &&
        element->role != RV_ROLE_INTERIOR && element->role != RV_ROLE_PML)
        output_in_strip(job->wave.sides, block, element, u, count, points, values);
    else if (block && block->output)
        output_whole(block, element, since_birth(job, element, u, whole), count, points, values);
}

void rv_face_forces(const rv_job *job, const rv_element *element, const double *u, int face,
                    rv_point *points, double (*forces)[3]) {
    const rv_tables *with_slopes = &element->tables->face_slopes[face];
    const int count = element->tables->face_rule.count;
    assert(count <= RV_MAX_FACE_POINTS);
    for (int q = 0; q < count; q++) {
        points[q] = rv_element_face_point(element, face, q);
        points[q].terms = with_slopes->terms + with_slopes->first[q];
        points[q].term_count = with_slopes->first[q + 1] - with_slopes->first[q];
    }
    double stress[RV_MAX_FACE_POINTS][RV_OUTPUT_SIZE];
    rv_output_at(job, element, u, count, points, stress);
    memset(forces, 0, (size_t)count * sizeof *forces);
    for (int q = 0; q < count; q++)
        for (int k = 0; k < 9; k++)
            forces[q][k / 3] += points[q].weight * stress[q][rv_tensor_index(k / 3, k % 3)] *
                                points[q].normal[k % 3];
}

void rv_output_at_nodes(const rv_job *job, const rv_element *element, const double *u,
                        rv_point *points, double (*strains)[6], double (*values)[RV_OUTPUT_SIZE]) {
    double whole[RV_MAX_UNKNOWNS];
    const double *straining = job->stage->folder ? since_birth(job, element, u, whole) : u;
    for (int n = 0; n < element->node_count; n++) {
        points[n] = rv_element_point(element, &element->tables->nodes, n);
        rv_point_strain(job->space, element, &points[n], straining, strains[n]);
    }
    rv_output_at(job, element, u, element->node_count, points, values);
}

// Places among a node's values. The blocks' own fields follow, or stand alone.
enum { STRAIN = 0, STRESS = 6, VON_MISES = 12, BLOCK_FIELDS = 13 };

typedef struct {
    rv_cell_fields fields;
    const rv_job *job;
    const double *displacement;
    rv_point *points;
    int first_own; // the place of the blocks' own fields: BLOCK_FIELDS, or 0
} stress_fields;

// Blocks with the same list of fields share them. This gives the first that has a block's list.
static int first_with_fields(const rv_blocks *blocks, const rv_block *block) {
    int b = 0;
    while (blocks->items[b]->fields.items != block->fields.items)
        b++;
    return b;
}

static int own_field_count(const rv_blocks *blocks, int b) {
    return first_with_fields(blocks, blocks->items[b]) == b ? blocks->items[b]->fields.count : 0;
}

static void find_fields(const void *source, const rv_element *element, double *fields) {
    const stress_fields *self = source;
    const rv_job *job = self->job;
    const rv_block *block = job->blocks.of_cell[element->index];
    if (!self->first_own && !block->fields.count)
        return;
    int first = self->first_own;
    for (int b = first_with_fields(&job->blocks, block) - 1; b >= 0; b--)
        first += own_field_count(&job->blocks, b);
    double u[RV_MAX_UNKNOWNS];
    double strains[RV_MAX_NODES][6];
    double values[RV_MAX_NODES][RV_OUTPUT_SIZE];
    rv_vector_gather(&job->space->unknowns, rv_element_nodes(element), self->displacement, u);
    rv_output_at_nodes(job, element, u, self->points, strains, values);
    for (int n = 0; n < element->node_count; n++, fields += self->fields.width) {
        if (self->first_own) {
            memcpy(fields + STRAIN, strains[n], sizeof(double[6]));
            memcpy(fields + STRESS, values[n], sizeof(double[6]));
        }
        memcpy(fields + first, values[n] + 6, (size_t)block->fields.count * sizeof *fields);
    }
}

static void complete_fields(double *fields) {
    fields[VON_MISES] = rv_von_mises(fields + STRESS);
}

const rv_cell_fields *rv_stress_fields(const rv_job *job, const double *displacement) {
    if (job->stage->modal &&
        job->domain->stage_index) // it would be the stages' stress plus a mode's
        return NULL;
    const bool strain = job->space->setup->output.fields & RV_FIELD_STRAIN;
    const bool stress = job->space->setup->output.fields & RV_FIELD_STRESS;
    rv_series *series = NULL;
    int count = 0;
    const int first_own = strain || stress ? BLOCK_FIELDS : 0;
    if (first_own) {
        *RV_APPEND(job->pool, series, count) = (rv_series){strain ? "strain" : NULL, .width = 6};
        *RV_APPEND(job->pool, series, count) = (rv_series){stress ? "stress" : NULL, .width = 6};
        *RV_APPEND(job->pool, series, count) = (rv_series){stress ? "von_mises" : NULL, .width = 1};
    }
    int width = first_own;
    for (int b = 0; b < job->blocks.count; b++) {
        const rv_strings *names = &job->blocks.items[b]->fields;
        assert(names->count <= RV_MAX_BLOCK_FIELDS);
        for (int k = 0; k < own_field_count(&job->blocks, b); k++, width++)
            *RV_APPEND(job->pool, series, count) = (rv_series){names->items[k], .width = 1};
    }
    if (!width)
        return NULL;
    stress_fields *self = RV_NEW(job->pool, stress_fields, 1);
    *self = (stress_fields){
        {count, width, series, find_fields, self, first_own ? complete_fields : NULL},
        job,
        displacement,
        RV_NEW(job->pool, rv_point, RV_MAX_NODES),
        first_own};
    return &self->fields;
}

double rv_raise_shear(double peak, const double tensor[6]) {
    // The greatest shear is at most this, and is seldom worth finding.
    if (2 * (rv_dot(tensor, tensor) + 2 * rv_dot(tensor + 3, tensor + 3)) <= peak * peak)
        return peak;
    return rv_larger(peak,
                     rv_greatest_shear((double[6]){tensor[0], tensor[1], tensor[2], 2 * tensor[3],
                                                   2 * tensor[4], 2 * tensor[5]}));
}

double rv_von_mises(const double stress[6]) {
    double sum = 0;
    for (int k = 0; k < 3; k++) {
        double difference = stress[k] - stress[(k + 1) % 3];
        sum += difference * difference / 2 + 3 * stress[3 + k] * stress[3 + k];
    }
    return sqrt(sum);
}
