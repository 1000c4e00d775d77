#include "kept_selection.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <windows.h>

#define FORMAT CODE("slK2")

/* The rows of the selection's bounds follow it. */
typedef struct {
    uint64_t format;
    box layer_bounds, selection_bounds;
    uint64_t layer_hash, peak;
    settings chosen;
} header;

enum { PATH_LENGTH = MAX_PATH + 32 };

static const wchar_t *file_path(wchar_t path[PATH_LENGTH]) {
    DWORD length = GetTempPathW(MAX_PATH + 1, path);
    wcscpy(path + (length <= MAX_PATH ? length : 0), L"Seamlight selection.tmp");
    return path;
}

/* Returns 0 if cancelled. */
static int hash_layer(const layer *image, progress bar, uint64_t *hash) {
    size_t size = (size_t)box_pixels(image->bounds) * (size_t)image->pixel_bytes;
    *hash = size;
    for (size_t at = 0; at < size; at += 8) {
        uint64_t word = 0;
        if (at % (4 << 20) == 0 && is_cancelled_at(&bar, (float)at / (float)size)) return 0;
        if (size - at >= 8) memcpy(&word, image->pixels + at, 8);
        else memcpy(&word, image->pixels + at, size - at);
        *hash = (*hash ^ *hash >> 29 ^ word) * 0x9e3779b97f4a7c15;
    }
    return 1;
}

seamlight_status keep_selection(const layer *image, const settings *chosen, progress bar) {
    wchar_t path[PATH_LENGTH];
    box area = image->selection_bounds;
    header head = {FORMAT, image->bounds, area, 0, image->selection_peak, *chosen};
    if (!hash_layer(image, bar, &head.layer_hash)) return SEAMLIGHT_ERROR_CANCELLED;
    FILE *file = _wfopen(file_path(path), L"wb");
    if (!file) return SEAMLIGHT_ERROR_IO;
    int is_whole = fwrite(&head, sizeof head, 1, file) == 1;
    for (int32_t y = area.top; is_whole && y < area.bottom; y++) {
        is_whole = fwrite(image->selection + index_of(image, area.left, y), (size_t)box_width(area), 1, file) == 1;
    }
    return fclose(file) == 0 && is_whole ? SEAMLIGHT_OK : SEAMLIGHT_ERROR_IO;
}

static void read_selection(layer *image, FILE *file, const header *head) {
    box area = head->selection_bounds;
    uint8_t *selection = calloc((size_t)box_pixels(image->bounds), 1);
    int is_whole = selection != NULL;
    for (int32_t y = area.top; is_whole && y < area.bottom; y++) {
        is_whole = fread(selection + index_of(image, area.left, y), (size_t)box_width(area), 1, file) == 1;
    }
    if (!is_whole) {
        free(selection);
        return;
    }
    image->selection = selection;
    image->selection_bounds = area;
    image->selection_peak = (uint8_t)head->peak;
    image->selection_is_kept = 1;
}

int recall_selection(layer *image, settings *chosen, progress bar) {
    wchar_t path[PATH_LENGTH];
    FILE *file = _wfopen(file_path(path), L"rb");
    if (!file) return 1;
    header head;
    uint64_t hash;
    int may_fit = fread(&head, sizeof head, 1, file) == 1 && head.format == FORMAT && are_sound(&head.chosen) && box_equals(head.layer_bounds, image->bounds) &&
                  !box_is_empty(head.selection_bounds) && box_contains(image->bounds, head.selection_bounds);
    int is_cancelled = may_fit && !hash_layer(image, bar, &hash);
    if (may_fit && !is_cancelled && hash == head.layer_hash) read_selection(image, file, &head);
    if (may_fit && image->selection_is_kept) *chosen = head.chosen;
    fclose(file);
    return !is_cancelled;
}

void forget_selection(void) {
    wchar_t path[PATH_LENGTH];
    DeleteFileW(file_path(path));
}
