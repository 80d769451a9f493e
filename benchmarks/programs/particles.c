#include "twin.h"

static Int next_random(Int seed) { return seed * 48271 % 2147483647; }

typedef struct Particle { Int x, y, vx, vy; } Particle;
typedef ARRAY(Particle) Particles;

static void move(Particle *p, Int side) {
    P(p)->vy--;
    if (p->x + p->vx < 0 || p->x + p->vx > side) p->vx = -p->vx;
    if (p->y + p->vy < 0 || p->y + p->vy > side) p->vy = -p->vy;
    p->x += p->vx;
    p->y += p->vy;
}

static Int collide(Particle *p, Particle *q) {
    Int dx = P(q)->x - P(p)->x, dy = q->y - p->y;
    if (dx * dx + dy * dy > 1000000) return 0;
    Int vx = q->vx - p->vx, vy = q->vy - p->vy;
    if (dx * vx + dy * vy >= 0) return 0;
    p->vx += vx;
    p->vy += vy;
    q->vx -= vx;
    q->vy -= vy;
    return 1;
}

int main(void) {
    Int steps = read_num(), n = read_num(), seed = 31, collisions = 0;
    Particles *all = new_structs(n, Particle);
    for (Int i = 0; i < n; i++) {
        seed = next_random(seed);
        Int y = seed / 10000000 * n;
        seed = next_random(seed);
        AT(all, i) = (Particle){200 * i, y, seed / 4000000 - 268, 0};
    }
    for (Int step = 0; step < steps; step++) {
        for (Int i = 0; i < n; i++) {
            move(&AT(all, i), 220 * n);
            for (Int j = 0; j < i; j++)
                collisions += collide(&AT(all, i), &AT(all, j));
        }
    }
    print_num(collisions);
    print_num(AT(all, 0).x + AT(all, n - 1).y);
    return 0;
}
