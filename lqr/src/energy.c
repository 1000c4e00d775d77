/* Energies as liblqr defines them, for callers who read them or bring their own. Built-in ones are searched by
 * Seamlight's kernels instead: see search.c. */
#include <math.h>

#include "carver.h"

struct _LqrReadingWindow {
    const Energy *energy;
    const float *image;
    int width, height, channels, x, y;
};

double lqr_rwindow_read(LqrReadingWindow *window, int right, int down, int channel) {
    int radius = window->energy->radius;
    if (right < -radius || right > radius || down < -radius || down > radius) return 0;
    if (right < -window->x || right >= window->width - window->x) return 0;
    if (down < -window->y || down >= window->height - window->y) return 0;
    if (window->energy->reader == LQR_ER_BRIGHTNESS || window->energy->reader == LQR_ER_LUMA) channel = 0;
    if (channel < 0 || channel >= window->channels) return 0;
    size_t pixel = (size_t)(window->y + down) * (size_t)window->width + (size_t)(window->x + right);
    return window->image[pixel * (size_t)window->channels + (size_t)channel];
}

LqrEnergyReaderType lqr_rwindow_get_read_t(LqrReadingWindow *window) { return window->energy->reader; }
int lqr_rwindow_get_radius(LqrReadingWindow *window) { return window->energy->radius; }
int lqr_rwindow_get_channels(LqrReadingWindow *window) { return window->channels; }

LqrRetVal lqr_carver_set_energy_function(LqrCarver *carver, LqrEnergyFunc energy, int radius, LqrEnergyReaderType reader,
                                         void *user) {
    LQR_CATCH_F(carver && !carver->owner && energy && radius >= 0 && (unsigned)reader <= LQR_ER_CUSTOM);
    carver->energy = (Energy){.custom = energy, .user = user, .radius = radius, .reader = reader};
    return LQR_OK;
}

LqrRetVal lqr_carver_set_energy_function_builtin(LqrCarver *carver, LqrEnergyFuncBuiltinType energy) {
    LQR_CATCH_F(carver && !carver->owner && (unsigned)energy <= LQR_EF_NULL);
    bool reads_luma = energy >= LQR_EF_LUMA_GRAD_NORM && energy <= LQR_EF_LUMA_GRAD_XABS;
    carver->energy = (Energy){
        .builtin = reads_luma ? energy - LQR_EF_LUMA_GRAD_NORM + LQR_EF_GRAD_NORM : energy,
        .reader = reads_luma ? LQR_ER_LUMA : LQR_ER_BRIGHTNESS,
    };
    return LQR_OK;
}

void lqr_carver_set_gradient_function(LqrCarver *carver, LqrGradFuncType gradient) {
    static const LqrEnergyFuncBuiltinType energies[] = {
        [LQR_GF_NORM] = LQR_EF_GRAD_NORM, [LQR_GF_SUMABS] = LQR_EF_GRAD_SUMABS, [LQR_GF_XABS] = LQR_EF_GRAD_XABS,
        [LQR_GF_NORM_BIAS] = LQR_EF_NULL, [LQR_GF_YABS] = LQR_EF_NULL,          [LQR_GF_NULL] = LQR_EF_NULL,
    };
    if ((unsigned)gradient <= LQR_GF_NULL) lqr_carver_set_energy_function_builtin(carver, energies[gradient]);
}

/* The change for each pixel along one direction, from both neighbours or the one that exists. */
static float slope(const float *here, int position, int length, ptrdiff_t stride) {
    int before = position > 0, after = position < length - 1;
    return before + after ? (here[after * stride] - here[-before * stride]) / (float)(before + after) : 0;
}

static float energy_at(LqrReadingWindow *window) {
    const Energy *energy = window->energy;
    if (energy->custom) return energy->custom(window->x, window->y, window->width, window->height, window, energy->user);
    const float *here = window->image + (size_t)window->y * (size_t)window->width + window->x;
    float across = slope(here, window->x, window->width, 1), along = slope(here, window->y, window->height, window->width);
    switch (energy->builtin) {
    case LQR_EF_GRAD_NORM: return sqrtf(across * across + along * along);
    case LQR_EF_GRAD_SUMABS: return (fabsf(across) + fabsf(along)) / 2;
    case LQR_EF_GRAD_XABS: return fabsf(across);
    default: return 0;
    }
}

LqrRetVal compute_energy(LqrCarver *carver, float **energies) {
    const Shape *shape = shape_of(carver);
    /* A copy, as a callback may set another energy. */
    const Energy energy = carver->energy;
    float *image = read_image(carver);
    LqrReadingWindow window = {&energy, image, reference_length(shape) - shape->depth, line_count(shape), reader_channels(carver), 0, 0};
    float *out = *energies = image ? allocate((size_t)window.width, (size_t)window.height, sizeof *out) : NULL;
    for (; out && window.y < window.height && usable(carver) == LQR_OK; window.y++) {
        for (window.x = 0; window.x < window.width; window.x++) *out++ = energy_at(&window);
    }
    free(image);
    return *energies ? usable(carver) : LQR_NOMEM;
}

static LqrRetVal write_true_energy(LqrCarver *carver, float *out, bool changes_height) {
    LqrCarver *root = root_of(carver);
    const Shape *shape = &root->shape;
    /* Energies are those of the image without its known seams, which must so be the current one. */
    if (shape->change != -shape->depth) LQR_CATCH(flatten(root));
    LQR_CATCH(turn(root, changes_height));

    float *energies, *bias = NULL;
    LqrRetVal result = compute_energy(carver, &energies);
    if (result == LQR_OK && carver->layers[BIAS].data && !(bias = read_layer(carver, BIAS))) result = LQR_NOMEM;
    size_t length = (size_t)current_length(shape), lines = (size_t)line_count(shape);
    for (size_t line = 0, at = 0; result == LQR_OK && line < lines; line++) {
        for (size_t position = 0; position < length; position++, at++) {
            out[changes_height ? position * lines + line : at] = energies[at] + (bias ? bias[at] / (float)reference_length(shape) : 0);
        }
    }
    free(bias);
    free(energies);
    return result;
}

LqrRetVal lqr_carver_get_true_energy(LqrCarver *carver, float *energies, int orientation) {
    LQR_CATCH_F(carver && energies && (orientation == 0 || orientation == 1));
    LQR_CATCH(begin_work(root_of(carver)));
    return end_work(root_of(carver), write_true_energy(carver, energies, orientation));
}

static size_t pixel_count(LqrCarver *carver) { return (size_t)lqr_carver_get_width(carver) * (size_t)lqr_carver_get_height(carver); }

LqrRetVal lqr_carver_get_energy(LqrCarver *carver, float *energies, int orientation) {
    LQR_CATCH(lqr_carver_get_true_energy(carver, energies, orientation));
    size_t count = pixel_count(carver);
    float low = INFINITY, high = 0;
    for (size_t at = 0; at < count; at++) {
        /* Squeezed first, so that a large bias does not turn all else black. */
        energies[at] /= 1 + fabsf(energies[at]);
        low = fminf(low, energies[at]), high = fmaxf(high, energies[at]);
    }
    for (size_t at = 0; high > low && at < count; at++) energies[at] = (energies[at] - low) / (high - low);
    return LQR_OK;
}

static void store(void *samples, size_t at, LqrColDepth depth, double value) {
    value = fmin(fmax(value, 0), 1);
    switch (depth) {
    case LQR_COLDEPTH_8I: ((uint8_t *)samples)[at] = (uint8_t)(value * 255); break;
    case LQR_COLDEPTH_16I: ((uint16_t *)samples)[at] = (uint16_t)(value * 65535); break;
    case LQR_COLDEPTH_32F: ((float *)samples)[at] = (float)value; break;
    case LQR_COLDEPTH_64F: ((double *)samples)[at] = value; break;
    }
}

LqrRetVal lqr_carver_get_energy_image(LqrCarver *carver, void *pixels, int orientation, LqrColDepth depth, LqrImageType type) {
    LQR_CATCH_F(carver && pixels && (unsigned)depth <= LQR_COLDEPTH_64F && (unsigned)type < LQR_CUSTOM_IMAGE);
    size_t count = pixel_count(carver);
    float *energies = allocate(count, 1, sizeof *energies);
    LQR_CATCH_MEM(energies);
    LqrRetVal result = lqr_carver_get_energy(carver, energies, orientation);
    Channels layout = channels_of_type[type];
    for (size_t pixel = 0, at = 0; result == LQR_OK && pixel < count; pixel++) {
        for (int channel = 0; channel < layout.channels; channel++) {
            double value = type == LQR_CMY_IMAGE || layout.black >= 0 ? 1 - energies[pixel] : energies[pixel];
            if (layout.black >= 0 && channel != layout.black) value = 0;
            store(pixels, at++, depth, channel == layout.alpha ? 1 : value);
        }
    }
    free(energies);
    return result;
}
