/* The items of a grammar. They are checked here, so that the parser need not check an index. */
#include "general.h"

#include <stddef.h>

#define FIELD(name) {#name, offsetof(ItemTables, name)}

static const struct {
    const char *name;
    size_t offset;
} ARRAYS[] = {
    FIELD(next), FIELD(production), FIELD(lookahead), FIELD(left), FIELD(initial), FIELD(order),
    FIELD(priority), FIELD(first_alternative), FIELD(alternatives), FIELD(terminal_priority),
    FIELD(sets),
};

enum { ARRAY_COUNT = sizeof ARRAYS / sizeof *ARRAYS };

static Ints *array(ItemTables *tables, int index)
{
    return (Ints *)((char *)tables + ARRAYS[index].offset);
}

static bool fits(const Ints *ints, int32_t count, int32_t low, int32_t high)
{
    bool is_right = ints->count == count;
    for (int32_t i = 0; is_right && i < count; i++)
        is_right = low <= ints->items[i] && ints->items[i] < high;
    return is_right;
}

static bool check(const ItemTables *t)
{
    int32_t items = t->next.count, productions = t->left.count;
    int32_t last_set = t->sets.count - (t->terminal_count / SET_BITS + 1);
    return require(
        items > 0 && (t->ranking == BY_LONGEST_LAST) == (t->sets.count > 0)
            && t->terminal_count < t->symbol_count
            && fits(&t->next, items, NONE, t->symbol_count) && TOP(t->next) == NONE
            && fits(&t->production, items, 0, productions)
            && fits(&t->lookahead, t->sets.count ? items : 0, 0, last_set + 1)
            && fits(&t->left, productions, t->terminal_count, t->symbol_count)
            && fits(&t->initial, productions, 0, items)
            && t->order.count == productions && t->priority.count == productions
            && fits(&t->first_alternative, t->symbol_count + 1, 0, productions + 1)
            && fits(&t->alternatives, productions, 0, productions),
        "items");
}

static PyObject *tables_new(PyTypeObject *type, PyObject *args, PyObject *keywords)
{
    PyObject *arrays;
    int ranking;
    if (!PyArg_ParseTuple(args, "O!i", &PyDict_Type, &arrays, &ranking))
        return NULL;
    ItemTables *tables = (ItemTables *)type->tp_alloc(type, 0);
    if (!tables)
        return NULL;
    bool ok = true;
    for (int i = 0; ok && i < ARRAY_COUNT; i++)
        ok = read_ints(PyDict_GetItemString(arrays, ARRAYS[i].name), array(tables, i));
    tables->terminal_count = tables->terminal_priority.count;
    tables->symbol_count = tables->first_alternative.count - 1;
    tables->ranking = ranking;
    if (!ok || !check(tables))
        Py_CLEAR(tables);
    return (PyObject *)tables;
}

static void tables_dealloc(PyObject *self)
{
    for (int i = 0; i < ARRAY_COUNT; i++)
        PyMem_Free(array((ItemTables *)self, i)->items);
    Py_TYPE(self)->tp_free(self);
}

static PyMethodDef methods[] = {
    {"parse_tokens", parse_tokens, METH_VARARGS, NULL},
    {"parse_text", parse_text, METH_VARARGS, NULL},
    {NULL},
};

PyTypeObject ItemTablesType = {
    PyVarObject_HEAD_INIT(NULL, 0)
    .tp_name = "dragonet.parser.engines.native._engine.Earley",
    .tp_basicsize = sizeof(ItemTables),
    .tp_flags = Py_TPFLAGS_DEFAULT,
    .tp_new = tables_new,
    .tp_dealloc = tables_dealloc,
    .tp_methods = methods,
};
