/* Earley's predictor and completer. Of an earlier column only the waiting entries are kept. */
#include "general.h"

bool chart_init(Chart *chart, ItemTables *tables, int32_t start)
{
    *chart = (Chart){.tables = tables, .start = start, .ahead = NONE, .max_packings = INT64_MAX};
    if (!require(tables->terminal_count <= start && start < tables->symbol_count, "start"))
        return false;
    chart->bucket_count = 64;
    chart->buckets = PyMem_Calloc(chart->bucket_count, sizeof(Bucket));
    chart->awaited = PyMem_Calloc((size_t)tables->symbol_count, sizeof(Awaited));
    if (!chart->buckets || !chart->awaited)
        return PyErr_NoMemory(), false;
    return (chart->forest = new_forest(tables)) != NULL;
}

void chart_free(Chart *chart)
{
    Py_XDECREF(chart->forest);
    PyMem_Free(chart->goals.items);
    PyMem_Free(chart->links.items);
    PyMem_Free(chart->awaited);
    PyMem_Free(chart->buckets);
    PyMem_Free(chart->work.items);
    PyMem_Free(chart->to_scan.items);
    PyMem_Free(chart->finished.items);
    PyMem_Free(chart->queue.items);
}

/* ---- The entries of one column ---- */

static Bucket *probe(const Chart *chart, Entry entry)
{
    uint32_t hash = (uint32_t)entry.item * 0x9E3779B1u + (uint32_t)entry.goal * 0x85EBCA6Bu;
    for (hash ^= hash >> 15;; hash++) {
        Bucket *bucket = &chart->buckets[hash & (chart->bucket_count - 1)];
        if (bucket->column != chart->column
            || (bucket->entry.item == entry.item && bucket->entry.goal == entry.goal))
            return bucket;
    }
}

static bool enlarge_buckets(Chart *chart)
{
    Bucket *old = chart->buckets;
    uint32_t count = chart->bucket_count;
    Bucket *larger = count < 1u << 30 ? PyMem_Calloc(2 * (size_t)count, sizeof(Bucket)) : NULL;
    if (!larger)
        return PyErr_NoMemory(), false;
    chart->buckets = larger;
    chart->bucket_count = 2 * count;
    for (uint32_t i = 0; i < count; i++)
        if (old[i].column == chart->column)
            *probe(chart, old[i].entry) = old[i];
    PyMem_Free(old);
    return true;
}

/* The column's record of an entry. A new one has no node. */
static Entry *record(Chart *chart, Entry entry, bool *is_new)
{
    if (2 * chart->filled >= chart->bucket_count && !enlarge_buckets(chart))
        return NULL;
    Bucket *bucket = probe(chart, entry);
    if ((*is_new = bucket->column != chart->column)) {
        *bucket = (Bucket){chart->column, {entry.item, entry.goal, NONE}};
        chart->filled++;
    }
    return &bucket->entry;
}

static Awaited *await(Chart *chart, int32_t symbol)
{
    Awaited *awaited = &chart->awaited[symbol];
    if (awaited->column != chart->column) {
        *awaited = (Awaited){chart->column, chart->goals.count, false, false};
        if (!APPEND(chart->goals, ((Goal){chart->position, NONE, NONE, NONE, 0, NONE})))
            return NULL;
    }
    return awaited;
}

static int32_t left_of(const ItemTables *tables, int32_t item)
{
    return tables->left.items[tables->production.items[item]];
}

static bool is_viable(const Chart *chart, int32_t item)
{
    if (chart->ahead == NONE)
        return true;
    const int32_t *set = &chart->tables->sets.items[chart->tables->lookahead.items[item]];
    return set[chart->ahead / SET_BITS] >> chart->ahead % SET_BITS & 1;
}

static bool add_entry(Chart *chart, Entry entry)
{
    const ItemTables *tables = chart->tables;
    int32_t symbol = tables->next.items[entry.item];
    if (symbol == NONE) {
        if (left_of(tables, entry.item) == chart->start && !APPEND(chart->finished, entry))
            return false;
    } else if (symbol < tables->terminal_count) {
        return APPEND(chart->to_scan, entry);
    } else {
        Awaited *awaited = await(chart, symbol);
        int32_t link = chart->links.count;
        if (!awaited || !APPEND(chart->links, ((Link){entry, NONE})))
            return false;
        Goal *goal = &chart->goals.items[awaited->goal];
        *(goal->first == NONE ? &goal->first : &chart->links.items[goal->last].next) = link;
        goal->last = link;
    }
    return APPEND(chart->work, entry);
}

/* ---- The forest ---- */

/* The node of an entry that ends here. All complete entries of a goal share theirs. */
bool find_node(Chart *chart, Entry *entry)
{
    Forest *forest = chart->forest;
    Goal *goal = &chart->goals.items[entry->goal];
    int32_t symbol = NONE;
    if (chart->tables->next.items[entry->item] == NONE) {
        if (goal->column == chart->column) {
            entry->node = goal->node;
            return true;
        }
        goal->column = chart->column;
        goal->node = forest->nodes.count;
        symbol = left_of(chart->tables, entry->item);
    }
    entry->node = forest->nodes.count;
    Node node = {symbol, entry->goal, goal->position, chart->position, NONE, 0};
    return APPEND(forest->nodes, node);
}

bool add_packing(Chart *chart, Entry entry, int32_t before, int32_t last)
{
    Forest *forest = chart->forest;
    Node *node = &forest->nodes.items[entry.node];
    int32_t production = chart->tables->production.items[entry.item];
    /* Only an empty child can come twice: from the completer, and from the predictor. */
    if (last >= 0 && forest->nodes.items[last].begin == chart->position) {
        for (int32_t i = node->packing; i != NONE; i = forest->packings.items[i].next) {
            const Packing *old = &forest->packings.items[i];
            if (old->production == production && old->before == before && old->last == last)
                return true;
        }
    }
    if (forest->packings.count >= chart->max_packings)
        return PyErr_SetString(PyExc_OverflowError, "too many packings"), false;
    Packing packing = {production, before, last, node->packing};
    node->packing = forest->packings.count;
    return APPEND(forest->packings, packing) && NO_SIGNAL(chart->rounds);
}

/* ---- Earley's steps ---- */

/* Move the dot over `child`. */
bool advance_entry(Chart *chart, Entry entry, int32_t child)
{
    bool is_new;
    entry.item++;
    if (!is_viable(chart, entry.item))
        return true;
    Entry *moved = record(chart, entry, &is_new);
    return moved && (moved->node != NONE || find_node(chart, moved))
        && add_packing(chart, *moved, entry.node, child) && (!is_new || add_entry(chart, *moved));
}

/* Take an entry over ignored text, with the node that it has. */
bool carry_entry(Chart *chart, Entry entry)
{
    bool is_new;
    return record(chart, entry, &is_new) && (!is_new || add_entry(chart, entry));
}

static bool enqueue(Chart *chart, int32_t symbol)
{
    Awaited *awaited = await(chart, symbol);
    if (!awaited || awaited->is_predicted)
        return awaited != NULL;
    awaited->is_predicted = true;
    return APPEND(chart->queue, symbol);
}

/* Add the productions of `symbol`, and of all that can begin them, breadth first. */
static bool predict(Chart *chart, int32_t symbol)
{
    const ItemTables *tables = chart->tables;
    chart->queue.count = 0;
    if (!enqueue(chart, symbol))
        return false;
    for (int32_t done = 0; done < chart->queue.count; done++) {
        int32_t left = chart->queue.items[done];
        const int32_t *bounds = &tables->first_alternative.items[left];
        for (int32_t i = bounds[0]; i < bounds[1]; i++) {
            int32_t item = tables->initial.items[tables->alternatives.items[i]];
            int32_t first = tables->next.items[item];
            Entry entry = {item, chart->awaited[left].goal, NONE};
            if (!is_viable(chart, item))
                continue;
            if (first == NONE
                && !(find_node(chart, &entry) && add_packing(chart, entry, NONE, NONE)))
                return false;
            if (!add_entry(chart, entry)
                || (first >= tables->terminal_count && !enqueue(chart, first)))
                return false;
        }
    }
    return true;
}

static bool complete(Chart *chart, Entry entry)
{
    Goal goal = chart->goals.items[entry.goal];
    Node *node = &chart->forest->nodes.items[entry.node];
    if (goal.position == chart->position)
        chart->awaited[left_of(chart->tables, entry.item)].is_empty = true;
    else if (node->mark == chart->column)
        return true;
    node->mark = chart->column;
    if (goal.top != NONE)
        return advance_entry(chart, chart->links.items[goal.top].entry, entry.node);
    /* Entries that join the list meanwhile are advanced by the predictor. */
    for (int32_t link = goal.first; link != NONE; link = chart->links.items[link].next) {
        if (!advance_entry(chart, chart->links.items[link].entry, entry.node))
            return false;
        if (link == goal.last)
            break;
    }
    return true;
}

bool open_column(Chart *chart, int32_t position)
{
    if (chart->column == INT32_MAX)
        return PyErr_NoMemory(), false;
    chart->column++;
    chart->position = position;
    chart->filled = 0;
    chart->first_goal = chart->goals.count;
    chart->to_scan.count = chart->finished.count = 0;
    return position > 0 || predict(chart, chart->start);
}

bool close_column(Chart *chart)
{
    while (chart->work.count) {
        Entry entry = chart->work.items[--chart->work.count];
        int32_t symbol = chart->tables->next.items[entry.item];
        if (symbol == NONE) {
            if (!complete(chart, entry))
                return false;
            continue;
        }
        const Awaited *awaited = &chart->awaited[symbol];
        if (!awaited->is_predicted && !predict(chart, symbol))
            return false;
        if (awaited->is_empty
            && !advance_entry(chart, entry, chart->goals.items[awaited->goal].node))
            return false;
    }
    if (chart->tables->sets.count)
        find_paths(chart);
    return true;
}
