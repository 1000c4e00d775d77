/* Every bad argument gets an error that names it, and leaves the context usable. */
#include <math.h>

#include "check.h"

static uint8_t in[32][64][4], out[32][64][4];

#define OPTIONS(type, ...) (&(seamlight_##type##_options){.struct_size = sizeof(seamlight_##type##_options), __VA_ARGS__})

static void check_images(seamlight_context *context, seamlight_image src, seamlight_image dst, const char *words) {
    CHECK_INVALID(context, seamlight_downscale(context, &src, &dst, NULL), words);
    CHECK_INVALID(context, seamlight_resize(context, &src, &dst, NULL), words);
    CHECK_INVALID(context, seamlight_affine(context, &src, &dst, NULL), words);
    CHECK_INVALID(context, seamlight_carve(context, &src, &dst, NULL), words);
    CHECK_INVALID(context, seamlight_erase(context, &src, &dst, NULL), words);
    CHECK_INVALID(context, seamlight_retarget(context, &src, &dst, NULL), words);
    CHECK_INVALID(context, seamlight_pixel_art(context, &src, &dst, 0), words);
}

#define CHECK_SOURCE(field, value, words) bad = src, bad.field = value, check_images(context, bad, dst, words)

int main(void) {
    seamlight_context *context = seamlight_context_new();
    seamlight_image src = image_of(in, 64, 32, SEAMLIGHT_LAYOUT_RGBA), dst = image_of(out, 32, 32, SEAMLIGHT_LAYOUT_RGBA), bad;
    fill_with_noise(in, sizeof in, 1);

    CHECK(seamlight_carve(NULL, &src, &dst, NULL) == SEAMLIGHT_ERROR_INVALID_ARGUMENT);
    CHECK_INVALID(context, seamlight_carve(context, NULL, &dst, NULL), "src is NULL");
    CHECK_INVALID(context, seamlight_downscale(context, &src, NULL, NULL), "dst is NULL");
    CHECK_SOURCE(data, NULL, "data is NULL");
    CHECK_SOURCE(width, 0, "width is 0");
    CHECK_SOURCE(height, 1u << 31, "height is 2147483648");
    CHECK_SOURCE(layout, 10, "layout is 10");
    CHECK_SOURCE(layout, SEAMLIGHT_LAYOUT_PLAIN + 3, "3 plain channels but dst.layout is RGB with alpha");
    CHECK_SOURCE(sample, 5, "sample is 5");
    CHECK_SOURCE(alpha, 3, "alpha is 3");
    CHECK_SOURCE(transfer, 99, "transfer is 99");
    CHECK_SOURCE(row_stride, 3, "row_stride is 3");
    CHECK_SOURCE(struct_size, 0, "struct_size is 0");
    CHECK_SOURCE(data, out[3], "overlaps");

    CHECK_INVALID(context, seamlight_downscale(context, &src, &dst, OPTIONS(downscale, .sharpness = NAN)), "sharpness is NaN");
    CHECK_INVALID(context, seamlight_downscale(context, &src, &dst, OPTIONS(downscale, .reserved = 1)), "reserved is 1");
    CHECK_INVALID(context, seamlight_downscale(context, &src, &dst, OPTIONS(downscale, .edge_y = 5)), "edge_y is 5");
    CHECK_INVALID(context, seamlight_resize(context, &src, &dst, OPTIONS(resize, .alpha_coverage = 2)), "alpha_coverage is 2");
    CHECK_INVALID(context, seamlight_downscale(context, &dst, &src, NULL), "use resize");
    CHECK_INVALID(context, seamlight_resize(context, &src, &dst, OPTIONS(resize, .filter = 9)), "filter is 9");
    CHECK_INVALID(context, seamlight_resize(context, &src, &dst, OPTIONS(resize, .source_x = 1)), "source rectangle");
    CHECK_INVALID(context, seamlight_affine(context, &src, &dst, OPTIONS(affine, .fill = {NAN})), "fill is");
    CHECK_INVALID(context, seamlight_carve(context, &src, &dst, OPTIONS(carve, .energy = 12)), "energy is 12");
    CHECK_INVALID(context, seamlight_carve(context, &src, &dst, OPTIONS(carve, .denoise = 4)), "denoise is 4");
    CHECK_INVALID(context, seamlight_carve(context, &src, &dst, OPTIONS(carve, .order = 3)), "order is 3");
    CHECK_INVALID(context, seamlight_carve(context, &src, &dst, OPTIONS(carve, .step_limit = 17)), "step_limit is 17");
    CHECK_INVALID(context, seamlight_carve(context, &src, &dst, OPTIONS(carve, .rigidity = NAN)), "rigidity is NaN");
    CHECK_INVALID(context, seamlight_carve(context, &src, &dst, OPTIONS(carve, .amplify = INFINITY)), "amplify is inf");
    CHECK_INVALID(context, seamlight_carve(context, &src, &dst, OPTIONS(carve, .bias = &src)), "expected grey");
    CHECK_INVALID(context, seamlight_carve(context, &src, &dst, OPTIONS(carve, .bias_only = 1)), "no bias map");
    CHECK_INVALID(context, seamlight_retarget(context, &src, &dst, OPTIONS(retarget, .method = 3)), "method is 3");
    CHECK_INVALID(context, seamlight_retarget(context, &src, &dst, OPTIONS(retarget, .stretch = NAN)), "stretch is NaN");
    CHECK_INVALID(context, seamlight_step(context, &src, &dst, 4, NULL, NULL), "mode is 4");
    CHECK_INVALID(context, seamlight_step(context, &src, &dst, 0, NULL, NULL), "expected 63x32");
    CHECK_INVALID(context, seamlight_pixel_art(context, &src, &dst, 9), "scaler is 9");
    CHECK_INVALID(context, seamlight_depixelize_to_svg(context, &src, 9, 9, NULL, NULL), "take is NULL");
    CHECK_INVALID(context, seamlight_plan_apply(context, NULL, &src, &dst), "plan is NULL");
    CHECK_INVALID(context, seamlight_plan_carve(context, NULL, 1, 9, 9, NULL, &(seamlight_plan *){NULL}), "frames is NULL");
    CHECK_INVALID(context, seamlight_seam_order_load(context, "", 0, NULL), "order is NULL");
    CHECK_INVALID(context, seamlight_picture_read(context, NULL, NULL, &(seamlight_picture *){NULL}), "file is NULL");

    CHECK_OK(context, seamlight_set_mask(context, (int8_t *)in, 63, 32, 0));
    CHECK_INVALID(context, seamlight_carve(context, &src, &dst, NULL), "63x32 but the image is 64x32");
    CHECK_OK(context, seamlight_set_mask(context, NULL, 0, 0, 0));

    /* An older, shorter struct: the poison after it must not be read. */
    seamlight_carve_options old;
    memset(&old, 0xff, sizeof old);
    old.struct_size = offsetof(seamlight_carve_options, denoise), old.energy = 0, old.draft = 0;
    CHECK_OK(context, seamlight_carve(context, &src, &dst, &old));

    seamlight_image large = image_of(calloc(512 * 512, 4), 512, 512, SEAMLIGHT_LAYOUT_RGBA);
    CHECK_OK(context, seamlight_set_memory_limit(context, 64 << 10));
    CHECK_FAILS(context, seamlight_carve(context, &large, &dst, NULL), SEAMLIGHT_ERROR_OUT_OF_MEMORY, "limit is 65536");
    CHECK_OK(context, seamlight_downscale(context, &large, &dst, NULL));
    free(large.data);
    seamlight_context_free(context);
    return 0;
}
