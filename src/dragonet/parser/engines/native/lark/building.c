/* Makes the value of a rule from those of its symbols, by the steps of `Shape` in
 * lark/building.py. */
#include "building.h"

/* ---- Gathering children ---- */

static PyObject *new_list(Py_ssize_t size)
{
    PyObject *list = PyList_New(size);
    if (list)
        defer_tracking(list);
    return list;
}

/* The child that a step gives, borrowed. */
static PyObject *child_at(Building *building, const RuleShape *shape, int32_t step,
                          SemanticValue *values)
{
    if (step == PLACEHOLDER)
        return Py_None;
    SemanticValue *value = &values[step / 2];
    PyObject *child = object_of(building, value);
    if (child && shape->callback)
        *value = foreign(child);
    return child;
}

static PyObject *gather_plainly(Building *building, const RuleShape *shape, SemanticValue *values)
{
    PyObject *children = new_list(shape->steps.count);
    for (int32_t k = 0; children && k < shape->steps.count; k++) {
        PyObject *child = child_at(building, shape, shape->steps.items[k], values);
        if (child)
            PyList_SET_ITEM(children, k, Py_NewRef(child));
        else
            Py_CLEAR(children);
    }
    return children;
}

/* `*children` is NULL while there are none. A first list is extended in place, so that a rule that
 * is left recursive takes linear time. */
static bool splice(Building *building, PyObject **children, SemanticValue *value)
{
    bool is_list = value->form == CHILDREN;
    if (!is_list && !object_of(building, value))
        return false;
    PyObject *more = is_list ? Py_NewRef(value->object) : children_of_lark_tree(value->object);
    if (!more)
        return false;
    if (!*children && (is_list || !building->builder->shares_children) && PyList_CheckExact(more)) {
        *children = more;
        return true;
    }
    bool is_done = (*children || (*children = new_list(0)))
        && PyList_SetSlice(*children, PY_SSIZE_T_MAX, PY_SSIZE_T_MAX, more) == 0;
    Py_DECREF(more);
    return is_done;
}

static PyObject *gather(Building *building, const RuleShape *shape, SemanticValue *values)
{
    if (!shape->splices)
        return gather_plainly(building, shape, values);
    PyObject *children = NULL, *child;
    for (int32_t k = 0; k < shape->steps.count; k++) {
        int32_t step = shape->steps.items[k];
        bool is_done = step != PLACEHOLDER && step % 2
            ? splice(building, &children, &values[step / 2])
            : (child = child_at(building, shape, step, values))
                && (children || (children = new_list(0))) && PyList_Append(children, child) == 0;
        if (!is_done) {
            Py_XDECREF(children);
            return NULL;
        }
    }
    return children;
}

/* ---- Positions ---- */

typedef struct {
    Place places[2];
    const Place *start, *end; /* NULL where no child has positions */
} Extent;

static bool find_extent(Building *building, SemanticValue *values, Py_ssize_t count, Extent *extent)
{
    extent->start = extent->end = NULL;
    if (!building->builder->has_positions)
        return true;
    int has_start = find_edge(building, values, count, false, &extent->places[0]);
    int has_end = has_start < 0 ? -1 : find_edge(building, values, count, true, &extent->places[1]);
    extent->start = has_start > 0 ? &extent->places[0] : NULL;
    extent->end = has_end > 0 ? &extent->places[1] : NULL;
    return has_end >= 0;
}

/* Remember the extent of a tree, so that its parent need not ask for it. */
static void remember_extent(SemanticValue *value, const Extent *extent)
{
    if (extent->start && extent->end) {
        value->is_placed = true;
        value->start = *extent->start;
        value->end = *extent->end;
    } else if (extent->start || extent->end) {
        *value = foreign(value->object);
    }
}

/* For a result that is not a new tree of ours. */
static bool widen(Building *building, SemanticValue *result, SemanticValue *values,
                  Py_ssize_t count)
{
    const LarkBuilder *builder = building->builder;
    if (!builder->has_positions || result->form == LEXEME
        || !PyObject_TypeCheck(result->object, builder->tree_class))
        return true;
    Extent extent;
    if (!find_extent(building, values, count, &extent)
        || !widen_tree(building, result->object, extent.start, extent.end))
        return false;
    if (extent.start && extent.end)
        result->form = BRANCH;
    if (result->form == BRANCH)
        remember_extent(result, &extent);
    return true;
}

/* Where a rule drops nothing, Lark looks for positions in the list that the callback has left. */
static bool widen_by_list(Building *building, SemanticValue *result, PyObject *children)
{
    PyObject *left = PyList_AsTuple(children);
    if (!left)
        return false;
    Py_ssize_t count = PyTuple_GET_SIZE(left);
    SemanticValue *values = PyMem_New(SemanticValue, count);
    for (Py_ssize_t k = 0; values && k < count; k++)
        values[k] = foreign(PyTuple_GET_ITEM(left, k));
    bool is_done = values ? widen(building, result, values, count) : PyErr_NoMemory() != NULL;
    PyMem_Free(values);
    Py_DECREF(left);
    return is_done;
}

/* ---- Reducing ---- */

static bool call_back(Building *building, const RuleShape *shape, PyObject *children,
                      SemanticValue *values, SemanticValue *result)
{
    *result = foreign(shape->spreads
        ? PyObject_Vectorcall(shape->callback, PySequence_Fast_ITEMS(children),
                              PyList_GET_SIZE(children), NULL)
        : PyObject_CallOneArg(shape->callback, children));
    if (!result->object)
        return false;
    if (shape->keeps_all && building->builder->has_positions)
        return widen_by_list(building, result, children);
    return widen(building, result, values, shape->length);
}

static bool make_branch(Building *building, int32_t rule, PyObject *children, SemanticValue *values,
                        SemanticValue *result)
{
    const RuleShape *shape = &building->builder->shapes.items[rule];
    Extent extent;
    if (!find_extent(building, values, shape->length, &extent))
        return false;
    bool is_listed = shape->is_inlined && !extent.start == !extent.end;
    result->form = is_listed ? CHILDREN : BRANCH;
    result->number = rule;
    result->object = is_listed ? Py_NewRef(children)
                               : new_lark_tree(building, shape->name, children, extent.start,
                                               extent.end);
    remember_extent(result, &extent);
    return result->object != NULL;
}

static bool make_value(Building *building, int32_t rule, SemanticValue *values,
                       SemanticValue *result)
{
    const RuleShape *shape = &building->builder->shapes.items[rule];
    if (shape->collapses && shape->steps.count == 1 && shape->steps.items[0] % 2 == 0) {
        SemanticValue *child = &values[shape->steps.items[0] / 2];
        if (child->form == CHILDREN && !object_of(building, child))
            return false;
        *result = *child;
        Py_XINCREF(result->object);
        return widen(building, result, values, shape->length);
    }
    PyObject *children = gather(building, shape, values);
    if (!children)
        return false;
    bool is_done;
    if (shape->collapses && PyList_GET_SIZE(children) == 1) {
        *result = foreign(Py_NewRef(PyList_GET_ITEM(children, 0)));
        is_done = widen(building, result, values, shape->length);
    } else if (shape->callback) {
        is_done = call_back(building, shape, children, values, result);
    } else {
        is_done = make_branch(building, rule, children, values, result);
    }
    Py_DECREF(children);
    return is_done;
}

bool reduce_values(Building *building, int32_t rule, SemanticValue *values)
{
    const LarkBuilder *builder = building->builder;
    const RuleShape *shape = &builder->shapes.items[rule];
    if (keeps_value(builder, rule, values))
        return true;
    SemanticValue result = foreign(NULL);
    bool is_done = make_value(building, rule, values, &result);
    for (int32_t k = 0; k < shape->length; k++)
        Py_CLEAR(values[k].object);
    if (!is_done)
        Py_CLEAR(result.object);
    values[0] = result;
    return is_done;
}

PyObject *reduce_objects(Building *building, int32_t rule, PyObject *const *children)
{
    enum { FEW = 8 };
    int32_t length = building->builder->shapes.items[rule].length;
    SemanticValue few[FEW], *values = length <= FEW ? few : PyMem_New(SemanticValue, length);
    if (!values)
        return PyErr_NoMemory();
    for (int32_t k = 0; k < length; k++)
        values[k] = foreign(Py_NewRef(children[k]));
    if (reduce_values(building, rule, values) && !object_of(building, values))
        Py_CLEAR(values->object);
    PyObject *result = values->object;
    if (values != few)
        PyMem_Free(values);
    return result;
}

/* ---- The Python type ---- */

static bool read_shape(PyObject *row, RuleShape *shape)
{
    PyObject *steps;
    if (!require(PyTuple_Check(row), "shapes")
        || !PyArg_ParseTuple(row, "OiOpOpp", &shape->name, &shape->length, &steps,
                             &shape->collapses,
                             &shape->callback, &shape->spreads, &shape->is_inlined)
        || !read_ints(steps, &shape->steps) || !require(shape->length >= 0, "shapes"))
        return false;
    if (shape->callback == Py_None)
        shape->callback = NULL;
    shape->keeps_all = shape->steps.count == shape->length;
    for (int32_t k = 0; k < shape->steps.count; k++) {
        int32_t step = shape->steps.items[k];
        if (!require(step == PLACEHOLDER || (step >= 0 && step / 2 < shape->length), "shapes"))
            return false;
        shape->splices |= step != PLACEHOLDER && step % 2;
        shape->keeps_all &= step == 2 * k;
    }
    shape->is_identity = shape->collapses && shape->keeps_all && shape->length == 1;
    return true;
}

static bool read_builder(LarkBuilder *self, PyObject *args)
{
    static const char *const slots[TOKEN_SLOTS] = {
        "type", "value", "line", "column", "start_pos", "end_line", "end_column", "end_pos",
    };
    PyObject *rows;
    self->arguments = Py_NewRef(args);
    if (!PyArg_ParseTuple(args, "O!O!O!O!O!O!pOp", &PyType_Type, &self->token_class, &PyType_Type,
                          &self->tree_class, &PyType_Type, &self->meta_class, &PyType_Type,
                          &self->spare_class, &PyTuple_Type, &self->types,
                          &PyTuple_Type, &rows, &self->has_positions, &self->filter,
                          &self->shares_children)
        || !require(PyType_IsSubtype(self->token_class, &PyUnicode_Type)
                    && PyType_IS_GC(self->token_class)
                    && PyType_IS_GC(self->tree_class) && PyType_IS_GC(self->meta_class)
                    && PyType_IS_GC(self->spare_class), "classes"))
        return false;
    if (self->filter == Py_None)
        self->filter = NULL;
    for (int k = 0; k < TOKEN_SLOTS; k++)
        if (!find_slot(self->token_class, slots[k], &self->token_slots[k]))
            return false;
    for (Py_ssize_t k = 0; k < PyTuple_GET_SIZE(rows); k++)
        if (!APPEND(self->shapes, (RuleShape){0})
            || !read_shape(PyTuple_GET_ITEM(rows, k), &TOP(self->shapes)))
            return false;
    return learn_lark_layouts(self);
}

static PyObject *builder_new(PyTypeObject *type, PyObject *args, PyObject *Py_UNUSED(keywords))
{
    LarkBuilder *self = (LarkBuilder *)type->tp_alloc(type, 0);
    if (self && !read_builder(self, args))
        Py_CLEAR(self);
    return (PyObject *)self;
}

static int traverse(PyObject *self, visitproc visit, void *arg)
{
    Py_VISIT(((LarkBuilder *)self)->arguments);
    return 0;
}

static void dealloc(PyObject *object)
{
    LarkBuilder *self = (LarkBuilder *)object;
    PyObject_GC_UnTrack(self);
    for (int32_t k = 0; k < self->shapes.count; k++)
        PyMem_Free(self->shapes.items[k].steps.items);
    PyMem_Free(self->shapes.items);
    Py_XDECREF(self->arguments);
    Py_TYPE(self)->tp_free(self);
}

static PyObject *apply(PyObject *object, PyObject *args)
{
    LarkBuilder *self = (LarkBuilder *)object;
    int rule;
    PyObject *sequence, *children, *result = NULL;
    if (!PyArg_ParseTuple(args, "iO", &rule, &sequence) || !(children = PySequence_Tuple(sequence)))
        return NULL;
    Building building;
    start_building(&building, self, NULL);
    if (require(rule >= 0 && rule < self->shapes.count
                && PyTuple_GET_SIZE(children) == self->shapes.items[rule].length, "children"))
        result = reduce_objects(&building, rule, PySequence_Fast_ITEMS(children));
    stop_building(&building);
    Py_DECREF(children);
    return result;
}

static PyMethodDef methods[] = {{"apply", apply, METH_VARARGS, NULL}, {NULL}};

PyTypeObject LarkBuilderType = {
    PyVarObject_HEAD_INIT(NULL, 0)
    .tp_name = "dragonet.parser.engines.native._engine.LarkBuilder",
    .tp_basicsize = sizeof(LarkBuilder),
    .tp_flags = Py_TPFLAGS_DEFAULT | Py_TPFLAGS_HAVE_GC,
    .tp_new = builder_new,
    .tp_traverse = traverse,
    .tp_dealloc = dealloc,
    .tp_methods = methods,
};
