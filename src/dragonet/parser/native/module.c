/* The extension module, and the growing arrays that all its files use. */
#include "engine.h"

/* Double an array. `items` is the address of its pointer. */
bool grow(void *items, int32_t *capacity, size_t item_size)
{
    void *old, *larger = NULL;
    memcpy(&old, items, sizeof old);
    int64_t wanted = *capacity ? 2 * (int64_t)*capacity : 16;
    if (wanted <= INT32_MAX && (size_t)wanted <= PY_SSIZE_T_MAX / item_size)
        larger = PyMem_Realloc(old, (size_t)wanted * item_size);
    if (!larger) {
        PyErr_NoMemory();
        return false;
    }
    memcpy(items, &larger, sizeof larger);
    *capacity = (int32_t)wanted;
    return true;
}

static struct PyModuleDef definition = {
    PyModuleDef_HEAD_INIT,
    .m_name = "dragonet.parser.native._engine",
    .m_doc = "Runs the scanner and the LR tables of any grammar.",
    .m_size = -1,
};

PyMODINIT_FUNC PyInit__engine(void)
{
    PyObject *module = PyModule_Create(&definition);
    if (!module)
        return NULL;
    if (PyModule_AddIntConstant(module, "INTERFACE", INTERFACE) < 0
        || PyModule_AddType(module, &ProgramType) < 0
        || PyModule_AddType(module, &ArenaType) < 0
        || PyModule_AddType(module, &MachineType) < 0)
        Py_CLEAR(module);
    return module;
}
