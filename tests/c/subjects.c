/* Subjects, importance maps and face models through the C API. */
#include "check.h"

enum { WIDTH = 300, HEIGHT = 100 };

static uint8_t pixels[WIDTH * HEIGHT], result[HEIGHT * HEIGHT];

static double crop_left(seamlight_context *context) {
    seamlight_image src = image_of(pixels, WIDTH, HEIGHT, SEAMLIGHT_LAYOUT_GRAY);
    seamlight_image dst = image_of(result, HEIGHT, HEIGHT, SEAMLIGHT_LAYOUT_GRAY);
    seamlight_retarget_report report = {.struct_size = sizeof report};
    seamlight_retarget_options options = {
        .struct_size = sizeof options, .method = SEAMLIGHT_METHOD_CROP, .report = &report};
    CHECK_OK(context, seamlight_retarget(context, &src, &dst, &options));
    return report.crop_x;
}

static void subjects_steer_until_cleared(seamlight_context *context) {
    seamlight_subject two[2] = {
        {.struct_size = sizeof two[0], .x = 10, .y = 20, .width = 50, .height = 50},
        {.struct_size = sizeof two[0], .x = 240, .y = 20, .width = 50, .height = 50, .weight = 2},
    };
    CHECK_OK(context, seamlight_set_subjects(context, two, 1));
    CHECK(crop_left(context) <= 10);
    CHECK_OK(context, seamlight_set_subjects(context, two, 2));
    CHECK(crop_left(context) >= 190);

    two[1].width = -1;
    CHECK_INVALID(context, seamlight_set_subjects(context, two, 2), "subjects[1]: width is -1");
    two[1].struct_size = 0;
    CHECK_INVALID(context, seamlight_set_subjects(context, two, 2), "subjects[1].struct_size");
    CHECK_INVALID(context, seamlight_set_subjects(context, NULL, 1), "NULL");
    CHECK(crop_left(context) >= 190);
    CHECK_OK(context, seamlight_set_subjects(context, NULL, 0));
    CHECK(crop_left(context) == 100);
}

/* A later release's subjects are longer, and so lie further apart. */
static void longer_subjects_are_read(seamlight_context *context) {
    struct {
        seamlight_subject known;
        size_t later;
    } two[2] = {
        {{.struct_size = sizeof two[0], .x = 10, .y = 20, .width = 50, .height = 50}, 0},
        {{.struct_size = sizeof two[0], .x = 240, .y = 20, .width = 50, .height = 50, .weight = 2}, 0},
    };
    CHECK_OK(context, seamlight_set_subjects(context, &two[0].known, 2));
    CHECK(crop_left(context) >= 190);
    CHECK_OK(context, seamlight_set_subjects(context, NULL, 0));
}

static void a_map_is_copied(seamlight_context *context) {
    uint8_t values[6] = {0, 0, 0, 0, 0, 255};
    seamlight_image map = image_of(values, 6, 1, SEAMLIGHT_LAYOUT_GRAY);
    CHECK_OK(context, seamlight_set_importance(context, &map));
    values[5] = 0;
    CHECK(crop_left(context) == 200);
    map = image_of(values, 2, 1, SEAMLIGHT_LAYOUT_RGB);
    CHECK_INVALID(context, seamlight_set_importance(context, &map), "grey");
    CHECK_OK(context, seamlight_set_importance(context, NULL));
    CHECK(crop_left(context) == 100);
}

static void bad_models_are_refused(seamlight_context *context) {
    seamlight_image src = image_of(pixels, WIDTH, HEIGHT, SEAMLIGHT_LAYOUT_GRAY);
    seamlight_face_model *model = (seamlight_face_model *)pixels;
    uint32_t count = 7;
    seamlight_status status = seamlight_face_model_load(context, (const uint8_t *)"GIF89a", 6, &model);
    CHECK((status == SEAMLIGHT_ERROR_BAD_DATA || status == SEAMLIGHT_ERROR_UNSUPPORTED) && model == NULL);
    CHECK_INVALID(context, seamlight_face_model_read(context, NULL, &model), "path");
    CHECK_INVALID(context, seamlight_find_faces(context, NULL, &src, NULL, NULL, 0, &count), "model");
    CHECK(count == 0);
    CHECK_OK(context, seamlight_set_face_model(context, NULL));
    seamlight_face_model_free(NULL);
}

int main(void) {
    seamlight_context *context = seamlight_context_new();
    subjects_steer_until_cleared(context);
    longer_subjects_are_read(context);
    a_map_is_copied(context);
    bad_models_are_refused(context);
    seamlight_context_free(context);
    return 0;
}
