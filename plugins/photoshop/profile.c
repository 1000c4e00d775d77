/* Reads the curves and the primaries of a matrix profile. Every read is checked against the profile's size. */
#include "profile.h"

#include <math.h>
#include <string.h>

#include "seamlight.h"

typedef struct {
    const uint8_t *at;
    size_t size;
} bytes;

static uint32_t u16_at(const uint8_t *at) { return (uint32_t)at[0] << 8 | at[1]; }
static uint32_t u32_at(const uint8_t *at) { return u16_at(at) << 16 | u16_at(at + 2); }
static double fixed_at(const uint8_t *at) { return (int32_t)u32_at(at) / 65536.0; }

/* Empty if there is no such tag. */
static bytes find_tag(bytes icc, const char *name) {
    size_t count = u32_at(icc.at + 128);
    for (size_t entry = 132; count > 0 && entry + 12 <= icc.size; count--, entry += 12) {
        size_t start = u32_at(icc.at + entry + 4), size = u32_at(icc.at + entry + 8);
        if (!memcmp(icc.at + entry, name, 4) && start + size <= icc.size) return (bytes){icc.at + start, size};
    }
    return (bytes){0};
}

static double sampled_curve(bytes tag, double x) {
    size_t count = u32_at(tag.at + 8);
    const uint8_t *samples = tag.at + 12;
    if (tag.size < 12 + 2 * count) return NAN;
    if (count < 2) return count ? pow(x, u16_at(samples) / 256.0) : x;
    double place = x * (double)(count - 1);
    size_t below = x < 1 ? (size_t)place : count - 2;
    double low = u16_at(samples + 2 * below), high = u16_at(samples + 2 * below + 2);
    return (low + (high - low) * (place - (double)below)) / 65535;
}

static double parametric_curve(bytes tag, double x) {
    static const size_t COUNTS[] = {1, 3, 4, 5, 7};
    uint32_t kind = u16_at(tag.at + 8);
    double values[7] = {1, 1};
    if (kind > 4 || tag.size < 12 + 4 * COUNTS[kind]) return NAN;
    for (size_t i = 0; i < COUNTS[kind]; i++) values[i] = fixed_at(tag.at + 12 + 4 * i);
    double power = pow(fmax(0, values[1] * x + values[2]), values[0]);
    if (kind < 3) return power + values[3];
    return x >= values[4] ? power + values[5] : values[3] * x + values[6];
}

static int tabulate(bytes tag, float table[CURVE_POINTS]) {
    if (tag.size < 12) return 0;
    int is_sampled = !memcmp(tag.at, "curv", 4);
    if (!is_sampled && memcmp(tag.at, "para", 4)) return 0;
    for (int i = 0; i < CURVE_POINTS; i++) {
        double light = (is_sampled ? sampled_curve : parametric_curve)(tag, i / (CURVE_POINTS - 1.0));
        if (isnan(light)) return 0;
        /* Measured curves dip here and there, and the library takes none that falls. */
        table[i] = (float)fmax(i ? table[i - 1] : 0, fmin(light, 1));
    }
    return table[CURVE_POINTS - 1] - table[0] > 0.5f;
}

static double standard_curve(uint32_t transfer, double x) {
    if (transfer == SEAMLIGHT_TRANSFER_SRGB) return x <= 0.04045 ? x / 12.92 : pow((x + 0.055) / 1.055, 2.4);
    return transfer == SEAMLIGHT_TRANSFER_LINEAR ? x : pow(x, transfer == SEAMLIGHT_TRANSFER_GAMMA_22 ? 2.2 : 1.8);
}

/* The library's own curves are exact in the shadows, where a table of a pure power is not. */
static uint32_t matching_transfer(const profile *found, int colors) {
    for (uint32_t transfer = SEAMLIGHT_TRANSFER_SRGB; transfer < SEAMLIGHT_TRANSFER_CUSTOM; transfer++) {
        double worst = 0;
        for (int i = 0; i < CURVE_POINTS; i += 15) {
            double light = standard_curve(transfer, i / (CURVE_POINTS - 1.0));
            for (int color = 0; color < colors; color++) worst = fmax(worst, fabs(found->curves[color][i] - light));
        }
        if (worst < 5e-4) return transfer;
    }
    return SEAMLIGHT_TRANSFER_CUSTOM;
}

static void read_primaries(bytes icc, profile *found) {
    /* From XYZ under the D50 light of all profiles. */
    static const double XYZ_TO_SRGB[3][3] = {{3.1339, -1.6169, -0.4906}, {-0.9788, 1.9161, 0.0335}, {0.0719, -0.2290, 1.4052}};
    bytes tags[3] = {find_tag(icc, "rXYZ"), find_tag(icc, "gXYZ"), find_tag(icc, "bXYZ")};
    if (tags[0].size < 20 || tags[1].size < 20 || tags[2].size < 20) return;
    for (int to = 0; to < 3; to++) {
        for (int from = 0; from < 3; from++) {
            double sum = 0;
            for (int i = 0; i < 3; i++) sum += XYZ_TO_SRGB[to][i] * fixed_at(tags[from].at + 8 + 4 * i);
            found->to_srgb[to][from] = (float)sum;
        }
    }
}

void read_profile(profile *found, const uint8_t *icc, size_t size, int colors) {
    static const char *const RGB_CURVES[] = {"rTRC", "gTRC", "bTRC"};
    memset(found, 0, sizeof *found);
    found->transfer = SEAMLIGHT_TRANSFER_SRGB;
    for (int i = 0; i < 3; i++) found->to_srgb[i][i] = 1;
    /* CMYK profiles have no curves. The inks are stored inverted, as light, so the sRGB curve suits them. */
    if (!icc || size < 132 || colors == 4 || memcmp(icc + 16, colors == 1 ? "GRAY" : "RGB ", 4)) return;
    bytes whole = {icc, size};
    if (colors == 3) read_primaries(whole, found);
    for (int color = 0; color < colors; color++) {
        if (!tabulate(find_tag(whole, colors == 1 ? "kTRC" : RGB_CURVES[color]), found->curves[color])) return;
    }
    found->transfer = matching_transfer(found, colors);
}
