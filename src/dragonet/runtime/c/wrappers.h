/* What the functions that driver/embedding/c_interface.py writes for C callers have in common. */
#include <stdlib.h>
#include <string.h>

#include "embedding.h"

union value {
    word bits;
    double real;
};

/* `struct dragonet_panic` of the library's header. */
static _Thread_local struct panic {
    const char *message, *position;
    int64_t status;
} panic;
static _Thread_local char *message_copy;

static const struct panic *last_panic(void) {
    return panic.message ? &panic : NULL;
}

/* NULL is nil, unless it has no items: an empty vector of C++ is NULL too. */
static inline word add_array(struct call *call, word tag, const void *items, size_t length) {
    if (!items && length)
        return 0;
    for (word i = 0; length && i < call->array_count; i++) {
        const struct array *earlier = &call->arrays[i];
        if (earlier->items == items && earlier->length == length && earlier->tag == tag)
            return i + 1;
    }
    call->arrays[call->array_count] = (struct array){tag, length, (void *)items, 0};
    return ++call->array_count;
}

static inline word finish(struct call *call, word result) {
    free(message_copy);
    message_copy = call->message_copy;
    call->message_copy = NULL;
    panic = (struct panic){call->message, call->position, call->status ? (int64_t)call->result : 0};
    dragonet_release_call(call);
    return call->status == RETURNED ? result : 0;
}

static inline union value call_for_value(struct call *call) {
    return (union value){finish(call, dragonet_call(call))};
}

static inline void *call_for_array(struct call *call, size_t *length) {
    word number = dragonet_call(call);
    struct array result = {0};
    if (call->status == RETURNED && number > call->array_count) {
        result = call->made[0];
        call->made[0].items = NULL;
    } else if (call->status == RETURNED && number) { /* one of the arguments */
        const struct array *given = &call->arrays[number - 1];
        size_t bytes = given->length * (given->tag == BYTE_ARRAY ? 1 : sizeof(word));
        if (!(result.items = calloc(bytes + 1, 1))) {
            *call = (struct call){.status = PANICKED, .message = "out of memory", .position = ""};
        } else if (bytes) {
            memcpy(result.items, given->items, bytes);
            result.length = given->length;
        }
    }
    finish(call, 0);
    if (length)
        *length = result.length;
    return result.items;
}
