/* What the stand-in's files share.
 *
 * A carver keeps its reference image untouched, and beside it the seams found so far. The current image is never
 * stored: each of its lines is put together on demand. Seamlight only searches, on planes that are made for it,
 * so that pixels of any depth and any number of channels come out exactly as liblqr would blend them. */
#ifndef SEAMLIGHT_LQR_CARVER_H
#define SEAMLIGHT_LQR_CARVER_H

#include <stdatomic.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#include "lqr.h"

/* The size of the reference image, and its seams. A line is a row if the width changes, and a column otherwise. */
typedef struct {
    int width, height;
    bool changes_height;
    /* How many seams are known. */
    int depth;
    /* Line after line, the number of each pixel's seam from 1, or 0. NULL while there are none. */
    int *ranks;
    /* How much longer the current lines are than the reference's: from -depth to depth. */
    int change;
} Shape;

/* Samples for each pixel of the reference image, in packed rows. `data` is NULL if the carver has no such layer. */
typedef struct {
    void *data;
    int channels;
    LqrColDepth depth;
} Layer;

enum { PIXELS, BIAS, RIGIDITY_MASK, LAYER_COUNT };

typedef struct {
    /* Used if `custom` is NULL. */
    LqrEnergyFuncBuiltinType builtin;
    LqrEnergyFunc custom;
    void *user;
    int radius;
    LqrEnergyReaderType reader;
} Energy;

enum { IDLE, BUSY, CANCELLED };

struct _LqrCarverList {
    LqrCarver *carver;
    LqrCarverList *next;
};

struct _LqrCarver {
    /* An attached carver's own shape and state are unused: see root_of(). */
    Shape shape;
    atomic_int state;
    LqrCarver *owner;
    LqrCarverList *followers;
    /* This carver's entry in its owner's list. */
    LqrCarverList entry;

    Layer layers[LAYER_COUNT];
    /* The buffer that the caller gave, for as long as the pixels are in it. */
    bool holds_input, preserves_input;
    LqrImageType type;
    int alpha_channel, black_channel;

    bool initialised, height_first, stores_maps, mirrors_search;
    int step;
    unsigned side_switches;
    float rigidity, enlargement;
    Energy energy;
    LqrProgress *progress;
    LqrVMapList *maps;

    /* Room for the longest line that the reference image can give, and the next pixel to read out. */
    void *line;
    int scan_line, scan_position;
    /* What flattening has made, until it knows that memory suffices for all carvers. */
    void *new_layers[LAYER_COUNT], *new_line;
};

static inline LqrCarver *root_of(LqrCarver *carver) {
    while (carver->owner) carver = carver->owner;
    return carver;
}

static inline Shape *shape_of(LqrCarver *carver) { return &root_of(carver)->shape; }
static inline int line_count(const Shape *shape) { return shape->changes_height ? shape->width : shape->height; }
static inline int reference_length(const Shape *shape) { return shape->changes_height ? shape->height : shape->width; }
static inline int current_length(const Shape *shape) { return reference_length(shape) + shape->change; }
static inline size_t sample_size(LqrColDepth depth) { return (size_t)1 << depth; }
static inline size_t pixel_size(const Layer *layer) { return (size_t)layer->channels * sample_size(layer->depth); }

/* Every call that has a result starts with this. */
static inline LqrRetVal usable(LqrCarver *carver) {
    if (!carver) return LQR_ERROR;
    return atomic_load(&root_of(carver)->state) == CANCELLED ? LQR_USRCANCEL : LQR_OK;
}

/* carver.c */
/* Zeroed memory for a table, or NULL if it cannot be had or its size overflows. */
void *allocate(size_t columns, size_t rows, size_t cell_size);
/* The calls between these two can be cancelled. */
LqrRetVal begin_work(LqrCarver *root);
LqrRetVal end_work(LqrCarver *root, LqrRetVal result);
/* Visits a carver and all that follow it. */
LqrRetVal for_family(LqrCarver *carver, LqrCarverFunc visit, LqrDataTok user);
/* The channels of each image type but the custom one. */
typedef struct {
    int channels, alpha, black;
} Channels;
extern const Channels channels_of_type[LQR_CUSTOM_IMAGE];

/* lines.c */
void *allocate_line(const Layer *layer, int width, int height);
/* Puts together one line of a layer, `change` pixels longer than in the reference image. */
void gather_line(const Shape *shape, const Layer *layer, int line, int change, void *out);
LqrRetVal flatten(LqrCarver *root);
/* Flattens, unless the seams already run that way. */
LqrRetVal turn(LqrCarver *root, bool changes_height);
void set_change(LqrCarver *root, int change);

/* reading.c */
int reader_channels(const LqrCarver *carver);
/* What the energy sees of the image, line after line, with all known seams removed. NULL if memory runs out. */
float *read_image(LqrCarver *carver);
/* The same of the bias or the rigidity mask. */
float *read_layer(LqrCarver *carver, int layer);

/* energy.c */
/* The energy of what read_image() gives, without the bias. */
LqrRetVal compute_energy(LqrCarver *carver, float **energies);

/* progress.c */
typedef struct {
    LqrCarver *root;
    /* The share of a side's change that is done, the share that the running search adds, and the next to report. */
    double done, span, due;
} Meter;

void meter_start(Meter *meter, LqrCarver *root, bool height);
/* Passes on how far the running search is, and returns non-zero once the carver is cancelled. */
int32_t meter_report(void *meter, float share);
void meter_end(Meter *meter, bool height);

/* search.c */
/* Finds seams until `depth` are known. */
LqrRetVal deepen(LqrCarver *root, int depth, Meter *meter);

/* vmap.c */
void free_maps(LqrVMapList *list);

#endif
