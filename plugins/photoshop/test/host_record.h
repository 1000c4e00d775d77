/* The whole filter record, field after field as the open-source hosts declare it. The filter's own record.h states
 * offsets instead, and the host never includes it, so a mistake in either shows. */
#include <stdint.h>

typedef struct { int16_t top, left, bottom, right; } rect16;
typedef struct { int32_t top, left, bottom, right; } rect32;
typedef struct { int16_t v, h; } point16;
typedef struct { int32_t v, h; } point32;
typedef struct { int16_t colors, transparency, masks, inverted_masks, others; } plane_groups;
typedef struct { int16_t height, width; point16 origin; } tile_grid;

typedef struct {
    int32_t in_use;
    point32 size;
    rect32 filter, in, out, mask;
    point32 floating_at, whole_size;
} big_document;

/* Its functions are in the order of their numbers in suites.c. */
typedef struct {
    int16_t version, count;
    void *functions[18];
} suite;

typedef struct {
    int16_t version, play, record;
    void *descriptor;
    suite *writing, *reading;
} descriptor_parameters;

#pragma pack(push, 4)
typedef struct {
    int32_t serial;
    void *abort, *progress, *parameters;
    point16 size;
    int16_t planes;
    rect16 filter;
    uint16_t background[3], foreground[3];
    int32_t max_space, buffer_space;
    rect16 in;
    int16_t in_low, in_high;
    rect16 out;
    int16_t out_low, out_high;
    uint8_t *in_data;
    int32_t in_row_bytes;
    uint8_t *out_data;
    int32_t out_row_bytes;
    uint8_t is_floating, has_mask, auto_mask;
    rect16 mask;
    uint8_t *mask_data;
    int32_t mask_row_bytes;
    uint8_t native_background[4], native_foreground[4];
    char signature[4];
    void *host_function;
    int16_t mode;
    int32_t resolution[2];
    point16 floating_at, whole_size;
    int32_t monitor[10];
    void *platform, *buffer_suite, *resource_suite, *process_event, *display_pixels;
    suite *handle_suite;

    uint8_t offers_dummy_planes, offers_layouts;
    int16_t wanted_layout, filter_case, dummy_value;
    void *premiere_hook, *advance;
    uint8_t offers_absolute, wants_absolute;
    void *get_property;
    uint8_t cannot_undo, offers_padding;
    int16_t padding[3];
    uint8_t offers_sampling, spare;
    int32_t in_rate, mask_rate;
    void *color_services;
    plane_groups in_groups, out_groups, absolute_groups;
    int16_t dummy_planes[4];
    int32_t in_column_bytes, in_plane_bytes, out_column_bytes, out_plane_bytes;

    void *image_services, *property_suite;
    tile_grid in_tiles, absolute_tiles, out_tiles, mask_tiles;
    descriptor_parameters *scripting;
    uint8_t *error_text;
    void *channel_ports, *document_info, *basic_suite, *plug_in;
    int32_t depth;
    void *icc;
    int32_t icc_size, offers_icc, has_scrap;
    big_document *big;
    void *scenes[2];
    uint8_t makes_layer;
    void *working_icc;
    int32_t working_icc_size;
    int64_t long_buffer_space, long_max_space;
    uint8_t allows_overrange, reserved[45];
} host_record;
#pragma pack(pop)

_Static_assert(sizeof(host_record) == 608 && sizeof(big_document) == 92, "the sizes that 8bf-host holds");
