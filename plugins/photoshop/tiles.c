#include "tiles.h"

#include <stdlib.h>
#include <string.h>

/* Small enough that progress and cancel stay prompt. */
enum { LARGEST_TILE_BYTES = 4 << 20 };

static void set_current(tiling *tiles, int32_t top, int32_t left) {
    /* Rows of tiles start at multiples of their height, as the host's own do. */
    tiles->current = box_overlap((box){top, left, (top / tiles->height + 1) * tiles->height, left + tiles->width}, tiles->area);
}

tiling first_tile(const filter_record *record, const layer *image, box area, int32_t host_tile_height) {
    /* Half, as hosts pad their rows. The extra byte is the selection's. */
    int32_t bytes = record->max_space > 0 ? lesser(record->max_space / 2, LARGEST_TILE_BYTES) : LARGEST_TILE_BYTES;
    int32_t pixels = greater(1, bytes / (image->pixel_bytes + 1));
    tiling tiles = {.area = area, .width = lesser(box_width(area), pixels)};
    /* A narrow row may be mostly padding. */
    tiles.height = greater(1, pixels / greater(tiles.width, 64));
    if (host_tile_height > 0 && tiles.height > host_tile_height) tiles.height -= tiles.height % host_tile_height;
    set_current(&tiles, area.top, area.left);
    return tiles;
}

int next_tile(tiling *tiles) {
    box last = tiles->current;
    if (last.right < tiles->area.right) set_current(tiles, last.top, last.right);
    else set_current(tiles, last.bottom, tiles->area.left);
    return !box_is_empty(tiles->current);
}

float share_done(const tiling *tiles) { return (float)(tiles->current.top - tiles->area.top) / (float)box_height(tiles->area); }

static short_box shortened(box area) { return (short_box){(int16_t)area.top, (int16_t)area.left, (int16_t)area.bottom, (int16_t)area.right}; }

static void request(filter_record *record, box in, box out, box selection) {
    if (record->large && record->large->is_used) {
        record->large->in_area = in;
        record->large->out_area = out;
        record->large->selection_area = selection;
        in = out = selection = (box){0};
    }
    record->in_area = shortened(in);
    record->out_area = shortened(out);
    record->selection_area = shortened(selection);
}

static int input_bytes(const layer *image) { return image->pixel_bytes - (image->alpha == ALPHA_SHAPE) * image->sample_bytes; }
static int output_bytes(const layer *image) { return image->pixel_bytes - has_fixed_alpha(image) * image->sample_bytes; }
static int needs_mask(const filter_record *record, const layer *image) { return record->has_selection && (image->selection || image->alpha == ALPHA_SHAPE); }

/* All planes at once: one host mixes up any range that does not start at the first. */
void request_input(filter_record *record, const layer *image, box tile) {
    request(record, tile, (box){0}, needs_mask(record, image) ? box_overlap(tile, image->writable) : (box){0});
    record->in_first_plane = 0;
    record->in_last_plane = (int16_t)(input_bytes(image) / image->sample_bytes - 1);
}

void request_output(filter_record *record, const layer *image, box tile) {
    request(record, (box){0}, tile, (box){0});
    record->out_first_plane = 0;
    record->out_last_plane = (int16_t)(output_bytes(image) / image->sample_bytes - 1);
}

void request_nothing(filter_record *record) { request(record, (box){0}, (box){0}, (box){0}); }

/* Copies as much of each pixel as both rows have. */
static void copy_row(uint8_t *to, int to_bytes, const uint8_t *from, int from_bytes, int32_t count) {
    if (to_bytes == from_bytes) {
        memcpy(to, from, (size_t)count * (size_t)to_bytes);
        return;
    }
    for (; count > 0; count--, to += to_bytes, from += from_bytes) memcpy(to, from, (size_t)lesser(to_bytes, from_bytes));
}

int read_tile(const filter_record *record, layer *image, box tile) {
    box selected = box_overlap(tile, image->writable);
    int has_mask = needs_mask(record, image) && !box_is_empty(selected);
    if (!record->in_data || (has_mask && !record->selection_data)) return 0;
    for (int32_t y = tile.top; y < tile.bottom; y++) {
        uint8_t *row = pixel_at(image, tile.left, y);
        if (image->alpha == ALPHA_SHAPE) memset(row, 0, (size_t)box_width(tile) * (size_t)image->pixel_bytes);
        copy_row(row, image->pixel_bytes, record->in_data + (ptrdiff_t)(y - tile.top) * record->in_row_bytes, input_bytes(image), box_width(tile));
    }
    for (int32_t y = selected.top; y < selected.bottom; y++) {
        const uint8_t *mask = has_mask ? record->selection_data + (ptrdiff_t)(y - selected.top) * record->selection_row_bytes : NULL;
        if (image->alpha == ALPHA_SHAPE) {
            for (int32_t x = selected.left; x < selected.right; x++) set_sample(image, pixel_at(image, x, y), image->colors, *mask++ / 255.0f);
        } else if (image->selection) {
            uint8_t *row = image->selection + index_of(image, selected.left, y);
            if (mask) memcpy(row, mask, (size_t)box_width(selected));
            else memset(row, 255, (size_t)box_width(selected));
        }
    }
    survey_tile(image, tile);
    return 1;
}

/* What the source leaves behind: transparency where there can be any, else white. Layer masks reveal it. */
static void fill_blank(const layer *image, uint8_t *pixels, int32_t count) {
    size_t filled = (size_t)image->pixel_bytes, total = filled * (size_t)count;
    int first_mask = color_and_alpha_planes(image);
    memset(pixels, 0, filled);
    for (int plane = image->alpha == ALPHA_EDITABLE ? first_mask : 0; plane < first_mask + image->layer_masks; plane++) set_sample(image, pixels, plane, 1);
    for (; filled < total; filled *= 2) memcpy(pixels + filled, pixels, filled < total - filled ? filled : total - filled);
}

static void put_on_white(const layer *image, uint8_t *pixel, int32_t count) {
    for (; count > 0; count--, pixel += image->pixel_bytes) {
        float alpha = get_sample(image, pixel, image->colors);
        if (alpha >= 1) continue;
        for (int plane = 0; plane < image->colors; plane++) set_sample(image, pixel, plane, get_sample(image, pixel, plane) * alpha + 1 - alpha);
        set_sample(image, pixel, image->colors, 1);
    }
}

/* Colours are weighted by alpha, so that those of transparent pixels do not show. */
static void mix(const layer *image, uint8_t *pixel, const uint8_t *original, float share) {
    float color_share = share;
    if (image->alpha == ALPHA_EDITABLE) {
        float weight = share * get_sample(image, pixel, image->colors), sum = weight + (1 - share) * get_sample(image, original, image->colors);
        if (sum > 0) color_share = weight / sum;
    }
    for (int plane = 0; plane < image->pixel_bytes / image->sample_bytes; plane++) {
        float before = get_sample(image, original, plane);
        set_sample(image, pixel, plane, before + (get_sample(image, pixel, plane) - before) * (plane < image->colors ? color_share : share));
    }
}

/* Not left to the host, as some never do it for a filter that may write outside the selection. */
static void apply_selection(const layer *image, uint8_t *pixel, box line) {
    for (int32_t x = line.left; x < line.right; x++, pixel += image->pixel_bytes) {
        uint8_t selected = image->selection[index_of(image, x, line.top)];
        if (selected == 0) memcpy(pixel, pixel_at(image, x, line.top), (size_t)image->pixel_bytes);
        else if (selected < 255) mix(image, pixel, pixel_at(image, x, line.top), selected / 255.0f);
    }
}

static void compose_row(const layer *image, const job *work, bitmap result, box line, uint8_t *row) {
    ptrdiff_t bytes = image->pixel_bytes;
    box vacated = box_overlap(line, work->source), filled = box_overlap(line, work->target);
    memcpy(row, pixel_at(image, line.left, line.top), (size_t)(box_width(line) * bytes));
    if (!box_is_empty(vacated)) fill_blank(image, row + (vacated.left - line.left) * bytes, box_width(vacated));
    if (!box_is_empty(filled)) {
        uint8_t *first = row + (filled.left - line.left) * bytes;
        memcpy(first, result.pixels + (line.top - work->target.top) * result.row_bytes + (filled.left - work->target.left) * bytes, (size_t)(box_width(filled) * bytes));
        if (has_fixed_alpha(image)) put_on_white(image, first, box_width(filled));
    }
    if (work->is_masked && !image->host_always_applies_selection) apply_selection(image, row, line);
}

int write_tile(filter_record *record, const layer *image, const job *work, bitmap result, box tile) {
    uint8_t *row = record->out_data ? new_bitmap(image, box_width(tile), 1).pixels : NULL;
    if (!row) return 0;
    for (int32_t y = tile.top; y < tile.bottom; y++) {
        compose_row(image, work, result, (box){y, tile.left, y + 1, tile.right}, row);
        copy_row(record->out_data + (ptrdiff_t)(y - tile.top) * record->out_row_bytes, output_bytes(image), row, image->pixel_bytes, box_width(tile));
    }
    free(row);
    return 1;
}
