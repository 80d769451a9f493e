/* The Python type `Matcher`: contexts, keywords, and the terminals that are left to `re`.
 *
 * A critical section on the matcher guards its DFA. A call of Python may let another thread in,
 * so none is made during a run. A context, once it is loaded, neither moves nor changes. */
#include "dfa.h"

typedef struct {
    DfaStart start;
    Ints terminals; /* in order */
    Ints fallbacks; /* those of them that are left to `re` */
    Ints keywords;  /* pairs of a terminal and the context of its keywords */
} Context;

struct Matcher {
    PyObject_HEAD
    bool is_bytes;
    Ints entries;        /* by terminal, a node */
    PyObject *fallbacks; /* by terminal, the method `match` of its pattern, or None */
    PyObject *read_page, *read_context, *match_plainly;
    VECTOR(Context *) contexts; /* NULL until it is first used */
    Dfa dfa;
};

/* ---- What is loaded on demand ---- */

static bool load_page(Matcher *matcher, int32_t page)
{
    PyObject *ranges = PyObject_CallFunction(matcher->read_page, "i", page), *list, *members;
    Ints starts = {0};
    bool ok = ranges && PyArg_ParseTuple(ranges, "OS", &list, &members) && read_ints(list, &starts)
        && require(PyBytes_GET_SIZE(members) == (int64_t)starts.count * matcher->dfa.class_size, "pages")
        && add_page(&matcher->dfa, page, &starts, (uint8_t *)PyBytes_AS_STRING(members));
    PyMem_Free(starts.items);
    Py_XDECREF(ranges);
    return ok;
}

static void free_context(Context *context)
{
    if (!context)
        return;
    PyMem_Free(context->start.nodes.items);
    PyMem_Free(context->terminals.items);
    PyMem_Free(context->fallbacks.items);
    PyMem_Free(context->keywords.items);
    PyMem_Free(context);
}

static bool fill_context(Matcher *matcher, int32_t number, Context *context)
{
    PyObject *parts = PyObject_CallFunction(matcher->read_context, "i", number);
    PyObject *terminals, *keywords;
    int is_whole = false;
    bool ok = parts && PyArg_ParseTuple(parts, "OOp", &terminals, &keywords, &is_whole)
        && read_ints(terminals, &context->terminals) && read_ints(keywords, &context->keywords);
    Py_XDECREF(parts);
    context->start.is_whole = is_whole;
    for (int32_t i = 0; ok && i < context->terminals.count; i++) {
        int32_t terminal = context->terminals.items[i];
        if (!require(0 <= terminal && terminal < matcher->entries.count, "terminals"))
            return false;
        bool is_fallback = PyTuple_GET_ITEM(matcher->fallbacks, terminal) != Py_None;
        if (is_fallback)
            ok = APPEND(context->fallbacks, terminal);
        /* In its own context, the DFA says whether such a terminal may start. */
        if (ok && (!is_fallback || number == terminal))
            ok = APPEND(context->start.nodes, matcher->entries.items[terminal]);
    }
    return ok;
}

static Py_NO_INLINE Context *load_context(Matcher *matcher, int32_t number)
{
    Context *context = PyMem_Calloc(1, sizeof *context);
    bool ok = context ? require(number >= 0, "contexts") && fill_context(matcher, number, context)
                      : PyErr_NoMemory() != NULL;
    while (ok && matcher->contexts.count <= number)
        ok = APPEND(matcher->contexts, NULL);
    if (ok && !matcher->contexts.items[number])
        return matcher->contexts.items[number] = context;
    free_context(context);
    return ok ? matcher->contexts.items[number] : NULL;
}

static inline Context *context_of(Matcher *matcher, int32_t number)
{
    bool is_listed = (uint32_t)number < (uint32_t)matcher->contexts.count;
    Context *context = is_listed ? matcher->contexts.items[number] : NULL;
    return context ? context : load_context(matcher, number);
}

/* ---- Matching ---- */

static inline DfaStatus run_context(Matcher *matcher, Context *context, const Text *text,
                                    Py_ssize_t position, FirstMatch *match)
{
    for (;;) {
        DfaStatus status = run_ordered(&matcher->dfa, &context->start, text, position, match);
        if (status != DFA_NEEDS_PAGE)
            return status;
        if (!load_page(matcher, matcher->dfa.missing_page))
            return DFA_FAILED;
    }
}

static bool comes_before(const Context *context, int32_t terminal, int32_t other)
{
    const int32_t *each = context->terminals.items;
    while (*each != terminal && *each != other)
        each++;
    return *each == terminal;
}

static bool is_within(const Matcher *matcher, const Text *text, Py_ssize_t position,
                      const FirstMatch *match)
{
    int32_t count = matcher->entries.count;
    return require(0 <= match->terminal && match->terminal < count && 0 <= match->kind
                       && match->kind < count && position <= match->end && match->end <= text->end,
                   "matches");
}

/* It changes `match` only if the terminal matches. */
static bool call_fallback(Matcher *matcher, int32_t terminal, const Text *text, Py_ssize_t position,
                          FirstMatch *match)
{
    PyObject *found = PyObject_CallFunction(PyTuple_GET_ITEM(matcher->fallbacks, terminal), "Onn",
                                            text->object, position, text->end);
    bool ok = found != NULL;
    if (found && found != Py_None) {
        PyObject *end = PyObject_CallMethod(found, "end", NULL);
        match->terminal = match->kind = terminal;
        ok = end && PyArg_Parse(end, "n", &match->end) && is_within(matcher, text, position, match);
        Py_XDECREF(end);
    }
    Py_XDECREF(found);
    return ok;
}

/* Try the fallbacks that may start here, and that come before the DFA's `match`. */
static Py_NO_INLINE DfaStatus try_fallbacks(Matcher *matcher, const Context *context,
                                            const Text *text, Py_ssize_t position, FirstMatch *match)
{
    for (int32_t i = 0; i < context->fallbacks.count; i++) {
        int32_t terminal = context->fallbacks.items[i];
        Context *alone = context_of(matcher, terminal);
        FirstMatch first;
        DfaStatus status = alone ? run_context(matcher, alone, text, position, &first) : DFA_FAILED;
        if (status != DFA_DONE)
            return status;
        if (first.terminal == NONE)
            continue;
        if (context == alone)
            match->terminal = NONE;
        if (!comes_before(context, terminal, match->terminal))
            break;
        if (!call_fallback(matcher, terminal, text, position, match))
            return DFA_FAILED;
    }
    return DFA_DONE;
}

/* When the cache is full, `re` gives this one answer. */
static Py_NO_INLINE bool match_plainly(Matcher *matcher, int32_t context, const Text *text,
                                       Py_ssize_t position, FirstMatch *match)
{
    *match = (FirstMatch){NONE, NONE, position};
    PyObject *found = PyObject_CallFunction(matcher->match_plainly, "iOnn", context, text->object,
                                            position, text->end);
    bool ok = found && (found == Py_None
        || (PyArg_Parse(found, "(ini)", &match->terminal, &match->end, &match->kind)
            && is_within(matcher, text, position, match)));
    Py_XDECREF(found);
    return ok;
}

static inline DfaStatus retype(Matcher *matcher, int32_t number, const Text *text,
                               Py_ssize_t position, FirstMatch *match)
{
    Context *keywords = context_of(matcher, number);
    if (!keywords)
        return DFA_FAILED;
    Text token = {text->object, text->data, text->width, match->end};
    FirstMatch keyword = {NONE, NONE, position};
    DfaStatus status = DFA_DONE;
    if (keywords->fallbacks.count == 0)
        status = run_context(matcher, keywords, &token, position, &keyword);
    else if (!match_plainly(matcher, number, &token, position, &keyword))
        status = DFA_FAILED;
    if (keyword.terminal != NONE)
        match->kind = keyword.terminal;
    return status;
}

static inline bool match_locked(Matcher *matcher, int32_t number, const Text *text,
                                Py_ssize_t position, FirstMatch *match)
{
    Context *context = context_of(matcher, number);
    if (!context)
        return false;
    if (context->fallbacks.count > 0 && context->start.is_whole)
        return match_plainly(matcher, number, text, position, match);
    DfaStatus status = run_context(matcher, context, text, position, match);
    if (status == DFA_DONE && context->fallbacks.count > 0)
        status = try_fallbacks(matcher, context, text, position, match);
    match->kind = match->terminal;
    for (int32_t i = 1; status == DFA_DONE && i < context->keywords.count; i += 2)
        if (context->keywords.items[i - 1] == match->terminal)
            status = retype(matcher, context->keywords.items[i], text, position, match);
    if (status != DFA_FULL)
        return status == DFA_DONE;
    clear_dfa(&matcher->dfa);
    return match_plainly(matcher, number, text, position, match);
}

bool first_match(Matcher *matcher, int32_t context, const Text *text, Py_ssize_t position,
                 FirstMatch *match)
{
    bool ok;
    LOCKED(matcher, ok = match_locked(matcher, context, text, position, match));
    return ok;
}

bool read_text(const Matcher *matcher, PyObject *object, Py_ssize_t end, Text *text)
{
    if (matcher->is_bytes && PyBytes_Check(object)) {
        *text = (Text){object, PyBytes_AS_STRING(object), 1, PyBytes_GET_SIZE(object)};
    } else if (!matcher->is_bytes && PyUnicode_Check(object)) {
        *text = (Text){object, PyUnicode_DATA(object), PyUnicode_KIND(object),
                       PyUnicode_GET_LENGTH(object)};
    } else {
        PyErr_Format(PyExc_TypeError, "the terminals match %s, and the text is %s",
                     matcher->is_bytes ? "bytes" : "str", Py_TYPE(object)->tp_name);
        return false;
    }
    text->end = Py_MAX(0, Py_MIN(end, text->end));
    return true;
}

int32_t pattern_count(const Matcher *matcher)
{
    return matcher->entries.count;
}

static PyObject *matcher_match(Matcher *matcher, PyObject *args)
{
    int context;
    PyObject *object;
    Py_ssize_t position, end;
    Text text;
    FirstMatch match = {NONE, NONE, 0};
    if (!PyArg_ParseTuple(args, "iOnn", &context, &object, &position, &end)
        || !read_text(matcher, object, end, &text)
        || (position <= text.end && !first_match(matcher, context, &text, Py_MAX(position, 0), &match)))
        return NULL;
    if (match.terminal == NONE)
        Py_RETURN_NONE;
    return Py_BuildValue("ini", match.terminal, match.end, match.kind);
}

/* ---- Life ---- */

static bool load(Matcher *matcher, PyObject *node_list, PyObject *look_list, PyObject *entries,
                 int32_t class_size)
{
    Ints nodes = {0}, looks = {0};
    bool ok = read_ints(node_list, &nodes) && read_ints(look_list, &looks)
        && read_ints(entries, &matcher->entries)
        && require(matcher->entries.count == PyTuple_GET_SIZE(matcher->fallbacks), "terminals")
        && init_dfa(&matcher->dfa, &nodes, &looks, matcher->entries.count, class_size);
    for (int32_t i = 0; ok && i < matcher->entries.count; i++)
        ok = require((uint32_t)matcher->entries.items[i] < (uint32_t)nodes.count / 4, "entries");
    PyMem_Free(nodes.items);
    PyMem_Free(looks.items);
    return ok && load_page(matcher, 0);
}

static PyObject *matcher_new(PyTypeObject *type, PyObject *args, PyObject *Py_UNUSED(keywords))
{
    PyObject *nodes, *looks, *entries, *fallbacks, *read_page, *read_context, *plainly;
    int class_size, is_bytes;
    if (!PyArg_ParseTuple(args, "OOOipO!OOO", &nodes, &looks, &entries, &class_size, &is_bytes,
                          &PyTuple_Type, &fallbacks, &read_page, &read_context, &plainly))
        return NULL;
    Matcher *matcher = (Matcher *)type->tp_alloc(type, 0);
    if (!matcher)
        return NULL;
    matcher->is_bytes = is_bytes;
    matcher->fallbacks = Py_NewRef(fallbacks);
    matcher->read_page = Py_NewRef(read_page);
    matcher->read_context = Py_NewRef(read_context);
    matcher->match_plainly = Py_NewRef(plainly);
    if (!load(matcher, nodes, looks, entries, class_size))
        Py_CLEAR(matcher);
    return (PyObject *)matcher;
}

static void matcher_dealloc(Matcher *matcher)
{
    for (int32_t i = 0; i < matcher->contexts.count; i++)
        free_context(matcher->contexts.items[i]);
    PyMem_Free(matcher->contexts.items);
    PyMem_Free(matcher->entries.items);
    free_dfa(&matcher->dfa);
    Py_DECREF(matcher->fallbacks);
    Py_DECREF(matcher->read_page);
    Py_DECREF(matcher->read_context);
    Py_DECREF(matcher->match_plainly);
    Py_TYPE(matcher)->tp_free(matcher);
}

static PyMethodDef methods[] = {
    {"match", (PyCFunction)matcher_match, METH_VARARGS, NULL},
    {NULL},
};

PyTypeObject MatcherType = {
    PyVarObject_HEAD_INIT(NULL, 0)
    .tp_name = "dragonet.parser.engines.native._engine.Matcher",
    .tp_basicsize = sizeof(Matcher),
    .tp_flags = Py_TPFLAGS_DEFAULT,
    .tp_new = matcher_new,
    .tp_dealloc = (destructor)matcher_dealloc,
    .tp_methods = methods,
};
