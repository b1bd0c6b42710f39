#include "postproc/plot/inset.h"

#include <png.h>
#include <string.h>
#include <zlib.h>

typedef struct {
    uint8_t *bytes;
    size_t size;
} buffer;

static void append(png_structp png, png_bytep bytes, size_t size) {
    buffer *out = png_get_io_ptr(png);
    memcpy(out->bytes + out->size, bytes, size);
    out->size += size;
}

// libpng can fail here only for want of memory, and then ends the process as a pool does.
static buffer encode(rv_pool *pool, const rv_picture *picture) {
    png_image shape = {.width = (png_uint_32)picture->width,
                       .height = (png_uint_32)picture->height,
                       .format = PNG_FORMAT_RGB};
    buffer out = {.bytes = RV_NEW(pool, uint8_t, PNG_IMAGE_PNG_SIZE_MAX(shape) + 2)};
    png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, NULL, NULL, NULL);
    png_infop info = png_create_info_struct(png);
    png_set_write_fn(png, &out, append, NULL);
    png_set_IHDR(png, info, shape.width, shape.height, 8, PNG_COLOR_TYPE_RGB, PNG_INTERLACE_NONE,
                 PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
    png_set_filter(png, PNG_FILTER_TYPE_BASE, PNG_FILTER_UP);
    png_set_compression_strategy(png, Z_RLE);
    png_write_info(png, info);
    for (int row = picture->height - 1; row >= 0; row--)
        png_write_row(png, &picture->pixels[row * picture->width].red);
    png_write_end(png, NULL);
    png_destroy_write_struct(&png, &info);
    return out;
}

// Reads up to two zeros past the end.
static char *base64(rv_pool *pool, buffer in) {
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    char *text = RV_NEW(pool, char, (in.size + 2) / 3 * 4 + 1);
    for (size_t i = 0, written = 0; i < in.size; i += 3) {
        int bits = in.bytes[i] << 16 | in.bytes[i + 1] << 8 | in.bytes[i + 2];
        for (size_t k = 0; k < 4; k++)
            text[written++] = (char)(i + k > in.size ? '=' : digits[bits >> (18 - 6 * k) & 63]);
    }
    return text;
}

const char *rv_picture_inset(rv_pool *pool, const rv_picture *picture, const int box[4]) {
    return rv_format(pool,
                     "<image x='%d' y='%d' width='%d' height='%d' preserveAspectRatio='none' "
                     "xlink:href='data:image/png;base64,%s'/>\n",
                     box[0], box[1], box[2], box[3], base64(pool, encode(pool, picture)));
}
