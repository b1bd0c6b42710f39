#include "solver/loads/waves/stream.h"

#include "common/signals/stencil.h"

#include <math.h>
#include <string.h>

enum { FADE_SAMPLES = 48, STOP_SAMPLES = 4, BLOCK = RV_STREAM_BLOCK, WINDOW = BLOCK + RV_TAPS };

struct rv_stream {
    const rv_sampler *source;
    double fade_from, fade_until;
    int64_t length;     // of one sample
    int64_t first, end; // the samples held
    double *window;     // [sample - first][length]
};

typedef struct {
    rv_sampler base;
    rv_free_field *field;
    double (*x)[3];
} plane_sampler;

rv_stream *rv_stream_create(rv_pool *pool, const rv_sampler *source) {
    rv_stream *stream = RV_NEW(pool, rv_stream, 1);
    // An odd number of cache lines keeps the samples of a stencil out of each other's way.
    int64_t length = ((int64_t)source->count * source->width + 15) / 16 * 16 + 8;
    *stream = (rv_stream){.source = source,
                          .fade_until = -INFINITY,
                          .length = length,
                          .window = RV_NEW(pool, double, WINDOW *length)};
    return stream;
}

static void draw_plane_waves(const rv_sampler *base, int64_t first, double *block, int64_t stride) {
    const plane_sampler *sampler = (const plane_sampler *)base;
    for (int32_t i = 0; i < base->count; i++)
        rv_free_field_add(sampler->field, sampler->x[i], (double)first * base->interval, BLOCK, 0,
                          block + (int64_t)i * base->width, stride);
}

rv_stream *rv_stream_of_free_field(rv_pool *pool, rv_free_field *field, int32_t count,
                                   double (*x)[3], int width) {
    plane_sampler sampler = {{.draw = draw_plane_waves,
                              .count = count,
                              .width = width,
                              .interval = rv_free_field_interval(field),
                              .last = INT64_MAX,
                              .onset = INFINITY},
                             field,
                             x};
    for (int32_t i = 0; i < count; i++)
        sampler.base.onset = fmin(sampler.base.onset, rv_free_field_onset(field, x[i]));
    return rv_stream_create(pool, RV_COPY(pool, &sampler, 1));
}

typedef struct {
    rv_sampler base;
    const rv_sampler *source;
    rv_sample_map *map;
    void *context;
} mapped_sampler;

static void draw_mapped(const rv_sampler *base, int64_t first, double *block, int64_t stride) {
    const mapped_sampler *sampler = (const mapped_sampler *)base;
    const rv_sampler *source = sampler->source;
    source->draw(source, first, block, stride);
    for (double *row = block; row < block + BLOCK * stride; row += stride)
        sampler->map(sampler->context, row);
}

rv_stream *rv_stream_map(rv_pool *pool, const rv_stream *stream, int32_t extra, rv_sample_map *map,
                         void *context) {
    mapped_sampler sampler = {*stream->source, stream->source, map, context};
    sampler.base.draw = draw_mapped;
    sampler.base.count += extra;
    rv_release(stream->window);
    return rv_stream_create(pool, RV_COPY(pool, &sampler, 1));
}

double rv_stream_onset(const rv_stream *stream) {
    return stream->source->onset;
}

double rv_stream_fade_time(const rv_stream *stream) {
    return FADE_SAMPLES * stream->source->interval;
}

void rv_stream_fade_in(rv_stream *stream, double from, double until) {
    stream->fade_from = from + RV_TAPS * stream->source->interval / 2;
    stream->fade_until = fmax(until, stream->fade_from + stream->source->interval);
    stream->first = stream->end = 0;
}

// Blocks start at multiples of BLOCK, so a sample has the same bits however the run reached it.
static void draw_block(rv_stream *stream) {
    const rv_sampler *source = stream->source;
    double *block = stream->window + (stream->end - stream->first) * stream->length;
    double time = source->start + (double)stream->end * source->interval;
    memset(block, 0, (size_t)(BLOCK * stream->length) * sizeof *block);
    source->draw(source, stream->end, block, stream->length);
    for (int k = 0; k < BLOCK && time + k * source->interval < stream->fade_until; k++) {
        double share = rv_smooth_step((time + k * source->interval - stream->fade_from) /
                                      (stream->fade_until - stream->fade_from));
        for (int64_t i = 0; i < stream->length; i++)
            block[k * stream->length + i] *= share;
    }
    stream->end += BLOCK;
}

static void cover(rv_stream *stream, int64_t first) {
    if (first < stream->first || first >= stream->end) {
        stream->first = stream->end = (int64_t)floor((double)first / BLOCK) * BLOCK;
        draw_block(stream);
    }
    if (first + RV_TAPS > stream->end) {
        int64_t kept = stream->end - RV_TAPS;
        memmove(stream->window, stream->window + (kept - stream->first) * stream->length,
                (size_t)(RV_TAPS * stream->length) * sizeof *stream->window);
        stream->first = kept;
        draw_block(stream);
    }
}

// Near the last sample the stencil stops short of passing it. A time s after it, the motion is
// coming to rest:  u = u_last + v_last tau (1 - exp(-s / tau)).
static rv_stencil stencil_for(const rv_sampler *source, double time, int order) {
    const double x = time - source->start;
    const double end = (double)source->last * source->interval;
    const int64_t latest = source->last - (RV_TAPS - 1);
    if (x <= end) {
        rv_stencil centred = rv_stencil_at(x, source->interval, order);
        return centred.first <= latest ? centred
                                       : rv_stencil_from(latest, x, source->interval, order);
    }
    const double tau = STOP_SAMPLES * source->interval;
    const double left = exp((end - x) / tau);
    const double shapes[3] = {tau * (1 - left), left, -left / tau};
    rv_stencil stencil = rv_stencil_from(latest, end, source->interval, 1);
    for (int k = 0; k < RV_TAPS; k++)
        stencil.weights[k] *= shapes[order];
    stencil.weights[RV_TAPS - 1] += order == 0;
    return stencil;
}

void rv_stream_sample(rv_stream *stream, double time, int order, double *values) {
    const rv_sampler *source = stream->source;
    rv_stencil stencil = stencil_for(source, time, order);
    cover(stream, stencil.first);
    const double *rows[RV_TAPS];
    for (int k = 0; k < RV_TAPS; k++)
        rows[k] = stream->window + (stencil.first - stream->first + k) * stream->length;
    rv_stencil_apply(&stencil, rows, (int64_t)source->count * source->width, values);
}
