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
 * - The library never prints or unwinds into the caller. Calls return a seamlight_status,
 *   and seamlight_last_error() names the cause. After an error or a cancel the context is still
 *   usable and the source unchanged; the destination may be partly written.
 * - Running out of memory is an error too. Two kinds of failed allocation still abort the process: a
 *   small one, such as for a message, a thread or a codec's tables; and a buffer that the Zstandard, PNG
 *   or JPEG XL codec makes for itself. Making a context or a resizer, and using that resizer on one
 *   thread, need neither kind unless an argument is wrong or a memory limit is set.
 * - The caller owns all pixels. They need no alignment, and bytes between them are never written.
 * - Every struct starts with struct_size: zero the struct, then set that field to its sizeof. Zero
 *   is the default of every other field, and a NULL options pointer means all defaults. A shorter
 *   struct from an older header is extended with zeros; a longer one from a newer header is accepted
 *   if the fields that this library does not know are zero.
 * - Options that are on or off are uint32_t: 0 is off, anything else on.
 * - A context serves one thread at a time; separate contexts are independent. Callbacks, but for an
 *   allocator's release, run on the calling thread. No thread outlives a call, so a host may fork, or unload the
 *   library, between calls.
 * - Output bytes are the same at every vector level and thread count, and under any floating-point mode,
 *   which is the host's own again in callbacks and on return. The environment variable
 *   SEAMLIGHT_SIMD (scalar, avx2, avx512 or neon) caps the level of contexts made afterwards.
 * - Releases only add: no symbol, field or constant changes or goes away.
 * ================================================================================================= */

/** The version of this header. It is also the number in the shared library's name. */
#define SEAMLIGHT_VERSION_MAJOR 1

/** Rises when functions, fields or constants are added. */
#define SEAMLIGHT_VERSION_MINOR 2

/** Rises with corrections. */
#define SEAMLIGHT_VERSION_PATCH 0

/** The version of the loaded library, as major * 10000 + minor * 100 + patch. */
uint32_t seamlight_version(void);

/** The version of the loaded library as static text, such as "1.2.0". */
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

/** The progress callback or seamlight_cancel() asked to stop. */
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
 * Has the context work on the host's threads, and start none of its own; NULL undoes it. `parallel_for` must call
 * `task(data, index)` for each index below `count`, in any order and on any threads, and return when all have ended.
 * Running them one after another is fine. `count` is at most what seamlight_set_threads() set, so set that too.
 * A task needs up to 128 KiB of stack.
 *
 * Progress is still reported on the calling thread only. So let that thread run a task, or it hears nothing until
 * `parallel_for` returns; seamlight_cancel() works either way. The search for seams and the codecs stay on the calling
 * thread, where WebP, JPEG XL and colour profiles may then need 2 MiB of stack, and pass 100 ms between reports.
 */
seamlight_status seamlight_set_parallel_for(struct seamlight_context *context,
                                            void (*parallel_for)(void *user,
                                                                 uint32_t count,
                                                                 void (*task)(void *data,
                                                                              uint32_t index),
                                                                 void *data),
                                            void *user);

/**
 * Has the context take its working memory, and that of the plans, seam orders and resizers that it makes, from the
 * host; two NULLs undo it. `allocate` returns `size` bytes of any alignment and content, or NULL. It runs on the calling
 * thread. `release` gets a block back with its size, on any thread, and must work until the context and all that it made
 * are freed.
 *
 * These still come from the system: the handles themselves, messages, and lists with an entry for each thread, frame,
 * step, subject or line; the context's copies of its mask, curves, subjects and importance map; curves and models; the
 * two maps of seamlight_step(); the text of an SVG; and pictures, with what reading and writing files needs.
 */
seamlight_status seamlight_set_allocator(struct seamlight_context *context,
                                         void *(*allocate)(void *user, size_t size),
                                         void (*release)(void *user, void *block, size_t size),
                                         void *user);

/**
 * Limits the working memory of each call, not counting the caller's images; 0 means no limit.
 * A call that needs more fails with SEAMLIGHT_ERROR_OUT_OF_MEMORY before it allocates that much.
 */
seamlight_status seamlight_set_memory_limit(struct seamlight_context *context, uint64_t bytes);

/**
 * Sets a callback that gets the share done, from 0 to 1 and never falling, at least every 100 ms;
 * NULL removes it.
 * It cancels the call by returning non-zero. It must return normally, and not use this context.
 */
seamlight_status seamlight_set_progress(struct seamlight_context *context,
                                        int32_t (*report)(void *user, float done),
                                        void *user);

/**
 * Makes the call that is running with this context, if any, return SEAMLIGHT_ERROR_CANCELLED soon.
 * Unlike all else it may be called from another thread, or a signal handler, meanwhile. NULL is fine.
 * A call that has not quite begun misses it; see seamlight_cancel_all().
 */
void seamlight_cancel(const struct seamlight_context *context);

/**
 * As seamlight_cancel(), and cannot be missed: every later operation with this context is cancelled too, until
 * seamlight_resume(). Settings can still be changed meanwhile. NULL is fine.
 */
void seamlight_cancel_all(const struct seamlight_context *context);

/** Ends the effect of seamlight_cancel_all(). It too may be called from any thread. NULL is fine. */
void seamlight_resume(const struct seamlight_context *context);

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

/** The vector level that a new context would use, as static text: "scalar", "avx2", "avx512" or "neon". */
const char *seamlight_simd_level(void);

/* =================================================================================================
 * Curves
 *
 * An image whose transfer is SEAMLIGHT_TRANSFER_CUSTOM follows the first of these that it has:
 * 1. the curves in its description;
 * 2. those of the picture that its pixels lie in, if this context read or made that picture, or another like it;
 * 3. those of seamlight_set_curves(), unless a picture with curves was read or made since;
 * 4. those that the call's other image has by 1 or 2;
 * 5. those of the last picture with curves that this context read or made.
 * ================================================================================================= */

/** Opaque. It never changes, so threads may share it, and it outlives the context that made it. */
typedef struct seamlight_curves seamlight_curves;

/**
 * Copies curves, for the descriptions of images to refer to.
 * `tables` holds `channels` tables, one after another: 1 for all colours, or one for each in the order
 * R, G, B or C, M, Y, K. A table gives the linear light of `points` (2 to 65536) evenly spaced stored
 * values from 0 to 1, and never falls.
 */
seamlight_status seamlight_curves_new(seamlight_context *context,
                                      const float *tables,
                                      uint32_t points,
                                      uint32_t channels,
                                      struct seamlight_curves **curves);

/** Frees curves. NULL is fine. */
void seamlight_curves_free(struct seamlight_curves *curves);

/**
 * Copies curves for the images that have none of their own; NULL clears them. The arguments are those of
 * seamlight_curves_new().
 */
seamlight_status seamlight_set_curves(seamlight_context *context,
                                      const float *tables,
                                      uint32_t points,
                                      uint32_t channels);

/* =================================================================================================
 * Images
 *
 * A source and its destination may differ in channel order, sample type, alpha mode, transfer curve and
 * strides, and must not overlap in memory. Grey converts to RGB, and RGB to its luminance. Alpha that is added
 * is opaque. Alpha that is dropped leaves the colours as they are, on no background; where a resized pixel has no
 * coverage it is black. CMYK converts only to CMYK, and plain channels to as many plain channels.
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

/**
 * Add a number from 1 to SEAMLIGHT_MAX_CHANNELS for that many plain channels. They are of no colour model, none
 * is alpha, and all follow the transfer. Content-aware operations look at the first three, or the first of two.
 */
#define SEAMLIGHT_LAYOUT_PLAIN 256

/** The most plain channels. */
#define SEAMLIGHT_MAX_CHANNELS 16

/** uint8_t, 0 to 255. */
#define SEAMLIGHT_SAMPLE_U8 0

/** uint16_t in the machine's byte order, 0 to 65535. */
#define SEAMLIGHT_SAMPLE_U16 1

/** uint16_t, 0 to 32768, as in Photoshop. */
#define SEAMLIGHT_SAMPLE_U15 2

/** float, nominally 0 to 1; colours may pass both ends. */
#define SEAMLIGHT_SAMPLE_F32 3

/** An IEEE 754 half float, with the meaning of float. Results are held to its finite range. */
#define SEAMLIGHT_SAMPLE_F16 4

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

/** Curves from tables; see "Curves" above. */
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
    /** NULL, or this image's own curves, for SEAMLIGHT_TRANSFER_CUSTOM. */
    const seamlight_curves *curves;
} seamlight_image;

/** Copies `src` to a `dst` of the same size, converting whatever differs between their descriptions. */
seamlight_status seamlight_convert(seamlight_context *context,
                                   const struct seamlight_image *src,
                                   const struct seamlight_image *dst);

/* =================================================================================================
 * Resampling
 *
 * Sums are taken in linear light, with colours weighted by alpha. Integer results are rounded to nearest and
 * clamped. 8-bit results are within one level of the exact ones. In float sources NaN counts as 0, and values are
 * clamped to 1e30 in size, also where these calls or a plan's crop only copy pixels. Seams move bytes as they are.
 * ================================================================================================= */

/** Nothing lies past the edge: the filter's window is cut there, and its weights are renormalised. */
#define SEAMLIGHT_EDGE_CUT 0

/** The edge pixel, over and over. */
#define SEAMLIGHT_EDGE_CLAMP 1

/** The other side of the image, so that textures tile and panoramas close. */
#define SEAMLIGHT_EDGE_WRAP 2

/** The mirror image, which repeats the edge pixel. */
#define SEAMLIGHT_EDGE_REFLECT 3

/** Samples of zero: transparent, or else black. */
#define SEAMLIGHT_EDGE_ZERO 4

/** Sharp, with the least aliasing and slight halos. */
#define SEAMLIGHT_FILTER_LANCZOS3 0

/** The pixel under each centre, unchanged. */
#define SEAMLIGHT_FILTER_NEAREST 1

/** The exact mean of the area that a pixel covers, as in the C3C downscale. */
#define SEAMLIGHT_FILTER_AREA 2

/** The mean of an area whose borders are rounded to whole pixels. */
#define SEAMLIGHT_FILTER_AREA_ROUNDED 3

/** Soft, with no halos. */
#define SEAMLIGHT_FILTER_BILINEAR 4

/** The Catmull-Rom cubic. */
#define SEAMLIGHT_FILTER_BICUBIC 5

/** The Mitchell-Netravali cubic, softer than Catmull-Rom. */
#define SEAMLIGHT_FILTER_MITCHELL 6

/** Costella's Magic Kernel Sharp of 2013. */
#define SEAMLIGHT_FILTER_MAGIC_KERNEL_SHARP 7

/**
 * Lanczos3, without halos on a side that is enlarged, or around light that is brighter than white. The best choice
 * for photos.
 */
#define SEAMLIGHT_FILTER_AUTO 8

/** The settings of seamlight_downscale(). */
typedef struct seamlight_downscale_options {
    /** sizeof(seamlight_downscale_options). */
    size_t struct_size;
    /** From -8 to 8: 0 is off, and negative values soften. */
    float sharpness;
    /**
     * Gives back the contrast that averaging lost: stretches the result to the darkest and the lightest value
     * of the source.
     */
    uint32_t level_contrast;
    /** Sharpens luminance only, which leaves hues as they are. */
    uint32_t sharpen_luminance;
    /** Must be 0. */
    uint32_t reserved;
    /** What lies past the left and right edges: a SEAMLIGHT_EDGE_ constant. */
    uint32_t edge_x;
    /** The same for the top and bottom edges. */
    uint32_t edge_y;
    /**
     * A threshold of alpha, up to 1; 0 is off. The result's alpha is scaled so that the same share of its pixels
     * reaches the threshold as of the source's, which keeps alpha-tested textures from thinning. Ignored alpha is
     * scaled too. Like leveling, it needs memory for one float copy of `dst`.
     */
    float alpha_coverage;
    /** Must be 0. */
    uint32_t reserved2;
} seamlight_downscale_options;

/** The settings of seamlight_resize(). */
typedef struct seamlight_resize_options {
    /** sizeof(seamlight_resize_options). */
    size_t struct_size;
    /** A SEAMLIGHT_FILTER_ constant. */
    uint32_t filter;
    /** Keeps the filter's own window (2x2 for bilinear, 4x4 for bicubic) when reducing, which aliases. */
    uint32_t fixed_window;
    /** Averages the stored values in place of linear light. */
    uint32_t stored_values;
    /** Clamps each result between the nearest source values, which removes halos. */
    uint32_t anti_ringing;
    /** As in seamlight_downscale_options. */
    float sharpness;
    /** As in seamlight_downscale_options. */
    uint32_t level_contrast;
    /** As in seamlight_downscale_options. */
    uint32_t sharpen_luminance;
    /** Must be 0. */
    uint32_t reserved;
    /**
     * The left edge of the part of the source to resize. Four zeros mean all of it. It may reach past edges that
     * are not cut. Filters and sharpening see the pixels around it, so tiles have the bytes of the whole, unless they
     * are leveled or keep their alpha coverage.
     */
    double source_x;
    /** Its top edge. */
    double source_y;
    /** Its width. */
    double source_width;
    /** Its height. */
    double source_height;
    /** As in seamlight_downscale_options. */
    uint32_t edge_x;
    /** As in seamlight_downscale_options. */
    uint32_t edge_y;
    /** As in seamlight_downscale_options. */
    float alpha_coverage;
    /** Must be 0. */
    uint32_t reserved2;
} seamlight_resize_options;

/** The settings of seamlight_affine(). */
typedef struct seamlight_affine_options {
    /** sizeof(seamlight_affine_options). */
    size_t struct_size;
    /**
     * {a, b, c, d, e, f} takes the source point (x, y) to (ax + by + c, dx + ey + f) in the destination.
     * The top-left corner of an image is (0, 0), and pixel centres lie at halves. All zeros mean no change.
     */
    double matrix[6];
    /** A SEAMLIGHT_FILTER_ constant. */
    uint32_t filter;
    /** Averages the stored values in place of linear light. */
    uint32_t stored_values;
    /**
     * The stored colour around the source, from 0 to 1 in any sample type, in the destination's colours: grey;
     * R, G, B; or C, M, Y, K. Plain channels past the fourth take its value.
     */
    float fill[4];
    /** The alpha around the source, from 0 to 1. */
    float fill_alpha;
    /** Must be 0. */
    uint32_t reserved;
} seamlight_affine_options;

/**
 * The C3C downscale: exact area averaging in linear light, then sharpening and contrast leveling.
 * `dst` must not be larger than `src` on either side. It needs memory for a few rows, and when leveling
 * for one float copy of `dst`.
 */
seamlight_status seamlight_downscale(seamlight_context *context,
                                     const seamlight_image *src,
                                     const seamlight_image *dst,
                                     const struct seamlight_downscale_options *options);

/** Reduces or enlarges with a classic filter. A side that keeps its size is not filtered. */
seamlight_status seamlight_resize(seamlight_context *context,
                                  const seamlight_image *src,
                                  const seamlight_image *dst,
                                  const struct seamlight_resize_options *options);

/**
 * Draws the scaled, rotated, sheared or flipped source into `dst`, with smooth edges and no aliasing.
 * Flips, quarter turns and shifts by whole pixels copy the pixels, under any filter.
 */
seamlight_status seamlight_affine(seamlight_context *context,
                                  const seamlight_image *src,
                                  const seamlight_image *dst,
                                  const struct seamlight_affine_options *options);

/* =================================================================================================
 * Resizers: frames, streams and tiles
 *
 * A resizer is seamlight_resize() with its weights and buffers made beforehand; with SEAMLIGHT_FILTER_AREA it is
 * the C3C downscale. Frames, streams and tiles all have the bytes of that call, and on one thread they allocate
 * nothing. Their images have the format that was set up, and any strides. Leveling needs the whole result, so
 * streams and tiles refuse it with SEAMLIGHT_ERROR_UNSUPPORTED.
 * ================================================================================================= */

/** Opaque. It outlives the context that made it, and serves one thread at a time. */
typedef struct seamlight_resizer seamlight_resizer;

/** A rectangle of whole pixels. */
typedef struct seamlight_region {
    /** sizeof(seamlight_region), set by the caller. */
    size_t struct_size;
    /** The left column. */
    uint32_t x;
    /** The top row. */
    uint32_t y;
    /** The number of columns. */
    uint32_t width;
    /** The number of rows. */
    uint32_t height;
} seamlight_region;

/**
 * Sets `bytes` to the most working memory that seamlight_resize() or a resizer takes for this job on the
 * context's threads; the job succeeds under that memory limit. The images' `data` may be NULL.
 */
seamlight_status seamlight_resize_memory(seamlight_context *context,
                                         const seamlight_image *src,
                                         const seamlight_image *dst,
                                         const seamlight_resize_options *options,
                                         uint64_t *bytes);

/**
 * Sets up for the sizes, formats and curves of `src` and `dst`, whose `data` may be NULL, and for the context's
 * threads, within its memory limit.
 */
seamlight_status seamlight_resizer_new(seamlight_context *context,
                                       const seamlight_image *src,
                                       const seamlight_image *dst,
                                       const seamlight_resize_options *options,
                                       struct seamlight_resizer **resizer);

/** Frees a resizer. NULL is fine. */
void seamlight_resizer_free(struct seamlight_resizer *resizer);

/** Resizes a whole frame. */
seamlight_status seamlight_resizer_run(seamlight_context *context,
                                       struct seamlight_resizer *resizer,
                                       const seamlight_image *src,
                                       const seamlight_image *dst);

/**
 * Takes the source's next rows from the top of `src`, and writes the result's next rows to the top of `dst`, until
 * `dst` is full or more source is needed. Both have their image's width and any height. It sets how many rows were
 * `taken` and `given`. Call it again, with the rows that it has not taken or NULL, until it has taken all and gives
 * none. A cancel restarts the stream. Eight or more source rows a call are fastest.
 */
seamlight_status seamlight_resizer_stream(seamlight_context *context,
                                          struct seamlight_resizer *resizer,
                                          const seamlight_image *src,
                                          const seamlight_image *dst,
                                          uint32_t *taken,
                                          uint32_t *given);

/** Makes the stream begin again with the first row. Rendering a frame or a tile does so too. NULL is fine. */
void seamlight_resizer_restart(struct seamlight_resizer *resizer);

/** Sets `needed` to the part of the source that `tile` of the result is made from. */
seamlight_status seamlight_resizer_tile_source(seamlight_context *context,
                                               const struct seamlight_resizer *resizer,
                                               const struct seamlight_region *tile,
                                               struct seamlight_region *needed);

/**
 * Renders the tile of `dst`'s size whose top-left corner is at `dst_x`, `dst_y` in the result. `src` is the part of
 * the source with its corner at `src_x`, `src_y`, and holds at least what seamlight_resizer_tile_source() names.
 */
seamlight_status seamlight_resizer_render_tile(seamlight_context *context,
                                               struct seamlight_resizer *resizer,
                                               const seamlight_image *src,
                                               uint32_t src_x,
                                               uint32_t src_y,
                                               const seamlight_image *dst,
                                               uint32_t dst_x,
                                               uint32_t dst_y);

/* =================================================================================================
 * Seam carving
 *
 * Each seam is a cheapest one of the image as it then stands. The context's mask is absolute: a seam crosses
 * as few protected pixels as possible, then as many pixels to remove as possible, and only then is cheapest.
 * ================================================================================================= */

/** The contrast of the new edges that removing a pixel makes. */
#define SEAMLIGHT_ENERGY_FORWARD 0

/** The length of the luma gradient. */
#define SEAMLIGHT_ENERGY_GRADIENT 1

/** The sum of the gradient's two parts. */
#define SEAMLIGHT_ENERGY_GRADIENT_L1 2

/** The colour differences to the right and lower neighbours. */
#define SEAMLIGHT_ENERGY_NEIGHBOURS 3

/** The Roberts cross. */
#define SEAMLIGHT_ENERGY_ROBERTS 4

/** The Prewitt operator. */
#define SEAMLIGHT_ENERGY_PREWITT 5

/** The Sobel operator. */
#define SEAMLIGHT_ENERGY_SOBEL 6

/** The 3x3 Laplacian. */
#define SEAMLIGHT_ENERGY_LAPLACIAN 7

/** The 5x5 Laplacian of Gaussian. */
#define SEAMLIGHT_ENERGY_LOG 8

/** The L1 gradient plus the entropy of a 9x9 window, which spares texture. */
#define SEAMLIGHT_ENERGY_ENTROPY 9

/** The L1 gradient over the largest bin of an 11x11 histogram of orientations. */
#define SEAMLIGHT_ENERGY_HOG 10

/** The L1 gradient plus the distance from the image's mean colour. */
#define SEAMLIGHT_ENERGY_SALIENCY 11

/** The energy sees the image as it is. */
#define SEAMLIGHT_DENOISE_NONE 0

/** It sees the mean of 3x3 pixels. */
#define SEAMLIGHT_DENOISE_BOX 1

/** It sees the median of 3x3 pixels. */
#define SEAMLIGHT_DENOISE_MEDIAN 2

/** It sees a 3x3 binomial blur. */
#define SEAMLIGHT_DENOISE_GAUSSIAN 3

/** The width changes, then the height. */
#define SEAMLIGHT_ORDER_WIDTH_FIRST 0

/** The height changes, then the width. */
#define SEAMLIGHT_ORDER_HEIGHT_FIRST 1

/** Seam by seam, whichever is cheaper for each of its pixels. If a side grows, the other goes first. */
#define SEAMLIGHT_ORDER_INTERLEAVED 2

/** Erasing shortens the side whose seams cost less in all. */
#define SEAMLIGHT_DIRECTION_AUTO 0

/** It shortens the width. */
#define SEAMLIGHT_DIRECTION_WIDTH 1

/** It shortens the height. */
#define SEAMLIGHT_DIRECTION_HEIGHT 2

/** The step_limit of seams that never move sideways, as 0 stands for the default. */
#define SEAMLIGHT_STEP_LIMIT_STRAIGHT -1

/** How far the mask could be obeyed. */
typedef struct seamlight_carve_report {
    /** sizeof(seamlight_carve_report), set by the caller. */
    size_t struct_size;
    /** Protected pixels that were removed or doubled, as there was no way around them. */
    uint64_t protected_lost;
    /** Pixels marked for removal that are still there. */
    uint64_t marked_left;
} seamlight_carve_report;

/** The settings of seam carving. */
typedef struct seamlight_carve_options {
    /** sizeof(seamlight_carve_options). */
    size_t struct_size;
    /** A SEAMLIGHT_ENERGY_ constant. */
    uint32_t energy;
    /** Takes several seams from each search: faster, and no longer always the cheapest. Masks still hold. */
    uint32_t draft;
    /** A SEAMLIGHT_DENOISE_ constant. The result's pixels are not filtered. */
    uint32_t denoise;
    /** Computes the energy once and carves it along. Forward energy then becomes the L1 gradient. */
    uint32_t static_energy;
    /** A SEAMLIGHT_ORDER_ constant. */
    uint32_t order;
    /**
     * The most pixels that a seam moves sideways from one line to the next: 1 to 16, 0 for the default
     * of 1, or SEAMLIGHT_STEP_LIMIT_STRAIGHT.
     */
    int32_t step_limit;
    /** The price of a sideways move, in 8-bit levels of contrast times its length squared; 0 to 1000. */
    float rigidity;
    /** The factor on `bias`; 0 for the default of 1. Their product is held between -4 and 4. */
    float bias_strength;
    /** Uses the bias in place of the energy. */
    uint32_t bias_only;
    /** Steers seams around what seamlight_importance_map() finds, the context's hints included. */
    uint32_t auto_protect;
    /**
     * Scales the image up by this share, 0 to 3, before carving it to the target: subjects grow.
     * Erasing and seam orders ignore it.
     */
    float amplify;
    /** Must be 0. */
    uint32_t reserved;
    /** NULL, or a grey image of the source's size, from black to white, that scales the rigidity. */
    const seamlight_image *rigidity_map;
    /**
     * NULL, or a grey image of the source's size that is added to the energy: white costs as much as an
     * edge from black to white, and negative floats attract seams.
     */
    const seamlight_image *bias;
    /** NULL, or a struct that a successful carve or erase fills in. */
    struct seamlight_carve_report *report;
    /** A SEAMLIGHT_DIRECTION_ constant, for erasing. Since 1.1. */
    uint32_t direction;
    /**
     * Finds long straight lines, and spreads the seams that cross them evenly so that they stay straight.
     * It takes several times as long, and the interleaved order becomes width first. Since 1.1.
     */
    uint32_t straight_lines;
} seamlight_carve_options;

/**
 * Carves `src` to `dst`'s size, which may be smaller or larger on either side. When the mask cannot be
 * obeyed the call still succeeds, and the options' report says by how much.
 */
seamlight_status seamlight_carve(seamlight_context *context,
                                 const seamlight_image *src,
                                 const seamlight_image *dst,
                                 const struct seamlight_carve_options *options);

/**
 * Removes the pixels that the mask marks, then carves to `dst`'s size; `src`'s own size keeps the frame.
 * For the size that the removal leaves, see seamlight_plan_erase().
 */
seamlight_status seamlight_erase(seamlight_context *context,
                                 const seamlight_image *src,
                                 const seamlight_image *dst,
                                 const struct seamlight_carve_options *options);

/**
 * Draws the energy, bias included, into a grey `dst` of `src`'s size. White is the highest energy, and a
 * square root brings out the low values that seams choose between.
 */
seamlight_status seamlight_energy_map(seamlight_context *context,
                                      const seamlight_image *src,
                                      const seamlight_image *dst,
                                      const struct seamlight_carve_options *options);

/* =================================================================================================
 * Multi-size images
 *
 * A seam order is computed once. Any length of one side, smaller or larger, is then a single pass over that
 * image or any other of its size. It never changes, so threads may share it.
 * ================================================================================================= */

/** The width changes: seams run from top to bottom. */
#define SEAMLIGHT_AXIS_WIDTH 0

/** The height changes. */
#define SEAMLIGHT_AXIS_HEIGHT 1

/** Opaque. It outlives the context that made it. */
typedef struct seamlight_seam_order seamlight_seam_order;

/** What a seam order applies to. */
typedef struct seamlight_seam_order_info {
    /** sizeof(seamlight_seam_order_info), set by the caller. */
    size_t struct_size;
    /** The width of the images that it applies to. */
    uint32_t width;
    /** Their height. */
    uint32_t height;
    /** A SEAMLIGHT_AXIS_ constant. */
    uint32_t axis;
    /** That side can shrink or grow by up to this many pixels. */
    uint32_t seam_count;
} seamlight_seam_order_info;

/**
 * Finds the first `seam_count` seams, fewer than the side is long, under the context's mask.
 * `frames` points to `frame_count` images of one size; with several, seams also avoid what moves.
 */
seamlight_status seamlight_seam_order_new(seamlight_context *context,
                                          const seamlight_image *const *frames,
                                          uint32_t frame_count,
                                          uint32_t axis,
                                          uint32_t seam_count,
                                          const seamlight_carve_options *options,
                                          struct seamlight_seam_order **order);

/** Frees a seam order. NULL is fine. */
void seamlight_seam_order_free(struct seamlight_seam_order *order);

/** Fills in `info`. */
seamlight_status seamlight_seam_order_get_info(seamlight_context *context,
                                               const struct seamlight_seam_order *order,
                                               struct seamlight_seam_order_info *info);

/**
 * Copies where seam `index`, counted from 0, crosses each row of the source; or each column, if the height changes.
 * `positions` has room for `capacity` of them.
 */
seamlight_status seamlight_seam_order_get_seam(seamlight_context *context,
                                               const struct seamlight_seam_order *order,
                                               uint32_t index,
                                               uint32_t *positions,
                                               size_t capacity);

/**
 * Sets `lost` to how many protected pixels are removed or doubled when the changing side is `length` long. They are
 * those of the context's mask if it has one, and else of the mask that the order was computed under. A loaded order does
 * not know that one, and needs the context's.
 */
seamlight_status seamlight_seam_order_protected_lost(seamlight_context *context,
                                                     const struct seamlight_seam_order *order,
                                                     uint32_t length,
                                                     uint64_t *lost);

/** Renders `src`, in any format, at `dst`'s size. */
seamlight_status seamlight_seam_order_apply(seamlight_context *context,
                                            const struct seamlight_seam_order *order,
                                            const seamlight_image *src,
                                            const seamlight_image *dst);

/**
 * Copies `src` to a `dst` of the same size with the first `count` seams drawn on it: from red for the first
 * to yellow for the last, or in white on grey and plain channels.
 */
seamlight_status seamlight_seam_order_draw(seamlight_context *context,
                                           const struct seamlight_seam_order *order,
                                           const seamlight_image *src,
                                           const seamlight_image *dst,
                                           uint32_t count);

/**
 * Writes the order as versioned, checksummed bytes, which every later release reads, and their number to
 * `size`. With a NULL `buffer` it only writes `size`.
 */
seamlight_status seamlight_seam_order_save(seamlight_context *context,
                                           const struct seamlight_seam_order *order,
                                           void *buffer,
                                           size_t capacity,
                                           size_t *size);

/** Reads saved bytes. Damaged ones give SEAMLIGHT_ERROR_BAD_DATA. */
seamlight_status seamlight_seam_order_load(seamlight_context *context,
                                           const void *data,
                                           size_t size,
                                           struct seamlight_seam_order **order);

/* =================================================================================================
 * The single seam step
 *
 * One seam of least gradient energy, on stored values, as the Moscow State University assignment defines it.
 * ================================================================================================= */

/** One column fewer. */
#define SEAMLIGHT_STEP_HORIZONTAL_SHRINK 0

/** One row fewer. */
#define SEAMLIGHT_STEP_VERTICAL_SHRINK 1

/** One column more. */
#define SEAMLIGHT_STEP_HORIZONTAL_EXPAND 2

/** One row more. */
#define SEAMLIGHT_STEP_VERTICAL_EXPAND 3

/**
 * Removes or doubles one seam under the context's mask. `mode` is a SEAMLIGHT_STEP_ constant, and `dst` has
 * the size that it leads to. Either output may be NULL; both are packed, row after row.
 * `mask_out`, of `dst`'s size, gets the mask in -1, 0 and 1; an inserted seam and its original are protected.
 * `seam_out`, of `src`'s size, gets 1 on the seam and 0 elsewhere.
 */
seamlight_status seamlight_step(seamlight_context *context,
                                const seamlight_image *src,
                                const seamlight_image *dst,
                                uint32_t mode,
                                int8_t *mask_out,
                                uint8_t *seam_out);

/* =================================================================================================
 * Retargeting
 *
 * Content-aware resizing beyond seams. It spares what stands out, straight lines, the context's subjects and
 * faces, and what the mask protects.
 * ================================================================================================= */

/**
 * Takes the mildest step that keeps the subjects: a plain crop, a mild warp, or a crop and a warp that changes
 * no proportions by more than 3.
 */
#define SEAMLIGHT_METHOD_AUTO 0

/** Crops to the target's shape around what matters, and scales proportionally. */
#define SEAMLIGHT_METHOD_CROP 1

/** Squeezes the columns and rows that matter least. Horizontals and verticals stay straight. */
#define SEAMLIGHT_METHOD_WARP 2

/** Ordinary scaling of the whole picture. */
#define SEAMLIGHT_RETARGET_STEP_SCALE 0

/** A plain crop. */
#define SEAMLIGHT_RETARGET_STEP_CROP 1

/** A crop to the subjects, and a warp that keeps them rigid and stretches nothing by more than 1.5. */
#define SEAMLIGHT_RETARGET_STEP_MILD_WARP 2

/** Any other warp, with or without a crop. */
#define SEAMLIGHT_RETARGET_STEP_WARP 3

/** Opaque; see "Plans". It outlives the context that made it. */
typedef struct seamlight_plan seamlight_plan;

/** What retargeting chose. The four shares of the change of shape add up to 1, or to 0 if it has none. */
typedef struct seamlight_retarget_report {
    /** sizeof(seamlight_retarget_report), set by the caller. */
    size_t struct_size;
    /** The proportional scale. */
    double scale;
    /** The left edge of the part of the source that is used. */
    double crop_x;
    /** Its top edge. */
    double crop_y;
    /** Its width. */
    double crop_width;
    /** Its height. */
    double crop_height;
    /** The share done by cropping. */
    double cropped;
    /** The share done by carving, which takes only what the mask marks for removal. */
    double carved;
    /** The share done by warping. */
    double warped;
    /** The share done by ordinary scaling. */
    double stretched;
    /** Protected pixels that were cropped off, as they did not fit. */
    uint64_t protected_lost;
    /** Pixels marked for removal that are still there. */
    uint64_t marked_left;
    /** The step that was taken: a SEAMLIGHT_RETARGET_STEP_ constant. */
    uint32_t step;
    /** The subjects that were given, or found by a model. SEAMLIGHT_RETARGET_STEP_SCALE looks for none. */
    uint32_t subjects;
    /** Those of which under 90% is shown. */
    uint32_t subjects_cut;
    /** Those that are cut, or whose proportions change by over 15% beyond the ordinary scaling that was asked for. */
    uint32_t subjects_harmed;
} seamlight_retarget_report;

/** The settings of retargeting. */
typedef struct seamlight_retarget_options {
    /** sizeof(seamlight_retarget_options). */
    size_t struct_size;
    /** A SEAMLIGHT_METHOD_ constant. */
    uint32_t method;
    /** The share of the change of shape, 0 to 1, that ordinary scaling does: 1 minus an editor's "amount". */
    float stretch;
    /** NULL, or a struct that a successful call fills in. */
    struct seamlight_retarget_report *report;
    /**
     * NULL, or the plan of the last size of a drag or the last frame of a clip. The crop or the warp then stays
     * near that one: for each pixel by which the target changes, nothing moves by more than 1% of its side,
     * unless the mask or a subject that has moved demands it. An unchanged picture is not looked at again.
     */
    const struct seamlight_plan *previous;
    /**
     * The share of the picture, 0 to 1, that must not be cropped off. SEAMLIGHT_METHOD_AUTO warps the rest, by
     * more than 3 if it must, and SEAMLIGHT_METHOD_CROP scales it.
     */
    float min_kept;
    /**
     * Places the crop: as much is cropped as is allowed, centred on the focus as nearly as the picture and the
     * mask let it be.
     */
    uint32_t has_focus;
    /** The focus's x, as a share of the source's width. */
    float focus_x;
    /** Its y, as a share of the height. */
    float focus_y;
} seamlight_retarget_options;

/** Brings `src` to `dst`'s size and shape. For a smart crop's rectangle alone, see seamlight_plan_retarget(). */
seamlight_status seamlight_retarget(seamlight_context *context,
                                    const seamlight_image *src,
                                    const seamlight_image *dst,
                                    const struct seamlight_retarget_options *options);

/** Works out seamlight_retarget() to `width` by `height`. The options' report holds the crop rectangle. */
seamlight_status seamlight_plan_retarget(seamlight_context *context,
                                         const seamlight_image *const *frames,
                                         uint32_t frame_count,
                                         uint32_t width,
                                         uint32_t height,
                                         const struct seamlight_retarget_options *options,
                                         struct seamlight_plan **plan);

/**
 * Draws the importance of `src`'s pixels into a grey `dst` of any size, from black to white.
 * It follows the context's hints and mask.
 */
seamlight_status seamlight_importance_map(seamlight_context *context,
                                          const seamlight_image *src,
                                          const seamlight_image *dst);

/* =================================================================================================
 * Subjects and importance
 *
 * A host can say what matters in a picture. Such hints stay on the context until they are cleared. They steer
 * retargeting, seamlight_importance_map(), and carving with auto_protect. They are soft: the mask overrules them.
 * ================================================================================================= */

/**
 * A rectangle around something that matters, in the source's pixels. What lies outside the source is ignored.
 * In an array, the first one's struct_size is the distance from each to the next.
 */
typedef struct seamlight_subject {
    /** sizeof(seamlight_subject). */
    size_t struct_size;
    /** The left edge. */
    float x;
    /** The top edge. */
    float y;
    /** The width. */
    float width;
    /** The height. */
    float height;
    /** How much it matters, up to 100; 0 for the default of 1, which outweighs all that the library finds. */
    float weight;
    /** It is a face: small ones count less than large ones, and the head and body around it are spared too. */
    uint32_t face;
    /** How sure seamlight_find_faces() is of it, from 0 to 1. No call reads it. */
    float score;
    /** Must be 0. */
    uint32_t reserved;
} seamlight_subject;

/**
 * Copies up to 4096 subjects, which are kept whole and in proportion; a `count` of 0 clears them.
 * When not all fit, the lighter ones give way.
 */
seamlight_status seamlight_set_subjects(seamlight_context *context,
                                        const struct seamlight_subject *subjects,
                                        uint32_t count);

/**
 * Copies a grey map of what matters, from black to white; NULL clears it. It may have any size, and is
 * stretched over the source.
 */
seamlight_status seamlight_set_importance(seamlight_context *context,
                                          const seamlight_image *map);

/* =================================================================================================
 * Faces
 *
 * Faces are found by the YuNet model, from an ONNX file that the host names; the library holds no weights.
 * docs/retargeting.md says where to get the file, and states its terms. In a build without the feature "faces",
 * reading a model returns SEAMLIGHT_ERROR_UNSUPPORTED.
 * ================================================================================================= */

/** Opaque. It outlives the context that made it and never changes, so threads may share it. */
typedef struct seamlight_face_model seamlight_face_model;

/** The settings of seamlight_find_faces(). */
typedef struct seamlight_face_options {
    /** sizeof(seamlight_face_options). */
    size_t struct_size;
    /** The least score of a face, from 0.05 to 1; 0 for the default of 0.7. */
    float min_score;
    /** Searches a picture of over 1.2 megapixels as it is, and not reduced: slower, but it finds tiny faces. */
    uint32_t full_size;
} seamlight_face_options;

/**
 * Reads the model's export for any size, or one for a fixed size, which then serves any size too.
 * `path` is any bytes on Unix, and UTF-8 elsewhere.
 */
seamlight_status seamlight_face_model_read(seamlight_context *context,
                                           const char *path,
                                           struct seamlight_face_model **model);

/** As seamlight_face_model_read(), from the file's bytes, which are not needed afterwards. */
seamlight_status seamlight_face_model_load(seamlight_context *context,
                                           const uint8_t *bytes,
                                           size_t size,
                                           struct seamlight_face_model **model);

/** Frees a model. NULL is fine. */
void seamlight_face_model_free(struct seamlight_face_model *model);

/**
 * Sets a model with which retargeting, and carving with auto_protect, find the faces of each source; NULL
 * clears it. The faces join the context's subjects. The model may be freed afterwards.
 */
seamlight_status seamlight_set_face_model(seamlight_context *context,
                                          const struct seamlight_face_model *model);

/**
 * Finds the upright faces in `src`, and sets `count` to their number, which is at most 4096. The surest are
 * written to `faces`, which has room for `capacity` and may be NULL if that is 0. The caller sets the first
 * one's struct_size. A box may reach past the edge of the image.
 */
seamlight_status seamlight_find_faces(seamlight_context *context,
                                      const struct seamlight_face_model *model,
                                      const seamlight_image *src,
                                      const struct seamlight_face_options *options,
                                      seamlight_subject *faces,
                                      uint32_t capacity,
                                      uint32_t *count);

/* =================================================================================================
 * The subject model
 *
 * U2-Netp marks what a picture is of. It is read from an ONNX file that the host names, as the face model is, and
 * needs the same feature. docs/retargeting.md says where to get the file, and states its terms.
 * ================================================================================================= */

/** Opaque. It outlives the context that made it and never changes, so threads may share it. */
typedef struct seamlight_subject_model seamlight_subject_model;

/**
 * Reads the model's export for 320x320 pixels, which serves any picture. `path` is any bytes on Unix, and UTF-8
 * elsewhere.
 */
seamlight_status seamlight_subject_model_read(seamlight_context *context,
                                              const char *path,
                                              struct seamlight_subject_model **model);

/** As seamlight_subject_model_read(), from the file's bytes, which are not needed afterwards. */
seamlight_status seamlight_subject_model_load(seamlight_context *context,
                                              const uint8_t *bytes,
                                              size_t size,
                                              struct seamlight_subject_model **model);

/** Frees a model. NULL is fine. */
void seamlight_subject_model_free(struct seamlight_subject_model *model);

/**
 * Sets a model with which retargeting, and carving with auto_protect, find the subjects of each source; NULL
 * clears it. They join the context's own subjects. The model may be freed afterwards.
 */
seamlight_status seamlight_set_subject_model(seamlight_context *context,
                                             const struct seamlight_subject_model *model);

/**
 * Draws the model's mask of `src` into a grey `dst` of any size: white on the subjects, black elsewhere, and grey
 * where it is unsure. It takes up to 100 MB of working memory.
 */
seamlight_status seamlight_subject_mask(seamlight_context *context,
                                        const struct seamlight_subject_model *model,
                                        const seamlight_image *src,
                                        const seamlight_image *dst);

/* =================================================================================================
 * Plans
 *
 * A plan is a carve, an erase or a retarget that is worked out once and then applied to any number of images
 * of the source's size, so that layers, masks and animation frames stay in register. It is worked out from
 * `frames`, which points to `frame_count` images of one size, under the context's mask. It never changes,
 * so threads may share it.
 * ================================================================================================= */

/** How a plan is applied to one image. */
typedef struct seamlight_apply_options {
    /** sizeof(seamlight_apply_options). */
    size_t struct_size;
    /**
     * The filter and its settings wherever the plan resamples, with no source rectangle; NULL for
     * SEAMLIGHT_FILTER_AUTO. SEAMLIGHT_FILTER_NEAREST also makes doubled seams plain copies and leaves an erased object's
     * join unblended, so that no new value appears.
     */
    const seamlight_resize_options *resize;
    /**
     * Makes `src` a layer of any size, with its top-left corner at the offset in the plan's source. All samples
     * around it count as zero, which is transparent.
     */
    uint32_t has_offset;
    /** It may be negative. */
    int32_t offset_x;
    /** It may be negative. */
    int32_t offset_y;
    /** Must be 0. */
    uint32_t reserved;
} seamlight_apply_options;

/** What a plan applies to, and how far it obeys its mask. */
typedef struct seamlight_plan_info {
    /** sizeof(seamlight_plan_info), set by the caller. */
    size_t struct_size;
    /** The width of the images that it applies to. */
    uint32_t source_width;
    /** Their height. */
    uint32_t source_height;
    /** It removes or doubles seams, and so cannot be scaled. */
    uint32_t has_seams;
    /** Retargeting made it, so it has such a report. */
    uint32_t is_retargeted;
    /** As in seamlight_carve_report. */
    uint64_t protected_lost;
    /** As in seamlight_carve_report. */
    uint64_t marked_left;
} seamlight_plan_info;

/** Works out seamlight_carve() to `width` by `height`. */
seamlight_status seamlight_plan_carve(seamlight_context *context,
                                      const seamlight_image *const *frames,
                                      uint32_t frame_count,
                                      uint32_t width,
                                      uint32_t height,
                                      const seamlight_carve_options *options,
                                      seamlight_plan **plan);

/** Works out seamlight_erase(). If `width` and `height` are 0, the result is as large as the removal leaves it. */
seamlight_status seamlight_plan_erase(seamlight_context *context,
                                      const seamlight_image *const *frames,
                                      uint32_t frame_count,
                                      uint32_t width,
                                      uint32_t height,
                                      const seamlight_carve_options *options,
                                      seamlight_plan **plan);

/** Frees a plan. NULL is fine. */
void seamlight_plan_free(seamlight_plan *plan);

/** The width of the plan's results, or 0 for NULL. */
uint32_t seamlight_plan_width(const seamlight_plan *plan);

/** The height of the plan's results, or 0 for NULL. */
uint32_t seamlight_plan_height(const seamlight_plan *plan);

/** Renders `src`, which has the frames' size and any format, into `dst`, which has the plan's size. */
seamlight_status seamlight_plan_apply(seamlight_context *context,
                                      const seamlight_plan *plan,
                                      const seamlight_image *src,
                                      const seamlight_image *dst);

/** As seamlight_plan_apply(), with a filter of this image's own, or for a layer at an offset. */
seamlight_status seamlight_plan_apply_with(seamlight_context *context,
                                           const seamlight_plan *plan,
                                           const seamlight_image *src,
                                           const seamlight_image *dst,
                                           const struct seamlight_apply_options *options);

/**
 * Sets up a resizer whose frames and tiles have the bytes of seamlight_plan_apply_with(). `src` and `dst` describe the
 * whole layer and the whole result, and their `data` may be NULL. `bounds`, unless NULL, is set to the part of the result
 * that the layer reaches, which may be empty. The resizer outlives the plan.
 *
 * Places in the source are the layer's own, whatever its offset. A tile that misses the layer needs an empty region, and
 * its `src` may be NULL. Unlike others, this resizer does not stream or level, and allocates for each tile in proportion
 * to its size.
 */
seamlight_status seamlight_plan_resizer_new(seamlight_context *context,
                                            const seamlight_plan *plan,
                                            const seamlight_image *src,
                                            const seamlight_image *dst,
                                            const struct seamlight_apply_options *options,
                                            seamlight_region *bounds,
                                            seamlight_resizer **resizer);

/**
 * Makes the same crop or warp for a source of `source_width` by `source_height` and a result of `width` by `height`, as
 * when a preview is committed. Its report is scaled too, so its counts of pixels are estimates. A plan with seams gives
 * SEAMLIGHT_ERROR_UNSUPPORTED: work it out again at the full size.
 */
seamlight_status seamlight_plan_scaled(seamlight_context *context,
                                       const seamlight_plan *plan,
                                       uint32_t source_width,
                                       uint32_t source_height,
                                       uint32_t width,
                                       uint32_t height,
                                       seamlight_plan **scaled);

/**
 * Moves `count` points, each an x and a y, from the source to the result; or if `inverse`, the other way. An image's
 * top-left corner is (0, 0), and pixel centres lie at halves. Points outside the image move with its edge.
 * `removed`, unless NULL, gets a byte for each point. It is 1 if its pixel was carved out, and the point is where the gap
 * closed; or if it was cropped off, and the point lies outside the result. After an error the points are unchanged.
 */
seamlight_status seamlight_plan_map_points(seamlight_context *context,
                                           const seamlight_plan *plan,
                                           double *points,
                                           size_t count,
                                           uint32_t inverse,
                                           uint8_t *removed);

/** Fills in `info`, and `report` with what retargeting chose, or else with zeros. Either may be NULL. */
seamlight_status seamlight_plan_get_info(seamlight_context *context,
                                         const seamlight_plan *plan,
                                         struct seamlight_plan_info *info,
                                         seamlight_retarget_report *report);

/**
 * Writes the plan and its report as versioned, checksummed bytes, which every later release reads on every platform,
 * and their number to `size`. With a NULL `buffer` it only writes `size`.
 */
seamlight_status seamlight_plan_save(seamlight_context *context,
                                     const seamlight_plan *plan,
                                     void *buffer,
                                     size_t capacity,
                                     size_t *size);

/** Reads saved bytes. Damaged ones give SEAMLIGHT_ERROR_BAD_DATA. */
seamlight_status seamlight_plan_load(seamlight_context *context,
                                     const void *data,
                                     size_t size,
                                     seamlight_plan **plan);

/* =================================================================================================
 * Pixel art
 *
 * The scalers work on the stored values of grey and RGB images. Transparency is kept, and hidden colour has
 * no effect.
 * ================================================================================================= */

/** Scale2x, which is the same as EPX. It adds no colours. */
#define SEAMLIGHT_SCALER_SCALE2X 0

/** Scale3x. */
#define SEAMLIGHT_SCALER_SCALE3X 1

/** Scale2x twice. */
#define SEAMLIGHT_SCALER_SCALE4X 2

/** Eagle, at twice the size. */
#define SEAMLIGHT_SCALER_EAGLE 3

/** 2xSaI. */
#define SEAMLIGHT_SCALER_2XSAI 4

/** hq2x, which blends along edges. */
#define SEAMLIGHT_SCALER_HQ2X 5

/** hq3x. */
#define SEAMLIGHT_SCALER_HQ3X 6

/** hq4x. */
#define SEAMLIGHT_SCALER_HQ4X 7

/** Kopf and Lischinski's smooth outlines, at any size. It refuses photos and more than 65,536 pixels. */
#define SEAMLIGHT_SCALER_DEPIXELIZE 8

/** How many times as long a scaler makes each side; 0 if any size will do, or there is no such scaler. */
uint32_t seamlight_scaler_factor(uint32_t scaler);

/** Enlarges `src` with a SEAMLIGHT_SCALER_ into `dst`, whose size is the source's times the factor. */
seamlight_status seamlight_pixel_art(seamlight_context *context,
                                     const seamlight_image *src,
                                     const seamlight_image *dst,
                                     uint32_t scaler);

/**
 * Depixelizes `src` into an SVG document of flat colours that shows at `width` by `height`, and hands all of
 * it to one call of `take`, which returns 0 for success.
 */
seamlight_status seamlight_depixelize_to_svg(seamlight_context *context,
                                             const seamlight_image *src,
                                             uint32_t width,
                                             uint32_t height,
                                             int32_t (*take)(void *user,
                                                             const void *data,
                                                             size_t size),
                                             void *user);

/* =================================================================================================
 * Files
 *
 * PNG, JPEG, BMP, TIFF, WebP, GIF and, for reading, JPEG XL, told by their content. A picture owns the upright
 * frames of a file and the metadata that a result should keep. Paths are UTF-8 on Windows. In a build without
 * codecs, the calls that make a picture return SEAMLIGHT_ERROR_UNSUPPORTED.
 *
 * Codecs that cannot report progress work on one helper thread while the calling thread waits and reports,
 * whatever the thread count. The calling thread needs 64 KiB of stack.
 * ================================================================================================= */

/** When writing to a path, the format of its extension; else the picture's own, or PNG. */
#define SEAMLIGHT_FORMAT_AUTO 0

/** PNG, animated if the picture has several frames. */
#define SEAMLIGHT_FORMAT_PNG 1

/** JPEG. */
#define SEAMLIGHT_FORMAT_JPEG 2

/** Windows bitmap. */
#define SEAMLIGHT_FORMAT_BMP 3

/** TIFF. */
#define SEAMLIGHT_FORMAT_TIFF 4

/** WebP, without loss unless the option `lossy` is set. */
#define SEAMLIGHT_FORMAT_WEBP 5

/** GIF. */
#define SEAMLIGHT_FORMAT_GIF 6

/** As SEAMLIGHT_GEOMETRY_SCALED if the picture has the shape of its file, and else without the marked regions. */
#define SEAMLIGHT_GEOMETRY_AUTO 0

/** The whole source was scaled, so that everything is where it was, as a share of each side. */
#define SEAMLIGHT_GEOMETRY_SCALED 1

/**
 * Pixels were cropped, moved, added or removed. Marked regions, panorama data and the camera's maker note no
 * longer fit, and are left out.
 */
#define SEAMLIGHT_GEOMETRY_REARRANGED 2

/** Opaque. It outlives the context that made it, and serves one thread at a time. */
typedef struct seamlight_picture seamlight_picture;

/** The settings of reading. */
typedef struct seamlight_read_options {
    /** sizeof(seamlight_read_options). */
    size_t struct_size;
    /** A file that claims more pixels, counting all frames, is refused from its header; 0 for 1,000,000,000. */
    uint64_t max_pixels;
    /**
     * Keeps the file's own channels and numbers, so that a result can be written with them. CMYK then comes
     * as ink amounts, and a TIFF with extra channels as SEAMLIGHT_LAYOUT_PLAIN. Signed samples of 8 or 16
     * bits are offset by half their range; 32-bit integers become floats, from 0 or -1 to 1.
     */
    uint32_t native;
    /** Must be 0. */
    uint32_t reserved;
} seamlight_read_options;

/** The settings of writing. */
typedef struct seamlight_write_options {
    /** sizeof(seamlight_write_options). */
    size_t struct_size;
    /** A SEAMLIGHT_FORMAT_ constant. */
    uint32_t format;
    /** The quality of JPEG and of lossy WebP, 1 to 100; 0 for 92. */
    uint32_t quality;
    /** Leaves out all metadata. Colours are converted to sRGB, so that they keep their look. */
    uint32_t strip;
    /** The sRGB colour behind transparent pixels in formats without alpha, as 0xFFRRGGBB; 0 for white. */
    uint32_t background;
    /** Compresses WebP with loss. seamlight_picture_is_lossy() tells whether the source was. */
    uint32_t lossy;
    /**
     * A SEAMLIGHT_GEOMETRY_ constant: how the pixels came from the source's, which decides what metadata is
     * still true.
     */
    uint32_t geometry;
} seamlight_write_options;

/** Reads a file. If its profile has curves of its own, this context follows them for its frames. */
seamlight_status seamlight_picture_read(seamlight_context *context,
                                        const char *file,
                                        const struct seamlight_read_options *options,
                                        struct seamlight_picture **picture);

/**
 * Reads a file at the largest size that fits in `width` by `height`, keeps its proportions and does not enlarge
 * it. A side of 0 has no bound. The pixels are those of seamlight_picture_read() and then seamlight_resize(); with
 * a source rectangle, it is that which is fitted.
 *
 * An upright JPEG, TIFF or still PNG without interlacing is reduced while it is decoded, on two threads if the
 * context allows, and its pixels are never whole in memory. That needs options that seamlight_resizer_stream()
 * takes. Values that a TIFF declares as no data stay out of the sums.
 */
seamlight_status seamlight_picture_read_reduced(seamlight_context *context,
                                                const char *file,
                                                uint32_t width,
                                                uint32_t height,
                                                const struct seamlight_read_options *options,
                                                const seamlight_resize_options *resize_options,
                                                struct seamlight_picture **picture);

/** As seamlight_picture_read(), from memory. */
seamlight_status seamlight_picture_decode(seamlight_context *context,
                                          const void *data,
                                          size_t size,
                                          const struct seamlight_read_options *options,
                                          struct seamlight_picture **picture);

/** Makes a still from a copy of `image`'s pixels, in the nearest format that files have. */
seamlight_status seamlight_picture_from_image(seamlight_context *context,
                                              const seamlight_image *image,
                                              struct seamlight_picture **picture);

/**
 * Makes a blank picture of another size with `model`'s pixel format, frame count and metadata, to hold a
 * result. If the model's profile has curves of its own, this context follows them for both.
 */
seamlight_status seamlight_picture_new_like(seamlight_context *context,
                                            const struct seamlight_picture *model,
                                            uint32_t width,
                                            uint32_t height,
                                            struct seamlight_picture **picture);

/** Frees a picture and its frames. NULL is fine. */
void seamlight_picture_free(struct seamlight_picture *picture);

/** 1 for a still, more for an animation, and 0 for NULL. */
uint32_t seamlight_picture_frame_count(const struct seamlight_picture *picture);

/**
 * A frame, to use as a source or a destination while the picture lives; NULL if there is no such frame.
 * It is packed grey or RGB, with or without straight alpha, unless it was read as `native`. Its struct_size
 * ends before `curves`; seamlight_picture_curves() gives those.
 */
const seamlight_image *seamlight_picture_frame(const struct seamlight_picture *picture,
                                               uint32_t index);

/** How long a frame of an animation shows, in milliseconds; otherwise 0. */
double seamlight_picture_delay(const struct seamlight_picture *picture, uint32_t index);

/**
 * What the picture's reading, or else its last writing, had to leave out or convert: one line for each, or "".
 * Never NULL. The text is valid until the picture is written or freed.
 */
const char *seamlight_picture_warnings(const struct seamlight_picture *picture);

/**
 * The losses among that, in the same form: image data such as "2 further pages", and whatever reading passed over
 * or found damaged. Unless it is "", a result is no replacement for the file.
 */
const char *seamlight_picture_losses(const struct seamlight_picture *picture);

/** 1 if the picture's file was compressed with loss, and else 0. */
uint32_t seamlight_picture_is_lossy(const struct seamlight_picture *picture);

/**
 * The curves of frames whose transfer is SEAMLIGHT_TRANSFER_CUSTOM, and else NULL. With them in a frame's
 * description, any context can work on it. They belong to the picture.
 */
const seamlight_curves *seamlight_picture_curves(const struct seamlight_picture *picture);

/**
 * A face that the file's XMP marks, as four numbers: its left, top, width and height in the frames' pixels.
 * NULL if there is no such face. The numbers belong to the picture.
 */
const uint32_t *seamlight_picture_face(const struct seamlight_picture *picture,
                                       uint32_t index);

/** Writes a file, which appears whole or not at all. A read-only file is refused. */
seamlight_status seamlight_picture_write(seamlight_context *context,
                                         struct seamlight_picture *picture,
                                         const char *file,
                                         const struct seamlight_write_options *options);

/** Makes a file in memory, and hands all of it to one call of `take`, which returns 0 for success. */
seamlight_status seamlight_picture_encode(seamlight_context *context,
                                          struct seamlight_picture *picture,
                                          const struct seamlight_write_options *options,
                                          int32_t (*take)(void *user, const void *data, size_t size),
                                          void *user);

#ifdef __cplusplus
}
#endif

#endif /* SEAMLIGHT_H */
