#include "twin.h"

static Int next_random(Int seed) { return seed * 48271 % 2147483647; }

typedef struct Search { Ints *walls, *steps, *queue; Int tail, side; } Search;

static void visit(Search *s, Int x, Int y, Int steps) {
    Int cell = y * P(s)->side + x;
    if (x < 0 || y < 0 || x >= s->side || y >= s->side) return;
    if (AT(s->walls, cell) || AT(s->steps, cell) >= 0) return;
    AT(s->steps, cell) = steps;
    AT(s->queue, s->tail) = cell;
    s->tail++;
}

static Int total_distance(Search *s, Int x, Int y) {
    Int total = 0;
    for (Int cell = 0; cell < P(s)->side * s->side; cell++)
        AT(s->steps, cell) = -1;
    s->tail = 0;
    visit(s, x, y, 0);
    for (Int head = 0; head < s->tail; head++) {
        Int cell = AT(s->queue, head);
        y = cell / D(s->side);
        x = cell - y * s->side;
        Int steps = AT(s->steps, cell) + 1;
        total += steps;
        visit(s, x + 1, y, steps);
        visit(s, x - 1, y, steps);
        visit(s, x, y + 1, steps);
        visit(s, x, y - 1, steps);
    }
    return total;
}

int main(void) {
    Int side = read_num(), seed = 3, total = 0;
    Search *s = NEW(Search);
    s->side = side;
    s->walls = new_ints(side * side);
    s->steps = new_ints(side * side);
    s->queue = new_ints(side * side);
    for (Int i = 0; i < side * side; i++) {
        seed = next_random(seed);
        AT(s->walls, i) = seed < 500000000;
    }
    for (Int i = 0; i < side; i += 2)
        total += total_distance(s, i, side - 1 - i);
    print_num(total);
    return 0;
}
