/* An editor's Content-Aware Scale tool, from the first drag to the replay of a saved plan: editor_tool PHOTO
 *
 * The document is the photo, a sticker that hangs over its edge, a layer of labels, and a path. The program writes each
 * layer before and after as a PNG, and the plan as scale.plan, into the current folder. */
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "seamlight.h"

enum { TILE = 128, WORKERS = 3, PREVIEW_WIDTH = 320, DRAG_STEPS = 50, LAYERS = 3, PATH_POINTS = 5 };

static seamlight_context *context;

/* An editor would show the message, and leave the document as it is. */
static void must(seamlight_status status) {
    if (status) fprintf(stderr, "%s\n", seamlight_last_error(context)), exit(1);
}

static void *zeroed(size_t count, size_t size) {
    void *block = calloc(count ? count : 1, size);
    if (!block) fprintf(stderr, "out of memory\n"), exit(1);
    return block;
}

static uint32_t smaller(uint32_t first, uint32_t second) { return first < second ? first : second; }

/* The editor's thread pool. The calling thread takes tasks too, so that it can report progress. */

static struct {
    pthread_mutex_t lock;
    pthread_cond_t changed;
    void (*task)(void *data, uint32_t index);
    void *data;
    uint32_t count, started, ended;
    unsigned long total;
    int is_closing;
} pool = {.lock = PTHREAD_MUTEX_INITIALIZER, .changed = PTHREAD_COND_INITIALIZER};

/* Runs a task if one is waiting, and else waits for news. The lock is held. */
static void take_turn(void) {
    if (pool.started == pool.count) {
        pthread_cond_wait(&pool.changed, &pool.lock);
        return;
    }
    uint32_t index = pool.started++;
    pthread_mutex_unlock(&pool.lock);
    pool.task(pool.data, index);
    pthread_mutex_lock(&pool.lock);
    if (++pool.ended == pool.count) pthread_cond_broadcast(&pool.changed);
}

static void *work(void *unused) {
    pthread_mutex_lock(&pool.lock);
    while (!pool.is_closing) take_turn();
    pthread_mutex_unlock(&pool.lock);
    return unused;
}

static void parallel_for(void *user, uint32_t count, void (*task)(void *data, uint32_t index), void *data) {
    (void)user;
    pthread_mutex_lock(&pool.lock);
    pool.task = task, pool.data = data, pool.count = count, pool.started = pool.ended = 0, pool.total += count;
    pthread_cond_broadcast(&pool.changed);
    while (pool.ended < count) take_turn();
    pthread_mutex_unlock(&pool.lock);
}

/* The editor's allocator, which keeps accounts. Blocks may come back on any thread. */

static struct {
    pthread_mutex_t lock;
    size_t used, peak;
} memory = {.lock = PTHREAD_MUTEX_INITIALIZER};

static void *allocate(void *user, size_t size) {
    (void)user;
    void *block = malloc(size);
    pthread_mutex_lock(&memory.lock);
    if (block) memory.used += size;
    if (memory.used > memory.peak) memory.peak = memory.used;
    pthread_mutex_unlock(&memory.lock);
    return block;
}

static void release(void *user, void *block, size_t size) {
    (void)user;
    free(block);
    pthread_mutex_lock(&memory.lock);
    memory.used -= size;
    pthread_mutex_unlock(&memory.lock);
}

/* The editor's layers: square tiles, at an offset on the canvas. */

typedef struct {
    const char *name;
    int32_t x, y;
    uint32_t width, height, layout, filter;
    uint8_t *tiles;
} Layer;

static size_t pixel_size(const Layer *layer) { return layer->layout == SEAMLIGHT_LAYOUT_GRAY ? 1 : 4; }
static size_t tile_count(uint32_t length) { return (length + TILE - 1) / TILE; }

static Layer with_blank_tiles(Layer layer) {
    layer.tiles = zeroed(tile_count(layer.width) * tile_count(layer.height), TILE * TILE * pixel_size(&layer));
    return layer;
}

static uint8_t *pixel_at(const Layer *layer, uint32_t x, uint32_t y) {
    size_t tile = y / TILE * tile_count(layer->width) + x / TILE;
    return layer->tiles + ((tile * TILE + y % TILE) * TILE + x % TILE) * pixel_size(layer);
}

static seamlight_image describe(const Layer *layer, uint32_t width, uint32_t height, void *data) {
    return (seamlight_image){
        .struct_size = sizeof(seamlight_image), .width = width, .height = height, .data = data, .layout = layer->layout};
}

/* The tile whose corner is at x, y, where it lies. */
static seamlight_image tile_at(const Layer *layer, uint32_t x, uint32_t y) {
    uint32_t width = smaller(TILE, layer->width - x), height = smaller(TILE, layer->height - y);
    seamlight_image tile = describe(layer, width, height, pixel_at(layer, x, y));
    tile.row_stride = (ptrdiff_t)(TILE * pixel_size(layer));
    return tile;
}

/* A packed copy of a region, whose data the caller frees. */
static seamlight_image fetch(const Layer *layer, seamlight_region region) {
    uint8_t *packed = zeroed((size_t)region.width * region.height, pixel_size(layer)), *to = packed;
    for (uint32_t y = region.y; y < region.y + region.height; y++) {
        for (uint32_t x = region.x, run; x < region.x + region.width; x += run, to += run * pixel_size(layer)) {
            run = smaller(TILE - x % TILE, region.x + region.width - x);
            memcpy(to, pixel_at(layer, x, y), run * pixel_size(layer));
        }
    }
    return describe(layer, region.width, region.height, packed);
}

static seamlight_image fetch_all(const Layer *layer) {
    return fetch(layer, (seamlight_region){sizeof(seamlight_region), 0, 0, layer->width, layer->height});
}

/* Writes the layer as STAGE-NAME.png, and frees it. */
static void close_layer(Layer *layer, const char *stage) {
    printf("%s %s: %ux%u at %d,%d\n", stage, layer->name, layer->width, layer->height, layer->x, layer->y);
    if (layer->width) {
        char path[64];
        seamlight_image all = fetch_all(layer);
        seamlight_picture *picture = NULL;
        snprintf(path, sizeof path, "%s-%s.png", stage, layer->name);
        must(seamlight_picture_from_image(context, &all, &picture));
        must(seamlight_picture_write(context, picture, path, NULL));
        seamlight_picture_free(picture);
        free(all.data);
    }
    free(layer->tiles);
}

static void open_document(const char *path, Layer layers[LAYERS]) {
    seamlight_picture *picture = NULL;
    must(seamlight_picture_read(context, path, NULL, &picture));
    const seamlight_image *frame = seamlight_picture_frame(picture, 0);
    const uint32_t width = frame->width, height = frame->height, rgba = SEAMLIGHT_LAYOUT_RGBA, side = height / 3 + 1;
    layers[0] = with_blank_tiles((Layer){"photo", 0, 0, width, height, rgba, SEAMLIGHT_FILTER_AUTO, NULL});
    layers[1] = with_blank_tiles((Layer){"sticker", (int32_t)width / 2, -(int32_t)side / 4, side, side, rgba, SEAMLIGHT_FILTER_MITCHELL, NULL});
    layers[2] = with_blank_tiles((Layer){"labels", 0, 0, width, height, SEAMLIGHT_LAYOUT_GRAY, SEAMLIGHT_FILTER_NEAREST, NULL});

    seamlight_image photo = fetch_all(&layers[0]);
    must(seamlight_convert(context, frame, &photo));
    for (uint32_t y = 0; y < height; y++) {
        for (uint32_t x = 0; x < width; x++) {
            memcpy(pixel_at(&layers[0], x, y), (uint8_t *)photo.data + 4 * ((size_t)y * width + x), 4);
            *pixel_at(&layers[2], x, y) = (uint8_t)((x / 40 + y / 40) % 4 * 85);
            if (x < side && y < side) memcpy(pixel_at(&layers[1], x, y), (x + y) / 16 % 2 ? "\xff\xc0\0\xff" : "\0\0\0\x80", 4);
        }
    }
    free(photo.data);
    seamlight_picture_free(picture);
}

/* The tool. */

/* 1. The user drags the right edge of a small preview. Each plan stays near the last, and reuses its look at the picture. */
static seamlight_plan *drag(const Layer *photo, const seamlight_image *preview) {
    seamlight_image shown = describe(photo, preview->width, preview->height, zeroed((size_t)preview->width * preview->height, 4));
    seamlight_plan *plan = NULL;
    for (int step = 0; step < DRAG_STEPS; step++) {
        seamlight_retarget_report report = {.struct_size = sizeof report};
        seamlight_retarget_options options = {.struct_size = sizeof options, .report = &report, .previous = plan};
        seamlight_plan *next = NULL;
        shown.width -= 2;
        must(seamlight_plan_retarget(context, &preview, 1, shown.width, shown.height, &options, &next));
        must(seamlight_plan_apply(context, next, preview, &shown));
        printf("drag to %u: shows %.2f to %.2f\n", shown.width, report.crop_x, report.crop_x + report.crop_width);
        seamlight_plan_free(plan);
        plan = next;
    }
    Layer last = with_blank_tiles((Layer){"preview", 0, 0, shown.width, shown.height, photo->layout, 0, NULL});
    for (uint32_t at = 0; at < shown.width * shown.height; at++) {
        memcpy(pixel_at(&last, at % shown.width, at / shown.width), (uint8_t *)shown.data + 4 * at, 4);
    }
    close_layer(&last, "dragged");
    free(shown.data);
    return plan;
}

/* 3. Each layer goes through the plan tile by tile, with its own filter. The new one is only as large as it needs to be. */
static Layer transformed(const Layer *layer, const seamlight_plan *plan) {
    seamlight_resize_options resize = {.struct_size = sizeof resize, .filter = layer->filter};
    seamlight_apply_options options = {
        .struct_size = sizeof options, .resize = &resize, .has_offset = 1, .offset_x = layer->x, .offset_y = layer->y};
    seamlight_image whole = describe(layer, layer->width, layer->height, NULL);
    seamlight_image canvas = describe(layer, seamlight_plan_width(plan), seamlight_plan_height(plan), NULL);
    seamlight_region bounds = {.struct_size = sizeof bounds};
    seamlight_resizer *resizer = NULL;
    must(seamlight_plan_resizer_new(context, plan, &whole, &canvas, &options, &bounds, &resizer));

    Layer result = *layer;
    result.x = (int32_t)bounds.x, result.y = (int32_t)bounds.y, result.width = bounds.width, result.height = bounds.height;
    result = with_blank_tiles(result);
    for (uint32_t y = 0; y < result.height; y += TILE) {
        for (uint32_t x = 0; x < result.width; x += TILE) {
            seamlight_image dst = tile_at(&result, x, y);
            seamlight_region tile = {sizeof tile, bounds.x + x, bounds.y + y, dst.width, dst.height}, needed = tile;
            must(seamlight_resizer_tile_source(context, resizer, &tile, &needed));
            seamlight_image src = fetch(layer, needed);
            must(seamlight_resizer_render_tile(context, resizer, needed.width ? &src : NULL, needed.x, needed.y, &dst, tile.x, tile.y));
            free(src.data);
        }
    }
    seamlight_resizer_free(resizer);
    return result;
}

static void commit(const Layer layers[LAYERS], const seamlight_plan *plan, const char *stage) {
    for (int index = 0; index < LAYERS; index++) {
        Layer result = transformed(&layers[index], plan);
        close_layer(&result, stage);
    }
    /* 4. The path follows. */
    double path[PATH_POINTS][2];
    uint8_t removed[PATH_POINTS];
    for (int at = 0; at < PATH_POINTS; at++) {
        path[at][0] = layers[0].width * (0.02 + 0.24 * at), path[at][1] = layers[0].height * (at % 2 ? 0.3 : 0.7);
    }
    must(seamlight_plan_map_points(context, plan, &path[0][0], PATH_POINTS, 0, removed));
    for (int at = 0; at < PATH_POINTS; at++) {
        printf("%s point: %.3f,%.3f%s\n", stage, path[at][0], path[at][1], removed[at] ? " (cut off)" : "");
    }
}

/* 5. The plan is kept with the document, to be replayed later or on another machine. */
static seamlight_plan *saved_and_loaded(const seamlight_plan *plan) {
    size_t size = 0;
    must(seamlight_plan_save(context, plan, NULL, 0, &size));
    void *bytes = zeroed(size, 1);
    must(seamlight_plan_save(context, plan, bytes, size, &size));
    FILE *file = fopen("scale.plan", "wb");
    if (!file || fwrite(bytes, 1, size, file) != size || fclose(file)) perror("scale.plan"), exit(1);
    seamlight_plan *loaded = NULL;
    must(seamlight_plan_load(context, bytes, size, &loaded));
    free(bytes);
    return loaded;
}

int main(int argc, char **argv) {
    if (argc != 2) return fprintf(stderr, "usage: %s PHOTO\n", argv[0]), 2;
    pthread_t workers[WORKERS];
    for (int at = 0; at < WORKERS; at++) {
        if (pthread_create(&workers[at], NULL, work, NULL)) return fprintf(stderr, "cannot start a thread\n"), 1;
    }
    context = seamlight_context_new();
    must(seamlight_set_threads(context, WORKERS + 1));
    must(seamlight_set_parallel_for(context, parallel_for, NULL));
    must(seamlight_set_allocator(context, allocate, release, NULL));

    Layer layers[LAYERS];
    open_document(argv[1], layers);
    const uint32_t width = layers[0].width, height = layers[0].height;
    const uint32_t preview_height = (uint32_t)(((uint64_t)height * PREVIEW_WIDTH + width - 1) / width);
    seamlight_image photo = fetch_all(&layers[0]);
    seamlight_image preview = describe(&layers[0], PREVIEW_WIDTH, preview_height, zeroed(preview_height, PREVIEW_WIDTH * 4));
    must(seamlight_resize(context, &photo, &preview, NULL));
    free(photo.data);

    seamlight_plan *small = drag(&layers[0], &preview), *plan = NULL;
    /* 2. Letting go commits what the preview showed. */
    uint32_t new_width = (uint32_t)(((uint64_t)width * seamlight_plan_width(small) + PREVIEW_WIDTH - 1) / PREVIEW_WIDTH);
    must(seamlight_plan_scaled(context, small, width, height, new_width, height, &plan));
    commit(layers, plan, "committed");
    seamlight_plan *replay = saved_and_loaded(plan);
    commit(layers, replay, "replayed");

    for (int index = 0; index < LAYERS; index++) close_layer(&layers[index], "original");
    seamlight_plan_free(small);
    seamlight_plan_free(plan);
    seamlight_plan_free(replay);
    seamlight_context_free(context);
    free(preview.data);
    pthread_mutex_lock(&pool.lock);
    pool.is_closing = 1;
    pthread_cond_broadcast(&pool.changed);
    pthread_mutex_unlock(&pool.lock);
    for (int at = 0; at < WORKERS; at++) pthread_join(workers[at], NULL);
    printf("host: %lu tasks, %zu bytes at the peak, %zu left\n", pool.total, memory.peak, memory.used);
    return 0;
}
