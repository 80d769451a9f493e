/* Instances of a plain Python class, all with the same attributes.
 *
 * Python 3.11 to 3.13 keeps an instance's attributes in an array, at indices that the class fixes.
 * Storing them there saves two look-ups for each, which is half the cost of a tree with positions.
 * The layout is private, so the indices are learnt from a sample, and other versions set by
 * name. */
#define Py_BUILD_CORE_MODULE
#include "building.h"

#include <stddef.h>

#if CAN_DEFER && __has_include(<internal/pycore_object.h>)
#include <internal/pycore_code.h>
#include <internal/pycore_dict.h>
#include <internal/pycore_object.h>

/* NULL if the instance has a dict instead. */
static PyObject **array_of(PyObject *instance)
{
    PyDictValues *values = NULL;
#if PY_VERSION_HEX >= 0x030D0000
    if (PyType_HasFeature(Py_TYPE(instance), Py_TPFLAGS_INLINE_VALUES)
        && _PyObject_InlineValues(instance)->valid)
        values = _PyObject_InlineValues(instance);
#elif PY_VERSION_HEX >= 0x030C0000
    if (PyType_HasFeature(Py_TYPE(instance), Py_TPFLAGS_MANAGED_DICT)
        && _PyDictOrValues_IsValues(*_PyObject_DictOrValuesPointer(instance)))
        values = _PyDictOrValues_GetValues(*_PyObject_DictOrValuesPointer(instance));
#else
    if (PyType_HasFeature(Py_TYPE(instance), Py_TPFLAGS_MANAGED_DICT))
        values = *_PyObject_ValuesPointer(instance);
#endif
    return values ? values->values : NULL;
}

static void store(PyObject **array, int index, PyObject *value)
{
    array[index] = value;
    char *values = (char *)array - offsetof(PyDictValues, values);
    _PyDictValues_AddToInsertionOrder((PyDictValues *)values, index);
}

/* A class never forgets a name, and each new instance has room for all of them. */
static Py_ssize_t names_known_to(PyTypeObject *type)
{
    return ((PyHeapTypeObject *)type)->ht_cached_keys->dk_nentries;
}
#else
#define array_of(instance) NULL
#define store(array, index, value) (void)0
#define names_known_to(type) 0
#endif

PyObject *new_instance(const Layout *layout, PyObject *const *values)
{
    PyObject *instance = PyBaseObject_Type.tp_new(layout->type, layout->no_arguments, NULL);
    if (!instance)
        return NULL;
    defer_tracking(instance);
    PyObject **array = layout->is_known ? array_of(instance) : NULL;
    for (int k = 0; k < layout->count; k++)
        if (array) {
            store(array, layout->indices[k], Py_NewRef(values[k]));
        } else if (PyObject_GenericSetAttr(instance, layout->names[k], values[k]) < 0) {
            Py_DECREF(instance);
            return NULL;
        }
    return instance;
}

/* In the sample, the value of each attribute is its name. */
bool learn_layout(Layout *layout)
{
    PyObject *sample = new_instance(layout, layout->names);
    if (!sample)
        return false;
    PyObject **array = array_of(sample);
    int found = 0;
    for (int k = 0; array && k < layout->count; k++)
        for (Py_ssize_t index = 0; index < names_known_to(layout->type); index++)
            if (array[index] == layout->names[k]) {
                layout->indices[k] = (uint8_t)index;
                found++;
            }
    layout->is_known = found == layout->count;
    Py_DECREF(sample);
    return true;
}

/* A new instance of `type` with the attributes of another. It takes the reference. */
PyObject *move_attributes(PyObject *instance, PyTypeObject *type)
{
    PyObject *attributes = PyObject_GenericGetDict(instance, NULL);
    PyObject *moved = attributes ? type->tp_alloc(type, 0) : NULL;
    if (moved)
        defer_tracking(moved);
    if (moved && PyObject_GenericSetDict(moved, attributes, NULL) < 0)
        Py_CLEAR(moved);
    Py_XDECREF(attributes);
    Py_DECREF(instance);
    return moved;
}
