/* Makes and compares the documents of the tests. */
#include "checks.h"

#include <gdiplus.h>

static HANDLE heap;

void *test_memory(size_t size) {
    if (!heap) heap = HeapCreate(0, 0, 0);
    void *memory = HeapAlloc(heap, HEAP_ZERO_MEMORY, size);
    CHECK(memory);
    return memory;
}

void free_test_memory(void) {
    if (heap) HeapDestroy(heap);
    heap = NULL;
}

rect32 whole(const document *image) { return (rect32){0, 0, image->height, image->width}; }

float sample_of(const document *image, int x, int y, int plane) {
    const void *pixel = pixel_of(image, x, y);
    return image->sample_bytes == 1 ? ((const uint8_t *)pixel)[plane] / 255.0f : image->sample_bytes == 2 ? ((const uint16_t *)pixel)[plane] / 32768.0f : ((const float *)pixel)[plane];
}

static void put_sample(document *image, int x, int y, int plane, float value) {
    void *pixel = pixel_of(image, x, y);
    if (image->sample_bytes == 1) ((uint8_t *)pixel)[plane] = (uint8_t)(value * 255 + 0.5f);
    else if (image->sample_bytes == 2) ((uint16_t *)pixel)[plane] = (uint16_t)(value * 32768 + 0.5f);
    else ((float *)pixel)[plane] = value;
}

void paint(document *image, rect32 area, int plane, float value) {
    for (int y = area.top; y < area.bottom; y++) {
        for (int x = area.left; x < area.right; x++) put_sample(image, x, y, plane, value);
    }
}

document new_document(int width, int height, int mode, int has_alpha, int masks) {
    int colors = mode == 1 || mode == 10 || mode == 17 ? 1 : mode == 4 || mode == 13 ? 4 : 3;
    document image = {width, height, mode, colors, mode < 10 ? 1 : mode < 16 ? 2 : 4, .has_alpha = has_alpha, .masks = masks};
    image.pixels = test_memory(bytes_of(&image));
    for (int y = 0; y < height; y++) {
        for (int x = 0; x < width; x++) {
            for (int plane = 0; plane < planes_of(&image); plane++) {
                unsigned level = 20 + ((unsigned)x * (unsigned)x / 23 + (unsigned)(y * (3 + plane) + x * y / 31)) % 200;
                put_sample(&image, x, y, plane, has_alpha && plane == colors ? 1 : (float)level / 255);
            }
        }
    }
    return image;
}

document photo_document(const char *file) {
    wchar_t name[MAX_PATH];
    ULONG_PTR token;
    GpBitmap *photo;
    UINT width, height;
    CHECK(file && MultiByteToWideChar(CP_ACP, 0, file, -1, name, MAX_PATH));
    CHECK(!GdiplusStartup(&token, &(GdiplusStartupInput){.GdiplusVersion = 1}, NULL) && !GdipCreateBitmapFromFile(name, &photo));
    GdipGetImageWidth(photo, &width), GdipGetImageHeight(photo, &height);
    document image = new_document((int)width, (int)height, RGB, 0, 0);
    for (int y = 0; y < image.height; y++) {
        for (int x = 0; x < image.width; x++) {
            ARGB color;
            GdipBitmapGetPixel(photo, x, y, &color);
            for (int plane = 0; plane < 3; plane++) pixel_of(&image, x, y)[plane] = (uint8_t)(color >> (16 - 8 * plane));
        }
    }
    GdipDisposeImage(photo);
    return image;
}

document part_of(const document *image, rect32 area) {
    document part = *image;
    part.width = area.right - area.left, part.height = area.bottom - area.top;
    part.pixels = test_memory(bytes_of(&part));
    part.selection = NULL;
    for (int y = 0; y < part.height; y++) memcpy(pixel_of(&part, 0, y), pixel_of(image, area.left, area.top + y), (size_t)part.width * pixel_bytes_of(image));
    return part;
}

document copy_of(const document *image) {
    document copy = part_of(image, whole(image));
    copy.selection = image->selection;
    return copy;
}

void clear_around(document *image, rect32 area) {
    paint(image, whole(image), image->colors, 0);
    paint(image, area, image->colors, 1);
}

void select_oval(document *image, rect32 bounds) {
    double across = (bounds.right - bounds.left) / 2.0, down = (bounds.bottom - bounds.top) / 2.0;
    image->selection = test_memory((size_t)image->width * (size_t)image->height);
    for (int y = bounds.top; y < bounds.bottom; y++) {
        for (int x = bounds.left; x < bounds.right; x++) {
            if (hypot((x + 0.5 - bounds.left) / across - 1, (y + 0.5 - bounds.top) / down - 1) < 1) image->selection[y * image->width + x] = 255;
        }
    }
}

rect32 visible_bounds(const document *image) {
    rect32 area = {image->height, image->width, 0, 0};
    for (int y = 0; y < image->height; y++) {
        for (int x = 0; x < image->width; x++) {
            if (sample_of(image, x, y, image->colors) > 0) area = (rect32){min(area.top, y), min(area.left, x), max(area.bottom, y + 1), max(area.right, x + 1)};
        }
    }
    return area;
}

int holds_at(const document *image, const document *part, int x, int y) {
    CHECK(x + part->width <= image->width && y + part->height <= image->height);
    for (int row = 0; row < part->height; row++) {
        for (int column = 0; column < part->width; column++) {
            if (memcmp(pixel_of(image, x + column, y + row), pixel_of(part, column, row), pixel_bytes_of(part))) return 0;
        }
    }
    return 1;
}

int same_pixels(const document *a, const document *b) { return bytes_of(a) == bytes_of(b) && !memcmp(a->pixels, b->pixels, bytes_of(a)); }
