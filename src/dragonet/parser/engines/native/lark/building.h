/* Lark's tokens and trees, made from C. It does what lark/building.py does.
 *
 *   instances.c  the attributes of a new instance, stored quickly
 *   objects.c    tokens, trees and their positions, one at a time
 *   building.c   the shape of a rule, applied to its children
 */
#ifndef DRAGONET_LARK_BUILDING_H
#define DRAGONET_LARK_BUILDING_H

#include "../engine.h"

#ifdef __GNUC__
#pragma GCC visibility push(hidden)
#endif

#define NO_NUMBER PY_SSIZE_T_MIN /* in a place, for None */

/* Lines and columns count from 1. */
typedef struct {
    Py_ssize_t line, column, offset;
} Place;

typedef enum {
    LEXEME,   /* a token whose object is not made, and may never be */
    LEAF,     /* a token of ours */
    BRANCH,   /* a tree whose positions we know */
    CHILDREN, /* the list of a rule such as `_items`, whose tree is not made */
    FOREIGN,  /* any object; the user may have changed it, so it is asked for its positions */
} Form;

/* The value of a symbol. It owns its object, which only a LEXEME lacks. */
typedef struct {
    PyObject *object;
    Form form;
    int32_t number;        /* the terminal of a LEXEME, or the rule of CHILDREN */
    bool is_placed;        /* whether `start` and `end` hold; never for FOREIGN */
    Place start, end;      /* of a tree, with all that the rules around it have dropped */
    Py_ssize_t text_start; /* the text of a LEXEME runs from here to `end.offset` */
} SemanticValue;

/* See `Shape` in lark/building.py. */
enum { PLACEHOLDER = -1 };

typedef struct {
    PyObject *name, *callback; /* borrowed; the callback may be NULL */
    Ints steps;
    int32_t length;
    int collapses, spreads, is_inlined;
    bool splices, keeps_all;
    bool is_identity; /* as `?sum: product` is */
} RuleShape;

enum { MAX_ATTRIBUTES = 13 };

/* The attributes that new instances of a class are given. All is borrowed. */
typedef struct {
    PyTypeObject *type;
    PyObject *no_arguments, *const *names;
    int count;
    bool is_known; /* whether the indices are */
    uint8_t indices[MAX_ATTRIBUTES];
} Layout;

enum { TYPE_SLOT, VALUE_SLOT, START_SLOTS };
enum { END_SLOTS = START_SLOTS + 3, TOKEN_SLOTS = END_SLOTS + 3 };

/* It never changes, so threads may share it. */
typedef struct {
    PyObject_HEAD
    PyObject *arguments; /* owns all that is borrowed below */
    PyTypeObject *token_class, *tree_class, *meta_class, *spare_class;
    Py_ssize_t token_slots[TOKEN_SLOTS];
    Layout tree_layout, meta_layout;
    PyObject *types;  /* by terminal, a str */
    PyObject *filter; /* says which children give positions; may be NULL */
    int has_positions, shares_children;
    VECTOR(RuleShape) shapes;
} LarkBuilder;

extern PyTypeObject LarkBuilderType;

enum { RECENT_NUMBERS = 512 };

/* What one parse needs beside the builder. */
typedef struct {
    const LarkBuilder *builder;
    PyObject *text;      /* str or bytes, borrowed; may be NULL if there is no LEXEME */
    PyObject *arguments; /* a tuple that is used again for each token */
    /* Neighbours have the same positions, and share the ints. May be NULL. */
    struct RecentNumber { Py_ssize_t value; PyObject *object; } *recent;
} Building;

/* ---- instances.c ---- */

bool learn_layout(Layout *layout);
PyObject *move_attributes(PyObject *instance, PyTypeObject *type);
PyObject *new_instance(const Layout *layout, PyObject *const *values);

/* ---- objects.c ---- */

/* Run a statement that calls Python. An exception that was set before it wins over its own. */
#define KEEPING_EXCEPTION(statement) \
    do { \
        PyObject *type_, *value_, *traceback_; \
        PyErr_Fetch(&type_, &value_, &traceback_); \
        statement; \
        if (type_) \
            PyErr_Restore(type_, value_, traceback_); \
    } while (0)

bool intern_all(const char *const *spellings, PyObject **strings, int count);
bool intern_lark_names(void);
bool learn_lark_layouts(LarkBuilder *builder);
/* Without a text it allocates nothing, and cannot fail. */
bool start_building(Building *building, const LarkBuilder *builder, PyObject *text);
void stop_building(Building *building);

PyObject *new_lark_token(Building *building, PyObject *type, PyObject *value, Place start,
                         Place end);
PyObject *new_lark_tree(Building *building, PyObject *name, PyObject *children, const Place *start,
                        const Place *end);
PyObject *type_of_lark_token(PyObject *token);
PyObject *children_of_lark_tree(PyObject *tree);
/* Make the object of a value, if it is not made. The reference is borrowed. */
PyObject *object_of(Building *building, SemanticValue *value);
int find_edge(Building *building, SemanticValue *values, Py_ssize_t count, bool at_end,
              Place *place);
bool widen_tree(Building *building, PyObject *tree, const Place *start, const Place *end);

static inline SemanticValue lexeme(int32_t terminal, Place start, Place end)
{
    return (SemanticValue){NULL, LEXEME, terminal, true, start, end, start.offset};
}

/* It takes the reference. */
static inline SemanticValue foreign(PyObject *object)
{
    return (SemanticValue){.object = object, .form = FOREIGN};
}

/* ---- building.c ---- */

/* Most reductions change nothing. */
static inline bool keeps_value(const LarkBuilder *builder, int32_t rule,
                               const SemanticValue *values)
{
    return builder->shapes.items[rule].is_identity && values->form != CHILDREN
        && (!builder->has_positions || (values->form != FOREIGN && !builder->filter));
}

/* Replace the values of a rule's symbols with that of the rule, in `values[0]`, which must exist
 * even for an empty rule. After a failure, none of them holds an object. */
bool reduce_values(Building *building, int32_t rule, SemanticValue *values);
/* The same for one object for each symbol. It borrows them, and gives a new reference. */
PyObject *reduce_objects(Building *building, int32_t rule, PyObject *const *children);

#ifdef __GNUC__
#pragma GCC visibility pop
#endif

#endif
