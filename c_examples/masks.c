/* Carves a picture while protecting a mask's bright pixels, and downscales the result to half its size:
 * masks IN MASK WIDTH CARVED SMALL */
#include <stdio.h>
#include <stdlib.h>

#include "seamlight.h"

/* Sets the context's mask from the first channel of a file. */
static seamlight_status protect(seamlight_context *context, const char *path) {
    seamlight_picture *file = NULL;
    seamlight_status status = seamlight_picture_read(context, path, NULL, &file);
    if (status) return status;

    /* A pixel stride picks one channel out of the frame, which is then converted to bytes. */
    const seamlight_image *frame = seamlight_picture_frame(file, 0);
    seamlight_image channel = *frame;
    int channels = frame->layout == SEAMLIGHT_LAYOUT_GRAY ? 1
                   : frame->layout == SEAMLIGHT_LAYOUT_GRAY_ALPHA ? 2
                   : frame->layout == SEAMLIGHT_LAYOUT_RGB ? 3 : 4;
    channel.pixel_stride = channels * (frame->sample == SEAMLIGHT_SAMPLE_U8 ? 1 : frame->sample == SEAMLIGHT_SAMPLE_F32 ? 4 : 2);
    channel.layout = SEAMLIGHT_LAYOUT_GRAY;
    channel.transfer = SEAMLIGHT_TRANSFER_SRGB;

    size_t count = (size_t)frame->width * frame->height;
    uint8_t *marks = malloc(count);
    seamlight_image bytes = {.struct_size = sizeof bytes, .width = frame->width, .height = frame->height,
                             .data = marks, .layout = SEAMLIGHT_LAYOUT_GRAY};
    status = seamlight_convert(context, &channel, &bytes);
    for (size_t i = 0; !status && i < count; i++) marks[i] = marks[i] > 127; /* -1 would mark for removal */
    if (!status) status = seamlight_set_mask(context, (const int8_t *)marks, frame->width, frame->height, 0);

    free(marks);
    seamlight_picture_free(file);
    return status;
}

int main(int argc, char **argv) {
    if (argc != 6) return fprintf(stderr, "usage: %s IN MASK WIDTH CARVED SMALL\n", argv[0]), 2;
    uint32_t width = (uint32_t)strtoul(argv[3], NULL, 10);
    seamlight_context *context = seamlight_context_new();
    seamlight_picture *in = NULL, *carved = NULL, *half = NULL;
    seamlight_carve_report report = {.struct_size = sizeof report};
    seamlight_carve_options carving = {.struct_size = sizeof carving, .report = &report};
    seamlight_downscale_options finish = {.struct_size = sizeof finish, .sharpness = 1, .level_contrast = 1};

    seamlight_status status = protect(context, argv[2]);
    if (!status) status = seamlight_picture_read(context, argv[1], NULL, &in);
    const seamlight_image *src = seamlight_picture_frame(in, 0);
    if (!status) status = seamlight_picture_new_like(context, in, width, src->height, &carved);
    if (!status) status = seamlight_carve(context, src, seamlight_picture_frame(carved, 0), &carving);
    if (!status) status = seamlight_picture_write(context, carved, argv[4], NULL);

    if (!status) status = seamlight_picture_new_like(context, in, (width + 1) / 2, (src->height + 1) / 2, &half);
    if (!status) {
        status = seamlight_downscale(context, seamlight_picture_frame(carved, 0), seamlight_picture_frame(half, 0), &finish);
    }
    if (!status) status = seamlight_picture_write(context, half, argv[5], NULL);

    if (status) {
        fprintf(stderr, "%s: %s\n", seamlight_status_name(status), seamlight_last_error(context));
    } else {
        printf("%lu protected pixels were lost\n", (unsigned long)report.protected_lost);
    }
    seamlight_picture_free(in);
    seamlight_picture_free(carved);
    seamlight_picture_free(half);
    seamlight_context_free(context);
    return status ? 1 : 0;
}
