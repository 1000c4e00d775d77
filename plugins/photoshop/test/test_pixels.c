/* Modes, hosts, profiles and sizes. */
#include "checks.h"

static const wish HALF = {IMAGE_SIZE, .in_percent = 1, .width = 50};

TEST(each_action_gives_the_librarys_pixels_in_each_mode) {
    static const int MODES[] = {1, 3, 4, 10, 11, 13, 16, 17};
    static const struct { wish wanted; int width, height; } CASES[] = {
        {{IMAGE_SIZE, .in_percent = 1, .width = 50, .sharpness = 1.5, .level = 1}, 48, 32},
        {{CONTENT_AWARE, .method = AUTOMATIC, .width = 60}, 60, HEIGHT},
        {{CONTENT_AWARE, .method = CARVE, .width = 60, .height = 56}, 60, 56},
        {{CONTENT_AWARE, .method = WARP, .width = 60, .amount = 70}, 60, HEIGHT},
        {{CONTENT_AWARE, .method = CROP, .height = 40}, WIDTH, 40},
        {{.action = REMOVE}, WIDTH, HEIGHT},
    };
    host program = FULL_HOST;
    for (int i = 0; i < 2 * COUNT(MODES) * COUNT(CASES); i++) {
        int has_alpha = i % 2, mode = MODES[i / 2 % COUNT(MODES)], number = i / 2 / COUNT(MODES);
        snprintf(test_context, sizeof test_context, "mode %d, alpha %d, case %d", mode, has_alpha, number);
        document image = new_document(WIDTH, HEIGHT, mode, has_alpha, 0);
        if (has_alpha) paint(&image, (rect32){30, 40, 50, 70}, image.colors, 0.4f);
        select_oval(&image, (rect32){4, 8, 28, 24});
        document expected = reference(&image, CASES[number].width, CASES[number].height, CASES[number].wanted, image.selection);
        CHECK(apply(&program, &image, CASES[number].wanted).result == 0 && holds_at(&image, &expected, 0, 0));
        /* What is left over is transparent, or else white. */
        if (CASES[number].wanted.action != REMOVE) CHECK(sample_of(&image, WIDTH - 1, HEIGHT - 1, planes_of(&image) - 1) == !has_alpha);
    }
}

TEST(each_filter_is_the_one_named) {
    host program = FULL_HOST;
    for (int method = 0; method < 8; method++) {
        wish wanted = {IMAGE_SIZE, .method = method, .width = 36};
        document image = new_document(WIDTH, HEIGHT, RGB, 0, 0), expected = reference(&image, 36, 24, wanted, NULL);
        CHECK(apply(&program, &image, wanted).result == 0 && holds_at(&image, &expected, 0, 0));
    }
}

TEST(carving_by_an_amount_scales_the_rest) {
    host program = FULL_HOST;
    document image = new_document(WIDTH, HEIGHT, RGB, 0, 0);
    document carved = reference(&image, 86, HEIGHT, (wish){CONTENT_AWARE, .method = CARVE}, NULL);
    document expected = reference(&carved, 56, HEIGHT, (wish){IMAGE_SIZE, .method = 7}, NULL);
    CHECK(apply(&program, &image, (wish){CONTENT_AWARE, .method = CARVE, .width = 56, .amount = 25}).result == 0 && holds_at(&image, &expected, 0, 0));
}

TEST(every_host_gets_the_same_pixels) {
    for (int i = 0; i < 2 * COUNT(HOSTS); i++) {
        host program = *HOSTS[i / 2];
        strcpy(test_context, program.name);
        document image = new_document(WIDTH, HEIGHT, i % 2 ? RGB_16 : GRAY, i % 2, 0), expected = reference(&image, 48, 32, HALF, NULL);
        CHECK(run_by_dialog(&program, &image, HALF).result == 0 && holds_at(&image, &expected, 0, 0));
    }
}

TEST(tiles_keep_to_max_space_with_any_padding_and_suites) {
    static const int SPACES[] = {200, 1500, 9000, 100000}, PADDINGS[] = {0, 3, 64}, SIDES[] = {0, 7, 256};
    document original = new_document(WIDTH, HEIGHT, CMYK, 1, 0);
    select_oval(&original, (rect32){10, 30, 40, 50});
    document expected = reference(&original, WIDTH, HEIGHT, (wish){.action = REMOVE}, original.selection);
    for (int i = 0; i < 32; i++) {
        host program = FULL_HOST;
        program.max_space = SPACES[i / 8], program.row_padding = PADDINGS[i % 3] % (program.max_space / 20), program.tile_side = SIDES[i / 3 % 3];
        program.has_advance = i & 1, program.has_big_documents = i & 2, program.has_plane_groups = i & 4;
        snprintf(test_context, sizeof test_context, "variant %d", i);
        document image = copy_of(&original);
        CHECK(apply(&program, &image, (wish){.action = REMOVE}).result == 0 && same_pixels(&image, &expected));
    }
}

TEST(the_menu_offers_exactly_the_modes_that_work) {
    host program = FULL_HOST;
    for (int mode = 0; mode < 18; mode++) {
        snprintf(test_context, sizeof test_context, "mode %d", mode);
        document image = new_document(8, 8, mode, 0, 0);
        int result = apply(&program, &image, HALF).result;
        HMODULE filter = LoadLibraryExA("Seamlight.8bf", NULL, LOAD_LIBRARY_AS_DATAFILE);
        CHECK(result == 0 || result == BAD_MODE);
        CHECK(is_enabled_by_mode_bits(filter, mode) == !result && is_enabled_by_expression(filter, mode) == !result);
        FreeLibrary(filter);
    }
}

TEST(sides_over_32767_pixels_and_of_one) {
    static const int SIZES[][2] = {{70000, 4}, {4, 40000}, {1, 1}, {2, 1}};
    host program = BOUNDS_HOST, old = PAINT_NET_LIKE;
    for (int i = 0; i < COUNT(SIZES); i++) {
        document image = new_document(SIZES[i][0], SIZES[i][1], RGB, 0, 0), expected = reference(&image, (image.width + 1) / 2, (image.height + 1) / 2, HALF, NULL);
        CHECK(apply(&program, &image, HALF).result == 0 && holds_at(&image, &expected, 0, 0));
    }
    document wide = new_document(40000, 2, RGB, 0, 0);
    CHECK(strstr(apply(&old, &wide, HALF).message, "32767"));

    int32_t length;
    HMODULE filter = LoadLibraryExA("Seamlight.8bf", NULL, LOAD_LIBRARY_AS_DATAFILE);
    const int32_t *largest = (const int32_t *)find_property(filter, "ms32", &length);
    CHECK(length == 8 && largest[0] >= 300000 && largest[1] >= 300000);
    FreeLibrary(filter);
}

static void put_u32(uint8_t *at, uint32_t value) { at[0] = (uint8_t)(value >> 24), at[1] = (uint8_t)(value >> 16), at[2] = (uint8_t)(value >> 8), at[3] = (uint8_t)value; }

/* Gives the document a profile with these curves, as tags of 64 bytes. */
static void set_profile(document *image, const char *const *curves) {
    uint8_t *icc = test_memory(400);
    memcpy(icc + 16, image->colors == 1 ? "GRAY" : "RGB ", 4);
    put_u32(icc + 128, (uint32_t)image->colors);
    for (int i = 0; i < image->colors; i++) {
        memcpy(icc + 132 + 12 * i, (char[]){image->colors == 1 ? 'k' : "rgb"[i], 'T', 'R', 'C'}, 4);
        put_u32(icc + 136 + 12 * i, (uint32_t)(200 + 64 * i)), put_u32(icc + 140 + 12 * i, 64);
        memcpy(icc + 200 + 64 * i, curves[i], 64);
    }
    image->icc = icc, image->icc_size = 200 + 64 * image->colors;
}

static const char LINEAR[64] = "curv", GAMMA_18[64] = "curv\0\0\0\0\0\0\0\1\1\xcd", GAMMA_3[64] = "para\0\0\0\0\0\0\0\0\0\3\0\0";
/* Three points: 0, a quarter and 1. */
static const char TABLE[64] = "curv\0\0\0\0\0\0\0\3\0\0\x40\0\xff\xff";
/* The lightness of Lab: a cube of 0.862 x + 0.138, and 0.1107 x under 0.08. */
static const char LIGHTNESS[64] = "para\0\0\0\0\0\3\0\0\0\3\0\0\0\0\xdc\xb1\0\0\x23\x4f\0\0\x1c\x57\0\0\x14\x7b";

/* Black and white stripes average to half the light. This is the 8-bit level that the document stores that as. */
static double level_of_half_light(document image, int plane) {
    host program = FULL_HOST;
    image = copy_of(&image);
    for (int i = 0; i < image.width * image.colors; i++) paint(&image, (rect32){0, i / image.colors, image.height, i / image.colors + 1}, i % image.colors, (float)(i / image.colors % 2));
    CHECK(apply(&program, &image, HALF).result == 0);
    return 255 * sample_of(&image, 1, 1, plane);
}

TEST(light_is_averaged_by_the_documents_profile) {
    document gray = new_document(8, 8, GRAY, 0, 0), rgb = new_document(8, 8, RGB_16, 0, 0), floats = new_document(8, 8, RGB_32, 0, 0);
    CHECK(fabs(level_of_half_light(gray, 0) - 187.5) < 1);
    set_profile(&gray, (const char *[]){LINEAR});
    CHECK(fabs(level_of_half_light(gray, 0) - 127.5) < 1);
    set_profile(&gray, (const char *[]){LIGHTNESS});
    CHECK(fabs(level_of_half_light(gray, 0) - 255 * 0.7607) < 1);
    set_profile(&rgb, (const char *[]){GAMMA_18, GAMMA_3, TABLE});
    CHECK(fabs(level_of_half_light(rgb, 0) - 255 * pow(0.5, 1 / 1.8)) < 0.2);
    CHECK(fabs(level_of_half_light(rgb, 1) - 255 * cbrt(0.5)) < 0.2);
    CHECK(fabs(level_of_half_light(rgb, 2) - 170) < 0.2);
    set_profile(&floats, (const char *[]){GAMMA_3, GAMMA_3, GAMMA_3});
    CHECK(fabs(level_of_half_light(floats, 0) - 127.5) < 0.01);
}

TEST(a_damaged_or_foreign_profile_counts_as_srgb) {
    static const char TOO_MANY_POINTS[64] = "curv\0\0\0\0\xff\xff\xff\xff", FALLING[64] = "curv\0\0\0\0\0\0\0\2\xff\xff\0\0", UNKNOWN[64] = "para\0\0\0\0\0\x09";
    const char *const curves[] = {TOO_MANY_POINTS, FALLING, UNKNOWN};
    document gray = new_document(8, 8, GRAY, 0, 0), rgb = new_document(8, 8, RGB, 0, 0);
    for (int i = 0; i < COUNT(curves); i++) set_profile(&gray, curves + i), CHECK(fabs(level_of_half_light(gray, 0) - 187.5) < 1);
    set_profile(&gray, (const char *[]){LINEAR});
    rgb.icc = gray.icc, rgb.icc_size = gray.icc_size;
    CHECK(fabs(level_of_half_light(rgb, 0) - 187.5) < 1);
    for (gray.icc_size--; gray.icc_size > 0; gray.icc_size -= 41) CHECK(fabs(level_of_half_light(gray, 0) - 187.5) < 1);
}

/* Its arguments are a face model and a photo of people. */
TEST_ON_REQUEST(people_are_protected_where_a_model_is_set) {
    host program = FULL_HOST;
    program.max_space = 1 << 20;
    document photo = photo_document(test_arguments[1]);
    seamlight_context *context = seamlight_context_new();
    seamlight_face_model *model;
    CHECK(!seamlight_face_model_read(context, test_arguments[0], &model));
    for (int method = AUTOMATIC; method <= CARVE; method++) {
        wish wanted = {CONTENT_AWARE, .method = method, .width = photo.width * (method == CARVE ? 9 : 6) / 10};
        document unaware = reference(&photo, (int)wanted.width, photo.height, wanted, NULL), on = copy_of(&photo), off = copy_of(&photo);
        reference_face_model = model;
        document aware = reference(&photo, (int)wanted.width, photo.height, wanted, NULL);
        reference_face_model = NULL;
        /* Either way of providing the model, in turn. */
        CHECK(method == CARVE ? CopyFileA(test_arguments[0], "Seamlight.onnx", FALSE) : SetEnvironmentVariableA("SEAMLIGHT_FACE_MODEL", test_arguments[0]));
        CHECK(!same_pixels(&aware, &unaware) && apply(&program, &on, wanted).result == 0 && holds_at(&on, &aware, 0, 0));
        wanted.people = UNTICK;
        CHECK(run_by_dialog(&program, &off, wanted).result == 0 && holds_at(&off, &unaware, 0, 0));
        SetEnvironmentVariableA("SEAMLIGHT_FACE_MODEL", NULL);
    }
    /* The copy of a read-only model is read-only too. */
    CHECK(SetFileAttributesA("Seamlight.onnx", FILE_ATTRIBUTE_NORMAL) && DeleteFileA("Seamlight.onnx"));
    SetEnvironmentVariableA("SEAMLIGHT_FACE_MODEL", test_arguments[1]);
    CHECK(strstr(apply(&program, &photo, (wish){CONTENT_AWARE, .width = 100}).message, "the face model cannot be used"));
    seamlight_face_model_free(model);
    seamlight_context_free(context);
}
