/* Has Seamlight find seams, with energy, bias and rigidity in the proportions that liblqr gives them.
 * Each batch of seams is searched in the image that the known ones leave, so those never change. */
#include <math.h>

#include "carver.h"
#include "seamlight.h"

enum {
    LONGEST_STEP = 16,
    MOST_SIDE_SWITCHES = 32,
    /* A custom energy is computed anew after one seam for each this many pixels. */
    PIXELS_PER_CUSTOM_SEAM = 65536,
};

/* Seamlight takes a bias of up to 4, where an edge from black to white is 1. One is left for a custom energy. */
static const double LARGEST_BIAS = 3;
/* To keep a larger bias in proportion the image's contrast is lowered, but only until 8 of its 12 bits are left. */
static const double LEAST_CONTRAST = 1.0 / 16;
static const double LARGEST_RIGIDITY = 1000;

/* Planes of `length` by `lines` values; any may be NULL. */
typedef struct {
    size_t length, lines;
    float *brightness, *custom_energy, *bias, *rigidity_mask;
    int8_t *marks;
    seamlight_carve_options options;
} Search;

typedef struct {
    double low, high;
} Range;

/* The range of the finite values, or 0 to 0. */
static Range range_of(const float *values, size_t count) {
    Range range = {INFINITY, -INFINITY};
    for (size_t at = 0; values && at < count; at++) {
        if (!isfinite(values[at])) continue;
        if (values[at] < range.low) range.low = values[at];
        if (values[at] > range.high) range.high = values[at];
    }
    return range.low <= range.high ? range : (Range){0, 0};
}

/* NaN gives `low`. */
static double clamp(double value, double low, double high) { return value > low ? (value < high ? value : high) : low; }

static void scale(float *values, size_t count, double factor) {
    for (size_t at = 0; values && factor != 1 && at < count; at++) values[at] = (float)(values[at] * factor);
}

static LqrRetVal read_planes(LqrCarver *root, Search *search) {
    if (root->energy.custom) LQR_CATCH(compute_energy(root, &search->custom_energy));
    else if (root->energy.builtin != LQR_EF_NULL) LQR_CATCH_MEM(search->brightness = read_image(root));
    if (root->layers[BIAS].data) LQR_CATCH_MEM(search->bias = read_layer(root, BIAS));
    else if (!search->brightness) LQR_CATCH_MEM(search->bias = allocate(search->length, search->lines, sizeof(float)));
    if (root->layers[RIGIDITY_MASK].data && root->rigidity > 0) {
        LQR_CATCH_MEM(search->rigidity_mask = read_layer(root, RIGIDITY_MASK));
    }
    return usable(root);
}

/* Chooses Seamlight's energy, and returns how many times liblqr's it is; 0 if there is no energy. */
static double choose_energy(const LqrCarver *root, Search *search, Range custom) {
    search->options.bias_only = !search->brightness;
    if (!search->brightness) return custom.high > custom.low ? 1 / (custom.high - custom.low) : 0;
    switch (root->energy.builtin) {
    case LQR_EF_GRAD_NORM: search->options.energy = SEAMLIGHT_ENERGY_GRADIENT; return 2;
    case LQR_EF_GRAD_SUMABS: search->options.energy = SEAMLIGHT_ENERGY_GRADIENT_L1; return 4;
    /* Forward energy is the gradient across the seam, plus the edges that a sideways move makes. */
    default: search->options.energy = SEAMLIGHT_ENERGY_FORWARD; return 2;
    }
}

/* Brings all planes to Seamlight's units. A bias that is still too large becomes a mask, which is absolute. */
static LqrRetVal weigh(const LqrCarver *root, Search *search) {
    size_t count = search->length * search->lines;
    Range custom = range_of(search->custom_energy, count), bias = range_of(search->bias, count);
    double natural_gain = choose_energy(root, search, custom), length = reference_length(&root->shape);
    /* All seams are equally long, so what all pixels share changes no choice. */
    double shared = clamp(0, bias.low, bias.high), peak = fmax(bias.high - shared, shared - bias.low) / length;
    double gain = peak > 0 ? LARGEST_BIAS / peak : natural_gain > 0 ? natural_gain : 1;
    bool overflows = gain < natural_gain * LEAST_CONTRAST;
    if (natural_gain > 0) {
        gain = clamp(gain, natural_gain * LEAST_CONTRAST, natural_gain);
        scale(search->brightness, count, gain / natural_gain);
    }

    if (overflows) LQR_CATCH_MEM(search->marks = allocate(count, 1, 1));
    for (size_t at = 0; search->bias && at < count; at++) {
        double cost = (search->bias[at] - shared) * (gain / length);
        if (overflows && fabs(cost) > LARGEST_BIAS) search->marks[at] = cost > 0 ? 1 : -1;
        cost = clamp(cost, -LARGEST_BIAS, LARGEST_BIAS);
        if (search->custom_energy) cost += (clamp(search->custom_energy[at], custom.low, custom.high) - custom.low) * gain;
        search->bias[at] = (float)cost;
    }

    double stiffest = search->rigidity_mask ? range_of(search->rigidity_mask, count).high : 1;
    if (stiffest > 0) scale(search->rigidity_mask, count, 1 / stiffest);
    search->options.rigidity = (float)clamp(root->rigidity * stiffest / (double)search->lines * gain * 255, 0, LARGEST_RIGIDITY);
    search->options.step_limit = root->step == 0 ? SEAMLIGHT_STEP_LIMIT_STRAIGHT : root->step < LONGEST_STEP ? root->step : LONGEST_STEP;
    return LQR_OK;
}

/* Searching the mirror image makes the other side win between equal seams. */
static seamlight_image describe(const Search *search, float *plane, bool mirrored) {
    return (seamlight_image){
        .struct_size = sizeof(seamlight_image),
        .width = (uint32_t)search->length,
        .height = (uint32_t)search->lines,
        .data = plane && mirrored ? plane + search->length - 1 : plane,
        .layout = SEAMLIGHT_LAYOUT_GRAY,
        .sample = SEAMLIGHT_SAMPLE_F32,
        .row_stride = (ptrdiff_t)(search->length * sizeof *plane),
        .pixel_stride = (mirrored ? -1 : 1) * (ptrdiff_t)sizeof *plane,
    };
}

static void mirror_marks(Search *search) {
    for (size_t line = 0; line < search->lines; line++) {
        int8_t *left = search->marks + line * search->length, *right = left + search->length - 1;
        for (; left < right; left++, right--) {
            int8_t kept = *left;
            *left = *right, *right = kept;
        }
    }
}

/* Fills `positions` with `count` seams, one after another. */
static seamlight_status find_seams(seamlight_context *context, Search *search, bool mirrored, int count, uint32_t *positions) {
    seamlight_image bias = describe(search, search->bias, mirrored), stiffness = describe(search, search->rigidity_mask, mirrored);
    seamlight_image frame = search->brightness ? describe(search, search->brightness, mirrored) : bias;
    const seamlight_image *frames = &frame;
    seamlight_carve_options options = search->options;
    options.struct_size = sizeof options;
    options.bias = search->bias ? &bias : NULL;
    options.rigidity_map = search->rigidity_mask ? &stiffness : NULL;
    if (search->marks && mirrored) mirror_marks(search);

    seamlight_seam_order *order = NULL;
    seamlight_status status = seamlight_set_mask(context, search->marks, frame.width, frame.height, 0);
    if (!status) status = seamlight_seam_order_new(context, &frames, 1, SEAMLIGHT_AXIS_WIDTH, (uint32_t)count, &options, &order);
    for (uint32_t seam = 0; !status && seam < (uint32_t)count; seam++) {
        status = seamlight_seam_order_get_seam(context, order, seam, positions + seam * search->lines, search->lines);
    }
    seamlight_seam_order_free(order);
    return status;
}

static LqrRetVal add_seams(Shape *shape, const Search *search, bool mirrored, int count, const uint32_t *positions) {
    int **unranked = allocate(search->length, 1, sizeof *unranked);
    LQR_CATCH_MEM(unranked);
    for (size_t line = 0; line < search->lines; line++) {
        int *rank = shape->ranks + line * (size_t)reference_length(shape);
        for (size_t kept = 0; kept < search->length; rank++) {
            if (!*rank) unranked[kept++] = rank;
        }
        for (int seam = 0; seam < count; seam++) {
            size_t position = positions[(size_t)seam * search->lines + line];
            *unranked[mirrored ? search->length - 1 - position : position] = shape->depth + seam + 1;
        }
    }
    shape->depth += count;
    free(unranked);
    return LQR_OK;
}

static LqrRetVal from_status(seamlight_status status) {
    if (status == SEAMLIGHT_ERROR_OUT_OF_MEMORY) return LQR_NOMEM;
    if (status == SEAMLIGHT_ERROR_CANCELLED) return LQR_USRCANCEL;
    return status ? LQR_ERROR : LQR_OK;
}

static LqrRetVal search_batch(LqrCarver *root, int count, Meter *meter) {
    Shape *shape = &root->shape;
    Search search = {.length = (size_t)(reference_length(shape) - shape->depth), .lines = (size_t)line_count(shape)};
    seamlight_context *context = seamlight_context_new();
    uint32_t *positions = allocate((size_t)count, search.lines, sizeof *positions);
    bool mirrored = root->mirrors_search;
    LqrRetVal result = context && positions ? read_planes(root, &search) : LQR_NOMEM;
    if (result == LQR_OK) result = weigh(root, &search);
    if (result == LQR_OK) result = from_status(seamlight_set_progress(context, meter_report, meter));
    if (result == LQR_OK) result = from_status(find_seams(context, &search, mirrored, count, positions));
    if (result == LQR_OK) result = add_seams(shape, &search, mirrored, count, positions);
    seamlight_context_free(context);
    void *buffers[] = {positions, search.brightness, search.custom_energy, search.bias, search.rigidity_mask, search.marks};
    for (size_t at = 0; at < sizeof buffers / sizeof *buffers; at++) free(buffers[at]);
    return result;
}

static int smaller(int first, int second) { return first < second ? first : second; }

LqrRetVal deepen(LqrCarver *root, int depth, Meter *meter) {
    Shape *shape = &root->shape;
    const int first = shape->depth, missing = depth - first;
    const double done = meter->done, span = meter->span;
    if (missing > 0 && !shape->ranks) {
        LQR_CATCH_MEM(shape->ranks = allocate((size_t)shape->width, (size_t)shape->height, sizeof *shape->ranks));
    }
    if (missing > 0 && reference_length(shape) == 1) {
        /* Lines of one pixel leave no choice. */
        for (int line = 0; line < line_count(shape); line++) shape->ranks[line] = 1;
        shape->depth = 1;
    }

    /* The first and the last turn are half as long as the others, so that both sides get as many seams. */
    const int switches = root->side_switches < MOST_SIDE_SWITCHES ? (int)root->side_switches : MOST_SIDE_SWITCHES;
    int switched = 0;
    while (shape->depth < depth) {
        int found = shape->depth - first, turn_end = switched < switches ? missing * (2 * switched + 1) / (2 * switches) : missing;
        if (turn_end <= found) {
            root->mirrors_search = !root->mirrors_search;
            switched++;
            continue;
        }
        int count = turn_end - found;
        if (root->energy.custom) count = smaller(count, 1 + (int)((int64_t)shape->width * shape->height / PIXELS_PER_CUSTOM_SEAM));
        meter->done = done + span * found / missing;
        meter->span = span * count / missing;
        if (meter_report(meter, 0)) return LQR_USRCANCEL;
        LQR_CATCH(search_batch(root, count, meter));
    }
    meter->done = done + span;
    return usable(root);
}
