/* One resize of noise, for counting instructions: neon FILTER CHANNELS WIDTH HEIGHT. A width of 0 does nothing. */
#include <stdlib.h>

#include "seamlight.h"

enum { WIDTH = 256, HEIGHT = 64 };

int main(int argc, char **argv) {
    static uint32_t pixels[WIDTH * HEIGHT], result[4 * WIDTH * HEIGHT];
    if (argc != 5) return 2;
    for (uint32_t i = 0; i < WIDTH * HEIGHT; i++) pixels[i] = i * i * 2654435761u;
    uint32_t layout = atoi(argv[2]) == 4 ? SEAMLIGHT_LAYOUT_RGBA : SEAMLIGHT_LAYOUT_RGB;
    seamlight_image src = {.struct_size = sizeof src, .width = WIDTH, .height = HEIGHT, .data = pixels, .layout = layout};
    seamlight_image dst = {.struct_size = sizeof dst, .width = (uint32_t)atoi(argv[3]), .height = (uint32_t)atoi(argv[4]),
                           .data = result, .layout = layout};
    seamlight_resize_options options = {.struct_size = sizeof options, .filter = (uint32_t)atoi(argv[1])};
    return dst.width && seamlight_resize(seamlight_context_new(), &src, &dst, &options);
}
