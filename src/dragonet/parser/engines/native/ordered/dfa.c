/* The subset construction on demand, with each subset a list in order of preference, as in RE2.
 *
 * A state holds the nodes just after a character. Their closure is taken only when the next
 * character is known, so that a test of that character costs nothing at run time. A match is thus
 * seen one transition late. It cuts off the nodes that are less preferred.
 *
 * A state also holds facts: the answers of the tests of its last character. Any other look-around
 * is run on the text when a transition needs it, and the transition is a tree of such decisions.
 */
#include "dfa.h"

enum { MAX_CACHE_WORDS = 1 << 21, MAX_DECISIONS = 64, SPARE_COLUMNS = 8 };

/* A row. The cell of UNCLASSIFIED stays unknown, and END_OF_TEXT leads to a final state. */
enum { MATCHED, IS_FINAL, KEY, END_OF_TEXT, UNCLASSIFIED, FIRST_CLASS };

/* A key: these, then the nodes, then the facts. A fact is 2 * look + answer. */
enum { KEY_SIZE, KEY_IS_WHOLE, KEY_MATCHED, KEY_FACTS, KEY_NODES };

typedef struct {
    int32_t items[MAX_DECISIONS], count;
} Facts;

/* ---- Classes ---- */

static inline int32_t column_of(const Dfa *dfa, Py_UCS4 character)
{
    if (character < PAGE_LENGTH)
        return dfa->latin[character];
    const int32_t *page = dfa->pages[character / PAGE_LENGTH];
    return page ? page[character % PAGE_LENGTH] : UNCLASSIFIED;
}

static bool is_member(const Dfa *dfa, int32_t column, int32_t set)
{
    return column >= FIRST_CLASS
        && dfa->members.items[(column - FIRST_CLASS) * dfa->class_size + set / 8] >> set % 8 & 1;
}

/* The column of the class with these sets, or NONE for want of memory. */
static int32_t add_class(Dfa *dfa, const uint8_t *members)
{
    int32_t size = dfa->class_size, offset = 0;
    while (offset < dfa->members.count && memcmp(dfa->members.items + offset, members, size))
        offset += size;
    if (offset == dfa->members.count) {
        while (dfa->members.capacity - offset < size)
            if (!grow(&dfa->members.items, &dfa->members.capacity, 1))
                return NONE;
        memcpy(dfa->members.items + offset, members, size);
        dfa->members.count += size;
    }
    return FIRST_CLASS + offset / size;
}

/* The page is in ranges, each with its start and the sets that it is in. */
bool add_page(Dfa *dfa, int32_t page, const Ints *starts, const uint8_t *members)
{
    if (dfa->pages[page]) /* Another thread was quicker. */
        return true;
    int32_t columns[PAGE_LENGTH], column = UNCLASSIFIED;
    for (int32_t i = 0, range = 0; i < PAGE_LENGTH; i++) {
        if (range < starts->count && starts->items[range] == i)
            column = add_class(dfa, members + range++ * (size_t)dfa->class_size);
        if (column == NONE || !require(column != UNCLASSIFIED, "pages"))
            return false;
        if (column >= dfa->row_size) {
            clear_dfa(dfa);
            dfa->row_size = column + SPARE_COLUMNS;
        }
        columns[i] = column;
    }
    int32_t *copy = dfa->pages[page] = page ? PyMem_Malloc(sizeof columns) : dfa->latin;
    if (!copy)
        return PyErr_NoMemory(), false;
    memcpy(copy, columns, sizeof columns);
    return true;
}

/* ---- States ---- */

static bool add_zeros(Ints *ints, int32_t count)
{
    while (ints->capacity - ints->count < count)
        if (!grow(&ints->items, &ints->capacity, sizeof *ints->items))
            return false;
    memset(ints->items + ints->count, 0, count * sizeof *ints->items);
    ints->count += count;
    return true;
}

static const int32_t *key_of(const Dfa *dfa, int32_t state)
{
    return dfa->keys.items + dfa->rows.items[state + KEY];
}

/* Where the state with this key is, or else where it belongs. */
static int32_t *bucket_of(const Dfa *dfa, const int32_t *key)
{
    uint32_t hash = 0, mask = dfa->buckets.count - 1;
    for (int32_t i = 0; i < key[KEY_SIZE]; i++)
        hash = (hash ^ hash >> 15 ^ (uint32_t)key[i]) * 0x9E3779B1u;
    for (hash ^= hash >> 15;; hash++) {
        int32_t *bucket = &dfa->buckets.items[hash & mask];
        const int32_t *other = *bucket ? key_of(dfa, *bucket) : NULL;
        if (!other || (other[KEY_SIZE] == key[KEY_SIZE]
                       && !memcmp(other, key, key[KEY_SIZE] * sizeof *key)))
            return bucket;
    }
}

/* Keep the hash table at most half full. The row at offset 0 is no state. */
static bool reserve_state(Dfa *dfa)
{
    if (dfa->rows.count == 0 && !add_zeros(&dfa->rows, dfa->row_size))
        return false;
    if (2 * (dfa->rows.count / dfa->row_size) < dfa->buckets.count)
        return true;
    Ints larger = {0};
    if (!add_zeros(&larger, Py_MAX(64, 2 * dfa->buckets.count))) {
        PyMem_Free(larger.items);
        return false;
    }
    PyMem_Free(dfa->buckets.items);
    dfa->buckets = larger;
    for (int32_t state = dfa->row_size; state < dfa->rows.count; state += dfa->row_size)
        *bucket_of(dfa, key_of(dfa, state)) = state;
    return true;
}

/* The state of `dfa->key`, or 0 for want of memory. */
static int32_t intern_state(Dfa *dfa)
{
    int32_t *key = dfa->key.items, size = key[KEY_SIZE] = dfa->key.count;
    if (!reserve_state(dfa))
        return 0;
    int32_t *bucket = bucket_of(dfa, key), offset = dfa->keys.count, state = dfa->rows.count;
    if (*bucket)
        return *bucket;
    if (!add_zeros(&dfa->keys, size) || !add_zeros(&dfa->rows, dfa->row_size))
        return 0;
    memcpy(dfa->keys.items + offset, key, size * sizeof *key);
    int32_t *row = dfa->rows.items + state;
    row[MATCHED] = key[KEY_MATCHED];
    row[IS_FINAL] = key[KEY_FACTS] == KEY_NODES;
    row[KEY] = offset;
    return *bucket = state;
}

static bool begin_key(Dfa *dfa, bool is_whole)
{
    dfa->key.count = 0;
    if (!add_zeros(&dfa->key, KEY_NODES))
        return false;
    dfa->key.items[KEY_IS_WHOLE] = is_whole;
    dfa->key.items[KEY_MATCHED] = NONE;
    return true;
}

static bool is_full(const Dfa *dfa)
{
    return dfa->rows.count + dfa->keys.count + 3 * dfa->decisions.count > MAX_CACHE_WORDS;
}

void clear_dfa(Dfa *dfa)
{
    dfa->generation++;
    dfa->rows.count = dfa->keys.count = dfa->buckets.count = dfa->decisions.count = 0;
}

/* ---- Transitions ---- */

/* A depth-first search from the nodes of a key, which visits the most preferred first. */
static bool begin_search(Dfa *dfa, const int32_t *key)
{
    dfa->visit++;
    dfa->stack.count = 0;
    for (int32_t i = key[KEY_FACTS] - 1; i >= KEY_NODES; i--)
        if (!APPEND(dfa->stack, key[i]))
            return false;
    return true;
}

static const NfaNode *next_node(Dfa *dfa)
{
    while (dfa->stack.count > 0) {
        int32_t node = dfa->stack.items[--dfa->stack.count];
        if (dfa->visits[node] != dfa->visit) {
            dfa->visits[node] = dfa->visit;
            return &dfa->nodes.items[node];
        }
    }
    return NULL;
}

static bool push_both(Dfa *dfa, const NfaNode *node)
{
    return APPEND(dfa->stack, node->second) && APPEND(dfa->stack, node->first);
}

/* 1, 0, or NONE if the facts do not say. */
static int find_fact(const int32_t *facts, int32_t count, int32_t look)
{
    for (int32_t i = 0; i < count; i++)
        if (facts[i] / 2 == look)
            return facts[i] % 2;
    return NONE;
}

static int answer_of(const Dfa *dfa, int32_t number, const int32_t *key, int32_t column,
                     const Facts *facts)
{
    const Look *look = &dfa->looks.items[number];
    if (look->only_set != NONE && !look->behind)
        return is_member(dfa, column, look->only_set);
    int answer = find_fact(key + key[KEY_FACTS], key[KEY_SIZE] - key[KEY_FACTS], number);
    return answer != NONE ? answer : find_fact(facts->items, facts->count, number);
}

/* Let the new state remember as much of its last character as its tests may ask. */
static bool add_facts(Dfa *dfa, int32_t column)
{
    if (!begin_search(dfa, dfa->key.items))
        return false;
    for (const NfaNode *node; (node = next_node(dfa));) {
        if ((node->operator == NFA_SPLIT || node->operator == NFA_TEST) && !push_both(dfa, node))
            return false;
        const Look *look = node->operator == NFA_TEST ? &dfa->looks.items[node->operand] : NULL;
        if (look && look->only_set != NONE && look->behind
            && !APPEND(dfa->key, 2 * node->operand + is_member(dfa, column, look->only_set)))
            return false;
    }
    return true;
}

/* The cell for a transition, given the decisions on the way to it; or 0 for want of memory. */
static int32_t make_cell(Dfa *dfa, int32_t state, int32_t column, const Facts *facts)
{
    const int32_t *key = key_of(dfa, state);
    if (!begin_key(dfa, key[KEY_IS_WHOLE]) || !begin_search(dfa, key))
        return 0;
    bool ok = true;
    for (const NfaNode *node; ok && (node = next_node(dfa));) {
        if (node->operator == NFA_CHARACTER) {
            ok = !is_member(dfa, column, node->operand) || APPEND(dfa->key, node->first);
        } else if (node->operator == NFA_SPLIT) {
            ok = push_both(dfa, node);
        } else if (node->operator == NFA_TEST) {
            int answer = answer_of(dfa, node->operand, key, column, facts);
            Decision decision = {node->operand, {0, 0}};
            if (answer == NONE)
                return APPEND(dfa->decisions, decision) ? ~(dfa->decisions.count - 1) : 0;
            ok = APPEND(dfa->stack, answer ? node->first : node->second);
        } else if (node->operator == NFA_MATCH && (!key[KEY_IS_WHOLE] || column == END_OF_TEXT)) {
            dfa->key.items[KEY_MATCHED] = node->operand;
            break;
        }
    }
    dfa->key.items[KEY_FACTS] = dfa->key.count;
    return ok && (!dfa->looks.count || add_facts(dfa, column)) ? intern_state(dfa) : 0;
}

static DfaStatus make_start(Dfa *dfa, DfaStart *start)
{
    if (is_full(dfa))
        return DFA_FULL;
    if (!begin_key(dfa, start->is_whole))
        return DFA_FAILED;
    for (int32_t i = 0; i < start->nodes.count; i++)
        if (!APPEND(dfa->key, start->nodes.items[i]))
            return DFA_FAILED;
    dfa->key.items[KEY_FACTS] = dfa->key.count;
    if (!(start->state = intern_state(dfa)))
        return DFA_FAILED;
    start->generation = dfa->generation;
    return DFA_DONE;
}

/* ---- Running ---- */

static DfaStatus run(Dfa *dfa, DfaStart *start, const Text *text, Py_ssize_t position,
                     FirstMatch *match, int depth);

/* Take a transition that is unknown, or that depends on look-arounds. It recurses only as deep as
 * look-arounds are nested in a pattern. */
static Py_NO_INLINE DfaStatus move_slowly(Dfa *dfa, int32_t *state, int32_t column,
                                          const Text *text, Py_ssize_t position, int depth)
{
    if (column == UNCLASSIFIED) {
        dfa->missing_page = PyUnicode_READ(text->width, text->data, position) / PAGE_LENGTH;
        return DFA_NEEDS_PAGE;
    }
    Facts facts;
    facts.count = 0;
    /* The arrays move as they grow, so the cell is found anew each time. */
#define CELL (*(last == NONE ? &dfa->rows.items[*state + column] \
                             : &dfa->decisions.items[last].outcomes[facts.items[facts.count - 1] % 2]))
    for (int32_t last = NONE;;) {
        int32_t cell = CELL;
        if (!cell) {
            if (is_full(dfa))
                return DFA_FULL;
            if (!(cell = make_cell(dfa, *state, column, &facts)))
                return DFA_FAILED;
            CELL = cell;
        }
        if (cell > 0) {
            *state = cell;
            return DFA_DONE;
        }
        if (facts.count == MAX_DECISIONS || depth == MAX_LOOK_DEPTH)
            return DFA_FULL;
        int32_t number = dfa->decisions.items[last = ~cell].look;
        Look *look = &dfa->looks.items[number];
        FirstMatch found = {NONE, NONE, 0};
        if (look->behind <= position) {
            DfaStatus status = run(dfa, &look->start, text, position - look->behind, &found, depth + 1);
            if (status != DFA_DONE)
                return status;
        }
        facts.items[facts.count++] = 2 * number + (found.terminal != NONE);
    }
#undef CELL
}

/* `width` is a constant at each call, so the compiler makes a loop for each. */
static inline Py_ALWAYS_INLINE DfaStatus scan(Dfa *dfa, int32_t state, const Text *text, int width,
                                              Py_ssize_t position, FirstMatch *match, int depth)
{
#define COLUMN_AT(i) ((i) < end ? column_of(dfa, PyUnicode_READ(width, data, i)) : END_OF_TEXT)
    const void *data = text->data;
    const Py_ssize_t end = text->end;
    const int32_t *rows = dfa->rows.items;
    int32_t column = COLUMN_AT(position), next = rows[state + column];
    for (;; position++) {
        if (next <= 0) {
            int32_t moved = state;
            DfaStatus status = move_slowly(dfa, &moved, column, text, position, depth);
            if (status != DFA_DONE)
                return status;
            next = moved;
            rows = dfa->rows.items;
        }
        const int32_t *row = rows + (state = next);
        bool is_final = row[IS_FINAL];
        /* While the state stays, as in a name or a string, no load waits for the one before. */
        while (!is_final && (next = row[column = COLUMN_AT(position + 1)]) == state)
            position++;
        if (row[MATCHED] != NONE) {
            match->terminal = row[MATCHED];
            match->end = position;
        }
        if (is_final)
            return DFA_DONE;
    }
#undef COLUMN_AT
}

static DfaStatus run(Dfa *dfa, DfaStart *start, const Text *text, Py_ssize_t position,
                     FirstMatch *match, int depth)
{
    match->terminal = NONE;
    match->end = position;
    DfaStatus status = start->generation == dfa->generation ? DFA_DONE : make_start(dfa, start);
    if (status != DFA_DONE)
        return status;
    if (text->width == PyUnicode_1BYTE_KIND)
        return scan(dfa, start->state, text, PyUnicode_1BYTE_KIND, position, match, depth);
    if (text->width == PyUnicode_2BYTE_KIND)
        return scan(dfa, start->state, text, PyUnicode_2BYTE_KIND, position, match, depth);
    return scan(dfa, start->state, text, PyUnicode_4BYTE_KIND, position, match, depth);
}

DfaStatus run_ordered(Dfa *dfa, DfaStart *start, const Text *text, Py_ssize_t position,
                      FirstMatch *match)
{
    return run(dfa, start, text, position, match, 0);
}

/* ---- Life ---- */

static bool is_below(int32_t index, int32_t count)
{
    return 0 <= index && index < count;
}

/* Every index is checked here, once. `dfa` must be zeroed, and is to be freed even on failure. */
bool init_dfa(Dfa *dfa, const Ints *nodes, const Ints *looks, int32_t terminals, int32_t class_size)
{
    if (!require(is_below(class_size - 1, INT32_MAX / 8), "sets"))
        return false;
    int32_t node_count = nodes->count / 4, look_count = looks->count / 3, sets = 8 * class_size;
    for (int32_t i = 0; i < node_count; i++) {
        const int32_t *n = nodes->items + 4 * i, operands[] = {1, terminals, sets, 1, look_count};
        NfaNode node = {n[0], n[1], n[2], n[3]};
        if (!require(is_below(n[0], NFA_TEST + 1) && is_below(n[1], operands[n[0]])
                         && is_below(n[2], node_count) && is_below(n[3], node_count), "nodes")
            || !APPEND(dfa->nodes, node))
            return false;
    }
    for (int32_t i = 0; i < look_count; i++) {
        const int32_t *l = looks->items + 3 * i;
        Look look = {.behind = l[1], .only_set = l[2]};
        if (!require(is_below(l[0], node_count) && l[1] >= 0 && NONE <= l[2] && l[2] < sets, "tests")
            || !APPEND(dfa->looks, look) || !APPEND(TOP(dfa->looks).start.nodes, l[0]))
            return false;
    }
    for (int32_t i = 0; i < PAGE_LENGTH; i++)
        dfa->latin[i] = UNCLASSIFIED;
    dfa->class_size = class_size;
    dfa->row_size = FIRST_CLASS;
    dfa->generation = 1;
    dfa->visits = PyMem_Calloc(node_count, sizeof *dfa->visits);
    return dfa->visits || PyErr_NoMemory();
}

void free_dfa(Dfa *dfa)
{
    for (int32_t i = 0; i < dfa->looks.count; i++)
        PyMem_Free(dfa->looks.items[i].start.nodes.items);
    for (int32_t page = 1; page < PAGE_COUNT; page++)
        PyMem_Free(dfa->pages[page]);
    void *arrays[] = {dfa->nodes.items, dfa->looks.items, dfa->members.items, dfa->rows.items,
                      dfa->keys.items, dfa->buckets.items, dfa->decisions.items, dfa->key.items,
                      dfa->stack.items, dfa->visits};
    for (size_t i = 0; i < sizeof arrays / sizeof *arrays; i++)
        PyMem_Free(arrays[i]);
}
