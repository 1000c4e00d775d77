/* The bias and the rigidity mask. Callers give them for the current image, so setting one flattens the carver.
 * Both hold only finite values. */
#include <math.h>

#include "carver.h"

/* A rectangle of values: doubles, or else 8-bit pixels. */
typedef struct {
    const double *values;
    const unsigned char *pixels;
    int channels, width, height, left, top;
} Area;

static double value_at(const Area *area, size_t at) {
    if (area->values) return area->values[at];
    const unsigned char *pixel = area->pixels + at * (size_t)area->channels;
    bool has_alpha = area->channels == 2 || area->channels >= 4;
    int colors = area->channels - has_alpha;
    double sum = 0;
    for (int color = 0; color < colors; color++) sum += pixel[color];
    return sum / (255.0 * colors) * (has_alpha ? pixel[colors] / 255.0 : 1);
}

static float finite_part(double value) { return isnan(value) ? 0 : (float)fmin(fmax(value, -1e30), 1e30); }

static LqrRetVal paint(LqrCarver *carver, int index, Area area, double factor) {
    LQR_CATCH(usable(carver));
    LQR_CATCH_F(index == BIAS || carver->initialised);
    if (factor == 0) return LQR_OK;
    LQR_CATCH_F((area.values || (area.pixels && area.channels >= 1)) && area.width >= 0 && area.height >= 0);
    const Shape *shape = shape_of(carver);
    if (shape->depth) LQR_CATCH(lqr_carver_flatten(carver));
    Layer *layer = &carver->layers[index];
    if (!layer->data) LQR_CATCH_MEM(layer->data = allocate((size_t)shape->width, (size_t)shape->height, sizeof(float)));

    int64_t right = (int64_t)area.left + area.width, bottom = (int64_t)area.top + area.height;
    for (int64_t y = area.top > 0 ? area.top : 0; y < bottom && y < shape->height; y++) {
        for (int64_t x = area.left > 0 ? area.left : 0; x < right && x < shape->width; x++) {
            float *to = (float *)layer->data + y * shape->width + x;
            double value = value_at(&area, (size_t)((y - area.top) * area.width + x - area.left));
            /* A bias counts half, which puts it on the scale that liblqr's callers have tuned for. */
            *to = finite_part(index == BIAS ? *to + value * factor / 2 : value);
        }
    }
    return LQR_OK;
}

static LqrRetVal paint_pixel(LqrCarver *carver, int index, double value, int x, int y) {
    LQR_CATCH_F(carver && x >= 0 && y >= 0 && x < lqr_carver_get_width(carver) && y < lqr_carver_get_height(carver));
    if (index == BIAS && value == 0) return LQR_OK;
    return paint(carver, index, (Area){&value, NULL, 1, 1, 1, x, y}, 1);
}

static void clear(LqrCarver *carver, int index) {
    free(carver->layers[index].data);
    carver->layers[index].data = NULL;
}

void lqr_carver_bias_clear(LqrCarver *carver) { clear(carver, BIAS); }
LqrRetVal lqr_carver_bias_add_xy(LqrCarver *carver, double bias, int x, int y) { return paint_pixel(carver, BIAS, bias, x, y); }

LqrRetVal lqr_carver_bias_add_area(LqrCarver *carver, double *values, int factor, int width, int height, int left, int top) {
    return paint(carver, BIAS, (Area){values, NULL, 1, width, height, left, top}, factor);
}

LqrRetVal lqr_carver_bias_add_rgb_area(LqrCarver *carver, unsigned char *pixels, int factor, int channels, int width,
                                       int height, int left, int top) {
    return paint(carver, BIAS, (Area){NULL, pixels, channels, width, height, left, top}, factor);
}

LqrRetVal lqr_carver_bias_add(LqrCarver *carver, double *values, int factor) {
    LQR_CATCH_F(carver);
    return lqr_carver_bias_add_area(carver, values, factor, lqr_carver_get_width(carver), lqr_carver_get_height(carver), 0, 0);
}

LqrRetVal lqr_carver_bias_add_rgb(LqrCarver *carver, unsigned char *pixels, int factor, int channels) {
    LQR_CATCH_F(carver);
    return lqr_carver_bias_add_rgb_area(carver, pixels, factor, channels, lqr_carver_get_width(carver), lqr_carver_get_height(carver), 0, 0);
}

void lqr_carver_rigmask_clear(LqrCarver *carver) { clear(carver, RIGIDITY_MASK); }

LqrRetVal lqr_carver_rigmask_add_xy(LqrCarver *carver, double share, int x, int y) {
    return paint_pixel(carver, RIGIDITY_MASK, share, x, y);
}

LqrRetVal lqr_carver_rigmask_add_area(LqrCarver *carver, double *values, int width, int height, int left, int top) {
    return paint(carver, RIGIDITY_MASK, (Area){values, NULL, 1, width, height, left, top}, 1);
}

LqrRetVal lqr_carver_rigmask_add_rgb_area(LqrCarver *carver, unsigned char *pixels, int channels, int width, int height,
                                          int left, int top) {
    return paint(carver, RIGIDITY_MASK, (Area){NULL, pixels, channels, width, height, left, top}, 1);
}

LqrRetVal lqr_carver_rigmask_add(LqrCarver *carver, double *values) {
    LQR_CATCH_F(carver);
    return lqr_carver_rigmask_add_area(carver, values, lqr_carver_get_width(carver), lqr_carver_get_height(carver), 0, 0);
}

LqrRetVal lqr_carver_rigmask_add_rgb(LqrCarver *carver, unsigned char *pixels, int channels) {
    LQR_CATCH_F(carver);
    return lqr_carver_rigmask_add_rgb_area(carver, pixels, channels, lqr_carver_get_width(carver), lqr_carver_get_height(carver), 0, 0);
}
