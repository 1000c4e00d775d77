/* Each action in each mode, through the dialog, against the library's own pixels. */
#include <stdio.h>
#include <string.h>

#include "../controls.h"
#include "host.h"
#include "seamlight.h"

static document image, original;
static int aware_method;

static void pick(HWND dialog, int control, int index) {
    SendDlgItemMessageA(dialog, control, CB_SETCURSEL, (WPARAM)index, 0);
    SendMessageA(dialog, WM_COMMAND, MAKEWPARAM(control, CBN_SELCHANGE), 0);
}

static int shows(HWND dialog, int control, const char *words) {
    char text[256];
    GetDlgItemTextA(dialog, control, text, sizeof text);
    return strstr(text, words) != NULL;
}

static void press(HWND dialog, int button) { SendMessageA(dialog, WM_COMMAND, (WPARAM)button, 0); }

static void choose_image_size(HWND dialog) {
    pick(dialog, CONTROL_ACTION, 0);
    pick(dialog, CONTROL_UNIT, 1);
    SetDlgItemTextA(dialog, CONTROL_WIDTH, "150");
    CHECK(!IsWindowEnabled(GetDlgItem(dialog, IDOK)) && shows(dialog, CONTROL_ADVICE, "cannot enlarge"));
    SetDlgItemTextA(dialog, CONTROL_WIDTH, "50");
    CheckDlgButton(dialog, CONTROL_LEVEL, 1);
    SetDlgItemTextA(dialog, CONTROL_SHARPNESS, "1,5");
    CHECK(shows(dialog, CONTROL_HEIGHT, "50") && shows(dialog, CONTROL_ADVICE, "crop to 48 x 32"));
    CHECK(image.planes * image.sample_bytes != 3 || shows(dialog, CONTROL_SUMMARY, "4.50K (was 18.0K)"));
    press(dialog, IDOK);
}

static void choose_content_aware(HWND dialog) {
    pick(dialog, CONTROL_ACTION, 1);
    pick(dialog, CONTROL_UNIT, 0);
    pick(dialog, CONTROL_METHOD, aware_method);
    SetDlgItemTextA(dialog, CONTROL_WIDTH, "60");
    SetDlgItemTextA(dialog, CONTROL_HEIGHT, "64");
    press(dialog, IDOK);
}

static void choose_remove(HWND dialog) { pick(dialog, CONTROL_ACTION, 2), press(dialog, IDOK); }
static void cancel(HWND dialog) { pick(dialog, CONTROL_ACTION, 0), press(dialog, IDCANCEL); }

static seamlight_context *masked(seamlight_context *context, int8_t mark) {
    static int8_t marks[HEIGHT][WIDTH];
    for (int y = 0; y < HEIGHT; y++) for (int x = 0; x < WIDTH; x++) marks[y][x] = is_selected(x, y) ? mark : 0;
    CHECK(!seamlight_set_mask(context, marks[0], WIDTH, HEIGHT, 0));
    return context;
}

/* Runs the filter on a fresh copy, and compares the top left with `expected`. */
static void check_run(void (*drive)(HWND), const seamlight_image *expected) {
    size_t pixel_bytes = (size_t)(original.planes * original.sample_bytes), row_bytes = expected->width * pixel_bytes;
    image = original;
    CHECK(run_filter(&image, drive) == 0);
    for (size_t y = 0; y < expected->height; y++) {
        CHECK(!memcmp(image.pixels + y * WIDTH * pixel_bytes, (uint8_t *)expected->data + y * row_bytes, row_bytes));
    }
    CHECK(expected->width == WIDTH || (image.pixels[WIDTH * pixel_bytes - 1] == 0) == image.has_alpha);
}

static void check_mode(seamlight_context *context, int mode, int planes, int sample_bytes, uint32_t layout, int has_alpha) {
    static uint8_t bytes[WIDTH * HEIGHT * 5], result[sizeof image.pixels];
    original = (document){.mode = mode, .planes = planes, .sample_bytes = sample_bytes, .has_alpha = has_alpha, .has_selection = 1};
    for (size_t i = 0; i < sizeof bytes; i++) bytes[i] = (uint8_t)(i * i / 97);
    seamlight_image plain = {.struct_size = sizeof plain, .width = WIDTH, .height = HEIGHT, .data = bytes, .layout = layout}, src = plain;
    src.data = original.pixels;
    src.sample = sample_bytes == 1 ? SEAMLIGHT_SAMPLE_U8 : sample_bytes == 2 ? SEAMLIGHT_SAMPLE_U15 : SEAMLIGHT_SAMPLE_F32;
    src.transfer = sample_bytes == 4 ? SEAMLIGHT_TRANSFER_LINEAR : SEAMLIGHT_TRANSFER_SRGB;
    CHECK(!seamlight_convert(context, &plain, &src));
    seamlight_image dst = src;
    dst.data = result, dst.width = 48, dst.height = 32;

    seamlight_downscale_options finish = {.struct_size = sizeof finish, .sharpness = 1.5f, .level_contrast = 1};
    CHECK(!seamlight_downscale(context, &src, &dst, &finish));
    check_run(choose_image_size, &dst);
    check_run(NULL, &dst);

    dst.width = 60, dst.height = HEIGHT;
    for (aware_method = 0; aware_method < 4; aware_method++) {
        const uint32_t methods[] = {SEAMLIGHT_METHOD_AUTO, 0, SEAMLIGHT_METHOD_WARP, SEAMLIGHT_METHOD_CROP};
        seamlight_retarget_options options = {.struct_size = sizeof options, .method = methods[aware_method]};
        masked(context, 1);
        CHECK(!(aware_method == 1 ? seamlight_carve(context, &src, &dst, NULL) : seamlight_retarget(context, &src, &dst, &options)));
        check_run(choose_content_aware, &dst);
    }
    dst.width = WIDTH;
    CHECK(!seamlight_erase(masked(context, -1), &src, &dst, NULL));
    check_run(choose_remove, &dst);
}

static void check_failures(void) {
    image = original;
    CHECK(run_filter(&image, cancel) == -128);
    image.abort_at = 300;
    CHECK(run_filter(&image, NULL) == -128);
    image.has_selection = 0;
    CHECK(run_filter(&image, NULL) == -30904 && !strcmp(image.message, "nothing is selected"));
    CHECK(!memcmp(image.pixels, original.pixels, sizeof image.pixels));
}

static void wait_for_a_person(HWND dialog) { (void)dialog; }

/* With any argument it only shows the dialog. */
int main(int argc, char **argv) {
    (void)argv;
    if (argc > 1) return image = (document){.mode = 3, .planes = 3, .sample_bytes = 1, .has_selection = 1}, run_filter(&image, wait_for_a_person);
    static const struct { int mode, colors, sample_bytes; } MODES[] = {{1, 1, 1}, {3, 3, 1}, {4, 4, 1}, {10, 1, 2}, {11, 3, 2}, {13, 4, 2}, {17, 1, 4}, {16, 3, 4}};
    const uint32_t layouts[5][2] = {{0}, {SEAMLIGHT_LAYOUT_GRAY, SEAMLIGHT_LAYOUT_GRAY_ALPHA}, {0},
                                    {SEAMLIGHT_LAYOUT_RGB, SEAMLIGHT_LAYOUT_RGBA}, {SEAMLIGHT_LAYOUT_CMYK, SEAMLIGHT_LAYOUT_CMYKA}};
    seamlight_context *context = seamlight_context_new();
    int passed = 0;
    for (; passed < 16; passed++) {
        int colors = MODES[passed / 2].colors, has_alpha = passed % 2;
        check_mode(context, MODES[passed / 2].mode, colors + has_alpha, MODES[passed / 2].sample_bytes, layouts[colors][has_alpha], has_alpha);
    }
    check_failures();
    seamlight_context_free(context);
    printf("%d passed, 0 failed\n", passed + 1);
    return 0;
}
