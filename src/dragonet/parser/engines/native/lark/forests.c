/* Lark's objects for the first derivation of a node of a forest. */
#include "../general/general.h"
#include "building.h"

typedef struct {
    Building building;
    const Forest *forest;
    PyObject *input; /* the text, or a list of tokens */
    const int32_t *line_starts;
    Py_ssize_t line_count, line; /* `line` is the last one that was asked for, from 0 */
    VECTOR(SemanticValue) values;
} Replay;

static Place place_of(Replay *r, Py_ssize_t offset)
{
    const int32_t *starts = r->line_starts;
    if (offset < starts[r->line] || (r->line + 1 < r->line_count && offset >= starts[r->line + 1])) {
        r->line = 0;
        for (Py_ssize_t high = r->line_count; high - r->line > 1;) {
            Py_ssize_t middle = (r->line + high) / 2;
            *(starts[middle] <= offset ? &r->line : &high) = middle;
        }
    }
    return (Place){r->line + 1, offset - starts[r->line] + 1, offset};
}

static bool shift(Replay *r, int32_t number)
{
    if (!RESERVE(r->values))
        return false;
    if (!r->building.text) {
        PyObject *token = PySequence_GetItem(r->input, number);
        return token && APPEND(r->values, foreign(token));
    }
    Lexeme found = r->forest->lexemes.items[number];
    if (!require(found.end <= PyObject_Length(r->input)
                 && found.terminal < PyTuple_GET_SIZE(r->building.builder->types), "lexemes"))
        return false;
    /* A token ends on the line of its last character, even if that is a line break. */
    Place start = place_of(r, found.begin), end = place_of(r, found.end - 1);
    end.column++;
    end.offset++;
    return APPEND(r->values, lexeme(found.terminal, start, end));
}

static bool reduce(Replay *r, int32_t rule)
{
    const LarkBuilder *builder = r->building.builder;
    if (!require(rule < builder->shapes.count
                 && builder->shapes.items[rule].length <= r->values.count, "shapes")
        || !RESERVE(r->values))
        return false;
    r->values.count -= builder->shapes.items[rule].length;
    if (!reduce_values(&r->building, rule, &r->values.items[r->values.count]))
        return false;
    r->values.count++;
    return true;
}

static PyObject *replay(Replay *r, const Ints *steps)
{
    uint64_t rounds = 0;
    for (int32_t i = 0; i < steps->count; i++) {
        int32_t step = steps->items[i];
        if (!(step >= 0 ? shift(r, step) : reduce(r, ~step)) || !NO_SIGNAL(rounds))
            return NULL;
    }
    for (int32_t i = 0; i < r->values.count; i++)
        if (!object_of(&r->building, &r->values.items[i]))
            return NULL;
    PyObject *list = PyList_New(r->values.count);
    for (int32_t i = 0; list && i < r->values.count; i++)
        PyList_SET_ITEM(list, i, Py_NewRef(r->values.items[i].object));
    return list;
}

PyObject *build_lark_values(PyObject *module, PyObject *args)
{
    Replay r = {0};
    PyObject *builder, *number, *result = NULL;
    const char *lines;
    Py_ssize_t size;
    int32_t node;
    if (!PyArg_ParseTuple(args, "O!O!OOy#", &LarkBuilderType, &builder, &ForestType, &r.forest,
                          &number, &r.input, &lines, &size)
        || !read_node(r.forest, number, &node))
        return NULL;
    r.line_starts = (const int32_t *)lines;
    r.line_count = size / (Py_ssize_t)sizeof(int32_t);
    bool is_text = r.forest->lexemes.count > 0;
    Ints steps = {0};
    if (require(!is_text || (r.line_count && (PyUnicode_Check(r.input) || PyBytes_Check(r.input))),
                "texts")
        && start_building(&r.building, (LarkBuilder *)builder, is_text ? r.input : NULL)
        && derive(r.forest, node, INT64_MAX, &steps))
        result = replay(&r, &steps);
    for (int32_t i = 0; i < r.values.count; i++)
        Py_XDECREF(r.values.items[i].object);
    stop_building(&r.building);
    PyMem_Free(r.values.items);
    PyMem_Free(steps.items);
    limit_deferred();
    return result;
}
