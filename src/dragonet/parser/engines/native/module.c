/* The extension module, with what all its files use: growing arrays, and the Python classes. */
#include "engine.h"
#include "general/general.h"
#include "lark/lalr.h"
#include "ordered/matcher.h"

#include <structmember.h>

/* Make an array half as large again. `items` is the address of its pointer. */
bool grow(void *items, int32_t *capacity, size_t item_size)
{
    void *old, *larger = NULL;
    memcpy(&old, items, sizeof old);
    int64_t wanted = *capacity ? (int64_t)*capacity + *capacity / 2 + 1 : 16;
    if (wanted <= INT32_MAX && (size_t)wanted <= PY_SSIZE_T_MAX / item_size)
        larger = PyMem_Realloc(old, (size_t)wanted * item_size);
    if (!larger) {
        PyErr_NoMemory();
        return false;
    }
    memcpy(items, &larger, sizeof larger);
    *capacity = (int32_t)wanted;
    return true;
}

Classes classes;

PyObject *import_name(const char *home, const char *name)
{
    PyObject *module = PyImport_ImportModule(home);
    PyObject *object = module ? PyObject_GetAttrString(module, name) : NULL;
    Py_XDECREF(module);
    return object;
}

static bool find_class(const char *home, const char *name, PyTypeObject *base, PyTypeObject **type)
{
    PyObject *found = import_name(home, name);
    *type = (PyTypeObject *)found;
    return found && require(PyType_Check(found) && PyType_IsSubtype(*type, base), "classes");
}

bool find_slot(PyTypeObject *type, const char *name, Py_ssize_t *offset)
{
    PyObject *slot = PyObject_GetAttrString((PyObject *)type, name);
    bool is_slot = slot && Py_IS_TYPE(slot, &PyMemberDescr_Type)
        && ((PyMemberDescrObject *)slot)->d_member->type == T_OBJECT_EX;
    if (is_slot)
        *offset = ((PyMemberDescrObject *)slot)->d_member->offset;
    Py_XDECREF(slot);
    return require(is_slot, "classes");
}

/* The references are kept for as long as the process runs. */
static bool find_classes(void)
{
    TokenClass *token = &classes.token;
    TreeClass *tree = &classes.tree;
    return find_class("dragonet.text.source", "Span", &PyTuple_Type, &classes.span)
        && find_class("dragonet.lexer.token", "Token", &PyBaseObject_Type, &token->type)
        && find_class("dragonet.parser.trees.tree", "Tree", &PyBaseObject_Type, &tree->type)
        && (classes.no_places = import_name("dragonet.parser.trees.tree", "NO_PLACES"))
        && find_slot(token->type, "_source", &token->source)
        && find_slot(token->type, "_start", &token->start)
        && find_slot(token->type, "_end", &token->end)
        && find_slot(token->type, "kind", &token->kind)
        && find_slot(token->type, "text", &token->text)
        && find_slot(tree->type, "_source", &tree->source)
        && find_slot(tree->type, "_start", &tree->start)
        && find_slot(tree->type, "_end", &tree->end)
        && find_slot(tree->type, "rule", &tree->rule)
        && find_slot(tree->type, "_children", &tree->children)
        && find_slot(tree->type, "_places", &tree->places)
        && find_slot(tree->type, "_arena", &tree->arena)
        && find_slot(tree->type, "_index", &tree->index);
}

/* `classes` and the list in cycles.c belong to one interpreter. Others use the Python engine. */
static int execute(PyObject *module)
{
    static bool is_loaded;
    if (is_loaded) {
        PyErr_SetString(PyExc_ImportError, "the C extension can be loaded only once in a process");
        return -1;
    }
    is_loaded = true; /* before the imports, which let other threads run */
    is_loaded = find_classes() && PyModule_AddIntMacro(module, INTERFACE) == 0
        && PyModule_AddIntMacro(module, CAN_DEFER) == 0
        && PyModule_AddType(module, &ProgramType) == 0
        && PyModule_AddType(module, &MatcherType) == 0
        && intern_lark_names() && PyModule_AddType(module, &LarkBuilderType) == 0
        && PyModule_AddType(module, &ItemTablesType) == 0
        && PyModule_AddType(module, &ForestType) == 0
        && intern_lexer_names() && PyModule_AddType(module, &LarkLexerType) == 0
        && PyModule_AddType(module, &LarkParserType) == 0
        && PyModule_AddType(module, &ScannerType) == 0
        && PyModule_AddType(module, &ArenaType) == 0 && PyModule_AddType(module, &MachineType) == 0;
    return is_loaded ? 0 : -1;
}

static PyModuleDef_Slot slots[] = {
    {Py_mod_exec, execute},
#if PY_VERSION_HEX >= 0x030D0000
    {Py_mod_multiple_interpreters, Py_MOD_MULTIPLE_INTERPRETERS_NOT_SUPPORTED},
    {Py_mod_gil, Py_MOD_GIL_NOT_USED},
#endif
    {0},
};

static PyMethodDef functions[] = {
    {"build_lark_values", build_lark_values, METH_VARARGS, NULL},
    {"children", children_of, METH_O, NULL},
    {"on_collection", on_collection, METH_VARARGS, NULL},
    {"stop_deferring", stop_deferring, METH_NOARGS, NULL},
    {NULL},
};

static struct PyModuleDef definition = {
    PyModuleDef_HEAD_INIT,
    .m_name = "dragonet.parser.engines.native._engine",
    .m_doc = "Runs the scanner and the LR tables of any grammar.",
    .m_methods = functions,
    .m_slots = slots,
};

PyMODINIT_FUNC PyInit__engine(void)
{
    return PyModuleDef_Init(&definition);
}
