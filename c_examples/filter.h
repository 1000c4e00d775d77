/* The plug-in interface of an imaginary editor, shared by plugin_host.c and filter_shim.c. */
#ifndef FILTER_H
#define FILTER_H

#include <stddef.h>
#include <stdint.h>

/* Three planes of 8-bit red, green and blue, with padded rows. */
typedef struct {
    uint8_t *pixels;
    uint32_t width, height;
    ptrdiff_t row_bytes, plane_bytes;
} filter_layer;

typedef struct {
    filter_layer in, out;
    /* Returns non-zero once the user has cancelled. */
    int32_t (*progress)(void *host, float done);
    void *host;
    char message[200];
} filter_job;

enum { FILTER_DONE, FILTER_CANCELLED, FILTER_FAILED };

/* Exported as "filter_run". */
typedef int filter_entry(filter_job *job);

#endif
