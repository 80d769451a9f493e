#include "twin.h"

static Int next_random(Int seed) { return seed * 48271 % 2147483647; }

typedef struct Shape { Int width, depth; Int (*area)(struct Shape *); } Shape;
typedef ARRAY(Shape *) Shapes;

static Int rectangle(Shape *s) { return P(s)->width * s->depth; }
static Int triangle(Shape *s) { return P(s)->width * s->depth / 2; }
static Int ellipse(Shape *s) { return P(s)->width * s->depth * 355 / 452; }

static Int add(Int a, Int b) { return a + b; }
static Int larger(Int a, Int b) { return a > b ? a : b; }

static Int fold(Shapes *shapes, Int n, Int (*step)(Int, Int)) {
    Int result = 0;
    for (Int i = 0; i < n; i++) {
        Shape *s = P(AT(shapes, i));
        result = P(step)(result, P(s->area)(s));
    }
    return result;
}

int main(void) {
    Int rounds = read_num();
    Int n = read_num(), seed = 19, total = 0;
    Shapes *shapes = new_pointers(n);
    for (Int i = 0; i < n; i++) {
        Shape *s = NEW(Shape);
        seed = next_random(seed);
        *s = (Shape){seed / 10000000, i, 10 * i < 4 * n ? rectangle : 10 * i < 7 * n ? triangle : ellipse};
        AT(shapes, i) = s;
    }
    for (Int i = 0; i < rounds; i++) {
        P(AT(shapes, i / 100))->width = i;
        total += fold(shapes, n, add) - fold(shapes, n, larger);
    }
    print_num(total);
    return 0;
}
