/* The dialog, its preview, and cancelling. */
#include "checks.h"

#include <commctrl.h>

static outcome drive(document *image, void (*driver)(HWND)) {
    host program = BOUNDS_HOST;
    return run_filter(&program, image, (invocation){.drive = driver});
}

static int refuses(HWND dialog, int control, const char *text, const char *cause) {
    SetDlgItemTextA(dialog, control, text);
    SendMessageA(dialog, WM_COMMAND, IDOK, 0);
    return !IsWindowEnabled(GetDlgItem(dialog, IDOK)) && shows(dialog, CONTROL_ADVICE, cause);
}

static void work_the_fields(HWND dialog) {
    CHECK(shows(dialog, CONTROL_WIDTH, "96") && shows(dialog, CONTROL_HEIGHT, "64") && shows(dialog, CONTROL_ADVICE, "keeps its size"));
    pick(dialog, CONTROL_UNIT, 1);
    CHECK(refuses(dialog, CONTROL_WIDTH, "150", "cannot enlarge") && refuses(dialog, CONTROL_WIDTH, "", "above 0") && refuses(dialog, CONTROL_WIDTH, "0", "above 0"));
    CHECK(refuses(dialog, CONTROL_WIDTH, "5o", "above 0") && refuses(dialog, CONTROL_WIDTH, "inf", "above 0") && refuses(dialog, CONTROL_HEIGHT, "1e30", "cannot enlarge"));
    SetDlgItemTextA(dialog, CONTROL_WIDTH, " 50 ");
    CHECK(shows(dialog, CONTROL_HEIGHT, "50") && shows(dialog, CONTROL_ADVICE, "crop to 48 x 32") && shows(dialog, CONTROL_SUMMARY, "4.50K (was 18.0K)"));
    pick(dialog, CONTROL_UNIT, 0);
    tick(dialog, CONTROL_CONSTRAIN, 0);
    CHECK(shows(dialog, CONTROL_WIDTH, "48") && shows(dialog, CONTROL_HEIGHT, "32"));
    SetDlgItemTextA(dialog, CONTROL_HEIGHT, "10");
    CHECK(shows(dialog, CONTROL_SUMMARY, "48 x 10"));
    tick(dialog, CONTROL_CONSTRAIN, 1);
    CHECK(shows(dialog, CONTROL_SUMMARY, "48 x 32") && refuses(dialog, CONTROL_SHARPNESS, "9", "from -8 to 8"));
    SendDlgItemMessageA(dialog, CONTROL_SHARPNESS_SLIDER, TBM_SETPOS, TRUE, -25);
    SendMessageA(dialog, WM_HSCROLL, TB_THUMBTRACK, (LPARAM)GetDlgItem(dialog, CONTROL_SHARPNESS_SLIDER));
    CHECK(shows(dialog, CONTROL_SHARPNESS, "-2.5"));
    SetDlgItemTextA(dialog, CONTROL_SHARPNESS, "1,5");
    CHECK(SendDlgItemMessageA(dialog, CONTROL_SHARPNESS_SLIDER, TBM_GETPOS, 0, 0) == 15);
    press(dialog, IDOK);
}

TEST(the_fields_follow_each_other_and_refuse_nonsense) {
    document image = new_document(WIDTH, HEIGHT, RGB, 0, 0), expected = reference(&image, 48, 32, (wish){.sharpness = 1.5}, NULL);
    CHECK(drive(&image, work_the_fields).result == 0 && holds_at(&image, &expected, 0, 0));
}

static void expect_own_size_then_cancel(HWND dialog) {
    CHECK(shows(dialog, CONTROL_SUMMARY, "40 x 30") && shows(dialog, CONTROL_SHARPNESS, "2"));
    enter(dialog, (wish){CONTENT_AWARE, .width = 5});
    press(dialog, IDCANCEL);
}

TEST(a_cancelled_dialog_changes_neither_pixels_nor_settings) {
    host program = BARE_HOST;
    wish wanted = {IMAGE_SIZE, .width = 48, .sharpness = 2};
    document image = new_document(WIDTH, HEIGHT, RGB, 0, 0), again = copy_of(&image), small = new_document(40, 30, RGB, 0, 0);
    CHECK(run_by_dialog(&program, &image, wanted).result == 0);
    outcome cancelled = run_filter(&program, &small, (invocation){.drive = expect_own_size_then_cancel});
    CHECK(cancelled.result == CANCELLED && cancelled.output_requests == 0);
    CHECK(repeat(&program, &again).result == 0 && same_pixels(&again, &image));
}

/* What a window shows, as 0xRRGGBB. */
typedef struct {
    int width, height;
    uint32_t *pixels;
} capture;

static capture capture_window(HWND window) {
    RECT area;
    uint32_t *bits;
    GetClientRect(window, &area);
    capture seen = {area.right, area.bottom, NULL};
    BITMAPINFO format = {.bmiHeader = {sizeof format.bmiHeader, seen.width, -seen.height, .biPlanes = 1, .biBitCount = 32}};
    HDC device = CreateCompatibleDC(NULL), screen = GetDC(window);
    HBITMAP bitmap = CreateDIBSection(device, &format, DIB_RGB_COLORS, (void **)&bits, NULL, 0);
    SelectObject(device, bitmap);
    RedrawWindow(window, NULL, NULL, RDW_UPDATENOW | RDW_ALLCHILDREN);
    CHECK(BitBlt(device, 0, 0, seen.width, seen.height, screen, 0, 0, SRCCOPY));
    seen.pixels = test_memory(4 * (size_t)(seen.width * seen.height));
    for (int i = 0; i < seen.width * seen.height; i++) seen.pixels[i] = bits[i] & 0xFFFFFF;
    ReleaseDC(window, screen), DeleteDC(device), DeleteObject(bitmap);
    return seen;
}

/* Whether the view shows the middle of `image`, moved by `shift`, with each pixel `zoom` times as large. */
static int view_shows(HWND dialog, const document *image, int zoom, int shift) {
    wait_for_preview(dialog);
    capture seen = capture_window(GetDlgItem(dialog, CONTROL_VIEW));
    int width = image->width * zoom, height = image->height * zoom;
    int left = width > seen.width ? -(int)lround((width - seen.width) / 2.0) + shift : (seen.width - width) / 2;
    int top = height > seen.height ? -(int)lround((height - seen.height) / 2.0) : (seen.height - height) / 2;
    for (int y = max(0, top); y < min(seen.height, top + height); y++) {
        for (int x = max(0, left); x < min(seen.width, left + width); x++) {
            const uint8_t *pixel = pixel_of(image, (x - left) / zoom, (y - top) / zoom);
            unsigned shown = seen.pixels[y * seen.width + x], right = (unsigned)(pixel[0] << 16 | pixel[1] << 8 | pixel[2]);
            if (shown != right) return snprintf(test_context, sizeof test_context, "%06x at %d, %d should be %06x", shown, x, y, right), 0;
        }
    }
    return 1;
}

static document previewed;

static void watch_the_preview(HWND dialog) {
    wish soft = {IMAGE_SIZE, .width = 150}, sharp = {IMAGE_SIZE, .width = 150, .sharpness = 3}, carve = {CONTENT_AWARE, .method = CARVE, .width = 250};
    document softened = reference(&previewed, 150, 100, soft, NULL), sharpened = reference(&previewed, 150, 100, sharp, NULL);
    document carved = reference(&previewed, 250, 200, carve, NULL);
    HWND view = GetDlgItem(dialog, CONTROL_VIEW);
    CHECK(view_shows(dialog, &previewed, 1, 0));
    enter(dialog, soft);
    CHECK(view_shows(dialog, &softened, 1, 0));
    enter(dialog, sharp);
    pick(dialog, CONTROL_ZOOM, 4);
    CHECK(view_shows(dialog, &sharpened, 2, 0) && !view_shows(dialog, &softened, 2, 0));
    enter(dialog, carve);
    SendMessageA(dialog, WM_MOUSEWHEEL, MAKEWPARAM(0, WHEEL_DELTA), 0);
    CHECK(view_shows(dialog, &carved, 4, 0));
    SendMessageA(view, WM_LBUTTONDOWN, MK_LBUTTON, MAKELPARAM(100, 100));
    SendMessageA(view, WM_MOUSEMOVE, MK_LBUTTON, MAKELPARAM(137, 100));
    SendMessageA(view, WM_LBUTTONUP, 0, MAKELPARAM(137, 100));
    CHECK(view_shows(dialog, &carved, 4, 37));
    previewed = carved;
    press(dialog, IDOK);
}

TEST(the_preview_shows_the_true_result_at_any_zoom) {
    document image = new_document(300, 200, RGB, 0, 0);
    previewed = copy_of(&image);
    CHECK(drive(&image, watch_the_preview).result == 0 && holds_at(&image, &previewed, 0, 0));
}

static uint32_t middle_color;

static void read_middle_color(HWND dialog) {
    wait_for_preview(dialog);
    capture seen = capture_window(GetDlgItem(dialog, CONTROL_VIEW));
    middle_color = seen.pixels[seen.height / 2 * seen.width + seen.width / 2];
    press(dialog, IDCANCEL);
}

TEST(the_preview_shows_each_mode_in_its_colours) {
    static const struct { int mode; float values[4]; uint32_t color; } CASES[] = {
        {GRAY, {0.4f}, 0x666666}, {RGB_16, {1, 0.4f, 0}, 0xFF6600}, {RGB_32, {7, 0.5f, -1}, 0xFFBC00}, {CMYK, {0, 1, 1, 0.4f}, 0x006666},
    };
    for (int i = 0; i < COUNT(CASES); i++) {
        document image = new_document(2000, 40, CASES[i].mode, i % 2, i % 2);
        for (int plane = 0; plane < image.colors; plane++) paint(&image, whole(&image), plane, CASES[i].values[plane]);
        CHECK(drive(&image, read_middle_color).result == CANCELLED && middle_color == CASES[i].color);
    }
}

static void cancel_at_the_draft(HWND dialog) {
    MSG message;
    enter(dialog, (wish){CONTENT_AWARE, .method = CARVE, .in_percent = 1, .width = 50});
    /* The dialog answers messages all the while. */
    while (!shows(dialog, CONTROL_STATUS, "draft. Working") && GetMessageA(&message, NULL, 0, 0)) {
        CHECK(shows(dialog, CONTROL_STATUS, "Working"));
        DispatchMessageA(&message);
    }
    capture seen = capture_window(GetDlgItem(dialog, CONTROL_VIEW));
    const uint32_t *middle_row = seen.pixels + seen.height / 2 * seen.width;
    /* Now taller than wide, it leaves the backdrop at both sides. */
    CHECK(middle_row[seen.width / 2] != middle_row[0] && middle_row[seen.width / 8] == middle_row[0]);
    press(dialog, IDCANCEL);
}

TEST(twenty_four_megapixels_report_progress_and_cancel_at_any_stage) {
    host program = BOUNDS_HOST;
    descriptor shrink = as_action((wish){IMAGE_SIZE, .width = 1500, .sharpness = 1}), carve = as_action((wish){CONTENT_AWARE, .method = CARVE, .width = 5000});
    document image = new_document(6000, 4000, RGB, 1, 0);
    const invocation cancels[] = {{.play = &shrink, .abort_at = 30}, {.play = &shrink, .abort_at = 400}, {.play = &shrink, .abort_at = 950}, {.play = &carve, .abort_at = 103}};
    double longest = 0;
    for (int i = 0; i < COUNT(cancels); i++) {
        program.has_advance = i % 2;
        outcome seen = run_filter(&program, &image, cancels[i]);
        CHECK(seen.result == CANCELLED && seen.calls_after_abort <= 2);
        longest = fmax(longest, seen.longest_silence_ms);
    }
    CHECK(drive(&image, cancel_at_the_draft).result == CANCELLED);
    outcome seen = play(&program, &image, shrink);
    CHECK(seen.result == 0 && seen.progress_calls > 60 && seen.largest_request <= 4 << 20 && visible_bounds(&image).right == 1500);
    printf("(longest silence %.0f ms) ", fmax(longest, seen.longest_silence_ms));
}

TEST(a_cancel_at_the_very_end_still_cancels) {
    host program = FULL_HOST;
    descriptor shrink = as_action((wish){IMAGE_SIZE, .width = 48});
    document image = new_document(WIDTH, HEIGHT, RGB, 0, 0);
    CHECK(run_filter(&program, &image, (invocation){.play = &shrink, .abort_at = 1000}).result == CANCELLED);
}

static void measure_the_view(HWND dialog) {
    /* At 96 dots to the inch the view is 465 pixels wide, give or take the font. */
    capture seen = capture_window(GetDlgItem(dialog, CONTROL_VIEW));
    CHECK(fabs(seen.width / (465 * atof(test_arguments[0]) / 96) - 1) < 0.15);
    /* 100% is still one screen pixel for each of the result. */
    pick(dialog, CONTROL_ZOOM, 3);
    CHECK(view_shows(dialog, &previewed, 1, 0));
    press(dialog, IDCANCEL);
}

/* Its argument is the density that Windows is set to. This host ignores densities, and must go on doing so. */
TEST_ON_REQUEST(the_dialog_grows_with_the_screens_density) {
    HANDLE (WINAPI *set_awareness)(HANDLE) = (void *)GetProcAddress(GetModuleHandleA("user32.dll"), "SetThreadDpiAwarenessContext");
    const HANDLE unaware = (HANDLE)-1;
    HDC screen = GetDC(NULL);
    CHECK(set_awareness(unaware));
    previewed = new_document(WIDTH, HEIGHT, RGB, 0, 0);
    CHECK(GetDeviceCaps(screen, LOGPIXELSY) == 96);
    CHECK(drive(&previewed, measure_the_view).result == CANCELLED);
    CHECK(GetDeviceCaps(screen, LOGPIXELSY) == 96);
}

static void save_the_dialog(HWND dialog) {
    enter(dialog, (wish){CONTENT_AWARE, .in_percent = 1, .width = 65});
    wait_for_preview(dialog);
    capture seen = capture_window(dialog);
    FILE *file = fopen(test_arguments[1], "wb");
    BITMAPINFOHEADER format = {sizeof format, seen.width, -seen.height, .biPlanes = 1, .biBitCount = 32};
    BITMAPFILEHEADER start = {0x4D42, (DWORD)(54 + 4 * seen.width * seen.height), 0, 0, 54};
    CHECK(file && fwrite(&start, sizeof start, 1, file) && fwrite(&format, sizeof format, 1, file) && fwrite(seen.pixels, start.bfSize - 54, 1, file) && !fclose(file));
    press(dialog, IDCANCEL);
}

/* Its arguments are a picture to open, and the BMP file to write. */
TEST_ON_REQUEST(screenshot) {
    document image = photo_document(test_arguments[0]);
    CHECK(drive(&image, save_the_dialog).result == CANCELLED);
}
