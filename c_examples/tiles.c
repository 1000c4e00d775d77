/* Resizes a picture tile by tile, as a tiled editor does: tiles IN OUT WIDTH HEIGHT */
#include <stdio.h>
#include <stdlib.h>

#include "seamlight.h"

enum { TILE = 64 };

/* Describes a rectangle of a picture's frame. An editor would fetch these pixels from its own tiles. */
static seamlight_image part_of(const seamlight_image *frame, seamlight_region region) {
    size_t channels = frame->layout == SEAMLIGHT_LAYOUT_GRAY ? 1
                      : frame->layout == SEAMLIGHT_LAYOUT_GRAY_ALPHA ? 2
                      : frame->layout == SEAMLIGHT_LAYOUT_RGB ? 3 : 4;
    size_t pixel = channels * (frame->sample == SEAMLIGHT_SAMPLE_U8 ? 1 : frame->sample == SEAMLIGHT_SAMPLE_F32 ? 4 : 2);
    seamlight_image part = *frame;
    part.row_stride = (ptrdiff_t)(frame->width * pixel);
    part.data = (char *)frame->data + ((size_t)region.y * frame->width + region.x) * pixel;
    part.width = region.width;
    part.height = region.height;
    return part;
}

static seamlight_status render(seamlight_context *context, const seamlight_image *src, const seamlight_image *dst) {
    seamlight_resize_options options = {.struct_size = sizeof options, .filter = SEAMLIGHT_FILTER_AUTO, .sharpness = 1};
    seamlight_resizer *resizer = NULL;
    seamlight_status status = seamlight_resizer_new(context, src, dst, &options, &resizer);
    for (uint32_t y = 0; !status && y < dst->height; y += TILE) {
        for (uint32_t x = 0; !status && x < dst->width; x += TILE) {
            seamlight_region tile = {sizeof tile, x, y, dst->width - x, dst->height - y}, needed = tile;
            if (tile.width > TILE) tile.width = TILE;
            if (tile.height > TILE) tile.height = TILE;
            status = seamlight_resizer_tile_source(context, resizer, &tile, &needed);
            if (status) break;
            seamlight_image from = part_of(src, needed), to = part_of(dst, tile);
            status = seamlight_resizer_render_tile(context, resizer, &from, needed.x, needed.y, &to, x, y);
        }
    }
    seamlight_resizer_free(resizer);
    return status;
}

int main(int argc, char **argv) {
    if (argc != 5) return fprintf(stderr, "usage: %s IN OUT WIDTH HEIGHT\n", argv[0]), 2;
    seamlight_context *context = seamlight_context_new();
    seamlight_picture *in = NULL, *out = NULL;

    seamlight_status status = seamlight_picture_read(context, argv[1], NULL, &in);
    if (!status) status = seamlight_picture_new_like(context, in, (uint32_t)atol(argv[3]), (uint32_t)atol(argv[4]), &out);
    if (!status) status = render(context, seamlight_picture_frame(in, 0), seamlight_picture_frame(out, 0));
    if (!status) status = seamlight_picture_write(context, out, argv[2], NULL);
    if (status) fprintf(stderr, "%s\n", seamlight_last_error(context));

    seamlight_picture_free(in);
    seamlight_picture_free(out);
    seamlight_context_free(context);
    return status ? 1 : 0;
}
