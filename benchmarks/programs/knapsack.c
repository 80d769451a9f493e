#include "twin.h"

static Int next_random(Int seed) { return seed * 48271 % 2147483647; }

typedef struct Item { Int weight, value; } Item;
typedef ARRAY(Item *) Items;

static Int best_value(Items *items, Int count, Int capacity) {
    Ints *best = new_ints(capacity + 1);
    for (Int i = 0; i < count; i++) {
        Item item = *P(AT(items, i));
        for (Int room = capacity; room >= item.weight; room--) {
            Int value = AT(best, room - item.weight) + item.value;
            if (value > AT(best, room))
                AT(best, room) = value;
        }
    }
    Int result = AT(best, capacity);
    MANUALLY(free(best));
    return result;
}

int main(void) {
    Int rounds = read_num(), step = read_num();
    Int count = read_num(), seed = 7;
    Items *items = new_pointers(count);
    for (Int i = 0; i < count; i++) {
        Item *item = AT(items, i) = NEW(Item);
        seed = next_random(seed);
        item->weight = seed / 4000000 + 1;
        seed = next_random(seed);
        item->value = seed / 1000000;
    }
    for (Int i = 1; i <= rounds; i++)
        print_num(best_value(items, count, i * step));
    return 0;
}
