/* Instances of Lark's `Token`, `Tree` and `Meta`, as their constructors would leave them. */
#include "building.h"

/* The attributes of a tree follow each other, and so do those of a meta, in Lark's order. */
enum { TYPE, META, META_HOOK, DATA, CHILDREN_NAME, STORED_META, EMPTY, OWN };
enum { CONTAINER = OWN + 3, EDGE = 6, NAMES = OWN + 2 * EDGE };

static const char *const SPELLINGS[NAMES] = {
    "type", "meta", "__lark_meta__", "data", "children", "_meta", "empty",
    "line", "column", "start_pos", "container_line", "container_column", "container_start_pos",
    "end_line", "end_column", "end_pos", "container_end_line", "container_end_column",
    "container_end_pos",
};

static PyObject *names[NAMES], *no_arguments;

bool intern_all(const char *const *spellings, PyObject **strings, int count)
{
    for (int k = 0; k < count; k++)
        if (!(strings[k] = PyUnicode_InternFromString(spellings[k])))
            return false;
    return true;
}

bool intern_lark_names(void)
{
    return intern_all(SPELLINGS, names, NAMES) && (no_arguments = PyTuple_New(0));
}

bool learn_lark_layouts(LarkBuilder *builder)
{
    builder->tree_layout = (Layout){builder->tree_class, no_arguments, &names[DATA], .count = 3};
    builder->meta_layout = (Layout){builder->meta_class, no_arguments, &names[EMPTY],
                                    .count = NAMES - EMPTY};
    if (!learn_layout(&builder->tree_layout) || !learn_layout(&builder->meta_layout))
        return false;
    if (builder->meta_layout.is_known || !builder->tree_layout.is_known
        || PY_VERSION_HEX >= 0x030D0000)
        return true;
    /* `Meta` has made so many empty instances that Python keeps no room for positions in them. */
    builder->meta_layout.type = builder->spare_class;
    return learn_layout(&builder->meta_layout);
}

bool start_building(Building *building, const LarkBuilder *builder, PyObject *text)
{
    *building = (Building){builder, text, NULL, NULL};
    if (text && !(building->recent = PyMem_Calloc(RECENT_NUMBERS, sizeof *building->recent))) {
        PyErr_NoMemory();
        return false;
    }
    return true;
}

void stop_building(Building *building)
{
    for (int k = 0; building->recent && k < RECENT_NUMBERS; k++)
        Py_XDECREF(building->recent[k].object);
    PyMem_Free(building->recent);
    Py_XDECREF(building->arguments);
    *building = (Building){0};
}

/* ---- Making objects ---- */

static PyObject *new_number(Building *building, Py_ssize_t value)
{
    if (value == NO_NUMBER)
        Py_RETURN_NONE;
    if (!building->recent)
        return PyLong_FromSsize_t(value);
    struct RecentNumber *recent = &building->recent[(size_t)value % RECENT_NUMBERS];
    if (recent->value != value || !recent->object) {
        Py_XSETREF(recent->object, PyLong_FromSsize_t(value));
        recent->value = value;
    }
    return Py_XNewRef(recent->object);
}

static Py_ssize_t *part_of(const Place *place, int k)
{
    return (Py_ssize_t *)(k == 0 ? &place->line : k == 1 ? &place->column : &place->offset);
}

PyObject *new_lark_token(Building *building, PyObject *type, PyObject *value, Place start,
                         Place end)
{
    const Py_ssize_t *slots = building->builder->token_slots;
    if (!building->arguments) {
        if (!(building->arguments = PyTuple_New(1)))
            return NULL;
        PyObject_GC_UnTrack(building->arguments); /* so that nothing else can come to hold it */
    }
    PyObject **argument = &PyTuple_GET_ITEM(building->arguments, 0);
    *argument = value;
    PyObject *token = PyUnicode_Type.tp_new(building->builder->token_class, building->arguments,
                                            NULL);
    *argument = NULL;
    if (!token)
        return NULL;
    defer_tracking(token);
    SLOT(token, slots[TYPE_SLOT]) = Py_NewRef(type);
    SLOT(token, slots[VALUE_SLOT]) = Py_NewRef(value);
    for (int k = 0; k < 3; k++)
        if (!(SLOT(token, slots[START_SLOTS + k]) = new_number(building, *part_of(&start, k)))
            || !(SLOT(token, slots[END_SLOTS + k]) = new_number(building, *part_of(&end, k)))) {
            Py_DECREF(token);
            return NULL;
        }
    return token;
}

/* Set the container's place at one edge, and if `is_own` the tree's place too. */
static bool set_edge(Building *building, PyObject *meta, bool at_end, const Place *place,
                     bool is_own)
{
    for (int group = is_own ? OWN : CONTAINER; group <= CONTAINER; group += 3)
        for (int k = 0; k < 3; k++) {
            PyObject *number = new_number(building, *part_of(place, k));
            bool is_set = number
                && PyObject_SetAttr(meta, names[group + EDGE * at_end + k], number) == 0;
            Py_XDECREF(number);
            if (!is_set)
                return false;
        }
    return true;
}

static PyObject *new_meta(Building *building, const Place *start, const Place *end)
{
    PyObject *values[MAX_ATTRIBUTES] = {Py_False}, **numbers = &values[1];
    bool is_made = true;
    for (int k = 0; k < 3 && is_made; k++)
        is_made = (numbers[k] = numbers[k + 3] = new_number(building, *part_of(start, k)))
            && (numbers[EDGE + k] = numbers[EDGE + k + 3] = new_number(building, *part_of(end, k)));
    PyObject *meta = is_made ? new_instance(&building->builder->meta_layout, values) : NULL;
    for (int k = 0; k < 3; k++) {
        Py_XDECREF(numbers[k]);
        Py_XDECREF(numbers[EDGE + k]);
    }
    PyTypeObject *type = building->builder->meta_class;
    return !meta || Py_IS_TYPE(meta, type) ? meta : move_attributes(meta, type);
}

/* Either place may be NULL. */
PyObject *new_lark_tree(Building *building, PyObject *name, PyObject *children, const Place *start,
                        const Place *end)
{
    PyObject *meta = start && end ? new_meta(building, start, end) : Py_NewRef(Py_None);
    PyObject *tree = meta ? new_instance(&building->builder->tree_layout,
                                         (PyObject *[]){name, children, meta}) : NULL;
    Py_XDECREF(meta);
    if (tree && !start != !end && !widen_tree(building, tree, start, end))
        Py_CLEAR(tree);
    return tree;
}

PyObject *type_of_lark_token(PyObject *token)
{
    return PyObject_GetAttr(token, names[TYPE]);
}

PyObject *children_of_lark_tree(PyObject *tree)
{
    return PyObject_GetAttr(tree, names[CHILDREN_NAME]);
}

PyObject *object_of(Building *building, SemanticValue *value)
{
    if (value->form == LEXEME) {
        PyObject *text = building->text;
        Py_ssize_t start = value->text_start, end = value->end.offset;
        PyObject *piece = PyBytes_Check(text)
            ? PyBytes_FromStringAndSize(PyBytes_AS_STRING(text) + start, end - start)
            : PyUnicode_Substring(text, start, end);
        PyObject *type = PyTuple_GET_ITEM(building->builder->types, value->number);
        value->object = piece
            ? new_lark_token(building, type, piece, value->start, value->end) : NULL;
        Py_XDECREF(piece);
        if (value->object)
            value->form = LEAF;
    } else if (value->form == CHILDREN) {
        PyObject *name = building->builder->shapes.items[value->number].name;
        PyObject *tree = value->is_placed
            ? new_lark_tree(building, name, value->object, &value->start, &value->end)
            : new_lark_tree(building, name, value->object, NULL, NULL);
        if (!tree)
            return NULL;
        Py_SETREF(value->object, tree);
        value->form = BRANCH;
    }
    return value->object;
}

/* ---- The positions of objects that may be the user's ----
 *
 * A function that returns `int` gives 1 for yes, 0 for no and -1 for an exception. */

static int find_attribute(PyObject *object, int name, PyObject **found)
{
#if PY_VERSION_HEX >= 0x030D0000
    return PyObject_GetOptionalAttr(object, names[name], found);
#else
    return _PyObject_LookupAttr(object, names[name], found);
#endif
}

/* `holder` is a token or a meta. The container's place comes before its own. */
static int read_edge(PyObject *holder, bool at_end, Place *place)
{
    for (int k = 0; k < 3; k++) {
        PyObject *number;
        int found = find_attribute(holder, CONTAINER + EDGE * at_end + k, &number);
        if (found < 0
            || (!found && !(number = PyObject_GetAttr(holder, names[OWN + EDGE * at_end + k]))))
            return -1;
        if (number == Py_None)
            *part_of(place, k) = NO_NUMBER;
        else if (PyLong_Check(number))
            *part_of(place, k) = PyLong_AsSsize_t(number);
        else
            PyErr_Format(PyExc_TypeError,
                         "propagate_positions needs %U to be an int or None, not %R",
                         names[OWN + EDGE * at_end + k], number);
        Py_DECREF(number);
        if (PyErr_Occurred())
            return -1;
    }
    return 1;
}

/* Whether a child ends the search for an edge. If so, `holder` has its positions, or is None. */
static int find_holder(const LarkBuilder *builder, PyObject *child, PyObject **holder)
{
    if (PyObject_TypeCheck(child, builder->token_class)) {
        *holder = Py_NewRef(child);
        return 1;
    }
    if (PyObject_TypeCheck(child, builder->tree_class)) {
        *holder = PyObject_GetAttr(child, names[META]);
        PyObject *empty = *holder ? PyObject_GetAttr(*holder, names[EMPTY]) : NULL;
        int is_placed = empty ? PyObject_Not(empty) : -1;
        Py_XDECREF(empty);
        if (is_placed != 1)
            Py_CLEAR(*holder);
        return is_placed;
    }
    int found = find_attribute(child, META_HOOK, holder);
    if (found == 1)
        Py_SETREF(*holder, PyObject_CallNoArgs(*holder));
    return found == 1 && !*holder ? -1 : found;
}

static int passes_filter(Building *building, SemanticValue *value)
{
    if (!object_of(building, value))
        return -1;
    *value = foreign(value->object);
    PyObject *verdict = PyObject_CallOneArg(building->builder->filter, value->object);
    int passes = verdict ? PyObject_IsTrue(verdict) : -1;
    Py_XDECREF(verdict);
    return passes;
}

/* Where the first value with positions starts, or the last one ends. */
int find_edge(Building *building, SemanticValue *values, Py_ssize_t count, bool at_end,
              Place *place)
{
    for (Py_ssize_t k = 0; k < count; k++) {
        SemanticValue *value = &values[at_end ? count - 1 - k : k];
        int found = building->builder->filter ? passes_filter(building, value) : 1;
        if (found == 1 && value->is_placed) {
            *place = at_end ? value->end : value->start;
            return 1;
        }
        PyObject *holder = NULL;
        if (found == 1)
            found = value->form == FOREIGN
                ? find_holder(building->builder, value->object, &holder) : 0;
        if (found == 1) {
            found = holder == Py_None ? 0 : read_edge(holder, at_end, place);
            Py_DECREF(holder);
            return found;
        }
        if (found < 0)
            return -1;
    }
    return 0;
}

static bool widen_edge(Building *building, PyObject *meta, bool at_end, const Place *place)
{
    PyObject *line;
    int has_own = find_attribute(meta, OWN + EDGE * at_end, &line);
    Py_XDECREF(line);
    return has_own >= 0 && set_edge(building, meta, at_end, place, !has_own)
        && (has_own || PyObject_SetAttr(meta, names[EMPTY], Py_False) == 0);
}

/* A tree that stands for a rule keeps the positions that it has. Its container takes the rule's. */
bool widen_tree(Building *building, PyObject *tree, const Place *start, const Place *end)
{
    PyObject *meta = PyObject_GetAttr(tree, names[META]);
    bool is_done = meta && (!start || widen_edge(building, meta, false, start))
        && (!end || widen_edge(building, meta, true, end));
    Py_XDECREF(meta);
    return is_done;
}
