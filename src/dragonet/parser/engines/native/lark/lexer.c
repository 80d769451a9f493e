/* Lark's lexer: the first terminal of a context that matches, and the count of lines. */
#include "lalr.h"

enum { LINE_COUNTER, LAST_TOKEN, NUMBERS, NAMES = NUMBERS + 4 };

static const char *const SPELLINGS[NAMES] = {
    "line_ctr", "last_token", "char_pos", "line", "column", "line_start_pos",
};

static PyObject *names[NAMES];

bool intern_lexer_names(void)
{
    return intern_all(SPELLINGS, names, NAMES);
}

/* It takes the reference to the message, which may be NULL. */
void raise_from_lark(const char *home, const char *name, PyObject *message)
{
    PyObject *type = message ? import_name(home, name) : NULL;
    if (type)
        PyErr_SetObject(type, message);
    Py_XDECREF(type);
    Py_XDECREF(message);
}

/* ---- The state ---- */

#define NUMBERS_OF(s) {&(s)->place.offset, &(s)->place.line, &(s)->place.column, &(s)->line_start}

static bool read_counter(LexerState *state)
{
    const Py_ssize_t FAR_AWAY = PY_SSIZE_T_MAX / 4; /* so that no sum overflows */
    Py_ssize_t *numbers[] = NUMBERS_OF(state);
    for (int k = 0; k < 4; k++) {
        PyObject *number = PyObject_GetAttr(state->counter, names[NUMBERS + k]);
        *numbers[k] = number ? PyLong_AsSsize_t(number) : -1;
        Py_XDECREF(number);
        if (PyErr_Occurred()
            || !require(-FAR_AWAY < *numbers[k] && *numbers[k] < FAR_AWAY, "positions"))
            return false;
    }
    return require(state->place.offset >= 0, "positions");
}

bool open_lexer_state(LexerState *state, const LarkLexer *lexer, Building *building,
                      PyObject *object, Py_ssize_t end)
{
    *state = (LexerState){.lexer = lexer, .building = building, .state = object};
    if (read_text(lexer->matcher, building->text, end, &state->text)
        && (state->counter = PyObject_GetAttr(object, names[LINE_COUNTER])) && read_counter(state))
        return true;
    Py_XDECREF(state->counter);
    return false;
}

static bool write_back(LexerState *state)
{
    Py_ssize_t *numbers[] = NUMBERS_OF(state);
    for (int k = 0; k < 4; k++) {
        PyObject *number = PyLong_FromSsize_t(*numbers[k]);
        bool is_set = number && PyObject_SetAttr(state->counter, names[NUMBERS + k], number) == 0;
        Py_XDECREF(number);
        if (!is_set)
            return false;
    }
    return !state->has_last
        || (object_of(state->building, &state->last)
            && PyObject_SetAttr(state->state, names[LAST_TOKEN], state->last.object) == 0);
}

bool close_lexer_state(LexerState *state)
{
    KEEPING_EXCEPTION(write_back(state));
    Py_CLEAR(state->last.object);
    Py_CLEAR(state->counter);
    return !PyErr_Occurred();
}

/* ---- Tokens ---- */

static void advance(LexerState *state, Py_ssize_t end, bool has_newlines)
{
    for (Py_ssize_t k = state->place.offset; has_newlines && k < end; k++)
        if (PyUnicode_READ(state->text.width, state->text.data, k) == '\n') {
            state->place.line++;
            state->line_start = k + 1;
        }
    state->place.offset = end;
    state->place.column = end - state->line_start + 1;
}

static int passes_over_callback(const LarkLexer *lexer, int32_t context, FirstMatch match)
{
    if (match.kind == lexer->last_key)
        return 0;
    PyObject *pair = PyLong_FromLongLong((long long)context * lexer->traits.count + match.terminal);
    int has_keywords = pair ? PySet_Contains(lexer->keyworded, pair) : -1;
    Py_XDECREF(pair);
    return has_keywords;
}

static bool call_back(LexerState *state, PyObject *callback, SemanticValue *token, bool is_ignored)
{
    if (!object_of(state->building, token))
        return false;
    PyObject *result = PyObject_CallOneArg(callback, token->object);
    Py_CLEAR(token->object);
    if (!result)
        return false;
    if (!is_ignored && PyObject_TypeCheck(result, state->lexer->builder->token_class)) {
        *token = foreign(result);
        return true;
    }
    if (!is_ignored)
        raise_from_lark("lark.exceptions", "LexError",
                        PyUnicode_FromFormat("Callbacks must return a token (returned %R)",
                                             result));
    Py_DECREF(result);
    return is_ignored;
}

int next_token(LexerState *state, int32_t context)
{
    const LarkLexer *lexer = state->lexer;
    while (state->place.offset < state->text.end) {
        FirstMatch match;
        if (!first_match(lexer->matcher, context, &state->text, state->place.offset, &match))
            return -1;
        if (match.terminal == NONE)
            return 0;
        if (match.end <= state->place.offset
            || Py_MAX(match.terminal, match.kind) >= lexer->traits.count)
            return require(false, "terminals") - 1;
        int32_t traits = lexer->traits.items[match.terminal];
        Place start = state->place;
        advance(state, match.end, traits & HAS_NEWLINES);
        SemanticValue token = lexeme(match.kind + 1, start, state->place);
        PyObject *callback = PyTuple_GET_ITEM(lexer->callbacks, match.terminal);
        int is_passed_over = callback == Py_None ? 1 : passes_over_callback(lexer, context, match);
        if (is_passed_over < 0
            || (!is_passed_over && !call_back(state, callback, &token, traits & IS_IGNORED)))
            return -1;
        if (!(traits & IS_IGNORED)) {
            Py_XDECREF(state->last.object);
            state->last = token;
            state->has_last = true;
            return 1;
        }
    }
    return 0;
}

/* ---- The Python type ---- */

static PyObject *scan(PyObject *object, PyObject *args)
{
    LarkLexer *self = (LarkLexer *)object;
    int context;
    PyObject *lexer_state, *token = NULL;
    Py_ssize_t end;
    Building building = {.builder = self->builder};
    LexerState state;
    if (!PyArg_ParseTuple(args, "iOOn", &context, &lexer_state, &building.text, &end)
        || !open_lexer_state(&state, self, &building, lexer_state, end))
        return NULL;
    int found = next_token(&state, context);
    if (found >= 0)
        token = Py_XNewRef(found ? object_of(&building, &state.last) : Py_None);
    if (!close_lexer_state(&state))
        Py_CLEAR(token);
    stop_building(&building);
    return token;
}

static PyObject *lexer_new(PyTypeObject *type, PyObject *args, PyObject *Py_UNUSED(keywords))
{
    LarkLexer *self = (LarkLexer *)type->tp_alloc(type, 0);
    if (!self)
        return NULL;
    PyObject *traits;
    self->arguments = Py_NewRef(args);
    if (!PyArg_ParseTuple(args, "O!O!OO!O!i", &LarkBuilderType, &self->builder, &MatcherType,
                          &self->matcher,
                          &traits, &PyTuple_Type, &self->callbacks, &PyFrozenSet_Type,
                          &self->keyworded, &self->last_key)
        || !read_ints(traits, &self->traits)
        || !require(self->traits.count == PyTuple_GET_SIZE(self->callbacks)
                    && self->traits.count < PyTuple_GET_SIZE(self->builder->types), "terminals"))
        Py_CLEAR(self);
    return (PyObject *)self;
}

static int traverse(PyObject *self, visitproc visit, void *arg)
{
    Py_VISIT(((LarkLexer *)self)->arguments);
    return 0;
}

static void dealloc(PyObject *object)
{
    LarkLexer *self = (LarkLexer *)object;
    PyObject_GC_UnTrack(self);
    PyMem_Free(self->traits.items);
    Py_XDECREF(self->arguments);
    Py_TYPE(self)->tp_free(self);
}

static PyMethodDef methods[] = {{"scan", scan, METH_VARARGS, NULL}, {NULL}};

PyTypeObject LarkLexerType = {
    PyVarObject_HEAD_INIT(NULL, 0)
    .tp_name = "dragonet.parser.engines.native._engine.LarkLexer",
    .tp_basicsize = sizeof(LarkLexer),
    .tp_flags = Py_TPFLAGS_DEFAULT | Py_TPFLAGS_HAVE_GC,
    .tp_new = lexer_new,
    .tp_traverse = traverse,
    .tp_dealloc = dealloc,
    .tp_methods = methods,
};
