/* Leo's items, which keep right recursion linear where one token of lookahead does not.
 *
 * If the only entry that awaits a goal has nothing after it, completing the goal completes that
 * entry's goal, and so on up a path. The completer goes straight to the top of the path, and the
 * nodes between are made only if some tree needs them.
 */
#include "general.h"

void find_paths(Chart *chart)
{
    const ItemTables *tables = chart->tables;
    const int32_t *lookahead = tables->lookahead.items;
    for (int32_t i = chart->first_goal; i < chart->goals.count; i++) {
        Goal *goal = &chart->goals.items[i];
        if (goal->first == NONE || goal->first != goal->last)
            continue;
        Entry only = chart->links.items[goal->first].entry;
        if (tables->next.items[only.item + 1] != NONE)
            continue;
        /* The top alone is checked against the next token, so it must speak for the others. */
        int32_t above = chart->goals.items[only.goal].top;
        bool goes_on = above != NONE
            && lookahead[chart->links.items[above].entry.item + 1] == lookahead[only.item + 1];
        goal->top = goes_on ? above : goal->first;
    }
}

/* The goal of a packing's last child, if that was completed by way of a path. */
static Goal *foot_of_path(const Chart *chart, int32_t packing)
{
    int32_t last = chart->forest->packings.items[packing].last;
    if (packing >= chart->parsed_packings || last < 0)
        return NULL;
    const Node *node = &chart->forest->nodes.items[last];
    Goal *goal = &chart->goals.items[node->goal];
    return node->begin < node->end && goal->top != NONE ? goal : NULL;
}

/* Make the nodes above `*child`. It becomes the highest of them, or NONE if another path is met. */
static bool climb(Chart *chart, const Goal *goal, int32_t *child)
{
    while (*child != NONE && goal->first != goal->top) {
        Entry entry = chart->links.items[goal->first].entry;
        int32_t waiting = entry.node;
        entry.item++;
        goal = &chart->goals.items[entry.goal];
        bool is_met = goal->column == chart->column;
        if (!find_node(chart, &entry) || !add_packing(chart, entry, waiting, *child))
            return false;
        *child = is_met ? NONE : entry.node;
    }
    return true;
}

bool expand_paths(Chart *chart, int32_t node)
{
    Forest *forest = chart->forest;
    if (forest->nodes.items[node].symbol == NONE || !forest->nodes.items[node].end)
        return true;
    if (!open_column(chart, forest->nodes.items[node].end))
        return false;
    int32_t first = forest->nodes.items[node].packing, kept = NONE;
    for (int32_t i = first; i != NONE; i = forest->packings.items[i].next) {
        Goal *goal = foot_of_path(chart, i);
        if (goal) {
            goal->node = forest->packings.items[i].last;
            goal->column = chart->column;
        }
    }
    for (int32_t i = first, next; i != NONE; i = next) {
        Goal *goal = foot_of_path(chart, i);
        int32_t last = forest->packings.items[i].last;
        if (goal && !climb(chart, goal, &last))
            return false;
        Packing *packing = &forest->packings.items[i];
        next = packing->next;
        if (!goal || last != NONE) {
            packing->last = last;
            packing->next = kept;
            kept = i;
        }
    }
    forest->nodes.items[node].packing = kept;
    return true;
}
