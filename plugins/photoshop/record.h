/* The parts of a 64-bit host's interface that the filter uses. Each offset is where at least two open-source projects
 * have it; docs/photoshop.md names them. Any pointer in the record may be NULL, as hosts differ in what they offer. */
#ifndef RECORD_H
#define RECORD_H

#include <stddef.h>
#include <stdint.h>

#include "box.h"

/* A four-character code. */
#define CODE(text) ((uint32_t)(text)[0] << 24 | (uint32_t)(text)[1] << 16 | (uint32_t)(text)[2] << 8 | (uint32_t)(text)[3])

enum { SELECTOR_ABOUT, SELECTOR_PARAMETERS, SELECTOR_PREPARE, SELECTOR_START, SELECTOR_CONTINUE, SELECTOR_FINISH };
enum { RESULT_OK = 0, RESULT_CANCELLED = -128, RESULT_BAD_SETTINGS = -30100, RESULT_BAD_MODE = -30101, RESULT_MESSAGE = -30904 };
enum { MODE_GRAY = 1, MODE_RGB = 3, MODE_CMYK = 4, MODE_GRAY_16 = 10, MODE_RGB_16 = 11, MODE_CMYK_16 = 13, MODE_RGB_32 = 16, MODE_GRAY_32 = 17 };
enum { CASE_FLAT = 1, CASE_FLAT_SELECTED, CASE_FLOATING, CASE_LAYER, CASE_LAYER_SELECTED, CASE_LOCKED, CASE_LOCKED_SELECTED };
enum { DIALOG_IF_NEEDED, DIALOG_ALWAYS, DIALOG_NEVER };

typedef struct {
    int16_t top, left, bottom, right;
} short_box;

/* The planes of a pixel come in this order. */
typedef struct {
    int16_t layer_colors, transparency, layer_masks, inverted_masks, others;
} plane_counts;

/* Replaces the record's 16-bit coordinates once the filter sets `is_used`. */
typedef struct {
    int32_t is_used, height, width;
    box filter_area, in_area, out_area, selection_area;
    /* As in the record. */
    int32_t image_top, image_left, canvas_height, canvas_width;
} long_coordinates;

typedef struct {
    int16_t version, count;
    void *(*create)(int32_t size);
    void (*dispose)(void *handle);
    int32_t (*size)(void *handle);
    void *unused_32;
    void *(*lock)(void *handle, uint8_t move_high);
    void (*unlock)(void *handle);
} handle_suite;

typedef struct {
    int16_t version, count;
    void *(*open)(void);
    int16_t (*close)(void *writer, void **descriptor);
    void *unused_24;
    int16_t (*put_number)(void *writer, uint32_t key, const double *value);
    int16_t (*put_measure)(void *writer, uint32_t key, uint32_t unit, const double *value);
    int16_t (*put_flag)(void *writer, uint32_t key, uint8_t value);
    void *unused_56[2];
    int16_t (*put_choice)(void *writer, uint32_t key, uint32_t type, uint32_t value);
} write_suite;

typedef struct {
    int16_t version, count;
    void *(*open)(void *descriptor, uint32_t *expected_keys);
    int16_t (*close)(void *reader);
    uint8_t (*next_key)(void *reader, uint32_t *key, uint32_t *type, int32_t *flags);
    int16_t (*get_integer)(void *reader, int32_t *value);
    int16_t (*get_number)(void *reader, double *value);
    int16_t (*get_measure)(void *reader, uint32_t *unit, double *value);
    int16_t (*get_flag)(void *reader, uint8_t *value);
    void *unused_64[2];
    int16_t (*get_choice)(void *reader, uint32_t *value);
} read_suite;

/* A descriptor is the list of named values that an Action or a Smart Filter keeps. */
typedef struct {
    int16_t version, dialog_on_play, dialog_on_record;
    void *descriptor;
    const write_suite *write;
    const read_suite *read;
} scripting_record;

/* Only the record itself is packed. */
#pragma pack(push, 4)
typedef struct {
    char unused_0[4];
    uint8_t (*should_abort)(void);
    void (*show_progress)(int32_t done, int32_t total);
    /* A handle that the host keeps for Repeat Filter. */
    void *parameters;
    int16_t height, width, planes;
    /* What may be changed: often the bounds of the selection. */
    short_box filter_area;
    char unused_42[14];
    /* The most bytes that the three areas below may take at a time. */
    int32_t max_space;
    char unused_60[4];
    short_box in_area;
    int16_t in_first_plane, in_last_plane;
    short_box out_area;
    int16_t out_first_plane, out_last_plane;
    uint8_t *in_data;
    int32_t in_row_bytes;
    uint8_t *out_data;
    int32_t out_row_bytes;
    uint8_t is_floating, has_selection, host_applies_selection;
    short_box selection_area;
    uint8_t *selection_data;
    int32_t selection_row_bytes;
    char unused_136[8];
    uint32_t host_signature;
    char unused_148[8];
    int16_t mode;
    char unused_158[10];
    /* Where the image lies on the canvas, and the canvas's size. A layer that overhangs makes the image the larger. */
    int16_t image_top, image_left, canvas_height, canvas_width;
    char unused_176[40];
    /* Points to the handle of the host's window. */
    void **platform;
    char unused_224[32];
    const handle_suite *handles;
    char unused_264[4];
    int16_t filter_case;
    char unused_270[10];
    /* Serves the requested areas at once, in place of a return and a call with SELECTOR_CONTINUE. */
    int16_t (*advance)(void);
    char unused_288[40];
    plane_counts in_planes, out_planes;
    char unused_348[52];
    int16_t in_tile_height;
    char unused_402[14];
    int16_t out_tile_height;
    char unused_418[14];
    scripting_record *scripting;
    /* 256 bytes for a message that starts with its length. */
    uint8_t *message;
    char unused_448[32];
    int32_t depth;
    /* A handle to the document's ICC profile. */
    void *profile;
    int32_t profile_size, offers_profile;
    char unused_500[4];
    long_coordinates *large;
} filter_record;
#pragma pack(pop)

#define AT(type, field, offset) _Static_assert(offsetof(type, field) == offset, #type "." #field)
AT(filter_record, should_abort, 4);
AT(filter_record, show_progress, 12);
AT(filter_record, parameters, 20);
AT(filter_record, height, 28);
AT(filter_record, width, 30);
AT(filter_record, planes, 32);
AT(filter_record, filter_area, 34);
AT(filter_record, max_space, 56);
AT(filter_record, in_area, 64);
AT(filter_record, in_first_plane, 72);
AT(filter_record, in_last_plane, 74);
AT(filter_record, out_area, 76);
AT(filter_record, out_first_plane, 84);
AT(filter_record, out_last_plane, 86);
AT(filter_record, in_data, 88);
AT(filter_record, in_row_bytes, 96);
AT(filter_record, out_data, 100);
AT(filter_record, out_row_bytes, 108);
AT(filter_record, is_floating, 112);
AT(filter_record, has_selection, 113);
AT(filter_record, host_applies_selection, 114);
AT(filter_record, selection_area, 116);
AT(filter_record, selection_data, 124);
AT(filter_record, selection_row_bytes, 132);
AT(filter_record, host_signature, 144);
AT(filter_record, mode, 156);
AT(filter_record, image_top, 168);
AT(filter_record, canvas_height, 172);
AT(filter_record, platform, 216);
AT(filter_record, handles, 256);
AT(filter_record, filter_case, 268);
AT(filter_record, advance, 280);
AT(filter_record, in_planes, 328);
AT(filter_record, out_planes, 338);
AT(filter_record, in_tile_height, 400);
AT(filter_record, out_tile_height, 416);
AT(filter_record, scripting, 432);
AT(filter_record, message, 440);
AT(filter_record, depth, 480);
AT(filter_record, profile, 484);
AT(filter_record, profile_size, 492);
AT(filter_record, offers_profile, 496);
AT(filter_record, large, 504);
AT(long_coordinates, height, 4);
AT(long_coordinates, width, 8);
AT(long_coordinates, filter_area, 12);
AT(long_coordinates, in_area, 28);
AT(long_coordinates, out_area, 44);
AT(long_coordinates, selection_area, 60);
AT(long_coordinates, image_top, 76);
AT(long_coordinates, canvas_height, 84);
AT(handle_suite, create, 8);
AT(handle_suite, dispose, 16);
AT(handle_suite, size, 24);
AT(handle_suite, lock, 40);
AT(handle_suite, unlock, 48);
AT(write_suite, open, 8);
AT(write_suite, close, 16);
AT(write_suite, put_number, 32);
AT(write_suite, put_measure, 40);
AT(write_suite, put_flag, 48);
AT(write_suite, put_choice, 72);
AT(read_suite, open, 8);
AT(read_suite, close, 16);
AT(read_suite, next_key, 24);
AT(read_suite, get_integer, 32);
AT(read_suite, get_number, 40);
AT(read_suite, get_measure, 48);
AT(read_suite, get_flag, 56);
AT(read_suite, get_choice, 80);
AT(scripting_record, dialog_on_play, 2);
AT(scripting_record, dialog_on_record, 4);
AT(scripting_record, descriptor, 8);
AT(scripting_record, write, 16);
AT(scripting_record, read, 24);
#undef AT

#endif
