/* The stack of values, and the shapes of productions (see `Shape` in grammar/bnf.py).
 *
 * Each value has one owner at all times: a frame, a cell, or the list of children. So whenever an
 * action raises, freeing the builder frees everything. */
#include "engine.h"

static const Chain NO_CELLS = {NONE, NONE};
static const Value NOTHING = {.tag = ABSENT, .name = NONE};

static Value take(Value *owner)
{
    Value value = *owner;
    *owner = NOTHING;
    return value;
}

/* ---- Runs ---- */

/* Take the value of a cell, and give the cell back for reuse. */
static Value take_cell(Builder *builder, int32_t index, int32_t *next)
{
    Cell *cell = &builder->cells.items[index];
    *next = cell->next;
    cell->next = builder->free_cell;
    builder->free_cell = index;
    return take(&cell->value);
}

static void release(Builder *builder, Value *owner)
{
    Value value = take(owner);
    if (value.tag == OBJECT)
        Py_DECREF(value.object);
    else if (value.tag == RUN)
        for (int32_t cell = value.all.first; cell != NONE;) {
            Value child = take_cell(builder, cell, &cell);
            release(builder, &child); /* Runs do not nest, so this recurses once. */
        }
}

/* Turn a single value into a run of one. */
static bool make_run(Builder *builder, Value *owner)
{
    if (builder->free_cell == NONE) {
        Cell fresh = {NOTHING, NONE, NONE};
        if (!APPEND(builder->cells, fresh))
            return false;
        builder->free_cell = builder->cells.count - 1;
    }
    int32_t index = builder->free_cell;
    builder->free_cell = builder->cells.items[index].next;
    builder->cells.items[index] = (Cell){take(owner), NONE, NONE};
    *owner = (Value){.tag = RUN, .name = NONE, .all = {index, index}, .unnamed = {index, index}};
    return true;
}

static void name_run(Cell *cells, Value *run, int32_t name)
{
    for (int32_t cell = run->unnamed.first; cell != NONE; cell = cells[cell].next_unnamed)
        cells[cell].value.name = name;
    run->unnamed = NO_CELLS;
}

static void join_runs(Cell *cells, Value *run, Value more)
{
    if (more.all.first != NONE) {
        *(run->all.first == NONE ? &run->all.first : &cells[run->all.last].next) = more.all.first;
        run->all.last = more.all.last;
    }
    if (more.unnamed.first != NONE) {
        Chain *chain = &run->unnamed;
        *(chain->first == NONE ? &chain->first : &cells[chain->last].next_unnamed) =
            more.unnamed.first;
        chain->last = more.unnamed.last;
    }
}

/* Join the children of a production into one run. `right` is its right side on the stack. */
static bool gather_run(Builder *builder, int32_t production, Frame *right, Value *run)
{
    const Shapes *shapes = &builder->arena->program->shapes;
    const int32_t *first = shapes->first_child.items + production;
    *run = (Value){.tag = RUN, .name = NONE, .all = NO_CELLS, .unnamed = NO_CELLS};
    for (int32_t i = first[0]; i < first[1]; i++) {
        int32_t position = shapes->child_position.items[i], name = shapes->child_name.items[i];
        Value absent = NOTHING, *child = position == NONE ? &absent : &right[position].value;
        if (child->tag != RUN && !make_run(builder, child))
            return false;
        if (name != NONE)
            name_run(builder->cells.items, child, name);
        join_runs(builder->cells.items, run, take(child));
    }
    return true;
}

/* ---- Nodes ---- */

/* Move a value, or each value of a run, to the children of the node that is being made. */
static bool add_children(Builder *builder, Value *owner, int32_t name)
{
    Values *children = &builder->children;
    if (owner->tag != RUN) {
        if (!APPEND(*children, take(owner)))
            return false;
        TOP(*children).name = name;
        return true;
    }
    for (int32_t cell = take(owner).all.first; cell != NONE;) {
        if (!APPEND(*children, take_cell(builder, cell, &cell)))
            return false;
        if (TOP(*children).name == NONE)
            TOP(*children).name = name;
    }
    return true;
}

static bool gather_children(Builder *builder, int32_t production, Frame *right)
{
    const Shapes *shapes = &builder->arena->program->shapes;
    const int32_t *first = shapes->first_child.items + production;
    for (int32_t i = first[0]; i < first[1]; i++) {
        int32_t position = shapes->child_position.items[i];
        Value absent = NOTHING, *child = position == NONE ? &absent : &right[position].value;
        if (!add_children(builder, child, shapes->child_name.items[i]))
            return false;
    }
    return true;
}

/* The child that stands for its node, or NULL. Absent ones count only for ONLY_CHILD. */
static Value *only_child(const Values *children, int32_t collapses)
{
    if (collapses == ONLY_CHILD)
        return children->count == 1 ? children->items : NULL;
    Value *only = NULL;
    for (int32_t i = 0; i < children->count; i++)
        if (children->items[i].tag != ABSENT) {
            if (only)
                return NULL;
            only = &children->items[i];
        }
    return only;
}

static bool holds_object(const Values *children)
{
    for (int32_t i = 0; i < children->count; i++)
        if (children->items[i].tag == OBJECT)
            return true;
    return false;
}

/* Make the value of a node from `builder->children`: by its action, as a tree, or packed. */
static bool make_node(Builder *builder, int32_t node, int32_t start, Value *result)
{
    Value value = {.tag = NODE, .name = NONE, .symbol = node, .end = builder->end};
    value.start = start == NONE ? value.end : start;
    const Action *action = action_of(builder, node);
    if (!action)
        return false;
    if (!action->function && !holds_object(&builder->children)) {
        *result = value;
        bool ok;
        LOCKED(builder->arena, ok = pack_node(builder->arena, result, &builder->children));
        return ok;
    }
    PyObject *object = action->function
        ? call_action(builder, action, value.start, value.end)
        : make_tree(builder->arena, builder->source, value, &builder->children);
    if (object)
        *result = (Value){.tag = OBJECT, .name = NONE, .object = object};
    return object != NULL;
}

static bool apply_shape(Builder *builder, int32_t production, Frame *right, Frame *result)
{
    const Shapes *shapes = &builder->arena->program->shapes;
    int32_t node = shapes->node.items[production];
    if (node == NONE)
        return gather_run(builder, production, right, &result->value);
    if (!gather_children(builder, production, right))
        return false;
    int32_t collapses = shapes->collapses.items[production];
    Value *only = collapses ? only_child(&builder->children, collapses) : NULL;
    if (only) {
        result->value = take(only);
        result->value.name = NONE;
    } else if (!make_node(builder, node, result->start, &result->value))
        return false;
    while (builder->children.count > 0)
        release(builder, &builder->children.items[--builder->children.count]);
    return true;
}

/* ---- The stack ---- */

/* Shift `token`, or if that is NULL the text from `start` to `end`. */
bool build_shift(Builder *builder, int32_t terminal, int32_t start, int32_t end, PyObject *token)
{
    /* Symbols without tokens begin where the next token does. The bottom frame stops the loop. */
    for (Frame *frame = &TOP(builder->frames); frame->start == NONE; frame--)
        frame->start = start;
    builder->end = end;
    Value place = {.tag = TOKEN, .name = NONE, .symbol = terminal, .start = start, .end = end};
    Frame frame = {place, start};
    if (!APPEND(builder->frames, frame))
        return false;
    PyObject *convert = PyTuple_GET_ITEM(builder->converters, terminal);
    if (!token && convert == Py_None)
        return true;
    PyObject *object = token ? Py_NewRef(token) : as_object(builder->arena, builder->source, place);
    if (object && convert != Py_None)
        Py_SETREF(object, PyObject_CallOneArg(convert, object));
    if (object)
        TOP(builder->frames).value = (Value){.tag = OBJECT, .name = NONE, .object = object};
    return object != NULL;
}

/* Whether a production, such as `?sum = product`, leaves the top of the stack as it is. */
static bool passes_through(const Builder *builder, int32_t production)
{
    const Program *program = builder->arena->program;
    const int32_t *first = program->shapes.first_child.items + production;
    return program->shapes.collapses.items[production] && program->lr.length.items[production] == 1
        && first[1] - first[0] == 1 && program->shapes.child_position.items[first[0]] == 0
        && TOP(builder->frames).value.tag != RUN;
}

bool build_reduce(Builder *builder, int32_t production)
{
    if (passes_through(builder, production))
        return true;
    if (!RESERVE(builder->frames))
        return false;
    int32_t length = builder->arena->program->lr.length.items[production];
    Frame *right = builder->frames.items + builder->frames.count - length;
    Frame result = {NOTHING, length ? right->start : NONE};
    if (!apply_shape(builder, production, right, &result))
        return false;
    build_discard(builder, length);
    builder->frames.items[builder->frames.count++] = result;
    return true;
}

void build_discard(Builder *builder, int32_t count)
{
    for (; count > 0; count--)
        release(builder, &builder->frames.items[--builder->frames.count].value);
}

/* ---- Life ---- */

bool builder_init(Builder *builder, Program *program, PyObject *source, PyObject *text,
                  PyObject *find_action, PyObject *converters)
{
    builder->source = Py_NewRef(source);
    builder->find_action = Py_NewRef(find_action);
    builder->converters = Py_NewRef(converters);
    builder->free_cell = NONE;
    Frame bottom = {NOTHING, 0};
    return require(PyTuple_GET_SIZE(converters) == PyTuple_GET_SIZE(program->kinds), "converters")
        && (builder->arena = new_arena(program, text)) && APPEND(builder->frames, bottom)
        && init_actions(builder, PyTuple_GET_SIZE(program->rules));
}

#define VISIT_VALUE(value) if ((value).tag == OBJECT) Py_VISIT((value).object)

/* Visit every reference that the builder owns. */
int builder_traverse(Builder *builder, visitproc visit, void *arg)
{
    for (int32_t i = 0; i < builder->frames.count; i++)
        VISIT_VALUE(builder->frames.items[i].value);
    for (int32_t i = 0; i < builder->cells.count; i++)
        VISIT_VALUE(builder->cells.items[i].value);
    for (int32_t i = 0; i < builder->children.count; i++)
        VISIT_VALUE(builder->children.items[i]);
    for (int32_t i = 0; i < builder->actions.count; i++) {
        Py_VISIT(builder->actions.items[i].function);
        Py_VISIT(builder->actions.items[i].keywords);
    }
    Py_VISIT(builder->arena);
    Py_VISIT(builder->source);
    Py_VISIT(builder->find_action);
    Py_VISIT(builder->converters);
    return 0;
}

static int drop_reference(PyObject *object, void *Py_UNUSED(arg))
{
    Py_DECREF(object);
    return 0;
}

void builder_free(Builder *builder)
{
    builder_traverse(builder, drop_reference, NULL);
    for (int32_t i = 0; i < builder->actions.count; i++)
        PyMem_Free(builder->actions.items[i].arguments.items);
    PyMem_Free(builder->actions.items);
    PyMem_Free(builder->frames.items);
    PyMem_Free(builder->cells.items);
    PyMem_Free(builder->children.items);
    PyMem_Free(builder->arguments.items);
}
