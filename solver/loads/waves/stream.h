// The outside motion at a fixed set of points, at any time of the run. It holds a short window of
// samples and draws the next ones from its source as time moves on. Velocity and acceleration are
// the derivatives of the one polynomial that interpolates the displacement, and all three depend
// on the time alone, not on the times asked for before.
#ifndef RAVINE_SOLVER_LOADS_WAVES_STREAM_H
#define RAVINE_SOLVER_LOADS_WAVES_STREAM_H

#include "solver/loads/waves/free_field.h"

typedef struct rv_stream rv_stream;

enum { RV_STREAM_BLOCK = 32 };

typedef struct rv_sampler rv_sampler;

// A source of displacements, each sample [count][width]. Stands first in its own structure.
struct rv_sampler {
    // Puts sample first + k at block + k * stride, for k < RV_STREAM_BLOCK. The block is zeroed.
    void (*draw)(const rv_sampler *sampler, int64_t first, double *block, int64_t stride);
    int32_t count;
    int width;
    double start, interval; // sample k is at start + k * interval
    int64_t last;           // after this sample the motion comes to rest
    double onset;
};

rv_stream *rv_stream_create(rv_pool *pool, const rv_sampler *source);
rv_stream *rv_stream_of_free_field(rv_pool *pool, rv_free_field *field, int32_t count,
                                   double (*x)[3], int width);

// Turns a sample of the displacement into a linear function of it, in place.
typedef void rv_sample_map(void *context, double *sample);
// Replaces the stream by one of such samples, each with room for `extra` more points. Interpolating
// them is the same as applying the function at every step, and far cheaper.
rv_stream *rv_stream_map(rv_pool *pool, const rv_stream *stream, int32_t extra, rv_sample_map *map,
                         void *context);

// When the motion first matters at any of the points.
double rv_stream_onset(const rv_stream *stream);
// The least time that fading in needs.
double rv_stream_fade_time(const rv_stream *stream);
// Makes the motion rise smoothly from nothing over this time, so that it starts with no jolt.
void rv_stream_fade_in(rv_stream *stream, double from, double until);

// The displacement (order 0), velocity (1) or acceleration (2).
void rv_stream_sample(rv_stream *stream, double time, int order, double *values);

#endif
