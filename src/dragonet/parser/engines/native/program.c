/* A grammar's tables, copied into C arrays. Every index in them is checked here, once, so that the
 * loops that run them need no checks. A program never changes, so threads may share it. */
#include "ordered/matcher.h"

#include <stddef.h>

#define TABLE(group, name) {#name, offsetof(Program, group.name)}

static const struct {
    const char *name;
    size_t offset;
} TABLES[] = {
    TABLE(scanner, bounds), TABLE(scanner, classes), TABLE(scanner, transitions),
    TABLE(scanner, accepts), TABLE(scanner, starts), TABLE(scanner, kinds),
    TABLE(scanner, changes), TABLE(scanner, targets),
    TABLE(lr, left), TABLE(lr, length), TABLE(lr, action_base), TABLE(lr, goto_base),
    TABLE(lr, default_action), TABLE(lr, default_goto), TABLE(lr, check), TABLE(lr, entry),
    TABLE(lr, context),
    TABLE(shapes, node), TABLE(shapes, collapses), TABLE(shapes, first_child),
    TABLE(shapes, child_position), TABLE(shapes, child_name),
};

#define TABLE_COUNT (sizeof TABLES / sizeof *TABLES)

static Ints *table_at(Program *program, size_t index)
{
    return (Ints *)((char *)program + TABLES[index].offset);
}

bool require(bool condition, const char *what)
{
    if (!condition)
        PyErr_Format(PyExc_ValueError, "the native engine was given inconsistent %s", what);
    return condition;
}

/* `number` may be NULL, as an empty slot is. */
bool read_int(PyObject *number, int32_t least, int32_t *result)
{
    int overflow = 1;
    long value = number && PyLong_Check(number) ? PyLong_AsLongAndOverflow(number, &overflow) : 0;
    *result = (int32_t)value;
    return require(!overflow && least <= value && value <= INT32_MAX, "numbers");
}

/* Append the items of a list or a tuple. */
bool read_ints(PyObject *sequence, Ints *ints)
{
    if (!require(sequence && (PyList_Check(sequence) || PyTuple_Check(sequence)), "tables"))
        return false;
    for (Py_ssize_t i = 0; i < PySequence_Fast_GET_SIZE(sequence); i++) {
        int32_t value;
        PyObject *item = PySequence_Fast_GET_ITEM(sequence, i);
        if (!read_int(item, INT32_MIN, &value) || !APPEND(*ints, value))
            return false;
    }
    return true;
}

/* Whether low <= item < high for each item. */
bool all_between(const Ints *ints, int32_t low, int32_t high, const char *what)
{
    for (int32_t i = 0; i < ints->count; i++)
        if (!require(low <= ints->items[i] && ints->items[i] < high, what))
            return false;
    return true;
}

static bool check_scanner(const ScannerTables *s)
{
    int32_t states = s->accepts.count, rules = s->kinds.count;
    return require(s->bounds.count > 0 && s->bounds.count == s->classes.count, "ranges")
        && all_between(&s->classes, 0, s->class_count, "classes")
        && require(s->transitions.count == (int64_t)states * s->class_count, "transitions")
        && all_between(&s->transitions, 0, states, "transitions")
        && all_between(&s->accepts, NONE, rules, "accepting states")
        && require(0 < s->mode_count && s->mode_count <= s->starts.count, "modes")
        && (s->matcher ? require(rules == 2 * pattern_count(s->matcher), "patterns")
                       : all_between(&s->starts, 0, states, "starts"))
        && require(s->changes.count == rules && s->targets.count == rules, "token rules")
        && all_between(&s->targets, 0, s->mode_count, "modes");
}

bool check_lr(const LrTables *lr, int32_t terminals, int32_t contexts)
{
    int32_t states = lr->action_base.count, productions = lr->left.count;
    int32_t symbols = lr->default_goto.count, slots = lr->check.count;
    if (!require(lr->entry.count == slots && lr->length.count == productions, "slots"))
        return false;
    for (int32_t slot = 0; slot < slots; slot++) {
        int32_t entry = lr->entry.items[slot];
        bool is_goto = lr->check.items[slot] >= terminals;
        bool fits = is_goto ? 0 <= entry && entry < states
                            : -productions <= entry && entry <= states;
        if (!require(fits, "entries"))
            return false;
    }
    for (int32_t i = 0; i < productions; i++) {
        int32_t left = lr->left.items[i];
        if (!require(terminals <= left && left < symbols, "productions")
            || !require((uint32_t)lr->default_goto.items[left] < (uint32_t)states, "gotos"))
            return false;
    }
    return require(lr->goto_base.count == states && lr->default_action.count == states
                       && lr->context.count == states, "states")
        && all_between(&lr->length, 0, INT32_MAX, "productions")
        && all_between(&lr->action_base, 0, slots - terminals + 1, "rows")
        && all_between(&lr->goto_base, 0, slots - symbols + 1, "rows")
        && all_between(&lr->default_action, -productions, ERROR_ACTION + 1, "actions")
        /* A contextual scanner has a context for each terminal too. */
        && all_between(&lr->context, 0, contexts > terminals ? contexts : 1, "contexts");
}

static bool check_shapes(const Program *program)
{
    const Shapes *s = &program->shapes;
    int32_t productions = program->lr.left.count, children = s->child_position.count;
    if (!require(s->node.count == productions && s->collapses.count == productions
                     && s->first_child.count == productions + 1 && s->child_name.count == children,
                 "shapes")
        || !all_between(&s->node, NONE, PyTuple_GET_SIZE(program->rules), "nodes")
        || !all_between(&s->first_child, 0, children + 1, "shapes")
        || !all_between(&s->child_name, NONE, PyTuple_GET_SIZE(program->names), "names"))
        return false;
    for (int32_t p = 0; p < productions; p++)
        for (int32_t i = s->first_child.items[p]; i < s->first_child.items[p + 1]; i++) {
            int32_t position = s->child_position.items[i];
            if (!require(NONE <= position && position < program->lr.length.items[p], "children"))
                return false;
        }
    return true;
}

static bool check_fields(const Program *program)
{
    Py_ssize_t nodes = PyTuple_GET_SIZE(program->rules);
    if (!require(PyTuple_GET_SIZE(program->fields) == nodes, "fields"))
        return false;
    for (Py_ssize_t node = 0; node < nodes; node++)
        if (!require(PyDict_CheckExact(PyTuple_GET_ITEM(program->fields, node)), "fields"))
            return false;
    return true;
}

static bool load(Program *program, PyObject *tables)
{
    for (size_t i = 0; i < TABLE_COUNT; i++)
        if (!read_ints(PyDict_GetItemString(tables, TABLES[i].name), table_at(program, i)))
            return false;
    ScannerTables *scanner = &program->scanner;
    PyObject *matcher = PyDict_GetItemString(tables, "matcher");
    if (matcher && !require(Py_IS_TYPE(matcher, &MatcherType), "matchers"))
        return false;
    scanner->matcher = (Matcher *)Py_XNewRef(matcher);
    int32_t terminals = PyTuple_GET_SIZE(program->kinds);
    if (!check_scanner(scanner)
        || !check_lr(&program->lr, terminals, scanner->starts.count / scanner->mode_count)
        || !check_shapes(program) || !check_fields(program))
        return false;
    for (Py_UCS4 character = 0; character < 256; character++)
        scanner->latin_classes[character] = class_of(scanner, character);
    return true;
}

static PyObject *program_new(PyTypeObject *type, PyObject *args, PyObject *Py_UNUSED(keywords))
{
    PyObject *tables, *kinds, *rules, *fields, *names;
    int class_count, mode_count;
    if (!PyArg_ParseTuple(args, "O!iiO!O!O!O!", &PyDict_Type, &tables, &class_count,
                          &mode_count, &PyTuple_Type, &kinds, &PyTuple_Type, &rules,
                          &PyTuple_Type, &fields, &PyTuple_Type, &names))
        return NULL;
    Program *program = (Program *)type->tp_alloc(type, 0);
    if (!program)
        return NULL;
    program->scanner.class_count = class_count;
    program->scanner.mode_count = mode_count;
    program->kinds = Py_NewRef(kinds);
    program->rules = Py_NewRef(rules);
    program->fields = Py_NewRef(fields);
    program->names = Py_NewRef(names);
    if (!load(program, tables))
        Py_CLEAR(program);
    return (PyObject *)program;
}

static void program_dealloc(Program *program)
{
    for (size_t i = 0; i < TABLE_COUNT; i++)
        PyMem_Free(table_at(program, i)->items);
    Py_XDECREF(program->scanner.matcher);
    Py_DECREF(program->kinds);
    Py_DECREF(program->rules);
    Py_DECREF(program->fields);
    Py_DECREF(program->names);
    Py_TYPE(program)->tp_free(program);
}

PyTypeObject ProgramType = {
    PyVarObject_HEAD_INIT(NULL, 0)
    .tp_name = "dragonet.parser.engines.native._engine.Program",
    .tp_basicsize = sizeof(Program),
    .tp_flags = Py_TPFLAGS_DEFAULT,
    .tp_new = program_new,
    .tp_dealloc = (destructor)program_dealloc,
};
