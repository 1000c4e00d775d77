/* The host's handles and descriptors. Misuse that a real host might survive fails the test here. */
#include <stdlib.h>
#include <string.h>

#include "host.h"

enum { LIVE = 0x11FE };

typedef struct {
    /* Not the bytes: a filter must lock a handle to reach them. */
    void *trap;
    int state, locks;
    int32_t size;
    uint8_t *bytes;
} block;

int handles_have_no_size, choices_keep_their_type;
static int open_things;

static block *live(void *handle) {
    CHECK(handle && ((block *)handle)->state == LIVE);
    return handle;
}

static void *create_handle(int32_t size) {
    block *made = malloc(sizeof *made);
    *made = (block){.state = LIVE, .size = size, .bytes = memset(malloc((size_t)size + 1), 0xA5, (size_t)size + 1)};
    return made;
}

/* The block stays, so that any later use is caught. */
void dispose_handle(void *handle) {
    CHECK(live(handle)->locks == 0);
    free(live(handle)->bytes);
    live(handle)->state = 0;
}

static int32_t handle_size(void *handle) { return handles_have_no_size ? 0 : live(handle)->size; }

static void *lock_handle(void *handle, uint8_t move_high) {
    (void)move_high;
    live(handle)->locks++, open_things++;
    return live(handle)->bytes;
}

static void unlock_handle(void *handle) {
    block *locked = live(handle);
    CHECK(locked->locks-- > 0 && locked->bytes[locked->size] == 0xA5);
    open_things--;
}

void *handle_holding(const void *bytes, int32_t size) {
    block *made = create_handle(size);
    memcpy(made->bytes, bytes, (size_t)size);
    return made;
}

const void *handle_contents(void *handle, int32_t *size) {
    *size = live(handle)->size;
    return live(handle)->bytes;
}

void check_suites_are_idle(void) { CHECK(open_things == 0); }

suite HANDLE_SUITE = {1, 8, {[0] = create_handle, [1] = dispose_handle, [2] = handle_size, [4] = lock_handle, [5] = unlock_handle}};

static uint32_t number_of(const char *code) { return (uint32_t)(code[0] << 24 | code[1] << 16 | code[2] << 8 | code[3]); }

static void spell(char text[5], uint32_t code) {
    for (int i = 0; i < 4; i++) text[i] = (char)(code >> (24 - 8 * i));
}

const descriptor_entry *find_entry(const descriptor *values, const char *key) {
    for (int i = 0; i < values->count; i++) {
        if (!strcmp(values->entries[i].key, key)) return &values->entries[i];
    }
    return NULL;
}

static void *open_writer(void) { return open_things++, calloc(1, sizeof(descriptor)); }

static int16_t close_writer(descriptor *values, void **handle) {
    *handle = handle_holding(values, sizeof *values);
    free(values);
    return open_things--, 0;
}

static int16_t put(descriptor *values, uint32_t key, uint32_t type, uint32_t detail, double number) {
    descriptor_entry entry = {.number = number};
    spell(entry.key, key), spell(entry.type, type), spell(entry.detail, detail);
    CHECK(values->count < COUNT(values->entries) && !find_entry(values, entry.key));
    values->entries[values->count++] = entry;
    return 0;
}

static int16_t put_float(descriptor *values, uint32_t key, const double *number) { return put(values, key, number_of("doub"), 0, *number); }
static int16_t put_unit_float(descriptor *values, uint32_t key, uint32_t unit, const double *number) { return put(values, key, number_of("UntF"), unit, *number); }
static int16_t put_boolean(descriptor *values, uint32_t key, uint8_t flag) { return put(values, key, number_of("bool"), 0, flag); }
static int16_t put_enumerated(descriptor *values, uint32_t key, uint32_t type, uint32_t choice) { return put(values, key, type, choice, 0); }

suite WRITING_SUITE = {0, 16, {[0] = open_writer, [1] = close_writer, [3] = put_float, [4] = put_unit_float, [5] = put_boolean, [8] = put_enumerated}};

typedef struct {
    descriptor values;
    const descriptor_entry *current;
} reader;

static void *open_reader(void *handle, uint32_t *expected_keys) {
    (void)expected_keys;
    reader *made = calloc(1, sizeof *made);
    made->values = *(descriptor *)live(handle)->bytes;
    return open_things++, made;
}

static int16_t close_reader(reader *state) { return free(state), open_things--, 0; }

static int is_choice(const descriptor_entry *entry) { return *entry->detail && strcmp(entry->type, "UntF"); }

/* From last to first, as no order is promised. */
static uint8_t next_key(reader *state, uint32_t *key, uint32_t *type, int32_t *flags) {
    if (state->values.count == 0) return 0;
    state->current = &state->values.entries[--state->values.count];
    *key = number_of(state->current->key);
    *type = number_of(is_choice(state->current) && !choices_keep_their_type ? "enum" : state->current->type);
    *flags = 0;
    return 1;
}

/* PSFilterPdn throws an exception if the getter is not the one for the value's type. */
static double number_as(const reader *state, const char *type) { return CHECK(!strcmp(state->current->type, type)), state->current->number; }

static int16_t get_integer(reader *state, int32_t *number) { return *number = (int32_t)number_as(state, "long"), 0; }
static int16_t get_float(reader *state, double *number) { return *number = number_as(state, "doub"), 0; }
static int16_t get_boolean(reader *state, uint8_t *flag) { return *flag = (uint8_t)number_as(state, "bool"), 0; }
static int16_t get_unit_float(reader *state, uint32_t *unit, double *number) { return *number = number_as(state, "UntF"), *unit = number_of(state->current->detail), 0; }
static int16_t get_enumerated(reader *state, uint32_t *choice) { return CHECK(is_choice(state->current)), *choice = number_of(state->current->detail), 0; }

suite READING_SUITE = {0, 18, {[0] = open_reader, [1] = close_reader, [2] = next_key, [3] = get_integer, [4] = get_float, [5] = get_unit_float,
                               [6] = get_boolean, [9] = get_enumerated}};
