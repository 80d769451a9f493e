/* Earley's scanner, over tokens or over characters.
 *
 * A parse gives a Forest. If it is stuck, it gives the position and a list of what is expected.
 */
#include "general.h"

#include "../ordered/matcher.h"

static bool append_new(PyObject *list, PyObject *item)
{
    bool ok = item && PyList_Append(list, item) == 0;
    Py_XDECREF(item);
    return ok;
}

/* The items that wait for a terminal, each with its origin. */
static bool list_to_scan(const Chart *chart, int32_t only, PyObject *list)
{
    for (int32_t i = 0; i < chart->to_scan.count; i++) {
        Entry entry = chart->to_scan.items[i];
        int32_t origin = chart->goals.items[entry.goal].position;
        if ((only == NONE || chart->tables->next.items[entry.item] == only)
            && !append_new(list, Py_BuildValue("ii", entry.item, origin)))
            return false;
    }
    return true;
}

static PyObject *stuck(const Chart *chart)
{
    PyObject *list = PyList_New(0);
    if (list && list_to_scan(chart, NONE, list))
        return Py_BuildValue("iN", chart->position, list);
    Py_XDECREF(list);
    return NULL;
}

static PyObject *finish(Chart *chart)
{
    for (int32_t i = 0; i < chart->finished.count; i++) {
        Entry entry = chart->finished.items[i];
        if (chart->goals.items[entry.goal].position == 0) {
            chart->forest->root = entry.node;
            return rank_forest(chart) ? Py_NewRef(chart->forest) : NULL;
        }
    }
    return stuck(chart);
}

/* ---- Tokens ---- */

static bool fill_column(Chart *chart, int32_t position, const Entries *scanned, int32_t ahead)
{
    chart->ahead = chart->tables->sets.count ? ahead : NONE;
    if (!open_column(chart, position))
        return false;
    for (int32_t i = 0; i < scanned->count; i++)
        if (!advance_entry(chart, scanned->items[i], TOKEN_CHILD(position - 1)))
            return false;
    return close_column(chart);
}

/* Lookahead has kept entries out of the column, so it is made again for each terminal. */
static PyObject *stuck_with_lookahead(Chart *chart, const Entries *scanned)
{
    PyObject *list = PyList_New(0);
    chart->max_packings = INT64_MAX;
    int32_t packings = chart->forest->packings.count;
    for (int32_t terminal = 0; list && terminal < chart->tables->terminal_count; terminal++) {
        chart->forest->packings.count = packings;
        if (!fill_column(chart, chart->position, scanned, terminal)
            || !list_to_scan(chart, terminal, list))
            Py_CLEAR(list);
    }
    return list ? Py_BuildValue("iN", chart->position, list) : NULL;
}

static PyObject *scan_tokens(Chart *chart, PyObject *kinds, Entries *scanned, int64_t allowance)
{
    const ItemTables *tables = chart->tables;
    for (int32_t position = 0;; position++) {
        PyObject *number = PyIter_Next(kinds);
        if (!number)
            return !PyErr_Occurred() && fill_column(chart, position, scanned, END) ? finish(chart)
                                                                                   : NULL;
        int32_t kind;
        bool ok = read_int(number, 0, &kind);
        Py_DECREF(number);
        kind = Py_MIN(kind, tables->terminal_count); /* which is in no set */
        if (!ok || !fill_column(chart, position, scanned, kind))
            return NULL;
        bool goes_on = false;
        for (int32_t i = 0; i < chart->to_scan.count; i++) {
            if (tables->next.items[chart->to_scan.items[i].item] != kind)
                continue;
            if (!goes_on)
                scanned->count = 0;
            goes_on = true;
            if (!APPEND(*scanned, chart->to_scan.items[i]))
                return NULL;
        }
        if (!goes_on)
            return tables->sets.count ? stuck_with_lookahead(chart, scanned) : stuck(chart);
        chart->max_packings += allowance;
    }
}

PyObject *parse_tokens(PyObject *tables, PyObject *args)
{
    int start, allowance = 0;
    long long limit = INT64_MAX;
    PyObject *kinds, *result = NULL;
    if (!PyArg_ParseTuple(args, "iO|Li", &start, &kinds, &limit, &allowance)
        || !(kinds = PyObject_GetIter(kinds)))
        return NULL;
    Chart chart;
    Entries scanned = {0};
    if (chart_init(&chart, (ItemTables *)tables, start)) {
        chart.max_packings = Py_MIN(limit, INT64_MAX / 4);
        result = scan_tokens(&chart, kinds, &scanned, allowance);
    }
    chart_free(&chart);
    PyMem_Free(scanned.items);
    Py_DECREF(kinds);
    return result;
}

/* ---- Characters ---- */

/* An entry on its way to the end of a lexeme, or of ignored text if the lexeme is NONE. */
typedef struct {
    Entry entry;
    int32_t lexeme, next;
} Delayed;

/* The lexemes of a terminal that begin in a column. */
typedef struct {
    int32_t column, first, count;
} Matches;

typedef struct {
    Chart chart;
    Matcher *matcher;
    Text text;
    Ints contexts; /* by terminal; NONE if it has no pattern */
    Ints ignored;  /* contexts */
    PyObject *shorter_ends; /* None, or from a terminal and its match to its other ends */
    Matches *matches;       /* by terminal */
    VECTOR(Delayed) delayed;
    int32_t free_delayed, furthest;
    int32_t *latest; /* by position: 1 + the last of a circular list of `delayed`, or 0 */
} Scanning;

static bool delay(Scanning *s, Entry entry, int32_t lexeme, int32_t end)
{
    int32_t index = s->free_delayed;
    if (index != NONE)
        s->free_delayed = s->delayed.items[index].next;
    else if (RESERVE(s->delayed))
        index = s->delayed.count++;
    else
        return false;
    Delayed *all = s->delayed.items;
    int32_t last = s->latest[end] - 1;
    all[index] = (Delayed){entry, lexeme, last == NONE ? index : all[last].next};
    if (last != NONE)
        all[last].next = index;
    s->latest[end] = index + 1;
    s->furthest = Py_MAX(s->furthest, end);
    return true;
}

/* Where a context's match ends; at the position itself if there is none. */
static bool match_end(Scanning *s, int32_t context, int32_t *end)
{
    FirstMatch match = {.terminal = NONE};
    if (context != NONE && !first_match(s->matcher, context, &s->text, s->chart.position, &match))
        return false;
    *end = match.terminal == NONE ? s->chart.position : (int32_t)match.end;
    return true;
}

static bool add_shorter_lexemes(Scanning *s, Lexeme whole)
{
    PyObject *list = PyObject_CallFunction(s->shorter_ends, "iii", whole.terminal, whole.begin,
                                           whole.end);
    Ints ends = {0};
    bool ok = list && read_ints(list, &ends);
    for (int32_t i = 0; ok && i < ends.count; i++) {
        Lexeme part = {whole.terminal, whole.begin, ends.items[i]};
        ok = require(part.begin < part.end && part.end < whole.end, "ends")
            && APPEND(s->chart.forest->lexemes, part);
    }
    Py_XDECREF(list);
    PyMem_Free(ends.items);
    return ok;
}

static const Matches *find_matches(Scanning *s, int32_t terminal)
{
    Matches *matches = &s->matches[terminal];
    if (matches->column == s->chart.column)
        return matches;
    Forest *forest = s->chart.forest;
    int32_t first = forest->lexemes.count;
    Lexeme lexeme = {terminal, s->chart.position, 0};
    if (!match_end(s, s->contexts.items[terminal], &lexeme.end))
        return NULL;
    if (lexeme.end > lexeme.begin && !APPEND(forest->lexemes, lexeme))
        return NULL;
    if (lexeme.end > lexeme.begin + 1 && s->shorter_ends != Py_None
        && !add_shorter_lexemes(s, lexeme))
        return NULL;
    *matches = (Matches){s->chart.column, first, forest->lexemes.count - first};
    return matches;
}

static bool delay_all(Scanning *s, const Entries *entries, int32_t end)
{
    for (int32_t i = 0; i < entries->count; i++)
        if (!delay(s, entries->items[i], NONE, end))
            return false;
    return true;
}

static bool scan_column(Scanning *s)
{
    Chart *chart = &s->chart;
    for (int32_t i = 0; i < chart->to_scan.count; i++) {
        Entry entry = chart->to_scan.items[i];
        const Matches *matches = find_matches(s, chart->tables->next.items[entry.item]);
        if (!matches)
            return false;
        for (int32_t k = matches->first; k < matches->first + matches->count; k++)
            if (!delay(s, entry, k, chart->forest->lexemes.items[k].end))
                return false;
    }
    for (int32_t i = 0, end; i < s->ignored.count; i++) {
        if (!match_end(s, s->ignored.items[i], &end))
            return false;
        if (end > chart->position
            && !(delay_all(s, &chart->to_scan, end) && delay_all(s, &chart->finished, end)))
            return false;
    }
    return true;
}

static bool receive_delayed(Scanning *s)
{
    int32_t last = s->latest[s->chart.position] - 1;
    if (last == NONE)
        return true;
    Delayed *all = s->delayed.items;
    int32_t first = all[last].next;
    for (int32_t i = first;; i = all[i].next) {
        if (all[i].lexeme == NONE
                ? !carry_entry(&s->chart, all[i].entry)
                : !advance_entry(&s->chart, all[i].entry, TOKEN_CHILD(all[i].lexeme)))
            return false;
        if (i == last)
            break;
    }
    all[last].next = s->free_delayed;
    s->free_delayed = first;
    return true;
}

static PyObject *scan_text(Scanning *s)
{
    Chart *chart = &s->chart;
    if (s->text.end >= INT32_MAX)
        return PyErr_Format(PyExc_OverflowError, "the text is over the limit of 2 GB");
    s->latest = PyMem_Calloc((size_t)s->text.end + 1, sizeof *s->latest);
    s->matches = PyMem_Calloc((size_t)chart->tables->terminal_count + 1, sizeof *s->matches);
    if (!s->latest || !s->matches)
        return PyErr_NoMemory();
    for (int32_t position = 0;;) {
        if (!open_column(chart, position) || !receive_delayed(s) || !close_column(chart))
            return NULL;
        if (position == s->text.end)
            return finish(chart);
        if (!scan_column(s) || !NO_SIGNAL(chart->rounds))
            return NULL;
        if (s->furthest <= position)
            return stuck(chart);
        do
            position++;
        while (!s->latest[position]);
    }
}

PyObject *parse_text(PyObject *tables, PyObject *args)
{
    Scanning s = {.free_delayed = NONE};
    int start;
    PyObject *text, *contexts, *ignored, *result = NULL;
    if (PyArg_ParseTuple(args, "iOO!OOO", &start, &text, &MatcherType, &s.matcher, &contexts,
                         &ignored, &s.shorter_ends)
        && chart_init(&s.chart, (ItemTables *)tables, start)
        && read_text(s.matcher, text, PY_SSIZE_T_MAX, &s.text) && read_ints(contexts, &s.contexts)
        && read_ints(ignored, &s.ignored)
        && require(s.contexts.count == s.chart.tables->terminal_count, "contexts"))
        result = scan_text(&s);
    chart_free(&s.chart);
    PyMem_Free(s.contexts.items);
    PyMem_Free(s.ignored.items);
    PyMem_Free(s.matches);
    PyMem_Free(s.delayed.items);
    PyMem_Free(s.latest);
    return result;
}
