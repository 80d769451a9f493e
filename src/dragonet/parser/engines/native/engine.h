/* The native engine. It does what engines/python.py and trees/builder.py do, on the same tables.
 *
 *   program.c   a grammar's tables, checked once
 *   scanner.c   the longest match, and a place in the text
 *   machine.c   shift and reduce on the stack of states
 *   builder.c   the shapes of productions on the stack of values
 *   actions.c   calls of the user's functions
 *   arena.c     compact trees, and the Python objects that are made from them
 *   cycles.c    when Python's collector of cycles sees those objects
 *   ordered/    the first of Lark's terminals that matches, by a lazy DFA
 *
 * A function that returns `bool` or a pointer fails with a Python exception set.
 */
#ifndef DRAGONET_ENGINE_H
#define DRAGONET_ENGINE_H

#define PY_SSIZE_T_CLEAN
#include <Python.h>
#include <stdbool.h>
#include <stdint.h>

/* Raise it, here and in extension.py, whenever what C and Python pass each other changes. */
#define INTERFACE 8

/* The files share these names with each other alone, which makes calls between them direct. */
#ifdef __GNUC__
#pragma GCC visibility push(hidden)
#endif

#define NONE (-1)

/* ---- Threads ----
 *
 * Without the GIL, a critical section on an object guards the slots of a tree or a token, the words
 * of an arena, the place of a scanner, and `is_busy` of a machine, which guards the rest of it.
 * Like the GIL, it is given up while its thread waits, so it cannot deadlock. */
#ifndef Py_BEGIN_CRITICAL_SECTION /* before Python 3.13 */
#define Py_BEGIN_CRITICAL_SECTION(object) {
#define Py_END_CRITICAL_SECTION() }
#endif

#define LOCKED(object, statement) \
    do { Py_BEGIN_CRITICAL_SECTION(object); statement; Py_END_CRITICAL_SECTION(); } while (0)

/* ---- Growing arrays ---- */

#define VECTOR(type) struct { type *items; int32_t count, capacity; }

bool grow(void *items, int32_t *capacity, size_t item_size);

/* Make room for one more item. */
#define RESERVE(v) ((v).count < (v).capacity || grow(&(v).items, &(v).capacity, sizeof *(v).items))
#define APPEND(v, item) (RESERVE(v) && ((v).items[(v).count++] = (item), true))
#define TOP(v) ((v).items[(v).count - 1])

typedef VECTOR(int32_t) Ints;

/* ---- program.c ---- */

/* See lexer/tables/model.py. */
enum { DEAD = 0, SKIP = -2 };
enum { STAY, PUSH, POP, SWITCH };

typedef struct {
    int32_t class_count, mode_count;
    Ints bounds, classes, transitions, accepts, starts, kinds, changes, targets;
    int32_t latin_classes[256];
    struct Matcher *matcher; /* for Lark's terminals, in place of the DFA; or NULL */
} ScannerTables;

/* See parser/lr/tables/packed.py. */
enum { END = 0, ERROR_ACTION = 0, EMPTY_ROW = 0 };

typedef struct {
    Ints left, length, action_base, goto_base, default_action, default_goto, check, entry;
    Ints context; /* by state: the scanner's context */
} LrTables;

static inline int32_t action_for(const LrTables *lr, int32_t state, int32_t terminal)
{
    int32_t slot = lr->action_base.items[state] + terminal;
    bool is_listed = lr->check.items[slot] == terminal;
    return is_listed ? lr->entry.items[slot] : lr->default_action.items[state];
}

static inline int32_t goto_for(const LrTables *lr, int32_t state, int32_t symbol)
{
    int32_t slot = lr->goto_base.items[state] + symbol;
    return lr->check.items[slot] == symbol ? lr->entry.items[slot] : lr->default_goto.items[symbol];
}

enum { ONLY_CHILD = 2 }; /* a value of `collapses` */

/* By production; its children are those from `first_child` up to that of the next production. */
typedef struct {
    Ints node, collapses, first_child;
    Ints child_position, child_name;
} Shapes;

typedef struct {
    PyObject_HEAD
    ScannerTables scanner;
    LrTables lr;
    Shapes shapes;
    PyObject *kinds;  /* by terminal, a str */
    PyObject *rules;  /* by node, a str */
    PyObject *fields; /* by node, a dict from the name of a child to whether it is a list */
    PyObject *names;  /* by name, a str */
} Program;

extern PyTypeObject ProgramType;

bool read_int(PyObject *number, int32_t least, int32_t *result);
bool read_ints(PyObject *sequence, Ints *ints);
bool require(bool condition, const char *what);
bool all_between(const Ints *ints, int32_t low, int32_t high, const char *what);
bool check_lr(const LrTables *lr, int32_t terminals, int32_t contexts);

/* ---- scanner.c ---- */

typedef struct {
    int32_t rule; /* NONE if nothing matches */
    int32_t end;
} Match;

typedef struct {
    int32_t mode;
    int32_t start, end; /* of the token that pushed it */
} Mode;

/* The stack of modes before a change, in as much as the change can touch it. */
typedef struct {
    int32_t count;
    Mode top;
} SavedModes;

/* A place in a text. The parser moves it, or else Python does, by iterating over its tokens. */
typedef struct {
    PyObject_HEAD
    Program *program;
    PyObject *source, *text;
    int32_t offset;
    VECTOR(Mode) modes; /* The last is the present one. */
    int64_t overrun;    /* the characters that were read in vain */
    int32_t mark;       /* the offset that `go_back` returns to */
    VECTOR(SavedModes) trail; /* one for each change of mode since the mark */
} Scanner;

extern PyTypeObject ScannerType;

int32_t class_of(const ScannerTables *tables, Py_UCS4 character);
bool has_overrun(const Scanner *scanner);
Match longest_match(Scanner *scanner, int32_t context);
bool pass_match(Scanner *scanner, Match match);
void set_mark(Scanner *scanner);
bool pass_match_undoably(Scanner *scanner, Match match);
void go_back(Scanner *scanner);

/* ---- arena.c ---- */

/* The classes of parser/trees/tree.py, and where their instances keep their slots. */
typedef struct {
    PyTypeObject *type;
    Py_ssize_t source, start, end, kind, text;
} TokenClass;

typedef struct {
    PyTypeObject *type;
    Py_ssize_t source, start, end, rule, children, places, arena, index;
} TreeClass;

typedef struct {
    TokenClass token;
    TreeClass tree;
    PyTypeObject *span;
    PyObject *no_places;
} Classes;

extern Classes classes; /* module.c finds them, on import */

PyObject *import_name(const char *home, const char *name);
bool find_slot(PyTypeObject *type, const char *name, Py_ssize_t *offset);

#define SLOT(object, offset) (*(PyObject **)((char *)(object) + (offset)))

/* Memory that is zeroed holds ABSENT values. */
typedef enum { ABSENT, TOKEN, NODE, OBJECT, RUN } Tag;

typedef struct {
    int32_t first, last;
} Chain;

/* An OBJECT owns its reference, and a RUN its cells: a value is moved, never copied. */
typedef struct {
    Tag tag;
    int32_t name; /* in its parent, or NONE */
    union {
        struct {
            int32_t symbol; /* the terminal of a TOKEN, or the number of a NODE's name */
            int32_t start, end;
            int32_t index; /* of a NODE: where it is in the arena */
        };
        PyObject *object;
        struct {
            Chain all, unnamed;
        };
    };
} Value;

typedef VECTOR(Value) Values;

/* The nodes that hold no Python object. */
typedef struct {
    PyObject_HEAD
    Program *program;
    PyObject *text;
    Ints words;
} Arena;

extern PyTypeObject ArenaType;

Arena *new_arena(Program *program, PyObject *text);
bool pack_node(Arena *arena, Value *node, const Values *children);
void shrink(Arena *arena);
PyObject *as_object(Arena *arena, PyObject *source, Value value);
PyObject *make_tree(Arena *arena, PyObject *source, Value node, const Values *children);
PyObject *make_token(PyObject *source, PyObject *text, PyObject *kind, int32_t start, int32_t end);
PyObject *make_span(PyObject *source, int32_t start, int32_t end);
PyObject *children_of(PyObject *module, PyObject *tree);

/* ---- cycles.c ---- */

/* The layout of the collector's lists is private. This is where it is known. */
#if PY_VERSION_HEX < 0x030E0000 && !defined(Py_GIL_DISABLED) && !defined(PYPY_VERSION)
#define CAN_DEFER true
#else
#define CAN_DEFER false
#endif

void defer_tracking(PyObject *object);
void limit_deferred(void);
PyObject *on_collection(PyObject *module, PyObject *args);
PyObject *stop_deferring(PyObject *module, PyObject *args);

/* ---- builder.c ---- */

/* A child in a run. It is on two lists, so that both joining and naming runs take linear time. */
typedef struct {
    Value value;
    int32_t next, next_unnamed;
} Cell;

typedef struct {
    Value value;
    int32_t start; /* NONE while the symbol has no token */
} Frame;

/* How to call the user's function for a node; see `Plan` in parser/trees/actions.py. */
typedef struct {
    bool is_known;
    PyObject *function; /* NULL if there is none */
    PyObject *keywords; /* a tuple, or NULL */
    Ints arguments;     /* the leading ones, then those for the keywords */
    int rest;
} Action;

typedef struct {
    Arena *arena;
    PyObject *source;
    PyObject *find_action; /* from a node to its action; None without actions */
    PyObject *converters;  /* by terminal, a function or None */
    VECTOR(Action) actions; /* by node */
    VECTOR(Frame) frames;
    VECTOR(Cell) cells;
    int32_t free_cell;
    Values children; /* of the node that is being made */
    VECTOR(PyObject *) arguments;
    int32_t end; /* of the last token shifted */
} Builder;

bool builder_init(Builder *builder, Program *program, PyObject *source, PyObject *text,
                  PyObject *find_action, PyObject *converters);
int builder_traverse(Builder *builder, visitproc visit, void *arg);
void builder_free(Builder *builder);
bool build_shift(Builder *builder, int32_t terminal, int32_t start, int32_t end, PyObject *token);
bool build_reduce(Builder *builder, int32_t production);
void build_discard(Builder *builder, int32_t count);

/* ---- actions.c ---- */

bool init_actions(Builder *builder, int32_t nodes);
const Action *action_of(Builder *builder, int32_t node);
PyObject *call_action(Builder *builder, const Action *action, int32_t start, int32_t end);

/* ---- machine.c ---- */

extern PyTypeObject MachineType;

#ifdef __GNUC__
#pragma GCC visibility pop
#endif

#endif
