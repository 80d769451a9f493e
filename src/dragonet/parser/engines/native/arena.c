/* Compact trees. A node becomes a `Tree` only when its parent's children are asked for, and a whole
 * tree is freed as one array. */
#include "engine.h"

Arena *new_arena(Program *program, PyObject *text)
{
    limit_deferred();
    Arena *arena = (Arena *)ArenaType.tp_alloc(&ArenaType, 0);
    if (arena) {
        arena->program = (Program *)Py_NewRef(program);
        arena->text = Py_NewRef(text);
    }
    return arena;
}

/* ---- Packing ----
 *
 * A node is a header, and then its children. A child is a word for its name and its tag, and then:
 *
 *   a TOKEN   its terminal, start and end
 *   a NODE    the index of its header
 *
 * A header has the complement of the node's symbol, so it begins with the only kind of word that is
 * negative. */
enum { SYMBOL, START, STOP, CHILD_COUNT, HEADER_SIZE };
enum { TAG_BITS = 2, TAG_MASK = (1 << TAG_BITS) - 1, MAX_CHILD_SIZE = 4 };

static int32_t *write_child(int32_t *word, Value child)
{
    *word++ = (child.name - NONE) << TAG_BITS | child.tag;
    if (child.tag == TOKEN) {
        *word++ = child.symbol;
        *word++ = child.start;
        *word++ = child.end;
    } else if (child.tag == NODE)
        *word++ = child.index;
    return word;
}

/* The child at `*index`, which moves on to the next. */
static Value read_child(const Arena *arena, int32_t *index)
{
    const int32_t *words = arena->words.items;
    int32_t first = words[(*index)++];
    Value child = {.tag = first & TAG_MASK, .name = (first >> TAG_BITS) + NONE};
    if (child.tag == TOKEN) {
        child.symbol = words[(*index)++];
        child.start = words[(*index)++];
        child.end = words[(*index)++];
    } else if (child.tag == NODE) {
        child.index = words[(*index)++];
        child.symbol = ~words[child.index + SYMBOL];
        child.start = words[child.index + START];
        child.end = words[child.index + STOP];
    }
    return child;
}

/* Write a node into the arena, which the caller has locked, and give it its index. */
bool pack_node(Arena *arena, Value *node, const Values *children)
{
    Ints *words = &arena->words;
    while (words->capacity - words->count < HEADER_SIZE + MAX_CHILD_SIZE * (int64_t)children->count)
        if (!grow(&words->items, &words->capacity, sizeof *words->items))
            return false;
    node->index = words->count;
    int32_t *word = words->items + words->count;
    word[SYMBOL] = ~node->symbol;
    word[START] = node->start;
    word[STOP] = node->end;
    word[CHILD_COUNT] = children->count;
    word += HEADER_SIZE;
    for (int32_t i = 0; i < children->count; i++)
        word = write_child(word, children->items[i]);
    words->count = (int32_t)(word - words->items);
    return true;
}

/* Give back the room that growing left unused. The caller has locked the arena. */
void shrink(Arena *arena)
{
    Ints *words = &arena->words;
    int32_t *items = PyMem_Realloc(words->items, words->count * sizeof *items);
    if (items)
        *words = (Ints){items, words->count, words->count};
}

/* ---- Python objects ---- */

PyObject *make_token(PyObject *source, PyObject *text, PyObject *kind, int32_t start, int32_t end)
{
    const TokenClass *class = &classes.token;
    PyObject *token = class->type->tp_alloc(class->type, 0);
    if (!token)
        return NULL;
    defer_tracking(token);
    SLOT(token, class->kind) = Py_NewRef(kind);
    SLOT(token, class->source) = Py_NewRef(source);
    if (!(SLOT(token, class->text) = PyUnicode_Substring(text, start, end))
        || !(SLOT(token, class->start) = PyLong_FromLong(start))
        || !(SLOT(token, class->end) = PyLong_FromLong(end)))
        Py_CLEAR(token);
    return token;
}

/* A tree that has no children yet. */
static PyObject *make_bare_tree(const Program *program, PyObject *source, Value node)
{
    const TreeClass *class = &classes.tree;
    PyObject *tree = class->type->tp_alloc(class->type, 0);
    if (!tree)
        return NULL;
    SLOT(tree, class->rule) = Py_NewRef(PyTuple_GET_ITEM(program->rules, node.symbol));
    SLOT(tree, class->source) = Py_NewRef(source);
    SLOT(tree, class->children) = Py_NewRef(Py_None);
    if (!(SLOT(tree, class->start) = PyLong_FromLong(node.start))
        || !(SLOT(tree, class->end) = PyLong_FromLong(node.end)))
        Py_CLEAR(tree);
    return tree;
}

static PyObject *make_packed_tree(Arena *arena, PyObject *source, Value node)
{
    const TreeClass *class = &classes.tree;
    PyObject *tree = make_bare_tree(arena->program, source, node);
    if (!tree)
        return NULL;
    defer_tracking(tree);
    SLOT(tree, class->arena) = Py_NewRef(arena);
    if (!(SLOT(tree, class->index) = PyLong_FromLong(node.index)))
        Py_CLEAR(tree);
    return tree;
}

/* A new reference to the Python object for a value, which stays as it is. */
PyObject *as_object(Arena *arena, PyObject *source, Value value)
{
    switch (value.tag) {
    case TOKEN:
        return make_token(source, arena->text,
                          PyTuple_GET_ITEM(arena->program->kinds, value.symbol), value.start,
                          value.end);
    case NODE:
        return make_packed_tree(arena, source, value);
    case OBJECT:
        return Py_NewRef(value.object);
    default:
        return Py_NewRef(Py_None);
    }
}

PyObject *make_span(PyObject *source, int32_t start, int32_t end)
{
    PyObject *arguments = Py_BuildValue("((Oii))", source, start, end);
    PyObject *span = arguments ? PyTuple_Type.tp_new(classes.span, arguments, NULL) : NULL;
    Py_XDECREF(arguments);
    return span;
}

/* ---- Places: see parser/trees/tree.py ---- */

static PyObject *empty_places(PyObject *fields)
{
    PyObject *places = PyDict_New(), *name, *is_list;
    for (Py_ssize_t i = 0; places && PyDict_Next(fields, &i, &name, &is_list);) {
        PyObject *place = is_list == Py_True ? PyList_New(0) : Py_NewRef(Py_None);
        if (!place || PyDict_SetItem(places, name, place) < 0)
            Py_CLEAR(places);
        Py_XDECREF(place);
    }
    return places;
}

static bool add_place(PyObject *places, PyObject *name, int32_t index, bool is_absent)
{
    PyObject *place = PyDict_GetItemWithError(places, name);
    if (!place)
        return !PyErr_Occurred();
    bool is_list = PyList_Check(place);
    if (!is_list && is_absent && place != Py_None)
        return true;
    PyObject *number = PyLong_FromLong(is_list && is_absent ? ~index : index);
    if (!number)
        return false;
    int status = is_list ? PyList_Append(place, number) : PyDict_SetItem(places, name, number);
    Py_DECREF(number);
    return status == 0;
}

/* Give `tree` its children, unless another thread was quicker. They are `loose`, or if that is NULL
 * they are packed with the node. Making an object may let a parse go on and move the arena's words,
 * so no pointer to those is held. */
static bool set_children(Arena *arena, PyObject *tree, PyObject *source, Value node,
                         const Values *loose)
{
    const Program *program = arena->program;
    int32_t count = loose ? loose->count : arena->words.items[node.index + CHILD_COUNT];
    int32_t next = node.index + HEADER_SIZE;
    PyObject *fields = PyTuple_GET_ITEM(program->fields, node.symbol);
    bool has_names = PyDict_GET_SIZE(fields) > 0;
    PyObject *places = has_names ? empty_places(fields) : Py_NewRef(classes.no_places);
    PyObject *children = places ? PyList_New(count) : NULL;
    bool ok = children != NULL;
    if (ok && !loose)
        defer_tracking(children);
    for (int32_t i = 0; ok && i < count; i++) {
        Value value = loose ? loose->items[i] : read_child(arena, &next);
        PyObject *child = as_object(arena, source, value);
        PyList_SET_ITEM(children, i, child);
        ok = child != NULL;
        if (ok && has_names && value.name != NONE)
            ok = add_place(places, PyTuple_GET_ITEM(program->names, value.name), i,
                           value.tag == ABSENT);
    }
    Py_BEGIN_CRITICAL_SECTION(tree);
    if (ok && SLOT(tree, classes.tree.children) == Py_None) {
        Py_SETREF(SLOT(tree, classes.tree.children), Py_NewRef(children));
        Py_XSETREF(SLOT(tree, classes.tree.places), Py_NewRef(places));
    }
    Py_END_CRITICAL_SECTION();
    Py_XDECREF(children);
    Py_XDECREF(places);
    return ok;
}

/* A tree that has its children at once, for when some of them are Python objects. */
PyObject *make_tree(Arena *arena, PyObject *source, Value node, const Values *children)
{
    PyObject *tree = make_bare_tree(arena->program, source, node);
    if (tree && !set_children(arena, tree, source, node, children))
        Py_CLEAR(tree);
    return tree;
}

/* A new reference to what a slot holds, or NULL. Another thread may be replacing it. */
static PyObject *read_slot(PyObject *object, Py_ssize_t offset)
{
    PyObject *value;
    LOCKED(object, value = Py_XNewRef(SLOT(object, offset)));
    return value;
}

static bool unpack_at(Arena *arena, int32_t index, PyObject *tree, PyObject *source)
{
    if (!require(index < arena->words.count && arena->words.items[index + SYMBOL] < 0, "trees"))
        return false;
    Value node = {.tag = NODE, .symbol = ~arena->words.items[index + SYMBOL], .index = index};
    return set_children(arena, tree, source, node, NULL);
}

/* Give a packed tree its children. */
static bool unpack(PyObject *tree)
{
    const TreeClass *class = &classes.tree;
    PyObject *arena = read_slot(tree, class->arena), *source = read_slot(tree, class->source);
    int32_t index;
    bool ok;
    LOCKED(tree, ok = read_int(SLOT(tree, class->index), 0, &index));
    ok = ok && require(arena && Py_IS_TYPE(arena, &ArenaType) && source, "trees");
    if (ok)
        LOCKED(arena, ok = unpack_at((Arena *)arena, index, tree, source));
    Py_XDECREF(arena);
    Py_XDECREF(source);
    return ok;
}

/* The getter of `Tree.children`. */
PyObject *children_of(PyObject *Py_UNUSED(module), PyObject *tree)
{
    const TreeClass *class = &classes.tree;
    PyObject *children =
        PyObject_TypeCheck(tree, class->type) ? read_slot(tree, class->children) : NULL;
    if (children == Py_None) {
        Py_DECREF(children);
        if (!unpack(tree))
            return NULL;
        children = read_slot(tree, class->children);
    }
    return children ? children
                    : PyErr_Format(PyExc_TypeError, "expected a tree that has been initialised");
}

/* The text may be of a subclass of `str`, and hold its own tree. */
static int arena_traverse(Arena *arena, visitproc visit, void *arg)
{
    Py_VISIT(arena->text);
    return 0;
}

static void arena_dealloc(Arena *arena)
{
    PyObject_GC_UnTrack(arena);
    PyMem_Free(arena->words.items);
    Py_DECREF(arena->program);
    Py_DECREF(arena->text);
    Py_TYPE(arena)->tp_free(arena);
}

PyTypeObject ArenaType = {
    PyVarObject_HEAD_INIT(NULL, 0)
    .tp_name = "dragonet.parser.engines.native._engine.Arena",
    .tp_basicsize = sizeof(Arena),
    .tp_flags = Py_TPFLAGS_DEFAULT | Py_TPFLAGS_HAVE_GC,
    .tp_traverse = (traverseproc)arena_traverse,
    .tp_dealloc = (destructor)arena_dealloc,
};
