/* The longest match of a DFA over classes of characters. */
#include "engine.h"

/* Binary search for the last range that begins at or before `character`. */
int32_t class_of(const ScannerTables *tables, Py_UCS4 character)
{
    int32_t low = 0, high = tables->bounds.count;
    while (high - low > 1) {
        int32_t middle = low + (high - low) / 2;
        if ((Py_UCS4)tables->bounds.items[middle] <= character)
            low = middle;
        else
            high = middle;
    }
    return tables->classes.items[low];
}

/* `kind` is a constant at each call, so the compiler makes a loop for each width of character. */
static inline Py_ALWAYS_INLINE Match run_dfa(const ScannerTables *tables, int kind, PyObject *text,
                                             int32_t offset, int32_t state)
{
    const void *data = PyUnicode_DATA(text);
    int32_t length = PyUnicode_GET_LENGTH(text);
    const int32_t *row = tables->transitions.items + state * tables->class_count;
    Match match = {NONE, offset, 0};
    int32_t rule = NONE;
    for (; offset < length; offset++) {
        Py_UCS4 c = PyUnicode_READ(kind, data, offset);
        int32_t next = row[c < 256 ? tables->latin_classes[c] : class_of(tables, c)];
        /* While the state stays, as in a name or a string, no load waits for the one before. */
        if (next != state) {
            if (next == DEAD)
                break;
            state = next;
            row = tables->transitions.items + state * tables->class_count;
            rule = tables->accepts.items[state];
        }
        if (rule != NONE) {
            match.rule = rule;
            match.end = offset + 1;
        }
    }
    match.overrun = offset - match.end;
    return match;
}

Match longest_match(const ScannerTables *tables, PyObject *text, int32_t offset, int32_t mode,
                    int32_t context)
{
    int32_t start = tables->starts.items[context * tables->mode_count + mode];
    if (start == DEAD)
        return (Match){NONE, offset, 0};
    switch (PyUnicode_KIND(text)) {
    case PyUnicode_1BYTE_KIND:
        return run_dfa(tables, PyUnicode_1BYTE_KIND, text, offset, start);
    case PyUnicode_2BYTE_KIND:
        return run_dfa(tables, PyUnicode_2BYTE_KIND, text, offset, start);
    default:
        return run_dfa(tables, PyUnicode_4BYTE_KIND, text, offset, start);
    }
}

/* The top of `modes` is the present mode. */
bool change_mode(const ScannerTables *tables, Match match, int32_t start, Modes *modes)
{
    Mode entered = {tables->targets.items[match.rule], start, match.end};
    switch (tables->changes.items[match.rule]) {
    case PUSH:
        return APPEND(*modes, entered);
    case POP:
        modes->count -= modes->count > 1;
        break;
    case SWITCH:
        TOP(*modes).mode = entered.mode;
        break;
    }
    return true;
}
