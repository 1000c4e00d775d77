#include "host.h"

#include <stdio.h>
#include <string.h>

#define FIELD(type, offset) (*(type *)(record + (offset)))

enum { PADDING = 12, TOP = 4, LEFT = 8, BOTTOM = 28, RIGHT = 24 };

static void (*driver)(HWND);
static int progress, abort_at;
static intptr_t kept_data;

void check_at(int holds, const char *what, int line) {
    if (!holds) printf("line %d failed: %s\n", line, what), fflush(stdout), ExitProcess(1);
}

int is_selected(int x, int y) { return 9 * (2 * x - 31) * (2 * x - 31) + 4 * (2 * y - 31) * (2 * y - 31) < 9 * 256; }

static uint8_t should_abort(void) { return abort_at && progress >= abort_at; }

static void show_progress(int32_t done, int32_t total) {
    CHECK(1000 * done / total >= progress);
    progress = 1000 * done / total;
}

/* Timers fire inside the dialog's own message loop. */
static void CALLBACK on_timer(HWND window, UINT message, UINT_PTR timer, DWORD time) {
    HWND dialog = FindWindowA(NULL, "Seamlight");
    (void)window, (void)message, (void)time;
    if (!dialog) return;
    KillTimer(NULL, timer);
    CHECK(driver);
    driver(dialog);
}

/* Walks the resource as a host does, and returns the entry point's name. */
static const char *entry_name(HMODULE filter, int mode) {
    HRSRC resource = FindResourceA(filter, MAKEINTRESOURCEA(16000), "PiPL");
    const char *start = LockResource(LoadResource(filter, resource)), *at = start + 10, *name = NULL;
    for (int32_t count = *(const int32_t *)(start + 6); count > 0; count--) {
        CHECK(!memcmp(at, "MIB8", 4));
        if (!memcmp(at + 4, "dnik", 4)) CHECK(!memcmp(at + 16, "MFB8", 4));
        if (!memcmp(at + 4, "edom", 4)) CHECK(at[16 + mode / 8] & 0x80 >> mode % 8);
        if (!memcmp(at + 4, "4668", 4)) name = at + 16;
        at += 16 + (*(const int32_t *)(at + 12) + 3) / 4 * 4;
    }
    CHECK(name && at == start + SizeofResource(filter, resource));
    return name;
}

int run_filter(document *image, void (*drive)(HWND)) {
    static uint8_t in[HEIGHT * (WIDTH * 16 + PADDING)], out[sizeof in], selection[BOTTOM - TOP][RIGHT - LEFT + PADDING];
    uint8_t record[600] = {0}, message[256] = {0};
    const int16_t whole[4] = {0, 0, HEIGHT, WIDTH}, bounds[4] = {TOP, LEFT, BOTTOM, RIGHT};
    HMODULE filter = LoadLibraryA("Seamlight.8bf");
    CHECK(filter);
    void (*entry)(int16_t, void *, intptr_t *, int16_t *) = (void *)GetProcAddress(filter, entry_name(filter, image->mode));
    FIELD(void *, 4) = (void *)should_abort, FIELD(void *, 12) = (void *)show_progress, FIELD(void *, 440) = message;
    FIELD(int16_t, 28) = HEIGHT, FIELD(int16_t, 30) = WIDTH, FIELD(int16_t, 32) = (int16_t)image->planes;
    memcpy(record + 34, image->has_selection ? bounds : whole, 8);
    record[113] = record[114] = (uint8_t)image->has_selection;
    FIELD(int16_t, 156) = (int16_t)image->mode, FIELD(int16_t, 268) = (int16_t)((image->has_alpha ? 4 : 1) + image->has_selection);

    int16_t result = 0;
    int row_bytes = WIDTH * image->planes * image->sample_bytes, stride = row_bytes + PADDING;
    UINT_PTR timer = SetTimer(NULL, 0, 20, on_timer);
    driver = drive, progress = 0, abort_at = image->abort_at;
    for (int16_t selector = drive ? 1 : 2; selector <= 3 && !result; selector++) entry(selector, record, &kept_data, &result);
    while (!result && FIELD(int16_t, 68) > 0) {
        CHECK(!memcmp(record + 64, whole, 8) && !memcmp(record + 76, whole, 8) && !record[114]);
        CHECK(FIELD(int16_t, 74) == image->planes - 1 && FIELD(int16_t, 86) == image->planes - 1);
        for (int y = 0; y < HEIGHT; y++) memcpy(in + y * stride, image->pixels + y * row_bytes, (size_t)row_bytes);
        memcpy(out, in, sizeof in);
        FIELD(void *, 88) = in, FIELD(int32_t, 96) = stride, FIELD(void *, 100) = out, FIELD(int32_t, 108) = stride;
        if (FIELD(int16_t, 120) > 0) {
            CHECK(!memcmp(record + 116, bounds, 8));
            for (int y = TOP; y < BOTTOM; y++) for (int x = LEFT; x < RIGHT; x++) selection[y - TOP][x - LEFT] = is_selected(x, y) ? 255 : 0;
            FIELD(void *, 124) = selection, FIELD(int32_t, 132) = sizeof selection[0];
        }
        entry(4, record, &kept_data, &result);
        /* Taken over even after an error, so that a test sees any early write. */
        for (int y = 0; y < HEIGHT; y++) memcpy(image->pixels + y * row_bytes, out + y * stride, (size_t)row_bytes);
    }
    if (!result) entry(5, record, &kept_data, &result), CHECK(progress == 1000);
    snprintf(image->message, sizeof image->message, "%.*s", message[0], message + 1);
    KillTimer(NULL, timer);
    CHECK(FreeLibrary(filter) && !GetModuleHandleA("Seamlight.8bf"));
    return result;
}
