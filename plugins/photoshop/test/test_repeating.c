/* Repeat Filter, Actions and Smart Filters. */
#include "checks.h"

static int repeats_as(host *program, int width, int height, wish wanted, int new_width, int new_height) {
    document image = new_document(width, height, RGB, 1, 0), expected = reference(&image, new_width, new_height, wanted, NULL);
    CHECK(repeat(program, &image).result == 0);
    rect32 bounds = visible_bounds(&image);
    return bounds.right == new_width && bounds.bottom == new_height && holds_at(&image, &expected, 0, 0);
}

TEST(repeat_filter_repeats_the_intent) {
    static const struct { wish wanted; int width, height; } CASES[] = {
        {{IMAGE_SIZE, .width = 48}, 48, 72},
        {{IMAGE_SIZE, .height = 30, .sharpness = 1}, 20, 30},
        {{IMAGE_SIZE, .in_percent = 1, .width = 25}, 20, 30},
        {{CONTENT_AWARE, .method = CARVE, .width = 60, .height = HEIGHT}, 60, 120},
        {{CONTENT_AWARE, .method = WARP, .in_percent = 1, .height = 75}, 80, 90},
    };
    host no_descriptors = PAINT_NET_LIKE;
    no_descriptors.has_descriptors = 0;
    const host *const hosts[] = {&FULL_HOST, &no_descriptors, &BARE_HOST};
    for (int i = 0; i < COUNT(hosts) * COUNT(CASES); i++) {
        host program = *hosts[i % COUNT(hosts)];
        int number = i / COUNT(hosts);
        snprintf(test_context, sizeof test_context, "%s, case %d", program.name, number);
        document first = new_document(WIDTH, HEIGHT, RGB, 0, 0);
        CHECK(run_by_dialog(&program, &first, CASES[number].wanted).result == 0);
        CHECK(repeats_as(&program, 80, 120, CASES[number].wanted, CASES[number].width, CASES[number].height));
    }
}

static void choose_shapes(HWND dialog) {
    enter(dialog, (wish){CONTENT_AWARE, .method = WARP, .width = 50});
    CHECK(shows(dialog, CONTROL_MODELS, "No face model") && shows(dialog, CONTROL_MODELS, "seamlight\\models"));
    press(dialog, CONTROL_SWAP);
    CHECK(shows(dialog, CONTROL_SUMMARY, "64 x 50"));
    pick(dialog, CONTROL_SHAPE, 3);
    CHECK(shows(dialog, CONTROL_SUMMARY, "36 x 64"));
    SetDlgItemTextA(dialog, CONTROL_WIDTH, "18");
    CHECK(shows(dialog, CONTROL_SUMMARY, "18 x 32"));
    SetDlgItemTextA(dialog, CONTROL_SHAPE, "wide");
    SendMessageA(dialog, WM_COMMAND, MAKEWPARAM(CONTROL_SHAPE, CBN_EDITCHANGE), 0);
    CHECK(shows(dialog, CONTROL_ADVICE, "must be a ratio") && !IsWindowEnabled(GetDlgItem(dialog, IDOK)));
    SetDlgItemTextA(dialog, CONTROL_WIDTH, "1:2");
    press(dialog, CONTROL_SWAP);
    CHECK(shows(dialog, CONTROL_SHAPE, "2:1") && shows(dialog, CONTROL_SUMMARY, "96 x 48"));
    press(dialog, IDOK);
}

TEST(repeat_filter_keeps_the_shape) {
    for (int i = 0; i < 2; i++) {
        host program = i ? FULL_HOST : BARE_HOST;
        document first = new_document(WIDTH, HEIGHT, RGB, 0, 0);
        CHECK(run_filter(&program, &first, (invocation){.drive = choose_shapes}).result == 0);
        CHECK(repeats_as(&program, 80, 120, (wish){CONTENT_AWARE, .method = WARP}, 80, 40));
    }
}

TEST(a_preset_of_the_last_release_is_kept) {
    const struct { char format[4]; int32_t numbers[15]; double sides[2], sharpness, amount; } preset = {"1Pls", {[0] = 1, [10] = 1}, {40, 0}, 0, 100};
    host program = PAINT_NET_LIKE;
    program.has_descriptors = 0;
    program.parameters = handle_holding(&preset, sizeof preset);
    CHECK(repeats_as(&program, 80, 120, (wish){0}, 40, 60));
}

/* A Smart Filter is this too: the host plays what was recorded on the unfiltered pixels, maybe years later. */
TEST(a_recording_plays_in_a_new_session_without_a_dialog) {
    static const wish WISHES[] = {
        {IMAGE_SIZE, .method = 3, .in_percent = 1, .width = 37.5, .sharpness = -2.5, .level = 1},
        {CONTENT_AWARE, .method = WARP, .height = 41, .amount = 60, .protect = UNTICK},
        {.action = REMOVE},
    };
    for (int i = 0; i < COUNT(WISHES); i++) {
        host recorder = FULL_HOST, player = FULL_HOST;
        player.choices_keep_their_type = i % 2;
        document image = new_document(WIDTH, HEIGHT, RGB, 1, 0);
        select_oval(&image, (rect32){4, 8, 28, 24});
        document again = copy_of(&image), before = copy_of(&image);
        CHECK(run_by_dialog(&recorder, &image, WISHES[i]).result == 0 && !same_pixels(&image, &before));
        CHECK(run_filter(&player, &again, (invocation){.play = &recorder.recorded, .play_mode = PLAY_SILENTLY}).result == 0);
        CHECK(same_pixels(&again, &image) && !memcmp(&player.recorded, &recorder.recorded, sizeof(descriptor)));
    }
    int32_t length;
    HMODULE filter = LoadLibraryExA("Seamlight.8bf", NULL, LOAD_LIBRARY_AS_DATAFILE);
    CHECK(*find_property(filter, "flly", &length) == 0x80);
    FreeLibrary(filter);
}

static void expect_recorded_values(HWND dialog) {
    CHECK(SendDlgItemMessageA(dialog, CONTROL_ACTION, CB_GETCURSEL, 0, 0) == CONTENT_AWARE && SendDlgItemMessageA(dialog, CONTROL_METHOD, CB_GETCURSEL, 0, 0) == WARP);
    CHECK(shows(dialog, CONTROL_SUMMARY, "96 x 41") && shows(dialog, CONTROL_AMOUNT, "60"));
    SetDlgItemTextA(dialog, CONTROL_HEIGHT, "50");
    press(dialog, IDOK);
}

TEST(editing_a_recording_starts_from_its_values) {
    host program = FULL_HOST;
    document image = new_document(WIDTH, HEIGHT, RGB, 0, 0);
    descriptor action = as_action((wish){CONTENT_AWARE, .method = WARP, .height = 41, .amount = 60});
    CHECK(apply(&program, &image, (wish){IMAGE_SIZE, .width = 20}).result == 0);
    CHECK(run_filter(&program, &image, (invocation){.play = &action, .drive = expect_recorded_values}).result == 0);
    CHECK(find_entry(&program.recorded, "slHg")->number == 50 && !find_entry(&program.recorded, "slWd"));
}

TEST(a_script_may_leave_out_values_and_use_plain_numbers) {
    host program = FULL_HOST;
    document image = new_document(WIDTH, HEIGHT, RGB, 0, 0), other = copy_of(&image), expected = reference(&image, 48, 32, (wish){0}, NULL);
    CHECK(apply(&program, &other, (wish){IMAGE_SIZE, .height = 9, .sharpness = 5}).result == 0);
    /* With both sides and constrained proportions, the picture is fitted inside. */
    CHECK(play(&program, &image, (descriptor){3, {{"slWd", "long", "", 48}, {"slHg", "doub", "", 48}, {"Othr", "TEXT", "", 0}}}).result == 0);
    CHECK(holds_at(&image, &expected, 0, 0));
}

TEST(a_wrong_recording_is_refused_by_name) {
    static const struct { descriptor action; const char *cause; } CASES[] = {
        {{1, {{"slAc", "slAT", "aNew", 0}}}, "\"action\""},
        {{1, {{"slWd", "UntF", "#Rlt", 72}}}, "\"width\""},
        {{1, {{"slLv", "doub", "", 1}}}, "\"level contrast\""},
        {{2, {{"slWd", "UntF", "#Pxl", 50}, {"slHg", "UntF", "#Prc", 50}}}, "unit"},
        {{1, {{"slWd", "doub", "", -4}}}, "above 0"},
        {{1, {{"slWd", "doub", "", NAN}}}, "above 0"},
        {{1, {{"slHg", "doub", "", INFINITY}}}, "cannot enlarge"},
        {{1, {{"slHg", "doub", "", 1e300}}}, "cannot enlarge"},
        {{1, {{"slSh", "doub", "", 9}}}, "sharpness"},
        {{2, {{"slAc", "slAT", "aAwr", 0}, {"slAm", "long", "", 101}}}, "amount"},
        {{3, {{"slAc", "slAT", "aAwr", 0}, {"slRw", "doub", "", 9}, {"slRh", "doub", "", 0}}}, "ratio"},
        {{0}, "no settings"},
    };
    for (int i = 0; i < COUNT(CASES); i++) {
        host program = FULL_HOST;
        snprintf(test_context, sizeof test_context, "case %d", i);
        document image = new_document(WIDTH, HEIGHT, RGB, 0, 0);
        CHECK(strstr(run_filter(&program, &image, (invocation){.play = &CASES[i].action, .play_mode = PLAY_SILENTLY}).message, CASES[i].cause));
    }
}

TEST(no_message_box_holds_up_a_batch) {
    host program = FULL_HOST;
    program.has_error_text = 0;
    wish too_narrow = {CONTENT_AWARE, .method = CARVE, .width = 10};
    document image = new_document(WIDTH, HEIGHT, RGB, 0, 0), unselected = copy_of(&image);
    select_oval(&image, (rect32){4, 8, 60, 80});
    document again = copy_of(&image);
    outcome refusal = apply(&program, &unselected, (wish){.action = REMOVE}), warning = apply(&program, &image, too_narrow);
    CHECK(refusal.result < 0 && refusal.result != CANCELLED && !*refusal.message_box && warning.result == 0 && !*warning.message_box);
    /* A person is told, though. */
    program.has_descriptors = 0;
    CHECK(strstr(repeat(&program, &again).message_box, "protected pixels could not be spared"));
    document small = new_document(8, 8, RGB, 0, 0);
    CHECK(strstr(repeat(&program, &small).message_box, "cannot enlarge"));
}

TEST(parameters_of_another_release_give_way_to_the_defaults) {
    uint8_t junk[400];
    memset(junk, 0x7F, sizeof junk);
    for (int size = 4; size <= 400; size += 396) {
        host program = FULL_HOST;
        program.parameters = handle_holding(junk, size);
        document image = new_document(WIDTH, HEIGHT, RGB, 0, 0), expected = reference(&image, 48, 32, (wish){0}, NULL);
        CHECK(run_by_dialog(&program, &image, (wish){IMAGE_SIZE, .width = 48}).result == 0 && holds_at(&image, &expected, 0, 0));
    }
}

static int free_thread_slots(void) {
    DWORD slots[2000];
    int count = 0;
    while (count < COUNT(slots) && (slots[count] = TlsAlloc()) != TLS_OUT_OF_INDEXES) count++;
    for (int i = 0; i < count; i++) TlsFree(slots[i]);
    return count;
}

TEST(a_batch_does_not_use_up_the_hosts_thread_local_storage) {
    host program = BOUNDS_HOST;
    int after_first = 0;
    for (int i = 0; i < 6; i++) {
        document image = new_document(600, 400, RGB, 0, 0);
        CHECK(apply(&program, &image, (wish){i % 2, .in_percent = 1, .width = 80}).result == 0);
        if (i == 0) after_first = free_thread_slots();
    }
    CHECK(free_thread_slots() == after_first);
}
