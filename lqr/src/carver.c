/* A carver's life, its settings, and the carvers attached to it. */
#include "carver.h"

#include <math.h>

#include "seamlight.h"

const Channels channels_of_type[LQR_CUSTOM_IMAGE] = {
    [LQR_GREY_IMAGE] = {1, -1, -1}, [LQR_GREYA_IMAGE] = {2, 1, -1}, [LQR_RGB_IMAGE] = {3, -1, -1},
    [LQR_RGBA_IMAGE] = {4, 3, -1},  [LQR_CMY_IMAGE] = {3, -1, -1},  [LQR_CMYK_IMAGE] = {4, -1, 3},
    [LQR_CMYKA_IMAGE] = {5, 4, 3},
};

void *allocate(size_t columns, size_t rows, size_t cell_size) {
    return rows && columns > SIZE_MAX / rows ? NULL : calloc(columns * rows, cell_size);
}

LqrCarver *lqr_carver_new_ext(void *pixels, int width, int height, int channels, LqrColDepth depth) {
    static const LqrImageType guesses[] = {LQR_GREY_IMAGE, LQR_GREYA_IMAGE, LQR_RGB_IMAGE, LQR_RGBA_IMAGE, LQR_CMYKA_IMAGE};
    if (!pixels || channels < 1 || (unsigned)depth > LQR_COLDEPTH_64F) return NULL;
    if (width < 1 || height < 1 || width > SEAMLIGHT_MAX_SIDE || height > SEAMLIGHT_MAX_SIDE) return NULL;
    LqrCarver *carver = malloc(sizeof *carver);
    if (!carver) return NULL;
    *carver = (LqrCarver){
        .shape = {.width = width, .height = height},
        .state = IDLE,
        .entry = {carver, NULL},
        .layers = {[PIXELS] = {pixels, channels, depth},
                   [BIAS] = {NULL, 1, LQR_COLDEPTH_32F},
                   [RIGIDITY_MASK] = {NULL, 1, LQR_COLDEPTH_32F}},
        .holds_input = true,
        .enlargement = 2,
    };
    carver->line = allocate_line(&carver->layers[PIXELS], width, height);
    if (!carver->line) return free(carver), NULL;
    lqr_carver_set_image_type(carver, channels <= 5 ? guesses[channels - 1] : LQR_CUSTOM_IMAGE);
    lqr_carver_set_energy_function_builtin(carver, LQR_EF_GRAD_XABS);
    return carver;
}

LqrCarver *lqr_carver_new(unsigned char *pixels, int width, int height, int channels) {
    return lqr_carver_new_ext(pixels, width, height, channels, LQR_COLDEPTH_8I);
}

void lqr_carver_destroy(LqrCarver *carver) {
    if (!carver) return;
    while (carver->followers) lqr_carver_destroy(carver->followers->carver);
    if (carver->owner) {
        LqrCarverList **link = &carver->owner->followers;
        while (*link != &carver->entry) link = &(*link)->next;
        *link = carver->entry.next;
    }
    if (carver->holds_input && carver->preserves_input) carver->layers[PIXELS].data = NULL;
    for (int layer = 0; layer < LAYER_COUNT; layer++) free(carver->layers[layer].data);
    free_maps(carver->maps);
    free(carver->shape.ranks);
    free(carver->progress);
    free(carver->line);
    free(carver);
}

LqrRetVal lqr_carver_init(LqrCarver *carver, int step, float rigidity) {
    LQR_CATCH(usable(carver));
    LQR_CATCH_F(!carver->initialised && step >= 0 && rigidity >= 0 && isfinite(rigidity));
    carver->initialised = true;
    carver->step = step;
    carver->rigidity = rigidity;
    return LQR_OK;
}

LqrRetVal begin_work(LqrCarver *root) {
    int state = IDLE;
    if (atomic_compare_exchange_strong(&root->state, &state, BUSY)) return LQR_OK;
    return state == CANCELLED ? LQR_USRCANCEL : LQR_ERROR;
}

LqrRetVal end_work(LqrCarver *root, LqrRetVal result) {
    int state = BUSY;
    return atomic_compare_exchange_strong(&root->state, &state, IDLE) ? result : LQR_USRCANCEL;
}

LqrRetVal lqr_carver_cancel(LqrCarver *carver) {
    LQR_CATCH_F(carver && !carver->owner);
    int state = BUSY;
    atomic_compare_exchange_strong(&carver->state, &state, CANCELLED);
    return LQR_OK;
}

LqrRetVal lqr_carver_set_image_type(LqrCarver *carver, LqrImageType type) {
    LQR_CATCH(usable(carver));
    LQR_CATCH_F((unsigned)type <= LQR_CUSTOM_IMAGE);
    int count = carver->layers[PIXELS].channels;
    Channels channels = type == LQR_CUSTOM_IMAGE ? (Channels){count, -1, -1} : channels_of_type[type];
    LQR_CATCH_F(channels.channels == count);
    carver->type = type;
    carver->alpha_channel = channels.alpha;
    carver->black_channel = channels.black;
    return LQR_OK;
}

/* A channel is either alpha or black, so it leaves its other role. */
static LqrRetVal set_role(LqrCarver *carver, int channel, int *role, int *other_role) {
    LQR_CATCH_F(channel < carver->layers[PIXELS].channels);
    *role = channel < 0 ? -1 : channel;
    if (*other_role == *role) *other_role = -1;
    carver->type = LQR_CUSTOM_IMAGE;
    return LQR_OK;
}

LqrRetVal lqr_carver_set_alpha_channel(LqrCarver *carver, int channel) {
    LQR_CATCH(usable(carver));
    return set_role(carver, channel, &carver->alpha_channel, &carver->black_channel);
}

LqrRetVal lqr_carver_set_black_channel(LqrCarver *carver, int channel) {
    LQR_CATCH(usable(carver));
    return set_role(carver, channel, &carver->black_channel, &carver->alpha_channel);
}

LqrRetVal lqr_carver_set_enl_step(LqrCarver *carver, float factor) {
    LQR_CATCH_F(factor > 1 && factor <= 2);
    LQR_CATCH(usable(carver));
    carver->enlargement = factor;
    return LQR_OK;
}

void lqr_carver_set_preserve_input_image(LqrCarver *carver) { carver->preserves_input = true; }
void lqr_carver_set_resize_order(LqrCarver *carver, LqrResizeOrder order) { carver->height_first = order == LQR_RES_ORDER_VERT; }
void lqr_carver_set_side_switch_frequency(LqrCarver *carver, unsigned switches) { carver->side_switches = switches; }
void lqr_carver_set_use_cache(LqrCarver *carver, int use) { (void)carver, (void)use; }

LqrImageType lqr_carver_get_image_type(LqrCarver *carver) { return carver->type; }
LqrColDepth lqr_carver_get_col_depth(LqrCarver *carver) { return carver->layers[PIXELS].depth; }
int lqr_carver_get_channels(LqrCarver *carver) { return carver->layers[PIXELS].channels; }
int lqr_carver_get_bpp(LqrCarver *carver) { return lqr_carver_get_channels(carver); }
float lqr_carver_get_enl_step(LqrCarver *carver) { return carver->enlargement; }
int lqr_carver_get_ref_width(LqrCarver *carver) { return shape_of(carver)->width; }
int lqr_carver_get_ref_height(LqrCarver *carver) { return shape_of(carver)->height; }
int lqr_carver_get_orientation(LqrCarver *carver) { return shape_of(carver)->changes_height; }
int lqr_carver_get_depth(LqrCarver *carver) { return shape_of(carver)->depth; }

int lqr_carver_get_width(LqrCarver *carver) {
    const Shape *shape = shape_of(carver);
    return shape->changes_height ? shape->width : current_length(shape);
}

int lqr_carver_get_height(LqrCarver *carver) {
    const Shape *shape = shape_of(carver);
    return shape->changes_height ? current_length(shape) : shape->height;
}

LqrRetVal lqr_carver_attach(LqrCarver *owner, LqrCarver *follower) {
    LQR_CATCH(usable(owner));
    LQR_CATCH(usable(follower));
    LQR_CATCH_F(!follower->owner && follower != root_of(owner) && follower->shape.depth == 0);
    LQR_CATCH_F(follower->shape.width == shape_of(owner)->width && follower->shape.height == shape_of(owner)->height);
    LqrCarverList **link = &owner->followers;
    while (*link) link = &(*link)->next;
    *link = &follower->entry;
    follower->owner = owner;
    set_change(root_of(owner), shape_of(owner)->change);
    return LQR_OK;
}

LqrCarverList *lqr_carver_list_start(LqrCarver *owner) { return owner->followers; }
LqrCarverList *lqr_carver_list_next(LqrCarverList *list) { return list ? list->next : NULL; }
LqrCarver *lqr_carver_list_current(LqrCarverList *list) { return list ? list->carver : NULL; }

LqrRetVal lqr_carver_list_foreach(LqrCarverList *list, LqrCarverFunc visit, LqrDataTok user) {
    for (; list; list = list->next) LQR_CATCH(visit(list->carver, user));
    return LQR_OK;
}

LqrRetVal lqr_carver_list_foreach_recursive(LqrCarverList *list, LqrCarverFunc visit, LqrDataTok user) {
    for (; list; list = list->next) LQR_CATCH(for_family(list->carver, visit, user));
    return LQR_OK;
}

LqrRetVal for_family(LqrCarver *carver, LqrCarverFunc visit, LqrDataTok user) {
    LQR_CATCH(visit(carver, user));
    return lqr_carver_list_foreach_recursive(carver->followers, visit, user);
}
