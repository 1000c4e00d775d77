/* Reads the filter's PiPL and AETE resources as hosts do, but to the last byte. */
#include <stdio.h>
#include <string.h>

#include "host.h"

typedef struct {
    const uint8_t *at, *end;
} cursor;

static cursor open_resource(HMODULE filter, const char *type, int id) {
    HRSRC resource = FindResourceA(filter, MAKEINTRESOURCEA(id), type);
    CHECK(resource);
    const uint8_t *start = LockResource(LoadResource(filter, resource));
    return (cursor){start, start + SizeofResource(filter, resource)};
}

static const uint8_t *take(cursor *bytes, int32_t count) {
    CHECK(count >= 0 && count <= bytes->end - bytes->at);
    return (bytes->at += count) - count;
}

static int32_t take_number(cursor *bytes, int32_t size) {
    int32_t number = 0;
    memcpy(&number, take(bytes, size), (size_t)size);
    return number;
}

static void take_code(cursor *bytes, char code[5]) {
    const uint8_t *backwards = take(bytes, 4);
    snprintf(code, 5, "%c%c%c%c", backwards[3], backwards[2], backwards[1], backwards[0]);
}

static int take_code_equal_to(cursor *bytes, const char *wanted) {
    char code[5];
    take_code(bytes, code);
    return !strcmp(code, wanted);
}

static void take_name_and_check_it(cursor *bytes) {
    for (int length = take_number(bytes, 1); length > 0; length--) CHECK(isprint(take_number(bytes, 1)));
}

const uint8_t *find_property(HMODULE filter, const char *key, int32_t *length) {
    cursor bytes = open_resource(filter, "PiPL", 16000);
    const uint8_t *found = NULL;
    CHECK(take_number(&bytes, 2) == 1 && take_number(&bytes, 4) == 0);
    for (int count = take_number(&bytes, 4); count > 0; count--) {
        CHECK(take_code_equal_to(&bytes, "8BIM"));
        int is_wanted = take_code_equal_to(&bytes, key);
        CHECK(take_number(&bytes, 4) == 0);
        /* spetric's host does not round lengths up, and the others do. */
        int32_t size = take_number(&bytes, 4);
        CHECK(size % 4 == 0);
        const uint8_t *value = take(&bytes, size);
        if (is_wanted) found = value, *length = size;
    }
    CHECK(found && bytes.at == bytes.end);
    return found;
}

int is_enabled_by_mode_bits(HMODULE filter, int mode) {
    int32_t length;
    return (find_property(filter, "mode", &length)[mode / 8] & 0x80 >> mode % 8) != 0;
}

/* It knows lists of modes and tests of the depth, joined by "||", and fails on anything else. */
int is_enabled_by_expression(HMODULE filter, int mode) {
    static const char *const NAMES[18] = {"BitmapMode", "GrayScaleMode", "IndexedMode", "RGBMode", "CMYKMode", "HSLMode", "HSBMode", "MultichannelMode",
                                          "DuotoneMode", "LabMode", "Gray16Mode", "RGB48Mode", "Lab48Mode", "CMYK64Mode", "", "", "", ""};
    int32_t length;
    const char *text = (const char *)find_property(filter, "enbl", &length);
    int depth = mode == 0 ? 1 : mode < 10 ? 8 : mode < 16 ? 16 : 32, is_enabled = 0, number, used;
    CHECK(memchr(text, 0, (size_t)length));
    for (;; text += 4) {
        char name[32];
        if (sscanf(text, "PSHOP_ImageDepth == %d%n", &number, &used) == 1) {
            is_enabled |= depth == number;
            text += used;
        } else {
            CHECK(!strncmp(text, "in (PSHOP_ImageMode", 19));
            for (text += 19; sscanf(text, ", %31[A-Za-z0-9]%n", name, &used) == 1; text += used) is_enabled |= !strcmp(name, NAMES[mode]);
            CHECK(*text++ == ')');
        }
        if (!*text) return is_enabled;
        CHECK(!strncmp(text, " || ", 4));
    }
}

static void take_event_header(cursor *bytes, const char *class, const char *event) {
    CHECK(take_number(bytes, 2) == 1 && take_number(bytes, 2) == 1 && take_number(bytes, 4) == 0 && take_number(bytes, 2) == 1);
    take_name_and_check_it(bytes), take_name_and_check_it(bytes), take(bytes, 4);
    CHECK(take_number(bytes, 2) == 1 && take_number(bytes, 2) == 1 && take_number(bytes, 2) == 1);
    take_name_and_check_it(bytes), take_name_and_check_it(bytes);
    CHECK(take_code_equal_to(bytes, class) && take_code_equal_to(bytes, event));
    CHECK(take_code_equal_to(bytes, "null") && take_number(bytes, 3) == 0);
    CHECK(take_code_equal_to(bytes, "#ImR") && take_number(bytes, 1) == 0 && take_number(bytes, 2) == 0xB000);
}

/* Every value must have a name for the Actions panel, and so must every choice. */
void check_against_dictionary(HMODULE filter, const descriptor *values) {
    char class[5], event[5], key[5], type[5];
    int32_t length, unnamed = values->count;
    cursor terms = {.at = find_property(filter, "hstm", &length)};
    terms.end = terms.at + length;
    CHECK(take_number(&terms, 4) == 0);
    take_code(&terms, class), take_code(&terms, event);
    cursor bytes = open_resource(filter, "AETE", take_number(&terms, 2));
    CHECK(*terms.at && terms.end[-1] == 0);

    take_event_header(&bytes, class, event);
    for (int count = take_number(&bytes, 2); count > 0; count--) {
        take_name_and_check_it(&bytes), take_code(&bytes, key), take_code(&bytes, type), take_name_and_check_it(&bytes);
        int is_choice = take_number(&bytes, 2) & 0x2000;
        const descriptor_entry *entry = find_entry(values, key);
        CHECK(!entry || !strcmp(entry->type, type));
        unnamed -= entry && !is_choice;
    }
    CHECK(take_number(&bytes, 4) == 0);
    for (int lists = take_number(&bytes, 2); lists > 0; lists--) {
        take_code(&bytes, type);
        for (int count = take_number(&bytes, 2); count > 0; count--) {
            take_name_and_check_it(&bytes), take_code(&bytes, key), take_name_and_check_it(&bytes);
            for (int i = 0; i < values->count; i++) unnamed -= !strcmp(values->entries[i].type, type) && !strcmp(values->entries[i].detail, key);
        }
    }
    CHECK(unnamed == 0 && bytes.at == bytes.end);
}
