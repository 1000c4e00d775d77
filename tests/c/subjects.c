/* Subjects, importance maps and both models through the C API. */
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

    seamlight_subject_model *other = (seamlight_subject_model *)pixels;
    status = seamlight_subject_model_load(context, (const uint8_t *)"GIF89a", 6, &other);
    CHECK((status == SEAMLIGHT_ERROR_BAD_DATA || status == SEAMLIGHT_ERROR_UNSUPPORTED) && other == NULL);
    CHECK_INVALID(context, seamlight_subject_model_read(context, NULL, &other), "path");
    seamlight_image dst = image_of(result, HEIGHT, HEIGHT, SEAMLIGHT_LAYOUT_GRAY);
    CHECK_INVALID(context, seamlight_subject_mask(context, NULL, &src, &dst), "model");
    CHECK_OK(context, seamlight_set_subject_model(context, NULL));
    seamlight_subject_model_free(NULL);
}

static void the_crop_is_placed_limited_and_held(seamlight_context *context) {
    seamlight_image src = image_of(pixels, WIDTH, HEIGHT, SEAMLIGHT_LAYOUT_GRAY);
    const seamlight_image *frames[] = {&src};
    seamlight_subject subject = {.struct_size = sizeof subject, .x = 10, .y = 20, .width = 50, .height = 50};
    seamlight_retarget_report report = {.struct_size = sizeof report};
    seamlight_retarget_options options = {.struct_size = sizeof options, .report = &report, .has_focus = 1, .focus_x = 1};
    seamlight_plan *first, *second;
    CHECK_OK(context, seamlight_set_subjects(context, &subject, 1));
    CHECK_OK(context, seamlight_plan_retarget(context, frames, 1, HEIGHT, HEIGHT, &options, &first));
    CHECK(report.crop_x == 200 && report.step == SEAMLIGHT_RETARGET_STEP_CROP);
    CHECK(report.subjects == 1 && report.subjects_cut == 1 && report.subjects_harmed == 1);

    options.previous = first;
    options.min_kept = 1;
    CHECK_OK(context, seamlight_plan_retarget(context, frames, 1, 2 * HEIGHT, HEIGHT, &options, &second));
    CHECK(report.crop_width == WIDTH && report.step == SEAMLIGHT_RETARGET_STEP_WARP && report.subjects_harmed == 0);
    seamlight_plan_free(first);
    seamlight_plan_free(second);
    CHECK_OK(context, seamlight_set_subjects(context, NULL, 0));
}

int main(void) {
    seamlight_context *context = seamlight_context_new();
    subjects_steer_until_cleared(context);
    longer_subjects_are_read(context);
    a_map_is_copied(context);
    bad_models_are_refused(context);
    the_crop_is_placed_limited_and_held(context);
    seamlight_context_free(context);
    return 0;
}
