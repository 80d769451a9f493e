/* The LR driver. A token is first tried on the states alone, and the reductions that it calls for
 * are made on the values only once it is known to fit. So an error leaves everything as it was. */
#include "engine.h"

/* `rush` returns after so many tokens, so that Python can see Ctrl-C and run other threads. */
#define TOKENS_PER_RUSH 16384

/* How far a scanner may read in vain, per character, before the one in Python takes over. That one
 * is slower, but remembers its failures, and so is never quadratic. */
#define OVERRUN_PER_CHARACTER 32

/* As in parser/machine.py. */
typedef enum { FAILED = -1, REFUSED, SHIFTED, ACCEPTED } Outcome;

typedef struct {
    int32_t production;
    int32_t overwritten; /* the state in whose place its goto stands */
} Reduction;

typedef struct {
    PyObject_HEAD
    const Program *program; /* The builder's arena owns the reference. */
    Builder builder;
    Ints states;
    VECTOR(Reduction) reductions; /* made on the states, and not yet on the values */
    Modes modes;
    int32_t unchanged; /* so many states are as `changed_states` last saw them */
    int64_t overrun;
    bool is_busy; /* It stays so after an exception, when states and values are out of step. */
} Machine;

static int32_t action_for(const LrTables *lr, int32_t state, int32_t terminal)
{
    int32_t slot = lr->action_base.items[state] + terminal;
    return lr->check.items[slot] == terminal ? lr->entry.items[slot] : lr->default_action.items[state];
}

static int32_t goto_for(const LrTables *lr, int32_t state, int32_t symbol)
{
    int32_t slot = lr->goto_base.items[state] + symbol;
    return lr->check.items[slot] == symbol ? lr->entry.items[slot] : lr->default_goto.items[symbol];
}

static inline bool reduce_states(Machine *machine, int32_t production)
{
    const LrTables *lr = &machine->program->lr;
    Ints *states = &machine->states;
    int32_t height = states->count - lr->length.items[production];
    if (height < 1)
        return require(false, "productions");
    if (!RESERVE(*states) || !RESERVE(machine->reductions))
        return false;
    machine->reductions.items[machine->reductions.count++] =
        (Reduction){production, states->items[height]};
    states->items[height] = goto_for(lr, states->items[height - 1], lr->left.items[production]);
    states->count = height + 1;
    machine->unchanged = Py_MIN(machine->unchanged, height);
    return true;
}

static void undo_reductions(Machine *machine)
{
    while (machine->reductions.count > 0) {
        Reduction last = machine->reductions.items[--machine->reductions.count];
        TOP(machine->states) = last.overwritten;
        machine->states.count += machine->program->lr.length.items[last.production] - 1;
    }
}

static bool commit_reductions(Machine *machine)
{
    for (int32_t i = 0; i < machine->reductions.count; i++)
        if (!build_reduce(&machine->builder, machine->reductions.items[i].production))
            return false;
    machine->reductions.count = 0;
    return true;
}

static Outcome push(Machine *machine, int32_t terminal, int32_t start, int32_t end, PyObject *token)
{
    const LrTables *lr = &machine->program->lr;
    if (terminal < 0 || terminal >= PyTuple_GET_SIZE(machine->program->kinds))
        return REFUSED;
    int32_t action;
    while ((action = action_for(lr, TOP(machine->states), terminal)) < 0)
        if (!reduce_states(machine, ~action))
            return FAILED;
    if (action == ERROR_ACTION) {
        undo_reductions(machine);
        return REFUSED;
    }
    if (!commit_reductions(machine))
        return FAILED;
    if (action == lr->action_base.count)
        return ACCEPTED;
    bool ok = APPEND(machine->states, action)
        && build_shift(&machine->builder, terminal, start, end, token);
    return ok ? SHIFTED : FAILED;
}

/* Scan one token or one piece of skipped text at `*offset`, and take it if it fits. */
static Outcome scan_and_push(Machine *machine, int32_t *offset)
{
    const ScannerTables *scanner = &machine->program->scanner;
    PyObject *text = machine->builder.arena->text;
    if (machine->overrun > OVERRUN_PER_CHARACTER * (int64_t)PyUnicode_GET_LENGTH(text))
        return REFUSED;
    int32_t context = machine->program->lr.context.items[TOP(machine->states)];
    Match match = longest_match(scanner, text, *offset, TOP(machine->modes).mode, context);
    machine->overrun += match.overrun;
    if (match.rule == NONE)
        return REFUSED;
    int32_t kind = scanner->kinds.items[match.rule];
    if (kind != SKIP) {
        Outcome outcome = kind == END ? REFUSED : push(machine, kind, *offset, match.end, NULL);
        if (outcome != SHIFTED)
            return outcome;
    }
    if (!change_mode(scanner, match, *offset, &machine->modes))
        return FAILED;
    *offset = match.end;
    return SHIFTED;
}

/* ---- Methods; see _engine.pyi ---- */

static bool enter(Machine *machine)
{
    if (machine->is_busy) {
        PyErr_SetString(PyExc_RuntimeError, "this parse is under way, or has failed");
        return false;
    }
    return machine->is_busy = true;
}

static PyObject *leave(Machine *machine, PyObject *result)
{
    machine->is_busy = result == NULL;
    return result;
}

static bool read_modes(Machine *machine, PyObject *list)
{
    machine->modes.count = 0;
    for (Py_ssize_t i = 0; i < PyList_GET_SIZE(list); i++) {
        Mode mode;
        if (!PyArg_Parse(PyList_GET_ITEM(list, i), "(iii)", &mode.mode, &mode.start, &mode.end)
            || !require(0 <= mode.mode && mode.mode < machine->program->scanner.mode_count, "modes")
            || !APPEND(machine->modes, mode))
            return false;
    }
    return require(machine->modes.count > 0, "modes");
}

static PyObject *list_modes(const Machine *machine)
{
    PyObject *list = PyList_New(machine->modes.count);
    for (int32_t i = 0; list && i < machine->modes.count; i++) {
        Mode mode = machine->modes.items[i];
        PyObject *item = Py_BuildValue("iii", mode.mode, mode.start, mode.end);
        PyList_SET_ITEM(list, i, item);
        if (!item)
            Py_CLEAR(list);
    }
    return list;
}

static PyObject *machine_rush(Machine *machine, PyObject *args)
{
    int offset;
    PyObject *modes;
    Py_ssize_t length = PyUnicode_GET_LENGTH(machine->builder.arena->text);
    if (!PyArg_ParseTuple(args, "iO!", &offset, &PyList_Type, &modes)
        || !require(0 <= offset && offset <= length, "offsets") || !enter(machine)
        || !read_modes(machine, modes))
        return NULL;
    Outcome outcome = SHIFTED;
    for (int count = 0; count < TOKENS_PER_RUSH && outcome == SHIFTED; count++)
        outcome = scan_and_push(machine, &offset);
    if (outcome == FAILED)
        return NULL;
    PyObject *has_more = outcome == SHIFTED ? Py_True : Py_False;
    return leave(machine, Py_BuildValue("iNO", offset, list_modes(machine), has_more));
}

static PyObject *machine_push(Machine *machine, PyObject *args)
{
    int terminal, start, end;
    PyObject *token;
    if (!PyArg_ParseTuple(args, "iiiO", &terminal, &start, &end, &token)
        || !require(start >= 0, "offsets") || !enter(machine))
        return NULL;
    Outcome outcome = push(machine, terminal, start, end, token);
    return leave(machine, outcome == FAILED ? NULL : PyLong_FromLong(outcome));
}

static PyObject *machine_settle(Machine *machine, PyObject *Py_UNUSED(args))
{
    if (!enter(machine))
        return NULL;
    const LrTables *lr = &machine->program->lr;
    int32_t action;
    while (lr->action_base.items[TOP(machine->states)] == EMPTY_ROW
           && (action = lr->default_action.items[TOP(machine->states)]) != ERROR_ACTION)
        if (!reduce_states(machine, ~action))
            return NULL;
    return leave(machine, commit_reductions(machine) ? Py_NewRef(Py_None) : NULL);
}

static PyObject *machine_discard(Machine *machine, PyObject *args)
{
    int count;
    if (!PyArg_ParseTuple(args, "i", &count)
        || !require(0 <= count && count < machine->states.count, "counts") || !enter(machine))
        return NULL;
    machine->states.count -= count;
    machine->unchanged = Py_MIN(machine->unchanged, machine->states.count);
    int32_t start = count ? machine->builder.frames.items[machine->states.count].start : NONE;
    build_discard(&machine->builder, count);
    return leave(machine, start == NONE ? Py_NewRef(Py_None) : PyLong_FromLong(start));
}

static PyObject *machine_result(Machine *machine, PyObject *Py_UNUSED(args))
{
    if (!enter(machine))
        return NULL;
    Builder *builder = &machine->builder;
    shrink(builder->arena);
    return leave(machine, as_object(builder->arena, builder->source, TOP(builder->frames).value));
}

static PyObject *machine_changed_states(Machine *machine, PyObject *Py_UNUSED(args))
{
    if (!enter(machine))
        return NULL;
    int32_t first = machine->unchanged;
    PyObject *changed = PyList_New(machine->states.count - first);
    for (int32_t i = first; changed && i < machine->states.count; i++) {
        PyObject *state = PyLong_FromLong(machine->states.items[i]);
        PyList_SET_ITEM(changed, i - first, state);
        if (!state)
            Py_CLEAR(changed);
    }
    machine->unchanged = machine->states.count;
    return leave(machine, Py_BuildValue("iN", first, changed));
}

static PyObject *machine_state(Machine *machine, void *Py_UNUSED(closure))
{
    return PyLong_FromLong(TOP(machine->states));
}

static PyObject *machine_end(Machine *machine, void *Py_UNUSED(closure))
{
    return PyLong_FromLong(machine->builder.end);
}

/* ---- Life ---- */

static PyObject *machine_new(PyTypeObject *type, PyObject *args, PyObject *Py_UNUSED(keywords))
{
    Program *program;
    PyObject *source, *text, *find_action, *converters;
    int state;
    if (!PyArg_ParseTuple(args, "O!OUiOO!", &ProgramType, &program, &source, &text, &state,
                          &find_action, &PyTuple_Type, &converters)
        || !require(0 <= state && state < program->lr.action_base.count, "states")
        || !require(PyUnicode_GET_LENGTH(text) <= INT32_MAX, "offsets"))
        return NULL;
    Machine *machine = (Machine *)type->tp_alloc(type, 0);
    if (!machine)
        return NULL;
    machine->program = program;
    if (!builder_init(&machine->builder, program, source, text, find_action, converters)
        || !APPEND(machine->states, state))
        Py_CLEAR(machine);
    return (PyObject *)machine;
}

static int machine_traverse(Machine *machine, visitproc visit, void *arg)
{
    return builder_traverse(&machine->builder, visit, arg);
}

static void machine_dealloc(Machine *machine)
{
    PyObject_GC_UnTrack(machine);
    builder_free(&machine->builder);
    PyMem_Free(machine->states.items);
    PyMem_Free(machine->reductions.items);
    PyMem_Free(machine->modes.items);
    Py_TYPE(machine)->tp_free(machine);
}

static PyMethodDef methods[] = {
    {"rush", (PyCFunction)machine_rush, METH_VARARGS, NULL},
    {"push", (PyCFunction)machine_push, METH_VARARGS, NULL},
    {"settle", (PyCFunction)machine_settle, METH_NOARGS, NULL},
    {"discard", (PyCFunction)machine_discard, METH_VARARGS, NULL},
    {"result", (PyCFunction)machine_result, METH_NOARGS, NULL},
    {"changed_states", (PyCFunction)machine_changed_states, METH_NOARGS, NULL},
    {NULL},
};

static PyGetSetDef attributes[] = {
    {.name = "state", .get = (getter)machine_state},
    {.name = "end", .get = (getter)machine_end},
    {NULL},
};

PyTypeObject MachineType = {
    PyVarObject_HEAD_INIT(NULL, 0)
    .tp_name = "dragonet.parser.native._engine.Machine",
    .tp_basicsize = sizeof(Machine),
    .tp_flags = Py_TPFLAGS_DEFAULT | Py_TPFLAGS_HAVE_GC,
    .tp_new = machine_new,
    .tp_traverse = (traverseproc)machine_traverse,
    .tp_dealloc = (destructor)machine_dealloc,
    .tp_methods = methods,
    .tp_getset = attributes,
};
