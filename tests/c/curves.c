/* Curves belong to their picture or their image, whatever else the context has met. */
#include <math.h>

#include "check.h"

static uint8_t *put32(uint8_t *at, uint32_t value) {
    for (int shift = 24; shift >= 0; shift -= 8) *at++ = (uint8_t)(value >> shift);
    return at;
}

static uint8_t *put_chunk(uint8_t *at, const char *name, const void *data, uint32_t size) {
    uint8_t *body = put32(at, size);
    uint32_t crc = ~0u;
    memcpy(body, name, 4);
    memcpy(body + 4, data, size);
    for (uint32_t i = 0; i < size + 4; i++) {
        crc ^= body[i];
        for (int bit = 0; bit < 8; bit++) crc = crc >> 1 ^ (crc & 1 ? 0xedb88320u : 0);
    }
    return put32(body + 4 + size, ~crc);
}

/* A grey PNG of one black and one white pixel. */
static seamlight_picture *black_and_white(seamlight_context *context, double gamma) {
    const uint8_t header[] = {0, 0, 0, 2, 0, 0, 0, 1, 8, 0, 0, 0, 0};
    const uint8_t stored[] = {0x78, 1, 1, 3, 0, 0xfc, 0xff, 0, 0, 255, 1, 2, 1, 0};
    uint8_t file[128] = "\x89PNG\r\n\x1a\n", exponent[4];
    put32(exponent, (uint32_t)(100000 / gamma + 0.5));
    uint8_t *end = put_chunk(put_chunk(file + 8, "IHDR", header, sizeof header), "gAMA", exponent, 4);
    end = put_chunk(put_chunk(end, "IDAT", stored, sizeof stored), "IEND", "", 0);
    seamlight_picture *picture = NULL;
    CHECK_OK(context, seamlight_picture_decode(context, file, (size_t)(end - file), NULL, &picture));
    return picture;
}

static int mean_of(seamlight_context *context, const seamlight_image *src, const seamlight_image *dst) {
    CHECK_OK(context, seamlight_downscale(context, src, dst, NULL));
    return *(uint8_t *)dst->data;
}

static int stored(double light, double gamma) { return (int)(255 * pow(light, 1 / gamma) + 0.5); }

static void pictures_keep_their_curves(seamlight_context *context) {
    seamlight_picture *first = black_and_white(context, 1.4), *small = NULL;
    CHECK_OK(context, seamlight_picture_new_like(context, first, 1, 1, &small));
    seamlight_picture *second = black_and_white(context, 2.9);
    const seamlight_image *frame = seamlight_picture_frame(first, 0);
    CHECK(frame->transfer == SEAMLIGHT_TRANSFER_CUSTOM);
    CHECK(mean_of(context, frame, seamlight_picture_frame(small, 0)) == stored(0.5, 1.4));

    /* A caller built against 1.0 copies only that release's struct, and points the copy at its own buffer. */
    uint8_t own;
    seamlight_image src, dst;
    CHECK(frame->struct_size == offsetof(seamlight_image, curves));
    memset(&src, 0xff, sizeof src);
    memcpy(&src, frame, frame->struct_size);
    dst = src;
    dst.width = 1;
    dst.data = &own;
    CHECK(mean_of(context, &src, &dst) == stored(0.5, 1.4));
    CHECK(mean_of(context, seamlight_picture_frame(second, 0), &dst) == stored(0.5, 2.9));

    /* As in 1.0, the last picture's curves outlast it, for buffers that have no others. */
    uint8_t pixels[] = {0, 255};
    seamlight_picture_free(first);
    seamlight_picture_free(second);
    seamlight_picture_free(small);
    src.data = pixels;
    CHECK(mean_of(context, &src, &dst) == stored(0.5, 2.9));
}

static seamlight_curves *power_curve(seamlight_context *context, double gamma) {
    static float table[1024];
    seamlight_curves *curves = NULL;
    for (int i = 0; i < 1024; i++) table[i] = (float)pow(i / 1023.0, gamma);
    CHECK_OK(context, seamlight_curves_new(context, table, 1024, 1, &curves));
    return curves;
}

static void two_images_have_their_own_curves(seamlight_context *context) {
    uint8_t grey = 100, out = 0;
    seamlight_curves *from = power_curve(context, 1.5), *to = power_curve(context, 2.5);
    seamlight_image src = image_of(&grey, 1, 1, SEAMLIGHT_LAYOUT_GRAY), dst = image_of(&out, 1, 1, SEAMLIGHT_LAYOUT_GRAY);
    src.curves = from;
    dst.curves = to;
    CHECK_INVALID(context, seamlight_convert(context, &src, &dst), "SEAMLIGHT_TRANSFER_CUSTOM");
    src.transfer = dst.transfer = SEAMLIGHT_TRANSFER_CUSTOM;
    CHECK_OK(context, seamlight_convert(context, &src, &dst));
    CHECK(out == stored(pow(100 / 255.0, 1.5), 2.5));
    seamlight_curves_free(from);
    seamlight_curves_free(to);
    CHECK_INVALID(context, seamlight_curves_new(context, NULL, 2, 1, &from), "tables");
    CHECK(from == NULL);
}

int main(void) {
    seamlight_context *context = seamlight_context_new();
    pictures_keep_their_curves(context);
    two_images_have_their_own_curves(context);
    seamlight_context_free(context);
    return 0;
}
