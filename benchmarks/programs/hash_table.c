#include "twin.h"

static Int next_random(Int seed) { return seed * 48271 % 2147483647; }

typedef struct Entry { Int key, count; struct Entry *next; } Entry;
typedef ARRAY(Entry *) Buckets;
typedef struct Table { Buckets *buckets; Int capacity, size; } Table;

static Int bucket(Int key, Int capacity) { return key * 40503 / 64 % D(capacity); }

static void grow(Table *t) {
    Buckets *old = P(t)->buckets;
    Int old_capacity = t->capacity;
    t->capacity = 2 * old_capacity + 1;
    t->buckets = new_pointers(t->capacity);
    for (Int i = 0; i < old_capacity; i++) {
        for (Entry *e = AT(old, i), *next; e; e = next) {
            next = e->next;
            Int b = bucket(e->key, t->capacity);
            e->next = AT(t->buckets, b);
            AT(t->buckets, b) = e;
        }
    }
    MANUALLY(free(old));
}

static Int tally(Table *t, Int key) {
    Int b = bucket(key, P(t)->capacity);
    Entry *e = AT(t->buckets, b);
    while (e && e->key != key) e = e->next;
    if (!e) {
        e = NEW(Entry);
        *e = (Entry){key, 0, AT(t->buckets, b)};
        AT(t->buckets, b) = e;
        if (++t->size > t->capacity) grow(t);
    }
    return ++e->count;
}

static void free_table(Table *t) {
    for (Int i = 0; i < t->capacity; i++) {
        for (Entry *e = AT(t->buckets, i), *next; e; e = next) {
            next = e->next;
            free(e);
        }
    }
    free(t->buckets);
    free(t);
}

int main(void) {
    Int rounds = read_num(), n = read_num();
    Int seed = 11, total = 0;
    for (Int round = 0; round < rounds; round++) {
        Table *t = NEW(Table);
        *t = (Table){new_pointers(7), 7, 0};
        for (Int i = 0; i < n; i++) {
            seed = next_random(seed);
            total += tally(t, seed / 40000);
        }
        print_num(total + t->size);
        MANUALLY(free_table(t));
    }
    return 0;
}
