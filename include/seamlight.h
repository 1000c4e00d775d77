/* seamlight.h: generated from src/ffi by tools/update-header. Licence: MIT OR Apache-2.0. */

#ifndef SEAMLIGHT_H
#define SEAMLIGHT_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* =================================================================================================
 * Seamlight: seam carving, linear-light resampling and pixel-art scaling
 *
 * Make a context, describe a source and a destination with seamlight_image, and call an operation.
 * The target size is the destination's.
 *
 * - The library never aborts, prints or unwinds into the caller. Calls return a seamlight_status,
 *   and seamlight_last_error() names the cause. After an error or a cancel the context is still
 *   usable and the source unchanged; the destination may be partly written.
 * - The caller owns all pixels. They need no alignment, and bytes between them are never written.
 * - Every struct starts with struct_size: zero the struct, then set that field to its sizeof. Zero
 *   is the default of every other field, and a NULL options pointer means all defaults. A shorter
 *   struct from an older header is extended with zeros; a longer one from a newer header is accepted
 *   if the fields that this library does not know are zero.
 * - Options that are on or off are uint32_t: 0 is off, anything else on.
 * - A context serves one thread at a time; separate contexts are independent. Callbacks run on the
 *   calling thread. No thread outlives a call, so a host may fork, or unload the library, between calls.
 * - Output bytes are the same at every vector level and thread count. The environment variable
 *   SEAMLIGHT_SIMD (scalar, avx2, avx512 or neon) caps the level of contexts made afterwards.
 * - Releases only add: no symbol, field or constant changes or goes away.
 * ================================================================================================= */

/** The version of this header. It is also the number in the shared library's name. */
#define SEAMLIGHT_VERSION_MAJOR 1

/** Rises when functions, fields or constants are added. */
#define SEAMLIGHT_VERSION_MINOR 0

/** Rises with corrections. */
#define SEAMLIGHT_VERSION_PATCH 0

/** The version of the loaded library, as major * 10000 + minor * 100 + patch. */
uint32_t seamlight_version(void);

/** The version of the loaded library as static text, such as "1.0.0". */
const char *seamlight_version_string(void);

/* =================================================================================================
 * Status codes
 * ================================================================================================= */

/** SEAMLIGHT_OK or one of the SEAMLIGHT_ERROR_ codes. Later releases may add codes. */
typedef int32_t seamlight_status;

/** Success. */
#define SEAMLIGHT_OK 0

/** An argument or option is NULL, out of range, or does not fit the others. */
#define SEAMLIGHT_ERROR_INVALID_ARGUMENT 1

/** An allocation failed, or would pass the context's memory limit. */
#define SEAMLIGHT_ERROR_OUT_OF_MEMORY 2

/** The progress callback asked to stop. */
#define SEAMLIGHT_ERROR_CANCELLED 3

/** The request is valid, but this build or method cannot serve it. */
#define SEAMLIGHT_ERROR_UNSUPPORTED 4

/** A file could not be read or written. */
#define SEAMLIGHT_ERROR_IO 5

/** A file or a saved seam order is damaged, cut short, or not what it should be. */
#define SEAMLIGHT_ERROR_BAD_DATA 6

/** The input is past a stated size limit. */
#define SEAMLIGHT_ERROR_TOO_LARGE 7

/** A fault in the library itself, which is worth a bug report. */
#define SEAMLIGHT_ERROR_INTERNAL 8

/** A few static words for a status, such as "out of memory". Never NULL. */
const char *seamlight_status_name(seamlight_status status);

/* =================================================================================================
 * The context
 *
 * It holds the last error and the settings that outlive a call.
 * ================================================================================================= */

/** Opaque. Every call that can fail takes one. */
typedef struct seamlight_context seamlight_context;

/** A context with one thread and no memory limit, or NULL if memory has run out. */
struct seamlight_context *seamlight_context_new(void);

/** Frees a context. NULL is fine. */
void seamlight_context_free(struct seamlight_context *context);

/**
 * Why the context's last call failed, in UTF-8, or "" if it succeeded. Never NULL.
 * The text is valid until the next call with this context.
 */
const char *seamlight_last_error(const struct seamlight_context *context);

/** Sets how many threads a call may use; 0 means all cores. */
seamlight_status seamlight_set_threads(struct seamlight_context *context, uint32_t count);

/**
 * Limits the working memory of each call, not counting the caller's images; 0 means no limit.
 * A call that needs more fails with SEAMLIGHT_ERROR_OUT_OF_MEMORY before it allocates that much.
 */
seamlight_status seamlight_set_memory_limit(struct seamlight_context *context, uint64_t bytes);

/**
 * Sets a callback that gets the share done, from 0 to 1 and never falling; NULL removes it.
 * It cancels the call by returning non-zero. It must return normally, and not use this context.
 */
seamlight_status seamlight_set_progress(struct seamlight_context *context,
                                        int32_t (*report)(void *user, float done),
                                        void *user);

/**
 * Copies a mask for the content-aware operations, which expect it at their source's size; NULL clears it.
 * A value above 0 protects its pixel, and one below 0 marks it for removal. Resampling ignores the mask.
 * `mask` points to the top row, and `row_stride` is in bytes, with 0 for packed.
 */
seamlight_status seamlight_set_mask(struct seamlight_context *context,
                                    const int8_t *mask,
                                    uint32_t width,
                                    uint32_t height,
                                    ptrdiff_t row_stride);

/**
 * Copies the curves of images whose transfer is SEAMLIGHT_TRANSFER_CUSTOM; NULL clears them.
 * `tables` holds `channels` tables, one after another: 1 for all colours, or one for each in the order
 * R, G, B or C, M, Y, K. A table gives the linear light of `points` (2 to 65536) evenly spaced stored
 * values from 0 to 1, and never falls.
 */
seamlight_status seamlight_set_curves(struct seamlight_context *context,
                                      const float *tables,
                                      uint32_t points,
                                      uint32_t channels);

/** The vector level that a new context would use, as static text: "scalar", "avx2", "avx512" or "neon". */
const char *seamlight_simd_level(void);

/* =================================================================================================
 * Images
 *
 * A source and its destination have the same channels, but may differ in channel order, sample type,
 * alpha mode, transfer curve and strides. They must not overlap in memory.
 * ================================================================================================= */

/** The longest side of any image, in pixels. */
#define SEAMLIGHT_MAX_SIDE 1048576

/** Layouts name the channels in memory order: red, green, blue, alpha. */
#define SEAMLIGHT_LAYOUT_RGBA 0

/** Red, green, blue. */
#define SEAMLIGHT_LAYOUT_RGB 1

/** Blue, green, red, alpha. */
#define SEAMLIGHT_LAYOUT_BGRA 2

/** Blue, green, red. */
#define SEAMLIGHT_LAYOUT_BGR 3

/** Alpha, red, green, blue. */
#define SEAMLIGHT_LAYOUT_ARGB 4

/** Alpha, blue, green, red. */
#define SEAMLIGHT_LAYOUT_ABGR 5

/** Grey. */
#define SEAMLIGHT_LAYOUT_GRAY 6

/** Grey, alpha. */
#define SEAMLIGHT_LAYOUT_GRAY_ALPHA 7

/** Cyan, magenta, yellow, black: as ink amounts (use SEAMLIGHT_TRANSFER_LINEAR) or inverted. */
#define SEAMLIGHT_LAYOUT_CMYK 8

/** Cyan, magenta, yellow, black, alpha. */
#define SEAMLIGHT_LAYOUT_CMYKA 9

/** uint8_t, 0 to 255. */
#define SEAMLIGHT_SAMPLE_U8 0

/** uint16_t in the machine's byte order, 0 to 65535. */
#define SEAMLIGHT_SAMPLE_U16 1

/** uint16_t, 0 to 32768, as in Photoshop. */
#define SEAMLIGHT_SAMPLE_U15 2

/** float, nominally 0 to 1; colours may pass both ends. */
#define SEAMLIGHT_SAMPLE_F32 3

/** Colours are independent of alpha. */
#define SEAMLIGHT_ALPHA_STRAIGHT 0

/** The stored colour values were multiplied by alpha, as in Cairo and Qt. */
#define SEAMLIGHT_ALPHA_PREMULTIPLIED 1

/** The alpha channel is padding: it is resized along, and has no effect on colour. */
#define SEAMLIGHT_ALPHA_IGNORED 2

/** The sRGB curve. */
#define SEAMLIGHT_TRANSFER_SRGB 0

/** No curve; also the way to average the stored values as they are. */
#define SEAMLIGHT_TRANSFER_LINEAR 1

/** A power of 2.2. */
#define SEAMLIGHT_TRANSFER_GAMMA_22 2

/** A power of 1.8. */
#define SEAMLIGHT_TRANSFER_GAMMA_18 3

/** The curves of seamlight_set_curves(). */
#define SEAMLIGHT_TRANSFER_CUSTOM 4

/** Describes pixels that the caller owns. The defaults are packed 8-bit sRGB with straight alpha. */
typedef struct seamlight_image {
    /** sizeof(seamlight_image). */
    size_t struct_size;
    /** 1 to SEAMLIGHT_MAX_SIDE. */
    uint32_t width;
    /** 1 to SEAMLIGHT_MAX_SIDE. */
    uint32_t height;
    /** The first channel of the top-left pixel, also when strides are negative. A source is only read. */
    void *data;
    /** A SEAMLIGHT_LAYOUT_ constant. */
    uint32_t layout;
    /** A SEAMLIGHT_SAMPLE_ constant. */
    uint32_t sample;
    /** A SEAMLIGHT_ALPHA_ constant. */
    uint32_t alpha;
    /** A SEAMLIGHT_TRANSFER_ constant. */
    uint32_t transfer;
    /** Bytes from a pixel to the one below it; 0 for packed, negative for bottom-up rows. */
    ptrdiff_t row_stride;
    /** Bytes from a pixel to the one on its right; 0 for packed. */
    ptrdiff_t pixel_stride;
    /** Bytes from a channel to the next; 0 for packed, or the size of a plane for planar images. */
    ptrdiff_t channel_stride;
} seamlight_image;

/** Copies `src` to a `dst` of the same size, converting whatever differs between their descriptions. */
seamlight_status seamlight_convert(seamlight_context *context,
                                   const struct seamlight_image *src,
                                   const struct seamlight_image *dst);

/* =================================================================================================
 * Resampling
 * ================================================================================================= */

/* =================================================================================================
 * Seam carving
 * ================================================================================================= */

/* =================================================================================================
 * Seam orders
 * ================================================================================================= */

/* =================================================================================================
 * The single seam step
 * ================================================================================================= */

/* =================================================================================================
 * Retargeting
 * ================================================================================================= */

/* =================================================================================================
 * Pixel art
 * ================================================================================================= */

/* =================================================================================================
 * Files
 * ================================================================================================= */

#ifdef __cplusplus
}
#endif

#endif /* SEAMLIGHT_H */
