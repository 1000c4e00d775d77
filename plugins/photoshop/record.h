/* The few fields of a 64-bit host's filter record that we use, at the offsets that open-source hosts document. */
#ifndef RECORD_H
#define RECORD_H

#include <stddef.h>
#include <stdint.h>

enum { SELECTOR_ABOUT, SELECTOR_PARAMETERS, SELECTOR_PREPARE, SELECTOR_START, SELECTOR_CONTINUE, SELECTOR_FINISH };
enum { RESULT_OK = 0, RESULT_CANCELLED = -128, RESULT_BAD_MODE = -30101, RESULT_MESSAGE = -30904 };
enum { MODE_GRAY = 1, MODE_RGB = 3, MODE_CMYK = 4, MODE_GRAY_16 = 10, MODE_RGB_16 = 11, MODE_CMYK_16 = 13, MODE_RGB_32 = 16, MODE_GRAY_32 = 17 };
/* The two cases in which a layer's transparency follows its colours, and may be changed. */
enum { CASE_TRANSPARENT = 4, CASE_TRANSPARENT_SELECTED = 5 };

typedef struct {
    int16_t top, left, bottom, right;
} rectangle;

#pragma pack(push, 4)
typedef struct {
    char unused_0[4];
    uint8_t (*should_abort)(void);
    void (*show_progress)(int32_t done, int32_t total);
    char unused_20[8];
    int16_t height, width, planes;
    /* The bounds of the selection, or else the whole image. */
    rectangle filter_area;
    char unused_42[22];
    rectangle in_area;
    int16_t in_first_plane, in_last_plane;
    rectangle out_area;
    int16_t out_first_plane, out_last_plane;
    uint8_t *in_data;
    int32_t in_row_bytes;
    uint8_t *out_data;
    int32_t out_row_bytes;
    uint8_t unused_112, has_selection, host_applies_selection;
    rectangle selection_area;
    uint8_t *selection_data;
    int32_t selection_row_bytes;
    char unused_136[20];
    int16_t mode;
    char unused_158[58];
    /* Points to the handle of the host's window. */
    void **platform;
    char unused_224[44];
    int16_t filter_case;
    char unused_270[170];
    /* 256 bytes for a message that starts with its length; NULL in some hosts. */
    uint8_t *message;
} filter_record;
#pragma pack(pop)

_Static_assert(offsetof(filter_record, in_area) == 64 && offsetof(filter_record, out_row_bytes) == 108, "pixels");
_Static_assert(offsetof(filter_record, selection_data) == 124 && offsetof(filter_record, mode) == 156, "selection");
_Static_assert(offsetof(filter_record, filter_case) == 268 && offsetof(filter_record, message) == 440, "later fields");

typedef void filter_entry(int16_t selector, filter_record *record, intptr_t *data, int16_t *result);

#endif
