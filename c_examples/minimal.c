/* Carves a picture to three quarters of its width: minimal IN OUT */
#include <stdio.h>

#include "seamlight.h"

int main(int argc, char **argv) {
    if (argc != 3) return fprintf(stderr, "usage: %s IN OUT\n", argv[0]), 2;
    seamlight_context *context = seamlight_context_new();
    seamlight_picture *in = NULL, *out = NULL;

    seamlight_status status = seamlight_picture_read(context, argv[1], NULL, &in);
    const seamlight_image *src = seamlight_picture_frame(in, 0);
    if (!status) status = seamlight_picture_new_like(context, in, src->width - src->width / 4, src->height, &out);
    if (!status) status = seamlight_carve(context, src, seamlight_picture_frame(out, 0), NULL);
    if (!status) status = seamlight_picture_write(context, out, argv[2], NULL);
    if (status) fprintf(stderr, "%s\n", seamlight_last_error(context));

    seamlight_picture_free(in);
    seamlight_picture_free(out);
    seamlight_context_free(context);
    return status ? 1 : 0;
}
