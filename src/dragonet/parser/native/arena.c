/* Compact trees. A node becomes a `Tree` only when its parent's children are asked for, and a whole
 * tree is freed as one array.
 *
 * What is made from an arena refers only downwards, so it is hidden from the collector of cycles,
 * which would otherwise take two thirds of the time of a visit. */
#include "engine.h"

#define SLOT(object, offset) (*(PyObject **)((char *)(object) + (offset)))

Arena *new_arena(Program *program, PyObject *text)
{
    Arena *arena = (Arena *)ArenaType.tp_alloc(&ArenaType, 0);
    if (arena) {
        arena->program = (Program *)Py_NewRef(program);
        arena->text = Py_NewRef(text);
    }
    return arena;
}

/* Give back the room that doubling left unused. */
void shrink(Arena *arena)
{
    Values *values = &arena->values;
    Value *items = PyMem_Realloc(values->items, values->count * sizeof *items);
    if (items)
        *values = (Values){items, values->count, values->count};
}

static PyObject *make_token(Arena *arena, PyObject *source, Value value)
{
    const TokenClass *class = &arena->program->token;
    PyObject *token = class->type->tp_alloc(class->type, 0);
    if (!token)
        return NULL;
    PyObject_GC_UnTrack(token);
    SLOT(token, class->kind) = Py_NewRef(PyTuple_GET_ITEM(arena->program->kinds, value.symbol));
    SLOT(token, class->source) = Py_NewRef(source);
    if (!(SLOT(token, class->text) = PyUnicode_Substring(arena->text, value.start, value.end))
        || !(SLOT(token, class->start) = PyLong_FromLong(value.start))
        || !(SLOT(token, class->end) = PyLong_FromLong(value.end)))
        Py_CLEAR(token);
    return token;
}

/* A tree that has no children yet. */
static PyObject *make_bare_tree(const Program *program, PyObject *source, Value node)
{
    const TreeClass *class = &program->tree;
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
    const TreeClass *class = &arena->program->tree;
    PyObject *tree = make_bare_tree(arena->program, source, node);
    if (!tree)
        return NULL;
    PyObject_GC_UnTrack(tree);
    SLOT(tree, class->arena) = Py_NewRef(arena);
    if (!(SLOT(tree, class->index) = PyLong_FromLong(node.children)))
        Py_CLEAR(tree);
    return tree;
}

/* A new reference to the Python object for a value, which stays as it is. */
PyObject *as_object(Arena *arena, PyObject *source, Value value)
{
    switch (value.tag) {
    case TOKEN:
        return make_token(arena, source, value);
    case NODE:
        return make_packed_tree(arena, source, value);
    case OBJECT:
        return Py_NewRef(value.object);
    default:
        return Py_NewRef(Py_None);
    }
}

PyObject *make_span(const Program *program, PyObject *source, int32_t start, int32_t end)
{
    PyObject *arguments = Py_BuildValue("((Oii))", source, start, end);
    PyObject *span = arguments ? PyTuple_Type.tp_new(program->span_type, arguments, NULL) : NULL;
    Py_XDECREF(arguments);
    return span;
}

/* ---- Places: see parser/tree.py ---- */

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

/* Give `tree` the `count` children from `first` on, unless another thread was quicker.
 * Making an object may let a parse go on and move the items of `values`, so none is held. */
static bool adopt(Arena *arena, PyObject *tree, PyObject *source, int32_t node,
                  const Values *values, int32_t first, int32_t count)
{
    const Program *program = arena->program;
    PyObject *fields = PyTuple_GET_ITEM(program->fields, node);
    bool has_names = PyDict_GET_SIZE(fields) > 0;
    PyObject *places = has_names ? empty_places(fields) : Py_NewRef(program->no_places);
    PyObject *children = places ? PyList_New(count) : NULL;
    bool ok = children != NULL;
    if (ok && values == &arena->values)
        PyObject_GC_UnTrack(children);
    for (int32_t i = 0; ok && i < count; i++) {
        Value value = values->items[first + i];
        PyObject *child = as_object(arena, source, value);
        PyList_SET_ITEM(children, i, child);
        ok = child != NULL;
        if (ok && has_names && value.name != NONE)
            ok = add_place(places, PyTuple_GET_ITEM(program->names, value.name), i,
                           value.tag == ABSENT);
    }
    if (ok && SLOT(tree, program->tree.children) == Py_None) {
        Py_SETREF(SLOT(tree, program->tree.children), Py_NewRef(children));
        Py_XSETREF(SLOT(tree, program->tree.places), Py_NewRef(places));
    }
    Py_XDECREF(children);
    Py_XDECREF(places);
    return ok;
}

/* A tree that has its children at once, for when some of them are Python objects. */
PyObject *make_tree(Arena *arena, PyObject *source, Value node, const Values *children)
{
    PyObject *tree = make_bare_tree(arena->program, source, node);
    if (tree && !adopt(arena, tree, source, node.symbol, children, 0, children->count))
        Py_CLEAR(tree);
    return tree;
}

static PyObject *arena_unpack(Arena *arena, PyObject *tree)
{
    const TreeClass *class = &arena->program->tree;
    bool is_ours = PyObject_TypeCheck(tree, class->type) && SLOT(tree, class->source)
        && SLOT(tree, class->arena) == (PyObject *)arena && SLOT(tree, class->index);
    Py_ssize_t index = is_ours ? PyLong_AsSsize_t(SLOT(tree, class->index)) : NONE;
    if (index < 0 || index >= arena->values.count || arena->values.items[index].tag != HEAD)
        return PyErr_Format(PyExc_ValueError, "this is no tree of this arena");
    Value head = arena->values.items[index];
    PyObject *source = Py_NewRef(SLOT(tree, class->source));
    bool ok = adopt(arena, tree, source, head.symbol, &arena->values, index + 1, head.children);
    Py_DECREF(source);
    return ok ? Py_XNewRef(SLOT(tree, class->children)) : NULL;
}

static void arena_dealloc(Arena *arena)
{
    PyMem_Free(arena->values.items);
    Py_DECREF(arena->program);
    Py_DECREF(arena->text);
    Py_TYPE(arena)->tp_free(arena);
}

static PyMethodDef methods[] = {
    {"unpack", (PyCFunction)arena_unpack, METH_O, NULL},
    {NULL},
};

PyTypeObject ArenaType = {
    PyVarObject_HEAD_INIT(NULL, 0)
    .tp_name = "dragonet.parser.native._engine.Arena",
    .tp_basicsize = sizeof(Arena),
    .tp_flags = Py_TPFLAGS_DEFAULT,
    .tp_dealloc = (destructor)arena_dealloc,
    .tp_methods = methods,
};
