/* The seven filter cases: selections, transparency, masks, and content that grows. */
#include "checks.h"

static const rect32 OVAL = {12, 30, 44, 54};
static const wish HALF = {IMAGE_SIZE, .in_percent = 1, .width = 50}, ERASE = {.action = REMOVE};

static int equal(rect32 a, rect32 b) { return !memcmp(&a, &b, sizeof a); }

static document selected_document(void) {
    document image = new_document(WIDTH, HEIGHT, RGB, 0, 0);
    select_oval(&image, OVAL);
    return image;
}

TEST(a_host_that_confines_the_filter_gets_the_selection_scaled) {
    for (int i = 2; i < 2 * COUNT(HOSTS); i++) {
        host program = *HOSTS[i / 2];
        strcpy(test_context, program.name);
        wish wanted = i % 2 ? (wish){CONTENT_AWARE, .method = CARVE, .width = 18, .protect = UNTICK} : HALF;
        document image = selected_document(), before = copy_of(&image), part = part_of(&image, OVAL);
        document expected = reference(&part, i % 2 ? 18 : 12, i % 2 ? 32 : 16, wanted, NULL);
        CHECK(apply(&program, &image, wanted).result == 0);
        for (int y = 0; y < HEIGHT; y++) {
            for (int x = 0; x < WIDTH; x++) {
                int in_result = x - OVAL.left < expected.width && y - OVAL.top < expected.height;
                const void *right = !image.selection[y * WIDTH + x] ? pixel_of(&before, x, y) : in_result ? pixel_of(&expected, x - OVAL.left, y - OVAL.top) : (uint8_t[]){255, 255, 255};
                CHECK(!memcmp(pixel_of(&image, x, y), right, 3));
            }
        }
    }
}

TEST(a_feathered_selection_is_mixed_in_once) {
    for (int i = 1; i < COUNT(HOSTS); i++) {
        host program = *HOSTS[i];
        strcpy(test_context, program.name);
        document image = selected_document();
        paint(&image, whole(&image), 0, 0);
        image.selection[40 * WIDTH + 46] = 102;
        CHECK(apply(&program, &image, HALF).result == 0 && pixel_of(&image, 46, 40)[0] == 102);
    }
    /* Fading to transparent must not fade the colour. */
    host program = BOUNDS_HOST;
    document image = new_document(WIDTH, HEIGHT, RGB, 1, 0), before = copy_of(&image);
    select_oval(&image, OVAL);
    image.selection[40 * WIDTH + 46] = 102;
    CHECK(apply(&program, &image, HALF).result == 0 && !memcmp(pixel_of(&image, 46, 40), pixel_of(&before, 46, 40), 3) && pixel_of(&image, 46, 40)[3] == 153);
}

static void expect_the_first_step(HWND dialog) {
    CHECK(shows(dialog, CONTROL_ADVICE, "selection that was kept"));
    press(dialog, IDOK);
}

TEST(protecting_and_removing_take_two_steps_in_such_a_host) {
    for (int i = 2; i < 2 * COUNT(HOSTS); i++) {
        host program = *HOSTS[i / 2];
        strcpy(test_context, program.name);
        wish wanted = i % 2 ? (wish){CONTENT_AWARE, .method = CARVE, .width = 50} : ERASE;
        document image = selected_document(), before = copy_of(&image), expected = reference(&image, i % 2 ? 50 : WIDTH, HEIGHT, wanted, image.selection);
        outcome first = run_by_dialog(&program, &image, wanted);
        CHECK(first.result == 0 && first.output_requests == 0 && same_pixels(&image, &before));
        image.selection = NULL;
        CHECK((program.memory == KEEPS_NOTHING ? run_filter(&program, &image, (invocation){.drive = expect_the_first_step}) : repeat(&program, &image)).result == 0);
        CHECK(holds_at(&image, &expected, 0, 0));
    }
}

TEST(a_kept_selection_serves_once_and_only_its_own_layer) {
    host program = BOUNDS_HOST;
    document image = selected_document(), other = new_document(WIDTH, HEIGHT, RGB, 0, 0), twin = copy_of(&other);
    /* An Action that was recorded in one step must not pass for done. */
    CHECK(strstr(apply(&program, &image, ERASE).message, "nothing outside the selection"));
    CHECK(run_by_dialog(&program, &image, ERASE).result == 0);
    pixel_of(&other, WIDTH - 1, HEIGHT - 1)[2] ^= 1;
    image.selection = NULL;
    CHECK(!strcmp(repeat(&program, &other).message, "nothing is selected"));
    CHECK(repeat(&program, &image).result == 0);
    CHECK(!strcmp(repeat(&program, &twin).message, "nothing is selected"));
}

static void select_rectangle(document *image, rect32 area) {
    image->selection = test_memory((size_t)image->width * (size_t)image->height);
    for (int y = area.top; y < area.bottom; y++) memset(image->selection + y * image->width + area.left, 255, (size_t)(area.right - area.left));
}

TEST(a_rectangular_selection_may_come_without_a_mask) {
    host program = BOUNDS_HOST;
    program.gives_no_mask = 1;
    document image = new_document(WIDTH, HEIGHT, RGB, 0, 0);
    select_rectangle(&image, OVAL);
    document expected = reference(&image, WIDTH, HEIGHT, ERASE, image.selection);
    CHECK(run_by_dialog(&program, &image, ERASE).result == 0);
    image.selection = NULL;
    CHECK(repeat(&program, &image).result == 0 && holds_at(&image, &expected, 0, 0));
}

TEST(a_layer_that_overhangs_is_scaled_on_its_canvas) {
    const rect32 canvas = {10, 20, 50, 80};
    for (int i = 0; i < 3; i++) {
        host program = i == 1 ? BARE_HOST : FULL_HOST;
        document image = new_document(WIDTH, HEIGHT, RGB, 1, 0), shown = part_of(&image, canvas), above = part_of(&image, (rect32){0, 0, canvas.top, WIDTH});
        document expected = reference(&shown, 30, 20, HALF, NULL);
        image.canvas = canvas;
        if (i == 2) select_rectangle(&image, canvas);
        CHECK(apply(&program, &image, HALF).result == 0);
        CHECK(holds_at(&image, &expected, canvas.left, canvas.top) && holds_at(&image, &above, 0, 0));
    }
}

TEST(select_all_is_no_selection) {
    for (int i = 0; i < 3; i++) {
        host program = *HOSTS[i];
        wish wanted = {CONTENT_AWARE, .method = CARVE, .width = 70};
        document image = selected_document(), expected = reference(&image, 70, HEIGHT, wanted, NULL);
        memset(image.selection, 255, WIDTH * HEIGHT);
        CHECK(!strcmp(apply(&program, &image, ERASE).message, "nothing is selected"));
        CHECK(apply(&program, &image, wanted).result == 0 && holds_at(&image, &expected, 0, 0));
    }
}

TEST(a_faint_selection_removes_what_it_covers) {
    host program = FULL_HOST;
    document image = selected_document();
    for (int i = 0; i < WIDTH * HEIGHT; i++) {
        if (image.selection[i]) image.selection[i] = 255, memcpy(image.pixels + 3 * i, "\xff\0\xff", 3);
    }
    document expected = reference(&image, WIDTH, HEIGHT, ERASE, image.selection);
    for (int i = 0; i < WIDTH * HEIGHT; i++) image.selection[i] = image.selection[i] ? 100 : 0;
    CHECK(apply(&program, &image, ERASE).result == 0 && holds_at(&image, &expected, 0, 0));
    /* Only the object lacks green, and evening out the join, which multiplies, cannot give it any. */
    for (int i = 0; i < WIDTH * HEIGHT; i++) CHECK(image.pixels[3 * i + 1] > 0);
}

TEST(locked_transparency_is_refused_unless_none_would_move) {
    for (int i = 0; i < 4; i++) {
        host program = FULL_HOST;
        program.has_plane_groups = i / 2;
        document image = new_document(WIDTH, HEIGHT, RGB, 1, 0), flat = new_document(WIDTH, HEIGHT, RGB, 0, 0);
        image.is_locked = 1;
        if (i % 2) select_oval(&image, OVAL);
        document holed = copy_of(&image), framed = copy_of(&image), expected = reference(&image, 48, 32, HALF, NULL);
        paint(&holed, (rect32){5, 5, 6, 6}, 3, 0.5f);
        clear_around(&framed, (rect32){0, 0, 32, 48});
        outcome refusal = apply(&program, &holed, HALF);
        CHECK(strstr(refusal.message, "locked") && refusal.output_requests == 0);
        CHECK(strstr(apply(&program, &framed, (wish){IMAGE_SIZE, .width = 90}).message, "locked"));
        /* An opaque layer is as a Background. */
        CHECK(apply(&program, &image, HALF).result == 0 && holds_at(&image, &expected, 0, 0));
        CHECK(!memcmp(pixel_of(&image, flat.width - 1, 0), "\xff\xff\xff\xff", 4));
    }
}

TEST(layer_masks_and_channels_stay_in_register) {
    static const wish WISHES[] = {{CONTENT_AWARE, .method = CARVE, .width = 60}, {CONTENT_AWARE, .method = WARP, .width = 60}, {.action = REMOVE}, {IMAGE_SIZE, .width = 60}};
    host program = FULL_HOST;
    for (int i = 0; i < 2 * COUNT(WISHES); i++) {
        snprintf(test_context, sizeof test_context, "case %d", i);
        /* In 32 bits colours have no curve either, so a mask that equals one of them must do so afterwards. */
        int has_alpha = i % 2;
        document image = new_document(WIDTH, HEIGHT, RGB_32, has_alpha, 2);
        /* A removal evens out the tone at its join by all colours together, which only in a grey picture is as for a mask. */
        for (int at = 0; WISHES[i / 2].action == REMOVE && at < 2 * WIDTH * HEIGHT; at++) memcpy(pixel_of(&image, at / 2, 0) + 4 * (1 + at % 2), pixel_of(&image, at / 2, 0), 4);
        for (int at = 0; at < WIDTH * HEIGHT; at++) memcpy(pixel_of(&image, at, 0) + 4 * (3 + has_alpha), pixel_of(&image, at, 0), 8);
        select_oval(&image, OVAL);
        document before = copy_of(&image);
        CHECK(apply(&program, &image, WISHES[i / 2]).result == 0 && !same_pixels(&image, &before));
        for (int at = 0; at < 2 * 60 * 40; at++) CHECK(fabs(sample_of(&image, at / 2 % 60, at / 120, at % 2) - sample_of(&image, at / 2 % 60, at / 120, 3 + has_alpha + at % 2)) < 1e-4);
        if (WISHES[i / 2].action != REMOVE) CHECK(sample_of(&image, WIDTH - 1, 0, 3 + has_alpha) == has_alpha);
    }
    /* A mask is coverage: it is averaged without a curve, and not sharpened. */
    document image = new_document(8, 8, RGB, 1, 1);
    for (int x = 0; x < 8; x++) paint(&image, (rect32){0, x, 8, x + 1}, 4, x < 4 ? (float)(x % 2) : 1);
    CHECK(apply(&program, &image, (wish){IMAGE_SIZE, .width = 4, .sharpness = 4}).result == 0 && fabs(sample_of(&image, 1, 1, 4) - 0.5) < 0.003);
}

TEST(a_floating_selection_is_scaled_without_the_colours_outside_its_shape) {
    host program = BOUNDS_HOST;
    document image = new_document(WIDTH, HEIGHT, RGB, 0, 0);
    image.is_floating = 1;
    select_oval(&image, whole(&image));
    for (int i = 0; i < WIDTH * HEIGHT; i++) memcpy(image.pixels + 3 * i, image.selection[i] ? "\xff\x40\x40" : "\0\0\0", 3);
    CHECK(!strcmp(apply(&program, &image, ERASE).message, "nothing is selected"));
    CHECK(apply(&program, &image, HALF).result == 0 && !memcmp(pixel_of(&image, 24, 16), "\xff\x40\x40", 3) && !memcmp(pixel_of(&image, 60, 40), "\xff\xff\xff", 3));
    for (int i = 0; i < WIDTH * HEIGHT; i++) CHECK(image.pixels[3 * i] == 255);
}

TEST(content_grows_on_a_larger_transparent_canvas) {
    static const struct { rect32 content; wish wanted; rect32 grown; } CASES[] = {
        {{0, 0, 64, 60}, {CONTENT_AWARE, .method = CARVE, .width = 84}, {0, 0, 64, 84}},
        {{0, 18, 64, 78}, {CONTENT_AWARE, .method = AUTOMATIC, .width = 96}, {0, 0, 64, 96}},
        {{12, 18, 52, 78}, {CONTENT_AWARE, .method = WARP, .width = 80}, {12, 8, 52, 88}},
        {{32, 48, 64, 96}, {IMAGE_SIZE, .in_percent = 1, .width = 150}, {16, 24, 64, 96}},
        {{16, 24, 48, 72}, {IMAGE_SIZE, .width = 24}, {24, 36, 40, 60}},
    };
    for (int i = 0; i < COUNT(CASES); i++) {
        host program = *HOSTS[i];
        strcpy(test_context, program.name);
        rect32 grown = CASES[i].grown;
        document image = new_document(WIDTH, HEIGHT, RGB, 1, 0);
        clear_around(&image, CASES[i].content);
        document content = part_of(&image, CASES[i].content), expected = reference(&content, grown.right - grown.left, grown.bottom - grown.top, CASES[i].wanted, NULL);
        CHECK(apply(&program, &image, CASES[i].wanted).result == 0);
        CHECK(equal(visible_bounds(&image), grown) && holds_at(&image, &expected, grown.left, grown.top));
    }
}

TEST(a_cut_out_shrinks_with_its_canvas_and_grows_by_itself) {
    host program = FULL_HOST;
    document image = new_document(WIDTH, HEIGHT, RGB, 1, 0);
    clear_around(&image, (rect32){16, 32, 48, 64});
    paint(&image, (rect32){24, 40, 40, 56}, 3, 0);
    document grown = copy_of(&image), alone = copy_of(&image), expected = reference(&image, 48, 32, HALF, NULL);
    CHECK(apply(&program, &image, HALF).result == 0 && holds_at(&image, &expected, 0, 0));
    CHECK(apply(&program, &grown, (wish){IMAGE_SIZE, .in_percent = 1, .width = 200}).result == 0 && equal(visible_bounds(&grown), (rect32){0, 16, 64, 80}));
    CHECK(run_by_dialog(&program, &alone, (wish){IMAGE_SIZE, .width = 16, .margins = TICK}).result == 0 && equal(visible_bounds(&alone), (rect32){24, 40, 40, 56}));
}

TEST(what_cannot_be_done_is_refused_by_name) {
    host program = FULL_HOST;
    document image = new_document(WIDTH, HEIGHT, RGB, 1, 0);
    CHECK(strstr(apply(&program, &image, (wish){CONTENT_AWARE, .width = 97}).message, "97 x 64 pixels do not fit in 96 x 64"));
    clear_around(&image, (rect32){0, 0, 10, 10});
    select_oval(&image, OVAL);
    CHECK(strstr(apply(&program, &image, ERASE).message, "selected part of the layer is empty"));
    clear_around(&image, (rect32){0});
    CHECK(!strcmp(apply(&program, &image, HALF).message, "the layer is empty"));
}
