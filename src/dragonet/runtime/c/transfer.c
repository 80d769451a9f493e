/* Copying arrays between the host's memory and the heap. `dragonet_held` keeps the objects of the
 * table alive, in its order. */
#include <stdlib.h>
#include <string.h>

#include "embedding.h"
#include "heap.h"

static size_t byte_count(word tag, word length) {
    return tag == BYTE_ARRAY ? length : length * sizeof(word);
}

word *dragonet_array_at(word number) {
    return number ? dragonet_held.objects[number - 1] : NULL;
}

word dragonet_hold_array(word *array) {
    for (size_t i = 0; array && i < dragonet_held.count; i++)
        if (dragonet_held.objects[i] == array)
            return i + 1;
    if (array)
        dragonet_push(&dragonet_held, array);
    return array ? dragonet_held.count : 0;
}

void dragonet_copy_in(const struct call *call) {
    for (word i = 0; i < call->array_count; i++) {
        const struct array *array = &call->arrays[i];
        word *object = dragonet_new_array(array->tag << TAG_SHIFT, array->length, NULL);
        dragonet_push(&dragonet_held, object);
        if (array->tag != REFERENCE_ARRAY && array->length)
            memcpy(object, array->items, byte_count(array->tag, array->length));
    }
    for (word i = 0; i < call->array_count; i++) {
        const struct array *array = &call->arrays[i];
        word **object = (word **)dragonet_held.objects[i];
        for (word k = 0; array->tag == REFERENCE_ARRAY && k < array->length; k++)
            dragonet_store_reference(&object[k], dragonet_array_at(((word *)array->items)[k]));
    }
}

/* On the way out, each array is found once, as in Cheney's algorithm: its header gives way to its
 * number, and the table is the queue. */
static struct found {
    word *object, header;
} *found;
static size_t found_count, found_capacity;
static bool is_short;

static word number_of(word *object) {
    if (!object)
        return 0;
    if (tag_of(object[-1]) == FORWARDED)
        return object[-1] ^ (word)FORWARDED << TAG_SHIFT;
    if (found_count == found_capacity) {
        struct found *larger = realloc(found, (2 * found_capacity + 16) * sizeof *found);
        if (!larger)
            return is_short = true;
        found = larger;
        found_capacity = 2 * found_capacity + 16;
    }
    found[found_count++] = (struct found){object, object[-1]};
    object[-1] = (word)FORWARDED << TAG_SHIFT | found_count;
    return found_count;
}

static void find_arrays(void) {
    for (size_t i = 0; i < dragonet_held.count; i++)
        number_of(dragonet_held.objects[i]);
    for (size_t i = 0; i < found_count && !is_short; i++) {
        struct found array = found[i];
        if (tag_of(array.header) == REFERENCE_ARRAY)
            for (word k = 0; k < array_length(array.header); k++)
                number_of((word *)array.object[k]);
    }
}

static void allocate_made(struct call *call) {
    size_t count = found_count - call->array_count;
    is_short = count && !(call->made = calloc(count, sizeof *call->made));
    for (size_t i = call->array_count; i < found_count && !is_short; i++) {
        word tag = tag_of(found[i].header), length = array_length(found[i].header);
        void *items = calloc(byte_count(tag, length) + 1, 1); /* so that text ends with a zero */
        call->made[call->made_count++] = (struct array){tag, length, items, true};
        is_short = !items;
    }
}

static bool differs(const struct array *array, const word *object) {
    if (array->tag != REFERENCE_ARRAY)
        return array->length && memcmp(array->items, object, byte_count(array->tag, array->length));
    for (word k = 0; k < array->length; k++)
        if (((word *)array->items)[k] != number_of((word *)object[k]))
            return true;
    return false;
}

static void store(const struct array *array, const word *object) {
    if (array->tag != REFERENCE_ARRAY)
        memcpy(array->items, object, byte_count(array->tag, array->length));
    for (word k = 0; array->tag == REFERENCE_ARRAY && k < array->length; k++)
        ((word *)array->items)[k] = number_of((word *)object[k]);
}

void dragonet_copy_out(struct call *call) {
    is_short = false;
    find_arrays();
    if (!is_short)
        allocate_made(call);
    /* All are compared first, as the host's arrays may overlap. */
    for (word i = 0; i < call->array_count && !is_short; i++)
        call->arrays[i].changed = differs(&call->arrays[i], found[i].object);
    for (size_t i = 0; i < found_count && !is_short; i++) {
        size_t given = call->array_count;
        struct array *array = i < given ? &call->arrays[i] : &call->made[i - given];
        if (array->changed)
            store(array, found[i].object);
    }
    for (size_t i = 0; i < found_count; i++)
        found[i].object[-1] = found[i].header;
    free(found);
    found = NULL;
    found_count = found_capacity = 0;
    if (is_short)
        dragonet_out_of_memory(NULL);
}
