/* The Python type `LarkParser`. Its methods feed the driver from a text, a stream or one token. */
#include "lalr.h"

#include <stddef.h>

/* The verdict and the last token that was fed, or None. It closes the driver. */
static PyObject *finish(Driver *driver, Fed fed)
{
    PyObject *token = fed == FED_ERROR ? NULL
        : driver->has_token && fed != FED_ACCEPTED ? object_of(&driver->building, &driver->token)
                                                   : Py_None;
    PyObject *result = token ? Py_BuildValue("iO", fed, token) : NULL;
    if (!close_driver(driver))
        Py_CLEAR(result);
    return result;
}

/* ---- From a text ---- */

static bool read_indenter(const LarkParser *parser, PyObject *settings, Indenter *indenter)
{
    Py_ssize_t count;
    int tab_length;
    if (!require(PyTuple_Check(settings), "indenters")
        || !PyArg_ParseTuple(settings, "y#iii", &indenter->roles, &count, &indenter->indent,
                             &indenter->dedent, &tab_length))
        return false;
    indenter->tab_length = tab_length;
    return require(count == parser->terminal_count
                   && Py_MIN(indenter->indent, indenter->dedent) >= 0
                   && Py_MAX(indenter->indent, indenter->dedent) < count, "indenters");
}

/* FED_SHIFTED means that nothing matches, or that the text ends too soon. */
static Fed feed_text(Driver *driver, LexerState *state, Indenter *indenter, int32_t end_state)
{
    const int32_t *contexts = driver->parser->lr.context.items;
    int found;
    while ((found = next_token(state, contexts[TOP(driver->states)])) > 0) {
        Fed fed = indenter->roles ? feed_indented(indenter, driver, state)
                                  : feed_value(driver, &state->last, NONE);
        if (fed != FED_SHIFTED)
            return fed;
    }
    if (found < 0)
        return FED_ERROR;
    if (state->place.offset < state->text.end)
        return FED_SHIFTED;
    Fed fed = feed_last_dedents(indenter, driver, state);
    if (fed != FED_SHIFTED)
        return fed;
    fed = feed_terminal(driver, END, end_state);
    return fed == FED_REFUSED ? FED_SHIFTED : fed;
}

static PyObject *parse_text(PyObject *object, PyObject *args)
{
    LarkParser *self = (LarkParser *)object;
    PyObject *states, *values, *lexer_state, *text, *settings;
    LarkLexer *lexer;
    Py_ssize_t end;
    int end_state;
    Indenter indenter = {0};
    Driver driver;
    if (!PyArg_ParseTuple(args, "O!O!iO!OOnO", &PyList_Type, &states, &PyList_Type, &values,
                          &end_state, &LarkLexerType, &lexer, &lexer_state, &text, &end, &settings)
        || !require(lexer->builder == self->builder, "lexers")
        || (settings != Py_None && !read_indenter(self, settings, &indenter))
        || !open_driver(&driver, self, states, values, text))
        return NULL;
    limit_deferred();
    LexerState state;
    Fed fed = FED_ERROR;
    if (open_lexer_state(&state, lexer, &driver.building, lexer_state, end)) {
        fed = feed_text(&driver, &state, &indenter, end_state);
        if (!close_lexer_state(&state))
            fed = FED_ERROR;
    }
    PyMem_Free(indenter.levels.items);
    return finish(&driver, fed);
}

/* ---- From Python's tokens ---- */

/* While the stream runs, the present state is the last of the list, for the contextual lexer. */
static PyObject *next_of_stream(Driver *driver, PyObject *stream)
{
    PyObject *state = PyLong_FromLong(TOP(driver->states));
    bool is_shown = state && PyList_Append(driver->lower_states, state) == 0;
    Py_XDECREF(state);
    if (!is_shown)
        return NULL;
    PyObject *token = PyIter_Next(stream);
    KEEPING_EXCEPTION(PySequence_DelItem(driver->lower_states, -1));
    if (PyErr_Occurred())
        Py_CLEAR(token);
    return token;
}

static PyObject *parse_stream(PyObject *object, PyObject *args)
{
    PyObject *states, *values, *stream, *token;
    Driver driver;
    if (!PyArg_ParseTuple(args, "O!O!O", &PyList_Type, &states, &PyList_Type, &values, &stream)
        || !require(PyIter_Check(stream), "streams")
        || !open_driver(&driver, (LarkParser *)object, states, values, Py_None))
        return NULL;
    limit_deferred();
    Fed fed = FED_SHIFTED;
    while (fed == FED_SHIFTED && (token = next_of_stream(&driver, stream))) {
        SemanticValue value = foreign(token);
        fed = feed_value(&driver, &value, NONE);
        Py_DECREF(token);
    }
    return finish(&driver, PyErr_Occurred() ? FED_ERROR : fed);
}

static PyObject *feed(PyObject *object, PyObject *args)
{
    PyObject *states, *values, *token;
    int end_state;
    Driver driver;
    if (!PyArg_ParseTuple(args, "O!O!Oi", &PyList_Type, &states, &PyList_Type, &values, &token,
                          &end_state)
        || !open_driver(&driver, (LarkParser *)object, states, values, NULL))
        return NULL;
    limit_deferred();
    SemanticValue value = foreign(token);
    Fed fed = feed_value(&driver, &value, end_state);
    return close_driver(&driver) ? PyLong_FromLong(fed) : NULL;
}

/* ---- The type ---- */

#define TABLE(name) {#name, offsetof(LarkParser, lr.name)}

static const struct {
    const char *name;
    size_t offset;
} TABLES[] = {
    TABLE(left), TABLE(length), TABLE(action_base), TABLE(goto_base), TABLE(default_action),
    TABLE(default_goto), TABLE(check), TABLE(entry), TABLE(context),
    {"token_set", offsetof(LarkParser, token_set)},
};

#define TABLE_COUNT (sizeof TABLES / sizeof *TABLES)

static Ints *table_at(LarkParser *parser, size_t index)
{
    return (Ints *)((char *)parser + TABLES[index].offset);
}

static bool check_parser(const LarkParser *self, Py_ssize_t flag_count)
{
    const LrTables *lr = &self->lr;
    int32_t states = lr->action_base.count, terminals = self->terminal_count;
    if (!require(terminals > 0 && PyTuple_GET_SIZE(self->converters) == terminals, "terminals")
        || !require(self->token_set.count == states
                    && lr->left.count == self->builder->shapes.count, "states")
        || !check_lr(lr, terminals, INT32_MAX)
        || !all_between(&lr->entry, INT32_MIN, states, "entries") /* Nothing accepts. */
        || !all_between(&self->token_set, 0, flag_count / terminals, "sets"))
        return false;
    for (int32_t slot = 0; slot < lr->check.count; slot++)
        if (!require(lr->check.items[slot] != END || lr->entry.items[slot] <= 0, "entries"))
            return false;
    for (int32_t rule = 0; rule < lr->length.count; rule++)
        if (!require(lr->length.items[rule] == self->builder->shapes.items[rule].length, "shapes"))
            return false;
    return true;
}

static bool read_parser(LarkParser *self, PyObject *args)
{
    PyObject *tables, *flags;
    self->arguments = Py_NewRef(args);
    if (!PyArg_ParseTuple(args, "O!O!SO!O!", &LarkBuilderType, &self->builder, &PyDict_Type,
                          &tables, &flags,
                          &PyDict_Type, &self->numbers, &PyTuple_Type, &self->converters))
        return false;
    self->token_sets = PyBytes_AS_STRING(flags);
    self->terminal_count = PyTuple_GET_SIZE(self->builder->types);
    for (size_t k = 0; k < TABLE_COUNT; k++)
        if (!read_ints(PyDict_GetItemString(tables, TABLES[k].name), table_at(self, k)))
            return false;
    return check_parser(self, PyBytes_GET_SIZE(flags));
}

static PyObject *parser_new(PyTypeObject *type, PyObject *args, PyObject *Py_UNUSED(keywords))
{
    LarkParser *self = (LarkParser *)type->tp_alloc(type, 0);
    if (self && !read_parser(self, args))
        Py_CLEAR(self);
    return (PyObject *)self;
}

static int traverse(PyObject *self, visitproc visit, void *arg)
{
    Py_VISIT(((LarkParser *)self)->arguments);
    return 0;
}

static void dealloc(PyObject *object)
{
    LarkParser *self = (LarkParser *)object;
    PyObject_GC_UnTrack(self);
    for (size_t k = 0; k < TABLE_COUNT; k++)
        PyMem_Free(table_at(self, k)->items);
    Py_XDECREF(self->arguments);
    Py_TYPE(self)->tp_free(self);
}

static PyMethodDef methods[] = {
    {"parse_text", parse_text, METH_VARARGS, NULL},
    {"parse_stream", parse_stream, METH_VARARGS, NULL},
    {"feed", feed, METH_VARARGS, NULL},
    {NULL},
};

PyTypeObject LarkParserType = {
    PyVarObject_HEAD_INIT(NULL, 0)
    .tp_name = "dragonet.parser.engines.native._engine.LarkParser",
    .tp_basicsize = sizeof(LarkParser),
    .tp_flags = Py_TPFLAGS_DEFAULT | Py_TPFLAGS_HAVE_GC,
    .tp_new = parser_new,
    .tp_traverse = traverse,
    .tp_dealloc = dealloc,
    .tp_methods = methods,
};
