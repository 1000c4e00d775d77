/* Changes one side after the other, and enlarges in passes. It searches only for seams that are not yet known. */
#include "carver.h"
#include "seamlight.h"

/* liblqr has its own copy after a resize, so callers may free a preserved buffer before they read the result. */
static LqrRetVal copy_preserved_input(LqrCarver *carver, LqrDataTok unused) {
    (void)unused;
    if (!carver->holds_input || !carver->preserves_input) return LQR_OK;
    Layer *layer = &carver->layers[PIXELS];
    size_t size = (size_t)shape_of(carver)->width * (size_t)shape_of(carver)->height * pixel_size(layer);
    void *copy = malloc(size);
    LQR_CATCH_MEM(copy);
    layer->data = memcpy(copy, layer->data, size);
    carver->holds_input = false;
    return LQR_OK;
}

static int most_growth(const LqrCarver *root) {
    int growth = (int)((root->enlargement - 1) * (float)reference_length(&root->shape)) - 1;
    return growth > 1 ? growth : 1;
}

static LqrRetVal resize_side(LqrCarver *root, bool height, int target) {
    Shape *shape = &root->shape;
    int distance = abs(target - (height ? lqr_carver_get_height(root) : lqr_carver_get_width(root)));
    if (distance == 0) return LQR_OK;
    /* Without a search only the loaded seams serve, and a refusal leaves them in place. */
    LQR_CATCH_F(root->initialised || (height == shape->changes_height && abs(target - reference_length(shape)) <= shape->depth));

    Meter meter;
    meter_start(&meter, root, height);
    LQR_CATCH(turn(root, height));
    for (;;) {
        int change = target - reference_length(shape);
        if (root->initialised && change > most_growth(root)) change = most_growth(root);
        meter.span = (double)abs(change - shape->change) / distance;
        LQR_CATCH(deepen(root, abs(change), &meter));
        set_change(root, change);
        if (root->stores_maps) LQR_CATCH(lqr_vmap_internal_dump(root));
        if (current_length(shape) == target) break;
        LQR_CATCH(flatten(root));
    }
    meter_end(&meter, height);
    return LQR_OK;
}

static LqrRetVal resize(LqrCarver *root, int width, int height) {
    bool first = root->height_first;
    LQR_CATCH(resize_side(root, first, first ? height : width));
    LQR_CATCH(resize_side(root, !first, first ? width : height));
    set_change(root, root->shape.change);
    return for_family(root, copy_preserved_input, (LqrDataTok){0});
}

LqrRetVal lqr_carver_resize(LqrCarver *carver, int width, int height) {
    LQR_CATCH_F(carver && !carver->owner);
    LQR_CATCH_F(width >= 1 && height >= 1 && width <= SEAMLIGHT_MAX_SIDE && height <= SEAMLIGHT_MAX_SIDE);
    LQR_CATCH(begin_work(carver));
    return end_work(carver, resize(carver, width, height));
}
