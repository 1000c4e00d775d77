/* The context, and image descriptions: each bad one is refused by name and leaves the context usable. */
#include "check.h"

static uint8_t from[5 * 4 * 4], to[5 * 4 * 4];

static void refuses_bad_descriptions(seamlight_context *context) {
    const seamlight_image good = image_of(from, 5, 4, SEAMLIGHT_LAYOUT_RGBA);
    const seamlight_image dst = image_of(to, 5, 4, SEAMLIGHT_LAYOUT_BGRA);
#define REFUSED(field, value, words)                                           \
    do {                                                                       \
        seamlight_image bad = good;                                            \
        bad.field = value;                                                     \
        CHECK_INVALID(context, seamlight_convert(context, &bad, &dst), words); \
        CHECK_OK(context, seamlight_convert(context, &good, &dst));            \
        CHECK(*seamlight_last_error(context) == '\0');                         \
    } while (0)
    REFUSED(struct_size, 0, "src.struct_size is 0");
    REFUSED(data, NULL, "data is NULL");
    REFUSED(width, 0, "width is 0");
    REFUSED(height, 1u << 31, "height is 2147483648");
    REFUSED(layout, 99, "layout is 99");
    REFUSED(layout, SEAMLIGHT_LAYOUT_PLAIN + 17, "plain channels is 17");
    REFUSED(sample, 5, "sample is 5");
    REFUSED(alpha, 3, "alpha is 3");
    REFUSED(transfer, 5, "transfer is 5");
    REFUSED(transfer, SEAMLIGHT_TRANSFER_CUSTOM, "no curves");
    REFUSED(layout, SEAMLIGHT_LAYOUT_CMYK, "src.layout is CMYK");
    REFUSED(row_stride, 3, "row_stride is 3");
    REFUSED(row_stride, -19, "row_stride is -19");
    REFUSED(row_stride, PTRDIFF_MAX, "address space");
    REFUSED(pixel_stride, 3, "pixel_stride is 3");
    REFUSED(data, to + 1, "overlaps");
    CHECK_INVALID(context, seamlight_convert(context, NULL, &dst), "src is NULL");
    CHECK_INVALID(context, seamlight_convert(context, &good, NULL), "dst is NULL");
    CHECK_INVALID(NULL, seamlight_convert(NULL, &good, &dst), "context is NULL");
}

static void reads_older_and_newer_structs(seamlight_context *context) {
    const seamlight_image dst = image_of(to, 5, 4, SEAMLIGHT_LAYOUT_RGBA);
    struct {
        seamlight_image image;
        uint64_t future;
    } src = {image_of(from, 5, 4, SEAMLIGHT_LAYOUT_RGBA), 0};
    src.image.struct_size = sizeof src;
    CHECK_OK(context, seamlight_convert(context, &src.image, &dst));
    src.future = 1;
    CHECK_INVALID(context, seamlight_convert(context, &src.image, &dst), "sets fields past");

    src.image.struct_size = offsetof(seamlight_image, layout);
    memset((char *)&src + src.image.struct_size, 0xAB, sizeof src - src.image.struct_size);
    memset(to, 0, sizeof to);
    CHECK_OK(context, seamlight_convert(context, &src.image, &dst));
    CHECK(memcmp(from, to, sizeof to) == 0);
}

static void accepts_neighbours_on_one_canvas(seamlight_context *context) {
    uint8_t canvas[2][4] = {{1, 2, 0, 0}, {3, 4, 0, 0}};
    seamlight_image left = image_of(&canvas[0][0], 2, 2, SEAMLIGHT_LAYOUT_GRAY), right = left;
    left.row_stride = right.row_stride = 4;
    right.data = &canvas[0][1];
    CHECK_INVALID(context, seamlight_convert(context, &left, &right), "overlaps");
    right.data = &canvas[0][2];
    CHECK_OK(context, seamlight_convert(context, &left, &right));
    CHECK(memcmp(canvas, "\1\2\1\2\3\4\3\4", 8) == 0);
}

static int32_t misuse_and_cancel(void *context, float done) {
    CHECK(done >= 0 && done <= 1);
    CHECK_INVALID(context, seamlight_set_threads(context, 2), "in use");
    return 1;
}

static void refuses_bad_settings(seamlight_context *context) {
    const float falling[] = {0, 0.6f, 0.5f, 1};
    const seamlight_image src = image_of(from, 5, 4, 0), dst = image_of(to, 5, 4, 0);
    CHECK_INVALID(context, seamlight_set_mask(context, (int8_t *)from, 0, 4, 0), "mask: width is 0");
    CHECK_INVALID(context, seamlight_set_mask(context, (int8_t *)from, 5, 4, 3), "row_stride is 3");
    CHECK_INVALID(context, seamlight_set_curves(context, falling, 4, 1), "point 2");
    CHECK_INVALID(context, seamlight_set_curves(context, falling, 1, 1), "points is 1");
    CHECK_OK(context, seamlight_set_progress(context, misuse_and_cancel, context));
    CHECK_FAILS(context, seamlight_convert(context, &src, &dst), SEAMLIGHT_ERROR_CANCELLED, "cancelled");
    CHECK_OK(context, seamlight_set_progress(context, NULL, NULL));
    CHECK_OK(context, seamlight_convert(context, &src, &dst));
}

int main(void) {
    seamlight_context *context = seamlight_context_new();
    fill_with_noise(from, sizeof from, 1);
    CHECK(seamlight_version() / 10000 == SEAMLIGHT_VERSION_MAJOR);
    CHECK(atoi(seamlight_version_string()) == SEAMLIGHT_VERSION_MAJOR);
    CHECK(strcmp(seamlight_status_name(SEAMLIGHT_ERROR_OUT_OF_MEMORY), "out of memory") == 0);
    CHECK(strcmp(seamlight_status_name(-5), "unknown status") == 0);
    refuses_bad_descriptions(context);
    reads_older_and_newer_structs(context);
    accepts_neighbours_on_one_canvas(context);
    refuses_bad_settings(context);
    seamlight_context_free(context);
    seamlight_context_free(NULL);
    return 0;
}
