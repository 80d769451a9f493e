#include "twin.h"

typedef struct Game { Ints *cells, *heights; Int columns, rows, visited; } Game;

static Int run_length(Ints *cells, Int at, Int step) {
    Int length = 0;
    for (Int next = at + step; AT(cells, next) == AT(cells, at); next += step)
        length++;
    return length;
}

static Int line(Ints *cells, Int at, Int step) {
    return 1 + run_length(cells, at, step) + run_length(cells, at, -step);
}

static Int wins(Ints *cells, Int at, Int stride) {
    return line(cells, at, 1) >= 4 || line(cells, at, stride) >= 4
        || line(cells, at, stride - 1) >= 4 || line(cells, at, stride + 1) >= 4;
}

static Int search(Game *g, Int player, Int depth, Int alpha, Int beta) {
    Int stride = P(g)->rows + 2;
    g->visited++;
    if (depth == 0) return 0;
    for (Int column = 1; column <= g->columns && alpha < beta; column++) {
        if (AT(g->heights, column) >= g->rows) continue;
        Int at = column * stride + ++AT(g->heights, column);
        AT(g->cells, at) = player;
        Int score = wins(g->cells, at, stride) ? depth : -search(g, -player, depth - 1, -beta, -alpha);
        AT(g->cells, at) = 0;
        AT(g->heights, column)--;
        if (score > alpha) alpha = score;
    }
    return alpha;
}

int main(void) {
    Int columns = read_num(), rows = read_num();
    Game g = {new_ints((columns + 2) * (rows + 2)), new_ints(columns + 1), columns, rows, 0};
    print_num(search(&g, 1, read_num(), -100, 100));
    print_num(g.visited);
    return 0;
}
