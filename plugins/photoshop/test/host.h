/* A stand-in for the programs that run filters. It fails the test on any request that one of the open-source hosts
 * would refuse or get wrong, and varies what they vary. */
#include <stdint.h>
#include <windows.h>

#include "host_record.h"

void check_at(int holds, const char *what, const char *file, int line);
#define CHECK(condition) check_at(!!(condition), #condition, __FILE__, __LINE__)
#define COUNT(array) ((int)(sizeof(array) / sizeof *(array)))

enum { CANCELLED = -128, BAD_MODE = -30101, REFUSED = -30904 };
enum { PLAY_WITHOUT_DIALOG, PLAY_WITH_DIALOG, PLAY_SILENTLY };

/* suites.c */

typedef struct {
    /* Four-character codes, as text. `detail` is a unit or a choice. */
    char key[5], type[5], detail[5];
    double number;
} descriptor_entry;

typedef struct {
    int count;
    descriptor_entry entries[16];
} descriptor;

extern suite HANDLE_SUITE, READING_SUITE, WRITING_SUITE;
extern int handles_have_no_size, choices_keep_their_type;
void *handle_holding(const void *bytes, int32_t size);
const void *handle_contents(void *handle, int32_t *size);
void dispose_handle(void *handle);
void check_suites_are_idle(void);
const descriptor_entry *find_entry(const descriptor *values, const char *key);

/* resources.c */

const uint8_t *find_property(HMODULE filter, const char *key, int32_t *length);
int is_enabled_by_mode_bits(HMODULE filter, int mode);
int is_enabled_by_expression(HMODULE filter, int mode);
void check_against_dictionary(HMODULE filter, const descriptor *values);

/* host.c */

typedef struct {
    int width, height, mode, colors, sample_bytes;
    /* A pixel holds the colours, then alpha, then the masks: a layer's masks, or else alpha channels. */
    int has_alpha, masks, is_locked, is_floating;
    uint8_t *pixels;
    /* NULL, or a byte for each pixel: the selection, or the shape of a floating one. */
    uint8_t *selection;
    const uint8_t *icc;
    int icc_size;
    /* Where the canvas lies, if the layer overhangs it. */
    rect32 canvas;
} document;

static inline int planes_of(const document *image) { return image->colors + image->has_alpha + image->masks; }
static inline size_t pixel_bytes_of(const document *image) { return (size_t)(planes_of(image) * image->sample_bytes); }
static inline size_t bytes_of(const document *image) { return (size_t)image->width * (size_t)image->height * pixel_bytes_of(image); }
static inline uint8_t *pixel_of(const document *image, int x, int y) { return image->pixels + ((size_t)y * (size_t)image->width + (size_t)x) * pixel_bytes_of(image); }

typedef struct {
    const char *name, *signature;
    int has_advance, has_handles, has_descriptors, has_big_documents, has_callbacks, has_error_text, has_plane_groups;
    /* The filter area is the whole image, not the selection's bounds. */
    int offers_whole_layer;
    /* Whether the host mixes the result in by the selection. */
    enum { MASKS_IF_ASKED, MASKS_ALWAYS, MASKS_NEVER } masking;
    /* What it keeps between runs. */
    enum { KEEPS_ALL, KEEPS_A_COPY, KEEPS_NOTHING } memory;
    int handles_have_no_size, choices_keep_their_type, has_empty_descriptor_block, skips_finish_on_error;
    int row_padding, tile_side, max_space;
    /* The selection is a rectangle, and comes as the filter area alone. */
    int gives_no_mask;

    void *parameters;
    intptr_t data;
    /* What the last good run recorded. */
    descriptor recorded;
} host;

extern const host FULL_HOST, BOUNDS_HOST, PAINT_NET_LIKE, SPETRIC_LIKE, BARE_HOST;

typedef struct {
    /* Works the dialog. Without it, a dialog is a failure. */
    void (*drive)(HWND dialog);
    /* An Action to play. With neither of the two, the run is Repeat Filter. */
    const descriptor *play;
    int play_mode;
    /* Cancels once this many thousandths are done; 0 for never. */
    int abort_at;
} invocation;

typedef struct {
    int result, output_requests, progress_calls, calls_after_abort;
    size_t largest_request;
    double longest_silence_ms;
    char message[256], message_box[256];
} outcome;

/* Loads the filter by its PiPL, runs it and unloads it. */
outcome run_filter(host *program, document *image, invocation how);
