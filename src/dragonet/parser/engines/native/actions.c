/* Calls of the user's actions, by the plans that parser/trees/actions.py makes. */
#include "engine.h"

/* What an argument is. From 0 on it is a named child: twice its name, plus 1 if it is a list. */
enum { NEXT_CHILD = -1, SPAN = -2, WHOLE_NODE = -3 };

bool init_actions(Builder *builder, int32_t nodes)
{
    Action unknown = {.is_known = builder->find_action == Py_None};
    for (int32_t node = 0; node < nodes; node++)
        if (!APPEND(builder->actions, unknown))
            return false;
    return true;
}

static bool read_plan(PyObject *plan, Action *action)
{
    PyObject *function, *arguments, *keywords;
    if (!require(PyTuple_Check(plan), "actions")
        || !PyArg_ParseTuple(plan, "OOpO!", &function, &arguments, &action->rest, &PyTuple_Type,
                             &keywords)
        || !read_ints(arguments, &action->arguments)
        || !require(PyTuple_GET_SIZE(keywords) <= action->arguments.count, "actions"))
        return false;
    action->function = Py_NewRef(function);
    action->keywords = PyTuple_GET_SIZE(keywords) ? Py_NewRef(keywords) : NULL;
    return true;
}

/* Each action is looked up when its node is first made. */
const Action *action_of(Builder *builder, int32_t node)
{
    Action *action = &builder->actions.items[node];
    if (!action->is_known) {
        PyObject *plan = PyObject_CallFunction(builder->find_action, "i", node);
        action->is_known = plan && (plan == Py_None || read_plan(plan, action));
        Py_XDECREF(plan);
    }
    return action->is_known ? action : NULL;
}

static PyObject *child_object(Builder *builder, int32_t index)
{
    return as_object(builder->arena, builder->source, builder->children.items[index]);
}

static PyObject *named_child(Builder *builder, int32_t name, bool is_list)
{
    PyObject *list = NULL;
    if (is_list && !(list = PyList_New(0)))
        return NULL;
    for (int32_t i = 0; i < builder->children.count; i++) {
        Value value = builder->children.items[i];
        if (value.name != name || value.tag == ABSENT)
            continue;
        PyObject *child = child_object(builder, i);
        if (!is_list)
            return child;
        int status = child ? PyList_Append(list, child) : -1;
        Py_XDECREF(child);
        if (status < 0) {
            Py_DECREF(list);
            return NULL;
        }
    }
    return is_list ? list : Py_NewRef(Py_None);
}

static bool is_asked_for(const Action *action, int32_t name)
{
    for (int32_t i = 0; name != NONE && i < action->arguments.count; i++)
        if (action->arguments.items[i] >= 0 && action->arguments.items[i] / 2 == name)
            return true;
    return false;
}

/* Move `*next` to a child that no parameter takes by name, and say whether there is one. */
static bool find_leftover(const Builder *builder, const Action *action, int32_t *next)
{
    const Values *children = &builder->children;
    while (*next < children->count && is_asked_for(action, children->items[*next].name))
        ++*next;
    return *next < children->count;
}

/* Takes over the reference. */
static bool add_argument(Builder *builder, PyObject *argument)
{
    if (argument && APPEND(builder->arguments, argument))
        return true;
    Py_XDECREF(argument);
    return false;
}

typedef struct {
    const Action *action;
    int32_t start, end;
    int32_t next; /* the first child that may be left over */
} Call;

static PyObject *whole_node(Builder *builder, const Call *call)
{
    int32_t symbol = (int32_t)(call->action - builder->actions.items);
    Value node = {.tag = NODE, .symbol = symbol, .start = call->start, .end = call->end};
    return make_tree(builder->arena, builder->source, node, &builder->children);
}

static bool add_planned(Builder *builder, Call *call, int32_t from, int32_t to)
{
    for (int32_t i = from; i < to; i++) {
        int32_t wanted = call->action->arguments.items[i];
        PyObject *argument;
        if (wanted == SPAN)
            argument = make_span(builder->source, call->start, call->end);
        else if (wanted == WHOLE_NODE)
            argument = whole_node(builder, call);
        else if (wanted != NEXT_CHILD)
            argument = named_child(builder, wanted / 2, wanted % 2);
        else if (find_leftover(builder, call->action, &call->next))
            argument = child_object(builder, call->next++);
        else
            argument = Py_NewRef(Py_None);
        if (!add_argument(builder, argument))
            return false;
    }
    return true;
}

static bool add_leftovers(Builder *builder, Call *call)
{
    while (call->action->rest && find_leftover(builder, call->action, &call->next))
        if (!add_argument(builder, child_object(builder, call->next++)))
            return false;
    return true;
}

/* Call an action on `builder->children`, which stay as they are. */
PyObject *call_action(Builder *builder, const Action *action, int32_t start, int32_t end)
{
    Call call = {action, start, end, 0};
    int32_t keywords = action->keywords ? PyTuple_GET_SIZE(action->keywords) : 0;
    int32_t planned = action->arguments.count;
    PyObject *result = NULL;
    /* A spare slot before the arguments lets a bound method put `self` there, with no copying. */
    if (add_argument(builder, Py_NewRef(Py_None))
        && add_planned(builder, &call, 0, planned - keywords) && add_leftovers(builder, &call)
        && add_planned(builder, &call, planned - keywords, planned)) {
        size_t positional = builder->arguments.count - 1 - keywords;
        result = PyObject_Vectorcall(action->function, builder->arguments.items + 1,
                                     positional | PY_VECTORCALL_ARGUMENTS_OFFSET, action->keywords);
    }
    while (builder->arguments.count > 0)
        Py_DECREF(builder->arguments.items[--builder->arguments.count]);
    return result;
}
