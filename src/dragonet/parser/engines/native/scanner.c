/* The longest match of a DFA over classes of characters, or the first of Lark's terminals. */
#include "ordered/matcher.h"

/* How far a scanner may read in vain, per character, before the one in Python takes over. That one
 * is slower, but remembers its failures, and so is never quadratic. */
#define OVERRUN_PER_CHARACTER 32

/* Binary search for the last range that begins at or before `character`. */
int32_t class_of(const ScannerTables *tables, Py_UCS4 character)
{
    int32_t low = 0, high = tables->bounds.count;
    while (high - low > 1) {
        int32_t middle = low + (high - low) / 2;
        if ((Py_UCS4)tables->bounds.items[middle] <= character)
            low = middle;
        else
            high = middle;
    }
    return tables->classes.items[low];
}

/* `kind` is a constant at each call, so the compiler makes a loop for each width of character. */
static inline Py_ALWAYS_INLINE Match run_dfa(Scanner *scanner, int kind, int32_t state)
{
    const ScannerTables *tables = &scanner->program->scanner;
    const void *data = PyUnicode_DATA(scanner->text);
    int32_t offset = scanner->offset, length = PyUnicode_GET_LENGTH(scanner->text);
    const int32_t *row = tables->transitions.items + state * tables->class_count;
    Match match = {NONE, offset};
    int32_t rule = NONE;
    for (; offset < length; offset++) {
        Py_UCS4 c = PyUnicode_READ(kind, data, offset);
        int32_t next = row[c < 256 ? tables->latin_classes[c] : class_of(tables, c)];
        /* While the state stays, as in a name or a string, no load waits for the one before. */
        if (next != state) {
            if (next == DEAD)
                break;
            state = next;
            row = tables->transitions.items + state * tables->class_count;
            rule = tables->accepts.items[state];
        }
        if (rule != NONE) {
            match.rule = rule;
            match.end = offset + 1;
        }
    }
    scanner->overrun += offset - match.end;
    return match;
}

bool has_overrun(const Scanner *scanner)
{
    return scanner->overrun > OVERRUN_PER_CHARACTER * (int64_t)PyUnicode_GET_LENGTH(scanner->text);
}

/* See lexer/automata.py. After an exception nothing more matches, and the machine looks for it. */
static Py_NO_INLINE Match ordered_match(Scanner *scanner, Matcher *matcher, int32_t context)
{
    Text text;
    FirstMatch found;
    int32_t start = scanner->offset;
    if (has_overrun(scanner) || !read_text(matcher, scanner->text, PY_SSIZE_T_MAX, &text)
        || !first_match(matcher, context, &text, start, &found)) {
        scanner->overrun = INT64_MAX;
        return (Match){NONE, start};
    }
    if (found.end == start)
        return (Match){NONE, start};
    bool is_keyword = found.kind != found.terminal;
    return (Match){found.kind + is_keyword * pattern_count(matcher), (int32_t)found.end};
}

/* It has no rule at the end of the text, at bad text, and when Python is to take over. */
Match longest_match(Scanner *scanner, int32_t context)
{
    const ScannerTables *tables = &scanner->program->scanner;
    int32_t start = tables->starts.items[context * tables->mode_count + TOP(scanner->modes).mode];
    if (tables->matcher)
        return ordered_match(scanner, tables->matcher, start);
    if (start == DEAD || has_overrun(scanner))
        return (Match){NONE, scanner->offset};
    switch (PyUnicode_KIND(scanner->text)) {
    case PyUnicode_1BYTE_KIND:
        return run_dfa(scanner, PyUnicode_1BYTE_KIND, start);
    case PyUnicode_2BYTE_KIND:
        return run_dfa(scanner, PyUnicode_2BYTE_KIND, start);
    default:
        return run_dfa(scanner, PyUnicode_4BYTE_KIND, start);
    }
}

/* Move past a match, and change the mode as its rule says. */
bool pass_match(Scanner *scanner, Match match)
{
    const ScannerTables *tables = &scanner->program->scanner;
    Mode entered = {tables->targets.items[match.rule], scanner->offset, match.end};
    scanner->offset = match.end;
    switch (tables->changes.items[match.rule]) {
    case PUSH:
        return APPEND(scanner->modes, entered);
    case POP:
        scanner->modes.count -= scanner->modes.count > 1;
        break;
    case SWITCH:
        TOP(scanner->modes).mode = entered.mode;
        break;
    }
    return true;
}

void set_mark(Scanner *scanner)
{
    scanner->mark = scanner->offset;
    scanner->trail.count = 0;
}

bool pass_match_undoably(Scanner *scanner, Match match)
{
    SavedModes saved = {scanner->modes.count, TOP(scanner->modes)};
    bool stays = scanner->program->scanner.changes.items[match.rule] == STAY;
    return (stays || APPEND(scanner->trail, saved)) && pass_match(scanner, match);
}

void go_back(Scanner *scanner)
{
    scanner->offset = scanner->mark;
    while (scanner->trail.count > 0) {
        SavedModes saved = scanner->trail.items[--scanner->trail.count];
        scanner->modes.count = saved.count;
        TOP(scanner->modes) = saved.top;
    }
}

/* ---- Methods; see _engine.pyi ---- */

static PyObject *next_token(Scanner *scanner)
{
    const Program *program = scanner->program;
    for (;;) {
        int32_t start = scanner->offset;
        Match match = longest_match(scanner, 0);
        if (match.rule == NONE)
            return NULL;
        int32_t kind = program->scanner.kinds.items[match.rule];
        bool is_terminal = END < kind && kind < PyTuple_GET_SIZE(program->kinds);
        if ((!is_terminal && kind != SKIP) || !pass_match(scanner, match))
            return NULL;
        if (is_terminal)
            return make_token(scanner->source, scanner->text,
                              PyTuple_GET_ITEM(program->kinds, kind), start, match.end);
    }
}

static PyObject *seek(Scanner *scanner, PyObject *args)
{
    int offset;
    PyObject *modes;
    if (!PyArg_ParseTuple(args, "iO!", &offset, &PyTuple_Type, &modes)
        || !require(0 <= offset && offset <= PyUnicode_GET_LENGTH(scanner->text), "offsets"))
        return NULL;
    scanner->offset = offset;
    set_mark(scanner);
    int32_t mode_count = scanner->program->scanner.mode_count;
    /* The stack is never empty, even after a failure. */
    scanner->modes.count = 1;
    for (Py_ssize_t i = 0; i < PyTuple_GET_SIZE(modes); i++) {
        Mode mode;
        if (!PyArg_Parse(PyTuple_GET_ITEM(modes, i), "(iii)", &mode.mode, &mode.start, &mode.end)
            || !require(0 <= mode.mode && mode.mode < mode_count, "modes"))
            return NULL;
        if (i == 0)
            TOP(scanner->modes) = mode;
        else if (!APPEND(scanner->modes, mode))
            return NULL;
    }
    Py_RETURN_NONE;
}

static PyObject *tell(Scanner *scanner)
{
    int32_t count = scanner->modes.count;
    PyObject *modes = PyTuple_New(count);
    for (int32_t i = 0; modes && i < count; i++) {
        Mode mode = scanner->modes.items[i];
        PyObject *item = Py_BuildValue("iii", mode.mode, mode.start, mode.end);
        PyTuple_SET_ITEM(modes, i, item);
        if (!item)
            Py_CLEAR(modes);
    }
    return Py_BuildValue("iN", scanner->offset, modes);
}

static PyObject *scanner_next(Scanner *scanner)
{
    PyObject *token;
    LOCKED(scanner, token = next_token(scanner));
    return token;
}

static PyObject *scanner_seek(Scanner *scanner, PyObject *args)
{
    PyObject *result;
    LOCKED(scanner, result = seek(scanner, args));
    return result;
}

static PyObject *scanner_tell(Scanner *scanner, PyObject *Py_UNUSED(args))
{
    PyObject *place;
    LOCKED(scanner, place = tell(scanner));
    return place;
}

static PyObject *scanner_back(Scanner *scanner, PyObject *Py_UNUSED(args))
{
    LOCKED(scanner, go_back(scanner));
    Py_RETURN_NONE;
}

/* ---- Life ---- */

static PyObject *scanner_new(PyTypeObject *type, PyObject *args, PyObject *Py_UNUSED(keywords))
{
    PyObject *program, *source, *text;
    if (!PyArg_ParseTuple(args, "O!OU", &ProgramType, &program, &source, &text)
        || !require(PyUnicode_GET_LENGTH(text) <= INT32_MAX, "offsets"))
        return NULL;
    Scanner *scanner = (Scanner *)type->tp_alloc(type, 0);
    if (!scanner)
        return NULL;
    scanner->program = (Program *)Py_NewRef(program);
    scanner->source = Py_NewRef(source);
    scanner->text = Py_NewRef(text);
    Mode first = {0, 0, 0};
    if (!APPEND(scanner->modes, first))
        Py_CLEAR(scanner);
    return (PyObject *)scanner;
}

static int scanner_traverse(Scanner *scanner, visitproc visit, void *arg)
{
    Py_VISIT(scanner->source);
    Py_VISIT(scanner->text);
    return 0;
}

static void scanner_dealloc(Scanner *scanner)
{
    PyObject_GC_UnTrack(scanner);
    PyMem_Free(scanner->modes.items);
    PyMem_Free(scanner->trail.items);
    Py_DECREF(scanner->program);
    Py_DECREF(scanner->source);
    Py_DECREF(scanner->text);
    Py_TYPE(scanner)->tp_free(scanner);
}

static PyMethodDef methods[] = {
    {"seek", (PyCFunction)scanner_seek, METH_VARARGS, NULL},
    {"tell", (PyCFunction)scanner_tell, METH_NOARGS, NULL},
    {"back", (PyCFunction)scanner_back, METH_NOARGS, NULL},
    {NULL},
};

PyTypeObject ScannerType = {
    PyVarObject_HEAD_INIT(NULL, 0)
    .tp_name = "dragonet.parser.engines.native._engine.Scanner",
    .tp_basicsize = sizeof(Scanner),
    .tp_flags = Py_TPFLAGS_DEFAULT | Py_TPFLAGS_HAVE_GC,
    .tp_traverse = (traverseproc)scanner_traverse,
    .tp_new = scanner_new,
    .tp_dealloc = (destructor)scanner_dealloc,
    .tp_iter = PyObject_SelfIter,
    .tp_iternext = (iternextfunc)scanner_next,
    .tp_methods = methods,
};
