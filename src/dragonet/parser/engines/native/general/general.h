/* The general parser: Earley's algorithm, which builds a shared packed forest as Scott's does.
 * parser/general/scott.py does the same in Python, and says why the order matters.
 *
 *   grammar.c   the items of a grammar, checked once
 *   chart.c     prediction and completion
 *   leo.c       right recursion in linear time, for a grammar with lookahead sets
 *   scanning.c  the loops over tokens, and over the characters of a text
 *   forest.c    the order of a node's packings, and the first derivation
 */
#ifndef DRAGONET_GENERAL_H
#define DRAGONET_GENERAL_H

#include "../engine.h"

#ifdef __GNUC__
#pragma GCC visibility push(hidden)
#endif

/* ---- grammar.c ---- */

/* See parser/general/item_tables.py. */
typedef struct {
    PyObject_HEAD
    int32_t terminal_count, symbol_count;
    Ints next, production, lookahead;     /* by item */
    Ints left, initial, order, priority;  /* by production */
    Ints first_alternative, alternatives; /* by symbol, where its productions are listed */
    Ints terminal_priority;
    Ints sets; /* of lookaheads, in words of SET_BITS bits */
    int32_t ranking;
} ItemTables;

enum { SET_BITS = 16 };
enum { BY_ORDER, BY_PRIORITY, BY_LONGEST_LAST };

extern PyTypeObject ItemTablesType;

/* ---- forest.c ---- */

/* A child is a node, NONE or a token. This turns the number of a token into a child, and back. */
#define TOKEN_CHILD(number) (-2 - (number))

typedef struct {
    int32_t symbol; /* NONE for part of a right side */
    int32_t goal, begin, end;
    int32_t packing; /* the first of a list */
    int32_t mark;    /* the column that completed it last; once the forest is ranked, flags */
} Node;

typedef struct {
    int32_t production, before, last, next;
} Packing;

typedef struct {
    int32_t terminal, begin, end;
} Lexeme;

typedef struct {
    PyObject_HEAD
    ItemTables *tables;
    VECTOR(Node) nodes;
    VECTOR(Packing) packings;
    VECTOR(Lexeme) lexemes; /* empty if the input was tokens */
    int32_t root;
    bool is_cyclic;
} Forest;

extern PyTypeObject ForestType;

typedef struct Chart Chart;

Forest *new_forest(ItemTables *tables);
bool rank_forest(Chart *chart);
bool read_node(const Forest *forest, PyObject *number, int32_t *node);
/* Append the first tree in postorder: a token's number, or ~production. It stops past `limit`. */
bool derive(const Forest *forest, int32_t node, int64_t limit, Ints *steps);

/* Whether to go on, in a loop that counts its rounds. */
#define NO_SIGNAL(rounds) ((++(rounds) & 0xFFFF) != 0 || PyErr_CheckSignals() == 0)

/* ---- chart.c ---- */

/* An Earley item. Its goal stands for its origin, and its node for what is before the dot. */
typedef struct {
    int32_t item, goal, node;
} Entry;

typedef VECTOR(Entry) Entries;

typedef struct {
    Entry entry;
    int32_t next;
} Link;

/* A nonterminal that is awaited at a position, with the list of the entries that await it. */
typedef struct {
    int32_t position;
    int32_t first, last;
    int32_t node, column; /* its latest node, and the column which that belongs to */
    int32_t top;          /* the link at the top of its path (see leo.c), or NONE */
} Goal;

/* What the present column knows of a nonterminal. */
typedef struct {
    int32_t column, goal;
    bool is_predicted, is_empty;
} Awaited;

typedef struct {
    int32_t column;
    Entry entry;
} Bucket;

struct Chart {
    const ItemTables *tables;
    Forest *forest;
    int32_t start, position;
    int32_t column; /* counts up, even where a position is tried again */
    int32_t ahead;  /* the next terminal, or NONE to keep every entry */
    VECTOR(Goal) goals;
    VECTOR(Link) links;
    Awaited *awaited; /* by symbol */
    Bucket *buckets;  /* a hash table of the column's entries, but for the predicted ones */
    uint32_t bucket_count, filled;
    Entries work, to_scan, finished; /* `finished` has the complete entries of the start symbol */
    Ints queue;
    uint64_t rounds;
    int64_t max_packings;
    int32_t first_goal;      /* of the column */
    int32_t parsed_packings; /* Later ones come from `expand_paths`. */
};

bool chart_init(Chart *chart, ItemTables *tables, int32_t start);
void chart_free(Chart *chart);
bool open_column(Chart *chart, int32_t position);
bool find_node(Chart *chart, Entry *entry);
bool add_packing(Chart *chart, Entry entry, int32_t before, int32_t last);
bool advance_entry(Chart *chart, Entry entry, int32_t child);
bool carry_entry(Chart *chart, Entry entry);
bool close_column(Chart *chart);

/* ---- leo.c ---- */

void find_paths(Chart *chart);
bool expand_paths(Chart *chart, int32_t node);

/* ---- scanning.c ---- */

PyObject *parse_tokens(PyObject *tables, PyObject *args);
PyObject *parse_text(PyObject *tables, PyObject *args);

/* ---- ../lark/forests.c ---- */

PyObject *build_lark_values(PyObject *module, PyObject *args);

#ifdef __GNUC__
#pragma GCC visibility pop
#endif

#endif
