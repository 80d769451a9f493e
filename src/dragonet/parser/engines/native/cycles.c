/* Keeps new trees and tokens out of Python's minor collections of cycles, which would otherwise take
 * two thirds of the time of a visit.
 *
 * A user can put any of them in a cycle, so they wait on a list of their own, as the objects do that
 * `gc.freeze` sets aside. The collector gets them before a full collection. Most are freed before
 * that, and Python then unlinks them as it does from its own lists. */
#include "engine.h"

/* CPython's PyGC_Head, which stands before each object that can be in a cycle. */
typedef struct Link {
    struct Link *next, *previous;
} Link;

static Link waiting = {&waiting, &waiting};
static int64_t deferred; /* how many have joined the list since it was emptied */
static bool is_deferring = CAN_DEFER;

enum { OLDEST_GENERATION = 2, MAX_DEFERRED = 1 << 20 };

/* `object` must be new, so that its link holds no flags. */
void defer_tracking(PyObject *object)
{
    if (!is_deferring)
        return;
    PyObject_GC_UnTrack(object);
    Link *link = (Link *)object - 1;
    *link = (Link){&waiting, waiting.previous};
    waiting.previous->next = link;
    waiting.previous = link;
    deferred++;
}

static void track_deferred(void)
{
    deferred = 0;
    while (waiting.next != &waiting) {
        PyObject *object = (PyObject *)(waiting.next + 1);
        PyObject_GC_UnTrack(object);
        PyObject_GC_Track(object);
    }
}

/* Objects that wait bring no full collection nearer, so between parses their number is bounded. */
void limit_deferred(void)
{
    if (deferred > MAX_DEFERRED)
        track_deferred();
}

/* For `gc.callbacks`. In Python it could swallow a Ctrl-C. */
PyObject *on_collection(PyObject *Py_UNUSED(module), PyObject *args)
{
    const char *phase;
    PyObject *facts;
    int32_t generation;
    if (!PyArg_ParseTuple(args, "sO!", &phase, &PyDict_Type, &facts)
        || !read_int(PyDict_GetItemString(facts, "generation"), 0, &generation))
        return NULL;
    if (generation == OLDEST_GENERATION && strcmp(phase, "start") == 0)
        track_deferred();
    Py_RETURN_NONE;
}

/* For when `on_collection` will not be called again. */
PyObject *stop_deferring(PyObject *Py_UNUSED(module), PyObject *Py_UNUSED(args))
{
    is_deferring = false;
    track_deferred();
    Py_RETURN_NONE;
}
