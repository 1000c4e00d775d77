/* Pixels to and from the host, a tile at a time. No request passes the host's `max_space`, and none for output or for
 * the selection leaves its filter area. */
#ifndef TILES_H
#define TILES_H

#include "job.h"

typedef struct {
    box area, current;
    int32_t width, height;
} tiling;

/* `host_tile_height` may be 0. */
tiling first_tile(const filter_record *record, const layer *image, box area, int32_t host_tile_height);
/* Returns 0 after the last. */
int next_tile(tiling *tiles);
float share_done(const tiling *tiles);

void request_input(filter_record *record, const layer *image, box tile);
void request_output(filter_record *record, const layer *image, box tile);
void request_nothing(filter_record *record);

/* These two serve the last request, once the host has. They return 0 if it gave no pixels, or memory has run out. */
int read_tile(const filter_record *record, layer *image, box tile);
int write_tile(filter_record *record, const layer *image, const job *work, bitmap result, box tile);

#endif
