/* Lark's lexers and its LALR parser. They do what lark/lexing.py and lark/lalr.py do.
 *
 *   lexer.c      the next token, with its line and column
 *   driver.c     shift and reduce
 *   indenter.c   Lark's `Indenter`, between the two
 *   lalr.c       the Python type that runs them
 */
#ifndef DRAGONET_LARK_LALR_H
#define DRAGONET_LARK_LALR_H

#include "../ordered/matcher.h"
#include "building.h"

#ifdef __GNUC__
#pragma GCC visibility push(hidden)
#endif

/* ---- lexer.c ---- */

enum { IS_IGNORED = 1, HAS_NEWLINES = 2 };

/* The matcher's terminal t is the builder's t + 1. It never changes, so threads may share it. */
typedef struct {
    PyObject_HEAD
    PyObject *arguments; /* owns all that is borrowed below */
    LarkBuilder *builder;
    Matcher *matcher;
    PyObject *callbacks; /* by terminal of the matcher, a function or None */
    PyObject *keyworded; /* See `Lexer` in lark/lexing.py, for this and `last_key`. */
    int last_key;
    Ints traits;         /* by terminal of the matcher */
} LarkLexer;

extern PyTypeObject LarkLexerType;

/* Lark's `LexerState`, while C code has it. */
typedef struct {
    const LarkLexer *lexer;
    Building *building;
    PyObject *state, *counter;
    Text text;
    Place place;
    Py_ssize_t line_start;
    SemanticValue last; /* the last token, if `has_last` */
    bool has_last;
} LexerState;

bool intern_lexer_names(void);
bool open_lexer_state(LexerState *state, const LarkLexer *lexer, Building *building,
                      PyObject *object, Py_ssize_t end);
/* 1 for a token, which is then `state->last`; 0 at the end, or where nothing matches; -1. */
int next_token(LexerState *state, int32_t context);
/* Write it back. It keeps an exception that is set, and then fails. */
bool close_lexer_state(LexerState *state);
void raise_from_lark(const char *home, const char *name, PyObject *message);

static inline void copy_value(SemanticValue *to, const SemanticValue *from)
{
    Py_XINCREF(from->object);
    Py_XDECREF(to->object);
    *to = *from;
}

/* ---- driver.c ---- */

typedef enum { FED_ERROR = -1, FED_REFUSED, FED_SHIFTED, FED_ACCEPTED } Fed;

/* It never changes, so threads may share it. */
typedef struct {
    PyObject_HEAD
    PyObject *arguments; /* owns all that is borrowed below */
    LarkBuilder *builder;
    LrTables lr;
    Ints token_set; /* by state */
    const char *token_sets;
    int32_t terminal_count;
    PyObject *numbers;    /* from the name of a terminal */
    PyObject *converters; /* by terminal, the transformer's method or None */
} LarkParser;

extern PyTypeObject LarkParserType;

/* The tops of two Python lists, which hold the rest of the stacks. `states.items[0]` is the last
 * state of the list, and `values.items[k]` belongs to `states.items[k + 1]`. */
typedef struct {
    const LarkParser *parser;
    Building building;
    PyObject *lower_states, *lower_values;
    Ints states;
    VECTOR(SemanticValue) values;
    SemanticValue token; /* the last one fed, if `has_token` */
    bool has_token;
    uint32_t steps;
} Driver;

bool open_driver(Driver *driver, const LarkParser *parser, PyObject *states, PyObject *values,
                 PyObject *text);
/* `end_state` is NONE unless the token ends the input. */
Fed feed_value(Driver *driver, const SemanticValue *token, int32_t end_state);
/* The same for the end of input, or for the token that was fed last. */
Fed feed_terminal(Driver *driver, int32_t terminal, int32_t end_state);
/* Move the tops to the lists. It keeps an exception that is set, and then fails. */
bool close_driver(Driver *driver);

/* ---- indenter.c ---- */

enum { IS_NEWLINE = 1, OPENS = 2, CLOSES = 4 };

typedef struct {
    const char *roles; /* by terminal */
    int indent, dedent;
    Py_ssize_t tab_length, open_brackets;
    VECTOR(Py_ssize_t) levels; /* without the first, which is 0 */
} Indenter;

Fed feed_indented(Indenter *indenter, Driver *driver, const LexerState *state);
Fed feed_last_dedents(Indenter *indenter, Driver *driver, const LexerState *state);

#ifdef __GNUC__
#pragma GCC visibility pop
#endif

#endif
