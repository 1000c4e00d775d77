/* Puts the current image together from the reference image and its seams: to read it out, or to flatten it. */
#include "carver.h"

void *allocate_line(const Layer *layer, int width, int height) {
    return allocate(2, (size_t)(width > height ? width : height), pixel_size(layer));
}

/* The mean of two pixels' stored values. Integers round down. */
static void blend(const Layer *layer, const void *first, const void *second, void *out) {
#define BLEND(type)                                                                             \
    for (int channel = 0; channel < layer->channels; channel++)                                 \
        ((type *)out)[channel] = (type)((((const type *)first)[channel] + (double)((const type *)second)[channel]) / 2)
    switch (layer->depth) {
    case LQR_COLDEPTH_8I: BLEND(uint8_t); break;
    case LQR_COLDEPTH_16I: BLEND(uint16_t); break;
    case LQR_COLDEPTH_32F: BLEND(float); break;
    case LQR_COLDEPTH_64F: BLEND(double); break;
    }
#undef BLEND
}

static inline __attribute__((always_inline)) void gather_sized(const Shape *shape, const Layer *layer, int line,
                                                               int change, char *out, size_t size) {
    int length = reference_length(shape);
    size_t row = (size_t)shape->width * size, stride = shape->changes_height ? row : size;
    const char *pixel = (const char *)layer->data + (size_t)line * (shape->changes_height ? size : row);
    const int *ranks = change ? shape->ranks + (size_t)line * (size_t)length : NULL;
    for (int position = 0; position < length; position++, pixel += stride) {
        if (ranks && ranks[position] && ranks[position] <= abs(change)) {
            if (change < 0) continue;
            blend(layer, position ? pixel - stride : pixel, pixel, out);
            out += size;
        }
        memcpy(out, pixel, size);
        out += size;
    }
}

void gather_line(const Shape *shape, const Layer *layer, int line, int change, void *out) {
    /* A copy of a known size is a single move, where one of any size is a call. */
    switch (pixel_size(layer)) {
    case 3: gather_sized(shape, layer, line, change, out, 3); break;
    case 4: gather_sized(shape, layer, line, change, out, 4); break;
    case 8: gather_sized(shape, layer, line, change, out, 8); break;
    case 16: gather_sized(shape, layer, line, change, out, 16); break;
    default: gather_sized(shape, layer, line, change, out, pixel_size(layer));
    }
}

static LqrRetVal gather_layer(LqrCarver *carver, const Layer *layer, char *out) {
    const Shape *shape = shape_of(carver);
    size_t size = pixel_size(layer), length = (size_t)current_length(shape), lines = (size_t)line_count(shape);
    char *column = shape->changes_height ? allocate(length, 1, size) : NULL;
    LQR_CATCH_MEM(column || !shape->changes_height);
    for (size_t line = 0; line < lines && usable(carver) == LQR_OK; line++) {
        gather_line(shape, layer, (int)line, shape->change, column ? column : out + line * length * size);
        for (size_t y = 0; column && y < length; y++) memcpy(out + (y * lines + line) * size, column + y * size, size);
    }
    free(column);
    return usable(carver);
}

static LqrRetVal make_new_layers(LqrCarver *carver, LqrDataTok unused) {
    (void)unused;
    int width = lqr_carver_get_width(carver), height = lqr_carver_get_height(carver);
    LQR_CATCH_MEM(carver->new_line = allocate_line(&carver->layers[PIXELS], width, height));
    for (int index = 0; index < LAYER_COUNT; index++) {
        const Layer *layer = &carver->layers[index];
        if (!layer->data) continue;
        LQR_CATCH_MEM(carver->new_layers[index] = allocate((size_t)width, (size_t)height, pixel_size(layer)));
        LQR_CATCH(gather_layer(carver, layer, carver->new_layers[index]));
    }
    return LQR_OK;
}

static void swap(void **first, void **second) {
    void *kept = *first;
    *first = *second;
    *second = kept;
}

static LqrRetVal settle_new_layers(LqrCarver *carver, LqrDataTok keeps) {
    if (keeps.integer) {
        if (carver->holds_input && carver->preserves_input) carver->layers[PIXELS].data = NULL;
        carver->holds_input = false;
        swap(&carver->line, &carver->new_line);
        for (int index = 0; index < LAYER_COUNT; index++) swap(&carver->layers[index].data, &carver->new_layers[index]);
    }
    free(carver->new_line);
    carver->new_line = NULL;
    for (int index = 0; index < LAYER_COUNT; index++) {
        free(carver->new_layers[index]);
        carver->new_layers[index] = NULL;
    }
    return LQR_OK;
}

LqrRetVal flatten(LqrCarver *root) {
    Shape *shape = &root->shape;
    if (shape->change) {
        LqrRetVal result = for_family(root, make_new_layers, (LqrDataTok){0});
        for_family(root, settle_new_layers, (LqrDataTok){.integer = result == LQR_OK});
        LQR_CATCH(result);
    }
    free(shape->ranks);
    *shape = (Shape){.width = lqr_carver_get_width(root), .height = lqr_carver_get_height(root), .changes_height = shape->changes_height};
    set_change(root, 0);
    return LQR_OK;
}

LqrRetVal lqr_carver_flatten(LqrCarver *carver) {
    LQR_CATCH_F(carver);
    LqrCarver *root = root_of(carver);
    LQR_CATCH(begin_work(root));
    return end_work(root, flatten(root));
}

LqrRetVal turn(LqrCarver *root, bool changes_height) {
    if (root->shape.changes_height == changes_height) return LQR_OK;
    LQR_CATCH(flatten(root));
    root->shape.changes_height = changes_height;
    return LQR_OK;
}

static LqrRetVal reset_scan(LqrCarver *carver, LqrDataTok unused) {
    (void)unused;
    lqr_carver_scan_reset(carver);
    return LQR_OK;
}

void set_change(LqrCarver *root, int change) {
    root->shape.change = change;
    for_family(root, reset_scan, (LqrDataTok){0});
}
