/* Frames and streams through a resizer, and its refusals. */
#include "check.h"

enum { WIDTH = 90, HEIGHT = 70, OUT_WIDTH = 40, OUT_HEIGHT = 31 };

int main(void) {
    static uint8_t pixels[HEIGHT][WIDTH][3], whole[OUT_HEIGHT][OUT_WIDTH][4], again[OUT_HEIGHT][OUT_WIDTH][4];
    fill_with_noise(pixels, sizeof pixels, 1);
    seamlight_context *context = seamlight_context_new();
    seamlight_image src = image_of(NULL, WIDTH, HEIGHT, SEAMLIGHT_LAYOUT_RGB);
    seamlight_image dst = image_of(NULL, OUT_WIDTH, OUT_HEIGHT, SEAMLIGHT_LAYOUT_BGRA);
    seamlight_resize_options options = {.struct_size = sizeof options, .filter = SEAMLIGHT_FILTER_AUTO, .sharpness = 1};
    seamlight_resizer *resizer = NULL, *leveling = NULL;
    uint64_t bytes = 0;
    CHECK_OK(context, seamlight_resize_memory(context, &src, &dst, &options, &bytes));
    CHECK_OK(context, seamlight_set_memory_limit(context, bytes));
    CHECK_OK(context, seamlight_resizer_new(context, &src, &dst, &options, &resizer));
    src.data = pixels;
    dst.data = whole;
    CHECK_OK(context, seamlight_resize(context, &src, &dst, &options));
    CHECK(bytes > 0 && whole[5][5][3] == 255);
    dst.data = again;
    CHECK_OK(context, seamlight_resizer_run(context, resizer, &src, &dst));
    CHECK(!memcmp(whole, again, sizeof whole));

    uint32_t taken, given, top = 0, made = 0;
    memset(again, 0, sizeof again);
    while (made < OUT_HEIGHT) {
        seamlight_image rows = image_of(pixels + top, WIDTH, HEIGHT - top < 16 ? HEIGHT - top : 16, src.layout);
        seamlight_image room = image_of(again + made, OUT_WIDTH, OUT_HEIGHT - made < 3 ? 1 : 3, dst.layout);
        CHECK_OK(context, seamlight_resizer_stream(context, resizer, top < HEIGHT ? &rows : NULL, &room, &taken, &given));
        CHECK(taken + given > 0);
        top += taken;
        made += given;
    }
    CHECK(top == HEIGHT && !memcmp(whole, again, sizeof whole));
    CHECK_INVALID(context, seamlight_resizer_stream(context, resizer, &src, &dst, &taken, &given), "restart");
    seamlight_resizer_restart(resizer);
    CHECK_OK(context, seamlight_resizer_stream(context, resizer, &src, &dst, &taken, &given));
    CHECK(taken == HEIGHT && given == OUT_HEIGHT);

    seamlight_region tile = {sizeof tile, 30, 0, 11, 5}, needed = tile;
    CHECK_INVALID(context, seamlight_resizer_tile_source(context, resizer, &tile, &needed), "11x5 at 30,0");
    CHECK_INVALID(context, seamlight_resizer_render_tile(context, resizer, &src, 1, 0, &dst, 0, 0), "the tile needs");
    CHECK_INVALID(context, seamlight_resizer_run(context, NULL, &src, &dst), "resizer is NULL");
    CHECK_INVALID(context, seamlight_resizer_stream(context, resizer, &src, &dst, NULL, &given), "taken is NULL");
    options.level_contrast = 1;
    CHECK_OK(context, seamlight_set_memory_limit(context, 0));
    CHECK_OK(context, seamlight_resizer_new(context, &src, &dst, &options, &leveling));
    CHECK_FAILS(context, seamlight_resizer_stream(context, leveling, &src, &dst, &taken, &given),
                SEAMLIGHT_ERROR_UNSUPPORTED, "level_contrast");
    dst.layout = SEAMLIGHT_LAYOUT_RGBA;
    CHECK_INVALID(context, seamlight_resizer_run(context, resizer, &src, &dst), "dst is");

    seamlight_resizer_free(leveling);
    seamlight_resizer_free(resizer);
    seamlight_resizer_free(NULL);
    seamlight_context_free(context);
    return 0;
}
