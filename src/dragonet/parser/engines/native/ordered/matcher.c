/* The Python type `Matcher`. */
#include "matcher.h"

struct Matcher {
    PyObject_HEAD
    PyObject *plain;
};

bool read_text(const Matcher *Py_UNUSED(matcher), PyObject *object, Py_ssize_t end, Text *text)
{
    if (PyBytes_Check(object))
        *text = (Text){object, PyBytes_AS_STRING(object), 1, PyBytes_GET_SIZE(object)};
    else if (PyUnicode_Check(object))
        *text = (Text){object, PyUnicode_DATA(object), PyUnicode_KIND(object),
                       PyUnicode_GET_LENGTH(object)};
    else
        return PyErr_SetString(PyExc_TypeError, "the text must be str or bytes"), false;
    text->end = Py_MAX(0, Py_MIN(end, text->end));
    return true;
}

bool first_match(Matcher *matcher, int32_t context, const Text *text, Py_ssize_t position,
                 FirstMatch *match)
{
    *match = (FirstMatch){NONE, NONE, position};
    PyObject *found = PyObject_CallMethod(matcher->plain, "match", "iOnn", context, text->object,
                                          position, text->end);
    bool ok = found && (found == Py_None
        || PyArg_Parse(found, "(ini)", &match->terminal, &match->end, &match->kind));
    Py_XDECREF(found);
    return ok;
}

static PyObject *matcher_match(Matcher *matcher, PyObject *args)
{
    return PyObject_CallMethod(matcher->plain, "match", "O", args);
}

static PyObject *matcher_new(PyTypeObject *type, PyObject *args, PyObject *Py_UNUSED(keywords))
{
    PyObject *plain;
    Matcher *matcher = PyArg_ParseTuple(args, "O", &plain) ? (Matcher *)type->tp_alloc(type, 0) : NULL;
    if (matcher)
        matcher->plain = Py_NewRef(plain);
    return (PyObject *)matcher;
}

static void matcher_dealloc(Matcher *matcher)
{
    Py_DECREF(matcher->plain);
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
