/* Seamlight's stand-in for liblqr 0.4: the same names, numbers and types, without GLib. Licence: MIT OR Apache-2.0.
 * docs/liblqr.md lists where the two behave differently. New programs are better served by seamlight.h. */
#ifndef SEAMLIGHT_LQR_H
#define SEAMLIGHT_LQR_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* ---- What callers' sources take from GLib. C11 and C++ allow glib.h to repeat these. ---- */

#ifndef __G_TYPES_H__
typedef char gchar;
typedef unsigned char guchar;
typedef unsigned short guint16;
typedef int gint;
typedef unsigned int guint;
typedef int gboolean;
typedef float gfloat;
typedef double gdouble;
typedef void *gpointer;
#endif
#ifndef FALSE
#define FALSE 0
#endif
#ifndef TRUE
#define TRUE 1
#endif

/* ---- Results. Success is 1, not 0. ---- */

typedef enum { LQR_ERROR = 0, LQR_OK = 1, LQR_NOMEM = 2, LQR_USRCANCEL = 3 } LqrRetVal;

/* Each returns from the calling function if its argument tells of a failure. */
#define LQR_CATCH(call) do { LqrRetVal lqr_result_ = (call); if (lqr_result_ != LQR_OK) return lqr_result_; } while (0)
#define LQR_CATCH_F(holds) do { if (!(holds)) return LQR_ERROR; } while (0)
#define LQR_CATCH_MEM(pointer) do { if (!(pointer)) return LQR_NOMEM; } while (0)
#define LQR_TRY_N_N(pointer) do { if (!(pointer)) return NULL; } while (0)

/* Their older names. */
#ifndef LQR_DISABLE_LEGACY_MACROS
#define CATCH(value) LQR_CATCH(value)
#define CATCH_F(value) LQR_CATCH_F(value)
#define CATCH_MEM(value) LQR_CATCH_MEM(value)
#define TRY_N_N(value) LQR_TRY_N_N(value)
#endif

/* ---- Objects, all opaque. The tags are the ones that C++ callers' symbols are mangled with. ---- */

typedef struct _LqrCarver LqrCarver;
typedef struct _LqrCarverList LqrCarverList;
typedef struct _LqrProgress LqrProgress;
typedef struct _LqrReadingWindow LqrReadingWindow;
typedef struct _LqrVMap LqrVMap;
typedef struct _LqrVMapList LqrVMapList;

/* ---- Making a carver, and describing its pixels ---- */

typedef uint8_t lqr_t_8i;
typedef uint16_t lqr_t_16i;
typedef float lqr_t_32f;
typedef double lqr_t_64f;

typedef enum { LQR_COLDEPTH_8I = 0, LQR_COLDEPTH_16I = 1, LQR_COLDEPTH_32F = 2, LQR_COLDEPTH_64F = 3 } LqrColDepth;

typedef enum {
    LQR_RGB_IMAGE = 0,
    LQR_RGBA_IMAGE = 1,
    LQR_GREY_IMAGE = 2,
    LQR_GREYA_IMAGE = 3,
    LQR_CMY_IMAGE = 4,
    LQR_CMYK_IMAGE = 5,
    LQR_CMYKA_IMAGE = 6,
    LQR_CUSTOM_IMAGE = 7
} LqrImageType;

/* `pixels` are packed rows from malloc(), which the carver frees unless it is told to preserve them.
 * After a failure, which gives NULL, they are still the caller's. The first call takes 8-bit samples. */
LqrCarver *lqr_carver_new(unsigned char *pixels, int width, int height, int channels);
LqrCarver *lqr_carver_new_ext(void *pixels, int width, int height, int channels, LqrColDepth depth);
void lqr_carver_set_preserve_input_image(LqrCarver *carver);
/* Frees the attached carvers, the stored maps and the progress object too. */
void lqr_carver_destroy(LqrCarver *carver);

/* The type is first guessed from the number of channels, and must fit it. */
LqrRetVal lqr_carver_set_image_type(LqrCarver *carver, LqrImageType type);
/* Both make the type LQR_CUSTOM_IMAGE. -1 means that there is no such channel. */
LqrRetVal lqr_carver_set_alpha_channel(LqrCarver *carver, int channel);
LqrRetVal lqr_carver_set_black_channel(LqrCarver *carver, int channel);
LqrImageType lqr_carver_get_image_type(LqrCarver *carver);
LqrColDepth lqr_carver_get_col_depth(LqrCarver *carver);
int lqr_carver_get_channels(LqrCarver *carver);
/* An old name of lqr_carver_get_channels(). */
int lqr_carver_get_bpp(LqrCarver *carver);

/* ---- Resizing ---- */

typedef enum { LQR_RES_ORDER_HOR = 0, LQR_RES_ORDER_VERT = 1 } LqrResizeOrder;

/* Lets the carver search for seams, which move sideways by up to `step` pixels a line and pay `rigidity` for it. */
LqrRetVal lqr_carver_init(LqrCarver *carver, int step, float rigidity);
/* Seams are kept, so sizes along one side come from the same reference image until it is flattened. */
LqrRetVal lqr_carver_resize(LqrCarver *carver, int width, int height);
/* Makes the current image the reference, and forgets the seams. */
LqrRetVal lqr_carver_flatten(LqrCarver *carver);
/* Stops a running call, from any thread. The carver can then only be destroyed. */
LqrRetVal lqr_carver_cancel(LqrCarver *carver);

void lqr_carver_set_resize_order(LqrCarver *carver, LqrResizeOrder order);
/* How often, in one resize, the side that wins between equal seams changes. */
void lqr_carver_set_side_switch_frequency(LqrCarver *carver, unsigned switches);
/* The factor, above 1 and up to 2, by which one pass may enlarge. */
LqrRetVal lqr_carver_set_enl_step(LqrCarver *carver, float factor);
float lqr_carver_get_enl_step(LqrCarver *carver);
/* Has no effect. */
void lqr_carver_set_use_cache(LqrCarver *carver, int use);

int lqr_carver_get_width(LqrCarver *carver);
int lqr_carver_get_height(LqrCarver *carver);
int lqr_carver_get_ref_width(LqrCarver *carver);
int lqr_carver_get_ref_height(LqrCarver *carver);
/* 0 if the seams change the width, and 1 if the height. */
int lqr_carver_get_orientation(LqrCarver *carver);
/* How many seams are known. */
int lqr_carver_get_depth(LqrCarver *carver);

/* ---- Reading the result. The samples are the carver's, and valid until the next call. ---- */

/* Each gives FALSE after the last pixel or line, and then starts over. Those without _ext serve 8 bits only. */
int lqr_carver_scan(LqrCarver *carver, int *x, int *y, unsigned char **pixel);
int lqr_carver_scan_ext(LqrCarver *carver, int *x, int *y, void **pixel);
int lqr_carver_scan_line(LqrCarver *carver, int *index, unsigned char **line);
int lqr_carver_scan_line_ext(LqrCarver *carver, int *index, void **line);
/* Whether lines are rows; otherwise they are columns. */
int lqr_carver_scan_by_row(LqrCarver *carver);
void lqr_carver_scan_reset(LqrCarver *carver);

/* ---- Bias, which adds up, and the rigidity mask, which overwrites and needs lqr_carver_init() ----
 * Values are copied. An 8-bit map counts as the mean of its colours, times its alpha if it has 2, 4 or more
 * channels. An area may reach outside the image. */

LqrRetVal lqr_carver_bias_add_xy(LqrCarver *carver, double bias, int x, int y);
LqrRetVal lqr_carver_bias_add(LqrCarver *carver, double *values, int factor);
LqrRetVal lqr_carver_bias_add_area(LqrCarver *carver, double *values, int factor, int width, int height, int left, int top);
LqrRetVal lqr_carver_bias_add_rgb(LqrCarver *carver, unsigned char *pixels, int factor, int channels);
LqrRetVal lqr_carver_bias_add_rgb_area(LqrCarver *carver, unsigned char *pixels, int factor, int channels, int width,
                                       int height, int left, int top);
void lqr_carver_bias_clear(LqrCarver *carver);

LqrRetVal lqr_carver_rigmask_add_xy(LqrCarver *carver, double share, int x, int y);
LqrRetVal lqr_carver_rigmask_add(LqrCarver *carver, double *values);
LqrRetVal lqr_carver_rigmask_add_area(LqrCarver *carver, double *values, int width, int height, int left, int top);
LqrRetVal lqr_carver_rigmask_add_rgb(LqrCarver *carver, unsigned char *pixels, int channels);
LqrRetVal lqr_carver_rigmask_add_rgb_area(LqrCarver *carver, unsigned char *pixels, int channels, int width, int height,
                                          int left, int top);
void lqr_carver_rigmask_clear(LqrCarver *carver);

/* ---- Energies ---- */

typedef enum {
    LQR_EF_GRAD_NORM = 0,
    LQR_EF_GRAD_SUMABS = 1,
    LQR_EF_GRAD_XABS = 2,
    LQR_EF_LUMA_GRAD_NORM = 3,
    LQR_EF_LUMA_GRAD_SUMABS = 4,
    LQR_EF_LUMA_GRAD_XABS = 5,
    LQR_EF_NULL = 6
} LqrEnergyFuncBuiltinType;

typedef enum { LQR_ER_BRIGHTNESS = 0, LQR_ER_LUMA = 1, LQR_ER_RGBA = 2, LQR_ER_CUSTOM = 3 } LqrEnergyReaderType;

/* The energy of one pixel. When the height changes, it sees the image transposed. */
typedef float (*LqrEnergyFunc)(int x, int y, int width, int height, LqrReadingWindow *window, void *user);

/* The default is LQR_EF_GRAD_XABS. */
LqrRetVal lqr_carver_set_energy_function_builtin(LqrCarver *carver, LqrEnergyFuncBuiltinType energy);
LqrRetVal lqr_carver_set_energy_function(LqrCarver *carver, LqrEnergyFunc energy, int radius, LqrEnergyReaderType reader,
                                         void *user);

/* A value from 0 to 1 at an offset from the pixel; 0 outside the radius or the image. */
double lqr_rwindow_read(LqrReadingWindow *window, int right, int down, int channel);
LqrEnergyReaderType lqr_rwindow_get_read_t(LqrReadingWindow *window);
int lqr_rwindow_get_radius(LqrReadingWindow *window);
int lqr_rwindow_get_channels(LqrReadingWindow *window);

/* The current image's energy with its bias, in packed rows: as it is, squeezed into 0 to 1, and that as grey pixels. */
LqrRetVal lqr_carver_get_true_energy(LqrCarver *carver, float *energies, int orientation);
LqrRetVal lqr_carver_get_energy(LqrCarver *carver, float *energies, int orientation);
LqrRetVal lqr_carver_get_energy_image(LqrCarver *carver, void *pixels, int orientation, LqrColDepth depth, LqrImageType type);

/* The old way to choose a built-in energy. LQR_GF_NORM_BIAS and LQR_GF_YABS mean no energy. */
typedef enum {
    LQR_GF_NORM = 0,
    LQR_GF_NORM_BIAS = 1,
    LQR_GF_SUMABS = 2,
    LQR_GF_XABS = 3,
    LQR_GF_YABS = 4,
    LQR_GF_NULL = 5
} LqrGradFuncType;

void lqr_carver_set_gradient_function(LqrCarver *carver, LqrGradFuncType gradient);

/* ---- Attached carvers, which follow the seams of the one that owns them ---- */

typedef union _LqrDataTok {
    LqrCarver *carver;
    int integer;
    void *data;
} LqrDataTok;

typedef LqrRetVal (*LqrCarverFunc)(LqrCarver *carver, LqrDataTok user);

LqrRetVal lqr_carver_attach(LqrCarver *owner, LqrCarver *follower);
LqrCarverList *lqr_carver_list_start(LqrCarver *owner);
LqrCarverList *lqr_carver_list_next(LqrCarverList *list);
LqrCarver *lqr_carver_list_current(LqrCarverList *list);
/* Both stop at the first result that is not LQR_OK, and return it. */
LqrRetVal lqr_carver_list_foreach(LqrCarverList *list, LqrCarverFunc visit, LqrDataTok user);
LqrRetVal lqr_carver_list_foreach_recursive(LqrCarverList *list, LqrCarverFunc visit, LqrDataTok user);

/* ---- Visibility maps: for each pixel of the reference image, the number of its seam from 1, or else 0 ---- */

typedef LqrRetVal (*LqrVMapFunc)(LqrVMap *map, void *user);

/* `ranks` are packed rows from malloc(), which the map frees. */
LqrVMap *lqr_vmap_new(int *ranks, int width, int height, int depth, int orientation);
/* A copy of the carver's seams, which the caller destroys. */
LqrVMap *lqr_vmap_dump(LqrCarver *carver);
void lqr_vmap_destroy(LqrVMap *map);
/* Copies seams into a carver that is not initialised. */
LqrRetVal lqr_vmap_load(LqrCarver *carver, LqrVMap *map);
int *lqr_vmap_get_data(LqrVMap *map);
int lqr_vmap_get_width(LqrVMap *map);
int lqr_vmap_get_height(LqrVMap *map);
int lqr_vmap_get_depth(LqrVMap *map);
int lqr_vmap_get_orientation(LqrVMap *map);

/* Stores a copy that the carver owns: now, or after each pass of resizing. */
LqrRetVal lqr_vmap_internal_dump(LqrCarver *carver);
void lqr_carver_set_dump_vmaps(LqrCarver *carver);
void lqr_carver_set_no_dump_vmaps(LqrCarver *carver);
LqrVMapList *lqr_vmap_list_start(LqrCarver *carver);
LqrVMapList *lqr_vmap_list_next(LqrVMapList *list);
LqrVMap *lqr_vmap_list_current(LqrVMapList *list);
LqrRetVal lqr_vmap_list_foreach(LqrVMapList *list, LqrVMapFunc visit, void *user);

/* ---- Progress, which is reported for each side. What the hooks return is ignored. ---- */

#define LQR_PROGRESS_MAX_MESSAGE_LENGTH 1024
#define LQR_MAX_NAME_LENGTH 1024

typedef LqrRetVal (*LqrProgressFuncInit)(const char *message);
typedef LqrRetVal (*LqrProgressFuncUpdate)(double done);
typedef LqrRetVal (*LqrProgressFuncEnd)(const char *message);

LqrProgress *lqr_progress_new(void);
/* The carver frees `progress`. */
void lqr_carver_set_progress(LqrCarver *carver, LqrProgress *progress);
LqrRetVal lqr_progress_set_init(LqrProgress *progress, LqrProgressFuncInit hook);
LqrRetVal lqr_progress_set_update(LqrProgress *progress, LqrProgressFuncUpdate hook);
LqrRetVal lqr_progress_set_end(LqrProgress *progress, LqrProgressFuncEnd hook);
/* The share of the work between two updates; 0.02 at first. */
LqrRetVal lqr_progress_set_update_step(LqrProgress *progress, float share);
LqrRetVal lqr_progress_set_init_width_message(LqrProgress *progress, const char *message);
LqrRetVal lqr_progress_set_init_height_message(LqrProgress *progress, const char *message);
LqrRetVal lqr_progress_set_end_width_message(LqrProgress *progress, const char *message);
LqrRetVal lqr_progress_set_end_height_message(LqrProgress *progress, const char *message);

#ifdef __cplusplus
}
#endif

#endif
