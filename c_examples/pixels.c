/* Works on pixels of its own, with no files: carves a pattern, downscales that, and prints the bytes in hex.
 * The examples in other languages do the same. */
#include <stdio.h>

#include "seamlight.h"

static uint8_t source[32][48][3], carved[32][36][3], reduced[8][9][3];

static seamlight_image rgb(void *data, uint32_t width, uint32_t height) {
    seamlight_image image = {.struct_size = sizeof image, .width = width, .height = height, .data = data,
                             .layout = SEAMLIGHT_LAYOUT_RGB};
    return image;
}

int main(void) {
    for (size_t i = 0; i < sizeof source; i++) ((uint8_t *)source)[i] = (uint8_t)(i * i / 7 % 256);
    seamlight_image first = rgb(source, 48, 32), second = rgb(carved, 36, 32), third = rgb(reduced, 9, 8);
    seamlight_downscale_options options = {.struct_size = sizeof options, .sharpness = 1.5f};

    seamlight_context *context = seamlight_context_new();
    int failed = seamlight_carve(context, &first, &second, NULL) || seamlight_downscale(context, &second, &third, &options);
    if (failed) fprintf(stderr, "%s\n", seamlight_last_error(context));
    for (size_t i = 0; !failed && i < sizeof reduced; i++) printf("%02x", ((uint8_t *)reduced)[i]);
    seamlight_context_free(context);
    return failed;
}
