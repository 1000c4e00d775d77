/* Reduces a JPEG through libjpeg with only a few rows in memory, however large it is:
 * stream_jpeg IN OUT WIDTH HEIGHT */
#include <stdio.h>
#include <stdlib.h>

#include <jpeglib.h>

#include "seamlight.h"

static void check(seamlight_context *context, seamlight_status status) {
    if (status) {
        fprintf(stderr, "%s\n", seamlight_last_error(context));
        exit(1);
    }
}

static FILE *open_or_exit(const char *path, const char *mode) {
    FILE *file = fopen(path, mode);
    if (!file) {
        perror(path);
        exit(1);
    }
    return file;
}

int main(int argc, char **argv) {
    if (argc != 5) return fprintf(stderr, "usage: %s IN OUT WIDTH HEIGHT\n", argv[0]), 2;
    struct jpeg_error_mgr errors;
    struct jpeg_decompress_struct in = {.err = jpeg_std_error(&errors)};
    struct jpeg_compress_struct out = {.err = &errors};
    FILE *input = open_or_exit(argv[1], "rb");
    jpeg_create_decompress(&in);
    jpeg_stdio_src(&in, input);
    jpeg_read_header(&in, TRUE);
    in.out_color_space = JCS_RGB;
    jpeg_start_decompress(&in);

    /* The resizer is set up from the whole images' descriptions, which need no pixels. */
    seamlight_context *context = seamlight_context_new();
    seamlight_image src = {.struct_size = sizeof src, .width = in.output_width, .height = in.output_height,
                           .layout = SEAMLIGHT_LAYOUT_RGB};
    seamlight_image dst = {.struct_size = sizeof dst, .width = (uint32_t)atol(argv[3]),
                           .height = (uint32_t)atol(argv[4]), .layout = SEAMLIGHT_LAYOUT_RGB};
    seamlight_resize_options c3c = {.struct_size = sizeof c3c, .filter = SEAMLIGHT_FILTER_AREA, .sharpness = 1};
    seamlight_resizer *resizer = NULL;
    check(context, seamlight_resizer_new(context, &src, &dst, &c3c, &resizer));

    FILE *output = open_or_exit(argv[2], "wb");
    jpeg_create_compress(&out);
    jpeg_stdio_dest(&out, output);
    out.image_width = dst.width;
    out.image_height = dst.height;
    out.input_components = 3;
    out.in_color_space = JCS_RGB;
    jpeg_set_defaults(&out);
    jpeg_set_quality(&out, 92, TRUE);
    jpeg_start_compress(&out, TRUE);

    /* From here on the two describe one row each. */
    JSAMPROW src_row = src.data = malloc((size_t)src.width * 3), dst_row = dst.data = malloc((size_t)dst.width * 3);
    src.height = dst.height = 1;
    while (in.output_scanline < in.output_height) {
        jpeg_read_scanlines(&in, &src_row, 1);
        const seamlight_image *waiting = &src;
        uint32_t taken, given;
        do {
            check(context, seamlight_resizer_stream(context, resizer, waiting, &dst, &taken, &given));
            if (taken) waiting = NULL;
            if (given) jpeg_write_scanlines(&out, &dst_row, 1);
        } while (waiting || given);
    }

    jpeg_finish_compress(&out);
    jpeg_destroy_compress(&out);
    jpeg_destroy_decompress(&in);
    free(src_row);
    free(dst_row);
    seamlight_resizer_free(resizer);
    seamlight_context_free(context);
    fclose(input);
    return fclose(output) ? 1 : 0;
}
