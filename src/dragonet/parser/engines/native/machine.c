/* The LR driver. A token is first tried on the states alone, and the reductions that it calls for
 * are made on the values only once it is known to fit. So an error leaves everything as it was. */
#include "engine.h"

/* `parse_fast` returns after so many tokens, so that Python can see Ctrl-C and run other threads. */
#define TOKENS_PER_CALL 16384

/* As in parser/input/machine.py. */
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
    int32_t unchanged; /* so many states are as `changed_states` last saw them */
    bool is_busy; /* It stays so after an exception, when states and values are out of step. */
} Machine;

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

/* Whether `push` would shift the terminal. Nothing changes. */
static Outcome try_terminal(Machine *machine, int32_t terminal)
{
    if (terminal >= PyTuple_GET_SIZE(machine->program->kinds))
        return REFUSED;
    int32_t action;
    while ((action = action_for(&machine->program->lr, TOP(machine->states), terminal)) < 0)
        if (!reduce_states(machine, ~action))
            return FAILED;
    undo_reductions(machine);
    return action == ERROR_ACTION ? REFUSED : SHIFTED;
}

/* The longest match of skipped text or of a token that fits, if any; see parser/input/contexts.py. */
static bool match_fitting(Machine *machine, Scanner *scanner, Match *best)
{
    const Program *program = machine->program;
    *best = (Match){NONE, scanner->offset};
    for (int32_t terminal = 0; terminal < PyTuple_GET_SIZE(program->kinds); terminal++) {
        Match match = longest_match(scanner, 1 + terminal);
        if (match.rule == NONE || match.end < best->end
            || (match.end == best->end && match.rule >= best->rule))
            continue;
        int32_t kind = program->scanner.kinds.items[match.rule];
        Outcome outcome = kind < 0 ? SHIFTED : try_terminal(machine, kind);
        if (outcome == FAILED)
            return false;
        if (outcome == SHIFTED)
            *best = match;
    }
    /* If Python is to take over, some terminals were not tried. */
    if (has_overrun(scanner))
        best->rule = NONE;
    return true;
}

/* Take a piece of skipped text, or a token if it fits. */
static inline Outcome take(Machine *machine, Scanner *scanner, Match match)
{
    if (match.rule == NONE)
        return PyErr_Occurred() ? FAILED : REFUSED;
    int32_t kind = machine->program->scanner.kinds.items[match.rule];
    if (kind == END)
        return REFUSED;
    if (kind != SKIP) {
        Outcome outcome = push(machine, kind, scanner->offset, match.end, NULL);
        if (outcome != SHIFTED)
            return outcome;
    }
    return pass_match(scanner, match) ? SHIFTED : FAILED;
}

static bool may_try_again(const Machine *machine, int32_t context, Match match)
{
    return context != 0 && match.rule != NONE && !machine->program->scanner.matcher;
}

static Outcome scan_and_push(Machine *machine, Scanner *scanner)
{
    int32_t context = machine->program->lr.context.items[TOP(machine->states)];
    Match match = longest_match(scanner, context);
    Outcome outcome = take(machine, scanner, match);
    if (outcome != REFUSED || !may_try_again(machine, context, match))
        return outcome;
    return match_fitting(machine, scanner, &match) ? take(machine, scanner, match) : FAILED;
}

/* The match that the machine can take. If there is none, all tokens compete. */
static bool match_in_context(Machine *machine, Scanner *scanner, Match *match)
{
    int32_t context = machine->program->lr.context.items[TOP(machine->states)];
    *match = longest_match(scanner, context);
    if (may_try_again(machine, context, *match)) {
        int32_t kind = machine->program->scanner.kinds.items[match->rule];
        Outcome outcome = kind < 0 ? SHIFTED : try_terminal(machine, kind);
        if (outcome == FAILED || (outcome == REFUSED && !match_fitting(machine, scanner, match)))
            return false;
    }
    if (match->rule == NONE)
        *match = longest_match(scanner, 0);
    return match->rule != NONE || !PyErr_Occurred();
}

/* The next token for a hook; or None, with the scanner where it was, if it is for the slow path. */
static PyObject *scan_token(Machine *machine, Scanner *scanner)
{
    const Program *program = machine->program;
    set_mark(scanner);
    for (;;) {
        int32_t start = scanner->offset;
        Match match;
        if (!match_in_context(machine, scanner, &match))
            return NULL;
        int32_t kind = match.rule == NONE ? END : program->scanner.kinds.items[match.rule];
        if (kind != SKIP && (kind <= END || kind >= PyTuple_GET_SIZE(program->kinds))) {
            go_back(scanner);
            Py_RETURN_NONE;
        }
        if (!pass_match_undoably(scanner, match))
            return NULL;
        if (kind != SKIP)
            return make_token(scanner->source, scanner->text,
                              PyTuple_GET_ITEM(program->kinds, kind), start, match.end);
    }
}

/* ---- Methods; see _engine.pyi ---- */

static bool enter(Machine *machine)
{
    bool was_busy;
    LOCKED(machine, was_busy = machine->is_busy; machine->is_busy = true);
    if (was_busy)
        PyErr_SetString(PyExc_RuntimeError, "this parse is under way, or has failed");
    return !was_busy;
}

static PyObject *leave(Machine *machine, PyObject *result)
{
    LOCKED(machine, machine->is_busy = result == NULL);
    return result;
}

static bool enter_with(Machine *machine, Scanner *scanner)
{
    bool is_ours = Py_IS_TYPE(scanner, &ScannerType) && scanner->program == machine->program
        && scanner->text == machine->builder.arena->text;
    return require(is_ours, "scanners") && enter(machine);
}

static PyObject *machine_scan(Machine *machine, PyObject *argument)
{
    Scanner *scanner = (Scanner *)argument;
    if (!enter_with(machine, scanner))
        return NULL;
    PyObject *token;
    LOCKED(scanner, token = scan_token(machine, scanner));
    return leave(machine, token);
}

static PyObject *machine_parse_fast(Machine *machine, PyObject *argument)
{
    Scanner *scanner = (Scanner *)argument;
    if (!enter_with(machine, scanner))
        return NULL;
    Outcome outcome = SHIFTED;
    Py_BEGIN_CRITICAL_SECTION(scanner);
    for (int count = 0; count < TOKENS_PER_CALL && outcome == SHIFTED; count++)
        outcome = scan_and_push(machine, scanner);
    Py_END_CRITICAL_SECTION();
    return leave(machine, outcome == FAILED ? NULL : PyBool_FromLong(outcome == SHIFTED));
}

/* Whether a token is a plain stretch of the text, of which the place alone need be kept. */
static bool is_as_scanned(const Machine *machine, PyObject *token, int32_t start, int32_t end)
{
    const TokenClass *class = &classes.token;
    PyObject *whole = machine->builder.arena->text, *text = SLOT(token, class->text);
    return Py_IS_TYPE(token, class->type) && SLOT(token, class->source) == machine->builder.source
        && text && PyUnicode_CheckExact(text) && PyUnicode_GET_LENGTH(text) == end - start
        && end <= PyUnicode_GET_LENGTH(whole)
        && PyUnicode_Tailmatch(whole, text, start, end, -1) == 1;
}

static PyObject *machine_push(Machine *machine, PyObject *const *args, Py_ssize_t count)
{
    int32_t terminal, start, end;
    if (!require(count == 2 && PyObject_TypeCheck(args[1], classes.token.type), "tokens"))
        return NULL;
    PyObject *token = args[1];
    bool has_place, is_plain;
    Py_BEGIN_CRITICAL_SECTION(token);
    has_place = read_int(SLOT(token, classes.token.start), 0, &start)
        && read_int(SLOT(token, classes.token.end), 0, &end);
    is_plain = has_place && is_as_scanned(machine, token, start, end);
    Py_END_CRITICAL_SECTION();
    if (!has_place || !read_int(args[0], NONE, &terminal) || !enter(machine))
        return NULL;
    Outcome outcome = push(machine, terminal, start, end, is_plain ? NULL : token);
    return leave(machine, outcome == FAILED ? NULL : PyLong_FromLong(outcome));
}

static PyObject *machine_reduce_by_default(Machine *machine, PyObject *Py_UNUSED(args))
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
    if (!PyArg_ParseTuple(args, "i", &count) || !enter(machine)
        || !require(0 <= count && count < machine->states.count, "counts"))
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
    LOCKED(builder->arena, shrink(builder->arena));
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
    Py_TYPE(machine)->tp_free(machine);
}

static PyMethodDef methods[] = {
    {"parse_fast", (PyCFunction)machine_parse_fast, METH_O, NULL},
    {"scan", (PyCFunction)machine_scan, METH_O, NULL},
    {"push", (PyCFunction)(void (*)(void))machine_push, METH_FASTCALL, NULL},
    {"reduce_by_default", (PyCFunction)machine_reduce_by_default, METH_NOARGS, NULL},
    {"discard", (PyCFunction)machine_discard, METH_VARARGS, NULL},
    {"result", (PyCFunction)machine_result, METH_NOARGS, NULL},
    {"changed_states", (PyCFunction)machine_changed_states, METH_NOARGS, NULL},
    {NULL},
};

static PyGetSetDef attributes[] = {
    {.name = "end", .get = (getter)machine_end},
    {NULL},
};

PyTypeObject MachineType = {
    PyVarObject_HEAD_INIT(NULL, 0)
    .tp_name = "dragonet.parser.engines.native._engine.Machine",
    .tp_basicsize = sizeof(Machine),
    .tp_flags = Py_TPFLAGS_DEFAULT | Py_TPFLAGS_HAVE_GC,
    .tp_new = machine_new,
    .tp_traverse = (traverseproc)machine_traverse,
    .tp_dealloc = (destructor)machine_dealloc,
    .tp_methods = methods,
    .tp_getset = attributes,
};
