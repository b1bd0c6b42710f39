#include "solver/waves/stream.h"

#include "common/waves/stencil.h"

#include <math.h>
#include <string.h>

enum { FADE_SAMPLES = 32, BLOCK = 32, WINDOW = BLOCK + RV_TAPS };

struct rv_stream {
    rv_free_field *field;
    int32_t count;
    double (*x)[3];
    int width;
    double interval, fade_from, fade_until;
    int64_t length;     // of one sample
    int64_t first, end; // the samples held; sample k is at time k * interval
    double *window;     // [sample - first][length]
};

rv_stream *rv_stream_of_free_field(rv_pool *pool, rv_free_field *field, int32_t count,
                                   double (*x)[3], int width) {
    rv_stream *stream = RV_NEW(pool, rv_stream, 1);
    // An odd number of cache lines keeps the samples of a stencil out of each other's way.
    int64_t length = ((int64_t)count * width + 15) / 16 * 16 + 8;
    *stream = (rv_stream){.field = field,
                          .count = count,
                          .x = x,
                          .width = width,
                          .interval = rv_free_field_interval(field),
                          .fade_until = -INFINITY,
                          .length = length,
                          .window = RV_NEW(pool, double, WINDOW *length)};
    return stream;
}

double rv_stream_onset(const rv_stream *stream) {
    double onset = INFINITY;
    for (int32_t i = 0; i < stream->count; i++)
        onset = fmin(onset, rv_free_field_onset(stream->field, stream->x[i]));
    return onset;
}

double rv_stream_fade_time(const rv_stream *stream) {
    return FADE_SAMPLES * stream->interval;
}

void rv_stream_fade_in(rv_stream *stream, double from, double until) {
    stream->fade_from = from + RV_TAPS * stream->interval / 2;
    stream->fade_until = fmax(until, stream->fade_from + stream->interval);
    stream->first = stream->end = 0;
}

// Blocks start at multiples of BLOCK, so a sample has the same bits however the run reached it.
static void draw_block(rv_stream *stream) {
    double *block = stream->window + (stream->end - stream->first) * stream->length;
    double time = (double)stream->end * stream->interval;
    memset(block, 0, (size_t)(BLOCK * stream->length) * sizeof *block);
    for (int32_t i = 0; i < stream->count; i++)
        rv_free_field_add(stream->field, stream->x[i], time, BLOCK, 0,
                          block + (int64_t)i * stream->width, stream->length);
    for (int k = 0; k < BLOCK && time + k * stream->interval < stream->fade_until; k++) {
        double share = rv_smooth_step((time + k * stream->interval - stream->fade_from) /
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

void rv_stream_sample(rv_stream *stream, double time, int order, double *values) {
    rv_stencil stencil = rv_stencil_at(time, stream->interval, order);
    cover(stream, stencil.first);
    const double *rows[RV_TAPS];
    for (int k = 0; k < RV_TAPS; k++)
        rows[k] = stream->window + (stencil.first - stream->first + k) * stream->length;
    rv_stencil_apply(&stencil, rows, (int64_t)stream->count * stream->width, values);
}
