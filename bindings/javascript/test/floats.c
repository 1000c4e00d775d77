/* Prints what the native library makes of a float image, in which even the last bit of a sum shows. */
#include <stdio.h>

#include "seamlight.h"

static float source[32 * 48 * 4], carved[32 * 36 * 4], resized[50 * 13 * 4];

static seamlight_image floats(float *data, uint32_t width, uint32_t height) {
    seamlight_image image = {.struct_size = sizeof image, .width = width, .height = height, .data = data,
                             .sample = SEAMLIGHT_SAMPLE_F32};
    return image;
}

int main(void) {
    for (int i = 0; i < 32 * 48 * 4; i++) source[i] = (float)(i * i / 7 % 256) / 256;
    seamlight_image first = floats(source, 48, 32), second = floats(carved, 36, 32), third = floats(resized, 13, 50);
    seamlight_resize_options options = {.struct_size = sizeof options, .filter = SEAMLIGHT_FILTER_AUTO, .sharpness = 1};
    seamlight_context *context = seamlight_context_new();
    int failed = seamlight_carve(context, &first, &second, NULL) || seamlight_resize(context, &second, &third, &options);
    seamlight_context_free(context);
    return failed || fwrite(resized, sizeof resized, 1, stdout) != 1;
}
