/* A shared packed forest. Once its packings are ranked it never changes, so threads may share it. */
#include "general.h"

#include <math.h>
#include <structmember.h>

/* A node IS_PLAIN if it has one tree, and no other node has a part of that tree as its child. */
enum { IS_REACHED = 1, IS_OPEN = 2, IS_SHARED = 4, IS_PLAIN = 8 };

Forest *new_forest(ItemTables *tables)
{
    Forest *forest = (Forest *)ForestType.tp_alloc(&ForestType, 0);
    if (forest)
        forest->tables = (ItemTables *)Py_NewRef(tables);
    return forest;
}

/* A place in a depth-first walk: how many children of a node's packing have been taken. */
typedef struct {
    int32_t node, packing, taken;
    int32_t steps; /* the length of the derivation before the node */
} Visit;

typedef VECTOR(Visit) Visits;

/* ---- Ranking ---- */

typedef struct {
    int group;
    double weight;
    int32_t order, packing; /* An earlier packing has a lower number. */
} Rank;

typedef struct {
    Chart *chart;
    Forest *forest;
    double *priorities; /* by node; NULL unless they count */
    VECTOR(Rank) ranks;
    Visits visits;
    Ints postorder;
} Ranking;

static int compare_ranks(const void *first, const void *second)
{
    const Rank *a = first, *b = second;
    if (a->group != b->group)
        return a->group - b->group;
    if (a->weight != b->weight)
        return a->weight < b->weight ? -1 : 1;
    if (a->order != b->order)
        return a->order < b->order ? -1 : 1;
    return a->packing - b->packing;
}

static double child_priority(const Ranking *r, int32_t child)
{
    const Forest *forest = r->forest;
    if (child >= 0)
        return r->priorities[child];
    if (child == NONE || !forest->lexemes.count)
        return 0;
    int32_t terminal = forest->lexemes.items[TOKEN_CHILD(child)].terminal;
    return forest->tables->terminal_priority.items[terminal];
}

static double packing_priority(const Ranking *r, const Node *node, const Packing *packing)
{
    double own = node->symbol == NONE ? 0 : r->forest->tables->priority.items[packing->production];
    return own + child_priority(r, packing->before) + child_priority(r, packing->last);
}

static bool sort_packings(Ranking *r, Node *node, bool by_priority)
{
    Forest *forest = r->forest;
    Packing *all = forest->packings.items;
    if (all[node->packing].next == NONE)
        return true;
    r->ranks.count = 0;
    for (int32_t i = node->packing; i != NONE; i = all[i].next) {
        int32_t last = all[i].last;
        Rank rank = {last == NONE, 0, forest->tables->order.items[all[i].production], i};
        if (forest->tables->ranking == BY_LONGEST_LAST) {
            rank.group = last != NONE;
            rank.weight = last >= 0 ? forest->nodes.items[last].begin : TOKEN_CHILD(last);
        } else if (by_priority) {
            rank.weight = -packing_priority(r, node, &all[i]);
        }
        if (!APPEND(r->ranks, rank))
            return false;
    }
    qsort(r->ranks.items, (size_t)r->ranks.count, sizeof(Rank), compare_ranks);
    node->packing = NONE;
    for (int32_t i = r->ranks.count; i-- > 0; node->packing = r->ranks.items[i].packing)
        all[r->ranks.items[i].packing].next = node->packing;
    return true;
}

static bool enter(Ranking *r, int32_t number)
{
    Node *node = &r->forest->nodes.items[number];
    if (node->mark & IS_REACHED) {
        r->forest->is_cyclic |= (node->mark & IS_OPEN) != 0;
        node->mark |= IS_SHARED;
        return true;
    }
    if (r->forest->tables->sets.count && !expand_paths(r->chart, number))
        return false;
    node = &r->forest->nodes.items[number];
    node->mark = IS_REACHED | IS_OPEN;
    if (r->priorities)
        r->priorities[number] = -INFINITY; /* for a packing that closes a cycle */
    return sort_packings(r, node, false)
        && APPEND(r->visits, ((Visit){number, node->packing, 0, 0}));
}

static bool leave(Ranking *r, int32_t number)
{
    Node *node = &r->forest->nodes.items[number];
    node->mark &= ~IS_OPEN;
    if (r->priorities) {
        if (!sort_packings(r, node, true))
            return false;
        const Packing *all = r->forest->packings.items;
        double best = -INFINITY;
        for (int32_t i = node->packing; i != NONE; i = all[i].next)
            best = Py_MAX(best, packing_priority(r, node, &all[i]));
        r->priorities[number] = best;
    }
    return APPEND(r->postorder, number);
}

static bool is_private(const Forest *forest, int32_t child)
{
    return child < 0 || (forest->nodes.items[child].mark & (IS_PLAIN | IS_SHARED)) == IS_PLAIN;
}

bool rank_forest(Chart *chart)
{
    Forest *forest = chart->forest;
    Ranking r = {chart, forest};
    chart->parsed_packings = forest->packings.count;
    if (forest->tables->ranking == BY_PRIORITY
        && !(r.priorities = PyMem_Calloc((size_t)forest->nodes.count, sizeof(double))))
        return PyErr_NoMemory(), false;
    for (int32_t i = 0; i < forest->nodes.count; i++)
        forest->nodes.items[i].mark = 0;
    uint64_t rounds = 0;
    bool ok = enter(&r, forest->root);
    while (ok && r.visits.count && (ok = NO_SIGNAL(rounds))) {
        Visit *visit = &TOP(r.visits);
        if (visit->packing == NONE) {
            ok = leave(&r, r.visits.items[--r.visits.count].node);
            continue;
        }
        const Packing *packing = &forest->packings.items[visit->packing];
        int32_t child = visit->taken ? packing->last : packing->before;
        if (!(visit->taken ^= 1))
            visit->packing = packing->next;
        ok = child < 0 || enter(&r, child);
    }
    for (int32_t i = 0; ok && i < r.postorder.count; i++) {
        Node *node = &forest->nodes.items[r.postorder.items[i]];
        const Packing *only = &forest->packings.items[node->packing];
        if (only->next == NONE && is_private(forest, only->before)
            && is_private(forest, only->last))
            node->mark |= IS_PLAIN;
    }
    PyMem_Free(r.priorities);
    PyMem_Free(r.ranks.items);
    PyMem_Free(r.visits.items);
    PyMem_Free(r.postorder.items);
    return ok;
}

/* ---- The first derivation ---- */

/* Each node takes its first packing that does not lead back to a node above it. */
bool derive(const Forest *forest, int32_t root, int64_t limit, Ints *steps)
{
    const Node *nodes = forest->nodes.items;
    bool *is_above = NULL;
    if (forest->is_cyclic && !(nodes[root].mark & IS_PLAIN)) {
        if (!(is_above = PyMem_Calloc((size_t)forest->nodes.count, sizeof(bool))))
            return PyErr_NoMemory(), false;
        is_above[root] = true;
    }
    Visits visits = {0};
    uint64_t rounds = 0;
    bool ok = APPEND(visits, ((Visit){root, nodes[root].packing, 0, steps->count}));
    while (ok && visits.count && steps->count <= limit && (ok = NO_SIGNAL(rounds))) {
        Visit *visit = &TOP(visits);
        bool has_failed = visit->packing == NONE;
        if (has_failed || visit->taken == 2) {
            if (!has_failed && nodes[visit->node].symbol != NONE)
                ok = APPEND(*steps, ~forest->packings.items[visit->packing].production);
            if (is_above)
                is_above[visit->node] = false;
            visits.count--;
        } else {
            const Packing *packing = &forest->packings.items[visit->packing];
            int32_t child = visit->taken++ ? packing->last : packing->before;
            if (child < 0) {
                ok = child == NONE || APPEND(*steps, TOKEN_CHILD(child));
            } else if (!(has_failed = is_above && is_above[child])) {
                if (is_above)
                    is_above[child] = true;
                ok = APPEND(visits, ((Visit){child, nodes[child].packing, 0, steps->count}));
            }
        }
        if (has_failed && visits.count) {
            visit = &TOP(visits);
            visit->packing = forest->packings.items[visit->packing].next;
            visit->taken = 0;
            steps->count = visit->steps;
        }
    }
    PyMem_Free(is_above);
    PyMem_Free(visits.items);
    return ok;
}

/* ---- For Python ---- */

bool read_node(const Forest *forest, PyObject *number, int32_t *node)
{
    return read_int(number, 0, node)
        && require(*node < forest->nodes.count && forest->nodes.items[*node].mark, "nodes");
}

static PyObject *as_bytes(Ints *ints, bool ok)
{
    Py_ssize_t size = (Py_ssize_t)ints->count * (Py_ssize_t)sizeof(int32_t);
    PyObject *bytes = ok ? PyBytes_FromStringAndSize((char *)ints->items, size) : NULL;
    PyMem_Free(ints->items);
    return bytes;
}

static PyObject *forest_derivation(Forest *forest, PyObject *args)
{
    long long limit;
    Ints steps = {0};
    return as_bytes(&steps, PyArg_ParseTuple(args, "L", &limit)
                                && derive(forest, forest->root, limit, &steps));
}

static PyObject *list_nodes(const Forest *forest, bool only_ambiguous)
{
    Ints found = {0};
    bool ok = true;
    for (int32_t i = 0; ok && i < forest->nodes.count; i++) {
        const Node *node = &forest->nodes.items[i];
        if (node->mark && (!only_ambiguous || forest->packings.items[node->packing].next != NONE))
            ok = APPEND(found, i);
    }
    return as_bytes(&found, ok);
}

static PyObject *forest_reached(Forest *forest, PyObject *unused)
{
    return list_nodes(forest, false);
}

static PyObject *forest_ambiguous(Forest *forest, PyObject *unused)
{
    return list_nodes(forest, true);
}

static PyObject *forest_label(Forest *forest, PyObject *number)
{
    int32_t index;
    if (!read_node(forest, number, &index))
        return NULL;
    const Node *node = &forest->nodes.items[index];
    return Py_BuildValue("iii", node->symbol, node->begin, node->end);
}

static PyObject *forest_is_plain(Forest *forest, PyObject *number)
{
    int32_t node;
    return read_node(forest, number, &node)
        ? PyBool_FromLong(forest->nodes.items[node].mark & IS_PLAIN) : NULL;
}

static PyObject *forest_packings(Forest *forest, PyObject *number)
{
    int32_t node;
    PyObject *list = read_node(forest, number, &node) ? PyList_New(0) : NULL;
    const Packing *all = forest->packings.items;
    for (int32_t i = list ? forest->nodes.items[node].packing : NONE; list && i != NONE;
         i = all[i].next) {
        PyObject *packing = Py_BuildValue("iii", all[i].production, all[i].before, all[i].last);
        if (!packing || PyList_Append(list, packing) < 0)
            Py_CLEAR(list);
        Py_XDECREF(packing);
    }
    return list;
}

static PyObject *forest_lexeme(Forest *forest, PyObject *number)
{
    int32_t index;
    if (!read_int(number, 0, &index) || !require(index < forest->lexemes.count, "lexemes"))
        return NULL;
    Lexeme lexeme = forest->lexemes.items[index];
    return Py_BuildValue("iii", lexeme.terminal, lexeme.begin, lexeme.end);
}

static void forest_dealloc(Forest *forest)
{
    Py_DECREF(forest->tables);
    PyMem_Free(forest->nodes.items);
    PyMem_Free(forest->packings.items);
    PyMem_Free(forest->lexemes.items);
    Py_TYPE(forest)->tp_free(forest);
}

static PyMethodDef methods[] = {
    {"derivation", (PyCFunction)forest_derivation, METH_VARARGS, NULL},
    {"reached", (PyCFunction)forest_reached, METH_NOARGS, NULL},
    {"ambiguous", (PyCFunction)forest_ambiguous, METH_NOARGS, NULL},
    {"label", (PyCFunction)forest_label, METH_O, NULL},
    {"is_plain", (PyCFunction)forest_is_plain, METH_O, NULL},
    {"packings", (PyCFunction)forest_packings, METH_O, NULL},
    {"lexeme", (PyCFunction)forest_lexeme, METH_O, NULL},
    {NULL},
};

static PyMemberDef members[] = {
    {"root", T_INT, offsetof(Forest, root), READONLY, NULL},
    {"is_cyclic", T_BOOL, offsetof(Forest, is_cyclic), READONLY, NULL},
    {"size", T_INT, offsetof(Forest, packings.count), READONLY, NULL},
    {NULL},
};

PyTypeObject ForestType = {
    PyVarObject_HEAD_INIT(NULL, 0)
    .tp_name = "dragonet.parser.engines.native._engine.Forest",
    .tp_basicsize = sizeof(Forest),
    .tp_flags = Py_TPFLAGS_DEFAULT,
    .tp_dealloc = (destructor)forest_dealloc,
    .tp_methods = methods,
    .tp_members = members,
};
