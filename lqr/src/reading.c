/* Turns pixels of any depth and colour model into the values, from 0 to 1, that energies read. */
#include "carver.h"

static void normalise(const void *samples, LqrColDepth depth, size_t count, float *out) {
#define NORMALISE(type, scale) \
    for (size_t at = 0; at < count; at++) out[at] = (float)((const type *)samples)[at] * (scale)
    switch (depth) {
    case LQR_COLDEPTH_8I: NORMALISE(uint8_t, 1.0f / 255); break;
    case LQR_COLDEPTH_16I: NORMALISE(uint16_t, 1.0f / 65535); break;
    case LQR_COLDEPTH_32F: NORMALISE(float, 1.0f); break;
    case LQR_COLDEPTH_64F: NORMALISE(double, 1.0f); break;
    }
#undef NORMALISE
}

static inline float alpha_of(const LqrCarver *carver, const float *pixel) {
    return carver->alpha_channel < 0 ? 1 : pixel[carver->alpha_channel];
}

/* The light of one channel. Inks take light away, and black takes it from all of them. */
static inline float light_of(const LqrCarver *carver, const float *pixel, int channel) {
    if (carver->black_channel >= 0) return (1 - pixel[channel]) * (1 - pixel[carver->black_channel]);
    return carver->type == LQR_CMY_IMAGE ? 1 - pixel[channel] : pixel[channel];
}

static bool is_grey(const LqrCarver *carver) { return carver->type == LQR_GREY_IMAGE || carver->type == LQR_GREYA_IMAGE; }

static void read_rgba(const LqrCarver *carver, const float *pixel, size_t count, float *out) {
    if (carver->type == LQR_CUSTOM_IMAGE) return;
    for (; count--; pixel += carver->layers[PIXELS].channels, out += 4) {
        for (int color = 0; color < 3; color++) out[color] = light_of(carver, pixel, is_grey(carver) ? 0 : color);
        out[3] = alpha_of(carver, pixel);
    }
}

static void read_three_colors(const LqrCarver *carver, const float *pixel, size_t count, float *restrict out) {
    static const float even[] = {1.0f / 3, 1.0f / 3, 1.0f / 3}, luma[] = {0.2126f, 0.7152f, 0.0722f};
    const float *weights = carver->energy.reader == LQR_ER_LUMA ? luma : even;
    for (; count--; pixel += carver->layers[PIXELS].channels) {
        float sum = weights[0] * light_of(carver, pixel, 0) + weights[1] * light_of(carver, pixel, 1) +
                    weights[2] * light_of(carver, pixel, 2);
        *out++ = sum * alpha_of(carver, pixel);
    }
}

static void read_mean(const LqrCarver *carver, const float *pixel, size_t count, float *restrict out) {
    int channels = carver->layers[PIXELS].channels;
    int colors = channels - (carver->alpha_channel >= 0) - (carver->black_channel >= 0);
    for (; count--; pixel += channels) {
        float sum = 0;
        for (int channel = 0; channel < channels; channel++) {
            if (channel != carver->alpha_channel && channel != carver->black_channel) sum += light_of(carver, pixel, channel);
        }
        float alone = carver->black_channel < 0 ? 1 : 1 - pixel[carver->black_channel];
        *out++ = (colors ? sum / (float)colors : alone) * alpha_of(carver, pixel);
    }
}

int reader_channels(const LqrCarver *carver) {
    if (carver->energy.reader == LQR_ER_CUSTOM) return carver->layers[PIXELS].channels;
    return carver->energy.reader == LQR_ER_RGBA ? 4 : 1;
}

float *read_image(LqrCarver *carver) {
    const Shape *shape = shape_of(carver);
    const Layer *layer = &carver->layers[PIXELS];
    size_t length = (size_t)(reference_length(shape) - shape->depth), channels = (size_t)reader_channels(carver);
    float *image = allocate(length, (size_t)line_count(shape), channels * sizeof *image);
    float *values = allocate(length, (size_t)layer->channels, sizeof *values);
    void *samples = allocate(length, 1, pixel_size(layer));
    if (!values || !samples) free(image), image = NULL;
    for (int line = 0; image && line < line_count(shape) && usable(carver) == LQR_OK; line++) {
        float *out = image + (size_t)line * length * channels;
        gather_line(shape, layer, line, -shape->depth, samples);
        normalise(samples, layer->depth, length * (size_t)layer->channels, values);
        if (carver->energy.reader == LQR_ER_CUSTOM) memcpy(out, values, length * channels * sizeof *out);
        else if (carver->energy.reader == LQR_ER_RGBA) read_rgba(carver, values, length, out);
        else if (is_grey(carver) || carver->type == LQR_CUSTOM_IMAGE) read_mean(carver, values, length, out);
        else read_three_colors(carver, values, length, out);
    }
    free(samples);
    free(values);
    return image;
}

float *read_layer(LqrCarver *carver, int layer) {
    const Shape *shape = shape_of(carver);
    size_t length = (size_t)(reference_length(shape) - shape->depth);
    float *values = allocate(length, (size_t)line_count(shape), sizeof *values);
    for (int line = 0; values && line < line_count(shape); line++) {
        gather_line(shape, &carver->layers[layer], line, -shape->depth, values + (size_t)line * length);
    }
    return values;
}
