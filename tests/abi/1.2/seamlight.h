#ifndef SEAMLIGHT_H
#define SEAMLIGHT_H 
#include <stddef.h>
#include <stdint.h>
#ifdef __cplusplus
extern "C" {
#endif
#define SEAMLIGHT_VERSION_MAJOR 1
#define SEAMLIGHT_VERSION_MINOR 2
#define SEAMLIGHT_VERSION_PATCH 0
uint32_t seamlight_version(void);
const char *seamlight_version_string(void);
typedef int32_t seamlight_status;
#define SEAMLIGHT_OK 0
#define SEAMLIGHT_ERROR_INVALID_ARGUMENT 1
#define SEAMLIGHT_ERROR_OUT_OF_MEMORY 2
#define SEAMLIGHT_ERROR_CANCELLED 3
#define SEAMLIGHT_ERROR_UNSUPPORTED 4
#define SEAMLIGHT_ERROR_IO 5
#define SEAMLIGHT_ERROR_BAD_DATA 6
#define SEAMLIGHT_ERROR_TOO_LARGE 7
#define SEAMLIGHT_ERROR_INTERNAL 8
const char *seamlight_status_name(seamlight_status status);
typedef struct seamlight_context seamlight_context;
struct seamlight_context *seamlight_context_new(void);
void seamlight_context_free(struct seamlight_context *context);
const char *seamlight_last_error(const struct seamlight_context *context);
seamlight_status seamlight_set_threads(struct seamlight_context *context, uint32_t count);
seamlight_status seamlight_set_parallel_for(struct seamlight_context *context,
                                            void (*parallel_for)(void *user,
                                                                 uint32_t count,
                                                                 void (*task)(void *data,
                                                                              uint32_t index),
                                                                 void *data),
                                            void *user);
seamlight_status seamlight_set_allocator(struct seamlight_context *context,
                                         void *(*allocate)(void *user, size_t size),
                                         void (*release)(void *user, void *block, size_t size),
                                         void *user);
seamlight_status seamlight_set_memory_limit(struct seamlight_context *context, uint64_t bytes);
seamlight_status seamlight_set_progress(struct seamlight_context *context,
                                        int32_t (*report)(void *user, float done),
                                        void *user);
void seamlight_cancel(const struct seamlight_context *context);
void seamlight_cancel_all(const struct seamlight_context *context);
void seamlight_resume(const struct seamlight_context *context);
seamlight_status seamlight_set_mask(struct seamlight_context *context,
                                    const int8_t *mask,
                                    uint32_t width,
                                    uint32_t height,
                                    ptrdiff_t row_stride);
const char *seamlight_simd_level(void);
typedef struct seamlight_curves seamlight_curves;
seamlight_status seamlight_curves_new(seamlight_context *context,
                                      const float *tables,
                                      uint32_t points,
                                      uint32_t channels,
                                      struct seamlight_curves **curves);
void seamlight_curves_free(struct seamlight_curves *curves);
seamlight_status seamlight_set_curves(seamlight_context *context,
                                      const float *tables,
                                      uint32_t points,
                                      uint32_t channels);
#define SEAMLIGHT_MAX_SIDE 1048576
#define SEAMLIGHT_LAYOUT_RGBA 0
#define SEAMLIGHT_LAYOUT_RGB 1
#define SEAMLIGHT_LAYOUT_BGRA 2
#define SEAMLIGHT_LAYOUT_BGR 3
#define SEAMLIGHT_LAYOUT_ARGB 4
#define SEAMLIGHT_LAYOUT_ABGR 5
#define SEAMLIGHT_LAYOUT_GRAY 6
#define SEAMLIGHT_LAYOUT_GRAY_ALPHA 7
#define SEAMLIGHT_LAYOUT_CMYK 8
#define SEAMLIGHT_LAYOUT_CMYKA 9
#define SEAMLIGHT_LAYOUT_PLAIN 256
#define SEAMLIGHT_MAX_CHANNELS 16
#define SEAMLIGHT_SAMPLE_U8 0
#define SEAMLIGHT_SAMPLE_U16 1
#define SEAMLIGHT_SAMPLE_U15 2
#define SEAMLIGHT_SAMPLE_F32 3
#define SEAMLIGHT_SAMPLE_F16 4
#define SEAMLIGHT_ALPHA_STRAIGHT 0
#define SEAMLIGHT_ALPHA_PREMULTIPLIED 1
#define SEAMLIGHT_ALPHA_IGNORED 2
#define SEAMLIGHT_TRANSFER_SRGB 0
#define SEAMLIGHT_TRANSFER_LINEAR 1
#define SEAMLIGHT_TRANSFER_GAMMA_22 2
#define SEAMLIGHT_TRANSFER_GAMMA_18 3
#define SEAMLIGHT_TRANSFER_CUSTOM 4
typedef struct seamlight_image {
    size_t struct_size;
    uint32_t width;
    uint32_t height;
    void *data;
    uint32_t layout;
    uint32_t sample;
    uint32_t alpha;
    uint32_t transfer;
    ptrdiff_t row_stride;
    ptrdiff_t pixel_stride;
    ptrdiff_t channel_stride;
    const seamlight_curves *curves;
} seamlight_image;
seamlight_status seamlight_convert(seamlight_context *context,
                                   const struct seamlight_image *src,
                                   const struct seamlight_image *dst);
#define SEAMLIGHT_EDGE_CUT 0
#define SEAMLIGHT_EDGE_CLAMP 1
#define SEAMLIGHT_EDGE_WRAP 2
#define SEAMLIGHT_EDGE_REFLECT 3
#define SEAMLIGHT_EDGE_ZERO 4
#define SEAMLIGHT_FILTER_LANCZOS3 0
#define SEAMLIGHT_FILTER_NEAREST 1
#define SEAMLIGHT_FILTER_AREA 2
#define SEAMLIGHT_FILTER_AREA_ROUNDED 3
#define SEAMLIGHT_FILTER_BILINEAR 4
#define SEAMLIGHT_FILTER_BICUBIC 5
#define SEAMLIGHT_FILTER_MITCHELL 6
#define SEAMLIGHT_FILTER_MAGIC_KERNEL_SHARP 7
#define SEAMLIGHT_FILTER_AUTO 8
typedef struct seamlight_downscale_options {
    size_t struct_size;
    float sharpness;
    uint32_t level_contrast;
    uint32_t sharpen_luminance;
    uint32_t reserved;
    uint32_t edge_x;
    uint32_t edge_y;
    float alpha_coverage;
    uint32_t reserved2;
} seamlight_downscale_options;
typedef struct seamlight_resize_options {
    size_t struct_size;
    uint32_t filter;
    uint32_t fixed_window;
    uint32_t stored_values;
    uint32_t anti_ringing;
    float sharpness;
    uint32_t level_contrast;
    uint32_t sharpen_luminance;
    uint32_t reserved;
    double source_x;
    double source_y;
    double source_width;
    double source_height;
    uint32_t edge_x;
    uint32_t edge_y;
    float alpha_coverage;
    uint32_t reserved2;
} seamlight_resize_options;
typedef struct seamlight_affine_options {
    size_t struct_size;
    double matrix[6];
    uint32_t filter;
    uint32_t stored_values;
    float fill[4];
    float fill_alpha;
    uint32_t reserved;
} seamlight_affine_options;
seamlight_status seamlight_downscale(seamlight_context *context,
                                     const seamlight_image *src,
                                     const seamlight_image *dst,
                                     const struct seamlight_downscale_options *options);
seamlight_status seamlight_resize(seamlight_context *context,
                                  const seamlight_image *src,
                                  const seamlight_image *dst,
                                  const struct seamlight_resize_options *options);
seamlight_status seamlight_affine(seamlight_context *context,
                                  const seamlight_image *src,
                                  const seamlight_image *dst,
                                  const struct seamlight_affine_options *options);
typedef struct seamlight_resizer seamlight_resizer;
typedef struct seamlight_region {
    size_t struct_size;
    uint32_t x;
    uint32_t y;
    uint32_t width;
    uint32_t height;
} seamlight_region;
seamlight_status seamlight_resize_memory(seamlight_context *context,
                                         const seamlight_image *src,
                                         const seamlight_image *dst,
                                         const seamlight_resize_options *options,
                                         uint64_t *bytes);
seamlight_status seamlight_resizer_new(seamlight_context *context,
                                       const seamlight_image *src,
                                       const seamlight_image *dst,
                                       const seamlight_resize_options *options,
                                       struct seamlight_resizer **resizer);
void seamlight_resizer_free(struct seamlight_resizer *resizer);
seamlight_status seamlight_resizer_run(seamlight_context *context,
                                       struct seamlight_resizer *resizer,
                                       const seamlight_image *src,
                                       const seamlight_image *dst);
seamlight_status seamlight_resizer_stream(seamlight_context *context,
                                          struct seamlight_resizer *resizer,
                                          const seamlight_image *src,
                                          const seamlight_image *dst,
                                          uint32_t *taken,
                                          uint32_t *given);
void seamlight_resizer_restart(struct seamlight_resizer *resizer);
seamlight_status seamlight_resizer_tile_source(seamlight_context *context,
                                               const struct seamlight_resizer *resizer,
                                               const struct seamlight_region *tile,
                                               struct seamlight_region *needed);
seamlight_status seamlight_resizer_render_tile(seamlight_context *context,
                                               struct seamlight_resizer *resizer,
                                               const seamlight_image *src,
                                               uint32_t src_x,
                                               uint32_t src_y,
                                               const seamlight_image *dst,
                                               uint32_t dst_x,
                                               uint32_t dst_y);
#define SEAMLIGHT_ENERGY_FORWARD 0
#define SEAMLIGHT_ENERGY_GRADIENT 1
#define SEAMLIGHT_ENERGY_GRADIENT_L1 2
#define SEAMLIGHT_ENERGY_NEIGHBOURS 3
#define SEAMLIGHT_ENERGY_ROBERTS 4
#define SEAMLIGHT_ENERGY_PREWITT 5
#define SEAMLIGHT_ENERGY_SOBEL 6
#define SEAMLIGHT_ENERGY_LAPLACIAN 7
#define SEAMLIGHT_ENERGY_LOG 8
#define SEAMLIGHT_ENERGY_ENTROPY 9
#define SEAMLIGHT_ENERGY_HOG 10
#define SEAMLIGHT_ENERGY_SALIENCY 11
#define SEAMLIGHT_DENOISE_NONE 0
#define SEAMLIGHT_DENOISE_BOX 1
#define SEAMLIGHT_DENOISE_MEDIAN 2
#define SEAMLIGHT_DENOISE_GAUSSIAN 3
#define SEAMLIGHT_ORDER_WIDTH_FIRST 0
#define SEAMLIGHT_ORDER_HEIGHT_FIRST 1
#define SEAMLIGHT_ORDER_INTERLEAVED 2
#define SEAMLIGHT_DIRECTION_AUTO 0
#define SEAMLIGHT_DIRECTION_WIDTH 1
#define SEAMLIGHT_DIRECTION_HEIGHT 2
#define SEAMLIGHT_STEP_LIMIT_STRAIGHT -1
typedef struct seamlight_carve_report {
    size_t struct_size;
    uint64_t protected_lost;
    uint64_t marked_left;
} seamlight_carve_report;
typedef struct seamlight_carve_options {
    size_t struct_size;
    uint32_t energy;
    uint32_t draft;
    uint32_t denoise;
    uint32_t static_energy;
    uint32_t order;
    int32_t step_limit;
    float rigidity;
    float bias_strength;
    uint32_t bias_only;
    uint32_t auto_protect;
    float amplify;
    uint32_t reserved;
    const seamlight_image *rigidity_map;
    const seamlight_image *bias;
    struct seamlight_carve_report *report;
    uint32_t direction;
    uint32_t straight_lines;
} seamlight_carve_options;
seamlight_status seamlight_carve(seamlight_context *context,
                                 const seamlight_image *src,
                                 const seamlight_image *dst,
                                 const struct seamlight_carve_options *options);
seamlight_status seamlight_erase(seamlight_context *context,
                                 const seamlight_image *src,
                                 const seamlight_image *dst,
                                 const struct seamlight_carve_options *options);
seamlight_status seamlight_energy_map(seamlight_context *context,
                                      const seamlight_image *src,
                                      const seamlight_image *dst,
                                      const struct seamlight_carve_options *options);
#define SEAMLIGHT_AXIS_WIDTH 0
#define SEAMLIGHT_AXIS_HEIGHT 1
typedef struct seamlight_seam_order seamlight_seam_order;
typedef struct seamlight_seam_order_info {
    size_t struct_size;
    uint32_t width;
    uint32_t height;
    uint32_t axis;
    uint32_t seam_count;
} seamlight_seam_order_info;
seamlight_status seamlight_seam_order_new(seamlight_context *context,
                                          const seamlight_image *const *frames,
                                          uint32_t frame_count,
                                          uint32_t axis,
                                          uint32_t seam_count,
                                          const seamlight_carve_options *options,
                                          struct seamlight_seam_order **order);
void seamlight_seam_order_free(struct seamlight_seam_order *order);
seamlight_status seamlight_seam_order_get_info(seamlight_context *context,
                                               const struct seamlight_seam_order *order,
                                               struct seamlight_seam_order_info *info);
seamlight_status seamlight_seam_order_get_seam(seamlight_context *context,
                                               const struct seamlight_seam_order *order,
                                               uint32_t index,
                                               uint32_t *positions,
                                               size_t capacity);
seamlight_status seamlight_seam_order_protected_lost(seamlight_context *context,
                                                     const struct seamlight_seam_order *order,
                                                     uint32_t length,
                                                     uint64_t *lost);
seamlight_status seamlight_seam_order_apply(seamlight_context *context,
                                            const struct seamlight_seam_order *order,
                                            const seamlight_image *src,
                                            const seamlight_image *dst);
seamlight_status seamlight_seam_order_draw(seamlight_context *context,
                                           const struct seamlight_seam_order *order,
                                           const seamlight_image *src,
                                           const seamlight_image *dst,
                                           uint32_t count);
seamlight_status seamlight_seam_order_save(seamlight_context *context,
                                           const struct seamlight_seam_order *order,
                                           void *buffer,
                                           size_t capacity,
                                           size_t *size);
seamlight_status seamlight_seam_order_load(seamlight_context *context,
                                           const void *data,
                                           size_t size,
                                           struct seamlight_seam_order **order);
#define SEAMLIGHT_STEP_HORIZONTAL_SHRINK 0
#define SEAMLIGHT_STEP_VERTICAL_SHRINK 1
#define SEAMLIGHT_STEP_HORIZONTAL_EXPAND 2
#define SEAMLIGHT_STEP_VERTICAL_EXPAND 3
seamlight_status seamlight_step(seamlight_context *context,
                                const seamlight_image *src,
                                const seamlight_image *dst,
                                uint32_t mode,
                                int8_t *mask_out,
                                uint8_t *seam_out);
#define SEAMLIGHT_METHOD_AUTO 0
#define SEAMLIGHT_METHOD_CROP 1
#define SEAMLIGHT_METHOD_WARP 2
#define SEAMLIGHT_RETARGET_STEP_SCALE 0
#define SEAMLIGHT_RETARGET_STEP_CROP 1
#define SEAMLIGHT_RETARGET_STEP_MILD_WARP 2
#define SEAMLIGHT_RETARGET_STEP_WARP 3
typedef struct seamlight_plan seamlight_plan;
typedef struct seamlight_retarget_report {
    size_t struct_size;
    double scale;
    double crop_x;
    double crop_y;
    double crop_width;
    double crop_height;
    double cropped;
    double carved;
    double warped;
    double stretched;
    uint64_t protected_lost;
    uint64_t marked_left;
    uint32_t step;
    uint32_t subjects;
    uint32_t subjects_cut;
    uint32_t subjects_harmed;
} seamlight_retarget_report;
typedef struct seamlight_retarget_options {
    size_t struct_size;
    uint32_t method;
    float stretch;
    struct seamlight_retarget_report *report;
    const struct seamlight_plan *previous;
    float min_kept;
    uint32_t has_focus;
    float focus_x;
    float focus_y;
} seamlight_retarget_options;
seamlight_status seamlight_retarget(seamlight_context *context,
                                    const seamlight_image *src,
                                    const seamlight_image *dst,
                                    const struct seamlight_retarget_options *options);
seamlight_status seamlight_plan_retarget(seamlight_context *context,
                                         const seamlight_image *const *frames,
                                         uint32_t frame_count,
                                         uint32_t width,
                                         uint32_t height,
                                         const struct seamlight_retarget_options *options,
                                         struct seamlight_plan **plan);
seamlight_status seamlight_importance_map(seamlight_context *context,
                                          const seamlight_image *src,
                                          const seamlight_image *dst);
typedef struct seamlight_subject {
    size_t struct_size;
    float x;
    float y;
    float width;
    float height;
    float weight;
    uint32_t face;
    float score;
    uint32_t reserved;
} seamlight_subject;
seamlight_status seamlight_set_subjects(seamlight_context *context,
                                        const struct seamlight_subject *subjects,
                                        uint32_t count);
seamlight_status seamlight_set_importance(seamlight_context *context,
                                          const seamlight_image *map);
typedef struct seamlight_face_model seamlight_face_model;
typedef struct seamlight_face_options {
    size_t struct_size;
    float min_score;
    uint32_t full_size;
} seamlight_face_options;
seamlight_status seamlight_face_model_read(seamlight_context *context,
                                           const char *path,
                                           struct seamlight_face_model **model);
seamlight_status seamlight_face_model_load(seamlight_context *context,
                                           const uint8_t *bytes,
                                           size_t size,
                                           struct seamlight_face_model **model);
void seamlight_face_model_free(struct seamlight_face_model *model);
seamlight_status seamlight_set_face_model(seamlight_context *context,
                                          const struct seamlight_face_model *model);
seamlight_status seamlight_find_faces(seamlight_context *context,
                                      const struct seamlight_face_model *model,
                                      const seamlight_image *src,
                                      const struct seamlight_face_options *options,
                                      seamlight_subject *faces,
                                      uint32_t capacity,
                                      uint32_t *count);
typedef struct seamlight_subject_model seamlight_subject_model;
seamlight_status seamlight_subject_model_read(seamlight_context *context,
                                              const char *path,
                                              struct seamlight_subject_model **model);
seamlight_status seamlight_subject_model_load(seamlight_context *context,
                                              const uint8_t *bytes,
                                              size_t size,
                                              struct seamlight_subject_model **model);
void seamlight_subject_model_free(struct seamlight_subject_model *model);
seamlight_status seamlight_set_subject_model(seamlight_context *context,
                                             const struct seamlight_subject_model *model);
seamlight_status seamlight_subject_mask(seamlight_context *context,
                                        const struct seamlight_subject_model *model,
                                        const seamlight_image *src,
                                        const seamlight_image *dst);
typedef struct seamlight_apply_options {
    size_t struct_size;
    const seamlight_resize_options *resize;
    uint32_t has_offset;
    int32_t offset_x;
    int32_t offset_y;
    uint32_t reserved;
} seamlight_apply_options;
typedef struct seamlight_plan_info {
    size_t struct_size;
    uint32_t source_width;
    uint32_t source_height;
    uint32_t has_seams;
    uint32_t is_retargeted;
    uint64_t protected_lost;
    uint64_t marked_left;
} seamlight_plan_info;
seamlight_status seamlight_plan_carve(seamlight_context *context,
                                      const seamlight_image *const *frames,
                                      uint32_t frame_count,
                                      uint32_t width,
                                      uint32_t height,
                                      const seamlight_carve_options *options,
                                      seamlight_plan **plan);
seamlight_status seamlight_plan_erase(seamlight_context *context,
                                      const seamlight_image *const *frames,
                                      uint32_t frame_count,
                                      uint32_t width,
                                      uint32_t height,
                                      const seamlight_carve_options *options,
                                      seamlight_plan **plan);
void seamlight_plan_free(seamlight_plan *plan);
uint32_t seamlight_plan_width(const seamlight_plan *plan);
uint32_t seamlight_plan_height(const seamlight_plan *plan);
seamlight_status seamlight_plan_apply(seamlight_context *context,
                                      const seamlight_plan *plan,
                                      const seamlight_image *src,
                                      const seamlight_image *dst);
seamlight_status seamlight_plan_apply_with(seamlight_context *context,
                                           const seamlight_plan *plan,
                                           const seamlight_image *src,
                                           const seamlight_image *dst,
                                           const struct seamlight_apply_options *options);
seamlight_status seamlight_plan_resizer_new(seamlight_context *context,
                                            const seamlight_plan *plan,
                                            const seamlight_image *src,
                                            const seamlight_image *dst,
                                            const struct seamlight_apply_options *options,
                                            seamlight_region *bounds,
                                            seamlight_resizer **resizer);
seamlight_status seamlight_plan_scaled(seamlight_context *context,
                                       const seamlight_plan *plan,
                                       uint32_t source_width,
                                       uint32_t source_height,
                                       uint32_t width,
                                       uint32_t height,
                                       seamlight_plan **scaled);
seamlight_status seamlight_plan_map_points(seamlight_context *context,
                                           const seamlight_plan *plan,
                                           double *points,
                                           size_t count,
                                           uint32_t inverse,
                                           uint8_t *removed);
seamlight_status seamlight_plan_get_info(seamlight_context *context,
                                         const seamlight_plan *plan,
                                         struct seamlight_plan_info *info,
                                         seamlight_retarget_report *report);
seamlight_status seamlight_plan_save(seamlight_context *context,
                                     const seamlight_plan *plan,
                                     void *buffer,
                                     size_t capacity,
                                     size_t *size);
seamlight_status seamlight_plan_load(seamlight_context *context,
                                     const void *data,
                                     size_t size,
                                     seamlight_plan **plan);
#define SEAMLIGHT_SCALER_SCALE2X 0
#define SEAMLIGHT_SCALER_SCALE3X 1
#define SEAMLIGHT_SCALER_SCALE4X 2
#define SEAMLIGHT_SCALER_EAGLE 3
#define SEAMLIGHT_SCALER_2XSAI 4
#define SEAMLIGHT_SCALER_HQ2X 5
#define SEAMLIGHT_SCALER_HQ3X 6
#define SEAMLIGHT_SCALER_HQ4X 7
#define SEAMLIGHT_SCALER_DEPIXELIZE 8
uint32_t seamlight_scaler_factor(uint32_t scaler);
seamlight_status seamlight_pixel_art(seamlight_context *context,
                                     const seamlight_image *src,
                                     const seamlight_image *dst,
                                     uint32_t scaler);
seamlight_status seamlight_depixelize_to_svg(seamlight_context *context,
                                             const seamlight_image *src,
                                             uint32_t width,
                                             uint32_t height,
                                             int32_t (*take)(void *user,
                                                             const void *data,
                                                             size_t size),
                                             void *user);
#define SEAMLIGHT_FORMAT_AUTO 0
#define SEAMLIGHT_FORMAT_PNG 1
#define SEAMLIGHT_FORMAT_JPEG 2
#define SEAMLIGHT_FORMAT_BMP 3
#define SEAMLIGHT_FORMAT_TIFF 4
#define SEAMLIGHT_FORMAT_WEBP 5
#define SEAMLIGHT_FORMAT_GIF 6
#define SEAMLIGHT_GEOMETRY_AUTO 0
#define SEAMLIGHT_GEOMETRY_SCALED 1
#define SEAMLIGHT_GEOMETRY_REARRANGED 2
typedef struct seamlight_picture seamlight_picture;
typedef struct seamlight_read_options {
    size_t struct_size;
    uint64_t max_pixels;
    uint32_t native;
    uint32_t reserved;
} seamlight_read_options;
typedef struct seamlight_write_options {
    size_t struct_size;
    uint32_t format;
    uint32_t quality;
    uint32_t strip;
    uint32_t background;
    uint32_t lossy;
    uint32_t geometry;
} seamlight_write_options;
seamlight_status seamlight_picture_read(seamlight_context *context,
                                        const char *file,
                                        const struct seamlight_read_options *options,
                                        struct seamlight_picture **picture);
seamlight_status seamlight_picture_read_reduced(seamlight_context *context,
                                                const char *file,
                                                uint32_t width,
                                                uint32_t height,
                                                const struct seamlight_read_options *options,
                                                const seamlight_resize_options *resize_options,
                                                struct seamlight_picture **picture);
seamlight_status seamlight_picture_decode(seamlight_context *context,
                                          const void *data,
                                          size_t size,
                                          const struct seamlight_read_options *options,
                                          struct seamlight_picture **picture);
seamlight_status seamlight_picture_from_image(seamlight_context *context,
                                              const seamlight_image *image,
                                              struct seamlight_picture **picture);
seamlight_status seamlight_picture_new_like(seamlight_context *context,
                                            const struct seamlight_picture *model,
                                            uint32_t width,
                                            uint32_t height,
                                            struct seamlight_picture **picture);
void seamlight_picture_free(struct seamlight_picture *picture);
uint32_t seamlight_picture_frame_count(const struct seamlight_picture *picture);
const seamlight_image *seamlight_picture_frame(const struct seamlight_picture *picture,
                                               uint32_t index);
double seamlight_picture_delay(const struct seamlight_picture *picture, uint32_t index);
const char *seamlight_picture_warnings(const struct seamlight_picture *picture);
const char *seamlight_picture_losses(const struct seamlight_picture *picture);
uint32_t seamlight_picture_is_lossy(const struct seamlight_picture *picture);
const seamlight_curves *seamlight_picture_curves(const struct seamlight_picture *picture);
const uint32_t *seamlight_picture_face(const struct seamlight_picture *picture,
                                       uint32_t index);
seamlight_status seamlight_picture_write(seamlight_context *context,
                                         struct seamlight_picture *picture,
                                         const char *file,
                                         const struct seamlight_write_options *options);
seamlight_status seamlight_picture_encode(seamlight_context *context,
                                          struct seamlight_picture *picture,
                                          const struct seamlight_write_options *options,
                                          int32_t (*take)(void *user, const void *data, size_t size),
                                          void *user);
#ifdef __cplusplus
}
#endif
#endif
