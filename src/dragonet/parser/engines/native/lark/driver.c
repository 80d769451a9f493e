/* The LR driver, as Lark runs it: no reduction is made by default, and none is taken back.
 *
 * Users may read and change the stacks between calls, so these are Python lists. A call takes
 * from them only what its reductions reach. */
#include "lalr.h"

/* After so many steps, Python may see Ctrl-C and run other threads. */
enum { STEPS_PER_PAUSE = 1 << 18 };

static const char ENDLESS[] = "the priorities make the parser reduce empty rules for ever";

static bool read_lower_state(Driver *driver, int32_t *state)
{
    PyObject *number = PySequence_GetItem(driver->lower_states, -1);
    bool is_read = number && read_int(number, 0, state);
    Py_XDECREF(number);
    return is_read && require(*state < driver->parser->token_set.count, "states");
}

bool open_driver(Driver *driver, const LarkParser *parser, PyObject *states, PyObject *values,
                 PyObject *text)
{
    *driver = (Driver){.parser = parser, .lower_states = states, .lower_values = values};
    int32_t state;
    if (start_building(&driver->building, parser->builder, text) && read_lower_state(driver, &state)
        && APPEND(driver->states, state))
        return true;
    stop_building(&driver->building);
    return false;
}

static bool write_back(Driver *driver)
{
    for (int32_t k = 0; k < driver->values.count; k++) {
        PyObject *value = object_of(&driver->building, &driver->values.items[k]);
        PyObject *state = value ? PyLong_FromLong(driver->states.items[k + 1]) : NULL;
        bool is_moved = state && PyList_Append(driver->lower_states, state) == 0
            && PyList_Append(driver->lower_values, value) == 0;
        Py_XDECREF(state);
        if (!is_moved)
            return false;
    }
    return true;
}

bool close_driver(Driver *driver)
{
    KEEPING_EXCEPTION(write_back(driver));
    for (int32_t k = 0; k < driver->values.count; k++)
        Py_XDECREF(driver->values.items[k].object);
    Py_XDECREF(driver->token.object);
    PyMem_Free(driver->values.items);
    PyMem_Free(driver->states.items);
    stop_building(&driver->building);
    return !PyErr_Occurred();
}

/* Move the last symbol of the lists to the bottom of the tops. */
static bool take_lower(Driver *driver)
{
    if (!RESERVE(driver->states) || !RESERVE(driver->values))
        return false;
    int32_t state;
    PyObject *value = PySequence_GetItem(driver->lower_values, -1);
    if (!value || PySequence_DelItem(driver->lower_values, -1) < 0
        || PySequence_DelItem(driver->lower_states, -1) < 0 || !read_lower_state(driver, &state)) {
        Py_XDECREF(value);
        return false;
    }
    memmove(driver->states.items + 1, driver->states.items,
            driver->states.count++ * sizeof(int32_t));
    memmove(driver->values.items + 1, driver->values.items,
            driver->values.count++ * sizeof(SemanticValue));
    driver->states.items[0] = state;
    driver->values.items[0] = foreign(value);
    return true;
}

static bool pause_at_times(Driver *driver)
{
    if (++driver->steps % STEPS_PER_PAUSE)
        return true;
    Py_BEGIN_ALLOW_THREADS
    Py_END_ALLOW_THREADS
    return PyErr_CheckSignals() == 0;
}

/* See `PackedTables.action`. */
static int32_t exact_action(const LarkParser *parser, int32_t state, int32_t terminal)
{
    size_t row = (size_t)parser->token_set.items[state] * parser->terminal_count;
    return parser->token_sets[row + terminal]
        ? action_for(&parser->lr, state, terminal) : ERROR_ACTION;
}

static bool reduce(Driver *driver, int32_t rule)
{
    const LrTables *lr = &driver->parser->lr;
    if (driver->values.count && keeps_value(driver->parser->builder, rule, &TOP(driver->values))) {
        TOP(driver->states) = goto_for(lr, driver->states.items[driver->states.count - 2],
                                       lr->left.items[rule]);
        return true;
    }
    int32_t length = lr->length.items[rule];
    while (driver->values.count < length)
        if (!take_lower(driver))
            return false;
    if (!length && (!RESERVE(driver->states) || !RESERVE(driver->values)))
        return false;
    driver->states.count -= length;
    driver->values.count -= length;
    if (!reduce_values(&driver->building, rule, &driver->values.items[driver->values.count]))
        return false;
    int32_t target = goto_for(lr, TOP(driver->states), lr->left.items[rule]);
    driver->states.items[driver->states.count++] = target;
    driver->values.count++;
    return true;
}

static bool shift(Driver *driver, int32_t state, int32_t terminal)
{
    if (!RESERVE(driver->states) || !RESERVE(driver->values))
        return false;
    SemanticValue *value = &driver->values.items[driver->values.count];
    PyObject *converter = PyTuple_GET_ITEM(driver->parser->converters, terminal);
    if (converter == Py_None) {
        *value = driver->token;
        Py_XINCREF(value->object);
    } else if (!object_of(&driver->building, &driver->token)
               || !(*value = foreign(PyObject_CallOneArg(converter,
                                                         driver->token.object))).object) {
        return false;
    }
    driver->states.items[driver->states.count++] = state;
    driver->values.count++;
    return true;
}

/* NONE for a type that the grammar lacks, and after an exception. */
static int32_t terminal_of(const LarkParser *parser, PyObject *token)
{
    PyObject *type = type_of_lark_token(token);
    PyObject *number = type ? PyDict_GetItemWithError(parser->numbers, type) : NULL;
    Py_XDECREF(type);
    int32_t terminal;
    return number && read_int(number, 0, &terminal) && terminal < parser->terminal_count
        ? terminal : NONE;
}

Fed feed_terminal(Driver *driver, int32_t terminal, int32_t end_state)
{
    /* Reductions that add more symbols than there are states would go on for ever. */
    int64_t max_height = (int64_t)driver->values.count + driver->parser->token_set.count;
    while (pause_at_times(driver)) {
        if (driver->values.count > max_height) {
            raise_from_lark("lark.exceptions", "ParseError",
                            PyUnicode_FromString(ENDLESS));
            break;
        }
        int32_t action = exact_action(driver->parser, TOP(driver->states), terminal);
        if (action == ERROR_ACTION)
            return FED_REFUSED;
        if (action > 0)
            return shift(driver, action, terminal) ? FED_SHIFTED : FED_ERROR;
        if (!reduce(driver, ~action))
            break;
        if (TOP(driver->states) == end_state)
            return FED_ACCEPTED;
    }
    return FED_ERROR;
}

Fed feed_value(Driver *driver, const SemanticValue *token, int32_t end_state)
{
    copy_value(&driver->token, token);
    driver->has_token = true;
    int32_t terminal = token->form == FOREIGN
        ? terminal_of(driver->parser, token->object) : token->number;
    if (terminal == NONE)
        return PyErr_Occurred() ? FED_ERROR : FED_REFUSED;
    return feed_terminal(driver, terminal, end_state);
}
